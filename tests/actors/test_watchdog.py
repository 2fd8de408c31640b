"""Programs that would hang a run end it instead, with the vertex, the round and a remedy."""

import asyncio
import contextvars
import dataclasses
import signal
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial

import networkx as nx
import pytest
import trio
import trio.testing

import localcolor
from actors import barrier, eviction
from actors.coordinator import run
from actors.errors import ModelError, RunError
from actors.rules import Faults, Rules
from localcolor.running.blocking import run_async, run_blocking
from tests.actors.rig import shard_of, watched

RING = nx.cycle_graph(30)


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    """Shortens the waits, and checks that a run leaves no handler, tracer or thread behind."""
    monkeypatch.setattr(eviction, "TICK", 0.02)
    monkeypatch.setattr(barrier, "TICK", 0.02)
    monkeypatch.setattr(barrier, "LONGEST_SILENCE", 0.2)

    def state():
        dogs = [thread for thread in threading.enumerate() if thread.name == "watchdog"]
        return sys.gettrace(), [signal.getsignal(number) for number in signal.Signals], dogs

    before = state()
    yield
    assert state() == before


async def cancels(node):
    await node.sleep_until(2)
    if node.id == 0:
        await trio.sleep(0.1)
        await node.end_round()
    with trio.move_on_after(0.01 if node.id == 7 else 100):
        await node.sleep_until(5)
    node.commit(None)


async def cancels_and_retries(node):
    await node.sleep_until(2)
    while True:
        with trio.CancelScope() as scope, suppress(Exception):
            if node.id == 7:
                scope.cancel()
            await node.end_round()


async def cancels_a_child(node):
    async def child():
        await node.sleep_until(9)

    await node.sleep_until(2)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(child)
        if node.id == 7:
            nursery.cancel_scope.cancel()
    await trio.sleep_forever()


@pytest.mark.parametrize("options", [{}, {"synchronizer": True}, {"ranks": 2}])
@pytest.mark.parametrize("program", [cancels, cancels_and_retries, cancels_a_child])
def test_a_canceled_wait_is_a_model_error(program, options):
    with pytest.raises(ModelError, match=r"vertex 7 canceled its own wait in round 2.*until=round"):
        watched(program, RING, **options)


async def polls():
    while True:
        await trio.sleep(0.001)


async def shielded():
    with trio.CancelScope(shield=True):
        await trio.sleep_forever()


async def stubborn():
    while True:
        with suppress(BaseException):
            await trio.sleep(3600)


async def in_a_child():
    async with trio.open_nursery() as nursery:
        nursery.start_soon(stubborn)


def on_event():
    return trio.Event().wait()


@pytest.mark.parametrize(
    ("wait", "options"),
    [
        *((wait, {}) for wait in (trio.sleep_forever, on_event, polls, shielded, in_a_child)),
        (stubborn, {"timeout": 60}),
        (on_event, {"ranks": 2}),
        (on_event, {"synchronizer": True, "faults": Faults(0.2)}),
    ],
)
def test_waiting_for_anything_but_a_round_is_a_model_error(wait, options):
    async def program(node):
        await node.sleep_until(2)
        node.commit(None)
        if node.id == 7:
            await wait()

    with pytest.raises(ModelError, match=r"vertex 7 holds up round 2 \(test_watchdog.py, line"):
        watched(program, RING, **options)


@pytest.mark.parametrize(
    ("wait", "timeout"),
    [
        (partial(trio.sleep, 0.05), None),
        (partial(trio.sleep, 0.4), 60),
        (partial(trio.to_thread.run_sync, time.sleep, 0.4), None),
    ],
)
def test_real_waits_that_end_keep_working(wait, timeout):
    async def program(node):
        with trio.move_on_after(100):
            await node.end_round()
        await wait()
        node.commit(None)

    assert watched(program, nx.path_graph(2), timeout=timeout)[0].rounds == 1


@pytest.mark.parametrize("options", [{}, {"synchronizer": True}, {"ranks": 2}])
@pytest.mark.slow
def test_a_round_in_which_many_vertices_work_may_take_any_time(monkeypatch, options):
    monkeypatch.setattr(barrier, "WAVE", 2)
    monkeypatch.setattr(barrier, "LONGEST_SILENCE", 0.07)

    async def program(node):
        time.sleep(0.011)
        await node.end_round()
        time.sleep(0.011)
        node.commit(None)

    assert watched(program, nx.cycle_graph(60), **options)[0].rounds == 1


