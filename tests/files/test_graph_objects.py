"""Each object that networkx converts gives the graph that it was made from."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from localcolor.model.errors import InputError
from localcolor.model.graph import from_networkx
from localcolor.model.graph_objects import from_object

GRAPHS = [nx.gnm_random_graph(7, 12, seed=1), nx.path_graph(3), nx.path_graph(2)]


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize(
    "convert",
    [
        nx.to_numpy_array,
        nx.to_scipy_sparse_array,
        nx.to_pandas_adjacency,
        nx.to_pandas_edgelist,
        nx.to_dict_of_lists,
        nx.to_dict_of_dicts,
        nx.to_edgelist,
        lambda graph: set(graph.edges),
        lambda graph: iter(graph.edges),
    ],
)
def test_the_graph_is_the_same(graph, convert):
    found = from_object(convert(graph))
    assert found.fingerprint() == from_networkx(graph)[0].fingerprint()
    assert "first edge" in found.reading


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (type("Graph", (), {"__module__": "igraph"})(), r"G.to_networkx\(\)"),
        (type("PyGraph", (), {"__module__": "rustworkx"})(), "edge_list"),
        ("graph.col", "read_graph"),
        (None, "not NoneType"),
        (["ab", "cd"], "an edge is"),
        ([nx.path_graph(2)], "an edge is"),
        ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], "numpy array"),
        (np.array([[0, 1], [1, 2], [2, 3]]), "tolist"),
        (np.array([[0, np.nan], [np.nan, 0]]), "NaN"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}), "lacks"),
        (pd.DataFrame({"a": [1, 2], "b": [2, 3]}), "source and target"),
    ],
)
def test_refusals_say_what_to_pass(given, message):
    with pytest.raises(InputError, match=message):
        from_object(given)


def test_the_fingerprint_of_the_data_tells_weights_and_directions_apart():
    edges = [[(0, 1)], [(0, 1, {"w": 1})], [(0, 1, {"w": "1"})], [(0, 1, {"w": 2})]]
    graphs = [*map(nx.Graph, edges), nx.DiGraph([(0, 1)]), nx.DiGraph([(1, 0)])]
    same = nx.Graph([(1, 0, {"w": np.int64(2)})])
    assert len({from_object(graph).data_fingerprint() for graph in [*graphs, same]}) == len(graphs)
