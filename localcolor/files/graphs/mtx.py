"""Matrix Market: row i and column j are joined if the file stores entry (i, j)."""

from functools import partial
from itertools import compress, takewhile

import numpy as np

from localcolor.files.graphs.records import (
    BIPARTITE_MATRIX,
    GraphRecords,
    check_edge_count,
    nonzero_entries,
    numbered,
    two_sided,
    vertex_number,
    weights,
    weights_after_ends,
)
from localcolor.files.graphs.tables import shapes
from localcolor.files.text.numbers import Pair, read_pairs
from localcolor.files.text.source import Line, Source, whole
from localcolor.model.graph_data import Ids, Rows

_COMMENTS = ("%", "#", "MatrixMarket")
_SYMMETRIES = {"symmetric", "skew-symmetric", "hermitian"}


def read(source: Source) -> GraphRecords:
    comments = list(takewhile(lambda line: line.text.startswith(_COMMENTS), source.lines()))
    banner = next(
        (c.text.lower().split() for c in comments if "matrixmarket" in c.text.lower()), []
    )
    dense = "array" in banner
    line = _size_line(source, comments[-1] if comments else None, dense)
    if line is None:
        source.note("there is no size line, so it was read as an edge list.")
        return shapes.read(source)
    rows, columns, *entries = _sizes(line)
    apart = _check_shape(source, line, rows, columns)
    if dense:
        u, v, values = _array(source, banner, rows, columns)
    else:
        source.check_edges(entries[0], line.number)
        u, v, values = _coordinates(source, line, rows, columns)
        check_edge_count(source, u, v + rows * apart, entries[0])
    if "complex" in banner:
        source.unused.add("the complex values")
        values = None
    symmetric = bool(_SYMMETRIES.intersection(banner))
    if not apart:
        directed = "general" in banner or (False if symmetric else None)
        return numbered(rows, u, v)._replace(directed=directed, edge_rows=values)
    if symmetric and rows == columns:
        values = values and [*values, *compress(values, u != v)]
        u, v = np.concatenate([u, v[u != v]]), np.concatenate([v, u[u != v]])
    source.facts.append(BIPARTITE_MATRIX)
    records = two_sided(range(1, rows + 1), range(1, columns + 1), u - 1, v - 1)
    return records._replace(edge_rows=values)


def _sizes(line: Line) -> list[int]:
    sizes = [whole(word) for word in line.text.lstrip("%").split(maxsplit=4)]
    return [] if None in sizes else [size or 0 for size in sizes]


def _size_line(source: Source, comment: Line | None, dense: bool) -> Line | None:
    """Some collections comment the size line out, so that the file passes for an edge list."""
    first = next(source.lines(_COMMENTS), None)
    sizes = _sizes(first) if first else []
    if not dense and comment and len(hidden := _sizes(comment)) == 3:
        plausible = len(sizes) == 3 and (sizes[0] == sizes[1] >= hidden[0] or sizes == hidden)
        counts = len(sizes) == 3 and sizes[2] == sum(1 for _ in source.lines(_COMMENTS)) - 1
        if not (plausible or counts):
            return comment
    if first is None:
        raise source.error(source.last_line, "there is no size line. The file seems cut off.")
    if len(sizes) == (2 if dense else 3):
        return first
    if len(sizes) == 2 and (sizes[0] != sizes[1] or sizes[0] < 2):
        return None
    raise source.expected(first, "the size line `ROWS COLUMNS" + ("`" if dense else " ENTRIES`"))


def _check_shape(source: Source, line: Line, rows: int, columns: int) -> bool:
    """Whether rows and columns are separate vertices."""
    apart = source.options.bipartite
    source.check_vertices(rows + columns if apart else max(rows, columns), line.number)
    if rows != columns and not apart:
        raise source.error(
            line.number,
            f"the matrix is not square ({rows:,} rows, {columns:,} columns), so it is no adjacency "
            "matrix. Pass --bipartite to make each row and each column a vertex.",
        )
    return apart


def _coordinates(
    source: Source, size: Line, rows: int, columns: int
) -> tuple[Ids, Ids, Rows | None]:
    first = next((line for line in source.lines(_COMMENTS) if line.number > size.number), None)
    width = 3 if first and len(first.text.split(maxsplit=2)) > 2 else 2
    careful = partial(_entry, source, rows, columns, width)
    u, v = read_pairs(source, size.number, careful, highest=(rows, columns), width=width)
    return u, v, weights_after_ends(source, size.number, careful, len(u)) if width > 2 else None


def _entry(source: Source, rows: int, columns: int, width: int, line: Line) -> Pair | None:
    if line.text.startswith(_COMMENTS):
        return None
    words = line.text.split()
    if len(words) < width:
        raise source.expected(line, "a row and a column" + " with a value" * (width > 2))
    row = vertex_number(source, line, words[0], rows)
    return row, vertex_number(source, line, words[1], columns)


def _array(
    source: Source, banner: list[str], rows: int, columns: int
) -> tuple[Ids, Ids, Rows | None]:
    """Column after column; of a symmetric matrix only what is on or below the diagonal."""
    tops = np.zeros(columns, dtype=np.int64)
    if _SYMMETRIES.intersection(banner):
        tops = np.minimum(np.arange(columns) + ("skew-symmetric" in banner), rows)
    starts = np.concatenate([[0], np.cumsum(rows - tops)])
    parts = 2 if "complex" in banner else 1
    lines = source.lines(_COMMENTS)
    next(lines)
    entries, values = nonzero_entries(source, lines, parts * int(starts[-1]))
    found = np.unique(entries // parts)
    v = np.searchsorted(starts, found, side="right") - 1
    return found - starts[v] + tops[v] + 1, v + 1, weights(values)
