"""Turn the palettes and given colors that users supply into a checked `Problem`."""

import os
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from random import Random
from typing import Any

from localcolor.files.colors.assignments import GivenColors, read_colors, read_lists
from localcolor.files.colors.colors import number_in
from localcolor.files.text.lookalikes import twins
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.files.text.source import FilePath, shown, whole
from localcolor.model.graph import Graph
from localcolor.model.labels import natural_key, text_of
from localcolor.model.problem import Problem, default_problem
from localcolor.model.verification import clashing_edges
from localcolor.model.wording import many

Palettes = FilePath | Mapping[Any, Iterable[Hashable]] | None
Precolor = FilePath | Mapping[Any, Hashable] | None
_Lists = Sequence[Collection[Hashable]]


def make_problem(
    graph: Graph,
    palettes: Palettes = None,
    precolor: Precolor = None,
    options: ReadOptions = DEFAULTS,
    *,
    seed: int = 0,
    repair: Precolor = None,
    max_degree: int | None = None,
    default_kind: str = "default",
) -> Problem:
    """A problem that has a solution, or an `InputError` that names the vertex at fault.

    A given color must be in its vertex's list, if the user gave one. It may lie outside 1..Δ+1
    and 1..deg+1, which then only bind the other vertices. `seed` draws the lists of `random:K`.
    The old colors in `repair` may clash, and need not be in the lists. Without `palettes`, they
    are of the `default_kind`, where Δ is `max_degree` if that is given.
    """
    kind = default_kind if palettes is None else "lists"
    if is_degree_plus_one(palettes):
        kind = "deg+1"
    if kind == "default" and precolor is None and repair is None:
        return default_problem(graph, max_degree)
    given = GivenColors("precolor")
    if precolor is not None:
        given = read_colors(graph, precolor, "precolor", options)
    old = GivenColors("repair") if repair is None else read_colors(graph, repair, "repair", options)
    listed = GivenColors("palettes")
    if kind == "lists":
        listed = own_lists(graph, palettes, given, options, seed)
    lists: _Lists = _ranges(graph, kind, max_degree) if kind != "lists" else []
    if (kind == "lists" and _is_path(palettes)) or _is_path(precolor) or _is_path(repair):
        _unify_spellings(listed, [given, old], lists)
    _check_given(graph, given, listed)
    if kind == "lists":
        check_complete(graph, listed, given)
        _check_sizes(graph, listed, given)
        lists = [listed.colors.get(v) or frozenset([given.colors[v]]) for v in range(graph.n)]
    remarks = _notes(graph, lists, given.colors, chosen=palettes is not None)
    notes = (*listed.notes, *given.notes, *old.notes, *remarks)
    return _encoded(graph, kind, lists, given.colors, None if repair is None else old.colors, notes)


def is_degree_plus_one(palettes: object) -> bool:
    return isinstance(palettes, str) and palettes.lower() == "deg+1"


def is_random(palettes: object) -> bool:
    """Whether `palettes` asks for `random:K`, however badly, and so names no file."""
    if not isinstance(palettes, str):
        return False
    word, colon, _ = palettes.lower().partition(":")
    return word == "random" and (bool(colon) or not os.path.exists(palettes))


def own_lists(
    graph: Graph, palettes: object, given: GivenColors, options: ReadOptions, seed: int
) -> GivenColors:
    """The lists from a file, a mapping or `random:K`, which draws none for a precolored vertex."""
    if not is_random(palettes):
        return read_lists(graph, palettes, options)
    size, top = graph.max_degree + 1, whole(str(palettes).partition(":")[2])
    drawn = GivenColors(f"--palettes {palettes}")
    if top is None or top < size:
        reason = f"each {graph.noun} draws Δ+1 = {size:,} distinct colors from 1..K."
        remedy = f"K must be a whole number of at least {size:,}, as in random:{2 * size}."
        raise drawn.error(None, f"{reason} {remedy}")
    if graph.n * size > 2 * options.max_edges:
        reason = f"{graph.n:,} lists of {size:,} colors are over the limit, twice that on edges."
        raise drawn.error(None, f"{reason} Raise it with --max-edges.")
    for vertex, name in enumerate(graph.names):
        if vertex not in given.colors:
            stream = Random(f"palette/{seed}/{name}".encode(errors="surrogatepass"))
            drawn.colors[vertex] = _subset(stream, size, top)
    return drawn


def _subset(stream: Random, size: int, top: int) -> frozenset[int]:
    """Floyd's uniform sample from 1..`top`, in `size` draws however large `top` is."""
    chosen: set[int] = set()
    for last in range(top - size + 1, top + 1):
        color = stream.randrange(last) + 1
        chosen.add(last if color in chosen else color)
    return frozenset(chosen)


def _is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike) and not is_random(given)


def _ranges(graph: Graph, kind: str, max_degree: int | None) -> Sequence[Sequence[int]]:
    if kind == "default":
        return default_problem(graph, max_degree).palettes
    degrees = graph.degrees.tolist()
    shared = {degree: range(1, degree + 2) for degree in set(degrees)}
    return [shared[degree] for degree in degrees]