def test_a_timeout_allows_long_work_between_checkpoints():
    async def program(node):
        for _ in range(40):
            time.sleep(0.01)
            await trio.sleep(0)
        node.commit(None)

    assert watched(program, nx.path_graph(2), timeout=60)[0].rounds == 0


async def swallows(node):
    while True:
        try:
            node.broadcast(1)
            await node.end_round()
        except BaseException:
            pass


async def swallows_and_spins(node):
    with suppress(BaseException):
        await node.sleep_until(99)
    while True:
        with suppress(BaseException):
            spin()


async def waits_again_in_a_nursery(node):
    async with trio.open_nursery() as nursery:
        nursery.start_soon(swallows, node)


@pytest.mark.parametrize("program", [swallows, swallows_and_spins, waits_again_in_a_nursery])
@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"synchronizer": True}])
def test_swallowing_cancellation_does_not_defeat_the_round_limit(program, options):
    with pytest.raises(RunError, match="limit of 3 rounds; vertex 0"):
        watched(program, RING, max_rounds=3, **options)


def spin():
    while True:
        pass


def spin_and_swallow():
    while True:
        try:
            while True:
                try:
                    spin()
                except BaseException:
                    continue
        except BaseException:
            pass


def spin_in_the_handler():
    try:
        spin()
    finally:
        spin_and_swallow()


def block():
    while True:
        with suppress(BaseException):
            time.sleep(3600)


async def stuck(node, loop, begun=lambda: None, cleaned=None):
    await node.sleep_until(2)
    try:
        with trio.move_on_after(100):
            begun()
            loop()
    finally:
        if cleaned is not None:
            cleaned.append(node.id)


LOOPS = [spin, spin_and_swallow, spin_in_the_handler]


@pytest.mark.parametrize("loop", [*LOOPS, block])
def test_a_timeout_ends_a_loop_that_never_awaits(loop):
    if loop is block and not hasattr(signal, "SIGURG"):
        pytest.skip("this platform has no signal that ends a blocking call")
    with pytest.raises(RunError, match=r"timeout of 0.3 s in round 2, at vertex \d+ \(test_watch"):
        watched(partial(stuck, loop=loop), RING, timeout=0.3)


async def in_a_helper():
    async def helper():
        spin_and_swallow()

    async with trio.open_nursery() as nursery:
        nursery.start_soon(helper)


async def after_a_pause():
    await trio.sleep(0.01)
    spin_and_swallow()


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("loop", [in_a_helper, after_a_pause])
def test_a_timeout_finds_a_task_that_no_round_has_woken(loop, ranks):
    async def program(node):
        await node.end_round()
        await (loop() if node.id == 7 else node.end_round())

    with pytest.raises(RunError, match=r"timeout of 0.3 s in round \d, at vertex") as info:
        watched(program, RING, ranks, timeout=0.3)
    assert ranks > 1 or "round 1, at vertex 7 (test_watchdog.py" in str(info.value)


@pytest.mark.parametrize("clock", ["mock_clock", "autojump_clock"])
@pytest.mark.parametrize(
    ("program", "text"),
    [
        (partial(stuck, loop=spin), "timeout"),
        (swallows, "timeout"),
        (cancels_a_child, "canceled its own wait"),
        (lambda node: shielded(), "timeout|holds up"),
    ],
)
def test_a_run_is_stopped_under_a_mock_clock(program, text, clock):
    mock = trio.testing.MockClock(**({} if clock == "mock_clock" else {"autojump_threshold": 0}))
    with pytest.raises(RunError, match=text):
        trio.run(run, shard_of(RING), program, Rules(timeout=0.15), clock=mock)


@pytest.mark.parametrize("loop", LOOPS)
def test_a_timeout_works_outside_the_main_thread(loop):
    with pytest.raises(RunError, match="timeout"):
        watched(partial(stuck, loop=loop), RING, 2, timeout=0.1)


@pytest.mark.parametrize("synchronizer", [False, True])
def test_a_timeout_ends_a_run_that_is_only_long(synchronizer):
    with pytest.raises(RunError, match=r"timeout of 0.1 s in round \d+, at vertex \d"):
        watched(swallows, RING, 1, synchronizer, timeout=0.1, faults=Faults(0.1))


def ctrl_c_once(seconds=0.02):
    """Presses Ctrl-C a moment after it is first called."""
    if not hasattr(signal, "pthread_kill"):
        pytest.skip("this platform cannot signal a thread")
    main = threading.main_thread().ident
    timers = [threading.Timer(seconds, signal.pthread_kill, (main, signal.SIGINT))]
    return lambda: timers and timers.pop().start()


