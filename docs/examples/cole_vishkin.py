"""Three colors for an oriented path or cycle in O(log* n) rounds, after Cole and Vishkin.

The IDs are the first colors. In one round, colors of x bits shrink to 2x colors. Once six are left,
the three largest move down, one per round.
"""


def shorter(mine, successors):
    """Twice the place of the lowest bit in which the colors differ, plus my bit in that place."""
    place = 0
    while (mine >> place) & 1 == (successors >> place) & 1:
        place += 1
    return 2 * place + ((mine >> place) & 1)


async def three_colors(node):
    color, count = node.id, node.id_space
    node.phase = "shrink"
    while count > 6:
        node.show(color)
        node.broadcast(color, node.predecessors)
        inbox = await node.end_round()
        # The end of a path has no successor, and makes one up.
        color = shorter(color, inbox[0][1] if inbox else color + 1)
        count = 2 * (count - 1).bit_length()

    node.phase = "six to three"
    for leaving in (5, 4, 3):
        node.show(color)
        node.broadcast(color)
        taken = {theirs for _, theirs in await node.end_round()}
        if color == leaving:
            color = min({0, 1, 2} - taken)
    node.show(None)
    node.commit(color + 1)


def check(graph, outputs):
    assert set(outputs.values()) <= {1, 2, 3}
    assert all(outputs[u] != outputs[v] for u, v in graph.edges)
