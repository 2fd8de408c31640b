"""Deterministic steps that put the vertices of a subgraph into few classes, and classes to colors.

Invariants:
- Peers are in different classes, numbered from 0, and all know the same bound on their number.
- Peers begin a step in the same round, and its length depends on the bounds alone: a vertex that
  takes no part can sleep through it.
- Classes become colors only in the sweep, so every step works for any palettes.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

from actors.node import Inbox, Node
from protocol.basics.polynomials import linial_field, linial_step, prime_from
from protocol.basics.state import State


class Class(NamedTuple):
    number: int


class Residue(NamedTuple):
    value: int
    final: bool


class Span(NamedTuple):
    """The rounds that a step takes, and the number of classes that it leaves."""

    rounds: int
    classes: int


@lru_cache(maxsize=256)
def linial_fields(classes: int, degree: int) -> tuple[int, ...]:
    """The field of each of Linial's rounds. A round over GF(q) leaves q² classes."""
    fields = []
    while (q := linial_field(classes, degree)) ** 2 < classes:
        fields.append(q)
        classes = q * q
    return tuple(fields)


def linial_span(classes: int, degree: int) -> Span:
    fields = linial_fields(classes, degree)
    return Span(len(fields), fields[-1] ** 2 if fields else classes)


def _halved(classes: int, half: int) -> Span:
    return Span(1 + min(half, classes - half), -(-classes // (2 * half)) * half)


def halving_span(classes: int, degree: int, target: int) -> Span:
    rounds = 0
    while classes > target:
        level, classes = _halved(classes, degree + 1)
        rounds += level
    return Span(rounds, classes)


def additive_span(classes: int, degree: int) -> Span:
    q = prime_from(max(2 * degree + 1, math.isqrt(classes - 1) + 1))
    return Span(2 * degree + 1, q) if classes > q else Span(0, classes)


def log_skip(node: Node, stage: str, has_work: Callable[[int], object]) -> None:
    """Log that the IDs are too few for a stage, and how wide they would have to be.

    `has_work` tells for a number of IDs whether the stage would run.
    """
    if node.logging and not has_work(node.id_space):
        widths = (32, 64, 128, 256, 512, 1024, 2048)
        wider = (bits for bits in widths if 1 << bits > node.id_space and has_work(1 << bits))
        node.log("skip", stage=stage, bits=next(wider, None))


class Classes:
    """One vertex's class, among peers: its neighbors in a subgraph of at most the given degree.

    Being peers must be mutual. Commits that arrive meanwhile go to the state.
    """

    __slots__ = ("count", "degree", "mine", "node", "peers", "state")

    def __init__(
        self, state: State, peers: Sequence[int], degree: int, mine: int, count: int
    ) -> None:
        self.state, self.node, self.peers, self.degree = state, state.node, peers, degree
        self.mine, self.count = mine, count

    @classmethod
    def of_ids(cls, state: State) -> "Classes":
        """The whole graph, with each ID a class."""
        node = state.node
        if node.logging:
            node.show({"class": node.id})
        return cls(state, node.neighbors, node.max_degree, node.id, node.id_space)

    @classmethod
    async def of_reduced_ids(cls, node: Node) -> "Classes":
        """The whole graph, after Linial's reduction of the IDs."""
        classes = cls.of_ids(State(node))
        log_skip(node, "linial", lambda ids: linial_fields(ids, node.max_degree))
        await classes.linial()
        return classes

    @property
    def now(self) -> int:
        return self.node.round

    def move(self, mine: int, count: int, **why: int) -> None:
        self.mine, self.count = mine, count
        if self.node.logging:
            self.node.log("reclass", number=mine, classes=count, **why)
            self.node.show({"class": mine})

    def tell(self, message: Hashable) -> None:
        self.node.broadcast(message, self.peers)

    async def listen(self, until: int) -> Inbox:
        inbox = await self.node.sleep_until(until)
        self.state.hear(inbox)
        return inbox

    async def heard(self, until: int) -> dict[int, int]:
        """The last class that each peer announces from now until that round."""
        return {sender: theirs.number for sender, theirs in (await self.listen(until)).of(Class)}

    async def exchange(self) -> dict[int, int]:
        """The peers' classes, in one round."""
        self.tell(Class(self.mine))
        return await self.heard(self.now + 1)

    async def linial(self) -> None:
        """Linial: down to O(degree²) classes in O(log* count) rounds."""
        for q in linial_fields(self.count, self.degree):
            self.move(linial_step(self.mine, (await self.exchange()).values(), q), q * q)

    async def halve(self, target: int) -> None:
        """Kuhn and Wattenhofer: halve the classes, down to a `target` above the degree.

        In each block of 2(degree+1) classes, those of the upper half move down, one per round.
        """
        half = self.degree + 1
        while self.count > target:
            start, (block, place) = self.now, divmod(self.mine, 2 * half)
            rounds, classes = _halved(self.count, half)
            if place >= half:
                used = set((await self.heard(start + 1 + place - half)).values())
                place = next(p for p in range(half) if block * half + p not in used)
            self.tell(Class(block * half + place))
            self.move(block * half + place, classes)
            await self.listen(start + rounds)

    async def additive(self) -> None:
        """Barenboim, Elkin and Goldenberg: class (a, b) adds a to b, mod q, until b is unshared.

        In q rounds a peer has the same b at most twice: once while it is adding, and once after
        it has stopped. So 2·degree+1 rounds are enough.
        """
        rounds, q = additive_span(self.count, self.degree)
        if not rounds:
            return
        end, (stride, mine) = self.now + rounds, divmod(self.mine, q)
        settled: set[int] = set()
        while stride:
            self.tell(Residue(mine, final=False))
            heard = [residue for _, residue in (await self.listen(self.now + 1)).of(Residue)]
            settled.update(residue.value for residue in heard if residue.final)
            if mine in settled or Residue(mine, final=False) in heard:
                mine = (mine + stride) % q
            else:
                stride = 0
        self.tell(Residue(mine, final=True))
        self.move(mine, q)
        await self.listen(end)

    async def sweep(self, uniform_palettes: bool) -> None:
        """Class k takes its first free color after k rounds. The peers must be all the uncolored.

        If every palette is 1..Δ+1, the first Δ+1 classes are colors already.
        """
        node, state = self.node, self.state
        node.phase = "sweep"
        kept = node.max_degree + 1 if uniform_palettes else 1
        if uniform_palettes and self.mine < kept:
            if node.logging:
                node.log("skip", stage="sweep")
            return state.commit(self.mine + 1)
        await state.sleep_until(node.round + self.mine - kept + 1)
        return state.commit(state.first_color())
