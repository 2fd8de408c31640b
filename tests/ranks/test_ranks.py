"""Starting real MPI ranks, and ending them however the run goes."""

import importlib.util
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from localcolor.ranks import rank_counts
from localcolor.ranks.launcher import LOCAL_SETTINGS, find_mpiexec
from tests.harness import COMMAND, cli, lines_of, process
from tests.ranks.support import needs_mpi, without_split
from tests.shared_graphs import ROOT

if os.name != "posix":
    pytest.skip("--workers needs Linux or macOS", allow_module_level=True)
pytestmark = needs_mpi

PROGRAMS = """
import os, signal
from typing import NamedTuple

class Taken(NamedTuple):
    color: int

async def in_order(node):
    earlier, taken = sum(other < node.id for other in node.neighbors), []
    while len(taken) < earlier:
        taken += [message.color for _, message in (await node.wait_for_mail()).of(Taken)]
    color = next(color for color in node.input if color not in taken)
    node.log("saw", taken=taken)
    node.commit(color)
    node.broadcast(Taken(color), [other for other in node.neighbors if other > node.id])

async def spin(node):
    open(f"{os.getpid()}.pid", "w").close()
    while True:
        await node.end_round()

async def crash(node):
    await node.sleep_until(3)
    assert node.id < 50, "too large"
    await spin(node)

async def die(node):
    if node.id == 50:
        await node.sleep_until(3)
        os.kill(os.getpid(), signal.SIGKILL)
    await spin(node)

async def sockets(node):
    held = [f"/proc/{pid}/fd/{fd}" for pid in (os.getpid(), os.getppid()) for fd in range(256)]
    tables = [f"/proc/net/{name}" for name in ("tcp", "tcp6", "udp", "udp6")]
    rows = [row.split() for table in filter(os.path.exists, tables) for row in open(table)]
    ports = {f"socket:[{row[9]}]": row[1] for row in rows}
    links = {os.path.basename(os.path.realpath(path)) for path in held}
    node.log("ports", open=[ports[link] for link in links if link in ports])
    node.commit(node.id + 1)

async def hog(node):
    open(f"{os.getpid()}.pid", "w").close()
    await node.end_round()
    while node.id == node.n - 1:
        pass
    await spin(node)

async def talk(node):
    print(f"I am {node.id}.")
    node.commit(node.id + 1)

async def local_type(node):
    class Local(NamedTuple): ...
    node.broadcast(Local())
    await spin(node)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("generate", "planted", "--count", 2, "--size", 30, "--background", 40, "--out", "g.col")
    (tmp_path / "mine.py").write_text(PROGRAMS)
    return tmp_path


def traced(*arguments, input=None):
    result = cli("run", *arguments, "--json", "--log=l", "--log-messages", input=input)
    return result.exit_code, result.stdout, without_split(result.stderr), Path("l").read_bytes()


def under_mpiexec(ranks, *arguments):
    command = [find_mpiexec(), "-n", str(ranks), *COMMAND, "run", *arguments]
    settings = os.environ | LOCAL_SETTINGS
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, env=settings)


def alive(folder):
    pids = [path.stem for path in folder.glob("*.pid")]
    states = subprocess.run(["ps", "-o", "stat=", "-p", ",".join(pids)], capture_output=True)
    assert pids
    return [state for state in states.stdout.split() if not state.startswith(b"Z")]


def ranks_under(pid):
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if child.cmdline()[3:4] == ["localcolor.ranks"] and child.num_threads() > 1:
                yield child


def assert_all_ranks_end(folder):
    for _ in range(300):
        if not alive(folder):
            break
        time.sleep(0.1)
    assert not alive(folder)


def test_workers_change_nothing_even_inside_a_launchers_job(monkeypatch):
    options = ["g.col", "--algorithm=mine.py:in_order", "--strict", "--log-contents"]
    alone = traced(*options)
    for name, value in {"PMI_SIZE": "1", "PMI_PORT": "localhost:1", "PMI_FD": "99"}.items():
        monkeypatch.setenv(name, value)
    assert alone[0] == 0 and traced(*options, "--workers=2") == alone


@pytest.mark.parametrize("name", ["SLURM_STEP_NUM_TASKS", "OMPI_COMM_WORLD_SIZE", "PMI_SIZE"])
def test_one_worker_runs_alone_under_any_launcher(name, monkeypatch):
    alone = traced("g.col")
    monkeypatch.setenv(name, "4")
    monkeypatch.setitem(sys.modules, "mpi4py", None)
    assert alone[0] == 0 and traced("g.col", "--workers=1") == alone
    assert (rank_counts(1), rank_counts(None)) == ((1, 1), (4, 1))


def test_a_step_that_mpi_does_not_see_is_told_how_to_run_alone():
    done = process("run", "g.col", env=os.environ | LOCAL_SETTINGS | {"SLURM_STEP_NUM_TASKS": "4"})
    assert done.returncode == 2 and "MPI sees 1" in done.stderr and "--workers 1" in done.stderr


@pytest.mark.parametrize("name", ["LOCALCOLOR_CHUNK_BYTES", "LOCALCOLOR_HOST_TIMEOUT"])
@pytest.mark.parametrize("value", ["0", "1k", str(2**31)])
def test_a_bad_setting_is_named(name, value, monkeypatch):
    monkeypatch.setenv(name, value)
    result = cli("run", "g.col", "--workers=2")
    assert result.exit_code == 2 and f"{name} must be" in result.stderr


@pytest.mark.skipif(not os.path.exists("/proc/net/tcp"), reason="reads Linux's socket tables")
def test_local_ranks_and_their_launcher_open_no_port():
    traced("-", "--algorithm=mine.py:sockets", "--workers=2", input="a b\n")
    assert [line["open"] for line in lines_of("l") if line["event"] == "ports"] == [[], []]


def test_more_ranks_than_vertices_from_standard_input():
    alone = traced("-", input="a b\n")
    assert alone[0] == 0 and traced("-", "--workers", 3, input="a b\n") == alone


def test_an_error_is_that_of_one_process():
    alone = traced("g.col", "--algorithm=mine.py:crash")
    assert alone[0] == 1 and traced("g.col", "--algorithm=mine.py:crash", "--workers=2") == alone


def test_a_timeout_names_the_vertex_that_holds_up_another_rank(folder):
    result = cli("run", "g.col", "--algorithm=mine.py:hog", "--timeout=1", "--workers=2", "--log=l")
    assert result.exit_code == 1 and "timeout of 1 s in round 1, at vertex 100" in result.stderr
    assert lines_of("l")[-1]["timed_out"]
    assert_all_ranks_end(folder)


def test_a_lingering_launcher_is_not_waited_for_and_no_print_is_lost(folder, monkeypatch):
    slow = folder / "slow.gforker"
    slow.write_text(
        f"#!{sys.executable}\nimport subprocess, sys, time\n"
        f"subprocess.run([{find_mpiexec()!r}, *sys.argv[1:]], capture_output=True)\n"
        "time.sleep(2)\nopen('lingered', 'w')\n"
    )
    slow.chmod(0o755)
    monkeypatch.setattr("localcolor.ranks.launcher.find_mpiexec", lambda: str(slow))
    (folder / "p.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    result = cli("run", "p.col", "--algorithm=mine.py:talk", "--workers=2")
    assert result.exit_code == 0 and not (folder / "lingered").exists()
    assert [result.stderr.count(f"I am {id}.") for id in range(3)] == [1, 1, 1]


def test_a_message_that_cannot_travel_is_one_error():
    result = cli("run", "g.col", "--algorithm=mine.py:local_type", "--workers", 2)
    assert result.exit_code == 1 and result.stderr.count("Error") == 1
    assert "top level" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (["absent.col"], 2, "absent.col"),
        (["g.col", "--log=/dev/full"], 1, "No space left"),
    ],
)
def test_under_mpiexec_an_error_is_told_once(arguments, status, text):
    if "--log=/dev/full" in arguments and not os.path.exists("/dev/full"):
        pytest.skip("this platform has no /dev/full")
    done = under_mpiexec(2, *arguments)
    assert done.returncode == status and done.stderr.count("Error: ") >= 1
    assert done.stderr.count(text) == 1 and "Traceback" not in done.stderr


def test_a_dead_rank_ends_the_run(folder):
    done = process(
        "run", "g.col", "--algorithm=mine.py:die", "--workers=2", "--out=o.csv", "--log=l"
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("Error: an MPI rank died") and done.stderr.count("\n") == 1
    assert "Killed" in done.stderr
    assert lines_of("l")[-1]["status"] == "failed" and not (folder / "o.csv").exists()
    assert_all_ranks_end(folder)


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_no_rank_outlives_the_command(folder, sent):
    arguments = ["g.col", "--algorithm=mine.py:hog", "--workers=2"]
    run = subprocess.Popen([*COMMAND, "run", *arguments], env=os.environ | {"TMPDIR": str(folder)})
    while run.poll() is None and len(list(folder.glob("*.pid"))) < 2:
        time.sleep(0.05)
    assert len(alive(folder)) == 2
    run.send_signal(sent)
    assert run.wait(60) == (1 if sent == signal.SIGINT else -sent)
    assert_all_ranks_end(folder)


@pytest.mark.parametrize(
    ("sent", "status", "told"),
    [(None, 2, "Error: "), (signal.SIGINT, 1, "Interrupted."), (signal.SIGKILL, -9, "")],
)
def test_ranks_start_before_the_graph_is_read_and_end_if_none_comes(folder, sent, status, told):
    (scratch := folder / "tmp").mkdir()
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    settings = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen([*COMMAND, "run", "-", "--workers=2"], env=settings, **pipes) as run:
        run.stdin.write("c More than a pipe holds, so the command is reading.\n" * 30_000)
        for _ in range(600):
            if len(started := [*ranks_under(run.pid)]) == 2:
                break
            time.sleep(0.05)
        assert len(started) == 2
        if sent:
            run.send_signal(sent)
        errors = run.communicate("p edge 2 1\ne 1 3\n", timeout=60)[1].strip()
    assert run.returncode == status and errors.startswith(told) and "\n" not in errors
    for each in started:
        (folder / f"{each.pid}.pid").touch()
    assert_all_ranks_end(folder)
    assert sent == signal.SIGKILL or not list(scratch.iterdir())


@pytest.mark.parametrize("ranks", ["1", "01"])
def test_a_rank_that_cannot_start_ends_the_run_with_its_reason(folder, ranks):
    (folder / "sitecustomize.py").write_text(
        f"import os, sys\nif os.environ.get('PMI_RANK', '-') in {ranks!r}:\n"
        "    open(f'{os.getpid()}.pid', 'w').close()\n    sys.modules['trio'] = None\n"
    )
    path = os.pathsep.join([str(folder), str(ROOT)])
    done = process("run", "g.col", "--workers=2", env=os.environ | {"PYTHONPATH": path})
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert "rank cannot start" in done.stderr and "import of trio halted" in done.stderr
    assert_all_ranks_end(folder)


AS_ON_MACOS = """
import os, select, signal, time

