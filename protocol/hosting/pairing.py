"""All calls of one vertex, and which call of a neighbor each belongs with.

Two neighbors' calls are paired in the order in which they name each other. A vertex may skip calls
in which it takes no part, so the number of a call means nothing to the neighbor.

A call on a subgraph tells the neighbors that it does not name, with `Decline`. Such a neighbor may
never make that call, and must not take the `Decline` for an answer to a later one. So a `Decline`
answers only the call from the same site: the same line of the program, reached as often.
"""

import math
from typing import NamedTuple

from actors.errors import RunError
from actors.hosting import HostNode, Packet, sorter_of
from actors.node import Program
from protocol.hosting.alignment import Call, Signature, Site, Start
from protocol.hosting.stepped import SteppedGuest

_ABSENT = (
    ". Every neighbor that a call names must make it too. To leave neighbors out, pass among=; a "
    "vertex that takes part in only some of the calls from one line passes among=() in the others."
)


class Decline(NamedTuple):
    site: Site


class Calls:
    """Implements `actors.hosting.Calls`."""

    def __init__(self, node: HostNode) -> None:
        self._node, self._first_seed = node, node.seed
        self._calls: list[Call] = []
        self._incomplete: list[Call] = []
        """Those that may have absent neighbors, in order."""
        self._by_site: dict[Site, Call] = {}
        self._routes: dict[tuple[int, int], Call | None] = {}
        """By a neighbor and the number of its call. `None` for one that this vertex declined."""
        self._unrouted: list[tuple[int, Packet]] = sorter_of(node).packets
        self._alarms: dict[Call, float] = {}
        self._counts: dict[str | int, int] = {}
        node.explain_stall(self._absent_neighbor)

    @classmethod
    def of(cls, node: HostNode) -> "Calls":
        sorter = sorter_of(node)
        if not isinstance(sorter.calls, cls):
            sorter.calls = cls(node)
        return sorter.calls

    @property
    def alarm(self) -> float:
        return min(self._alarms.values(), default=math.inf)

    @property
    def running(self) -> bool:
        return any(call.guest.running for call in reversed(self._calls))

    def count(self, program_or_line: str | int) -> int:
        """Count a call of this program, or from this line. Returns how many came before it."""
        self._counts[program_or_line] = (before := self._counts.get(program_or_line, 0)) + 1
        return before

    def begin(
        self, guest: SteppedGuest, program: Program, signature: Signature, site: Site | None
    ) -> None:
        """Start a call with `guest.neighbors`."""
        node, number = self._node, len(self._calls)
        self._hand_over_stream(guest, number)
        call = Call(node, number, guest, program, signature, site)
        self._calls.append(call)
        self._incomplete = [*(each for each in self._incomplete if each.absent), call]
        if site:
            self._by_site[site] = call
            others = [other for other in node.neighbors if other not in call.absent]
            node.broadcast(Packet(number, 0, Decline(site)), others)
        self._alarms[call] = call.begin()
        if self._unrouted:
            early, self._unrouted = self._unrouted, []
            self.step(early)

    def _hand_over_stream(self, guest: SteppedGuest, number: int) -> None:
        """The guest goes on with its caller's random stream, and the caller gets a new one.

        So a first call draws what a direct run would. And as no stream is shared, what a guest
        draws does not depend on the round in which its caller goes on.
        """
        node, depth = self._node, guest.call_name.count("/")
        guest.reseed(node.seed, node.random)
        node.reseed((*self._first_seed, f"call {depth}.{number}"))

    def step(self, packets: list[tuple[int, Packet]]) -> None:
        node, alarms = self._node, self._alarms
        self._route(packets)
        phase = node.phase
        for call, alarm in list(alarms.items()):
            if alarm <= node.round:
                alarm = alarms[call] = call.step()
            if alarm == math.inf:
                del alarms[call]
        node.phase = phase

    def _route(self, packets: list[tuple[int, Packet]]) -> None:
        routes, alarms = self._routes, self._alarms
        for sender, packet in packets:
            if call := routes.get((sender, packet.call)) or self._pair(sender, packet):
                call.take(sender, packet)
                alarms[call] = 0

    def _pair(self, sender: int, packet: Packet) -> Call | None:
        """The call for a packet that has no route. One that comes too early is kept."""
        key, start = (sender, packet.call), packet.start
        if key in self._routes:
            return None
        if type(packet.message) is Decline and (call := self._by_site.get(packet.message.site)):
            if sender in call.absent:
                call.leave_out(sender)
                self._alarms[call] = 0
            return None
        if type(start) is Start:
            same_site = self._by_site.get(start.site) if start.site else None
            if same_site and sender not in same_site.guest.neighbors:
                self._routes[key] = None
                return None
            for call in self._incomplete:
                if sender in call.absent:
                    self._join(call, key, start)
                    return call
        self._unrouted.append((sender, packet))
        return None

    def _join(self, call: Call, key: tuple[int, int], start: Start) -> None:
        sender, mine = key[0], call.start.signature
        if start.signature != mine:
            deed = "and its neighbor {1} are in different calls in round {round}"
            detail = f": the first calls {mine}, and the second {start.signature}."
            raise self._node.mistake(deed, detail, sender)
        call.join(sender, start.offset)
        self._routes[key] = call
        if self._unrouted:  # On slow links, a call's first packet can come after its others.
            early = [pair for pair in self._unrouted if (pair[0], pair[1].call) == key]
            self._unrouted = [pair for pair in self._unrouted if (pair[0], pair[1].call) != key]
            self._route(early)

    def _absent_neighbor(self) -> RunError | None:
        for call in self._incomplete:
            if call.absent and call.guest.running:
                deed = "waits in round {round} for its neighbor {1}, which has not made the call"
                detail = f" of {call.start.signature}{_ABSENT}"
                return self._node.mistake(deed, detail, min(call.absent))
        return None
