"""Attributes, directions and positions survive reading and writing, as networkx judges them."""

import gzip
import io
import json
import pickle
from random import Random

import networkx as nx
import numpy as np
import pytest
import scipy.io

from localcolor.files.graphs.loading import load_graph, read_graph
from localcolor.files.graphs.writers import graph_pieces, write_graph
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from tests.files.support import own, saved, shape


def sample(kind):
    graph = kind()
    for at, name in enumerate(["Ann", "Bob Lee", "Zoë", "alone"]):
        graph.add_node(name, age=at, x=at / 2, y=1e-7, town=f"<{at}> & co")
    graph.add_edge("Bob Lee", "Ann", weight=2.5, kind="007")
    graph.add_edge("Ann", "Bob Lee", weight=1.5, kind="a, b")
    graph.add_edge("Zoë", "Ann", weight=4.0)
    return graph


def assert_holds(found, expected, vertices=True):
    assert found.is_directed() == expected.is_directed()
    assert found.number_of_edges() == expected.number_of_edges()
    for u, v, row in expected.edges(data=True):
        assert found.edges[u, v].items() >= row.items()
    for vertex, row in expected.nodes(data=True) if vertices else ():
        assert found.nodes[vertex].items() >= row.items()


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def node_link(graph):
    return nx.node_link_data(graph, edges="links")


KINDS = pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])


@KINDS
@pytest.mark.parametrize(
    ("write", "vertices"),
    [
        (nx.write_graphml, True),
        (nx.write_gexf, True),
        (nx.write_gml, True),
        (as_json(node_link), True),
        (as_json(nx.adjacency_data), True),
        (as_json(nx.cytoscape_data), True),
        (nx.nx_agraph.write_dot, True),
        (as_json(nx.to_dict_of_dicts), False),
        (lambda graph, path: nx.write_edgelist(graph, path, delimiter="\t"), False),
        (lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path), False),
    ],
)
def test_what_networkx_wrote_is_kept(tmp_path, kind, write, vertices):
    write(sample(kind), tmp_path / "graph")
    found = read_graph(tmp_path / "graph", directed=kind is nx.DiGraph)
    assert_holds(found, sample(kind), vertices)
    assert not read_graph(tmp_path / "graph").is_directed()


