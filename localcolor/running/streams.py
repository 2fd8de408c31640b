"""The vertices' random streams for the built-in algorithms, without their 2.5 KB of state each.

A stream gives exactly the numbers of `random.Random(f"{seed}/{id}")`. Most vertices need only a
few, so the generator's first words are computed for thousands of vertices at once, and only those
are kept. A stream that needs more becomes the real generator, at the same point.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from hashlib import sha512
from itertools import chain, cycle, groupby, repeat
from random import Random
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")
Words = NDArray[np.uint32]

FEWEST_VERTICES = 3000
"""Below this, seeding one generator after another is quicker."""
_KEPT = 32
_BATCH = 4096
_SIZE, _SHIFT = 624, 397  # Of the Mersenne Twister.


class _FirstWords:
    """The first words of one shard's streams. None is computed before a vertex asks for its own."""

    def __init__(self, seed: int, ids: Sequence[int]) -> None:
        self.seed, self.ids = seed, ids
        self.words: Sequence[int] = ()

    def compute(self) -> Sequence[int]:
        words, done = np.empty((len(self.ids), _KEPT), np.uint32), 0
        state = np.empty((_SIZE, min(_BATCH, len(self.ids))), np.uint32)
        spelled = (b"%d/%%d" % self.seed).__mod__
        for start in range(0, len(self.ids), _BATCH):
            texts = map(spelled, self.ids[start : start + _BATCH])
            alike = [_keys(list(group)) for _, group in groupby(texts, len)]
            for _, group in groupby(alike, len):
                keys = np.concatenate(list(group), axis=1)
                count = keys.shape[1]
                words[done : done + count] = _outputs(_seeded(state[:, :count], keys)).T
                done += count
        self.words = words.reshape(-1).data
        return self.words


class Stream:
    """Its other methods are properties, as a `__getattr__` would slow every attribute."""

    __slots__ = ("_at", "_end", "_real", "_source", "_words")

    def __init__(self, source: _FirstWords, index: int) -> None:
        self._source, self._words = source, source.words or source.compute()
        self._at = index * _KEPT
        self._end = self._at + _KEPT
        self._real: Random | None = None

    def choice(self, items: Sequence[Item]) -> Item:
        count, at = len(items), self._at
        shift = 32 - count.bit_length()
        while at < self._end and shift >= 0:
            place = self._words[at] >> shift
            at += 1
            if place < count:
                self._at = at
                return items[place]
        return self.real().choice(items)

    def random(self) -> float:
        words, at = self._words, self._at
        if at + 2 > self._end:
            return self.real().random()
        self._at = at + 2
        return ((words[at] >> 5) * 2**26 + (words[at + 1] >> 6)) / 2**53

    def real(self) -> Random:
        """The whole generator, which takes over from here on."""
        if self._real is None:
            self._real = Random(f"{self._source.seed}/{self._source.ids[self._end // _KEPT - 1]}")
            self._real.getrandbits(32 * (_KEPT - (self._end - self._at)))
            self._at = self._end
        return self._real


def _delegated(name: str) -> property:
    return property(lambda stream: getattr(stream.real(), name))


for _name in dir(Random):
    if not (_name.startswith("_") or hasattr(Stream, _name)):
        setattr(Stream, _name, _delegated(_name))


def of_shard(seed: int, ids: Sequence[int]) -> Callable[[int], Random]:
    """The stream at each index."""
    return cast(Callable[[int], Random], partial(Stream, _FirstWords(seed, ids)))


def _keys(texts: list[bytes]) -> Words:
    """As `Random.seed` has it: the text and its hash are one number, cut up from the low end."""
    padding = bytes(-len(texts[0]) % 4)
    joined = padding + padding.join([text + sha512(text).digest() for text in texts])
    return np.frombuffer(joined, ">u4").reshape(len(texts), -1)[:, ::-1].T.astype(np.uint32, "C")


def _seeded(state: Words, keys: Words) -> Words:
    """The Mersenne Twister's `init_by_array`, with one column per generator."""
    start, falling = _constants()
    added = cycle(list(keys + np.arange(len(keys), dtype=np.uint32)[:, None]))
    rows, mixed = list(state), np.empty_like(state[0])
    shift, first, second = (np.array(x, np.uint32) for x in (30, 1664525, 1566083941))
    steps = chain(
        zip(repeat(first), [*start[1:], rows[1]], added, [*rows[1:], rows[1]]),
        ((second, rows[at], falling[at], rows[at]) for at in [*range(2, _SIZE), 1]),
    )
    last = np.full_like(mixed, start[0])
    for factor, old, term, row in steps:
        np.right_shift(last, shift, mixed)
        np.bitwise_xor(mixed, last, mixed)
        np.multiply(mixed, factor, mixed)
        np.bitwise_xor(mixed, old, mixed)
        last = np.add(mixed, term, row)
    state[0] = 2**31
    return state


@cache
def _constants() -> tuple[list[Words], list[Words]]:
    """The state before any key, and 0, -1, -2, …. numpy is quickest with them as 0-d arrays."""
    start = [19650218]
    for at in range(1, _SIZE):
        start.append((1812433253 * (start[-1] ^ start[-1] >> 30) + at) % 2**32)
    falling = [np.array(-at % 2**32, np.uint32) for at in range(_SIZE)]
    return [np.array(word, np.uint32) for word in start], falling


def _outputs(state: Words) -> Words:
    pair = state[:_KEPT] & 2**31 | state[1 : _KEPT + 1] & 2**31 - 1
    words = state[_SHIFT : _SHIFT + _KEPT] ^ pair >> 1 ^ (pair & 1) * 0x9908B0DF
    words ^= words >> 11
    words ^= words << 7 & 0x9D2C5680
    words ^= words << 15 & 0xEFC60000
    return cast(Words, words ^ words >> 18)
