"""Sets of vertex IDs in the form that intersects fastest: a bitmap or a frozenset.

The form depends only on Δ and on the size of the ID space, so all vertices use the same. Both forms
have `&`, `|` and `^`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import islice, zip_longest
from operator import or_
from typing import Any, NamedTuple

from protocol.basics.bitmaps import bitmap, ones, packed, sharing_less

IdSet = Any
_BITMAP_IDS_PER_NEIGHBOR = 256  # Beyond this, a bitmap is larger and slower than a frozenset.
_MANY = 32  # The shortcut in `merged` pays from so many sets on.


class Form(NamedTuple):
    make: Callable[[Sequence[int]], IdSet]
    size: Callable[[IdSet], int]
    has: Callable[[IdSet, int], bool]
    least: Callable[[IdSet], int]
    greatest: Callable[[IdSet], int]
    listed: Callable[[IdSet], list[int]]
    union: Callable[[list[IdSet]], IdSet]
    packed: Callable[[tuple[int, ...], int], Any]
    """Ascending IDs, which are below the given bound, in the form that `sharing_less` takes."""
    sharing_less: Callable[[Any, list[Any], int], Sequence[int]]
    """The places, in a list of packed sets, of those with fewer than so many IDs of the first."""
    unpacked: Callable[[Any], IdSet]


def _tuples_sharing_less(
    mine: tuple[int, ...], others: list[tuple[int, ...]], least: int
) -> Sequence[int]:
    """Two sets that share enough have their least shared ID among the first few of both."""
    few = max([least, *map(len, others)]) - least + 1
    apart = frozenset(mine[: len(mine) - least + 1]).isdisjoint
    if all(map(apart, islice(zip_longest(*others), few))):  # All their first IDs, all second, …
        return range(len(others))
    common = frozenset(mine).intersection
    return [at for at, ids in enumerate(others) if apart(ids[:few]) or len(common(ids)) < least]


BITMAP = Form(
    make=bitmap,
    size=int.bit_count,
    has=lambda bits, vertex: bool(bits >> vertex & 1),
    least=lambda bits: (bits & -bits).bit_length() - 1,
    greatest=lambda bits: bits.bit_length() - 1,
    listed=ones,
    union=partial(reduce, or_),
    packed=packed,
    sharing_less=sharing_less,
    unpacked=int,
)
FROZENSET = Form(
    make=frozenset,
    size=len,
    has=frozenset.__contains__,
    least=min,
    greatest=max,
    listed=sorted,
    union=lambda sets: frozenset().union(*sets),
    packed=lambda ids, id_space: ids,
    sharing_less=_tuples_sharing_less,
    unpacked=frozenset,
)


def form_for(id_space: int, max_degree: int) -> Form:
    return BITMAP if id_space <= _BITMAP_IDS_PER_NEIGHBOR * max_degree else FROZENSET


def merged(form: Form, by_owner: Mapping[int, IdSet]) -> list[IdSet]:
    """The unions of the sets that chains of overlaps join, by their greatest owner, falling.

    Each set contains its owner.
    """
    sets, owners = list(by_owner.values()), form.make(list(by_owner))
    if len(sets) >= _MANY:
        # A set whose owner is in `core` overlaps `core`, so most sets need no test.
        core, joined = sets[len(sets) // 2], dict(by_owner)
        apart = [joined.pop(owner) for owner in form.listed(owners ^ (owners & core))]
        sets = [*apart, form.union(list(joined.values()))]
    return sorted(_unions(sets), key=lambda ids: form.greatest(ids & owners), reverse=True)


def _unions(sets: list[IdSet]) -> Iterator[IdSet]:
    while sets:
        union, grown = sets.pop(), True
        while grown:
            apart = []
            for ids in sets:
                if ids & union:
                    union |= ids
                else:
                    apart.append(ids)
            sets, grown = apart, len(apart) < len(sets)
        yield union
