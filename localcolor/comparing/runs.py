"""What the runs of a comparison measure, and its summary over the seeds."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from localcolor.comparing.instances import GraphFacts, Instance
from localcolor.comparing.intervals import mean_interval, share_interval
from localcolor.comparing.recipes import Recipe
from localcolor.comparing.sweep import Point
from localcolor.comparing.user_functions import UserFunction
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.run_options import Settings
from localcolor.model.version import __version__

REFERENCE = "networkx-greedy"
"""The name under which networkx's sequential greedy coloring stands beside the algorithms."""


class Task(NamedTuple):
    """All that a worker needs for one run."""

    graph: Graph | Recipe
    settings: Settings = Settings()
    program: UserFunction | None = None
    colors: bool = True
    """Whether it runs as under `run`, and not as under `simulate`."""
    check: str | UserFunction | None = None
    problem: Problem | None = None
    """`None` leaves it to the worker to pose, from `lists` and `read`."""
    lists: Mapping[str, Any] = {}
    read: ReadOptions = DEFAULTS
    metrics: Mapping[str, UserFunction] = {}


class Identity(NamedTuple):
    """Digests of all that decides a run's measurement, beside its seed."""

    graph: str
    options: str
    program: str
    metrics: Mapping[str, str]
    """The user's own, by name."""
    built_ins: str
    version: str = __version__

    def difference_from(self, other: "Identity") -> str | None:
        """Why the run `other` cannot stand for this one, or `None` if it can.

        Releases give the same results, so only within one does other source mean an edit.
        """
        differs = {
            "the graph has": self.graph != other.graph,
            "the options have": self.options != other.options,
            "the program's text has": self.program != other.program,
            "the metrics have": not self.metrics.items() <= other.metrics.items(),
            "the source of the built-in algorithms has": (
                self.version == other.version and self.built_ins != other.built_ins
            ),
        }
        return next((f"{what} changed" for what, holds in differs.items() if holds), None)


class Started(NamedTuple):
    """A worker's word that a run begins."""

    graph: GraphFacts | None
    """If the worker has drawn it."""


class Measurement(NamedTuple):
    """`None` stands for what a run did not measure."""

    rounds: int | None = None
    active_rounds: int | None = None
    messages: int | None = None
    colors: int | None = None
    bits: int | None = None
    largest_message: int | None = None
    seconds: float | None = None
    """CPU time, from the loaded graph to the verified result."""
    error: str | None = None
    timed_out: bool = False
    valid: bool | None = None
    """False for a run that faults have damaged."""
    conflicts: int | None = None
    uncolored: int | None = None
    failed: int | None = None
    crashed: int | None = None
    physical_rounds: int | None = None
    physical_messages: int | None = None
    mean_commit_round: float | None = None
    solution_size: int | None = None
    """Colors, vertices of a set, or edges of a matching."""
    virtual_rounds: int | None = None
    """With `distance` or `edges`: the rounds as the algorithm sees them."""
    changed: int | None = None
    """With `repair`: how many took another color."""
    commits: tuple[tuple[int, int], ...] = ()
    """Each round in which vertices committed, with their number."""
    notes: tuple[str, ...] = ()
    own: Mapping[str, float | None] = {}
    """The values of the user's metrics."""
    graph: GraphFacts | None = None
    """If the worker drew it."""
    transient: bool = False
    """The error may not recur, as when memory ran out. Such a run is not stored."""

    def value(self, metric: str) -> Any:
        return getattr(self, metric) if metric in MEASURED else self.own.get(metric)

    @property
    def is_well_formed(self) -> bool:
        """For one that was read from a file."""
        numbers = [self.value(name) for name in (*MEASURED, *self.own) if name != "error"]
        numbers += [n for pair in (*self.commits, (self.graph or ())[:3]) for n in pair]
        texts = isinstance(self.error, str | None)
        return texts and all(isinstance(number, int | float | None) for number in numbers)


