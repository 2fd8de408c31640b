"""Adjacency matrices in any notation, with or without the names of rows and columns.

A table of numbers can also be read as edges with weights. What tells the two apart is that a
matrix has zeros where an edge list would have loops and repeats, and that it tends to be square,
symmetric and empty on the diagonal.
"""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, islice, product

import numpy as np

from localcolor.files.graphs.records import BIPARTITE_MATRIX, GraphRecords, two_sided, weights
from localcolor.files.graphs.tables.columns import TableLayout, names_edge_columns, skip_title
from localcolor.files.graphs.tables.grid import Grid, distinct, entry, is_automatic
from localcolor.files.text.numbers import real
from localcolor.files.text.source import Line, Source, shown
from localcolor.files.text.table import SPACE, Table, candidates

_SETTLE = "Pass --format matrix if it is one, or --columns 1,2 if it lists edges."


def read(source: Source) -> GraphRecords:
    """A file that is known to hold a matrix."""
    tables = candidates(source)
    frames = [frame for table in tables if (frame := _frame(table))]
    if not frames and not tables[0].sample:
        raise source.error(None, "there is nothing to read: the file is empty, or all comments.")
    return (frames[0] if frames else _Frame(tables[0])).records()


def evident(tables: Sequence[Table], *, for_lists: bool = False) -> GraphRecords | None:
    """The graph, if the table is a matrix; None if it is not; an error if it may be."""
    for table in tables:
        frame = _frame(table)
        if frame and frame.is_matrix(for_lists):
            source = table.source
            way_out = "--format adjlist" if for_lists else "--columns 1,2"
            rows = "neighbors" if for_lists else "edges"
            records = frame.records()
            if frame.may_be_edges or for_lists:
                source.note(f"read as an adjacency matrix. If it lists {rows}, choose {way_out}.")
            return records
    if len(tables) == 1 and tables[0].delimiter == SPACE:
        _check_gaps(tables[0].source)
    return None


def check_not_matrix(table: Table, layout: TableLayout) -> None:
    """Refuse, as a list of edges, a matrix with a flaw or one that R or pandas has melted."""
    source, (one, other) = table.source, layout.ends
    rows = [row for row in table.sample if row.line > layout.after_line]
    loops = [at for at, row in enumerate(rows) if row.cell(one) == row.cell(other)]
    if len(loops) > 1 and loops[1] > 3 and loops == list(range(0, len(rows), loops[1])):
        zeros = sum(real(row.cell(max(one, other) + 1)) == 0 for row in rows)
        if zeros > len(loops):
            fact = "every pair of vertices has a row, some with the weight 0"
            source.doubt(rows[0].line, fact, "Remove the rows that are no edges")
    if source.options.columns or names_edge_columns(layout.header or ()) or len(rows) < 3:
        return
    cells = [cell for row in rows for cell in row.cells if cell]
    zeros = sum(entry(cell) == 0 for cell in cells)
    edges = {frozenset((row.cell(one), row.cell(other))) for row in rows}
    wasted = len(rows) - sum(len(edge) == 2 for edge in edges)
    at_zero = sum(entry(row.cell(end)) == 0 for row in rows for end in layout.ends)
    wide = len(cells) > 3 * len(rows) and 4 * zeros >= len(cells)
    wide &= zeros > at_zero  # A matrix has zeros in its other columns, too.
    if wide and wasted and 2 * at_zero >= len(rows) and not source.options.bipartite:
        flawed = (row for row in rows if len(row.cells) != len(rows[0].cells))
        worded = (row for row in rows if None in map(entry, row.cells[1:]))
        row = next(chain(flawed, worded), rows[0])
        reason = f"this seems to be a matrix, but {shown(table.text(row))} does not fit one."
        raise source.error(
            row.line, f"{reason} Correct it; if it is an edge, choose --columns 1,2."
        )


