"""Which cells are an edge's ends where no header says so.

The evidence is what the columns share: two columns of ends have labels in common, an index
counts, and a kind of relation repeats a few words.
"""

import math
import re
from collections.abc import Sequence
from itertools import combinations

from localcolor.files.text.source import Source, shown
from localcolor.files.text.table import SPACE, Row, Table, is_attributes, is_fraction, is_number

_TIME = re.compile(r"[0-9]{1,4}[-/.:][0-9]{1,2}[-/.:][0-9]{1,4}([T ][0-9:.+Z-]+)?")
_ARROWS = {"->", "--", "<->", "-->", "=>", "→"}
_Column = Sequence[str]


def guess_ends(table: Table, rows: Sequence[Row]) -> tuple[tuple[int, int], int]:
    """The two columns, and the number of words in a name."""
    cells = [table.own_cells(row) for row in rows]
    width = min(map(len, cells), default=0)
    used = [at for at in range(min(width, 50)) if any(row[at] for row in cells)]
    if len(used) < 3:
        used = sorted({at for row in rows for at, cell in enumerate(row.cells[:50]) if cell})
        return ((used[0], used[1]) if len(used) > 1 else (0, 1)), 1
    columns = [[row[at] for row in cells] for at in used]
    if set(columns[1]) <= _ARROWS:
        return (used[0], used[2]), 1
    text = f"line {rows[0].line}, {shown(table.text(rows[0]))}"
    if table.delimiter == SPACE and _are_two_word_names(columns):
        table.source.note(f"{text}, was read as two names of two words. {ways_out(table, rows)}")
        return (0, 2), 2
    spaced = table.delimiter == SPACE
    pair = None if spaced and is_attributes(rows[0].cells[-1]) else _choice(columns, spaced)
    if pair != (0, 1) and _are_points(*columns[:3]):
        reason = f"rows such as {shown(table.text(rows[0]))} seem to hold positions, not edges."
        remedy = "Pass --range R; if the fractions are labels, choose --columns 2,3."
        raise table.source.error(rows[0].line, f"{reason} {remedy}")
    if pair is None:
        reason = f"cannot tell which cells of {shown(table.text(rows[0]))} are the ends of an edge."
        raise table.source.error(rows[0].line, f"{reason} {ways_out(table, rows)}")
    one, other = used[pair[0]], used[pair[1]]
    indexed = len(rows) > 1 and _counts(columns[0])
    if indexed and _is_path(*columns[:2]):
        indexed = all(map(_integers, columns[1:3])) and _rises(*columns[1:3])
    found = f"the ends were taken from columns {one + 1} and {other + 1}, as in {text}."
    if pair != (0, 1):
        table.source.note(f"{found} Choose others with --columns.")
    elif (
        indexed
        or _loops(*columns[:2]) > 1 > _loops(*columns[1:3])
        or _may_follow_a_time(*columns[:3])
    ):
        way_out = f"--columns {used[1] + 1},{used[2] + 1}"
        table.source.note(f"{found} If an index or a time comes first, choose {way_out}.")
    elif not (_share(*columns[:2]) or _numeric(columns[2]) or _few(columns[2])):
        table.source.note(f"{found} {ways_out(table, rows)}")
    return (one, other), 1


def ways_out(table: Table, rows: Sequence[Row]) -> str:
    """Each reading that the rows may have, with what settles it."""
    cells = [table.own_cells(row) for row in rows]
    columns = [[row[at] for row in cells] for at in range(min([*map(len, cells), 6]))]
    pairs = combinations(range(len(columns)), 2)
    one, other = max(pairs, key=lambda p: _overlap(columns[p[0]], columns[p[1]]), default=(0, 1))
    ends = {cell for row in cells for cell in row[:2]}
    further = [cell for row in cells for cell in row[2:] if cell]
    ways = []
    if table.delimiter == SPACE and not all(map(is_number, ends.union(further))):
        ways.append("Quote labels that hold spaces.")
    if ends.intersection(further) or not all(map(is_number, further)) or len(cells) < 3:
        ways.append("If a row is a vertex and its neighbors, pass --format adjlist.")
        one, other = (one, other) if len(set(map(len, cells))) == 1 else (0, 1)
    numbers = f"{one + 1},{other + 1}"
    return " ".join([*ways, f"If just two cells are ends, name them, as in --columns {numbers}."])


