"""One vertex's story in plain sentences: what it received and did, and why it got its output."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby
from typing import NamedTuple

from localcolor.explain.faults import is_hidden
from localcolor.explain.messages import MessageStory, hidden_faults
from localcolor.explain.selection import vertex_lines
from localcolor.explain.vocabulary import Vocabulary, edge_of, subject_of
from localcolor.logs.reader import Log, involved
from localcolor.logs.schema import has_faults, is_link_fault
from localcolor.model.wording import many
from protocol.words import Line, Subject

_STOPS = {"crash": (0, "crashed"), "fail": (1, "failed")}
"""After how many rounds a vertex reads no more mail. One that fails has read that round's."""


class Sentence(NamedTuple):
    round: int
    phase: str
    """Empty for what is known before the run starts."""
    text: str
    details: tuple[str, ...] = ()
    """Such as the contents of messages."""


def is_stop(header: Line, line: Line) -> bool:
    """Whether a vertex crashes or fails here, which belongs to its neighbors' stories too."""
    return line["event"] in _STOPS and has_faults(header)


def whose(line: Line) -> Iterable[str]:
    """The vertices in whose stories a line belongs. An edge's event is in those of both ends."""
    edge = edge_of(line)
    return involved(line) if edge is None else (line["vertex"], edge)


def with_ids(vertex: Line, ids: Mapping[str, int]) -> Line:
    """A `vertex` line with its own and its neighbors' IDs, unless they are simply the labels."""
    labels = [vertex["vertex"], *vertex["neighbors"]]
    if all(str(ids.get(label, label)) == label for label in labels):
        return vertex
    theirs = [ids[label] for label in labels[1:] if label in ids]
    whole = len(theirs) == len(vertex["neighbors"])
    return vertex | {"id": ids[labels[0]], "neighbor_ids": theirs if whole else []}


def story_in(log: Log, label: str) -> Iterator[Sentence]:
    """A vertex's whole story, in memory that does not grow with the log."""
    vertex = next(line for line in vertex_lines(log) if line["vertex"] == label)
    near = {label, *vertex["neighbors"]}
    ids = {
        line["vertex"]: line.get("id", index)
        for index, line in enumerate(vertex_lines(log))
        if line["vertex"] in near
    }

    def belongs(line: Line) -> bool:
        if line["event"] in ("vertex", "end"):
            return bool(line["event"] == "end")
        if is_stop(log.header, line):
            return line["vertex"] in near
        return label in whose(line)

    lines = chain([with_ids(vertex, ids)], filter(belongs, log.with_messages_of(label)))
    return Story(Vocabulary(log.header)).sentences(lines)


def tell(header: Line, lines: Iterable[Line]) -> list[Sentence]:
    return list(Story(Vocabulary(header)).sentences(lines))


class Story:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._header = vocabulary, vocabulary.header
        self._label, self._messages = "", MessageStory(vocabulary, {"vertex": "", "neighbors": []})
        self._subjects: dict[str, dict[str, Subject]] = {}
        """The vertex itself, and each of its guests: by call, and by vertex or edge."""
        self._explained: set[str] = set()
        self._virtual: tuple[int, object] = 0, 0
        self._round, self._phase, self._finished = 0, "", False

    def sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """`lines` are its `vertex` line and, in the log's order, the lines that involve it.

        They may also hold its neighbors' crashes and failures, and the `end` line.
        """
        ending: Line = {}
        for key, group in groupby(lines, _position):
            if key == "end":
                ending = next(group)
            elif key == "vertex":
                vertex = next(group)
                self._label = vertex["vertex"]
                self._messages = MessageStory(self._vocabulary, vertex)
                yield from self._event(vertex)
            elif isinstance(key, int):
                yield from self._late_messages(key - 1)
                yield from self._one_round(key, group)
        yield from self._late_messages(max(ending.get("rounds", 0), self._round))
        yield from self._ending(ending)

    def _late_messages(self, until: int) -> Iterator[Sentence]:
        """The rounds in which late messages arrive, and that have no line of their own."""
        for round in sorted(due for due in self._messages.late if due <= until):
            yield from self._one_round(round, ())

    def _one_round(self, round: int, lines: Iterable[Line]) -> Iterator[Sentence]:
        self._round, on_edges, events, hidden = round, [], [], Counter[str]()
        for line in lines:
            if is_hidden(line):
                hidden[line["event"]] += 1
            elif line["event"] == "message" or is_link_fault(line):
                on_edges.append(line)
            else:
                events.append(line)
                if is_stop(self._header, line):
                    delay, why = _STOPS[line["event"]]
                    self._messages.stopped.setdefault(line["vertex"], (round + delay, why))
        if on_edges:
            own = (line for line in on_edges if line["src"] == self._label)
            self._phase = next(own, on_edges[0])["phase"]
        if on_edges or self._messages.late or self._messages.received:
            for text, details in self._messages.tell(round, on_edges):
                yield Sentence(round, self._phase, text, details)
        for line in events:
            self._phase = line["phase"]
            yield from self._event(line)
        if hidden:
            yield Sentence(round, self._phase, hidden_faults(hidden))

    def _event(self, line: Line) -> Iterator[Sentence]:
        me = self._subject(line)
        me.received = self._messages.received
        text, background = self._vocabulary.sentences(line, me)
        if line["vertex"] == self._label and "virtual_round" not in line:
            self._finished |= line["event"] == "commit" or is_stop(self._header, line)
        if background and background not in self._explained:
            self._explained.add(background)
            text = f"{text} {background}".lstrip()
        if text:
            yield Sentence(self._round, self._phase, self._setting(line) + text)

    def _subject(self, line: Line) -> Subject:
        if line["event"] == "call":  # It may have made a call of this name before.
            self._subjects.pop(line["phase"], None)
        call = self._vocabulary.scope(self._phase).calls if "virtual_round" in line else ""
        new = subject_of(self._header, line if edge_of(line) else {"vertex": self._label})
        return self._subjects.setdefault(call, {}).setdefault(new.label, new)

    def _setting(self, line: Line) -> str:
        """Which edge an event is of, and its virtual round where that is not the real one."""
        virtual = line.get("virtual_round", self._round)
        if (edge := edge_of(line)) is not None:
            other = line["vertex"] if edge == self._label else edge
            return f"Its edge to {other}, in virtual round {virtual}: "
        said, self._virtual = self._virtual, (self._round, virtual)
        if virtual == self._round or said == self._virtual or line["event"] == "return":
            return ""
        return f"Virtual round {virtual}: "

    def _ending(self, ending: Line) -> Iterator[Sentence]:
        if ending and (late := sum(map(len, self._messages.late.values()))):
            text = f"The run ends with {many(late, 'late message')} still on the way to it."
            yield Sentence(self._round, self._phase, text)
        if self._label in map(str, ending.get("culprits") or ()) and "error" in ending:
            round = max(self._round, ending.get("round") or 0)
            yield Sentence(round, self._phase, f"The run fails: {ending['error']}")
        elif self._label and not self._finished:
            yield Sentence(self._round, self._phase, "The log ends before it commits.")


def _position(line: Line) -> int | str:
    position: int | str = line["event"] if line["event"] in ("vertex", "end") else line["round"]
    return position
