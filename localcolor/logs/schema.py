"""The fields that readers of a log rely on. Any further field is allowed.

A shape is a type, a tuple of shapes to choose from, a list with the shape of its items, or a dict
with the shape of each field. A field whose name ends in `?` may be absent.
"""

from types import NoneType
from typing import Any

_NUMBER = (int, float)
_TEXT = (str, NoneType)
_COLOR = (int, str)
_WHEN = {"round": int, "phase": str}
_BY_A_VERTEX = _WHEN | {"vertex": str}
_PALETTE_AND_DEGREE = {"palette_size": int, "degree": int}
_COUNTS = ("rounds", "active_rounds", "messages", "colored", "bits?", "largest_message?")
_READ = dict.fromkeys(["columns?", "encoding?", "label_by?"], _TEXT)
_INPUT = {"graph": str, "palettes": _TEXT, "precolor": _TEXT, "read": _READ, "directory": str}
_INPUT |= {"repair?": _TEXT}
_DETAILS = {
    **dict.fromkeys(["epsilon?", "alpha?", "sparsity?", "measured_sparsity?"], _NUMBER),
    **dict.fromkeys(["threshold?", "dense_steps?", "sparse_trials?"], int),
    **dict.fromkeys(["residual_trials?", "split_trials?"], int),
    "gate?": {"left": _NUMBER, "right": _NUMBER, "k": _NUMBER, "open": bool},
}
_RUN_SHAPES: dict[str, dict[str, Any]] = {
    "start": {
        **dict.fromkeys(["algorithm", "fingerprint"], str),
        **dict.fromkeys(["seed", "vertices", "edges", "max_degree"], int),
        "based_on?": str,
        **dict.fromkeys(["directed?", "geographic?", "repair?"], bool),
        **dict.fromkeys(["problem?", "check?"], _TEXT),
        "typed_params?": list,
        "settings": dict,
        "input?": (_INPUT, NoneType),
        "palettes": _TEXT,
        "details": _DETAILS,
        "notes": list,
    },
    "vertex": {"vertex": str, "neighbors": [str], "palette?": [_COLOR], "given?": _COLOR}
    | {
        "ports?": [str],
        "old?": _COLOR,
        "edge_palettes?": dict,
        "edge_given?": dict,
        "edge_old?": dict,
    }
    | {"position?": [_NUMBER], "successors?": [str], "edge_data?": [dict]},
    "phase": _WHEN,
    "message": _WHEN | {"src": str, "dst": str, "kind": str, "bits?": int},
    "round": _WHEN | {"messages": int, "colored": int, "uncolored": int},
    "end": {
        "status": str,
        "rounds": int,
        **dict.fromkeys(["colors_used?", "physical_rounds?", "physical_messages?"], int),
        **dict.fromkeys(["messages?", "conflicts?", "size?", "changed?", "added?"], int),
        **dict.fromkeys(["uncolored?", "uncommitted?", "failed?", "crashed?"], list),
        "phases?": [{"name": object} | dict.fromkeys(_COUNTS, int)],
    },
}
_VERTEX_SHAPES: dict[str, dict[str, Any]] = {
    "verdict": {"dense": bool, "friends": int, "threshold": int, "degree": int}
    | {"compared?": [str], "common?": [int]},
    "election": {"leader": str, "relay": _TEXT, "size": int},
    "almost_clique": {"members": [str]},
    "permutation": {"step": int, "selected": int, "permutation": [str], "colors": list}
    | dict.fromkeys(["D", "Z", "gamma"], _NUMBER)
    | {key: [int] for key in ["anti_degrees?", "external_degrees?", "palette_sizes?"]}
    | {"free_colors?": [[_COLOR]]},
    "draw": {"rank": int, "size": int, "color": object, "leader": str, "free_colors?": [_COLOR]},
    "tentative": _PALETTE_AND_DEGREE | {"color": _COLOR, "colors?": list},
    "conflict": {"by": str, "color": _COLOR, "cause": str},
    "surplus": _PALETTE_AND_DEGREE | {"step": int},
    "split": {"high": bool, "degree": int, "limit": _NUMBER},
    "reclass": {"number": object, "classes": object},
}
_BUILT_IN = _RUN_SHAPES | {event: _BY_A_VERTEX | shape for event, shape in _VERTEX_SHAPES.items()}

