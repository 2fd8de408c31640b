"""A sweep keeps its finished runs, and `--resume` gives the rows of one that was never stopped."""

import csv
import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pytest

from localcolor import InputError, OutputError, __version__, compare
from localcolor.comparing import outputs
from localcolor.comparing.digests import digest
from localcolor.comparing.runs import Identity, Measurement
from localcolor.comparing.store import Store, StoredRun, opened_store
from localcolor.comparing.user_functions import from_file
from localcolor.ranks.launcher import LOCAL_SETTINGS, find_mpiexec
from tests.harness import COMMAND, cli

STORE = Path("runs.csv.store.jsonl")
SETTINGS = LOCAL_SETTINGS | {"PYTHONIOENCODING": "ascii"}  # MPICH's gforker passes on no other.
OWN = """
import os, time
import networkx as nx
import helper

async def by_id(node):
    if node.id == 0:
        with open("made", "a") as file:
            file.write("x")
        if node.n == 9 and os.path.exists("hold"):
            os.write(2, b"holding\\n")
            time.sleep(1000)
        if os.path.exists("die"):
            os._exit(3)
    await node.sleep_until(helper.PAUSE + node.random.randrange(9))
    node.commit(1 + node.id % 2)

def read(n, seed):
    return nx.path_graph(int(open(f"length{seed}").read()))

def last(graph, result):
    return result.rounds
"""
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.py").write_text(OWN)
    Path("helper.py").write_text("PAUSE = 1\n")
    yield
    sys.modules.pop("helper", None)


def timeless(rows):
    return [row | {"seconds": None} for row in rows]


def written(path="runs.csv"):
    with open(path, newline="") as file:
        return timeless(csv.DictReader(file))


def sweep(line, status=0):
    done = cli("compare", *line.split(), "--out", "runs.csv")
    assert done.exit_code == status, done.output
    return done


@pytest.mark.parametrize("fresh", [False, True])
def test_only_the_added_seeds_and_sizes_are_run(fresh, made):
    options = {"algorithms": "trial,mis-luby", "family": "gnp", "fresh_graphs": fresh}
    compare(sizes=[12], seeds=[4], out="runs.csv", **options)
    expected = compare(sizes=[10, 12], seeds=[9, 4], out="whole.csv", **options)
    made.clear()
    rows = compare(sizes=[10, 12], seeds=[9, 4], out="runs.csv", resume=True, **options)
    assert timeless(rows) == timeless(expected) and written() == written("whole.csv")
    assert [seed for name, seed in made if name == "trial"] == [9, 9, 4]
    made.clear()
    assert compare(sizes=[10, 12], seeds=[9, 4], out="runs.csv", resume=True, **options) == rows
    assert made == []


def test_a_store_may_be_cut_anywhere(made):
    options = {"algorithms": "trial", "seeds": 2, "out": "runs.csv"}
    expected, whole = timeless(compare(nx.path_graph(3), **options)), STORE.read_bytes()
    ends = [at for at, byte in enumerate(whole) if byte == ord("\n")]
    for length in sorted({0, *(end + step for end in ends for step in (-9, 0, 1))}):
        STORE.write_bytes(whole[:length])
        made.clear()
        with warnings.catch_warnings(action="ignore"):
            for _ in range(2):
                assert timeless(compare(nx.path_graph(3), resume=True, **options)) == expected
        assert len(made) == sum(end > length for end in ends[1:]), length


@pytest.mark.parametrize(
    "damage",
    [(b'"rounds":', b'"rounds":"7","bits":'), (b'"seed"', b"\xff\0"), (b'{"graph"', b'[{"graph"')],
)
def test_a_damaged_line_is_run_again(damage, made):
    sweep("--family petersen --algorithms trial --seeds 2")
    expected = written()
    STORE.write_bytes(STORE.read_bytes().replace(*damage, 1))
    made.clear()
    done = sweep("--family petersen --algorithms trial --seeds 2 --resume")
    assert made == [("trial", 0)] and written() == expected and "1 incomplete line" in done.stderr


