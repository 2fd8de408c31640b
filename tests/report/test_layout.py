import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from localcolor.report.layout import lay_out

GRAPHS = {
    "one": nx.empty_graph(1),
    "edge": nx.path_graph(2),
    "triangle": nx.complete_graph(3),
    "no edges": nx.empty_graph(50),
    "star": nx.star_graph(200),
    "complete": nx.complete_graph(40),
    "paths and cycles": nx.disjoint_union(nx.cycle_graph(50), nx.path_graph(30)),
    "pieces": nx.gnm_random_graph(450, 300, seed=1),
}


def laid_out(graph, cliques=()):
    return lay_out(len(graph), np.array(graph.edges, dtype=np.intp).reshape(-1, 2), cliques)


@pytest.mark.parametrize("name", GRAPHS)
def test_no_two_vertices_overlap(name):
    points = laid_out(GRAPHS[name]).points
    assert np.isfinite(points).all()
    assert pdist(points).min(initial=1) > 0.99


@pytest.mark.parametrize(
    "sizes", [[1], [2, 3], [12, 11, 20], [14, 15, 30], [25, 48], [64] * 7, [400, 201, 9]]
)
@pytest.mark.parametrize("others", [0, 1, 90])
def test_a_disc_holds_exactly_its_members_and_a_large_one_has_the_leader_in_the_middle(
    sizes, others
):
    cliques = [part.tolist() for part in np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])]
    layout = laid_out(nx.path_graph(sum(sizes) + others), cliques)
    points, discs, rest = layout.points, layout.discs, layout.rest
    assert pdist(points).min(initial=1) > 0.92  # The page draws vertices this wide.
    for members, disc in zip(cliques, discs, strict=True):
        distances = cdist([disc[:2]], points)[0]
        assert np.flatnonzero(distances < disc.radius).tolist() == members
        assert (distances[members[0]] == 0) == (len(points) > 64 or max(sizes) > 20)
    if others:
        boxed = (points > rest[:2]) & (points < np.add(rest[:2], rest[2:]))
        assert np.flatnonzero(boxed.all(axis=1)).tolist() == list(range(sum(sizes), len(points)))


@pytest.mark.parametrize(
    "graph", [nx.path_graph(90), nx.grid_2d_graph(12, 12), nx.ring_of_cliques(9, 9)]
)
def test_neighbors_are_much_closer_than_strangers(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    shuffled = np.random.default_rng(1).permutation(len(graph)).tolist()
    graph = nx.relabel_nodes(graph, dict(enumerate(shuffled)))
    points = laid_out(graph).points
    lengths = [np.hypot(*(points[u] - points[v])) for u, v in graph.edges]
    assert np.mean(lengths) < pdist(points).mean() / 3
