"""Where a log goes. A file holds whole lines after every round, so a kill loses little."""

import gzip
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any, Protocol

import trio

from localcolor.files.text.atomic import descriptor_of
from localcolor.logs import Sink as Sink
from localcolor.model.errors import InputError, OutputError
from localcolor.model.wording import plain_json


class Logger(Protocol):
    """A structlog logger, or one of the standard library."""

    def info(self, *args: Any, **kwargs: Any) -> Any: ...


LogTarget = str | os.PathLike[str] | Logger


def interrupted_end(rounds: int) -> bytes:
    """The last line of a run that was stopped. It needs no writer, so a signal handler may ask."""
    return b'{"event":"end","status":"interrupted","rounds":%d}\n' % rounds


@contextmanager
def open_sink(log: LogTarget | None) -> Iterator[Sink | None]:
    """The sink for what a user passed as `log`."""
    if log is None or isinstance(log, str | os.PathLike):
        with file_sink(log) as sink:
            yield sink
    else:
        from localcolor.logs.loggers import logger_sink  # structlog is slow to import.

        yield logger_sink(log)


def joined(*sinks: Sink | None) -> Sink | None:
    """One sink that feeds all that are given, in order."""
    present = [sink for sink in sinks if sink]

    def write(pieces: list[bytes]) -> None:
        for sink in present:
            sink(pieces)

    return write if present else None


def is_stdout(log: object) -> bool:
    """Whether this log goes to standard output, by whatever name."""
    descriptor = descriptor_of(os.fspath(log)) if isinstance(log, str | os.PathLike) else None
    return descriptor == 1 or (descriptor is not None and os.path.sameopenfile(descriptor, 1))


@contextmanager
def file_sink(path: str | os.PathLike[str] | None) -> Iterator[Sink | None]:
    """A sink that writes to `path`, through gzip if its name ends in `.gz`."""
    if path is None:
        yield None
        return
    name, stack = os.fspath(path), ExitStack()
    try:
        with _named_errors(name):
            file = _open(name, stack)
            on_terminal = file.isatty()
            if name.lower().endswith(".gz"):
                file = stack.enter_context(gzip.GzipFile("", "wb", 3, file, mtime=0))

        @trio.lowlevel.enable_ki_protection
        def write(pieces: list[bytes]) -> None:
            with _named_errors(name):
                for piece in pieces:
                    file.write(plain_json(piece) if on_terminal else piece)
                file.flush()

        yield write
    finally:
        with _named_errors(name):
            stack.close()


def _open(name: str, stack: ExitStack) -> Any:
    if name == "-":
        sys.stdout.flush()
        if not hasattr(sys.stdout, "buffer"):
            raise InputError("standard output takes only text here. Name a file for the log.")
        return sys.stdout.buffer
    if (descriptor := descriptor_of(name)) is not None:
        sys.stdout.flush()
        return stack.enter_context(open(descriptor, "wb", closefd=False))
    file = stack.enter_context(open(name, "ab"))  # noqa: SIM115
    if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        _lock(file, name)
        file.truncate(0)
    return file


def _lock(file: IO[bytes], name: str) -> None:
    """Lock the file until it is closed, where the system and the file system have locks."""
    with suppress(ImportError, OSError):
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{name}: another run is writing its log there. Give each run its own file."
            ) from None


@contextmanager
def _named_errors(name: str) -> Iterator[None]:
    try:
        yield
    except OutputError:
        raise
    except OSError as error:
        if isinstance(error, BrokenPipeError) and is_stdout(name):
            raise
        name = "standard output" if name == "-" else name
        raise OutputError(f"{name}: the log cannot be written: {error.strerror}.") from error
