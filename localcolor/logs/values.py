"""Any value that a program logs, as JSON that is the same in every process."""

import dataclasses
import json
import math
from collections.abc import Callable
from enum import Enum
from numbers import Integral, Real
from typing import Any

import numpy as np
import orjson

from localcolor.model.labels import text_of

_DEEPEST = 200
"""Levels of nesting. The limit ends a list that holds itself."""
_LONGEST_INTEGER = 4096
"""In bits. Longer ones are written in hexadecimal, since Python limits decimal conversion."""
_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_READERS: dict[str, Callable[[str], object]] = {
    "bytes": bytes.fromhex,
    "float": float,
    "int": lambda digits: int(digits, 16),
}


def rendered(line: Any) -> bytes:
    """One line of JSON, with its line end. A value is written alike, whatever stands beside it."""
    try:
        text = orjson.dumps(line, _substitute, orjson.OPT_APPEND_NEWLINE)
    except TypeError:  # Long integers, keys that are not text, lone surrogates.
        return _piecewise(line) + b"\n"
    # orjson writes infinity and NaN as null too, and has no option against that.
    if b"null" in text and text.count(b"null") != _nones_in(line):
        return _piecewise(line) + b"\n"
    return text


def _nones_in(line: Any) -> int:
    return sum(value is None for value in line.values()) if type(line) is dict else 0


def _piecewise(value: Any, depth: int = 0) -> bytes:
    """What orjson writes, for values with parts that it refuses or loses."""
    if depth > _DEEPEST:
        return orjson.dumps("…")
    if isinstance(value, Enum):
        return _piecewise(value.value, depth)
    if isinstance(value, dict):
        pairs = ((_piecewise(text_of(k)), _piecewise(v, depth + 1)) for k, v in value.items())
        return b"{%b}" % b",".join(map(b":".join, pairs))
    if isinstance(value, list | tuple):
        return b"[%b]" % b",".join(_piecewise(item, depth + 1) for item in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = getattr(value, "__dict__", None) or [f.name for f in dataclasses.fields(value)]
        return _piecewise({n: getattr(value, n) for n in names if not n.startswith("_")}, depth)
    if isinstance(value, float) and not math.isfinite(value):
        return orjson.dumps(str(float(value)))
    try:
        return orjson.dumps(value)
    except TypeError:
        if isinstance(value, int) and value.bit_length() >= _LONGEST_INTEGER:
            return orjson.dumps(hex(value))
        if isinstance(value, int | str):
            return json.dumps(value).encode()
        return _piecewise(_substitute(value), depth)


def _substitute(value: Any) -> Any:
    return bool(value) if isinstance(value, np.bool_) else plain(value)


def plain(value: Any) -> Any:
    """What stands for a value that JSON lacks."""
    if isinstance(value, set | frozenset):
        return sorted(
            value, key=lambda item: (0, item) if type(item) is int else (1, text_of(item))
        )
    if isinstance(value, tuple | range):
        return list(value)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return text_of(value)


def is_json(value: Any) -> bool:
    """Whether reading its JSON gives the value back, with its types."""
    if type(value) is dict:
        return all(type(key) is str and is_json(item) for key, item in value.items())
    if type(value) is list:
        return all(map(is_json, value))
    if type(value) is int:
        return value.bit_length() < _LONGEST_INTEGER
    return value - value == 0 if type(value) is float else type(value) in (str, bool, type(None))


def typed(value: Any) -> Any:
    """JSON that keeps Python's types: all but the simplest values are `[type, content]`."""
    kind = type(value).__name__
    if type(value) is dict:
        return [kind, [[typed(key), typed(item)] for key, item in value.items()]]
    if type(value) in _COLLECTIONS.values():
        return [kind, list(map(typed, value if type(value) is list else plain(value)))]
    if is_json(value):
        return value
    if type(value) in (bytes, float, int):
        return [kind, {"bytes": bytes.hex, "float": repr, "int": hex}[kind](value)]  # type: ignore[operator]
    return ["object", kind]


def untyped(value: Any) -> Any:
    """Undoes `typed`. Raises `ValueError` or `TypeError` where that kept only a type's name."""
    if type(value) is not list:
        return value
    kind, content = value
    if kind == "dict":
        return {untyped(key): untyped(item) for key, item in content}
    if kind in _COLLECTIONS:
        return _COLLECTIONS[kind](map(untyped, content))
    if kind in _READERS:
        return _READERS[kind](content)
    raise ValueError(f"the log holds only the text of its {content}")
