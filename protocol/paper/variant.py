"""A sequence of the paper's steps as a vertex program."""

from collections.abc import Awaitable, Callable
from typing import Any

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.paper.schedule import Schedule, hss_schedule
from protocol.paper.state import HssState

Steps = Callable[..., Awaitable[None]]
Scheduler = Callable[[Parameters, int, int], Schedule]
_DEFAULTS = Parameters()


class Variant:
    """Works out the schedule from n and Δ, and runs `steps` on the state that they share."""

    def __init__(self, steps: Steps, scheduler: Scheduler) -> None:
        self.steps, self._scheduler = steps, scheduler
        self.__name__, self.__doc__ = getattr(steps, "__name__", "variant"), steps.__doc__

    def __call__(
        self, node: Node, /, parameters: Parameters = _DEFAULTS, **params: Any
    ) -> Awaitable[None]:
        schedule = self._scheduler(parameters, node.n, node.max_degree)
        return self.steps(HssState(node, schedule), **params)


def variant(steps: Steps) -> Variant:
    """Make `async def steps(state)` an algorithm that takes the constants of `hss`.

    The summary, `inspect`, the page, `audit` and `compare` treat its runs as runs of `hss`.
    """
    return Variant(steps, hss_schedule)
