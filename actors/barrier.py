"""The vertices' tasks: starting them, waiting until all have reported, and ending them."""

from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import asynccontextmanager, suppress
from typing import cast

import trio
from trio.lowlevel import Task

from actors.blame import awaiting, first_cause, place_of
from actors.channel import OutboxChannel, wait_request
from actors.errors import ModelError, RunError
from actors.node import Program
from actors.tasks import SpawnListener, family, let_run, start_all, unshield
from actors.vertex import WAVE, Vertex, in_waves
from actors.watchdog import TICK, WATCHDOG, Watchdog, vertex_of

LONGEST_SILENCE = 5.0
"""The seconds for which a round may be held up by vertices that wait for something else."""
_SETTLING = 0.05
_ALARM = cast(Vertex, None)  # Wakes the barrier without a report.


@asynccontextmanager
async def open_barrier(timeout: float | None) -> AsyncIterator["Barrier"]:
    """On leaving, every task has ended, however it resists. Errors come without their group."""
    barrier = Barrier(timeout)
    watchdog = barrier.watchdog
    try:
        with watchdog.watching():
            async with trio.open_nursery() as barrier.nursery:
                try:
                    trio.lowlevel.add_instrument(barrier.helpers)
                    yield barrier
                finally:
                    watchdog.wind_up()
                    barrier.nursery.cancel_scope.cancel()
                    with suppress(KeyError):  # Ctrl-C came before it was in.
                        trio.lowlevel.remove_instrument(barrier.helpers)
    except BaseExceptionGroup as group:
        error = first_cause(group)
        raise error from error.__cause__
    if watchdog.interrupted:
        await trio.lowlevel.checkpoint()  # trio may hold the same Ctrl-C.
        raise KeyboardInterrupt


class _Helpers(SpawnListener):
    """Hears of the tasks that programs start, so that other programs pay nothing per wait.

    trio runs tasks in a random order. So a round stays open while such a helper can still run, or
    else what it does would fall in this round or the next by chance.
    """

    def __init__(self, watchdog: Watchdog) -> None:
        self._watchdog = watchdog
        self.parents: set[Task] = set()

    def task_spawned(self, task: Task) -> None:
        if task.context.get(WATCHDOG) is self._watchdog and task.parent_nursery:
            parent = task.parent_nursery.parent_task
            if parent is not self._watchdog.task:
                self.parents.add(parent)

    async def let_run(self) -> None:
        await let_run(self.parents)
        self.parents = {task for task in self.parents if task.child_nurseries}


class Barrier:
    nursery: trio.Nursery

    def __init__(self, timeout: float | None) -> None:
        self.outbox = OutboxChannel[Vertex]()
        self.watchdog = Watchdog(timeout, lambda: self.outbox.send_nowait(_ALARM), self._tick)
        self.helpers = _Helpers(self.watchdog)
        self.request = wait_request(self.watchdog.some_wait_canceled)
        self.failure: RunError | None = None
        """Why the run has to end, although not every vertex has reported."""
        self._silent_ticks = 0

    def start(self, vertices: Iterable[Vertex], program: Program) -> Iterator[int]:
        """Waves for `gather` that start the tasks."""
        for wave in in_waves(vertices):
            token = WATCHDOG.set(self.watchdog)
            try:
                start_all(self.nursery, [vertex._live for vertex in wave], program, "vertex")
            finally:
                WATCHDOG.reset(token)
            yield len(wave)

    async def gather(self, waves: Iterable[int]) -> list[Vertex]:
        """A report from each task that the waves set going, or else none and a `failure`.

        A wave runs while the processor's cache still holds it, and never waits for an earlier one.
        """
        reported: list[Vertex] = []
        expected = 0
        for count in waves:
            expected += count
            self._silent_ticks = 0
            if count == WAVE:
                await trio.lowlevel.checkpoint()
            if self.watchdog.halted and not self.watchdog.blaming:  # Else, find the least culprit.
                break
        self._silent_ticks = 0
        if not expected:
            await trio.lowlevel.checkpoint()
        while len(reported) < expected and not self.watchdog.halted:
            reported += await self.outbox.receive_all()
            self._silent_ticks = 0
        if self.helpers.parents:
            await self.helpers.let_run()
        if not self.watchdog.halted:
            return reported
        await self._settle()
        self.failure = self._verdict()
        return []

    async def _settle(self) -> None:
        """A wait may have been canceled for an exception that is still on its way out."""
        await trio.lowlevel.checkpoint()
        if self.watchdog.interrupted:
            raise KeyboardInterrupt from self.watchdog.hog
        await trio.sleep(_SETTLING)
        await trio.lowlevel.checkpoint()  # One long batch of tasks may have taken all that time.

    def _verdict(self) -> RunError:
        watchdog = self.watchdog
        failures = [vertex._failure for vertex in watchdog.culprits if vertex._failure]
        if watchdog.overrun or failures:
            return watchdog.overrun or min(failures, key=lambda failure: failure.vertices[:1])
        suspects = self._laggards() or self._vertices()
        if not suspects:
            return watchdog.timeout_error(None)
        vertex, task = min(suspects, key=lambda pair: (pair[0]._commit is not None, pair[0]._id))
        return watchdog.timeout_error(vertex, place_of(awaiting(task)))

    def _vertices(self) -> list[tuple[Vertex, Task]]:
        return [(vertex, task) for task in self.nursery.child_tasks if (vertex := vertex_of(task))]

    def _laggards(self) -> list[tuple[Vertex, Task]]:
        return [(v, task) for v, task in self._vertices() if not (v._waiting or v._done)]

    def _tick(self) -> None:
        """Runs between trio's batches, so every task is suspended."""
        self._silent_ticks += 1
        if self.watchdog.over:
            self._dislodge()
        elif self._silent_ticks * TICK > LONGEST_SILENCE:
            self._silent_ticks = 0
            for vertex, task in self._laggards():
                if not any(map(self._will_return, family([task]))):
                    self._blame(vertex, task)

    def _will_return(self, task: Task) -> bool:
        """Whether the task works in a thread, or pauses for a time that a timeout allows."""
        for frame, _ in awaiting(task):
            name = frame.f_globals.get("__name__"), frame.f_code.co_name
            if name[0] == "trio._threads":
                return True
            if name == ("trio._timeouts", "sleep_until") and self.watchdog.timeout:
                left: float = frame.f_locals["deadline"] - trio.current_time()
                return left < self.watchdog.timeout
            if name == ("trio._core._run", "checkpoint") and self.watchdog.timeout:
                return True
        return False

    def _blame(self, vertex: Vertex, task: Task) -> None:
        detail = (
            f"{place_of(awaiting(task))}: for {LONGEST_SILENCE:g} s it has waited for something "
            "other than a round. Wait with `await node.sleep_until(round)` or "
            "`await node.wait_for_mail()`, or return. A timeout allows sleeps up to its length."
        )
        template = "vertex {0} holds up round {round}"
        vertex._failure = ModelError(template, (vertex._id,), vertex._round, detail)
        self.watchdog.halt(vertex)

    def _dislodge(self) -> None:
        """Get at the tasks that outlive their cancellation, behind a shield or in a loop."""
        if not self.nursery.child_tasks or self._silent_ticks < 3:
            return
        self.watchdog.evict()
        unshield(self.nursery)
