"""One edge per row: SNAP, KONECT and Network Repository lists, and CSV or TSV tables."""

import re
from array import array
from collections.abc import Sequence

import numpy as np

from localcolor.files.graphs.records import Collector, GraphRecords, two_sided
from localcolor.files.graphs.tables import announced, attributes, evidence, lists
from localcolor.files.graphs.tables.columns import (
    TableLayout,
    data_rows,
    find_layout,
    names_roles,
    skip_title,
)
from localcolor.files.graphs.tables.ends import transposed, ways_out
from localcolor.files.graphs.tables.matrix import check_not_matrix
from localcolor.files.text.numbers import blocks
from localcolor.files.text.source import Line, shown, whole
from localcolor.files.text.table import SPACE, Row, Table, is_attributes, is_number, name_words
from localcolor.model.graph import Ids
from localcolor.model.wording import many

_WIDEST = 2**16
_HEADERS = [("source", "target"), ("from", "to"), ("id", "label"), ("id", "name")]


def read(table: Table, claims: announced.Claims) -> GraphRecords:
    source = table.source
    if not table.sample and not claims.describes_graph:
        raise source.error(None, "there is nothing to read: the file is empty, or all comments.")
    if not claims.konect and claims.edges is None:
        table = transposed(table) or table
    for row in table.sample:
        if len(row.cells) > _WIDEST:
            reason = f"{len(row.cells):,} cells are over the limit for one edge. Check --format."
            raise source.error(row.line, reason)
    if sizes := announced.in_first_row(table):
        claims, layout = sizes, TableLayout(table.sample[0].line, (0, 1), None)
    else:
        layout = _layout(table, claims)
    title = announced.in_title(table, layout.title, claims)
    rows = [row for row in table.sample if row.line > layout.after_line]
    missing = evidence.missing_values(
        table,
        {row.cell(at) for row in rows for at in (*layout.ends, *layout.more_ends)},
        bool(layout.header),
    )
    names = attributes.further_columns(table, layout, konect=claims.konect)
    if layout.more_ends or lists.are_in_cells(rows, layout):
        records = lists.from_columns(table, layout, names, missing)
    else:
        check_not_matrix(table, layout)
        _state(table, layout)
        claims.directed = _takes_directions(table, rows, names) or claims.directed
        lines = array("q")
        records = _numbers(table, layout) or _labels(table, layout, claims, missing, lines)
        if not (source.options.columns or claims.ends_first):
            if not names_roles(layout.header or ()):
                evidence.check_ends(table, rows, layout.ends, records)
            if layout.words == 1:
                evidence.check_other_cells(
                    table, rows, layout.ends, layout.header or (), records.labels
                )
        count = len(records.sources)
        edge_rows = attributes.edge_attributes(table, layout, names, count, lines or None)
        records = records._replace(edge_rows=edge_rows if count else None)
    _check_title(table, title, records)
    if claims.bipartite or source.options.bipartite:
        records = _split_sides(records)
        source.facts.append("bipartite, with L before the first ends and R before the second")
    return announced.apply(source, claims, records)


def _state(table: Table, layout: TableLayout) -> None:
    source, header = table.source, layout.header or []
    source.shape = "edge list" if table.delimiter == SPACE else "edge table"
    if all(any(header[at : at + 1]) for at in layout.ends):
        source.facts.append("ends {} and {}".format(*(shown(header[at]) for at in layout.ends)))
    else:
        source.facts.append("ends in columns {} and {}".format(*(at + 1 for at in layout.ends)))
    if header and not header[0] and 0 not in layout.ends and any(table.sample[-1].cells[:1]):
        source.unused.add("the row names in the first column")


def _takes_directions(table: Table, rows: Sequence[Row], names: dict[int, str]) -> bool:
    """Take Gephi's column `Type` out of the attributes, if it says that all edges are directed."""
    for at, name in names.items():
        if name.lower() == "type" and {row.cell(at).lower() for row in rows} - {""} == {"directed"}:
            if re.search(rb"(?i)undirected", table.source.data):
                return False
            del names[at]
            return True
    return False


def _check_title(table: Table, title: Sequence[Row], records: GraphRecords) -> None:
    """Rows above the edges that start with their vertices are no title, and may declare more."""
    rows = [row for row in title if name_words(row.filled[0]) not in (("id",), ("name",))]
    labels = set(records.labels) if rows else set()
    known = [row for row in rows if row.filled[0] in labels]
    others = [row for row in rows if row not in known and len(row.filled) > 1]
    if len(known) > 1 and any(len(row.cells) == len(known[0].cells) for row in others):
        reason = f"{shown(table.text(known[0]))} is in a section of its own, above the edges."
        remedy = "Remove that section; a row such as `Di,` declares a vertex without edges."
        raise table.source.error(known[0].line, f"{reason} {remedy}")
    skip_title(table, title)


