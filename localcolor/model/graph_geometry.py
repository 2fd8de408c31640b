"""The pairs of points that are within a range of each other, found on a grid."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from localcolor.model.graph_data import Ids

Points = NDArray[np.float64]

EARTH_RADIUS = 6_371_008.8
"""The mean, in meters."""
_ROUNDING = 1e-9
"""0.4 - 0.3 is a little over 0.1 in binary, but those points are within 0.1."""
_PAIRS_AT_ONCE = 2**19
_STRIDES = np.array([1, 2_097_169, 4_398_117_814_561])
"""A cell's number is its coordinates times these. Two far cells may share one without harm."""


def on_the_globe(degrees: Points, meters: float) -> tuple[Points, float]:
    """Longitudes and latitudes as points in space, and a distance over ground as a straight one."""
    longitude, latitude = np.radians(degrees[:, :2]).T
    across = np.cos(latitude)
    points = np.stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)], 1)
    chord = 2 * np.sin(min(meters / EARTH_RADIUS, np.pi) / 2)
    return EARTH_RADIUS * points, EARTH_RADIUS * float(chord)


def pairs_within(points: Points, reach: float) -> Iterator[tuple[Ids, Ids]]:
    """Each pair of indexes once, in batches, so that the caller can stop at a limit."""
    largest = float(np.abs(points).max(initial=0))
    reach += max(reach * _ROUNDING, largest * 1e-15)
    strides = _STRIDES[: points.shape[1]]
    cells = np.floor(points / max(reach * 1.001, largest / 2**40)).astype(np.int64) @ strides
    order = np.argsort(cells, kind="stable")
    cells, points = cells[order], points[order] / reach
    for step in np.array(list(product((-1, 0, 1), repeat=len(strides)))) @ strides:
        if step >= 0:  # The cell on the other side finds this one.
            starts = np.searchsorted(cells, cells + step) if step else np.arange(1, len(cells) + 1)
            for u, v in _candidates(starts, np.searchsorted(cells, cells + step, side="right")):
                near = np.square(points[u] - points[v]).sum(axis=1) <= 1
                yield order[u[near]], order[v[near]]


def _candidates(starts: Ids, ends: Ids) -> Iterator[tuple[Ids, Ids]]:
    """Each u with every v from `starts[u]` up to `ends[u]`."""
    counts = ends - starts
    before = np.cumsum(counts) - counts
    cuts = np.flatnonzero(np.diff(before // _PAIRS_AT_ONCE, prepend=-1)).tolist()
    for first, last in pairwise([*cuts, len(counts)]):
        u = np.repeat(np.arange(first, last), counts[first:last])
        yield u, starts[u] + np.arange(len(u)) + before[first] - before[u]
