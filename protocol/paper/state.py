"""What the steps of Algorithm 1 hand to each other."""

from collections.abc import Sequence
from typing import NamedTuple

from actors.node import Node
from protocol.basics.idsets import IdSet
from protocol.basics.state import State
from protocol.paper.schedule import Schedule


class Membership(NamedTuple):
    leader: int
    first_hop: int
    """The leader if it is this vertex or a neighbor, and otherwise a common neighbor."""
    members: IdSet
    external: frozenset[int]
    """The dense neighbors in other almost-cliques."""


class Place(NamedTuple):
    """Where a vertex stands in the decomposition."""

    membership: Membership | None
    dense_neighbors: Sequence[int]
    """In ascending order."""


FAR_FROM_DENSE = Place(None, ())
"""The place of a sparse vertex with no dense neighbor."""


class HssState(State):
    """One vertex's palette and uncolored neighbors, its schedule, and its almost-clique."""

    __slots__ = ("place", "schedule")

    def __init__(self, node: Node, schedule: Schedule) -> None:
        super().__init__(node)
        self.schedule, self.place = schedule, FAR_FROM_DENSE

    @property
    def gate_open(self) -> bool:
        """Whether the steps before the residual phase run. Only the paper's constants close it."""
        return not self.schedule.falls_back

    @property
    def leader(self) -> int | None:
        """After the decomposition, the ID that leads this vertex, or `None` if it is sparse."""
        return self.place.membership.leader if self.place.membership else None
