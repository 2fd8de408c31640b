"""What notebooks need: rows for data frames, results that show themselves, and a real kernel."""

import json
import logging

import nbformat
import networkx as nx
import pandas as pd
import pytest
import structlog
from nbclient import NotebookClient

import localcolor
from tests.harness import cli, lines_of
from tests.shared_graphs import ROOT


@pytest.mark.slow
def test_the_example_runs_on_a_kernel(tmp_path):
    notebook = nbformat.read(ROOT / "docs/example.ipynb", as_version=4)
    resources = {"metadata": {"path": str(tmp_path)}}
    NotebookClient(notebook, timeout=120, resources=resources).execute()
    shown = [
        out["data"] for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    ]
    result, draws, claims, sweep, matching, rounds = shown
    assert "<iframe" in result["text/html"] and "<td>dense</td>" in result["text/html"]
    assert "gamma" in draws["text/plain"] and "holds" in claims["text/html"]
    assert "no_initial_step" in sweep["text/plain"]
    assert "Verified: a maximal matching" in matching["text/html"]
    expected = localcolor.color(localcolor.generate("lecture"), "trial").rounds
    assert int(rounds["text/plain"]) == expected and (tmp_path / "run.html").exists()


def test_a_results_html_keeps_users_text_as_text():
    async def program(node):
        node.phase = "<script>"
        node.commit(1)

    for run in (localcolor.color, localcolor.simulate):
        html = run(nx.empty_graph(2), program)._repr_html_()
        assert "&lt;script&gt;" in html and "<script>" not in html and "<iframe" not in html


def test_audit_is_the_commands_twin(workspace):
    cli("generate", "lecture", "--out", "g.col")
    printed = json.loads(cli("audit", "g.col", "--seeds=2", "--gamma=1", "--json").stdout)
    frame = pd.DataFrame(localcolor.audit(localcolor.read_graph("g.col"), seeds=2, gamma=1))
    assert list(frame.status) == [claim["status"] for claim in printed["claims"]]


def test_a_logger_gets_what_a_file_does(tmp_path, caplog):
    graph, path = nx.petersen_graph(), tmp_path / "run.jsonl"
    localcolor.color(graph, log=path)
    with structlog.testing.capture_logs() as captured:
        localcolor.color(graph, log=structlog.get_logger(), report=tmp_path / "run.html")
    with caplog.at_level(logging.INFO):
        localcolor.color(graph, log=logging.getLogger("mine"))
    names = [line["event"] for line in lines_of(path)]
    assert [line["event"] for line in captured] == names and len(caplog.records) == len(names)
    assert localcolor.read_log(path) == lines_of(path) and (tmp_path / "run.html").exists()
