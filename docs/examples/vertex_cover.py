"""A vertex cover of at most three times the least size, in 2Δ rounds, with port numbers.

Each vertex plays two copies of itself: one proposes, and one accepts. Every edge joins a proposing
copy to an accepting one, so the copies form a two-colored graph, whatever the network is. A vertex
is in the cover if one of its copies is matched.
"""

from two_colored_matching import find_partners


async def vertex_cover(node):
    partners = await find_partners(node, proposes=True, accepts=True)
    node.commit(partners != (None, None))


def check(graph, outputs):
    assert all(outputs[u] or outputs[v] for u, v in graph.edges)
