"""Capped gathering: a small component of survivors learns itself, and is colored greedily.

Survivors pass on the records that are new to them. A vertex has its whole component once every ID
that it has heard of has a record. One that hears of more than `cap` IDs falls silent.

Invariants:
- In a component of at most `cap` vertices nobody falls silent, and in a larger one nobody ends.
  So all members commit or none does.
- Members that end color the same records in the same order, so they agree without another word.
- The last commit is announced within `cap` rounds.

Without the cap, this would be the trivial algorithm that takes the graph's diameter.
"""

from collections.abc import Iterable
from itertools import filterfalse, islice
from typing import NamedTuple

from protocol.basics.palette import Colors, first_free
from protocol.basics.state import State


class Member(NamedTuple):
    id: int
    colors: Colors
    neighbors: tuple[int, ...]


class Records(NamedTuple):
    records: tuple[Member, ...]


def first_colors(state: State, count: int) -> tuple[int, ...]:
    return tuple(islice(filterfalse(state.taken.__contains__, state.given), count))


def greedy(members: Iterable[Member]) -> dict[int, int]:
    """In the order of their IDs, each takes its first color that no neighbor has."""
    colors: dict[int, int] = {}
    for member, (given, taken), neighbors in sorted(members):
        colors[member] = first_free(given, taken.union(colors[u] for u in neighbors if u in colors))
    return colors


async def gather(state: State, cap: int) -> None:
    """Commit, or return after `cap` rounds. All uncolored neighbors start in the same round."""
    node, peers, end = state.node, tuple(state.uncolored), state.node.round + cap
    news = [Member(node.id, Colors(first_colors(state, len(peers) + 1), frozenset()), peers)]
    known, heard_of = {node.id: news[0]}, {node.id, *peers}
    while len(heard_of) <= cap and node.round < end:
        if news:
            if node.logging:
                node.show({"known": len(known)})
            node.broadcast(Records(tuple(news)), state.uncolored)
        if len(known) == len(heard_of):
            node.log("gathered", size=len(known))
            return state.commit(greedy(known.values())[node.id])
        state.hear(inbox := await node.wait_for_mail(end))
        news = []
        for _, (records,) in inbox.of(Records):
            for record in records:
                if record.id not in known:
                    known[record.id] = record
                    heard_of.update(record.neighbors)
                    news.append(record)
    node.log("oversized", cap=cap)
    del known, heard_of, news  # Otherwise every vertex of a large graph would keep these.
    return await state.sleep_until(end)
