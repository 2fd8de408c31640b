"""Where the vertices are drawn, and how the edges run between them.

A graph that has positions is drawn at them. Otherwise each almost-clique is a disc, and the other
vertices stand beside the discs. The unit of length is the least distance that a layout of our own
leaves between two vertices. As on a screen, y grows downwards.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from localcolor.report.layout import discs as clique_discs
from localcolor.report.layout.components import arranged
from localcolor.report.layout.discs import Cliques
from localcolor.report.layout.geometry import (
    Box,
    Disc,
    Indices,
    Points,
    at_spacing,
    curve_of,
    nearest_distances,
    spiral,
)

SMALL = 64
"""A graph of up to this many vertices is laid out for a lecture room."""
MOST_CURVED_EDGES = 1500
"""In a graph with more edges, all are straight."""
_BOX_MARGIN = 0.7


class Layout(NamedTuple):
    points: Points
    radius: float
    """Of a vertex."""
    curves: dict[tuple[int, int], Points]
    """The control point of each edge that curves around other vertices."""
    discs: list[Disc]
    """One around each almost-clique, unless the graph has positions."""
    rest: Box | None
    """Around the other vertices, if there are both sorts."""
    complete: bool
    """False if Graphviz failed, so that some vertices just stand in rows."""


def lay_out(
    count: int, edges: Indices, cliques: Cliques = (), positions: Points | None = None
) -> Layout:
    """Each almost-clique lists its leader first. In `positions`, y grows upwards."""
    discs: list[Disc] = []
    rest, complete = None, True
    if positions is not None:
        points = _at(positions)
    elif cliques:
        points, discs, rest, complete = _with_discs(count, edges, cliques)
    else:
        points, complete = arranged(count, edges)
    if count <= SMALL:
        radius = 0.33 * float(np.clip(nearest_distances(points).min(initial=1.6), 0.9, 1.6))
    else:
        radius = 0.46
    few = edges.tolist() if len(edges) <= MOST_CURVED_EDGES else []
    curves = {(u, v): at for u, v in few if (at := curve_of(points, u, v, radius)) is not None}
    return Layout(points, radius, curves, discs, rest, complete)


def _at(positions: Points) -> Points:
    """Scaled alike in both directions. Only vertices that share one position are moved."""
    largest = float(np.abs(positions).max(initial=0)) or 1.0
    points = at_spacing((positions / largest - positions[:1] / largest) * (1, -1))
    offsets: defaultdict[tuple[float, float], Iterator[complex]] = defaultdict(spiral)
    moves = np.array([2 * next(offsets[x, y]) for x, y in points.tolist()], dtype=complex)
    return np.column_stack([points[:, 0] + moves.real, points[:, 1] + moves.imag])


def _with_discs(
    count: int, edges: Indices, cliques: Cliques
) -> tuple[Points, list[Disc], Box | None, bool]:
    points = np.zeros((count, 2))
    others = np.setdiff1d(np.arange(count), [vertex for members in cliques for vertex in members])
    shape, complete = arranged(len(others), _among(others, count, edges))
    shape = shape[:, ::-1]  # Upright, as the discs take most of the width.
    size = shape.max(axis=0, initial=0) + 2 * _BOX_MARGIN
    for_a_lecture = count <= SMALL and len(cliques) <= 3 and max(map(len, cliques)) <= 20
    if for_a_lecture:
        discs = clique_discs.in_a_row(cliques)
        for members, disc in zip(cliques, discs, strict=True):
            points[list(members)] = disc[:2]
    else:
        discs = clique_discs.seat_around_leaders(points, cliques, size)
    box = clique_discs.box_beside(discs, *size)
    _put_in(box, points, edges, others, shape)
    if for_a_lecture:
        for members, disc in zip(cliques, discs, strict=True):
            clique_discs.seat_on_one_ring(points, edges, members, disc)
    return points, discs, box if len(others) else None, complete


def _among(vertices: Indices, count: int, edges: Indices) -> Indices:
    """The edges between `vertices`, by their places in it."""
    place = np.full(count, -1)
    place[vertices] = np.arange(len(vertices))
    among: Indices = place[edges][(place[edges] >= 0).all(axis=1)]
    return among


def _put_in(box: Box, points: Points, edges: Indices, vertices: Indices, shape: Points) -> None:
    """Of the shape's four mirror images, take the one that makes the edges shortest."""
    half = np.array([box.width, box.height]) / 2
    centered = shape + _BOX_MARGIN - half

    def place(mirror: tuple[int, ...]) -> float:
        points[vertices] = box[:2] + half + centered * mirror
        return round(float(np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T).sum()), 6)

    place(min(product((1, -1), repeat=2), key=place))
