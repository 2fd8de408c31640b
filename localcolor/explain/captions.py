"""What happens in a round: its phase's words, and how many vertices did what.

A caption never comes from `message` lines, so it is the same with and without them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress

from localcolor.explain.templates import counted
from localcolor.explain.terms import closed_gate, first_knowledge, goal
from localcolor.explain.vocabulary import LINE_DOES_NOT_FIT, Told, Vocabulary, edge_of, subject_of
from localcolor.logs.schema import RUN_EVENTS, is_link_fault
from localcolor.model.wording import listing, many
from protocol.catalog import BUILT_INS
from protocol.words import LINES_KEPT, Line, Round, Subject

_LAST = ("tentative", "conflict", "return", "provisional", "commit", "call")
"""Events that a caption tells last, in this order. The others come as they first appear."""


class _Events:
    """The events of one round."""

    def __init__(self) -> None:
        self.lines: defaultdict[str, list[Line]] = defaultdict(list)
        self.clauses: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        """By event, and then by the clause and who acts: a vertex or an edge."""
        self.backgrounds: defaultdict[str, dict[str, Told]] = defaultdict(dict)
        self.quoted: Counter[str] = Counter()
        self.link_faults: Counter[str] = Counter()
        self.plain_calls: Counter[str] = Counter()
        """The calls on the network itself, by their phase."""


class Captions:
    """Takes the events and faults of one round after another."""

    def __init__(self, header: Line) -> None:
        self._header, self._vocabulary = header, Vocabulary(header)
        self._events = _Events()
        self._so_far: defaultdict[str, set[str]] = defaultdict(set)
        """By call. See `Round.so_far`."""
        self._explained: set[str] = set()
        self._last_colored = -2
        self._on_time: set[str] = set()
        """The calls that all vertices began together, so that they keep to the real rounds."""
        self._vertex: str | None = None
        """A vertex's events of one round are consecutive, so only the present one's are kept."""
        self._subjects: dict[str | None, Subject] = {}
        self._counted: set[tuple[str, str | None]] = set()

    def see(self, line: Line) -> None:
        if is_link_fault(line):
            self._events.link_faults[line["event"]] += 1
        elif line["event"] not in RUN_EVENTS:
            self._count(line)

    def _count(self, line: Line) -> None:
        name, events = line["event"], self._events
        edge = edge_of(line)
        if line["vertex"] != self._vertex:
            self._vertex, self._subjects, self._counted = line["vertex"], {}, set()
        if edge not in self._subjects:
            self._subjects[edge] = subject_of(self._header, line)
        if (told := self._vocabulary.tell(line, self._subjects[edge])) is None:
            return
        if told.quoted:
            events.quoted[name] += 1
            return
        if len(events.lines[name]) < LINES_KEPT:
            events.lines[name].append(line)
        if told.event.background:
            events.backgrounds[name].setdefault(told.event.background, told)
        if name == "call":
            self._note_call(line)
        so_far = self._so_far[self._vocabulary.scope(line["phase"]).calls]
        so_far.add(name)
        if (clause := told.clause) and (clause, edge) not in self._counted:
            self._counted.add((clause, edge))
            so_far.add(clause)
            events.clauses[name][clause, "vertex" if edge is None else "edge"] += 1

    def _note_call(self, line: Line) -> None:
        if not line.keys() & {"members", "distance", "edges"}:
            self._events.plain_calls[line["phase"]] += 1
        self._on_time.discard(line["phase"])
        if self._events.plain_calls[line["phase"]] == self._header["vertices"]:
            self._on_time.add(line["phase"])
            self._so_far.pop(line["phase"], None)

    def close(self, round: int, phase: str, phase_start: int, messages: int) -> tuple[str, str]:
        """The title and text of a round whose lines have all been seen."""
        words = self._of_phase(round, phase, phase_start, messages) if round else self._opening()
        title, *sentences = *words, *self._of_events()
        first_commit = "provisional" if self._header["settings"].get("compact") else "commit"
        endings = (self._events.clauses.get(name, ()) for name in (first_commit, "return"))
        if any(" a color" in clause for clauses in endings for clause, _ in clauses):
            self._last_colored = round
        self._events, self._vertex = _Events(), None
        return title, " ".join(filter(None, sentences))

    def closing(self, ending: Line | None) -> str:
        """What is left to say after the last round."""
        return " ".join(self._vocabulary.idle_phases(ending or {}))

    def _opening(self) -> Iterator[str]:
        header = self._header
        yield "Before the first round"
        if not header["vertices"]:
            yield "The graph has no vertices, so there is nothing to do."
            return
        if aim := goal(header):
            yield f"The goal: {aim}."
        yield first_knowledge(header)
        if header["algorithm"] in BUILT_INS:
            yield f"The method: {BUILT_INS[header['algorithm']].summary}"
        yield closed_gate(header)

    def _of_phase(self, number: int, phase: str, start: int, messages: int) -> Iterator[str]:
        scope, events = self._vocabulary.scope(phase), self._events
        place = number - start if not scope.calls or scope.calls in self._on_time else None
        announcing = messages > 0 and self._last_colored == number - 1 and place is not None
        so_far = self._so_far[scope.calls]
        round = Round(
            self._header, scope.program, place, messages, announcing, events.lines, so_far
        )
        inside = f"In {scope.calls}: " if scope.calls not in ("", phase) else ""
        if (words := self._vocabulary.phase(scope, round)) is None:
            yield f"Phase “{phase}”"
            yield f"{many(messages, 'message')} sent." if messages else "No messages."
            return
        yield inside + words.title
        yield words.text
        if words.steps and place is not None:
            yield words.steps[place % len(words.steps)]
        elif announcing and not events.clauses and "announce" not in words.title + words.text:
            yield "In this round, the winners announce their colors."

    def _of_events(self) -> Iterator[str]:
        events = self._events
        if events.quoted:
            yield f"Logged: {listing([f'{name} ({n:,})' for name, n in events.quoted.items()])}."
        for name in sorted(events.lines, key=lambda x: _LAST.index(x) if x in _LAST else -1):
            for (clause, noun), count in events.clauses[name].items():
                yield counted(count, clause, noun)
            for told in events.backgrounds[name].values():
                with suppress(*LINE_DOES_NOT_FIT):
                    if told.background not in self._explained:
                        self._explained.add(told.background)
                        yield told.background
        faults = [
            f"{verb} {many(events.link_faults[event], 'message')}"
            for event, verb in (("drop", "lose"), ("delay", "delay"))
            if events.link_faults[event]
        ]
        if faults:
            hidden = self._header["settings"].get("synchronizer")
            yield f"The links {listing(faults)}{', which the synchronizer hides' * bool(hidden)}."
