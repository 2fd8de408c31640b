"""The central check that every coloring passes before it is reported."""

from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from numbers import Integral, Number
from typing import NamedTuple

import numpy as np

from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.problems import quoted


def clashing_edges(graph: Graph, colors: Sequence[Hashable | None]) -> list[tuple[int, int]]:
    """The edges whose ends have one color. `None` stands for no color, and never clashes."""
    code = {color: index for index, color in enumerate(set(colors))} | {None: -1}
    small = np.min_scalar_type(-len(code))  # So that the look-ups stay in the processor's cache.
    codes = np.fromiter(map(code.__getitem__, colors), dtype=small, count=graph.n)
    mine = np.repeat(codes, graph.degrees)
    arcs = np.flatnonzero((mine == codes[graph.targets]) & (mine >= 0))
    sources = np.searchsorted(graph.offsets, arcs, side="right") - 1
    pairs = zip(sources.tolist(), graph.targets[arcs].tolist(), strict=True)
    return [(u, v) for u, v in pairs if u < v]


class Judgment(NamedTuple):
    colors: list[int | None]
    """By vertex: its color, or `None` where it has none that it may have."""
    misfits: dict[int, str]
    """The vertices whose output is no color of theirs, each with a sentence."""
    clashes: list[tuple[int, int]]


def judged(problem: Problem, outputs: Sequence[object], absent: Container[int] = ()) -> Judgment:
    """How far `outputs` solve the problem. `absent` vertices are passed over.

    Both go by the indexes of the graph that is colored, `problem.conflicts`.
    """
    graph, given = problem.conflicts, problem.precolored
    kept = problem.old if problem.old and problem.kind != "lists" else {}
    colors: list[int | None] = [None] * len(outputs)
    misfits = {}
    for vertex, (color, palette) in enumerate(zip(outputs, problem.palettes, strict=True)):
        if type(color) is not int and isinstance(color, Integral):
            color = int(color)
        if vertex in absent:
            continue
        if vertex in given and color != given[vertex]:
            wrong = "did not keep its given color"
        elif type(color) is not int:
            wrong = f"took {quoted(color)}, which is "
            wrong += "" if isinstance(color, Number) else "not in its palette: it is "
            wrong += f"of type {type(color).__name__}, but a color is an int"
        elif color in palette or vertex in given or kept.get(vertex) == color:
            colors[vertex] = color
            continue
        else:
            wrong = f"took {quoted(color)}, which is not in its palette"
        misfits[vertex] = f"{graph.noun} {graph.names[vertex]} {wrong}"
    if problem.old and not absent and not misfits:
        may_keep = {v: c for v, c in problem.old.items() if v in kept or c in problem.palettes[v]}
        for vertex in needless_changes(graph, may_keep, colors):
            if vertex not in given:
                misfits[vertex] = f"{graph.noun} {graph.names[vertex]} changed its color needlessly"
    return Judgment(colors, misfits, clashing_edges(graph, colors))


def needless_changes(
    graph: Graph, old: Mapping[int, Hashable], colors: Sequence[Hashable | None]
) -> Iterator[int]:
    """The vertices that have left their old color, although no neighbor has it now."""
    for vertex, color in sorted(old.items()):
        if colors[vertex] not in (color, None):
            neighbors = graph.targets[graph.offsets[vertex] : graph.offsets[vertex + 1]]
            if all(colors[other] != color for other in neighbors.tolist()):
                yield vertex


def clashing_pair(graph: Graph, distance: int, first: str, second: str) -> str:
    """Such as `the neighbors a and b`, for two vertices of a conflict graph."""
    if distance > 1:
        return f"the {graph.nouns} {first} and {second}, which are within distance {distance},"
    return f"the {'adjacent edges' if graph.noun == 'edge' else 'neighbors'} {first} and {second}"


def complaints(problem: Problem, judgment: Judgment) -> Iterator[tuple[tuple[int, ...], str]]:
    """The ways in which a coloring is wrong: the vertices at fault, and a sentence."""
    graph = problem.conflicts
    yield from (((vertex,), text) for vertex, text in judgment.misfits.items())
    for u, v in judgment.clashes:
        pair = clashing_pair(graph, problem.distance, graph.names[u], graph.names[v])
        yield (u, v), f"{pair} both took color {problem.color(judgment.colors[u] or 0)}"
