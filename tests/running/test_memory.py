"""A run that cannot fit is refused before it starts."""

import json
import platform
import subprocess
import sys
from types import SimpleNamespace

import networkx as nx
import psutil
import pytest

import localcolor
from localcolor.running import memory
from tests.harness import colored, process
from tests.shared_graphs import ROOT

MANY = nx.empty_graph(6000)


@pytest.mark.parametrize("mebibytes", [400, 900])
def test_an_address_space_limit(mebibytes, tmp_path):
    resource = pytest.importorskip("resource", reason="Windows has no resource limits")
    if sys.platform == "darwin":
        pytest.skip("macOS does not enforce a limit on the address space")

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2)

    (log := tmp_path / "old.jsonl").write_text("kept")
    done = process("run", "-", "--log", log, input="p edge 400000 0\n", preexec_fn=limit)
    assert done.returncode == 1 and len(done.stderr.splitlines()) <= 3
    assert "ulimit -v" in done.stderr and "--ignore-memory" in done.stderr
    assert log.read_text() == "kept"


def test_free_memory_and_the_override(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=3 << 20))
    monkeypatch.setattr(psutil, "swap_memory", lambda: SimpleNamespace(free=1 << 20))
    with pytest.raises(localcolor.RunError, match=r"6,000 vertices.*free memory is 4 MiB"):
        localcolor.color(MANY, "trial")
    colored(MANY, "trial", ignore_memory=True)


@pytest.mark.parametrize("error", [RuntimeError("PdhAddEnglishCounterW failed"), OSError()])
def test_swap_that_cannot_be_read_counts_as_none(error, monkeypatch):
    def swap_memory():
        raise error

    monkeypatch.setattr(psutil, "swap_memory", swap_memory)
    assert colored(MANY, "trial").valid
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=3 << 20))
    with pytest.raises(localcolor.RunError, match="free memory is 3 MiB"):
        localcolor.color(MANY, "trial")


@pytest.mark.parametrize(
    ("membership", "folder", "limit", "use"),
    [
        ("0::/job/step", "job", "memory.max", "anon"),
        ("3:cpu:/\n4:memory:/job/step", "memory/job", "memory.limit_in_bytes", "total_rss"),
    ],
)
def test_the_limit_of_a_cgroup_above_ours(membership, folder, limit, use, tmp_path, monkeypatch):
    (tmp_path / "membership").write_text(membership)
    (tmp_path / folder / "step").mkdir(parents=True)
    (tmp_path / folder / "step" / limit).write_text("max\n")
    (tmp_path / folder / limit).write_text(f"{100 << 20}\n")
    (tmp_path / folder / "memory.stat").write_text(f"file 99999999\n{use} {93 << 20}\n")
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path)
    monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "membership")
    with pytest.raises(localcolor.RunError, match="cgroup's limit leaves 7 MiB"):
        localcolor.color(MANY, "trial")


MEASURE = """
import ctypes, json, pathlib, re, sys
from localcolor.families.generators import Shape, generate
from localcolor.model.run_options import Settings
from localcolor.running import coloring, memory
from localcolor.running.problems import problem_for

def kibibytes(name):
    return int(re.search(name + r":\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])

family, knobs, options = json.loads(sys.argv[1])
graph, settings = generate(family, Shape(**knobs)), Settings(**options)
ctypes.CDLL(None).malloc_trim(0)  # Give back what generating took, and start the peak anew.
pathlib.Path("/proc/self/clear_refs").write_text("5")
before = kibibytes("VmRSS")
problem = problem_for(graph, settings)
coloring.solve(problem, settings)
estimate = memory.needed(graph, settings)
if settings.distance > 1 or settings.edges:
    conflicts = problem.conflict_graph
    estimate = memory.needed_for_conflicts(conflicts.n, conflicts.edge_count, settings)
print((kibibytes("VmHWM") - before) * 1024 / estimate)
"""


@pytest.mark.slow
@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="it reads Linux's peak memory")
@pytest.mark.parametrize(
    "case",
    [
        ("grid", {"n": 20_000}, {"algorithm": "hss"}),
        ("complete", {"n": 1200}, {"algorithm": "trial"}),
        ("complete", {"n": 1200}, {"algorithm": "hss", "constants": "tuned"}),
        ("planted", {"count": 2, "size": 700}, {"algorithm": "hss-overlap"}),
        ("planted", {"count": 300, "size": 24}, {"algorithm": "hss"}),
        ("regular", {"n": 3000, "degree": 20}, {"algorithm": "hss", "distance": 2}),
        ("regular", {"n": 1500, "degree": 100}, {"algorithm": "barenboim"}),
        ("regular", {"n": 1500, "degree": 100}, {"algorithm": "hss", "recolor": 1}),
        ("regular", {"n": 6000, "degree": 4}, {"algorithm": "trial", "synchronizer": True}),
        ("planted", {"count": 2, "size": 300}, {"algorithm": "hss", "strict": True}),
        ("star", {"n": 1000}, {"algorithm": "hss", "distance": 2}),
        ("complete", {"n": 100}, {"algorithm": "trial", "edges": True}),
    ],
    ids=str,
)
def test_the_estimate_is_within_a_factor_of_one_and_a_half(case):
    command = [sys.executable, "-c", MEASURE, json.dumps(case)]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT)
    assert 1 / 1.5 <= float(done.stdout) <= 1.5
