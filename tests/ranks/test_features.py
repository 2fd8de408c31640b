"""Each feature gives the result and the log of one process.

Starting ranks costs more than these runs, so one launch of this file runs all cases in turn.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from localcolor.ranks.launcher import LOCAL_SETTINGS, find_mpiexec
from protocol.catalog import ALGORITHMS
from tests.harness import cli
from tests.ranks.support import needs_mpi, without_split
from tests.shared_graphs import ROOT

pytestmark = needs_mpi

PROGRAMS = """
from typing import NamedTuple
from localcolor import steps

class Wave(NamedTuple):
    seen: frozenset

async def flood(node, by=1):
    node.broadcast(Wave(frozenset({7, 15, 23, 31, node.id})))
    inbox = await node.end_round()
    node.log("got", order=[sorted(wave.seen) for _, wave in inbox])
    node.show(len(inbox))
    node.commit((by * len(inbox), node.input))

async def edges(node):
    await node.end_round()
    node.commit(([dict(node.edge(u)) for u in node.neighbors], node.successors, node.predecessors))

def check(graph, outputs):
    return all(outputs[v][0] == 100 * graph.degree[v] for v in graph)

@steps.variant
async def shorter(state, sparse=True):
    await steps.decompose(state)
    await steps.dense_steps(state)
    if sparse:
        await steps.sparse_phase(state)
    await steps.residual_phase(state)

async def crash(node):
    await node.sleep_until(3)
    assert node.id < 20, "too large"
    node.commit(1)

async def stall(node):
    await node.wait_for_mail()
"""
FLOOD = "simulate small.col mine.py:flood"
SOUND = [
    *(f"run small.col --algorithm {name} --log-messages" for name in ALGORITHMS),
    "run dense.col --trials 0 --alpha 0 --dense-steps 1 --log-contents",
    "run dense.col --compact --precolor given.json --palettes deg+1 --measure-bits",
    "run dense.col --algorithm mine.py:shorter --param sparse=false --ids reversed",
    "run dense.col --ids random:2^256 --palettes random:50 --timeout 600",
    "run star.col --algorithm goldberg-plotkin --ids random:2^256",
    "run small.col --isolate --verbose",
    "run small.col --loss 0.2 --delay 3 --synchronizer --log-messages",
    "run small.col --algorithm trial --crash 2,9@0",
    f"{FLOOD} --param by=100 --check mine.py:check --inputs given.json --log-contents",
    "simulate arrows.gml mine.py:edges",
    f"{FLOOD} --isolate --strict --ids random --verbose-vertex 30",
    f"{FLOOD} --loss 0.3 --delay 2 --crash 10%@1 --log-messages",
]
FAILING = [
    "run dense.col --loss 0.3 --delay 2 --crash 10%@3 --log-messages",
    "run small.col --algorithm trial --loss 0.2 --synchronizer --crash 5@3",
    "run small.col --algorithm mine.py:crash",
    "run small.col --algorithm mine.py:stall",
    "run small.col --congest 20",
    "run small.col --max-mail 50",
    f"{FLOOD} --check mine.py:check",
]
UNLOGGED = ["run dense.col --json", "run small.col --json", "run dense.col --ids reversed"]
CASES = {f"{case} --json --log log": int(case in FAILING) for case in SOUND + FAILING}
CASES |= dict.fromkeys(UNLOGGED, 0)


def observed(case, rank=0):
    result = cli(*case.split())
    log = Path("log").read_bytes() if "--log log" in case and not rank else None
    return result.exit_code, result.stdout, result.stderr, log


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with contextlib.chdir(folder := tmp_path_factory.mktemp("ranks")):
        cli("generate", "planted", "--count=2", "--size=30", "--background=20", "--out=dense.col")
        cli("generate", "gnp", "-n", 40, "--degree", 4, "--out", "small.col")
        cli("generate", "star", "-n", 40, "--out", "star.col")
    arrows = nx.gnm_random_graph(12, 30, seed=1, directed=True)
    nx.set_edge_attributes(arrows, {(u, v): 100 * u + v for u, v in arrows.edges}, "weight")
    nx.write_gml(arrows, folder / "arrows.gml")
    (folder / "mine.py").write_text(PROGRAMS)
    (folder / "given.json").write_text('{"1": 1}')
    return folder


@pytest.fixture(scope="module")
def on_ranks(folder):
    command = [find_mpiexec(), "-n", "3", sys.executable, __file__]
    ours = {"PYTHONPATH": str(ROOT), "LOCALCOLOR_CHUNK_BYTES": "500"}
    subprocess.run(command, cwd=folder, env=os.environ | LOCAL_SETTINGS | ours, timeout=280)
    return pickle.loads((folder / "observed").read_bytes())


@pytest.mark.parametrize("case", CASES)
def test_ranks_change_nothing(case, folder, on_ranks):
    with contextlib.chdir(folder):
        status, output, errors, log = observed(case)
    assert status == CASES[case], errors
    theirs = on_ranks[case]
    assert (theirs[0], theirs[1], without_split(theirs[2])) == (status, output, errors)
    assert theirs[3] == log
    assert "arrows" not in case or "weight" in output
    assert status or "Note: split among 3 ranks" in theirs[2]


if __name__ == "__main__":
    from mpi4py.MPI import COMM_WORLD

    seen = {case: observed(case, COMM_WORLD.rank) for case in CASES}
    if not COMM_WORLD.rank:
        Path("observed").write_bytes(pickle.dumps(seen))
