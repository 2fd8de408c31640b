"""Gathering, the turns of the two sides, and every finish under the passes."""

import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actors.vertex import Vertex
from protocol.basics.parameters import FINISHES, Parameters
from protocol.finish.ghaffari_kuhn import iteration_schedule
from protocol.finish.survivors import length
from protocol.paper.schedule import hss_schedule
from tests.harness import colored, events, logged
from tests.strategies import graphs, seeds, tight_lists

NO_TRIALS = {"algorithm": "beps", "trials": 0}


@settings(max_examples=40)
@given(graphs(most=16), seeds, st.integers(1, 17))
def test_a_component_is_gathered_whole_or_not_at_all(graph, seed, cap):
    palettes = tight_lists(graph, seed)
    result, lines = logged(graph, palettes=palettes, gather=cap, **NO_TRIALS)
    sizes = {int(line["vertex"]): line["size"] for line in events(lines, "gathered")}
    for part in (part for part in nx.connected_components(graph) if len(part) > 1):
        if len(part) > cap:
            assert not part & sizes.keys() and min(result.round_of[v] for v in part) > cap
            continue
        for v in sorted(part):
            used = {result.coloring[u] for u in graph[v] if u < v}
            assert result.coloring[v] == min(set(palettes[v]) - used)
            assert result.round_of[v] == nx.eccentricity(graph.subgraph(part), v)
            assert sizes[v] == len(part)


@pytest.mark.parametrize(("size", "gathered"), [(128, 128), (129, 0)])
def test_the_default_cap(size, gathered):
    assert len(events(logged(nx.path_graph(size), **NO_TRIALS)[1], "gathered")) == gathered


def test_few_survivors_cost_few_rounds():
    graph = nx.random_regular_graph(7, 1500, seed=1)
    result = colored(graph, "beps", trials=1, palettes="deg+1")
    assert "deterministic" in result.phase_of.values() and result.rounds <= 20


@pytest.mark.parametrize("degree", [2, 6, 9])
def test_a_whole_graph_takes_few_iterations(degree):
    graph = nx.random_regular_graph(degree, 300, seed=1) if degree > 2 else nx.path_graph(300)
    assert colored(graph, trials=0, alpha=0).rounds <= 3000


def hubs():
    """High vertices that are not adjacent, low ones, and a clique that breaks the promise."""
    graph = nx.disjoint_union(nx.star_graph(70), nx.complete_graph(12))
    graph.add_edge(1, 71)
    return graph


def test_the_sides_take_turns_and_a_broken_promise_waits_for_an_iteration_of_all():
    graph = hubs()
    _, lines = logged(graph, gather=0, **NO_TRIALS)
    narrow, wide = iteration_schedule(4, 83).rounds, iteration_schedule(70, 83).rounds
    assert 6 * narrow < wide <= 8 * narrow
    turns = {
        int(e["vertex"]): (e["side"], e["round"] - 2) for e in events(lines, "iteration")[::-1]
    }
    assert turns[0] == ("high", 0)
    assert {turns[v] for v in range(1, 71)} == {("low", narrow)}
    assert {turns[v] for v in range(71, 83)} == {("all", 6 * narrow)}


def test_waiting_costs_no_wakes(monkeypatch):
    waits, wait = [], Vertex.receive
    monkeypatch.setattr(Vertex, "receive", lambda *a, **k: waits.append(1) or wait(*a, **k))
    assert colored(hubs(), **NO_TRIALS, gather=0).rounds > 1500
    assert len(hubs()) < len(waits) < 12 * len(hubs())


@pytest.mark.parametrize("finish", FINISHES)
@pytest.mark.parametrize("ids", [None, "reversed", "random:2^256"])
@settings(max_examples=6)
@given(graphs(most=18).filter(len), st.booleans(), st.sampled_from([0, 4]))
def test_every_finish_under_every_pass_ends_within_its_schedule(finish, ids, graph, passes, gather):
    options = {"compact": True, "precolor": {0: 1}} if passes else {}
    result = colored(
        graph, palettes="deg+1", finish=finish, gather=gather, ids=ids, **NO_TRIALS, **options
    )
    n, delta = len(graph), max((degree for _, degree in graph.degree), default=0)
    terms = hss_schedule(Parameters(finish=finish, gather=gather), n, delta).finish
    certain = length(terms, n, 2**256 if ids == "random:2^256" else n, delta, shattered=False)
    assert sum(p.rounds for p in result.phases if p.name == "deterministic") <= certain.rounds


def test_the_first_edition_has_the_old_finish():
    assert hss_schedule(Parameters(edition=1), 100, 5).finish[:2] == ("rozhon-ghaffari", 0)


def test_after_shattering_the_finish_takes_the_cube_of_log_log_n():
    def scaled(digits, delta):
        n = 10**digits
        rounds = length(
            hss_schedule(Parameters(), n, delta).finish, n, n, delta, shattered=True
        ).rounds
        return rounds / math.log(math.log(n)) ** 3

    for degree in (lambda digits: 1000, lambda digits: 10 ** (digits // 2)):
        assert max(scaled(digits, degree(digits)) for digits in (8, 50, 400, 3000)) < 25_000
