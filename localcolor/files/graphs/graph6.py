"""nauty's graph6, digraph6 and sparse6: one graph per line, six bits per character.

The size is checked before anything is allocated. Vertices count from 0, as in nauty and networkx.
"""

import re
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from localcolor.files.graphs.records import GraphRecords, numbered
from localcolor.files.text.numbers import set_bits
from localcolor.files.text.source import Line, Source
from localcolor.model.graph import Ids

_CODE = re.compile(r"(?:>>\w+6<<)?([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
_ONLY_HEADER = re.compile(r">>\w+6<<")


def fits(line: Line) -> bool:
    """Whether a line of a file without a telling name is a whole graph."""
    code = _CODE.fullmatch(line.text)
    return bool(code and (code[1] == ":" or len(code[3]) == _length(code[1], _order(code[2]))))


def read(source: Source) -> GraphRecords:
    lines = [line for line in source.lines(("#",)) if not _ONLY_HEADER.fullmatch(line.text)]
    for line in islice(lines, 2):
        _code(source, line)
    line = lines[source.pick(len(lines), lines[1].number if len(lines) > 1 else None)]
    kind, size, body = _code(source, line).groups()
    source.shape = {":": "sparse6", "&": "digraph6", "": "graph6"}[kind]
    n = _order(size)
    source.check_vertices(n, line.number)
    sixes = np.frombuffer(body.encode(), dtype=np.uint8) - np.uint8(63)
    u, v = _sparse(source, line, n, sixes) if kind == ":" else _dense(source, line, kind, n, sixes)
    return numbered(n, u, v, first=0)._replace(directed=kind == "&")


def _code(source: Source, line: Line) -> re.Match[str]:
    code = _CODE.fullmatch(line.text)
    if not code:
        raise source.expected(line, "graph6 or sparse6, in the characters from ? to ~")
    return code


def _order(size: str) -> int:
    digits = size[{1: 0, 4: 1, 8: 2}[len(size)] :]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _bits(kind: str, n: int) -> int:
    return n * n if kind == "&" else n * (n - 1) // 2


def _length(kind: str, n: int) -> int:
    return -(-_bits(kind, n) // 6)


def _dense(
    source: Source, line: Line, kind: str, n: int, sixes: NDArray[np.uint8]
) -> tuple[Ids, Ids]:
    if len(sixes) != _length(kind, n):
        reason = f"{n:,} vertices take {_length(kind, n):,} characters, not {len(sixes):,}."
        raise source.error(line.number, f"{reason} The line is cut off or damaged.")
    source.check_edges(int(np.bitwise_count(sixes).sum()), line.number)
    ones = set_bits(sixes, width=6)
    ones = ones[ones < _bits(kind, n)]
    if kind == "&":
        return ones // n, ones % n
    starts = np.cumsum(np.arange(n)) - np.arange(n)
    v = np.searchsorted(starts, ones, side="right") - 1
    return ones - starts[v], v


def _sparse(source: Source, line: Line, n: int, sixes: NDArray[np.uint8]) -> tuple[Ids, Ids]:
    """Each record (b, x) adds b to the current vertex, then jumps up to x or joins x to it."""
    width = max((n - 1).bit_length(), 1) + 1
    count = 6 * len(sixes) // width
    source.check_edges(count - n - 6, line.number)  # At most n jumps, and the padding.
    bits = np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()
    if len(bits) - count * width > 5:
        raise source.error(line.number, "the last edge is incomplete. The line seems cut off.")
    records = bits[: count * width].reshape(count, width)
    x = np.zeros(count, dtype=np.int64)
    for place in range(1, width):
        x = 2 * x + records[:, place]
    steps = np.cumsum(records[:, 0], dtype=np.int64)
    jumps = np.maximum.accumulate(np.concatenate([[0], x - steps]))
    current = steps + jumps[:-1]
    joins = (x <= current) & (current < n)
    return x[joins], current[joins]
