"""All calls of one vertex, and which call of a neighbor each belongs with.

Two neighbors' calls are paired in the order in which they name each other. A vertex may skip calls
in which it takes no part, so the number of a call means nothing to the neighbor.

A call on a subgraph tells the neighbors that it does not name, with `Decline`. Such a neighbor may
never make that call, and must not take the `Decline` for an answer to a later one. So a `Decline`
answers only the call from the same site: the same line of the program, reached as often.
"""

import math
from itertools import filterfalse
from operator import attrgetter
from typing import NamedTuple

from actors.errors import RunError
from actors.hosting import HostNode, Packet, Seed
from actors.node import Program
from protocol.hosting.alignment import AlignedCall
from protocol.hosting.packets import Signature, Site, Start, shared_start
from protocol.hosting.sorter import MailSorter
from protocol.hosting.stepped import SteppedGuest

_ABSENT = (
    ". Every neighbor that a call names must make it too. To leave neighbors out, pass among=; a "
    "vertex that takes part in only some of the calls from one line passes among=() in the others."
)
_OTHER_LINE = (
    ", from line {mine}. That neighbor has left it out of a call from line {theirs}. If only one "
    "end names an edge, both must call from the same line: choose `among` first, and then call."
)
_IS_RUNNING, _IS_COMPLETE = attrgetter("guest.running"), attrgetter("complete")


class Decline(NamedTuple):
    site: Site


def hand_over_stream(node: HostNode, guest: SteppedGuest, first_seed: Seed, number: int) -> None:
    """The guest goes on with its caller's random stream, and the caller gets a new one.

    So a first call draws what a direct run would. And as no stream is shared, what a guest draws
    does not depend on the round in which its caller goes on.
    """
    guest.reseed(node.seed, node.random_for_built_in if guest.built_in else node.random)
    node.reseed((*first_seed, f"call {guest.call_name.count('/')}.{number}"))