@pytest.mark.parametrize("loop", [*LOOPS, block])
def test_one_ctrl_c_stops_every_vertex(loop):
    cleaned = []
    with pytest.raises(KeyboardInterrupt):
        watched(partial(stuck, loop=loop, begun=ctrl_c_once(), cleaned=cleaned), RING)
    assert len(cleaned) == 1


async def spins_late(node, loop):
    await node.sleep_until(2)
    loop()


async def spins_after_its_commit(node, loop):
    node.commit(1)
    await spins_late(node, loop)


async def spins_in_a_nested_call(node, loop):
    await node.end_round()
    await localcolor.call(node, spins_late, loop=loop)


async def spins_while_listing_recipients(node, loop):
    node.broadcast("hi", (loop() for _ in node.neighbors))


async def spins_while_hashed(node, loop):
    class Message:
        def __hash__(self):
            loop()

    node.broadcast(Message())


async def spins_while_its_error_is_printed(node, loop):
    class Unprintable(Exception):
        def __str__(self):
            loop()

    raise Unprintable


NESTED_LOOPS = [spins_late, spins_after_its_commit, spins_in_a_nested_call]


def caller_of(program, loop, keywords):
    async def caller(node):
        await localcolor.call(node, program, loop=loop, **keywords)
        await node.sleep_until(100)

    return caller


@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"synchronizer": True}])
@pytest.mark.parametrize("keywords", [{}, {"distance": 2}, {"edges": True}])
@pytest.mark.parametrize("loop", [spin, spin_and_swallow])
@pytest.mark.parametrize("program", NESTED_LOOPS)
def test_a_timeout_ends_a_loop_in_a_called_program(program, loop, keywords, options):
    with pytest.raises(RunError, match="timeout"):
        watched(caller_of(program, loop, keywords), nx.path_graph(4), timeout=0.05, **options)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("loop", LOOPS)
@pytest.mark.parametrize(
    "program",
    [spins_while_listing_recipients, spins_while_hashed, spins_while_its_error_is_printed],
)
def test_a_timeout_ends_a_loop_that_the_runtime_has_called(program, loop, ranks):
    with pytest.raises(RunError, match="timeout"):
        watched(partial(program, loop=loop), RING, ranks, timeout=0.05)


@pytest.mark.parametrize("program", NESTED_LOOPS)
def test_ctrl_c_ends_a_loop_in_a_called_program(program):
    press = ctrl_c_once()
    with pytest.raises(KeyboardInterrupt):
        watched(caller_of(program, lambda: press() or spin_and_swallow(), {}), RING)


def test_the_watchdog_keeps_no_frame_between_ticks():
    """Or else a trap outlives its spring, and the next vertex runs untraced."""

    def seen_at_work():
        local = set()
        time.sleep(0.05)
        return weakref.ref(local)

    async def program(node):
        node.commit(sum(seen_at_work()() is None for _ in range(5)))

    [(freed, _, _)] = watched(program, nx.empty_graph(1))[0].commits
    assert freed >= 3


@pytest.mark.parametrize("in_a_notebook", [False, True])
def test_ctrl_c_names_a_vertex_that_had_long_been_running(in_a_notebook):
    async def cell():
        run_blocking(main)

    main = job(partial(stuck, loop=spin, begun=ctrl_c_once(0.4)))
    with closing(asyncio.new_event_loop()) as loop, pytest.raises(KeyboardInterrupt) as info:
        loop.run_until_complete(cell()) if in_a_notebook else run_blocking(main)
    assert "was still running in round 2 (test_watchdog.py" in str(info.value.__cause__)


def job(program):
    return partial(run, shard_of(RING), program, Rules())


@pytest.mark.parametrize("loop", LOOPS)
def test_a_notebooks_stop_button_ends_the_worker_thread(loop):
    async def cell():
        run_blocking(job(partial(stuck, loop=loop, begun=ctrl_c_once())))

    notebook = asyncio.new_event_loop()
    with pytest.raises(KeyboardInterrupt):
        notebook.run_until_complete(cell())
    notebook.close()


@pytest.mark.parametrize("timeout", [None, 0.01])
def test_a_run_can_be_stopped_while_it_starts_its_vertices(timeout):
    class Slow(list):
        def __getitem__(self, position):
            if position == 5:
                time.sleep(0.1) if timeout else signal.raise_signal(signal.SIGINT)

    shard = dataclasses.replace(shard_of(RING), inputs=Slow())
    with pytest.raises(RunError if timeout else KeyboardInterrupt):
        trio.run(run, shard, partial(stuck, loop=spin), Rules(timeout=timeout))