@pytest.mark.parametrize(
    ("file", "old", "new", "flags", "cause"),
    [
        ("g.csv", "3,4", "1,4", "", "the graph has"),
        ("own.py", "randrange(9)", "randrange(8)", "", "the program's text has"),
        ("helper.py", "1", "20", "", "the program's text has"),
        ("lists.json", "[1, 2]}", "[1, 2, 3]}", "", "the options have"),
        ("ids.csv", "4,3", "4,5", "", "the options have"),
        ("g.csv", "", "", "--strict", "the options have"),
        ("g.csv", "", "", "--metrics own.py:last", "the metrics have"),
    ],
)
def test_other_runs_are_not_reused_and_it_says_why(file, old, new, flags, cause, made):
    Path("g.csv").write_text("source,target,weight\n1,2,1\n2,3,1\n3,4,1\n")
    Path("lists.json").write_text('{"1": [1, 2, 3], "2": [1, 2, 3], "3": [1, 2, 3], "4": [1, 2]}')
    Path("ids.csv").write_text("vertex,id\n1,0\n2,1\n3,2\n4,3\n")
    line = "g.csv --algorithms own.py:by_id --seeds 2 --palettes lists.json --ids ids.csv --resume"
    sweep(line)
    assert "reusing 3 of 3 runs" in sweep(line).stderr
    Path(file).write_text(Path(file).read_text().replace(old, new))
    made.clear()
    assert f"since {cause} changed" in sweep(f"{line} {flags}").stderr
    assert made.count(("own.py:by_id", 0)) == made.count(("own.py:by_id", 1)) == 1


def test_another_weight_or_direction_makes_another_graph(made):
    options = {"algorithms": "trial", "seeds": 1, "out": "runs.csv", "resume": True}
    compare(nx.DiGraph([(1, 2, {"weight": 1})]), **options)
    for edge in [(1, 2, {"weight": 2}), (2, 1, {"weight": 1})]:
        with pytest.warns(RuntimeWarning, match="the graph has changed"):
            compare(nx.DiGraph([edge]), **options)
    assert made.count(("trial", 0)) == 3


def test_an_edited_built_in_is_run_again_but_an_earlier_release_is_trusted(made, monkeypatch):
    line = "--family petersen --algorithms trial --seeds 1 --resume"
    sweep(line)
    first = STORE.read_text()
    monkeypatch.setattr("localcolor.comparing.planning.built_ins_digest", lambda: "edited")
    assert "built-in algorithms has changed" in sweep(line).stderr
    STORE.write_text(first.replace(f'"{__version__}"', '"0.0"'))
    assert "reusing 2 of 2" in sweep(line).stderr


def test_a_store_of_the_first_format_is_still_reused(made):
    """Never write this file anew: it stands for the stores that users have."""
    STORE.write_bytes(Path(__file__).with_name("version-1.store.jsonl").read_bytes())
    Path("pin.csv").write_text("source,target\n1,2\n2,3\n")
    line = "pin.csv --algorithms trial --seeds 1 --compact"
    sweep(f"{line} --resume")
    assert made == []
    resumed = written()
    sweep(line)
    assert resumed == written()


def test_a_run_may_have_more_metrics_than_are_wanted_unless_it_failed(made):
    options = {"family": "petersen", "algorithms": "trial", "seeds": 2, "out": "runs.csv"}
    with pytest.warns(RuntimeWarning):
        compare(metrics={"x": lambda graph, result: 1 / result.seed}, **options)
        made.clear()
        rows = compare(resume=True, **options)
    assert made == [("trial", 0)] and not any(row["error"] or "x" in row for row in rows)


def test_a_family_is_judged_by_the_graph_of_each_seed(made):
    line = "--family own.py:read --sizes 1 --fresh-graphs --algorithms trial --seeds 2 --resume"
    for lengths in ("34", "35"):
        for seed, length in enumerate(lengths):
            Path(f"length{seed}").write_text(length)
        made.clear()
        sweep(line)
    assert made == [("trial", 1), ("networkx-greedy", 1)]
    assert [row["vertices"] for row in written()] == ["3", "5"] * 2


def test_a_file_that_is_edited_during_a_sweep_does_not_mix_two_programs():
    Path("edited.py").write_text("def pause():\n    return 41\n")
    pause = from_file("edited.py:pause")
    assert pause() == 41
    Path("edited.py").write_text("def pause():\n    return 42\n")
    assert pause() == 41
    with pytest.raises(InputError, match="has changed since the sweep began"):
        pause.load(reread=True)


CELL = """
import dataclasses, functools
LIMITS = {"a", "b", "c"}

@dataclasses.dataclass
class Box:
    size: int = 1
    @property
    def twice(self):
        return 2 * self.size

@functools.cache
def helper(n):
    return n and helper(n - 1) + 3

def make(step):
    async def program(node, by=4):
        return [Box().twice + helper(step) + by for _ in LIMITS]
    return program
program = make(5)
"""


def test_the_digest_of_a_function_follows_all_that_it_uses_and_not_its_place():
    def of(text, file="cell-1"):
        known = {"__name__": "__main__"}
        exec(compile(text, file, "exec"), known)
        return digest(known["program"])

    assert of(CELL) == of("\n\nunused = 1\n" + CELL, "cell-2")
    edits = [
        ('"c"', '"d"'),
        ("= 1", "= 7"),
        ("2 *", "7 *"),
        ("+ 3", "- 3"),
        ("=4", "=7"),
        ("(5", "(7"),
    ]
    assert len({of(CELL), *(of(CELL.replace(*edit)) for edit in edits)}) == 1 + len(edits)


