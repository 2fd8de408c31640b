"""What the runtime does so that a program can run another one, as `localcolor.call` does.

The calls themselves are in `protocol.hosting`. Their messages travel in packets, and need two
things of every node, which `MailSorter` provides:

- A packet never shows in a program's inbox, even at a vertex that has made no call yet.
- A called program goes on relaying after its commit. So it is run during its caller's waits, and
  after its caller has returned.
"""

import math
from collections.abc import Awaitable, Callable, Hashable
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple, Protocol

from actors.errors import RunError
from actors.node import Inbox, Node

Seed = tuple[int | str, ...]  # Of a stream: the run's seed, a vertex, and any further parts.


class Packet(NamedTuple):
    """A message of a called program. Logs give the kind and the content of the message inside."""

    call: int  # How many calls its sender had made before this one.
    round: int  # The virtual round in which it crosses.
    message: Hashable
    start: Any = None  # In the first packet of a call: which call it is, and when it began.


_ONLY_PACKETS, _MESSAGE = frozenset({Packet}), itemgetter(1)


def unpacked(message: object) -> object:
    while type(message) is Packet:
        message = message.message
    return message


def has_packets(inbox: Inbox) -> bool:
    return Packet in map(type, map(_MESSAGE, inbox))


class HostNode(Node, Protocol):
    """A node, with the members that only code that hosts other programs uses."""

    sorter: "MailSorter | None"  # Once this is set, the three waits of `Node` are left to it.
    call_name: str  # The call that its program runs in, such as `my_step/trial#2`, if any.

    @property
    def anonymous(self) -> bool:
        """Whether it has port numbers and no IDs."""

    @property
    def seed(self) -> Seed: ...

    @property
    def random_for_built_in(self) -> Random:
        """`random` or, if that is unused so far, a cheaper stream with the same numbers."""

    def reseed(self, seed: Seed) -> None:
        """From now on, `random` is a new stream. The old one is left as it is."""

    def receive(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        """Wait until that round has ended or, if `on_mail`, mail has come. Packets are mail."""

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        """An error: "vertex {0} ", deed, detail. `deed` may hold {round}, and {1} for neighbor."""

    def count_excess_in_call(self, recipients: int, call: str) -> None:
        """A called program sends beyond its share. Raises if that passes the limit on mail."""

    def explain_stall(self, explain: Callable[[], RunError | None]) -> None:
        """If the run cannot finish, `explain` is asked why, and its error is the run's."""


class CallRunner(Protocol):
    """Runs all calls of one node."""

    alarm: float  # The round in which they need a step, even without packets.

    @property
    def running(self) -> bool:
        """Whether a called program may yet send something."""

    def step(self, packets: list[tuple[int, Any]]) -> None:
        """Take these packets, and run the programs whose wait is over. May change the phase."""

    async def close(self) -> None: ...


class MailSorter:
    """Waits in a program's place. It keeps the program's mail, and hands packets to the calls."""

    __slots__ = ("_mail", "_waiting", "calls", "node", "packets")

    def __init__(self, node: HostNode) -> None:
        self.node, self._mail, self._waiting = node, Inbox(), False
        self.packets: list[tuple[int, Any]] = []  # Those that came before the first call.
        self.calls: CallRunner | None = None

    def wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        if self._waiting:  # The last wait was not awaited. The node has the error for that.
            self.node.receive(math.inf, True)
            return self.node.receive(math.inf, True)
        if until <= self.node.round and not self._mail:
            return self.node.receive(until, on_mail)
        self._waiting = True
        return self.go_on(Inbox(), until, on_mail)

    async def go_on(self, inbox: Inbox, until: float, on_mail: bool) -> Inbox:
        """Finish a wait that has brought `inbox` so far."""
        node = self.node
        try:
            if inbox:
                self.sort(inbox)
            while node.round < until and not (on_mail and self._mail):
                inbox, phase = await self.receive(until), node.phase
                self.sort(inbox)
                node.phase = phase
        finally:
            self._waiting = False
        mail, self._mail = self._mail, Inbox()
        return mail

    async def linger(self) -> None:
        """After the program has returned, go on for as long as its calls do."""
        while self.calls and self.calls.running:
            self.sort(await self.receive(math.inf))
            self._mail.clear()

    def receive(self, until: float) -> Awaitable[Inbox]:
        alarm = self.calls.alarm if self.calls else until
        return self.node.receive(alarm if alarm < until else until, True)

    def sort(self, inbox: Inbox) -> None:
        packets: list[tuple[int, Any]] = inbox
        if not _ONLY_PACKETS.issuperset(map(type, map(_MESSAGE, inbox))):
            packets = inbox.of(Packet)
            self._mail += [pair for pair in inbox if type(pair[1]) is not Packet]
        if self.calls:
            self.calls.step(packets)
        else:
            self.packets += packets


def sorter_of(node: HostNode) -> MailSorter:
    if node.sorter is None:
        node.sorter = MailSorter(node)
    return node.sorter
