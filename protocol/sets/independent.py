"""What the algorithms for an independent set share: joining it, and hearing that a neighbor has."""

from collections.abc import Sequence
from typing import NamedTuple

from actors.node import Node


class Joined(NamedTuple):
    """The sender is in the set."""


async def decide(node: Node, iteration: int, joins: bool, undecided: Sequence[int]) -> bool:
    """The second round of an iteration. Returns whether this vertex has committed.

    A vertex that is excluded tells nobody. Its neighbors notice that it has fallen silent.
    """
    if joins:
        node.log("enter", iteration=iteration)
        node.commit(True)
        node.broadcast(Joined(), undecided)
        return True
    members = (await node.end_round()).of(Joined)
    if members:
        node.log("exclude", iteration=iteration, by=members[0][0])
        node.commit(False)
    return bool(members)
