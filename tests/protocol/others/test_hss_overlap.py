"""`hss-overlap`: who does what in which round, and how it compares with plain trials."""

import csv
from collections import defaultdict
from statistics import mean

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from tests.harness import colored, events, generated, logged
from tests.shared_graphs import SHARED, needs_shared
from tests.strategies import near_threshold, seeds, tight_lists

MIXED = generated("planted", count=3, size=40, external=3, background=200, degree=20)


def mean_rounds(graph, algorithm):
    return mean(localcolor.color(graph, algorithm, seed=seed).rounds for seed in range(5))


def test_each_kind_of_vertex_tries_colors_in_its_own_rounds():
    result, lines = logged(MIXED, "hss-overlap")
    assert result.almost_cliques == colored(MIXED).almost_cliques
    dense = {member for _, members in result.almost_cliques for member in members}
    far = set(MIXED) - dense - nx.node_boundary(MIXED, dense)
    tried = defaultdict(set)
    for line in events(lines, "tentative"):
        tried[line["round"]].add(line["vertex"])

    def left(vertices, round):
        return {v for v in vertices if result.round_of[v] >= round}

    assert tried[1] == set(MIXED) and set(tried) <= {1, 3, 5, 7, 9, 11}
    assert tried[3] == left(far, 3) != set()
    drawn = {line["vertex"] for line in events(lines, "draw") if line["color"]}
    assert tried[5] == left(far, 5) | drawn and drawn <= left(dense, 5)
    assert tried[7] == left(MIXED, 7) != set()
    in_dense_step = {v for v in dense if result.round_of[v] == 5}
    assert in_dense_step == {v for v in MIXED if result.phase_of[v] == "dense"} != set()


def test_a_drawn_color_is_lost_only_to_a_smaller_leader():
    result, lines = logged(MIXED, "hss-overlap", seed=1)
    draws = {line["vertex"]: line for line in events(lines, "draw") if line["color"]}
    beaten = {
        v
        for v, mine in draws.items()
        for u in draws.keys() & MIXED[v]
        if draws[u]["color"] == mine["color"] and int(draws[u]["leader"]) < int(mine["leader"])
    }
    assert beaten == {v for v in draws if result.round_of[v] > 5} != set()
    assert all(result.coloring[v] == draws[v]["color"] for v in draws.keys() - beaten)


@pytest.mark.parametrize("n", [30, 200])
def test_one_draw_colors_a_clique(n):
    result = colored(nx.complete_graph(n), "hss-overlap", strict=n < 100)
    assert result.rounds == 5 and set(result.round_of.values()) == {1, 5}


@settings(max_examples=15)
@given(seeds, st.integers(0, 1), st.sampled_from([0, 128]))
def test_the_finish_colors_what_the_capped_trials_leave(seed, trials, gather):
    graph = nx.disjoint_union(near_threshold(seed), nx.gnp_random_graph(30, 0.5, seed))
    options = {"trials": trials, "gather": gather, "palettes": tight_lists(graph, seed)}
    result = colored(graph, "hss-overlap", seed=seed, **options)
    start = 6 + 6 * trials
    assert all(result.phase_of[v] == "deterministic" for v in graph if result.round_of[v] > start)


def test_all_survivors_reach_the_split_in_the_same_round():
    graph = nx.disjoint_union(MIXED, nx.disjoint_union_all([nx.complete_graph(25)] * 4))
    result, lines = logged(graph, "hss-overlap", trials=0, palettes="deg+1")
    splits = events(lines, "split")
    assert {line["round"] for line in splits} == {6}
    assert {int(line["vertex"]) < len(MIXED) for line in splits} == {True, False}
    assert "deterministic" in result.phase_of.values()


@pytest.mark.slow
def test_it_is_three_rounds_ahead_of_trial_on_two_linked_cliques():
    graph = generated("planted", count=2, size=512, missing=0, external=8)
    assert mean_rounds(graph, "hss-overlap") <= mean_rounds(graph, "trial") - 3


@pytest.mark.slow
@needs_shared
def test_it_keeps_up_with_trial_on_the_shared_graphs():
    with (SHARED / "expected.tsv").open(encoding="utf-8", newline="") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if int(row["edges"]) < 50_000]
    graphs = [localcolor.read_graph(SHARED / row["file"]) for row in rows]
    rounds = [(mean_rounds(graph, "hss-overlap"), mean_rounds(graph, "trial")) for graph in graphs]
    assert sum(round(ours - plain, 1) <= 1 for ours, plain in rounds) >= 0.75 * len(rounds)
    assert max(ours / plain for ours, plain in rounds) <= 2
