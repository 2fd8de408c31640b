"""What the benchmark compares, and the targets."""

from typing import NamedTuple

EQUAL = 1.05
"""The target for two figures that should be the same, within the noise."""


class Graph(NamedTuple):
    """What `localcolor generate` makes."""

    family: str
    knob: str
    size: int
    """The value of `knob`, which --scale multiplies."""
    options: str = ""
    suffix: str = ".col"
    conflicts: str = ""
    """With "square" or "line", that graph of the generated one."""


class Work(NamedTuple):
    """One process to run."""

    command: str
    """The arguments of `localcolor`, or a file in scripts/ with its own.

    They may name the `{graph}` file, its `{size}`, `{scripts}`, and an empty `{scratch}` folder.
    """
    graph: Graph | None
    """`None` is DSJC1000.9.col.b."""
    release: bool = False
    before: str = ""
    """A command that prepares `{scratch}`, and is not measured."""
    large: bool = False
    """Whether it takes minutes, and so is repeated less often."""

    def adding(self, options: str) -> "Work":
        return self._replace(command=f"{self.command} {options}")


class Figure(NamedTuple):
    work: Work
    metric: str = "cpu"
    less: Work | None = None
    """Other work, whose figure is taken off."""


class Row(NamedTuple):
    text: str
    above: Figure
    below: Figure | float | None
    """Another figure, a limit in the same unit, or nothing if the figure is only stated."""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def works(self) -> list[Work]:
        sides = [side for side in (self.above, self.below) if isinstance(side, Figure)]
        return [work for side in sides for work in (side.work, side.less) if work]


def regular(n: int, degree: int = 16) -> Graph:
    return Graph("regular", "n", n, f"--degree {degree}")


def sensors(n: int) -> Graph:
    return Graph("geometric", "n", n, "--degree 10")


def run(algorithm: str, graph: Graph | None) -> Work:
    large = graph is not None and graph.size >= 1_000_000
    return Work(f"run {{graph}} --algorithm {algorithm}", graph, large=large)


def peer(name: str, graph: Graph | None) -> Work:
    return Work(f"peers/on_{name}.py {{graph}}", graph)


def ratio(text: str, above: Work, below: Work, most: float | None, metric: str = "cpu") -> Row:
    return Row(text, Figure(above, metric), Figure(below, metric), most)


def to_release(text: str, work: Work, most: float | None, metric: str = "cpu") -> Row:
    return ratio(f"{text} / the release", work, work._replace(release=True), most, metric)


def within(text: str, work: Work, mebibytes: int) -> Row:
    return Row(f"{text} / limit", Figure(work, "memory"), mebibytes, 1)


def logging(text: str, work: Work) -> Row:
    return ratio(f"{text}, log / none", work.adding("--log {scratch}/run.jsonl"), work, 1.5)


def speedup(algorithm: str) -> Row:
    work = run(algorithm, Graph("watts-strogatz", "n", 200_000, "--degree 16 --p 0.001"))
    one, two = Figure(work, "wall"), Figure(work.adding("--workers 2"), "wall")
    return Row(f"{algorithm}, 1 / 2 ranks", one, two, at_least=1.4)


def reading(suffix: str, metric: str) -> Row:
    work = Work("bench/read.py {graph}", regular(200_000)._replace(suffix=suffix))
    return to_release("reading", work, EQUAL, metric)


def relayed(option: str, conflicts: str) -> Row:
    explicit = run("trial --palettes deg+1", sensors(20_000)._replace(conflicts=conflicts))
    work = run(f"trial {option}", sensors(20_000))
    return ratio(f"trial {option} / on the {conflicts} graph", work, explicit, 5)


def growth(option: str) -> Row:
    """Starting the process would hide a part of the growth, so it is taken off."""
    large, small, start = (run(f"trial {option}", sensors(n)) for n in (20_000, 2_000, 20))
    sides = Figure(large, less=start), Figure(small, less=start)
    return Row(f"trial {option}, n / a tenth", *sides, 13)


