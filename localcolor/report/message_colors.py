"""Which color a message carries. The log names only its kind, so this follows from the events."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from localcolor.report.frame import NO_COLOR, ColorEvent, ReplayFrame

_TRIES = [(kind, "message") for kind in ("Try", "Claim", "Bid")]


class _Assigned(NamedTuple):
    member: int
    color: int
    known: range
    """The rounds in which the member has its color from the leader, and has yet to claim it."""


class MessageColors:
    def __init__(self) -> None:
        self._relays: dict[int, int] = {}
        self._first: dict[int, int] = {}  # What each vertex announces when it first commits.
        self._final: dict[int, int] = {}
        self._assigned: list[_Assigned] = []
        self._due: defaultdict[tuple[int, int], deque[int]] = defaultdict(deque)

    def relay(self, member: int, relay: int) -> None:
        self._relays[member] = relay

    def commit(self, vertex: int, color: int) -> None:
        self._first.setdefault(vertex, color)
        self._final[vertex] = color

    def returned(self, vertex: int, color: int) -> None:
        """A called program announces its color as any other does."""
        self._first[vertex] = color

    def assign(self, leader: int, member: int, color: int, round: int) -> None:
        """The leader drew `color` in `round`. It travels on, by the member's relay if any."""
        path = list(dict.fromkeys([leader, self._relays.get(member, member), member]))
        for hop in pairwise(path):
            self._due[hop].append(color)
        self._assigned.append(_Assigned(member, color, range(round + len(path) - 1, round + 3)))

    def color_of(self, kind: str, src: int, dst: int) -> int:
        """For the kinds whose color is known before the round's events."""
        if kind == "Assignment" and self._due.get((src, dst)):
            return self._due[src, dst].popleft()
        if kind in ("Commit", "OldColor", "NewColor"):
            return (self._final if kind == "NewColor" else self._first).get(src, NO_COLOR)
        return NO_COLOR

    def close(self, frame: ReplayFrame) -> None:
        tried = {each.vertex: each.color for each in frame.attempts if each.name == "try"}
        for key in frame.samples.keys() & _TRIES:
            sample = frame.samples[key]
            sample.drawn = [f._replace(color=tried.get(f.src, NO_COLOR)) for f in sample.drawn]
        frame.attempts += self._held(frame.round)

    def _held(self, round: int) -> Iterator[ColorEvent]:
        self._assigned = [each for each in self._assigned if round < each.known.stop]
        if not self._assigned:
            self._due.clear()
        for member, color, known in self._assigned:
            if round in known:
                yield ColorEvent("held", member, color)
