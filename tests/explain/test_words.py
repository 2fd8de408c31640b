"""Every built-in has words for all that it logs, and shows its working state."""

import re
from collections import Counter
from itertools import groupby

import networkx as nx
import pytest

import localcolor
from actors.vertex import Vertex
from localcolor.explain.captions import Captions
from localcolor.explain.story import story_in
from localcolor.explain.templates import counted, fill, first_clause
from localcolor.explain.vocabulary import Vocabulary, subject_of
from localcolor.logs.reader import Log
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.harness import cli, events, generated, lines_of, logged
from tests.logs.runs import SMALL
from tests.shared_graphs import ROOT


def captions(lines):
    """By round: the title and text, joined."""
    teller, told = Captions(lines[0]), {}
    phases = [{"round": 0, "phase": ""}, *events(lines, "phase")]
    stamped = (x for x in lines if x["event"] not in ("start", "vertex", "phase", "end"))
    for round, group in groupby(stamped, lambda line: line["round"]):
        messages = 0
        for line in group:
            teller.see(line)
            messages = line.get("messages", messages)
        phase = [x for x in phases if x["round"] <= round][-1]
        told[round] = ". ".join(teller.close(round, phase["phase"], phase["round"], messages))
    return told


@pytest.mark.parametrize(
    ("template", "one", "several"),
    [
        ("It tries color {color}, with {degree#neighbor}.", "tries a color", "try a color"),
        ("It is an inlier: so there.", "is an inlier", "are inliers"),
        ("It crashes, and that is all.", "crashes", "crash"),
        ("It has its palette. Good.", "has its palette", "have their palette"),
        ("It loses to neighbor {by}.", "loses to a neighbor", "lose to a neighbor"),
        ("It dies.", "dies", "die"),
    ],
)
def test_a_caption_counts_the_first_clause(template, one, several):
    assert counted(1, first_clause(template)) == f"1 vertex {one}."
    assert counted(1200, first_clause(template), "edge") == f"1,200 edges {several}."


def test_fields_are_filled_in_once_and_as_text():
    line = {"by": "{color}", "color": 1200, "size": 1200, "members": ["a"], "free": [1, 2, 3, 5]}
    template = "{by} {color} {size} {size#vertex} {members#class} {size#class} {free#..} {free}"
    assert fill(template, line, {}) == (
        "{color} 1200 1,200 1,200 vertices 1 class 1,200 classes 1..3, 5 1, 2, 3 and 5"
    )


def assert_all_is_explained(path):
    lines = lines_of(path)
    vocabulary, told = Vocabulary(lines[0]), captions(lines)
    for line in events(lines, "call"):
        vocabulary.tell(line, subject_of(lines[0], line))
    assert not [text for text in told.values() if re.search("Phase “(?!main)|Logged:|[{}]", text)]
    for line in {(x["kind"], x["phase"]): x for x in events(lines, "message")}.values():
        meaning = vocabulary.meaning(line["kind"], line["phase"])
        assert meaning and all(field in meaning for field in line.get("content", ())), line
    for line in events(lines, "show") + events(lines, "mark"):
        for name in filter(None, line["value"] or () if "value" in line else [line["label"]]):
            assert vocabulary.meaning(name, line["phase"]), line
    for vertex in events(lines, "vertex")[::7]:
        story = [sentence.text for sentence in story_in(Log(path), vertex["vertex"])]
        assert not [text for text in story if re.search(" logs |[{}]|log ends", text)]


@pytest.mark.parametrize("name", BUILT_INS)
def test_a_built_in_has_words_for_all_that_it_logs(tmp_path, name):
    run = localcolor.color if name in ALGORITHMS else localcolor.simulate
    graph = generated("lecture") if name.startswith("h") else nx.lollipop_graph(5, 3)
    run(graph, name, ids="random:2^32", log=tmp_path / "run.jsonl", log_contents=True)
    assert_all_is_explained(tmp_path / "run.jsonl")


@pytest.mark.parametrize(
    "options",
    [
        {"trials": 0},
        {"trials": 0, "gather": 0},
        {"trials": 0, "gather": 0, "finish": "rozhon-ghaffari"},
        {"trials": 0, "gather": 2, "finish": "network-decomposition"},
        {"precolor": {0: 1}, "recolor": 2},
        {"precolor": {0: 1}, "distance": 2, "compact": True},
        {"edges": True, "recolor": 1},
        {"repair": {0: 1, 1: 1, 2: 1, 3: 2}},
        {"repair": {0: 1, 1: 1, 2: 1, 3: 2}, "distance": 2},
    ],
    ids=str,
)
def test_so_have_the_finishes_and_the_passes(tmp_path, options):
    localcolor.color(SMALL, "beps", log=tmp_path / "run.jsonl", log_contents=True, **options)
    assert_all_is_explained(tmp_path / "run.jsonl")


def test_a_caption_counts_what_the_log_holds(record):
    lines = record("hss").lines
    told, tries = captions(lines), Counter(x["round"] for x in events(lines, "tentative"))
    for round, count in Counter(x["round"] for x in events(lines, "commit")).items():
        assert re.search(rf"\b{count} vert\w+ commits? to a color", told[round])
    for round, count in tries.items():
        said = re.findall(r"(\d+) vert\w+ (?:tr\w+ a color|bids? several)", told[round])
        assert sum(map(int, said)) == count
    assert tries


