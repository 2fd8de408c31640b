"""Finds the words for a line of a log: those of the program that logged it.

A phase inside a call is named after the callee, as in `hss/dense`. A user's program may mean
something else by the name of a built-in event or phase, so it gets only the words for what the node
itself logs. Its other events are quoted.
"""

from collections import ChainMap
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import NamedTuple

from localcolor.explain.sentences import any_program, calls, classes, finish, paper, passes, trials
from localcolor.explain.templates import fill, first_clause
from localcolor.explain.terms import closed_gate
from localcolor.logs.schema import FAULT_EVENTS, has_faults
from localcolor.model.wording import own_fields
from protocol.catalog import BUILT_INS
from protocol.words import Event, Line, PhaseWords, Round, Subject, Words

_OF_SHARED_STEPS = (paper.WORDS, trials.WORDS, classes.WORDS, finish.WORDS)
LINE_DOES_NOT_FIT = (AttributeError, LookupError, TypeError, ValueError)
"""What words may raise for a user's event that only has the name of a built-in one."""


@cache
def words_of(algorithm: str) -> Words:
    """Those of a built-in algorithm, or of a pass. Any other name has those of every program."""
    sources = [any_program.WORDS]
    if algorithm == passes.PROGRAM:
        sources.append(passes.WORDS)
    elif algorithm in BUILT_INS:
        module = import_module(f"protocol.{BUILT_INS[algorithm].home.partition(':')[0]}")
        own = getattr(module, "WORDS", Words())
        sources = [own, *_OF_SHARED_STEPS, *sources]
    return Words(*(dict(ChainMap(*tables)) for tables in zip(*sources, strict=True)))


class Scope(NamedTuple):
    """Where a line was logged."""

    calls: str
    """The calls that it is inside, such as `my_step/trial`. Empty outside of any."""
    phase: str
    """As the program named it. Empty for a callee that has named none."""
    program: str
    """The built-in algorithm or the pass that runs there, or a variant's base. Otherwise empty."""
    variant: bool


class Told(NamedTuple):
    """The words for one line, yet to be filled in."""

    event: Event
    line: Line
    quoted: bool = False

    @property
    def sentence(self) -> str:
        return fill(self.event.sentence, self.line, self.event.fields)

    @property
    def background(self) -> str:
        return fill(self.event.background, self.line, self.event.fields)

    @property
    def clause(self) -> str | None:
        return first_clause(self.event.sentence)


class Vocabulary:
    def __init__(self, header: Line) -> None:
        self.header = header
        self._not_reserved: set[str] = set() if has_faults(header) else set(FAULT_EVENTS)
        """Names that a user's program may log, and that then have no special meaning."""
        edition = header["settings"].get("edition", 1)
        if edition < 2:
            self._not_reserved |= {"show", "mark"}
        if edition < 3:
            self._not_reserved |= {"call", "return"}
        self._has_calls = edition >= 3
        self._callees: dict[str, str | None] = {}
        """The calls seen so far, by their phase. For a variant, the algorithm it is based on."""
        self._scopes: dict[str, tuple[Scope, PhaseWords | None]] = {}

    def scope(self, phase: str) -> Scope:
        return self._look_up(phase)[0]

    def _look_up(self, phase: str) -> tuple[Scope, PhaseWords | None]:
        if (found := self._scopes.get(phase)) is None:
            scope = self._new_scope(phase)
            found = scope, self.phase(scope, Round(self.header, scope.program))
            if len(self._scopes) < 1000:  # A program may name a new phase in each round.
                self._scopes[phase] = found
        return found

    def _new_scope(self, phase: str) -> Scope:
        path, _, own = phase.rpartition("/") if self._has_calls else ("", "", phase)
        if passes.is_running(self.header, own):
            path = phase if phase in self._callees else path
            return Scope(path, own, passes.PROGRAM, variant=False)
        if phase in self._callees:
            path, own = phase, ""
        name = path.rpartition("/")[2] if path else self.header["algorithm"]
        base = self._callees.get(path) if path else self.header.get("based_on")
        program = base or name
        return Scope(path, own, program if program in BUILT_INS else "", bool(base))

    def phase(self, scope: Scope, round: Round) -> PhaseWords | None:
        if scope.calls and (scope.phase == "relay" or (scope.program and not scope.phase)):
            return calls.RELAYING
        if scope.variant and scope.phase not in BUILT_INS[scope.program].phases:
            return None
        words = words_of(scope.program).phases.get(scope.phase)
        return words(round) if callable(words) else words

    def tell(self, line: Line, me: Subject) -> Told | None:
        """The words for an event, or `None` if it needs none. `me` remembers the line."""
        name = line["event"]
        scope, me.phase = self._look_up(line.get("phase", ""))
        me.program, me.variant = scope.program, scope.variant
        words = None if name in self._not_reserved else words_of(scope.program).events.get(name)
        if words is None:
            return quoted(line, me)
        with suppress(*LINE_DOES_NOT_FIT):
            event = words(line, me) if callable(words) else words
            me.last[name] = line
            if name == "call" and line["phase"] not in self._callees:
                self._callees[line["phase"]] = line.get("based_on")
                self._scopes.clear()
            return Told(Event(event) if isinstance(event, str) else event, line) if event else None
        return quoted(line, me)

    def sentences(self, line: Line, me: Subject) -> tuple[str, str]:
        """What a vertex did, and the background. Either may be empty."""
        told = self.tell(line, me)
        with suppress(*LINE_DOES_NOT_FIT):
            return (told.sentence, told.background) if told else ("", "")
        return quoted(line, me).sentence, ""

    def meaning(self, name: str, phase: str = "") -> str | None:
        """Of a message kind, the key of a shown value, or a mark's label, as used in that phase."""
        scope = self.scope(phase)
        words = words_of(scope.program)
        hosts = calls.MESSAGES if scope.calls or scope.program or self._callees else {}
        if text := words.messages.get(name) or hosts.get(name):
            return f"{name}: {text.replace('`', '')}."
        return words.shown.get(name.rstrip("0123456789 "))

    def idle_phases(self, ending: Line) -> list[str]:
        """Why the run did without some phases of its algorithm, and what would give them work."""
        if ending.get("status") != "ok" or self.header["algorithm"] not in BUILT_INS:
            return []
        if gate := closed_gate(self.header):
            return [gate]
        busy = {p["name"] for p in ending.get("phases", ()) if p["messages"] or p["colored"]}
        if not busy or any("/" in str(name) for name in busy):
            return []
        idle = (name for name in BUILT_INS[self.header["algorithm"]].phases if name not in busy)
        return [words.idle for name in idle if (words := self._look_up(name)[1]) and words.idle]


def edge_of(line: Line) -> str | None:
    """For an event on the line graph: the end of its edge that did not log it."""
    return str(line["edge"]) if "virtual_round" in line and "edge" in line else None


def subject_of(header: Line, line: Line) -> Subject:
    """Whoever logged the line: a vertex, or an edge, which the log names by its ends."""
    edge = edge_of(line)
    return Subject(header, line["vertex"] if edge is None else f"{line['vertex']}–{edge}")


def quoted(line: Line, me: Subject) -> Told:
    stamp = ("virtual_round", "edge") if "virtual_round" in line else ()
    fields = ", ".join(own_fields({key: line[key] for key in line if key not in stamp}))
    vertex = line.get("vertex", me.label)
    who = "It" if vertex == me.label or edge_of(line) else f"Vertex {vertex}"
    text = f"{who} logs {line['event']}{': ' if fields else ''}{fields}."
    return Told(Event("{text}", fields={"text": text}), line, quoted=True)
