"""Barenboim, Elkin and Kuhn's O(Δ + log* n): split into parts of half the degree, and merge.

A split is a defective coloring: steps like Linial's, each of which lets a share of the peers end
up in a vertex's own part. The shares add up to 1/2. One step leaves polylog Δ parts, which would
cost a factor log log Δ in the merge; several leave a bounded number. A split takes as many steps
as leave the fewest parts.

Invariants:
- After split i, a vertex has at most ⌊Δ/2^i⌋ neighbors in its part.
- After the merge that undoes split i, classes below ⌊Δ/2^(i−1)⌋ + 1 are proper within each part.
"""

from functools import lru_cache

from actors.node import Node
from protocol.basics.classes import Classes, halving_span, linial_span
from protocol.basics.parameters import Parameters
from protocol.basics.polynomials import degree_for, linial_field, linial_step
from protocol.words import PhaseWords, Words

Steps = tuple[tuple[int, int], ...]
"""For each step of a split, its field and the degree of its polynomials."""


def _steps(classes: int, count: int) -> Steps:
    """With the shares 1/2^count, 1/2^count, ..., 1/8, 1/4."""
    steps = []
    for exponent in (count, *range(count, 1, -1)):
        q = linial_field(classes, 1 << exponent)
        steps.append((q, degree_for(classes, q)))
        classes = q * q
    return tuple(steps)


@lru_cache(maxsize=16)
def split_steps(classes: int) -> Steps:
    most = 2 + linial_span(classes, 2).rounds
    return min((_steps(classes, count) for count in range(1, most)), key=lambda s: s[-1][0])


def rounds(id_space: int, max_degree: int) -> int:
    """Before the sweep."""
    total, classes = linial_span(id_space, max_degree)
    steps = split_steps(classes)
    for degree in (max_degree >> level for level in range(max_degree.bit_length())):
        product = steps[-1][0] ** 2 * (degree // 2 + 1)
        total += len(steps) + halving_span(product, degree, degree + 1).rounds
    return total + 1


async def bek(node: Node, parameters: Parameters) -> None:
    proper = await Classes.of_reduced_ids(node)
    node.phase = "partition"
    steps, peers = split_steps(proper.count), await proper.exchange()
    levels: list[Classes] = []
    for level in range(node.max_degree.bit_length()):
        part = Classes(proper.state, tuple(peers), node.max_degree >> level, proper.mine, 0)
        theirs = peers
        for q, g in steps:
            others = (other for other in theirs.values() if other != part.mine)
            part.mine, part.count = linial_step(part.mine, others, q, g * part.degree // q), q * q
            theirs = await part.exchange()
        peers = {peer: number for peer, number in peers.items() if theirs[peer] == part.mine}
        if node.logging:
            limit = part.degree // 2
            node.log("part", level=level + 1, number=part.mine, degree=len(peers), limit=limit)
            node.show({"part": part.mine})
        levels.append(part)
    node.phase = "merge"
    proper.mine = 0
    for part in reversed(levels):
        within = part.degree // 2 + 1
        part.mine, part.count = part.mine * within + proper.mine, part.count * within
        await part.halve(part.degree + 1)
        proper = part
    await proper.sweep(parameters.uniform_palettes)


WORDS = Words(
    phases={
        "merge": PhaseWords(
            "Merging the parts",
            "The splits are undone, the last one first. A vertex's part and its class there make "
            "its new class. Then classes take turns to move to lower ones that no neighbor holds, "
            "which halves their number again and again.",
        )
    },
    events={
        "part": "It joins part {number}, at level {level}. It has {degree#neighbor} left in its "
        "part, and the bound on that is {limit}."
    },
)
