"""Every choice that affects a run, checked, and plain enough for a log's first line.

To add an option, add a field here, or to `Constants` if algorithms read it. Its keyword argument,
its flag and its help follow from that.
"""

# ruff: noqa: RUF009  (`option` makes a dataclass field.)

import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from localcolor.model.errors import InputError
from protocol.basics.options import (
    FLAG,
    MOST_STEPS,
    SHARE,
    Exact,
    OptionError,
    Values,
    check_options,
    one_of,
    option,
    options_of,
    real,
    whole,
)
from protocol.basics.parameters import EDITION, Constants

MAIN, PROBLEM, TOLD = "Main options", "The problem", "What vertices are told"
OUTPUT, FAULTS, LIMITS = "More output", "Faults", "Checks and limits"
_BOUNDS = ("n", "max_degree", "id_space")


def _keywords(value: Any) -> dict[str, Any] | None:
    if not isinstance(value, Mapping):
        raise ValueError(f"a dict of keyword arguments, not {value!r}")
    return dict(value) or None


def _plain_mapping(value: Any) -> Any:
    """A pandas Series becomes a dict. The rest can be checked only against the graph."""
    return dict(value.items()) if hasattr(value, "items") else value


def _bounds(value: Any) -> dict[str, int] | None:
    """From a dict, or from text such as `n=1000,max_degree=20`."""
    bounds = value
    if isinstance(value, str):
        pairs = (item.partition("=") for item in value.replace("-", "_").split(","))
        bounds = {name.strip(): text.strip() for name, _, text in pairs}
        bounds = {k: int(v) if re.fullmatch("[0-9]{1,1300}", v) else v for k, v in bounds.items()}
    if isinstance(bounds, Mapping) and all(
        name in _BOUNDS and isinstance(bound, Integral) for name, bound in bounds.items()
    ):
        return {name: int(bound) for name, bound in bounds.items()} or None
    example = "n=1000,max_degree=20" if isinstance(value, str) else '{"n": 1000, "max_degree": 20}'
    raise ValueError(f"whole numbers for {', '.join(_BOUNDS)}, as in {example}, not {value!r:.60}")


_BY_VERTEX = Values(str, _plain_mapping)


@dataclass(frozen=True)
class Settings(Constants):
    algorithm: str = "hss"
    seed: int = option(0, whole(-(2**63), 2**64 - 1), MAIN, "Fixes all random choices.")

    distance: int = option(
        1, whole(1, 1000), PROBLEM, "Vertices within K hops differ.", "K", coloring_only=True
    )
    edges: bool = option(
        False, FLAG, PROBLEM, "Color the edges: those that share an end differ.", coloring_only=True
    )
    compact: bool = option(
        False, FLAG, PROBLEM, "Move each vertex to its first free color.", coloring_only=True
    )
    recolor: int = option(
        0,
        whole(0, 1000),
        PROBLEM,
        "After --compact, make N more passes, for fewer colors.",
        "N",
        coloring_only=True,
    )
    params: Mapping[str, Any] | None = option(
        None,
        Values(str, _keywords),
        PROBLEM,
        "A keyword argument for your program, as JSON or text.",
        "NAME=VALUE",
        flags=("--param",),
    )

    ids: Any = option(
        None,
        _BY_VERTEX,
        TOLD,
        "random, random:2^64, reversed, or a file.  [default: 0..n-1 by label]",
        "HOW",
    )
    """Also a mapping or, in a log, each vertex's ID as text."""
    ports: Any = option(
        None, _BY_VERTEX, TOLD, "Port numbers and no IDs: sorted, random, or a JSON file.", "HOW"
    )
    """Also a mapping or, in a log, each vertex's neighbors by index, in the order of its ports."""
    known: Any = option(
        None,
        Values(str, _bounds),
        TOLD,
        "Upper bounds in place of the true n, max_degree or id_space.",
        "n=N,...",
    )
    streams: str = option(
        "by-index",
        one_of("by-index", "by-id"),
        TOLD,
        "What a vertex's random stream is derived from, beside the seed.",
    )

    log_messages: bool = option(False, FLAG, OUTPUT, "Also log every message.")
    log_contents: bool = option(False, FLAG, OUTPUT, "Also log every message, with its content.")

    loss: Exact | None = option(None, SHARE, FAULTS, "Drop each message with probability P.", "P")
    delay: int | None = option(
        None, whole(0, MOST_STEPS), FAULTS, "Hold each for up to D more rounds.", "D"
    )
    crash: Any = option(
        None, _BY_VERTEX, FAULTS, "Stop vertices: a,b@5 by label, or 10%@5 at random.", "WHO@ROUND"
    )
    synchronizer: bool = option(False, FLAG, FAULTS, "Hide loss and delay from the program.")

    strict: bool = option(False, FLAG, LIMITS, "Copy every message; allow only plain values.")
    isolate: bool = option(False, FLAG, LIMITS, "Give each vertex its own copy of the module.")
    measure_bits: bool = option(False, FLAG, LIMITS, "Report the size of the messages.")
    congest: int | None = option(None, whole(1), LIMITS, "Stop if an edge carries more.", "BITS")
    max_rounds: int | None = option(None, whole(0), LIMITS, "Stop a run that takes longer.", "N")
    max_mail: int | None = option(
        None, whole(1), LIMITS, "The most messages that may be sent in one round.", "N"
    )
    timeout: float | None = option(
        None,
        real(0, 1e9, "a positive number of seconds"),
        LIMITS,
        "Stop a run after this time.",
        "SECONDS",
    )
    ignore_memory: bool = option(False, FLAG, LIMITS, "Run even if memory seems too small.")

    based_on: str | None = None
    """The built-in algorithm that a user's program is a variant of."""

    @property
    def family(self) -> str:
        """The algorithm whose options, phases and events the run has."""
        return self.based_on or self.algorithm

    def __post_init__(self) -> None:
        if self.seed is None:
            raise InputError("seed must be a whole number, not None. Every run is repeatable.")
        if self.edition not in range(1, EDITION + 1):
            raise InputError(f"edition must be from 1 to {EDITION}, not {self.edition!r}.")
        try:
            check_options(self)
        except OptionError as error:
            raise InputError(str(error)) from None
        if self.ports is not None and self.ids is not None:
            raise InputError("ports and ids exclude each other: with ports, vertices have no IDs.")
        object.__setattr__(self, "log_messages", self.log_messages or self.log_contents)
        object.__setattr__(self, "compact", self.compact or self.recolor > 0)


RUN_OPTIONS = options_of(Settings)
"""The options of a coloring run."""
MODEL_OPTIONS = {name: each for name, each in RUN_OPTIONS.items() if not each.coloring_only}
"""Those that every kind of run takes."""
