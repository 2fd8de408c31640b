"""A minimum spanning forest in O(n log n) rounds, after Borůvka. Edges need a `weight`.

Each vertex starts as a fragment of its own. In an iteration, every fragment adds the lightest edge
that leaves it, which at least halves the number of fragments in a component. Ties go by the IDs.
"""

import math

import networkx as nx

from localcolor import LabelOf

NO_EDGE = (math.inf, 0, 0)


async def least_in_fragment(node, tree, value):
    """Flood the least value over the fragment's edges. No fragment is more than n hops wide."""
    end = node.round + node.n
    node.broadcast(value, tree)
    while node.round < end:
        heard = min([value, *(theirs for _, theirs in await node.wait_for_mail(until=end))])
        if heard < value:
            value = heard
            node.broadcast(value, tree)
    return value


async def spanning_tree(node):
    fragment, tree = node.id, set()
    for _ in range((node.n - 1).bit_length()):
        node.phase = "lightest edge"
        node.show({"root": fragment})
        node.broadcast(fragment)
        leaving = {
            (node.edge(other)["weight"], min(node.id, other), max(node.id, other)): other
            for other, theirs in await node.end_round()
            if theirs != fragment
        }
        lightest = await least_in_fragment(node, tree, min(leaving, default=NO_EDGE))

        node.phase = "merge"
        if lightest in leaving:
            tree.add(leaving[lightest])
            node.mark(leaving[lightest], "tree")
            node.send(leaving[lightest], "join")
        tree.update(other for other, _ in await node.end_round())
        fragment = await least_in_fragment(node, tree, fragment)
    node.show({"root": fragment})
    node.commit([LabelOf(other) for other in sorted(tree)])


def check(graph, outputs):
    assert all(u in outputs[v] for u in graph for v in outputs[u])
    forest = graph.edge_subgraph((u, v) for u in graph for v in outputs[u])
    best = nx.minimum_spanning_tree(graph)
    assert not nx.cycle_basis(forest) and forest.size() == best.size()
    assert math.isclose(forest.size("weight"), best.size("weight"))
