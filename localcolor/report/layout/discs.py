"""Almost-cliques as discs, each with its members on rings, and a box beside them for the rest."""

import math
from collections.abc import Sequence

import numpy as np

from localcolor.report.layout.geometry import Box, Disc, Indices, Points

ASPECT_WITH_BOARD = 2.2
"""The board takes some of the picture's height."""
_MARGIN = 1.0
_ROW_MARGIN = 0.62
Cliques = Sequence[Sequence[int]]


def in_a_row(cliques: Cliques) -> list[Disc]:
    """For a lecture: equal discs side by side, with room for one ring each."""
    outer = max(1.2, 1.03 * max(map(len, cliques)) / math.tau) + _ROW_MARGIN
    return [Disc(at * (2 * outer + 0.9), 0.0, outer) for at in range(len(cliques))]


def seat_on_one_ring(points: Points, edges: Indices, members: Sequence[int], disc: Disc) -> None:
    """Members with neighbors outside sit nearest to those. The others follow from the left.

    The leader sits among them, so that nobody looks elected before the election.
    """
    angles = (np.arange(len(members)) + 0.5) * math.tau / len(members) + math.pi
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    seats = list(disc[:2] + (disc.radius - _ROW_MARGIN) * directions)
    arcs = np.concatenate([edges, edges[:, ::-1]])
    arcs = arcs[~np.isin(arcs[:, 1], members)]
    outside = {vertex: arcs[arcs[:, 0] == vertex, 1] for vertex in members}
    for vertex in sorted(members, key=lambda vertex: not len(outside[vertex])):
        lengths = [np.hypot(*(points[outside[vertex]] - seat).T).sum() for seat in seats]
        points[vertex] = seats.pop(int(np.argmin(np.round(lengths, 6))))


def seat_around_leaders(points: Points, cliques: Cliques, beside: Points) -> list[Disc]:
    """Place the members. `beside` is the width and height of what will stand next to the discs."""
    largest = max(map(len, cliques))
    rings = [_rings(len(members) - 1, largest) for members in cliques]
    discs = in_rows([float(np.hypot(*ring.T).max()) + _MARGIN for ring in rings], *beside)
    for members, ring, disc in zip(cliques, rings, discs, strict=True):
        points[list(members)] = ring + disc[:2]
    return discs


def in_rows(radii: Sequence[float], width: float, height: float) -> list[Disc]:
    """In as many rows as show them largest, with a box of that width and height beside them."""
    cell = 2.16 * max(radii, default=0) + 1

    def extent(rows: int) -> float:
        across = math.ceil(len(radii) / rows) * cell + width
        return max(across / ASPECT_WITH_BOARD, rows * cell, height)

    columns = math.ceil(len(radii) / min(range(1, len(radii) + 1), key=extent, default=1))
    discs = []
    for number, radius in enumerate(radii):
        row, column = divmod(number, columns)
        indent = max(0, (row + 1) * columns - len(radii)) / 2
        discs.append(Disc((column + indent + 0.5) * cell, (row + 0.5) * cell, radius))
    return discs


def box_beside(discs: Sequence[Disc], width: float, height: float) -> Box:
    """To the right of the discs, and level with their middle."""
    right = max((disc.x + disc.radius for disc in discs), default=0.0)
    middle = (discs[0].y + discs[-1].y) / 2 if discs else 0.0
    return Box(right + 0.5, middle - height / 2, width, height)


def _rings(count: int, largest: int) -> Points:
    """A center, and `count` points on rings that leave room for messages to be seen crossing."""
    model = largest if 2 * count > largest else count  # Similar sizes should look similar.
    layers = max(1, round(math.sqrt(model) / 4.4))
    radii = max(2.2, 1.06 * count / (math.tau * layers) - (layers - 1) / 2) + np.arange(layers)
    ends = np.round(np.cumsum(radii) / radii.sum() * count).astype(int)
    points = [np.zeros((1, 2))]
    for radius, size in zip(radii, np.diff(ends, prepend=0), strict=True):
        angles = np.linspace(0, math.tau, size, endpoint=False) + radius
        points.append(radius * np.column_stack([np.sin(angles), -np.cos(angles)]))
    return np.concatenate(points)
