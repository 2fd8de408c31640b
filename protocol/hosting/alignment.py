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
from operator import itemgetter
from typing import Any

from actors.hosting import HostNode, Packet, is_among
from actors.node import Program
from protocol.hosting.packets import Go, Hold, SendingCall, Start
from protocol.hosting.stepped import SteppedGuest

_BY_SENDER = itemgetter(0)


class AlignedCall(SendingCall):
    """A call that can pause. One on a subgraph begins a round early, to agree on its edges."""

    __slots__ = (
        "_first", "_held", "_largest_offset", "_mail", "_offset", "_paused_in", "_program",
        "_resumed", "partners",
    )  # fmt: skip

    def __init__(
        self,
        node: HostNode,
        number: int,
        guest: SteppedGuest,
        start: Start,
        program: Program | None,
    ) -> None:
        self._node, self.number, self.guest, self.start = node, number, guest, start
        self._program = program
        """Until the guest has started."""
        self._first = -1 if start.signature.on_subgraph else 0
        self._offset = self._largest_offset = start.offset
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
        try:
            if self._first == 0:
                self._start_guest()
        finally:
            self._announce(self._first + 1)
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

    def take(self, sender: int, packet: Packet) -> None:
        round, message = packet.round, packet.message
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
