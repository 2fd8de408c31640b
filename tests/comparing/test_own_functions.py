"""Users' families and metrics, fresh graphs, and the problems beside coloring."""

import csv
import io
import statistics
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import localcolor
from localcolor import InputError, compare, generate
from localcolor.comparing.workers import measuring
from tests.harness import cli, colored

OWN = """\
import networkx as nx

def ring(m, seed, k, p=0.5):
    return nx.watts_strogatz_graph(m, k, p, seed)

def slack(graph, result):
    return (result.colors_used - len(graph)) / 1000

def fussy(graph, result):
    return 1 / (result.seed - 1)

async def least_id(node):
    node.commit(node.id == 0)

def has_one(graph, outputs):
    return sum(outputs.values()) == 1
"""


@pytest.fixture(autouse=True)
def folder(made):
    Path("own.py").write_text(OWN)


def of(rows, algorithm):
    return [row for row in rows if row["algorithm"] == algorithm]


def printed(line, status=0):
    done = cli("compare", *line.split(), "--out", "runs.csv")
    assert done.exit_code == status, done.output
    return list(csv.DictReader(io.StringIO(Path("runs.csv").read_text()))), done


@pytest.mark.parametrize("fresh", [False, True])
def test_a_family_gets_the_size_the_seed_and_its_parameters(fresh):
    line = (
        "--family own.py:ring --sizes 9,14 --vary k=2,4 --param p=0.9 --algorithms hss --seeds 4,9"
    )
    rows, done = printed(line + " --fresh-graphs" * fresh)
    assert len(of(rows, "hss")) == 8 and len(rows) == (16 if fresh else 12)
    for row in of(rows, "hss"):
        seed = int(row["seed"])
        graph = nx.watts_strogatz_graph(int(row["size"]), int(row["k"]), 0.9, seed * fresh)
        degree = max(count for _, count in graph.degree)
        expected = [degree, colored(graph, seed=seed).messages]
        assert [int(row["max_degree"]), int(row["messages"])] == expected
    assert "ring m=14 k=4" in done.stdout


@pytest.mark.parametrize(
    "family",
    [
        nx.gnp_random_graph,
        lambda n, s, p: nx.to_numpy_array(nx.gnp_random_graph(n, p, s)),
        lambda n, seed, /, **more: nx.gnp_random_graph(n, more["p"], seed),
    ],
)
def test_ways_to_take_the_seed(family):
    options = {"sizes": [12], "vary": {"p": [0.4]}, "seeds": [4, 9], "fresh_graphs": True}
    rows = compare(family=family, algorithms="trial", **options)
    graphs = [nx.gnp_random_graph(12, 0.4, seed) for seed in (4, 9)]
    assert [row["edges"] for row in of(rows, "trial")] == [graph.size() for graph in graphs]
    greedy = [1 + max(nx.greedy_color(graph).values()) for graph in graphs]
    assert [row["colors"] for row in of(rows, "networkx-greedy")] == greedy


def test_fresh_graphs_are_those_that_generate_gives_for_the_seeds():
    line = "--family gnp -n 30 --fresh-graphs --algorithms trial --seeds 3 --palettes random:99"
    rows, done = printed(line)
    graphs = [generate("gnp", n=30, seed=seed) for seed in range(3)]
    runs = [
        localcolor.color(g, "trial", seed=s, palettes="random:99") for s, g in enumerate(graphs)
    ]
    assert [int(row["messages"]) for row in of(rows, "trial")] == [run.messages for run in runs]
    least, _, most = sorted(graph.size() for graph in graphs)
    assert f"30 vertices, {least} to {most} edges" in done.stdout


def test_a_family_that_fails_for_a_later_seed_fails_only_those_runs():
    options = {"family": lambda n, seed: nx.path_graph(n // (1 - seed)), "sizes": [4]}
    with pytest.warns(RuntimeWarning, match=r"seed 1, failed: ZeroDivisionError.*line \d+"):
        rows = compare(algorithms="trial", seeds=2, fresh_graphs=True, **options)
    assert [(row["vertices"], bool(row["error"])) for row in rows] == [(4, False), (None, True)] * 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"family": "own.py:ring", "params": {"k": 2}}, "needs a value for m. Give it --sizes"),
        ({"family": "own.py:ring", "sizes": [5]}, "needs a value for k"),
        ({"family": "own.py:ring", "sizes": [5], "params": {"k": 9}}, r"own\.py, line 4"),
        ({"family": lambda n: None, "sizes": [5]}, "returned no graph"),
        ({"family": lambda: None}, "the size first"),
        ({"family": "path", "metrics": {"rounds": len}}, "cannot be named 'rounds'"),
        ({"family": "path", "metrics": {"x": len}}, "two arguments"),
        ({"family": "path", "metrics": {"x": 5}}, "plain function"),
        ({"family": "path", "seeds": []}, "empty"),
        ({"family": "path", "seeds": [1, 2.5]}, "seed must be"),
        ({"family": "own.py:ring", "sizes": [5], "latex": "own.py"}, "overwrite the input"),
    ],
)
def test_refusals(options, cause, made):
    with pytest.raises(InputError, match=cause):
        compare(**options)
    assert made == []