def _are_points(labels: _Column, *axes: _Column) -> bool:
    measured = all(_numeric(axis) and any(map(is_fraction, axis)) for axis in axes)
    return measured and len(set(labels)) == len(labels) and not any(map(is_fraction, labels))


def _may_follow_a_time(first: _Column, second: _Column, third: _Column) -> bool:
    """Whether the second and third columns fit each other, and the first fits neither."""
    fit = _overlap(second, third)
    apart = _overlap(first, [*second, *third]) <= fit / 2
    return (
        len(first) > 2
        and apart
        and not _loops(second, third)
        and (fit >= 0.2 or fit * len(set(third)) > 3)
    )


def _are_times(column: _Column, ends: _Column) -> bool:
    """Dates, or numbers that never fall and are fractions, years, huge, or in even steps."""
    if set(column) == {"e"}:  # No time, but DIMACS's mark of an edge stands in the same place.
        return True
    if all(map(_TIME.fullmatch, column)):
        return not any(map(_TIME.fullmatch, ends))
    if not all(map(is_number, column)) or len(set(column)) < 3 or any(map(is_fraction, ends)):
        return False
    times = [float(cell.replace(",", ".")) for cell in column]
    if times != sorted(times) or not math.isfinite(sum(times)):
        return False
    step = math.gcd(*map(int, times))
    years = 1900 <= times[0] <= times[-1] <= 2100 and all(len(end) < 4 for end in ends)
    regular = step >= 5 or years or times[0] > 1e8
    return any(map(is_fraction, column)) or (len(times) > 4 and regular)


def _choice(columns: Sequence[_Column], spaced: bool) -> tuple[int, int] | None:
    """Two of the first three columns, or None if more than one pair fits."""
    first, second, third = columns[:3]
    if _may_follow_a_time(first, second, third) and _are_times(first, [*second, *third]):
        return 1, 2
    if all(map(_integers, columns[:3])):
        return _among_integers(first, second, third)
    if _counts(first) and not _numeric(second) and not _numeric(third):
        return (0, 2) if _few(second) and _share(first, third) else (1, 2)
    if _numeric(third) and (_share(first, second) or not _numeric(second) or _integers(second)):
        return _before_numbers(first, second, third)
    if _share(first, second) or (_integers(first) and _integers(second) and not _counts(first)):
        mixed = any(not _numeric(c) and _share(c, [*first, *second]) for c in columns[2:])
        return None if mixed else (0, 1)
    if spaced and not all(map(_numeric, columns[3:])):
        return None
    if _share(first, third):
        return (0, 2) if not spaced or _few(second) or _numeric(second) else None
    if _share(second, third):
        return (1, 2) if not spaced or _numeric(first) or _few(first) else None
    if _numeric(second) != _numeric(first) == _numeric(third) and not _integers(second):
        return 0, 2
    return None if len(set(second)) == 1 and len(set(third)) > 3 else (0, 1)


def _before_numbers(first: _Column, second: _Column, third: _Column) -> tuple[int, int] | None:
    """Two ends and a weight, unless a word stands between two numbered vertices."""
    if _numeric(second) or not _integers(first) or not _share(first, third):
        return 0, 1
    if len(set(second)) == 1 < len(second):
        return 0, 2
    shared, both = set(first) & set(third), set(first) | set(third)
    return None if _few(second) and 5 * len(shared) >= 2 * len(both) else (0, 1)


