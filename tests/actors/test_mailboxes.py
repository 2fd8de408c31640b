"""Mail is the same however it is delivered: fetched from a board, handed out, or in waves."""

import time
from random import Random

import networkx as nx
import pytest
import trio
from hypothesis import given, settings
from hypothesis import strategies as st

from actors.coordinator import run
from actors.errors import ModelError
from actors.eviction import TICK
from actors.rules import Rules, Shard

WAVE = 64
ROUNDS = 5


@pytest.fixture(autouse=True, scope="module")
def small_waves():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("actors.barrier.WAVE", WAVE)
        yield


def outputs(graph, program):
    neighbors = [tuple(sorted(graph[v])) for v in range(len(graph))]
    shard = Shard(len(graph), len(graph), range(len(graph)), neighbors, [None] * len(graph))
    return [output for output, _, _ in trio.run(run, shard, program, Rules()).commits]


@pytest.mark.parametrize("twice, skip", [(0, 0), (0.02, 0), (0, 0.02)])
@settings(max_examples=15)
@given(st.integers(0, 999), st.sampled_from([12, 40, WAVE, 2 * WAVE + 1]))
def test_each_vertex_reads_just_what_was_sent_to_it(twice, skip, seed, n):
    """Most broadcast in each round. Some are silent, send twice, leave one out, sleep or return."""
    graph, random, sent = nx.gnm_random_graph(n, 2 * n, seed), Random(seed), []
    last = [random.randint(1, ROUNDS) if random.random() < 0.1 else ROUNDS for _ in graph]

    async def program(node):
        heard = []
        while node.round < last[node.id]:
            for copy in range(node.random.choices([0, 1, 2], [0.1, 1, twice])[0]):
                left_out = {u for u in node.neighbors if last[u] <= node.round}
                left_out |= {*node.neighbors[: node.random.random() < skip]}
                to = [u for u in node.neighbors if u not in left_out]
                node.broadcast((node.round, copy), to if left_out else None)
                sent.extend((node.round, node.id, copy, u) for u in to)
            wait = node.random.choice([node.sleep_until, node.wait_for_mail])
            heard += await wait(min(node.round + node.random.choice([1, 1, 1, 2]), last[node.id]))
        node.commit(tuple(heard))

    heard, expected = outputs(graph, program), [() for _ in graph]
    for round, sender, copy, recipient in sorted(sent):
        expected[recipient] += ((sender, (round, copy)),)
    assert heard == expected


def test_a_neighbor_that_is_named_twice_among_broadcasts_gets_the_message_twice():
    async def program(node):
        node.broadcast("hi", None if node.id else [1, 1, 11])
        node.commit([sender for sender, _ in await node.end_round()])

    assert outputs(nx.cycle_graph(12), program)[1] == [0, 0, 2]


def test_a_wave_does_not_wait_for_the_one_before_it():
    last_has_run = trio.Event()

    async def program(node):
        if node.id == node.n - 1:
            last_has_run.set()
        await last_has_run.wait()
        node.commit(node.id)

    assert outputs(nx.path_graph(3 * WAVE), program) == [*range(3 * WAVE)]


async def cancels(node):
    with trio.CancelScope() as scope:
        scope.cancel()
        await node.end_round()


async def does_not_await(node):
    node.end_round().close()
    await node.end_round()


@pytest.mark.parametrize(
    "misdeed, deed", [(cancels, "canceled its own wait"), (does_not_await, "began a wait")]
)
def test_the_least_culprit_is_named_although_it_wakes_last_in_a_long_round(misdeed, deed):
    async def program(node):
        if node.id == 0:
            await node.end_round()
        await node.sleep_until(2)
        time.sleep(2 * TICK / node.n)
        await misdeed(node)

    with pytest.raises(ModelError, match=f"vertex 0 {deed} in round 2"):
        outputs(nx.path_graph(5 * WAVE), program)
