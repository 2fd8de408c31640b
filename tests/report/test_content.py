"""What the page holds, against the run's result and its raw log."""

from collections import Counter

import networkx as nx
import pytest

from localcolor.explain.story import story_in
from localcolor.logs.reader import Log
from localcolor.report import framing, stories, vertices
from protocol.catalog import ALGORITHMS
from tests.harness import events, generated
from tests.report.support import final_colors, planted, replay_of, replayed, simulated


def assert_accounts(replay):
    frames, result = replay.content["frames"], replay.result
    assert final_colors(replay.content) == {str(v): str(c) for v, c in result.coloring.items()}
    assert sum(frame["messages"] for frame in frames) == result.messages
    assert frames[-1]["round"] == result.rounds
    by_round = {frame["round"]: frame for frame in frames}
    for line in events(replay.lines, "round"):
        frame = by_round[line["round"]]
        assert all(frame[key] == line[key] for key in ("messages", "colored", "uncolored"))
    rounds = Counter(frame["phase"] for frame in frames[1:])
    for first, last, phase in (silence for frame in frames for silence in frame["silences"]):
        rounds[phase] += last - first + 1
    assert rounds == {phase.name: phase.rounds for phase in result.phases if phase.rounds}


def drawn(content, kind=None):
    """As (round, kind, source label, destination label, color name)."""
    labels, names = content["scene"]["labels"], [c["name"] for c in content["scene"]["colors"]]
    return [
        (frame["round"], sample["kind"], labels[src], labels[dst], [*names, None][color])
        for frame in content["frames"]
        for sample in frame["samples"]
        for src, dst, color, _ in sample["drawn"]
        if kind in (None, sample["kind"])
    ]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_adds_up_and_has_its_own_captions(tmp_path, algorithm):
    replay = replayed(tmp_path, generated("planted", count=2, size=20, background=9), algorithm)
    assert_accounts(replay)
    assert not any("Phase “" in frame["title"] for frame in replay.content["frames"])


def test_compaction_after_given_colors(tmp_path):
    replay = replayed(tmp_path, planted(), compact=True, precolor={"1": 3}, log_messages=False)
    assert_accounts(replay)
    frames = replay.content["frames"]
    names = Counter(name for frame in frames for name, *_ in frame["commits"])
    assert names["provisional"] == len(events(replay.lines, "provisional")) > 0
    assert [frame["title"] for frame in frames[1:3]] == [
        "Given colors are announced",
        "Finding friends",
    ]


def test_silent_rounds_have_no_frames(tmp_path):
    replay = replayed(tmp_path, nx.path_graph(150), trials=0, alpha=0, finish="rozhon-ghaffari")
    assert_accounts(replay)
    assert replay.result.rounds > 1_000_000
    eventful = {line.get("round", 0) for line in replay.lines if line["event"] != "phase"}
    assert [frame["round"] for frame in replay.content["frames"]] == sorted(eventful)
    marks = {
        (frame["round"], vertex, neighbor)
        for frame in replay.content["frames"]
        for event, vertex, neighbor, text, *_ in frame["annotations"]
        if event == "mark" and text
    }
    joins = {(x["round"], int(x["vertex"]), int(x["parent"])) for x in events(replay.lines, "join")}
    assert marks >= joins != set()


def test_graph_and_almost_cliques(replay):
    scene = replay.content["scene"]
    labels = scene["labels"]
    drawn = zip(scene["edges"][::2], scene["edges"][1::2], strict=True)
    assert Counter(frozenset((labels[u], labels[v])) for u, v in drawn) == Counter(
        map(frozenset, planted().edges)
    )
    assert [[labels[v] for v in clique["members"]] for clique in scene["cliques"]] == [
        [leader, *(m for m in members if m != leader)]
        for leader, members in replay.result.almost_cliques
    ]


def test_captions_name_what_the_messages_are(replay):
    words = {
        "Neighbors": "neighbor lists",
        "Dense": "say so",
        "Circle": "its circle",
        "Groups": "merges",
        "Palette": "palettes",
        "Assignment": "colors",
        "Claim": "external neighbors",
        "Commit": "announce",
        "Bid": "trial",
    }
    met = set()
    for frame in replay.content["frames"]:
        if len(frame["samples"]) == 1 and (kind := frame["samples"][0]["kind"]) in words:
            assert words[kind] in f"{frame['title']} {frame['text']}"
            met.add(kind)
    assert met >= set(words) - {"Bid"}
    frame_of = {frame["round"]: frame for frame in replay.content["frames"]}
    for line in events(replay.lines, "permutation"):
        assert frame_of[line["round"]]["title"] == f"Dense step {line['step']}: the leaders draw"
    assert f"{replay.result.details['dense_vertices']} vertices are dense" in frame_of[1]["text"]


def test_captions_do_not_need_messages(replay, tmp_path):
    quiet = replayed(tmp_path, planted(), gamma="0.8", log_messages=False).content
    assert [f["text"] for f in quiet["frames"]] == [f["text"] for f in replay.content["frames"]]
    assert not drawn(quiet)


