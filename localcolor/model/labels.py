"""Labels as text, and their natural order, which fixes the order of vertices and of colors."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

_INTEGER = re.compile(r"-?[0-9]{1,100}")
_DIGITS = re.compile(r"([0-9]+)")


def text_of(label: Hashable) -> str:
    """`str(label)`, but free of hash order and memory addresses, so equal in every process."""
    if isinstance(label, str | int):
        return str(label)
    if isinstance(label, frozenset):
        return "{" + ", ".join(sorted(map(_quoted, label), key=natural_key)) + "}"
    if type(label) is tuple:
        return "(" + ", ".join(map(_quoted, label)) + ("," if len(label) == 1 else "") + ")"
    return re.sub(r" at 0x[0-9a-fA-F]+", "", str(label))


def _quoted(label: Hashable) -> str:
    return repr(label) if isinstance(label, str) else text_of(label)


def natural_key(text: str) -> tuple[Any, ...]:
    """Sort integers first, by value; then other text, with `v2` before `v10`."""
    if _INTEGER.fullmatch(text):
        return 0, int(text), text
    parts: list[Any] = _DIGITS.split(text)
    parts[1::2] = [(len(run.lstrip("0")), run.lstrip("0")) for run in parts[1::2]]
    return 1, parts, text


def natural_order(labels: Sequence[Hashable]) -> list[int]:
    """The indexes of `labels` in natural order. Look-alikes go by type, then by index."""
    keys = [(natural_key(text_of(label)), type(label).__name__) for label in labels]
    return sorted(range(len(labels)), key=keys.__getitem__)


def unique_names(labels: Sequence[Hashable]) -> list[str]:
    """One distinct string per label. Look-alikes, such as 1 and "1", become `1` and `1#2`."""
    names = [label if type(label) is str else text_of(label) for label in labels]
    used = set(names)
    if len(used) < len(names):
        seen: Counter[str] = Counter()
        for index, name in enumerate(names):
            seen[name] += 1
            if seen[name] > 1:
                while f"{name}#{seen[name]}" in used:
                    seen[name] += 1
                names[index] = f"{name}#{seen[name]}"
                used.add(names[index])
    return names
