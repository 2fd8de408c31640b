"""Test a table's reading against its data.

These speak against taking two columns for the ends: other cells that are vertices too, ends that
are fractions or never recur, and cells that only say that a value is missing.
"""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from localcolor.files.graphs.records import GraphRecords
from localcolor.files.text.source import Source, shown
from localcolor.files.text.table import NO_VALUE, Row, Table, is_fraction, is_number, name_words

_SHEET_ERROR = re.compile(
    rb"#(?:N/A|NV|GETTING_DATA|NAME\?"
    rb"|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|FIELD|ERROR|BEZUG|WERT|ZAHL)!)"
)
_NEIGHBOR = re.compile(
    r"\b(neighbou?r|nbr?|adj\w*|friend|alter|contact|choice|nomin\w+|peer|connection|conflict)s?\b"
)

_MOST_ROWS = 100_000
_RANK = re.compile(r"[0-9]+|[a-z]|st|nd|rd|th|best|other|first|second|third|fourth|fifth")
_ROW_NUMBER = re.compile(r"(edge |row )?(id|index|key|no|nr)|unnamed \d+")
_VERTEX = re.compile(r"\b(node|vertex|name|user|person|student|pupil|ego|respondent)\b")
_SCIENTIFIC = re.compile(r"-?[0-9]\.[0-9]+[eE]\+[0-9]{2,3}")
_NOBODY = re.compile(r"(?i)<?n/?a>?|nan|null|none|nobody|unknown|\\N|[-–?.]+|-1|-99+")
_FLOAT = re.compile(r"-?[0-9]+\.0+")


def means_nobody(cell: str) -> bool:
    """Whether it is what people write for no answer, such as `none` or `-`."""
    return bool(_NOBODY.fullmatch(cell))


def _series_in(names: Sequence[str]) -> tuple[str, list[int]]:
    """The longest series of columns such as `friend1` and `friend2`, and the name they share."""
    found: dict[str, list[int]] = {}
    stem = ""
    for at, name in enumerate(names[:1000]):
        words = name_words(name)
        if name or not _NEIGHBOR.search(stem):  # `friends` may head several columns.
            stem = " ".join(w for w in words if not _RANK.fullmatch(w)) or "".join(words[:-1])
        if stem and not is_number(name):
            found.setdefault(stem, []).append(at)
    return max(
        found.items(),
        key=lambda item: (len(item[1]) > 1, bool(_NEIGHBOR.search(item[0])), len(item[1])),
        default=("", []),
    )


def names_neighbors(names: Sequence[str]) -> bool:
    """Whether these are the names of a vertex's column, and then of several for its neighbors."""
    stem, series = _series_in(names)
    return len(series) > 1 and series[0] > 0 and bool(_NEIGHBOR.search(stem))


