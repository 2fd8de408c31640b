"""Links that lose and delay messages, and vertices that crash.

Invariants:
- Loss and delay are drawn where a message is sent, from a stream of its sender's that the program
  never sees. So they are the same on any number of ranks, and leave `node.random` alone.
- A late message travels to its recipient's rank at once, and is held there.
"""

import math
from collections import defaultdict
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple

from actors.accounting import Fault
from actors.errors import Crash
from actors.hosting import unpacked
from actors.rules import Faults
from actors.state import Transmission, VertexState


class _Late(NamedTuple):
    due: int
    message: Any


class Links:
    """The links out of one shard's vertices."""

    def __init__(self, faults: Faults, seed: int, recording: bool) -> None:
        self._faults, self._seed, self._recording = faults, seed, recording
        self._streams: dict[int, Random] = {}
        self._held: defaultdict[int, list[Transmission]] = defaultdict(list)
        self._crashing: defaultdict[int, list[VertexState]] = defaultdict(list)
        self._drawn = (0, 0)
        self.dropped = self.delayed = 0

    def admit(self, vertex: VertexState) -> bool:
        """Whether the vertex lives to start its program."""
        round = self._faults.crashes.get(vertex.id)
        if round is not None:
            self._crashing[round].append(vertex)
        return round != 0

    def crash(self, round: int) -> list[VertexState]:
        """Stop the vertices whose round this is, unless they have failed already."""
        victims = [vertex for vertex in self._crashing.pop(round, ()) if not vertex.failure]
        for vertex in victims:
            vertex.failure = Crash("vertex {0} crashed in round {round}", (vertex.id,), round)
            vertex.done = True
        return victims

    def silence(self, round: int) -> None:
        """Take back what was to be sent in `round` by the vertices that crash in it."""
        for vertex in self._crashing.get(round, ()):
            vertex.outgoing = None

    def next_alarm(self) -> float:
        return min((*self._held, *self._crashing), default=math.inf)

    def carry(self, sent: list[Transmission], round: int) -> tuple[list[Transmission], list[Fault]]:
        """What is left of the transmissions of `round`, and each drop and delay."""
        loss, spread = self._faults.loss, self._faults.delay + 1
        if not loss and spread == 1:
            return sent, []
        carried: list[Transmission] = []
        faults: list[Fault] = []
        dropped = delayed = 0
        for sender, recipients, message, phase in sent:
            draw = self._stream(sender).random
            by_delay: defaultdict[int | None, list[int]] = defaultdict(list)
            for recipient in sorted(recipients):
                by_delay[None if draw() < loss else int(draw() * spread)].append(recipient)
            for late, group in by_delay.items():
                if late is None:
                    dropped += len(group)
                elif late:
                    delayed += len(group)
                    carried.append((sender, tuple(group), _Late(round + late, message), phase))
                else:
                    carried.append((sender, tuple(group), message, phase))
                if self._recording and late != 0:
                    event: Any = "delay" if late else "drop"
                    kind = type(unpacked(message)).__name__
                    faults += [Fault(sender, event, phase, other, kind, late) for other in group]
        self._drawn = dropped, delayed
        return carried, faults

    def _stream(self, sender: int) -> Random:
        if sender not in self._streams:
            self._streams[sender] = Random(f"{self._seed}/links/{sender}")
        return self._streams[sender]

    def arrive(self, transmissions: list[Transmission], round: int) -> list[Transmission]:
        """The transmissions to deliver in `round`, by sender, and each sender's oldest first."""
        self.dropped += self._drawn[0]
        self.delayed += self._drawn[1]
        if not self._faults.delay:
            return transmissions
        arrived = self._held.pop(round, [])
        for transmission in transmissions:
            sender, recipients, message, phase = transmission
            if type(message) is _Late:
                self._held[message.due].append((sender, recipients, message.message, phase))
            else:
                arrived.append(transmission)
        return sorted(arrived, key=itemgetter(0))
