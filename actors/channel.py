"""The channels between the vertices and the coordinator: an inbox each, and one outbox for all.

Each has one receiver. trio's memory channels keep queues for any number of senders and receivers,
which costs 2 KB per vertex and a third of a run's time.
"""

from collections.abc import AsyncGenerator, Awaitable, Callable, Generator, Iterable
from typing import Any, Generic, TypeVar

import outcome
import trio
from trio.lowlevel import Abort, RaiseCancelT, Task, reschedule, wait_task_rescheduled

from actors.node import Inbox

Report = TypeVar("Report")
Broadcasts = Callable[[tuple[int, ...]], Iterable[tuple[int, Any]]]
"""Looks up the `(sender, message)` pairs that the given vertices broadcast in one round."""


class _Resume(outcome.Outcome[None]):
    """As `outcome.Value(None)`, which is slow to make and can be used only once."""

    def unwrap(self) -> None:
        return None

    def send(self, gen: Generator[Any, None, Any]) -> Any:
        return gen.send(None)

    async def asend(self, agen: AsyncGenerator[Any, None]) -> Any:
        return await agen.asend(None)


_RESUME = _Resume()


class InboxChannel:
    """Holds at most one inbox. Its receiver awaits `filled`, and then calls `receive_nowait`."""

    __slots__ = ("_broadcasts", "_inbox", "_on_cancel", "_receiver", "_senders")

    def __init__(self, senders: tuple[int, ...], on_cancel: Callable[[Task], None]) -> None:
        self._senders, self._on_cancel = senders, on_cancel
        self._inbox: Inbox | None = None
        self._broadcasts: Broadcasts | None = None
        self._receiver: Task | None = None

    def send_nowait(self, inbox: Inbox, broadcasts: Broadcasts | None = None) -> None:
        """The senders' `broadcasts` are added only as the inbox is received.

        So they are in the processor's cache when the program reads them, and no round holds a
        list of them for every vertex at once.
        """
        if self._inbox is not None:
            raise trio.WouldBlock
        self._inbox, self._broadcasts = inbox, broadcasts
        task, self._receiver = self._receiver, None
        if task is not None:
            reschedule(task, _RESUME)

    def filled(self, task: Task) -> Awaitable[None]:
        """`task` must await this at once. It is no coroutine, since each costs time and memory."""
        if self._inbox is not None:
            return trio.lowlevel.checkpoint()
        self._receiver = task
        return wait_task_rescheduled(self)

    def receive_nowait(self) -> Inbox:
        inbox, broadcasts = self._inbox, self._broadcasts
        self._inbox = self._broadcasts = None
        if inbox is None:
            raise trio.WouldBlock
        if broadcasts is not None:
            inbox += broadcasts(self._senders)
        return inbox

    def __call__(self, _: RaiseCancelT) -> Abort:
        """trio cancels the wait. A bound method in its place would take memory for each wait."""
        task, self._receiver = self._receiver, None
        assert task is not None
        self._on_cancel(task)
        return Abort.SUCCEEDED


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
