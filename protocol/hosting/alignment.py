"""A common start for a call that its vertices reach in different rounds.

A vertex ends virtual round r once every neighbor has sent its messages of round r. Saying so in
each round would cost a message per edge in rounds that are otherwise silent. So silence means
"on time", and only the pauses are announced:

- A vertex that is *going* with offset d sends its messages of virtual round r in real round r + d.
- If it cannot end round r, it sends `Hold`: it has sent round r, and no more for now.
- When it goes on, it sends `Go` with its new offset. The start of a call is its first `Go`, and
  a neighbor that has not started counts as holding.

Offsets only grow, and none grows beyond that of the last vertex to start. So a call ends no later
than its last start plus its own rounds. A vertex whose guest has returned is going for good.
"""

import math
from bisect import bisect_left
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from actors.hosting import HostNode, Packet, is_among
from actors.node import Program
from protocol.hosting.stepped import SteppedGuest

_BY_SENDER = itemgetter(0)


class Hold(NamedTuple):
    """Its packet's round is the last that the sender has sent."""


class Go(NamedTuple):
    offset: int


_NEWS = frozenset({Hold, Go})


class Signature(NamedTuple):
    """What neighbors must agree on to be in the same call."""

    program: str
    on_subgraph: bool
    distance: int
    edges: bool
    rounds: int | None

    def __str__(self) -> str:
        words = ["among=…"] * self.on_subgraph + ["edges=True"] * self.edges
        words += [f"distance={self.distance}"] * (self.distance > 1)
        words += [f"rounds={self.rounds}"] * (self.rounds is not None)
        return f"{self.program} with {', '.join(words)}" if words else self.program


Site = tuple[int, int]
"""A line of the caller's program, and how often this vertex had made a call from it before."""


class Start(NamedTuple):
    """Rides on the first packet to each neighbor."""

    signature: Signature
    site: Site | None
    offset: int


_shared_start = lru_cache(maxsize=256)(Start)  # Equal starts are one object, which compares fast.


