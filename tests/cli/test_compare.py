"""`localcolor compare`, against single runs through the Python API."""

import csv
import io
import re
import statistics
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest

from localcolor.comparing.values import parse_sizes
from localcolor.comparing.workers import supervisor
from tests.harness import cli, colored, generated

SWEEP = ["--family", "planted", "--count", 2, "--graph-seed", 4, "--sizes", "6..12", "--seed", 7]
SWEEP += ["--seeds", 3, "--algorithms", "hss,trial", "--algorithm", "trial", "--gamma", "0.5"]
SWEEP += ["--palettes", "deg+1", "--compact", "--measure-bits"]
OPTIONS = {"gamma": "0.5", "palettes": "deg+1", "compact": True, "measure_bits": True}
MOODY = """
import os
print("loading")

async def moody(node):
    print("chatter")
    if node.n == 3:
        os._exit(7)
    if node.n == 4 and node.random.random() < 0.2:
        raise ValueError("no luck")
    await node.sleep_until(node.id + 1)
    node.commit(1 + node.id % 2)
"""


def rows_in(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    done = cli("compare", *SWEEP, "--jobs", 2, "--out", folder / "runs.csv")
    assert done.exit_code == 0, done.output
    return done, rows_in((folder / "runs.csv").read_text())


def test_each_row_is_the_run_that_it_names(sweep):
    rows = [row for row in sweep[1] if row["seed"]]
    assert [(row["size"], row["algorithm"], row["seed"]) for row in rows] == [
        (size, name, seed) for size in ("6", "12") for name in ("hss", "trial") for seed in "789"
    ]
    for row in rows:
        graph = generated("planted", count=2, size=int(row["size"]), seed=4)
        result = colored(graph, row["algorithm"], seed=int(row["seed"]), **OPTIONS)
        expected = {
            "vertices": len(graph),
            "edges": graph.size(),
            "max_degree": max(degree for _, degree in graph.degree),
            "rounds": result.rounds,
            "active_rounds": result.active_rounds,
            "messages": result.messages,
            "colors": len(set(result.coloring.values())),
            "bits": sum(phase.bits for phase in result.phases),
            "largest_message": max(phase.largest_message for phase in result.phases),
        }
        assert {name: int(row[name]) for name in expected} == expected
        assert set(row["options"].split()) == {f"{key}={value}" for key, value in OPTIONS.items()}


def test_the_reference_is_the_greedy_count_of_networkx(sweep):
    rows = [row for row in sweep[1] if row["algorithm"] == "networkx-greedy"]
    graphs = [generated("planted", count=2, size=size, seed=4) for size in (6, 12)]
    counts = [1 + max(nx.greedy_color(graph).values()) for graph in graphs]
    assert [(int(row["colors"]), row["rounds"]) for row in rows] == [(c, "") for c in counts]


def test_the_table_sums_up_the_rows(sweep):
    done, rows = sweep
    line = [line for line in done.stdout.splitlines() if line.startswith("hss ")][1]
    shown = re.findall(r"([\d,.]+) ± +([\d,.]+)", line)
    mine = [row for row in rows if (row["size"], row["algorithm"]) == ("12", "hss")]
    for metric, cell, step in zip(("rounds", "messages"), shown, (0.1, 1), strict=False):
        values = [int(row[metric]) for row in mine]
        expected = statistics.mean(values), statistics.stdev(values)
        assert [float(n.replace(",", "")) for n in cell] == pytest.approx(expected, abs=step / 2)
    assert len(shown) == 5
    assert done.stderr.count("gamma has no effect on trial") == 1


def test_results_do_not_depend_on_the_jobs(sweep):
    alone = rows_in(cli("compare", *SWEEP, "--jobs", 1, "--out", "-").stdout)
    assert [row | {"seconds": 0} for row in alone] == [row | {"seconds": 0} for row in sweep[1]]


def test_failed_runs_lose_no_others_and_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "_a,$b$.py").write_text(MOODY)
    (tmp_path / "pickle.py").write_text("raise SystemExit('workers must not import this')")
    (tmp_path / "=$x^$.txt").write_text("1 2\n2 3\n")
    program = "_a,$b$.py:moody"
    arguments = ["--algorithm", program, "--algorithm", "trial", "--seeds", 2, "--jobs", 1]
    arguments += ["--family", "path", "-n", 4, "--out", "runs.csv", "--plot", "runs.svg"]
    done = cli("compare", "=$x^$.txt", *arguments)
    assert done.exit_code == 1
    assert "on =$x^$.txt, seed 0 (and 1 other seed): its process ended with status 7" in done.stderr
    assert re.search(r"on path n=4, seed \d: vertex \d failed.*no luck", done.stderr, re.S)
    assert re.findall(r"\d of \d", done.stdout) == ["2 of 2", "1 of 2"]
    assert "loading" not in done.stdout
    rows = rows_in((tmp_path / "runs.csv").read_text())
    assert [row["graph"] for row in rows] == ["'=$x^$.txt"] * 5 + ["path n=4"] * 5
    assert all(bool(row["error"]) != bool(row["colors"]) for row in rows)
    assert [row["rounds"] for row in rows if row["algorithm"] == program and row["colors"]] == ["4"]
    assert not any(row["error"] for row in rows if row["algorithm"] != program)
    texts = {text.strip() for text in ElementTree.parse("runs.svg").getroot().itertext()}
    assert {"=$x^$.txt", program, "networkx-greedy"} <= texts


@pytest.mark.parametrize(
    ("text", "sizes"),
    [("5", [5]), ("30, 10", [30, 10]), ("16..100", [16, 32, 64]), ("1,2..200x10", [1, 2, 20, 200])],
)
def test_sizes(text, sizes):
    assert list(parse_sizes(text)) == sizes


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "nothing to compare"),
        ("g.csv absent.col", "absent.col"),
        ("g.csv --algorithms hss,trail", "trail"),
        ("g.csv --algorithms hss,", "''"),
        ("g.csv --algorithms absent.py:f", "absent.py"),
        ("g.csv --sizes 4", "needs --family"),
        ("g.csv --degree 4", "needs --family"),
        ("g.csv --seed 18446744073709551615", "seed"),
        ("g.csv --epsilon 0.3", "epsilon"),
        ("g.csv --out g.csv", "overwrite the input"),
        ("g.csv --precolor c.csv --out c.csv", "overwrite the input"),
        ("g.csv --out runs.json", "writes CSV"),
        ("g.csv --out absent/runs.csv", "does not exist"),
        ("g.csv --plot runs.gif", ".png, .svg or .pdf"),
        ("g.csv --plot a.png --out a.png", "both name"),
        ("--family path -n 2 --precolor c.csv", "for path n=2"),
        ("--family karate --sizes 4", "one fixed graph"),
        ("--family planted --sizes 4 --size 8", "only one"),
        ("--family path --degree 3", "does not apply"),
        ("--family regular --degree 3 --sizes 4,5", "n = 5"),
        ("--family complete --sizes 4..1000000", "limit"),
        *((f"--family path --sizes {bad}", "cannot read") for bad in ("0", "9..3", "2..8x1", "4,")),
    ],
)
def test_bad_input_is_refused_before_any_run(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(supervisor, "_start")
    files = {"g.csv": "source,target\n1,2\n2,3\n", "c.csv": "vertex,color\n3,1\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = cli("compare", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_a_plot_without_matplotlib_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delattr(supervisor, "_start")
    done = cli("compare", "--family", "karate", "--plot", tmp_path / "runs.png")
    assert done.exit_code == 2
    assert 'pip install ".[plot]"' in done.stderr
