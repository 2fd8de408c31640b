"""The benchmark's peers do the work that they are timed for, and its table adds up."""

import importlib
import json
import os
import re
import subprocess
import sys

import networkx as nx
import pytest

from tests.harness import assert_proper, cli
from tests.shared_graphs import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the benchmark needs Linux or macOS")


def script(name, *arguments):
    command = [sys.executable, ROOT / "scripts" / name, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)


def peer(name, graph, folder, seed=0):
    edges = "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
    (folder / "graph.col").write_text(f"p edge {len(graph)} {graph.size()}\n{edges}")
    done = script(f"peers/on_{name}.py", folder / "graph.col", seed)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def rows_of(output):
    return {line.split()[0]: line for line in output.partition("\n\n")[2].splitlines()[1:]}


@pytest.mark.parametrize("graph", [nx.gnp_random_graph(80, 0.04, 1), nx.complete_graph(25)])
def test_the_peers_color_properly_and_agree(graph, tmp_path):
    bare = peer("bare_loop", graph, tmp_path, seed=3)
    assert_proper(graph, dict(enumerate(bare["colors"])))
    assert bare["messages"] > 2 * graph.size()
    assert peer("simpy", graph, tmp_path, seed=3) == bare


def test_one_edge_costs_what_the_model_says(tmp_path):
    """Two bids, then two announcements, or one if the smaller ID won a tie."""
    results = [peer("bare_loop", nx.path_graph(2), tmp_path, seed) for seed in (0, 4)]
    assert {(result["rounds"], result["messages"]) for result in results} == {(1, 4), (2, 3)}


@pytest.mark.slow
def test_the_table_holds_the_ratios_of_the_chosen_rows(tmp_path):
    options = ["--scale", 0.002, "--repeat", 1, "--cache", tmp_path, "--dsjc", tmp_path / "none"]
    done = script("benchmark.py", "simpy", "floor", "dsjc", "star", "--skip", "floor", *options)
    assert done.returncode == 0, done.stderr
    rows = rows_of(done.stdout)
    assert list(rows) == ["simpy", "dsjc", "star"]
    assert re.search("skipped: .*none is absent", rows["dsjc"])
    for name in ("simpy", "star"):
        *figures, verdict = re.search(
            r"([\d.]+) \D+ / ([\d.]+) \D+ ([\d.]+) +≤ ([\d.]+) +(met|missed)$", rows[name]
        ).groups()
        above, below, ratio, target = map(float, figures)
        assert ratio == pytest.approx(above / below, rel=0.3)
        assert ratio <= target if verdict == "met" else ratio >= target


@pytest.mark.slow
def test_rank_0_is_timed_by_stage_and_gathers_the_coloring_of_one_process(tmp_path):
    cli("generate", "planted", "--size", 20, "--background", 50, "--out", tmp_path / "g.col")
    done = script("bench/rank_zero.py", tmp_path / "g.col", 2, 200)
    assert done.returncode == 0, done.stderr
    figures = json.loads(done.stdout)
    stages = [figures[f"{stage} of 200"] for stage in ("read", "split", "deal", "gather", "verify")]
    assert figures["rank 0 of 200"] == pytest.approx(sum(stages))


@pytest.fixture
def benchmark(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return importlib.import_module("benchmark")


@pytest.mark.slow
def test_the_release_is_run_from_its_own_source(benchmark, tmp_path):
    runner, row = benchmark.Runner(tmp_path, 0.001, None), benchmark.ROWS["plain-program"]
    now, then = (work.adding("--algorithm hss-overlap") for work in row.works)
    try:
        with pytest.raises(subprocess.CalledProcessError) as refusal:
            runner.cost(then)
    except benchmark.Unavailable as reason:
        pytest.skip(str(reason))
    assert "unknown algorithm" in refusal.value.stderr and runner.cost(now)["cpu"] > 0
    assert list(tmp_path.glob("release-*/actors/__pycache__/vertex.*.pyc"))


def test_growth_is_a_ratio_of_medians_less_the_start(benchmark, tmp_path):
    bench = benchmark.Bench(benchmark.Runner(tmp_path, 1, None))
    row = benchmark.ROWS["edges-growth"]
    large, start, small, _ = row.works
    for work, times in {large: (30, 31, 99), start: (1, 1, 0), small: (3, 3, 3)}.items():
        bench.samples[work] = [{"cpu": time} for time in times]
    assert bench.cells(row)[2:] == ["30.00 s CPU / 2.00 s CPU", "15.000", "≤ 13", "missed"]


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "vertices", "edges"), [("square", 5, 10), ("line", 4, 6)])
def test_the_explicit_conflict_graphs_of_a_star_are_cliques(tmp_path, kind, vertices, edges):
    nx.write_edgelist(nx.star_graph(4), tmp_path / "star.txt", data=False)
    script("bench/conflicts.py", kind, tmp_path / "star.txt", tmp_path / "made.col")
    assert (tmp_path / "made.col").read_text().startswith(f"p edge {vertices} {edges}\n")


def test_the_manual_has_every_row_and_only_measured_ones_are_replaced(benchmark):
    page = (ROOT / "docs/scale.md").read_text("utf-8")
    assert tuple(re.findall(r"^\| `([a-z-]+)` \|(?:[^|\n]*\|){6}$", page, re.M)) == benchmark.NAMES
    table = [["call", "g", "w", "1 / 2", "0.5", "≤ 2", "met"], ["mis", "g", "w", "", "", "", "x"]]
    changed = set(benchmark.recorded(page, table).splitlines()) - set(page.splitlines())
    assert changed == {"| `call` | g | w | 1 / 2 | 0.5 | ≤ 2 | met |"}


@pytest.mark.slow
def test_a_process_that_fails_is_not_timed(tmp_path):
    (tmp_path / "broken.col").write_text("p edge 2 1\ne 1 x\n")
    done = script("benchmark.py", "dsjc", "--dsjc", tmp_path / "broken.col", "--cache", tmp_path)
    assert done.returncode == 1
    assert "failed: status 2" in rows_of(done.stdout)["dsjc"]


@pytest.mark.parametrize("arguments", [["sympy"], ["--repeat", "0"], ["--scale", "nan"]])
def test_bad_arguments_are_refused(arguments):
    done = script("benchmark.py", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert arguments[0] in done.stderr.splitlines()[-1]
