"""Dense graphs that are written straight into a `Graph`'s arrays, with no list of their edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from localcolor.model.graph import Graph


def complete(n: int) -> Graph:
    return _from_ranges(n, lambda v: [range(v), range(v + 1, n)])


def bipartite(n: int) -> Graph:
    half = n // 2
    return _from_ranges(n, lambda v: [range(half, n) if v < half else range(half)])


def rook(side: int) -> Graph:
    """Vertex v is the square in row `v // side` and column `v % side`."""

    def neighbors(v: int) -> list[range]:
        column = v % side
        above, below = range(column, v, side), range(v + side, side * side, side)
        return [above, range(v - column, v), range(v + 1, v - column + side), below]

    return _from_ranges(side * side, neighbors)


def _from_ranges(n: int, neighbors: Callable[[int], Sequence[range]]) -> Graph:
    """`neighbors` gives those of one vertex, in ascending order."""
    import numpy as np

    from localcolor.model.graph import Graph

    offsets = np.cumsum([0, *(sum(map(len, neighbors(v))) for v in range(n))], dtype=np.int64)
    targets, filled = np.empty(offsets[-1], np.int64), 0
    for part in (part for v in range(n) for part in neighbors(v)):
        targets[filled : filled + len(part)] = np.arange(part.start, part.stop, part.step)
        filled += len(part)
    return Graph(range(n), offsets, targets)
