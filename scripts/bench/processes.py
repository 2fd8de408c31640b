"""Running one piece of work as a whole process, and fetching what it needs."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from functools import cached_property
from importlib import metadata
from pathlib import Path

from environment import PACKAGES, ROOT, compiled

from bench.rows import Graph, Work

LOCALCOLOR = (sys.executable, "-P", "-m", "localcolor")
SCRIPTS = ROOT / "scripts"
RELEASE = "50beb74"
PYDISTSIM = "2.1.2"

Cost = dict[str, float]


class Unavailable(Exception):
    """Something that a row needs is absent."""


def measure(command: list[str], source: Path = ROOT, reports: bool = False) -> Cost:
    """Run a command to its end. A child's peak memory starts from ours, so this script is light.

    It imports localcolor from `source`. If it `reports`, it prints more figures as JSON.
    """
    settings = os.environ | {"PYTHONPATH": str(source)}
    with tempfile.TemporaryFile("w+") as errors, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=output, stderr=errors, env=settings) as child:
            _, status, usage = os.wait4(child.pid, 0)
            wall, child.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        errors.seek(0)
        output.seek(0)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command, stderr=errors.read())
        reported: Cost = json.load(output) if reports else {}
    memory = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"cpu": usage.ru_utime + usage.ru_stime, "wall": wall, "memory": memory} | reported


def version_of(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


class Runner:
    """Runs work. The graphs, the release and PyDistSim are put in `cache` when first needed."""

    def __init__(self, cache: Path, scale: float, dsjc: Path) -> None:
        self._cache, self._scale, self._dsjc = cache.resolve(), scale, dsjc
        compiled(ROOT)

    def cost(self, work: Work) -> Cost:
        if "simpy" in work.command and not version_of("simpy"):
            raise Unavailable('SimPy is absent; run pip install ".[bench]"')
        if "--workers" in work.command and not version_of("mpi4py"):
            raise Unavailable('mpi4py is absent; run pip install ".[mpi]"')
        source = self._release if work.release else ROOT
        with tempfile.TemporaryDirectory(dir=self._cache) as scratch:
            if work.before:
                measure(self._arguments(work.before, work.graph, scratch), source)
            arguments = self._arguments(work.command, work.graph, scratch)
            return measure(arguments, source, reports="rank_zero" in work.command)

    def _arguments(self, command: str, graph: Graph | None, scratch: str) -> list[str]:
        places = {"scripts": SCRIPTS, "scratch": scratch, "size": graph and self._size(graph)}
        if "{graph}" in command:
            places["graph"] = self._file(graph)
        first, *rest = (word.format_map(places) for word in command.split())
        if not first.endswith(".py"):
            return [*LOCALCOLOR, first, *rest]
        python = self._pydistsim if "pydistsim" in first else sys.executable
        return [python, str(SCRIPTS / first), *rest]

    def name(self, graph: Graph | None) -> str:
        """The graph's family and options, as the table shows them."""
        if graph is None:
            return self._dsjc.name
        return f"{graph.family} --{graph.knob} {self._size(graph)} {graph.options}".strip()

    def _size(self, graph: Graph) -> int:
        return max(20, round(graph.size * self._scale))

    def _file(self, graph: Graph | None) -> Path:
        if graph is None:
            if not self._dsjc.is_file():
                raise Unavailable(f"{self._dsjc} is absent; name it with --dsjc")
            return self._dsjc
        stem = re.sub("[ -]+", "-", f"{graph.conflicts} {self.name(graph)}".strip())
        path = self._cache / f"{stem}{graph.suffix}"
        if not path.exists():
            print(f"Generating {path.name}", file=sys.stderr)
            if graph.conflicts:
                network, script = self._file(graph._replace(conflicts="")), "bench/conflicts.py"
                command = [sys.executable, SCRIPTS / script, graph.conflicts, network, path]
            else:
                command = [*LOCALCOLOR, "generate", *self.name(graph).split(), "--out", path]
            measure(list(map(str, command)))
        return path

    @cached_property
    def _release(self) -> Path:
        home = self._cache / f"release-{RELEASE}"
        if not home.exists():
            with tempfile.TemporaryDirectory(dir=self._cache) as scratch:
                archive, tree = Path(scratch, "release.tar"), Path(scratch, "tree")
                try:
                    measure(["git", "-C", str(ROOT), "archive", f"--output={archive}", RELEASE])
                except (OSError, subprocess.CalledProcessError):
                    raise Unavailable(f"git finds no commit {RELEASE} in {ROOT}") from None
                tree.mkdir()
                measure(["tar", "-xf", str(archive), "-C", str(tree), *PACKAGES])
                tree.rename(home)
        return compiled(home)

    @cached_property
    def _pydistsim(self) -> str:
        """PyDistSim pins old versions of numpy and networkx, so it gets its own environment."""
        home = self._cache / f"pydistsim-{PYDISTSIM}"
        python, ready = str(home / "bin" / "python"), home / "ready"
        if not ready.exists():
            print(f"Installing PyDistSim in {home}", file=sys.stderr)
            measure([sys.executable, "-m", "venv", "--clear", str(home)])
            measure([python, "-m", "pip", "install", f"pydistsim=={PYDISTSIM}"])
            measure([python, "-c", "import pydistsim"])  # The first import builds a font cache.
            ready.touch()
        return python
