"""The users' programs that the benchmark runs."""

from functools import reduce
from operator import or_

import localcolor
from protocol.basics.bitmaps import bitmap


async def call_trial(node: localcolor.Node) -> None:
    node.commit(await localcolor.call(node, "trial"))


async def own_trial(node: localcolor.Node) -> None:
    """Random trials, with only what every release offers."""
    free = list(node.input)
    while True:
        color = node.random.choice(free)
        node.broadcast(color)
        tries = await node.end_round()
        if not any(tried == color and sender < node.id for sender, tried in tries):
            node.commit(color)
            node.broadcast(color)
            return
        kept = {taken for _, taken in await node.end_round()}
        free = [color for color in free if color not in kept]


async def only_read(node: localcolor.Node) -> None:
    """A floor for `hss` on almost-cliques: its first four rounds of mail, and no coloring.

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
