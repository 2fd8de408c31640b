"""Counts of rounds, messages, bits and commits, per phase."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

from actors.errors import ModelError, RunError
from actors.hosting import unpacked
from actors.payloads import NotPlainError, copy_of, message_bits
from actors.rules import Rules
from actors.state import Event, Transmission


@dataclass
class Tally:
    """What one phase has cost so far."""

    rounds: int = 0
    active_rounds: int = 0
    messages: int = 0
    commits: int = 0
    bits: int = 0
    largest_message: int = 0

    def add_traffic(self, other: "Tally") -> None:
        self.messages += other.messages
        self.bits += other.bits
        self.largest_message = max(self.largest_message, other.largest_message)


class TracedTransmission(NamedTuple):
    """A transmission as an observer gets it: with its kind and size, and seldom its message."""

    sender: int
    recipients: tuple[int, ...]
    kind: str
    phase: str
    bits: int | None
    message: object = None
    """The message itself, under `Rules.contents`."""


class Fault(NamedTuple):
    """One thing that went wrong, in the round of the record that holds it."""

    vertex: int
    """The sender of the message, or the vertex that stopped."""
    event: Literal["drop", "delay", "crash", "fail"]
    phase: str
    recipient: int | None = None
    kind: str | None = None
    """Of the message that was dropped or delayed."""
    late: int | None = None
    """By how many rounds it is delayed."""
    error: RunError | None = None
    """Why the vertex failed."""
    physical_round: int | None = None
    """Under a synchronizer, when it happened on the links."""


class RoundRecord(NamedTuple):
    """What an observer is told after each round in which a vertex ran or a message crossed."""

    number: int
    first: int
    """The rounds from `first` to `number - 1` were skipped, and belong to the same phase."""
    phase: str
    messages: int
    commits: int
    """First commits, provisional or final."""
    remaining: int
    """The vertices that have made no commit of either sort."""
    traced: list[TracedTransmission]
    events: list[Event]
    faults: Sequence[Fault] = ()
    """Crashes and failures; and, where all events are kept, each drop and delay."""


class Damage(NamedTuple):
    """What the faults did to a run. Vertices are in ascending order."""

    dropped: int
    delayed: int
    crashed: dict[int, int]
    """The round of each crash that happened before the run ended."""
    failed: dict[int, RunError]
    """The vertices that raised or broke a rule, before or after their commit."""
    uncommitted: list[int]
    """The vertices without a final commit that neither crashed nor failed."""
    stopped: RunError | None
    """Why the run did not wait for those: a deadlock, a round limit, or a stalled synchronizer."""


class Physical(NamedTuple):
    """What a synchronizer spent on the links. All other counts are the program's own."""

    rounds: int
    messages: int


class Ledger:
    """The tallies of a whole run. Every rank keeps the same one."""

    def __init__(self, declared: Sequence[str]) -> None:
        self._order = {name: place for place, name in enumerate(declared)}
        self.tallies = {name: Tally() for name in declared}
        self.nested = False
        """Whether the run makes calls, whose phases have names such as `hss/dense`."""

    def __getitem__(self, phase: str) -> Tally:
        return self.tallies.get(phase) or self.tallies.setdefault(phase, Tally())

    def in_order(self) -> dict[str, Tally]:
        """By first appearance. But a call's phases stay together, even if a fast vertex has begun
        its next call. The phase in which vertices only relay for the call is its last."""
        if not self.nested:
            return self.tallies
        places: dict[str, int] = {}

        def place(phase: str) -> list[float]:
            prefixes = accumulate(phase.split("/"), "{}/{}".format)
            key: list[float] = [places.setdefault(prefix, len(places)) for prefix in prefixes]
            return [*key[:-1], math.inf] if phase.endswith("/relay") else key

        return {phase: self.tallies[phase] for phase in sorted(self.tallies, key=place)}

    def earliest(self, phases: Iterable[str]) -> str:
        """The phase that a round belongs to, when uncommitted vertices are in several.

        Phases that were not declared come first, in the order in which they appeared.
        """
        present = set(phases)
        for phase in sorted(present - self.tallies.keys()):
            self.tallies[phase] = Tally()
        return min(
            (phase for phase in self.in_order() if phase in present),
            key=lambda phase: self._order.get(phase, -1),
        )


class Traffic(NamedTuple):
    """The messages that one shard is about to send."""

    tallies: dict[str, Tally]
    traced: list[TracedTransmission]
    refusal: ModelError | None
    """Why they may not cross."""

    @property
    def messages(self) -> int:
        return sum(tally.messages for tally in self.tallies.values())


def measure_traffic(transmissions: list[Transmission], rules: Rules, round: int) -> Traffic:
    """Count the transmissions that cross in `round`, and check them against the rules."""
    counts = defaultdict[str, int](int)
    for _, recipients, _, phase in transmissions:
        counts[phase] += len(recipients)
    tallies = {phase: Tally(messages=count) for phase, count in counts.items()}
    sized = rules.measure_bits or rules.congest is not None
    if not (sized or rules.strict or rules.trace):
        return Traffic(tallies, [], None)
    traced = []
    for sender, recipients, message, phase in transmissions:
        inner = unpacked(message)
        kind = type(inner).__name__
        try:
            plain = copy_of(message) if rules.strict else message
            bits = message_bits(plain) if sized else None
        except NotPlainError as error:
            detail = f": {kind} holds {error}. Send numbers, strings, tuples or frozensets."
            template = "vertex {0} sent more than a plain value in round {round}"
            return Traffic(tallies, [], ModelError(template, (sender,), round, detail))
        if bits is not None:
            tallies[phase].add_traffic(Tally(bits=bits * len(recipients), largest_message=bits))
        fields = sender, recipients, kind, phase, bits, inner if rules.contents else None
        traced.append(tuple.__new__(TracedTransmission, fields))  # Twice as quick as the class.
    refusal = None if rules.congest is None else _overload(traced, rules.congest, round)
    return Traffic(tallies, traced if rules.trace else [], refusal)


def _overload(traced: list[TracedTransmission], limit: int, round: int) -> ModelError | None:
    """The first directed edge that would carry more than `limit` bits."""
    load: Counter[int] = Counter()
    last_sender = None
    for sender, recipients, kind, _, bits, _ in traced:
        if sender != last_sender:
            last_sender, load = sender, Counter()
        for recipient in sorted(recipients):
            load[recipient] += bits or 0
            if load[recipient] > limit:
                detail = (
                    f": a {kind} message of {bits:,} bits brings it to {load[recipient]:,}, "
                    f"over the CONGEST limit of {limit:,} bits"
                )
                template = "the edge from vertex {0} to {1} is overloaded in round {round}"
                return ModelError(template, (sender, recipient), round, detail)
    return None
