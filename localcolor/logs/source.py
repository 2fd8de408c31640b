"""Reads a log from a file or a pipe, with or without gzip, as lines of UTF-8."""

import codecs
import gzip
import io
import os
import shutil
import stat
import sys
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from localcolor.model.errors import InputError

_GZIP = b"\x1f\x8b"
_LONGEST_FIRST_LINE = 2**22
_BUFFER = 2**16


class LogSource:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = os.fspath(path)
        self.name = "standard input" if self._path == "-" else self._path
        with self._named_errors():
            if self._path == "-":
                self._spool(sys.stdin.buffer)
            elif stat.S_ISFIFO(os.stat(path).st_mode):
                with open(path, "rb") as pipe:
                    self._spool(pipe)

    def _spool(self, pipe: IO[bytes]) -> None:
        """A pipe can be read only once, so it is copied to a file that lives as long as this."""
        descriptor, self._path = tempfile.mkstemp(".jsonl")
        weakref.finalize(self, os.remove, self._path)
        with open(descriptor, "wb") as copy:
            shutil.copyfileobj(pipe, copy)

    def lines(self) -> Iterator[bytes]:
        with self._opened() as file:
            yield from file

    def first_line(self) -> tuple[int, bytes]:
        """The first line that is not blank, and its number. Safe on a huge file without lines."""
        with self._opened() as file:
            for number, text in enumerate(iter(lambda: file.readline(_LONGEST_FIRST_LINE), b""), 1):
                if text.startswith(b'{"event":"start"') and not text.endswith(b"\n"):
                    return number, text + file.readline()  # It may hold an ID for each vertex.
                if text.strip():
                    return number, text
        return 1, b""

    @contextmanager
    def _opened(self) -> Iterator[io.BufferedReader]:
        with self._named_errors(), ExitStack() as stack:
            file: Any = stack.enter_context(open(self._path, "rb", _BUFFER))
            if file.peek(2).startswith(_GZIP):
                file = _buffered(_unpacked(stack.enter_context(gzip.GzipFile(fileobj=file))))
            encoding = _encoding(file.peek(4)[:4])
            yield file if encoding is None else _buffered(_recoded(file, encoding))

    @contextmanager
    def _named_errors(self) -> Iterator[None]:
        try:
            yield
        except (zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{self.name}: the gzip data is damaged ({error}).") from None
        except OSError as error:
            raise InputError(f"{self.name}: cannot be read: {error.strerror}.") from None


def _unpacked(file: gzip.GzipFile) -> Iterator[bytes]:
    """All that can be unpacked, also when a kill left the stream without its end."""
    try:
        yield from iter(lambda: file.read1(_BUFFER), b"")
    except EOFError:
        return


def _encoding(start: bytes) -> str | None:
    """What an editor or PowerShell saved the log as, unless that is plain UTF-8."""
    marks = {
        "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
        "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
        "utf-8-sig": (codecs.BOM_UTF8,),
        "utf-16-le": (b'{\0"\0',),
        "utf-16-be": (b'\0{\0"',),
    }
    return next((encoding for encoding, mark in marks.items() if start.startswith(mark)), None)


def _recoded(file: IO[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for chunk in iter(lambda: file.read(_BUFFER), b""):
        yield decoder.decode(chunk).encode()


class _Chunks(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = filter(None, chunks), b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._rest or next(self._chunks, b"")
        size = min(len(chunk), len(buffer))
        buffer[:size], self._rest = chunk[:size], chunk[size:]
        return size


def _buffered(chunks: Iterator[bytes]) -> io.BufferedReader:
    return io.BufferedReader(_Chunks(chunks), _BUFFER)
