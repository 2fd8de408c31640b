"""Choosing lines of a log by round, phase, event, message kind and vertex."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import combinations, takewhile
from unicodedata import normalize

from localcolor.explain.overview import Overview
from localcolor.logs.reader import Entry, Line, Log, involved, stamp
from localcolor.logs.schema import is_link_fault
from localcolor.model.errors import InputError
from localcolor.model.wording import listing, many, own_fields, value_text

HEADERS = (">Round", "Phase", "Event", "Vertex", "Details")
_LABELS_COMPARED = 20_000


@dataclass(frozen=True)
class Selection:
    """A line must pass every filter. An empty one lets all pass."""

    rounds: tuple[int, float] | None = None
    phases: frozenset[str] = frozenset()
    events: frozenset[str] = frozenset()
    kinds: frozenset[str] = frozenset()
    vertices: frozenset[str] = frozenset()

    def covers(self, round: int | None, phase: str | None) -> bool:
        if self.rounds and (round is None or not self.rounds[0] <= round <= self.rounds[1]):
            return False
        return not self.phases or not self.phases.isdisjoint(_names_of(phase or ""))

    def _matches(self, line: Line) -> bool:
        event = line["event"]
        if self.events and event not in self.events:
            return False
        if self.kinds and (not _is_on_an_edge(line) or line["kind"] not in self.kinds):
            return False
        if self.vertices and self.vertices.isdisjoint(involved(line)):
            return False
        return self.covers(*stamp(line))

    def of(self, log: Log) -> Iterator[Entry]:
        """The chosen lines. Rounds only grow along a log, so reading stops after the last."""
        if not log.header["settings"].get("log_messages") and (
            (self.kinds and not self.events & {"drop", "delay"}) or self.events == {"message"}
        ):
            raise InputError(f"{log.name} holds no messages. Repeat the run with --log-messages.")
        last = self.rounds[1] if self.rounds else math.inf
        for entry in log.entries(messages=not self.events or "message" in self.events):
            if (stamp(entry.line)[0] or 0) > last:
                return
            if self._matches(entry.line):
                yield entry

    def why_empty(self, log: Log) -> str:
        """Names the filter that no line of the log can pass, if there is one."""
        overview, phases = Overview(log), {}
        if self.phases:
            phases = dict.fromkeys(x["phase"] for x in log.without_messages() if "phase" in x)
            if any(self.phases.intersection(_names_of(phase)) for phase in phases):
                phases |= dict.fromkeys(self.phases)
        for what, wanted, present in (
            ("phase", self.phases, phases),
            ("event", self.events, overview.events),
            ("message kind", self.kinds, overview.kinds),
        ):
            if wanted and wanted.isdisjoint(present):
                others = listing(list(present), 40) or "none"
                return f"no line has the {what} {min(wanted)!r}. The log has {others}."
        if self.rounds and self.rounds[0] > overview.progress.round:
            return f"no line matches: the log ends with round {overview.progress.round:,}."
        return "no line matches."


def _names_of(phase: str) -> list[str]:
    """A phase inside calls, `a/b/c`, is also chosen by `a`, `a/b`, `b`, `b/c` and `c`."""
    parts = phase.split("/")
    ends = combinations(range(len(parts) + 1), 2)
    return ["/".join(parts[start:end]) for start, end in ends] if len(parts) < 20 else [phase]


def _is_on_an_edge(line: Line) -> bool:
    return line["event"] == "message" or is_link_fault(line)


def row(line: Line) -> tuple[str, ...]:
    """A line's cells under `HEADERS`."""
    when = stamp(line)
    round, phase = "" if when[0] is None else f"{when[0]:,}", when[1] or ""
    if not _is_on_an_edge(line):
        return round, phase, line["event"], line.get("vertex", ""), "  ".join(own_fields(line))
    size = f", {many(line['bits'], 'bit')}" if "bits" in line else ""
    content = f": {value_text(line['content'])}" if line.get("content", {}) != {} else ""
    fault = "".join(f"  {key}={line[key]}" for key in ("late", "physical_round") if key in line)
    edge = f"{line['src']} → {line['dst']}"
    return round, phase, line["event"], edge, line["kind"] + size + content + fault


def vertex_lines(log: Log) -> Iterator[Line]:
    """The `vertex` lines, which follow the first line. The rest is not read."""
    opening = takewhile(lambda line: line["event"] in ("start", "vertex"), log)
    return (line for line in opening if line["event"] == "vertex")


def find_vertex(log: Log, label: str) -> str:
    """The log's spelling of a typed label, whose accents may be stored in another form."""
    composed = normalize("NFC", label)
    labels, twins, count = [], [], 0
    for count, line in enumerate(vertex_lines(log), 1):
        if line["vertex"] == label:
            return label
        if normalize("NFC", line["vertex"]) == composed:
            twins.append(line["vertex"])
        if count <= _LABELS_COMPARED:
            labels.append(line["vertex"])
    if len(twins) == 1:
        return str(twins[0])
    hint = f"Its vertices are {listing(labels, 5)}." if 0 < count == len(labels) else ""
    alike = [other for other in labels if other.casefold() == label.strip().casefold()]
    if not label.isdigit() and (close := alike or get_close_matches(label, labels, 1)):
        hint = f"Did you mean {close[0]!r}?"
    if count < log.header["vertices"]:
        hint = f"It is cut off after {count:,} of its {log.header['vertices']:,} vertices."
    raise InputError(f"{log.name} has no vertex {label!r}. {hint}".strip())
