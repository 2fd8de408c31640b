import json
import shutil
from contextlib import suppress
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.harness import cli, colored, lines_of
from tests.logs.runs import PROGRAMS, SMALL
from tests.release.observe import FIXTURES

SETS = [name for name in BUILT_INS if name not in ALGORITHMS]
LISTS = {str(v): ["red", "green", "blue", f"own {v}", 2.5] for v in SMALL}


def run(*options, graph="graph.txt", **more):
    return cli("run", graph, "--log", "run.jsonl", *options, **more)


def assert_identical(*arguments, notes=(), **more):
    outcome = cli("replay", *arguments, **more)
    assert outcome.exit_code == 0, outcome.output
    assert outcome.stdout.startswith("No difference")
    assert outcome.stderr.count("Note:") == len(notes)
    assert all(note in outcome.stderr for note in notes)
    return outcome.stdout


def refusal(*arguments):
    outcome = cli("replay", *arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    return outcome.stderr


def write(lines, path="edited.jsonl"):
    Path(path).write_text("".join(json.dumps(line) + "\n" for line in lines))
    return path


@pytest.fixture
def three_files(workspace):
    Path("lists.json").write_text(json.dumps(LISTS))
    Path("given.json").write_text('{"4": "red"}')
    assert run("--palettes=lists.json", "--precolor=given.json", "--log-messages").exit_code == 0


def test_every_run_replays_from_its_log_alone(any_run):
    text = assert_identical(any_run.path, notes=["given in Python"])
    assert f"all {len(any_run.lines):,} events" in text


@settings(max_examples=20)
@given(
    labels=st.lists(st.integers(-9, 9) | st.text("01aB #", max_size=2), max_size=7, unique=True),
    colors=st.lists(st.integers() | st.text("1aé", min_size=1), min_size=9, unique=True),
    algorithm=st.sampled_from(list(ALGORITHMS)),
    seed=st.integers(0, 99),
)
def test_any_labels_and_colors_are_rebuilt(tmp_path_factory, labels, colors, algorithm, seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(len(labels), 0.6, seed), dict(enumerate(labels)))
    palettes = {v: colors[at % 3 :] for at, v in enumerate(labels)}
    path, precolor = (
        tmp_path_factory.getbasetemp() / "any.jsonl",
        dict.fromkeys(labels[:1], colors[2]),
    )
    colored(graph, algorithm, palettes=palettes, precolor=precolor, seed=seed, log=path)
    assert_identical(path, notes=["given in Python"])


@settings(max_examples=15)
@given(st.data())
def test_the_first_of_several_edits_is_reported(record, data):
    recorded = record("given outside")
    lines = [dict(line) for line in recorded.lines]
    places = data.draw(st.sets(st.integers(11, len(lines) - 2), min_size=1, max_size=3))
    for at in places:
        lines[at]["round"] += 50
    outcome = cli("replay", write(lines, recorded.path.with_name("edited")))
    was = recorded.lines[min(places)]["round"]
    assert outcome.exit_code == 1
    assert f"differs at line {min(places) + 1} " in outcome.stdout
    assert f"round is {was + 50} in the log, and {was} in the replay." in outcome.stdout


def test_missing_extra_and_nested_differences(workspace):
    run()
    lines = lines_of("run.jsonl")
    assert "differs at line 15 " in cli("replay", write(lines[:14] + lines[15:])).stdout
    assert "had ended" in cli("replay", write([*lines, lines[14]])).stdout
    lines[-1]["phases"][1]["colored"] = 77
    assert "phases[1].colored is 77 in the log" in cli("replay", write(lines)).stdout
    lines[0]["settings"]["seed"] = lines[0]["seed"] = 5
    assert cli("replay", write(lines)).exit_code == 1


def test_another_release_may_have_written_fewer_fields(workspace):
    run()
    lines = lines_of("run.jsonl")
    del lines[-1]["active_rounds"], lines[0]["settings"]["compact"]
    assert "active_rounds is absent in the log" in cli("replay", write(lines)).stdout
    lines[0]["localcolor"] = "0.0.1"
    assert_identical(write(lines), notes=["localcolor 0.0.1 wrote this log"])
    lines[0]["settings"]["telepathy"] = True
    assert "telepathy" in refusal(write(lines))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("graph.txt", "0 1\n", "", "10 vertices and 14 edges, and had 10 and 15"),
        ("graph.txt", "0 1\n", "0 2\n", "vertex 0 has other neighbors"),
        ("graph.txt", "9", "x", "it has vertex x where it had 9"),
        ("lists.json", "own 3", "own 33", ""),
        ("given.json", "red", "blue", ""),
        ("given.json", "red", "pink", "not in its list"),
    ],
)
def test_a_changed_file_is_noticed(three_files, name, old, new, words):
    Path(name).write_text(Path(name).read_text().replace(old, new))
    message = refusal("run.jsonl")
    assert name in message and "fingerprint" in message and words in message
    assert ("graph.txt" in message) == (name == "graph.txt")
    assert_identical("run.jsonl", "--from-log")


