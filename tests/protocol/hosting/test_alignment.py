"""Calls that start in different rounds, and go on after their caller has."""

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor


async def listens(node):
    """Its caller goes on at once, and it reports what it hears in the next rounds."""
    node.commit(None)
    for _ in range(3):
        node.broadcast((node.input[0], node.round))
        node.input[1].append((node.input[0], node.round, list(await node.end_round())))


async def calls_twice(node):
    heard = []
    for number in range(2):
        await node.sleep_until(node.round + node.random.randrange(3))
        await localcolor.call(node, listens, input=(number, heard))
    await node.sleep_until(30)
    node.commit(sorted(heard))


@settings(max_examples=30)
@given(st.integers(2, 6), st.integers(0, 999))
def test_each_call_gets_its_own_mail_in_the_right_round(n, seed):
    heard = localcolor.simulate(nx.path_graph(n), calls_twice, seed=seed).outputs[0]
    assert heard == [(k, r, [(1, (k, r))]) for k in range(2) for r in range(3)]


def test_a_call_that_still_runs_leaves_its_caller_in_its_phase():
    async def program(node):
        await localcolor.call(node, listens, input=(0, []))
        node.phase = "mine"
        await node.sleep_until(5)
        node.commit(node.phase)

    assert localcolor.simulate(nx.path_graph(2), program).outputs == {0: "mine", 1: "mine"}
