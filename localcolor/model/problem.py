"""A list-coloring problem, in the form that a run takes: indexes for labels, ints for colors."""

import hashlib
import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from localcolor.model.conflicts import LineGraph
from localcolor.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Problem:
    """`palettes`, `precolored` and `old` go by the indexes of `conflicts`."""

    graph: Graph
    """The network, over which messages travel."""
    palettes: Sequence[Sequence[int]]
    """Each in ascending order: a `range` or a tuple."""
    kind: str = "default"
    """Where the palettes come from: `default` (1..Δ+1), `deg+1` or `lists`."""
    precolored: Mapping[int, int] = field(default_factory=dict)
    """The colors that are given."""
    color_names: Sequence[Hashable] | None = None
    """If any color is not an int, color c stands for `color_names[c]`, in natural order."""
    notes: tuple[str, ...] = ()
    old: Mapping[int, int] | None = None
    """The coloring to repair, if there is one."""
    distance: int = 1
    conflict_graph: Graph | None = None
    """None where it is the network itself."""

    @property
    def conflicts(self) -> Graph:
        """The graph that is colored."""
        return self.conflict_graph or self.graph

    @property
    def edges(self) -> bool:
        return isinstance(self.conflict_graph, LineGraph)

    @property
    def uniform(self) -> bool:
        """Whether the algorithm finds the palette 1..Δ+1 at every vertex."""
        return self.kind == "default" and not self.precolored and self.old is None

    def color(self, code: int) -> Hashable:
        """The color as the user gave it."""
        return code if self.color_names is None else self.color_names[code]

    def fingerprint(self) -> str:
        """A SHA-256 of the graph, the palettes, and the given and the old colors."""
        lists = list(map(list, self.palettes)) if self.kind == "lists" else self.kind
        names = None if self.color_names is None else list(map(str, self.color_names))
        parts: list[Any] = [self.graph.fingerprint(), lists, sorted(self.precolored.items()), names]
        if self.conflict_graph or self.old is not None:
            parts += [self.distance, self.edges, sorted((self.old or {}).items())]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def logged_input(self, vertex: int) -> dict[str, Any]:
        """The lists and colors that the user supplied, as the vertex's line in the log has them.

        Those of an edge are with its smaller end, by the name of the other.
        """
        if not isinstance(self.conflict_graph, LineGraph):
            return self._supplied(vertex)
        fields: dict[str, dict[str, Any]] = {}
        for other in self.graph.adjacency[vertex]:
            edge = self.conflict_graph.index_of(vertex, other)
            if edge is not None and vertex < other:
                for key, value in self._supplied(edge).items():
                    name = "edge_palettes" if key == "palette" else f"edge_{key}"
                    fields.setdefault(name, {})[self.graph.names[other]] = value
        return fields

    def _supplied(self, index: int) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        if self.kind == "lists":
            fields["palette"] = [stored_color(self.color(code)) for code in self.palettes[index]]
        for key, codes in (("given", self.precolored), ("old", self.old or {})):
            if index in codes:
                fields[key] = stored_color(self.color(codes[index]))
        return fields


def stored_color(color: Hashable) -> int | str:
    """A color as logs and result files hold it."""
    return color if type(color) is int else str(color)


def default_problem(graph: Graph, max_degree: int | None = None) -> Problem:
    """Every vertex has the colors 1..Δ+1. `max_degree` is the Δ that vertices are told."""
    delta = graph.max_degree if max_degree is None else max_degree
    return Problem(graph, [range(1, delta + 2)] * graph.n)
