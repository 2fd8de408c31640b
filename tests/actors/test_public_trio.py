"""The runtime works on a copy of trio whose private names are changed."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import trio

from tests.shared_graphs import ROOT

UNEXPORTED = {"runq", "unrolled_run", "spawn_impl", "KIManager", "WaitTaskRescheduled"}
MODULES = {"_core", "_run", "_threads", "_timeouts", "_traps", "_ki"}
CHECKS = """
import signal, time
import networkx as nx, trio
import localcolor
from actors import barrier, eviction

assert not hasattr(trio, "_core")
eviction.TICK = barrier.TICK = 0.02
barrier.LONGEST_SILENCE = 0.1
ring = nx.cycle_graph(5)

async def spins(node):
    while True:
        try:
            while True: pass
        except BaseException: pass

async def interrupted(node):
    try:
        signal.raise_signal(signal.SIGINT)
    except BaseException:
        await spins(node)

async def shielded(node):
    with trio.CancelScope(shield=True):
        await trio.sleep_forever()

async def helped(node):
    async def helper():
        for _ in range(9):
            await trio.sleep(0)
        node.broadcast("hi")
    await trio.to_thread.run_sync(time.sleep, 0.3)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(helper)
        node.commit(len(await node.end_round()))

for program, options in (spins, {"timeout": 0.2}), (interrupted, {}), (shielded, {}), (helped, {}):
    try:
        print(set(localcolor.simulate(ring, program, **options).outputs.values()))
    except BaseException as error:
        print(repr(error)[:32])
"""


def copy_renamed(target):
    """attrs takes a constructor's keywords from private fields, so those keep their names."""
    source = Path(trio.__file__).parent
    files = [path for path in source.rglob("*.py") if "_tests" not in path.parts]
    texts = {path.relative_to(source): path.read_text("utf-8") for path in files}
    core = "".join(text for path, text in texts.items() if path.parts[0] == "_core")
    fields = set(re.findall(r"(?:self\.|\n    )(_[a-z]\w*)(?::| =)", core))
    keywords = {f"_{name}" for name in re.findall(r"[(, ]([a-z]\w*)=", core)}
    names = fields - keywords - sys.stdlib_module_names | UNEXPORTED | MODULES
    assert {"_next_send_fn", "_children", "_tasks"} <= names
    pattern = re.compile(rf"\b({'|'.join(names)})\b")
    for path, text in texts.items():
        copy = target / "trio" / pattern.sub(r"\1_renamed", path.as_posix())
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(pattern.sub(r"\1_renamed", text), "utf-8")


@pytest.mark.slow
def test_runs_are_made_and_stopped_without_trios_private_names(tmp_path):
    copy_renamed(tmp_path)
    settings = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    command = [sys.executable, "-c", CHECKS]
    done = subprocess.run(command, env=settings, capture_output=True, text=True, timeout=100)
    assert done.stderr == ""
    assert done.stdout.splitlines() == [
        "RunError('the run passed its tim",
        "KeyboardInterrupt()",
        "ModelError('vertex 0 holds up ro",
        "{2}",
    ]
