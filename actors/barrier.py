"""The vertices' tasks: starting them, waiting until all have reported, and ending them."""

import gc
import inspect
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import asynccontextmanager
from itertools import islice
from typing import Any, TypeVar

import trio
from trio.lowlevel import Task, enable_ki_protection

from actors.blame import first_cause, place_of
from actors.channel import OutboxChannel
from actors.errors import RunError
from actors.eviction import TICK
from actors.state import VertexState
from actors.watchdog import Watchdog, with_descendants

Item = TypeVar("Item")

WAVE = 1024
"""So many tasks are started or woken at a time. They run while the cache still holds them."""
LONGEST_SILENCE = 5.0
"""The seconds for which a round may be held up by vertices that wait for something else."""
MOST_CHECKPOINTS = 100
"""For how long a helper task that never blocks keeps a round open."""
_TICKS_TO_END = 3
"""After so many of the watchdog's ticks, a canceled task that still lives is ended by force."""
_PAUSES = trio.to_thread.run_sync, trio.sleep, trio.sleep_until, trio.lowlevel.checkpoint
_IN_THREAD, _SLEEP, _SLEEP_UNTIL, _CHECKPOINT = (inspect.unwrap(f).__code__ for f in _PAUSES)


def in_waves(items: Iterable[Item]) -> Iterator[list[Item]]:
    rest = iter(items)
    while wave := list(islice(rest, WAVE)):
        yield wave


@asynccontextmanager
async def open_barrier(timeout: float | None) -> AsyncIterator["Barrier"]:
    """On leaving, every task has ended, however it resists. Errors come without their group."""
    barrier = Barrier(timeout)
    watchdog = barrier.watchdog
    try:
        with watchdog.watching():
            async with trio.open_nursery() as barrier.nursery:
                try:
                    yield barrier
                finally:
                    watchdog.over = True
                    watchdog.eviction.end()  # Most programs can end without being traced.
                    barrier.nursery.cancel_scope.cancel()
    except BaseExceptionGroup as group:
        error = first_cause(group)
        raise error from error.__cause__
    if watchdog.interrupted:
        await trio.lowlevel.checkpoint()  # trio may hold the same Ctrl-C.
        raise KeyboardInterrupt


