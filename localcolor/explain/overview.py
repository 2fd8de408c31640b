"""What a whole log amounts to, gathered in one pass and in bounded memory."""

import heapq
from collections import Counter
from dataclasses import dataclass
from typing import Any

from localcolor.explain.vocabulary import Vocabulary, subject_of
from localcolor.logs.reader import Line, Log
from localcolor.logs.schema import fits_built_in_event

MOST_SPANS = 32
_CLIQUES_KEPT = 6
_CALLS_KEPT = 40


@dataclass
class RoundRange:
    """Consecutive rounds, which are one row of the chart."""

    first: int
    last: int
    phase: str
    last_phase: str
    messages: int
    colored: int
    uncolored: int
    """At the end of round `last`."""
    parts: int = 1
    """How many rows with commits, or stretches without, were merged into this one."""

    def absorb(self, later: "RoundRange") -> None:
        self.last, self.last_phase, self.uncolored = later.last, later.last_phase, later.uncolored
        self.messages += later.messages
        self.parts += later.parts if self.colored or later.colored else 0
        self.colored += later.colored


class Progress:
    """All rounds so far, without gaps, in at most `MOST_SPANS` spans.

    Rounds in which nobody commits share a span, so that millions of silent ones take one row.
    When there are too many spans, the two smallest neighbors merge, within a phase if possible.
    """

    def __init__(self, vertices: int) -> None:
        self.spans: list[RoundRange] = []
        self.phases: dict[str, Counter[str]] = {}
        self.round, self.uncolored = 0, vertices
        self._phase, self._stride = "", 1

    def enter(self, line: Line) -> None:
        """Take a `phase` line."""
        self.pass_to(line["round"] - 1)
        self._phase = line["phase"]

    def count(self, line: Line) -> None:
        """Take a `round` line."""
        round, phase = line["round"], line["phase"]
        self.pass_to(round - 1)
        counts = line["messages"], line["colored"], line["uncolored"]
        self._add(RoundRange(round, round, phase, phase, *counts), active=round > 0)

    def pass_to(self, round: int) -> None:
        """Let silent rounds go by."""
        if round > self.round:
            phase = self._phase
            self._add(
                RoundRange(self.round + 1, round, phase, phase, 0, 0, self.uncolored), active=False
            )

    def _add(self, span: RoundRange, active: bool) -> None:
        tally = self.phases.get(span.phase) or self.phases.setdefault(span.phase, Counter())
        tally["rounds"] += span.last - self.round
        tally["active_rounds"] += active
        tally["messages"] += span.messages
        tally["colored"] += span.colored
        self.round, self.uncolored = span.last, span.uncolored
        if self.spans and self._continues(self.spans[-1], span):
            self.spans[-1].absorb(span)
            return
        self.spans.append(span)
        if len(self.spans) > MOST_SPANS:
            at = min(range(MOST_SPANS), key=self._merging_cost)
            self.spans[at].absorb(self.spans.pop(at + 1))
            self._stride = self.spans[at].parts // 2

    def _continues(self, last: RoundRange, span: RoundRange) -> bool:
        quiet = not (last.colored or span.colored)
        return last.last_phase == span.phase and (quiet or last.parts < self._stride)

    def _merging_cost(self, at: int) -> tuple[bool, int, int]:
        one, other = self.spans[at : at + 2]
        return one.last_phase != other.phase, one.parts + other.parts, one.colored + other.colored


class Overview:
    def __init__(self, log: Log) -> None:
        self.header, self.vocabulary = log.header, Vocabulary(log.header)
        self.progress = Progress(log.header["vertices"])
        self.events: Counter[str] = Counter()
        self.kinds: Counter[str] = Counter()
        """The `message` lines, by kind."""
        self.cliques = self.dense = 0
        self.most_friends: int | None = None
        """`None` without a decomposition."""
        self.skips: dict[str, tuple[int, Line]] = {}
        """By stage: how many vertices skipped it, and the line of the first."""
        self.calls: dict[str, int] = {}
        """By name: the most virtual rounds after which a vertex returned."""
        self._largest: list[tuple[int, int, str]] = []
        for line in log:
            if line["event"] == "message":
                self.kinds[line["kind"]] += 1
            else:
                self._take(line)
        if self.kinds:
            self.events["message"] = self.kinds.total()
        self.ending = log.ending

    def _take(self, line: Line) -> None:
        event = line["event"]
        self.events[event] += 1
        if event == "round":
            self.progress.count(line)
        elif event == "phase":
            self.progress.enter(line)
        elif event == "end":
            self.progress.pass_to(line["rounds"])
        elif event in ("call", "return") and "call" in line:
            self.vocabulary.tell(line, subject_of(self.header, line))
            name, rounds = str(line["call"]), line.get("virtual_rounds", 0)
            if type(rounds) is int and (name in self.calls or len(self.calls) < _CALLS_KEPT):
                self.calls[name] = max(self.calls.get(name, 0), rounds)
        elif event in ("skip", "verdict", "almost_clique") and fits_built_in_event(line):
            self._take_from_built_in(line)

    def _take_from_built_in(self, line: Line) -> None:
        event = line["event"]
        if not self.vocabulary.scope(line["phase"]).program:
            return
        if event == "skip":
            count, first = self.skips.get(stage := str(line.get("stage")), (0, line))
            self.skips[stage] = count + 1, first
        elif event == "verdict":
            self.dense += line["dense"]
            self.most_friends = max(self.most_friends or 0, line["friends"])
        elif "edge" not in line:
            self.cliques += 1
            heapq.heappush(self._largest, (len(line["members"]), -self.cliques, line["vertex"]))
            if len(self._largest) > _CLIQUES_KEPT:
                heapq.heappop(self._largest)

    @property
    def largest_cliques(self) -> list[tuple[str, int]]:
        """Leaders and sizes."""
        return [(leader, size) for size, _, leader in sorted(self._largest, reverse=True)]

    @property
    def phases(self) -> list[Line]:
        """The run's own table. If it did not finish, the sums over each phase's rounds."""
        if self.ending and "phases" in self.ending:
            return list(self.ending["phases"])
        return [{"name": name, **tally} for name, tally in self.progress.phases.items()]

    def to_json(self) -> dict[str, Any]:
        return {
            "start": self.header,
            "end": self.ending,
            "phases": self.phases,
            "timeline": [
                {key: value for key, value in vars(span).items() if key != "parts"}
                for span in self.progress.spans
            ],
            "events": self.events,
            "kinds": self.kinds,
        }
