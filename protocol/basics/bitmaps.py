"""Sets of small natural numbers as Python integers: bit i is set if i is a member."""

import math
import struct
from collections.abc import Collection

import numpy as np

_FEW = 12  # Beyond this, numpy is quicker than a loop.


def bitmap(numbers: Collection[int], below: float = math.inf) -> int:
    """Raises `ValueError` unless all are natural numbers that are below the bound."""
    if len(numbers) <= _FEW:
        bits = 0
        for number in numbers:
            if type(number) is not int or not 0 <= number < below:
                raise ValueError(f"a bitmap cannot hold {number!r}")
            bits |= 1 << number
        return bits
    try:  # `struct` reads the numbers in half of numpy's time, and refuses what is no integer.
        places = np.frombuffer(struct.pack(f"{len(numbers)}Q", *numbers), np.uint64)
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
