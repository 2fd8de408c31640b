"""Tables of colors by vertex or edge: long, wide, with lists in one cell, or as check marks."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile

from localcolor.files.colors.colors import COLOR_NAME, MISSING, VERTEX_NAME, ColorEntry, color_of
from localcolor.files.colors.lookup import BETWEEN_ENDS, EdgeLookup, Lookup
from localcolor.files.graphs.tables.columns import named_ends, names_edge_columns
from localcolor.files.text import jsontext
from localcolor.files.text.source import Source, shown
from localcolor.files.text.spreadsheet import original_text, spreadsheet_text, unspelled
from localcolor.files.text.table import SPACE, Row, Table, candidates, is_number, name_words

_TITLE_ROWS = 20
_YES = {"1", "x", "yes", "true", "✓"}
_MARKS = _YES | {"", "0", "no", "false"}
_RESULT = re.compile(rb"(?:vertex|source[,\t]target)([,\t])color\1phase\1")
_QUOTED = re.compile(rb'(?<![^,;|\t\n\r])"[^"]*(?:""[^"]*)*"(?!")')
_NO_COLOR = re.compile(r"notes?|comments?|remarks?|degree|phase|round|almost clique")


def entries(source: Source, lookup: Lookup, role: str) -> Iterator[ColorEntry]:
    if isinstance(lookup, EdgeLookup):
        found = _entries(source, _by_edge(source, lookup), lookup, role)
        return (e._replace(label=tuple(str(e.label).split(BETWEEN_ENDS))) for e in found)
    table, rows = _table(source, lookup)
    if table.delimiter == SPACE:
        rows = [_without_colon(row, lookup) for row in rows if not _is_remark(row, lookup)]
    for row in rows[:1]:
        by_edge = named_ends(row.cells) == (0, 1) and names_edge_columns(row.cells)
        if by_edge and row.cell(2) and not lookup.knows(row.cells[0]):
            raise source.error(row.line, "its colors are for edges. Pass --edges.")
    return _entries(source, rows, lookup, role)


def _by_edge(source: Source, lookup: EdgeLookup) -> list[Row]:
    """The rows with both ends in their first cell, which then stands where a vertex would."""
    rows, ends, found = _table(source, lookup.ends)[1], (0, 1), []
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if lookup.knows((row.cell(0), row.cell(1))):
            break
        named = named_ends(row.cells)
        if named and (names_edge_columns(row.cells) or _has_name(row, COLOR_NAME)):
            ends, rows = named, rows[at + 1 :]
            found.append(Row(row.line, ["vertex", *_other_cells(row, ends)]))
            break
    for row in rows[:1] if not found else ():
        if len(row.cells) == 2 or COLOR_NAME.fullmatch(_name(row.cell(1))):
            reason = f"expected the columns source,target,color, found {_shown(row)}"
            raise source.error(row.line, f"{reason}. For the colors of vertices, omit --edges.")
    return found + [
        Row(row.line, [BETWEEN_ENDS.join(map(row.cell, ends)), *_other_cells(row, ends)])
        for row in rows
    ]


def _other_cells(row: Row, ends: tuple[int, int]) -> list[str]:
    return [cell for at, cell in enumerate(row.cells) if at not in ends]


def _entries(source: Source, rows: list[Row], lookup: Lookup, role: str) -> Iterator[ColorEntry]:
    if role == "coloring" and _is_bare_column(rows, lookup):
        source.note("it names no vertices, so its colors were taken in their natural order.")
        colors = zip(lookup.graph.labels, rows, strict=True)
        return (ColorEntry(label, color_of(row.cells[0]), row.line) for label, row in colors)
    header, rows = _split_header(source, rows, lookup, role)
    key = _key_column(header, rows, lookup)
    columns = _color_columns(header, rows, key)
    _clear_missing(source, rows, columns)
    if role == "palettes":
        return _lists(header, rows, key, columns, lookup)
    return _single_colors(source, header, rows, key, columns, isinstance(lookup, EdgeLookup))


def values(source: Source, lookup: Lookup) -> Iterator[ColorEntry]:
    """Two columns: a vertex, and JSON or else text. An empty cell gives the vertex no value."""
    table, rows = _table(source, lookup)
    top = takewhile(lambda row: not lookup.knows(row.cells[0]), rows[:_TITLE_ROWS])
    headers = [at for at, row in enumerate(top) if VERTEX_NAME.fullmatch(_name(row.cells[0]))]
    if headers:
        if headers[0]:
            _note_heading(source, rows[0])
        del rows[: headers[0] + 1]
    elif rows and not lookup.knows(first := rows[0].cells[0]):
        if not first:
            del rows[0]
        elif isinstance(jsontext.cell_value(rows[0].cell(1)), str) and not is_number(first):
            below = [jsontext.cell_value(row.cell(1)) for row in rows[1:]]
            if len(below) == lookup.graph.n or (below and str not in map(type, below)):
                _note_heading(source, rows.pop(0))
    for row in rows:
        cell = row.cell(1)
        if cell.startswith(("[", "{")) and len(row.cells) > 2:
            joined = table.delimiter.join(row.cells[1:])
            if not isinstance(jsontext.cell_value(joined), str):
                row, cell = Row(row.line, [row.cells[0], joined]), joined
        if len(row.cells) < 2 or any(row.cells[2:]):
            reason = f"expected a vertex and one value, found {_shown(row)}."
            raise source.error(row.line, f"{reason} Quote a value that holds the separator.")
        if cell:
            yield ColorEntry(row.cells[0], jsontext.cell_value(cell), row.line)


def keep_returns(source: Source) -> None:
    """Spell out the carriage returns in quoted cells, which would pass for line ends.

    Only in a file whose lines end in CRLF is that pair a line break in a cell, too.
    """
    raw = source.raw
    if b"\r" in raw and b"\n" in raw and b"\0" not in raw and not re.match(rb"\s*[<{\[]", raw):
        returns = rb"\r(?!\r?\n)" if raw[: raw.index(b"\n")].endswith(b"\r") else rb"\r"
        source.raw = _QUOTED.sub(lambda cell: re.sub(returns, rb"\\u000d", cell[0]), raw)


def _table(source: Source, lookup: Lookup) -> tuple[Table, list[Row]]:
    own = _RESULT.match(source.data)
    tables = [Table(source, own[1].decode())] if own else candidates(source)
    table = max(tables, key=lambda table: _fit(table, lookup))
    rows = list(table.rows())
    if b"\\u" in source.data:
        rows = [Row(row.line, list(map(unspelled, row.cells))) for row in rows]
    return table, _unguarded(rows, lookup)


def _fit(table: Table, lookup: Lookup) -> int:
    """The right delimiter is the one that sets the graph's labels apart."""
    top = table.sample[:_TITLE_ROWS]
    has_header = any(len(row.cells) > 1 and _has_name(row, VERTEX_NAME) for row in top)
    rows = [row.filled[: 20 if has_header else 1] for row in table.sample if len(row.cells) > 1]
    labels = (
        [original_text(unspelled(cell)).removesuffix(":") for cell in cells] + cells
        for cells in rows
    )
    return has_header + sum(any(map(lookup.knows, cells)) for cells in labels)


