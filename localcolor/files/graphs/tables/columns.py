"""Where an edge table's data starts, and which two columns hold the ends."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from localcolor.files.graphs.tables.ends import guess_ends, has_row_names, sharing
from localcolor.files.graphs.tables.evidence import (
    columns_option,
    names_neighbors,
    vertex_and_neighbors,
)
from localcolor.files.text.source import shown, whole
from localcolor.files.text.table import SPACE, Row, Table, is_attributes, is_number, name_words

_TITLE_ROWS = 20
_ROLES = [
    pair.split("/")
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg source/destination
    source/dest origin/destination origin/dest sender/receiver sender/recipient parent/child
    subject/object head/tail start/end ego/alter left/right first/second
    1/2 0/1 a/b u/v i/j x/y""".split()  # noqa: SIM905
]
_ATTRIBUTES = re.compile(
    r"|(edge |row )?(id|index|key|no|nr|weight|type|label)|unnamed \d+"
    r"|(.* )?(weight|value|count|cost|length|distance|time|timestamp|date|year|lat|lon|notes?)"
)
_NOUNS = re.compile(
    r"node|vertex|id|name|user|person|friend|actor|author|character|hero|city|course|exam|student"
    r"|employee|manager|follower|followee|neighbou?r|country|state|region|gene|protein|page|item"
    r"|source|target|from|to|weight|quelle|ziel|von|nach|origen|destino|cible"
)


_NOUN_ROLES = ("source", "from", "src", "origin", "sender", "subject")


class TableLayout(NamedTuple):
    after_line: int
    """The last line of the title and header."""
    ends: tuple[int, int]
    header: list[str] | None
    """With an empty name for a first column of row names."""
    title: Sequence[Row] = ()
    words: int = 1
    """How many cells each end takes, from its column on."""
    more_ends: Sequence[int] = ()
    """Further columns with neighbors of the first end."""


def find_layout(table: Table) -> TableLayout:
    source, wanted = table.source, _wanted_columns(table)
    start, has_header = _data_start(table, wanted)
    rows = table.sample[start:]
    header = _aligned(table, table.sample[start - 1], rows) if has_header else None
    words = 1
    ends: Sequence[int]
    if wanted:
        ends = [column_named(table, name, header) for name in wanted]
        if len(set(ends)) < len(ends):
            raise source.error(None, "--columns names one column twice. Name two.")
    elif header:
        pair = named_ends(header.cells) or ()
        survey = not names_roles(header.cells) and vertex_and_neighbors(table, header, pair)
        ends = survey or pair or _unnamed_ends(table, header, rows)
    else:
        ends, words = guess_ends(table, rows)
    after_line = rows[0].line - 1 if rows else source.last_line
    title, names = table.sample[: start - has_header], header.cells if header else None
    if header and _are_edges(title, rows, header, ends):  # The rows were sorted, header and all.
        after_line, title = 0, []
    return TableLayout(after_line, (ends[0], ends[1]), names, title, words, ends[2:])


def data_rows(table: Table, layout: TableLayout) -> Iterator[Row]:
    """The data, where a name of several words has them all in its first cell."""
    for row in table.rows():
        if row.line > layout.after_line:
            for at in layout.ends if layout.words > 1 and len(row.cells) > 3 else ():
                row.cells[at] = " ".join(row.cells[at : at + layout.words])
            yield row


def skip_title(table: Table, title: Sequence[Row]) -> None:
    """A title is routine, unless one of its lines has as many cells as the data."""
    if title:
        text = shown(" ".join(title[0].filled))
        lines = (
            f"lines {title[0].line} to {title[-1].line}" if title[1:] else f"line {title[0].line}"
        )
        table.source.unused.add(f"the title {text} in {lines}")
        if any(len(row.filled) == len(table.sample[-1].filled) for row in title):
            table.source.note(f"{lines} held a title, {text}. If it is data, pass --no-header.")


