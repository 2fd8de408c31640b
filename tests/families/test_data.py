"""The positions, directions and weights of generated graphs."""

import itertools
import math

import networkx as nx
import pytest

from localcolor import InputError, generate


def positions(graph):
    return {vertex: (at["x"], at["y"]) for vertex, at in graph.nodes(data=True)}


@pytest.mark.parametrize(
    ("family", "options", "reach"),
    [
        ("geometric", {"n": 60, "seed": 3}, math.sqrt(8 / math.pi / 60)),
        ("grid", {"n": 130}, 1),
        ("cycle", {"n": 12}, 2 * math.sin(math.pi / 12)),
        ("wheel", {"n": 7}, 1),
    ],
)
def test_neighbors_are_exactly_the_vertices_within_reach(family, options, reach):
    graph = generate(family, **options)
    at = positions(graph)
    pairs = itertools.combinations(graph, 2)
    near = [(u, v) for u, v in pairs if math.dist(at[u], at[v]) < reach + 1e-9]
    assert nx.utils.edges_equal(near, graph.edges)


def test_the_petersen_graph_is_a_pentagon_around_a_pentagram():
    graph = generate("petersen")
    at = positions(graph)
    lengths = sorted(math.dist(at[u], at[v]) for u, v in graph.edges)
    spoke, inner, outer = 0.5, math.sin(0.4 * math.pi), 2 * math.sin(0.2 * math.pi)
    assert lengths == pytest.approx([spoke] * 5 + [inner] * 5 + [outer] * 5)


@pytest.mark.parametrize("family", ["karate", "davis", "regular", "path"])
def test_other_graphs_carry_no_data(family):
    graph = generate(family)
    assert not any(data for *_, data in (*graph.nodes(data=True), *graph.edges(data=True)))


@pytest.mark.parametrize("n", [1, 2, 3, 12])
def test_orientations(n):
    labels = [str(v) for v in range(1, n + 1)]
    path, cycle, tree = (generate(f, n=n, oriented=True) for f in ("path", "cycle", "tree"))
    assert set(path.edges) == set(itertools.pairwise(labels))
    assert set(cycle.edges) - set(path.edges) == ({(labels[-1], "1")} if n > 2 else set())
    assert nx.is_arborescence(tree.reverse()) and tree.out_degree("1") == 0
    assert nx.utils.edges_equal(tree.to_undirected().edges, generate("tree", n=n).edges)


@pytest.mark.parametrize(
    ("family", "options"), [("karate", {}), ("gnp", {"n": 30}), ("tree", {"oriented": True})]
)
def test_weights_are_distinct_follow_the_seed_and_change_no_edge(family, options):
    first, again, other = (generate(family, weights=True, seed=s, **options) for s in (1, 1, 2))
    weights = [list(nx.get_edge_attributes(g, "weight").values()) for g in (first, again, other)]
    assert sorted(weights[0]) == list(range(1, first.size() + 1))
    assert weights[0] == weights[1] != weights[2]
    assert list(first.edges) == list(generate(family, seed=1, **options).edges)


def test_only_some_families_can_be_oriented():
    with pytest.raises(InputError, match="--oriented does not apply to grid"):
        generate("grid", oriented=True)
