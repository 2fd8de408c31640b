"""What the runtime needs of trio's tasks beyond trio's public interface.

trio starts and wakes one task at a time, and checks its arguments each time. The shortcuts here do
the same for a whole wave, and make the same tasks. They are taken only under the versions of trio
that they were compared with, and only if no instrument listens. Otherwise trio does the work.
"""

from collections.abc import (
    AsyncGenerator,
    Callable,
    Collection,
    Coroutine,
    Generator,
    Iterable,
    Iterator,
)
from contextvars import copy_context
from typing import Any, TypeVar, cast

import outcome
import trio
from trio.lowlevel import Abort, Task, current_task, enable_ki_protection, wait_task_rescheduled

Argument = TypeVar("Argument")

MOST_STEPS = 100
"""A task that never blocks holds up `let_run` for so many checkpoints."""
KNOWN_TRIO = trio.__version__.rpartition(".")[0] in {f"0.{minor}" for minor in range(28, 36)}

WaitRequest: Any = type(wait_task_rescheduled(lambda _: Abort.SUCCEEDED).send(None))
"""What a task yields to trio in order to wait. It is made from the function that cancels it."""


class _GoOn(outcome.Outcome[None]):
    """What trio resumes a task with. Its own kind can be used only once, and is slow to make."""

    def unwrap(self) -> None:
        return None

    def send(self, gen: Generator[Any, None, Any]) -> Any:
        return gen.send(None)

    async def asend(self, agen: AsyncGenerator[Any, None]) -> Any:
        return await agen.asend(None)


GO_ON = _GoOn()


class SpawnListener(trio.abc.Instrument):
    """An instrument that need not hear of the tasks of `start_all`."""


def _runner() -> Any:
    """trio's scheduler, if the shortcuts may be taken."""
    if not KNOWN_TRIO:
        return None
    runner = current_task()._runner
    ours = all(isinstance(listener, SpawnListener) for listener in runner.instruments["_all"])
    return runner if ours else None


@enable_ki_protection
def start_all(
    nursery: trio.Nursery,
    functions: Iterable[Callable[[Argument], Coroutine[Any, Any, None]]],
    argument: Argument,
    name: str,
) -> None:
    """As `nursery.start_soon(function, argument, name=name)` for each. The nursery is open."""
    if (runner := _runner()) is None:
        for function in functions:
            nursery.start_soon(function, argument, name=name)
        return
    tasks, status = [], nursery._cancel_status
    new, fill = object.__new__, cast(Any, Task.__init__)
    for function in functions:
        task = new(Task)
        fill(task, nursery, function(argument), runner, name, copy_context(), False)
        task._cancel_status, task._next_send_fn = status, task.coro.send
        tasks.append(task)
    for members in (runner.tasks, nursery._children, status._tasks):
        members.update(tasks)
    runner.runq.extend(tasks)


@enable_ki_protection
def wake_all(tasks: list[Task]) -> None:
    """As `reschedule(task, GO_ON)` for each."""
    if (runner := _runner()) is None:
        for task in tasks:
            trio.lowlevel.reschedule(task, GO_ON)
        return
    for task in tasks:
        task._next_send_fn, task._next_send = task.coro.send, GO_ON
        task._abort_func = task.custom_sleep_data = None
    runner.runq.extend(tasks)


async def let_run(tasks: Collection[Task]) -> None:
    """Yield until all other tasks of these families block. Cancellation is left to real waits."""
    for _ in range(MOST_STEPS):
        if not any(task._next_send_fn for task in family(tasks)):  # Set while it is scheduled.
            return
        await trio.lowlevel.cancel_shielded_checkpoint()


def family(tasks: Iterable[Task]) -> Iterator[Task]:
    for task in tasks:
        yield task
        for nursery in task.child_nurseries:
            yield from family(nursery.child_tasks)


def unshield(nursery: trio.Nursery) -> None:
    """Let the nursery's cancellation reach every task under it."""
    for task in family(nursery.child_tasks):
        status: Any = getattr(task, "_cancel_status", None)  # trio lists no task's scopes.
        while status and status._scope is not nursery.cancel_scope:
            status._scope.shield, status = False, status.parent
