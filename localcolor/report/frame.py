"""One picture of the page: a round in which something happened, or in a long run, several."""

from collections import Counter
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

from localcolor.logs.reader import Line
from localcolor.model.wording import many, value_text

NO_COLOR = -1
_LISTED = 33
"""The most items that a log gives of a collection in a message, with the count of the others."""


class DrawnMessage(NamedTuple):
    """One message, between vertices or between groups."""

    src: int
    dst: int
    color: int = NO_COLOR
    text: str = ""
    """Its content, or how late it is."""


def may_call(header: Line) -> bool:
    """Up to release 0.2 there were no calls, and the names of their events were free."""
    return bool(header["settings"].get("edition", 1) >= 3)


def message_text(line: Line) -> str:
    """What the page says of a message, with a line per field, or of its fault or late arrival."""
    if line["event"] == "arrival":
        return f"sent in round {line['round']:,}"
    if line["event"] != "message":
        late = [f"{many(line['late'], 'round')} late"] if "late" in line else []
        when = [f"in physical round {line['physical_round']:,}"] if "physical_round" in line else []
        return ", ".join(late + when)
    if "content" not in line:
        return ""
    if not isinstance(content := line["content"], dict):
        return value_text(content, _LISTED)
    fields = (f"{key}: {value_text(value, _LISTED)}" for key, value in content.items())
    return "\n".join(fields) or "(empty: its kind says it all)"


class ColorEvent(NamedTuple):
    """A `commit`, a `provisional` one, a call's `return`, or the `clear` of that. Or for one round,
    a `try`, its `loss`, or a color `held` from the leader."""

    name: str
    vertex: int
    color: int = NO_COLOR
    neighbor: int | None = None
    """With one, the event is about the edge to it."""


@dataclass(slots=True)
class Annotation:
    """What a vertex does `show` or `mark` from now on: on itself, or on its edge to `neighbor`."""

    event: str
    vertex: int
    neighbor: int | None
    text: str | None
    meaning: str = ""
    until: int | None = None
    """The last round in which it is drawn."""


class Conflict(NamedTuple):
    loser: int
    rival: int
    color: int
    cause: str
    leader: int | None
    """The rival's, in a dense step."""


class Silence(NamedTuple):
    first: int
    last: int
    phase: str


@dataclass
class Sample:
    """A uniform sample of the messages of one kind."""

    meaning: str = ""
    total: int = 0
    drawn: list[DrawnMessage] = field(default_factory=list)

    def place(self, size: int, random: Random) -> int | None:
        """Count a message. Returns its place in `drawn`, unless it is left out."""
        self.total += 1
        place = self.total - 1 if self.total <= size else int(random.random() * self.total)
        return place if place < size else None

    def thin(self, size: int, random: Random) -> None:
        if len(self.drawn) > size:
            self.drawn = random.sample(self.drawn, size)

    def to_json(self) -> dict[str, Any]:
        """A broadcast's content is written once."""
        texts: dict[str, int] = {}
        drawn = [(*f[:3], texts.setdefault(f.text, len(texts))) for f in self.drawn]
        return {"meaning": self.meaning, "total": self.total, "drawn": drawn, "texts": list(texts)}


@dataclass
class ReplayFrame:
    first: int
    round: int
    phase: str
    uncolored: int
    silences: list[Silence] = field(default_factory=list)
    """The silent rounds just before, split where the phase changes."""
    messages: int = 0
    colored: int = 0
    title: str = ""
    text: str = ""
    samples: dict[tuple[str, str], Sample] = field(default_factory=dict)
    """By kind and event: `message`, or the `drop`, `delay` or late `arrival` of one."""
    commits: list[ColorEvent] = field(default_factory=list)
    attempts: list[ColorEvent] = field(default_factory=list)
    """The tries, losses and held colors, which show in this frame only."""
    conflicts: list[Conflict] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)
    stops: list[tuple[int, str]] = field(default_factory=list)
    """Vertices, and whether they `crash` or `fail`."""
    gains: Counter[tuple[int, str]] = field(default_factory=Counter)
    """In aggregate: the newly colored vertices, by group and phase."""

    def drop_details(self) -> None:
        """Keep only what outlasts the round."""
        self.samples, self.attempts, self.conflicts = {}, [], []

    def absorb(self, later: "ReplayFrame") -> None:
        """Become one frame with the next one."""
        self.round, self.phase, self.uncolored = later.round, later.phase, later.uncolored
        self.messages += later.messages
        self.colored += later.colored
        self.commits += later.commits
        self.annotations += later.annotations
        self.stops += later.stops
        self.gains += later.gains
        self.silences = []
        self.drop_details()
        self.title = f"Rounds {self.first:,} to {self.round:,}"
        self.text = "This run is long, so these rounds are shown as one step."

    def to_json(self) -> dict[str, Any]:
        samples = sorted(self.samples.items(), key=lambda item: item[0][1] != "message")
        return vars(self) | {
            "annotations": [
                (each.event, each.vertex, each.neighbor, each.text, each.meaning, each.until)
                for each in self.annotations
            ],
            "samples": [
                {"kind": kind, "event": event, **sample.to_json()}
                for (kind, event), sample in samples
            ],
            "gains": [(*key, count) for key, count in self.gains.items()],
        }