def test_line_order_and_file_format_are_no_change(three_files):
    Path("graph.txt").write_text(
        "\n".join(sorted(Path("graph.txt").read_text().splitlines())[::-1])
    )
    assert_identical("run.jsonl")
    nx.write_graphml(SMALL, "same.graphml")
    assert_identical("run.jsonl", "--graph", "same.graphml")
    nx.write_graphml(nx.cycle_graph(10), "other.graphml")
    assert "other.graphml has changed" in refusal("run.jsonl", "--graph", "other.graphml")


@pytest.mark.parametrize("name", ["graph.txt", "lists.json", "given.json"])
def test_the_log_stands_in_for_a_file_that_is_gone(three_files, name):
    Path(name).unlink()
    assert_identical("run.jsonl", notes=[f"{name} is gone"])


def test_files_are_found_where_they_were_then_here_then_beside_the_log(workspace, monkeypatch):
    run("--algorithm", "mine.py:by_id")
    for folder in ("here", "beside"):
        Path(folder).mkdir()
        for name in ("run.jsonl", "graph.txt", "mine.py"):
            shutil.copy(name, folder)
    monkeypatch.chdir("here")
    for folder in (workspace, workspace / "here", workspace / "beside"):
        assert_identical("../beside/run.jsonl", notes=[f"executes {folder / 'mine.py'}:by_id"])
        (folder / "graph.txt").write_text("0 1\n")
        assert "has changed" in refusal("../beside/run.jsonl")
        (folder / "graph.txt").unlink()
        (folder / "mine.py").unlink()
    assert "the program mine.py is gone" in refusal("../beside/run.jsonl")


def test_standard_input_for_the_graph_and_for_the_log(workspace):
    run("--palettes", "deg+1", graph="-", input=Path("graph.txt").read_text())
    assert_identical("-", notes=["came from standard input"], input=Path("run.jsonl").read_bytes())
    lines = lines_of("run.jsonl")
    assert "lists only 4 of its 10 vertices" in refusal(write(lines[:5]))
    assert_identical(write(lines[:5]), "--graph", "graph.txt", notes=["is cut off"])
    lines[1]["neighbors"].append("2")
    assert "was edited" in refusal(write(lines))


@pytest.mark.parametrize("function", ["crashes", "improper", "waits"])
def test_a_failed_run_must_fail_in_the_same_way(workspace, function):
    failed = run("--algorithm", f"mine.py:{function}")
    text = assert_identical("run.jsonl", notes=["executes"])
    assert text.endswith(f"fails in the same way: {failed.stderr.removeprefix('Error: ')}")
    Path("mine.py").write_text(f"{PROGRAMS}\n{function} = by_id")
    assert cli("replay", "run.jsonl").exit_code == 1


