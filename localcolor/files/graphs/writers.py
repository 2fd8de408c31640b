"""Write a graph so that reading it gives the same labels and edges, and the data that fits.

GraphML IDs are the labels, so that networkx gives them back, though the schema forbids spaces.
"""

import json
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from localcolor.files.graphs import xmlout
from localcolor.files.graphs.contents import ColumnsByName, WrittenGraph, as_text
from localcolor.files.graphs.tables.announced import DIRECTED, ISOLATED, WEIGHTED
from localcolor.files.text.atomic import check_writable
from localcolor.files.text.output import known_extension, write_text
from localcolor.files.text.source import FilePath, shown
from localcolor.files.text.spreadsheet import cell_text, spelled, spreadsheet_text
from localcolor.files.text.table import NO_VALUE, quoted_cell
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.graph_data import Attributes, position_in

ATTRIBUTE_EXTENSIONS = (".graphml", ".gexf", ".gml")


def check_graph_path(path: FilePath, inputs: Iterable[FilePath | None] = ()) -> None:
    """Refuse a path that `write_graph` would fail on, before the graph is made."""
    check_writable(path, inputs)
    known_extension(path, _WRITERS)


def write_graph(path: FilePath, graph: Graph) -> None:
    """The extension chooses the format. Without one, as for `-` (standard output), it is DIMACS."""
    extension = known_extension(path, _WRITERS)
    _, can_hold = _WRITERS[extension]
    for name in graph.names:
        if not can_hold(name):
            reason = f"{extension} cannot hold the label {shown(name)}. Write .col or .json."
            raise InputError(f"{os.fspath(path)}: {reason}")
    write_text(path, graph_pieces(graph, extension))


def graph_pieces(
    graph: Graph,
    extension: str,
    vertex_columns: ColumnsByName | None = None,
    edge_columns: ColumnsByName | None = None,
) -> Iterator[str]:
    """The graph as text, with more attributes: by index, and in the order of `graph.edges()`."""
    return _WRITERS[extension][0](WrittenGraph(graph, vertex_columns or {}, edge_columns or {}))


def _dimacs(contents: WrittenGraph) -> Iterator[str]:
    names = contents.names
    numbers = list(map(str, range(1, len(names) + 1)))
    if names != numbers:
        yield from (f"c label {at} {json.dumps(name)}\n" for at, name in enumerate(names, 1))
    problem, letter = ("sp", "a ") if contents.directed else ("edge", "e ")
    yield f"p {problem} {len(names)} {contents.edge_count}\n"
    yield from _lines(contents, letter, numbers)


def _edge_list(contents: WrittenGraph) -> Iterator[str]:
    names = [_label_cell(name, " ") for name in contents.names]
    yield f"{DIRECTED}\n" * contents.directed
    yield f"# Nodes: {len(names)} Edges: {contents.edge_count}\n"
    yield f"{WEIGHTED}\n" * _is_weighted(contents)
    yield from (f"{ISOLATED}{name}\n" for name in _isolated(contents, names))
    yield from _lines(contents, "", names)


def _lines(contents: WrittenGraph, start: str, names: list[str]) -> Iterator[str]:
    if _is_weighted(contents):
        return (f"{start}{names[u]} {names[v]} {row['weight']}\n" for u, v, row in contents.edges())
    return (f"{start}{names[u]} {names[v]}\n" for u, v, _ in contents.edges())


def _is_weighted(contents: WrittenGraph) -> bool:
    return {type(row.get("weight")) for row in contents.edge_rows} in ({int}, {float}, {int, float})


def _edge_table(delimiter: str, contents: WrittenGraph) -> Iterator[str]:
    """Directions are in a column `Type`, as Gephi has them."""
    names = list(map(_label_cell, contents.names))
    columns = list(dict.fromkeys(name for row in contents.edge_rows for name in row))
    header = ["source", "target", *map(_value_cell, columns), *["Type"] * contents.directed]
    last = f"{delimiter}Directed" * contents.directed
    yield delimiter.join(header) + "\n"
    for u, v, row in contents.edges():
        cells = "".join([delimiter + _value_cell(row.get(name, "")) for name in columns])
        yield f"{names[u]}{delimiter}{names[v]}{cells}{last}\n"
    yield from (f"{name}{delimiter * (len(header) - 1)}\n" for name in _isolated(contents, names))


def _label_cell(name: str, delimiter: str = ",") -> str:
    """Quoted also where it could pass for a missing value, or for text in single quotes."""
    cell = quoted_cell(name, delimiter)
    return f'"{cell}"' if cell == name and (name in NO_VALUE or "'" in name) else cell


