"""What a vertex knows of the partial coloring: its residual palette and uncolored neighbors.

Invariants:
- A vertex that commits announces it, in the next round, to the neighbors that are uncolored as
  far as it knows. Every step leaves that round free before anyone chooses again.
- A commit removes at most one color and exactly one uncolored neighbor. So a palette that began
  with deg+1 colors keeps more colors than there are uncolored neighbors.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import filterfalse
from typing import Any, NamedTuple

from actors.hosting import is_among
from actors.node import Node
from protocol.basics.palette import (
    NOTHING,
    Colors,
    Remainder,
    Taken,
    count_free,
    draw_free,
    first_free,
    frozen,
    with_colors,
)

_SCANS_PER_SEARCH = 24  # A binary search costs as much as scanning so many neighbors.


class Commit(NamedTuple):
    color: int


_commit_message = lru_cache(maxsize=4096)(Commit)  # Equal messages are one object, which is faster.


def _without(ascending: Sequence[int], gone: Collection[int]) -> tuple[int, ...]:
    if len(gone) * _SCANS_PER_SEARCH > len(ascending):
        return tuple(filterfalse(gone.__contains__, ascending))
    rest = list(ascending)
    for vertex in gone:
        if (at := bisect_left(rest, vertex)) < len(rest) and rest[at] == vertex:
            del rest[at]
    return tuple(rest)


class State:
    __slots__ = ("colored", "given", "node", "taken", "uncolored")

    def __init__(self, node: Node) -> None:
        self.node = node
        self.given: Sequence[int] = node.input
        self.taken: Taken = NOTHING
        if type(node.input) is Remainder:
            self.given, self.taken = node.input.given, node.input.taken
        self.uncolored: Sequence[int] = node.neighbors
        """In ascending order."""
        self.colored = False

    @property
    def palette_size(self) -> int:
        return count_free(self.given, self.taken)

    def palette(self) -> Colors:
        return Colors(self.given, frozen(self.taken))

    def is_uncolored(self, neighbor: int) -> bool:
        return is_among(self.uncolored, neighbor)

    def random_color(self) -> int:
        color = draw_free(self.node.random, self.given, self.taken)
        if color is None:
            raise ValueError("the palette is empty, so it had fewer than deg+1 colors")
        return color

    def first_color(self) -> int:
        return first_free(self.given, self.taken)

    def commit(self, color: int) -> None:
        self.colored = True
        self.node.commit(color)
        self.node.broadcast(_commit_message(color), self.uncolored)

    def hear(self, inbox: Iterable[tuple[int, Any]]) -> None:
        """Take the neighbors' commits out of the palette and the residual graph."""
        if not inbox:
            return
        gone = {sender: message.color for sender, message in inbox if type(message) is Commit}
        if gone:
            self.taken = with_colors(self.taken, gone.values())
            self.uncolored = _without(self.uncolored, gone)

    async def sleep_until(self, round: int) -> None:
        self.hear(await self.node.sleep_until(round))

    def log_standing(self, event: str, **fields: object) -> None:
        """Log an event with the two numbers whose difference is the surplus."""
        if self.node.logging:
            degree = len(self.uncolored)
            self.node.log(event, **fields, palette_size=self.palette_size, degree=degree)
