"""The node that a program gets when another program runs it.

The program outside is the host, and the one inside its guest. `Guest` passes everything on to the
host's own node. Subclasses change one thing each: a pass changes the IDs or the palette, and a
`SteppedGuest` has rounds of its own.
"""

import math
from collections.abc import Awaitable, Callable, Hashable, Iterable, Mapping
from operator import index
from random import Random
from typing import Any, cast

from actors.errors import RunError
from actors.hosting import HostNode, Seed, Sorter, has_packets
from actors.node import Inbox, Node, Program
from protocol.hosting.sorter import sorter_of

_NO_IDS = (
    ". Under port numbering, vertices have no IDs: they know their neighbors only as the ports "
    "1..deg. Leave out the option ports to give them IDs."
)


class Guest:
    """Implements `Node`, on a clock that starts at 0."""

    __slots__ = (
        "_id", "_id_space", "_outer", "_random", "_seed", "_start", "_waiting", "call_name",
        "committed", "input", "logging", "max_degree", "n", "neighbors", "phase", "round", "sorter",
    )  # fmt: skip

    def __init__(self, outer: Node, phase: str) -> None:
        self._outer, self.phase = cast(HostNode, outer), phase
        self.neighbors, self.input = outer.neighbors, outer.input
        self.n, self.max_degree, self.logging = outer.n, outer.max_degree, outer.logging
        self._id: int | None = None if self._outer.anonymous else outer.id
        self._id_space: int = 0 if self._id is None else outer.id_space
        self.call_name: str = self._outer.call_name
        self._start, self.round = outer.round, 0
        self._seed: Seed | None = None
        self._random: Random | None = None
        self._waiting = self.committed = False
        self.sorter: Sorter | None = None

    async def run(self, program: Program) -> None:
        """Run the program on this node, and then the calls that it has left running."""
        try:
            await program(self)
            if self.sorter and self.committed:
                await self.sorter.linger()
        finally:
            if self.sorter:
                await self.sorter.close()

    def _in_phase(self) -> HostNode:
        """The host's node, set to count what follows under this guest's phase."""
        self._outer.phase = self.phase
        return self._outer

    def _outside(self, neighbor: int) -> Any:
        """What the host's node calls this neighbor."""
        return neighbor

    # What the program knows.

    @property
    def id(self) -> int:
        if self._id is None:
            raise self.mistake("read node.id in round {round}", _NO_IDS)
        return self._id

    @property
    def id_space(self) -> int:
        if self._id is None:
            raise self.mistake("read node.id_space in round {round}", _NO_IDS)
        return self._id_space

    @property
    def anonymous(self) -> bool:
        return self._id is None

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        return self._outer.edge(self._outside(neighbor))

    @property
    def successors(self) -> tuple[int, ...]:
        return self._neighbors_among(self._outer.successors)

    @property
    def predecessors(self) -> tuple[int, ...]:
        return self._neighbors_among(self._outer.predecessors)

    def _neighbors_among(self, chosen: tuple[int, ...]) -> tuple[int, ...]:
        kept = set(chosen)
        return tuple(other for other in self.neighbors if self._outside(other) in kept)

    @property
    def random(self) -> Random:
        if self._random is None:
            seed = self._seed
            self._random = Random("/".join(map(str, seed))) if seed else self._outer.random
        return self._random

    @property
    def random_for_built_in(self) -> Random:
        return self.random if self._random or self._seed else self._outer.random_for_built_in

    @property
    def seed(self) -> Seed:
        return self._seed or self._outer.seed

    def reseed(self, seed: Seed, stream: Random | None = None) -> None:
        self._seed, self._random = seed, stream

    # What the program does.

    def send(self, to: int, message: Hashable) -> None:
        self.broadcast(message, (to,))

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        self._in_phase().broadcast(message, self.neighbors if to is None else to)

    def log(self, event: str, /, **fields: object) -> None:
        self._in_phase().log(event, **fields)

    def show(self, value: object) -> None:
        self.log("show", value=value)

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        if neighbor not in self.neighbors:
            deed = "marked an edge to {1}, which is no neighbor, in round {round}"
            raise self.mistake(deed, neighbor=neighbor)
        self.log("mark", neighbor=neighbor, label=label)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        self.committed = True
        self._in_phase().commit(output, provisional=provisional)

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        named = None if neighbor is None else self._outside(neighbor)
        return self._outer.mistake(deed, detail, named)

    def count_excess_in_call(self, recipients: int, call: str) -> None:
        self._outer.count_excess_in_call(recipients, call)

    def explain_stall(self, explain: Callable[[], RunError | None]) -> None:
        self._outer.explain_stall(explain)

    # How the program waits.

    def end_round(self) -> Awaitable[Inbox]:
        return self._begin_wait(self.round + 1, False)

    def sleep_until(self, round: int) -> Awaitable[Inbox]:
        return self._begin_wait(index(round) if round > self.round else 0, False)

    def wait_for_mail(self, until: int | None = None) -> Awaitable[Inbox]:
        if until is None:
            return self._begin_wait(math.inf, True)
        return self._begin_wait(index(until) if until > self.round else 0, True)

    def _begin_wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        if self.sorter:
            return self.sorter.wait(until, on_mail)
        return self._without_packets(self.receive(until, on_mail), until, on_mail)

    async def _without_packets(self, wait: Awaitable[Inbox], until: float, on_mail: bool) -> Inbox:
        inbox = await wait
        return await sorter_of(self).go_on(inbox, until, on_mail) if has_packets(inbox) else inbox

    def receive(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        """A mistaken wait is repeated on the host's node, so that the runtime names it."""
        if self._waiting:
            self._in_phase().receive(math.inf, True)
            return self._outer.receive(math.inf, True)
        if until <= self.round:
            return self._in_phase().receive(0, False)
        self._waiting = True
        return self._timed_wait(until, on_mail)

    def _timed_wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        """The wait, after which `round` is up to date."""
        return self._then_read_clock(self._wait(self._start + until, on_mail))

    async def _then_read_clock(self, wait: Awaitable[Inbox]) -> Inbox:
        try:
            inbox = await wait
        finally:
            self._waiting = False
        self.round = self._outer.round - self._start
        return inbox

    def _wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        """Wait on the host's node, by its clock. A pass that changes the mail overrides this."""
        return self._in_phase().receive(until, on_mail)