def _among_integers(first: _Column, second: _Column, third: _Column) -> tuple[int, int] | None:
    """Two ends and a weight, unless an index or a time seems to come first."""
    if _counts(first) and not _is_path(first, second) and _simple(second, third):
        if not _simple(first, second):
            return 1, 2
        closer = _overlap(second, third) > _overlap(first, second)
        ordered = len(first) > 3 and _rises(second, third)
        return None if closer and (ordered or len(first) > 8) else (0, 1)
    shared, both = set(second) & set(third), set(second) | set(third)
    if len(shared) > max(9, len(both) // 3) and not _share(first, list(both)):
        return None
    return 0, 1


def _are_two_word_names(columns: Sequence[_Column]) -> bool:
    if len(columns) < 4 or not all(map(_numeric, columns[4:])):
        return False
    if _numeric(columns[0]) or _numeric(columns[2]):
        return False
    one, other = (list(map(" ".join, zip(*columns[at : at + 2], strict=True))) for at in (0, 2))
    apart = not _share([*columns[0], *columns[2]], [*columns[1], *columns[3]])
    return apart and _share(one, other)


def has_row_names(rows: Sequence[Row], quoted: bool) -> bool:
    """Whether the cell that a header lacks is that of the first column, and not of the last."""
    columns = list(zip(*(row.cells for row in rows), strict=True))
    if len(columns) < 3 or len(set(columns[0])) < len(rows):
        return False
    first, second, third = columns[:3]
    if _integers(first):
        if quoted or (not _numeric(second) and not _numeric(third)):
            return True
        return (
            _counts(first)
            and not (len(columns) == 3 and _is_path(first, second))
            and (len(columns) > 3 or _integers(third))
        )
    return _share(second, third) and not _share(first, second)


def sharing(rows: Sequence[Row], columns: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs of these columns that have a label in common."""
    cells = {at: [row.cell(at) for row in rows] for at in columns[:20]}
    return [(a, b) for a, b in combinations(cells, 2) if _share(cells[a], cells[b])]


def transposed(table: Table) -> Table | None:
    """The edges as rows, if the table has the sources in one row and the targets in the next."""
    source, rows = table.source, [row.cells for row in table.sample]
    if source.options.columns or len(rows) not in (2, 3) or len(rows[-1]) != len(rows[-2]):
        return None
    one, other = rows[-2:]
    headed = len(rows) == 3 and _counts(list(filter(None, rows[0])))
    if (one[0].lower(), other[0].lower()) in (("source", "target"), ("from", "to")) or (
        headed and len(rows[0]) > 4 and not rows[0][0]
    ):
        one, other = one[1:], other[1:]
    elif (
        len(rows) == 3
        or source.options.header
        or not are_rows_of_ends(source, one, other, spaced=table.delimiter == SPACE)
    ):
        return None
    source.facts.append("the sources in one row, and the targets in the next")
    source.become_table([("source", "target"), *zip(one, other, strict=True)])
    return Table(source, ",")


def are_rows_of_ends(source: Source, one: _Column, other: _Column, *, spaced: bool = False) -> bool:
    if len(one) < 3 or not all([*one, *other]) or any(map(is_attributes, one)):
        return False
    if not _simple(one, other):
        return len(one) > 8 and _integers([*one, *other])
    if _integers([*one, *other]):
        dense = max(abs(float(cell)) for cell in [*one, *other]) <= 3 * len(one)
        if len(one) > 8 or not _simple(*zip(one[:2], other[:2], strict=True)):
            return True
        if dense and (len(one) > 4 or (len(one) > 3 and len(set(one) & set(other)) > 2)):
            return True
        if dense:
            source.note("each of its two rows was read as an edge, with weights.")
        return False
    words = not any(map(is_number, [*one, *other])) and _share(one, other)
    repeats = len(set(one)) < len(one) or len(one) > 4
    return words and repeats and not spaced


def _numeric(column: _Column) -> bool:
    return all(is_number(cell) or cell.lower() in ("", "na", "nan", "inf") for cell in column)


def _integers(column: _Column) -> bool:
    return all(is_number(c) and (c.lstrip("-").isdigit() or _is_whole_float(c)) for c in column)


def _is_whole_float(cell: str) -> bool:
    return "e+" in cell and "," not in cell and float(cell).is_integer()


def _counts(column: _Column) -> bool:
    return any(list(column) == list(map(str, range(at, at + len(column)))) for at in (0, 1))


def _is_path(first: _Column, second: _Column) -> bool:
    """Whether each row leads to the next, or to the one before."""
    follows = first[1:] == second[:-1] or first[:-1] == second[1:]
    return len(first) > 1 and follows and _simple(first, second)


def _rises(one: _Column, other: _Column) -> bool:
    """Whether each pair has its smaller number first, as edges often do."""
    return all(float(u) < float(v) for u, v in zip(one, other, strict=True))


def _share(one: _Column, other: _Column) -> bool:
    return bool(set(one).intersection(other) - {""})


def _loops(one: _Column, other: _Column) -> int:
    return sum(u == v for u, v in zip(one, other, strict=True))


def _overlap(one: _Column, other: _Column) -> float:
    """The share of all their labels that both columns have."""
    return len(set(one) & set(other)) / max(len(set(one) | set(other)), 1)


def _few(column: _Column) -> bool:
    return 2 * len(set(column)) <= max(len(column), 2)


def _simple(one: _Column, other: _Column) -> bool:
    """Whether the pairs have no loop and no repeat."""
    pairs = set(zip(one, other, strict=True))
    return len(pairs) == len(one) and all(u != v for u, v in pairs)
