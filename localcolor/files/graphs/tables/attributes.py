"""The other columns of an edge table, as the attributes of its edges."""

import ast
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from localcolor.files.graphs.records import Deferred
from localcolor.files.graphs.tables.columns import TableLayout, data_rows
from localcolor.files.text.table import Row, Table, is_attributes, is_number
from localcolor.files.text.values import typed_column
from localcolor.model.graph_data import Columns, Rows

_NUMPY_SCALAR = re.compile(r"np\.(?:float|u?int|str_)[0-9]*\(([^()]*)\)")
_LONGEST_DICT = 2**16


def further_columns(table: Table, layout: TableLayout, *, konect: bool = False) -> dict[int, str]:
    """A name for each column that is no end, no index and not empty."""
    rows = [table.own_cells(row) for row in table.sample if row.line > layout.after_line]
    header = layout.header or []
    filled = {at for cells in rows for at, cell in enumerate(cells) if cell}
    filled.update(at for at, name in enumerate(header) if name)
    ends = {at + word for at in (*layout.ends, *layout.more_ends) for word in range(layout.words)}
    names: dict[int, str] = {}
    for at in sorted(filled - ends):
        name = header[at] if at < len(header) else ""
        numbers = all(is_number(cells[at]) for cells in rows if any(cells[at : at + 1]))
        if not name and numbers and at == max(ends) + 1:
            name = "weight"
        elif not name and konect and at == 3:
            name = "time"
        if name or not (header and at == 0):
            names[at] = name if name and name not in names.values() else f"column{at + 1}"
    return names


def edge_attributes(
    table: Table,
    layout: TableLayout,
    names: dict[int, str],
    count: int,
    lines: Sequence[int] | None,
) -> Rows | None:
    """`lines` has the line of each of the `count` edges, unless every row is an edge."""
    keys = [key for row in table.sample for key in _dict_in(row)]
    has_dicts = keys or (table.sample and is_attributes(table.sample[-1].cells[-1]))
    if not names and not (has_dicts and re.search(rb"\{['\"0-9]", table.source.data)):
        return None
    parse = partial(_parsed, table, layout, names, lines)
    return Deferred(count, [*names.values(), *map(str, dict.fromkeys(keys))], parse)


def typed_rows(table: Table, rows: Iterable[Sequence[str]], names: dict[int, str]) -> Columns:
    columns: dict[int, list[str]] = {at: [] for at in names}
    for cells in rows:
        for at, column in columns.items():
            column.append(cells[at] if at < len(cells) else "")
    return Columns(
        {names[at]: typed_column(cells, table.delimiter) for at, cells in columns.items()}
    )


def _parsed(
    table: Table, layout: TableLayout, names: dict[int, str], lines: Sequence[int] | None
) -> Rows:
    rows = list(data_rows(table, layout))
    if lines is not None:
        rows = list(map({row.line: row for row in rows}.__getitem__, lines))
    columns = typed_rows(table, map(table.own_cells, rows), names)
    if b"{" not in table.source.data:
        return columns
    return [(columns[at] if names else {}) | _dict_in(row) for at, row in enumerate(rows)]


def _dict_in(row: Row) -> dict[str, Any]:
    """The dict that networkx writes after an edge. One that is no literal is kept as text."""
    text = row.cells[-1]
    if not is_attributes(text) or len(row.cells) < 3:
        return {}
    try:
        value = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", text[:_LONGEST_DICT]))
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        value = None
    return value if isinstance(value, dict) else {"attributes": text}
