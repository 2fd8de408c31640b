"""A message as readable JSON of bounded size, for `--log-contents`.

A NamedTuple or dataclass becomes an object. Its fields are translated by name, as those of events
are, unless `Annotated[..., meaning]` says what they hold: "vertex", "color", or "ids" for a set of
IDs that may be a bitmap. Several meanings stand for the columns of a sequence of tuples.
"""

import dataclasses
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Set
from contextlib import suppress
from enum import Enum
from functools import cache
from itertools import islice, repeat
from numbers import Integral
from typing import Any, get_type_hints

import numpy as np

from localcolor.logs.names import MEANINGS, Translator
from localcolor.logs.values import plain
from localcolor.model.labels import text_of
from protocol.naming import LabelOf

MOST_ITEMS = 32
_MOST_CHARACTERS = 80
_DEEPEST = 8
_BUDGET = 1000
"""Characters of JSON, after which no further item is begun."""
_BY_NAME = {
    **MEANINGS,
    **dict.fromkeys(["id", "member", "first_hop", "neighbors"], "vertex"),
    "ids": "ids",
    **dict.fromkeys(["given", "taken"], "color"),
}
_Meaning = tuple[str, ...]
_ANY_MESSAGE = ("message",)
"""A field of type `Hashable` carries another message, whose kind is then named."""


def content_of(message: object, translators: Mapping[str, Translator]) -> Any:
    return _Abridger(translators).of(message, (), _DEEPEST)


@cache
def _fields(kind: type) -> dict[str, _Meaning] | None:
    """The meaning of each field, if the type is a record."""
    if issubclass(kind, Set):
        return None
    if dataclasses.is_dataclass(kind):
        names = [field.name for field in dataclasses.fields(kind)]
    elif issubclass(kind, tuple) and hasattr(kind, "_fields"):
        names = list(kind._fields)
    else:
        return None
    meanings: dict[str, _Meaning] = {name: (_BY_NAME.get(name, ""),) for name in names}
    with suppress(NameError, TypeError):  # An annotation that cannot be resolved says nothing.
        for name, hint in get_type_hints(kind, include_extras=True).items():
            said = tuple(word for word in getattr(hint, "__metadata__", ()) if type(word) is str)
            if said and name in meanings:
                meanings[name] = said
            elif hint in (object, Hashable) and meanings.get(name) == ("",):
                meanings[name] = _ANY_MESSAGE
    return meanings


def _set_bits(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _length(steps: range) -> int:
    """`len` refuses a range of more than 2^63 items."""
    return (steps[-1] - steps[0]) // steps.step + 1 if steps else 0


class _Abridger:
    def __init__(self, translators: Mapping[str, Translator]) -> None:
        self._translators, self._characters_left = translators, _BUDGET

    def of(self, value: Any, meaning: _Meaning, depth: int) -> Any:
        if type(value) is LabelOf:
            value, meaning = int(value), ("vertex",)
        if meaning == ("ids",):
            meaning = ("vertex",)
            if (
                isinstance(value, Integral)
                and not isinstance(value, bool)
                and (bits := int(value)) >= 0
            ):
                return self._list(_set_bits(bits), bits.bit_count(), repeat(meaning), depth)
        if type(value) is int:
            translate = self._translators.get(meaning[0]) if meaning else None
            return self._leaf(translate(value) if translate else value)
        if not depth:
            return self._leaf("…")
        if (fields := _fields(type(value))) is not None:  # type: ignore[arg-type]
            record = self._record(value, fields, depth)
            return {self._leaf(type(value).__name__): record} if meaning is _ANY_MESSAGE else record
        translated = any(word in self._translators for word in meaning)
        if type(value) is range and value.step == 1 and value[2:] and not translated:
            return self._leaf(f"{self._leaf(value[0])}..{self._leaf(value[-1])}")
        if isinstance(value, str | bytes) or not isinstance(value, Collection):
            return self._leaf(value)
        if type(value) is range:
            return self._list(value, _length(value), repeat(meaning), depth)
        items = plain(value) if isinstance(value, set | frozenset) else value
        is_row = len(meaning) == len(value) > 1 and not isinstance(next(iter(items)), tuple)
        meanings = zip(meaning) if is_row else repeat(meaning)
        return self._list(items, len(value), meanings, depth)

    def _record(self, value: object, fields: dict[str, _Meaning], depth: int) -> dict[str, Any]:
        shown: dict[str, Any] = {}
        for name, meaning in fields.items():
            # Fields get twice the budget, so that a long list does not hide those after it.
            if self._characters_left <= -_BUDGET:
                return shown | {"…": f"{len(fields) - len(shown):,} more"}
            shown[self._leaf(name)] = self.of(getattr(value, name), meaning, depth - 1)
        return shown

    def _list(
        self, items: Iterable[Any], count: int, meanings: Iterable[_Meaning], depth: int
    ) -> list[Any]:
        shown = []
        self._characters_left -= 3
        for item, meaning in zip(islice(items, MOST_ITEMS), meanings, strict=False):
            if self._characters_left <= 0:
                break
            shown.append(self.of(item, meaning, depth - 1))
        if count > len(shown):
            shown.append(self._leaf(f"… {count - len(shown):,} more"))
        return shown

    def _leaf(self, value: Any) -> Any:
        if isinstance(value, Enum):
            value = value.name
        elif not isinstance(value, str | int | float | np.bool_ | None):
            value = plain(value)
        if isinstance(value, int) and value.bit_length() > 63:
            length = value.bit_length()
            value = text_of(value) if length <= 256 else f"an integer of {length:,} bits"
        if isinstance(value, str) and len(value) > _MOST_CHARACTERS:
            value = f"{value[:_MOST_CHARACTERS]}…"
        self._characters_left -= len(str(value)) + 3
        return value
