"""What a reader found: labels, and edge records that may hold loops and repeats."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from localcolor.files.text.numbers import Careful, real
from localcolor.files.text.source import Line, Source, whole
from localcolor.model.graph_data import Attributes, Columns, Ids, Rows

BIPARTITE_MATRIX = "bipartite, with L before the rows and R before the columns"


class GraphRecords(NamedTuple):
    labels: Sequence[str]
    sources: Ids
    """Indexes into `labels`."""
    targets: Ids
    ordered: bool = False
    """The labels are known to be in natural order."""
    directed: bool | None = None
    """None if the file does not say."""
    mirrored: bool = False
    """The format lists each edge at both its ends, so that is nothing to remark on."""
    vertex_rows: Rows | None = None
    edge_rows: Rows | None = None
    attributes: Attributes | None = None
    both_ways: Sequence[int] = ()
    """The records that have no direction, in a file whose others have."""
    lines: Sequence[int | None] | None = None
    """Where each vertex is declared."""


class Deferred(Sequence[Attributes]):
    """Attributes that are parsed when they are first read, which most runs never do."""

    def __init__(self, count: int, names: Sequence[str], parse: Callable[[], Rows]) -> None:
        self._count, self.names, self._parse = count, names, parse

    @cached_property
    def _rows(self) -> Rows:
        return self._parse()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __iter__(self) -> Iterator[Attributes]:
        return iter(self._rows)


def weights(values: Sequence[Any] | np.ndarray) -> Rows | None:
    """The entries of a matrix as weights, unless they only say that there is an edge."""
    column = np.asarray(values, dtype=np.float64)
    if (column == 1).all():
        return None
    is_whole = (np.abs(column) < 2**53).all() and (column == column.round()).all()
    return Columns({"weight": column.astype(np.int64) if is_whole else column})


def weights_after_ends(source: Source, after_line: int, edge: Careful, count: int) -> Rows:
    """The number that follows the two ends, in each of the `count` lines that are an `edge`."""
    return Deferred(count, ["weight"], partial(_weights_after_ends, source, after_line, edge))


def _weights_after_ends(source: Source, after_line: int, edge: Careful) -> Rows:
    found: list[float | None] = []
    for line in source.lines():
        if line.number > after_line and edge(line):
            words = line.text.split()
            word = "".join(words[2 + (not words[0].isdigit()) :][:1])
            found.append(real(word) if whole(word.removeprefix("-")) is None else int(word))
    return Columns({"weight": found})


def numbered(n: int, sources: Ids, targets: Ids, first: int = 1) -> GraphRecords:
    """The vertices are the n numbers from `first` on, and the ends are among them.

    The arrays of ends are turned into indexes in place, since they may be most of the memory.
    """
    sources -= first
    targets -= first
    return GraphRecords(list(map(str, range(first, first + n))), sources, targets, ordered=True)


def two_sided(left: Sequence[object], right: Sequence[object], u: Ids, v: Ids) -> GraphRecords:
    """A bipartite graph, with `u` as indexes into `left` and `v` into `right`."""
    labels = [f"L{label}" for label in left] + [f"R{label}" for label in right]
    return GraphRecords(labels, u, v + len(left))


def vertex_number(source: Source, line: Line, word: str, n: int, first: int = 1) -> int:
    number = whole(word)
    if number is None:
        raise source.expected(line, "vertex numbers")
    if not first <= number < first + n:
        reason = f"there is no vertex {number}: the header gives {first} to {first + n - 1}."
        raise source.error(line.number, f"{reason} Correct the line or the header.")
    return number


def check_edge_count(source: Source, u: Ids, v: Ids, announced: int) -> None:
    """Headers count records, edges, or each edge twice. Any other shortfall is a cut-off file."""
    if len(u) >= announced:
        return
    if announced in (2 * len(u), 2 * len(u) - int((u == v).sum())):
        pairs = np.sort(np.minimum(u, v) * (int(max(u.max(), v.max())) + 1) + np.maximum(u, v))
        if np.diff(pairs).all():  # Half of a file that lists each edge twice would have repeats.
            source.note(f"the header announces {announced:,} edges, twice the {len(u):,} listed.")
            return
    source.falls_short(len(u), announced, "edges")


def nonzero_entries(source: Source, lines: Iterable[Line], count: int) -> tuple[Ids, list[float]]:
    """The indexes and values of the entries that are not 0, of all `count` that are listed."""
    found, index = array("q"), 0
    nonzero: list[float] = []
    for line in lines:
        source.check_line(len(line.text), line.number)
        values = list(map(real, line.text.split()))
        if None in values:
            raise source.expected(line, "the numbers of a matrix")
        found.extend(at for at, value in enumerate(values, index) if value)
        nonzero += filter(None, values)
        index += len(values)
        source.check_edges(len(found), line.number)
        if index > count:
            reason = f"the matrix has more than the {count:,} entries that its header gives."
            raise source.error(line.number, f"{reason} Correct the header.")
    if index < count:
        source.falls_short(index, count, "matrix entries")
    return np.array(found, dtype=np.int64), nonzero


class Edges:
    """Collects edge records one by one, within the limit."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._room = 2 * source.options.max_edges
        self._ends = array("q")
        self._rows: dict[int, Attributes] = {}

    def __len__(self) -> int:
        return len(self._ends) // 2

    def add(self, u: int, v: int, line: int | None, row: Attributes | None = None) -> None:
        if row is not None:
            self._rows[len(self)] = row
        self._ends.append(u)
        self._ends.append(v)
        if len(self._ends) > self._room:
            self._source.check_edges(len(self), line)

    def arrays(self) -> tuple[Ids, Ids]:
        ends = np.array(self._ends, dtype=np.int64)
        return ends[0::2], ends[1::2]

    def rows(self) -> Rows | None:
        if not any(self._rows.values()):
            return None
        return [self._rows.get(at, {}) for at in range(len(self))]


class Collector:
    """Collects labeled vertices and edges one by one, within the limits."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.indexes: dict[str, int] = {}
        self.edges = Edges(source)

    def vertex(self, label: str, line: int | None) -> int:
        index = self.indexes.get(label)
        if index is None:
            index = self.indexes[label] = len(self.indexes)
            self._source.check_vertices(index + 1, line)
        return index

    def edge(self, u: str, v: str, line: int | None, row: Attributes | None = None) -> None:
        self.edges.add(self.vertex(u, line), self.vertex(v, line), line, row)

    def records(self) -> GraphRecords:
        return GraphRecords(list(self.indexes), *self.edges.arrays(), edge_rows=self.edges.rows())