def test_messages_carry_the_colors_that_their_vertices_use(replay):
    tried = {(x["round"], x["vertex"]): str(x["color"]) for x in events(replay.lines, "tentative")}
    for round, _, src, _, color in drawn(replay.content, "Claim"):
        assert color == tried[round, src]
    for _, _, src, _, color in drawn(replay.content, "Commit"):
        assert color == str(replay.result.coloring[src])
    leaders = {clique.leader for clique in replay.result.almost_cliques}
    assignments = drawn(replay.content, "Assignment")
    relayed = [message for message in assignments if message[2] not in leaders]
    assert relayed
    for round, _, relay, member, color in relayed:
        assert color == tried[round + 1, member]
        assert any((r, dst, c) == (round - 1, relay, color) for r, _, _, dst, c in assignments)


@pytest.mark.parametrize(("size", "most"), [(10**6, 10**6), (40, 10**6), (400, 900)])
def test_drawn_messages_are_a_sample_of_the_logged_ones(replay, tmp_path, monkeypatch, size, most):
    monkeypatch.setattr(framing, "SAMPLE_SIZE", size)
    monkeypatch.setattr(framing, "MOST_MESSAGES", most)
    (log := tmp_path / "run.jsonl").write_bytes(replay.log.read_bytes())
    content = replay_of(log).content
    sent = Counter(
        (x["round"], x["kind"], x["src"], x["dst"]) for x in events(replay.lines, "message")
    )
    shown = Counter(message[:4] for message in drawn(content))
    assert shown <= sent and shown.total() <= most
    assert (shown == sent) == (size > sent.total())
    totals = Counter(key[:2] for key in sent.elements())
    for frame in content["frames"]:
        for sample in frame["samples"]:
            assert sample["total"] == totals[frame["round"], sample["kind"]]
            assert 0 < len(sample["drawn"]) <= size
    senders = [int(src) for _, _, src, _, _ in drawn(content, "Neighbors")]
    assert min(senders) < 30 and max(senders) > 90  # Not merely the first ones.


def test_stories_are_those_of_inspect(replay):
    scene = replay.content["scene"]
    for label, story in list(zip(scene["labels"], scene["stories"], strict=True))[::50]:
        told = story_in(Log(replay.log), label)
        assert [sentence[:3] for sentence in story] == [list(sentence[:3]) for sentence in told]


async def chatter(node):
    for turn in range(50 + node.id):
        node.phase = "dense" if turn % 2 else "mine"
        node.broadcast(turn)
        node.log("tentative", color=turn)
        node.log("election", leader="nobody")
        await node.end_round()
    node.commit({"turns": 50 + node.id})


def test_a_users_program_is_not_mistaken_for_the_paper(tmp_path):
    content = simulated(tmp_path, nx.path_graph(3), chatter).content
    assert final_colors(content) == {str(v): f"{{turns: {50 + v}}}" for v in range(3)}
    assert content["scene"]["cliques"] == [] and not content["colors_graph"]
    assert content["frames"][2]["title"] == "Phase “dense”"
    assert (
        content["frames"][2]["text"] == "4 messages sent. Logged: tentative (3) and election (3)."
    )


def test_a_long_run_is_bounded_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(framing, "MOST_FRAMES", 8)
    monkeypatch.setattr(stories, "OPENING_LINES", 10)
    monkeypatch.setattr(vertices, "MOST_DETAILS", 5)
    monkeypatch.setattr(stories, "MOST_MESSAGES", 0)
    replay = simulated(tmp_path, nx.path_graph(3), chatter)
    frames, notes = replay.content["frames"], " ".join(replay.content["notes"])
    assert len(frames) <= 9 and "each step covers 8" in notes and "first 5 tries" in notes
    covered = [round for frame in frames for round in range(frame["first"], frame["round"] + 1)]
    assert covered == list(range(replay.result.rounds + 1))
    assert sum(frame["messages"] for frame in frames) == replay.result.messages
    assert len(final_colors(replay.content)) == 3
    story = [text for _, _, text, _ in replay.content["scene"]["stories"][0]]
    own = sum(line.get("vertex") == "0" for line in replay.lines)
    assert any(text.startswith(f"({own - (len(story) - 1)} more events") for text in story)
    assert "commits" in story[-1]


@pytest.mark.parametrize(
    ("names", "tags"),
    [
        (["red", "green", "blue"], ["red", "green", "blue"]),
        (["yellow", "12.5", "0.333333"], ["yell…", "12.5", "0.33…"]),
        (["slot 10", "slot 9", "a"], ["c", "b", "a"]),
        ([7, 1200, 30], ["7", "1200", "30"]),
    ],
)
def test_each_color_has_a_tag_of_its_own(tmp_path, names, tags):
    graph = nx.complete_graph(3)
    scene = replayed(tmp_path, graph, palettes=dict.fromkeys(graph, names)).content["scene"]
    expected = dict(zip(map(str, names), tags, strict=True))
    assert {color["name"]: color["tag"] for color in scene["colors"]} == expected
