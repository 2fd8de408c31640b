"""How a program names a vertex in its output. It knows only IDs, and the user only labels."""

from collections.abc import Callable
from typing import Any


class LabelOf(int):
    """An ID that results and logs show as that vertex's label: `node.commit(LabelOf(parent))`.

    Inside the run it is the ID itself, so a program can compare it and send to it.
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return f"LabelOf({int(self)})"

    def __str__(self) -> str:
        return str(int(self))


def relabeled(value: Any, translate: Callable[[int], Any]) -> Any:
    """`value` with each `LabelOf` translated, also inside tuples, lists, sets and dicts."""
    if type(value) is LabelOf:
        return translate(int(value))
    if not _names_a_vertex(value):
        return value
    if isinstance(value, dict):
        return {relabeled(k, translate): relabeled(v, translate) for k, v in value.items()}
    items = [relabeled(item, translate) for item in value]
    return type(value)(*items) if hasattr(value, "_fields") else type(value)(items)


def _names_a_vertex(value: Any, depth: int = 16) -> bool:
    """The depth is limited because a list may hold itself."""
    if not isinstance(value, tuple | list | set | frozenset | dict):
        return type(value) is LabelOf
    items = [*value, *value.values()] if isinstance(value, dict) else value
    return depth > 0 and any(_names_a_vertex(item, depth - 1) for item in items)
