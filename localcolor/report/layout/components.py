"""The shape of a graph that has no positions: each component by itself, and then all in rows.

Paths, cycles and nearly complete graphs have a plain shape. Graphviz lays out all others.
"""

import math

import networkx as nx
import numpy as np

from localcolor.report.layout.engines import shapes_of
from localcolor.report.layout.geometry import (
    ASPECT,
    SPACING,
    Indices,
    Points,
    at_spacing,
    separated,
)

_MOST_EDGES = 100_000
"""Graphviz gets a sample of about this many, to bound its time."""
_LONGEST_ROW = 12
_AREA_PER_VERTEX = (4.5, 12.0)
"""In a small component, and in a large one, whose crowds are denser."""
_GAP = 1.3 * SPACING


def arranged(count: int, edges: Indices) -> tuple[Points, bool]:
    """Points from (0, 0) on, at least a unit apart, and whether Graphviz gave all it was asked."""
    graph = nx.empty_graph(count)
    graph.add_edges_from(_sampled(count, edges).tolist())
    components = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    points = np.zeros((count, 2))
    intricate = []
    for members in components:
        if (plain := _plain_shape(graph, members)) is not None:
            points[plain[0]] = plain[1]
        else:
            intricate.append(members)
    shapes = shapes_of(graph, intricate)
    for at, members in enumerate(intricate):
        degree = sum(len(graph[vertex]) for vertex in members) / len(members)
        points[members] = _fitted(shapes[at], degree) if at in shapes else _rows(len(members))
    _pack(points, components)
    return points, len(shapes) == len(intricate)


def _sampled(count: int, edges: Indices) -> Indices:
    """The edges of a vertex of low degree are the likeliest to stay, so that few come loose."""
    if len(edges) <= _MOST_EDGES:
        return edges
    degrees = np.bincount(edges.ravel(), minlength=count)
    lots = np.random.default_rng(0).random(len(edges)) * degrees[edges].min(axis=1)
    return edges[np.sort(np.argsort(lots, kind="stable")[:_MOST_EDGES])]


def _plain_shape(graph: "nx.Graph[int]", members: list[int]) -> tuple[list[int], Points] | None:
    """The component's vertices in some order, and their points."""
    size, degrees = len(members), [len(graph[vertex]) for vertex in members]
    if max(degrees) <= 2:
        order = list(nx.dfs_preorder_nodes(graph, members[int(np.argmin(degrees))]))
        return order, _circle(size) if min(degrees) == 2 else _rows(size)
    if size <= 100 and sum(degrees) >= 0.65 * size * (size - 1):
        return members, _circle(size)
    return None


def _circle(size: int) -> Points:
    angles = np.arange(size) * math.tau / size
    radius = SPACING / (2 * math.sin(math.pi / size))
    return np.column_stack([radius * np.sin(angles), -radius * np.cos(angles)])


def _rows(size: int) -> Points:
    """Rows that run back and forth, so that consecutive points are next to each other."""
    columns = max(_LONGEST_ROW, math.ceil(math.sqrt(size * ASPECT)))
    row, column = np.divmod(np.arange(size), columns)
    column = np.where(row % 2, columns - 1 - column, column)
    return np.column_stack([SPACING * column, SPACING * row])


def _fitted(shape: Points, degree: float) -> Points:
    """Level, and scaled so that no vertices overlap.

    A graph with many edges tends to get a crowded middle and a sparse rim, which would leave the
    vertices tiny. It is scaled to a fixed area instead, and its crowds spread out.
    """
    points = at_spacing(_level(shape))
    area = float(np.prod(np.ptp(points, axis=0)))
    allowed = len(points) * float(np.clip(math.sqrt(len(points)) / 2.5, *_AREA_PER_VERTEX))
    if degree >= 3 and area > allowed:
        points *= math.sqrt(allowed / area)
    return separated(points)


def _level(points: Points) -> Points:
    """Turned to have the least height."""
    z = points[:, 0] + 1j * points[:, 1]
    turns = np.exp(1j * np.radians(np.arange(0, 180, 0.5)))
    turned = z[:: len(z) // 2000 + 1] * turns[:, None]
    z = z * turns[np.ptp(turned.imag, axis=1).argmin()]
    return np.column_stack([z.real, z.imag])


def _pack(points: Points, components: list[list[int]]) -> None:
    """Move the components into columns, the widest first."""
    sizes = [np.ptp(points[members], axis=0) + _GAP for members in components]
    area = sum(width * height for width, height in sizes)
    tallest = max([math.sqrt(area / ASPECT), *(height for _, height in sizes)])
    left = right = top = 0.0
    for number in sorted(range(len(sizes)), key=lambda number: -sizes[number][0]):
        (width, height), members = sizes[number], components[number]
        if top + height > 1.02 * tallest:
            left, top = right, 0.0
        points[members] += (left, top) - points[members].min(axis=0)
        right, top = max(right, left + width), top + height
