"""Ctrl-C in a large run, which ends the process without unwinding its tasks.

trio takes about 30 µs to cancel a task, or half a minute for a million. Nothing in them needs
cleaning up, so it is enough to end the log and close what the command has open.
"""

import dataclasses
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import click

from actors.accounting import RoundRecord
from localcolor.logs.sink import interrupted_end
from localcolor.running.execution import Harness, in_this_process

MANY_TASKS = 10_000


@contextmanager
def prompt_exit(harness: Harness, n: int, close: Callable[[], object]) -> Iterator[Harness]:
    """The harness to run with. Small runs, and those on ranks, keep the usual KeyboardInterrupt."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    ours = usual and threading.current_thread() is threading.main_thread()
    if n < MANY_TASKS or harness.engine is not in_this_process or not ours:
        yield harness
        return
    guard = _PromptExit(harness, close)
    signal.signal(signal.SIGINT, lambda *_: guard.exit())
    try:
        yield dataclasses.replace(harness, log=harness.log and guard.log, observer=guard.observe)
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


class _PromptExit:
    """Wraps the log and the observer, so that the process never ends in the middle of either."""

    def __init__(self, harness: Harness, close: Callable[[], object]) -> None:
        self._harness, self._close = harness, close
        self._round = 0
        self._busy = self._asked = self._log_is_open = False

    def log(self, lines: list[bytes]) -> None:
        with self._exit_deferred():
            if self._harness.log:
                self._harness.log(lines)
            self._log_is_open = not lines[-1].startswith(b'{"event":"end",')

    def observe(self, record: RoundRecord) -> None:
        with self._exit_deferred():
            self._round = record.number
            if self._harness.observer:
                self._harness.observer(record)

    @contextmanager
    def _exit_deferred(self) -> Iterator[None]:
        self._busy = True
        try:
            yield
        finally:
            self._busy = False
        if self._asked:
            self.exit()

    def exit(self) -> None:
        self._asked = True
        if self._busy:
            return
        self._busy = True
        try:
            with suppress(OSError):
                if self._harness.log and self._log_is_open:
                    self._harness.log([interrupted_end(self._round)])
            self._close()
            click.echo("Interrupted.", err=True)
        finally:
            os._exit(1)
