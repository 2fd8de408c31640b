"""Edge records fold into the simple graph that networkx makes of them."""

from unittest.mock import patch

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from localcolor.model import graph as model

ends = st.integers(0, 10)


@given(st.lists(st.tuples(ends, ends), max_size=40), st.sampled_from([1, 4, 11, 256]))
def test_the_neighbors_are_those_of_networkx(edges, at_once):
    expected = nx.empty_graph(11)
    expected.add_edges_from(proper := [(u, v) for u, v in edges if u != v])
    graph, folded = model.build_graph(range(11), [u for u, _ in edges], [v for _, v in edges])
    with patch.object(model, "_AT_ONCE", at_once):
        assert graph.adjacency == [tuple(sorted(expected[vertex])) for vertex in expected]
    assert folded == (len(edges) - len(proper), len(proper) - expected.number_of_edges())