class Barrier:
    nursery: trio.Nursery

    def __init__(self, timeout: float | None) -> None:
        self.outbox = OutboxChannel[VertexState]()
        self.watchdog = Watchdog(timeout, self._on_tick)
        self.failure: RunError | None = None
        """Why the run has to end, although not every vertex has reported."""
        self._silent_ticks = 0

    @enable_ki_protection  # A task that is only half started or woken could never be ended.
    async def gather(self, waves: Iterable[int]) -> list[VertexState]:
        """A report from each task that the waves set going, or else none and a `failure`.

        Each step of `waves` starts or wakes some tasks, and gives their number.
        """
        watchdog, expected = self.watchdog, 0
        reported: list[VertexState] = []
        for count in waves:
            expected += count
            self._silent_ticks = 0
            if count == WAVE:
                await trio.lowlevel.checkpoint()
            if watchdog.halted and not watchdog.culprits:  # Otherwise, find the least culprit.
                break
        if not expected:
            await trio.lowlevel.checkpoint()
        while len(reported) < expected and not watchdog.halted:
            reported += await self.outbox.receive_all()
            self._silent_ticks = 0
        if watchdog.has_helpers:  # Else trio's random order would decide the round of their work.
            await let_others_run()
        if not watchdog.halted:
            return reported
        await let_others_run()  # A wait may have been canceled for an error that is on its way.
        await trio.lowlevel.checkpoint()
        if watchdog.interrupted:
            raise KeyboardInterrupt from watchdog.long_running
        self.failure = self._why_halted()
        return []

    def _why_halted(self) -> RunError:
        watchdog = self.watchdog
        failures = [vertex.failure for vertex in watchdog.culprits if vertex.failure]
        if watchdog.overrun or failures:
            return watchdog.overrun or min(failures, key=lambda failure: failure.vertices[:1])
        suspects = self._unreported() or self._vertices()
        if not suspects:
            return watchdog.timeout_error(None)
        vertex, task = min(suspects, key=lambda pair: (pair[0].commit is not None, pair[0].id))
        return watchdog.timeout_error(vertex, place_of(task.iter_await_frames()))

    def _vertices(self) -> list[tuple[VertexState, Task]]:
        tasks, variable = self.nursery.child_tasks, self.watchdog.vertex
        return [(task.context[variable], task) for task in tasks if variable in task.context]

    def _unreported(self) -> list[tuple[VertexState, Task]]:
        return [(v, task) for v, task in self._vertices() if not (v.waiting or v.done)]

    def _on_tick(self) -> None:
        """Runs under trio, so every other task is suspended."""
        self._silent_ticks += 1
        if self.watchdog.over:
            if self._silent_ticks >= _TICKS_TO_END and self.nursery.child_tasks:
                self.watchdog.eviction.begin()
                for task in with_descendants(self.nursery.child_tasks):
                    _drop_shields(task)
        elif self.watchdog.halted:
            self.outbox.wake()
        elif self._silent_ticks * TICK > LONGEST_SILENCE:
            self._silent_ticks = 0
            self._blame_silence()

    def _blame_silence(self) -> None:
        why = (
            f": for {LONGEST_SILENCE:g} s it has waited for something other than a round. Wait "
            "with `await node.sleep_until(round)` or `await node.wait_for_mail()`, or return. "
            "A timeout allows sleeps up to its length."
        )
        for vertex, task in self._unreported():
            if not any(map(self._will_return, with_descendants([task]))):
                detail = place_of(task.iter_await_frames()) + why
                vertex.failure = vertex.mistake("holds up round {round}", detail)
                self.watchdog.halt(vertex)

    def _will_return(self, task: Task) -> bool:
        """Whether the task works in a thread, or pauses for a time that a timeout allows."""
        timeout = self.watchdog.timeout or 0
        for frame, _ in task.iter_await_frames():
            if frame.f_code is _IN_THREAD or (timeout and frame.f_code is _CHECKPOINT):
                return True
            if frame.f_code is _SLEEP:
                return bool(frame.f_locals["seconds"] < timeout)
            if frame.f_code is _SLEEP_UNTIL:
                return timeout > 0 and frame.f_locals["deadline"] < trio.current_time() + timeout
        return False


class _StepCounter(trio.abc.Instrument):
    steps = 0

    def before_task_step(self, task: Task) -> None:
        self.steps += 1


async def let_others_run() -> None:
    """Yield until the other tasks have blocked. Cancellation is left to real waits.

    Two checkpoints in a row span a whole batch of trio's, in whatever order that runs.
    """
    trio.lowlevel.add_instrument(counter := _StepCounter())
    try:
        for _ in range(MOST_CHECKPOINTS // 2):
            counter.steps = 0
            await trio.lowlevel.cancel_shielded_checkpoint()
            await trio.lowlevel.cancel_shielded_checkpoint()
            if counter.steps == 2:
                return
    finally:
        trio.lowlevel.remove_instrument(counter)


def _drop_shields(task: Task) -> None:
    """Let cancellation reach the task.

    trio does not list a task's cancel scopes. But a coroutine refers to each context manager that
    it is inside, or to that one's `__exit__` method, and the garbage collector can list those.
    """
    scopes: list[Any] = [nursery.cancel_scope for nursery in task.child_nurseries]
    coroutine: Any = task.coro
    while inspect.iscoroutine(coroutine):
        held = gc.get_referents(coroutine)
        scopes += (item.__self__ if inspect.ismethod(item) else item for item in held)
        coroutine = coroutine.cr_await
    for scope in scopes:
        if isinstance(scope, trio.CancelScope):
            scope.shield = False
