"""Behind the synchronizer, a run over bad links is the clean run."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actors.errors import ModelError, RunError
from actors.rules import Faults
from tests.actors.rig import erratic, watched
from tests.strategies import graphs

PATH = nx.path_graph(4)
BAD = Faults(0.3, 2)


@settings(max_examples=10)
@given(graphs(), st.sampled_from([0, 0.1, 0.3, 0.6]), st.integers(0, 3), st.integers(0, 999))
def test_the_synchronized_run_equals_the_clean_one(graph, loss, delay, seed):
    rules = {"seed": seed, "measure_bits": True, "strict": seed % 2}
    clean, expected = watched(erratic, graph, **rules)
    outcome, records = watched(erratic, graph, 1, True, faults=Faults(loss, delay), **rules)
    assert outcome[:3] == clean[:3]
    assert [record._replace(faults=()) for record in records] == expected
    assert outcome.damage[2:] == ({}, {}, [], None)


async def sleeper(node):
    for gap in (10**6, 10**9):
        node.broadcast(node.round)
        await node.sleep_until(node.round + gap)
    node.commit(None)


@given(graphs(), st.randoms())
def test_a_silence_costs_at_most_four_diameters(graph, random):
    graph = nx.relabel_nodes(graph, dict(enumerate(random.sample(list(graph), len(graph)))))
    diameter = max(
        (nx.diameter(graph.subgraph(c)) for c in nx.connected_components(graph)), default=0
    )
    outcome, _ = watched(sleeper, graph, synchronizer=True)
    assert outcome.rounds == (10**6 + 10**9 if graph else 0)
    assert outcome.physical.rounds <= (3 * diameter + 2) + 2 * 4 * diameter


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4, 5, 6), (6, 4, 2, 0, 1, 3, 5)])
def test_no_vertex_leaps_over_what_the_far_end_is_about_to_do(order):
    async def program(node):
        if node.id == 6:
            await node.sleep_until(100)
        else:
            await node.wait_for_mail(until=1000)
        node.broadcast("go")
        node.commit(node.round)

    graph = nx.path_graph(order)
    outcome, _ = watched(program, graph, synchronizer=True)
    distance = nx.shortest_path_length(graph, 6)
    assert [commit[0] for commit in outcome.commits] == [100 + distance[v] for v in range(7)]


def test_perfect_links_cost_one_frame_per_edge_and_round():
    async def program(node):
        for _ in range(7):
            node.broadcast("hi")
            await node.end_round()
        node.commit(None)

    assert watched(program, PATH, synchronizer=True)[0].physical == (7, 7 * 6)
    outcome, records = watched(program, PATH, synchronizer=True, faults=BAD)
    faults = [fault for record in records for fault in record.faults]
    assert outcome.physical.rounds > 14 and outcome.physical.messages > 2 * 7 * 6
    assert len(faults) == outcome.damage.dropped + outcome.damage.delayed
    assert {fault.kind for fault in faults} == {"Frame", "Ack"}
    assert all(1 <= fault.physical_round <= outcome.physical.rounds for fault in faults)


def test_a_component_that_is_done_falls_silent_after_its_last_acknowledgment():
    async def program(node):
        node.broadcast("bye")
        while node.id == 4 and node.round < length:
            await node.end_round()
        node.commit(None)

    graph, costs = nx.disjoint_union(PATH, nx.empty_graph(1)), set()
    for length in (400, 800):  # noqa: B007
        costs.add(watched(program, graph, synchronizer=True, faults=BAD)[0].physical.messages)
    assert len(costs) == 1


def test_what_a_vertex_does_after_the_clean_run_has_ended_does_not_count():
    async def program(node):
        await node.sleep_until(0 if node.id == 4 else 3)
        node.commit(None)
        await node.sleep_until(4)
        raise KeyError

    graph = nx.disjoint_union(PATH, nx.empty_graph(1))
    outcome, _ = watched(program, graph, synchronizer=True, faults=BAD)
    assert (outcome.rounds, outcome.damage.failed) == (3, {})


async def raises(node):
    await node.sleep_until(5 - node.id)
    raise KeyError(node.id)


async def overloads(node):
    await node.end_round()
    node.broadcast(2**40)
    await node.end_round()


@pytest.mark.parametrize(
    ("program", "kind", "text"),
    [
        (raises, RunError, "vertex 3 failed in round 2: KeyError"),
        (overloads, ModelError, "overloaded in round 2: a int message"),
    ],
)
def test_a_programs_own_errors_are_those_of_the_clean_run(program, kind, text):
    with pytest.raises(kind, match=text):
        watched(program, PATH, synchronizer=True, faults=BAD, congest=20)


def test_a_deadlock_is_the_programs_own():
    async def program(node):
        await node.sleep_until(50)
        await node.wait_for_mail()

    stopped = watched(program, PATH, synchronizer=True, faults=BAD)[0].damage.stopped
    assert str(stopped).startswith("deadlock in round 50")


async def five_rounds(node):
    for _ in range(5):
        await node.end_round()
    node.commit(None)


@pytest.mark.parametrize(("loss", "delay"), [(0, 0), (0.3, 2)])
def test_a_crash_stalls_the_vertices_that_would_hear_of_it(loss, delay):
    graph = nx.disjoint_union(nx.path_graph(9), PATH)
    outcome, _ = watched(five_rounds, graph, synchronizer=True, faults=Faults(loss, delay, {0: 0}))
    assert outcome.damage[2:5] == ({0: 0}, {}, [1, 2, 3, 4, 5])
    assert "cannot hide a crash" in str(outcome.damage.stopped)


@pytest.mark.parametrize("loss", [1, 1 - 1e-12])
def test_links_that_lose_everything_end_with_a_verdict(loss):
    outcome, _ = watched(five_rounds, nx.path_graph(2), synchronizer=True, faults=Faults(loss))
    assert outcome.damage.uncommitted == [0, 1]


@pytest.mark.parametrize("delay", [1, 4, 9])
def test_a_frame_is_resent_only_after_a_message_could_have_come_late(delay):
    """Over links that lose everything, a vertex does nothing but resend its first frame."""
    _, records = watched(five_rounds, nx.path_graph(2), synchronizer=True, faults=Faults(1, delay))
    faults = [fault for record in records for fault in record.faults if fault.vertex == 0]
    sent_in = [fault.physical_round for fault in faults]
    assert sent_in[:3] == [1, 1 + (delay + 2), 1 + 2 * (delay + 2)]