def test_interruptions_of_the_run_and_of_the_replay(workspace, monkeypatch):
    cli("run", "graph.txt", "--algorithm", "mine.py:signals", "--log", "whole.jsonl")
    monkeypatch.setenv("SIGNAL", "SIGINT")
    assert run("--algorithm", "mine.py:signals").stderr == "Interrupted.\n"
    outcome = cli("replay", "whole.jsonl")
    assert (outcome.exit_code, outcome.stdout) == (1, "") and "Interrupted." in outcome.stderr
    monkeypatch.delenv("SIGNAL")
    assert "Ending:         interrupted after round " in cli("inspect", "run.jsonl").stdout
    assert "was interrupted" in assert_identical("run.jsonl", notes=["executes"])


def test_simulations_replay_unless_their_function_was_passed_in_python(workspace):
    localcolor.simulate(SMALL, "mine.py:degrees", log="run.jsonl", log_messages=True)
    assert_identical("run.jsonl", notes=["given in Python", "executes"])

    async def silent(node):
        node.commit(None)

    localcolor.simulate(SMALL, silent, log="run.jsonl")
    assert "python:silent, a function that was passed in Python" in refusal("run.jsonl")
    assert "every vertex committed an output, in 0 rounds" in cli("inspect", "run.jsonl").stdout


@pytest.mark.parametrize(
    "command",
    [
        "run graph.txt --ids random:2^70 --palettes random:9 --seed 5 --isolate",
        "run graph.txt --ids ids.json --log-contents",
        "run graph.txt --algorithm mine.py:noisy --gamma 1 --isolate",
        "run graph.txt --algorithm trial --loss 0.4 --delay 2 --crash 20%@2",
        "run graph.txt --recolor 2 --known n=99,max_degree=5 --streams by-id",
        "run graph.txt --algorithm luby --ports random --log-contents",
        "run graph.txt --algorithm trial --distance 2 --precolor given.csv --log-contents",
        "run graph.txt --algorithm trial --edges --palettes random:12 --precolor edges.csv",
        "run graph.txt --edges --distance 2 --repair edges.csv --ids reversed",
        "run graph.txt --repair given.csv",
        "run sensors.csv --range 1.5 --distance 2",
        *(f"simulate graph.txt {name} --ids ids.json" for name in SETS),
        "simulate graph.txt mis-luby --loss 0.5",
        "simulate graph.txt mine.py:needs_mail --loss 0.3",
        "simulate graph.txt mine.py:echoes --inputs ids.json --param extra=[1,2.5]",
    ],
)
def test_every_option_is_repeated_from_the_log_alone(workspace, command):
    Path("ids.json").write_text(json.dumps({v: 7 * v % 10 + 2**65 for v in SMALL}))
    Path("given.csv").write_text("vertex,color\n0,3\n4,2\n")
    Path("edges.csv").write_text("source,target,color\n1,0,3\n2,3,3\n")
    Path("sensors.csv").write_text("id,x,y\na,0,0\nb,1,0\nc,2,1\nd,9,9\n")
    cli(*command.split(), "--log", "run.jsonl")
    Path("ids.json").unlink()
    lines = lines_of("run.jsonl")
    rejected = "mis-luby --loss" in command  # Lost messages let two neighbors join.
    assert lines[-1]["status"] == ("failed" if rejected else "ok")
    for source in ([], ["--from-log"]):
        text = assert_identical("run.jsonl", *source, notes=["executes"] * ("mine" in command))
        assert f"all {len(lines):,} events" in text


def test_python_values_are_repeated_with_their_types_or_refused(workspace):
    inputs = {0: (1, frozenset("ab")), 1: {2: [3]}, 2: 2**80, 3: 0}
    localcolor.simulate(
        SMALL, "mine.py:echoes", inputs=inputs, params={"extra": {4}}, log="run.jsonl"
    )
    assert_identical("run.jsonl", notes=["given in Python", "executes"])
    localcolor.simulate(SMALL, "mine.py:echoes", inputs={4: 1j}, log="run.jsonl")
    assert "without the input of vertex 4: the log holds only the text" in refusal("run.jsonl")


