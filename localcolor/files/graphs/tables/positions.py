"""Tables of positions, and the edges that `--range` makes of any file's positions."""

import math
import re
from collections.abc import Sequence

import numpy as np

from localcolor.files.graphs.records import GraphRecords
from localcolor.files.graphs.tables.attributes import typed_rows
from localcolor.files.graphs.tables.columns import column_named, named_ends, skip_title
from localcolor.files.text.numbers import real
from localcolor.files.text.source import Source, shown
from localcolor.files.text.table import Row, Table, is_fraction, is_number, name_words
from localcolor.files.text.values import typed_column
from localcolor.model.graph_data import LATITUDES, LONGITUDES, position_in
from localcolor.model.graph_geometry import on_the_globe, pairs_within
from localcolor.model.wording import listing

_TITLE_ROWS = 20
_AXES = {"x": "x", "y": "y", "z": "z", "easting": "x", "northing": "y"}
_AXES |= dict.fromkeys(LATITUDES, "lat") | dict.fromkeys(LONGITUDES, "lon")
_BESIDE_AXIS = re.compile(
    r"pos(ition)?|coord(inate)?|loc(ation)?|utm|gps|point|decimal|deg(rees)?|wgs|84|in"
    r"|[kcm]?m|met(er|re)s|ft|node|sensor|station|stop"
)
_LABEL = re.compile(r"(\w+ )?(id|name|label)|node|vertex|sensor|station")


def _axes_in(header: Row) -> dict[int, str]:
    """The columns that a header names as coordinates: lon and lat, or else x, y and any z."""
    found: dict[str, int] = {}
    for at, name in enumerate(header.cells[:200]):
        words = [word for word in name_words(name) if not _BESIDE_AXIS.fullmatch(word)]
        if len(words) == 1 and (axis := re.sub(r"(coord|pos)$|^pos", "", words[0])) in _AXES:
            found.setdefault(_AXES[axis], at)
    for axes in ("lon", "lat"), ("x", "y", "z"), ("x", "y"):
        if found.keys() >= set(axes):
            return {found[axis]: axis for axis in axes}
    return {}


def refuse_as_edges(table: Table) -> None:
    """Refuse a table with coordinates, unless two other columns are evidently ends."""
    header, axes = _header(table)
    rows = [row for row in table.sample if header and row.line > header.line]
    cells = [row.cell(at) for row in rows for at in axes]
    if not header or not cells or 2 * sum(map(is_number, cells)) < len(cells):
        return
    others = [at for at, name in enumerate(header.cells) if name and at not in axes]
    above = [row for row in table.sample if row.line < header.line]
    among_rows = any(len(row.filled) == len(header.filled) for row in above)
    if among_rows or named_ends([header.cells[at] for at in others]):
        return
    columns = [{row.cell(at) for row in rows} for at in others[:20]]
    texts = [column for column in columns if not all(map(is_number, column))]
    if texts[1:] and (texts[0] & texts[1] or len(texts[0]) < len(rows)):
        return
    keyed = bool(others) and len(columns[0]) == len(rows)
    keyed = keyed and (others[0] < min(axes) or bool(_is_label(header.cells[others[0]])))
    one, other = (header.cells[at] for at in sorted(axes)[:2])
    if keyed or "lat" in axes.values() or any(map(is_fraction, cells)):
        reason = f"{shown(table.text(header))} heads a table of positions, which has no edges."
        remedy = "Pass --range R to join the vertices within R of each other."
        if all(map(str.isdigit, cells)):
            remedy += f" If it does list edges, choose --columns {one},{other}."
        raise table.source.error(header.line, f"{reason} {remedy}")
    table.source.note(f"{one} and {other} were read as ends. If they are positions, pass --range.")


def read(table: Table) -> GraphRecords:
    """A vertex per row, with its coordinates and its other cells as attributes."""
    source, (header, axes) = table.source, _header(table)
    if source.options.columns or not header:
        header, label, axes = _chosen_columns(table, header)
    else:
        label = _label_column(table, header, axes)
    skip_title(table, [row for row in table.sample if header and row.line < header.line])
    rows: list[Row] = []
    lines: dict[str, int] = {}
    for row in table.rows():
        if not header or (row.line > header.line and row.cells != header.cells):
            name = str(len(rows) + 1) if label is None else row.cell(label)
            _check_label(source, row, name, lines.setdefault(name, row.line))
            rows.append(row)
            source.check_vertices(len(rows), row.line)
    names = {at: name for at, name in enumerate(header.cells if header else ()) if name}
    names = {at: name for at, name in names.items() if at != label and at not in axes}
    data = typed_rows(table, (row.cells for row in rows), names)
    data.columns |= {axis: _coordinates(table, rows, at, axis) for at, axis in axes.items()}
    used = [shown(header.cell(at)) if header else f"column {at + 1}" for at in axes]
    source.shape = "table of positions"
    source.facts.append(f"{listing(list(axes.values()))} from {listing(used)}")
    source.facts += ["vertices numbered by row"] * (label is None)
    none = np.empty(0, dtype=np.int64)
    return GraphRecords(list(lines), none, none, vertex_rows=data, lines=list(lines.values()))


