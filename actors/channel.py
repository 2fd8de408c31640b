"""The channels between the vertices and the coordinator: an inbox each, and one outbox for all.

They behave as trio's memory channels do for one receiver. Those keep queues for any number of
senders and receivers, which costs 2 KB per vertex and a fifth of a run's time.
"""

import types
import warnings
from collections.abc import Callable, Generator, Iterable
from typing import Any, Generic, TypeVar

import outcome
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
from actors.tasks import GO_ON, WaitRequest
from actors.watchdog import WATCHDOG

Report = TypeVar("Report")
Board = Callable[[tuple[int, ...]], Iterable[tuple[int, Any]]]
"""One round's broadcasts, by their senders."""

# The run's error says so, with the vertex and the round.
warnings.filterwarnings("ignore", "coroutine '(InboxChannel.receive|_Guest._carried)' was never")


def wait_request(canceled: Callable[[], None]) -> object:
    """One request to wait serves any number of inboxes. `canceled` is not told which one was."""

    def give_up(_: RaiseCancelT) -> Abort:
        canceled()
        return Abort.SUCCEEDED

    return WaitRequest(give_up)


@types.coroutine
def _wait(request: object) -> Generator[object, outcome.Outcome[None], outcome.Outcome[None]]:
    """As `wait_task_rescheduled`, with a request that can be used again, and one frame fewer."""
    return (yield request)


class InboxChannel(trio.abc.ReceiveChannel[Inbox]):
    """Holds at most one inbox, for at most one waiting task."""

    __slots__ = ("_board", "_inbox", "_receiver", "_request", "_senders")

    def __init__(self, request: object, senders: tuple[int, ...] = ()) -> None:
        self._inbox: Inbox | None = None
        self._board: Board | None = None
        self._receiver: Task | None = None
        self._request, self._senders = request, senders

    def put(self, inbox: Inbox, board: Board | None, receivers: list[Task]) -> None:
        """Send, and leave it to the caller to pass `receivers` to `wake_all` before it yields.

        What this channel's senders have on the board is added only as the inbox is received, so
        that it is in the processor's cache when the program reads it.
        """
        if self._inbox is not None:
            raise trio.WouldBlock
        self._inbox, self._board, task = inbox, board, self._receiver
        if task is not None and task.custom_sleep_data is self:  # Cancellation clears it.
            receivers.append(task)

    @enable_ki_protection
    async def receive(self) -> Inbox:
        if self._receiver is not None:
            raise trio.BusyResourceError("another task is reading this vertex's mail")
        task = self._receiver = current_task()
        try:
            if self._inbox is not None:
                await trio.lowlevel.checkpoint()
            else:
                task.custom_sleep_data = self
                if (resumed := await _wait(self._request)) is not GO_ON:
                    if watchdog := WATCHDOG.get(None):
                        watchdog.wait_canceled(task)
                    resumed.unwrap()
        finally:
            self._receiver = None
        inbox, self._inbox = self._inbox, None
        assert inbox is not None
        if self._board is not None:
            inbox += self._board(self._senders)
            self._board = None
        return inbox

    async def aclose(self) -> None:
        """There is nothing to release: the channel lives as long as its vertex."""
        await trio.lowlevel.checkpoint()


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
            reschedule(self._receiver, GO_ON)
            self._receiver = None

    @enable_ki_protection
    async def receive_all(self) -> list[Report]:
        if self._reports:
            await trio.lowlevel.checkpoint()
        else:
            self._receiver = current_task()
            await wait_task_rescheduled(self._give_up)
        reports, self._reports = self._reports, []
        return reports

    def _give_up(self, _: RaiseCancelT) -> Abort:
        self._receiver = None
        return Abort.SUCCEEDED
