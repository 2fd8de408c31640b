"""The least that `hss` must do on almost-cliques."""

from functools import reduce
from operator import or_

import localcolor
from protocol.basics.bitmaps import bitmap


async def only_read(node: localcolor.Node) -> None:
    """Its first four rounds of mail, and no coloring.

    Rounds 1 and 3 carry sets of IDs, and each set is used once. In round 2 a vertex lists the
    senders. The mail of round 4 is not even read.
    """
    ids = bitmap(node.neighbors)
    node.broadcast(ids)
    reduce(or_, [theirs for _, theirs in await node.end_round()], 0)
    node.broadcast(None)
    count = len([sender for sender, _ in await node.end_round()])
    node.broadcast(ids)
    reduce(or_, [theirs for _, theirs in await node.end_round()], 0)
    node.broadcast(None)
    await node.end_round()
    node.commit(count)
