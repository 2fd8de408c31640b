"""A simple undirected graph whose vertex IDs 0..n-1 follow the natural order of its labels."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from localcolor.model.labels import natural_order, unique_names

if TYPE_CHECKING:
    import networkx as nx

Ids = NDArray[np.int64]

_AT_ONCE = 256
"""The neighbors of so many vertices stay in the processor's cache while their tuples are made."""


class Folded(NamedTuple):
    """The edge records that a simple graph has no place for."""

    loops: int
    repeats: int
    """Records of an edge that was already there, in either direction."""


@dataclass(frozen=True, eq=False)
class Graph:
    """Vertex v has the neighbors `targets[offsets[v]:offsets[v + 1]]`, in ascending order."""

    labels: Sequence[Hashable]
    offsets: Ids
    targets: Ids

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.targets) // 2

    @cached_property
    def degrees(self) -> Ids:
        return np.diff(self.offsets)

    @cached_property
    def max_degree(self) -> int:
        return int(self.degrees.max(initial=0))

    @cached_property
    def names(self) -> list[str]:
        """The labels as logs, JSON and messages show them."""
        return unique_names(self.labels)

    @cached_property
    def ids(self) -> dict[Hashable, int]:
        """Each label's ID."""
        return {label: vertex for vertex, label in enumerate(self.labels)}

    @cached_property
    def vertices(self) -> list[int]:
        """0..n-1, as the very objects that `adjacency` holds, which compare fastest."""
        return list(range(self.n))

    @cached_property
    def adjacency(self) -> list[tuple[int, ...]]:
        return neighbor_tuples(self.offsets, self.targets, self.vertices)

    def sources(self) -> Ids:
        """The vertex that each entry of `targets` is a neighbor of."""
        return np.repeat(np.arange(self.n), self.degrees)

    def edges(self) -> tuple[Ids, Ids]:
        """The smaller and the larger end of each edge, in ascending order."""
        sources = self.sources()
        forward = sources < self.targets
        return sources[forward], self.targets[forward]

    def fingerprint(self) -> str:
        """A SHA-256 of names and edges, which line order and file format do not affect."""
        digest = hashlib.sha256(json.dumps(self.names).encode())
        digest.update(self.offsets.astype("<i8").tobytes())
        digest.update(self.targets.astype("<i8").tobytes())
        return digest.hexdigest()

    def to_networkx(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.labels)
        low, high = self.edges()
        label = self.labels.__getitem__
        graph.add_edges_from(zip(map(label, low.tolist()), map(label, high.tolist()), strict=True))
        return graph


def neighbor_tuples(offsets: Ids, positions: Ids, ids: list[int]) -> list[tuple[int, ...]]:
    """One tuple of `ids[positions]` per vertex. Equal IDs share one int object, to save memory."""
    objects, tuples = np.array(ids, dtype=object), []
    for first in range(0, len(offsets) - 1, _AT_ONCE):
        bounds = offsets[first : first + _AT_ONCE + 1]
        flat = tuple(objects.take(positions[bounds[0] : bounds[-1]]).tolist())
        tuples += [flat[start:end] for start, end in pairwise((bounds - bounds[0]).tolist())]
    return tuples


def build_graph(
    labels: Sequence[Hashable], sources: ArrayLike, targets: ArrayLike, *, ordered: bool = False
) -> tuple[Graph, Folded]:
    """Fold edge records, given as positions in the distinct `labels`, into a simple graph.

    Pass `ordered` to skip the sort when the labels are known to be in natural order.
    """
    n = len(labels)
    u, v = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
    if not ordered:
        order = natural_order(labels)
        rank = np.empty(n, dtype=np.int64)
        rank[order] = np.arange(n)
        labels, u, v = [labels[position] for position in order], rank[u], rank[v]
    proper = u != v
    if not proper.all():
        u, v = u[proper], v[proper]
    arcs = np.concatenate([u, v])  # Worked on in place, since fresh memory is slow to touch.
    arcs *= n
    arcs[: len(u)] += v
    arcs[len(u) :] += u
    arcs.sort()
    repeated = np.flatnonzero(arcs[1:] == arcs[:-1])
    if len(repeated):
        arcs = np.delete(arcs, repeated)
    offsets = np.searchsorted(arcs, np.arange(n + 1) * n).astype(np.int64)
    arcs %= max(n, 1)
    graph = Graph(labels, offsets, arcs)
    return graph, Folded(loops=len(proper) - len(u), repeats=len(u) - graph.edge_count)


def from_networkx(graph: nx.Graph[Any]) -> tuple[Graph, Folded]:
    """Convert any kind of networkx graph, ignoring directions."""
    position = {label: index for index, label in enumerate(graph)}
    ends = np.array([position[end] for edge in graph.edges() for end in edge], dtype=np.int64)
    return build_graph(list(position), ends[0::2], ends[1::2])
