from collections import Counter, defaultdict
from functools import cache

import networkx as nx
import pytest

from protocol.others import hnt
from tests.harness import events, generated, logged

GRAPHS = {
    "tight": {"count": 3, "size": 80, "missing": 0.01, "external": 1, "background": 20},
    "loose": {"count": 2, "size": 100, "missing": 0.04, "external": 4},
}
every_graph = pytest.mark.parametrize("name", GRAPHS)


@cache
def run(name):
    graph = generated("planted", **GRAPHS[name])
    result, lines = logged(graph, "hnt")
    roles = {line["vertex"]: line for line in events(lines, "role")}
    cliques = defaultdict(set)
    for vertex, line in roles.items():
        cliques[line["leader"]].add(vertex)
    assert len(cliques) == GRAPHS[name]["count"]
    return graph, result, lines, roles, cliques


@every_graph
def test_the_best_connected_member_leads_and_the_remote_are_outliers(name):
    graph, _, lines, roles, cliques = run(name)
    assert sorted(map(sorted, cliques.values())) == sorted(
        sorted(line["members"]) for line in events(lines, "almost_clique")
    )
    for leader, members in cliques.items():
        inner = graph.subgraph(members)
        assert inner.degree(leader) == max(degree for _, degree in inner.degree)
        inliers = {v for v in members if roles[v]["role"] in ("inlier", "put_aside")}
        remote = set(inner[leader]) - inliers
        assert inliers <= set(graph[leader]) and len(remote) == round(inner.degree(leader) / 3)
        shared = {v: len(list(nx.common_neighbors(graph, leader, v))) for v in inner[leader]}
        assert max(map(shared.get, remote)) <= min(map(shared.get, inliers))


@every_graph
def test_put_aside_sets_are_apart_and_colored_last(name):
    graph, result, _, roles, _ = run(name)
    aside = {v: line["leader"] for v, line in roles.items() if line["role"] == "put_aside"}
    assert len(aside) > 5
    assert all(aside[u] == aside[v] for u, v in graph.subgraph(aside).edges)
    assert set(aside) == {v for v in graph if result.phase_of[v] == "put-aside"}


def test_a_sparse_almost_clique_puts_nobody_aside(monkeypatch):
    monkeypatch.setattr(hnt, "promised_slack", lambda _: 3)
    monkeypatch.setattr(hnt, "VOLUNTEER_DIVISOR", 1)
    counts = []
    for missing in (0, 0.075):
        graph = generated("planted", count=1, size=140, missing=missing, external=0)
        _, lines = logged(graph, "hnt", seed=1)
        counts.append(Counter(line["role"] for line in events(lines, "role")))
    assert counts[0]["put_aside"] > 0 == counts[1]["put_aside"] and counts[1]["inlier"] > 50


@every_graph
def test_the_draw_fails_only_through_edges_out_and_edges_missing(name):
    graph, result, lines, roles, cliques = run(name)
    for conflict in events(lines, "conflict"):
        if conflict["phase"] == "draw":
            assert roles[conflict["by"]]["leader"] != roles[conflict["vertex"]]["leader"]
    for deal in events(lines, "deal"):
        members = cliques[deal["vertex"]]
        assert len(set(deal["colors"])) == len(deal["members"]) > 10
        odd = max(len(members ^ set(graph[v])) for v in deal["members"])
        assert sum(result.phase_of[v] != "draw" for v in deal["members"]) <= odd


@pytest.mark.parametrize("sizes", [None, [1, 1, 2, 4, 16]])
def test_a_bid_wins_only_if_no_neighbor_made_it_and_large_bids_need_slack(sizes, monkeypatch):
    if sizes:  # Five single trials leave hardly anyone to make the larger bids.
        monkeypatch.setattr(hnt, "bids", lambda _: sizes)
    graph = nx.random_regular_graph(30, 200, seed=1)
    result, lines = logged(graph, "hnt")
    bids = defaultdict(list)
    for line in events(lines, "tentative"):
        if line["phase"] == "outliers":
            bids[int(line["vertex"]), line["round"]] = line["colors"]
    for (v, round), colors in list(bids.items()):
        won = [c for c in colors if not any(c in bids[u, round] for u in graph[v])]
        assert won[:1] == ([result.coloring[v]] if result.round_of[v] == round else [])
    assert not sizes or {2, 4} <= set(map(len, bids.values()))
    behind = events(lines, "fall_behind")
    assert behind and all(e["palette_size"] < (2 * e["bid"] + 1) * e["degree"] for e in behind)
    assert {result.phase_of[int(line["vertex"])] for line in behind} == {"residual"}


def test_the_schedule_grows_as_log_star():
    lengths = [hnt.phase_starts(0, 2**bits)["residual"] for bits in (1, 8, 16, 10**4, 10**5)]
    assert lengths == [26, 42, 50, 50, 58]
    assert hnt.bids(2**16)[hnt.SINGLE_TRIALS :] == [1, 1, 2, 2, 4, 4, 16, 16]
