"""Edge records fold into the simple graph that networkx makes of them."""

import pickle
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from localcolor.model import graph as model
from localcolor.model.graph_data import Columns

ends = st.integers(0, 10)


@given(st.lists(st.tuples(ends, ends), max_size=40), st.sampled_from([1, 4, 11, 256]))
def test_the_neighbors_are_those_of_networkx(edges, at_once):
    expected = nx.empty_graph(11)
    expected.add_edges_from(proper := [(u, v) for u, v in edges if u != v])
    with patch.object(model, "_AT_ONCE", at_once):
        graph, folded = model.build_graph(range(11), [u for u, _ in edges], [v for _, v in edges])
        assert graph.adjacency == [tuple(sorted(expected[vertex])) for vertex in expected]
    assert folded == (len(edges) - len(proper), len(proper) - expected.number_of_edges())


attributes = st.dictionaries(st.sampled_from(["weight", "kind"]), st.integers(0, 99))
records = st.lists(st.tuples(ends, ends, attributes), max_size=30)


@given(records, st.booleans(), st.lists(ends, unique=True))
def test_each_end_sees_the_data_that_networkx_keeps(edges, directed, shard):
    expected = nx.empty_graph(11, nx.DiGraph if directed else nx.Graph)
    expected.add_edges_from(edge for edge in edges if edge[0] != edge[1])
    u, v, rows = ([edge[part] for edge in edges] for part in range(3))
    graph, _ = model.build_graph(range(11), u, v, directed=directed, edge_attributes=rows)
    graph = pickle.loads(pickle.dumps(graph))
    assert nx.utils.graphs_equal(graph.to_networkx(directed=True), expected)
    if not edges and not directed:
        assert graph.incidence is None
        return
    part = graph.incidence.select(np.array(shard, dtype=np.int64))
    for k, vertex in enumerate(shard):
        around = graph.adjacency[vertex]
        before = expected.pred if directed else expected.adj
        assert part.successors(k, around) == tuple(sorted(expected[vertex]))
        assert part.predecessors(k, around) == tuple(sorted(before[vertex]))
        seen = {**before[vertex], **expected[vertex]}
        assert part.attributes(k) == [seen[neighbor] for neighbor in around]


def test_data_follows_its_vertex_and_leaves_the_fingerprint_alone():
    network = nx.DiGraph([("b", "a", {"weight": 2})], name="pair")
    network.add_nodes_from([("b", {"pos": (1, 2), "hook": lambda: 0}), ("a", {"pos": (3, 4)})])
    graph = model.from_networkx(network)[0]
    assert nx.utils.graphs_equal(graph.to_networkx(directed=True), network)
    assert graph.fingerprint() == model.from_networkx(nx.Graph(["ab"]))[0].fingerprint()
    sent = pickle.loads(pickle.dumps(graph))
    assert sent.vertex_attributes == [{"pos": (3, 4)}, {"pos": (1, 2)}]
    assert model.from_networkx(nx.path_graph(3))[0].data is None


@pytest.mark.parametrize(
    "given, expected",
    [
        ({"x": 1, "Y": "2"}, [[1, 2]]),
        ({"x": 1, "y": 2, "z": 3}, [[1, 2, 3]]),
        ({"pos": "1,2!"}, [[1, 2]]),
        ({"pos": np.array([1.0, 2.0])}, [[1, 2]]),
        ({"viz": {"position": {"x": 1, "y": 2, "z": 0}}}, [[1, 2]]),
        ({"Latitude": 2, "lng": 1}, [[1, 2]]),
        ({"pos": "noun"}, None),
        ({"x": 1, "y": float("nan")}, None),
    ],
)
def test_positions_go_by_the_usual_names(given, expected):
    rows = Columns({name: [value] for name, value in given.items()})
    graph = model.build_graph(["a"], [], [], vertex_attributes=rows)[0]
    assert (None if graph.positions is None else graph.positions.tolist()) == expected
    assert graph.geographic == ("lng" in given)


@pytest.mark.parametrize("n", [46_340, 46_341, 70_000])
def test_the_largest_indexes_on_both_sides_of_32_bits(n):
    """46,340 is the largest n whose square fits."""
    graph, _ = model.build_graph(range(n), [n - 1, 0, n - 2], [n - 2, n - 1, n - 1], ordered=True)
    assert graph.adjacency[-2:] == [(n - 1,), (0, n - 2)] and graph.adjacency[0] == (n - 1,)
    smaller, larger = graph.edges()
    assert (larger * n**2 + smaller).tolist() == [(n - 1) * n**2, (n - 1) * n**2 + n - 2]
