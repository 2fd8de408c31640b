"""The channels between the vertices and the coordinator: an inbox each, and one outbox for all.

They behave as trio's memory channels do for one receiver. Those keep queues for any number of
senders and receivers, which costs 2 KB per vertex and a third of a run's time.
"""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

import trio
from trio.lowlevel import (
    Abort,
    RaiseCancelT,
    Task,
    current_task,
    enable_ki_protection,
    reschedule,
    wait_task_rescheduled,
)

from actors.node import Inbox

Report = TypeVar("Report")
Broadcasts = Callable[[tuple[int, ...]], Iterable[tuple[int, Any]]]
"""Looks up the `(sender, message)` pairs that the given vertices broadcast in one round."""


class InboxChannel:
    """Holds at most one inbox, for at most one waiting task."""

    __slots__ = ("_broadcasts", "_inbox", "_on_cancel", "_receiver", "_senders")

    def __init__(self, senders: tuple[int, ...], on_cancel: Callable[[Task], None]) -> None:
        self._senders, self._on_cancel = senders, on_cancel
        self._inbox: Inbox | None = None
        self._broadcasts: Broadcasts | None = None
        self._receiver: Task | None = None

    @enable_ki_protection
    def send_nowait(self, inbox: Inbox, broadcasts: Broadcasts | None = None) -> None:
        """The senders' `broadcasts` are added only as the inbox is received.

        So they are in the processor's cache when the program reads them, and no round holds a
        list of them for every vertex at once.
        """
        if self._inbox is not None:
            raise trio.WouldBlock
        self._inbox, self._broadcasts = inbox, broadcasts
        if self._receiver is not None:
            reschedule(self._receiver)
            self._receiver = None

    @enable_ki_protection
    async def receive(self) -> Inbox:
        if self._receiver is not None:
            raise trio.BusyResourceError("another task is reading this vertex's mail")
        if self._inbox is None:
            self._receiver = current_task()
            await wait_task_rescheduled(self._abort)
        else:
            await trio.lowlevel.checkpoint()
        inbox, self._inbox = self._inbox, None
        assert inbox is not None
        if self._broadcasts is not None:
            inbox += self._broadcasts(self._senders)
            self._broadcasts = None
        return inbox

    def _abort(self, _: RaiseCancelT) -> Abort:
        task, self._receiver = self._receiver, None
        assert task is not None
        self._on_cancel(task)
        return Abort.SUCCEEDED


class OutboxChannel(Generic[Report]):
    """Holds any number of reports, and hands them to its one receiver all at once."""

    __slots__ = ("_receiver", "_reports")

    def __init__(self) -> None:
        self._reports: list[Report] = []
        self._receiver: Task | None = None

    @enable_ki_protection
    def send_nowait(self, report: Report) -> None:
        self._reports.append(report)
        if self._receiver is not None:
            self.wake()

    @enable_ki_protection
    def wake(self) -> None:
        """Let a waiting receiver go on, even if there is no report."""
        if self._receiver is not None:
            reschedule(self._receiver)
            self._receiver = None

    @enable_ki_protection
    async def receive_all(self) -> list[Report]:
        if self._reports:
            await trio.lowlevel.checkpoint()
        else:
            self._receiver = current_task()
            await wait_task_rescheduled(self._abort)
        reports, self._reports = self._reports, []
        return reports

    def _abort(self, _: RaiseCancelT) -> Abort:
        self._receiver = None
        return Abort.SUCCEEDED
