"""A program's waits, once it or a neighbor has made a call.

- A packet never shows in a program's inbox, even at a vertex that has made no call yet.
- A called program goes on relaying after its commit. So it is run during its caller's waits, and
  after its caller has returned.
"""

import math
from collections.abc import Awaitable
from typing import Any, Protocol

from actors.errors import RunError
from actors.hosting import HostNode, Packet
from actors.node import Inbox


class CallRunner(Protocol):
    """Runs all calls of one node."""

    alarm: float  # The round in which they need a step, even without packets.

    @property
    def running(self) -> bool:
        """Whether a called program may yet send something."""

    def step(self, packets: list[tuple[int, Any]]) -> None:
        """Take these packets, and run the programs whose wait is over. May change the phase."""

    def absent_neighbor(self) -> RunError | None:
        """The error for a call that still waits for a neighbor to join it, if there is one."""

    def close(self) -> Awaitable[None]:
        """End the called programs."""


class MailSorter:
    """Implements `Sorter`. It keeps the program's mail, and hands packets to the calls."""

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
        node = self.node
        try:
            if inbox:
                self.sort(inbox)
            while node.round < until and not (on_mail and self._mail):
                inbox, phase = await self.receive(until), node.phase
                try:
                    self.sort(inbox)
                finally:
                    node.phase = phase
        finally:
            self._waiting = False
        mail, self._mail = self._mail, Inbox()
        return mail

    async def linger(self) -> None:
        while self.calls and self.calls.running:
            self.sort(await self.receive(math.inf))
            self._mail.clear()

    async def close(self) -> None:
        calls, self.calls = self.calls, None  # Frees them: the collector of cycles is paused.
        if calls:
            await calls.close()

    def absent_neighbor(self) -> RunError | None:
        return self.calls.absent_neighbor() if self.calls else None

    def receive(self, until: float) -> Awaitable[Inbox]:
        alarm = self.calls.alarm if self.calls else until
        return self.node.receive(alarm if alarm < until else until, True)

    def sort(self, inbox: Inbox) -> None:
        packets = []
        for pair in inbox:
            if type(pair[1]) is Packet:
                packets.append(pair)
            else:
                self._mail.append(pair)
        if self.calls:
            self.calls.step(packets)
        else:
            self.packets += packets


def sorter_of(node: HostNode) -> MailSorter:
    if not isinstance(node.sorter, MailSorter):
        node.sorter = MailSorter(node)
    return node.sorter
