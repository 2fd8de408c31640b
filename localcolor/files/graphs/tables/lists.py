"""Adjacency lists: a vertex and its neighbors in a row, in one cell, or in the rows below it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from localcolor.files.graphs.records import Collector, GraphRecords
from localcolor.files.graphs.tables import evidence, mirrored
from localcolor.files.graphs.tables.attributes import typed_rows
from localcolor.files.graphs.tables.columns import TableLayout, data_rows, named_ends
from localcolor.files.text.source import Line, Source, shown, whole
from localcolor.files.text.table import (
    DELIMITERS,
    NETWORKX,
    SPACE,
    Row,
    Table,
    is_attributes,
    is_number,
)
from localcolor.model.wording import listing

_NEIGHBORS = re.compile(r"(?i)(neighbou?r|friend|target|link|edge|connection)s|adj\w*( list)?")
_VERTEX = re.compile(r"(?i)|node|vertex|id|name|source")


def read(tables: Sequence[Table]) -> GraphRecords:
    """A file that is known to hold lists."""
    source = tables[0].source
    if weighted := mirrored.with_weights(source):
        return weighted
    if rows := _multiline(tables) or _marked(tables[-1]) or _in_one_cell(tables[0]):
        return _collect(source, rows)
    if NETWORKX.match(source.data):
        return _from_networkx(tables)
    return _collect(source, _plain(tables[0]))


def evident(table: Table, spaced: Table) -> GraphRecords | None:
    """The graph, if rows that may have been edges or a matrix can only be lists."""
    source = table.source
    if source.options.bipartite:
        return None
    if records := mirrored.with_weights(source) or mirrored.by_line_number(table):
        return records
    rows = _multiline([table, spaced]) or _marked(spaced) or _in_one_cell(table)
    if not rows and NETWORKX.match(source.data):
        return _from_networkx([table, spaced])
    if not rows and are_mirrored(table):
        return (
            _noted(source, _plain(table))
            if len(table.sample) < 5
            else _collect(source, _plain(table))
        )
    return _collect(source, rows) if rows else None


def uneven(table: Table) -> GraphRecords | None:
    """The graph, if rows of several lengths are lists, and not edges with optional cells."""
    fits = not table.source.options.bipartite and _look_like_lists(table)
    return _noted(table.source, _plain(table)) if fits else None


def are_in_cells(rows: Sequence[Row], layout: TableLayout) -> bool:
    """Whether the second ends are lists of vertices, such as `Bob;Cy`."""
    cells = {row.cell(at) for row in rows for at in layout.ends}
    listed = [items for row in rows if (items := _items(row.cell(layout.ends[1]), []))[1:]]
    whole_cells = any(_items(row.cell(layout.ends[0]), []) for row in rows)
    return not whole_cells and 2 * sum(map(cells.issuperset, listed)) > len(listed)


def from_columns(
    table: Table, layout: TableLayout, names: dict[int, str], missing: frozenset[str]
) -> GraphRecords:
    """A vertex in one column, its neighbors in some others, and its attributes in `names`."""
    source, found = table.source, Collector(table.source)
    key, *others = *layout.ends, *layout.more_ends
    cells_of: dict[int, list[str]] = {}
    missing |= _for_nobody(table, layout) if layout.more_ends else frozenset()
    for row in data_rows(table, layout):
        if row.cells == layout.header:
            continue
        if not row.cell(key) or row.cell(key) in missing:
            raise source.expected(Line(row.line, table.text(row)), f"a vertex in column {key + 1}")
        cells_of[found.vertex(row.cell(key), row.line)] = row.cells
        cells = [row.cell(at) for at in others]
        if row.cell(key).isdigit():  # pandas writes a column that has a gap as floats.
            cells = [re.sub(r"^([0-9]+)\.0$", r"\1", cell) for cell in cells]
        for cell in cells if layout.more_ends else _items(cells[0], cells):
            if cell and cell not in missing:
                found.edge(row.cell(key), cell, row.line)
    header = layout.header or []
    first, *rest = (
        shown(header[at]) if any(header[at : at + 1]) else f"column {at + 1}"
        for at in (key, *others)
    )
    source.shape = "neighbors by row"
    source.facts.append(f"vertex in {first}, neighbors in {listing(rest, 4)}")
    records = found.records()
    rows = typed_rows(table, (cells_of.get(at, []) for at in range(len(records.labels))), names)
    return records._replace(vertex_rows=rows if names else None, mirrored=True)


def _for_nobody(table: Table, layout: TableLayout) -> frozenset[str]:
    """A survey's answers, such as `none`, that name no vertex. One that has a row is a name."""
    key, *others = *layout.ends, *layout.more_ends
    rows = [row for row in data_rows(table, layout) if row.cells != layout.header]
    rowless = {row.cell(at) for row in rows for at in others} - {row.cell(key) for row in rows}
    if words := sorted(filter(evidence.means_nobody, rowless)):
        answers = listing(list(map(shown, words)), 4)
        table.source.note(f"{answers} gave no edge. If that is a vertex, give it a row.")
    if "0" in rowless:
        table.source.note("'0' is a vertex without a row. If it means none, leave its cells empty.")
    return frozenset(words)


