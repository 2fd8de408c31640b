"""Judge a coloring that anyone made. It may use any colors, from lists of any length."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from itertools import islice

from localcolor.files.colors.assignments import GivenColors, read_colors
from localcolor.files.colors.colors import color_of
from localcolor.files.colors.palettes import check_complete, is_degree_plus_one, own_lists
from localcolor.files.text.lookalikes import twins
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.files.text.source import FilePath, shown
from localcolor.model.graph import Graph
from localcolor.model.verification import clashing_edges, clashing_pair, needless_changes

_NAMED = 10


@dataclass(frozen=True)
class Violations:
    """The faults of one kind."""

    kind: str
    count: int
    first: list[str]


@dataclass(frozen=True)
class CheckedColoring:
    colors_used: int
    faults: list[Violations]
    notes: list[str]


def judge(
    graph: Graph,
    coloring: FilePath,
    palettes: FilePath | None = None,
    precolor: FilePath | None = None,
    options: ReadOptions = DEFAULTS,
    seed: int = 0,
    distance: int = 1,
    repair: FilePath | None = None,
) -> CheckedColoring:
    """`graph` is the conflict graph. `distance` is what it was built with, for the wording."""
    found = read_colors(graph, coloring, "coloring", options)
    if graph.n and not found.colors:
        raise found.error(None, "there is no color in it. Is the file empty?")
    given = GivenColors("precolor")
    if precolor is not None:
        given = read_colors(graph, precolor, "precolor", options)
    colors = [_comparable(found.colors.get(vertex)) for vertex in range(graph.n)]
    listed = _lists(graph, palettes, given, options, seed)
    old = GivenColors("repair")
    if repair is not None:
        old = read_colors(graph, repair, "repair", options)
    had_lists = palettes is not None and not is_degree_plus_one(palettes)
    may_keep = {
        v: color
        for v, color in zip(old.colors, map(_comparable, old.colors.values()), strict=True)
        if v not in given.colors and not (had_lists and not _holds(listed.colors[v], color))
    }

    def named(vertex: int) -> str:
        return f"{graph.noun} {shown(graph.names[vertex])}"

    names = graph.names
    kinds = {
        "conflict": (
            f"{clashing_pair(graph, distance, shown(names[u]), shown(names[v]))} both have color "
            f"{colors[u]}"
            for u, v in clashing_edges(graph, colors)
        ),
        "missing color": (f"{named(v)} has no color" for v in range(graph.n) if colors[v] is None),
        "palette violation": (
            f"{named(v)} has color {colors[v]}, which is not in its palette"
            for v, palette in sorted(listed.colors.items())
            if colors[v] not in (None, may_keep.get(v)) and not _holds(palette, colors[v])
        ),
        "changed precolor": (
            f"{named(v)} has color {colors[v]}, but was given {color}"
            for v, color in sorted(given.colors.items())
            if colors[v] not in (None, _comparable(color))
        ),
        "needless change": (
            f"{named(v)} has color {colors[v]}, but could have kept {may_keep[v]}"
            for v in needless_changes(graph, may_keep, colors)
        ),
    }
    faults = [fault for kind, texts in kinds.items() if (fault := _faults(kind, texts)).count]
    used = [color for color in dict.fromkeys(colors) if color is not None]
    notes = [*found.notes, *listed.notes, *given.notes, *old.notes, *twins(used, "colors")]
    return CheckedColoring(len(used), faults, notes)


def _comparable(color: Hashable) -> Hashable:
    """Formats differ in whether they quote numbers, so 3, "3" and 3.0 are one color."""
    return color if color is None or type(color) is int else color_of(str(color))


def _holds(palette: Collection[Hashable], color: Hashable) -> bool:
    if isinstance(palette, range):
        return isinstance(color, int) and color in palette
    return color in palette or color in map(_comparable, palette)


def _lists(
    graph: Graph, palettes: FilePath | None, given: GivenColors, options: ReadOptions, seed: int
) -> GivenColors:
    listed = GivenColors("palettes")
    if is_degree_plus_one(palettes):
        degrees = enumerate(graph.degrees.tolist())
        listed.colors = {v: range(1, d + 2) for v, d in degrees if v not in given.colors}
    elif palettes is not None:
        listed = own_lists(graph, palettes, given, options, seed)
        listed.colors = {v: p for v, p in listed.colors.items() if p or v not in given.colors}
        check_complete(graph, listed, given)
    return listed


def _faults(kind: str, texts: Iterator[str]) -> Violations:
    first = list(islice(texts, _NAMED))
    return Violations(kind, len(first) + sum(1 for _ in texts), first)
