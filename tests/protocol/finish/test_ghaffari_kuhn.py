"""The rounding's invariants, recomputed in exact fractions from the logs of real runs."""

from collections import defaultdict
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from protocol.finish import ghaffari_kuhn
from protocol.finish.ghaffari_kuhn import Shares, iteration_schedule, iterations_for, rounded
from tests.harness import colored, events, logged
from tests.strategies import graphs, seeds, tight_lists

NO_TRIALS = {"trials": 0, "alpha": 0, "dense_steps": 0}


def iterations_of(lines):
    """By number and by event, each vertex's lines."""
    found = defaultdict(lambda: defaultdict(list))
    for line in lines:
        if line["event"] in ("iteration", "rounding", "candidate"):
            found[line["number"]][line["event"]].append(line | {"vertex": int(line["vertex"])})
    return found


def cost(edges, shares):
    return sum(x * shares[v].get(color, 0) for u, v in edges for color, x in shares[u].items())


def check_run(graph, id_space=None, **options):
    """Returns the log's lines."""
    result, lines = logged(graph, max_rounds=50_000, **NO_TRIALS, **options)
    for said in iterations_of(lines).values():
        schedule = iteration_schedule(said["iteration"][0]["cap"], id_space or len(graph))
        for part in nx.connected_components(graph.subgraph(e["vertex"] for e in said["iteration"])):
            own = {name: [e for e in said[name] if e["vertex"] in part] for name in list(said)}
            check_iteration(graph.subgraph(part), defaultdict(list, own), schedule, result)
    return lines


def check_iteration(graph, said, schedule, result):
    shares, units, p = {}, 2**schedule.steps, schedule.prime
    for line in said["iteration"]:
        vertex, colors = line["vertex"], line["colors"]
        assert line["degree"] == graph.degree(vertex) <= schedule.cap and line["units"] == units
        assert len(colors) <= line["degree"] + 1 < 2 * len(colors)
        shares[vertex] = dict.fromkeys(colors, Fraction(1, len(colors)))
    first = before = cost(graph.edges, shares)
    assert first < len(graph)
    delta = Fraction(4, p) + Fraction(4, p - 1) + Fraction(1, 2 * p)
    end = said["iteration"][0]["round"] - 1 + schedule.rounds
    for step in range(1, schedule.steps + 1):
        moves = {e["vertex"]: e for e in said["rounding"] if e["step"] == step}
        inner = [
            (u, v) for u, v in graph.subgraph(moves).edges if moves[u]["slot"] == moves[v]["slot"]
        ]
        within = cost(inner, shares)
        assert within <= delta * before
        for vertex, move in moves.items():
            assert set(move["colors"]) <= set(shares[vertex])
            parts = [Fraction(share, units) for share in move["shares"]]
            shares[vertex] = dict(zip(move["colors"], parts, strict=True))
        for vertex, mine in shares.items():
            assert sum(mine.values()) == 1
            if any(x * units % 2**step for x in mine.values()):  # It had no rival, and committed.
                assert not cost(graph.edges(vertex), shares) and result.round_of[vertex] < end
        after = cost(graph.edges, shares)
        assert after <= before + 3 * within
        before = after
    assert before <= 3 * first
    done = {vertex for vertex in graph if result.round_of[vertex] < end}
    assert 26 * len(done) >= len(graph)
    assert all(result.coloring[vertex] in shares[vertex] for vertex in done)
    for vertex in set(graph) - done:
        rivals = {u for u in graph[vertex] if shares[u].keys() & shares[vertex].keys()}
        assert len(rivals) > 12 or rivals & done


@settings(max_examples=30)
@given(graphs(most=20), seeds, st.sampled_from([0, 3, None]))
def test_invariants_on_tight_lists(graph, seed, gather):
    lines = check_run(graph, palettes=tight_lists(graph, seed), gather=gather, strict=True)
    assert bool(events(lines, "iteration")) == (
        gather is not None and any(len(c) > max(1, gather) for c in nx.connected_components(graph))
    )


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(200),
        nx.complete_graph(16),
        nx.random_regular_graph(15, 140, seed=1),
        nx.random_geometric_graph(200, 0.13, seed=1),
        nx.barabasi_albert_graph(200, 3, seed=1),
    ],
    ids=["sorted path", "clique", "regular", "geometric", "hubs"],
)
@pytest.mark.parametrize("gather", [0, 12])
def test_invariants_on_deg_plus_one_lists(graph, gather):
    assert events(check_run(graph, palettes="deg+1", gather=gather), "rounding")


@pytest.mark.parametrize(
    "stride", [2**256 // 61, 53 * 52 * 97 * 96, 1], ids=["huge", "alike", "low"]
)
def test_invariants_with_huge_ids(stride):
    graph = nx.random_regular_graph(7, 60, seed=2)
    ids = {v: v * stride for v in graph} | {59: 2**256 - 1}
    assert events(check_run(graph, 2**256, palettes="deg+1", gather=0, ids=ids), "rounding")


def test_invariants_where_neighbors_share_a_slot():
    """With polynomials of degree 4, one edge of 26 is light enough to stay within a slot."""
    graph = nx.complete_bipartite_graph(26, 26)
    moves = events(check_run(graph, 97**5, gather=0, ids="random:97^5"), "rounding")
    first = (moves[0]["number"], 1)
    slot = {int(e["vertex"]): e["slot"] for e in moves if (e["number"], e["step"]) == first}
    assert any(slot[u] == slot[v] for u, v in graph.edges)


@pytest.mark.parametrize("ids", [None, "random:2^64"])
def test_ties_are_broken_by_a_maximal_independent_set(monkeypatch, ids):
    """Rounding leaves few ties, so here it is blind, and all end on their first color."""
    monkeypatch.setattr(ghaffari_kuhn, "rounded", lambda mine, bit, _: rounded(mine, bit, []))
    graph = nx.barabasi_albert_graph(150, 3, seed=1)
    result, lines = logged(graph, "ghaffari-kuhn", ids=ids)
    tied = iterations_of(lines)[1]["candidate"]
    eligible = {e["vertex"] for e in tied if e["eligible"]}
    assert eligible == {v for v, degree in graph.degree if degree <= 12} != set(graph)
    end = iteration_schedule(max(d for _, d in graph.degree), 2**64 if ids else 150).rounds
    chosen = {v for v in graph if result.round_of[v] < end}
    assert chosen <= eligible and nx.is_dominating_set(graph.subgraph(eligible), chosen)


def test_shares_move_to_the_colors_that_the_others_want_less():
    others = [Shares((1, 2, 5), (3, 1, 4)), Shares((2, 3), (1, 1))]
    assert rounded({1: 1, 2: 3, 3: 1, 4: 1, 5: 2}, 1, others) == {2: 2, 3: 2, 4: 2, 5: 2}


@pytest.mark.parametrize("size", [0, 1, 26, 27, 1000, 2**256 - 1, 2**256, 10**200])
def test_the_scheduled_iterations_color_a_component(size):
    left, needed = size, 0
    while left:
        left, needed = left - -(-left // 26), needed + 1
    assert needed <= iterations_for(size) <= 1.1 * needed


def test_the_finish_uses_no_randomness():
    graph = nx.random_regular_graph(4, 150, seed=1)
    assert colored(graph, seed=1, **NO_TRIALS).coloring == colored(graph, **NO_TRIALS).coloring
