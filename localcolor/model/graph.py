"""A simple undirected graph whose vertex indexes 0..n-1 follow the natural order of its labels."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from localcolor.model.graph_data import (
    Attributes,
    EdgeRecords,
    GraphData,
    Incidence,
    Rows,
    position_in,
)
from localcolor.model.graph_data import Ids as Ids
from localcolor.model.labels import natural_order, text_of, unique_names

if TYPE_CHECKING:
    import networkx as nx

_AT_ONCE = 2048
"""So many neighbors stay in the processor's cache while they are copied."""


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
    targets: NDArray[np.signedinteger[Any]]
    data: GraphData | None = None
    reading: str | None = None
    """How a file or a Python object was understood as this graph, in one line."""
    noun: ClassVar[str] = "vertex"
    """What messages call a vertex. Those of a line graph are edges."""
    nouns: ClassVar[str] = "vertices"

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
        """Each label's index."""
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
        return sources[forward], self.targets[forward].astype(np.int64, copy=False)

    @property
    def directed(self) -> bool:
        """The edges came with directions. Neighbors are neighbors regardless."""
        return self.data is not None and self.data.directed

    @property
    def vertex_attributes(self) -> Rows | None:
        return self.data.vertices if self.data else None

    def edge_records(self, directed: bool = False) -> EdgeRecords:
        """Each edge with its attributes, as `edges` orders them.

        With `directed`, a graph that has directions gives one record for each of those instead.
        """
        if self.data is None or self.data.edges is None:
            return EdgeRecords(*self.edges())
        return self.data.edges.merged(self.n, directed and self.directed)

    @cached_property
    def incidence(self) -> Incidence | None:
        """The attributes and directions of each vertex's edges, or None if there are neither."""
        if self.data is None or self.data.edges is None:
            return None
        u, v, rows = self.edge_records(directed=True)
        entries = self.sources() * self.n + self.targets
        at_source = np.searchsorted(entries, u * self.n + v)
        at_target = np.searchsorted(entries, v * self.n + u)
        record = np.empty(len(entries), dtype=np.int64)
        record[at_target] = np.arange(len(u))
        record[at_source] = np.arange(len(u))
        seen = None if rows is None else [rows[index] for index in record.tolist()]
        if not self.directed:
            return Incidence(self.offsets, seen, None, None)
        outgoing, incoming = np.zeros((2, len(entries)), dtype=np.bool_)
        outgoing[at_source] = incoming[at_target] = True
        return Incidence(self.offsets, seen, outgoing, incoming)

    @cached_property
    def positions(self) -> NDArray[np.float64] | None:
        """A row of x, y and perhaps z per vertex, or None unless every vertex has a position.

        If the graph is `geographic`, x is the longitude and y the latitude, in degrees.
        """
        found = []
        for attributes in self.vertex_attributes or ():
            position = position_in(attributes)
            if position is None or position.geographic != self.geographic:
                return None
            found.append((*position.coordinates, 0.0)[:3])
        if not found:
            return None
        points = np.array(found)
        return points if points[:, 2].any() else points[:, :2]

    @cached_property
    def geographic(self) -> bool:
        first = position_in(self.vertex_attributes[0]) if self.vertex_attributes else None
        return first is not None and first.geographic

    def without_data(self) -> Graph:
        """For sending to a process that needs only labels and edges."""
        return self if self.data is None else replace(self, data=None)

    def fingerprint(self) -> str:
        """A SHA-256 of names and edges, which line order and file format do not affect."""
        digest = hashlib.sha256(json.dumps(self.names).encode())
        digest.update(self.offsets.astype("<i8").tobytes())
        digest.update(self.targets.astype("<i8").tobytes())
        return digest.hexdigest()

    def data_fingerprint(self) -> str:
        """A SHA-256 that also covers the directions, and the attributes of vertices and edges."""
        digest = hashlib.sha256(self.fingerprint().encode())
        u, v, edge_rows = self.edge_records(directed=True)
        if self.directed:
            digest.update(np.stack([u, v]).astype("<i8").tobytes())
        for rows in self.vertex_attributes, edge_rows:
            items = [sorted(map(_item_text, row.items())) for row in rows or ()]
            digest.update(json.dumps(items if any(items) else None).encode())
        return digest.hexdigest()

    def to_networkx(self, directed: bool = False) -> nx.Graph[Any]:
        """With all attributes. With `directed`, a `DiGraph` if the graph has directions."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.DiGraph() if directed and self.directed else nx.Graph()
        graph.graph.update(self.data.attributes if self.data else {})
        graph.add_nodes_from(self.labels)
        for label, attributes in zip(self.labels, self.vertex_attributes or (), strict=False):
            graph.nodes[label].update(attributes)
        u, v, rows = self.edge_records(directed)
        ends = [map(self.labels.__getitem__, end.tolist()) for end in (u, v)]
        graph.add_edges_from(zip(*ends, *([] if rows is None else [rows]), strict=True))
        return graph


def _item_text(item: tuple[str, Any]) -> str:
    name, value = item
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return text_of((name, frozenset(value) if isinstance(value, set) else value))


def neighbor_tuples(offsets: Ids, indexes: Ids, ids: list[int]) -> list[tuple[int, ...]]:
    """One tuple of `ids[indexes]` per vertex. Equal IDs share one int object, to save memory."""
    objects, tuples = np.array(ids, dtype=object), []
    vertices_at_once = max(_AT_ONCE * len(offsets) // (len(indexes) + 1), 1)
    for first in range(0, len(offsets) - 1, vertices_at_once):
        bounds = offsets[first : first + vertices_at_once + 1]
        flat = tuple(objects.take(indexes[bounds[0] : bounds[-1]]).tolist())
        tuples += [flat[start:end] for start, end in pairwise((bounds - bounds[0]).tolist())]
    return tuples


def build_graph(
    labels: Sequence[Hashable],
    sources: ArrayLike,
    targets: ArrayLike,
    *,
    ordered: bool = False,
    directed: bool = False,
    vertex_attributes: Rows | None = None,
    edge_attributes: Rows | None = None,
    graph_attributes: Attributes | None = None,
    reading: str | None = None,
) -> tuple[Graph, Folded]:
    """Fold edge records, given as indexes into the distinct `labels`, into a simple graph.

    Pass `ordered` to skip the sort when the labels are known to be in natural order. There is
    one row of `vertex_attributes` per label, and one of `edge_attributes` per record.
    """
    n = len(labels)
    u, v = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
    if not ordered:
        order = natural_order(labels)
        rank = np.empty(n, dtype=np.int64)
        rank[order] = np.arange(n)
        labels, u, v = [labels[index] for index in order], rank[u], rank[v]
        if vertex_attributes is not None:
            vertex_attributes = [vertex_attributes[index] for index in order]
    records = EdgeRecords(u, v, edge_attributes) if directed or edge_attributes else None
    data = None
    if records or vertex_attributes or graph_attributes:
        data = GraphData(vertex_attributes or None, records, directed, dict(graph_attributes or {}))
    proper = u != v
    if not proper.all():
        u, v = u[proper], v[proper]
    kind = np.int32 if n * n < 2**31 else np.int64  # So a dense graph takes half the memory.
    arcs: NDArray[Any] = np.concatenate([u, v], dtype=kind)
    arcs *= n  # In place, since fresh memory is slow to touch.
    arcs[: len(u)] += v
    arcs[len(u) :] += u
    arcs.sort()
    arcs = _without_repeats(arcs)
    offsets = np.searchsorted(arcs, np.arange(n + 1, dtype=kind) * n).astype(np.int64)
    arcs %= max(n, 1)
    graph = Graph(labels, offsets, arcs, data, reading)
    return graph, Folded(loops=len(proper) - len(u), repeats=len(u) - graph.edge_count)


def _without_repeats(ascending: Ids) -> Ids:
    """In place and in batches, since a copy would be the peak of a reader's memory."""
    is_last = np.append(ascending[1:] != ascending[:-1], True)[: len(ascending)]
    if is_last.all():
        return ascending
    count = 0
    for start in range(0, len(ascending), _AT_ONCE):
        kept = ascending[start : start + _AT_ONCE][is_last[start : start + _AT_ONCE]]
        ascending[count : count + len(kept)] = kept
        count += len(kept)
    return ascending[:count]


def from_networkx(graph: nx.Graph[Any]) -> tuple[Graph, Folded]:
    """Convert any kind of networkx graph. Its attribute dicts are shared, not copied."""
    index_of = {label: index for index, label in enumerate(graph)}
    ends: list[int] = []
    edge_rows = []
    for u, v, attributes in graph.edges(data=True):
        ends += index_of[u], index_of[v]
        edge_rows.append(attributes)
    pairs = np.array(ends, dtype=np.int64)
    vertex_rows = [attributes for _, attributes in graph.nodes(data=True)]
    reading = graph.graph.get("reading")
    return build_graph(
        list(index_of),
        pairs[0::2],
        pairs[1::2],
        directed=graph.is_directed(),
        vertex_attributes=vertex_rows if any(vertex_rows) else None,
        edge_attributes=edge_rows if any(edge_rows) else None,
        graph_attributes={k: v for k, v in graph.graph.items() if k not in ("notes", "reading")},
        reading=reading if isinstance(reading, str) else None,
    )
