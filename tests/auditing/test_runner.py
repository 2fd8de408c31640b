import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from localcolor.auditing import runner
from localcolor.auditing.runner import audit
from localcolor.model.run_options import Settings
from localcolor.running.coloring import solve
from protocol.basics import state, trials
from protocol.paper import decomposition, dense
from tests.auditing.states import near_threshold, planted, problem_of

VARIANTS = [
    {},
    {"alpha": "0.5", "gamma": "1"},
    {"alpha": "1", "dense_steps": 0},
    {"trials": 0},
    {"trials": 1, "gamma": "0"},
    {"constants": "paper"},
    {"constants": "paper", "epsilon": "0.19"},
]


def by_name(report, step=None):
    return {f.claim.name: f for f in report.findings if f.step == step}


@given(
    near_threshold() | st.builds(nx.gnp_random_graph, st.integers(1, 25), st.just(0.3), st.just(1)),
    st.sampled_from(VARIANTS),
    st.sampled_from([None, "deg+1"]),
    st.sampled_from([None, {0: 1}]),
    st.integers(0, 999),
)
def test_no_certain_claim_fails_on_a_real_run(graph, options, palettes, precolor, seed):
    report = audit(problem_of(graph, palettes, precolor), Settings(seed=seed, **options))
    assert report.bugs == []


def test_the_audit_only_observes():
    problem, chosen = problem_of(planted()), Settings(seed=4)
    assert audit(problem, chosen).result == solve(problem, chosen)


def test_several_seeds_give_the_worst_of_the_single_runs():
    problem = problem_of(planted())
    together = by_name(audit(problem, Settings(seed=5, alpha="0.3"), seeds=4))["A1"]
    alone = {s: by_name(audit(problem, Settings(seed=s, alpha="0.3")))["A1"] for s in range(5, 9)}
    assert together.worst == alone[together.seed].worst
    assert together.worst.value == min(finding.worst.value for finding in alone.values())
    assert together.samples == 4


def test_with_the_papers_constants_the_bounds_are_the_recurrence():
    chosen = Settings(constants="paper", epsilon="0.02", k=0.06)
    report = audit(problem_of(nx.complete_graph(201)), chosen)
    first, root = by_name(report, step=1), 0.12**0.5
    assert first["next_D"].worst.bound == pytest.approx(12 * 12 * root)
    assert first["next_Z"].worst.bound == pytest.approx(12 / root)
    assert by_name(report, step=2)["R2"].worst.value == pytest.approx(12 * 0.12)
    assert {finding.status for finding in first.values()} == {"holds"}


@pytest.mark.parametrize(
    ("graph", "options", "reason", "measured"),
    [
        (nx.empty_graph(0), {}, runner.NO_VERTEX, set()),
        (planted(), {"constants": "paper"}, runner.CLOSED, {"views", "surplus", "residual_degree"}),
        (nx.empty_graph(3), {}, runner.NOTHING_DENSE, None),
        (nx.petersen_graph(), {}, runner.NOTHING_DENSE, None),
    ],
    ids=["empty", "closed gate", "no edges", "nothing dense"],
)
def test_what_did_not_happen_is_not_said_to_hold(graph, options, reason, measured):
    found = by_name(audit(problem_of(graph), Settings(**options)))
    for name in ("anti_degree", "dense_rule", "room", "R1", "next_D"):
        assert (found[name].status, found[name].unmet) == ("precondition not met", (reason,))
    if measured is not None:
        assert {name for name, finding in found.items() if finding.worst} == measured


def _forgetful(self, inbox):
    self.taken = {*self.taken, *(said.color for _, said in inbox if type(said) is state.Commit)}


@pytest.mark.parametrize(
    ("owner", "name", "bug", "caught_by"),
    [
        (decomposition, "closure", lambda circle, inbox: circle, "decomposition"),
        (dense, "measure", lambda reports: dense.Bounds(1, 99), "dense_rule"),
        (dense, "permuted", lambda random, members: sorted(members)[1:], "dense_rule"),
        (state.State, "hear", _forgetful, "surplus"),
        (state.State, "palette_size", property(lambda self: len(self.given)), "views"),
        (trials, "first_rival", lambda inbox, color, below: 0, "initial_rule"),
    ],
)
def test_a_bug_that_leaves_the_coloring_proper_is_caught(monkeypatch, owner, name, bug, caught_by):
    monkeypatch.setattr(owner, name, bug)
    graph = nx.complete_graph(24)
    graph.remove_edge(0, 1)
    lists = dict.fromkeys(graph, range(200))
    report = audit(problem_of(graph, lists), Settings(alpha="0.2", gamma="0.5", dense_steps=1))
    assert caught_by in {finding.claim.name for finding in report.bugs}
