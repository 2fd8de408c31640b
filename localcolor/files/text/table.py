"""Text as rows of cells, whatever separates them, for edge lists and color tables.

The `csv` module cannot say which cells were quoted. Here that matters: quoted text is kept
exactly and is never a comment, and other text loses the spaces around it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from localcolor.files.text.source import Source
from localcolor.model.errors import InputError

SPACE = " "
DELIMITERS = ("\t", ";", ",", "|", SPACE)
SAMPLE_ROWS = 200
_SAMPLE_CELLS = 2**19

NO_VALUE = frozenset(["NA", "N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"])
"""How R, pandas and databases spell an empty cell. Each may also be a name."""

NETWORKX = re.compile(rb"#[^\n]*\n(?=# GMT )")
"""networkx opens a list of neighbors with its command line, which may hold any delimiter."""

_WORD = re.compile(r'"([^"]*(?:""[^"]*)*)"(?![^ \t])|(\([^()]*\)(?![^ \t])|[^ \t]+)')
_HINT = re.compile(rb'"?sep=([^\n])"?[,;\t]*\n', re.IGNORECASE)
_COMMENT = re.compile(r"[#%](?:[#%\s]|$)|// ")
_MARKDOWN = re.compile(r"```\w*|(?=.*(?:\||--))[|+]?(?: *:?[-=]+:? *[|+]){1,999}(?: *:?[-=]+:?)?")
_HASHTAG = re.compile(rb"^[ \t]*(?![#%]+\s)\S+[ \t]+[#%]\w", re.MULTILINE)
_DICT = r"""\{(?:\}|(?:'[^'\n]*'|"[^"\n]*"|[0-9]+): ?\S)"""
# Comments, quoted words, and networkx's tuples and dicts: a delimiter in these means nothing.
_INERT = re.compile(
    rb'(?m)^[#%] .*|(?<!\S)(?:"[^"\n]*(?:""[^"\n]*)*"|\([^()\n]*\))(?!\S)|(?<=[^\n"])'
    + _DICT.encode()
    + rb".*"
)
_DICT_END = re.compile(rb"[^{}]{0,10000}\}[ \t]*(?=\n|\Z)")
_PUNCTUATION = re.compile(r"<?[-=]+>|--|::|[-:&/~^!*+=>@$\\\x1f→]")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Table:
    def __init__(self, source: Source, delimiter: str, *, keep_empty: bool = False) -> None:
        """`keep_empty` keeps rows of nothing but delimiters."""
        self.source, self.delimiter, self._keep_empty = source, delimiter, keep_empty
        gap = re.escape(delimiter.encode())
        pad = b"[ ]*" if delimiter == "\t" else b"[ \t]*"
        quoted = pad + b'"([^"]*(?:""[^"]*)*)"' + pad
        self._cell = re.compile(b"(?:%s|([^%s\n]*))(%s|\n|\\Z)" % (quoted, gap, gap))
        idle = rb"[#%](?:[ #%]|$)" + (b"" if keep_empty else rb"|(?:%s)+$" % gap)
        self._line = re.compile(rb"(?m)^(?!" + idle + rb")[^\n]+")
        before = "[ \t]" if delimiter == SPACE else f"{re.escape(delimiter)} *"
        self._dict = re.compile(f"{before}(?={_DICT})")
        self._hashtags = delimiter != SPACE or bool(_HASHTAG.search(source.data, 0, 2**16))

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, up to any fault."""
        rows: list[Row] = []
        cells = 0
        try:
            for row in islice(self.rows(), SAMPLE_ROWS):
                rows.append(row)
                if (cells := cells + len(row.cells)) >= _SAMPLE_CELLS:
                    break
        except InputError:
            pass  # Another delimiter may fit. If this one is chosen, `rows` raises again.
        return rows

    @property
    def is_small(self) -> bool:
        """Whether the sample has all rows."""
        cells = sum(len(row.cells) for row in self.sample)
        return len(self.sample) < SAMPLE_ROWS and cells < _SAMPLE_CELLS

    def text(self, row: Row) -> str:
        """A row for a message."""
        return re.sub(r"\s", " ", self.delimiter.join(row.cells))

    def own_cells(self, row: Row) -> list[str]:
        """The cells before any trailing comment or networkx attribute dict."""
        marks = ("#", "%", "{", "//") if self.delimiter == SPACE else ()
        for at in range(2, len(row.cells)):
            if row.cells[at].startswith(marks) or is_attributes(row.cells[at]):
                return row.cells[:at]
        return row.cells

    def rows(self) -> Iterator[Row]:
        """Every row that has content and is no comment."""
        data, number = self.source.data, 1
        position = hint.end() - 1 if (hint := _HINT.match(data) or NETWORKX.match(data)) else 0
        while match := self._line.search(data, position):
            start, end = match.span()
            number += data.count(b"\n", position, start)
            self.source.check_line(end - start, number)
            line, text, position = number, match[0].decode(), end
            if self.is_comment(text.strip()):
                continue
            attributes = self._dict.search(text) if "{" in text else None
            if attributes and text.count('"', 0, attributes.start()) % 2 == 0:
                cells, position = self._with_attributes(text, attributes, position)
                number += data.count(b"\n", start, position)
            elif self.delimiter == SPACE:
                cells = _words(text)
            elif '"' in text:
                cells, position = self._quoted_cells(data, start, line)
                number += data.count(b"\n", start, position)
            else:
                cells = [cell.strip() for cell in text.split(self.delimiter)]
            if any(cells) or (self._keep_empty and len(cells) > 1):
                yield Row(line, cells)

    def is_comment(self, text: str) -> bool:
        """`# text` is a comment. `#text` is a label where the row looks like any other."""
        if not text.startswith(("#", "%", "// ")):
            return text.startswith(("```", "|", "-", ":-", "+-", "+=")) and bool(
                _MARKDOWN.fullmatch(text)
            )
        if self.delimiter != SPACE and text[1:2] == self.delimiter:
            return False
        return not self._hashtags or self.delimiter not in text or bool(_COMMENT.match(text))

    def _with_attributes(
        self, text: str, opening: re.Match[str], end: int
    ) -> tuple[list[str], int]:
        """networkx's dict is one cell, whatever it holds, even a line break."""
        ends, attributes = text[: opening.start()], text[opening.end() :].rstrip()
        if "}" not in attributes and (rest := _DICT_END.match(self.source.data, end)):
            attributes, end = attributes + rest[0].decode(), rest.end()
        if self.delimiter == SPACE:
            return [*_words(ends), attributes], end
        if not attributes.endswith("}"):  # More cells follow, so this is no line of networkx's.
            return self._quoted_cells(text.encode(), 0, None)[0], end
        return [*self._quoted_cells(ends.encode(), 0, None)[0], attributes], end

    def _quoted_cells(self, data: bytes, position: int, line: int | None) -> tuple[list[str], int]:
        """The cells of the row that starts at `position`, and where the row ends."""
        cells = []
        for match in self._cell.finditer(data, position):
            if match[1] is not None:
                cells.append(match[1].decode().replace('""', '"'))
            else:
                cells.append(match[2].decode().strip())
                if cells[-1].startswith('"') and cells[-1].count('"') == 1:
                    reason = "a quote is never closed. Close it; the file may be cut off."
                    raise self.source.error(line, reason)
            position = match.start(3)
            if match[3] in (b"\n", b""):
                break
        return cells, position


def candidates(source: Source) -> list[Table]:
    """The file under each delimiter that it may have, the likeliest first."""
    if source.delimiter:
        return [Table(source, source.delimiter)]
    if hint := _HINT.match(source.data):
        return [Table(source, hint[1].decode("latin-1"))]
    *marked, spaced = (Table(source, delimiter) for delimiter in DELIMITERS)
    marked = sorted(filter(_splits, marked), key=_regularity, reverse=True)
    return [*(marked or _unusual(spaced)), spaced]


def _unusual(spaced: Table) -> list[Table]:
    """If no row has two words, the one kind of punctuation in them separates the cells."""
    texts = (spaced.text(row)[:1000] for row in spaced.sample)
    words = [
        re.sub(r"(?<=\d[eE])[-+]|(?<=\d[:&]) +(?=-?\d)| +(?=& )|(?<= &) +", "", t) for t in texts
    ]
    if any(SPACE in word for word in words):
        return []
    found = [set(_PUNCTUATION.findall(word, 1)) for word in words]
    marks = set().union(*found)
    marks = marks - {"-"} or marks  # Beside another mark, it is a sign or a hyphen.
    usual = len(marks) == 1 and 2 * sum(marks <= row for row in found) >= len(found)
    return [Table(spaced.source, marks.pop())] if usual else []


def _splits(table: Table) -> bool:
    if table.delimiter.encode() not in _INERT.sub(b"", table.source.data[: 2**16]):
        return False
    later = table.sample[len(table.sample) // 2 :]  # Titles are in the first half.
    split = sum(len(row.filled) > 1 or row.cells[-1] == "" for row in later)
    regular = sum(len(row.cells) > 1 for row in table.sample)
    return 2 * split > len(later) or 2 * regular >= len(table.sample) > 0


def _regularity(table: Table) -> tuple[int, int]:
    widths = Counter(len(row.cells) for row in table.sample if len(row.cells) > 1)
    return widths.total(), max(widths.values())


def _words(text: str) -> list[str]:
    if '"' not in text and "(" not in text and text.isascii():
        return text.split()
    return [bare.strip() or quoted.replace('""', '"') for quoted, bare in _WORD.findall(text)]


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_fraction(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[0-9]*[.,]0*[1-9][0-9]*", cell))


def is_attributes(cell: str) -> bool:
    """Whether a cell is a dict, as networkx writes one after an edge."""
    return cell.startswith("{") and bool(re.match(_DICT, cell))


def name_words(cell: str) -> tuple[str, ...]:
    """A column name as lower-case words: `FromNodeId` and `from_node_id` are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:200])
    return tuple(re.findall(r"[0-9]+|[^\W\d_]+", spaced.lower()))


def quoted_cell(text: str, delimiter: str = ",") -> str:
    """`text` in a form that `Table` and other readers give back unchanged."""
    special = (
        re.search(r'^[#%/(\ufeff]|[\t\n\r",;|]', text) or text != text.strip() or delimiter in text
    )
    return '"' + text.replace('"', '""') + '"' if special or not text else text
