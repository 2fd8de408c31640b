"""The messages that a relay spares. `test_oracle` shows that no guest misses them."""

import networkx as nx
import pytest

import localcolor


async def talks(node):
    for _ in range(node.input):
        node.broadcast(node.round)
        await node.end_round()
    node.commit(None)


def messages_on_the_square(graph, virtual_rounds):
    async def program(node):
        node.commit(await localcolor.call(node, talks, input=virtual_rounds[node.id], distance=2))

    return localcolor.simulate(graph, program).messages


@pytest.mark.parametrize("n", [3, 7])
def test_only_one_vertex_of_a_clique_forwards(n):
    lists = own = n * (n - 1)
    assert messages_on_the_square(nx.complete_graph(n), [5] * n) == lists + 5 * (own + n - 1)


def test_all_vertices_of_a_cycle_forward():
    assert messages_on_the_square(nx.cycle_graph(6), [5] * 6) == 12 + 5 * (12 + 12)


def test_nothing_is_forwarded_to_a_vertex_whose_guest_has_stopped():
    """The center and leaf 3 of the star stop at once, and each says so to its neighbors."""
    lists, stopped, own, forwarded = 6, 3 + 1, 2, 2
    found = messages_on_the_square(nx.star_graph(3), [0, 5, 5, 0])
    assert found == lists + stopped + 5 * (own + forwarded)
