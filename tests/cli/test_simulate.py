"""`localcolor simulate`, and what it shares with `run`."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest

from tests.harness import cli, lines_of, process
from tests.logs.runs import SMALL

PROGRAMS = """
import networkx as nx

async def distance(node, by=1, unit=None):
    if not node.input:
        await node.wait_for_mail()
    node.commit(node.round * by if unit is None else f"{node.round * by} {unit}")
    node.broadcast(0)

async def offset(node, by):
    node.commit(node.id + by)

async def own_id(node):
    node.commit(node.id)

async def divides(node):
    await node.end_round()
    node.commit(1 // (node.id - 4) * 0 + 1)

def is_bfs(graph, outputs):
    (root,) = [v for v, given in graph.nodes(data="input") if given]
    assert outputs == nx.shortest_path_length(graph, root)

def never(graph, outputs):
    return False
"""
BFS = ["simulate", "graph.txt", "p.py:distance", "--inputs", "root.json"]


@pytest.fixture(autouse=True)
def programs(workspace):
    Path("p.py").write_text(PROGRAMS)
    Path("root.json").write_text('{"3": true}')


def test_outputs_by_label_with_parameters():
    done = cli(*BFS, "--param", "by=100", "--param", "unit=km", "--json", "--log", "run.jsonl")
    distances = nx.shortest_path_length(SMALL, 3)
    assert json.loads(done.stdout)["outputs"] == {
        str(vertex): f"{100 * far} km" for vertex, far in distances.items()
    }
    Path("root.json").unlink()
    assert cli("replay", "run.jsonl").exit_code == 0


@pytest.mark.parametrize(
    ("more", "status", "text"),
    [
        (["--check", "p.py:is_bfs"], 0, "the check passed"),
        (["--check", "p.py:is_bfs", "--param", "by=2"], 1, "AssertionError: assert outputs =="),
        (["--check", "p.py:never"], 1, "returned False"),
        (["--check", "p.py:gone"], 2, "is_bfs, never"),
        (["--check", "p.py:offset"], 2, "def check(graph, outputs)"),
        (["--check", "is_bfs"], 2, "file.py:function"),
        (["--param", "bye=2"], 2, "no parameter 'bye'. Its parameters: by, unit"),
        (["--param", "by"], 2, "NAME=VALUE"),
        (["--param", "by=1", "--param", "by=2"], 2, "given twice"),
        (["--log", "root.json"], 2, "would overwrite the input"),
        (["--log-contents"], 2, "needs --log"),
        (["--verbose-vertex", "77"], 2, "'77', which is no vertex"),
        (["--loss", "1"], 1, "9 vertices without an output"),
    ],
)
def test_verdicts_and_refusals(more, status, text):
    done = cli(*BFS, *more)
    assert done.exit_code == status and text in done.output


def test_a_built_in_is_sent_to_run():
    done = cli("simulate", "graph.txt", "hss")
    assert done.exit_code == 2 and "localcolor run" in done.stderr and "unknown" not in done.stderr


def test_run_takes_parameters_only_for_users_programs():
    Path("two.txt").write_text("a b\n")
    command = ["run", "two.txt", "--algorithm", "p.py:offset", "--json"]
    assert json.loads(cli(*command, "--param", "by=1").stdout)["coloring"] == {"a": 1, "b": 2}
    assert "missing a required argument: 'by'" in cli(*command).stderr
    assert "hss takes no --param by" in cli("run", "two.txt", "--param", "by=1").stderr


@pytest.mark.parametrize(
    "command", [["simulate", "graph.txt"], ["run", "graph.txt", "--algorithm"]]
)
def test_a_failed_run_gets_its_page(command):
    done = cli(*command, "p.py:divides", "--report", "run.html", "--log", "run.jsonl")
    ending = lines_of("run.jsonl")[-1]
    assert done.exit_code == 1 and (ending["culprits"], ending["round"]) == (["4"], 1)
    cli("report", "run.jsonl", "--out", "again.html")
    assert Path("run.html").read_bytes() == Path("again.html").read_bytes()


def test_verbose_is_narrowed():
    done = cli(*BFS, "--verbose-event", "commit", "--verbose-vertex", "3,4", "--json")
    assert [line.split()[0] for line in done.stderr.splitlines()] == ["commit"] * 2
    assert json.loads(done.stdout)["rounds"] == 2


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_a_log_on_standard_output_is_alone_there(name):
    done = process("run", "graph.txt", "--log", name, "--report", "run.html")
    lines = list(map(json.loads, done.stdout.splitlines()))
    assert (lines[0]["event"], lines[-1]["event"]) == ("start", "end")
    assert "Verified" in done.stderr and Path("run.html").exists()


def test_help_starts_with_the_five_main_options():
    main = cli("run", "--help").stdout.split("Main options:")[1].split("\n\n")[0]
    flags = [line.split()[0] for line in main.splitlines() if line.startswith("  --")]
    assert sorted(flags) == ["--algorithm", "--log", "--out", "--report", "--seed"]


def test_outputs_are_written_by_label():
    Path("g.txt").write_text("10 =b\n7 8\n7 9\n")
    for name in ("o.csv", "o.json", "o.graphml"):
        done = cli("simulate", "g.txt", "matching-israeli-itai", "--out", name, "--json")
        assert done.exit_code == 0
    outputs = json.loads(done.stdout)["outputs"]
    assert json.loads(Path("o.json").read_text()) == json.loads(done.stdout)
    assert (outputs["10"], outputs["=b"], outputs[outputs["7"]]) == ("=b", "10", "7")
    rows = {row[0]: row[1] for row in csv.reader(Path("o.csv").read_text().splitlines())}
    assert (rows["vertex"], rows["10"], rows["'=b"]) == ("output", "'=b", "10")
    assert {rows["8"], rows["9"]} == {"7", ""}
    written = nx.get_node_attributes(nx.read_graphml("o.graphml"), "output")
    assert written == {vertex: partner for vertex, partner in outputs.items() if partner}


def test_a_rejected_run_writes_no_outputs_and_logs_its_failure():
    done = cli(*BFS, "--check", "p.py:never", "--out", "o.csv", "--log", "run.jsonl")
    assert done.exit_code == 1 and not Path("o.csv").exists()
    assert lines_of("run.jsonl")[-1]["status"] == "failed"


def test_a_built_in_calls_a_program_from_a_file():
    done = cli("simulate", "graph.txt", "mis-coloring", "--param", "coloring=p.py:own_id", "--json")
    members = set()
    for vertex in sorted(SMALL):
        members |= {vertex} if members.isdisjoint(SMALL[vertex]) else set()
    assert json.loads(done.stdout)["outputs"] == {str(v): v in members for v in SMALL}
