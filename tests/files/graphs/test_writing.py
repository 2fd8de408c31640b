import csv
import gzip
import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from localcolor.files.colors.assignments import read_colors
from localcolor.files.colors.results import check_result_path, write_result
from localcolor.files.graphs.loading import load_graph
from localcolor.files.graphs.writers import write_graph
from localcolor.files.text.options import DEFAULTS
from localcolor.files.text.spreadsheet import original_text, spreadsheet_text
from localcolor.model.errors import InputError
from tests.files.support import AWKWARD, graphs, labels, own, result_of, shape

FORMULAS = ["=1+1", "'=1+1", "+1", "-x", "@a", "\t=1", " =1", "-5", "'", "vertex", "color"]


@pytest.mark.parametrize(
    "name", ["a", "a.txt", "a.csv", "a.tsv", "a.gml", "a.graphml", "a.gexf", "a.json", "a.col.xz"]
)
@given(graph=graphs() | graphs(st.sampled_from(AWKWARD)) | graphs(st.integers(0, 9).map(str)))
def test_a_written_graph_reads_back_or_is_refused(tmp_path, name, graph):
    try:
        write_graph(tmp_path / name, own(graph))
    except InputError as error:
        assert "cannot hold the label" in str(error)
        assert not set(graph) <= set(AWKWARD)
    else:
        assert shape(load_graph(tmp_path / name)[0]) == shape(graph)


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("a.gml", nx.read_gml),
        ("a.graphml", nx.read_graphml),
        ("a.gexf", nx.read_gexf),
        ("a.json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges")),
        ("a.json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="links")),
    ],
)
def test_networkx_reads_a_written_graph(tmp_path, name, read):
    graph = nx.path_graph(AWKWARD)
    graph.add_node("alone")
    write_graph(tmp_path / name, own(graph))
    assert shape(read(tmp_path / name)) == shape(graph)


def test_dimacs_goes_to_standard_output_and_packed_files(tmp_path, capfd):
    graph = own(nx.path_graph([1, 2, 3]))
    write_graph("-", graph)
    write_graph(tmp_path / "a.col.gz", graph)
    unpacked = gzip.decompress((tmp_path / "a.col.gz").read_bytes()).decode()
    assert capfd.readouterr().out == unpacked == "p edge 3 2\ne 1 2\ne 2 3\n"


@pytest.mark.parametrize("extension", [".csv", ".tsv", ".json", ".graphml", ".gexf", ".gml"])
@given(graph=graphs(labels | st.sampled_from(FORMULAS)), named=st.booleans())
def test_a_result_reads_back(tmp_path, extension, graph, named):
    graph = own(graph)
    result = result_of(graph, (lambda number: f"=c,{number}") if named else (lambda n: n - 1))
    write_result(tmp_path / f"a{extension}", graph, result)
    found = read_colors(graph, tmp_path / f"a{extension}", "coloring", DEFAULTS)
    assert found.colors == dict(enumerate(result.coloring.values()))


ODD = ["\r", "\n", "\r\n", " ", "\t", "\0", "\x01", "\x1a", "\x85", "\xa0", "\u2028", "\ufeff"]
odd = st.lists(
    st.sampled_from([*ODD, *"\"'=,#a-", "\\u0001", "\\u000d", "NA"]), min_size=1, max_size=3
).map("".join)


@pytest.mark.parametrize("extension", [".csv", ".tsv", ".json", ".graphml", ".gexf", ".gml"])
@given(graph=graphs(odd), colors=st.lists(odd | st.just(1), min_size=9, max_size=9, unique=True))
def test_odd_characters_survive_in_labels_and_colors(tmp_path, extension, graph, colors):
    graph = own(graph)
    result = result_of(graph, colors.__getitem__)
    write_result(tmp_path / f"a{extension}", graph, result)
    found = read_colors(graph, tmp_path / f"a{extension}", "coloring", DEFAULTS)
    assert found.colors == dict(enumerate(result.coloring.values()))


def test_a_carriage_return_is_kept_for_other_readers_and_big_numbers_are_text(tmp_path):
    graph = own(nx.path_graph("ab"))
    write_result(tmp_path / "a.csv", graph, result_of(graph, ["x\ry", "x\ny"].__getitem__))
    with (tmp_path / "a.csv").open(newline="") as file:
        assert {row["color"] for row in csv.DictReader(file)} == {"x\ry", "x\ny"}
    write_result(tmp_path / "a.graphml", graph, result_of(graph, lambda number: 2**63 - number))
    assert nx.read_graphml(tmp_path / "a.graphml").nodes["a"]["color"] == str(2**63)


def test_other_tools_read_the_attributes(tmp_path):
    graph = own(nx.path_graph("abc"))
    for name in "a.csv", "a.json", "a.graphml", "A.GEXF":
        write_result(tmp_path / name, graph, result_of(graph))
    assert (tmp_path / "a.csv").read_text().splitlines() == [
        "vertex,color,phase,round,almost_clique",
        "a,2,dense,1,a",
        "b,1,dense,2,a",
        "c,2,dense,3,",
    ]
    document = json.loads((tmp_path / "a.json").read_text())
    assert document["round_of"] == {"a": 1, "b": 2, "c": 3}
    assert document["almost_clique_of"] == {"a": "a", "b": "a", "c": None}
    assert document.items() >= result_of(graph).to_json().items()
    for read in nx.read_graphml(tmp_path / "a.graphml"), nx.read_gexf(tmp_path / "A.GEXF"):
        wanted = {"color": 1, "phase": "dense", "round": 2, "almost_clique": "a"}
        assert read.nodes["b"].items() >= wanted.items()
        assert shape(read) == shape(graph)


def test_no_cell_of_a_result_is_a_formula(tmp_path):
    graph = own(nx.path_graph(FORMULAS))
    write_result(tmp_path / "a.csv", graph, result_of(graph, lambda number: f"={number}"))
    with (tmp_path / "a.csv").open(newline="") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert {cell for cell in cells if cell.strip().startswith(tuple("=+-@"))} == {"-5"}


@given(st.text("'=+-@ \t1a."))
def test_the_spreadsheet_guard_has_an_inverse(text):
    assert original_text(spreadsheet_text(text)) == text


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.csv"):
        check_result_path(tmp_path / "a.xlsx", [])
    with pytest.raises(InputError, match=r"\.col"):
        write_graph(tmp_path / "a.xlsx", own(nx.path_graph(2)))
    assert list(tmp_path.iterdir()) == []
