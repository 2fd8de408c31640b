"""Translates the IDs and color codes that programs use into labels and the user's colors.

A field's name decides how it is translated.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from localcolor.logs.values import plain
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from protocol.naming import LabelOf

Translator = Callable[[Any], Any]

_VERTICES = ("leader", "relay", "by", "root", "parent", "neighbor")
MEANINGS = {
    **dict.fromkeys([*_VERTICES, "members", "permutation", "compared"], "vertex"),
    **dict.fromkeys(["color", "colors", "free_colors", "old_color"], "color"),
}


def translators(
    graph: Graph, problem: Problem | None, ids: Sequence[int] | None
) -> dict[str, Translator]:
    """A translator for "vertex", and one for "color" unless colors are their own codes."""
    names = graph.names
    made = {"vertex": _translator(names if ids is None else dict(zip(ids, names, strict=True)))}
    if problem is not None and problem.color_names is not None:
        made["color"] = _translator([c if type(c) is int else str(c) for c in problem.color_names])
    return made


def edge_translator(label: Translator, id_space: int) -> Translator:
    """Names the edge with the ID `smaller * id_space + larger` by its ends, as in `a–b`."""
    return _nested(lambda number: "–".join(str(label(end)) for end in divmod(number, id_space)))


def _translator(names: Sequence[object] | Mapping[int, object]) -> Translator:
    known = names if isinstance(names, Mapping) else range(len(names))
    return _nested(lambda number: names[number] if number in known else number)


def _nested(name_of: Callable[[int], object]) -> Translator:
    """Translates a number, or all those in a collection."""

    def translate(value: Any) -> Any:
        if type(value) in (int, LabelOf):
            return name_of(int(value))
        if isinstance(value, set | frozenset):
            value = plain(value)
        return list(map(translate, value)) if isinstance(value, list | tuple) else value

    return translate
