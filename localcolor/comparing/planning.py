"""The runs that a comparison makes on one graph, and what identifies each for `--resume`."""

import dataclasses
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from actors.rules import Rules
from localcolor.comparing.algorithms import ComparedAlgorithm
from localcolor.comparing.digests import built_ins_digest, digest, file_digest
from localcolor.comparing.instances import Instance, is_path
from localcolor.comparing.recipes import Recipe
from localcolor.comparing.runs import REFERENCE, Identity, Series, SeriesJob, Task
from localcolor.comparing.sweep import Point, values_at
from localcolor.comparing.user_functions import UserFunction, spec_digest
from localcolor.files.colors.palettes import is_random
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings
from localcolor.running.faults import with_faults
from localcolor.running.identifiers import identifiers
from localcolor.running.network_view import announced, port_orders
from localcolor.running.problems import problem_for
from localcolor.running.user_programs import program_file

_CONFLICTS = ("distance", "edges")
"""The options that say which vertices or edges must differ."""


@dataclass
class Plan:
    """`add` takes the graphs one by one, and fills the series, the jobs and the notes."""

    grid: Mapping[tuple[Point, ComparedAlgorithm], Settings]
    seeds: Sequence[int]
    lists: Mapping[str, Any]
    read: ReadOptions
    metrics: Mapping[str, UserFunction]
    constants: str | None
    """The set of constants, if it is fixed and not the default."""
    series: list[Series] = field(default_factory=list)
    jobs: list[SeriesJob] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _identities: dict[tuple[Point, ComparedAlgorithm], Identity] = field(default_factory=dict)

    def add(self, instance: Instance, graph: Graph) -> None:
        """An algorithm is not run again for a choice that it does not read."""
        self.notes += instance.notes
        with _naming(instance):
            self._check_against(graph)
        planned: dict[tuple[Point, ComparedAlgorithm], Series] = {}
        posed: dict[Point, Task] = {}
        references: dict[Point, tuple[Task, Settings]] = {}
        for (point, algorithm), settings in self.grid.items():
            effective = tuple(choice for choice in point if choice.affects(algorithm))
            if (effective, algorithm) not in planned:
                task = Task(instance.graph)
                if algorithm.colors:
                    posing = _only(point, *_CONFLICTS, "known", kind="lists")
                    if posing not in posed:
                        posed[posing] = self._posed(instance, graph, posing, settings)
                    task = posed[posing]
                    references.setdefault(_only(point, *_CONFLICTS), (task, settings))
                task = task._replace(
                    settings=settings,
                    program=algorithm.sent,
                    check=algorithm.check,
                    colors=algorithm.colors,
                    metrics=self.metrics,
                )
                constants = self.constants if algorithm.reads("constants") else None
                series = Series(
                    instance, algorithm.name, point, effective, constants, algorithm.problem
                )
                planned[effective, algorithm] = series
                self.jobs.append(
                    SeriesJob(series, task, self.seeds, self._identity(point, algorithm))
                )
            self.series.append(replace(planned[effective, algorithm], point=point))
        for point, (task, settings) in references.items():
            self._add_reference(instance, point, task, settings)

    def _check_against(self, graph: Graph) -> None:
        """Refuse, before any run, the options that name vertices or bound the graph's size."""
        each_kind = {
            (id(s.ids), id(s.crash), id(s.ports), str(s.known)): s for s in self.grid.values()
        }
        for settings in each_kind.values():
            identifiers(graph, settings)
            with_faults(Rules(), settings, graph)
            announced(graph, settings)
            if settings.ports not in ("sorted", "random"):
                port_orders(graph, settings)

    def _add_reference(
        self, instance: Instance, point: Point, task: Task, settings: Settings
    ) -> None:
        chosen = {name: getattr(settings, name) for name in _CONFLICTS}
        task = task._replace(settings=Settings(algorithm=REFERENCE, **chosen), lists={})
        identity = Identity("", digest(chosen), REFERENCE, {}, "")
        self.series.append(Series(instance, REFERENCE, point, point))
        self.jobs.append(
            SeriesJob(self.series[-1], task, self.seeds if instance.fresh else [None], identity)
        )

    def _lists_at(self, point: Point) -> dict[str, Any]:
        lists = {**self.lists, **values_at(point, "lists")}
        return {name: given for name, given in lists.items() if given is not None}

    def _posed(self, instance: Instance, graph: Graph, point: Point, settings: Settings) -> Task:
        """Workers get the problem as it was read here, unless they must draw a part of it."""
        lists = self._lists_at(point)
        with _naming(instance):
            problem = problem_for(
                graph, replace(settings, seed=self.seeds[0]), **lists, read=self.read
            )
        self.notes += (f"{instance.name}: {text}" for text in problem.notes)
        drawn = instance.fresh or is_random(lists.get("palettes"))
        if not drawn and (lists or not isinstance(instance.graph, Recipe)):
            return Task(graph, problem=replace(problem, notes=()))
        if "precolor" in lists:  # It may have come from a pipe, which can be read only once.
            labels, given = problem.conflicts.labels, problem.precolored.items()
            lists["precolor"] = {labels[vertex]: problem.color(color) for vertex, color in given}
        return Task(instance.graph, lists=lists, read=self.read)

    def _identity(self, point: Point, algorithm: ComparedAlgorithm) -> Identity:
        """Options at their defaults are left out, so that a new option changes no identity."""
        if (point, algorithm) not in self._identities:
            settings = self.grid[point, algorithm]
            options = changed_options(settings) | {"edition": settings.edition}
            if lists := self._lists_at(point) if algorithm.colors else {}:
                options |= lists | {"read": _changed(self.read, ReadOptions())}
            del options["algorithm"]
            check = (
                algorithm.check.digest
                if isinstance(algorithm.check, UserFunction)
                else algorithm.check
            )
            self._identities[point, algorithm] = Identity(
                "",
                digest([(name, _with_content(options[name])) for name in sorted(options)], check),
                algorithm.sent.digest if algorithm.sent else algorithm.spec,
                {name: function.digest for name, function in self.metrics.items()},
                built_ins_digest(),
            )
        return self._identities[point, algorithm]


def changed_options(settings: Settings) -> dict[str, Any]:
    """Those that are not at their defaults, without the seed. A parameter is `param.NAME`."""
    changed = _changed(settings, Settings(algorithm="", seed=settings.seed))
    params = changed.pop("params", {})
    return changed | {f"param.{name}": value for name, value in params.items()}


def _changed(chosen: Any, default: Any) -> dict[str, Any]:
    values = {each.name: getattr(chosen, each.name) for each in dataclasses.fields(default)}
    return {name: v for name, v in values.items() if _differs(v, getattr(default, name))}


def _differs(value: Any, default: Any) -> bool:
    return value is not None if default is None else value != default


def _with_content(value: Any) -> Any:
    """An option that names a file, or a function in one, stands for what the file holds."""
    if not is_path(value):
        return value
    text = os.fspath(value)
    if os.path.isfile(program_file(text) or ""):
        return spec_digest(text)
    is_file = text == "-" or (os.path.exists(text) and not os.path.isdir(text))
    return [text, file_digest(text)] if is_file else text


def _only(point: Point, *options: str, kind: str | None = None) -> Point:
    return tuple(c for c in point if c.kind == kind or (c.kind == "option" and c.name in options))


@contextmanager
def _naming(instance: Instance) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"for {instance.name}: {error}") from None
