"""METIS and Chaco: a header, then one line of neighbors per vertex, which may be empty."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from localcolor.files.graphs.records import GraphRecords, numbered, vertex_number
from localcolor.files.text.source import Line, Source
from localcolor.model.errors import InputError
from localcolor.model.graph import Ids

_COMMENTS = ("%", "#")
_HEADER = re.compile(r"([0-9]{1,30})\s+([0-9]{1,30})(?:\s+([01]{1,3})(?:\s+([0-9]{1,9}))?)?")


class _MetisHeader(NamedTuple):
    line: int
    vertices: int
    edges: int
    skip: int
    """The numbers before a line's first neighbor: the vertex's size and weights."""
    step: int
    """2 if a weight follows each neighbor."""


def fits(source: Source) -> bool:
    """Whether a file without a telling name is METIS in every count."""
    try:
        header = _header(source)
        comments = source.data.count(b"%") + source.data.count(b"#")
        filled = source.data.strip().count(b"\n") - comments
        if header.edges == 0 or filled > header.vertices:
            return False
        u, v, _ = _arcs(source, header)
    except InputError:
        return False
    return len(u) == 2 * header.edges and _one_way(u, v, header.vertices) is None


def read(source: Source) -> GraphRecords:
    header = _header(source)
    u, v, lines = _arcs(source, header)
    if len(lines) < header.vertices and len(u) < 2 * header.edges:
        source.falls_short(len(lines), header.vertices, "vertex lines")
    elif (arc := _one_way(u, v, header.vertices)) is not None:
        fact = f"vertex {u[arc]} lists {v[arc]}, but {v[arc]} does not list {u[arc]}"
        source.doubt(lines[u[arc] - 1], fact, "The file is damaged, or needs another --format")
    elif header.edges not in (len(u) // 2, (len(u) + int((u == v).sum())) // 2):
        source.note(f"the header announces {header.edges:,} edges, but {len(u) // 2:,} are listed.")
    if header.skip or header.step > 1:
        source.unused.add("the weights")
    return numbered(header.vertices, u, v)._replace(mirrored=True, directed=False)


def _header(source: Source) -> _MetisHeader:
    line = next(source.lines(_COMMENTS), Line(source.last_line, ""))
    match = _HEADER.fullmatch(line.text)
    if not match:
        raise source.expected(line, "the METIS header `VERTICES EDGES [FMT [NCON]]`")
    source.check_vertices(int(match[1]), line.number)
    source.check_edges(int(match[2]), line.number)
    sizes, weights, edge_weights = map(int, (match[3] or "").zfill(3))
    skip = sizes + weights * max(int(match[4] or 1), 1)
    if match[3] == "100" and _count_words(source) == int(match[2]) + len(line.text.split()):
        # The 10th DIMACS challenge marks multigraphs so, and counts their entries.
        return _MetisHeader(line.number, int(match[1]), int(match[2]) // 2, 0, 1)
    return _MetisHeader(line.number, int(match[1]), int(match[2]), skip, 1 + edge_weights)


def _count_words(source: Source) -> int:
    return sum(len(line.text.split()) for line in source.lines(_COMMENTS))


def _vertex_lines(source: Source, header: _MetisHeader) -> list[Line]:
    """Empty lines are isolated vertices, unless there are enough lines without them."""
    filled: list[Line] = []
    lines: list[Line] = []
    previous = header.line
    for line in source.lines():
        if line.number > header.line:
            gap = range(previous + 1, line.number)[: header.vertices + 1 - len(lines)]
            lines += (Line(number, "") for number in gap if len(lines) <= header.vertices)
            previous = line.number
            if not line.text.startswith(_COMMENTS):
                lines.append(line)
                filled.append(line)
            if len(filled) > header.vertices:
                break
    if len(lines) > header.vertices and len(filled) != header.vertices:
        extra = next((line for line in lines[header.vertices :] if line.text), None)
        if extra:
            reason = f"more vertex lines than the {header.vertices:,} that the header announces."
            raise source.error(extra.number, f"{reason} Correct it, or choose a --format.")
    return filled if len(filled) == header.vertices else lines[: header.vertices]


def _arcs(source: Source, header: _MetisHeader) -> tuple[Ids, Ids, list[int]]:
    """Both ends of every listed neighbor, and each vertex's line."""
    lines = _vertex_lines(source, header)
    targets, degrees = array("q"), []
    for line in lines:
        neighbors = _neighbors(source, header, line)
        targets.extend(neighbors)
        degrees.append(len(neighbors))
        source.check_edges(len(targets) // 2, line.number)
    sources = np.repeat(np.arange(1, len(lines) + 1), np.array(degrees, dtype=np.int64))
    return sources, np.array(targets, dtype=np.int64), [line.number for line in lines]


def _neighbors(source: Source, header: _MetisHeader, line: Line) -> list[int]:
    source.check_line(len(line.text), line.number)
    words = line.text.split()
    if words and (len(words) < header.skip or (len(words) - header.skip) % header.step):
        raise source.expected(line, "the weights that the header's FMT announces")
    words = words[header.skip :: header.step]
    try:
        numbers = list(map(int, words))
        if not numbers or 1 <= min(numbers) <= max(numbers) <= header.vertices:
            return numbers
    except ValueError:
        pass
    return [vertex_number(source, line, word, header.vertices) for word in words]


def _one_way(u: Ids, v: Ids, n: int) -> int | None:
    """The first arc whose reverse is missing."""
    arcs, reverse = np.sort(u * (n + 1) + v), v * (n + 1) + u
    if np.array_equal(arcs, np.sort(reverse)):
        return None
    missing = np.flatnonzero(arcs.take(np.searchsorted(arcs, reverse), mode="clip") != reverse)
    return int(missing[0]) if len(missing) else None