PLANTED = Graph("planted", "size", 256, "--count 16")
TRIAL, SMALL = run("trial", regular(50_000)), run("trial", regular(10_000))
DENSE, SPARSE = run("hss", PLANTED), run("hss", regular(60_000, 8))
DIRECT = run("trial", regular(20_000, 8))
CALLER, AMONG, TWICE, OWN = (
    run("{scripts}/bench/programs.py:" + name, DIRECT.graph)
    for name in ("call_trial", "call_among", "call_twice", "own_trial")
)
LINKED = run("hss", Graph("planted", "size", 2048, "--count 2 --external 8"))
TUNED = LINKED.adding("--constants tuned")
CLIQUE = Work(
    "compare --family complete --sizes {size} --algorithms hss --constants tuned --seeds 1",
    Graph("complete", "n", 10_000),
    large=True,
)
SWEEP = Work("compare {graph} --algorithms trial --jobs 1 --seeds 1000", regular(100, 8))
STORED = SWEEP.adding("--out {scratch}/runs.csv")
RESUMED = STORED.adding("--resume")._replace(before=STORED.command)
TENFOLD = run("hss", regular(100_000)), run("hss", regular(10_000))
MILLION = run("hss", regular(1_000_000, 8))
RANK_ZERO = MILLION._replace(command="bench/rank_zero.py {graph} 2 1024")
ALONE = Figure(RANK_ZERO, "one process")
FEW, MANY = (Figure(RANK_ZERO, f"rank 0 of {ranks}") for ranks in (2, 1024))

ROWS = {
    "simpy": ratio("trial / SimPy", TRIAL, peer("simpy", TRIAL.graph), 0.9),
    "floor": ratio("trial / bare loop", TRIAL, peer("bare_loop", TRIAL.graph), None),
    "pydistsim": Row(
        "PyDistSim / trial", Figure(peer("pydistsim", SMALL.graph)), Figure(SMALL), at_least=20
    ),
    "sparse-time": to_release("hss", SPARSE, 1.15),
    "sparse-memory": to_release("hss", SPARSE, EQUAL, "memory"),
    "plain-trial": to_release("trial", DIRECT, None),
    "plain-program": to_release("a user's trials", OWN, None),
    "call": ratio("a call of trial / trial", CALLER, DIRECT, 2),
    "subgraph": ratio("a call with among / trial", AMONG, DIRECT, None),
    "two-calls": ratio("two calls in a row / trial", TWICE, DIRECT, None),
    "mis": ratio(
        "mis-luby / trial", DIRECT._replace(command="simulate {graph} mis-luby"), DIRECT, 1.5
    ),
    "distance-time": relayed("--distance 2", "square"),
    "distance-growth": growth("--distance 2"),
    "edges-time": relayed("--edges", "line"),
    "edges-growth": growth("--edges"),
    "read-edges-time": reading(".txt", "cpu"),
    "read-edges-memory": reading(".txt", "memory"),
    "read-dimacs-time": reading(".col", "cpu"),
    "read-dimacs-memory": reading(".col", "memory"),
    "sweep-store": ratio("1,000 runs, stored / not", STORED, SWEEP, EQUAL),
    "sweep-resume": ratio("resuming them / running them", RESUMED, SWEEP, 0.05),
    "dense-default": to_release("hss", LINKED, 0.5),
    "dense-tuned": to_release("tuned hss", TUNED, 0.5),
    "dense-memory": to_release("tuned hss", TUNED, 0.6, "memory"),
    "clique-time": Row("tuned hss", Figure(CLIQUE), None),
    "clique-memory": within("tuned hss", CLIQUE, 4 * 1024),
    "planted": ratio("hss / trial", DENSE, run("trial", PLANTED), 4),
    "dsjc": ratio("hss / trial", run("hss", None), run("trial", None), 5),
    "log-trial": logging("trial", TRIAL),
    "log-hss": logging("hss", DENSE),
    "tenfold-time": ratio("hss, n / a tenth", *TENFOLD, 13),
    "tenfold-memory": ratio("hss, n / a tenth", *TENFOLD, 11, "memory"),
    "star": within("hss", run("hss", Graph("star", "n", 50_000)), 750),
    "million": within("hss", MILLION, 12 * 1024),
    "huge": within("hss", run("hss", regular(3_000_000, 8)), 16 * 1024),
    "ranks-hss": speedup("hss"),
    "ranks-trial": speedup("trial"),
    "serial-share": Row("rank 0's own work / one process", FEW, ALONE, 0.05),
    "serial-growth": Row("rank 0's own work, 1,024 / 2 ranks", MANY, FEW, 1.1),
}