def test_metrics_are_columns_and_each_gets_the_whole_graph():
    def emptied(graph, result):
        graph.clear()
        return np.bool_(True)

    graph = nx.karate_club_graph()
    metrics = {"emptied": emptied, "weight": lambda g, r: g.size("weight") + r.coloring[0]}
    for row in of(compare(graph, "trial", seeds=2, metrics=metrics), "trial"):
        result = colored(graph, "trial", seed=row["seed"])
        assert (row["emptied"], row["weight"]) == (1, 231 + result.coloring[0])
        assert row["mean_commit_round"] == pytest.approx(statistics.mean(result.round_of.values()))


def test_a_small_negative_metric_shows_in_the_table_and_the_plot():
    line = "--family star -n 30 --algorithms trial --seeds 2 --metrics own.py:slack --plot a.svg"
    rows, done = printed(line)
    mean = statistics.mean(float(row["slack"]) for row in of(rows, "trial"))
    assert f"{mean:.4f} ±" in done.stdout and mean < 0
    texts = set(ElementTree.parse("a.svg").getroot().itertext())
    assert "slack" in texts and any(text.startswith("−0.0") for text in texts)


def test_a_metric_that_raises_fails_its_run_with_its_line():
    rows, done = printed("--family path --algorithms trial --seeds 3 --metrics own.py:fussy", 1)
    assert [row["fussy"] for row in of(rows, "trial")] == ["-1.0", "", "1.0"]
    assert "seed 1: the metric fussy failed: ZeroDivisionError" in done.stderr
    assert "(own.py, line 10)" in rows[1]["error"]
    with pytest.warns(RuntimeWarning, match="returned 'a', and not a number"):
        compare(family="path", algorithms="trial", seeds=1, metrics=lambda graph, result: "a")


def test_sets_and_matchings_stand_beside_colorings():
    graph, names = generate("karate"), ["mis-luby", "matching-israeli-itai"]
    rows, done = printed(
        f"--family karate --algorithms trial,{','.join(names)} --seeds 1 --compact"
    )
    members, partners = (localcolor.simulate(graph, name).outputs.values() for name in names)
    assert [(row["problem"], int(row["solution_size"])) for row in rows[:3]] == [
        ("coloring", colored(graph, "trial", compact=True).colors_used),
        ("mis", sum(members)),
        ("matching", len(list(filter(None, partners))) // 2),
    ]
    assert "Solution size" in done.stdout and "Every solution was verified" in done.stdout
    assert "compact has no effect on mis-luby and matching-israeli-itai" in done.stderr


def test_a_check_judges_the_programs_of_the_user():
    line = "--family star,path -n 5 --algorithms own.py:least_id --seeds 1 --check"
    (star, path), _ = printed(f"{line} mis", 1)
    assert (star["problem"], star["solution_size"]) == ("mis", "1")
    assert "not a maximal independent set" in path["error"]
    rows, _ = printed(f"{line} own.py:has_one")
    assert [(row["valid"], row["problem"]) for row in rows] == [("True", "")] * 2


def test_a_matrix_or_a_frame_is_one_graph_and_a_list_is_several():
    graph = nx.cycle_graph(5)
    matrix, frame = (
        nx.to_numpy_array(graph),
        pd.DataFrame(graph.edges, columns=["source", "target"]),
    )
    for given, count in (
        (matrix, 1),
        (frame, 1),
        ([matrix, list(graph.edges)], 2),
        ({"a": frame}, 1),
    ):
        rows = compare(given, "trial", seeds=1)
        assert [(row["vertices"], row["edges"]) for row in of(rows, "trial")] == [(5, 5)] * count


def test_a_new_option_takes_no_name_from_a_program():
    async def waits(node, distance):
        await node.sleep_until(distance)
        node.commit(1 + node.id % 2)

    rows = compare(nx.path_graph(4), {"waits": waits}, vary={"distance": [3, 5]}, seeds=1)
    assert [row["rounds"] for row in of(rows, "waits")] == [3, 5]


@pytest.mark.parametrize("family", ["gnp", "barabasi-albert", "rook", "les-miserables", "complete"])
def test_the_reference_of_a_large_graph_is_still_that_of_networkx(family, monkeypatch):
    monkeypatch.setattr(measuring, "MOST_EDGES_FOR_NETWORKX", 0)
    *_, row = compare(family=family, algorithms="trial", seeds=1)
    assert row["colors"] == 1 + max(nx.greedy_color(generate(family)).values())


def test_control_characters_are_spelled_in_the_csv():
    compare({"a\x1b[2J\x9b\x7f": nx.path_graph(2)}, "trial", seeds=1, out="runs.csv")
    assert "a\\u001b[2J\\u009b\\u007f," in Path("runs.csv").read_text()
