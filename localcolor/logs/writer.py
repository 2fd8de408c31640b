"""Turns what the coordinator observes into log lines. docs/log.md describes each.

Lines hold no times, so equal runs give equal bytes.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from actors.accounting import Fault, RoundRecord, TracedTransmission
from localcolor.logs.contents import content_of
from localcolor.logs.editions import edition_of
from localcolor.logs.events import EventFields
from localcolor.logs.names import translators
from localcolor.logs.schema import FAULT_EVENTS, RUN_EVENTS, has_faults
from localcolor.logs.sink import Sink
from localcolor.logs.values import is_json, rendered, typed
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from protocol.hosting.relay import Bundle

Line = dict[str, Any]

_LINES_PER_WRITE = 1024


class LogWriter:
    def __init__(
        self,
        sink: Sink,
        graph: Graph,
        problem: Problem | None,
        ids: Sequence[int] | None = None,
        inputs: Sequence[Any] | None = None,
        ports: Sequence[Sequence[int]] | None = None,
    ) -> None:
        """Without a problem, outputs are not colors and keep the name `output`.

        `ids`, a simulation's `inputs` and `ports` go by index. By default, the index is the ID.
        A vertex's `ports` are the indexes of its neighbors, in the order of its ports.
        """
        self._sink, self._graph, self._problem = sink, graph, problem
        self._ids, self._inputs, self._ports = ids, inputs, ports
        self._lines: list[bytes] = []
        self._phase: str | None = None
        self._by_meaning = translators(graph, problem, ids)
        self._contents = False
        self._own_events = RUN_EVENTS

    def start(self, fields: Line) -> None:
        """The first line, and one line per vertex, from which the input can be rebuilt."""
        self._edition = edition_of(fields["settings"])
        self._contents = bool(fields["settings"].get("log_contents"))
        self._event_fields = EventFields(fields, self._edition, self._by_meaning)
        if has_faults(fields):
            self._own_events |= FAULT_EVENTS
        if not is_json(params := fields["settings"].get("params")):
            fields = fields | {"typed_params": typed(params)}
        graph, with_data = self._graph, self._edition.has_graph_data and bool(self._graph.data)
        if with_data and graph.directed:
            fields = fields | {"directed": True}
        if with_data and graph.positions is not None and graph.geographic:
            fields = fields | {"geographic": True}
        self._emit({"event": "start", **fields})
        self._flush()
        name = self._graph.names.__getitem__
        for vertex, neighbors in enumerate(self._graph.adjacency):
            line = {"event": "vertex", "vertex": name(vertex), "neighbors": [*map(name, neighbors)]}
            self._add_input(line, vertex)
            if with_data:
                self._add_graph_data(line, vertex)
            self._emit(line)
        self._flush()

    def _add_input(self, line: Line, vertex: int) -> None:
        if self._ids is not None:
            line["id"] = self._ids[vertex]
        if self._ports is not None:
            line["ports"] = [self._graph.names[other] for other in self._ports[vertex]]
        if self._problem is not None:
            line |= self._problem.logged_input(vertex)
        if self._inputs is not None and (given := self._inputs[vertex]) is not None:
            line["input"] = given
            if not is_json(given):
                line["typed_input"] = typed(given)

    def _add_graph_data(self, line: Line, vertex: int) -> None:
        positions, incidence = self._graph.positions, self._graph.incidence
        if positions is not None:
            line["position"] = positions[vertex].tolist()
        if incidence is None:
            return
        if self._graph.directed:
            chosen = incidence.successors(vertex, self._graph.adjacency[vertex])
            line["successors"] = [self._graph.names[other] for other in chosen]
        if any(rows := list(map(dict, incidence.attributes(vertex)))):
            line["edge_data"] = rows
            if not is_json(rows):
                line["typed_edge_data"] = typed(rows)

    def round(self, record: RoundRecord) -> None:
        if record.number and record.phase != self._phase:
            self._phase = record.phase
            self._emit({"event": "phase", "round": record.first, "phase": record.phase})
        if record.traced:
            self._messages(record)
        self._events(record)
        for fault in record.faults:
            self._emit(self._fault(record.number, fault))
        if record.messages or record.commits:
            line: Line = {"event": "round", "round": record.number, "phase": record.phase}
            counts = {"messages": record.messages, "colored": record.commits}
            self._emit(line | counts | {"uncolored": record.remaining})
        self._flush()

    def end(self, fields: Line) -> None:
        self._emit({"event": "end", **fields})
        self._flush()

    @cached_property
    def _quoted(self) -> list[bytes]:
        """The labels as JSON."""
        return [rendered(name)[:-1] for name in self._graph.names]

    def _messages(self, record: RoundRecord) -> None:
        """The lines of one broadcast differ only in `dst`, so they are joined as bytes."""
        quoted, lines, waiting = self._quoted, self._lines, 0
        templates: dict[object, tuple[bytes, bytes]] = {}
        for transmission in record.traced:
            key = transmission[2:5]
            if self._contents or key not in templates:
                templates[key] = self._template(self._message(record, transmission))
            if recipients := sorted(transmission[1]):
                before, tail = templates[key]
                head = b'%b%b,"dst":' % (before, quoted[transmission[0]])
                lines += head, (tail + head).join([quoted[to] for to in recipients]), tail
                waiting += len(recipients)
                if waiting > _LINES_PER_WRITE:
                    self._flush()
                    waiting = 0

    def _template(self, line: Line) -> tuple[bytes, bytes]:
        """What stands before a message's sender, and after its recipient."""
        before, _, after = self._edition.render(line).partition(b'null,"dst":null')
        return before, after

    def _message(self, record: RoundRecord, transmission: TracedTransmission) -> Line:
        line: Line = {"event": "message", "round": record.number, "phase": transmission.phase}
        line |= {"src": None, "dst": None, "kind": transmission.kind}
        if transmission.bits is not None:
            line["bits"] = transmission.bits
        if self._contents:
            line["content"] = self._content(transmission.message)
        return line

    def _content(self, message: object) -> Any:
        """Numbers stay as they are where they may be ports, or the IDs of edges."""
        translators = self._by_meaning
        if self._ports is not None or isinstance(message, Bundle):
            translators = {key: each for key, each in translators.items() if key != "vertex"}
        return content_of(message, translators)

    def _fault(self, round: int, fault: Fault) -> Line:
        names = self._graph.names
        line: Line = {"event": fault.event, "round": round, "phase": fault.phase}
        if fault.recipient is None:
            line["vertex"] = names[fault.vertex]
        else:
            line |= {"src": names[fault.vertex], "dst": names[fault.recipient], "kind": fault.kind}
        if fault.error is not None:
            fault.error.relabel(names)
            line["error"] = str(fault.error)
        if fault.late:
            line["late"] = fault.late
        if fault.physical_round is not None:
            line["physical_round"] = fault.physical_round
        return line

    def _events(self, record: RoundRecord) -> None:
        names, emit, add_fields = self._graph.names, self._emit, self._event_fields.add
        for vertex, phase, event, fields in record.events:
            name = f"{event}_" if event in self._own_events else event
            line = {"event": name, "round": record.number, "phase": phase, "vertex": names[vertex]}
            add_fields(line, event, fields)
            emit(line)

    def _emit(self, line: Line) -> None:
        self._lines.append(self._edition.render(line))
        if len(self._lines) > _LINES_PER_WRITE:
            self._flush()

    def _flush(self) -> None:
        if self._lines:
            try:
                self._sink([b"".join(self._lines)])
            finally:
                self._lines.clear()
