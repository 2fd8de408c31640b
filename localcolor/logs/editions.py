"""What earlier releases wrote differently, so that their logs replay as they were run.

A log's `settings.edition` names its rules: 2 is release 0.2, and a log of 0.1 has none, which is 1.
"""

import json
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import orjson

from localcolor.logs.names import MEANINGS
from localcolor.logs.schema import FAULT_EVENTS, RUN_EVENTS
from localcolor.logs.values import plain, rendered
from localcolor.model.labels import text_of


class Edition(NamedTuple):
    meanings: Mapping[str, str]
    """The fields whose IDs and color codes are translated."""
    render: Callable[[Any], bytes]
    translates_show: bool = True
    has_graph_data: bool = True
    events: frozenset[str] | None = None
    """Built-in algorithms log these as they did then, and may since have come to log any other.

    It is `None` for the present edition, whose logs are complete.
    """


def edition_of(settings: Mapping[str, Any]) -> Edition:
    return _EARLIER.get(settings.get("edition", 1), _PRESENT)


def _rendered_until_0_2(line: Any) -> bytes:
    """Infinity became null, and one long integer changed how the rest of its line was written."""
    try:
        return orjson.dumps(line, plain, orjson.OPT_APPEND_NEWLINE)
    except TypeError:
        return json.dumps(_simplified(line), separators=(",", ":")).encode() + b"\n"


def _simplified(value: Any) -> Any:
    if isinstance(value, dict):
        return {text_of(key): _simplified(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_simplified, value))
    if isinstance(value, int):
        return value if value.bit_length() < 4096 else hex(value)
    if isinstance(value, float):
        return orjson.loads(orjson.dumps(float(value)))
    return value if value is None or isinstance(value, str) else _simplified(plain(value))


_MEANINGS_0_1 = {
    **dict.fromkeys(["leader", "relay", "by", "root", "parent"], "vertex"),
    **dict.fromkeys(["members", "permutation"], "vertex"),
    **dict.fromkeys(["color", "colors"], "color"),
}
_MEANINGS_0_2 = _MEANINGS_0_1 | {"neighbor": "vertex", "compared": "vertex", "free_colors": "color"}
_EVENTS_0_1 = RUN_EVENTS | {
    *("commit", "provisional", "tentative", "conflict", "verdict", "election", "almost_clique"),
    *("permutation", "surplus", "draw", "split", "join", "dropout", "cluster", "priority"),
    "reclass",
}
_EVENTS_0_2 = (_EVENTS_0_1 | FAULT_EVENTS) | {
    *("gathered", "oversized", "iteration", "rounding", "candidate", "tree", "fate", "part"),
    *("forests", "role", "deal", "fall_behind"),
}
_EARLIER = {
    1: Edition(
        _MEANINGS_0_1,
        _rendered_until_0_2,
        translates_show=False,
        has_graph_data=False,
        events=_EVENTS_0_1,
    ),
    2: Edition(_MEANINGS_0_2, _rendered_until_0_2, has_graph_data=False, events=_EVENTS_0_2),
}
_PRESENT = Edition(MEANINGS, rendered)
