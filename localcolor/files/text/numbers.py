"""Numbers out of text: one in any notation, or whole numbers without a Python step per line.

Only what is plainly a number is taken. Every other line goes to the caller, who can judge it
with care and name it in an error.
"""

import re
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from localcolor.files.text.source import Line, Source
from localcolor.model.graph import Ids

_BLOCK = 2**18
_MAX_DIGITS = 18
_NOTATION = str.maketrans(",dDi", ".eej")
_NEWLINE, _SPACE, _ZERO = b"\n 0"

Pair = tuple[int, int]
Careful = Callable[[Line], Pair | None]


def real(word: str) -> float | None:
    """A number as C, Fortran, MATLAB or a European locale spells it; of a complex one, its size."""
    try:
        return float(word) if "_" not in word else None
    except ValueError:
        if not re.fullmatch(r"\(?[-+]?[.,]?[0-9][-+0-9.,eEdD]*[ij]?\)?", word):
            return None
    try:
        value = complex(word.translate(_NOTATION))
    except ValueError:
        return None
    return abs(value) if value.imag else value.real


class Block:
    """Some whole lines, cut into words at white space. Lines without words are left out."""

    def __init__(self, data: bytes, number: int) -> None:
        self._data, self._number = data, number
        self._bytes = np.frombuffer(data, dtype=np.uint8)
        bounds = np.flatnonzero(np.diff(self._bytes > _SPACE, prepend=False, append=False))
        self._starts, self._ends = bounds[0::2], bounds[1::2]
        self._breaks = np.concatenate([[-1], np.flatnonzero(self._bytes == _NEWLINE), [len(data)]])
        firsts = _words_before(self._breaks, self._starts)
        widths = np.diff(firsts)
        self._rows = np.flatnonzero(widths)
        self._firsts, self.widths = firsts[self._rows], widths[self._rows]

    def column(self, index: int) -> Ids:
        """Each line's word at `index` as a number, or -1. `007` is a label, not a number."""
        words = np.minimum(self._firsts + index, len(self._starts) - 1)
        starts, ends = self._starts[words], self._ends[words]
        sizes = ends - starts
        bad = (self.widths <= index) | (sizes > _MAX_DIGITS)
        bad |= (self._bytes[starts] == _ZERO) & (sizes > 1)
        values = np.zeros(len(words), dtype=np.int64)
        for place in range(min(int(sizes.max(initial=0)), _MAX_DIGITS), 0, -1):
            digits = (self._bytes.take(ends - place, mode="clip") - _ZERO) * (sizes >= place)
            bad |= digits > 9
            values *= 10
            values += digits
        values[bad] = -1
        return values

    def starts_with(self, letter: bytes) -> NDArray[np.bool_]:
        """Which lines have this one letter as their first word."""
        starts, ends = self._starts[self._firsts], self._ends[self._firsts]
        found: NDArray[np.bool_] = (self._bytes[starts] == letter[0]) & (ends - starts == 1)
        return found

    def index_of(self, line: Line) -> int:
        return int(np.searchsorted(self._rows, line.number - self._number))

    def lines(self, chosen: NDArray[np.bool_]) -> Iterator[Line]:
        for row in self._rows[chosen].tolist():
            text = self._data[self._breaks[row] + 1 : self._breaks[row + 1]].decode().strip()
            if text:
                yield Line(self._number + row, text)


def _words_before(breaks: Ids, starts: Ids) -> Ids:
    """For each line break. Most blocks have as many words in every line, which needs no search."""
    line_starts = breaks[:-2] + 1  # Of the lines that end in a break.
    width, rest = divmod(len(starts), max(len(line_starts), 1))
    is_even = width and not rest and starts[-1] < breaks[-2]
    if is_even and np.array_equal(starts[::width], line_starts):
        return np.minimum(np.arange(len(breaks)) * width, len(starts))
    return np.searchsorted(starts, breaks, side="right")


def blocks(source: Source, after_line: int, delimiter: bytes = b" ") -> Iterator[Block]:
    """The rest of the file, in pieces that fit the processor's cache."""
    data, start, number = source.data, 0, after_line + 1
    for _ in range(after_line):
        start = data.find(b"\n", start) + 1 or len(data)
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        breaks = data.count(b"\n", start, end - 1)
        source.check_line(end - start - _BLOCK, number + breaks)
        lines = data[start:end]
        yield Block(lines if delimiter == b" " else lines.replace(delimiter, b" "), number)
        start, number = end, number + breaks + 1


def read_pairs(
    source: Source,
    after_line: int,
    careful: Careful,
    *,
    marker: bytes = b"",
    highest: Pair = (10**_MAX_DIGITS, 10**_MAX_DIGITS),
    lowest: int = 1,
    width: int = 2,
) -> tuple[Ids, Ids]:
    """The two numbers that open each line, or follow its `marker`.

    A line with fewer than `width` words after the marker, or with anything but two numbers within
    the bounds, goes to `careful`, which returns its pair, returns None to skip it, or raises.
    """
    firsts, seconds, count = [np.empty(0, dtype=np.int64)], [np.empty(0, dtype=np.int64)], 0
    small = np.min_scalar_type(-max(highest) - 1)  # Fresh memory is slow to touch.
    for block in blocks(source, after_line):
        u, v = block.column(len(marker)), block.column(len(marker) + 1)
        plain = (u >= lowest) & (u <= highest[0]) & (v >= lowest) & (v <= highest[1])
        plain &= block.widths >= width + len(marker)
        if marker:
            plain &= block.starts_with(marker)
        for line in block.lines(~plain):
            if pair := careful(line):
                at = block.index_of(line)
                (u[at], v[at]), plain[at] = pair, True
        firsts.append(u[plain].astype(small))
        seconds.append(v[plain].astype(small))
        count += len(firsts[-1])
        source.check_edges(count)
    return np.concatenate(firsts), np.concatenate(seconds)


def set_bits(packed: NDArray[np.uint8], width: int = 8) -> Ids:
    """The positions of the ones, where each byte holds `width` bits, the highest first."""
    used = np.flatnonzero(packed)
    bits = np.flatnonzero(np.unpackbits(packed[used]))
    positions: Ids = used[bits >> 3] * width + (bits & 7) - (8 - width)
    return positions