RUN_EVENTS = frozenset(_RUN_SHAPES)
"""The events that describe the run. All others are logged by one vertex, or are faults."""
FAULT_EVENTS = frozenset({"drop", "delay", "crash", "fail"})
"""Programs are free to use these names in a run that has no faults."""


def has_faults(header: dict[str, Any]) -> bool:
    return any(header["settings"].get(name) for name in ("loss", "delay", "crash"))


def is_link_fault(line: dict[str, Any]) -> bool:
    """Whether the line tells of a lost or late message, and so has `src` and `dst`."""
    return line["event"] in ("drop", "delay") and "vertex" not in line


def malformed(line: dict[str, Any], *, built_in: bool = False) -> str | None:
    """Why `line` cannot be part of a log. A phase or event that is not text is made so.

    Unless the algorithm is `built_in`, a vertex's event may have any fields beside the common ones.
    """
    if _is_message(line):
        return None
    if "event" not in line:
        return "the line has no `event` field"
    for key in ("event", "phase"):
        if type(line.get(key, "")) is not str:
            line[key] = str(line[key])
    event = line["event"]
    shape = (_BUILT_IN if built_in else _RUN_SHAPES).get(event, _BY_A_VERTEX)
    if is_link_fault(line):
        shape = _RUN_SHAPES["message"] | {"late?": int, "physical_round?": int}
    return (
        None
        if _first_mismatch(line, shape) is None
        else f"the `{event}` event{_describe_mismatch(line, shape)}"
    )


def fits_built_in_event(line: dict[str, Any]) -> bool:
    """Whether a vertex's event has the fields that the built-in one of its name has, if any."""
    return _first_mismatch(line, _VERTEX_SHAPES.get(line["event"], {})) is None


def _describe_mismatch(fields: dict[str, Any], shapes: dict[str, Any], path: str = "") -> str:
    """Names the innermost field at fault."""
    name = _first_mismatch(fields, shapes)
    if name not in fields:
        return f" has no `{path}{name}` field"
    value, shape = fields[name], shapes.get(name) or shapes[f"{name}?"]
    if type(value) is type(shape) is list:
        value, shape = next(item for item in value if not _fits(item, shape[0])), shape[0]
    if type(shape) is tuple:
        shape = shape[0]
    if type(value) is type(shape) is dict:
        return _describe_mismatch(value, shape, f"{path}{name}.")
    return f"'s `{path}{name}` cannot be {value!r:.60}"


def _is_message(line: dict[str, Any]) -> bool:
    """Nearly all lines of a large log pass this quicker test."""
    get = line.get
    return (
        get("event") == "message"
        and type(get("round")) is type(get("bits", 0)) is int
        and type(get("phase")) is type(get("src")) is type(get("dst")) is type(get("kind")) is str
    )


def _first_mismatch(fields: dict[str, Any], shapes: dict[str, Any]) -> str | None:
    for key, shape in shapes.items():
        if type(fields.get(key)) is not shape:
            name = key.rstrip("?")
            if not (_fits(fields[name], shape) if name in fields else name != key):
                return name
    return None


def _fits(value: Any, shape: Any) -> bool:
    if type(shape) is tuple:
        return any(_fits(value, choice) for choice in shape)
    if type(shape) is dict:
        return type(value) is dict and _first_mismatch(value, shape) is None
    if type(shape) is not list:
        return shape is object or type(value) is shape
    if type(value) is not list:
        return False
    samples = (  # Of plain items, one of each type is enough to check.
        value
        if type(shape[0]) in (dict, list)
        else dict(zip(map(type, value), value, strict=True)).values()
    )
    return all(_fits(item, shape[0]) for item in samples)
