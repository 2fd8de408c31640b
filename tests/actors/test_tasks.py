"""The shortcuts leave trio in the state in which its own calls leave it."""

from collections import Counter
from contextvars import ContextVar

import attrs
import networkx as nx
import pytest
import trio
from trio.lowlevel import Abort, current_task, wait_task_rescheduled
from trio.testing import wait_all_tasks_blocked

import localcolor
from actors import tasks
from tests.harness import colored, generated

MARK = ContextVar("mark")


@pytest.fixture
def shortcuts():
    if not tasks.KNOWN_TRIO:
        pytest.skip(f"trio {trio.__version__} gets no shortcuts")


def state_of(task, nursery):
    """Every field of the task, and every collection near it that holds it."""
    fields = {field.name: getattr(task, field.name) for field in attrs.fields(type(task))}
    fields["context"] = dict(fields["context"])
    fields["_next_send_fn"] = fields["_next_send_fn"] == task.coro.send
    fields["coro"] = fields["coro"].cr_code
    del fields["_counter"]
    holders = {
        name
        for owner in (task._runner, nursery, nursery._cancel_status)
        for name in dir(owner)
        if name.strip("_") and hasattr(held := getattr(owner, name), "__len__")
        if not isinstance(held, type) and any(item is task for item in held)
    }
    return fields, holders


async def sleeper(started):
    started.append(current_task())
    current_task().custom_sleep_data = "asleep"
    await wait_task_rescheduled(lambda _: Abort.SUCCEEDED)


async def test_a_task_is_started_as_trio_starts_it(shortcuts, nursery):
    MARK.set("inherited")
    nursery.start_soon(sleeper, [], name="name")
    (theirs,) = nursery.child_tasks
    tasks.start_all(nursery, [sleeper], [], "name")
    (ours,) = nursery.child_tasks - {theirs}
    assert state_of(ours, nursery) == state_of(theirs, nursery)
    assert {"tasks", "runq", "_children", "_tasks"} <= state_of(ours, nursery)[1]
    assert ours.context is not theirs.context


async def test_a_task_is_woken_as_trio_wakes_it(shortcuts, nursery):
    tasks.start_all(nursery, [sleeper] * 2, started := [], "name")
    await wait_all_tasks_blocked()
    ours, theirs = started
    trio.lowlevel.reschedule(theirs, tasks.GO_ON)
    tasks.wake_all([ours])
    assert state_of(ours, nursery) == state_of(theirs, nursery)


@pytest.mark.parametrize("algorithm", ["hss", "trial"])
def test_a_run_is_the_same_under_a_trio_that_gets_no_shortcuts(algorithm, monkeypatch):
    graph = generated("planted", count=2, size=30, background=300)
    quick = colored(graph, algorithm)
    monkeypatch.setattr(tasks, "KNOWN_TRIO", False)
    assert colored(graph, algorithm) == quick


def test_a_users_instrument_hears_of_every_vertex():
    heard = Counter()

    class Listener(trio.abc.Instrument):
        def task_spawned(self, task):
            heard["spawned", task.name] += 1

        def task_scheduled(self, task):
            heard["scheduled", task.name] += 1

    async def program(node):
        await node.end_round()
        node.commit(None)

    trio.run(localcolor.simulate_async, nx.path_graph(7), program, instruments=[Listener()])
    assert (heard["spawned", "vertex"], heard["scheduled", "vertex"]) == (7, 14)