class Calls:
    """Implements `CallRunner`."""

    __slots__ = (
        "_alarms", "_by_site", "_calls", "_counts", "_declined", "_first_seed", "_incomplete",
        "_node", "_unrouted", "alarm",
    )  # fmt: skip

    def __init__(self, sorter: MailSorter, first_seed: Seed) -> None:
        """Become the sorter's runner. `first_seed` is the node's, from before any call."""
        sorter.calls, self._node, self._first_seed = self, sorter.node, first_seed
        self._calls: list[AlignedCall] = []
        self._incomplete: list[AlignedCall] = []
        """Those that may have absent neighbors, in order."""
        self._by_site: dict[Site | None, AlignedCall] = {}
        self._declined: dict[tuple[int, int], None] = {}
        """The neighbors' calls that this vertex has declined, by neighbor and number."""
        self._unrouted: list[tuple[int, Packet]] = sorter.packets
        self._alarms: dict[AlignedCall, float] = {}
        self._counts: dict[str | int, int] = {}
        self.alarm = math.inf

    @property
    def running(self) -> bool:
        return any(map(_IS_RUNNING, reversed(self._calls)))

    async def close(self) -> None:
        for call in reversed(self._calls):
            if not call.guest.returned:
                await call.guest.close()

    def count(self, program_or_line: str | int) -> int:
        """Count a call of this program, or from this line. Returns how many came before it."""
        self._counts[program_or_line] = (before := self._counts.get(program_or_line, 0)) + 1
        return before

    def begin(
        self, guest: SteppedGuest, program: Program, signature: Signature, site: Site | None
    ) -> None:
        """Start a call with `guest.neighbors`."""
        node, number = self._node, len(self._calls)
        hand_over_stream(node, guest, self._first_seed, number)
        offset = node.round + 1 if signature.on_subgraph else node.round
        call = AlignedCall(node, number, guest, shared_start(signature, site, offset), program)
        self.add(call)
        if site:
            self._by_site[site], node.phase = call, guest.outer_phase
            others = [other for other in node.neighbors if not call.names(other)]
            node.broadcast(Packet(number, 0, Decline(site)), others)
        try:
            self.set_alarm(call, call.begin())
        finally:
            if self._unrouted:
                early, self._unrouted = self._unrouted, []
                self.step(early)

    def add(self, call: AlignedCall) -> None:
        self._calls.append(call)
        self._incomplete = [*filterfalse(_IS_COMPLETE, self._incomplete), call]

    def set_alarm(self, call: AlignedCall, alarm: float) -> None:
        if alarm < math.inf:
            self._alarms[call] = alarm
            self.alarm = min(self.alarm, alarm)

    def step(self, packets: list[tuple[int, Packet]]) -> None:
        self._route(packets)
        alarms, now, next_alarm = self._alarms, self._node.round, math.inf
        self.alarm = now  # If a guest fails, the others still get their step in this round.
        for call, alarm in alarms.copy().items():
            if alarm <= now:
                alarm = alarms[call] = call.step()
            if alarm < next_alarm:
                next_alarm = alarm
            elif alarm == math.inf:
                del alarms[call]
        self.alarm = next_alarm

    def _route(self, packets: list[tuple[int, Packet]]) -> None:
        newest = self._calls[-1]
        for sender, packet in packets:
            if newest.partners.get(sender) == packet.call:
                call: AlignedCall | None = newest
            elif packet.start is None:
                call = self._find(sender, packet)
            else:
                call = self._pair(sender, packet, packet.start)
            if call:
                call.take(sender, packet)
                self._alarms[call] = 0

    def _pair(self, sender: int, packet: Packet, start: Start) -> AlignedCall | None:
        """The call that a neighbor's new call belongs with, if this vertex has made it."""
        if start.site in self._by_site and not self._by_site[start.site].names(sender):
            self._declined[sender, packet.call] = None
            return None
        for call in self._incomplete:
            if sender not in call.partners and (not call.start.site or call.names(sender)):
                break
        else:
            self._unrouted.append((sender, packet))
            return None
        if start.signature != (mine := call.start.signature):
            deed = "and its neighbor {1} are in different calls in round {round}"
            detail = f": the first calls {mine}, and the second {start.signature}."
            raise self._node.mistake(deed, detail, sender)
        call.join(sender, packet.call, start.offset)
        if self._unrouted:  # On slow links, a call's first packet can come after its others.
            early = [each for each in self._unrouted if each[0] == sender]
            self._unrouted = [each for each in self._unrouted if each[0] != sender]
            self._route(early)
        return call

    def _find(self, sender: int, packet: Packet) -> AlignedCall | None:
        """The call for any other packet. One that comes before its call is kept."""
        if type(packet.message) is Decline:
            if call := self._by_site.get(packet.message.site):
                if sender not in call.partners and call.names(sender):
                    call.leave_out(sender)
                    self._alarms[call] = 0
                return None
        elif (sender, packet.call) in self._declined:
            return None
        else:
            for call in reversed(self._calls):
                if (number := call.partners.get(sender, math.inf)) == packet.call:
                    return call
                if number < packet.call:
                    break
        self._unrouted.append((sender, packet))
        return None

    def absent_neighbor(self) -> RunError | None:
        for call in self._incomplete:
            if not call.complete and call.guest.running:
                absent = next(u for u in call.guest.neighbors if u not in call.partners)
                deed = "waits in round {round} for its neighbor {1} to join its call"
                advice = self._advice(call, absent)
                return self._node.mistake(deed, f" of {call.start.signature}{advice}", absent)
        return None

    def _advice(self, call: AlignedCall, absent: int) -> str:
        messages = (packet.message for sender, packet in self._unrouted if sender == absent)
        lines = [message.site[0] for message in messages if type(message) is Decline]
        if call.start.site and lines and call.start.site[0] not in lines:
            return _OTHER_LINE.format(mine=call.start.site[0], theirs=lines[-1])
        return _ABSENT