def _noted(source: Source, rows: Iterable[Row]) -> GraphRecords:
    source.note("read as a vertex and its neighbors per row. If not, choose --columns 1,2.")
    return _collect(source, rows)


def are_mirrored(table: Table) -> bool:
    """Whether each vertex has one row, and is listed by the neighbors that it lists."""
    rows = table.sample
    lists = {row.cells[0]: set(row.filled[1:]) for row in rows}
    if not _may_be_lists(rows) or any(vertex in others for vertex, others in lists.items()):
        return False
    seen = [vertex in lists[v] for vertex, others in lists.items() for v in others if v in lists]
    if table.is_small and len(seen) < sum(map(len, lists.values())):
        return False
    return all(seen) and len(seen) > len(rows) and max(map(len, lists.values())) > 1


def _may_be_lists(rows: Sequence[Row]) -> bool:
    """One row per vertex, with no gap, no repeat and no weight in it."""
    if len({row.cells[0] for row in rows}) < len(rows):
        return False
    return all(
        all(row.cells[: len(cells)])
        and len(set(cells[1:])) == len(cells) - 1
        and not is_attributes(cells[-1])
        and not re.fullmatch(r"-?\d+[.,]\d+", cells[-1])
        for row in rows
        for cells in [row.filled]
    )


def _look_like_lists(table: Table) -> bool:
    sample = table.sample[_has_header(table) :]
    rows = [row.filled for row in sample]
    firsts, widths = {row[0] for row in rows}, set(map(len, rows))
    if max(widths, default=0) < 3:
        return False
    if not _may_be_lists(sample):  # With several rows for a vertex, only known names are a sign.
        known, more = (
            {cell for row in rows for cell in row[part]} for part in (slice(2), slice(2, None))
        )
        text, gap = table.source.data[: 2**16], table.delimiter.encode()
        spaced = table.delimiter == SPACE or 0 < text.count(gap + b" ") < text.count(gap)
        named = not any(map(is_number, known | more)) and 2 * len(more & known) > len(more)
        return named and not spaced and len(widths) > 1 and not named_ends(sample[0].cells)
    if _has_header(table):
        return True
    ends = firsts.union(row[1] for row in rows if row[1:])
    further = {cell for row in rows for cell in row[2:]}
    if {len(row) for row in rows[1:]} == {len(rows[0]) + 1}:
        return False  # A header that is one cell short.
    if len(widths) == 1 or not firsts.intersection(cell for row in rows for cell in row[1:]):
        return False
    if further.union(ends) <= firsts and (1 in widths or len(widths) > 2):
        return table.source.data.endswith(b"\n") or len(widths) > 2
    if table.delimiter == SPACE or not set(rows[0]).intersection(c for r in rows[1:] for c in r):
        return False  # Names may hold spaces, and a first row apart from the rest is a header.
    if all(map(is_number, further)):
        return all(map(str.isdigit, further | ends)) and (
            further <= ends or (len(widths) > 2 and bool(further & ends))
        )
    return bool(further & ends)


def _has_header(table: Table) -> bool:
    cells = table.sample[0].filled if table.sample else []
    named = len(cells) == 2 and _VERTEX.fullmatch(cells[0]) and _NEIGHBORS.fullmatch(cells[1])
    told = table.source.options.header
    return bool(named and told is not False)


def _plain(table: Table) -> Iterator[Row]:
    told, names = table.source.options.header, table.sample[0].cells if table.sample else []
    surveyed = told is None and evidence.names_neighbors(names)
    for row in islice(table.rows(), _has_header(table) or bool(told) or surveyed, None):
        if is_attributes(row.cells[-1]):
            reason = f"{shown(table.text(row))} ends in attributes, so it is no list of neighbors."
            raise table.source.error(row.line, f"{reason} Pass --format edgelist.")
        yield Row(row.line, [row.filled[0].removesuffix(":"), *row.filled[1:]])


def _from_networkx(tables: Sequence[Table]) -> GraphRecords:
    """networkx gives each vertex one row, which shows the delimiter, and if names were split."""
    source = tables[0].source
    body = source.data.split(b"\n", 3)[-1]
    known = dict.fromkeys([*(table.delimiter for table in tables), *DELIMITERS, ":"])
    lone = None
    for delimiter in [gap for gap in known if gap.encode() in body] or [SPACE]:
        rows = [Row(row.line, row.filled) for row in Table(source, delimiter).rows()]
        records = _collect(source, rows)
        if len(records.labels) == len(rows) == len({row.cells[0] for row in rows}):
            if len(records.sources):
                return records
            lone = lone or records
        elif len(records.labels) > len(rows) and source.options.lenient:
            return records
    if lone:
        return lone
    reason = "not every vertex has exactly one row, as networkx would have written."
    remedy = "If names hold spaces, write it with another delimiter; if it is cut off, --lenient."
    raise source.error(None, f"{reason} {remedy}")