def test_the_papers_terms_are_explained_where_they_appear(record):
    lines = record("hss").lines
    told, first = captions(lines), {x["event"]: x["round"] for x in reversed(lines) if "round" in x}
    assert "constant ε says" in told[first["verdict"]]
    assert "A leader can hand them different colors" in told[2]
    assert "surplus is its free colors minus" in told[first["surplus"]]
    assert "γ is the share" in told[first["permutation"]]
    leader = cli("inspect", record("hss").path, "--vertex", 0).stdout
    assert re.search("D = .* D bounds.* Z is .* γ is the share", leader)
    assert "so that neighbors differ" in Captions(lines[0]).close(0, "", 0, 0)[1]


def shown_at_the_end(lines, key):
    shows = (x for x in events(lines, "show") if key in (x["value"] or ()))
    return {int(line["vertex"]): line["value"][key] for line in shows}


@pytest.mark.parametrize(
    "name", ["linial", "linial-kw", "linial-beg", "bek", "barenboim", "gps-bits", "gps-forests"]
)
def test_the_classes_shown_last_are_proper(name):
    _, lines = logged(SMALL, name, ids="random:2^32")
    classes = shown_at_the_end(lines, "class")
    assert all(classes[u] != classes[v] for u, v in SMALL.edges) and max(classes.values()) < 50


def test_the_forests_marked_are_forests_with_three_colors_each():
    _, lines = logged(SMALL, "gps-forests")
    colors = {v: text.split() for v, text in shown_at_the_end(lines, "forest colors").items()}
    marks = [
        (int(x["vertex"]), int(x["neighbor"]), int(x["label"][7:])) for x in events(lines, "mark")
    ]
    assert sorted(mark[:2] for mark in marks) == sorted(SMALL.edges)
    for forest in range(3):
        edges = [(u, v) for u, v, number in marks if number == forest]
        assert nx.is_forest(nx.Graph(edges))
        assert all(
            {colors[u][forest], colors[v][forest]} in map(set, ["01", "02", "12"]) for u, v in edges
        )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("network-decomposition", {}),
        ("beps", {"trials": 0, "gather": 0, "finish": "rozhon-ghaffari"}),
    ],
)
def test_a_vertex_marks_one_parent_at_a_time(name, options):
    _, lines = logged(nx.lollipop_graph(8, 6), name, **options)
    marked, roots = {}, set()
    for line in lines:
        if line["event"] == "mark":
            assert marked.pop(line["vertex"], None) == (None if line["label"] else line["neighbor"])
            marked |= {line["vertex"]: line["neighbor"]} if line["label"] else {}
        elif line["event"] in ("tree", "join"):
            roots.add((line["vertex"], line["root"]))
    assert marked and roots <= {
        (x["vertex"], (x["value"] or {}).get("root")) for x in events(lines, "show")
    }


@pytest.mark.parametrize(
    ("name", "graph", "stage"),
    [
        ("linial", SMALL, "linial"),
        ("linial-kw", nx.complete_graph(5), "reduction"),
        ("linial-beg", nx.complete_graph(5), "reduction"),
        ("goldberg-plotkin", nx.star_graph(12), "labels"),
        ("gps-forests", nx.path_graph(5), "shrinking"),
        ("gps-bits", SMALL, "sweep"),
    ],
)
def test_the_option_named_for_a_skipped_stage_gives_it_work(tmp_path, name, graph, stage):
    localcolor.color(graph, name, log=tmp_path / "run.jsonl")
    lines = lines_of(tmp_path / "run.jsonl")
    skip = next(x for x in events(lines, "skip") if x["stage"] == stage)
    advice = "--palettes deg+1" if stage == "sweep" else f"--ids random:2^{skip['bits']}"
    assert advice in captions(lines)[skip["round"]]
    assert advice in cli("inspect", tmp_path / "run.jsonl").stdout
    assert advice in cli("inspect", tmp_path / "run.jsonl", "--vertex", skip["vertex"]).stdout
    option, value = advice[2:].split()
    _, again = logged(graph, name, **{option: value})
    assert stage not in {x["stage"] for x in events(again, "skip")}


def test_phases_without_work_are_named(record):
    assert "dense steps had nothing to do" in cli("inspect", record("named").path).stdout
    assert "--constants practical" in cli("inspect", record("paper, closed").path).stdout
    assert "dense steps had nothing" not in cli("inspect", record("hss").path).stdout


@pytest.mark.parametrize("name", ALGORITHMS)
def test_nothing_is_shown_without_a_log(monkeypatch, name):
    names = []
    monkeypatch.setattr(Vertex, "log", lambda self, event, **fields: names.append(event))
    localcolor.color(nx.lollipop_graph(5, 3), name)
    assert not {"show", "mark", "skip", "relabel"}.intersection(names)


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_the_built_ins_of_old_logs_have_their_words(release):
    logs = [Log(path) for path in (ROOT / "tests/release/fixtures" / release).glob("*.jsonl.gz")]
    logs = [log for log in logs if log.header["algorithm"] in BUILT_INS]
    assert len(logs) > 8
    for log in logs:
        lines = list(log)
        assert not re.search("Phase “|Logged:", str(captions(lines))), log.name
        assert " logs " not in str(list(story_in(log, lines[1]["vertex"]))), log.name
