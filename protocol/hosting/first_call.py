"""A vertex's first call, for as long as it needs neither pairing nor pauses.

That is so if the call is on the whole network, and all neighbors make it in the same round, as
their first call too. Each virtual round is then a real one. At any other packet, or a second call,
`Calls` takes over. The run is the same as if `Calls` had done all the work, but takes less time.
"""

import math
from collections.abc import Awaitable
from typing import Any

from actors.errors import RunError
from actors.hosting import Packet
from actors.node import Program
from protocol.hosting.alignment import AlignedCall
from protocol.hosting.packets import Go, SendingCall, Signature, Site, shared_start
from protocol.hosting.pairing import Calls, hand_over_stream
from protocol.hosting.sorter import MailSorter
from protocol.hosting.stepped import SteppedGuest


class FirstCall(SendingCall):
    """Implements `CallRunner`, from `begin` on."""

    __slots__ = ("_absent", "_first_seed", "_sorter", "alarm")

    def __init__(self, sorter: MailSorter) -> None:
        self._sorter, self._node, self._first_seed = sorter, sorter.node, sorter.node.seed
        self.number, self.alarm = 0, math.inf

    def count(self, program_or_line: str | int) -> int:
        """No call came before it."""
        return 0

    def begin(
        self, guest: SteppedGuest, program: Program, signature: Signature, site: Site | None
    ) -> None:
        """Become the sorter's runner, and start the call."""
        node = self._node
        self.guest, self.start = guest, shared_start(signature, site, node.round)
        self._absent = len(guest.neighbors)
        """How many neighbors' starts have yet to come: all of them, or none."""
        self._sorter.calls = self
        hand_over_stream(node, guest, self._first_seed, 0)
        try:
            guest.start(program)
        finally:
            self._announce(1)
        self.alarm = self.start.offset + (1 if guest.running and self._absent else guest.alarm)

    @property
    def running(self) -> bool:
        return self.guest.running

    def step(self, packets: list[tuple[int, Packet]]) -> None:
        guest, offset = self.guest, self.start.offset
        due = self._node.round - offset
        if (mail := self._mail_of_round(due, packets)) is None:
            self.as_calls().step(packets)
            return
        self._absent, self.alarm = 0, math.inf
        if guest.running:
            guest.mail += mail
            guest.advance(due)
            self._send_outbox(due + 1)
            self.alarm = offset + guest.alarm

    def _mail_of_round(
        self, due: int, packets: list[tuple[int, Packet]]
    ) -> list[tuple[int, Any]] | None:
        """The guest's mail, or `None` if a neighbor is late, pauses, or is in another call."""
        mail, absent = [], self._absent
        for sender, (number, round, message, start) in packets:
            if number or round != due:  # A `Hold` is always of an earlier round.
                return None
            if start is not None:
                if start != self.start:
                    return None
                absent -= 1
            if type(message) is not Go:
                mail.append((sender, message))
        return None if absent else mail

    def absent_neighbor(self) -> RunError | None:
        return self.as_calls().absent_neighbor()

    def close(self) -> Awaitable[None]:
        return self.guest.close()

    def as_calls(self) -> Calls:
        """Let `Calls` go on from here."""
        call = AlignedCall(self._node, 0, self.guest, self.start, None)
        if not self._absent:
            call.partners = dict.fromkeys(self.guest.neighbors, 0)
        calls = Calls(self._sorter, self._first_seed)
        calls.count(self.start.signature.program)
        calls.add(call)
        calls.set_alarm(call, self.alarm)
        return calls


def runner_of_next_call(sorter: MailSorter, on_subgraph: bool) -> FirstCall | Calls:
    if isinstance(sorter.calls, Calls):
        return sorter.calls
    if isinstance(sorter.calls, FirstCall):
        return sorter.calls.as_calls()
    sorter.node.explain_stall(sorter.absent_neighbor)
    return Calls(sorter, sorter.node.seed) if on_subgraph or sorter.packets else FirstCall(sorter)
