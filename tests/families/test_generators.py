"""Every family at its extremes gives a graph or a refusal."""

import itertools
from contextlib import suppress

import networkx as nx
import pytest

from localcolor.api.experiments import generate
from localcolor.families import dense
from localcolor.families.generators import FAMILIES
from localcolor.model.errors import InputError

VAST = 10**400
EXTREMES = {
    **dict.fromkeys(["size", "count", "side"], (1, 2, VAST)),
    **dict.fromkeys(["external", "background"], (0, 1, 3, VAST)),
    "n": (1, 2, 3, 7, VAST),
    "degree": (0, 1, 6, 7, VAST),
    "p": (None, 0, 1e-300, 1),
    "missing": (1,),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_extremes(family):
    options, made = [option for option in FAMILIES[family].shape_fields if option != "seed"], 0
    for values in itertools.product(*map(EXTREMES.get, options)):
        shape = dict(zip(options, values, strict=True))
        with suppress(InputError):
            graph = generate(family, **shape)
            assert family == "grid" or len(graph) == shape.get("n", len(graph)), shape
            made += 1
    assert made


@pytest.mark.parametrize(("n", "degree"), [(120, 113), (61, 58), (40, 39)])
def test_a_regular_graph_of_nearly_full_degree(n, degree, monkeypatch):
    monkeypatch.setattr(dense, "BUDGET", 1000)
    graph = generate("regular", n=n, degree=degree)
    assert [count for _, count in graph.degree] == [degree] * n


@pytest.mark.parametrize("degree", [56, 58, 59])
def test_a_nearly_complete_ring_is_rewired_and_keeps_its_edges(degree, monkeypatch):
    monkeypatch.setattr(dense, "BUDGET", 10)
    graph, ring = (generate("watts-strogatz", n=60, degree=degree, p=p) for p in (0.5, 0))
    assert graph.size() == 60 * (degree // 2) and not nx.utils.edges_equal(graph.edges, ring.edges)


@pytest.mark.parametrize(("n", "degree"), [(30, 26), (60, 45), (20, 19)])
def test_a_dense_regular_graph_that_networkx_can_make_is_that_one(n, degree):
    expected = nx.relabel_nodes(nx.random_regular_graph(degree, n, 1), lambda v: str(v + 1))
    assert nx.utils.edges_equal(
        generate("regular", n=n, degree=degree, seed=1).edges, expected.edges
    )


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("path", {"n": 2.5}),
        ("path", {"n": "4"}),
        ("gnp", {"p": -1}),
        ("gnp", {"seed": None}),
        ("?", {}),
        ("planted", {"size": 1, "external": 10**7}),
    ],
)
def test_bad_options(family, options):
    with pytest.raises(InputError):
        generate(family, **options)


def numbered(graph):
    """The edges of a networkx graph, with its sorted vertices labeled as `generate` does."""
    label = {vertex: str(at) for at, vertex in enumerate(sorted(graph), 1)}
    return nx.relabel_nodes(graph, label).edges


@pytest.mark.parametrize("n", [1, 2, 3, 8])
def test_graphs_that_are_built_in_arrays_are_those_of_networkx(n):
    clique = nx.complete_graph(n)
    for made, expected in (
        (generate("complete", n=n), clique),
        (generate("bipartite", n=n), nx.complete_bipartite_graph(n // 2, n - n // 2)),
        (generate("rook", side=n), nx.cartesian_product(clique, clique)),
    ):
        assert len(made) == len(expected) and nx.utils.edges_equal(made.edges, numbered(expected))


@pytest.mark.parametrize("p", [0, 1e-9, 0.05, 0.5, 0.99, 1])
def test_gnp_is_the_graph_that_networkx_draws(p):
    for n, seed in itertools.product([1, 2, 3, 40], [-1, 0, 5]):
        expected = nx.fast_gnp_random_graph(n, p, seed)
        assert nx.utils.edges_equal(generate("gnp", n=n, p=p, seed=seed).edges, numbered(expected))
