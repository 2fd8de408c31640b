"""Reads a log as a stream of lines, so that memory does not grow with its size.

Every line that comes out has the fields that its kind of event always has, with their types.
Only the last line may be broken: that is what a kill or a full disk leaves.
"""

import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import orjson

from localcolor.logs import FORMAT_VERSION
from localcolor.logs.schema import RUN_EVENTS, fits_built_in_event, is_link_fault, malformed
from localcolor.logs.source import LogSource
from localcolor.model.errors import InputError
from protocol.catalog import BUILT_INS

Line = dict[str, Any]

_LONG_NUMBER = re.compile(rb"[0-9]{19}")
_MESSAGE = b'{"event":"message",'


class Entry(NamedTuple):
    number: int
    """The line's number in the file, from 1."""
    text: bytes
    line: Line


def built_in(header: Line) -> bool:
    """Whether the run is of a built-in algorithm, or of a variant of one."""
    return header.get("based_on", header["algorithm"]) in BUILT_INS


def concerns(line: Line) -> Iterable[str]:
    """The labels of the vertices whose story `line` belongs to, each once."""
    event = line["event"]
    if event != "vertex" and event in RUN_EVENTS:
        return ()
    if is_link_fault(line):
        return line["src"], line["dst"]
    members = line.get("permutation") if event == "permutation" else None
    if not isinstance(members, list):
        return (line["vertex"],)
    return dict.fromkeys([line["vertex"], *(m for m in members if isinstance(m, str))]).keys()


def stamp(line: Line) -> tuple[int | None, str | None]:
    """When a line was logged. The `round` of a failed run's `end` is that of the cause instead."""
    if line["event"] in ("start", "vertex", "end"):
        return None, None
    return line["round"], line["phase"]


def involved(line: Line) -> Iterable[str]:
    """The labels of the vertices that the line `concerns`, or of a message's two ends."""
    return (line["src"], line["dst"]) if line["event"] == "message" else concerns(line)


