"""A maximal matching in a two-colored graph, in 2Δ rounds, with port numbers and no IDs.

Each vertex's input is 1 or 2, and neighbors differ. Those with 1 propose to one port after the
other, until they are accepted. Those with 2 accept the first proposal that they get.
"""

from typing import NamedTuple

import networkx as nx

from localcolor import LabelOf


class Proposal(NamedTuple):
    pass


class Accept(NamedTuple):
    pass


async def find_partners(node, proposes, accepts):
    """The port that accepted this vertex, and the port that it accepted. Each may be None."""
    accepted_by = accepted = None
    for turn in range(node.max_degree):
        if proposes and accepted_by is None and turn < len(node.neighbors):
            node.show(f"asks port {node.neighbors[turn]}")
            node.send(node.neighbors[turn], Proposal())
        proposals = await node.end_round()
        if accepts and accepted is None and proposals:
            accepted = proposals[0][0]
            node.mark(accepted, "matched")
            node.send(accepted, Accept())
        for port, _ in await node.end_round():
            accepted_by = port
            node.show(f"port {port} accepts")
    node.show(None)
    return accepted_by, accepted


async def matching(node):
    accepted_by, accepted = await find_partners(node, node.input == 1, node.input == 2)
    partner = accepted_by if node.input == 1 else accepted
    node.commit(None if partner is None else LabelOf(partner))


def check(graph, outputs):
    pairs = {frozenset(pair) for pair in outputs.items() if pair[1] is not None}
    assert all(outputs[u] == v and outputs[v] == u for u, v in pairs)
    assert nx.is_maximal_matching(graph, set(map(tuple, pairs)))
