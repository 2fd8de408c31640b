import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor.auditing.dense_outcomes import DENSE_RULE, dense_outcomes, dense_rule
from localcolor.auditing.findings import judge
from localcolor.auditing.trace import LoggedCommit
from tests.auditing.states import observed, planted
from tests.harness import events, logged

FIRST_STEP_COMMITS = 11


@settings(max_examples=5)
@given(st.integers(0, 999), st.sampled_from([None, "1", "0.3"]))
def test_episodes_equal_a_replay_of_the_log_in_networkx(seed, gamma):
    graph, options = planted(seed=seed, external=2), {"seed": seed, "gamma": gamma, "alpha": "0.2"}
    result, lines = logged(graph, **options)
    full = 1 + max(degree for _, degree in graph.degree)
    cliques = {clique.leader: set(clique.members) for clique in result.almost_cliques}
    dense = set().union(*cliques.values())
    dense_steps = dense_outcomes(*observed(graph, **options))
    assert len(dense_steps) == len(events(lines, "permutation"))
    for e in dense_steps:
        for members_left, end in (e.before, 6 * e.step), (e.after, 6 * e.step + 6):
            left = graph.subgraph(v for v in dense if result.round_of[v] >= end)
            inside = cliques[e.leader] & set(left)
            assert (members_left.members if members_left else []) == sorted(inside)
            if members_left:
                sizes = [(len(inside - set(left[v])), len(set(left[v]) - inside)) for v in inside]
                known = {v: c for v, c in result.coloring.items() if result.round_of[v] < end}
                taken = [{known[u] for u in graph[v] if u in known} for v in inside]
                assert members_left.degree.value == max(map(max, sizes))
                assert members_left.palette.value == full - max(map(len, taken))
        lost = [line for line in events(lines, "conflict") if line.get("step") == e.step]
        assert e.decolored == sum(int(line["vertex"]) in cliques[e.leader] for line in lost)
        assert e.blank == len(e.draw.permutation) - sum(c is not None for c in e.draw.colors)


def verdict(state):
    result = judge(DENSE_RULE, dense_rule(*state), "")
    return result.status, result.worst.vertex


@pytest.mark.parametrize(
    "spoil",
    [
        lambda draw: None,
        lambda draw: draw._replace(permutation=draw.permutation[:-1]),
        lambda draw: draw._replace(D=draw.D - 1),
        lambda draw: draw._replace(Z=draw.Z + 1),
        lambda draw: draw._replace(gamma=1.0),
        lambda draw: draw._replace(colors=draw.colors[:-1]),
        lambda draw: draw._replace(colors=[draw.colors[1], *draw.colors[1:]]),
    ],
    ids=["no draw", "member left out", "D", "Z", "gamma", "L", "color drawn twice"],
)
def test_a_wrong_draw_fails_at_its_leader(spoil):
    state = _, trace = observed(nx.complete_graph(20))
    assert verdict(state) == ("holds", None)
    trace.draws[1, 0] = spoil(trace.draws[1, 0])
    assert verdict(state) == ("fails", 0)


def test_an_assignment_that_never_arrives_fails():
    state = _, trace = observed(nx.complete_graph(20))
    del trace.tentative[1, member := trace.draws[1, 0].permutation[0]]
    assert verdict(state) == ("fails", member)


def test_a_member_that_ignores_a_smaller_leader_fails():
    state = _, trace = observed(planted(count=6, missing=0, external=2), gamma=1, dense_steps=1)
    assert verdict(state) == ("holds", None)
    loser = next(
        v for step, v in trace.tentative if step and trace.commits[v].round > FIRST_STEP_COMMITS
    )
    trace.commits[loser] = LoggedCommit(FIRST_STEP_COMMITS, trace.tentative[1, loser])
    assert verdict(state) == ("fails", loser)


def test_a_sparse_vertex_that_commits_in_a_dense_step_fails():
    state = _, trace = observed(nx.cycle_graph(9))
    assert list(dense_rule(*state)) == []
    trace.commits[4] = trace.commits[4]._replace(round=FIRST_STEP_COMMITS)
    assert verdict(state) == ("fails", 4)