def _check_gaps(source: Source) -> None:
    """Between spaces, the empty cells of a matrix would vanish and leave uneven rows."""
    lines = source.data[: 2**16].decode(errors="ignore").split("\n")[:-1][:50]
    rows = list(csv.reader(lines, delimiter=SPACE))
    if len(rows) < 3 or len(set(map(len, rows[1:]))) > 1 or len(rows[1]) < len(rows) - 1:
        return
    for header, index in product((0, 1), repeat=2):
        diagonal = [row[at + index : at + index + 1] for at, row in enumerate(rows[header:])]
        if len(diagonal) > 2 and all(cell == [""] for cell in diagonal):
            reason = "this seems to be a matrix with empty cells between spaces."
            raise source.error(None, f"{reason} Write 0 in them, or separate them with commas.")


def _frame(table: Table) -> _Frame | None:
    """How the table would be a matrix, if what is inside its names are all entries."""
    if not table.sample:
        return None
    frame = _Frame(table)
    if any("" in row for row in frame.body) and not frame.has_named_rows:
        # Where an empty cell stands for 0, an empty row stands for a vertex.
        frame = _Frame(Table(table.source, table.delimiter, keep_empty=True))
    entries = all(entry(cell) is not None for row in frame.body for cell in row)
    return frame if entries and frame.fits else None


def _are_words(names: Sequence[str]) -> bool:
    return len(names) > 1 and all(real(name) is None for name in names)


def _is_usual(values: np.ndarray) -> bool:
    """Whether a square is symmetric or has an empty diagonal, as far as its first rows show."""
    corner = values[:, : len(values)]
    return bool(not corner.diagonal().any() or (corner == corner.T).all())


def _plain(name: str) -> str:
    return re.sub(r"\W", ".", unicodedata.normalize("NFC", name)).casefold()


