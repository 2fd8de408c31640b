"""A maximal independent set by desire levels, after Ghaffari. An iteration takes two rounds.

1. Each undecided vertex marks itself with probability p = 2^-level, and sends level and mark.
2. A marked vertex with no marked neighbor joins the set, which excludes its neighbors.

A vertex halves p if its neighbors' p add up to 2 or more, and otherwise doubles it, up to 1/2.

Two departures. A vertex with no undecided neighbor joins without waiting for a mark. And the
iterations go on until all have decided, where the published algorithm hands the small components
that are left after O(log Δ) iterations to a deterministic finish. So the bound here is O(log n).
"""

from itertools import count
from typing import NamedTuple

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.sets.independent import decide
from protocol.words import PhaseWords, Words


class Desire(NamedTuple):
    level: int
    marked: bool


def is_crowded(levels: list[int]) -> bool:
    """Whether the probabilities 2^-level add up to at least 2. The sum is exact."""
    deepest = max(levels, default=0)
    return sum(1 << (deepest - level) for level in levels) >= 2 << deepest


async def ghaffari(node: Node, parameters: Parameters) -> None:
    undecided, level = node.neighbors, 1
    if not undecided:
        await decide(node, 0, True, ())
        return
    for iteration in count(1):
        marked = node.random.random() < 0.5**level
        node.broadcast(Desire(level, marked), undecided)
        if node.logging:
            node.show({"level": level})
        desires = (await node.end_round()).of(Desire)
        undecided = tuple(sender for sender, _ in desires)
        rival = next((sender for sender, desire in desires if desire.marked), None)
        crowded = is_crowded([desire.level for _, desire in desires])
        if node.logging:
            facts = {"marked": marked, "degree": len(desires), "crowded": crowded, "by": rival}
            node.log("desire", iteration=iteration, level=level, **facts)
        joins = not undecided or (marked and rival is None)
        if await decide(node, iteration, joins, undecided):
            return
        level = level + 1 if crowded else max(level - 1, 1)


def _desire_words(line: dict[str, object], me: object) -> str:
    if not line["degree"]:
        return "It has no undecided neighbor left."
    if line["marked"] and line["by"] is None:
        return "It is marked alone: its chance was 2^-{level}, and no neighbor is marked."
    start = "It is marked in vain, as is neighbor {by}" if line["marked"] else "It is not marked"
    change = "2 or more, so its own halves" if line["crowded"] else "less than 2, so its own grows"
    limit = "" if line["crowded"] else " (to at most 1/2)"
    return f"{start}: its chance was 2^-{{level}}. Its neighbors' add up to {change}{limit}."


WORDS = Words(
    phases={
        "ghaffari": PhaseWords(
            "Ghaffari's desire levels",
            "Each undecided vertex marks itself with chance 2^-level, and joins the set if no "
            "neighbor is marked. Where many neighbors are eager, it lowers its own chance.",
            steps=("In this round, marks are sent.", "In this round, the winners say so."),
        )
    },
    events={
        "desire": _desire_words,
        "enter": "It joins the set, since no neighbor competes with it.",
        "exclude": "It stays out of the set, since neighbor {by} has joined.",
    },
    messages={
        "Desire": "the sender's `level`, and whether it is `marked`",
        "Joined": "the sender is in the set",
    },
    shown={"level": "the vertex marks itself with chance 2^-level"},
)
