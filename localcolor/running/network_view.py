"""What vertices are told about the network: the options `ids`, `ports`, `known` and `streams`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any, NamedTuple

from actors.node import Program
from localcolor.logs.names import MEANINGS
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings
from localcolor.running.identifiers import Identifiers, identifiers


class Viewed(NamedTuple):
    settings: Settings
    """With `ids` and `ports` in a form that needs no file."""
    program: Program
    inputs: Sequence[Any]
    ids: Identifiers | None
    ports: Sequence[Sequence[int]] | None


def announced(graph: Graph, settings: Settings) -> tuple[int, int]:
    """The n and Δ that vertices are told."""
    return _bound(settings, "n", graph.n), _bound(settings, "max_degree", graph.max_degree)


def _bound(settings: Settings, name: str, truth: int) -> int:
    bound: int = (settings.known or {}).get(name, truth)
    if bound < truth:
        raise InputError(f"known {name} must be an upper bound: at least {truth:,}, not {bound:,}.")
    return bound


def with_view(graph: Graph, settings: Settings, program: Program, inputs: Sequence[Any]) -> Viewed:
    """The program behind the pass that these options need, if they need one."""
    ids, ports = identifiers(graph, settings), port_orders(graph, settings)
    if not (ids or settings.known or ports is not None):
        return Viewed(settings, program, inputs, None, None)
    from protocol.passes.view import Renamed, View, viewed

    n, max_degree = announced(graph, settings)
    space = _bound(settings, "id_space", ids.space if ids else graph.n)
    if "id_space" not in (settings.known or {}):
        space = max(space, n)
    if ids:
        id_of = ids.numbers.__getitem__
        inputs = [
            Renamed(id_of(vertex), tuple(map(id_of, neighbors)), inputs[vertex])
            for vertex, neighbors in enumerate(graph.adjacency)
        ]
        settings = replace(settings, ids=ids.logged)
    elif ports is not None:
        inputs = [Renamed(None, _ports_of(order), inputs[v]) for v, order in enumerate(ports)]
        if settings.ports not in ("sorted", "random"):
            settings = replace(settings, ports=list(map(list, ports)))
    fields = frozenset(name for name, meaning in MEANINGS.items() if meaning == "vertex")
    view = View(n, max_degree, space, bool(ids) and settings.streams == "by-id", fields)
    return Viewed(settings, partial(viewed, program=program, view=view), inputs, ids, ports)


def _ports_of(order: Sequence[int]) -> tuple[int, ...]:
    """The port of each neighbor, in ascending order of the neighbors."""
    return tuple(place + 1 for place in sorted(range(len(order)), key=order.__getitem__))


def ports_file(choice: object) -> str | None:
    """The file that the option names, if it names one."""
    if isinstance(choice, str | os.PathLike) and choice not in ("sorted", "random"):
        return str(os.fspath(choice))
    return None


def port_orders(graph: Graph, settings: Settings) -> Sequence[Sequence[int]] | None:
    """For each vertex, its neighbors' indexes in the order of its ports."""
    choice = settings.ports
    if choice is None:
        return None
    if choice == "sorted":
        return graph.adjacency
    if choice == "random":
        random = Random(f"{settings.seed}/ports")
        return [random.sample(neighbors, len(neighbors)) for neighbors in graph.adjacency]
    if isinstance(choice, list) and len(choice) == graph.n:  # As a log holds them.
        return [_checked(graph, vertex, order) for vertex, order in enumerate(choice)]
    path = ports_file(choice)
    if not (isinstance(choice, Mapping) or (path and os.path.exists(path))):
        raise InputError(
            "ports must be sorted, random, or a JSON file or a dict with each vertex's neighbors "
            f"in order, not {choice!r:.60}."
        )
    from localcolor.running.inputs import by_index

    given = by_index(graph, choice, "ports")
    by_name = {name: vertex for vertex, name in enumerate(graph.names)}
    orders = []
    for vertex in range(graph.n):
        order = given.get(vertex, ())
        if isinstance(order, Iterable) and not isinstance(order, str):
            order = [by_name.get(str(v)) if path else _index_of(graph, v) for v in order]
        orders.append(_checked(graph, vertex, order))
    return orders


def _index_of(graph: Graph, label: Any) -> int | None:
    try:
        return graph.ids.get(label)
    except TypeError:  # It is unhashable, and so no label.
        return None


def _checked(graph: Graph, vertex: int, order: Any) -> list[int]:
    neighbors, names = graph.adjacency[vertex], graph.names
    indexes = isinstance(order, list) and all(type(other) is int for other in order)
    if indexes and sorted(order) == list(neighbors):
        return list(order)
    shown = ", ".join([names[other] for other in neighbors[:8]] + ["…"] * (len(neighbors) > 8))
    raise InputError(
        f"ports must list each neighbor of vertex {names[vertex]} exactly once: {shown or 'none'}."
    )
