"""`compare --vary`, faults and timeouts, against single runs through the Python API."""

import csv
import io
import itertools
import re
import sys
import types
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import localcolor
from localcolor import steps
from localcolor.api.experiments import compare, generate
from localcolor.comparing import experiment
from localcolor.comparing.values import parse_vary
from localcolor.comparing.workers import supervisor
from tests.harness import cli, colored

PROGRAMS = """
from localcolor import steps

async def waits(node, by=1, rounds=(0,), k=0):
    await node.sleep_until(by + sum(rounds) + k)
    node.commit(1 + node.id % 2)

@steps.variant
async def mine(state):
    await steps.residual_phase(state)

async def stuck(node):
    import signal, time
    open("started", "a").write("x")
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    time.sleep(1000)

taken = []

async def shares(node):
    taken.append(node.id)
    node.commit(1 + len(taken) % 2)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.py").write_text(PROGRAMS)


def rows_of(line, status=0):
    done = cli("compare", *line.split(), "--jobs", 1, "--out", "runs.csv")
    assert done.exit_code == status, done.output
    with open("runs.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if row["seed"]], done


@pytest.mark.slow
def test_the_grid_has_each_run_with_its_values_as_typed():
    vary = {"gamma": ["0.50", "1/1"], "dense-steps": ["1", "02"], "external": ["0", "1"]}
    vary |= {"palettes": ["default", "random:40"], "ids": ["random:2^70"]}
    flags = " ".join(f"--vary {name}={','.join(values)}" for name, values in vary.items())
    rows, _ = rows_of(
        f"--family planted --size 12 --count 2 --algorithms hss,trial --seeds 2 {flags}"
    )
    cells = [tuple(row[name] for name in (*vary, "algorithm", "seed")) for row in rows]
    assert sorted(cells) == sorted(itertools.product(*vary.values(), ["hss", "trial"], "01"))
    for row, (gamma, count, external, palettes, ids, name, seed) in zip(rows, cells, strict=True):
        graph = generate("planted", size=12, count=2, external=int(external))
        options = {"gamma": gamma, "dense_steps": int(count), "ids": ids, "seed": int(seed)}
        result = localcolor.color(
            graph, name, palettes=palettes.replace("default", "") or None, **options
        )
        expected = [result.rounds, result.messages, result.colors_used]
        assert [int(row[metric]) for metric in ("rounds", "messages", "colors")] == expected


def test_parameters_go_to_the_programs_that_take_them(made):
    line = "--family path -n 4 --seeds 1 --algorithms p.py:waits,hss --param by=100"
    rows, done = rows_of(f"{line} --vary rounds=[1,2],[40] --vary param.k=0,5")
    waits = [
        (r["param.rounds"], r["param.k"], r["rounds"]) for r in rows if r["algorithm"] != "hss"
    ]
    assert waits == [
        ("[1,2]", "0", "103"),
        ("[1,2]", "5", "108"),
        ("[40]", "0", "140"),
        ("[40]", "5", "145"),
    ]
    assert len(rows) == 8 and len(re.findall("^hss", done.stdout, re.M)) == 1


@pytest.mark.slow
def test_a_variant_reads_the_constants_and_isolation_catches_a_global():
    line = "--family path -n 40 --seeds 1 --algorithms p.py:mine,p.py:shares --vary trials=1,9"
    rows, done = rows_of(f"{line} --isolate", status=1)
    expected = [colored(generate("path", n=40), "p.py:mine", trials=t).rounds for t in (1, 9)]
    assert [row["rounds"] for row in rows] == [*map(str, expected), "", ""]
    assert expected[0] != expected[1] and "no effect on p.py:mine" not in done.stderr
    assert "not proper" in rows[-1]["error"] and "Every coloring" not in done.stdout


@pytest.mark.slow
def test_damage_is_measured_and_never_called_verified():
    line = "--family karate --algorithms trial --seeds 2 --vary loss=0,0.6 --plot damage.svg"
    rows, done = rows_of(f"{line} --vary crash=default,1,2@1")
    graph = generate("karate")
    for row in rows:
        crash = None if row["crash"] == "default" else {"1": 1, "2": 1}
        result = localcolor.color(
            graph, "trial", seed=int(row["seed"]), loss=row["loss"], crash=crash
        )
        color = result.coloring
        conflicts = sum(u in color and color[u] == color.get(v) for u, v in graph.edges)
        expected = [result.valid, conflicts, len(result.uncolored), len(crash or ())]
        names = ("valid", "conflicts", "uncolored", "crashed")
        assert [row[name] for name in names] == list(map(str, expected))
    damaged = sum(row["valid"] == "False" for row in rows)
    assert damaged and f"Faults left {damaged} of 8 runs" in done.stdout
    assert "verified" not in done.stdout
    texts = set(ElementTree.parse("damage.svg").getroot().itertext())
    assert {"loss", "edges in conflict", "share of valid runs", "failed vertices"} <= texts


def test_the_synchronizer_costs_physical_rounds_only(made):
    line = "--family petersen --algorithms trial --seeds 1 --vary loss=0,0.3 --synchronizer"
    (clean, lossy), done = rows_of(line)
    assert clean["rounds"] == lossy["rounds"] == str(colored(generate("petersen"), "trial").rounds)
    assert int(lossy["physical_rounds"]) > int(clean["physical_rounds"])
    assert "Physical rounds" in done.stdout and "Every coloring was verified" in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("flags", "status"), [("trial --timeout 1", 1), ("all", 0)])
def test_a_stuck_run_is_ended_once_and_the_others_go_on(flags, status, monkeypatch, tmp_path):
    monkeypatch.setattr(experiment, "TIMEOUT_OF_ALL", 1)
    monkeypatch.setattr("localcolor.comparing.algorithms.ALGORITHMS", {"trial": None})
    rows, done = rows_of(f"--family path -n 2 --seeds 3 --algorithms p.py:stuck,{flags}", status)
    assert [(r["timed_out"], bool(r["rounds"])) for r in rows] == [("True", False)] * 3 + [
        ("False", True)
    ] * 3
    assert (tmp_path / "started").read_text() == "x"
    assert "timed out" in done.stdout and "(and 2 other seeds): timed out after 1 s" in done.stderr


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("n=4..16,5", ["4", "8", "16", "5"]),
        ('x= {"a":[1,2]} ,"b,]",c=d', ['{"a":[1,2]}', '"b,]"', "c=d"]),
        ("crash=a,b@5,10%@1;c@2,default", ["a,b@5", "10%@1;c@2", "default"]),
    ],
)
def test_values(text, values):
    assert list(parse_vary([text]).values()) == [values]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--epsilon 0.1 --epsilon 0.15", "--vary epsilon=A,B"),
        ("-n 4 --vertices 5", "--vary n=A,B"),
        ("--seeds 1 --seeds 2", "Keep one"),
        ("--vary gamma", "cannot read"),
        ("--vary gamma=1,", "cannot read"),
        ("--vary gamma=1,2", "gamma must be"),
        ("--vary trials=1,x", "--vary trials: 'x'"),
        ("--vary finish=fast", "'fast'"),
        ("--vary n=4,0", "--n must be"),
        ("--vary gama=1", "does not know 'gama'"),
        ("--vary degree=1", "needs a --family that takes"),
        ("--vary seed=1,2", "--seeds"),
        ("--vary gamma=1 --vary gamma=0", "twice"),
        ("--vary dense-steps=1 --vary dense_steps=2", "twice"),
        ("--vary gamma=1 --gamma 0", "both given"),
        ("--vary n=4 --sizes 5", "only one"),
        ("--vary ids=random,random:3", "for path n=100: ids needs a space"),
        ("--crash nobody@1", "no vertex"),
        ("--param by=1", "fits none"),
        ("--algorithms p.py:waits --param by=1 --vary by=2", "both given"),
        ("--metrics round", "does not know"),
        ("--metrics physical_rounds", "--synchronizer"),
        ("--against n", "needs --plot"),
        ("--plot a.png --against gamma", "not varied"),
        ("--out a.tex", "--latex"),
        ("--algorithms p.py:waits --latex p.py", "overwrite the input"),
        ("--family nonsense", "nonsense"),
        ("--known n=3", "upper bound"),
        ("--ports sorted", "hss needs IDs"),
        ("--algorithms luby --vary ports=sorted,absent.json", "ports must be"),
        ("--resume", "needs --out"),
        ("--resume --out -", "needs --out"),
        ("--out a.csv --latex a.csv.store.jsonl", "both name"),
        ("--fresh-graphs", "depend on a seed"),
        ("--family tree --fresh-graphs --graph-seed 1", "Drop --graph-seed"),
        ("--seeds 0", "from 1"),
        ("--seeds 1,x", "a list such as"),
        ("--seeds 1,2 --seed 3", "leave it out"),
        ("--interval 95", "between 0 and 1"),
        ("--interval nan", "between 0 and 1"),
        ("--interval 0.9 --seeds 1", "two seeds"),
        ("--interval 0.9 --statistic max --plot a.png", "of the mean"),
        ("--metrics p.py:absent", "no function 'absent'"),
        ("--metrics p.py:waits", "plain function"),
        ("--family p.py:waits", "plain function"),
        ("--check mis", "names none"),
        ("--algorithms p.py:waits --check set", "unknown check"),
    ],
)
def test_bad_sweeps_are_refused_before_any_run(arguments, cause, monkeypatch, tmp_path):
    monkeypatch.delattr(supervisor, "_start")
    done = cli("compare", "--family", "path", *arguments.split())
    assert (done.exit_code, done.stdout) == (2, "") and cause in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["p.py"]


def test_the_function_gives_the_rows_of_the_command(made):
    line = "--family cycle,wheel --sizes 5,9 --algorithms trial --seeds 2 --vary compact=False,True"
    printed = pd.read_csv(
        io.StringIO(cli("compare", *line.split(), "--jobs", 1, "--out", "-").stdout)
    )
    options = {"sizes": [5, 9], "seeds": 2, "vary": {"compact": [False, True]}, "jobs": 1}
    frame = pd.DataFrame(compare(family=["cycle", "wheel"], algorithms="trial", **options))
    assert list(frame) == list(printed) and len(frame) == 20
    same = ["graph", "algorithm", "seed", "rounds", "messages", "colors"]
    pd.testing.assert_frame_equal(frame[same], printed[same])
    assert list(frame["compact"].dropna()) == list(printed["compact"].dropna())


def test_functions_that_no_worker_could_import(tmp_path):
    pause = 7

    async def waits(node, by, then):
        await node.sleep_until(then(pause + by))
        node.commit(1 + node.id % 2)

    @steps.variant
    async def mine(state):
        await steps.residual_phase(state)

    (tmp_path / "g.txt").write_text("1 2\n")
    graphs = [nx.path_graph(4), tmp_path / "g.txt", nx.cycle_graph(3)]
    with pytest.warns(RuntimeWarning, match="python:waits by=1 on graph 3.*not proper"):
        rows = compare(
            graphs,
            [waits, mine],
            vary={"by": [1]},
            params={"then": lambda r: 2 * r},
            seeds=1,
            jobs=1,
        )
    found = {(row["graph"], row["algorithm"]): row["rounds"] for row in rows}
    assert [found[name, "python:waits"] for name in ("graph 1", "g.txt", "graph 3")] == [
        16,
        16,
        None,
    ]
    assert found["graph 3", "python:mine"] == colored(graphs[2], mine).rounds


@pytest.mark.slow
def test_a_function_of_a_module_is_copied_or_else_isolated(monkeypatch, tmp_path):
    module = types.ModuleType("nowhere")
    monkeypatch.setitem(sys.modules, "nowhere", module)
    exec(PROGRAMS, vars(module))
    rows = compare(nx.path_graph(2), {"mine": module.shares}, seeds=2, jobs=1)
    assert [row["valid"] for row in rows if row["algorithm"] == "mine"] == [True, True]
    assert module.taken == []
    monkeypatch.syspath_prepend(tmp_path)
    shares = __import__("p").shares
    with pytest.warns(RuntimeWarning, match="not proper"):
        compare(nx.path_graph(2), shares, seeds=1, jobs=1, isolate=True)
    del sys.modules["p"]


def test_the_function_generates_what_the_command_writes():
    cli("generate", "gnp", "-n", 30, "--p", 0.3, "--seed", 2, "--out", "g.col")
    written, made = localcolor.read_graph("g.col"), generate("gnp", n=30, p=0.3, seed=2)
    assert made.size() > 50 and nx.to_dict_of_lists(made) == nx.to_dict_of_lists(written)
