"""Palettes, stored as the given colors and those taken from them, so that size costs nothing."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from collections.abc import Set as AbstractSet
from itertools import filterfalse
from random import Random
from typing import NamedTuple, overload

_NOTHING: frozenset[int] = frozenset()
_BLIND_DRAWS = range(8)


class Colors(NamedTuple):
    """A palette as a message carries it."""

    given: Sequence[int]
    taken: frozenset[int]


def count_free(given: Sequence[int], taken: AbstractSet[int]) -> int:
    if not taken:
        return len(given)
    if isinstance(given, range):
        inside = given.step == 1 and min(taken) in given and max(taken) in given
        return len(given) - (len(taken) if inside else sum(map(given.__contains__, taken)))
    return len(given) - sum(map(taken.__contains__, given))


def first_free(given: Sequence[int], taken: AbstractSet[int]) -> int:
    return next(filterfalse(taken.__contains__, given))


def draw_free(
    random: Random,
    given: Sequence[int],
    taken: AbstractSet[int],
    avoided: AbstractSet[int] = _NOTHING,
) -> int | None:
    """A uniform draw from the colors that are neither taken nor avoided, if there are any."""
    for _ in _BLIND_DRAWS:
        color = random.choice(given)
        if color not in taken and color not in avoided:
            return color
    free = list(filterfalse(avoided.__contains__, filterfalse(taken.__contains__, given)))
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