def _value_cell(value: object) -> str:
    text = cell_text(value) if isinstance(value, str) else as_text(value)
    return text and quoted_cell(text)


def _isolated(contents: WrittenGraph, names: list[str]) -> Iterator[str]:
    degrees = contents.graph.degrees.tolist()
    return (name for name, degree in zip(names, degrees, strict=True) if not degree)


def _gml(contents: WrittenGraph) -> Iterator[str]:
    own = _gml_pairs(contents.attributes, "directed", "multigraph", "node", "edge")
    yield f"graph [{' directed 1' * contents.directed}{own}\n"
    for at, (name, row) in enumerate(zip(contents.names, contents.vertices(), strict=True)):
        if row and "graphics" not in row and (position := position_in(row)):
            row = {**row, "graphics": dict(zip("xyz", position.coordinates, strict=False))}
        if row.get("label") == name:
            row = {key: value for key, value in row.items() if key != "label"}
        yield f"  node [ id {at} label {_gml_value(name)}{_gml_pairs(row, 'id', 'label')} ]\n"
    for u, v, row in contents.edges():
        yield f"  edge [ source {u} target {v}{_gml_pairs(row, 'source', 'target')} ]\n"
    yield "]\n"


def _gml_pairs(row: Attributes, *reserved: str) -> str:
    """A key is a letter, then letters, digits and `_`. A list is its key, repeated."""
    pairs, taken = [], set(reserved)
    for name, value in row.items():
        key = re.sub(r"\A(?![A-Za-z])", "key_", re.sub(r"[^A-Za-z0-9_]", "_", name))
        while key.lower() in reserved or key in taken:
            key += "_"
        taken.add(key)
        items = value if isinstance(value, list) and value[1:] else [value]
        pairs += [f" {key} {_gml_value(item)}" for item in items]
    return "".join(pairs)


def _gml_value(value: Any) -> str:
    if isinstance(value, dict):
        return f"[{_gml_pairs(value)} ]"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, float) and math.isfinite(value):  # A real number needs its point.
        return repr(value) if "." in repr(value) else repr(value).replace("e", ".0e")
    return '"' + re.sub(r'[^ -~]|["&\\]', lambda c: f"&#{ord(c[0])};", as_text(value)) + '"'


def _node_link(contents: WrittenGraph) -> Iterator[str]:
    names, directed = list(map(json.dumps, contents.names)), json.dumps(contents.directed)
    own = json.dumps(contents.attributes)
    yield f'{{"directed": {directed}, "multigraph": false, "graph": {own},\n "nodes": ['
    for at, (name, row) in enumerate(zip(names, contents.vertices(), strict=True)):
        yield f'{"," * bool(at)}\n  {{"id": {name}{_members(row, "id")}}}'
    for key in "edges", "links":  # networkx looks for the first from 3.6 on, D3 for the second.
        yield f'],\n "{key}": ['
        for at, (u, v, row) in enumerate(contents.edges()):
            more = _members(row, "source", "target") if row else ""
            yield f'{"," * bool(at)}\n  {{"source": {names[u]}, "target": {names[v]}{more}}}'
    yield "]}\n"


def _members(row: Attributes, *reserved: str) -> str:
    return "".join(
        f", {json.dumps(name + '_' * (name in reserved))}: {json.dumps(value)}"
        for name, value in row.items()
    )


def _anything(_: str) -> bool:
    return True


def _fits_line(name: str) -> bool:
    return name != "" and name.isprintable()


def _fits_cell(name: str) -> bool:
    return _fits_line(name) and spreadsheet_text(name) == name


def _fits_xml(name: str) -> bool:
    return spelled(name) == name


_WRITERS: dict[str, tuple[Callable[[WrittenGraph], Iterator[str]], Callable[[str], bool]]] = {
    **dict.fromkeys(("", ".col", ".clq", ".dimacs"), (_dimacs, _anything)),
    **dict.fromkeys((".txt", ".edges", ".edgelist"), (_edge_list, _fits_line)),
    ".csv": (partial(_edge_table, ","), _fits_cell),
    ".tsv": (partial(_edge_table, "\t"), _fits_cell),
    ".gml": (_gml, bool),
    ".graphml": (xmlout.graphml, _fits_xml),
    ".gexf": (xmlout.gexf, _fits_xml),
    ".json": (_node_link, _anything),
}