def vertex_and_neighbors(table: Table, header: Row, pair: Sequence[int]) -> list[int] | None:
    """The columns of a survey such as `student,friend1,friend2`, if the table is one.

    `pair` has the two columns that would otherwise be the ends, if their names say so.
    """
    names, (stem, series) = header.cells, _series_in(header.cells)
    if len(series) < 2:
        stem, series = "", list(pair)
    if len(series) < 2 or len(names) < 3:
        return None
    rows = [row for row in table.sample if row.line > header.line]
    if any(is_fraction(row.cell(at)) for row in rows for at in series):
        return None
    keys = [at for at, name in enumerate(names[:20]) if name and at not in series]
    keys = [at for at in keys if _is_key(rows, at, names[at], before=at < series[0])]
    if keys and not table.is_small:
        rows = [row for row in islice(table.rows(), _MOST_ROWS) if row.line > header.line]
    listed = {cell for cell in _cells(rows, series) if not means_nobody(cell)}
    numbered = all(map(is_number, listed))
    for key in keys:
        vertices, name = _cells(rows, [key]), " ".join(name_words(names[key]))
        in_own_row = sum(row.cell(key) in map(row.cell, series) for row in rows)
        if all(map(is_number, vertices)) != numbered or 5 * in_own_row > len(rows):
            continue
        shared, of_neighbors = len(vertices & listed), bool(_NEIGHBOR.search(stem))
        if not numbered:
            fits = 3 * shared >= min(len(vertices), len(listed)) > 0
            fits |= of_neighbors and bool(_VERTEX.search(name))
        elif _ROW_NUMBER.fullmatch(name):  # Numbered edges between numbered vertices, or not?
            # Edges are numbered from 0 or 1. Other numbers are labels, even if a few have no row.
            has_rows = listed <= vertices | {"0"} or (
                vertices.isdisjoint("01") and 2 * shared >= len(listed)
            )
            fits = of_neighbors and has_rows and 5 * shared >= 3 * len(vertices)
        else:
            fits = 2 * shared >= len(listed) and (of_neighbors or bool(_VERTEX.search(name)))
        if fits or _are_mirrored(rows, key, series):
            return [key, *series]
        likely = listed <= vertices or (of_neighbors and 2 * shared >= len(listed))
        if likely and not in_own_row and len(rows) > 3:
            way_out = columns_option(names, [key, *series])
            table.source.note(f"if each row is a vertex and its neighbors, choose {way_out}.")
    if not numbered and _cells(rows, series[2:]) & _cells(rows, series[:2]):
        reason = f"{len(series)} columns hold vertices, and an edge has two ends."
        remedy = (
            f"To join the first to each of the others, choose {columns_option(names, series)}; "
            "to join all to each other, give each pair a row."
        )
        raise table.source.error(header.line, f"{reason} {remedy}")
    return None


def _is_key(rows: Sequence[Row], column: int, name: str, *, before: bool) -> bool:
    """Whether a column may say whose neighbors a row lists: mostly once, or else by its name."""
    cells = _cells(rows, [column])
    named = before and _VERTEX.search(name.lower()) and not all(map(is_number, cells))
    return 10 * len(cells) >= 9 * len(rows) > 0 or bool(named)


def _are_mirrored(rows: Sequence[Row], key: int, columns: Sequence[int]) -> bool:
    arcs = {(row.cell(key), other) for row in rows for other in _cells([row], columns)}
    return len(rows) > 3 and bool(arcs) and all((v, u) in arcs for u, v in arcs)


def columns_option(names: Sequence[str], columns: Sequence[int]) -> str:
    """By name, if a shell would pass those on as they are."""
    words = [names[at] if at < len(names) else "" for at in columns]
    plain = all(re.fullmatch(r"[^\W\d]\w*", word) and names.count(word) == 1 for word in words)
    return "--columns " + ",".join(words if plain else (str(at + 1) for at in columns))


def missing_values(table: Table, cells: set[str], has_header: bool) -> frozenset[str]:
    """The words that mean no vertex, given the `cells` of the first ends. Quoted ones are names.

    They are a spreadsheet's errors, such as #N/A, and also NA among numbers or quoted names.
    """
    data = table.source.data
    found = {error.decode() for error in _SHEET_ERROR.findall(data)} if b"#" in data else set()
    words = cells - found - NO_VALUE - {""}
    if all(map(is_number, words)):
        stand_out = has_header
    else:
        opening, some = data[: 2**18], sorted(words)[:20]
        quoted = all(f'"{word}"'.encode() in opening for word in some)
        stand_out = quoted and any(map(str.isalnum, words))
    found |= NO_VALUE if words and stand_out else set()
    if b'"' in data:
        found = {word for word in found if f'"{word}"'.encode() not in data}
    return frozenset(found)


