"""A file that is being read: its text, its notes, and errors that say where."""

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import IO, Any, NamedTuple

from localcolor.files.text.encoding import to_utf8
from localcolor.files.text.options import ReadOptions
from localcolor.files.text.unpack import ARCHIVE, check_kind, read_bytes, read_stream
from localcolor.model.errors import InputError
from localcolor.model.wording import listing, printable

FilePath = str | os.PathLike[str]

_LONGEST_LINE = 2**24
_IDLE_BYTES = 2**23
_IDLE = re.compile(
    rb'(?m)^(?:[#%](?! isolated: )(?:\W.*|\w*)|c(?! label )(?: .*)?|//.*)$|[\x00- ,;|"]+'
)


class Line(NamedTuple):
    number: int
    text: str
    """Without the spaces at its ends."""


class Source:
    def __init__(
        self, file: FilePath | IO[Any], options: ReadOptions, *, can_pick: bool = True
    ) -> None:
        if isinstance(file, str | os.PathLike):
            path = os.fspath(file)
            self.name = "standard input" if path == "-" else path
            self.raw = read_bytes(path, self.name, options.max_bytes)
        elif hasattr(file, "read"):
            name = getattr(file, "name", None)
            self.name = name if name and isinstance(name, str) else "the open file"
            self.raw = read_stream(file, self.name, options.max_bytes)
        else:
            raise InputError(f"expected a path or an open file, not {type(file).__name__}.")
        self.extension = extension_of(self.name)
        self.options = options
        self.delimiter: str | None = None
        """Known if the content was made from rows, as a sheet's is."""
        self.shape = ""
        """What the content was read as. The reading opens with it, and goes on with `facts`."""
        self.facts: list[str] = []
        self.unused: set[str] = set()
        self.notes: list[str] = []
        """What the user should look at. What is routine belongs in the reading."""
        self.encoding_note: str | None = None
        for _ in range(2):  # A workbook may be in an archive.
            if ARCHIVE.match(self.raw):
                self._open_archive(can_pick)
        if ARCHIVE.match(self.raw):
            raise self.error(None, "archives are nested over the limit. Extract the file.")
        check_kind(self.raw, self.name)

    def _open_archive(self, can_pick: bool) -> None:
        from localcolor.files.text.archives import contents

        parts, aside, kind = contents(self.raw, self.name, self.options.max_bytes)
        pick = self.options.pick or 1
        if not parts:
            only = f", only {listing(list(map(shown, aside)))}" if aside else ""
            raise self.error(None, f"there is no {kind} with data in it{only}.")
        if parts[1:]:
            if self.options.pick is None or pick > len(parts):
                names = listing([f"{at} {shown(p.name)}" for at, p in enumerate(parts, 1)], 20)
                remedy = "Choose one with --pick N" if can_pick else "Save the right one by itself"
                raise self.error(None, f"it holds {len(parts):,} {kind}s: {names}. {remedy}.")
            self.options = replace(self.options, pick=None)
        part = parts[pick - 1 if parts[1:] else 0]
        self.facts.append(f"{kind} {shown(part.name)}")
        if aside:
            self.unused.add(listing(list(map(shown, aside)), 4))
        self.name, self.raw = f"{self.name} ({printable(part.name)})", part.read()
        self.extension = extension_of(part.name)
        if kind == "sheet":
            self.extension, self.delimiter = ".csv", ","
            self.pick(1, None)
            self.options = replace(self.options, encoding=None, pick=None)

    @cached_property
    def data(self) -> bytes:
        """The content as UTF-8 with LF line ends."""
        data, self.encoding_note = to_utf8(self.raw, self.name, self.options.encoding)
        room = max(_IDLE_BYTES, 2 * self.options.max_vertices)  # METIS has a line per vertex.
        if _idle_bytes(data) > room:
            data = data[: data.find(b"\n", len(data.rstrip(b"\n\t ,;"))) + 1 or len(data)]
            if (idle := _idle_bytes(data)) > room:
                fact = f"about {idle // 10**6:,} MB of it are empty lines, spaces or comments"
                self.doubt(None, fact, "That is over the limit")
        self.raw = data
        return data

    def become_table(self, rows: Iterable[Iterable[object]]) -> None:
        """Replace the content with these rows, for the readers of tables."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
        self.raw = self.data = text.getvalue().encode()
        self.extension, self.delimiter = ".csv", ","

    def release(self) -> None:
        """Free the content, which is as large as the graph that is about to be built."""
        self.raw = self.data = b""

    def lines(self, comments: tuple[str, ...] = ()) -> Iterator[Line]:
        """The lines that are not empty and start with none of `comments`."""
        data, number, position = self.data, 1, 0
        for match in _line_pattern(comments).finditer(data):
            number += data.count(b"\n", position, match.start())
            position = match.end()
            text = match[1].decode().strip()
            if text and not text.startswith(comments):
                yield Line(number, text)

    @cached_property
    def last_line(self) -> int:
        return self.data.count(b"\n") + (not self.data.endswith(b"\n"))

    def error(self, line: int | None, reason: str) -> InputError:
        where = self.name if line is None else f"{self.name}, line {line}"
        return InputError(f"{where}: {reason}")

    def expected(self, line: Line, what: str) -> InputError:
        cut = line.number == self.last_line and not self.data.endswith(b"\n")
        remedy = "The file seems cut off." if cut else "Correct the line, or choose a --format."
        return self.error(line.number, f"expected {what}, found {shown(line.text)}. {remedy}")

    def meaningless(self, option: str) -> InputError:
        flag = "--" + option.replace("_", "-")
        return self.error(None, f"{flag} has no meaning for this format. Leave it out.")

    def check_vertices(self, count: int, line: int | None = None) -> None:
        self._check(count, self.options.max_vertices, "vertices", line)

    def check_edges(self, count: int, line: int | None = None) -> None:
        self._check(count, self.options.max_edges, "edges", line)

    def _check(self, count: int, limit: int, what: str, line: int | None) -> None:
        if count > limit:
            reason = f"{count:,} {what} are over the limit of {limit:,}."
            raise self.error(line, f"{reason} Raise it with --max-{what}.")

    def check_line(self, size: int, line: int) -> None:
        """Words cost many times their bytes, so a line is measured before it is split."""
        if size > _LONGEST_LINE:
            reason = f"the line is over the limit of {_LONGEST_LINE:,} bytes. Check --format."
            raise self.error(line, reason)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.name}: {text}")

    def doubt(self, line: int | None, fact: str, cause: str) -> None:
        """Refuse a file that can be read but is probably not whole, unless told to go on."""
        if not self.options.lenient:
            raise self.error(line, f"{fact}. {cause}; --lenient reads it as it is.")
        self.note(f"{fact}.")

    def falls_short(self, found: int, announced: int, what: str) -> None:
        fact = f"the header announces {announced:,} {what}, but there are only {found:,}"
        self.doubt(self.last_line, fact, "The file seems cut off")

    def pick(self, count: int, second_line: int | None) -> int:
        """The index of the graph to read, of `count`. The second starts in `second_line`."""
        pick = self.options.pick
        if count == 0:
            raise self.error(None, "the file holds no graph.")
        if pick is None and count > 1:
            reason = f"the file holds {count:,} graphs. Choose one with --pick, from 1 to {count}."
            raise self.error(second_line, reason)
        if pick is not None and pick > count:
            raise self.error(None, f"there is no graph {pick} to --pick: the file holds {count:,}.")
        return (pick or 1) - 1


@cache
def _line_pattern(comments: tuple[str, ...]) -> re.Pattern[bytes]:
    """A line from its first visible character on. Comments are passed without a Python step."""
    others = "".join(f"(?!{re.escape(mark)})" for mark in comments).encode()
    return re.compile(rb"(?m)^[\x00-\t\x0b- ]*" + others + rb"([!-\xff][^\n]*)")


def skip(piece: bytes, data: bytes, position: int = 0) -> int:
    """The position after all the matches of `piece` that follow each other from `position` on.

    A pattern that began with `(?:piece)*` would retry them all whenever its rest fails.
    """
    pieces = re.compile(rb"(?:%s){1,1000}" % piece)
    while match := pieces.match(data, position):
        position = match.end()
    return position


def _idle_bytes(data: bytes) -> int:
    """An estimate, from samples, of how much lies in long stretches that say nothing."""
    step = 2**20
    windows = (data[at : at + 2048] for at in range(step, len(data), step))
    lines = (text[text.find(b"\n") + 1 : text.rfind(b"\n") + 1 or None] for text in windows)
    return step * sum(len(_IDLE.sub(b"", text)) < len(text) // 50 for text in lines)


def extension_of(path: FilePath) -> str:
    """In lower case, and before any extension of a packer."""
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", os.fspath(path).lower()))[1]


def shown(value: object) -> str:
    """A piece of input, quoted and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:56]}...{text[-1]}"


def whole(word: str) -> int | None:
    """The whole number that `word` spells, if any."""
    return int(word) if word.isascii() and word.isdigit() and len(word) <= 100 else None
