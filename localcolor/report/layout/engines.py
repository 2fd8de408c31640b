"""Lays out components with Graphviz, each by the engine that suits it."""

import math
from collections import defaultdict

import networkx as nx
import numpy as np

from localcolor.files.graphs import graphviz
from localcolor.report.layout.geometry import Points

_SECONDS = 60
"""Short of this limit, the layout is repeatable: one machine makes the same page of a log."""
_NEATO_WORK = 1_000_000
"""A bound on the sum of the squared sizes of the components that neato gets. It draws grids and
the like without warping them, but takes quadratic time."""
_ALWAYS_NEATO = 50
_OPTIONS = {"neato": "mode=sgd", "sfdp": "quadtree=fast repulsiveforce=2", "twopi": ""}


def shapes_of(graph: "nx.Graph[int]", components: list[list[int]]) -> dict[int, Points]:
    """The points of each component, by its place in the list. Those that failed are missing."""
    largest = max(_ALWAYS_NEATO, _NEATO_WORK // max(1, sum(map(len, components))))
    engines = {at: "neato" if len(c) <= largest else "sfdp" for at, c in enumerate(components)}
    shapes = _run(graph, components, engines)
    # A crossing would seem to close a cycle. twopi gives each branch of a tree its own sector.
    tangled = [
        at
        for at, points in shapes.items()
        if engines[at] == "neato" and _is_tangled_tree(graph, components[at], points)
    ]
    return shapes | _run(graph, components, dict.fromkeys(tangled, "twopi"))


def _run(
    graph: "nx.Graph[int]", components: list[list[int]], engines: dict[int, str]
) -> dict[int, Points]:
    """Each engine gets all its components as one graph."""
    batches: defaultdict[str, list[int]] = defaultdict(list)
    for at, engine in engines.items():
        batches[engine].append(at)
    jobs = [
        (_dot(graph, [vertex for at in batch for vertex in components[at]], engine), engine)
        for engine, batch in batches.items()
    ]
    shapes: dict[int, Points] = {}
    results = graphviz.lay_out(jobs, _SECONDS) if jobs else []
    for batch, found in zip(batches.values(), results, strict=True):
        if found is not None:
            ends = np.cumsum([len(components[at]) for at in batch])
            shapes.update(zip(batch, np.split(np.array(found), ends[:-1]), strict=True))
    return shapes


def _edges_by_place(graph: "nx.Graph[int]", vertices: list[int]) -> list[tuple[int, int]]:
    place = {vertex: at for at, vertex in enumerate(vertices)}
    return [(place[u], place[v]) for u, v in graph.edges(vertices)]


def _dot(graph: "nx.Graph[int]", vertices: list[int], engine: str) -> str:
    neighbors = [set(graph[vertex]) for vertex in vertices] if engine == "neato" else []
    statements = [
        f"graph [overlap=true splines=none pack=true packmode=array {_OPTIONS[engine]}]",
        "node [shape=point]",
        *map(str, range(len(vertices))),
    ]
    for u, v in _edges_by_place(graph, vertices):
        # An edge that lies in many triangles is in a crowd, which longer edges give room.
        shared = len(neighbors[u] & neighbors[v]) if neighbors else 0
        statements.append(
            f"{u} -- {v} [len={math.sqrt(shared / 2):.2f}]" if shared > 2 else f"{u} -- {v}"
        )
    return f"graph {{{';'.join(statements)}}}"


def _is_tangled_tree(graph: "nx.Graph[int]", members: list[int], points: Points) -> bool:
    edges = _edges_by_place(graph, members)
    if len(edges) >= len(members):
        return False
    start, end = (points[:, 0] + 1j * points[:, 1])[np.array(edges)].T
    sides = [((tip - start[:, None]) * (end - start).conj()[:, None]).imag for tip in (start, end)]
    straddled = sides[0] * sides[1] < -1e-12  # The line of one edge passes between another's ends.
    return bool((straddled & straddled.T).any())
