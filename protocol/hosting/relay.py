"""A program on a power of the network, on its line graph, or on a power of the line graph.

In a power, each vertex hosts its own guest. In the line graph, an edge's guest runs at the end with
the smaller ID. Either way, the hosts of two neighboring guests are at most `hops` apart: k in the
k-th power, and k + 1 in that of the line graph. So one virtual round takes `hops` real ones, in
which all that the guests sent is flooded that far, in one bundle per edge and round.

Before that, the vertices flood their neighbor lists for `hops` - 1 rounds, from which each host
works out its guests' neighbors. A host sleeps while nothing comes, and two rules spare it messages:

- A host whose guests have all stopped says so, and gets no more bundles in the last hop.
- In a power, a host forwards nothing if a neighbor does so in its place: see `_is_covered`.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, filterfalse
from typing import Any, NamedTuple

from actors.hosting import HostNode
from actors.node import Inbox, Program
from protocol.hosting.stepped import Called
from protocol.hosting.virtual import EdgeGuest, VirtualGuest, edge_id, virtual_bounds
from protocol.naming import LabelOf, relabeled

Adjacency = Mapping[int, tuple[int, ...]]


class Bundle(NamedTuple):
    round: int
    """The virtual round, or 0 for the neighbor lists."""
    senders: tuple[int, ...]
    contents: tuple[Hashable, ...]
    """For each sender: in round 0, a vertex's neighbors; later, a guest's one message to all its
    neighbors, or else its messages as `Addressed`."""
    stopped: bool = False
    """Whether the last guest of the host that sends it has just stopped."""


class Addressed(NamedTuple):
    recipients: tuple[tuple[int, ...] | None, ...]
    """For each message, in ascending order. `None` stands for all of the sender's neighbors."""
    messages: tuple[Hashable, ...]


class EdgeOutput(NamedTuple):
    """From an edge's host to its other end."""

    output: Hashable
    virtual_rounds: int


def _edges_near(adjacency: Adjacency, center: int, radius: int, id_space: int) -> set[int]:
    """The edges that have an end within `radius` hops of the center."""
    ball, rim = {center}, {center}
    for _ in range(radius):
        rim = {v for u in rim for v in adjacency.get(u, ())} - ball
        ball |= rim
    return {edge_id(u, v, id_space) for u in ball for v in adjacency.get(u, ())}


def _is_covered(adjacency: Adjacency, vertex: int) -> bool:
    """Whether a neighbor that comes later, by degree and then ID, reaches all its other neighbors.

    A path through the vertex can then go through that neighbor instead, and gets no longer. If that
    one is covered too, the same holds for it, and the order keeps this from going in a circle.
    """
    neighbors = set(adjacency[vertex])
    degree = len(neighbors)
    for other in neighbors:
        theirs = adjacency.get(other, ())
        comes_later = (len(theirs), other) > (degree, vertex)
        if comes_later and len(neighbors.intersection(theirs)) == degree - 1:
            return True
    return False


