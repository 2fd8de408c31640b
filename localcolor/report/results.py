"""What vertices commit and what their calls return, as colors on vertices and edges."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from localcolor.logs.reader import Line
from localcolor.report.colors import ColorTable, SpecialOutput
from localcolor.report.frame import ColorEvent
from localcolor.report.graph_copy import GraphCopy
from protocol.catalog import BUILT_INS


class Results:
    """What a call has returned is drawn until the next call gets to work, or the vertex commits."""

    def __init__(self, header: Line, graph: GraphCopy, colors: ColorTable) -> None:
        self._problem: str | None = header.get("problem")
        self._graph, self._colors = graph, colors
        self._calls_on_edges: set[tuple[int, str]] = set()
        self._returned: defaultdict[int, set[int | None]] = defaultdict(set)
        """What each vertex's last call gave: `None` for itself, and its edges' other ends."""
        self._outdated: defaultdict[int, set[int | None]] = defaultdict(set)
        """The same, once the vertex has begun another call."""

    def begin_call(self, line: Line, vertex: int) -> None:
        self._outdated[vertex] |= self._returned.pop(vertex, set())
        if line.get("edges"):
            self._calls_on_edges.add((vertex, line["call"]))

    def committed(self, line: Line, vertex: int) -> Iterator[ColorEvent]:
        """For a `commit` or `provisional` line. The first event is that of the vertex itself."""
        result, of_edges = self._drawn_as(line, self._problem)
        if "colors" in line:
            result, of_edges = SpecialOutput.EDGES_COLORED, line["colors"]
        self._returned.pop(vertex, None)
        self._outdated.pop(vertex, None)
        yield ColorEvent(line["event"], vertex, self._colors.number(result))
        yield from self._on_edges(line["event"], vertex, of_edges)

    def returned(self, line: Line, vertex: int) -> list[ColorEvent]:
        """For a `return` line, or the provisional commit of a called program."""
        name, record = line["event"], BUILT_INS.get(line.get("program", ""))
        events, output, problem = [], line.get("output"), record.problem if record else None
        if self._graph.edge_in(line) is not None:
            of_edges = {line["edge"]: output}
        elif (vertex, line.get("call")) in self._calls_on_edges and isinstance(output, dict):
            of_edges = output
        else:
            result, of_edges = self._drawn_as(line, problem)
            events.append(ColorEvent(name, vertex, self._colors.number(result)))
        if problem == "mis":  # An independent set of edges is a matching.
            of_edges = {
                label: SpecialOutput.MATCHED for label, chosen in of_edges.items() if chosen
            }
        events += self._on_edges(name, vertex, of_edges)
        self._returned[vertex] |= {event.neighbor for event in events}
        self._outdated[vertex] -= self._returned[vertex]
        return events

    def cleared(self, vertex: int) -> list[ColorEvent]:
        """Takes away what the vertex's earlier calls returned."""
        ends = sorted(self._outdated.pop(vertex, ()), key=lambda end: -1 if end is None else end)
        return [ColorEvent("clear", vertex, neighbor=end) for end in ends]

    def _drawn_as(self, line: Line, problem: str | None) -> tuple[Any, dict[str, Any]]:
        """What to draw on the vertex, and on its edges by the label of their other end."""
        output = line.get("color", line.get("output"))
        if problem == "mis" and isinstance(output, bool):
            return SpecialOutput.IN_SET if output else SpecialOutput.NOT_IN_SET, {}
        if problem == "matching" and output is None:
            return SpecialOutput.UNMATCHED, {}
        if problem == "matching" and self._graph.index_in(line, "output") is not None:
            return SpecialOutput.MATCHED, {line["output"]: SpecialOutput.MATCHED}
        return output, {}

    def _on_edges(self, name: str, vertex: int, results: dict[str, Any]) -> Iterator[ColorEvent]:
        for label, result in results.items():
            if (neighbor := self._graph.indexes.get(label)) is not None:
                yield ColorEvent(name, vertex, self._colors.number(result), neighbor)
