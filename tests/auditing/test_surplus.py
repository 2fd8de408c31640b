from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor.auditing import surplus
from localcolor.auditing.trace import LoggedCommit, Standing
from tests.auditing.states import finding, observed

CHECKS = surplus.ANY_RUN | surplus.INITIAL_STEP
INITIAL_COMMITS, INITIAL_END = 5, 6


@pytest.fixture
def state():
    return observed(nx.complete_bipartite_graph(12, 12), alpha="0.7")


def survivors(trace):
    return [v for v, commit in sorted(trace.commits.items()) if commit.round > INITIAL_COMMITS]


@settings(max_examples=20)
@given(st.integers(0, 999))
def test_the_initial_step_is_measured_as_a_direct_count_has_it(seed):
    graph, random = nx.gnp_random_graph(20, 0.4, seed), Random(seed)
    lists = {v: set(random.sample(range(22), graph.degree[v] + 1)) for v in graph}
    truth, trace = observed(graph, lists, alpha="0.7", seed=seed)
    color = {v: c for v, (round, c) in trace.commits.items() if round == INITIAL_COMMITS}
    expected = {}
    for v in set(graph) - set(color):
        seen = [color[u] for u in graph[v] if u in color]
        good = sum(seen.count(c) >= 1 + (c in lists[v]) for c in range(22))
        palette = len(lists[v] - set(seen))
        expected[v] = good, palette, palette - (graph.degree[v] - len(seen))
    good = {r.vertex: r.bound for r in surplus.good_colors(truth, trace)}
    palettes = {r.vertex: r.value for r in surplus.a1(truth, trace)}
    surpluses = {r.vertex: r.value for r in surplus.a2(truth, trace)}
    assert {v: (good[v], palettes[v], surpluses[v]) for v in good} == expected


@pytest.mark.parametrize("field", ["palette_size", "degree"])
def test_a_wrong_view_fails(state, field):
    assert finding(CHECKS, "views", *state).status == "holds"
    history = state[1].standings[vertex := survivors(state[1])[-1]]
    history[-1] = history[-1]._replace(**{field: getattr(history[-1], field) + 1})
    result = finding(CHECKS, "views", *state)
    assert (result.status, result.worst.vertex) == ("fails", vertex)


@pytest.mark.parametrize("views", [[(13, 13)], [(12, 9), (11, 9)]], ids=["at once", "later"])
def test_a_falling_surplus_fails(state, views):
    assert finding(CHECKS, "surplus", *state).status == "holds"
    state[1].standings[3] = [Standing(at, *view) for at, view in enumerate(views, INITIAL_END)]
    result = finding(CHECKS, "surplus", *state)
    assert (result.status, result.worst.vertex) == ("fails", 3)


def test_a_surplus_below_the_good_colors_fails(state):
    assert finding(CHECKS, "good_colors", *state).status == "holds"
    _, good, vertex, _ = max(surplus.good_colors(*state), key=lambda reading: reading.bound)
    state[1].standings[vertex] = [Standing(INITIAL_END, 5 + good - 1, 5)]
    result = finding(CHECKS, "good_colors", *state)
    assert good > 0
    assert (result.status, result.worst.vertex) == ("fails", vertex)


def test_keeping_a_contested_color_fails(state):
    trace = state[1]
    assert finding(CHECKS, "initial_rule", *state).status == "holds"
    loser = next(v for v in survivors(trace) if (0, v) in trace.tentative)
    trace.commits[loser] = LoggedCommit(INITIAL_COMMITS, trace.tentative[0, loser])
    result = finding(CHECKS, "initial_rule", *state)
    assert (result.status, result.worst.vertex) == ("fails", loser)


@pytest.fixture
def star():
    """A graph that meets the preconditions of (A1) and (A2), with a K that small."""
    return observed(nx.star_graph(300), k=0.06)


def test_a_halved_palette_fails_a1(star):
    assert finding(CHECKS, "A1", *star).status == "holds"
    star[1].commits.update({leaf: LoggedCommit(INITIAL_COMMITS, leaf) for leaf in range(1, 153)})
    result = finding(CHECKS, "A1", *star)
    assert (result.status, *result.worst[:3]) == ("fails", 149, 150, 0)


def test_a2_fails_at_a_hub_until_its_leaves_repeat_colors(star):
    result = finding(CHECKS, "A2", *star)
    assert (result.status, result.worst.vertex) == ("fails", 0)
    assert result.worst.bound == pytest.approx(0.19**2 * 300)
    star[1].commits.update({leaf: LoggedCommit(INITIAL_COMMITS, 1) for leaf in range(1, 20)})
    assert finding(CHECKS, "A2", *star).status == "holds"


@pytest.mark.parametrize(
    ("options", "a1", "a2"),
    [
        ({"k": 1}, "ε⁴Δ = 0.391 is below K ln n = 5.71", "ε⁴Δ = 0.391 is below K ln n = 5.71"),
        ({"alpha": "0.5"}, "α is 0.5, not 1/100", "α is 0.5, not 1/100"),
        ({"palettes": "deg+1"}, *["a palette has fewer than Δ+1 colors"] * 2),
        ({"precolor": {1: 1}}, *["a palette has fewer than Δ+1 colors"] * 2),
        (
            {"palettes": dict.fromkeys(range(301), range(400))},
            "",
            "a palette has more than Δ+1 colors",
        ),
    ],
)
def test_each_unmet_precondition_is_named(options, a1, a2):
    state = observed(nx.star_graph(300), **{"k": 0.06} | options)
    assert ["".join(finding(CHECKS, name, *state).unmet) for name in ("A1", "A2")] == [a1, a2]
