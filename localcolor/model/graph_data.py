"""What a graph came with besides its labels and edges: attributes, directions and positions.

The data is kept as it was given. Nothing is merged, sorted or converted until someone asks for it.
"""

from __future__ import annotations

import math
import pickle
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int64]
Attributes = Mapping[str, Any]
Rows = Sequence[Attributes]
"""The attributes of each vertex, or of each edge."""

NO_ATTRIBUTES: Attributes = MappingProxyType({})
LATITUDES = ("latitude", "lat")
LONGITUDES = ("longitude", "lon", "lng", "long")
_HOLDERS = ("pos", "position", "viz", "graphics", "coords", "coordinates")
"""The attributes in which networkx, Cytoscape, GEXF, GML and Graphviz keep a position."""


class Columns(Sequence[Attributes]):
    """Rows that are stored compactly, as one list or array per attribute. None is no value."""

    def __init__(self, columns: Mapping[str, Sequence[Any] | NDArray[Any]]) -> None:
        self.columns = dict(columns)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, index: Any) -> Any:
        return {
            name: value.item() if isinstance(value, np.generic) else value
            for name, column in self.columns.items()
            if (value := column[index]) is not None
        }

    def __iter__(self) -> Iterator[Attributes]:
        return map(self.__getitem__, range(len(self)))


class EdgeRecords(NamedTuple):
    """Edges as the indexes of their ends, with the attributes of each, if any has some."""

    sources: Ids
    targets: Ids
    attributes: Rows | None = None

    def merged(self, n: int, directed: bool) -> EdgeRecords:
        """One record per edge, or per direction, in ascending order and without loops.

        Of parallel records, a later one's value replaces an earlier one's, as in networkx.
        """
        u, v = self.sources, self.targets
        if not directed:
            u, v = np.minimum(u, v), np.maximum(u, v)
        proper = np.flatnonzero(u != v)
        keys, edge_of = np.unique((u * n + v)[proper], return_inverse=True)
        rows: list[dict[str, Any]] | None = None
        if self.attributes is not None:
            rows = [{} for _ in keys]
            for record, edge in zip(proper.tolist(), edge_of.tolist(), strict=True):
                rows[edge].update(self.attributes[record])
        return EdgeRecords(keys // max(n, 1), keys % max(n, 1), rows)


@dataclass(frozen=True, eq=False)
class GraphData:
    vertices: Rows | None = None
    """By index."""
    edges: EdgeRecords | None = None
    """As given, with any loops and repeats. None if they have no attributes and no directions."""
    directed: bool = False
    attributes: Attributes = field(default_factory=dict)
    """Those of the graph as a whole, such as its name."""

    def __reduce__(self) -> tuple[Any, ...]:
        """A value that cannot be pickled, such as a lambda, must not stop a run in workers."""
        edges = self.edges and self.edges._replace(attributes=_portable(self.edges.attributes))
        whole = (_portable([self.attributes]) or [{}])[0]
        return GraphData, (_portable(self.vertices), edges, self.directed, whole)


@dataclass(frozen=True, eq=False)
class Incidence:
    """The edges as their ends see them. Vertex k has the entries `offsets[k]:offsets[k + 1]`.

    They are in the order of its neighbors. Where two vertices are joined in both directions, each
    sees the attributes of the edge that leaves it.
    """

    offsets: Ids
    rows: Rows | None
    outgoing: NDArray[np.bool_] | None
    """None in an undirected graph, as is `incoming`."""
    incoming: NDArray[np.bool_] | None

    def attributes(self, vertex: int) -> Rows:
        """One mapping per neighbor. The two ends of an edge may share theirs."""
        start, end = self.offsets[vertex : vertex + 2].tolist()
        return [NO_ATTRIBUTES] * (end - start) if self.rows is None else self.rows[start:end]

    def successors(self, vertex: int, neighbors: Sequence[int]) -> tuple[int, ...]:
        """Those of its `neighbors`, by whatever numbers, that an edge leads to from the vertex."""
        return self._chosen(self.outgoing, vertex, neighbors)

    def predecessors(self, vertex: int, neighbors: Sequence[int]) -> tuple[int, ...]:
        return self._chosen(self.incoming, vertex, neighbors)

    def select(self, vertices: Ids) -> Incidence:
        """The part that a shard needs, in which `vertices[k]` is vertex k."""
        degrees = np.diff(self.offsets)[vertices]
        offsets = np.concatenate([[0], np.cumsum(degrees)]).astype(np.int64)
        entries = np.arange(offsets[-1]) + np.repeat(self.offsets[vertices] - offsets[:-1], degrees)
        rows = None if self.rows is None else [self.rows[entry] for entry in entries.tolist()]
        out, into = (m if m is None else m[entries] for m in (self.outgoing, self.incoming))
        return Incidence(offsets, rows, out, into)

    def __reduce__(self) -> tuple[Any, ...]:
        return Incidence, (self.offsets, _portable(self.rows), self.outgoing, self.incoming)

    def _chosen(
        self, marks: NDArray[np.bool_] | None, vertex: int, neighbors: Sequence[int]
    ) -> tuple[int, ...]:
        if marks is None:
            return tuple(neighbors)
        return tuple(compress(neighbors, marks[self.offsets[vertex] : self.offsets[vertex + 1]]))


class Position(NamedTuple):
    coordinates: tuple[float, ...]
    """x, y and perhaps z; or longitude and latitude, in degrees."""
    geographic: bool = False


def position_in(attributes: Attributes) -> Position | None:
    """The position among a vertex's attributes, under any of the usual names, in any case."""
    named = {str(name).lower(): value for name, value in attributes.items()}
    latitude, longitude = (
        next((named[name] for name in names if name in named), None)
        for names in (LATITUDES, LONGITUDES)
    )
    if found := _finite([longitude, latitude]):
        return Position(found, geographic=True)
    if found := _finite([named.get("x"), named.get("y"), *([named["z"]] if "z" in named else [])]):
        return Position(found)
    for held in (named[name] for name in _HOLDERS if name in named):
        if isinstance(held, Mapping):
            if position := position_in(held):
                return position
        elif found := _finite(held.strip("()[]! ").split(",") if isinstance(held, str) else held):
            return Position(found)
    return None


def _finite(values: Any) -> tuple[float, ...] | None:
    """Two or three finite numbers."""
    try:
        numbers = tuple(map(float, values))
    except (TypeError, ValueError, OverflowError):
        return None
    return numbers if len(numbers) in (2, 3) and all(map(math.isfinite, numbers)) else None


def _portable(rows: Rows | None) -> Rows | None:
    if rows is None or _pickles(rows):
        return rows
    return [{name: value for name, value in row.items() if _pickles(value)} for row in rows]


def _pickles(value: object) -> bool:
    try:
        pickle.dumps(value)
    except Exception:  # A user's object may raise anything.
        return False
    return True
