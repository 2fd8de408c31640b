"""Rounds for any program over links that lose and delay, after Awerbuch's α synchronizer.

In each pulse, a vertex sends every neighbor one frame with the program's messages for it, if any.
It resends the frame until that is acknowledged, and ends the pulse when it holds a frame from every
neighbor. So a frame also does the work of α's "safe" message: nothing more will come in this pulse.

Invariants:
- Neighbors are at most one pulse apart. So a frame of pulse p acknowledges those before p.
- A vertex pulses while its program sleeps, and after it has returned, since its neighbors need the
  frames. It stops only when the clock proves that its whole component is silent for good.
- Even then it answers every frame that comes again. No acknowledgment is known to be the last.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from actors.node import Inbox, Node
from protocol.passes.synchronizer_clock import Clock, News

Outgoing = Sequence[tuple[tuple[int, ...], Hashable]]
"""Pairs of recipients and message."""


class Frame(NamedTuple):
    pulse: int
    messages: tuple[Hashable, ...]
    news: News


class Ack(NamedTuple):
    pulse: int


@dataclass(slots=True)
class _Unacknowledged:
    """One pulse's frames, until all are acknowledged."""

    frames: list[tuple[Frame, list[int]]]
    due: int


class Synchronizer:
    """One vertex's part. `longest_delay` only sets when to resend."""

    def __init__(self, node: Node, longest_delay: int) -> None:
        self._node, self._round_trip = node, 2 + longest_delay
        self._clock = Clock(node.id, node.n)
        self._pending: dict[int, _Unacknowledged] = {}
        self._frames: defaultdict[int, dict[int, Frame]] = defaultdict(dict)
        self._unanswered: dict[int, set[int]] = {}
        self._owed: defaultdict[int, set[int]] = defaultdict(set)
        """Like the three above, by pulse: the neighbors whose frames are to be acknowledged."""
        self.round: float = 0
        self.pulse = 0

    async def wait(self, outgoing: Outgoing, until: float, on_mail: bool) -> Inbox:
        inbox = Inbox()
        if not self._node.neighbors:
            self.pulse += 1
            if until < math.inf:
                await self._node.end_round()
            self.round = until
        while self.round < until and not (on_mail and inbox):
            mail = await self._exchange(outgoing, until)
            if on_mail or until < math.inf:
                inbox += mail
            outgoing = ()
        while self.round == math.inf:
            await self._listen()
        return inbox

    async def _exchange(self, outgoing: Outgoing, until: float) -> list[tuple[int, Hashable]]:
        """One pulse: a round of the program's, and a leap if the clock allows one."""
        pulse, neighbors = self.pulse + 1, self._node.neighbors
        groups = _group_by_messages(neighbors, outgoing)
        news = self._clock.tell(
            pulse, self.round + 1 if any(messages for messages, _ in groups) else until
        )
        frames = [(Frame(pulse, messages, news), group) for messages, group in groups]
        self._pending[pulse] = _Unacknowledged(frames, self._node.round)
        self._unanswered[pulse] = set(neighbors)
        self._owed = defaultdict(set, {p: owed for p, owed in self._owed.items() if p >= pulse})
        await self._listen()
        while len(self._frames[pulse]) < len(neighbors):
            await self._listen()
        heard = self._frames.pop(pulse)
        next_event = self._clock.hear(pulse, [frame.news for frame in heard.values()])
        self.pulse, self.round = pulse, max(self.round + 1, next_event)
        return [(sender, message) for sender in neighbors for message in heard[sender].messages]

    async def _listen(self) -> None:
        """Send what is due, and wait for frames and acknowledgments."""
        node, owed, unanswered = self._node, self._owed, self._unanswered
        while owed:
            pulse, neighbors = owed.popitem()
            node.broadcast(Ack(pulse), neighbors)
        alarm = self._send_frames()
        if len(self._frames[self.pulse + 1]) == len(node.neighbors) > 0:
            alarm = node.round + 1
        for sender, message in await node.wait_for_mail(alarm):
            pulse = message.pulse
            if type(message) is Frame:
                owed[pulse].add(sender)
                if pulse > self.pulse:
                    self._frames[pulse][sender] = message
                pulse -= 1
            if pulse in unanswered:
                unanswered[pulse].discard(sender)

    def _send_frames(self) -> int | None:
        """Send the frames that are new or overdue. Returns when the next ones will be."""
        node = self._node
        for pulse, pending in list(self._pending.items()):
            if not (waiting := self._unanswered[pulse]):
                del self._pending[pulse], self._unanswered[pulse]
            elif pending.due <= node.round:
                pending.due = node.round + self._round_trip
                for frame, group in pending.frames:
                    node.broadcast(frame, waiting.intersection(group))
        return min((pending.due for pending in self._pending.values()), default=None)


def _group_by_messages(
    neighbors: tuple[int, ...], outgoing: Outgoing
) -> list[tuple[tuple[Hashable, ...], list[int]]]:
    """What the neighbors are to get, each with those that get just that."""
    places: dict[int, list[int]] = {neighbor: [] for neighbor in neighbors}
    for place, (recipients, _) in enumerate(outgoing):
        for recipient in recipients:
            places[recipient].append(place)
    groups: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for neighbor, key in places.items():
        groups[tuple(key)].append(neighbor)
    return [(tuple(outgoing[place][1] for place in key), group) for key, group in groups.items()]
