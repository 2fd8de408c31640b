"""Finding the exception and the line of a vertex program that an error should name."""

import os
import reprlib
import traceback
from collections.abc import Iterable
from contextlib import suppress
from types import FrameType

import trio

from actors.errors import RunError, shortened
from actors.eviction import Evicted, is_runtime

Stack = Iterable[tuple[FrameType, int]]
"""Frames and their lines, from the outermost inward."""
_COLLECTIONS = list, tuple, set, frozenset, dict
_WRAPPERS = "protocol.hosting", "protocol.calls", "protocol.passes", "localcolor.running"
"""The modules that stand between a program and the runtime. An error is not their fault."""


def first_cause(error: BaseException) -> BaseException:
    """What went wrong, out of the groups that nurseries wrap it in."""
    if not isinstance(error, BaseExceptionGroup):
        return error
    return min(map(first_cause, error.exceptions), key=_rank_of_cause)


def _rank_of_cause(cause: BaseException) -> tuple[bool, bool, str]:
    """The text breaks ties, since trio runs tasks in a random order."""
    consequence = isinstance(cause, trio.Cancelled | Evicted)
    return not isinstance(cause, KeyboardInterrupt), consequence, _text(cause)


def _text(error: BaseException) -> str:
    with suppress(Exception, Evicted):
        return shortened(f"{type(error).__name__}: {_message(error)}")
    return type(error).__name__


def _message(error: BaseException) -> str:
    """Printing all of a long collection, for every vertex that fails, could take minutes."""
    prints_its_argument = type(error).__str__ is BaseException.__str__ and len(error.args) == 1
    if prints_its_argument and type(items := error.args[0]) in _COLLECTIONS and len(items) > 1000:
        return reprlib.repr(items)
    return str(error)


def failure_of(error: BaseException, vertex: int, round: int) -> RunError:
    """The run's error for an exception that left a vertex program."""
    if isinstance(error, RunError) and error.vertices:
        notes = _notes(error, str(error))
        return error.reworded(after=notes) if notes else error
    text = _text(error)
    detail = f": {text}{place_of(traceback.walk_tb(error.__traceback__))}"
    if isinstance(error, TypeError | AttributeError) and "coroutine" in text:
        detail += ". Is an `await` missing, as in `inbox = await node.end_round()`?"
    elif isinstance(error, MemoryError):
        detail += ". Do its messages or its variables grow in every round?"
    elif "no running event loop" in text or "unrecognized yield" in text:
        detail += ". A vertex cannot use asyncio. Wait with `await node.sleep_until(round)`."
    detail += _notes(error, detail)
    failure = RunError("vertex {0} failed in round {round}", (vertex,), round, detail)
    failure.__cause__ = error
    return failure


def drop_tracebacks(*errors: BaseException) -> None:
    """Free the variables of a failed program, which these errors hold.

    They often lie on a cycle of references, and the collector of cycles is paused.
    """
    for error in errors:
        error.__traceback__ = error.__cause__ = error.__context__ = None
        if isinstance(error, BaseExceptionGroup):
            drop_tracebacks(*error.exceptions)


def _notes(error: BaseException, text: str) -> str:
    """An exception's notes, such as which call it left, to follow `text`."""
    notes = " ".join(map(str, getattr(error, "__notes__", ())))
    return notes and (" " if text.endswith((".", "?")) else ". ") + shortened(notes)


def place_of(stack: Stack) -> str:
    """The innermost line that is not the runtime's, in brackets."""
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in stack
        if not (is_runtime(frame) or str(frame.f_globals.get("__name__")).startswith(_WRAPPERS))
    ]
    return f" ({os.path.basename(places[-1][0])}, line {places[-1][1]})" if places else ""