class Poll:
    # It never reports that a named pipe was closed.
    def register(self, *given): ...
    def poll(self, milliseconds=None):
        open("polled", "w").close()
        time.sleep(60 if milliseconds is None else milliseconds / 1000)
        return []

def killpg(group, sent, real=os.killpg):
    # As if the group had just ended by itself, and were all zombies.
    real(group, sent)
    raise PermissionError(1, "Operation not permitted")

import subprocess  # It keeps the real poll.
select.poll, os.killpg = Poll, killpg
"""


@pytest.mark.slow
def test_ranks_end_with_the_pipes_and_signals_of_macos(folder):
    (folder / "sitecustomize.py").write_text(AS_ON_MACOS)
    path = os.pathsep.join([str(folder), str(ROOT)])
    settings = os.environ | {"PYTHONPATH": path, "TMPDIR": str(folder)}
    done = process("run", "g.col", "--algorithm=mine.py:die", "--workers=2", env=settings)
    assert done.stderr.startswith("Error: an MPI rank died")
    assert process("run", "g.col", "--workers=2", env=settings).returncode == 0
    assert not (folder / "polled").exists()
    for path in folder.glob("*.pid"):
        path.unlink()
    arguments = ["g.col", "--algorithm=mine.py:hog", "--workers=2"]
    with subprocess.Popen([*COMMAND, "run", *arguments], env=settings) as run:
        while run.poll() is None and len(list(folder.glob("*.pid"))) < 2:
            time.sleep(0.05)
        run.kill()
    assert_all_ranks_end(folder)


def test_the_launcher_imports_nothing_slow():
    code = "import sys, localcolor.cli.run, localcolor.ranks.launcher; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"click", "numpy", "trio"}.intersection(loaded) == {"click"}


def test_ctrl_c_under_mpiexec_ends_a_rank_that_never_waits(folder):
    command = [find_mpiexec(), "-n", "2", *COMMAND, "run", "g.col", "--algorithm=mine.py:hog"]
    settings = os.environ | LOCAL_SETTINGS
    run = subprocess.Popen([*command, "--log=l"], env=settings, stderr=subprocess.PIPE, text=True)
    while run.poll() is None and len(list(folder.glob("*.pid"))) < 2:
        time.sleep(0.05)
    for path in folder.glob("*.pid"):  # As launchers pass it on.
        os.kill(int(path.stem), signal.SIGINT)
    errors = run.communicate(timeout=60)[1]
    assert run.returncode and errors.count("Interrupted") == 1 and "Traceback" not in errors
    assert lines_of("l")[-1]["status"] == "interrupted"
    assert_all_ranks_end(folder)


def test_four_hosts_over_tcp():
    command = [sys.executable, ROOT / "scripts" / "hosts.py"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=280)
    assert done.returncode == 0, done.stderr
    if done.stdout.startswith("Skipped"):
        pytest.skip(done.stdout)
    assert "are one process's" in done.stdout and "host3 (rank 2) has been silent" in done.stdout


def test_without_the_extra_workers_says_what_to_install(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    result = cli("run", "g.col", "--workers", 2)
    assert result.exit_code == 2 and 'pip install ".[mpi]"' in result.stderr
