"""Messages as plain values: their size in bits, and copies of them and of what is recorded.

The encoding is the one that docs/model.md states. Both ends know each kind's fields.
"""

import dataclasses
from collections.abc import ItemsView, KeysView, ValuesView
from collections.abc import Set as AbstractSet
from contextlib import suppress
from copy import deepcopy
from enum import Enum
from fractions import Fraction
from numbers import Integral
from typing import Any

KIND_BITS = 8
_WORD = 64
SCALARS = frozenset({type(None), bool, int, float, complex, str, bytes, range, Fraction})


class NotPlainError(TypeError):
    """A message holds something that is not a plain immutable value."""

    def __init__(self, value: object) -> None:
        super().__init__(f"a value of type {type(value).__name__}")


def message_bits(message: object) -> int:
    return KIND_BITS + _bits(message)


def _bits(value: Any) -> int:
    if value is None or isinstance(value, bool):
        return 1
    if isinstance(value, int | Integral):
        return _integer_bits(int(value))
    if isinstance(value, tuple | AbstractSet):
        length = 0 if hasattr(value, "_fields") else _natural_bits(len(value))
        return length + sum(map(_bits, value))
    if isinstance(value, range):
        return _bits(value.start) + _bits(value.stop) + _bits(value.step)
    if isinstance(value, float):
        return _WORD
    if isinstance(value, str | bytes):
        size = len(value.encode(errors="replace") if isinstance(value, str) else value)
        return _natural_bits(size) + 8 * size
    if isinstance(value, Fraction):
        return _bits(value.numerator) + _bits(value.denominator)
    if isinstance(value, Enum):
        return _natural_bits(list(type(value)).index(value))
    return sum(map(_bits, _frozen_fields(value).values()))


def _natural_bits(number: int) -> int:
    """The length of the Elias delta code of `number + 1`."""
    length = (number + 1).bit_length()
    return length + 2 * (length.bit_length() - 1)


def _integer_bits(number: int) -> int:
    """A sign and a magnitude. A long number may be a bitmap, so it may go as a list of its ones."""
    size = _natural_bits(abs(number))
    if number.bit_length() > _WORD:
        ones = number.bit_count()
        size = min(size, _natural_bits(ones) + ones * _natural_bits(number.bit_length()))
    return 1 + size


def copy_of(value: Any) -> Any:
    """An equal value that shares no container with the original, except for frozensets.

    A rebuilt frozenset may iterate in another order, so it is only checked.
    """
    kind = type(value)
    if kind in SCALARS or isinstance(value, Enum):
        return value
    if isinstance(value, int | bytes) and not hasattr(value, "__dict__"):
        return value
    if kind is tuple or kind is frozenset:
        items = tuple(map(copy_of, value))
        return items if kind is tuple else value
    if isinstance(value, tuple) and hasattr(kind, "_make") and not hasattr(value, "__dict__"):
        return kind._make(map(copy_of, value))
    if kind.__module__ == "numpy" and isinstance(value, Integral | float):
        return value
    fields = _frozen_fields(value)
    copy = object.__new__(kind)
    for name, field in fields.items():
        object.__setattr__(copy, name, copy_of(field))
    return copy


def _frozen_fields(value: Any) -> dict[str, Any]:
    parameters = getattr(type(value), "__dataclass_params__", None)
    if parameters is None or not parameters.frozen:
        raise NotPlainError(value)
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def snapshot(value: Any, keep_hashable: bool = False) -> Any:
    """The value as it is now, whatever the program does to it later.

    What cannot be copied is kept, and so is an object that prints nothing of its state.
    """
    kind: Any = type(value)
    if kind in SCALARS or (kind.__repr__, kind.__str__) == (object.__repr__, object.__str__):
        return value
    if keep_hashable:
        with suppress(TypeError):
            hash(value)
            return value
    with suppress(RecursionError):
        if kind in (list, tuple, set, frozenset) and SCALARS.issuperset(map(type, value)):
            return kind(value)
        if kind in (list, tuple):
            return kind(snapshot(item, keep_hashable) for item in value)
        if kind is dict:
            return {key: snapshot(item, keep_hashable) for key, item in value.items()}
    if isinstance(value, KeysView | ValuesView | ItemsView):
        return snapshot(list(value), keep_hashable)
    with suppress(Exception):
        return deepcopy(value)
    return value
