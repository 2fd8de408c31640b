"""Sinks that hand each line of the log to a logger, as its round ends."""

import logging
import sys
from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Any

import structlog

from localcolor.logs import Sink
from localcolor.logs.reader import Line, involved, lines_in, parse
from localcolor.model.errors import InputError
from localcolor.model.wording import printable, value_text

_BOUND = ("vertex", "round", "phase")
_ALWAYS_TAKEN = {"self", "method_name", "exc_info", "stack_info", "positional_args"}
_ALWAYS_TAKEN |= {"stack", "exception", "_record", "_from_structlog"}
_TAKEN_BY = {
    "add_log_level": {"level"},
    "add_log_level_number": {"level_number"},
    "add_logger_name": {"logger"},
    "TimeStamper": {"timestamp"},
    "ConsoleRenderer": {"level", "timestamp", "logger", "logger_name"},
    "LogCapture": {"log_level"},
}
"""The keys that structlog's own processors overwrite, or read as something else."""
_TAKEN_BY_LOGGING = {*vars(logging.makeLogRecord({})), "message", "asctime", "stacklevel"}
_TAKEN_BY_LOGGING |= _ALWAYS_TAKEN | _TAKEN_BY["ConsoleRenderer"]


def logger_sink(logger: Any) -> Sink:
    """Every event is logged at level `info`, but the end of a run that failed at `error`."""
    if isinstance(logger, logging.Logger | logging.LoggerAdapter):
        return _parsing(partial(_to_logging, logger))
    if not callable(getattr(logger, "bind", None)):
        raise InputError(
            "log must be a path, a structlog logger or a logger of the logging module, "
            f"not a value of type {type(logger).__name__}."
        )
    bound, configuration = logger.bind(), structlog.get_config()
    taken = _taken(configuration["processors"])
    if isinstance(bound, structlog.stdlib.BoundLogger) or isinstance(
        configuration["logger_factory"], structlog.stdlib.LoggerFactory
    ):
        taken |= _TAKEN_BY_LOGGING

    def emit(line: Line) -> None:
        failed, event = _is_failure(line), line.pop("event")
        stamped = bound.bind(**{key: line.pop(key) for key in _BOUND if key in line})
        write = stamped.error if failed else stamped.info
        try:
            write(event, **_renamed(line, taken))
        except KeyError:  # From a logger of the logging module that `wrap_logger` hides.
            write(event, **_renamed(line, taken | _TAKEN_BY_LOGGING))

    return _parsing(emit)


def _to_logging(logger: Any, line: Line) -> None:
    """The fields become attributes of the record, beside those that adapters add."""
    level = logging.ERROR if _is_failure(line) else logging.INFO
    message = line.pop("event")
    extra = _renamed(line, _TAKEN_BY_LOGGING)
    while isinstance(logger, logging.LoggerAdapter):  # Its own `log` would drop our fields.
        message, keywords = logger.process(message, {})
        logger, extra = logger.logger, {**(keywords.get("extra") or {}), **extra}
    logger.log(level, message, extra=extra)


def _is_failure(line: Line) -> bool:
    return bool(line["event"] == "end" and line["status"] == "failed")


def _renamed(fields: Line, taken: set[str]) -> Line:
    """A field whose name is taken gets underscores until it is free."""
    fields = dict(fields)
    for key in sorted(taken.intersection(fields)):
        free = f"{key}_"
        while free in fields:
            free += "_"
        fields[free] = fields.pop(key)
    return fields


def _taken(processors: Iterable[object]) -> set[str]:
    """The field names that a logger with these processors would lose or fail on."""
    names = (getattr(processor, "__name__", type(processor).__name__) for processor in processors)
    return _ALWAYS_TAKEN.union(*(_TAKEN_BY.get(name, ()) for name in names))


def console_sink(vertices: Collection[str] = (), events: Collection[str] = ()) -> Sink:
    """Prints to standard error the events with one of these names that concern these labels."""
    width = 13  # Passed by position, since structlog 25.5 renamed this argument.
    renderer = structlog.dev.ConsoleRenderer(width, colors=sys.stderr.isatty(), sort_keys=False)
    logger = structlog.BoundLogger(structlog.WriteLogger(_Stderr()), [renderer], {})  # type: ignore[arg-type]
    taken, labels = _taken([renderer]), frozenset(vertices)

    def emit(line: Line) -> None:
        if events and line["event"] not in events:
            return
        if not labels or not labels.isdisjoint(involved(line)):
            fields = {
                printable(key) + "_" * (key in taken): _Shown(printable(value_text(value, 16)))
                for key, value in line.items()
            }
            logger.msg(str(fields.pop("event")), **fields)

    return _parsing(emit)


class _Shown:
    """Text that the renderer prints without quotes."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __repr__(self) -> str:
        return self._text


class _Stderr:
    """Whatever standard error is at the time: a progress bar replaces it to print above itself."""

    def write(self, text: str) -> None:
        sys.stderr.write(text)

    def flush(self) -> None:
        sys.stderr.flush()


def _parsing(emit: Callable[[Line], None]) -> Sink:
    def write(pieces: list[bytes]) -> None:
        for text in lines_in(pieces):
            if line := parse(text):
                emit(line)

    return write
