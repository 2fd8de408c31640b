"""A pass hides no mistake of the program under it."""

import networkx as nx
import pytest

import localcolor


async def spins(node):
    while not await node.wait_for_mail(until=3):
        pass


async def forgets(node):
    while True:
        node.end_round()


@pytest.mark.filterwarnings("ignore:coroutine")
@pytest.mark.parametrize("program", [spins, forgets])
@pytest.mark.parametrize(
    "options", [{"compact": True}, {"ids": "random:99"}, {"compact": True, "ids": "reversed"}]
)
def test_the_error_is_that_of_a_plain_run(program, options):
    errors = []
    for given in ({}, options):
        with pytest.raises(localcolor.RunError) as caught:
            localcolor.color(nx.empty_graph(1), program, timeout=20, **given)
        errors.append(str(caught.value).partition(" (")[0])
    assert errors[0] == errors[1] and not caught.value.timed_out
