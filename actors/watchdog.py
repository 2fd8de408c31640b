"""Stopping a run from outside its rounds: on Ctrl-C, at its timeout, or when a program hangs.

A thread of its own looks at the run a few times a second, so a healthy run pays nothing per vertex
or per round. Whatever it finds ends the run: it never changes what a finished run computes.
"""

from __future__ import annotations

import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from types import FrameType
from typing import TYPE_CHECKING, Any

import trio
from trio.lowlevel import Task

from actors.blame import place_of
from actors.errors import ModelError, RunError
from actors.eviction import Evicted, Eviction, is_in_program, stack_of_this_task

if TYPE_CHECKING:
    from actors.vertex import Vertex

WATCHDOG: ContextVar[Watchdog] = ContextVar("watchdog")
"""Set in the vertices' tasks, and in those that they start."""
TICK = 0.2
_NUDGE = getattr(signal, "SIGURG", None)  # Ends a blocking call, and is ignored by default.
_ATTEMPTS = 50  # A loop may spend most of its time in the node's methods.
_watching: list[Watchdog] = []


class Watchdog:
    def __init__(
        self, timeout: float | None, wake: Callable[[], None], tick: Callable[[], None]
    ) -> None:
        """`wake` and `tick` are called under trio: when the run has to end, and every `TICK`."""
        self.timeout, self._wake, self._tick = timeout, wake, tick
        self._token, self._thread = trio.lowlevel.current_trio_token(), threading.get_ident()
        self.task = trio.lowlevel.current_task()
        self._eviction = Eviction(lambda: _of_this_task() is self)
        self._finished = threading.Event()
        self.halted = self.interrupted = self.over = False
        self.blaming = False
        """Whether a vertex broke a rule. One that canceled its wait is a culprit once it wakes."""
        self.culprits: list[Vertex] = []
        self.overrun: RunError | None = None
        """The error of a timeout that found a vertex running."""
        self.hog: RunError | None = None
        """Names a vertex that has been running for some time. It is the cause of a Ctrl-C."""

    def halt(self, culprit: Vertex | None = None) -> None:
        """End the run at its barrier. Safe in any thread, and in a signal handler."""
        if culprit:
            self.culprits.append(culprit)
            self.blaming = True
        if not self.halted:
            self.halted = True
            self._soon(self._wake)

    def interrupt(self) -> None:
        self.interrupted = True
        self.halt()

    def evict(self) -> None:
        self._eviction.begin()

    def wind_up(self) -> None:
        """From here on, canceled waits are expected. Most programs end without being traced."""
        self.over = True
        self._eviction.end()

    def some_wait_canceled(self) -> None:
        if not self.over:
            self.blaming = True
            self.halt()

    def wait_canceled(self, task: Task) -> None:
        if not self.over and (vertex := vertex_of(task)):
            template = "vertex {0} canceled its own wait in round {round}"
            remedy = ". To limit a wait, use `await node.wait_for_mail(until=round)`."
            vertex._failure = ModelError(template, (vertex._id,), vertex._round, remedy)
            self.halt(vertex)

    def timeout_error(self, vertex: Vertex | None, place: str = "") -> RunError:
        template = f"the run passed its timeout of {self.timeout:g} s"
        remedy = ". A loop that waits needs `await node.end_round()`; a slow run, a longer timeout."
        error = RunError(template, detail=remedy)
        if vertex:
            template += " in round {round}, at vertex {0}"
            error = RunError(template, (vertex._id,), vertex._round, place + remedy)
        error.timed_out = True
        return error

    @contextmanager
    def watching(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.callback(self._eviction.end)
            _watching.append(self)
            stack.callback(_watching.remove, self)
            if threading.current_thread() is threading.main_thread():
                stack.enter_context(_SIGNALS.taken())
            thread = threading.Thread(target=self._watch, name="watchdog", daemon=True)
            with suppress(RuntimeError):  # Under a tight limit on threads, run unwatched.
                thread.start()
                stack.callback(thread.join)
                stack.callback(self._finished.set)
            yield

    def _watch(self) -> None:
        deadline, last = self.timeout and time.monotonic() + self.timeout, None
        while not self._finished.wait(min(TICK, max(self.timeout or TICK, 0.01))):
            self._soon(self._tick)
            task, place, _ = _running_in(self._thread)
            task = task if self._owns(task) else None
            late = deadline and time.monotonic() > deadline
            if not (self.halted or self.over):
                vertex = task and vertex_of(task)
                self.hog = _hogging(vertex, place) if vertex and task is last else None
                if late:
                    self.overrun = self.timeout_error(vertex, place) if vertex else None
                    self.halt()
            # After a broken rule the others finish the round, so that the least culprit is found.
            patient = self.over or (self.blaming and not (self.interrupted or late))
            if task and (task is last if patient else self.halted):
                self._break_in()
            last = task

    def _owns(self, task: Task | None) -> bool:
        return task is not None and task is not self.task and task.context.get(WATCHDOG) is self

    def _break_in(self) -> None:
        """Make the run's thread evict the program that it is running."""
        main = threading.main_thread().ident
        if self._thread == main and _NUDGE and signal.getsignal(_NUDGE) == _SIGNALS.nudge:
            signal.pthread_kill(self._thread, _NUDGE)
            return
        import ctypes

        raise_in, thread = ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.c_ulong(self._thread)
        for _attempt in range(_ATTEMPTS):
            task, _, in_program = _running_in(self._thread)
            if not self._owns(task):
                return
            if in_program:
                raise_in(thread, ctypes.py_object(_BreakIn))
                return
            time.sleep(0.001)

    def _soon(self, function: Callable[[], None]) -> None:
        with suppress(trio.RunFinishedError):
            self._token.run_sync_soon(function, idempotent=True)


def _of_this_task() -> Watchdog | None:
    """The coordinator's task has the variable too while it starts the vertices, but is none."""
    watchdog = WATCHDOG.get(None)
    return watchdog if watchdog and trio.lowlevel.current_task() is not watchdog.task else None


def _hogging(vertex: Vertex, place: str) -> RunError:
    remedy = ". A loop that waits needs `await node.end_round()`."
    template = "vertex {0} was still running in round {round}"
    return RunError(template, (vertex._id,), vertex._round, place + remedy)


class _BreakIn(Evicted):
    """Raised from another thread. Python builds it in the run's thread, which starts the trace."""

    def __init__(self) -> None:
        if watchdog := _of_this_task():
            watchdog.evict()


class _Signals:
    """The main thread's handlers, from the start of its first run to the end of its last."""

    def __init__(self) -> None:
        self._runs = 0
        self._displaced: dict[int, Any] = {}

    @contextmanager
    def taken(self) -> Iterator[None]:
        if not self._runs:
            usual = signal.getsignal(signal.SIGINT)
            if usual is signal.default_int_handler or "KIManager" in repr(usual):  # trio's own.
                self._displaced[signal.SIGINT] = usual
                signal.signal(signal.SIGINT, self.interrupt)
            if _NUDGE and signal.getsignal(_NUDGE) is signal.SIG_DFL:
                self._displaced[_NUDGE] = signal.signal(_NUDGE, self.nudge)
        self._runs += 1
        try:
            yield
        finally:
            self._runs -= 1
            for number in () if self._runs else list(self._displaced):
                if signal.getsignal(number) in (self.interrupt, self.nudge):
                    signal.signal(number, self._displaced[number])
                del self._displaced[number]

    def interrupt(self, number: int, frame: FrameType | None) -> None:
        interrupt_thread(threading.get_ident())
        if _of_this_task():
            self.nudge(number, frame)
        else:
            self._displaced[number](number, frame)

    def nudge(self, number: int, frame: FrameType | None) -> None:
        watchdog = _of_this_task()
        if watchdog and (watchdog.halted or watchdog.over):
            watchdog.evict()
            if frame and is_in_program(stack_of_this_task(frame)):
                raise Evicted


_SIGNALS = _Signals()


def interrupt_thread(thread: int | None) -> bool:
    """Do to a thread's runs what Ctrl-C does. Returns whether one has yet to reach its barrier."""
    watchdogs = [watchdog for watchdog in list(_watching) if watchdog._thread == thread]
    for watchdog in watchdogs:
        watchdog.interrupt()
    return not all(watchdog.over for watchdog in watchdogs)


def vertex_of(task: Task) -> Vertex | None:
    """The vertex that a task is, or was started by."""
    watchdog = task.context[WATCHDOG]
    while (nursery := task.parent_nursery) and nursery.parent_task is not watchdog.task:
        task = nursery.parent_task
    frame = getattr(task.coro, "cr_frame", None)
    vertex: Vertex | None = frame and frame.f_locals.get("self")
    return vertex


def _running_in(thread: int) -> tuple[Task | None, str, bool]:
    """The task that trio is running in another thread, its place, and if that is in the program.

    No frame is handed out: it could keep an eviction's trap alive, which rearms only as it dies.
    """
    stack: list[tuple[FrameType, int]] = []
    for frame, line in traceback.walk_stack(sys._current_frames().get(thread)):
        if frame.f_code.co_name == "unrolled_run":
            task = frame.f_locals.get("task")
            running = getattr(getattr(task, "coro", None), "cr_running", False)
            in_program = is_in_program([frame for frame, _ in reversed(stack)])
            return (task if running else None), place_of(reversed(stack)), in_program
        stack.append((frame, line))
    return None, "", False
