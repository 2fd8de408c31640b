import io
import lzma
import sys

import networkx as nx
import pytest
import scipy.io

from localcolor.files.graphs.loading import load_graph, read_graph
from localcolor.model.errors import InputError
from tests.files.support import saved, shape
from tests.shared_graphs import SHARED, expected_rows, needs_shared


@pytest.mark.parametrize("row", expected_rows())
def test_counts_by_name_and_from_standard_input(row, monkeypatch):
    path = SHARED / row["file"]
    graph, _ = load_graph(path)
    expected = int(row["vertices"]), int(row["edges"]), int(row["max_degree"])
    assert (graph.n, graph.edge_count, graph.max_degree) == expected
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    assert load_graph("-")[0].fingerprint() == graph.fingerprint()


@pytest.mark.parametrize("row", expected_rows())
def test_a_cut_off_file_is_refused(row, tmp_path):
    content = (SHARED / row["file"]).read_bytes()
    content = content[: len(content) * 3 // 5]
    if row["file"] in ("facebook_combined.txt", "got-edges.csv"):  # They announce no size.
        content = content[: content.rindex(b"\n") + 2]
    with pytest.raises(InputError, match="cut off") as caught:
        load_graph(saved(tmp_path, row["file"], content))
    assert ", line " in str(caught.value) or row["file"].endswith(".xz")


def _matrix(path):
    return nx.relabel_nodes(nx.from_scipy_sparse_array(scipy.io.mmread(path)), lambda v: v + 1)


def _pace(path):
    lines = lzma.decompress(path.read_bytes()).decode().splitlines()
    return nx.parse_edgelist(line for line in lines if line[0].isdigit())


@needs_shared
@pytest.mark.parametrize(
    ("name", "reader"),
    [
        ("polbooks.gml", nx.read_gml),
        ("Globalcenter.graphml", nx.read_graphml),
        ("senate-114-2015.gexf", nx.read_gexf),
        ("CA-GrQc.txt", nx.read_edgelist),
        ("soc-dolphins.mtx", _matrix),
        ("ex057.gr.xz", _pace),
    ],
)
def test_labels_and_edges_agree_with_other_readers(name, reader):
    assert shape(read_graph(SHARED / name)) == shape(reader(SHARED / name))


@needs_shared
def test_the_reading_counts_what_was_folded():
    graph, notes = load_graph(SHARED / "homer.col")
    assert "1,628 duplicate or reversed edges merged; 2 self-loops dropped" in graph.reading
    assert notes == []
    assert "merged" not in load_graph(SHARED / "polblogs.graph")[0].reading
