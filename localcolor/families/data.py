"""What a generated graph carries beside its edges: positions, directions and weights."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from localcolor.model.graph import Graph
    from localcolor.model.graph_data import Ids

Positions = Iterable[tuple[float, float]]
"""By index."""


def on_circle(count: int, radius: float = 1) -> list[tuple[float, float]]:
    """Clockwise from the top."""
    angles = (math.tau * at / count for at in range(count))
    points = ((radius * math.sin(angle), radius * math.cos(angle)) for angle in angles)
    return [(round(x, 12) + 0.0, round(y, 12) + 0.0) for x, y in points]  # Never -0.0.


def along_the_indexes(graph: Graph) -> tuple[Ids, Ids]:
    """The sources and targets of a path's or a cycle's edges, from each vertex to the next."""
    import numpy as np

    low, high = graph.edges()
    forward = high == low + 1
    return np.where(forward, low, high), np.where(forward, high, low)


def toward_the_root(tree: Graph) -> tuple[Ids, Ids]:
    """The sources and targets of a tree's edges, from child to parent. The root has index 0."""
    import numpy as np

    parent, reached = [-1] * tree.n, [0]
    for vertex in reached:
        for child in tree.adjacency[vertex]:
            if child != parent[vertex]:
                parent[child] = vertex
                reached.append(child)
    low, high = tree.edges()
    forward = np.array(parent)[low] == high
    return np.where(forward, low, high), np.where(forward, high, low)


def with_data(
    graph: Graph, positions: Positions | None, arcs: tuple[Ids, Ids] | None, weight_seed: int | None
) -> Graph:
    """The graph with this data and no other. Its m edges get the weights 1..m, in random order."""
    from localcolor.model.graph_data import Columns, EdgeRecords, GraphData

    vertices = weights = edges = None
    if positions is not None:
        xs, ys = zip(*positions, strict=True)
        vertices = Columns({"x": xs, "y": ys})
    if weight_seed is not None:
        count = graph.edge_count
        drawn = Random(f"weights {weight_seed}").sample(range(1, count + 1), count)
        weights = Columns({"weight": drawn})
    if arcs or weights:
        edges = EdgeRecords(*(arcs or graph.edges()), weights)
    data = GraphData(vertices, edges, directed=arcs is not None) if vertices or edges else None
    return replace(graph, data=data)
