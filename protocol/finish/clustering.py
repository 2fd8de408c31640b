"""One class of a network decomposition, after Rozhoň and Ghaffari.

Every live vertex starts as a cluster of its own, labeled with its ID. For each of the b ID bits in
turn, in a fixed number of steps, a vertex whose label has the bit applies to an adjacent cluster
whose label has not. A cluster A takes all its applicants if they are more than |A|/(2b);
otherwise they drop out of this class.

Invariants:
- After bit i, the labels of adjacent live vertices agree on bits 0..i. So in the end, adjacent
  live vertices are in one cluster.
- A cluster refuses at most once per bit, so at least half of the vertices stay live.
- A cluster's tree is rooted at its label. Those who leave stay in it as relays, and never return.
- A tree grows by at most one level per step. Step g therefore fits in 2g + 3 rounds: labels,
  applications, g rounds up, g rounds down, and the answer.

A vertex sleeps until mail comes or it has something to do, so the silent steps cost no time.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from actors.node import Inbox, Node

_COUNTED_EXACTLY = 2**64


class Label(NamedTuple):
    root: int | None
    """`None` when the sender has dropped out."""


class Headcount(NamedTuple):
    """Travels up the tree of `root`. An applicant sends the first one."""

    root: int
    applicants: int
    leavers: int


class Decision(NamedTuple):
    root: int
    accepted: bool


class ClassSchedule(NamedTuple):
    bits: int
    steps_per_bit: int

    @property
    def depth(self) -> int:
        """The number of steps, which bounds the depth of a tree."""
        return self.bits * self.steps_per_bit

    @property
    def rounds(self) -> int:
        return applications_after(self.depth)


@lru_cache(maxsize=16)
def class_schedule(n: int, id_space: int) -> ClassSchedule:
    """A cluster can grow only so often before it has all n vertices; one more step refuses."""
    bits, size, steps = max(1, (id_space - 1).bit_length()), 1, 1
    if n > _COUNTED_EXACTLY:
        return ClassSchedule(bits, 2 * bits * n.bit_length() + 1)  # It doubles within 2b steps.
    while size < n:
        size += size // (2 * bits) + 1
        steps += 1
    return ClassSchedule(bits, steps)


def applications_after(step: int) -> int:
    """The rounds of a class that have ended when the applications of `step` are sent."""
    return (step + 1) ** 2


def accepts(applicants: int, size: int, bits: int) -> bool:
    return 2 * bits * applicants > size


def next_application(
    schedule: ClassSchedule, now: int, label: int, others: Iterable[int]
) -> int | None:
    """The first step, from round `now` of the class on, in which a vertex has a cluster to ask."""
    step = math.isqrt(max(now, 1) - 1)
    wanted = 0
    for other in others:
        wanted |= label & ~other
    for bit in range(step // schedule.steps_per_bit, schedule.bits):
        if wanted >> bit & 1:
            return max(step, bit * schedule.steps_per_bit)
    return None


class Clustering:
    """One vertex's part in one class."""

    def __init__(self, node: Node, peers: Iterable[int], number: int) -> None:
        self._node, self._number = node, number
        self._schedule, self._start = class_schedule(node.n, node.id_space), node.round
        self.label: int | None = node.id
        self.peers = {peer: peer for peer in peers}
        """The label of each live neighbor."""
        self.parents: dict[int, int] = {}
        """This vertex's parent in the tree of each cluster that it has joined."""
        self._askers: dict[int, set[int]] = {}
        self._applied: tuple[int, int] | None = None  # The cluster asked, and the bit.
        self._size, self._applicants = 1, 0  # Of the cluster whose root this vertex is.
        if node.logging:
            node.show({"root": node.id})

    async def run(self) -> None:
        node, end = self._node, self._start + self._schedule.rounds
        while node.round < end:
            now = node.round - self._start
            alarms = [self._decide(now), self._apply(now), self._schedule.rounds]
            self._read(await node.wait_for_mail(self._start + min(filter(None, alarms))))

    def _decide(self, now: int) -> int | None:
        """As a root, answer the applicants once all are counted. Returns when that will be."""
        if not self._applicants:
            return None
        step = math.isqrt(now - 1) - 1
        if now < (counted := applications_after(step) + 1 + step):
            return counted
        accepted = accepts(self._applicants, self._size, self._schedule.bits)
        self._size += self._applicants * accepted
        self._applicants = 0
        self._answer(Decision(self._node.id, accepted))
        return None

    def _apply(self, now: int) -> int | None:
        """Leave for another cluster if this is the round for it. Returns when that will be."""
        label = self.label
        if label is None or self._applied:
            return None
        step = next_application(self._schedule, now, label, self.peers.values())
        if step is None or now < applications_after(step):
            return None if step is None else applications_after(step)
        bit = step // self._schedule.steps_per_bit
        root, peer = min((root, peer) for peer, root in self.peers.items() if not root >> bit & 1)
        self._applied = root, bit
        self._node.send(peer, Headcount(root, 1, 0))
        self._count(Headcount(label, 0, 1))
        return None

    def _read(self, inbox: Inbox) -> None:
        counts: dict[int, Headcount] = {}
        for sender, message in inbox.of(Label):
            if message.root is None:
                del self.peers[sender]
            else:
                self.peers[sender] = message.root
        for sender, (root, applicants, leavers) in inbox.of(Headcount):
            if applicants:
                self._askers.setdefault(root, set()).add(sender)
            _, more, fewer = counts.get(root, (root, 0, 0))
            counts[root] = Headcount(root, applicants + more, leavers + fewer)
        for count in counts.values():
            self._count(count)
        for sender, decision in inbox.of(Decision):
            if self._applied and self._applied[0] == decision.root:
                self._move(sender, decision, bit=self._applied[1])
            else:
                self._answer(decision)

    def _count(self, count: Headcount) -> None:
        if count.root == self._node.id:
            self._applicants += count.applicants
            self._size -= count.leavers
        else:
            self._node.send(self.parents[count.root], count)

    def _answer(self, decision: Decision) -> None:
        self._node.broadcast(decision, sorted(self._askers.pop(decision.root)))

    def _move(self, parent: int, decision: Decision, bit: int) -> None:
        node, root = self._node, decision.root
        if node.logging:
            self._show_move(parent if decision.accepted else None, root)
        self._applied, self.label = None, root if decision.accepted else None
        if decision.accepted:
            self.parents[root] = parent
            node.log("join", stage=self._number, bit=bit, root=root, parent=parent)
        else:
            node.log("dropout", stage=self._number, bit=bit, root=root)
        node.broadcast(Label(self.label), self.peers)

    def _show_move(self, parent: int | None, root: int) -> None:
        """Without a parent, the vertex drops out."""
        node = self._node
        if self.label in self.parents:
            node.mark(self.parents[self.label], None)
        node.show(None if parent is None else {"root": root})
        if parent is not None:
            node.mark(parent, "parent")
