"""Turns the fields of a vertex's event into those of its line in the log."""

from collections.abc import Mapping
from typing import Any

from localcolor.logs.editions import Edition
from localcolor.logs.names import Translator, edge_translator
from protocol.catalog import BUILT_INS
from protocol.naming import relabeled

_COMMON_FIELDS = frozenset({"event", "round", "phase", "vertex"})
_WITH_OUTPUT = ("commit", "provisional", "return")


class EventFields:
    def __init__(
        self, header: Mapping[str, Any], edition: Edition, translators: Mapping[str, Translator]
    ) -> None:
        self._header, self._edition, self._translators = header, edition, translators
        self._label, self._color = translators["vertex"], translators.get("color", _same)
        self._by_field = {
            field: translators[meaning]
            for field, meaning in edition.meanings.items()
            if meaning in translators
        }
        self._on_line_graph: dict[int, EventFields] = {}

    def add(self, line: dict[str, Any], event: str, fields: Mapping[str, Any]) -> None:
        if "id_space" in fields and "edge" in fields and "virtual_round" in fields:
            return self._add_for_edge(line, event, dict(fields))
        by_field = self._by_field
        for key, value in fields.items():
            if key == "output" and event in _WITH_OUTPUT:
                key, value = self._output(value, event == "return" or "virtual_round" in fields)
            elif key in by_field:
                value = by_field[key](value)
            elif key in _COMMON_FIELDS:
                key += "_"
            elif event == "show":
                value = self._shown(value)
            line[key] = value

    def _add_for_edge(self, line: dict[str, Any], event: str, fields: dict[str, Any]) -> None:
        """The event is of a call on the line graph, so the IDs in it are those of edges."""
        line["edge"], space = self._label(fields.pop("edge")), fields.pop("id_space")
        if space not in self._on_line_graph:
            translators = {**self._translators, "vertex": edge_translator(self._label, space)}
            self._on_line_graph[space] = EventFields(self._header, self._edition, translators)
        self._on_line_graph[space].add(line, event, fields)

    def _output(self, value: Any, of_a_call: bool) -> tuple[str, Any]:
        """The field's name and value. What a user's program calls need not give a color."""
        header = self._header
        if not header["palettes"] or (of_a_call and header["algorithm"] not in BUILT_INS):
            return "output", relabeled(value, self._label)
        if header["settings"].get("edges") and type(value) is dict:
            key, value = "colors", {self._label(k): self._color(v) for k, v in value.items()}
        else:
            key, value = "color", self._color(value)
        return "output" if of_a_call else key, value

    def _shown(self, value: Any) -> Any:
        value = relabeled(value, self._label)
        if type(value) is dict and self._edition.translates_show:
            return {name: self._by_field.get(name, _same)(part) for name, part in value.items()}
        return value


def _same(value: Any) -> Any:
    return value
