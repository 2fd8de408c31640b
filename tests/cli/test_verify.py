import json

import networkx as nx
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from localcolor.cli import main
from localcolor.files.colors.results import write_result
from localcolor.files.graphs.loading import load_graph
from localcolor.files.graphs.writers import write_graph
from tests.files.support import graphs, own, result_of, saved
from tests.harness import cli


@pytest.fixture
def verify(tmp_path):
    """Verify a coloring, given as text, of the path 1-2-3."""

    def run(coloring, *options):
        graph = saved(tmp_path, "graph.col", "p edge 3 2\ne 1 2\ne 2 3\n")
        arguments = ["verify", graph, "-", *options]
        return CliRunner().invoke(main, list(map(str, arguments)), coloring, catch_exceptions=False)

    return run


@pytest.mark.parametrize(
    "coloring",
    [
        '{"1": 0, "2": 1, "3": 0}',
        '{"algorithm": "x", "coloring": {"1": "red", "2": "blue", "3": "red"}}',
        '[{"id": 1, "color": 5}, {"id": 2, "color": 6}, {"id": 3, "color": 5}]',
        "[0, 1, 0]",
        "1 7\n2 8\n3 7\n",
        "c my solver\n1 7\n2 8\n3 7\n",
        "0\n1\n0\n",
        "Color;Node\r\n1;1\r\n2;2\r\n1;3\r\n",
        "Kurs,Termin\n1,Mon\n2,Tue\n3,Mon\n",
        ",vertex,color\n0,1,#ff0000\n1,2,#00ff00\n2,3,#ff0000\n",
    ],
)
def test_proper(verify, coloring):
    outcome = verify(coloring)
    assert outcome.exit_code == 0, outcome.output
    assert "is proper: 3 vertices, 2 edges, 2 colors" in outcome.stdout


@pytest.mark.parametrize(
    ("coloring", "message"),
    [
        ("1,5\n2,5\n3,6\n", "the neighbors '1' and '2' both have color 5"),
        ('{"1": 1, "2": 2.0, "3": "2"}', "the neighbors '2' and '3' both have color 2"),
        ("1,5\n2,6\n", "vertex '3' has no color"),
        ("vertex,color\n1,5\n2,\n3,5\n", "vertex '2' has no color"),
    ],
)
def test_improper(verify, coloring, message):
    outcome = verify(coloring)
    assert outcome.exit_code == 1
    assert message in outcome.stdout


@pytest.mark.parametrize(
    ("coloring", "options", "message"),
    [
        ("1,5\n2,6\n4,5\n", [], "line 3: the graph has no vertex '4'"),
        ("1,5\n1,6\n", [], "two colors"),
        ("1,5\n2,6\n3", [], "line 3"),
        ('{"1": ', [], "not valid JSON"),
        ("", [], "empty"),
        ("1,5\n", ["--palettes", "-"], "only one file"),
        ("1,5\n", ["--max-vertices", "2"], "limit"),
        ("1,5\n", ["--max-bytes", "lots"], "amount"),
    ],
)
def test_bad_input(verify, coloring, options, message):
    outcome = verify(coloring, *options)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_palettes_of_any_length_and_given_colors(verify, tmp_path):
    lists = saved(tmp_path, "lists.json", '{"1": [1], "2": ["2", 3], "3": [1]}')
    fixed = saved(tmp_path, "fixed.csv", "2,3\n")
    assert verify("1,1\n2,2\n3,1\n", "--palettes", lists, "--max-edges", "1k").exit_code == 0
    assert (
        "'3' has color 4, which is not in" in verify("1,1\n2,2\n3,4\n", "--palettes", lists).stdout
    )
    assert "'1' has color 3, which is" in verify("1,3\n2,2\n3,1\n", "--palettes", "deg+1").stdout
    assert "but was given 3" in verify("1,1\n2,2\n3,1\n", "--precolor", fixed).stdout


