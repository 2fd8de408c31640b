"""Running trio code wherever it is called from: a plain function, trio or asyncio."""

import contextvars
import sys
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Generic, TypeVar

import trio

from actors.eviction import TICK
from actors.watchdog import interrupt_thread

Value = TypeVar("Value")

_LONGEST_WAIT_FOR_STOP = 3.0
"""Seconds. No other thread can end a blocking call, so a run that is in one is left behind."""


def run_blocking(main: Callable[[], Awaitable[Value]]) -> Value:
    """Run `main` under trio, even where the calling thread already runs an event loop."""
    if not (_answers(trio.lowlevel.current_trio_token) or _under_asyncio()):
        return trio.run(main)
    worker = _Worker(main)
    try:
        worker.start()
        while not wait([worker.future], TICK).done:  # Some platforms cannot interrupt a wait.
            pass
    except BaseException as error:
        raise error from worker.stop()
    return worker.future.result()


async def run_async(main: Callable[[], Awaitable[Value]]) -> Value:
    """Await `main` in the caller's trio loop, or in a thread beside the caller's asyncio loop.

    In guest mode trio shares its thread with asyncio, so it is the calling task that decides.
    """
    if _answers(trio.lowlevel.current_task) or not _under_asyncio():
        return await main()
    import asyncio

    worker = _Worker(main)
    try:
        worker.start()
        while not worker.future.done():
            await asyncio.to_thread(wait, [worker.future], TICK)
    except BaseException:
        await asyncio.to_thread(worker.stop)
        raise
    return worker.future.result()


class _Worker(threading.Thread, Generic[Value]):
    """A trio loop in a thread of its own, with the caller's context variables."""

    def __init__(self, main: Callable[[], Awaitable[Value]]) -> None:
        super().__init__(name="localcolor", daemon=True)
        self.future: Future[Value] = Future()
        self._main, self._scope = main, trio.CancelScope()
        self._token: trio.lowlevel.TrioToken | None = None
        self._stopping, self._variables = False, contextvars.copy_context()

    def run(self) -> None:
        try:
            self.future.set_result(self._variables.run(trio.run, self._cancelable))
        except BaseException as error:
            self.future.set_exception(error)

    async def _cancelable(self) -> Value:
        self._token = trio.lowlevel.current_trio_token()
        with self._scope:
            if not self._stopping:
                return await self._main()
        raise KeyboardInterrupt

    def stop(self) -> BaseException | None:
        """Interrupt the run, and wait until it has ended its log. Returns what held it up."""
        self._stopping = True
        blocked = 0.0
        while self._token and not self.future.done() and blocked < _LONGEST_WAIT_FOR_STOP:
            if interrupt_thread(self.ident):
                blocked += TICK
            else:
                with suppress(trio.RunFinishedError):
                    self._token.run_sync_soon(self._scope.cancel)
            wait([self.future], TICK)
        error = self.future.exception() if self.future.done() else None
        return error and error.__cause__


def _answers(question: Callable[[], object]) -> bool:
    """An event loop's questions about itself raise where it does not run."""
    with suppress(RuntimeError):
        return bool(question())
    return False


def _under_asyncio() -> bool:
    asyncio = sys.modules.get("asyncio")
    return asyncio is not None and _answers(asyncio.get_running_loop)
