"""One record per problem that a run can solve, with the check that judges its outputs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from localcolor.model.graph import Graph

Outputs = Mapping[int, Any]
"""By index. A vertex that has crashed has no entry, and is no part of the graph that is judged."""
Violation = tuple[tuple[int, ...], str]
"""The vertices at fault, and a sentence."""


class ProblemRecord(NamedTuple):
    name: str
    title: str
    units: tuple[str, str]
    """What the size of a solution counts: the word for one, and for several."""
    faults: Callable[[Graph, Outputs], Iterator[Violation]]
    size: Callable[[Outputs], int]


def _coloring_faults(graph: Graph, outputs: Outputs) -> Iterator[Violation]:
    """Any values will do as colors. `localcolor.color` also holds them to palettes."""
    names, colors = graph.names, {}
    for v, color in outputs.items():
        if color is None or not _is_hashable(color) or color != color:
            yield (v,), f"vertex {names[v]} committed {quoted(color)}, which is no color"
        else:
            colors[v] = color
    for v, color in colors.items():
        for u in graph.adjacency[v]:
            if v < u and colors.get(u) == color:
                pair = f"the neighbors {names[v]} and {names[u]}"
                yield (v, u), f"{pair} both took color {quoted(color)}"


def _set_faults(graph: Graph, outputs: Outputs) -> Iterator[Violation]:
    import numpy as np

    names, adjacency = graph.names, graph.adjacency
    if wrong := [v for v, output in outputs.items() if not isinstance(output, bool | np.bool_)]:
        for v in wrong:
            yield (v,), f"vertex {names[v]} committed {quoted(outputs[v])}, and not True or False"
        return
    members = {v for v, output in outputs.items() if output}
    for v in outputs:
        if members.isdisjoint(adjacency[v]):
            if v not in members:
                yield (v,), f"neither vertex {names[v]} nor any of its neighbors is in the set"
        elif v in members:
            for u in (u for u in adjacency[v] if u > v and u in members):
                yield (v, u), f"the neighbors {names[v]} and {names[u]} are both in the set"


def _matching_faults(graph: Graph, outputs: Outputs) -> Iterator[Violation]:
    """An output is the partner's label, or `None`."""
    names, adjacency = graph.names, graph.adjacency
    partners: dict[int, int | None] = {}
    hint = " (commit localcolor.LabelOf(partner), or None)"
    for v, label in outputs.items():
        u = graph.ids.get(label) if _is_hashable(label) and type(label) is not bool else None
        if label is None or u in adjacency[v]:
            partners[v] = u
        else:
            wrong = f"vertex {names[v]} committed {quoted(label)}, which is not a neighbor's label"
            yield (v,), wrong + hint
            hint = ""
    for v, u in partners.items():
        if u is None:
            for w in (w for w in adjacency[v] if w > v and partners.get(w, v) is None):
                yield (v, w), f"the neighbors {names[v]} and {names[w]} are both unmatched"
        elif u not in outputs:
            yield (v,), f"vertex {names[v]} is matched with {names[u]}, which has crashed"
        elif (choice := partners.get(u, v)) != v:
            theirs = "is unmatched" if choice is None else f"chose {names[choice]}"
            yield (v, u), f"vertex {names[v]} chose {names[u]}, but {names[u]} {theirs}"


def quoted(output: object, most: int = 40) -> str:
    """The beginning of an output's `repr`."""
    try:
        text = repr(output)
    except Exception:  # As for an integer of thousands of digits.
        return f"a value of type {type(output).__name__} that cannot be printed"
    return text if len(text) <= most else f"{text[:most]}…"


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


PROBLEMS = {
    record.name: record
    for record in (
        ProblemRecord(
            "coloring",
            "a proper coloring",
            ("color", "colors"),
            _coloring_faults,
            lambda outputs: len(set(outputs.values())),
        ),
        ProblemRecord(
            "mis",
            "a maximal independent set",
            ("vertex", "vertices"),
            _set_faults,
            lambda outputs: sum(map(bool, outputs.values())),
        ),
        ProblemRecord(
            "matching",
            "a maximal matching",
            ("edge", "edges"),
            _matching_faults,
            lambda outputs: sum(partner is not None for partner in outputs.values()) // 2,
        ),
    )
}
