"""A program on a power of the network, on its line graph, or on a power of the line graph.

In a power, each vertex hosts its own guest. In the line graph, an edge's guest runs at the end with
the smaller ID. Either way, the hosts of two neighboring guests are at most `hops` apart: k in the
k-th power, and k + 1 in that of the line graph. So one virtual round takes `hops` real ones, in
which all that the guests sent is flooded that far, in one bundle per edge and round.

Before that, the vertices flood their neighbor lists for `hops` - 1 rounds, from which each host
works out its guests' neighbors. A host relays until the run ends, and sleeps while nothing comes.
"""

import math
from collections.abc import Collection, Hashable, Iterable, Mapping
from functools import lru_cache
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple

from actors.errors import RunError
from actors.hosting import HostNode
from actors.node import Inbox, Program
from protocol.hosting.stepped import Called, Callee
from protocol.naming import LabelOf, relabeled

Adjacency = Mapping[int, tuple[int, ...]]


class Bundle(NamedTuple):
    round: int
    """The virtual round, or 0 for the neighbor lists."""
    items: tuple[tuple[int, Hashable], ...]
    """Vertices, each with its neighbor list or with all that its guests sent."""


class EdgeOutput(NamedTuple):
    """From an edge's host to its other end."""

    output: Hashable
    virtual_rounds: int


class _VirtualGuest(Callee):
    """Its graph is undirected, and only edges of the network have data or can be marked."""

    __slots__ = ()

    def _is_real(self, neighbor: int) -> bool:
        return neighbor in self._outer.neighbors

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        self.checked((neighbor,), "asked for the edge to {1}")
        return self._outer.edge(neighbor) if self._is_real(neighbor) else MappingProxyType({})

    def _neighbors_among(self, chosen: tuple[int, ...]) -> tuple[int, ...]:
        return self.neighbors

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        self.checked((neighbor,), "marked an edge to {1}")
        if self._is_real(neighbor):
            super().mark(neighbor, label)

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        return self._outer.mistake(deed.replace("{1}", f"ID {neighbor}"), detail)


class _EdgeGuest(_VirtualGuest):
    __slots__ = ("other_end",)

    def __init__(self, outer: HostNode, called: Called, other_end: int) -> None:
        super().__init__(outer, called)
        self.other_end, space = other_end, outer.id_space
        self._id, self._id_space = edge_id(outer.id, other_end, space), space * space
        if isinstance(self.input, Mapping):
            self.input = self.input.get(other_end)
        run_seed, _, *rest = outer.seed
        self.reseed((run_seed, self._id, *rest))

    def _is_real(self, neighbor: int) -> bool:
        return False

    def _where(self) -> str:
        return f"{super()._where()}, on its edge to ID {self.other_end}"

    def _stamped(self, fields: dict[str, object]) -> dict[str, object]:
        return super()._stamped(fields) | {"edge": self.other_end, "id_space": self._outer.id_space}


def edge_id(u: int, v: int, id_space: int) -> int:
    return u * id_space + v if u < v else v * id_space + u


@lru_cache(maxsize=16)
def virtual_bounds(n: int, max_degree: int, distance: int, edges: bool) -> tuple[int, int]:
    """Bounds on n and Δ of the guests' graph, from those of the network."""
    if edges:
        n, max_degree = n * max_degree // 2, max(0, 2 * max_degree - 2)
    if distance > 1:
        paths = max_degree * sum((max_degree - 1) ** hops for hops in range(distance))
        max_degree = max(0, min(n - 1, paths))
    return n, max_degree


def _ball(adjacency: Adjacency, centers: Iterable[int], radius: int) -> set[int]:
    ball = frontier = set(centers)
    for _ in range(radius):
        frontier = set().union(*[adjacency.get(vertex, ()) for vertex in frontier]) - ball
        ball = ball | frontier
    return ball