def _layout(table: Table, claims: announced.Claims) -> TableLayout:
    """If there are just as many rows as announced edges, none of them is a header."""
    options, notes = table.source.options, len(table.source.notes)
    free = options.header is None and not options.columns
    if free and claims.ends_first:
        return TableLayout(0, (0, 1), None)
    layout = find_layout(table)
    skips = table.sample and layout.after_line >= table.sample[0].line
    if free and skips and claims.edges and claims.edges == sum(1 for _ in table.rows()):
        del table.source.notes[notes:]
        return TableLayout(0, (0, 1), None)
    return layout


def _numbers(table: Table, layout: TableLayout) -> GraphRecords | None:
    """The fast way, if all rows are equally wide and all ends are plain numbers."""
    source, delimiter = table.source, table.delimiter.encode()
    first = next((row for row in table.sample if row.line > layout.after_line), None)
    if first is None or layout.words > 1 or not all(first.cell(at).isdigit() for at in layout.ends):
        return None
    if table.delimiter != SPACE and not _is_tidy(table, layout):
        return None
    if _misfit(table, layout, first):
        return None
    width = len(table.text(first).split()) if table.delimiter == SPACE else len(first.cells)
    sources, targets, count = [], [], 0
    for block in blocks(source, layout.after_line, delimiter):
        u, v = map(block.column, layout.ends)
        plain = (u >= 0) & (v >= 0) & (block.widths == width)
        odd = block.lines(~plain)
        if not all(table.delimiter == SPACE and table.is_comment(line.text) for line in odd):
            return None
        if min(layout.ends) > 0 and (block.starts_with(b"#") | block.starts_with(b"%")).any():
            return None
        sources.append(u[plain])
        targets.append(v[plain])
        count += len(sources[-1])
        source.check_edges(count)
    ends = np.concatenate(sources + targets)
    del sources, targets
    numbers, ends = _distinct(ends)
    source.check_vertices(len(numbers))
    return GraphRecords(list(map(str, numbers.tolist())), ends[:count], ends[count:], ordered=True)


def _is_tidy(table: Table, layout: TableLayout) -> bool:
    """Whether the cells are still the same when every delimiter is taken for a space."""
    body = table.source.data.split(b"\n", layout.after_line)[-1]
    gap = table.delimiter.encode()
    odd = b" ", b'"', gap + gap, b"\n" + gap, *([] if gap == b"\t" else [b"\t"])
    return not body.startswith(gap) and not any(piece in body for piece in odd)


def _distinct(numbers: Ids) -> tuple[Ids, Ids]:
    """The distinct numbers in ascending order, and the index of each entry among them."""
    highest = int(numbers.max(initial=0))
    if highest > 4 * len(numbers):
        return np.unique(numbers, return_inverse=True)
    present = np.zeros(highest + 1, dtype=np.bool_)
    present[numbers] = True
    return np.flatnonzero(present), (np.cumsum(present) - 1)[numbers]


def _labels(
    table: Table,
    layout: TableLayout,
    claims: announced.Claims,
    missing: frozenset[str],
    lines: "array[int]",
) -> GraphRecords:
    """The careful way, row by row. The line of each edge is added to `lines`."""
    source, found = table.source, Collector(table.source)
    one, other = layout.ends
    widths: dict[int, Row] = {}
    alone: list[int] = []
    gaps: list[Row] = []
    hashed, repeat, key = 0, None, _id_column(layout)
    indexed = bool(layout.header and not layout.header[0])
    for row in data_rows(table, layout):
        if row.cells == layout.header:
            repeat = row
            continue
        u, v = row.cell(one), row.cell(other)
        if missing and (u in missing or v in missing):
            gaps.append(row)
            for end in sorted({u, v} - missing - {""}):
                found.vertex(end, row.line)
            continue
        if not (u or v) and key is not None and row.cell(key):
            found.vertex(row.cell(key), row.line)
            continue
        if not u or len(row.cells) <= other or (v[:1] == "{" and is_attributes(v)):
            raise source.expected(Line(row.line, table.text(row)), _two_ends(table, layout))
        if v:
            found.edge(u, v, row.line)
            lines.append(row.line)
        else:
            if len(row.filled) > 1 + indexed and not source.options.lenient:
                fact = f"{shown(table.text(row))} has no second end"
                source.doubt(row.line, fact, "Complete or remove the row")
            found.vertex(u, row.line)
            alone.append(row.line)
        if not hashed and row.cells[0].startswith("#"):
            hashed = row.line
        widths.setdefault(_width(table, row), row)
    if repeat and found.indexes.keys() & {repeat.cell(one), repeat.cell(other)}:
        found.edge(repeat.cell(one), repeat.cell(other), repeat.line)
        lines.append(repeat.line)
    elif repeat:
        source.note(f"line {repeat.line} is the header again or out of place, and no edge.")
    _check_last_row(table, widths, alone)
    if hashed and not any(row.cell(other).startswith("#") for row in table.sample):
        source.note(f"line {hashed} was read as an edge. A comment needs a space after its #.")
    if not (source.options.columns or claims.konect):
        _check_widths(table, layout, widths)
        if claims.edges is None and source.options.header is not False:
            _check_later_header(table, layout, found)
    if alone:
        source.facts.append(f"{many(len(alone), 'row')} with one vertex only")
    if gaps:
        count, text = many(len(gaps), "row"), shown(table.text(gaps[0]))
        source.note(f"{count} with a missing end gave no edge, first line {gaps[0].line}, {text}.")
    return evidence.with_whole_numbers(source, found.records())


