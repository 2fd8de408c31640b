"""`--ids`: the IDs that vertices go by, where they are not 0..n-1 in the order of the labels."""

import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from random import Random
from typing import Any, NamedTuple

from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings

_MOST_BITS = 4000
_SPACE = re.compile(r"([0-9]{1,1300})(?:(\^|\*\*|e)([0-9]{1,9}))?")


class Identifiers(NamedTuple):
    numbers: Sequence[int]
    """By index."""
    space: int
    logged: str | list[str]
    """The option in a form that needs no file, and that JSON keeps exact."""


def ids_file(choice: object) -> str | None:
    """The file that the option names, if it names one."""
    if isinstance(choice, str):
        return None if choice == "reversed" or choice.partition(":")[0] == "random" else choice
    return os.fspath(choice) if isinstance(choice, os.PathLike) else None


def identifiers(graph: Graph, settings: Settings) -> Identifiers | None:
    choice, n = settings.ids, graph.n
    if choice is None:
        return None
    if not isinstance(choice, str) or ids_file(choice):
        numbers = _checked(graph, _listed(graph, choice))
        return Identifiers(numbers, max(numbers, default=-1) + 1, list(map(str, numbers)))
    if choice == "reversed":
        return Identifiers(range(n - 1, -1, -1), n, choice)
    space = _space(choice.partition(":")[2], n) if ":" in choice else n
    return Identifiers(_drawn(Random(f"{settings.seed}/ids"), n, space), space, choice)


def _space(text: str, n: int) -> int:
    match = _SPACE.fullmatch(text.strip().lower())
    if not match:
        raise InputError(f"ids cannot read the space {text!r}. Write random:1000 or random:2^64.")
    first, power = int(match[1]), int(match[3] or 1)
    factor, base = (first, 10) if match[2] == "e" else (1, first)
    vast = (base.bit_length() - 1) * power > _MOST_BITS
    if vast or (space := factor * int(base**power)) > 2**_MOST_BITS:
        raise InputError(f"ids takes a space of at most 2^{_MOST_BITS}, not {text}.")
    if space < n:
        raise InputError(f"ids needs a space of at least {n:,}, one for each vertex, not {text}.")
    return space


def _drawn(random: Random, n: int, space: int) -> list[int]:
    if space <= 4 * n:
        return random.sample(range(space), n)
    drawn: dict[int, None] = {}
    while len(drawn) < n:
        drawn[random.randrange(space)] = None
    return list(drawn)


def _listed(graph: Graph, choice: object) -> Mapping[int, Any]:
    from localcolor.running.inputs import by_index

    if isinstance(choice, list) and len(choice) == graph.n and set(map(type, choice)) <= {str}:
        return dict(enumerate(choice))  # As a log holds them.
    path = ids_file(choice)
    if not (isinstance(choice, Mapping) or (path and os.path.exists(path))):
        raise InputError(
            "ids must be random, random:SPACE, reversed, or a file or a dict with each vertex's "
            f"ID, not {choice!r:.60}."
        )
    return by_index(graph, choice, "ids")


def _checked(graph: Graph, given: Mapping[int, Any]) -> list[int]:
    holders: dict[int, str] = {}
    for vertex, name in enumerate(graph.names):
        if vertex not in given:
            raise InputError(f"ids has no ID for vertex {name}. Every vertex needs one.")
        value = given[vertex]
        if isinstance(value, str) and re.fullmatch("[0-9]{1,1300}", value):
            value = int(value)
        whole = isinstance(value, Integral) and not isinstance(value, bool)
        if not whole or not 0 <= int(value) < 2**_MOST_BITS:
            span = f"a whole number from 0 and below 2^{_MOST_BITS}"
            raise InputError(f"ids must give vertex {name} {span}.")
        if (other := holders.setdefault(int(value), name)) != name:
            raise InputError(f"ids gives {value} to both {other} and {name}. IDs are distinct.")
    return list(holders)
