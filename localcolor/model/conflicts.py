"""The conflict graph of `--distance` and `--edges`: it joins what must differ in color.

It is built centrally, to check the input and to verify the result. No vertex ever sees it, and it
shares no code with the relay by which the vertices find their conflicts.
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from localcolor.model.graph import Graph

SizeCheck = Callable[[int, int, str], None]
"""Gets the numbers of vertices and edges, and how sure the second is: "at least" or "about"."""
_SAMPLE = 32


@dataclass(frozen=True, eq=False, kw_only=True)
class LineGraph(Graph):
    """Its vertices are the edges of `network`, as pairs of labels, in the order of `edges()`."""

    noun: ClassVar[str] = "edge"
    nouns: ClassVar[str] = "edges"
    network: Graph

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        """The indexes of each edge's two ends in the network, the smaller first."""
        return _ends(self.network)

    @cached_property
    def names(self) -> list[str]:
        names = self.network.names
        return [f"{names[u]}–{names[v]}" for u, v in self.ends]

    def written_as(self, edges: Iterable[tuple[Any, Any]]) -> "LineGraph":
        """The same graph, with the two labels of each edge in the order that `edges` has them."""
        written = set(edges)
        pairs: Sequence[Any] = self.labels
        return replace(self, labels=[pair if pair in written else pair[::-1] for pair in pairs])

    def index_of(self, u: int, v: int) -> int | None:
        """The edge between two vertices of the network, in either order."""
        return self._indexes.get((min(u, v), max(u, v)))

    @cached_property
    def _indexes(self) -> dict[tuple[int, int], int]:
        return {ends: index for index, ends in enumerate(self.ends)}


def conflict_graph(
    graph: Graph, distance: int = 1, edges: bool = False, check_size: SizeCheck | None = None
) -> Graph:
    """`check_size` may raise. It is called with estimates first, and again as the graph grows."""
    if distance == 1 and not edges:
        return graph
    count = graph.edge_count if edges else graph.n
    check_size = check_size or (lambda vertices, edges, qualifier: None)
    clique = graph.max_degree + (not edges)  # All around the vertex of largest degree.
    check_size(count, clique * (clique - 1) // 2, "at least")
    conflicts_of = (_edge_conflicts if edges else _vertex_conflicts)(graph, distance)
    if sample := [len(conflicts_of(item)) for item in range(0, count, count // _SAMPLE + 1)]:
        check_size(count, sum(sample) * count // (2 * len(sample)), "about")
    offsets, targets, checked = array("q", [0]), array("q"), 2**20
    for item in range(count):
        targets.fromlist(sorted(conflicts_of(item)))
        offsets.append(len(targets))
        if len(targets) > checked:
            check_size(count, len(targets) // 2, "at least")
            checked += checked // 4
    arrays = np.asarray(offsets, dtype=np.int64), np.asarray(targets, dtype=np.int64)
    if not edges:
        return Graph(graph.labels, *arrays)
    labels = [(graph.labels[u], graph.labels[v]) for u, v in _ends(graph)]
    return LineGraph(labels, *arrays, network=graph)


def _vertex_conflicts(graph: Graph, distance: int) -> Callable[[int], set[int]]:
    return lambda vertex: _within(graph.adjacency, {vertex}, distance) - {vertex}


def _edge_conflicts(graph: Graph, distance: int) -> Callable[[int], set[int]]:
    """An edge conflicts with all that touch a vertex within `distance` - 1 hops of its ends."""
    ends = _ends(graph)
    touching: list[list[int]] = [[] for _ in range(graph.n)]
    for edge, (u, v) in enumerate(ends):
        touching[u].append(edge)
        touching[v].append(edge)

    def conflicts_of(edge: int) -> set[int]:
        near = _within(graph.adjacency, set(ends[edge]), distance - 1)
        found = set[int]().union(*map(touching.__getitem__, near))
        found.remove(edge)
        return found

    return conflicts_of


def _within(adjacency: Sequence[Sequence[int]], start: set[int], hops: int) -> set[int]:
    reached, done = set(start), set[int]()
    for _ in range(hops):
        frontier = reached - done
        if not frontier or len(reached) == len(adjacency):
            break
        done |= frontier
        reached.update(*map(adjacency.__getitem__, frontier))
    return reached


def _ends(graph: Graph) -> list[tuple[int, int]]:
    smaller, larger = graph.edges()
    return list(zip(smaller.tolist(), larger.tolist(), strict=True))
