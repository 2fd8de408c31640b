"""How an algorithm brings its own sentences, for `inspect` and the page.

The module of a built-in program may define `WORDS`:

    WORDS = Words(
        phases={"lots": PhaseWords("Luby's lots", "Each undecided vertex draws and sends a lot.")},
        events={"joined": "It joins the set: its lot {lot} beats those of {rivals#neighbor}."},
        messages={"Lot": "the sender's `lot`, a random number"},
    )

Names are looked up there first, and then among the words of the steps that algorithms share, which
are in `localcolor/explain/sentences/`. Nothing here runs unless a log is being read.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Line = dict[str, Any]
"""A line of the log."""
LINES_KEPT = 1000


class Event(NamedTuple):
    """The words for an event. A plain string stands for its `sentence`."""

    sentence: str
    """What one vertex does, such as "It tries color {color}, with {degree#neighbor} in sight."

    `{name}` is a field of the line. `{name#noun}` counts, as in "3 neighbors", and `{name#..}`
    shortens runs of colors, as in "1..4, 6".

    A story has the whole sentence. If that begins with "It" and a verb, the round's caption
    counts its first clause, up to a comma, colon or period: "5 vertices try a color."
    """
    background: str = ""
    """What holds for all who log it, such as a term's meaning. It is told only once."""
    fields: Mapping[str, object] = {}
    """Values to fill in besides the line's own."""


class PhaseWords(NamedTuple):
    """The words for a phase."""

    title: str
    text: str
    """What the phase does, and what for. It should hold in each of its rounds."""
    steps: Sequence[str] = ()
    """If the phase repeats a cycle of rounds: a sentence for each round of the cycle."""
    reason: str = ""
    """Why a vertex may commit here without a trial. It follows "It commits to color 3: "."""
    win: str = "no neighbor with a smaller ID tried it"
    """The same, for a color that it has just tried."""
    idle: str = ""
    """If a run can do without the phase: why it did, and which option would give it work."""


@dataclass
class Subject:
    """The vertex that logged an event."""

    header: Line
    """The log's first line."""
    label: str = ""
    program: str = ""
    """The algorithm that it runs, which in a call is the callee. Empty for a user's program."""
    variant: bool = False
    """Whether that is a user's variant of the algorithm."""
    phase: PhaseWords | None = None
    last: dict[str, Line] = field(default_factory=dict)
    """Its latest line of each event so far. For a caption, only those of this round."""
    received: Sequence[Line] = ()
    """This round's messages to it. A caption has none, nor has a log without messages."""


@dataclass
class Round:
    """What a caption may go by. It never depends on whether messages are logged."""

    header: Line
    program: str
    place: int | None = None
    """In its phase, from 0. Unknown in a call whose virtual rounds are not the real ones."""
    messages: int = 0
    announcing: bool = False
    """Whether there are messages, and vertices took colors in the round before."""
    lines: Mapping[str, Sequence[Line]] = field(default_factory=dict)
    """By event: the round's first lines, at most `LINES_KEPT`."""
    so_far: Container[str] = ()
    """The events logged up to here, and their first clauses, such as "is dense"."""


class Words(NamedTuple):
    """Where the words depend on the case, give a function that chooses them."""

    phases: Mapping[str, PhaseWords | Callable[[Round], PhaseWords | None]] = {}
    events: Mapping[str, str | Event | Callable[[Line, Subject], str | Event | None]] = {}
    """`show` and `mark` need none: they are for the picture."""
    messages: Mapping[str, str] = {}
    """By kind: what a message carries, with the meaning of each `field`."""
    shown: Mapping[str, str] = {}
    """By the key of a shown value, or the label of a mark: what it means."""