def _are_edges(title: Sequence[Row], rows: Sequence[Row], header: Row, ends: Sequence[int]) -> bool:
    """Whether the lines above a header are as wide as those below it, and have their vertices."""
    if not title or any(len(row.cells) != len(header.cells) for row in title):
        return False
    counts = Counter(row.cell(end) for row in [*title, *rows] for end in ends[:2])
    seconds = [row.cell(ends[1]) for row in title]
    recurs = any(counts[cell] > 1 for cell in seconds if cell)
    firsts = [row.cell(ends[0]) for row in title]
    recurs &= any(counts[cell] > 1 for cell in firsts) or len(title) == 1
    return all(firsts) and recurs and _name(firsts[0]) not in ("id", "name")


def _name(cell: str) -> str:
    return " ".join(name_words(cell))


def names_roles(names: Sequence[str]) -> bool:
    """Whether two columns have names such as `source` and `target`, which only ends have."""
    ends = named_ends(names)
    return bool(ends and set(name_words(names[ends[0]])).intersection(_NOUN_ROLES))


def names_edge_columns(names: Sequence[str]) -> bool:
    """Whether column names are those of edges, where `a,b,c` might also name a matrix's."""
    return len(names) <= 20 and (names_roles(names) or "weight" in map(_name, names))


def _aligned(table: Table, header: Row, rows: Sequence[Row]) -> Row:
    """R and pandas give the row names no heading. Other writers give none to a last column."""
    width = len(header.cells) + 1
    if not rows or not all(len(row.cells) == width for row in rows):
        return header
    if all(is_attributes(row.cells[-1]) for row in rows) or not any(r.cells[-1] for r in rows):
        return header
    quoted = table.source.data.split(b"\n", rows[0].line)[rows[0].line - 1].startswith(b'"')
    if has_row_names(rows, quoted):
        return Row(header.line, ["", *header.cells])
    return header


def _wanted_columns(table: Table) -> list[str]:
    columns = table.source.options.columns
    wanted = [] if columns is None else [name.strip() for name in columns.split(",")]
    if columns is not None and (len(wanted) < 2 or not all(wanted)):
        reason = f"--columns takes two names or numbers, as in from,to or 2,3, not {columns!r}."
        raise table.source.error(None, reason)
    return wanted


def _data_start(table: Table, wanted: list[str]) -> tuple[int, bool]:
    """The index of the first data row, and whether the row before it is a header."""
    rows, told = table.sample, table.source.options.header
    names = {name.casefold() for name in wanted if whole(name) is None}
    for index, row in enumerate(rows[:_TITLE_ROWS] if told is not False else ()):
        if names <= {cell.casefold() for cell in row.cells} if names else _names_ends(table, index):
            return index + 1, True
    first = _after_titles(table)
    if first < len(rows) and (told or names or (told is None and _is_header(table, first))):
        return first + 1, True
    return first, False


def _names_ends(table: Table, index: int) -> bool:
    """Whether a row pairs names such as `from` and `to`, and is no edge between such labels."""
    rows, row = table.sample, table.sample[index]
    ends = named_ends(row.cells)
    if ends is None:
        recurs = any(set(row.filled).intersection(other.cells) for other in rows if other != row)
        return names_neighbors(row.cells) and not recurs
    if [row.cells[end] for end in ends] == ["V1", "V2"] and not index:  # R's names for columns.
        cells = (other.cell(end) for other in rows[1:] for end in ends)
        if rows[1:] and not any(re.fullmatch(r"V\d+", cell) for cell in cells):
            return True
    one, other = (name_words(row.cells[end]) for end in ends)
    data = [name_words(r.cell(end)) for r in rows if r.cells != row.cells for end in ends]
    recurs = one in data or other in data
    first = all(len(above.filled) < len(row.filled) for above in rows[:index])
    first &= not any(set(row.filled).intersection(above.filled) for above in rows[:index])
    if one[-1] in ("0", "1", "a", "u", "i", "x"):  # As likely labels: v1 and v2, or a and b.
        alike = [words for words in data if words and words[:-1] == one[:-1]]
        if len(one) == 1:
            alike = [words for words in alike if len(words[0]) == 1 and words[0].isalpha()]
        usual = one == ("u",) and table.delimiter != SPACE
        certain = bool(_NOUNS.search(" ".join(one)))
        first &= not any(map(is_number, row.cells))
        is_header = first and not recurs and (usual or not alike) and (certain or bool(data))
        is_header |= first and "weight" in map(_name, row.cells[2:]) and bool(data)
        if usual and first and recurs and not is_header:
            _note_guess(table, row, header=False)
    else:
        certain = not recurs
        is_header = certain or (first and one in (("source",), ("from",), ("src",)))
    if is_header and not certain and not table.source.options.header:
        _note_guess(table, row, header=True)
    return is_header


