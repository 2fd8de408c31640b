import re
from collections import defaultdict

import networkx as nx
import pytest

import localcolor
from localcolor.explain.story import tell
from localcolor.logs.reader import concerns
from tests.harness import cli, colored, events, lines_of
from tests.logs.runs import CLIQUES, SMALL


def stories(lines):
    own = defaultdict(list)
    for line in lines:
        for vertex in concerns(line):
            own[vertex].append(line)
    return {vertex: tell(lines[0], mine) for vertex, mine in own.items()}


def texts(lines):
    return {v: " ".join(s.text for s in story) for v, story in stories(lines).items()}


def test_every_story_explains_each_event_and_has_the_result(any_run):
    told, result = stories(any_run.lines), any_run.result
    assert len(told) == len(result.coloring)
    for story, (vertex, color) in zip(told.values(), result.coloring.items(), strict=True):
        [commit] = [sentence for sentence in story if sentence.text.startswith("It commits")]
        assert re.match(rf"It commits to color {color}\b.+\.$", commit.text)
        assert commit[:2] == (result.round_of[vertex], result.phase_of[vertex])
        assert [s.round for s in story] == sorted(s.round for s in story)
        assert not any(" logs " in s.text or "None" in s.text for s in story)


def test_density_leader_and_relay_agree_with_the_graph(record):
    told = texts(record("hss").lines)
    needed = -(-81 * max(degree for _, degree in CLIQUES.degree) // 100)
    for vertex in CLIQUES:
        common = (len(nx.common_neighbors(CLIQUES, vertex, other)) for other in CLIQUES[vertex])
        friends, story = sum(count >= needed for count in common), told[str(vertex)]
        if friends < needed:
            assert "It is sparse" in story and "leader" not in story
            continue
        assert f"It is dense: it has {friends} friends, and the threshold is {needed}." in story
        leader = vertex - vertex % 22
        assert ("It leads" if vertex == leader else f"Its leader is {leader},") in story
        relays = [int(relay) for relay in re.findall(r"(\d+) is its relay", story)]
        assert len(relays) == (vertex != leader and leader not in CLIQUES[vertex])
        assert set(relays) <= set(nx.common_neighbors(CLIQUES, vertex, leader))


def test_ranks_read_from_the_permutation_are_those_that_members_were_told(record):
    lines = record("hss").lines
    told, tries = texts(lines), [x for x in events(lines, "tentative") if "rank" in x]
    for tried in tries:
        pattern = rf"rank {tried['rank']} of \d+, and is assigned color {tried['color']}\."
        assert re.search(pattern, told[tried["vertex"]])
    drawn = sum(len(line["permutation"]) for line in events(lines, "permutation"))
    everything = " ".join(told.values())
    assert (
        everything.count("is skipped") + everything.count("stays blank") == drawn - len(tries) > 0
    )


@pytest.mark.parametrize(
    ("cause", "words"),
    [
        ("same_color", "loses color {color}: neighbor {by} tried it too."),
        ("smaller_id", "loses color {color}: neighbor {by} tried it too and has a smaller ID"),
        ("smaller_leader", "de-colored by neighbor {by}, which tried color {color} too"),
    ],
)
def test_a_loser_learns_who_beat_it_and_why(record, cause, words):
    found = 0
    for name in ("hss", "hss, gamma 1", "multi-trial"):
        told = texts(record(name).lines)
        for conflict in events(record(name).lines, "conflict"):
            if conflict["cause"] == cause:
                assert words.format(**conflict) in told[conflict["vertex"]]
                found += 1
    assert found


def test_given_named_and_compacted_colors(record):
    run = record("named")
    told = texts(run.lines)
    assert "commits to color 7, which was given" in told.pop("0")
    for line in events(run.lines, "provisional"):
        old, story = line["color"], told.pop(line["vertex"])
        assert f"takes color {old} for now" in story
        assert (f"in place of {old}:" in story) == (run.result.coloring[int(line["vertex"])] != old)
    assert not told


def test_a_story_says_when_the_log_ends_first(record):
    lines = [line for line in record("hss").lines[:-1] if line.get("round", 0) < 9]
    committed = {line["vertex"] for line in events(lines, "commit")}
    told = texts(lines)
    assert (
        {v for v in told if not told[v].endswith("ends before it commits.")} == committed != set()
    )


def test_the_events_of_a_users_program_are_quoted(workspace):
    cli("run", "graph.txt", "--algorithm", "mine.py:by_id", "--log", "run.jsonl")
    assert [sentence.text for sentence in stories(lines_of("run.jsonl"))["0"]] == [
        "Vertex 0 has 3 neighbors: 1, 4 and 5. Its palette is 1..4.",
        "It logs election: mood=calm, by=0, nested={a: [1, 2.5, null]}.",
        "It logs permutation: permutation=7.",
        "It logs round_: round_=mine.",
        "It commits to color 1.",
    ]


def test_a_simulation_has_outputs_and_no_palette(workspace):
    localcolor.simulate(SMALL, "mine.py:degrees", log="run.jsonl")
    story = cli("inspect", "run.jsonl", "--vertex", 0).stdout
    assert f"commits to its output: {{heard: 3, huge: {2**70 + 1}}}." in story
    assert "provisional output: soon" in story and "palette" not in story


def test_a_member_whose_palette_is_used_up_stays_blank(tmp_path):
    """A clique without a perfect matching has more members than colors."""
    graph = nx.complete_graph(30)
    graph.remove_edges_from((v, v + 1) for v in range(0, 30, 2))
    colored(graph, gamma=1, alpha=0, log=tmp_path / "run.jsonl")
    lines = lines_of(tmp_path / "run.jsonl")
    last = events(lines, "permutation")[0]["permutation"][-1]
    assert "rank 30 of 30, but members of earlier rank used up its palette" in texts(lines)[last]
    history = cli("inspect", tmp_path / "run.jsonl", "--clique", 0).stdout
    assert "29 committed and 1 left without a color" in history


def test_show_and_mark_are_told_for_any_program(workspace):
    localcolor.simulate(SMALL, "mine.py:echoes", inputs={0: "x"}, log="run.jsonl")
    assert [sentence.text for sentence in stories(lines_of("run.jsonl"))["0"]][:5] == [
        "Vertex 0 has 3 neighbors: 1, 4 and 5. Its input is x.",
        "It shows its state: root = 0, depth = 0.",
        "It marks its edge to neighbor 1, as tree.",
        "It takes the mark off its edge to neighbor 1.",
        "It logs drop: neighbor=1.",
    ]


@pytest.mark.parametrize(
    ("name", "event", "words"),
    [
        ("gathered", "gathered", "all in its component work out the same greedy coloring"),
        ("rounded", "candidate", "in the independent set"),
        ("rounded early", "rounding", "no neighbor holds a share of it"),
        ("clusters", "tree", "colored the cluster greedily"),
        ("luby", "tentative", "no neighbor drew a smaller lot"),
    ],
)
def test_a_commit_has_the_reason_of_its_algorithm(record, name, event, words):
    lines = record(name).lines
    told, last = texts(lines), {}
    for line in lines:
        if line["event"] not in ("commit", "reclass", "fate", "show", "mark") and "vertex" in line:
            last[line["vertex"]] = line["event"]
    winners = [vertex for vertex in last if last[vertex] == event]
    assert winners and all(words in told[vertex] for vertex in winners)


@pytest.mark.parametrize("name", ["commit", "provisional", "show", "mark", "call", "return"])
def test_a_users_event_with_a_reserved_name_is_quoted(tmp_path, name):
    async def program(node):
        node.log(name, colors=[1], program=3)
        node.commit(0)

    localcolor.simulate(nx.path_graph(1), program, log=tmp_path / "run.jsonl")
    story = cli("inspect", tmp_path / "run.jsonl", "--vertex", 0).stdout
    assert re.search(rf"It logs {name}_?: colors=\[1\], program=3.", story)


def test_a_checked_program_is_told_in_the_terms_of_its_problem(tmp_path):
    async def program(node):
        node.commit(node.id == 0)

    localcolor.simulate(nx.path_graph(2), program, check="mis", log=tmp_path / "run.jsonl")
    told = texts(lines_of(tmp_path / "run.jsonl"))
    assert "It is in the set" in told["0"] and "It is out of the set" in told["1"]
    with pytest.raises(localcolor.RunError):
        localcolor.simulate(nx.path_graph(3), program, check="mis", log=tmp_path / "run.jsonl")
    assert re.search("Ending: +failed", cli("inspect", tmp_path / "run.jsonl").stdout)
    assert "The run fails" in cli("inspect", tmp_path / "run.jsonl", "--vertex", 2).stdout