MEASURED = Measurement._fields[: Measurement._fields.index("commits")]
COLUMNS = ("graph", "size", "vertices", "edges", "max_degree", "algorithm", "options", "seed")


class Spread(NamedTuple):
    """In decimals, since some schedules are too long for a float."""

    mean: Decimal
    deviation: Decimal | None
    """The sample standard deviation, if there are several values."""
    least: Decimal
    median: Decimal
    p95: Decimal
    """The least value that 95% of the runs stay within."""
    max: Decimal
    runs: int

    def interval(self, level: float, share: bool = False) -> tuple[Decimal, Decimal] | None:
        """The confidence interval of the mean. The values of a `share` are 0 and 1."""
        if share:
            return share_interval(float(self.mean), self.runs, level)
        if self.deviation is None:
            return None
        return mean_interval(self.mean, self.deviation, self.runs, level)


def spread_of(numbers: Sequence[float]) -> Spread:
    values = sorted(map(Decimal, numbers))
    deviation = statistics.stdev(values) if values[1:] else None
    p95 = values[math.ceil(len(values) * 95 / 100) - 1]
    mean, median = statistics.mean(values), statistics.median(values)
    return Spread(mean, deviation, values[0], median, p95, values[-1], len(values))


@dataclass(frozen=True, eq=False)
class Series:
    """One algorithm on one graph at one point of the grid, over all seeds."""

    instance: Instance
    algorithm: str
    point: Point = ()
    """The choices that are not the graph's."""
    effective: Point = ()
    """Those among them that this algorithm reads."""
    constants: str | None = None
    """The set of constants that it reads, if that is fixed and not the default."""
    problem: str | None = "coloring"
    runs: dict[int | None, Measurement] = field(default_factory=dict)
    """By seed. Series that differ only in choices without effect share this."""

    def record(self, seed: int | None, run: Measurement) -> None:
        self.runs[seed] = run
        if self.instance.fresh and run.graph:
            self.instance.drawn[seed] = run.graph

    @property
    def is_reference(self) -> bool:
        return self.algorithm == REFERENCE

    @property
    def label(self) -> str:
        return self.label_with(self.effective)

    def label_with(self, point: Point) -> str:
        constants = [f"({self.constants})"] if self.constants else []
        return " ".join([self.algorithm, *constants, *map(str, point)])

    @property
    def failures(self) -> dict[int | None, Measurement]:
        return {seed: run for seed, run in self.runs.items() if run.error is not None}

    def spread(self, metric: str) -> Spread | None:
        """Over the runs that measured `metric`. NaN and infinity count as not measured."""
        measured = (run.value(metric) for run in self.runs.values())
        values = [value for value in measured if value is not None and abs(value) < math.inf]
        return spread_of(values) if values else None


class SeriesJob(NamedTuple):
    """The runs of one series."""

    series: Series
    task: Task
    seeds: Sequence[int | None]
    identity: Identity
    """Without the graph's digest, which takes time and may depend on the seed."""

    def task_for(self, seed: int | None) -> Task:
        task, instance = self.task, self.series.instance
        graph = instance.graph_for(seed) if instance.fresh else task.graph
        return task._replace(graph=graph, settings=replace(task.settings, seed=seed or 0))


def distinct(series: Sequence[Series]) -> list[Series]:
    """Without those that share the runs of an earlier one."""
    first: dict[int, Series] = {}
    return [each for each in series if first.setdefault(id(each.runs), each) is each]


def failures_of(series: Sequence[Series]) -> Iterator[tuple[str, bool]]:
    """One message for each series with a failed run, and whether all of those timed out."""
    for each in (each for each in distinct(series) if each.failures):
        (seed, run), *others = each.failures.items()
        place = f"{each.label} on {each.instance.name}" + ("" if seed is None else f", seed {seed}")
        more = f" (and {len(others):,} other seed{'s' * (len(others) > 1)})" if others else ""
        yield f"{place}{more}: {run.error}", all(r.timed_out for r in each.failures.values())
