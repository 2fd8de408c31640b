"""Points and boxes, and what keeps vertices apart from each other and from passing edges."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
Indices = NDArray[np.intp]

ASPECT = 1.7
"""The width over the height that a drawing aims for."""
SPACING = 1.5
"""The distance of a typical vertex from the nearest other one."""
_SAMPLE = 200
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_CLEARANCES = (1.4, 1.15)
"""How far an edge should stay from the center of a vertex that it passes, in radii, or at least."""
_BENDS = np.array([side * size for size in np.arange(0, 6.1, 0.5) for side in (1, -1)])
"""How far the middle of an edge may move sideways, in radii, from 0 up."""


class Disc(NamedTuple):
    x: float
    y: float
    radius: float


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def nearest_distances(points: Points) -> Points:
    """From each of a sample of the points to the nearest one that lies elsewhere, if any does."""
    z = points[:, 0] + 1j * points[:, 1]
    distances = (np.abs(z - one) for one in z[:: len(z) // _SAMPLE + 1])
    nearest = np.array([each[each > 0].min(initial=np.inf) for each in distances])
    finite: Points = nearest[np.isfinite(nearest)]
    return finite


def at_spacing(points: Points) -> Points:
    """The same shape, scaled to `SPACING`."""
    distances = nearest_distances(points)
    return points * (SPACING / float(np.median(distances))) if len(distances) else points


def spiral() -> Iterator[complex]:
    """Offsets from 0 outwards: half a unit apart at first, and then ever more, to end searches."""
    for step in count():
        yield 0.3 * math.sqrt(step) * (1 + step / 300) * cmath.exp(1j * step * _GOLDEN_ANGLE)


def separated(points: Points) -> Points:
    """Each point in turn takes a near spot that is at least one unit from all earlier ones."""
    cells: defaultdict[tuple[int, int], list[complex]] = defaultdict(list)
    searches: defaultdict[tuple[int, int], Iterator[complex]] = defaultdict(spiral)

    def cell(spot: complex) -> tuple[int, int]:
        return math.floor(spot.real), math.floor(spot.imag)

    placed = []
    for x, y in points.tolist():
        spot = wanted = complex(x, y)
        while any(abs(spot - other) < 1 for other in cells[cell(spot)]):
            spot = wanted + next(searches[cell(wanted)])  # Goes on where the last search ended.
        column, row = cell(spot)
        for near in product(range(column - 1, column + 2), range(row - 1, row + 2)):
            cells[near].append(spot)
        placed.append((spot.real, spot.imag))
    return np.array(placed).reshape(-1, 2)


def curve_of(points: Points, u: int, v: int, radius: float) -> Points | None:
    """The control point of the flattest quadratic Bézier curve that clears all other vertices.

    Returns None if the straight edge is clear, and also if no gentle curve is.
    """
    z = points[:, 0] + 1j * points[:, 1]
    length = abs(z[v] - z[u])
    if not length:
        return None
    others = (np.delete(z, [u, v]) - z[u]) * length / (z[v] - z[u])  # The edge is the real axis.
    others = others[(others.real > 0) & (others.real < length)]
    share, bends = others.real / length, radius * _BENDS[:, None]
    slopes = 4 * bends * (1 - 2 * share) / length
    gaps = np.abs(others.imag - 4 * bends * share * (1 - share)) / np.hypot(1, slopes)
    least = np.where(np.abs(bends[:, 0]) <= length / 3, gaps.min(axis=1, initial=np.inf), 0)
    clear = np.concatenate([np.flatnonzero(least >= wanted * radius) for wanted in _CLEARANCES])
    bend = bends[clear[0], 0] if len(clear) else 0
    control = (z[u] + z[v]) / 2 + 2j * bend * (z[v] - z[u]) / length
    return np.array([control.real, control.imag]) if bend else None