class _Frame:
    """A grid divided into names and entries."""

    def __init__(self, table: Table) -> None:
        grid = Grid(table)
        header, index = grid.names()
        self._grid, self._header, self._index = grid, header, index
        self._source = grid.table.source
        self._height, self._width = grid.height - header, grid.width - index
        first, rows = grid.sample[0], grid.sample[header:]
        self._columns = first[index and len(first) == grid.width :] if header else []
        self._rows = [row[0] for row in rows] if index else []
        self.body = [row[index:] for row in rows]
        widths = list(map(len, self.body))
        self._same_names = bool(self._rows) and set(self._rows) <= set(self._columns)
        self._same_names &= self._height == self._width
        self._worded = [names for names in (self._rows, self._columns) if _are_words(names)]
        self.has_named_rows = self._same_names or None in map(entry, self._rows)
        self._ragged = len(widths) > 2 and widths == list(range(widths[0], widths[-1] + 1))
        self._ragged &= self._height == self._width
        self._ragged |= self._same_names and grid.table.delimiter != SPACE
        self.fits = self._width > 0 and (set(widths) == {self._width} or self._ragged)
        self.fits &= all(distinct(names) for names in (self._rows, self._columns) if names)

    def is_matrix(self, for_lists: bool) -> bool:
        """Raises if the table is as likely to list edges."""
        if self._width < 2 or self._height < 1:
            first = self._grid.sample[0]
            return self._same_names and (len(first) == 1 or not first[0])
        if names_edge_columns(self._columns) and not self._same_names:
            return False
        if self._same_names and not is_automatic(self._columns):
            return True
        if self._ends_in_letters():
            return False
        values = np.zeros((len(self.body), self._width))
        for row, cells in zip(values, self.body, strict=True):
            row[: len(cells)] = list(map(entry, cells))
        square = self._height == self._width
        if self._starts_with_edges() and not (square and _is_usual(values)):
            return False
        verdict = self._square(values) if square else None
        if not verdict and (self._source.options.bipartite or not square or len(self._worded) == 2):
            verdict = self._oblong(values)
        if verdict is None and not for_lists:
            rows = self._grid.sample
            small = len(rows) < 5 and self._grid.width < 5 and not (square and _is_usual(values))
            if small and all(all(row[:2]) and row[:1] != row[1:2] for row in rows):
                self._source.note("it was read as edges. If it is a matrix, pass --format matrix.")
                return False
            shape = "numbers" if square else f"{self._width:,} columns of numbers"
            raise self._source.error(None, f"these {shape} may be a matrix, or edges. {_SETTLE}")
        return bool(verdict) and not (for_lists and not square)

    def _ends_in_letters(self) -> bool:
        """Whether entries such as `f` and `x` are rather second ends, with weights beside them."""
        letters = all(len(row[0]) == 1 and row[0].isalpha() for row in self.body if row)
        return letters and all(real(cell) is not None for row in self.body for cell in row[1:])

    def _starts_with_edges(self) -> bool:
        """Whether the numbers that were taken for names may as well be the first ends of edges."""
        if not self._index or self._header or self._source.options.bipartite:
            return False
        pairs = {frozenset(row[:2]) for row in self._grid.sample}
        numbered = all(end.isdigit() for pair in pairs for end in pair)
        return numbered and sum(len(pair) == 2 for pair in pairs) == len(self.body)

    @cached_property
    def may_be_edges(self) -> bool:
        """Whether the first two entries of each row could be edges: whole, no loop, no repeat."""
        pairs = [row[:2] for row in self.body]
        values = [real(cell) for pair in pairs for cell in pair]
        if any(value is None or not value.is_integer() for value in values):
            return False
        if self._source.options.bipartite:
            return len(set(map(tuple, pairs))) == len(pairs)
        edges = {frozenset(pair) for pair in pairs}
        return len(edges) == len(pairs) and all(len(edge) == 2 for edge in edges)

    def _square(self, values: np.ndarray) -> bool | None:
        n, corner = self._width, values[:, : len(values)]
        hollow, symmetric = not corner.diagonal().any(), bool((corner == corner.T).all())
        zeros = (corner == 0).mean()
        plain = all(cell.isdigit() for row in self.body for cell in row)
        worded = any(real(cell) is None for row in self.body for cell in row[:2] if cell)
        if n == 2 and plain and not (self._header or self._index):
            return False  # Both readings give one edge, or there is a loop.
        if (hollow and symmetric) or (set(values.flat) <= {0, 1} and (n > 2 or worded)):
            return True
        if n == 2:
            return (hollow and not plain) or (
                self._same_names and not (self.may_be_edges and plain)
            )
        if n > 4 and (
            hollow or symmetric or self._same_names or (zeros >= 0.2 and not self.may_be_edges)
        ):
            return True
        if self.may_be_edges and not (symmetric and zeros and (corner < 0).any()):
            return None if hollow or (n > 4 and zeros >= 0.4) else False
        if hollow or (self._same_names and symmetric) or (symmetric and (zeros or not plain)):
            return True
        return None if symmetric or n > 4 or zeros >= 0.3 else False

    def _oblong(self, values: np.ndarray) -> bool | None:
        bipartite, bits = self._source.options.bipartite, set(values.flat) <= {0, 1}
        worded = any(real(cell) is None for row in self.body for cell in row[:2] if cell)
        if self._height < 2 and not bipartite:
            return False
        if len(self._worded) == 2 or (self._rows and self._worded and bipartite):
            return bits or not values.all() or (bipartite and self._width > 2)
        if bits:
            if self._width == 2:
                return bipartite and (worded or not (self.may_be_edges or values.all()))
            return bipartite or len(values) > 2
        ends, others = values[:, :2] == 0, values[:, 2:] == 0
        sparse = ends.mean() >= 0.25 and others.any() and others.mean() >= 0.15
        if bipartite and (sparse or (self._width > 4 and not values[:, 2:].all())):
            return True if self._width > 3 or not self.may_be_edges else None
        return bool(sparse and not self.may_be_edges and len(values) > 2 and self._width > 3)

    def records(self) -> GraphRecords:
        source = self._source
        source.check_vertices(self._width)
        source.shape = "adjacency matrix"
        sides = ["row"] * self._header + ["column"] * self._index
        source.facts += [f"names in the first {' and '.join(sides)}"] if sides else []
        names, u, v, values = self._entries()
        return self._graph(names, u, v)._replace(edge_rows=weights(values))

    def _graph(self, names: list[str], u: np.ndarray, v: np.ndarray) -> GraphRecords:
        source = self._source
        skip_title(self._grid.table, self._grid.title)
        height = len(names)
        rows = names if self._index else list(map(str, range(1, height + 1)))
        columns = self._columns or list(map(str, range(1, self._width + 1)))
        for labels, count, side in (rows, height, "row"), (columns, self._width, "column"):
            if not distinct(labels) or len(labels) != count:
                raise source.error(None, f"each {side} of the matrix needs a name of its own.")
        if columns[-1].lower() in ("total", "sum", "all", "grand total"):
            fact = f"the matrix ends in the column {shown(columns[-1])}"
            source.doubt(None, fact, "Remove totals")
        if source.options.bipartite:
            source.facts.append(BIPARTITE_MATRIX)
            return two_sided(rows, columns, u, v)
        if height != self._width:
            reason = f"the matrix is not square: {height:,} rows, {self._width:,} columns."
            remedy = "Pass --bipartite to make each a vertex, or --columns 1,2 if it lists edges."
            raise source.error(source.last_line, f"{reason} It may be cut off. {remedy}")
        if self._index and self._header and set(rows) == set(columns):
            index_of = {name: at for at, name in enumerate(rows)}
            return GraphRecords(rows, u, np.array([index_of[name] for name in columns])[v])
        return GraphRecords(self._names(rows, columns), u, v)

    def _names(self, rows: list[str], columns: list[str]) -> list[str]:
        """Row i and column i are one vertex, though they have different names."""
        if not self._index or (self._header and is_automatic(rows) and not is_automatic(columns)):
            return columns
        mangled = (
            _plain(a) in (_plain(b), _plain(b[1:])) for a, b in zip(rows, columns, strict=True)
        )
        if is_automatic(columns) or all(mangled):  # R turns `New York` into `New.York`.
            return rows
        row, column = next(pair for pair in zip(rows, columns, strict=True) if len(set(pair)) > 1)
        reason = f"the matrix has the row {shown(row)} where it has the column {shown(column)}."
        raise self._source.error(None, f"{reason} Name them alike, or pass --bipartite.")

    def _entries(self) -> tuple[list[str], np.ndarray, np.ndarray, np.ndarray]:
        """Each row's first cell, and the row, column and value of each entry that is an edge."""
        source, names, found, count = self._source, [], [], 0
        absent, nonzero = self._absent(), [np.empty(0)]
        for row in islice(self._grid.rows(), self._header, None):
            values = list(map(entry, row.cells[self._index :]))
            short = len(values) < self._width and not self._ragged
            if short or len(values) > self._width or None in values:
                line = Line(row.line, self._grid.table.text(row))
                raise source.expected(line, f"a matrix row of {self._width:,} numbers")
            names.append(row.cells[0])
            entries = np.array(values)
            found.append(np.flatnonzero(entries != absent))
            nonzero.append(entries[found[-1]])
            count += len(found[-1])
            source.check_vertices(len(names), row.line)
            source.check_edges(count, row.line)
        rows = np.repeat(np.arange(len(found)), list(map(len, found)))
        return names, rows, np.concatenate([rows[:0], *found]), np.concatenate(nonzero)

    def _absent(self) -> float:
        """The entry that means no edge: 0, or -1 if that fills the diagonal and there is no 0."""
        diagonal = {entry(row[at]) for at, row in enumerate(self.body) if at < len(row)}
        if diagonal != {-1} or 0 in map(entry, chain(*self.body)):
            return 0
        self._source.note("the matrix has no 0, so -1 was taken to mean no edge.")
        return -1
