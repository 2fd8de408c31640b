"""Settings of the whole process that a run changes, and puts back. Runs may overlap."""

import gc
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

_lock = threading.RLock()
_changed: dict[object, tuple[int, Callable[[], object]]] = {}
"""For each setting: how many blocks need it changed, and how to put it back."""


@contextmanager
def _changing(setting: object, change: Callable[[], Callable[[], object]]) -> Iterator[None]:
    """The first block to start calls `change`. The last to end calls what that returned."""
    with _lock:
        users, restore = _changed.get(setting) or (0, change())
        _changed[setting] = users + 1, restore
    try:
        yield
    finally:
        with _lock:
            users, _ = _changed.pop(setting)
            if users > 1:
                _changed[setting] = users - 1, restore
            else:
                restore()


@contextmanager
def collector_paused() -> Iterator[None]:
    """The cyclic garbage collector would double the time of a run with many tasks."""

    def pause() -> Callable[[], object]:
        restore = gc.enable if gc.isenabled() else gc.disable
        gc.disable()
        return restore

    with _changing(gc, pause):
        yield


@contextmanager
def signal_handled(number: int, replacement: Callable[[Any], Any]) -> Iterator[None]:
    """Install `replacement(the present handler)`, if that gives one and this is the main thread."""

    def install() -> Callable[[], object]:
        old = signal.getsignal(number)
        if not (new := replacement(old)):
            return lambda: None
        signal.signal(number, new)
        return lambda: signal.getsignal(number) is new and signal.signal(number, old)

    in_main = threading.current_thread() is threading.main_thread()
    with _changing(number, install) if number and in_main else nullcontext():
        yield
