from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist, pdist

from localcolor.report.layout import engines, lay_out
from tests.report.support import replayed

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


def laid_out(graph, cliques=(), positions=None):
    edges = np.array(graph.edges, dtype=np.intp).reshape(-1, 2)
    return lay_out(len(graph), edges, cliques, positions)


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


def test_a_grid_is_square_and_a_cycle_is_round():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6))
    points = laid_out(grid).points
    sides = np.sort([np.abs(points[u] - points[v]) for u, v in grid.edges])
    assert (sides[:, 0] < 0.06 * sides[:, 1]).all() and sides[:, 1].max() < 1.15 * sides[:, 1].min()
    points = laid_out(nx.cycle_graph(50)).points
    assert np.ptp(cdist(points, [points.mean(axis=0)])) < 1e-9
    assert np.ptp(np.hypot(*(points - np.roll(points, 1, axis=0)).T)) < 1e-9


def side(a, b, c):
    return np.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))


def test_no_edges_of_a_tree_cross():
    trees = [nx.balanced_tree(3, 4), *(nx.random_labeled_tree(30, seed=seed) for seed in range(6))]
    forest = nx.disjoint_union_all(trees)
    points = laid_out(forest).points
    for one, other in combinations(forest.edges, 2):
        a, b, c, d = points[[*one, *other]].tolist()
        assert not side(a, b, c) * side(a, b, d) == side(c, d, a) * side(c, d, b) == -1


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 999))
def test_a_curved_edge_clears_all_other_vertices(seed):
    graph = nx.gnm_random_graph(12, 30, seed=seed)
    layout = laid_out(graph, positions=np.array([divmod(v, 4) for v in graph], dtype=float))
    share, points = np.linspace(0, 1, 200)[:, None], layout.points
    for u, v in graph.edges:
        control = layout.curves.get((u, v), (points[u] + points[v]) / 2)
        way = (
            (1 - share) ** 2 * points[u] + 2 * share * (1 - share) * control + share**2 * points[v]
        )
        if cdist(way, np.delete(points, [u, v], axis=0)).min() < 1.05 * layout.radius:
            assert (u, v) not in layout.curves
    assert layout.curves


def test_positions_keep_their_shape_with_north_up(tmp_path):
    graph = nx.random_geometric_graph(40, 0.3, seed=1)
    drawn = np.array(replayed(tmp_path, graph, "trial").content["scene"]["points"])
    real = np.array([graph.nodes[v]["pos"] for v in graph]) * (1, -1)
    scale = np.ptp(drawn[:, 0]) / np.ptp(real[:, 0])
    assert drawn - drawn[0] == pytest.approx((real - real[0]) * scale, abs=0.03)


def test_a_map_is_true_to_scale_across_the_date_line(tmp_path):
    graph = nx.path_graph(3)
    for v, (lon, lat) in enumerate([(179, 60), (-179, 60), (-179, 61)]):
        graph.nodes[v].update(lon=lon, lat=lat)
    west, east, north = replayed(tmp_path, graph, "trial").content["scene"]["points"]
    assert east[0] - west[0] == pytest.approx(east[1] - north[1], rel=0.03) and east[0] > west[0]


def test_vertices_at_one_position_are_told_apart():
    layout = laid_out(nx.path_graph(4), positions=np.array([[0.0, 0], [0, 0], [0, 0], [5, 5]]))
    assert pdist(layout.points).min() > 0.5


def test_without_graphviz_the_page_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(engines.graphviz, "lay_out", lambda jobs, seconds: [None] * len(jobs))
    content = replayed(tmp_path, nx.petersen_graph()).content
    assert "Graphviz" in content["notes"][0] and pdist(content["scene"]["points"]).min() >= 1
