"""The Python objects in which users hold a graph."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from localcolor.model.errors import InputError
from localcolor.model.graph import Graph, from_networkx
from localcolor.model.labels import text_of
from localcolor.model.wording import printable

if TYPE_CHECKING:
    import networkx as nx

_CONVERSIONS = {
    "igraph": "G.to_networkx()",
    "rustworkx": "H = networkx.Graph(list(G.edge_list())); H.add_nodes_from(G.node_indices())",
}
_ACCEPTED = (
    "Pass a networkx graph, a square matrix, a frame with the columns source and target, "
    "a dict of neighbors or a list of edges."
)


def from_object(given: object) -> Graph:
    """The graph in anything that `networkx.to_networkx_graph` accepts."""
    import networkx as nx

    if isinstance(given, nx.Graph):
        return from_networkx(given)[0]
    kind = type(given).__name__
    libraries = {base.__module__.partition(".")[0] for base in type(given).__mro__}
    for library in libraries.intersection(_CONVERSIONS):
        reason = f"this {kind} is from {library}, and not from networkx."
        raise InputError(f"{reason} Convert it first: {_CONVERSIONS[library]}")
    if isinstance(given, str | bytes | os.PathLike) or hasattr(given, "read"):
        advice = "For a file, pass localcolor.read_graph(path)."
        raise InputError(f"expected a networkx graph, not {kind}. {advice}")
    try:
        network, shape = _converted(given)
    except (nx.NetworkXException, TypeError, ValueError, AttributeError) as error:
        cause = str(error.__cause__ or error).rstrip(".")[:200]
        reason = f"expected a networkx graph, not {kind}, which cannot be converted ({cause})."
        raise InputError(f"{reason} {_ACCEPTED}") from None
    first = next(iter(network.edges()), None)
    edge = "first edge " + " – ".join(map(text_of, first)) if first else "no edges"
    return replace(from_networkx(network)[0], reading=printable(f"{kind} as {shape}; {edge}"))


def _converted(given: Any) -> tuple[nx.Graph[Any], str]:
    """networkx's reading, except where that would silently be another graph."""
    import networkx as nx

    is_frame = hasattr(given, "columns") and hasattr(given, "index")
    if is_frame and {"source", "target"} <= set(given.columns) - set(given.index):
        if given[["source", "target"]].isna().any(axis=None):
            raise ValueError("a row lacks its source or its target")
        # networkx would try a square frame as a matrix, and fails without further columns.
        attributes = len(given.columns) > 2 or None
        return nx.from_pandas_edgelist(given, edge_attr=attributes), "edges from source to target"
    if is_frame or hasattr(given, "shape"):
        if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
            raise ValueError(f"its shape is {given.shape}; for a row per edge, pass its .tolist()")
        if (given != given).sum().sum():  # NaN, which networkx takes for an edge.
            raise ValueError("it holds NaN; write 0 where there is no edge")
        shape = "an adjacency matrix"
    elif isinstance(given, Mapping):
        given, shape = dict(given), "neighbors by vertex"
    elif isinstance(given, Iterable) and not hasattr(given, "is_strict"):  # Not pygraphviz's.
        given, shape = list(given), "a list of edges"
        if not all(map(_is_edge, given)):
            raise ValueError("an edge is (u, v) or (u, v, attributes); a matrix is a numpy array")
    else:
        shape = "a graph"
    with warnings.catch_warnings(action="ignore", category=ImportWarning):
        return nx.to_networkx_graph(given), shape


def _is_edge(item: Any) -> bool:
    """networkx would take the word "ab" for an edge, and a list of two graphs for their nodes."""
    if isinstance(item, str | Mapping) or hasattr(item, "adj") or len(item) not in (2, 3):
        return False
    u, v, *rest = item
    ends = all(isinstance(end, Hashable) for end in (u, v))
    return ends and all(isinstance(attributes, Mapping) for attributes in rest)
