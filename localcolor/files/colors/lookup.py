"""Find the vertex, or the edge, that a file or a mapping means."""

import unicodedata
from collections.abc import Hashable
from functools import cached_property

from localcolor.files.text.source import shown
from localcolor.files.text.spreadsheet import unspelled
from localcolor.model.conflicts import LineGraph
from localcolor.model.graph import Graph
from localcolor.model.labels import text_of

BETWEEN_ENDS = "\0"
"""Joins the two ends of an edge into one cell of a table. No text file holds it."""


class Lookup:
    """By label, then by name, then by a name that only differs as saving a file changes it."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    def find(self, label: Hashable) -> int | None:
        vertex = self.graph.ids.get(label)
        if vertex is None:
            vertex = self._names.get(text := text_of(label))
            if vertex is None:
                vertex = self._loose_names.get(_loose(text))
        return vertex

    def knows(self, label: Hashable) -> bool:
        return self.find(label) is not None

    def advice(self, label: Hashable) -> str:
        """What to do about a label that was not found."""
        wanted = _simplified(text_of(label))
        near = next((name for name in self.graph.names if _simplified(name) == wanted), None)
        if near is not None:
            return f"Did you mean {shown(near)}?"
        examples = ", ".join(map(shown, self.graph.names[:3]))
        return "Correct or remove it" + (
            f"; the labels start with {examples}." if examples else "."
        )

    @cached_property
    def _names(self) -> dict[str, int]:
        return {name: vertex for vertex, name in enumerate(self.graph.names)}

    @cached_property
    def _loose_names(self) -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        for vertex, key in enumerate(map(_loose, self.graph.names)):
            found[key] = None if key in found else vertex
        return found


class EdgeLookup(Lookup):
    """By the two ends, in either order."""

    def __init__(self, graph: LineGraph) -> None:
        super().__init__(graph)
        self.ends, self._index_of = Lookup(graph.network), graph.index_of

    def find(self, label: Hashable) -> int | None:
        pair = label.split(BETWEEN_ENDS) if isinstance(label, str) else label
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            return None
        u, v = map(self.ends.find, pair)
        return None if u is None or v is None else self._index_of(u, v)

    def advice(self, label: Hashable) -> str:
        if not isinstance(label, tuple) or len(label) != 2:
            return "Give each edge by its two ends: (u, v), or the columns source,target,color."
        for end in (end for end in label if not self.ends.knows(end)):
            return f"It has no vertex {shown(end)}. {self.ends.advice(end)}"
        return "Correct or remove it."


def lookup_for(graph: Graph) -> Lookup:
    return EdgeLookup(graph) if isinstance(graph, LineGraph) else Lookup(graph)


def _loose(text: str) -> str:
    lines = unspelled(text).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", lines).strip()


def _simplified(text: str) -> str:
    return text.strip().casefold().removesuffix(".0").lstrip("0")
