"""The arguments that all Python functions share, checked and converted."""

from collections.abc import Iterable, Mapping
from typing import Any

from localcolor.model.graph import Graph
from localcolor.model.graph_objects import from_object
from localcolor.model.run_options import Settings
from localcolor.running.user_programs import Function, checked
from protocol.catalog import name_of


def named(algorithm: str | Function) -> tuple[str, Function | None]:
    """What results call an algorithm, and the function if it was passed as one."""
    if isinstance(algorithm, str):
        return algorithm, None
    return name_of(algorithm), checked(algorithm, name_of(algorithm))


def check_names(options: Mapping[str, Any], known: Iterable[str]) -> None:
    for name in sorted(set(options).difference(known)):
        raise TypeError(f"unknown option {name!r}. The options are {', '.join(known)}.")


def settings_of(algorithm: str, options: Mapping[str, Any], known: Iterable[str]) -> Settings:
    check_names(options, known)
    return Settings(algorithm, **options)


def converted(graph: object) -> Graph:
    return from_object(graph)
