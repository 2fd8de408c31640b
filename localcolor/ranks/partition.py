"""Which rank runs which vertex. The result of a run never depends on it, only its time.

Blocks of consecutive IDs cost nothing to find. METIS runs on one core while all ranks wait, and
what it saves is shared among them. So it is used only where a sample of the graph shows that blocks
cut far more edges than need be, and only for few ranks.
"""

import importlib.util
import math
import statistics
from typing import NamedTuple

import numpy as np

from localcolor.model.graph import Graph, Ids

_CUT_EDGE = 20
"""What an edge costs a run if it is cut, in units of what it costs METIS to halve the graph."""
_VERTEX = 8
"""What a vertex costs a run, in units of what one of its neighbors does."""
_SAMPLED_EDGES = 2_000
_SAMPLED_BALLS = 7
_BALL_EDGES = 10_000
_BALL_RADIUS = 30


class Split(NamedTuple):
    owner: Ids
    """Each vertex's rank."""
    how: str


def split(graph: Graph, ranks: int) -> Split:
    blocks = _blocks(graph, ranks)
    reason = _against_metis(graph, blocks, ranks)
    if reason is not None:
        return Split(blocks, f"split among {ranks:,} ranks in blocks of IDs, as {reason}.")
    import pymetis

    adjacency = pymetis.CSRAdjacency(graph.offsets, graph.targets)
    owner = np.asarray(pymetis.part_graph(ranks, adjacency, recursive=True)[1], dtype=np.int64)
    return Split(owner, f"split among {ranks:,} ranks by METIS.")


def arcs_of(graph: Graph, vertices: Ids) -> tuple[Ids, Ids]:
    """The offsets and targets of these vertices alone."""
    degrees = graph.degrees[vertices]
    offsets = np.concatenate([[0], np.cumsum(degrees)])
    shifts = np.repeat(graph.offsets[vertices] - offsets[:-1], degrees)
    return offsets, graph.targets[np.arange(offsets[-1]) + shifts]


def _blocks(graph: Graph, ranks: int) -> Ids:
    """Runs of consecutive IDs that take about equal work."""
    work = graph.offsets + _VERTEX * np.arange(graph.n + 1)
    bounds = np.searchsorted(work, np.arange(ranks + 1) * work[-1] // ranks)
    return np.repeat(np.arange(ranks), np.diff(bounds))


def _against_metis(graph: Graph, blocks: Ids, ranks: int) -> str | None:
    if ranks < 2 or graph.n < 4 * ranks or not graph.edge_count:
        return "there is little to split"
    arcs = np.random.default_rng(0).integers(len(graph.targets), size=_SAMPLED_EDGES)
    sources = np.searchsorted(graph.offsets, arcs, side="right") - 1
    cut = float(np.mean(blocks[sources] != blocks[graph.targets[arcs]]))
    worthwhile = ranks * math.ceil(math.log2(ranks)) / _CUT_EDGE  # The share of edges to save.
    cuts = (_cut_around(graph, center, graph.n // ranks) for center in sources[:_SAMPLED_BALLS])
    if cut <= worthwhile or cut - statistics.median(cuts) <= worthwhile:
        return f"METIS would cost more than it saves (they cut about {cut:.0%} of the edges)"
    return None if importlib.util.find_spec("pymetis") else "pymetis is not installed"


def _cut_around(graph: Graph, center: int, most: int) -> float:
    """What a good split may cut: the least share of edges that leave a ball around `center`."""
    ball = rim = np.array([center])
    least, arcs = 1.0, 0
    for _ in range(_BALL_RADIUS):
        targets = arcs_of(graph, rim)[1]
        leaving = targets[~np.isin(targets, ball)]
        arcs += len(targets)
        least = min(least, len(leaving) / arcs)
        rim = np.unique(leaving)
        ball = np.concatenate([ball, rim])
        if not least or arcs > _BALL_EDGES or len(ball) > most:
            break
    return least
