"""The two sets of constants, and the locally sparse algorithm."""

import math
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given

from protocol.basics.parameters import Parameters
from protocol.paper.schedule import hss_schedule, recurrence
from tests.harness import colored, events, generated, logged
from tests.strategies import graphs

PAPER = Parameters(constants="paper")


def test_published_epsilon_and_gate():
    schedule = hss_schedule(Parameters(constants="paper", k=2), 10**6, 1000)
    epsilon = math.exp(-math.log(100) * math.sqrt(math.log(1000))) / 200
    assert schedule.epsilon == pytest.approx(epsilon)
    assert schedule.gate == pytest.approx((epsilon**4 * 1000, 2 * math.log(10**6), False))
    assert schedule.dense_steps == 3


def test_the_gate_opens_only_at_astronomical_degrees():
    assert hss_schedule(PAPER, 10**160, 10**160).falls_back
    assert not hss_schedule(PAPER, 10**175, 10**175).falls_back


def test_the_recurrence_matches_the_papers_closed_form():
    bounds = recurrence(1e-6, 10**9, 4)
    assert bounds[0] == pytest.approx((3000, 5e8))
    assert [d / z for d, z in bounds] == pytest.approx([6e-6 * 12**i for i in range(4)])
    assert pytest.approx(12 * 3000 * math.sqrt(6e-6)) == bounds[1].D


def test_a_closed_gate_runs_the_fallback():
    graph = generated("planted", count=2, size=30)
    result = colored(graph, constants="paper")
    assert result.coloring == colored(graph, "beps", constants="paper").coloring
    assert set(result.phase_of.values()) == {"residual"}
    assert not result.almost_cliques and not result.details["gate"]["open"]


def test_a_given_epsilon_opens_the_gate_and_the_recurrence_sets_gamma():
    result, lines = logged(nx.complete_graph(120), constants="paper", epsilon=0.01)
    first, second, _ = events(lines, "permutation")
    assert (first["D"], first["Z"]) == pytest.approx((3.57, 59.5))
    assert first["gamma"] == pytest.approx(1 - 2 * math.sqrt(0.06))
    assert (second["gamma"], second["selected"]) == (0, 0)
    assert any("leaves [0, 1]" in note and "step 2" in note for note in result.notes)


def test_gamma_is_exact_too():
    _, lines = logged(nx.complete_graph(100), gamma=0.07, alpha=0)
    assert events(lines, "permutation")[0]["selected"] == 7  # In floating point, 8.


def test_trials_fix_every_stage():
    schedule = hss_schedule(
        Parameters(constants="paper", epsilon=Fraction(1, 10), trials=3), 1000, 50
    )
    assert schedule.sparse_trials == schedule.residual_trials == schedule.split_trials == 3
    assert len(schedule.sparse_bids) == 3


def test_the_high_set_tries_before_the_low_set():
    graph = nx.disjoint_union(
        nx.complete_graph(80), nx.disjoint_union_all([nx.complete_graph(6)] * 40)
    )
    _, lines = logged(graph, "beps", trials=1)
    high = {line["vertex"]: line["high"] for line in events(lines, "split")}
    late = {(high[e["vertex"]], e["round"]) for e in events(lines, "tentative") if e["round"] > 2}
    assert late == {(True, 3), (False, 5)}


@given(graphs())
def test_measured_sparsity_is_as_defined(graph):
    pairs = math.comb(max((degree for _, degree in graph.degree), default=0), 2)
    expected = 1 - max(nx.triangles(graph).values()) / pairs if pairs else 1
    result = colored(graph, "locally-sparse", sparsity=0.5)
    assert result.details["measured_sparsity"] == pytest.approx(expected)
    assert any("does not apply" in note for note in result.notes) == (expected < 0.5)


def test_locally_sparse_needs_no_decomposition_and_goes_by_delta():
    graph = nx.random_regular_graph(12, 400, seed=1)
    result = colored(graph, "locally-sparse")
    assert set(result.phase_of.values()) == {"initial", "sparse"}
    trials = [colored(graph, "locally-sparse", sparsity=d).details for d in (1, 0.25)]
    assert [details["sparse_trials"] for details in trials] == [4, 8]


@pytest.mark.parametrize("size", [64, 200])
def test_tuned_constants_color_a_clique_in_one_draw(size):
    result = colored(nx.complete_graph(size), constants="tuned")
    assert result.rounds == 11 and set(result.phase_of.values()) == {"initial", "dense"}


def test_options_override_the_tuned_constants():
    made = hss_schedule(
        Parameters(constants="tuned", alpha=0, dense_steps=2, gamma=Fraction(0), trials=3), 99, 9
    )
    assert (made.alpha, made.dense_steps, made.gamma, made.sparse_trials) == (0, 2, 0, 3)


@pytest.mark.parametrize("algorithm", ["hss", "beps"])
@pytest.mark.parametrize("k", [0.5, 1, 2])
def test_the_split_and_the_finish_cap_degrees_at_k_ln_n(algorithm, k):
    graph = nx.disjoint_union(nx.barabasi_albert_graph(40, 2, seed=1), nx.star_graph(70))
    result, lines = logged(graph, algorithm, k=k, trials=0, gather=0)
    limit, splits = k * math.log(111), events(lines, "split")
    assert splits and all(line["high"] == (line["degree"] > limit) for line in splits)
    caps = {line["cap"] for line in events(lines, "iteration") if line["side"] != "all"}
    assert caps == {math.floor(limit)} and not result.notes


def test_k_scales_what_follows_from_the_cap():
    one, four = (hss_schedule(Parameters(constants="paper", k=k), 10**40, 99) for k in (1, 4))
    assert four.finish.component == pytest.approx(16 * one.finish.component, abs=16)
    assert four.split_trials == math.ceil(5 * math.log(4 * math.log(10**40), 4 / 3))
    assert colored(nx.complete_graph(9), k=1e308, trials=0, gather=0).valid


@pytest.mark.parametrize("edition", [1, 2])
def test_older_logs_keep_the_cap_ln_n(edition):
    old = hss_schedule(Parameters(k=4, edition=edition), 1000, 99)
    assert (old.split_degree, old.finish.side_degree) == (math.log(1000), 6)
