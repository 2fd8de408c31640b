"""Write what a run found, with the phase and the round of each commit."""

import json
import os
from collections.abc import Iterable, Iterator
from typing import Any

from localcolor.files.colors.colors import MISSING
from localcolor.files.graphs.contents import ColumnsByName as Columns
from localcolor.files.graphs.writers import ATTRIBUTE_EXTENSIONS, graph_pieces
from localcolor.files.text.atomic import check_writable, is_stream
from localcolor.files.text.output import known_extension, write_text
from localcolor.files.text.source import FilePath, extension_of
from localcolor.files.text.spreadsheet import cell_text
from localcolor.files.text.table import quoted_cell
from localcolor.model.fault_summary import names_of
from localcolor.model.graph import Graph
from localcolor.model.problem import stored_color
from localcolor.model.result import Result

_DELIMITERS = {".csv": ",", ".tsv": "\t"}


def check_result_path(path: FilePath, inputs: Iterable[FilePath | None] = ()) -> None:
    """Refuse, before a run, a path that `write_result` would fail on or that is an input."""
    check_writable(path, inputs)
    _extension(path)


def write_result(path: FilePath, graph: Graph, result: Result) -> None:
    """The extension chooses the format. An almost-clique goes by the name of its leader."""
    keys = list(result.coloring)
    columns: dict[str, list[Any]] = {
        "color": list(map(stored_color, result.coloring.values())),
        "phase": [result.phase_of[key] for key in keys],
        "round": [result.round_of[key] for key in keys],
    }
    if not result.edges:
        leaders = {
            member: graph.names[graph.ids[leader]]
            for leader, members in result.almost_cliques
            for member in members
        }
        columns["almost_clique"] = list(map(leaders.get, keys))
    if _extension(path) == ".json":
        _write_json(path, _with_columns(result.to_json(), graph, columns))
    elif result.edges:
        sources, targets = (names_of(graph, [edge[end] for edge in keys]) for end in (0, 1))
        _write_columns(path, graph, {"source": sources, "target": targets}, columns)
    else:
        _write_columns(path, graph, {"vertex": graph.names}, columns)


def write_outputs(path: FilePath, graph: Graph, document: dict[str, Any]) -> None:
    """A simulation's outputs, from its JSON object. In a table, a list or a dict is JSON text."""
    if _extension(path) == ".json":
        return _write_json(path, document)
    outputs = [
        json.dumps(output, ensure_ascii=False) if isinstance(output, list | dict) else output
        for output in document["outputs"].values()
    ]
    columns = {key: list(document[f"{key}_of"].values()) for key in ("phase", "round")}
    return _write_columns(path, graph, {"vertex": graph.names}, {"output": outputs} | columns)


def _extension(path: FilePath) -> str:
    """A stream, such as `-` or `/dev/stdout`, gets CSV unless its name says otherwise."""
    nameless = not extension_of(path) and is_stream(os.fspath(path))
    known = (*_DELIMITERS, ".json", *ATTRIBUTE_EXTENSIONS)
    return ".csv" if nameless else known_extension(path, known)


def _with_columns(document: dict[str, Any], graph: Graph, columns: Columns) -> dict[str, Any]:
    """The other columns join each edge's record, or become objects by vertex."""
    for key in (key for key in columns if key != "color"):
        if isinstance(document["coloring"], list):
            for record, value in zip(document["coloring"], columns[key], strict=True):
                record[key] = value
        else:
            document[f"{key}_of"] = dict(zip(graph.names, columns[key], strict=True))
    return document


def _write_json(path: FilePath, document: dict[str, Any]) -> None:
    write_text(path, [json.dumps(document, ensure_ascii=False) + "\n"])


def _write_columns(path: FilePath, graph: Graph, keys: Columns, columns: Columns) -> None:
    """`keys` name each row in a table: a vertex, or the two ends of an edge."""
    extension = _extension(path)
    if extension in _DELIMITERS:
        pieces = _table({**keys, **columns}, _DELIMITERS[extension])
    elif "vertex" in keys:
        pieces = graph_pieces(graph, extension, vertex_columns=columns)
    else:
        pieces = graph_pieces(graph, extension, edge_columns=columns)
    write_text(path, pieces)


def _table(columns: Columns, delimiter: str) -> Iterator[str]:
    yield delimiter.join(columns) + "\n"
    for row in zip(*columns.values(), strict=True):
        yield delimiter.join(map(_cell, row)) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, str):
        text = cell_text(value)
        return f'"{text}"' if MISSING.fullmatch(value) else quoted_cell(text)
    return "" if value is None else str(value)
