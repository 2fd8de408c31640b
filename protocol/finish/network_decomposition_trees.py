"""Clusters as trees, and mail between their roots.

Invariants:
- All clusters of a level go by one bound r on the depth of their trees.
- A root reaches each member in r rounds and the root of an adjacent cluster in 2r + 1, a *hop*.
- Every vertex passes mail on while it waits, and otherwise sleeps.
"""

from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, NamedTuple

from actors.node import Inbox
from protocol.basics.classes import Classes
from protocol.basics.state import State


class Home(NamedTuple):
    root: int


class Subtree(NamedTuple):
    members: tuple[int, ...]
    borders: Annotated[tuple[int, ...], "vertex"]
    """The roots of the clusters that it touches."""


class Routed(NamedTuple):
    source: Annotated[int, "vertex"]
    targets: Annotated[tuple[int, ...], "vertex"]
    """Members, or adjacent roots. Without any, it is for the root of the cluster that it is in."""
    body: Hashable
    """If this is `Routed` too, the target sends it on."""


class Tree:
    """One vertex's place in its cluster."""

    def __init__(self, state: State, root: int) -> None:
        self.state, self.node, self.root = state, state.node, root
        self.parent: int | None = None
        self.peers: dict[int, int] = {}
        """The root of each neighbor that is in a cluster."""
        self.below: dict[int, int] = {}
        """The child that leads to each vertex below this one."""
        self.borders: dict[int, int] = {}
        """The neighbor that leads to each cluster that this subtree touches."""

    async def grow(self, radius: int, neighbors: Iterable[int], level: int) -> None:
        """Flood from the root, then report back from the leaves, in one hop."""
        node, start = self.node, self.node.round
        while self.root != node.id and self.parent is None:
            self._note_roots(await node.wait_for_mail())
            self.parent = next((u for u, root in self.peers.items() if root == self.root), None)
        depth = node.round - start
        if node.logging:
            node.log("tree", level=level, root=self.root, parent=self.parent, depth=depth)
            node.show({"root": self.root})
            if self.parent is not None:
                node.mark(self.parent, "parent")
        node.broadcast(Home(self.root), neighbors)
        inbox = await node.sleep_until(start + 2 * radius + 1 - depth)
        self._note_roots(inbox)
        for child, subtree in inbox.of(Subtree):
            self.below |= dict.fromkeys(subtree.members, child)
            self.borders |= dict.fromkeys(subtree.borders, child)
        self.borders |= {root: peer for peer, root in self.peers.items() if root != self.root}
        if self.parent is not None:
            node.send(self.parent, Subtree((node.id, *self.below), tuple(self.borders)))

    def _note_roots(self, inbox: Inbox) -> None:
        self.state.hear(inbox)
        self.peers.update((sender, home.root) for sender, home in inbox.of(Home))

    def send(self, body: Hashable, targets: Iterable[int]) -> None:
        """From the root, to members or to adjacent roots."""
        self._pass_down(self.root, targets, body)

    def send_up(self, routed: Routed) -> None:
        assert self.parent is not None
        self.node.send(self.parent, routed)

    def _pass_down(self, source: int, targets: Iterable[int], body: Hashable) -> None:
        shares: dict[int, list[int]] = {}
        other_clusters = []
        for target in targets:
            way = self.below[target] if target in self.below else self.borders[target]
            if self.peers[way] == self.root:
                shares.setdefault(way, []).append(target)
            else:
                other_clusters.append(way)
        for child, share in shares.items():
            self.node.send(child, Routed(source, tuple(share), body))
        self.node.broadcast(Routed(source, (), body), other_clusters)

    async def receive(self, until: int) -> Inbox:
        """Wait for mail, and pass it on. Returns what is for this vertex, by source."""
        me, mine = self.node.id, Inbox()
        inbox = await self.node.wait_for_mail(until)
        self.state.hear(inbox)
        for _, routed in inbox.of(Routed):
            source, targets, body = routed
            if targets:
                self._pass_down(source, (target for target in targets if target != me), body)
                if me in targets:
                    mine.append((source, body))
            elif me != self.root:
                self.send_up(routed)
            elif type(body) is Routed:
                self._pass_down(*body)
            else:
                mine.append((source, body))
        return mine

    async def collect(self, until: int) -> Inbox:
        mine = Inbox()
        while self.node.round < until:
            mine += await self.receive(until)
        return mine


class RootClasses(Classes):
    """Classes of clusters. One of their rounds is `stretch` real ones, and the first begins now.

    `ways` has, for each peer, the adjacent cluster that leads to it: itself, or one between them.
    """

    __slots__ = ("_start", "_stretch", "_tree", "_ways")

    def __init__(self, tree: Tree, ways: Mapping[int, int], degree: int, stretch: int) -> None:
        super().__init__(tree.state, tuple(ways), degree, tree.root, tree.node.id_space)
        self._tree, self._stretch, self._start = tree, stretch, tree.node.round
        self._ways: dict[int | None, list[int]] = {}
        for peer, way in ways.items():
            self._ways.setdefault(None if way == peer else way, []).append(peer)

    @property
    def now(self) -> int:
        return (self.node.round - self._start) // self._stretch

    def move(self, mine: int, count: int, **why: int) -> None:
        """Not logged: the class is the cluster's, and the root goes on showing its cluster."""
        self.mine, self.count = mine, count

    def tell(self, message: Hashable) -> None:
        tree = self._tree
        for way, peers in self._ways.items():
            if way is None:
                tree.send(message, peers)
            else:
                tree.send(Routed(tree.root, tuple(peers), message), (way,))

    async def listen(self, until: int) -> Inbox:
        return await self._tree.collect(self._start + until * self._stretch)
