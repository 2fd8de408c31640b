"""Sets, matchings, distance and edge colorings, ports and directions."""

import networkx as nx
import pytest

import localcolor
from tests.report.support import (
    PIXEL,
    along,
    drawn_texts,
    find,
    replay_of,
    results_in,
    simulated,
    texts,
    unchecked,
)

BLUE = [0x2F, 0x6F, 0xDE, 255]


@pytest.mark.parametrize("algorithm", ["mis-luby", "mis-coloring"])
def test_each_vertex_enters_or_leaves_the_set_in_its_round(tmp_path, algorithm):
    replay = simulated(tmp_path, nx.petersen_graph(), algorithm)
    run = replay.result
    assert results_in(replay.content, "commit") == {
        (run.round_of[v], v, None, "in the set" if chosen else "not in the set")
        for v, chosen in run.outputs.items()
    }


@pytest.mark.parametrize("algorithm", ["matching-israeli-itai", "matching-line-graph"])
def test_both_ends_draw_each_edge_of_a_matching(tmp_path, algorithm):
    replay = simulated(tmp_path, nx.cycle_graph(9), algorithm)
    partners = {(v, u) for v, u in replay.result.outputs.items() if u is not None}
    for name in ["commit"] + ["return"] * (algorithm == "matching-line-graph"):
        drawn = {(v, u) for _, v, u, _ in results_in(replay.content, name) if u is not None}
        assert drawn == partners != set()


def test_both_ends_draw_each_edges_color(tmp_path):
    replay = unchecked(tmp_path, nx.petersen_graph(), "trial", edges=True)
    drawn = {(v, u): c for _, v, u, c in results_in(replay.content, "commit") if u is not None}
    coloring = replay.result.coloring.items()
    assert drawn == {ends: str(color) for edge, color in coloring for ends in (edge, edge[::-1])}


async def everyone(node):
    node.commit(True)


@pytest.mark.slow
def test_a_rejected_set_is_shown_as_failed(show, tmp_path):
    with pytest.raises(localcolor.RunError):
        simulated(tmp_path, nx.path_graph(3), everyone, check="mis")
    page = show(replay_of(tmp_path / "run.jsonl").page)
    assert page.text_content("#ending").startswith("✕ Failed")
    assert page.text_content("#state").startswith("in the set")
    assert {"in the set", "culprit"} <= set(texts(page, "#legend li"))


@pytest.mark.slow
def test_exactly_the_matched_edges_are_bold(show, tmp_path):
    graph = nx.cycle_graph(7)
    replay = simulated(tmp_path, graph, "matching-israeli-itai")
    page = show(replay.page, "#round=999")
    page.keyboard.press("m")
    for u, v in graph.edges:
        paint = page.evaluate(PIXEL, [*along(page, str(u), str(v), 0.4), "trail"])
        assert (paint == BLUE) == (replay.result.outputs[u] == v)


@pytest.mark.slow
def test_a_picked_vertex_shows_whom_it_must_differ_from(show, tmp_path):
    graph = nx.random_geometric_graph(30, 0.25, seed=3)
    page = show(unchecked(tmp_path, graph, "trial", distance=2).page)
    find(page, "0")
    rivals = set(nx.power(graph, 2)[0])
    chips = texts(page, "h3:has-text('Must differ from') + .chips button")
    assert set(chips) == set(map(str, rivals)) and len(rivals) > len(graph[0])
    assert "must differ from the picked vertex" in texts(page, "#legend li")


async def quiet(node):
    node.commit(None)


@pytest.mark.slow
def test_ports_directions_and_weights_are_drawn_and_told(show, tmp_path):
    graph = nx.DiGraph([(0, 1, {"weight": 17}), (2, 1, {"weight": 42})])
    page = show(simulated(tmp_path, graph, quiet, ports={0: [1], 1: [2, 0], 2: [1]}).page)
    (x, y, _), (far_x, far_y, _) = find(page, "1"), find(page, "0")
    stage = page.locator("#stage").bounding_box()
    placed = [(text, float(at["x"]) + stage["x"]) for text, at in drawn_texts(page)]
    between = sorted((abs(at - x), text) for text, at in placed if (at - x) * (far_x - at) > 400)
    assert y == far_y and [text for _, text in between if text.isdigit()][:1] == ["2"]
    assert {"17", "42"} <= {text for text, _ in placed}
    page.click("h3:has-text('Its edge to') + .chips button")
    assert set(texts(page, "#this-frame > p")) >= {
        "It leads from 0 to 1.",
        "At 0, it is port 1.",
        "At 1, it is port 2.",
        "Its weight is 17.",
    }