def test_ctrl_c_while_trio_starts_a_task_leaves_no_task_behind(caplog):
    class Interrupting(trio.abc.Instrument):
        def task_spawned(self, task):
            if task.name == "vertex":
                signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        trio.run(job(swallows), instruments=[Interrupting()])
    assert not caplog.records  # trio logs an exception that is raised inside its hook.


async def commits(node):
    await node.end_round()
    node.commit(node.id)


MARK = contextvars.ContextVar("mark", default=None)


async def reads_the_mark(node):
    await node.end_round()
    node.commit(MARK.get())


@pytest.mark.parametrize("library", [asyncio, trio])
def test_vertices_see_the_callers_context_variables(library):
    async def main():
        MARK.set("given")
        return run_blocking(job(reads_the_mark)), await run_async(job(reads_the_mark))

    outcomes = asyncio.run(main()) if library is asyncio else trio.run(main)
    assert [outcome.commits[0][0] for outcome in outcomes] == ["given", "given"]


def test_runs_work_on_both_sides_of_trios_guest_mode():
    async def main():
        loop, finished = asyncio.get_running_loop(), threading.Event()
        done = loop.create_future()

        async def guest():
            outcome = await run_async(job(commits))
            await trio.to_thread.run_sync(finished.wait)
            return outcome

        trio.lowlevel.start_guest_run(
            guest, run_sync_soon_threadsafe=loop.call_soon_threadsafe, done_callback=done.set_result
        )
        try:
            outcomes = [await run_async(job(commits)), run_blocking(job(commits))]
        finally:
            finished.set()
        return [*outcomes, (await done).unwrap()]

    assert [outcome.rounds for outcome in asyncio.run(main())] == [1, 1, 1]


def test_a_run_can_be_awaited_and_canceled_under_asyncio():
    async def main():
        assert (await run_async(job(commits))).rounds == 1
        with pytest.raises(RunError, match="vertex 0 failed"):
            await run_async(job(partial(stuck, loop=None)))
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(run_async(job(partial(stuck, loop=spin_and_swallow))), 0.1)

    asyncio.run(main())


@pytest.mark.parametrize("program", [swallows, swallows_and_spins])
def test_the_callers_trio_loop_can_cancel_a_run_and_go_on(program):
    async def lingers(node):
        await (trio.sleep(0.1) if node.id == 0 else program(node))
        await swallows(node)

    async def main():
        with trio.move_on_after(0.05) as scope:
            await run_async(job(lingers))
        assert scope.cancelled_caught
        return await run_async(job(commits))

    assert trio.run(main).rounds == 1
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(trio.run, main).result().rounds == 1


async def fails_in_a_child(node):
    async def child():
        return 1 / 0

    async with trio.open_nursery() as nursery:
        nursery.start_soon(child)
        await node.end_round()


async def loops_over_a_wait(node):
    with closing(node.end_round()) as wait:
        for _ in wait:
            pass


async def sifts_a_wait(node):
    with closing(node.end_round()) as wait:
        wait.of(int)


async def drops_a_wait(node):
    while True:
        node.end_round().close()
        await trio.sleep(0.01)


async def uses_asyncio(node):
    await asyncio.sleep(1)


async def raises_a_base_exception(node):
    raise asyncio.CancelledError


async def spins_on_the_past(node):
    while True:
        with suppress(Exception):
            await node.sleep_until(0)


@pytest.mark.parametrize(
    ("program", "text"),
    [
        (fails_in_a_child, r"0 failed in round 0: ZeroDivisionError: .*\(test_watchdog.py, line"),
        (loops_over_a_wait, r"0 failed in round 0: TypeError.*Is an `await` missing"),
        (sifts_a_wait, r"0 failed in round 0: AttributeError.*Is an `await` missing"),
        (drops_a_wait, r"\d+ began a wait in round \d and did not await it"),
        (uses_asyncio, r"0 failed in round 0.*cannot use asyncio"),
        (raises_a_base_exception, r"0 failed in round 0: CancelledError"),
        (spins_on_the_past, r"\d+ keeps waiting in round 0 for a round that is over"),
    ],
)
def test_an_error_names_the_mistake(program, text):
    with pytest.raises(RunError, match=f"vertex {text}") as info:
        watched(program, RING)
    assert repr(info.value) == f"{type(info.value).__name__}({str(info.value)!r})"
    assert f"vertex {info.value.vertices[0]} " in str(info.value)
