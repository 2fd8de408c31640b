"""Completing a partial coloring: given colors are announced, then the program runs on the rest."""

from typing import NamedTuple

from actors.node import Node, Program
from protocol.basics.palette import Remainder
from protocol.basics.state import Commit
from protocol.hosting.guest import Guest

PHASE = "precolor"


class Given(NamedTuple):
    """The input of a vertex whose color is fixed, in place of a palette."""

    color: int


async def precolored(node: Node, program: Program, first_phase: str) -> None:
    if type(node.input) is Given:
        node.commit(node.input.color)
        node.broadcast(Commit(node.input.color))
        return
    fixed = {sender: commit.color for sender, commit in await node.end_round()}
    rest = Guest(node, first_phase)
    if fixed:
        rest.neighbors = tuple(other for other in node.neighbors if other not in fixed)
        rest.input = Remainder(node.input, set(fixed.values()))
    await rest.run(program)