def _note_guess(table: Table, row: Row, *, header: bool) -> None:
    guess = "a header. If it is an edge, pass --no-header"
    if not header:
        guess = "an edge. If it is a header, pass --header"
    text = shown(table.delimiter.join(row.filled))
    table.source.note(f"line {row.line}, {text}, was read as {guess}.")


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Two columns whose names differ only in role, as `source_id` and `target_id` do."""
    words = [() if is_number(name) else name_words(name) for name in names[:1000]]
    shortest = sorted(enumerate(words), key=lambda item: len(item[1]))
    for one, other in _ROLES:
        for column, name in shortest:
            if one not in name or (one.isdigit() and all(map(str.isdigit, name))):
                continue
            partner = tuple(other if word == one else word for word in name)
            if partner in words and not _ATTRIBUTES.fullmatch(" ".join(name)):
                return column, words.index(partner)
    return None


def _after_titles(table: Table) -> int:
    """Skip rows of one cell, and lines of prose above a list of numbers."""
    rows = table.sample
    first = next((at for at, row in enumerate(rows[:_TITLE_ROWS]) if _may_be_data(row)), 0)
    numeric = [all(map(is_number, row.filled[:2])) for row in rows]
    start = numeric.index(True) if True in numeric[:_TITLE_ROWS] else 0
    if start > first and all(numeric[start:]) and len(rows) - start >= start - first:
        labeled = [row for row in rows[first:start] if len(row.cells) == len(rows[start].cells)]
        if not labeled:
            return start
        if labeled == [rows[start - 1]]:
            return start - 1
    return first


def _may_be_data(row: Row) -> bool:
    return len(row.filled) > 1 or (not row.cells[0] and is_number(row.filled[0]))


def _is_header(table: Table, index: int) -> bool:
    """Judge a first row that has no known names by how it differs from the rows below."""
    row, *below = table.sample[index:]
    cells = list(filter(None, table.own_cells(row)))
    if below and _is_frame_header(table, row, below):
        return True
    if not below or len(cells) < 2 or any(map(is_number, cells[:2])):
        return False
    odd_one = any(
        cell and not is_number(cell) and all(is_number(other.cell(at)) for other in below)
        for at, cell in enumerate(row.cells)
    )
    ends = set(cells[:2])
    later = below if odd_one else (other for other in table.rows() if other.line > row.line)
    if any(ends.intersection(other.cells) for other in later if other.cells != row.cells):
        return False
    plain = not re.search(r"\d", "".join(ends))
    coded = len(below) > 2 and all(re.search(r"\d", other.filled[0]) for other in below)
    words = [cell for other in below for cell in other.filled]
    unique = set(cells).difference(words)  # A `friend` that recurs is a kind of edge.
    nouns = any(_NOUNS.fullmatch(word) for cell in unique for word in name_words(cell))
    # Among rows of three or more names that recur, a row of names that do not is no edge.
    apart = len(cells) > 2 < len(below) and unique == set(cells)
    apart &= 3 * len(set(words)) <= 2 * len(words) and not any(map(is_number, cells + words))
    is_header = odd_one or (plain and (nouns or coded or (apart and table.delimiter != SPACE)))
    _note_guess(table, row, header=is_header)
    return is_header


def _is_frame_header(table: Table, row: Row, below: Sequence[Row]) -> bool:
    """pandas leaves the heading of its index empty, and numbers columns that have no names."""
    if not row.cells[0] and len(row.filled) > 1 and all(other.cells[0] for other in below):
        return True
    if _are_numbers(row.cells[1:]) and name_words(row.cells[0]) in (("id",), ("index",)):
        return True
    if not _are_numbers(row.cells):
        return False
    if all(len(other.cells) == len(row.cells) + 1 for other in below):
        return has_row_names(below, quoted=False)
    is_header = any(
        all(other.cell(at) and not other.cell(at).isdigit() for other in below)
        for at in range(len(row.cells))
    )
    if is_header and {"0", "1"}.intersection(cell for other in below for cell in other.cells[:2]):
        is_header = all(re.fullmatch(r"-?\d+\.\d+", other.cell(2)) for other in below)
        is_header &= table.delimiter == "," and len(below) > 1
    if is_header or (table.delimiter == "," and row.cells not in (other.cells for other in below)):
        _note_guess(table, row, header=is_header)
    return is_header


def _are_numbers(names: Sequence[str]) -> bool:
    """Whether columns go by 0, 1 and so on."""
    return len(names) > 1 and list(names) == list(map(str, range(len(names))))


def _unnamed_ends(table: Table, header: Row, rows: Sequence[Row]) -> tuple[int, int]:
    """The ends under a header that does not say which they are."""
    named = [at for at, name in enumerate(header.cells) if name]
    left = [at for at in named if not _ATTRIBUTES.fullmatch(_name(header.cells[at]))]
    texts = [at for at in left if not all(is_number(row.cell(at)) for row in rows)]
    pair = [header.cells[at].lower() for at in named]  # Such as id and friend_id.
    if len(left) == 2 or (len(pair) == 2 and left and "id" in pair and "name" not in pair):
        one, other = left if len(left) == 2 else named
        return one, other
    if _are_numbers([header.cells[at] for at in left]):
        return left[0], left[1]
    evident = len(texts) == 2 and sharing(rows, texts)
    if len(texts) > 2 and len(related := sharing(rows, texts)) == 1:
        texts = list(related[0])
    if len(texts) == 2:
        names = " and ".join(shown(header.cells[at]) for at in texts)
        if not evident:
            table.source.note(f"the ends were taken from {names}. Choose others with --columns.")
        return texts[0], texts[1]
    reason = f"cannot tell which of the columns {_listed(header)} hold the ends of an edge."
    related = sharing(rows, texts or left)
    remedy = f"Name two, as in {columns_option(header.cells, related[0])}" if related else ""
    if related[1:]:
        group = sorted({at for pair in related for at in pair})
        remedy += f"; for a vertex and its neighbors, choose {columns_option(header.cells, group)}"
    raise table.source.error(header.line, f"{reason} {remedy or 'Name two with --columns A,B'}.")


def column_named(table: Table, name: str, header: Row | None) -> int:
    cells = header.cells if header else []
    for names, key in (cells, name), ([cell.casefold() for cell in cells], name.casefold()):
        if key in names:
            return names.index(key)
    number, width = whole(name), max((len(row.cells) for row in table.sample), default=0)
    if number and number <= width:
        return number - 1
    choices = f"{_listed(header)}, or " if header else ""
    reason = f"there is no column {name!r}. Give --columns two of {choices}1 to {width}."
    raise table.source.error(header.line if header else None, reason)


def _listed(header: Row) -> str:
    return ", ".join(map(shown, header.filled[:12])) + ", ..." * (len(header.filled) > 12)
