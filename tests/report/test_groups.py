"""Graphs beyond the size that is drawn whole."""

import json
import tracemalloc
from collections import Counter

import networkx as nx
import pytest

from localcolor.explain import captions
from localcolor.logs.reader import Log
from localcolor.report import content, framing, groups, stories
from tests.report.support import planted, replayed


@pytest.mark.parametrize("shown", [200, 1])
def test_groups_equal_the_quotient_graph(tmp_path, monkeypatch, shown):
    monkeypatch.setattr(content, "MOST_EDGES", 100)
    monkeypatch.setattr(groups, "MOST_GROUPS", shown)
    graph = planted()
    replay = replayed(tmp_path, graph)
    scene, cliques = replay.content["scene"], dict(replay.result.almost_cliques)
    assert "shown in aggregate" in replay.content["notes"][0]
    assert len(cliques) > 1 and len(scene["leaders"]) == min(shown, len(cliques))
    parts = [set(cliques.pop(leader)) for leader in scene["leaders"]]
    if cliques:
        assert len(parts[0]) >= max(map(len, cliques.values()))
        parts.append(set().union(*cliques.values()))
    parts.append(set(graph).difference(*parts))
    assert scene["sizes"] == list(map(len, parts))
    assert scene["inner_edges"] == [graph.subgraph(part).size() for part in parts]
    assert all(count == nx.cut_size(graph, parts[u], parts[v]) for u, v, count in scene["links"])
    assert sum(scene["inner_edges"]) + sum(link[2] for link in scene["links"]) == graph.size()
    gains = Counter()
    for group, phase, count in (g for frame in replay.content["frames"] for g in frame["gains"]):
        gains[group, phase] += count
    phase_of = replay.result.phase_of
    assert gains == Counter((at, phase_of[v]) for at, part in enumerate(parts) for v in part)


def peak_memory(log):
    tracemalloc.start()
    try:
        return content.content_of(Log(log)), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_memory_does_not_grow_with_sparse_vertices_or_messages(tmp_path, monkeypatch):
    monkeypatch.setattr(content, "MOST_VERTICES", 10)
    monkeypatch.setattr(framing, "SAMPLE_SIZE", 50)
    monkeypatch.setattr(captions, "LINES_KEPT", 50)
    monkeypatch.setattr(stories, "_MOST_IDS", 10)
    header, peaks = replayed(tmp_path, nx.path_graph(2), "trial").lines[0], []
    for n in (2500, 6000):
        stamp = {"round": 1, "phase": "trials"}
        ring = [(str(v), str((v + 1) % n)) for v in range(n)]
        lines = [
            header | {"vertices": n},
            *({"event": "vertex", "vertex": u, "neighbors": [v]} for u, v in ring),
            *({"event": "message", **stamp, "src": u, "dst": v, "kind": "Try"} for u, v in ring),
            *({"event": "commit", **stamp, "vertex": u, "color": 1} for u, _ in ring),
        ]
        (log := tmp_path / "ring.jsonl").write_text("".join(f"{json.dumps(x)}\n" for x in lines))
        shown, peak = peak_memory(log)
        assert shown["scene"]["sizes"] == [n] and shown["frames"][-1]["uncolored"] == 0
        peaks.append(peak)
    assert peaks[1] < peaks[0] + 30_000