def _name(cell: str) -> str:
    return " ".join(name_words(cell))


def _has_name(row: Row, name: re.Pattern[str]) -> bool:
    return any(name.fullmatch(_name(cell)) for cell in row.cells[:20])


def _unguarded(rows: list[Row], lookup: Lookup) -> list[Row]:
    """Undo `spreadsheet_text`, unless a label shows that the file's writer did not apply it."""
    if not any(cell.startswith("'") for row in rows for cell in row.cells):
        return rows
    for label in (row.cells[0] for row in rows):
        bare = spreadsheet_text(original_text(label)) != label
        if lookup.knows(label) and (bare or not lookup.knows(original_text(label))):
            return rows
    return [Row(row.line, list(map(original_text, row.cells))) for row in rows]


def _is_remark(row: Row, lookup: Lookup) -> bool:
    return row.cells[0] == "c" and not lookup.knows("c")


def _without_colon(row: Row, lookup: Lookup) -> Row:
    label, *rest = row.cells
    if not lookup.knows(label) and label[1:].endswith(":"):
        return Row(row.line, [label[:-1], *(cell.rstrip(",") for cell in rest)])
    return row


def _is_bare_column(rows: Sequence[Row], lookup: Lookup) -> bool:
    numbers = all(len(row.cells) == 1 and row.cells[0].isdigit() for row in rows)
    return numbers and len(rows) == lookup.graph.n > len({row.cells[0] for row in rows})


def _split_header(
    source: Source, rows: list[Row], lookup: Lookup, role: str
) -> tuple[Row | None, list[Row]]:
    """The header, if any, and the data. A first row is never dropped for being unknown."""
    top = rows[:_TITLE_ROWS]
    for index, row in enumerate(top):
        known = lookup.knows(row.filled[0])
        vertices, colors = _has_name(row, VERTEX_NAME), _has_name(row, COLOR_NAME)
        named = (vertices and colors) or (
            not known and (vertices or (colors and _is_odd(top, index)))
        )
        if len(row.cells) > 1 and named:
            if not vertices:
                _note_heading(source, row)
            return row, [other for other in rows[index + 1 :] if other.cells != row.cells]
        if known and (row.cells[0] or index):
            break
    start = next((at for at, row in enumerate(top) if len(row.filled) > 1), 0)
    if any(lookup.knows(row.filled[0]) for row in top[:start]):
        start = 0
    header = None
    if len(rows) > start + 1 and _is_unnamed_header(rows[start:], lookup, role):
        header, start = rows[start], start + 1
    if start:
        _note_heading(source, rows[0])
    return header, rows[start:]


def _note_heading(source: Source, row: Row) -> None:
    source.note(f"line {row.line}, {_shown(row)}, was read as a heading.")


def _shown(row: Row) -> str:
    return shown(" ".join(row.filled).replace(BETWEEN_ENDS, " "))


