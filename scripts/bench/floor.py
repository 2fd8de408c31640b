"""The least that `hss` must do on almost-cliques."""

import localcolor
from protocol.basics.bitmaps import packed


async def only_read(node: localcolor.Node) -> None:
    """The mail of the decomposition, and one color per edge. Nothing is counted or colored.

    A vertex copies the bitmaps of round 1, and lists the senders of round 2. It does not look at
    the mail of rounds 3 and 4. In round 5, it collects the colors of half of its neighbors.
    """
    node.broadcast(packed(node.neighbors, node.n))
    b"".join([theirs for _, theirs in await node.end_round()])
    node.broadcast(None)
    count = len([sender for sender, _ in await node.end_round()])
    for _ in range(2):
        node.broadcast(None)
        await node.end_round()
    if node.id % 2:
        node.broadcast(node.id)
    node.commit((count, len({color for _, color in await node.end_round()})))
