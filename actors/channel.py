"""The channels between the vertices and the coordinator: an inbox each, and one outbox for all.

Each has one receiver. trio's memory channels keep queues for any number of senders and receivers,
which costs 2 KB per vertex and a third of a run's time.
"""

from collections.abc import AsyncGenerator, Awaitable, Callable, Generator
from typing import Any, Generic, Protocol, TypeVar

import outcome
import trio
from trio.lowlevel import Abort, RaiseCancelT, Task, reschedule, wait_task_rescheduled

from actors.node import Inbox

Report = TypeVar("Report")
Broadcasts = Callable[[Inbox, tuple[int, ...]], Inbox]
"""Returns the inbox with what the given vertices broadcast in one round added to it."""


class WaitObserver(Protocol):
    """Is told how waits end."""

    running: Task  # The task that has woken last.

    def wait_canceled(self, task: Task) -> None: ...


class InboxChannel(outcome.Outcome[Inbox]):
    """Holds at most one inbox.

    For each wait, trio needs a function to cancel it, and an `Outcome` to resume it with. The
    channel itself is both, since new objects for every wait would cost time and memory.
    """

    __slots__ = ("_awaited", "_broadcasts", "_inbox", "_observer", "_receiver", "_senders")

    def __init__(self, senders: tuple[int, ...], observer: WaitObserver) -> None:
        self._senders, self._observer, self._awaited = senders, observer, False
        self._inbox: Inbox | None = None

    def send_nowait(self, inbox: Inbox, broadcasts: Broadcasts | None = None) -> None:
        """The senders' `broadcasts` are added only as the inbox is received.

        So they are in the processor's cache when the program reads them, and no round holds a
        list of them for every vertex at once.
        """
        if self._inbox is not None:
            raise trio.WouldBlock
        self._inbox, self._broadcasts = inbox, broadcasts
        if self._awaited:
            self._awaited = False
            reschedule(self._receiver, self)

    def receive(self, task: Task) -> Awaitable[Inbox]:
        """`task` must await this at once."""
        self._receiver = task
        if self._inbox is not None:
            return self._after_checkpoint()
        self._awaited = True
        return wait_task_rescheduled(self)

    async def _after_checkpoint(self) -> Inbox:
        await trio.lowlevel.checkpoint()
        return self.unwrap()

    def __call__(self, _: RaiseCancelT) -> Abort:
        """trio cancels the wait."""
        self._awaited = False
        self._observer.wait_canceled(self._receiver)
        return Abort.SUCCEEDED

    def unwrap(self) -> Inbox:
        """trio resumes the receiver, which gets the inbox."""
        self._observer.running, inbox, broadcasts = self._receiver, self._inbox, self._broadcasts
        self._inbox = self._broadcasts = None
        assert inbox is not None
        return inbox if broadcasts is None else broadcasts(inbox, self._senders)

    def send(self, gen: Generator[Any, Inbox, Any]) -> Any:
        return gen.send(self.unwrap())

    async def asend(self, agen: AsyncGenerator[Any, Inbox]) -> Any:
        return await agen.asend(self.unwrap())


class OutboxChannel(Generic[Report]):
    """Holds any number of reports, and hands them over all at once."""

    def __init__(self) -> None:
        self._reports: list[Report] = []
        self._wakeup = trio.Event()
        self.send_nowait: Callable[[Report], None] = self._reports.append
        """Most reports come while the receiver is busy, and then need no more than this."""

    def _send_and_wake(self, report: Report) -> None:
        self._reports.append(report)
        self.wake()

    def wake(self) -> None:
        """Let a waiting receiver go on, even if there is no report."""
        self._wakeup.set()
        self.send_nowait = self._reports.append

    async def receive_all(self) -> list[Report]:
        self._wakeup, self.send_nowait = trio.Event(), self._send_and_wake
        if self._reports:
            self.wake()
        await self._wakeup.wait()
        reports = self._reports.copy()
        self._reports.clear()
        return reports
