"""Run localcolor and its peers on the same work, as whole processes, and print the ratios.

CPU time is user plus system time, and memory is the peak resident size. Repeats are interleaved,
and each figure is their median. Graphs, the release and PyDistSim's environment are kept for the
next time. Needs Linux or macOS, and the bench and mpi extras.
"""

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Collection
from pathlib import Path

from bench.processes import PYDISTSIM, RELEASE, Cost, Runner, Unavailable, version_of
from bench.rows import ROWS, Figure, Row, Work
from environment import ROOT

NAMES = (*ROWS, "help")
HEAVY = ("trio", "networkx", "numpy")
UNITS = {"wall": "{:.2f} s wall", "memory": "{:,.0f} MiB"}


def shown(value: float, metric: str) -> str:
    return UNITS.get(metric, "{:.2f} s CPU").format(value)


class Bench:
    def __init__(self, runner: Runner) -> None:
        self.runner = runner
        self.samples: defaultdict[Work, list[Cost]] = defaultdict(list)
        self.failures: dict[Work, str] = {}

    def sample(self, work: Work) -> None:
        try:
            cost = self.runner.cost(work)
        except Unavailable as reason:
            self.failures[work] = f"skipped: {reason}"
        except subprocess.CalledProcessError as error:
            last = error.stderr.strip().rpartition("\n")[2]
            self.failures[work] = f"failed: status {error.returncode}: {last}"
        else:
            self.samples[work].append(cost)
            what = f"{RELEASE} " * work.release + work.command
            costs = ", ".join(f"{metric} {value:,.3f}" for metric, value in cost.items())
            print(f"  {what}, {self.runner.name(work.graph)}: {costs}", file=sys.stderr)

    def value(self, side: Figure | float) -> float:
        if not isinstance(side, Figure):
            return side
        median = statistics.median(cost[side.metric] for cost in self.samples[side.work])
        return median - (self.value(Figure(side.less, side.metric)) if side.less else 0)

    def cells(self, row: Row) -> list[str]:
        start = [self.runner.name(row.above.work.graph), row.text]
        if failures := [self.failures[work] for work in row.works if work in self.failures]:
            return [*start, "", "", "", failures[0]]
        if row.below is None:
            return [*start, shown(self.value(row.above), row.above.metric), "", "", ""]
        above, below = self.value(row.above), self.value(row.below)
        figures = " / ".join(shown(value, row.above.metric) for value in (above, below))
        if above < 0 or below <= 0:
            return [*start, figures, "", "", "lost in the noise"]
        return [*start, figures, f"{above / below:.3f}", *judged(row, above / below)]


def judged(row: Row, ratio: float) -> tuple[str, str]:
    """The target and the verdict."""
    if row.at_most is not None:
        return f"≤ {row.at_most:.3g}", "met" if ratio <= row.at_most else "missed"
    if row.at_least is not None:
        return f"≥ {row.at_least}", "met" if ratio >= row.at_least else "missed"
    return "", ""


def help_cells() -> list[str]:
    command = [sys.executable, "-X", "importtime", "-m", "localcolor", "--help"]
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", cwd=ROOT
    )
    found = [name for name in HEAVY if re.search(rf"\| +{name}(\.|$)", done.stderr, re.M)]
    verdict = f"failed: status {done.returncode}" * bool(done.returncode)
    verdict = verdict or ("missed" if found else "met")
    return ["", "heavy imports of --help", ", ".join(found) or "none", "", "none", verdict]


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    packages = ("localcolor", "trio", "numpy", "simpy", "mpi4py")
    versions = [f"{name} {version}" for name in packages if (version := version_of(name))]
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"{platform.system()}, load {os.getloadavg()[0]:.1f} at the start\n"
        f"Python {platform.python_version()}, {', '.join(versions)}, PyDistSim {PYDISTSIM}"
    )


def recorded(page: str, table: list[list[str]]) -> str:
    """The page, with its line for each row that was measured replaced."""
    measured = {
        f"| `{name}` ": f"| `{name}` | {' | '.join(cells)} |\n"
        for name, *cells in table
        if cells[2]
    }
    lines = page.splitlines(keepends=True)
    return "".join(measured.get(line[: line.find("|", 1)], line) for line in lines)


def arguments() -> argparse.Namespace:
    groups = f"Rows: {', '.join(NAMES)}. What precedes a hyphen stands for all its rows."
    parser = argparse.ArgumentParser(description=__doc__, epilog=groups)
    add, dsjc = parser.add_argument, ROOT.parent / "shared" / "graphs" / "DSJC1000.9.col.b"
    add("rows", nargs="*", metavar="ROW", help="the rows to measure (default: all)")
    add("--skip", nargs="+", action="extend", default=[], metavar="ROW", help="rows to leave out")
    add("--repeat", type=int, default=3, metavar="N", help="runs of each process (default: 3)")
    add("--repeat-large", type=int, default=1, metavar="N", help="of the longest (default: 1)")
    add("--scale", type=float, default=1, help="multiplies the generated graphs' sizes")
    add("--dsjc", type=Path, default=dsjc, metavar="FILE", help="where DSJC1000.9.col.b is")
    add("--cache", type=Path, default=ROOT / "build" / "benchmark", metavar="FOLDER")
    add("--record", action="store_true", help="put the measured rows into docs/scale.md")
    given = parser.parse_args()
    if given.record and given.scale != 1:
        parser.error("--record takes only figures at --scale 1")
    if min(given.repeat, given.repeat_large) < 1 or not 0 < given.scale <= 100:
        parser.error("--repeat and --repeat-large must be at least 1, and --scale in (0, 100]")
    for word in (*given.rows, *given.skip):
        if not named([word]):
            parser.error(f"there is no row {word!r}. {groups}")
    given.rows = [name for name in named(given.rows or NAMES) if name not in named(given.skip)]
    return given


def named(words: Collection[str]) -> list[str]:
    return [name for name in NAMES if any(f"{name}-".startswith(f"{w}-") for w in words)]


def main() -> int:
    given = arguments()
    given.cache.mkdir(parents=True, exist_ok=True)
    bench, heading = Bench(Runner(given.cache, given.scale, given.dsjc)), machine()
    works = dict.fromkeys(work for name in given.rows if name in ROWS for work in ROWS[name].works)
    for large, repeats in ((False, given.repeat), (True, given.repeat_large)):
        for work in [work for work in works if work.large == large] * repeats:
            if work not in bench.failures:
                bench.sample(work)
    table = [["row", "graph", "what", "measured", "ratio", "target", "verdict"]]
    table += [[n, *(bench.cells(ROWS[n]) if n in ROWS else help_cells())] for n in given.rows]
    scaled = f" Sizes × {given.scale:g}; the targets are meant for × 1." * (given.scale != 1)
    repeats = (
        f"Median of {given.repeat}, interleaved; of {given.repeat_large} for the longest runs."
    )
    print(f"{heading}\n{repeats}{scaled}\n")
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for cells in table:
        print("  ".join(map(str.ljust, cells, widths)).rstrip())
    if given.record:
        page = ROOT / "docs" / "scale.md"
        page.write_text(recorded(page.read_text("utf-8"), table[1:]), "utf-8")
    return any(cells[-1].startswith("failed") for cells in table)


if __name__ == "__main__":
    sys.exit(main())
