"""The initial step and the dense steps."""

import itertools
import math
from collections import Counter
from random import Random

import networkx as nx
import pytest
from scipy.stats import binomtest, chisquare

from protocol.basics.palette import Colors
from protocol.paper.dense import draw_colors, permuted
from tests.harness import colored, events, generated, logged

LEVEL = 0.001


@pytest.mark.parametrize(("size", "seed"), [(64, 0), (64, 1), (64, 2), (100, 3), (200, 4)])
def test_the_dense_phase_colors_most_of_planted_almost_cliques(size, seed):
    graph = generated("planted", count=3, size=size, seed=seed)
    result = colored(graph, seed=seed)
    assert Counter(result.phase_of.values())["dense"] >= 0.75 * len(graph)
    assert result.rounds <= 60


def test_leaders_measure_d_and_z_and_select_by_gamma():
    graph = generated("planted", count=3, size=80, external=3, background=40)
    result, lines = logged(graph, alpha=0.2)
    home = {member: leader for leader, members in result.almost_cliques for member in members}
    delta = max(degree for _, degree in graph.degree)
    draws = events(lines, "permutation")
    assert len(draws) == 3 * math.ceil(math.sqrt(math.log(delta)))
    for draw in draws:
        left = {v for v in graph if result.round_of[v] > draw["round"]}
        clique = {v for v in left if home.get(v) == draw["vertex"]}
        anti = [len(clique - set(graph[v])) for v in clique]
        external = [len((left - clique) & home.keys() & set(graph[v])) for v in clique]
        taken = [{result.coloring[u] for u in graph[v] if u not in left} for v in clique]
        assert sorted(draw["permutation"]) == sorted(clique)
        assert (draw["D"], draw["Z"]) == (max(anti + external), delta + 1 - max(map(len, taken)))
        assert draw["gamma"] == max(0.5, 1 - 2 * math.sqrt(draw["D"] / draw["Z"]))
        assert draw["selected"] == len(draw["colors"]) == math.ceil(len(clique) * draw["gamma"])


def test_the_external_degree_counts_in_d():
    graph = nx.disjoint_union(nx.complete_graph(40), nx.complete_graph(40))
    graph.add_edges_from((7, other) for other in (41, 42, 43))
    draws = [line for line in events(logged(graph, alpha=0)[1], "permutation") if line["step"] == 1]
    assert {line["vertex"]: line["D"] for line in draws} == {"0": 3, "40": 1}
    assert draws[0]["gamma"] == 0.5 < draws[1]["gamma"]


def test_the_smaller_leader_wins_between_almost_cliques():
    graph = generated("planted", count=6, size=40, missing=0, external=4)
    result, lines = logged(graph, gamma=1)
    home = {member: leader for leader, members in result.almost_cliques for member in members}
    tried = {
        (line["vertex"], line["round"]): line["color"]
        for line in events(lines, "tentative")
        if line["phase"] == "dense"
    }
    beaten = {
        (v, round)
        for (v, round), color in tried.items()
        for u in graph[v]
        if tried.get((u, round)) == color and int(home[u]) < int(home[v])
    }
    lost = [line for line in events(lines, "conflict") if line["phase"] == "dense"]
    assert beaten and beaten == {(line["vertex"], line["round"]) for line in lost}
    won = {(v, result.round_of[v]) for v in graph if result.phase_of[v] == "dense"}
    assert won == tried.keys() - beaten


def test_colored_leaders_lead_and_colored_relays_relay():
    late_draws = late_relays = 0
    graph = nx.disjoint_union_all([nx.complete_multipartite_graph(*[3] * 16)] * 8)
    for seed in range(2):
        result, lines = logged(graph, seed=seed, alpha=0.5)
        for draw in events(lines, "permutation"):
            late_draws += result.round_of[int(draw["vertex"])] < draw["round"]
        for line in events(lines, "election"):
            if line["relay"] and result.phase_of[int(line["vertex"])] == "dense":
                late_relays += result.phase_of[int(line["relay"])] == "initial"
    assert late_draws and late_relays


def test_a_member_for_which_no_color_is_left_stays_blank():
    graph = nx.complete_multipartite_graph(*[2] * 20)  # 40 members, 39 colors.
    result, lines = logged(graph, gamma=1, alpha=0)
    draw = events(lines, "permutation")[0]
    assert draw["colors"].count(None) == 1
    assert result.round_of[int(draw["permutation"][-1])] > draw["round"] + 3


def test_in_the_initial_step_both_rivals_lose():
    graph = nx.complete_graph(30)
    result, lines = logged(graph, alpha=1)
    tried = {int(e["vertex"]): e["color"] for e in events(lines, "tentative") if e["round"] == 5}
    alone = {v for v, color in tried.items() if Counter(tried.values())[color] == 1}
    assert len(tried) == 30 > len(alone) > 0
    assert alone == {v for v in graph if result.phase_of[v] == "initial"}


@pytest.mark.parametrize("alpha", [None, 0.3])
def test_the_initial_step_takes_part_at_rate_alpha(alpha):
    result = colored(nx.empty_graph(10_000 if alpha is None else 2000), alpha=alpha)
    took_part = Counter(result.phase_of.values())["initial"]
    assert binomtest(took_part, len(result.coloring), alpha or 0.01).pvalue > LEVEL


def test_permutations_are_uniform():
    random = Random(1)
    counts = Counter(tuple(permuted(random, [3, 1, 4, 2])) for _ in range(12_000))
    assert counts.keys() == set(itertools.permutations([1, 2, 3, 4]))
    assert chisquare(list(counts.values())).pvalue > LEVEL


@pytest.mark.parametrize("taken", [frozenset(), frozenset(range(5, 60))], ids=["roomy", "crowded"])
def test_color_draws_are_uniform_over_what_is_left(taken):
    random, palette = Random(2), Colors(range(1, 5 + len(taken)), taken)
    counts = Counter(tuple(draw_colors(random, [palette] * 3)) for _ in range(6000))
    assert counts.keys() == set(itertools.permutations([1, 2, 3, 4], 3))
    assert chisquare(list(counts.values())).pvalue > LEVEL


def test_real_leaders_draw_uniformly():
    cliques, size = 400, 8
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * cliques)
    draws = events(logged(graph, alpha=0, gamma=1)[1], "permutation")
    assert len(draws) == cliques
    ranks = Counter((r, int(v) % size) for d in draws for r, v in enumerate(d["permutation"]))
    colors = Counter(pair for draw in draws for pair in enumerate(draw["colors"]))
    for counts in (ranks, colors):
        assert len(counts) == size * size
        assert chisquare(list(counts.values()), ddof=size - 1).pvalue > LEVEL


@pytest.mark.parametrize(
    ("algorithm", "constants", "released"),
    [
        ("hss", "practical", (39, 452547, 228774665, 10630148)),
        ("hss", "tuned", (15, 554271, 230619548, 10845850)),
        pytest.param(
            "hss-fast", "practical", (5, 608497, 992492170, 10999108), marks=pytest.mark.slow
        ),
    ],
)
def test_runs_with_bitmaps_of_colors_are_as_in_version_0_2(algorithm, constants, released):
    """That version kept all taken colors in sets. The last figure is a checksum of the coloring."""
    graph = generated("planted", count=2, size=220, external=3)
    result = colored(graph, algorithm, constants=constants, measure_bits=True)
    bits = sum(phase.bits for phase in result.phases)
    checksum = sum(int(vertex) * color for vertex, color in result.coloring.items())
    assert (result.rounds, result.messages, bits, checksum) == released
