"""All that is to be written of a graph, with values of the kinds that JSON has."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any

import numpy as np

from localcolor.model.graph import Graph
from localcolor.model.graph_data import NO_ATTRIBUTES, Attributes, Rows
from localcolor.model.labels import text_of

ColumnsByName = Mapping[str, Sequence[Any]]
"""For each attribute, its value at each vertex or edge. None is no value."""

_BATCH = 2**14


class WrittenGraph:
    """The columns, such as `color`, push the graph's own attribute aside, to `original_color`."""

    def __init__(
        self, graph: Graph, vertex_columns: ColumnsByName, edge_columns: ColumnsByName
    ) -> None:
        self.graph, self.names, self.directed = graph, graph.names, graph.directed
        self.attributes = _plain_row(graph.data.attributes if graph.data else {})
        self.vertex_rows = _rows(graph.n, graph.vertex_attributes, vertex_columns)
        self._u, self._v, rows = graph.edge_records(directed=True)
        self.edge_count = len(self._u)
        if self.directed and edge_columns:  # Both directions of an edge get its value.
            low, high = graph.edges()
            keys = np.minimum(self._u, self._v) * graph.n + np.maximum(self._u, self._v)
            edges = np.searchsorted(low * graph.n + high, keys).tolist()
            edge_columns = {name: [c[at] for at in edges] for name, c in edge_columns.items()}
        self.edge_rows = _rows(self.edge_count, rows, edge_columns)

    def vertices(self) -> Iterator[Attributes]:
        return iter(self.vertex_rows or repeat(NO_ATTRIBUTES, len(self.names)))

    def edges(self) -> Iterator[tuple[int, int, Attributes]]:
        """In order, without a Python object for each end at once."""
        for start in range(0, self.edge_count, _BATCH):
            batch = slice(start, start + _BATCH)
            rows = self.edge_rows[batch] or repeat(NO_ATTRIBUTES)
            yield from zip(self._u[batch].tolist(), self._v[batch].tolist(), rows, strict=False)


def as_text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _rows(count: int, own: Rows | None, columns: ColumnsByName) -> list[dict[str, Any]]:
    if own is None and not columns:
        return []
    added = ({name: column[at] for name, column in columns.items()} for at in range(count))
    rows = zip(own or repeat(NO_ATTRIBUTES), added, strict=False)
    return [_plain_row({**_displaced(row, columns), **row, **more}) for row, more in rows]


def _displaced(row: Attributes, columns: ColumnsByName) -> Attributes:
    return {f"original_{name}": row[name] for name in columns if name in row}


def _plain_row(row: Mapping[Any, Any], depth: int = 20) -> dict[str, Any]:
    return {text_of(name): _plain(value, depth) for name, value in row.items() if value is not None}


def _plain(value: Any, depth: int) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, Mapping | list | tuple) and not depth:
        return "..."
    if isinstance(value, Mapping):
        return _plain_row(value, depth - 1)
    if isinstance(value, list | tuple):
        return [_plain(item, depth - 1) for item in value]
    return text_of(frozenset(value) if isinstance(value, set) else value)
