"""`localcolor run`, as its users meet it."""

import json
import os
import re
import signal
import subprocess
import time

import networkx as nx
import pytest

from localcolor import read_graph
from localcolor.cli.interrupt import MANY_TASKS
from tests.harness import COMMAND, assert_proper, cli, lines_of, process
from tests.shared_graphs import SHARED, needs_shared

PROGRAMS = """
async def crash(node):
    await node.sleep_until(3)
    node.commit(1 // node.id)

async def stranger(node):
    node.send(node.n - 1 - node.id, "hi")

async def same(node):
    node.commit(1)

async def outside(node):
    node.commit(100 + node.id)

async def stall(node):
    await node.wait_for_mail()

async def spin(node):
    while True:
        node.broadcast("again")
        await node.end_round()

async def two(node, palette): ...

def plain(node): ...
"""

STOP = """
import signal

async def stop(node):
    try:
        await node.sleep_until(2)
        await node.sleep_until(3 if node.id == 0 else 9)
        signal.raise_signal(signal.SIGINT)
    finally:
        open("unwound", "w").close()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli(
        "generate",
        "planted",
        "--count=2",
        "--size=30",
        "--missing=0",
        "--background=40",
        "--out=g.col",
    )
    (tmp_path / "path.txt").write_text("ann bob\nbob cy\ncy di\n")
    (tmp_path / "mine.py").write_text(PROGRAMS)
    return tmp_path


def rows(text):
    cells = (line.replace(",", "").split() for line in text.splitlines())
    return {
        row[0]: list(map(int, row[1:]))
        for row in cells
        if row[1:] and row[1].isdigit() and row[-1].isdigit()
    }


def test_json_has_the_documented_shape():
    graph, data = read_graph("g.col"), json.loads(cli("run", "g.col", "--json", "--seed", 3).stdout)
    assert_proper(graph, data["coloring"])
    assert (data["algorithm"], data["seed"], data["valid"]) == ("hss", 3, True)
    assert (data["vertices"], data["edges"]) == (100, graph.number_of_edges())
    assert data["max_degree"] == max(degree for _, degree in graph.degree)
    assert data["colors_used"] == len(set(data["coloring"].values()))
    assert [len(clique["members"]) for clique in data["almost_cliques"]] == [30, 30]
    assert all(clique["leader"] == clique["members"][0] for clique in data["almost_cliques"])
    for key in ("rounds", "messages"):
        assert data[key] == sum(phase[key] for phase in data["phases"])


def test_the_summary_agrees_with_the_json():
    data, table = json.loads(cli("run", "g.col", "--json").stdout), rows(cli("run", "g.col").stdout)
    for phase in data["phases"]:
        assert table[phase["name"]] == [phase["rounds"], phase["messages"], phase["colored"]]
    assert table["total"] == [data["rounds"], data["messages"], 100]


@needs_shared
def test_a_published_graph_is_colored_mostly_in_the_dense_phase():
    text = cli("run", SHARED / "DSJC500.9.col").stdout
    assert "1, with 498 dense vertices; leader (size): 1 (498)" in text
    assert rows(text)["dense"][-1] > 375 and "Verified" in text


@pytest.mark.parametrize(
    ("arguments", "pattern"),
    [
        (["path.txt"], r"none: a dense vertex needs .* 2 friends, and the most that any has is 0"),
        (["path.txt", "--trials", 0, "--alpha", 0], "Active rounds"),
        (["g.col", "--constants", "paper", "--k", 2], r"closed, as ε⁴Δ = .* < K ln n = 9\.21"),
        (["g.col", "--constants", "paper", "--epsilon", 0.1], r"(?s)leaves \[0, 1\].*opened by"),
        (
            ["path.txt", "--algorithm", "locally-sparse", "--delta", 0.5],
            "0.5 given, δ = 1 measured",
        ),
        (["g.col", "--measure-bits"], r"Bits +Largest message"),
        (["g.col", "--compact"], r"\ncompact +\d+"),
        (["g.col", "--algorithm", "trial", "--gamma", 1], "gamma has no effect on trial"),
    ],
)
def test_the_summary_explains(arguments, pattern):
    result = cli("run", *arguments)
    assert result.exit_code == 0 and re.search(pattern, result.output)


def test_hss_needs_local_and_trials_do_not():
    assert cli("run", "g.col", "--congest", 32, "--algorithm", "trial").exit_code == 0
    result = cli("run", "g.col", "--congest", 32)
    assert result.exit_code == 1 and "round 1: a Neighbors message" in result.stderr


def test_logged_bits_add_up_to_the_phases():
    result = cli("run", "g.col", "--measure-bits", "--json", "--log", "l.jsonl", "--log-messages")
    for phase in json.loads(result.stdout)["phases"]:
        sizes = [
            line["bits"]
            for line in lines_of("l.jsonl")
            if line["event"] == "message" and line["phase"] == phase["name"]
        ]
        assert (phase["bits"], phase["largest_message"]) == (sum(sizes), max(sizes, default=0))


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["--epsilon", "0.2"], "below 1/5"),
        (["--epsilon", "nan"], "epsilon must be a number"),
        (["--epsilon", "1e-999999999"], "epsilon must be a number"),
        (["--alpha", "1.5"], "alpha must be a number from 0 to 1"),
        (["--gamma", "1/0"], "gamma must be a number"),
        (["--k", "0"], "k must be above"),
        (["--trials", "-1"], "trials must be a whole number"),
        (["--congest", "0"], "congest must be a whole number"),
        (["--algorithm", "hs"], "Choose from hss, hss-"),
        (["--algorithm", "absent.py:f"], "absent.py: cannot be read"),
        (["--algorithm", "mine.py"], "path/to/file.py:function"),
        (["--algorithm", "mine.py:lost"], "Its async functions: crash, stranger"),
        (["--algorithm", "mine.py:plain"], "not an async function"),
        (["--algorithm", "mine.py:two"], "must take one argument"),
        (["--algorithm", "mine.py:same", "--log", "mine.py"], "would overwrite"),
        (["--log-messages"], "needs --log"),
        (["--log", "path.txt"], "would overwrite"),
        (["--log", "x.json", "--out", "./x.json"], "both name"),
        (["--log", "x.jsonl", "--out", "nowhere/x.csv"], "does not exist"),
        (["--log", "x.jsonl", "--report", "path.txt"], "would overwrite"),
    ],
)
def test_bad_input_is_named_and_touches_no_file(folder, arguments, text):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    result = cli("run", "path.txt", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert text in result.stderr
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("source", ["x = 1\ndef f(:\n", "x = 1\nimport absent_module\n"])
def test_a_program_that_does_not_load_is_named_by_line(folder, source):
    (folder / "broken.py").write_text(source)
    result = cli("run", "path.txt", "--algorithm", "broken.py:f")
    assert result.exit_code == 2 and "broken.py, line 2" in result.stderr


@pytest.mark.parametrize(
    ("function", "text"),
    [
        ("crash", r"vertex ann failed in round 3: ZeroDivisionError.*mine\.py, line 4"),
        ("stranger", "vertex ann sent to di, which is not its neighbor, in round 1"),
        ("same", "the neighbors ann and bob both took color 1"),
        ("outside", "vertex ann took 100, which is not in its palette"),
        ("stall", "deadlock"),
        ("spin", "round limit"),
    ],
)
def test_a_failed_run_leaves_its_error_in_the_log_and_no_result(folder, function, text):
    result = cli("run", "path.txt", "--algorithm", f"mine.py:{function}", "--log=l", "--out=o.csv")
    assert (result.exit_code, result.stdout) == (1, "") and re.search(text, result.stderr)
    assert lines_of("l")[-1]["status"] == "failed" and re.search(text, lines_of("l")[-1]["error"])
    assert not (folder / "o.csv").exists()


@pytest.mark.slow
def test_hash_seeds_change_nothing(folder):
    graph = nx.relabel_nodes(read_graph("g.col"), "v{}".format)
    nx.write_edgelist(graph, "named.txt", data=False)
    lists = {v: [f"color {i}" for i in range(graph.degree(v) + 1)] for v in graph}
    (folder / "lists.json").write_text(json.dumps(lists))
    runs = set()
    for seed in ("1", "2"):
        arguments = ["named.txt", "--palettes=lists.json", "--json", "--log=l", "--log-messages"]
        done = process("run", *arguments, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
        runs.add((done.stdout, (folder / "l").read_bytes()))
    assert len(runs) == 1


def test_ctrl_c_leaves_a_readable_log(folder):
    arguments = ["g.col", "--algorithm=mine.py:spin", "--max-rounds=999999999", "--log=l"]
    run = subprocess.Popen([*COMMAND, "run", *arguments], stderr=subprocess.PIPE, text=True)
    while run.poll() is None and not (
        (folder / "l").exists() and b'"round":9' in (folder / "l").read_bytes()
    ):
        time.sleep(0.05)
    run.send_signal(signal.SIGINT)
    assert run.communicate(timeout=60)[1].strip() == "Interrupted."
    assert run.returncode == 1 and lines_of("l")[-1]["status"] == "interrupted"


@pytest.mark.parametrize("log", [["--log=l.jsonl.gz"], []])
@pytest.mark.slow
def test_ctrl_c_in_a_large_run_cleans_up_without_unwinding_the_tasks(folder, log):
    (folder / "stop.py").write_text(STOP)
    (folder / "tmp").mkdir()
    cli("generate", "path", "-n", MANY_TASKS, "--out", "path.col")
    arguments = ["path.col", "--algorithm=stop.py:stop", "--report=r.html", "--out=o.csv", *log]
    done = process("run", *arguments, env=os.environ | {"TMPDIR": str(folder / "tmp")})
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "Interrupted.\n")
    left = {path.name for path in folder.rglob("*")}
    assert not left & {"r.html", "o.csv", "run.jsonl", "unwound"}
    if log:
        last = lines_of("l.jsonl.gz")[-1]
        assert last == {"event": "end", "status": "interrupted", "rounds": 2}


def test_progress_shows_on_a_terminal_only():
    assert cli("run", "g.col").stderr == ""
    master, terminal = pytest.importorskip("pty").openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    subprocess.run([*COMMAND, "run", "g.col"], stderr=terminal, env=environment, check=True)
    assert b"/100 colored" in os.read(master, 65536)
