"""Run Graphviz's library in a process of its own, since Python cannot interrupt a call into it."""

import json
import math
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

_LAYOUT_MEMORY = 2**30


def run(task: str, text: bytes, memory: int, seconds: int) -> subprocess.CompletedProcess[bytes]:
    """Call a function of `graphviz_child`, within `memory` bytes and `seconds` of CPU time.

    Windows has neither limit, so the clock also ends the process, with room for a busy machine.
    """
    child = Path(__file__).with_name("graphviz_child.py")
    command = [sys.executable, "-P", str(child), task, str(memory), str(seconds)]
    try:
        return subprocess.run(
            command, input=text, capture_output=True, check=False, timeout=2 * seconds + 5
        )
    except subprocess.TimeoutExpired as late:
        return subprocess.CompletedProcess(command, 1, late.stdout or b"", late.stderr or b"")


def lay_out(jobs: Sequence[tuple[str, str]], seconds: float) -> list[list[list[float]] | None]:
    """For each DOT text and engine, the x and y of the nodes, which are named 0, 1 and so on.

    A job gives None if Graphviz failed or ran out of time in it or in an earlier one.
    """
    done = run("lay_out", json.dumps(jobs).encode(), _LAYOUT_MEMORY, math.ceil(seconds))
    finished = list(map(json.loads, done.stdout.split(b"\n")[:-1]))
    return finished + [None] * (len(jobs) - len(finished))
