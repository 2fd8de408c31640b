"""Tell what a table's rows are: a matrix, neighbor lists, or edges.

Every line and cell must be accounted for, as an end, a name, a weight or attribute, a header or a
comment. Where two readings fit and differ, the evident one is taken with a note; if none is
evident, the error names the option that settles it. Decisions rest on the table's first rows, and
the reader that is chosen holds all other rows to them.
"""

import re
from itertools import islice

from localcolor.files.graphs.records import GraphRecords
from localcolor.files.graphs.tables import announced, edgelist, lists, matrix, positions
from localcolor.files.text.source import Source, shown
from localcolor.files.text.table import DELIMITERS, Table, candidates, is_number

_SINGLE_QUOTED = re.compile(rb"""(?<![^\s,;|])'((?:[^'"\n]|'(?=[^\s,;|])){1,200})'(?![^\s,;|])""")
_SECTION = re.compile(r"[*@\[]?(nodes?|vertex|vertices|edges?|arcs?|ties?|links?)[\]:]?")


def read(source: Source) -> GraphRecords:
    _drop_terminators(source)
    _requote(source)
    claims = announced.in_comments(source)
    announced.in_words(source, claims)
    tables = candidates(source)
    table = _likeliest(source, tables)
    if not table.sample:
        next(table.rows(), None)  # Raises if a fault is what left the sample empty.
    if table.delimiter not in DELIMITERS and not source.delimiter:
        source.facts.append(f"cells split at {shown(table.delimiter)}")
    if source.options.range:
        return positions.read(table)
    if not (source.options.columns or claims.describes_graph or claims.edges):
        positions.refuse_as_edges(table)
    if source.options.columns or claims.konect or claims.edges is not None or not table.sample:
        return edgelist.read(table, claims)
    records = lists.evident(table, tables[-1]) or matrix.evident(tables)
    if records is None:
        _check_brackets(table)
        _check_sections(table)
    return records or lists.uneven(table) or edgelist.read(table, claims)


def read_lists(source: Source) -> GraphRecords:
    """Matrices go by the same extensions as lists, so only --format rules them out."""
    tables = candidates(source)
    if source.options.format or lists.are_mirrored(tables[0]):
        return lists.read(tables)
    return matrix.evident(tables, for_lists=True) or lists.read(tables)


def _drop_terminators(source: Source) -> None:
    """In `1 2;`, as MATLAB or DOT would end a line, the semicolon separates nothing."""
    lines = [line.text for line in islice(source.lines(("#", "%")), 20)]
    if len(lines) > 1 and all(re.fullmatch(r"[^;,\t ]+ [^;,\t]+;", text) for text in lines[:-1]):
        source.data = re.sub(rb"(?m);[ \t]*$", b"", source.data)


def _requote(source: Source) -> None:
    """Gephi lets single quotes stand for double ones. A few are more likely part of a name."""
    opening = source.data[: 2**16]
    if b"'" not in opening or re.search(rb'["{\[]|\(\'', opening):
        return
    names = set(_SINGLE_QUOTED.findall(opening))
    lines = [line for line in opening.splitlines() if line.strip()]
    usual = 2 * sum(bool(_SINGLE_QUOTED.search(line)) for line in lines) > len(lines)
    if usual or names.intersection(re.split(rb"[\s,;|]+", _SINGLE_QUOTED.sub(b"", opening))):
        source.data = _SINGLE_QUOTED.sub(
            lambda cell: b'"%s"' % cell[1].replace(b"''", b"'"), source.data
        )
        source.facts.append("labels in single quotes")


def _likeliest(source: Source, tables: list[Table]) -> Table:
    kind = source.options.format or source.extension[1:]
    *marked, spaced = tables
    if not marked:
        return spaced
    if kind in ("csv", "tsv"):
        return next((t for t in marked if kind == "tsv" and t.delimiter == "\t"), marked[0])
    return spaced if _ends_are_words(spaced, marked[0]) else marked[0]


def _ends_are_words(spaced: Table, marked: Table) -> bool:
    """Whether the delimiter only occurs after the ends, as in `1 2 {'a': 1, 'b': 2}`."""
    rows = spaced.sample[len(spaced.sample) // 2 :]
    if not rows:
        return False
    if marked.delimiter == "\t":
        padded = not any(row.cell(1) and row.cell(0) for row in marked.sample)
        numbers = all(row.cell(0).isdigit() and row.cell(1).isdigit() for row in rows)
        words = all(" " not in cell for cell in marked.sample[0].cells[:2])
        header = len(marked.sample[0].filled) > 1 and not is_number(spaced.sample[0].cells[0])
        return padded or (numbers and (words or not header) and marked.sample[0].cells[0] != "")
    return all(
        len(row.cells) > 1
        and marked.delimiter not in row.cells[0] + row.cells[1]
        and (row.cell(2)[:1] in ("", "{", "#") or is_number(row.cells[2]))
        for row in rows
    )


def _check_brackets(table: Table) -> None:
    """Python's tuples and lists, printed, fall apart at their own commas."""
    if b'"' not in table.source.data[: 2**16]:
        row = table.sample[0]
        if re.fullmatch(r"[(\[][^)\]]*", row.cells[0]) and re.search(r"[)\]]", table.text(row)):
            reason = f"{shown(table.text(row))} has a bracket that spans several cells."
            raise table.source.error(row.line, f"{reason} Remove them, or quote each label.")


def _check_sections(table: Table) -> None:
    """Refuse rows that words such as `*nodes` and `*links`, or `v` and `e`, sort into kinds."""
    rows = [row for row in table.sample if len(row.filled) > 1 or not row.cells[0][:1].isalpha()]
    seconds = {row.cell(1).lower() for row in rows}
    firsts = {row.cells[0].lower(): row for row in reversed(rows)}
    kinds = [word for word in firsts if _SECTION.fullmatch(word) and word not in seconds]
    if firsts.keys() <= set("tvenc") and max(map(len, (row.cells for row in rows)), default=0) > 2:
        kinds = list(firsts) if {"v", "e"} <= firsts.keys() - seconds else []
    if (len(kinds) > 1 and firsts[kinds[-1]] is rows[0]) or (kinds and kinds[-1][0] in "*["):
        row = firsts[kinds[-1]]
        reason = f"{shown(table.text(row))} starts a section of a format that is not known."
        remedy = "Export GraphML or an edge list; if it is an edge, choose --columns 1,2."
        raise table.source.error(row.line, f"{reason} {remedy}")