class Relay:
    """One host. Its node starts together with its neighbors'."""

    def __init__(self, node: HostNode, called: Called, distance: int, edges: bool) -> None:
        self._node, self._called, self._distance, self._edges = node, called, distance, edges
        self._hops, self._phase = distance + edges, called.relay_phase
        self._guests: list[VirtualGuest] = []
        """Those that are still running."""
        self._suspended: list[VirtualGuest] = []
        """Those that will not run again, although their program has not returned."""
        self._unfinished: list[VirtualGuest] = []
        self._near_edges: set[int] = set()
        """The edges whose messages a neighbor may still lack in the last hop."""
        self._edge_outputs: dict[int, EdgeOutput] = {}
        self._forwards, self._has_committed = True, False
        self._listeners = node.neighbors
        """The neighbors whose guests may still be running."""
        self._heard: dict[int, Any] = {}
        """The contents of this virtual round's bundles, by sender."""

    async def run(self, program: Program) -> None:
        node = self._node
        news = self._heard = {node.id: node.neighbors}
        for _ in range(self._hops - 1):
            self._broadcast(0, news, self._phase)
            news = self._read(0, await node.receive(node.round + 1, False))
        self._guests = self._make_guests(self._heard)
        self._forwards = self._edges or not _is_covered(self._heard, node.id)
        self._unfinished, round = list(self._guests), 0
        del news
        try:
            for guest in self._guests:
                guest.start(program)
            self._send(1)
            while round := await self._relay(round + 1):
                self._deliver(round)
                self._send(round + 1)
        finally:
            for guest in reversed(self._suspended + self._guests):
                await guest.close()

    def _make_guests(self, adjacency: Adjacency) -> list[VirtualGuest]:
        """`adjacency` has the neighbors of the vertices within `hops` - 1."""
        node, distance, guests = self._node, self._distance, list[VirtualGuest]()
        if self._edges:
            self._near_edges = _edges_near(adjacency, node.id, distance - 1, node.id_space)
            for other in (other for other in node.neighbors if other > node.id):
                guests.append(edge := EdgeGuest(node, self._called, other))
                theirs = _edges_near(adjacency, other, distance - 1, node.id_space)
                edge.neighbors = tuple(sorted((self._near_edges | theirs) - {edge.id}))
        else:
            guests.append(VirtualGuest(node, self._called))
            within_reach = set[int]().union(*adjacency.values())
            within_reach.discard(node.id)
            guests[0].neighbors = tuple(sorted(within_reach))
        bounds = virtual_bounds(node.n, node.max_degree, distance, self._edges)
        for guest in guests:
            guest.n, guest.max_degree = bounds
        return guests

    def _send(self, round: int) -> None:
        """Begin a virtual round with what the guests have sent, and pass on their outputs."""
        self._heard, phase = {}, ""
        for guest in self._guests:
            if guest.outbox:
                phase = phase or guest.outbox[0][-1]
                self._heard[guest.id] = _emptied_outbox(guest)
        guests, self._guests = self._guests, []
        for guest in guests:
            if guest.running:
                self._guests.append(guest)
            elif not guest.returned:
                self._suspended.append(guest)
        self._broadcast(round, self._heard, phase or self._phase, stopped=not self._guests)
        waiting, self._unfinished = self._unfinished, []
        for guest in waiting:
            if guest.done:
                self._report(guest)
            else:
                self._unfinished.append(guest)
        self._commit_edges()

    async def _relay(self, round: int) -> int:
        """Forward bundles until `round`, or a later one, ends with work. Returns that round.

        Returns 0 once the host is needed no more.
        """
        node, hops, relay_phase = self._node, self._hops, self._phase
        alarm = min([guest.alarm for guest in self._guests], default=math.inf)
        while self._guests or not self._has_committed or self._serves_others():
            if not self._has_committed:
                node.phase = self._unfinished[0].outer_phase if self._unfinished else relay_phase
            last = round if self._heard and self._guests else alarm
            inbox = await node.receive(hops - 1 + last * hops, self._forwards or last > round)
            ended, hops_made = divmod(node.round - (hops - 1), hops)
            if (current := ended + (hops_made > 0)) > round:
                round, self._heard = current, {}
            if self._edges:
                self._take_edge_outputs(inbox)
            if self._forwards and hops_made:
                self._forward(round, hops_made, inbox)
            elif self._guests:
                _unpack(inbox, round, self._heard)
                if not hops_made:
                    return round
            del inbox  # Otherwise all vertices would hold their mail while they wait.
        return 0

    def _serves_others(self) -> bool:
        """With two hops, it forwards only to its neighbors. It knows nothing of guests beyond."""
        return self._forwards and (self._hops > 2 or bool(self._listeners))

    def _drop_listeners(self, inbox: Inbox) -> None:
        gone = {sender for sender, each in inbox if type(each) is Bundle and each.stopped}
        if gone:
            self._listeners = tuple(filterfalse(gone.__contains__, self._listeners))

    def _forward(self, round: int, hops_made: int, inbox: Inbox) -> None:
        """Pass on what is new. The last hop carries only what a neighbor's guests may need."""
        if hops_made == 1:
            self._drop_listeners(inbox)
        news, is_last = self._read(round, inbox), hops_made == self._hops - 1
        if is_last and self._edges:
            news = {edge: news[edge] for edge in news if edge in self._near_edges}
        self._broadcast(round, news, self._phase, self._listeners if is_last else None)

    def _broadcast(
        self,
        round: int,
        contents: dict[int, Any],
        phase: str,
        to: Iterable[int] | None = None,
        stopped: bool = False,
    ) -> None:
        if contents or stopped:
            self._node.phase = phase
            bundle = Bundle(round, tuple(contents), tuple(contents.values()), stopped)
            self._node.broadcast(bundle, to)

    def _read(self, round: int, inbox: Inbox) -> dict[int, Any]:
        """What had not been heard before."""
        news: dict[int, Any] = {}
        _unpack(inbox, round, news)
        for sender in self._heard:
            news.pop(sender, None)
        self._heard.update(news)
        return news

    def _deliver(self, round: int) -> None:
        heard = self._heard
        for guest in self._guests:
            me, mail = guest.id, guest.mail
            for sender in filter(heard.__contains__, guest.neighbors) if heard else ():
                if type(content := heard[sender]) is not Addressed:
                    mail.append((sender, content))
                    continue
                for to, message in zip(*content):  # noqa: B905
                    copies = 1 if to is None else bisect_right(to, me) - bisect_left(to, me)
                    mail += [(sender, message)] * copies
            guest.advance(round)

    def _take_edge_outputs(self, inbox: Inbox) -> None:
        self._edge_outputs.update(inbox.of(EdgeOutput))
        self._commit_edges()

    def _report(self, guest: VirtualGuest) -> None:
        node = self._node
        node.phase = guest.outer_phase
        if not isinstance(guest, EdgeGuest):
            self._has_committed = True
            return node.commit(guest.output)
        try:
            hash(guest.output)
        except TypeError as error:
            deed = "has a mutable output for an edge in round {round}"
            detail = (
                f", in its call of {self._called.program} ({error}). The output is sent to the "
                "edge's other end, so commit a tuple or another immutable value."
            )
            raise node.mistake(deed, detail) from None
        output = relabeled(guest.output, self._ends)
        self._edge_outputs[guest.other_end] = EdgeOutput(output, guest.round)
        return node.send(guest.other_end, self._edge_outputs[guest.other_end])

    def _ends(self, edge: int) -> tuple[LabelOf, ...]:
        """An output that names a vertex of the line graph names that edge's ends."""
        return tuple(map(LabelOf, divmod(edge, self._node.id_space)))

    def _commit_edges(self) -> None:
        node, found = self._node, self._edge_outputs
        if self._edges and not self._has_committed and len(found) == len(node.neighbors):
            self._has_committed = True
            outputs = {other: found[other].output for other in node.neighbors}
            node.log(
                "return",
                program=self._called.program,
                call=self._called.name,
                virtual_rounds=max((each.virtual_rounds for each in found.values()), default=0),
                output={LabelOf(other): outputs[other] for other in outputs if node.logging},
            )
            node.commit(outputs)


def _unpack(inbox: Inbox, round: int, contents: dict[int, Any]) -> None:
    """Add this round's bundles to `contents`. One that a slow link made late is lost."""
    bundles = [each for _, each in inbox if type(each) is Bundle and each.round == round]
    if bundles:
        _, senders, theirs, _ = zip(*bundles)  # noqa: B905
        contents.update(zip(chain(*senders), chain(*theirs)))  # noqa: B905


def _emptied_outbox(guest: VirtualGuest) -> Hashable:
    """What it has sent, as a bundle holds it."""
    if guest.sent_once_to_all():
        _, message, _ = guest.outbox.pop()
        return message
    outbox, everyone, guest.outbox = guest.outbox, guest.neighbors, []
    recipients = [None if to is everyone else tuple(sorted(to)) for to, _, _ in outbox]
    return Addressed(tuple(recipients), tuple([message for _, message, _ in outbox]))