def _multiline(tables: Sequence[Table]) -> Iterator[Row] | None:
    """`write_multiline_adjlist`: a vertex and a count, then that many neighbors with a dict."""
    source = tables[0].source
    for table in [*tables, *([Table(source, ":")] if NETWORKX.match(source.data) else [])]:
        lasts = [row.cells[-1] for row in table.sample if len(row.cells) > 1]
        if len(lasts) == len(table.sample) > 0 and whole(lasts[0]) is not None:
            signed = NETWORKX.match(table.source.data) and set(lasts) == {"0"}
            if signed or any(map(is_attributes, lasts)):
                return _blocks(table)
    return None


def _blocks(table: Table) -> Iterator[Row]:
    source, rows = table.source, table.rows()
    for row in rows:
        count = whole(row.cells[-1])
        if count is None or len(row.cells) < 2:
            raise source.expected(Line(row.line, table.text(row)), "a vertex and its degree")
        block = [row, *islice(rows, min(count, source.last_line))]
        for other in block[1:]:
            if not is_attributes(other.cells[-1]):
                raise source.expected(Line(other.line, table.text(other)), "a neighbor and a dict")
        if len(block) <= count:
            source.falls_short(len(block) - 1, count, f"neighbors in line {row.line}")
        yield Row(row.line, [table.delimiter.join(other.cells[:-1]) for other in block])


def _marked(spaced: Table) -> Iterator[Row] | None:
    """Lists after a colon, an arrow or their length: `a: b c`, `a -> [b, c]` or `a 2 b c`."""
    sample = spaced.sample
    if sample and all(map(_has_colon, sample)):
        return (_list_after(row, row.cells[0][:-1], 1) for row in spaced.rows())
    widths = {len(row.cells) for row in sample}
    if len(widths) < 2 or max(widths) < 4 or len({row.cells[0] for row in sample}) < len(sample):
        return None
    arrows = all(row.cell(1) in ("->", "=>", "→") for row in sample)
    arrows &= any(re.search(r"[,\]]", row.cell(2)) for row in sample)  # Not an edge and its data.
    if arrows or (len(sample) > 2 and all(r.cell(1) == str(len(r.cells) - 2) for r in sample)):
        return (_list_after(row, row.cells[0], 2) for row in spaced.rows())
    return None


def _list_after(row: Row, vertex: str, start: int) -> Row:
    return Row(row.line, [vertex, *_items(" ".join(row.cells[start:]), row.cells[start:])])


def _has_colon(row: Row) -> bool:
    return bool(re.fullmatch(r"[^,;|{]+:", row.cells[0])) and not row.cell(1).endswith(":")


def _in_one_cell(table: Table) -> Iterator[Row] | None:
    """Two columns, the second of which lists vertices from the first."""
    skipped = _has_header(table) or bool(table.source.options.header)
    rows = table.sample[skipped:]
    firsts = {row.cells[0] for row in rows}
    if table.delimiter == SPACE or len(firsts) < len(rows) or any(any(r.cells[2:]) for r in rows):
        return None
    cells = {row.cell(1) for row in rows} - firsts
    several = [items for cell in cells if (items := _items(cell, cell.split())) != [cell] and items]
    known = sum(firsts.issuperset(items) for items in several)
    known += sum(cell.startswith("['") for cell in cells)
    marked = any(re.search(r"[,;|\[]", cell) for cell in cells)
    if not several or not ((marked and _has_header(table)) or 2 * known > len(several)):
        return None
    if not skipped and not firsts.intersection(_items(rows[0].cell(1), rows[0].cell(1).split())):
        skipped = bool(rows[0].cell(1)) and not any(rows[0].cells[0] in items for items in several)
        if skipped:
            heading = shown(table.text(rows[0]))
            table.source.note(f"line {rows[0].line}, {heading}, was read as a header.")
    return (
        Row(row.line, [row.cells[0], *_items(cell, [cell] if marked else cell.split())])
        for row in islice(table.rows(), skipped, None)
        for cell in [",".join(row.filled[1:])]
    )


def _items(text: str, words: list[str]) -> list[str]:
    """The names in a list with brackets or commas; or else `words`."""
    if text[:1] + text[-1:] in ("[]", "{}"):
        return [name for item in text[1:-1].split(",") if (name := item.strip().strip("'\""))]
    items = [item.strip() for item in re.split("[,;|]", text)]
    return list(filter(None, items if items[1:] else words))


def _collect(source: Source, rows: Iterable[Row]) -> GraphRecords:
    found, source.shape = Collector(source), "neighbors by row"
    for line, (vertex, *neighbors) in rows:
        found.vertex(vertex, line)
        for neighbor in neighbors:
            found.edge(vertex, neighbor, line)
    return found.records()
