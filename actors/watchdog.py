"""Stopping a run in the middle of a round: on Ctrl-C, at its timeout, or for a broken rule.

Every cause calls `halt`, so that the barrier stops waiting for reports. There are then two ways to
end a program. The barrier cancels its task. If that cannot work, since the program does not await
or catches the cancellation, it is evicted (see `eviction`).

A thread looks at the run a few times a second, in real time, so it also works while a program
blocks trio's loop, and under a mock clock. It never changes what a finished run computes.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from types import FrameType
from typing import Any

import trio
from trio.lowlevel import Task

from actors.blame import place_of
from actors.errors import RunError
from actors.eviction import Eviction, on_signal, package_of
from actors.process import signal_handled
from actors.state import VertexState

_REMEDY = ". A loop that waits needs `await node.end_round()`"
_watchdogs: list["Watchdog"] = []


class Watchdog(trio.abc.Instrument):
    """As an instrument, it hears of the tasks that programs start."""

    def __init__(self, timeout: float | None, on_tick: Callable[[], None]) -> None:
        """`on_tick` is called under trio, every `TICK`, and as soon as the run is halted."""
        self.timeout, self._on_tick = timeout, on_tick
        self._deadline = time.monotonic() + timeout if timeout else None
        self._token = trio.lowlevel.current_trio_token()
        self._coordinator = self._ran_before = trio.lowlevel.current_task()
        self.running = self._coordinator
        """Each vertex records its task here as it starts, and as it wakes for a round."""
        self.vertex = ContextVar[VertexState]("vertex")
        """Each vertex's task sets it, and the helper tasks that its program starts inherit it."""
        self.eviction = Eviction(self._root_frame)
        self.has_helpers = self.halted = self.interrupted = False
        self.over = False
        """Whether the barrier has begun to end all tasks."""
        self.culprits: list[VertexState] = []
        """The vertices whose failures halted the run."""
        self.overrun: RunError | None = None
        """The error of a timeout that found a vertex running."""
        self.long_running: RunError | None = None
        """Names a vertex that has been running for some time. It is the cause of a Ctrl-C."""

    def task_spawned(self, task: Task) -> None:
        if vertex := task.context.get(self.vertex):
            self.has_helpers = vertex.has_helpers = True

    @contextmanager
    def starting_vertices(self) -> Iterator[None]:
        """The tasks that this block starts are no helpers, and hearing of each would be slow."""
        trio.lowlevel.remove_instrument(self)
        try:
            yield
        finally:
            trio.lowlevel.add_instrument(self)

    def halt(self, culprit: VertexState | None = None) -> None:
        """End the run at its barrier. Safe in any thread, and in a signal handler."""
        if culprit:
            self.culprits.append(culprit)
        if not self.halted:
            self.halted = True
            self._tick()

    def interrupt(self) -> None:
        self.interrupted = self.eviction.wanted = True
        self.halt()

    def wait_canceled(self, task: Task) -> None:
        if not self.over:
            vertex = task.context[self.vertex]
            remedy = ". To limit a wait, use `await node.wait_for_mail(until=round)`."
            vertex.failure = vertex.mistake("canceled its own wait in round {round}", remedy)
            self.halt(vertex)

    def timeout_error(self, vertex: VertexState | None, place: str = "") -> RunError:
        template = f"the run passed its timeout of {self.timeout:g} s"
        detail = f"{place}{_REMEDY}; a slow run, a longer timeout."
        error = RunError(template, detail=detail)
        if vertex:
            template += " in round {round}, at vertex {0}"
            error = RunError(template, (vertex.id,), vertex.round, detail)
        error.timed_out = True
        return error

    @contextmanager
    def watching(self) -> Iterator[None]:
        with ExitStack() as stack:
            _watchdogs.append(self)
            stack.callback(_watchdogs.remove, self)
            trio.lowlevel.add_instrument(self)
            stack.callback(trio.lowlevel.remove_instrument, self)
            stack.enter_context(signal_handled(signal.SIGINT, _ctrl_c_handler))
            stack.enter_context(self.eviction.watching(self._look, self.timeout or 1))
            yield

    def running_task(self) -> Task | None:
        """The task that runs at this moment, if it belongs to one of this run's vertices."""
        task = self.running
        if threading.get_ident() == self.eviction.thread:
            with suppress(RuntimeError):  # trio is between two tasks.
                task = trio.lowlevel.current_task()
        return task if _is_running(task) and self.vertex in task.context else None

    def _root_frame(self) -> FrameType | None:
        task = self.running_task()
        return getattr(task.coro, "cr_frame", None) if task else None

    def _look(self) -> None:
        """Runs in the watching thread."""
        self._tick()
        late = self._deadline is not None and time.monotonic() > self._deadline
        unchanged = self.running is self._ran_before
        if (unchanged or (late and not self.halted)) and not self.running_task():
            self._find_running_task()
        stuck, self._ran_before = self.running is self._ran_before, self.running
        task = self.running_task()
        if not (self.halted or self.over):
            self.long_running = None
            if task and (stuck or late):
                self._describe(task.context[self.vertex], late)
            if late:
                self.halt()
        # After a broken rule the others finish the round, so that the least culprit is found.
        patient = self.over or (self.culprits and not (self.interrupted or late))
        if task and (stuck if patient else self.halted):
            self.eviction.break_in()

    def _find_running_task(self) -> None:
        """No record is made of a helper task, or after a wait for something other than a round."""
        if not _is_running(self._coordinator):
            tasks = with_descendants([self._coordinator])
            self.running = next(filter(_is_running, tasks), self.running)

    def _describe(self, vertex: VertexState, late: bool) -> None:
        place = place_of((frame, frame.f_lineno) for frame in self.eviction.stack())
        template = "vertex {0} was still running in round {round}"
        self.long_running = RunError(template, (vertex.id,), vertex.round, f"{place}{_REMEDY}.")
        self.overrun = self.timeout_error(vertex, place) if late else None

    def _tick(self) -> None:
        with suppress(trio.RunFinishedError):
            self._token.run_sync_soon(self._on_tick, idempotent=True)


def _is_running(task: Task) -> bool:
    return getattr(task.coro, "cr_running", False)


def with_descendants(tasks: Iterable[Task]) -> Iterator[Task]:
    for task in tasks:
        yield task
        for nursery in task.child_nurseries:
            yield from with_descendants(nursery.child_tasks)


def interrupt_thread(thread: int | None) -> bool:
    """Do to a thread's runs what Ctrl-C does. Returns whether one has yet to reach its barrier."""
    watchdogs = [watchdog for watchdog in list(_watchdogs) if watchdog.eviction.thread == thread]
    for watchdog in watchdogs:
        watchdog.interrupt()
    return not all(watchdog.over for watchdog in watchdogs)


def _ctrl_c_handler(usual: Any) -> Any:
    """A program could catch a KeyboardInterrupt, so it is evicted instead.

    This replaces Python's handler or trio's. One that the user has installed is left alone.
    """
    from_trio = package_of(getattr(usual, "__module__", None)) == trio.__name__
    if usual is not signal.default_int_handler and not from_trio:
        return None

    def handler(number: int, frame: FrameType | None) -> None:
        thread = threading.get_ident()
        interrupt_thread(thread)
        in_vertex = any(dog.running_task() for dog in _watchdogs if dog.eviction.thread == thread)
        (on_signal if in_vertex else usual)(number, frame)

    return handler
