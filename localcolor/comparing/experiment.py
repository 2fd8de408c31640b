"""A comparison, from what the user asked for to its rows: graphs × grid × algorithms × seeds."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from localcolor.comparing import instances
from localcolor.comparing.algorithms import (
    Algorithms,
    ComparedAlgorithm,
    compared_algorithms,
    listed,
)
from localcolor.comparing.metrics import TABLE_HEADERS, TIMEOUT_OF_ALL
from localcolor.comparing.own_metrics import Metrics, chosen_metrics
from localcolor.comparing.planning import Plan, changed_options
from localcolor.comparing.recipes import OwnFamily, families_of
from localcolor.comparing.runs import COLUMNS, MEASURED, Series, SeriesJob
from localcolor.comparing.sweep import LISTS, Convert, Point, axes_of, values_at
from localcolor.comparing.user_functions import AnyFunction, UserFunction
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.run_options import RUN_OPTIONS, Settings
from localcolor.model.wording import listing
from localcolor.running.assembly import resolved
from localcolor.running.user_programs import program_file

MOST_RUNS = 10_000_000
_ALL_COLUMNS = (*COLUMNS, *MEASURED, "problem")


@dataclass(frozen=True)
class Request:
    graphs: Mapping[str, Any]
    """Files and Python objects, by name."""
    algorithms: Algorithms
    settings: Settings
    seeds: int | Sequence[int]
    """How many, counted from the seed of the settings, or which."""
    families: Sequence[str | AnyFunction] = ()
    family_options: Mapping[str, Any] = field(default_factory=dict)
    sizes: Sequence[int] = ()
    fresh_graphs: bool = False
    vary: Mapping[str, Iterable[Any]] = field(default_factory=dict)
    convert: Convert = lambda kind, name, given: given
    lists: Mapping[str, Any] = field(default_factory=dict)
    """The options that give colors by vertex, such as `palettes`."""
    read: ReadOptions = DEFAULTS
    check: str | AnyFunction | None = None
    metrics: Metrics = ()


class Experiment:
    """Checks the request when made. `prepare` loads the graphs, and plans the jobs."""

    def __init__(self, request: Request) -> None:
        if not request.graphs and not request.families:
            raise InputError("there is nothing to compare on. Name graph files, or a --family.")
        self._request, given = request, listed(request.algorithms)
        self._families = families_of(request.families, for_workers=request.fresh_graphs)
        self.algorithms = compared_algorithms(given, request.check, request.settings.timeout)
        self.axes = axes_of(
            request.vary, request.convert, self.algorithms, self._families, _ALL_COLUMNS
        )
        varied = [axis[0].column for axis in self.axes]
        chosen = chosen_metrics(request.metrics, {*_ALL_COLUMNS, *TABLE_HEADERS, *varied})
        self.metrics = list(chosen)
        """Those that the user has chosen for tables and plots."""
        self._own_metrics = {name: function for name, function in chosen.items() if function}
        self._settings = request.settings
        if {"bits", "largest_message"} & set(self.metrics):
            self._settings = replace(self._settings, measure_bits=True)
        self.options = changed_options(self._settings) | dict(request.lists)
        """The choices that all runs share, where they are not the default."""
        del self.options["algorithm"]
        if request.read.range:
            self.options["range"] = request.read.range
        self.own_timeout = not self._given("timeout") and any(a == "all" for _, a in given)
        """Whether the limit on time is ours, so that passing it is a finding and no failure."""
        self.seeds = self._checked_seeds()
        self._check()
        self.algorithms = [each.for_workers(self.uses("isolate")) for each in self.algorithms]
        self.series: list[Series] = []
        self.jobs: list[SeriesJob] = []
        self.notes: list[str] = []

    def _checked_seeds(self) -> Sequence[int]:
        seeds, first = self._request.seeds, self._settings.seed
        count = len(self.algorithms) * max(1, len(self._request.sizes))
        count *= math.prod(map(len, self.axes)) * (seeds if isinstance(seeds, int) else len(seeds))
        if count > MOST_RUNS:
            raise InputError(
                f"this would be over {MOST_RUNS:,} runs. Vary less, or use fewer seeds."
            )
        if isinstance(seeds, int):
            return range(first, Settings(seed=first + seeds - 1).seed + 1)
        if first:
            raise InputError("--seed is the first of a number of seeds. With a list, leave it out.")
        return list(dict.fromkeys(Settings(seed=seed).seed for seed in seeds))

    def _check(self) -> None:
        request, params = self._request, self._settings.params or {}
        own_families = [family for family in self._families if isinstance(family, OwnFamily)]
        for_families = [name for name in params if any(f.takes(name) for f in own_families)]
        fixed = {"param": params, "family": [*request.family_options, *for_families]}
        for first, *_ in self.axes:
            if first.name in fixed.get(first.kind, self.options):
                as_param = first.kind == "param" or first.name in for_families
                flag = f"param {first.name}" if as_param else first.column.removeprefix("option.")
                raise InputError(f"--{flag} and --vary {first.column} are both given. Drop one.")
        for name in params:
            if name not in for_families and not any(each.takes(name) for each in self.algorithms):
                raise InputError(f"--param {name} fits none of these algorithms.")
        all_files = not self._families and all(map(instances.is_path, request.graphs.values()))
        if request.read.range and not all_files:
            raise InputError("--range joins the positions in a file, so all graphs must be files.")
        if request.fresh_graphs and (
            "graph_seed" in request.family_options or self._given("graph_seed")
        ):
            raise InputError(
                "--fresh-graphs draws each graph with its run's seed. Drop --graph-seed."
            )

    def _values(self, option: str) -> list[Any]:
        choices = (c for axis in self.axes for c in axis if c.kind != "param" and c.name == option)
        return [self.options.get(option), *(choice.value for choice in choices)]

    def _given(self, option: str) -> bool:
        return option in self.options or len(self._values(option)) > 1

    def uses(self, option: str) -> bool:
        """Whether any run has this option."""
        return any(self._values(option))

    @property
    def faulty(self) -> bool:
        return any(map(self.uses, ("loss", "delay", "crash")))

    @property
    def inputs(self) -> list[Any]:
        """The files that it may read."""
        named = [*self._request.graphs.values()]
        named += [v for name in (*LISTS, "ids", "ports") for v in self._values(name)]
        named += [program_file(algorithm.spec) for algorithm in self.algorithms]
        named += [family.file for family in self._families if isinstance(family, OwnFamily)]
        functions = [
            *self._own_metrics.values(),
            *(algorithm.check for algorithm in self.algorithms),
        ]
        named += [program_file(f.spec or "") for f in functions if isinstance(f, UserFunction)]
        return [path for path in named if instances.is_path(path)]

    def prepare(self) -> None:
        request, constants = self._request, self.options.get("constants")
        points = itertools.product(*(axis for axis in self.axes if axis[0].kind != "family"))
        grid = {
            (p, e): self._settings_at(p, e) for e, p in itertools.product(self.algorithms, points)
        }
        plan = Plan(grid, self.seeds, request.lists, request.read, self._own_metrics, constants)
        generated = instances.generated(
            self._families,
            request.family_options,
            self._settings.params or {},
            request.sizes,
            [axis for axis in self.axes if axis[0].kind == "family"],
            self.seeds[0] if request.fresh_graphs else None,
        )
        for instance, graph in itertools.chain(
            instances.loaded(request.graphs, request.read), generated
        ):
            plan.add(instance, graph)
        self.series, self.jobs = plan.series, plan.jobs
        self.notes = list(dict.fromkeys(plan.notes))

    def _settings_at(self, point: Point, algorithm: ComparedAlgorithm) -> Settings:
        params = {**(self._settings.params or {}), **values_at(point, "param")}
        chosen = {name: v for name, v in values_at(point, "option").items() if v is not None}
        chosen |= {n: getattr(Settings, n) for n in RUN_OPTIONS if algorithm.cannot_take(n)}
        chosen["algorithm"] = algorithm.spec
        if params:
            chosen["params"] = {name: v for name, v in params.items() if algorithm.takes(name)}
        if self.own_timeout:
            chosen["timeout"] = TIMEOUT_OF_ALL
        settings = replace(self._settings, **chosen)
        resolved(settings, algorithm.function, algorithm.colors)  # It refuses what cannot run.
        return settings

    def options_without_effect(self) -> Iterator[str]:
        """Sentences on the options of colorings that other algorithms here run without."""
        for option in filter(self._given, (*RUN_OPTIONS, *LISTS)):
            if names := [each.name for each in self.algorithms if each.cannot_take(option)]:
                yield f"{option.replace('_', '-')} has no effect on {listing(names)}."

    def rows(self) -> Iterator[dict[str, Any]]:
        """One for each run. Each has the shared options, so that tables can be joined."""
        shared = self.options | ({"fresh_graphs": True} if self._request.fresh_graphs else {})
        options = " ".join(f"{name}={_short(value)}" for name, value in shared.items())
        for series in self.series:
            instance = series.instance
            varied = dict.fromkeys(a[0].column for a in self.axes if a[0].column != "size")
            varied |= {c.column: c.given for c in (*instance.point, *series.point)}
            for seed, run in series.runs.items():
                facts = (instance.facts_for(seed) or (None,) * 3)[:3]
                cells = (instance.name, instance.size, *facts, series.algorithm)
                more = (None if series.is_reference else options, seed)
                row = dict(zip(COLUMNS, (*cells, *more), strict=True)) | varied
                row |= {name: run.value(name) for name in MEASURED}
                row["problem"] = series.problem
                yield row | {name: run.value(name) for name in self._own_metrics}


def _short(value: Any) -> str:
    """Mappings by vertex, which Python callers can pass, are too long for a cell."""
    text = str(value)
    return text if instances.is_path(value) or len(text) < 200 else f"<{type(value).__name__}>"