@KINDS
@pytest.mark.parametrize(
    ("extension", "read"),
    [
        (".graphml", nx.read_graphml),
        (".gexf", nx.read_gexf),
        (".gml", nx.read_gml),
        (".json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="links")),
    ],
)
def test_networkx_reads_the_data_beside_the_colors(tmp_path, kind, extension, read):
    expected = sample(kind)
    expected.nodes["Ann"].update(color="red", pos=(np.float32(1), 2))
    pieces = graph_pieces(own(expected), extension, {"color": [1, 2, 3, None]}, {"slot": [7, 8]})
    found = read(saved(tmp_path, "a" + extension, "".join(pieces)))
    assert_holds(found, sample(kind))
    assert dict(found.nodes(data="color")) == {"Ann": 1, "Bob Lee": 2, "Zoë": 3, "alone": None}
    assert found.nodes["Ann"]["original_color"] == "red"
    assert (found.edges["Bob Lee", "Ann"]["slot"], found.edges["Zoë", "Ann"]["slot"]) == (7, 8)


@KINDS
@pytest.mark.parametrize("name", ["a.col", "a.txt", "a.csv", "a.gml", "a.gexf", "a.graphml"])
def test_weights_and_directions_read_back(tmp_path, kind, name):
    graph = kind((str(v), str(v // 2), {"weight": v % 3 + 1}) for v in range(1, 12))
    write_graph(tmp_path / name, own(graph))
    found, notes = load_graph(tmp_path / name)
    assert_holds(pickle.loads(pickle.dumps(found)).to_networkx(directed=True), graph)
    assert notes == []


@pytest.mark.parametrize(
    "write",
    [
        lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
        lambda graph, path: scipy.io.mmwrite(path.open("wb", 0), nx.to_scipy_sparse_array(graph)),
        lambda graph, path: scipy.io.mmwrite(path.open("wb", 0), nx.to_numpy_array(graph)),
        nx.write_pajek,
        nx.write_weighted_edgelist,
    ],
)
@pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)
def test_weights(tmp_path, write):
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda v: str(v + 1))
    write(graph, tmp_path / "graph")
    assert_holds(read_graph(tmp_path / "graph"), graph, vertices=False)


def test_weights_stay_with_their_edges_past_odd_lines(tmp_path):
    found = read_graph(saved(tmp_path, "a.col", "p edge 4 3\ne 1 2 5\nE 02 3 6\nc x\ne 3 4 7\n"))
    assert list(found.edges(data="weight")) == [("1", "2", 5), ("2", "3", 6), ("3", "4", 7)]
    found = read_graph(
        saved(tmp_path, "a.csv", "from,to,km\nd,,\nfrom,to,km\na,b,1\nc,#N/A,2\nb,c,")
    )
    assert list(found.edges(data="km")) == [("a", "b", 1), ("b", "c", None)]


@pytest.mark.parametrize(
    ("gap", "cells", "expected"),
    [
        (",", ['"1,200"', "3", "１.５"], [1200, 3, 1.5]),
        (";", ["1,200", "3", "n/a"], [1.2, 3, None]),
        (";", ["1.200,5", "2,5", "1\xa0200,5"], [1200.5, 2.5, 1200.5]),
        ("\t", ["1,200", "2.5", "about 3"], [1200, 2.5, "about 3"]),
        (",", ["007", "12", "13"], ["007", "12", "13"]),
        (",", ["TRUE", "false", ""], [True, False, None]),
    ],
)
def test_a_column_has_the_values_that_were_meant(tmp_path, gap, cells, expected):
    rows = [("from", "to", "w"), *zip("abc", "bcd", cells, strict=True)]
    found = read_graph(saved(tmp_path, "a.csv", "".join(gap.join(row) + "\n" for row in rows)))
    assert [value for _, _, value in found.edges(data="w")] == expected


def test_a_drawing_goes_from_gexf_to_gexf_and_graphml(tmp_path):
    viz = {"position": {"x": 1.5, "y": 2.0, "z": 0.0}, "size": 3.0}
    graph = nx.Graph([("a", "b")])
    graph.add_nodes_from("ab", label="Ann", viz=viz | {"color": {"r": 9, "g": 8, "b": 7, "a": 1.0}})
    nx.write_gexf(graph, tmp_path / "in.gexf")
    found = load_graph(tmp_path / "in.gexf")[0]
    assert found.positions.tolist() == [[1.5, 2], [1.5, 2]]
    write_graph(tmp_path / "out.gexf", found)
    write_graph(tmp_path / "out.graphml", found)
    assert_holds(nx.read_gexf(tmp_path / "out.gexf"), graph)
    wanted = {"x": 1.5, "r": 9, "size": 3, "label": "Ann"}
    assert nx.read_graphml(tmp_path / "out.graphml").nodes["a"].items() >= wanted.items()


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        '<graph edgedefault="undirected"><edge source="1" target="2" directed="true"/>'
        '<edge source="2" target="3"/></graph>',
    ],
)
def test_an_edge_among_arcs_leads_both_ways(tmp_path, text):
    found = read_graph(saved(tmp_path, "a", text), directed=True)
    assert sorted(found.edges) == [("1", "2"), ("2", "3"), ("3", "2")]
    assert "merged" not in found.graph["reading"]


def test_an_open_file(tmp_path):
    text, expected = "from,to\nZoë,Bob\n", shape(nx.Graph([("Zoë", "Bob")]))
    with saved(tmp_path, "a.csv", text.encode("cp1252")).open(encoding="cp1252") as file:
        for given in file, io.StringIO(text), io.BytesIO(gzip.compress(text.encode())):
            assert shape(read_graph(given)) == expected
    for wrong, message in (file, "closed file"), (3, "a path or an open file, not int"):
        with pytest.raises(InputError, match=message):
            read_graph(wrong)


@pytest.mark.slow
def test_damaged_data_gives_a_graph_that_can_be_written_or_a_message(tmp_path):
    chance, graph, written = Random(0), own(sample(nx.DiGraph)), 0
    extensions = [".graphml", ".gexf", ".gml", ".json", ".csv", ".txt", ".col"]
    texts = ["".join(graph_pieces(graph, extension)) for extension in extensions]
    texts += ["id,x,y\na,0,0\nb,3,4\n", "name,friend1,friend2,age\na,b,c,9\nb,c,,8\n"]
    texts += ["1 2,7 3,9\n2 1,7\n3 1,9\n", "1 2 {'w': 1}\n2 3 {}\n", "n e 3 1\np 1 2\n"]
    texts += ["3\n0.5 1.5 1\n1.5 2.5 0 2\n3.5 1 1\n", '{"n": 3, "edges": [[0, 1, 2.5]]}']
    pieces = ["", "\n", '"', "0", "-", "[", "]", "9" * 400, "é", " ", ",", "1e999", "NA", "٣", "²"]
    for _ in range(1500):
        text = chance.choice(texts)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(pieces) + text[at + chance.choice([0, 1, 5]) :]
        options = ReadOptions(range=chance.choice([None, None, 5.0]), lenient=chance.random() < 0.5)
        try:
            found = load_graph(saved(tmp_path, "a", text), options)[0]
        except InputError:
            continue
        write_graph(tmp_path / "a.json", found)
        assert load_graph(tmp_path / "a.json")[0].fingerprint() == found.fingerprint(), text
        assert "".join(graph_pieces(found, chance.choice(extensions)))
        written += 1
    assert written > 100
