"""Values that a user gives for each vertex, by label: in a dict or in a file."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.labels import text_of


def by_index(graph: Graph, given: Any, option: str, read: ReadOptions = DEFAULTS) -> dict[int, Any]:
    if isinstance(given, str | os.PathLike):
        from localcolor.files.colors.assignments import read_values

        return read_values(graph, given, read)
    if not hasattr(given, "items"):
        raise InputError(f"{option} must be a dict by vertex, or a file, not {given!r:.60}.")
    for label, _ in given.items():
        if label not in graph.ids:
            raise InputError(f"{option} has an entry for {label!r}, which is not in the graph.")
    return {graph.ids[label]: value for label, value in given.items()}


def inputs_of(
    graph: Graph,
    given: Any,
    read: ReadOptions = DEFAULTS,
    *,
    ids_are_indexes: bool = True,
    note: Callable[[str], object] = warnings.warn,
) -> list[Any]:
    """Each vertex's `node.input` in a simulation: its entry, or `None`."""
    found = {} if given is None else by_index(graph, given, "inputs", read)
    inputs = list(map(found.get, range(graph.n)))
    if _are_by_neighbor_label(graph, inputs, ids_are_indexes):
        note(
            "the inputs are keyed by the labels of neighbors, but a program knows its neighbors "
            "only by ID or port. Put such values on the edges, and read them with "
            'node.edge(neighbor)["weight"].'
        )
    return inputs


def _are_by_neighbor_label(graph: Graph, inputs: Sequence[Any], ids_are_indexes: bool) -> bool:
    """Whether all dicts among the inputs go by labels of neighbors that are not also their IDs."""
    misleading = False
    for vertex, value in enumerate(inputs):
        if isinstance(value, Mapping):
            index_of = {graph.names[other]: other for other in graph.adjacency[vertex]}
            for key in value:
                if text_of(key) not in index_of:
                    return False
                misleading |= not ids_are_indexes or key != index_of[text_of(key)]
    return misleading