class Log:
    """A log file, plain or gzip. Each iteration starts anew. `-` reads standard input.

    A variant may log an event of its own under a built-in name. Where its fields do not fit that
    name, iteration gives it a trailing `_`, and only `entries` gives it as it was written.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._source = LogSource(path)
        self.name = self._source.name
        self.ending: Line | None = None
        """After a full pass: the `end` line, if there is one."""
        self.notes: list[str] = []
        """After a full pass: what the reader of the log should know about it."""
        self._recoded = False
        self.header = self._header()
        self.built_in = built_in(self.header)
        self._variant = self.built_in and "based_on" in self.header

    def __iter__(self) -> Iterator[Line]:
        return self._with_variant_events_renamed(
            line for _, _, line in self._entries(messages=True)
        )

    def without_messages(self) -> Iterator[Line]:
        """All other lines, several times faster, as `message` lines are not even parsed."""
        entries = self._entries(messages=False)
        return self._with_variant_events_renamed(
            line for _, _, line in entries if line["event"] != "message"
        )

    def with_messages_of(self, label: str) -> Iterator[Line]:
        """All lines but the messages that cannot be this vertex's, which are not even parsed."""
        quoted = json.dumps(label)  # With escapes, a label has several spellings to look for.
        entries = self._entries(False, unless=b"" if "\\" in quoted else quoted.encode())
        return self._with_variant_events_renamed(line for _, _, line in entries)

    def _with_variant_events_renamed(self, lines: Iterator[Line]) -> Iterator[Line]:
        if not self._variant:
            return lines
        return (x if fits_built_in_event(x) else x | {"event": f"{x['event']}_"} for x in lines)

    def entries(self, *, messages: bool = True) -> Iterator[Entry]:
        """The lines with their numbers and texts. `messages=False` permits skipping those."""
        return map(Entry._make, self._entries(messages))

    def _entries(
        self, messages: bool, unless: bytes | None = None
    ) -> Iterator[tuple[int, bytes, Line]]:
        """Without `messages`, a message's line is skipped `unless` it holds these bytes."""
        ending, whole, broken = None, 0, 0
        strict = self.built_in and not self._variant
        for number, text in enumerate(self._source.lines(), 1):
            skippable = not messages and text.startswith(_MESSAGE) and text.endswith(b"}\n")
            if skippable and not broken and (unless is None or unless not in text):
                whole = number
                continue
            if (line := parse(text)) is None:
                text, line = self._recode(text)
            if line is None and not text.strip(b" \t\r\n\0\x1a"):
                continue
            if broken:
                raise self._error(broken, "this is not a JSON object, so the log is damaged")
            if line is None:
                broken = number
                continue
            if reason := malformed(line, built_in=strict):
                raise self._error(number, reason)
            if line["event"] == "start" and whole:
                raise self._error(number, "a second run starts here. Give each run its own file")
            if line["event"] == "end":
                ending = line
            whole = number
            yield number, text, line
        if broken and ending:
            raise self._error(broken, "this is not a JSON object, and it follows the log's end")
        self.ending, self.notes = ending, self.notes[: self._recoded]
        if not ending:
            self.notes.append(self._cut_off(whole, bool(broken)))

    def _recode(self, text: bytes) -> tuple[bytes, Line | None]:
        """A line that is no JSON in UTF-8 may have been saved anew, by an editor on Windows."""
        recoded = text.decode("cp1252", "replace").encode()
        if (line := parse(recoded)) is None:
            return text, None
        if not self._recoded:
            self._recoded = True
            self.notes.insert(
                0,
                f"{self.name} is not UTF-8 as localcolor wrote it, so it is read as Windows-1252 "
                "(cp1252). If labels look wrong, convert it back to UTF-8.",
            )
        return recoded, line

    def _cut_off(self, whole: int, broken: bool) -> str:
        where = "in the middle of a line" if broken else "before its `end` line"
        return (
            f"{self.name} is cut off {where}: the run was killed, or is still going. "
            f"It is read up to line {whole:,}, its last whole one."
        )

    def _header(self) -> Line:
        number, text = self._source.first_line()
        line = parse(text) or self._recode(text)[1]
        if line is None or line.get("event") != "start" or "format_version" not in line:
            raise InputError(f"{self.name}: {_not_a_log(text, line)}")
        version = line["format_version"]
        if type(version) is not int or version < 1:
            raise self._error(number, f"the format version must be a whole number, not {version!r}")
        if version > FORMAT_VERSION:
            raise InputError(
                f"{self.name}: the log has format version {version}, and this localcolor reads "
                f"up to version {FORMAT_VERSION}. Upgrade localcolor."
            )
        if reason := malformed(line):
            raise self._error(number, reason)
        return line

    def _error(self, number: int, reason: str) -> InputError:
        return InputError(f"{self.name}, line {number}: {reason}.")


def rows(path: str | os.PathLike[str], *, messages: bool = True) -> list[Line]:
    """A log's lines as dicts, with a warning if it is cut off or was saved in another encoding."""
    log = Log(path)
    lines = [x for _, _, x in log.entries(messages=messages) if messages or x["event"] != "message"]
    for note in log.notes:
        warnings.warn(note, stacklevel=3)
    return lines


def lines_in(pieces: list[bytes]) -> Iterator[bytes]:
    """The single lines in what a sink is given."""
    return (line for piece in pieces for line in piece.splitlines(keepends=True))


def parse(text: bytes) -> Line | None:
    """The JSON object in `text`, if there is one."""
    try:
        line = orjson.loads(text)
        # orjson rounds integers of over 64 bits, and refuses lone surrogates.
        if type(line) is not dict:
            return None
        exact = text.startswith(_MESSAGE) and type(line.get("round")) is int
        if exact or not _LONG_NUMBER.search(text):
            return line
    except orjson.JSONDecodeError:
        pass
    try:
        line = json.loads(text.decode())
    except (ValueError, RecursionError):
        return None
    return line if type(line) is dict else None


def _not_a_log(text: bytes, line: Line | None) -> str:
    text = text.strip()
    if not text:
        return "the file is empty, so it is not a log."
    if b"}\r{" in text:
        return "the lines end in a carriage return alone. Save the log with LF or CRLF line ends."
    if line is None and text.startswith(b'{"event":"start"'):
        return "the log's first line is cut off or damaged, so nothing can be read."
    if text in (b"{", b"["):
        return "not a log, which has one whole JSON object per line. `jq -c` writes that form."
    if line is not None and "event" in line:
        return "the log lacks its first line, the `start` event, which says what was run."
    return "not a localcolor log. `localcolor run GRAPH --log FILE` writes one."
