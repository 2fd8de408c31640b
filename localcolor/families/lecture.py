"""Thirty vertices on which `hss`, with its defaults, does all that the replay page can show.

Δ is 11, so friends share 9 neighbors. At that size an almost-clique can lack just one edge. Here it
is the leader's, so that one member learns of the leader late and needs a relay. The labels are
chosen so that, with seed 0, that member and its neighbor across are drawn the same color.
"""

from itertools import combinations, pairwise
from typing import Any

_ALMOST_A_CLIQUE = (2, 5, 6, 7, 8, 10, 12, 16, 17, 23, 24, 26)
_MISSING = (2, 8)
_CLIQUE = (11, 14, 15, 18, 19, 21, 22, 25, 27, 29, 30)
_BETWEEN = ((2, 29), (8, 15))
_SPARSE_CYCLE = (4, 3, 20, 9, 28, 1, 13, 4)
_OTHERS = ((3, 1), (13, 19), (13, 21), (1, 22), (28, 30))


def lecture(nx: Any, shape: object = None) -> Any:
    """Takes the networkx module and a shape, as every family does. It has no options."""
    graph = nx.empty_graph(range(1, 31))
    graph.add_edges_from([*combinations(_ALMOST_A_CLIQUE, 2), *combinations(_CLIQUE, 2)])
    graph.add_edges_from([*_BETWEEN, *pairwise(_SPARSE_CYCLE), *_OTHERS])
    graph.remove_edge(*_MISSING)
    return graph