class AlignedCall:
    """One call at one vertex. A call on a subgraph begins a round early, to agree on its edges."""

    __slots__ = (
        "_first", "_held", "_largest_offset", "_mail", "_node", "_offset", "_paused_in",
        "_program", "_resumed", "guest", "number", "partners", "start",
    )  # fmt: skip

    def __init__(
        self,
        node: HostNode,
        number: int,
        guest: SteppedGuest,
        program: Program,
        signature: Signature,
        site: Site | None,
    ) -> None:
        self._node, self.number, self.guest = node, number, guest
        self._program: Program | None = program
        """Until the guest has started."""
        self._first = -1 if signature.on_subgraph else 0
        self._offset = self._largest_offset = node.round - self._first
        self.start = _shared_start(signature, site, self._offset)
        self.partners: dict[int, int] = {}
        """The neighbors that have started, each with its own number for this call."""
        self._held: dict[int, int] = {}
        """For each neighbor that holds, the last round that it has sent."""
        self._resumed: dict[int, int] = {}
        """The round of each neighbor's last `Go`, which a `Hold` on a slow link may come after."""
        self._paused_in: int | None = None
        self._mail: dict[int, list[tuple[int, Any]]] = {}
        """By virtual round."""

    def begin(self) -> float:
        """Tell the neighbors, and run the first step. Returns the real round of the next."""
        guest = self.guest
        if self._first == 0:
            self._start_guest()
        if guest.sent_once_to_all():
            self._send_outbox(1, self.start)
        else:
            self._tell(Go(self._offset), self._first + 1, self.start)
            self._send_outbox(1)
        return self._next_step(self._neighbors_have_sent())

    @property
    def complete(self) -> bool:
        """Whether every neighbor has started or declined."""
        return len(self.partners) == len(self.guest.neighbors)

    def names(self, other: int) -> bool:
        return is_among(self.guest.neighbors, other)

    def join(self, neighbor: int, number: int, offset: int) -> None:
        self.partners[neighbor] = number
        if offset > self._largest_offset:
            self._largest_offset = offset

    def leave_out(self, neighbor: int) -> None:
        neighbors = self.guest.neighbors
        at = bisect_left(neighbors, neighbor)
        self.guest.neighbors = neighbors[:at] + neighbors[at + 1 :]

    def step_on_time(self, pairs: list[tuple[int, Packet]], is_only_call: bool) -> float | None:
        """A quicker `take` of each packet and `step`, for the usual round. Otherwise, `None`.

        In the usual round nobody pauses, and all packets are messages of the round that is due. If
        no other call waits for neighbors, they may be the first packets of neighbors that began
        this call in the same round, on the whole network.
        """
        guest, partners, due = self.guest, self.partners, self._node.round - self._offset
        if self._held or self._paused_in is not None or self._largest_offset > self._offset:
            return None
        if self._mail or self._program or not guest.running:
            return None
        if (start := pairs[0][1].start) is not None:
            if not is_only_call or partners or start.site or start != self.start:
                return None
            partners = {sender: packet.call for sender, packet in pairs}
        if len(partners) < len(guest.neighbors):
            return None
        mail = []
        for sender, (number, round, message, its_start) in pairs:
            if round != due or its_start is not start or type(message) in _NEWS:
                return None
            if partners.get(sender) != number:
                return None
            mail.append((sender, message))
        self.partners = partners
        guest.mail += mail
        self._end_round(due)
        return self._next_step(math.inf)

    def take(self, sender: int, packet: Packet) -> None:
        _, round, message, _ = packet
        if type(message) is Hold:
            if round >= self._resumed.get(sender, round):
                self._held[sender] = round
        elif type(message) is Go:
            self._largest_offset = max(self._largest_offset, message.offset)
            self._resumed[sender] = max(round, self._resumed.get(sender, round))
            if self._held.get(sender, round) < round:
                del self._held[sender]
        else:
            self._mail.setdefault(round, []).append((sender, message))

    def step(self) -> float:
        """End the virtual round that is due, or pause. Returns the real round of the next step."""
        if not self.guest.running:
            self._mail.clear()
            return math.inf
        now, paused_in, sent = self._node.round, self._paused_in, self._neighbors_have_sent()
        due = now - self._offset if paused_in is None else paused_in
        if due < 0:  # A call on a subgraph has only just begun, and packets were waiting.
            return self._next_step(sent)
        if due > sent or due > now - self._largest_offset:
            if paused_in is None:
                self._paused_in = due
                self._tell(Hold(), due)
        else:
            if paused_in is not None:
                self._paused_in, self._offset = None, now - due
                self._tell(Go(self._offset), due + 1)
            self._end_round(due)
        return self._next_step(sent)

    def _neighbors_have_sent(self) -> float:
        """The last round that all have sent, as far as those that hold or are absent limit it."""
        if not self.complete:
            return self._first
        return min(self._held.values()) if self._held else math.inf

    def _end_round(self, round: int) -> None:
        if self._program:
            self._start_guest()
        else:
            for arrived in sorted(self._mail):
                if arrived <= round:
                    self.guest.mail += sorted(self._mail.pop(arrived), key=_BY_SENDER)
            self.guest.advance(round)
        self._send_outbox(round + 1)

    def _start_guest(self) -> None:
        assert self._program
        program, self._program = self._program, None
        self.guest.start(program)

    def _next_step(self, sent: float) -> float:
        guest = self.guest
        if not guest.running:
            return math.inf
        if self._paused_in is not None:
            return self._paused_in + self._largest_offset if self._paused_in <= sent else math.inf
        wakes = 0 if self._program else guest.alarm
        if guest.on_mail and self._mail:
            wakes = min(wakes, *self._mail)
        return self._offset + min(wakes, sent + 1)

    def _tell(self, news: Hold | Go, round: int, start: Start | None = None) -> None:
        self._node.phase = self.guest.outer_phase
        self._node.broadcast(Packet(self.number, round, news, start), self.guest.neighbors)

    def _send_outbox(self, round: int, start: Start | None = None) -> None:
        node, outbox = self._node, self.guest.outbox
        for recipients, message, node.phase in outbox:
            fields = self.number, round, message, start
            node.broadcast(tuple.__new__(Packet, fields), recipients)  # Quicker than the class.
        outbox.clear()
