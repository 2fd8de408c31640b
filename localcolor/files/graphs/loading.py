"""Read a graph from a file of any supported format."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from numbers import Real
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from localcolor.files.graphs import dimacs
from localcolor.files.graphs.detect import detect
from localcolor.files.graphs.records import Deferred, GraphRecords
from localcolor.files.text.lookalikes import stray_word, twins
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.files.text.source import FilePath, Source, shown
from localcolor.model.graph import Folded, Graph, build_graph
from localcolor.model.graph_data import Columns, Rows
from localcolor.model.wording import listing, many, printable

if TYPE_CHECKING:
    import networkx as nx

_READERS = {
    "dimacs": "dimacs:read_text",
    "dimacs-bin": "dimacs:read_binary",
    "pace": "dimacs:read_text",
    "edgelist": "tables.shapes:read",
    "konect": "tables.shapes:read",
    "adjlist": "tables.shapes:read_lists",
    "csv": "tables.shapes:read",
    "tsv": "tables.shapes:read",
    "matrix": "tables.matrix:read",
    "mtx": "mtx:read",
    "metis": "metis:read",
    "gml": "gml:read",
    "graphml": "markup:read",
    "gexf": "markup:read",
    "pajek": "pajek:read",
    "graph6": "graph6:read",
    "sparse6": "graph6:read",
    "json": "nodelink:read",
    "dot": "dot:read",
}
"""As `module:function`. A run imports only the reader that it needs."""
_TITLES = {"dimacs-bin": "binary DIMACS", "mtx": "Matrix Market", "pajek": "Pajek"}
"""Where a format is not called by its name in capitals, and its reader does not say more."""
_OPTION_READERS = {
    "columns": {"tables.shapes:read"},
    "bipartite": {"tables.shapes:read", "tables.matrix:read", "mtx:read"},
    "label_by": {"gml:read", "markup:read", "pajek:read", "nodelink:read", "dot:read"},
    "pick": {"gml:read", "markup:read", "pajek:read", "nodelink:read", "dot:read", "graph6:read"},
}


def load_graph(
    source: FilePath | IO[Any], options: ReadOptions = DEFAULTS
) -> tuple[Graph, list[str]]:
    """The graph in a file, or on standard input for `-`, and notes on what may be amiss."""
    file = Source(source, options)
    records = _reader(file)(file)
    file.check_vertices(len(records.labels))
    if options.range:
        from localcolor.files.graphs.tables.positions import joined_in_range

        records = joined_in_range(file, records, options.range)
    file.check_edges(len(records.sources) // (1 + records.mirrored))
    if not isinstance(records.edge_rows, Deferred):
        file.release()
    graph, folded = _built(records, options.directed)
    graph, labels = replace(graph, reading=_reading(file, records, graph, folded)), records.labels
    if options.directed and records.directed is False:
        file.note("it says that its edges have no directions, so each leads both ways.")
    if not records.ordered:
        for text in (*twins(labels, "vertices"), *stray_word(labels)):
            file.note(text)
    if not graph.n:
        file.note("the graph has no vertices.")
    if file.encoding_note and not all(map(str.isascii, labels)):
        file.notes.insert(0, file.encoding_note)
    return graph, file.notes


def read_graph(
    path: FilePath | IO[Any],
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    label_by: str | None = None,
    pick: int | None = None,
    bipartite: bool = False,
    lenient: bool = False,
    max_vertices: int = DEFAULTS.max_vertices,
    max_edges: int = DEFAULTS.max_edges,
    max_bytes: int = DEFAULTS.max_bytes,
    directed: bool = False,
    range: float | None = None,
) -> nx.Graph[str]:
    """Read a graph file, by its path or open, as the command line does, with the same options.

    The result is simple, has the file's attributes, and its nodes are the labels as strings. It is
    a `DiGraph` if `directed` is set. Its `graph["reading"]` says how the file was understood, and
    `graph["notes"]` what may be amiss. A bad file raises `InputError`.
    """
    if not isinstance(columns, str | None):
        columns = ",".join(map(str, columns))
    options = ReadOptions(
        format=format and format.lower(),
        columns=columns,
        header=header,
        encoding=encoding,
        label_by=label_by,
        pick=pick,
        bipartite=bipartite,
        directed=directed,
        range=float(range) if isinstance(range, Real) else range,
        lenient=lenient,
        max_vertices=max_vertices,
        max_edges=max_edges,
        max_bytes=max_bytes,
    )
    graph, notes = load_graph(path, options)
    result = graph.to_networkx(directed)
    result.graph.update(reading=graph.reading, notes="\n".join(notes))
    return result.to_directed() if directed and not graph.directed else result


def _reader(file: Source) -> Callable[[Source], GraphRecords]:
    if not file.raw or file.raw.isspace():
        raise file.error(None, "there is nothing to read: it is empty.")
    name = file.options.format or detect(file)
    if name == "dimacs" and dimacs.BINARY.match(file.raw):
        name = "dimacs-bin"
    if name == "adjlist" and file.options.bipartite and not file.options.format:
        name = "matrix"
    file.shape = _TITLES.get(name, name.upper())
    for option, readers in _OPTION_READERS.items():
        left_to_reader = name == "json" and option in ("columns", "bipartite")
        if getattr(file.options, option) and _READERS[name] not in readers and not left_to_reader:
            raise file.meaningless(option)
    module, function = _READERS[name].split(":")
    read: Callable[[Source], GraphRecords] = getattr(
        import_module(f"{__package__}.{module}"), function
    )
    return read


def _built(records: GraphRecords, directed: bool) -> tuple[Graph, Folded]:
    u, v, edge_rows, both = records.sources, records.targets, records.edge_rows, records.both_ways
    if both:
        u, v = np.concatenate([u, v[both]]), np.concatenate([v, u[both]])
        edge_rows = edge_rows and [*edge_rows, *map(edge_rows.__getitem__, both)]
    graph, (loops, repeats) = build_graph(
        records.labels,
        u,
        v,
        ordered=records.ordered,
        directed=directed if records.directed is None else records.directed,
        vertex_attributes=records.vertex_rows if any(records.vertex_rows or ()) else None,
        edge_attributes=edge_rows,
        graph_attributes=records.attributes,
    )
    added_loops = int((u == v)[len(records.sources) :].sum()) if both else 0
    repeats -= len(both) - added_loops + graph.edge_count * records.mirrored
    return graph, Folded(loops - added_loops, max(repeats, 0))


def _reading(file: Source, records: GraphRecords, graph: Graph, folded: Folded) -> str:
    parts = [file.shape + ", directed" * graph.directed, *file.facts]
    if len(records.sources):
        ends = (shown(records.labels[end[0]]) for end in (records.sources, records.targets))
        parts.append("first edge " + (" → " if graph.directed else " – ").join(ends))
    for noun, rows in ("vertex", graph.vertex_attributes), ("edge", records.edge_rows):
        if names := _attribute_names(rows):
            parts.append(f"{noun} data {listing(list(map(shown, names)), 4)}")
    if folded.repeats:
        parts.append(f"{many(folded.repeats, 'duplicate or reversed edge')} merged")
    if folded.loops:
        parts.append(f"{many(folded.loops, 'self-loop')} dropped")
    parts.append(f"unused: {', '.join(sorted(file.unused))}" if file.unused else "nothing unused")
    return printable("; ".join(parts))


def _attribute_names(rows: Rows | None) -> Sequence[str]:
    if isinstance(rows, Deferred):
        return rows.names
    if isinstance(rows, Columns):
        return list(rows.columns)
    return list(dict.fromkeys(name for row in rows or () for name in row))