def test_without_resume_all_is_run_and_nothing_stored_is_lost(made):
    sweep("--family petersen --algorithms trial --seeds 2")
    assert "--resume would" in sweep("--family petersen --algorithms trial --seeds 1").stderr
    assert made.count(("trial", 0)) == 2
    done = sweep("--family petersen --algorithms trial --seeds 2 --resume")
    assert "reusing 3 of 3" in done.stderr


def test_two_sweeps_cannot_write_one_store(made):
    with opened_store(str(STORE)), pytest.raises(InputError, match="another sweep"):
        compare(family="petersen", out="runs.csv")
    assert made == []


def test_another_file_is_not_taken_for_the_store(made):
    STORE.write_text("mine")
    assert "not a store" in sweep("--family petersen", 2).stderr and STORE.read_text() == "mine"


def test_every_value_is_read_as_it_was_stored():
    run = Measurement(10**5000, commits=((10**5000, 1),), own={"0x": 0.1}, notes=("\udcff\n",))
    identity = Identity("g", "o", "p", {"0x": "m"}, "b")
    with opened_store(str(STORE)) as store:
        store.add(StoredRun("\udcff", "a", 2**64 - 1, identity, run))
    with opened_store(str(STORE)) as store:
        assert store.find(identity, 2**64 - 1, lambda: "g") == run


def test_a_full_disk_does_not_stop_the_sweep(made, monkeypatch):
    def add(self, run):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Store, "add", add)
    done = sweep("--family petersen --algorithms trial --seeds 2")
    assert done.stderr.count("No space left") == 1 and len(written()) == 3


def test_an_output_that_cannot_be_written_drops_no_other(made, monkeypatch):
    os.mkdir("gone")
    check = outputs.Outputs.check_axis
    monkeypatch.setattr(outputs.Outputs, "check_axis", lambda *a: (check(*a), os.rmdir("gone")))
    files = {"out": "runs.csv", "latex": "gone/t.tex", "plot": ["gone/a.svg", "b.svg"]}
    with pytest.raises(OutputError, match=r"t\.tex: cannot.*a\.svg: cannot"):
        compare(family="petersen", algorithms="trial", seeds=1, metrics="rounds", **files)
    assert len(written()) == 2 and Path("b.svg").stat().st_size


@pytest.mark.slow
def test_a_run_whose_process_died_is_tried_again():
    line = "--family path -n 4 --algorithms own.py:by_id --seeds 1 --jobs 1 --resume"
    Path("die").touch()
    sweep(line, 1)
    Path("die").unlink()
    assert "reusing 1 of 2" in sweep(line).stderr


def stopped(command, how):
    """Stop a sweep when it has finished its first size, and holds in the second."""
    Path("hold").touch()
    environment = os.environ | SETTINGS
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        assert "holding\n" in iter(process.stderr.readline, "")
        process.send_signal(how)
        said = process.communicate(timeout=60)[1]
    Path("hold").unlink()
    assert process.returncode and not Path("runs.csv").exists()
    return said


LINE = "--family path --sizes 8,9 --algorithms own.py:by_id --seeds 2"


@posix
@pytest.mark.parametrize("how", ["SIGTERM", pytest.param("SIGKILL", marks=pytest.mark.slow)])
def test_a_stopped_sweep_goes_on(how, made):
    command = [*COMMAND, "compare", *LINE.split(), "--jobs=1", "--out=runs.csv"]
    said = stopped(command, getattr(signal, how))
    told = (
        f"Interrupted. 2 of 6 runs are kept in {STORE}. To go on, repeat the sweep with --resume.\n"
    )
    assert said == (told if how == "SIGTERM" else "")
    sweep(f"{LINE} --resume")
    assert len(made) == 4
    resumed = written()
    sweep(LINE)
    assert resumed == written()


@posix
@pytest.mark.slow
def test_ranks_share_the_runs_and_a_stopped_job_is_submitted_again(made):
    pytest.importorskip("mpi4py")
    arguments = [*COMMAND, "compare", *LINE.split(), "--out=runs.csv", "--resume"]
    assert "2 of 6 runs are kept" in stopped(
        [find_mpiexec(), "-n", "2", *arguments], signal.SIGTERM
    )
    Path("made").unlink()
    command, environment = [find_mpiexec(), "-n", "3", *arguments], os.environ | SETTINGS
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)
    assert done.returncode == 0 and done.stdout.count("Every coloring was verified") == 1, done
    assert Path("made").read_text() == "xxx"
    on_ranks = written()
    sweep(LINE)
    assert on_ranks == written()