def _is_odd(rows: Sequence[Row], index: int) -> bool:
    """Whether none of a row's cells comes again below it."""
    cells = rows[index].cells
    below = (row for row in rows[index + 1 :] if row.cells != cells)
    return not any(set(rows[index].filled).intersection(row.cells) for row in below)


def _is_unnamed_header(rows: Sequence[Row], lookup: Lookup, role: str) -> bool:
    first, *below = rows
    if not first.cells[0] and all(row.cells[0] for row in below):
        return True
    if lookup.knows(first.filled[0]) or not _is_odd(rows, 0) or is_number(first.filled[-1]):
        return False
    if all(is_number(row.filled[-1]) for row in below):
        return True
    return role != "precolor" and len({row.filled[0] for row in below}) >= lookup.graph.n


def _key_column(header: Row | None, rows: Sequence[Row], lookup: Lookup) -> int:
    if header is None:
        return min((row.cells.index(row.filled[0]) for row in rows), default=0)
    names = list(map(_name, header.cells))
    columns = [at for at, name in enumerate(names) if VERTEX_NAME.fullmatch(name)]
    others = [at for at, name in enumerate(names[:20]) if not COLOR_NAME.fullmatch(name)]

    def known(column: int) -> int:
        return sum(lookup.knows(row.cell(column)) for row in rows[:1000])

    return max(columns or others or [0], key=known)


def _color_columns(header: Row | None, rows: Sequence[Row], key: int) -> list[int]:
    width = max((len(row.cells) for row in rows), default=0)
    names = [_name(header.cell(at)) if header else "" for at in range(width)]
    used = {at for row in rows for at, cell in enumerate(row.cells) if cell and at != key}
    named = [at for at, name in enumerate(names) if at != key and COLOR_NAME.fullmatch(name)]
    if named:  # Wide rows may go on past their header.
        return named + [at for at in sorted(used) if at > named[-1] and not names[at]]
    plain = [at for at in sorted(used) if not _NO_COLOR.fullmatch(names[at])]
    plain = [at for at in plain if not VERTEX_NAME.fullmatch(names[at])] or plain
    return [at for at in plain if at > key] or plain


def _clear_missing(source: Source, rows: Sequence[Row], columns: list[int]) -> None:
    """R and pandas fill gaps with NA or NaN. Among numbers, those are not names of colors."""
    cells = {row.cell(at) for row in rows for at in columns} - {""}
    missing = set(filter(MISSING.fullmatch, cells))
    if _RESULT.match(source.data):  # A result quotes a color such as "NA".
        missing = {cell for cell in missing if f'{cell}"'.encode() not in source.data}
    if missing and missing != cells and all(map(is_number, cells - missing)):
        source.note(f"{shown(min(missing))} was read as an empty cell.")
        for row in rows:
            for at in columns:
                if row.cell(at) in missing:
                    row.cells[at] = ""


def _single_colors(
    source: Source,
    header: Row | None,
    rows: Sequence[Row],
    key: int,
    columns: list[int],
    by_edge: bool,
) -> Iterator[ColorEntry]:
    what, names = ("an edge", "`source`, `target`") if by_edge else ("a vertex", "`vertex`")
    exact = [at for at in columns if header and _name(header.cell(at)) in ("color", "colour")]
    for row in rows:
        cells = [row.cell(at) for at in exact[:1] or columns if row.cell(at)]
        if len(cells) > 1 or len(row.cells) == 1:
            reason = f"expected {what} and one color, found {_shown(row)}."
            remedy = f"Correct the row, or add a header with the columns {names} and `color`."
            raise source.error(row.line, f"{reason} {remedy}")
        yield ColorEntry(row.cell(key), color_of(cells[0]) if cells else None, row.line)


def _lists(
    header: Row | None, rows: Sequence[Row], key: int, columns: list[int], lookup: Lookup
) -> Iterator[ColorEntry]:
    cells = [[row.cell(at) for at in columns] for row in rows]
    if header and _is_grid(header, columns, cells):
        names = [header.cell(at) for at in columns]
        cells = [[n for n, c in zip(names, row, strict=True) if c.lower() in _YES] for row in cells]
    elif len(columns) == 1:
        one_row_each = len({row.cell(key) for row in rows}) == len(rows)
        if one_row_each and lookup.graph.max_degree:
            marked = any(re.search("[,;|]", row[0]) for row in cells)
            cells = [_split_list(row[0], "[,;|]" if marked else r"\s") for row in cells]
    color = cache(color_of)
    for row, listed in zip(rows, cells, strict=True):
        yield ColorEntry(row.cell(key), [color(cell) for cell in listed if cell], row.line)


def _is_grid(header: Row, columns: list[int], cells: Sequence[Sequence[str]]) -> bool:
    """A column per color. No true list would hold the same mark twice."""
    if not all(map(header.cell, columns)):
        return False
    marks = all(cell.lower() in _MARKS for row in cells for cell in row)
    return marks and any(sum(cell.lower() in _YES for cell in row) > 1 for row in cells)


def _split_list(cell: str, separator: str) -> list[str]:
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}", "()") else cell
    return [item.strip().strip("'\"") for item in re.split(separator, inner)]
