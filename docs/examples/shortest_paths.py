"""All distances in O(n) rounds, with messages of two numbers. The graph must be connected.

A token walks around the leader's tree, and each vertex starts a wave when the token first comes.
The token takes two rounds per edge and a wave one, so no wave catches up with an earlier one, and
no edge ever carries two waves in one direction.
"""

from typing import NamedTuple

import networkx as nx
from leader import elect

from localcolor import LabelOf


class Wave(NamedTuple):
    source: int
    distance: int


class Token(NamedTuple):
    pass


async def distances(node):
    node.phase = "election"
    parent, children = await elect(node)
    node.phase = "waves"
    stops = children + ([] if parent is None else [parent])
    found, inbox = {}, await node.end_round() if parent is None else await node.wait_for_mail()
    has_token = parent is None or bool(inbox.of(Token))
    while True:
        waves = [wave for _, wave in inbox.of(Wave)]
        if has_token:
            waves.append(Wave(node.id, 0))
        for source, distance in waves:
            if source not in found:
                found[source] = distance
                node.show(f"{len(found)} known")
                node.broadcast(Wave(source, distance + 1))
                if len(found) == node.n:
                    node.commit({LabelOf(vertex): found[vertex] for vertex in sorted(found)})
        inbox = await (node.end_round() if has_token else node.wait_for_mail())
        if has_token and stops:
            node.send(stops.pop(0), Token())
        has_token = bool(inbox.of(Token))


def check(graph, outputs):
    assert outputs == dict(nx.all_pairs_shortest_path_length(graph))