def _unify_spellings(listed: GivenColors, singles: Sequence[GivenColors], ranges: _Lists) -> None:
    """Files spell a number as 3 or "3", as 2.4 or 2.40. Those must not pass for two colors."""
    palettes = {*listed.colors.values(), *ranges}
    spans = [palette for palette in palettes if isinstance(palette, range)]
    colors = {color for single in singles for color in single.colors.values()}
    colors.update(*palettes.difference(spans))
    spellings: dict[Decimal, list[Hashable]] = {}
    for color in (color for color in colors if isinstance(color, str | float)):
        if (number := number_in(str(color))) is not None:
            spellings.setdefault(number, []).append(color)
    same: dict[Hashable, Hashable] = {}
    for number, alike in spellings.items():
        usual = min(alike, key=lambda color: (isinstance(color, str), len(str(color)), str(color)))
        if number == int(number) and any(int(number) in known for known in (colors, *spans)):
            usual = int(number)
        same.update((color, usual) for color in alike if color != usual)
    if same:
        for single in singles:
            single.colors = {at: same.get(color, color) for at, color in single.colors.items()}
        for vertex, palette in listed.colors.items():
            if not isinstance(palette, range):
                listed.colors[vertex] = frozenset(same.get(color, color) for color in palette)


def _check_given(graph: Graph, given: GivenColors, listed: GivenColors) -> None:
    if not given.colors:
        return
    for u, v in clashing_edges(graph, list(map(given.colors.get, range(graph.n))))[:1]:
        names = f"{shown(graph.names[u])} and {shown(graph.names[v])}"
        reason = f"the neighbors {names} are both given the color {shown(given.colors[u])}."
        raise given.error(given.lines[v], f"{reason} Change one.")
    for vertex, color in given.colors.items():
        if listed.colors.get(vertex) and color not in listed.colors[vertex]:
            raise given.error(
                given.lines[vertex],
                f"{graph.noun} {shown(graph.names[vertex])} is given the color {shown(color)}, "
                f"which is not in its list in {listed.origin}. Add it there, or remove that list.",
            )


def check_complete(graph: Graph, listed: GivenColors, given: GivenColors) -> None:
    missing = [v for v in range(graph.n) if v not in listed.colors and v not in given.colors]
    if missing:
        names = ", ".join(shown(graph.names[vertex]) for vertex in missing[:5])
        more = f" and {len(missing) - 5:,} more" if len(missing) > 5 else ""
        noun = graph.nouns if missing[1:] else graph.noun
        reason = f"there is no list for {noun} {names}{more}."
        raise listed.error(None, f"{reason} Every {graph.noun} needs one, unless it is precolored.")


def _check_sizes(graph: Graph, listed: GivenColors, given: GivenColors) -> None:
    free = (vertex for vertex in range(graph.n) if vertex not in given.colors)
    degrees = graph.degrees.tolist()
    short = [vertex for vertex in free if _size(listed.colors[vertex]) <= degrees[vertex]]
    if short:
        vertex, degree = short[0], degrees[short[0]]
        has = many(_size(listed.colors[vertex]), "distinct color")
        more = f" Too short as well: {many(len(short) - 1, 'other list')}." if short[1:] else ""
        raise listed.error(
            listed.lines[vertex],
            f"{graph.noun} {shown(graph.names[vertex])} has {has} and {many(degree, 'neighbor')}. "
            f"Give it at least deg+1 = {degree + 1}.{more}",
        )
    for vertex, palette in listed.colors.items():
        if _size(palette) > 2**32:
            reason = f"the list of {shown(graph.names[vertex])} is over the limit of 2^32 colors."
            raise listed.error(None, reason)


def _size(palette: Collection[Hashable]) -> int:
    return max(palette.stop - palette.start, 0) if isinstance(palette, range) else len(palette)


def _notes(
    graph: Graph, lists: _Lists, given: Mapping[int, Hashable], *, chosen: bool
) -> Iterable[str]:
    delta = graph.max_degree
    short = sum(len(lists[v]) <= delta for v in range(graph.n) if v not in given)
    if short and chosen:
        count = many(short, f"{graph.noun} has", f"{graph.nouns} have")
        yield (
            f"{count} fewer than Δ+1 = {delta + 1} colors. "
            "The coloring will succeed, but the paper's round bound does not apply."
        )
    outside = [vertex for vertex, color in given.items() if color not in lists[vertex]]
    if outside:
        vertex = min(outside)
        yield (
            f"{many(len(outside), 'given color is', 'given colors are')} kept though not among "
            f"the default colors, first {shown(given[vertex])} at {shown(graph.names[vertex])}."
        )


def _encoded(
    graph: Graph,
    kind: str,
    lists: _Lists,
    given: dict[int, Any],
    old: dict[int, Any] | None,
    notes: tuple[str, ...],
) -> Problem:
    """Colors as ints: themselves if possible, and otherwise their ranks in natural order."""
    distinct: set[Any] = set(lists)
    bounds = ((p[0], p[-1]) if isinstance(p, range) else p for p in distinct)
    singles = [*given.values(), *(old or {}).values()]
    if all(map(_is_small_int, set(chain(singles, *bounds)))):
        shared = {p: p if isinstance(p, range) else tuple(sorted(p)) for p in distinct}
        return Problem(graph, [shared[p] for p in lists], kind, given, None, notes, old)
    names = sorted(dict.fromkeys(chain(*dict.fromkeys(lists), singles)), key=_order)
    code = {color: rank for rank, color in enumerate(names)}
    shared = {
        p: range(code[p[0]], code[p[-1]] + 1)
        if isinstance(p, range) and code[p[-1]] - code[p[0]] == len(p) - 1
        else tuple(sorted(map(code.__getitem__, p)))
        for p in distinct
    }
    notes += tuple(twins(names, "colors"))
    coded = {vertex: code[color] for vertex, color in given.items()}
    old = old and {vertex: code[color] for vertex, color in old.items()}
    return Problem(graph, [shared[p] for p in lists], kind, coded, names, notes, old)


def _is_small_int(color: object) -> bool:
    return type(color) is int and abs(color) < 2**63


def _order(color: Hashable) -> tuple[Any, ...]:
    """Integers first and together, so that a range of colors stays a range of codes."""
    if type(color) is int:
        return 0, color
    return 1, natural_key(text_of(color)), type(color).__name__
