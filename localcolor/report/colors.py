"""The colors or outputs of a run, numbered as they appear, and the short tags drawn for them."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum
from itertools import count, product
from string import ascii_lowercase
from typing import Any

from localcolor.model.labels import natural_order
from localcolor.model.wording import value_text

_LONGEST_TAG = 5
_LONGEST_NAME = 200


class SpecialOutput(Enum):
    """An output that the page draws in a way of its own, without a tag."""

    IN_SET = "in the set"
    NOT_IN_SET = "not in the set"
    MATCHED = "matched"
    UNMATCHED = "unmatched"
    EDGES_COLORED = "all its edges are colored"


def output_text(value: Any) -> str:
    """As Python spells it, since that is what the program wrote."""
    return str(value) if value is None or isinstance(value, bool) else value_text(value)


class ColorTable:
    def __init__(self) -> None:
        self._numbers: dict[str | SpecialOutput, int] = {}

    def number(self, color: Any) -> int:
        key = color if isinstance(color, SpecialOutput) else output_text(color)[:_LONGEST_NAME]
        return self._numbers.setdefault(key, len(self._numbers))

    def to_json(self) -> list[dict[str, Any]]:
        """`rank` is the place in natural order, from which the page picks a hue."""
        names = [key for key in self._numbers if isinstance(key, str)]
        names = [names[at] for at in natural_order(names)]
        entries: dict[str | SpecialOutput, dict[str, Any]] = {
            name: {"name": name, "tag": tag, "rank": rank}
            for rank, (name, tag) in enumerate(zip(names, _tags(names), strict=True))
        }
        for state in SpecialOutput:
            entries[state] = {"name": state.value, "tag": "", "state": state.name.lower()}
        return [entries[key] for key in self._numbers]


def _tags(names: list[str]) -> list[str]:
    """A name if it is short, or else its beginning if no other has that, or else letters.

    So no tag can be taken for another color or output than its own.
    """
    cut = [name if len(name) <= _LONGEST_TAG else f"{name[: _LONGEST_TAG - 1]}…" for name in names]
    uses = Counter(cut)
    spare = (letters for letters in _letters() if letters not in uses)
    return [
        tag if tag == name or uses[tag] == 1 else next(spare)
        for name, tag in zip(names, cut, strict=True)
    ]


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))