@pytest.mark.parametrize("extension", [".csv", ".json", ".graphml", ".gexf"])
def test_results_with_formula_labels_pass(tmp_path, extension):
    path = saved(tmp_path, "graph.csv", "from,to\n=1+1,'=1+1\n'=1+1,@x\n@x,-2+3\n-2+3,007\n")
    graph, _ = load_graph(path)
    write_result(tmp_path / f"out{extension}", graph, result_of(graph))
    outcome = CliRunner().invoke(main, ["verify", str(path), str(tmp_path / f"out{extension}")])
    assert "is proper: 5 vertices" in outcome.stdout


def test_only_the_first_conflicts_are_named_and_controls_are_spelled_out(tmp_path):
    graph = nx.complete_graph([f"\x1b{v}" for v in range(6)])
    write_graph(tmp_path / "a.col", own(graph))
    coloring = json.dumps(dict.fromkeys(graph, "\x1b[2J"))
    text = CliRunner().invoke(main, ["verify", str(tmp_path / "a.col"), "-"], coloring).stdout
    assert (text.count("the neighbors"), "\x1b" in text) == (10, False)
    assert "15 conflicts" in text
    assert "and 5 more" in text


@given(graphs(), st.data())
def test_the_verdict_agrees_with_a_direct_count(tmp_path, graph, data):
    coloring = {vertex: data.draw(st.integers(1, 4)) for vertex in graph}
    write_graph(tmp_path / "a.json", own(graph))
    arguments = ["verify", str(tmp_path / "a.json"), "-", "--json"]
    outcome = CliRunner().invoke(main, arguments, json.dumps(coloring))
    conflicts = sum(coloring[u] == coloring[v] for u, v in graph.edges)
    assert outcome.exit_code == bool(conflicts)
    assert sum(faults["count"] for faults in json.loads(outcome.stdout)["faults"]) == conflicts


@pytest.mark.parametrize(
    ("coloring", "options", "status", "text"),
    [
        ("1,1\n2,2\n3,3\n", ["--distance", 2], 0, "distance-2 coloring is proper"),
        ("1,1\n2,2\n3,1\n", ["--distance", 2], 1, "'1' and '3', which are within distance 2"),
        ("source,target,color\n2,1,5\n2,3,6\n", ["--edges"], 0, "edge coloring is proper"),
        ("source,target,color\n2,1,5\n2,3,5\n", ["--edges"], 1, "edges '1–2' and '2–3' both"),
        ("source,target,color\n2,1,5\n", ["--edges"], 1, "edge '2–3' has no color"),
    ],
)
def test_distances_and_edges(verify, coloring, options, status, text):
    outcome = verify(coloring, *options)
    assert outcome.exit_code == status and text in outcome.stdout


def test_a_repair_may_change_only_what_clashes(verify, tmp_path):
    old = saved(tmp_path, "old.csv", "vertex,color\n1,5\n2,5\n3,6\n4,1\n")
    assert verify("1,5\n2,1\n3,6\n", "--repair", old).exit_code == 0
    outcome = verify("1,5\n2,1\n3,7\n", "--repair", old)
    assert outcome.exit_code == 1 and "'3' has color 7, but could have kept 6" in outcome.stdout


@pytest.mark.parametrize("extension", ["csv", "tsv", "json", "graphml", "gexf"])
def test_an_edge_coloring_is_read_back_from_each_format(tmp_path, extension):
    graph, out = saved(tmp_path, "g.txt", "a b\nb c\nc a\nc =d\n"), tmp_path / f"out.{extension}"
    run = ["run", graph, "--edges", "--algorithm", "trial", "--json"]
    first = json.loads(cli(*run, "--out", out).stdout)
    assert cli("verify", graph, out, "--edges").exit_code == 0
    again = json.loads(cli(*run, "--repair", out, "--seed", 1).stdout)
    assert (again["coloring"], again["changed"], again["added"]) == (first["coloring"], [], [])


@pytest.mark.parametrize("extension", ["csv", "json", "graphml"])
def test_an_edge_coloring_without_edges_is_read_back(tmp_path, extension):
    sensors, out = tmp_path / "sensors.csv", tmp_path / f"links.{extension}"
    sensors.write_text("id,x,y\nA,0,0\nB,30,40\n")
    options = "--range", 1, "--edges"
    assert "no two vertices are within" in cli("run", sensors, *options, "--out", out).stderr
    assert cli("verify", sensors, out, *options).exit_code == 0
