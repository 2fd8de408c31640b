"""Formats that declare their vertices by ID, and may give them names beside that."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from localcolor.files.graphs.records import Collector, GraphRecords
from localcolor.files.text.source import Source, shown
from localcolor.model.graph_data import Attributes
from localcolor.model.wording import many


class Declared:
    """One graph's nodes and edges, which may come in any order."""

    def __init__(self, source: Source, line: int | None) -> None:
        self.line = line
        self.directed: bool | None = None
        self.attributes: dict[str, Any] = {}
        self.values: dict[str, str] = {}
        """The text of the one node attribute that the reader was asked for, by ID."""
        self._source = source
        self._found = Collector(source)
        self._nodes: dict[str, tuple[Attributes, int | None]] = {}
        self._directions: dict[int, bool] = {}
        """Of the edges that state their own."""
        self._repeated: list[str] = []
        self._early: dict[str, int | None] = {}

    def node(self, key: str, line: int | None, row: Attributes) -> None:
        if key in self._nodes:
            self._repeated.append(key)
        self._nodes.setdefault(key, (row, line))
        self._early.pop(key, None)
        self._found.vertex(key, line)

    def edge(
        self, u: str, v: str, line: int | None, row: Attributes, directed: bool | None = None
    ) -> None:
        if directed is not None:
            self._directions[len(self._found.edges)] = directed
        for end in (u, v):
            if end not in self._nodes:
                self._early.setdefault(end, line)
        self._found.edge(u, v, line, row)

    def records(self, attribute: str | None) -> GraphRecords:
        """The graph, with its vertices named by `attribute` where that is possible."""
        if self._early and self._nodes:
            key, line = next(iter(self._early.items()))
            fact = f"an edge ends at {shown(key)}, which is not among the nodes"
            self._source.doubt(line, fact, "The file is cut off or inconsistent")
        if self._repeated:
            count, first = many(len(self._repeated), "node"), shown(self._repeated[0])
            self._source.note(f"{count} repeated an ID, first {first}. Each ID is one vertex.")
        records = self._found.records()
        nodes = [self._nodes.get(key, ({}, None)) for key in records.labels]
        names = [self.values.get(key) for key in records.labels]
        directed = any(self._directions.values()) or self.directed
        edges = range(len(records.sources) if directed and self._directions else 0)
        return records._replace(
            labels=named(self._source, records.labels, names, attribute),
            directed=directed,
            vertex_rows=[row for row, _ in nodes],
            attributes=self.attributes,
            both_ways=[at for at in edges if not self._directions.get(at, self.directed)],
            lines=[line for _, line in nodes],
        )


def naming_attribute(source: Source, default: str | None) -> str | None:
    """The attribute that should name the vertices, or None for their IDs."""
    chosen = source.options.label_by or default
    return None if chosen == "id" else chosen


def named(
    source: Source, ids: Sequence[str], names: Sequence[str | None], attribute: str | None
) -> Sequence[str]:
    """The names, with IDs for any that are missing; or just the IDs if names are not distinct."""
    asked = source.options.label_by is not None
    if attribute is None or not (any(names) or (asked and ids)):
        return ids
    if not any(names):
        raise source.error(None, f"no node has the attribute {attribute!r}. Correct --label-by.")
    labels = [name or key for key, name in zip(ids, names, strict=True)]
    label, count = Counter(labels).most_common(1)[0]
    if count == 1:
        source.facts.append(f"vertices named by {shown(attribute)}")
        return labels
    fact = f"{count:,} nodes have the {attribute} {shown(label)}"
    if asked:
        raise source.error(None, f"{fact}. Choose a --label-by that is distinct, such as id.")
    source.note(f"{fact}, so the vertices go by their IDs.")
    return ids