def _id_column(layout: TableLayout) -> int | None:
    """Where a table of both vertices and edges, as Neo4j exports, has the vertices."""
    names = [name_words(name) for name in layout.header or ()]
    return names.index(("id",)) if ("id",) in names else None


def _check_later_header(table: Table, layout: TableLayout, found: Collector) -> None:
    """A row such as `id,label`, whose cells come nowhere else, starts another table."""
    for pair in _HEADERS:
        for spell in str.lower, str.title, str.upper:
            names = set(map(spell, pair))
            if found.indexes.keys() >= names:
                rows = [row for row in data_rows(table, layout) if names.intersection(row.cells)]
                heads = len(rows) == 1 and rows[0].cells[:2] != list(map(spell, pair[::-1]))
                if heads and rows[0].line > layout.after_line + 1:
                    reason = f"{shown(table.text(rows[0]))} seems to start another table."
                    remedy = "Keep only the edges; if it is one, choose --columns 1,2."
                    raise table.source.error(rows[0].line, f"{reason} {remedy}")


def _two_ends(table: Table, layout: TableLayout) -> str:
    if table.delimiter == SPACE and layout.ends == (0, 1):
        return "two vertices (an adjacency list needs --format adjlist)"
    return "a vertex in each of the columns {} and {}".format(*(end + 1 for end in layout.ends))


def _width(table: Table, row: Row) -> int:
    return len(row.cells) if len(row.cells) < 3 else len(table.own_cells(row))


def _check_last_row(table: Table, widths: dict[int, Row], alone: list[int]) -> None:
    source = table.source
    if widths and not source.data.endswith(b"\n"):
        last = source.last_line
        if alone == [last] or (len(widths) == 2 and widths[min(widths)].line == last):
            source.doubt(last, "the last row is incomplete", "The file seems cut off")


def _misfit(table: Table, layout: TableLayout, row: Row) -> bool:
    """Whether a row has cells that its header cannot account for, even as one unnamed weight."""
    extra = table.own_cells(row)[len(layout.header) :] if layout.header else []
    return any(extra[1:]) and not all(map(is_number, filter(None, extra)))


def _check_widths(table: Table, layout: TableLayout, widths: dict[int, Row]) -> None:
    """Unquoted spaces and adjacency lists both pass for edges with extra columns."""
    source = table.source
    used = max(layout.ends) + layout.words
    if not widths or set(widths) == {used} or max(widths) <= 2:
        return
    widest = widths[max(widths)]
    text, uneven = shown(table.text(widest)), len(widths) > 1
    further = list(filter(None, widest.cells[used : max(widths)]))
    wordy = not all(map(is_number, further))
    beyond = layout.header and any(widest.cells[len(layout.header) : max(widths)])
    if _misfit(table, layout, widest) or (beyond and uneven and table.delimiter != SPACE):
        reason = f"{text} has more cells than the header."
        raise source.error(widest.line, f"{reason} Quote labels that hold the delimiter.")
    if table.delimiter != SPACE and (layout.header or not further):
        return
    rows = [row for row in table.sample if row.line > layout.after_line] + [widest]
    firsts = [row.cells[0] for row in table.sample]
    ends = {cell for row in table.sample for cell in row.cells[:2]}
    like_ends = wordy or all(
        cell in ends or whole(cell) in range(len(ends) + 2) for cell in further
    )
    listed = like_ends and len(set(firsts)) == len(firsts) and not layout.header
    spaced = table.delimiter == SPACE and (wordy or max(widths) > 4 or len(widths) > 2)
    if uneven and (listed or spaced or layout.words > 1 or (wordy and ends.intersection(further))):
        reason = f"{text} has {max(widths)} cells, and other rows {min(widths)}."
        raise source.error(widest.line, f"{reason} {ways_out(table, rows)}")
    if uneven or (beyond and wordy):
        source.note(
            f"only two cells are ends in line {widest.line}, {text}. {ways_out(table, rows)}"
        )


def _split_sides(records: GraphRecords) -> GraphRecords:
    (left, u), (right, v) = _distinct(records.sources), _distinct(records.targets)
    labels = records.labels
    alone = sorted(set(range(len(labels))).difference(left.tolist(), right.tolist()))
    firsts = [labels[at] for at in left.tolist() + alone]
    sides = two_sided(firsts, [labels[at] for at in right.tolist()], u, v)
    return sides._replace(edge_rows=records.edge_rows)
