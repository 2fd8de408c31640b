"""Palettes, stored as the given colors and those taken from them.

A palette of Δ+1 colors then costs no memory until neighbors commit, which keeps a large star cheap.
A few taken colors are a `set`. Many are a `ColorBitmap`, if they are small natural numbers.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from contextlib import suppress
from dataclasses import dataclass
from itertools import filterfalse
from random import Random
from typing import Any, NamedTuple, overload

from protocol.basics.bitmaps import bitmap, ones

NOTHING: frozenset[int] = frozenset()
"""The taken colors at the start. Vertices share it, since even an empty set takes 216 bytes."""
_BLIND_DRAWS = range(8)
_FEWEST_IN_A_BITMAP = 64
_BITS_PER_COLOR = 256  # A `set` takes at least so much, so a wider bitmap would save nothing.


@dataclass(frozen=True, slots=True)
class ColorBitmap(AbstractSet[int]):
    """Stands in for a frozenset of colors, also in the log and in the size of a message."""

    bits: int

    def __contains__(self, color: Any) -> bool:
        if type(color) is not int:  # Such as one of numpy's, from a user's step.
            return color in ones(self.bits)
        return color >= 0 and self.bits >> color & 1 == 1

    def __iter__(self) -> Iterator[int]:
        return iter(ones(self.bits))

    def __len__(self) -> int:
        return self.bits.bit_count()

    def union(self, colors: Iterable[int]) -> frozenset[int]:
        return frozenset(self).union(colors)

    @classmethod
    def _from_iterable(cls, colors: Iterable[Any]) -> frozenset[Any]:
        """`collections.abc.Set` makes the results of its operators with this."""
        return frozenset(colors)


Taken = set[int] | frozenset[int] | ColorBitmap


class Colors(NamedTuple):
    """A palette as a message carries it."""

    given: Sequence[int]
    taken: frozenset[int] | ColorBitmap


def with_colors(taken: Taken, colors: Collection[int]) -> Taken:
    """`taken` and these colors. If it is a `set`, it may be changed and returned."""
    count = len(taken) + len(colors)
    if type(taken) is ColorBitmap:
        try:
            return ColorBitmap(taken.bits | bitmap(colors, _BITS_PER_COLOR * count))
        except ValueError:
            return {*taken, *colors}
    if count >= _FEWEST_IN_A_BITMAP and count.bit_length() > len(taken).bit_length():
        with suppress(ValueError):  # Tried again whenever the set has doubled.
            return ColorBitmap(bitmap([*taken, *colors], _BITS_PER_COLOR * count))
    if not isinstance(taken, set):
        return {*taken, *colors}
    taken.update(colors)
    return taken


def frozen(taken: Taken) -> frozenset[int] | ColorBitmap:
    return frozenset(taken) if isinstance(taken, set) else taken


def _is_interval(given: Sequence[int]) -> bool:
    """Whether these are consecutive natural numbers, as 1..Δ+1 and 1..deg+1 are."""
    return type(given) is range and given.step == 1 and given.start >= 0


def count_free(given: Sequence[int], taken: AbstractSet[int]) -> int:
    if type(taken) is ColorBitmap:
        if _is_interval(given):
            first, beyond = taken.bits >> given[0], taken.bits >> given[-1] + 1
            return len(given) - first.bit_count() + beyond.bit_count()
        taken = set(taken)
    if not taken:
        return len(given)
    if isinstance(given, range):
        inside = given.step == 1 and min(taken) in given and max(taken) in given
        return len(given) - (len(taken) if inside else sum(map(given.__contains__, taken)))
    return len(given) - sum(map(taken.__contains__, given))


def _free_colors(
    given: Sequence[int], taken: AbstractSet[int], avoided: AbstractSet[int]
) -> list[int]:
    """In ascending order."""
    if type(taken) is ColorBitmap and _is_interval(given):
        free = ((2 << given[-1]) - (1 << given[0])) & ~taken.bits
        if type(avoided) is ColorBitmap:
            return ones(free & ~avoided.bits)
        return [*filterfalse(avoided.__contains__, ones(free))]
    return [*filterfalse({*taken, *avoided}.__contains__, given)]


def first_free(given: Sequence[int], taken: AbstractSet[int]) -> int:
    return next(filterfalse(taken.__contains__, given))


def draw_free(
    random: Random,
    given: Sequence[int],
    taken: AbstractSet[int],
    avoided: AbstractSet[int] = NOTHING,
) -> int | None:
    """A uniform draw from the colors that are neither taken nor avoided, if there are any."""
    for _ in _BLIND_DRAWS:
        color = random.choice(given)
        if color not in taken and color not in avoided:
            return color
    free = _free_colors(given, taken, avoided)
    return random.choice(free) if free else None


def draw_several(
    random: Random, given: Sequence[int], taken: AbstractSet[int], count: int
) -> tuple[int, ...]:
    """`count` distinct free colors in random order, or all of them if there are fewer."""
    if count == 1:
        color = draw_free(random, given, taken)
        return () if color is None else (color,)
    drawn: dict[int, None] = {}
    while len(drawn) < count:
        color = draw_free(random, given, taken, drawn.keys())
        if color is None:
            break
        drawn[color] = None
    return tuple(drawn)


class Remainder(Sequence[int]):
    """An ascending palette without some of its colors, as a sequence that copies nothing."""

    def __init__(self, given: Sequence[int], taken: AbstractSet[int]) -> None:
        self.given, self.taken = given, frozenset(taken)
        places = ((bisect_left(given, color), color) for color in sorted(taken))
        self._gaps = [at for at, color in places if at < len(given) and given[at] == color]

    def __len__(self) -> int:
        return len(self.given) - len(self._gaps)

    def __iter__(self) -> Iterator[int]:
        return filterfalse(self.taken.__contains__, self.given)

    def __contains__(self, color: object) -> bool:
        return color not in self.taken and color in self.given

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[int]: ...
    def __getitem__(self, index: int | slice) -> int | Sequence[int]:
        if isinstance(index, slice):
            return tuple(self[at] for at in range(len(self))[index])
        at = range(len(self))[index]
        for gap in self._gaps:
            at += gap <= at
        return self.given[at]
