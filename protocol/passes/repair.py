"""Repairing a coloring after the network has changed, so that few vertices change their color.

1. Each vertex that had a color sends it. Neighbors with the same color are rivals.
2. A vertex without rivals keeps its color. The others tell all neighbors how many rivals they have.
3. In the order of (rivals, ID), a vertex keeps its color unless a rival has kept it. So one vertex
   that has moved among many gives way to them all.
4. Those that gave way, and the new vertices, run the algorithm among themselves, on the colors
   that their other neighbors have left.

A vertex changes only if a neighbor keeps its old color. Step 3 takes a different number of rounds
at each vertex, so step 4 is a `call`, which gives it a common start.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from actors.hosting import HostNode
from actors.node import Node
from protocol.basics.palette import Remainder
from protocol.calls import Subroutine, call_and_commit
from protocol.hosting.sorter import sorter_of
from protocol.passes.precolor import Given

PHASE = "repair"


class Old(NamedTuple):
    """The input of a vertex that had a color, in place of its palette."""

    color: int
    palette: Sequence[int] | None
    """None until a vertex of the conflict graph knows its degree."""


class Held(NamedTuple):
    color: int


class Clashes(NamedTuple):
    rivals: int
    """0 for a given color, which never gives way."""


class KeepsColor(NamedTuple):
    keeps: bool


async def repaired(node: Node, coloring: Subroutine, only_listed: bool) -> None:
    """With `only_listed`, an old color outside the palette cannot be kept."""
    sorter_of(cast(HostNode, node))  # A neighbor may begin the call of step 4 before this vertex.
    given, color = type(node.input) is Given, None
    palette: Any = node.input.palette if type(node.input) is Old else node.input
    if type(node.input) not in (Given, Old):
        node.log("newcomer")
    elif only_listed and not given and node.input.color not in palette:
        node.log("unfit", color=node.input.color)
    else:
        color = node.input.color
        node.broadcast(Held(color))
    held = {sender: message.color for sender, message in (await node.end_round()).of(Held)}
    rivals = {other for other in held if held[other] == color}
    if color is not None and not rivals:
        node.log("keep", color=color, clashes=0)
        return node.commit(color)

    rank = (0 if given else len(rivals), node.id)
    if rivals:
        node.broadcast(Clashes(rank[0]))
    ranks = {u: (message.rivals, u) for u, message in (await node.end_round()).of(Clashes)}
    keeps: dict[int, bool] = {}
    if rivals:
        before = [other for other in ranks if other in rivals and ranks[other] < rank]
        await _hear_decisions(node, keeps, before)
        keeper = next((other for other in before if keeps[other]), None)
        node.broadcast(KeepsColor(keeper is None))
        if keeper is None:
            node.log("keep", color=color, clashes=len(rivals))
            return node.commit(color)
        node.log("yield", color=color, by=keeper)

    await _hear_decisions(node, keeps, list(ranks))
    kept = {other: held[other] for other in held if keeps.get(other, True)}
    changing = [other for other in node.neighbors if other not in kept]
    rest = Remainder(palette, set(kept.values()))
    return await call_and_commit(node, coloring, input=rest, among=changing)


async def _hear_decisions(node: Node, keeps: dict[int, bool], awaited: Sequence[int]) -> None:
    for other in awaited:
        while other not in keeps:
            inbox = await node.wait_for_mail()
            keeps.update((sender, decision.keeps) for sender, decision in inbox.of(KeepsColor))