def test_time_and_the_python_version_make_no_difference(workspace):
    run("--algorithm", "mine.py:spins", "--timeout", 0.05, "--max-rounds", 10**9)
    assert "It timed out at round" in assert_identical("run.jsonl", notes=["executes"])
    run("--algorithm", "mine.py:spins", "--max-rounds", 1500)
    lines = lines_of("run.jsonl")
    lines[0]["settings"]["timeout"], lines[0]["python"] = 1e-9, "3.99"
    assert_identical(write(lines), notes=["executes"])


def test_only_a_log_of_an_earlier_release_may_lack_newer_events(record, workspace):
    lines = [x for x in record("paper, open").lines if x["event"] != "show"]
    assert '"event": "show"' in cli("replay", write(lines)).stdout
    old = lines_of(Path(__file__).parents[1] / "logs/fixtures/version-1.jsonl")
    assert_identical(write(old), "--from-log", notes=["0.1.0 wrote this log"])
    lacking = [line for line in old if line["event"] != "election"]
    assert '"event": "election"' in cli("replay", write(lacking), "--from-log").stdout


def test_the_first_release_did_not_translate_a_neighbor(workspace):
    source = "async def f(node):\n    node.log('x', neighbor=0)\n    node.commit(node.id)"
    Path("old.py").write_text(source)
    localcolor.simulate(SMALL, "old.py:f", log="run.jsonl")
    lines = [x | {"neighbor": 0} if "neighbor" in x else x for x in lines_of("run.jsonl")]
    assert "neighbor is 0 in the log" in cli("replay", write(lines)).stdout
    del lines[0]["settings"]["edition"]
    assert_identical(write(lines), notes=["given in Python", "node.input is None", "executes"])


def test_a_log_of_0_2_may_lack_what_is_shown_but_not_contradict_it(workspace):
    lines = lines_of(FIXTURES / "0.2/tuned.jsonl.gz")
    shown = [line for line in lines if line["event"] == "show"]
    fewer = [line for line in lines if line not in shown[::2]]
    assert "No difference" in cli("replay", write(fewer), "--from-log").stdout
    shown[1]["value"] = {"leader": "nobody"}
    outcome = cli("replay", write(lines), "--from-log")
    assert f"differs at line {lines.index(shown[1]) + 1} " in outcome.stdout


def test_values_are_replayed_as_0_2_wrote_them(workspace):
    Path("old.py").write_text(
        "import numpy\nasync def f(node):\n    node.commit([float('inf'), numpy.True_])"
    )
    localcolor.simulate(SMALL, "old.py:f", log="run.jsonl")
    lines = [x | {"output": [None, "True"]} if "output" in x else x for x in lines_of("run.jsonl")]
    assert "output[0] is " in cli("replay", write(lines)).stdout
    lines[0]["settings"]["edition"] = 2
    assert_identical(write(lines), notes=["given in Python", "executes"])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_graphs_data_is_rebuilt_from_the_log(workspace, kind):
    graph = kind([(0, 1, {"weight": (1, 2)}), (1, 0, {"cost": float("inf")}), (2, 1), (3, 2)])
    graph.add_edge(3, 4, shape=object())
    nx.set_node_attributes(graph, {v: {"lat": v, "lon": 2 * v} for v in graph})
    colored(graph, "trial", log="run.jsonl")
    assert_identical("run.jsonl", notes=["given in Python"])


def test_a_first_line_of_any_length_is_read(workspace):
    run()
    lines = lines_of("run.jsonl")
    lines[0]["notes"] = ["long " * 2**20]
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    Path("long.jsonl").write_text(text)
    assert_identical("long.jsonl")


@pytest.mark.parametrize("faults", [{}, {"crash": {0: 1}}])
@pytest.mark.parametrize(
    "check", ["mis", lambda graph, outputs: False, lambda graph, outputs: True]
)
def test_a_checked_run_ends_as_it_did(workspace, check, faults):
    with suppress(localcolor.RunError):
        localcolor.simulate(SMALL, "mine.py:degrees", check=check, log="run.jsonl", **faults)
    notes = ["given in Python", "executes", *["not run again"] * callable(check)]
    text = assert_identical("run.jsonl", notes=notes)
    assert ("fails in the same way" in text) == ("error" in lines_of("run.jsonl")[-1])
