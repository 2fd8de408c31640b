"""Ending code that cancellation cannot end, because it never awaits or it catches everything.

A trace function raises `Evicted` at the program's next line. If a handler swallows that, it is
raised again at the first line after the handler. That line is outside the handler's `try`, so each
repeat unwinds one level. Handlers and `with` blocks get to clean up, and the runtime's own frames
are never traced. Nothing is traced until there is something to end.

Only a thread itself can start its tracing. `break_in` makes it do so: by a signal in the main
thread, which also ends a blocking call, and elsewhere by `PyThreadState_SetAsyncExc`.
"""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from inspect import CO_ASYNC_GENERATOR, CO_COROUTINE
from itertools import count
from types import FrameType
from typing import Any

from actors.process import signal_handled

TICK = 0.2
"""The seconds between two looks at the code that is watched."""
_RUNTIME = frozenset({"actors", "trio", "outcome", "contextlib"})
_SIGNAL = getattr(signal, "SIGURG", 0)  # It is ignored by default, and Windows lacks it.
_ATTEMPTS = 50  # A loop may spend most of its time in the node's methods.
_CLEANUP_LINES = 2000
_evictions: list["Eviction"] = []


class Evicted(BaseException):
    """The run is over, and this program has to end."""


def package_of(module: object) -> str:
    return str(module).partition(".")[0]


def is_runtime(frame: FrameType) -> bool:
    return package_of(frame.f_globals.get("__name__")) in _RUNTIME


class Eviction:
    """Ends the programs that the calling thread runs."""

    def __init__(self, root: Callable[[], FrameType | None]) -> None:
        """`root` gives the outermost frame of the program that runs at that moment, if one does."""
        self._root, self.thread = root, threading.get_ident()
        self.other_tracer: Any = None
        self._tracing = False
        self.wanted = False
        """Whether a signal to the thread is meant for this eviction."""

    @contextmanager
    def watching(self, look: Callable[[], None], interval: float) -> Iterator[None]:
        """Call `look` at intervals, in a thread of its own. It may call `break_in`."""
        finished = threading.Event()

        def watch() -> None:
            while not finished.wait(max(min(interval, TICK), 0.01)):
                look()

        with ExitStack() as stack:
            stack.callback(self.end)
            _evictions.append(self)
            stack.callback(_evictions.remove, self)
            stack.enter_context(
                signal_handled(_SIGNAL, lambda old: old == signal.SIG_DFL and on_signal)
            )
            thread = threading.Thread(target=watch, name="watchdog", daemon=True)
            with suppress(RuntimeError):  # Under a tight limit on threads, run unwatched.
                thread.start()
                stack.callback(thread.join)
                stack.callback(finished.set)
            yield

    def stack(self, innermost: FrameType | None = None) -> list[FrameType]:
        """The running program's frames, from its root inward. Safe in any thread.

        Do not keep them: a frame would keep its `_Trap` alive.
        """
        frame, frames = innermost or sys._current_frames().get(self.thread), []
        root = self._root()
        while root and frame:
            frames.append(frame)
            if frame is root:
                return frames[::-1]
            frame = frame.f_back
        return []

    def break_in(self) -> None:
        """From another thread: evict the program that is running."""
        self.wanted = True
        in_main = self.thread == threading.main_thread().ident
        if in_main and _SIGNAL and signal.getsignal(_SIGNAL) is on_signal:
            signal.pthread_kill(self.thread, _SIGNAL)
            return
        import ctypes

        raise_in, thread = ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.c_ulong(self.thread)
        for _ in range(_ATTEMPTS):
            if _is_in_program(self.stack()):
                raise_in(thread, ctypes.py_object(_BreakIn))
                return
            time.sleep(0.001)

    def begin(self) -> None:
        """Trace the running program, and each one that runs after it, until `end`."""
        if not self._tracing:
            tracer = sys.gettrace()
            self._tracing = True
            self.other_tracer = tracer.other_tracer if isinstance(tracer, Eviction) else tracer
        sys.settrace(self)
        for frame in _program_frames(self.stack()):
            if not isinstance(frame.f_trace, _Trap):
                frame.f_trace = _Trap(self, frame, count())

    def end(self) -> None:
        if self._tracing and isinstance(sys.gettrace(), Eviction):
            sys.settrace(self.other_tracer)
        self._tracing = self.wanted = False

    def __call__(self, frame: FrameType, event: str, _: object) -> Any:
        """The thread's trace function, which hears of each frame that starts or resumes."""
        if isinstance(frame.f_trace, _Trap) or is_runtime(frame) or not self._root():
            return None
        caller = frame.f_back and frame.f_back.f_trace
        if isinstance(caller, _Trap) and _cleaning_up():
            return _Trap(self, frame, caller.lines)
        resumable = frame.f_code.co_flags & (CO_COROUTINE | CO_ASYNC_GENERATOR)
        return _Trap(self, frame, count()) if resumable else None


def on_signal(number: int, frame: FrameType | None) -> None:
    """Start the evictions that this thread is asked for, and raise at once where that is safe."""
    for eviction in _evictions[::-1]:
        if eviction.wanted and eviction.thread == threading.get_ident() and eviction.stack():
            eviction.begin()
            if frame and _is_in_program(eviction.stack(frame)):
                raise Evicted


class _BreakIn(Evicted):
    """Raised from another thread. Python builds it in the target thread, which starts the trace."""

    def __init__(self) -> None:
        on_signal(0, None)


def _is_in_program(stack: list[FrameType]) -> bool:
    """Whether an exception raised on top of this stack would leave the runtime unharmed."""
    return bool(stack) and stack[-1] in _program_frames(stack)


def _program_frames(stack: list[FrameType]) -> Iterator[FrameType]:
    """The frames in which an exception does no harm.

    A plain function of the runtime must finish, and so must the standard library's that it calls.
    But a node's method may run the program's own code, such as a generator of recipients.
    """
    in_method = False
    for frame in stack:
        package = package_of(frame.f_globals.get("__name__"))
        if package not in _RUNTIME:
            in_method = in_method and package in sys.stdlib_module_names
            if not in_method:
                yield frame
        elif not (frame is stack[0] or frame.f_code.co_flags & CO_COROUTINE):
            if package in ("trio", "outcome"):
                return
            in_method = in_method or package == "actors"


def _cleaning_up() -> bool:
    """Whether a handler is at work on a cancellation or an eviction."""
    return not isinstance(sys.exception(), Exception | None)


class _Trap:
    """One frame's trace function."""

    def __init__(self, eviction: Eviction, frame: FrameType, lines: Iterator[int]) -> None:
        """`lines` counts the lines of cleanup, in this frame and in all that it calls."""
        self._eviction, self.lines = eviction, lines
        self._last = frame.f_lasti, frame.f_lineno
        self._raised_in: FrameType | None = None

    def __call__(self, frame: FrameType, event: str, _: object) -> None:
        if event != "line":
            return
        (offset, line), self._last = self._last, (frame.f_lasti, frame.f_lineno)
        leaves_a_with_block = frame.f_lasti > offset and frame.f_lineno < line
        if leaves_a_with_block or (_cleaning_up() and next(self.lines) < _CLEANUP_LINES):
            return
        self._raised_in = frame
        del self  # The traceback must not keep this trap alive: see `__del__`.
        raise Evicted

    def __del__(self) -> None:
        """When a trace function raises, Python stops tracing and drops it. Start again."""
        if (frame := self._raised_in) is not None:
            frame.f_trace = _Trap(self._eviction, frame, self.lines)
            sys.settrace(self._eviction)
