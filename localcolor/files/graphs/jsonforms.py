"""JSON that is not node-link data: neighbors by vertex, matrices, and pandas's data frames."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from localcolor.files.graphs.records import Collector, GraphRecords
from localcolor.files.graphs.tables import evidence, matrix, mirrored, shapes
from localcolor.files.graphs.tables.columns import names_edge_columns
from localcolor.files.text import jsontext
from localcolor.files.text.source import Source, shown
from localcolor.files.text.table import candidates
from localcolor.model.graph_data import Attributes
from localcolor.model.labels import text_of

_NEIGHBOR_KEYS = ("target", "to", "neighbor", "node", "id")


def as_table(source: Source, value: Any) -> GraphRecords | None:
    """The graph, if `value` is a matrix or a data frame."""
    if _are_records(value):
        source.become_table(map(cells, [value[0], *map(dict.values, value)]))
        source.options = replace(source.options, header=True)
        return shapes.read(source)
    if isinstance(value, list):
        return _from_lists(source, value) if value and all(map(is_flat_list, value)) else None
    rows = _frame(value) if isinstance(value, dict) and value else None
    if rows is None:
        return None
    source.become_table(map(cells, rows))
    return shapes.read(source)


def _from_lists(source: Source, value: list[list[Any]]) -> GraphRecords | None:
    """The graph, unless the lists are edges, which may have attributes of any kind."""
    widths = set(map(len, value))
    has_floats = any(isinstance(end, float) for row in value for end in row[:2])
    if len(widths) == 1 and (
        widths != {2} or len(value) == 2 or has_floats or _wants_table(source)
    ):
        source.become_table(map(cells, value))
        if _wants_table(source):
            return shapes.read(source)
        tables = candidates(source)
        if records := matrix.evident(tables):
            return records
        if has_floats:  # Coordinates, or whole numbers that went through a column of floats?
            source.options = replace(source.options, header=False)
            return shapes.read(source)
        ends = [text_of(end) for row in value for end in row[:2]]
        if str in map(type, value[0][2:]):
            evidence.check_other_cells(tables[0], tables[0].sample, (0, 1), (), ends)
    return mirrored.by_row_number(source, map(cells, value), len(value))


def attributes_in(items: list[Any]) -> dict[str, Any]:
    """What follows the ends of an edge: a weight, an object, or a multigraph's key and one."""
    if items and isinstance(items[-1], dict):
        return items[-1]
    weighted = bool(items) and type(items[0]) in (int, float)
    names = ["weight" if weighted and not at else f"column{at + 3}" for at in range(len(items))]
    return dict(zip(names, items, strict=True))


def _are_records(value: Any) -> bool:
    """Whether `value` is a list of flat objects with the same keys, which are not a link's."""
    if not isinstance(value, list) or not value or not isinstance(value[0], dict):
        return False
    keys = list(value[0])
    flat = (isinstance(v, dict) and list(v) == keys and is_flat_list([*v.values()]) for v in value)
    return len(keys) > 1 and not {"source", "from", "src"}.intersection(keys) and all(flat)


def _wants_table(source: Source) -> bool:
    return bool(source.options.columns or source.options.bipartite or source.options.range)


def is_flat_list(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


def cells(row: Iterable[Any]) -> list[str]:
    return [
        "" if cell is None or cell != cell else text_of(jsontext.hashable(cell)) for cell in row
    ]


def _frame(value: dict[str, Any]) -> list[list[Any]] | None:
    """The rows of what `to_json` or `to_dict` makes of a data frame, with an index."""
    data, parts = value.get("data"), list(value.values())
    if isinstance(value.get("columns"), list) and isinstance(data, list):
        index = value.get("index")
        if not all(isinstance(row, list) for row in data):
            return None
        names = index if isinstance(index, list) and len(index) == len(data) else range(len(data))
        return [["", *value["columns"]], *([n, *row] for n, row in zip(names, data, strict=True))]
    if all(map(is_flat_list, parts)) and len(set(map(len, parts))) == 1:
        repeats = any(len(set(part)) < len(part) for part in parts)
        if repeats or (names_edge_columns(list(value)) and not set(value) & set(parts[0])):
            rows = enumerate(zip(*parts, strict=True))
            return [["", *value], *([at, *row] for at, row in rows)]
    if all(isinstance(part, dict) and part and list(part) == list(parts[0]) for part in parts):
        if any(isinstance(cell, dict) for part in parts for cell in part.values()):
            return None
        if names_edge_columns(list(parts[0])):
            return [["", *parts[0]], *([key, *part.values()] for key, part in value.items())]
        if len(parts) > 1 and (set(value) & set(parts[0]) or names_edge_columns(list(value))):
            return [["", *value], *([key, *(part[key] for part in parts)] for key in parts[0])]
    return None


def by_vertex(source: Source, value: Any) -> GraphRecords | None:
    """The graph, if `value` gives each vertex a list of neighbors, or an object by neighbor."""
    if not isinstance(value, dict) or not value:
        return None
    if not all(isinstance(others, list | dict) for others in value.values()):
        return None
    found = Collector(source)
    for vertex, others in value.items():
        found.vertex(vertex, None)
        for other in others:
            name, row = _neighbor(source, value, vertex, other)
            if isinstance(others, dict):
                row = attributes_in([others[other]])
            found.edge(vertex, name, None, row)
    records = found.records()
    closed = not len(records.targets) or any(
        records.labels[at] in value for at in set(records.targets.tolist())
    )
    names = all(isinstance(o, list) and all(type(v) is str for v in o) for o in value.values())
    if not (closed or names or all(map(str.isdigit, records.labels))):
        return None
    if not closed:
        source.note("read as each vertex's neighbors, though none of those has an entry itself.")
    source.shape = "JSON neighbors by vertex"
    return records._replace(mirrored=True)


def _neighbor(
    source: Source, graph: dict[str, Any], vertex: str, item: Any
) -> tuple[str, Attributes]:
    """A neighbor may come with a weight, in a pair or an object."""
    other = item
    row: dict[str, Any] = {}
    if isinstance(item, dict):
        row = dict(item)
        other = next((row.pop(key) for key in _NEIGHBOR_KEYS if key in item), None)
    elif (
        isinstance(item, list) and len(item) == 2 and text_of(jsontext.hashable(item)) not in graph
    ):
        other = item[0] if text_of(jsontext.hashable(item[0])) in graph else None
        row = attributes_in(item[1:])
    if other is None or isinstance(other, bool):
        reason = f"{shown(item)} is no neighbor for {shown(vertex)}."
        remedy = 'Give each vertex a list of names, or write "nodes" and "links".'
        raise source.error(None, f"{reason} {remedy}")
    return text_of(jsontext.hashable(other)), row