class Relay:
    """One host. Its node starts together with its neighbors'."""

    def __init__(self, node: HostNode, called: Called, distance: int, edges: bool) -> None:
        self._node, self._called, self._distance, self._edges = node, called, distance, edges
        self._hops = distance + edges
        self._guests: list[_VirtualGuest] = []
        """Those that are still running."""
        self._unfinished: list[_VirtualGuest] = []
        self._edge_outputs: dict[int, EdgeOutput] = {}
        self._has_committed = False
        self._heard: dict[int, Any] = {}
        """The items of this virtual round's bundles, by vertex."""

    async def run(self, program: Program) -> None:
        node, hops = self._node, self._hops
        news = self._heard = {node.id: node.neighbors}
        for _ in range(hops - 1):
            self._forward(0, news)
            news = self._read(0, await node.end_round())
        self._guests = self._make_guests(self._heard)
        self._unfinished, round = list(self._guests), 0
        for guest in self._guests:
            guest.start(program)
        while True:
            self._send(round + 1)
            round = await self._relay(round + 1)
            self._deliver(round)

    def _make_guests(self, adjacency: Adjacency) -> list[_VirtualGuest]:
        node, distance, guests = self._node, self._distance, list[_VirtualGuest]()
        if not self._edges:
            guests.append(_VirtualGuest(node, self._called))
            guests[0].neighbors = tuple(sorted(_ball(adjacency, [node.id], distance) - {node.id}))
        else:
            space = node.id_space
            edges_at = {u: [edge_id(u, v, space) for v in adjacency[u]] for u in adjacency}
            for other in (other for other in node.neighbors if other > node.id):
                guests.append(edge := _EdgeGuest(node, self._called, other))
                ends = _ball(adjacency, [node.id, other], distance - 1)
                nearby = set().union(*[edges_at.get(end, ()) for end in ends]) - {edge.id}
                edge.neighbors = tuple(sorted(nearby))
        bounds = virtual_bounds(node.n, node.max_degree, distance, self._edges)
        for guest in guests:
            guest.n, guest.max_degree = bounds
        return guests

    def _send(self, round: int) -> None:
        """Begin a virtual round with what the guests have sent, and pass on their outputs."""
        senders = [guest for guest in self._guests if guest.outbox]
        self._heard = {}
        if senders:
            self._node.phase = senders[0].outbox[0].phase
            self._heard[self._node.id] = tuple(map(_emptied_outbox, senders))
            self._node.broadcast(Bundle(round, tuple(self._heard.items())))
        self._guests = [guest for guest in self._guests if guest.running]
        finished = [guest for guest in self._unfinished if guest.done]
        self._unfinished = [guest for guest in self._unfinished if not guest.done]
        for guest in finished:
            self._report(guest)
        self._commit_edges()

    async def _relay(self, round: int) -> int:
        """Forward bundles until `round`, or a later one, ends with work. Returns that round."""
        node, hops = self._node, self._hops
        alarm = min((guest.alarm for guest in self._guests), default=math.inf)
        while True:
            if self._unfinished:
                node.phase = self._unfinished[0].outer_phase
            elif not self._has_committed:
                node.phase = self._called.relay_phase
            last = round if self._heard and self._guests else alarm
            inbox = await node.receive(hops - 1 + last * hops, True)
            ended, hops_made = divmod(node.round - (hops - 1), hops)
            if ended + (hops_made > 0) > round:
                round, self._heard = ended + (hops_made > 0), {}
            news = self._read(round, inbox)
            if hops_made:
                self._forward(round, news)
            elif self._guests:
                return round
            else:
                round, self._heard = round + 1, {}

    def _forward(self, round: int, news: dict[int, Any]) -> None:
        if news:
            self._node.phase = self._called.relay_phase
            self._node.broadcast(Bundle(round, tuple(news.items())))

    def _read(self, round: int, inbox: Inbox) -> dict[int, Any]:
        """The items that had not been heard. A bundle that a slow link made late is lost."""
        news: dict[int, Any] = {}
        for sender, message in inbox:
            if type(message) is EdgeOutput:
                self._edge_outputs[sender] = message
                self._commit_edges()
            elif message.round == round:
                news.update(message.items)
        for vertex in self._heard:
            news.pop(vertex, None)
        self._heard.update(news)
        return news

    def _deliver(self, round: int) -> None:
        sent = dict(chain.from_iterable(self._heard.values())) if self._guests else {}
        for guest in self._guests:
            if sent:
                me = guest.id
                guest.mail += [
                    (sender, message)
                    for sender in guest.neighbors
                    if sender in sent
                    for recipients, message in sent[sender]
                    if recipients is None or me in recipients
                ]
            guest.advance(round)

    def _report(self, guest: _VirtualGuest) -> None:
        node = self._node
        node.phase = guest.outer_phase
        if not isinstance(guest, _EdgeGuest):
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


def _emptied_outbox(guest: Callee) -> tuple[int, tuple[tuple[Collection[int] | None, Any], ...]]:
    """The guest's ID, and its messages with their recipients. `None` stands for all neighbors."""
    sent = tuple(
        (None if recipients is guest.neighbors else frozenset(recipients), message)
        for recipients, message, _ in guest.outbox
    )
    guest.outbox.clear()
    return guest.id, sent
