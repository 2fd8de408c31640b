"""Sets of small natural numbers as Python integers: bit i is set if i is a member."""

import math
import struct
from collections.abc import Collection
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

_FEW = 12  # Beyond this, numpy is quicker than a loop.
_LARGEST_BATCH = 32


def bitmap(numbers: Collection[int], below: float = math.inf) -> int:
    """Raises `ValueError` unless all are natural numbers that are below the bound."""
    if len(numbers) <= _FEW:
        bits = 0
        for number in numbers:
            if not isinstance(number, int) or not 0 <= number < below:
                raise ValueError(f"a bitmap cannot hold {number!r}")
            bits |= 1 << number
        return bits
    try:  # `struct` reads the numbers in half of numpy's time, and refuses what is no integer.
        places = np.frombuffer(struct.Struct(f"{len(numbers)}Q").pack(*numbers), np.uint64)
    except struct.error as error:
        raise ValueError(f"a bitmap cannot hold these numbers: {error}") from None
    if (greatest := int(places.max())) >= below:
        raise ValueError(f"a bitmap cannot hold {greatest}")
    flags = np.zeros(greatest + 1, np.bool_)
    flags[places.view(np.int64)] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def ones(bits: int) -> list[int]:
    """The members, in ascending order."""
    highest: list[int] = []
    while len(highest) < _FEW and bits:
        highest.append(bits.bit_length() - 1)
        bits ^= 1 << highest[-1]
    if not bits:
        return highest[::-1]
    packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    rest: list[int] = np.unpackbits(packed, bitorder="little").view(np.bool_).nonzero()[0].tolist()
    return rest + highest[::-1]


class PackedBitmap(bytes):
    """A bitmap as 64-bit words, which numpy can read for many bitmaps at once.

    It stands in for its integer, also in the log and in the size of a message.
    """

    __slots__ = ()

    def __int__(self) -> int:
        return int.from_bytes(self, "little")


Integral.register(PackedBitmap)


def packed(numbers: Collection[int], below: int) -> PackedBitmap:
    return PackedBitmap(bitmap(numbers).to_bytes(8 * (below // 64 + 1), "little"))


def sharing_less(mine: PackedBitmap, others: list[PackedBitmap], least: int) -> list[int]:
    """The places in `others` of those with fewer than `least` members of `mine`. All are as wide.

    Counting bits costs far more than intersecting. So count once for the intersection of a whole
    batch: if that has enough members of `mine`, then so has each bitmap in the batch.
    """
    if len(others) <= _FEW:
        bits = int(mine)
        return [at for at, each in enumerate(others) if (bits & int(each)).bit_count() < least]
    count = math.ceil(len(others) / _batch_size(mine, others, least))
    batches = _rows([mine]).repeat(count, axis=0)  # Batch i has the places i, i + count, and so on.
    for start in range(0, len(others), count):
        rows = _rows(others[start : start + count])
        batches[: len(rows)] &= rows
    doubtful = _with_fewer(batches, least)
    if count == len(others) or not doubtful:
        return doubtful
    places = [at for batch in doubtful for at in range(batch, len(others), count)]
    rows = _rows([others[at] for at in places]) & _rows([mine])
    return [places[row] for row in _with_fewer(rows, least)]


def _rows(bitmaps: list[PackedBitmap]) -> NDArray[np.uint64]:
    return np.frombuffer(b"".join(bitmaps), np.uint64).reshape(len(bitmaps), -1)


def _with_fewer(rows: NDArray[np.uint64], least: int) -> list[int]:
    """The numbers of the rows that have fewer than `least` ones."""
    numbers: list[int] = (np.bitwise_count(rows).sum(1, np.int32) < least).nonzero()[0].tolist()
    return numbers


def _batch_size(mine: PackedBitmap, others: list[PackedBitmap], least: int) -> int:
    """How many typical bitmaps `mine` can be intersected with, and still have `least` members."""
    bits, size = int(mine), 1
    shared = sorted((bits & int(each)).bit_count() for each in others[:: len(others) // 6])
    count, typical = bits.bit_count(), shared[len(shared) // 2]
    while size < _LARGEST_BATCH and count * (typical / count) ** (size + 2) >= least:
        size += 1
    return size
