"""Collects each vertex's lines for its story, up to a bound."""

from collections import deque
from functools import cached_property

from localcolor.explain.faults import is_hidden
from localcolor.explain.story import Sentence, Story, is_stop, whose, with_ids
from localcolor.explain.vocabulary import Vocabulary, subject_of
from localcolor.logs.reader import Line
from localcolor.logs.schema import RUN_EVENTS

OPENING_LINES = 150
CLOSING_LINES = 30
MOST_EVENTS = 240_000
"""In all stories together. Where there are many, each keeps fewer events than the two above."""
MOST_MESSAGES = 50_000
"""In a run with more, the stories list none."""
_MOST_IDS = 100_000


class _Lines:
    """A vertex's first and last events, and its messages among the first."""

    def __init__(self, vertex: Line, first: int, last: int) -> None:
        self.vertex, self.first = vertex, first
        self.opening: list[Line] = []
        self.closing: deque[Line] = deque(maxlen=last)
        self.events = 1

    def add(self, line: Line) -> None:
        (self.opening if self.events < self.first else self.closing).append(line)
        self.events += 1


class Stories:
    def __init__(self, header: Line) -> None:
        self._header, self._vocabulary = header, Vocabulary(header)
        self._followed: dict[str, Line] = {}
        self._ids: dict[str, int] = {}
        self._messages = 0
        self._ending: list[Line] = []

    def follow(self, vertex_line: Line) -> None:
        self._followed[vertex_line["vertex"]] = vertex_line

    @cached_property
    def _lines(self) -> dict[str, _Lines]:
        """Made once all `vertex` lines have been seen, when the number of stories is known."""
        each = max(8, MOST_EVENTS // max(1, len(self._followed)))
        last = min(CLOSING_LINES, each // 3)
        first = min(OPENING_LINES, each - last)
        return {label: _Lines(line, first, last) for label, line in self._followed.items()}

    def see(self, line: Line) -> None:
        """Takes every line of the log."""
        event = line["event"]
        if event == "message":
            self._message(line)
        elif event == "vertex":
            if self._header["vertices"] <= _MOST_IDS:
                self._ids[line["vertex"]] = line.get("id", len(self._ids))
        elif event == "end":
            self._ending = [line]
        elif event not in RUN_EVENTS and self._is_told(line):
            labels = [*whose(line)]
            if is_stop(self._header, line) and labels[0] in self._lines:
                labels += self._lines[labels[0]].vertex["neighbors"]
            for label in labels:
                if label in self._lines:
                    self._lines[label].add(line)

    def _is_told(self, line: Line) -> bool:
        """A synchronizer's faults and a built-in's shown state would crowd out all else."""
        if line["event"] in ("show", "mark"):
            return self._vocabulary.tell(line, subject_of(self._header, line)) is not None
        return not is_hidden(line)

    def _message(self, line: Line) -> None:
        self._messages += 1
        if self._messages <= MOST_MESSAGES:
            for label in (line["src"], line["dst"]):
                if (lines := self._lines.get(label)) and lines.events < lines.first:
                    lines.opening.append(line)

    def notes(self) -> list[str]:
        note = (
            f"The run has more than {MOST_MESSAGES:,} messages, so the stories leave them out. "
            "`localcolor inspect --vertex` lists them."
        )
        return [note] * (self._messages > MOST_MESSAGES)

    def of(self, label: str) -> list[Sentence]:
        lines = self._lines[label]
        opening, missing = lines.opening, lines.events - lines.first - len(lines.closing)
        if self._messages > MOST_MESSAGES:
            opening = [line for line in opening if line["event"] != "message"]
        elif missing > 0:  # The faults that befell the last round's messages may be missing.
            cut = opening[-1]["round"]
            opening = [x for x in opening if x["event"] != "message" or x["round"] < cut]
        first = with_ids(lines.vertex, self._ids)
        told = [first, *opening, *lines.closing, *self._ending]
        story = list(Story(self._vocabulary).sentences(told))
        if missing > 0:
            last = opening[-1]
            text = (
                f"({missing:,} more events follow. `localcolor inspect --vertex` tells them all.)"
            )
            place = sum(sentence.round <= last["round"] for sentence in story)
            story.insert(place, Sentence(last["round"], last["phase"], text))
        return story
