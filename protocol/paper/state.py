"""What the steps of Algorithm 1 hand to each other."""

from actors.node import Node
from protocol.basics.state import State
from protocol.paper.decomposition import FAR_FROM_DENSE
from protocol.paper.schedule import Schedule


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