def with_whole_numbers(source: Source, records: GraphRecords) -> GraphRecords:
    """numpy writes the vertex 2 as 2.000e+00, and pandas as 2.0 in a column that has a gap."""
    labels = records.labels
    odd: Sequence[str] = labels if all(map(_SCIENTIFIC.fullmatch, labels)) else []
    if odd and not all(float(label).is_integer() for label in labels):
        return records
    for ends in (records.sources, records.targets) if any(map(_FLOAT.fullmatch, labels)) else ():
        column = [labels[at] for at in np.unique(ends).tolist()]
        if all(map(_FLOAT.fullmatch, column)) and {c.split(".")[0] for c in column} & set(labels):
            odd = column
    whole = {c: str(int(float(c))) if "e" in c.lower() else c.split(".")[0] for c in odd}
    if not whole or len(set(whole.values())) < len(whole):
        return records
    source.facts.append(f"labels such as {odd[0]} as whole numbers")
    index_of: dict[str, int] = {}
    new = np.array([index_of.setdefault(whole.get(c, c), len(index_of)) for c in labels])
    u, v = new[records.sources], new[records.targets]
    return records._replace(labels=list(index_of), sources=u, targets=v)


def check_ends(
    table: Table, rows: Sequence[Row], ends: tuple[int, int], records: GraphRecords
) -> None:
    """For ends that nothing but their place has marked as such."""
    source, count = table.source, len(records.sources)
    if not rows or count < 3:
        return
    text, option = shown(table.text(rows[0])), columns_option((), ends)
    fractions = [sum(is_fraction(row.cell(at)) for row in rows) * 2 > len(rows) for at in ends]
    # A few edges may well have few ends in common. Many coordinates have some by chance.
    share = 1 if all(fractions) and count < 20 else 0.8
    measured = any(fractions) and all(map(is_number, rows[0].filled[ends[1] :]))
    if measured and len(records.labels) >= 2 * count * share and count > 2 + 2 * all(fractions):
        reason = f"the ends in rows such as {text} would be fractions, and hardly any recurs."
        width = min(len(row.filled) for row in rows)
        others = [at for at in range(width) if not any(is_fraction(row.cell(at)) for row in rows)]
        option = columns_option((), others[:2]) if len(others) > 1 else option
        remedy = f"If they are positions, pass --range R; for an edge list, choose {option}."
        raise source.error(rows[0].line, f"{reason} {remedy}")
    if any(fractions):
        source.note(f"fractions were read as labels, as in {text}. For positions, pass --range.")
    elif len(records.labels) == 2 * count > 6:
        source.note(f"no vertex is in two edges. Are the rows, such as {text}, edges at all?")
        if all(is_number(row.cell(2)) for row in rows):
            source.notes[-1] += " If they are positions, pass --range."


def check_other_cells(
    table: Table,
    rows: Sequence[Row],
    ends: tuple[int, int],
    names: Sequence[str],
    vertices: Sequence[str],
) -> None:
    """Note the further columns whose cells are vertices, though not the ends of their own rows."""
    width = min(max((len(table.own_cells(row)) for row in rows), default=0), 50)
    labels, firsts, found = set[str](), _cells(rows, ends[:1]), []
    for at in (at for at in range(width) if at not in ends):
        cells = [row.cell(at) for row in rows if row.cell(at) not in ("", *map(row.cell, ends))]
        if not any(map(is_number, cells)) and 2 * len(cells) > len(_cells(rows, [at])):
            labels = labels or set(vertices)
            found += [at] * (2 * sum(cell in labels for cell in cells) > len(cells))
        elif not names and len(cells) == len(firsts) == len(rows) > 3 and firsts.issuperset(cells):
            found.append(at)
    if found:
        name = shown(names[found[0]]) if found[0] < len(names) else found[0] + 1
        way_out = columns_option(
            names, sorted([*ends, *found]) if found[0] < ends[0] else [*ends, *found]
        )
        table.source.note(
            f"column {name} holds vertices too, but gave no edges. "
            f"If each row is a vertex and its neighbors, choose {way_out}."
        )
    seconds = {row.cell(ends[1]) for row in rows} - {row.cell(ends[0]) for row in rows}
    for word in sorted(filter(means_nobody, seconds))[:1]:
        if word in vertices:
            table.source.note(
                f"{shown(word)} is a vertex. If it means none, leave its cells empty."
            )


def _cells(rows: Sequence[Row], columns: Sequence[int]) -> set[str]:
    return {row.cell(at).removesuffix(".0") for row in rows for at in columns} - NO_VALUE - {""}
