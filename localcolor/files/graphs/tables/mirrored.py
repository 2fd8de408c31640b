"""Lists of neighbors that would pass for edges, but in which the neighbors list each other."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from localcolor.files.graphs.records import Collector, GraphRecords, numbered
from localcolor.files.graphs.tables.attributes import typed_rows
from localcolor.files.text.source import Source, whole
from localcolor.files.text.table import SAMPLE_ROWS, Table, is_fraction, is_number
from localcolor.files.text.values import typed_value

_PAIR = re.compile(r"(?<=[\s(])[^\s,:;()]+(?:[,:]|\()[-+.0-9]+(?![^\s,;)])")


def by_row_number(source: Source, rows: Iterable[Sequence[str]], count: int) -> GraphRecords | None:
    """The graph, if row i lists the neighbors of vertex i, and each of those lists i in turn."""
    listed = []
    for row in rows:
        numbers = [int(cell) for cell in row if whole(cell) is not None]
        if len(set(numbers)) < len(row) or max(numbers, default=0) > count:
            return None
        listed.append(numbers)
    first = 0 if any(0 in numbers for numbers in listed) else 1
    arcs = {(u, v) for u, numbers in enumerate(listed, first) for v in numbers}
    if not arcs or any(u == v or (v, u) not in arcs for u, v in arcs):
        return None
    widths = set(map(len, listed))
    if widths == {2} or (len(widths) == 1 and count < 5):  # As likely to be edges.
        if count > 3:
            source.note(
                "each row was read as an edge. If row i lists the neighbors of vertex i, "
                "write i first in it, and pass --format adjlist."
            )
        return None
    if len(widths) == 1:
        source.note("row i was read as the neighbors of vertex i. For edges, choose --columns 1,2.")
    source.shape = "neighbors by row"
    source.facts.append(f"vertices numbered by row, from {first}")
    u, v = np.array(sorted(arcs), dtype=np.int64).T
    return numbered(count, u, v, first)._replace(mirrored=True)


def by_line_number(table: Table) -> GraphRecords | None:
    """A count may come first, and a row may open with the vertex's coordinates."""
    source, sample = table.source, table.sample
    counted = len(sample[0].cells) == 1 and len(sample) > 2
    numbers = [row.filled for row in sample[counted:]]
    axes = 0
    while axes < 3 and any(is_fraction(cell) for row in numbers for cell in row[axes : axes + 1]):
        axes += 1
    cells = {cell for row in numbers for cell in row[axes:]}
    # A vertex is listed by its neighbors, so the rows that list themselves rule this out early.
    loops = (any(str(at) in row[axes:] for at, row in enumerate(numbers, base)) for base in (0, 1))
    if (
        axes == 1
        or not all(map(str.isdecimal, cells))
        or all(loops)
        or not _may_mirror(numbers, axes)
    ):
        return None
    rows = list(islice(table.rows(), counted, None))
    if counted and sample[0].cells[0] != str(len(rows)):
        return None
    records = by_row_number(source, (row.filled[axes:] for row in rows), len(rows))
    if not (records and axes):
        return records
    return records._replace(
        vertex_rows=typed_rows(table, (row.filled for row in rows), dict(enumerate("xyz"[:axes])))
    )


def _may_mirror(rows: Sequence[Sequence[str]], axes: int) -> bool:
    """A test on the first rows, which spares a long list of edges a second pass."""
    if len(rows) >= SAMPLE_ROWS - 1 and {len(row) - axes for row in rows} <= {2}:
        return False
    for base in 0, 1:
        listed = {str(at): row[axes:] for at, row in enumerate(rows, base)}
        back = [u in listed[v] for u, others in listed.items() for v in others if v in listed]
        if all(back) and (back or len(set(map(len, rows))) > 1):
            return True
    return False


def with_weights(source: Source) -> GraphRecords | None:
    """A vertex, then pairs of a neighbor and a weight, as in `1 2,7 3,9` or `a: b(7), c(9)`.

    Without the marks that make the pairs, each edge must be listed at both ends with one weight.
    """
    found: dict[str, dict[str, str]] = {}
    marked = True
    for line in source.lines(("#", "%")):
        source.check_line(len(line.text), line.number)
        vertex, *rest = re.findall(r"[^\s,:;()]+", line.text) or [""]
        if vertex in found or len(rest) % 2 or not all(map(is_number, rest[1::2])):
            return None
        if len(found) == SAMPLE_ROWS and len(set(map(len, found.values()))) == 1 and not marked:
            return None
        found[vertex] = dict(zip(rest[0::2], rest[1::2], strict=True))
        marked &= 2 * len(_PAIR.findall(line.text)) == len(rest)
    arcs = [(u, v, weight) for u, others in found.items() for v, weight in others.items()]
    if max(map(len, found.values()), default=0) < 2 or any(u == v for u, v, _ in arcs):
        return None
    if marked and 2 * sum(v in found for _, v, _ in arcs) < len(arcs):
        return None
    if not marked and any(found.get(v, {}).get(u) != weight for u, v, weight in arcs):
        return None
    edges = Collector(source)
    for vertex in found:
        edges.vertex(vertex, None)
    for u, v, weight in arcs:
        edges.edge(u, v, None, {"weight": typed_value(weight)})
    source.shape = "neighbors with weights by row"
    return edges.records()._replace(mirrored=True)
