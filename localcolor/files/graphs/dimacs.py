"""DIMACS in text and binary, and PACE `.gr`, which is DIMACS without the letter `e`."""

import json
import re
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from localcolor.files.graphs.records import (
    GraphRecords,
    check_edge_count,
    numbered,
    vertex_number,
    weights_after_ends,
)
from localcolor.files.text.numbers import Pair, read_pairs, set_bits
from localcolor.files.text.source import Line, Source, whole
from localcolor.model.graph import Ids

BINARY = re.compile(rb"[ \t]*([0-9]{1,9})[ \t]*\r?\n(?=\s*[cp]\s)")
_COMMENTS = ("c", "C", "%", "#")
_LABEL = re.compile(r'c label ([0-9]{1,18}) (".*")')
_NO_EDGE = {"n", "v", "d", "x", "f"}  # Weights, coordinates, parameters and color lists.


class _Header(NamedTuple):
    line: int
    vertices: int
    edges: int
    labels: dict[int, str]
    ordered: bool


def read_text(source: Source) -> GraphRecords:
    header = _header(source, source.lines())
    body = (line for line in source.lines(_COMMENTS) if line.number > header.line)
    after, first = header.line, next(body, Line(0, ""))
    if header.ordered:  # PACE 2024 lists the vertices, one to a line, in an order of low cutwidth.
        for _ in range(header.vertices):
            if first.text.isdigit():
                after, first = first.number, next(body, Line(0, ""))
    letter = first.text[:1]
    marker = b"" if letter.isdigit() else letter.encode() if letter in ("a", "p") else b"e"
    careful = partial(_edge, source, header.vertices)
    highest = header.vertices, header.vertices
    u, v = read_pairs(source, after, careful, marker=marker, highest=highest)
    check_edge_count(source, u, v, header.edges)
    if len(u) > 2 * header.edges > 0:
        source.note(f"the header announces {header.edges:,} edges, but {len(u):,} are listed.")
    if source.data.find(b"\nf ", 0, source.data.rfind(b"f") + 2) >= 0:  # One letter is found fast.
        source.note("the color lists in its `f` lines are ignored. Give lists with --palettes.")
    records = _records(header, u, v)._replace(directed=marker == b"a" or None)
    if len(u) and len(first.text.split(maxsplit=4)) > 2 + len(marker):
        return records._replace(edge_rows=weights_after_ends(source, after, careful, len(u)))
    return records


def read_binary(source: Source) -> GraphRecords:
    """A preamble's length, the preamble, then row i of the lower triangle in i // 8 + 1 bytes."""
    raw = source.raw
    opening = BINARY.match(raw)
    if not opening:
        raise source.error(1, "expected the length of a binary DIMACS preamble. Check --format.")
    start = opening.end() + int(opening[1])
    preamble = raw[opening.end() : start].decode("latin-1").split("\n")
    header = _header(source, (Line(at, text.strip()) for at, text in enumerate(preamble, 2)))
    n = header.vertices
    size = (n // 8 + 1) * (4 * (n // 8) + n % 8)
    if len(raw) - start < size or raw[start + size :].strip(b"\0\x1a\r\n "):
        raise source.error(
            header.line,
            f"{n:,} vertices take {size:,} bytes of bits, but {max(len(raw) - start, 0):,} follow. "
            "The file is cut off or was copied as text. Get it again.",
        )
    packed = np.frombuffer(raw, dtype=np.uint8, count=size, offset=start)
    source.check_edges(int(np.bitwise_count(packed).sum()))
    row_starts = 8 * np.concatenate([[0], np.cumsum(np.arange(n) // 8 + 1)])
    bits = set_bits(packed)
    u = np.searchsorted(row_starts, bits, side="right") - 1
    v = bits - row_starts[u]
    return _records(header, u[v <= u] + 1, v[v <= u] + 1)


def _header(source: Source, lines: Iterable[Line]) -> _Header:
    labels: dict[int, str] = {}
    for line in lines:
        if label := _LABEL.fullmatch(line.text):
            labels[int(label[1])] = _unquoted(label[2])
        elif line.text and not line.text.startswith(_COMMENTS):
            words = line.text.split()
            counts = [count for count in map(whole, words[1:4]) if count is not None]
            if words[0].lower() != "p" or len(counts) < 2:
                raise source.expected(line, "the header `p edge VERTICES EDGES`")
            if words[1].lower() in ("cnf", "wcnf", "hs", "htd"):
                raise source.error(line.number, f"`p {words[1]}` is not a graph. Convert it first.")
            if words[1].lower() == "ocr" and len(words) > 4:
                counts = [sum(counts[:2]), whole(words[4]) or 0]
            source.check_vertices(counts[0], line.number)
            source.check_edges(counts[1], line.number)
            return _Header(line.number, counts[0], counts[1], labels, words[1].lower() == "ocr")
    raise source.error(1, "no header `p edge VERTICES EDGES` follows. The file seems cut off.")


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text)).encode(errors="replace").decode()
    except ValueError:
        return text


def _edge(source: Source, n: int, line: Line) -> Pair | None:
    words = line.text.lower().split()
    if line.text.startswith(_COMMENTS):
        return None
    if words[0] in _NO_EDGE:
        source.unused.add(f"the `{words[0]}` lines")
        return None
    if words[0] == "p" and (len(words) < 3 or not words[1].isdigit()):
        reason = "a second `p` line starts another graph. Put each graph in a file of its own."
        raise source.error(line.number, reason)
    ends = words[1:3] if words[0] in ("e", "a", "p") else words[:2]
    if len(ends) < 2 or not ends[0].lstrip("-").isdigit():
        raise source.expected(line, "an edge with two vertex numbers")
    return vertex_number(source, line, ends[0], n), vertex_number(source, line, ends[1], n)


def _records(header: _Header, u: Ids, v: Ids) -> GraphRecords:
    """Comments `c label 1 "name"`, as `write_graph` leaves them, name the vertices if all do."""
    n, labels = header.vertices, header.labels
    if len(set(labels.values())) == len(labels) == n > 0 and (min(labels), max(labels)) == (1, n):
        return GraphRecords([labels[vertex] for vertex in range(1, n + 1)], u - 1, v - 1)
    return numbered(n, u, v)