def joined_in_range(source: Source, records: GraphRecords, reach: float) -> GraphRecords:
    """The same vertices, with an edge between each two that are within `reach`."""
    points, geographic = _points(source, records)
    source.facts.append(f"joined within {reach:g}{' m' * geographic}")
    if len(records.sources):
        source.note(f"--range replaces the {len(records.sources):,} edges that it lists.")
    none = np.empty(0, dtype=np.int64)
    sources, targets, count = [none], [none], 0
    for u, v in pairs_within(*(on_the_globe(points, reach) if geographic else (points, reach))):
        sources.append(u)
        targets.append(v)
        if (count := count + len(u)) > source.options.max_edges:
            reason = f"--range {reach:g} gives over {source.options.max_edges:,} edges."
            raise source.error(None, f"{reason} Lower it, or raise the limit with --max-edges.")
    if not count and len(points) > 1:
        unit = "meters" if geographic else "the unit of the positions"
        source.note(f"no two vertices are within --range {reach:g}, which is in {unit}.")
    u, v = np.concatenate(sources), np.concatenate(targets)
    return records._replace(
        sources=u, targets=v, directed=False, mirrored=False, edge_rows=None, both_ways=()
    )


def _points(source: Source, records: GraphRecords) -> tuple[np.ndarray, bool]:
    found = [position_in(row) for row in records.vertex_rows or [{}] * len(records.labels)]
    geographic = bool(found and found[0] and found[0].geographic)
    points = np.zeros((len(found), 3))
    for at, position in enumerate(found):
        if position is None or position.geographic != geographic:
            fault = "has no position. --range needs numbers in x and y, or in lat and lon"
        elif geographic and not (abs(position.coordinates[1]) <= 90):
            fault = "has a latitude beyond 90 degrees. Are latitude and longitude swapped?"
        elif geographic and not (abs(position.coordinates[0]) <= 360):
            fault = "has a longitude beyond 360 degrees. Correct it"
        else:
            points[at, : len(position.coordinates)] = position.coordinates
            continue
        reason = f"vertex {shown(records.labels[at])} {fault}{'.' * (fault[-1] != '?')}"
        raise source.error(records.lines[at] if records.lines else None, reason)
    return (points if points[:, 2].any() else points[:, :2]), geographic


def _header(table: Table) -> tuple[Row | None, dict[int, str]]:
    rows = table.sample[:_TITLE_ROWS] if table.source.options.header is not False else []
    return next(((row, axes) for row in rows if (axes := _axes_in(row))), (None, {}))


def _is_label(name: str) -> bool:
    return bool(_LABEL.fullmatch(" ".join(name_words(name))))


def _label_column(table: Table, header: Row, axes: dict[int, str]) -> int | None:
    """The first that is named like one, or else the first that has no cell twice."""
    rows = [row for row in table.sample if row.line > header.line]
    others = [at for at in range(len(header.cells)) if at not in axes]
    named = [at for at in others if _is_label(header.cells[at])]
    cells = {at: {row.cell(at) for row in rows} - {""} for at in others[:20]}
    unique = [at for at in cells if len(cells[at]) == len(rows)]
    first = [at for at in others if at < min(axes) and cells.get(at)]
    choices = [at for at in named if at in unique] or named
    choices = choices or sorted(first, key=lambda at: (at not in unique, not header.cells[at]))
    return choices[0] if choices else None


def _chosen_columns(
    table: Table, header: Row | None
) -> tuple[Row | None, int | None, dict[int, str]]:
    """The header, the labels and the axes: as `--columns` names them, or in the order id,x,y,z."""
    source, known = table.source, _axes_in(header) if header else {}
    rows = [row for row in table.sample if len(row.filled) > 1]
    if not header and rows and source.options.header is not False:
        worded = not any(map(is_number, rows[0].cells))
        header = rows[0] if worded or source.options.header else None
    if source.options.columns:
        names = source.options.columns.split(",")
        columns = [column_named(table, name.strip(), header) for name in names]
    else:
        columns = list(range(len(rows[0].cells))) if rows and not header else []
    if len(columns) not in (2, 3, 4) or len(set(columns)) < len(columns):
        reason = "--range needs the columns x and y, or lat and lon."
        remedy = "Name them so in a header, or choose --columns ID,X,Y or ID,X,Y,Z."
        raise source.error(header.line if header else None, f"{reason} {remedy}")
    measured = not source.options.columns and any(is_fraction(row.cells[0]) for row in rows)
    label = None if len(columns) == 2 or (len(columns) == 3 and measured) else columns.pop(0)
    if set(columns) == set(known):
        return header, label, known
    return header, label, dict(zip(columns, "xyz", strict=False))


def _check_label(source: Source, row: Row, name: str, first_line: int) -> None:
    if not name:
        raise source.error(row.line, f"{shown(' '.join(row.filled))} has no label. Add one.")
    if first_line != row.line:
        reason = f"vertex {shown(name)} is also in line {first_line}. Keep one."
        raise source.error(row.line, reason)
    if name.lower() in ("total", "sum", "average", "mean"):
        source.doubt(row.line, f"there is a row {shown(name)}", "Remove it if it is no vertex")


def _coordinates(table: Table, rows: Sequence[Row], column: int, axis: str) -> list[float]:
    cells, found = [row.cell(column) for row in rows], []
    for row, cell, value in zip(rows, cells, typed_column(cells, table.delimiter), strict=True):
        number = real(str(value))
        if number is None or not math.isfinite(number):
            fault = f"{shown(cell)} for" if cell else "no"
            reason = f"{shown(table.text(row))} has {fault} {axis}. Give it a number."
            raise table.source.error(row.line, reason)
        found.append(number)
    return found
