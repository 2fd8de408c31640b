"""Barenboim's sublinear bound: p parts of small out-degree take turns, with Δ + o(Δ) classes.

The parts are time slots. Within one, an edge points at the end that settled there first. The new
classes are the points of GF(q)². A vertex's old class gives it a polynomial h of degree k with no
constant term, and each of its q shifts is a curve. Every point lies on exactly one of them.

Invariants:
- The out-degree is at most β.
- Some shift has at most Δ/q points that neighbors took, and each out-neighbor's curve meets it at
  most k times. As q > Δ/q + kβ, a point is left.

With p about Δ^(3/4), the q² − Δ − 1 classes that the sweep removes are O(Δ^(3/4)) too.
"""

import math
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from actors.node import Node
from protocol.basics.classes import Class, Classes, linial_span
from protocol.basics.parameters import Parameters
from protocol.basics.polynomials import degree_for, evaluate, least_where, prime_from
from protocol.finish.slots import field_for, pair_step, slot_step
from protocol.words import PhaseWords, Words


class Curve(NamedTuple):
    number: int
    shift: int

    def at(self, x: int, q: int) -> int:
        return (x * evaluate(self.number, x, q) + self.shift) % q


class Sizes(NamedTuple):
    """p, β and q."""

    slots: int
    out_degree: int
    field: int

    @property
    def cost(self) -> int:
        return 3 * self.slots + self.field**2


def sizes_with(p: int, classes: int, max_degree: int) -> Sizes:
    beta = 2 * max_degree // p + degree_for(classes, p) * max_degree // (p - 1)
    q = least_where(lambda q: q > 1 and q > max_degree // q + beta * (degree_for(classes, q) + 1))
    return Sizes(p, beta, prime_from(q))


@lru_cache(maxsize=16)
def sizes_for(classes: int, max_degree: int) -> Sizes:
    """The fastest, of some with p from 1/2 to 16 times Δ^(3/4)."""
    base = math.isqrt(math.isqrt(max_degree**3))
    primes = (prime_from(base * quarters // 4) for quarters in range(2, 65))
    return min((sizes_with(p, classes, max_degree) for p in primes), key=attrgetter("cost"))


def rounds(id_space: int, max_degree: int) -> int:
    """In all, with the palette 1..Δ+1."""
    first, classes = linial_span(id_space, max_degree)
    return first + 2 + sizes_for(classes, max_degree).cost - max_degree - 1


def emptiest_curve(number: int, taken: Collection[int], q: int) -> Curve:
    unshifted = Curve(number, 0)
    load = Counter((point - unshifted.at(point // q, q)) % q for point in taken)
    return Curve(number, min(range(q), key=load.__getitem__))


async def barenboim(node: Node, parameters: Parameters) -> None:
    classes = await Classes.of_reduced_ids(node)
    state, node.phase = classes.state, "partition"
    p, beta, q = sizes_for(classes.count, node.max_degree)
    ones, labels = dict.fromkeys(node.neighbors, 1), await classes.exchange()
    pair, pairs = await pair_step(state, classes.mine, labels, ones, field_for(p, classes.count))
    slot, slots = await slot_step(state, pair, pairs, ones, p)
    mates = [u for u in node.neighbors if slots[u].number == slot.number]
    later = [u for u in mates if (slots[u].step, u) > (slot.step, node.id)]
    if node.logging:
        node.log("part", level=1, number=slot.number, degree=len(mates) - len(later), limit=beta)
        node.show({"part": slot.number})

    node.phase = "curves"
    start = node.round
    taken = set((await classes.heard(start + 2 * slot.number)).values())
    mine = emptiest_curve(classes.mine, taken, q)
    node.broadcast(mine, later)
    ahead = [curve for _, curve in await node.end_round()]
    point = next(
        x * q + y
        for x, y in ((x, mine.at(x, q)) for x in range(q))
        if x * q + y not in taken and all(curve.at(x, q) != y for curve in ahead)
    )
    classes.tell(Class(point))
    classes.move(point, q * q)
    await classes.listen(start + 2 * p)
    await classes.sweep(parameters.uniform_palettes)


WORDS = Words(
    phases={
        "curves": PhaseWords(
            "Points on curves",
            "The parts take turns, two rounds each. The new classes are the points of a grid. A "
            "vertex sends a curve through the grid, and then takes a point of it that no neighbor "
            "holds and that lies on no curve that it received.",
            steps=("In this round, curves are sent.", "In this round, new classes are sent."),
        )
    },
    events={
        "part": "It joins part {number}, where {degree#neighbor} came before it. The bound on "
        "that is {limit}."
    },
    messages={"Curve": "the sender's curve: the `number` of its class, and the `shift` it chose"},
)
