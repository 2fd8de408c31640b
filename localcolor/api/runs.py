"""Coloring a graph, or running any vertex program on it."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import networkx as nx

from localcolor.api.arguments import converted, named, settings_of
from localcolor.api.recording import Recording, check_outputs
from localcolor.files.text.atomic import FilePath
from localcolor.logs.sink import LogTarget
from localcolor.model.conflicts import LineGraph
from localcolor.model.errors import InputError
from localcolor.model.result import Result, Simulation
from localcolor.model.run_options import MODEL_OPTIONS, RUN_OPTIONS, Settings
from localcolor.running.blocking import run_async, run_blocking
from localcolor.running.checks import check_of
from localcolor.running.coloring import solve_async
from localcolor.running.execution import Harness
from localcolor.running.inputs import inputs_of
from localcolor.running.network_view import ports_file
from localcolor.running.problems import problem_for
from localcolor.running.simulation import run_program
from localcolor.running.user_programs import Function, program_file

Palettes = Mapping[Any, Iterable[Hashable]] | FilePath | None
Precolor = Mapping[Any, Hashable] | FilePath | None
Inputs = Mapping[Any, Any] | FilePath | None
Report = FilePath | bool | None
Check = Callable[..., object] | str | None
Finished = TypeVar("Finished", Result, Simulation)


def color(
    graph: Any,
    algorithm: str | Function = "hss",
    *,
    palettes: Palettes = None,
    precolor: Precolor = None,
    repair: Precolor = None,
    log: LogTarget | None = None,
    report: Report = None,
    **options: Any,
) -> Result:
    """Color a graph by message exchange, and return the verified result.

    `graph` is a networkx graph, or anything that networkx can make one of. `algorithm` is a
    built-in name, `"path/to/file.py:function"`, or an async function of a `Node`.

    `palettes` maps each vertex to its colors, or is `"deg+1"`, `"random:K"` or a file; the default
    is 1..Δ+1. `precolor` maps some vertices to colors that they keep. `repair` is an earlier
    coloring, which is changed only where it has to be. With `edges=True`, the keys of all three
    are edges `(u, v)`.

    `log` is a JSON Lines file to write, or a structlog logger. `report` names the replay page,
    which a notebook also shows with the result; `True` only shows it. The other options are those
    of `localcolor run`, with underscores: `seed`, `distance`, `edges`, `recolor`, ...

    Directions, parallel edges and loops do not affect what a proper coloring is. Raises
    `InputError` for bad input, and `RunError` if a vertex program fails, stalls or gives an
    improper coloring. A run with faults returns its damage instead: see `Result.valid`.
    """
    given: dict[str, Any] = {"palettes": palettes, "precolor": precolor, "repair": repair}
    given |= {"log": log, "report": report}
    return run_blocking(partial(color_async, graph, algorithm, **given, **options))


async def color_async(
    graph: Any,
    algorithm: str | Function = "hss",
    *,
    palettes: Palettes = None,
    precolor: Precolor = None,
    repair: Precolor = None,
    log: LogTarget | None = None,
    report: Report = None,
    **options: Any,
) -> Result:
    """`color` for async programs. Under trio, the vertices are tasks of the caller's own loop."""
    name, function = named(algorithm)
    settings = settings_of(name, options, RUN_OPTIONS)
    problem = problem_for(converted(graph), settings, palettes, precolor, repair)
    if isinstance(problem.conflict_graph, LineGraph) and isinstance(graph, nx.Graph):
        problem = replace(problem, conflict_graph=problem.conflict_graph.written_as(graph.edges()))
    run = partial(solve_async, problem, settings, function=function)
    files: list[object] = [palettes, precolor, repair]
    return await run_async(partial(_recorded, run, settings, log, report, files))


def simulate(
    graph: Any,
    program: str | Function,
    *,
    inputs: Inputs = None,
    log: LogTarget | None = None,
    report: Report = None,
    check: Check = None,
    **options: Any,
) -> Simulation:
    """Run any vertex program under the model's rules, and return what each vertex committed.

    `program` is a built-in such as `"mis-luby"`, `"path/to/file.py:function"`, or an async function
    of a `Node`. Each vertex finds its entry of `inputs`, or `None`, in `node.input`.

    `check` is `"mis"`, `"matching"`, `"coloring"`, or a function `check(graph, outputs)` that
    rejects by raising or by returning false. Rejected outputs are a `RunError`. A built-in is
    always checked.
    """
    given: dict[str, Any] = {"inputs": inputs, "log": log, "report": report, "check": check}
    return run_blocking(partial(simulate_async, graph, program, **given, **options))


async def simulate_async(
    graph: Any,
    program: str | Function,
    *,
    inputs: Inputs = None,
    log: LogTarget | None = None,
    report: Report = None,
    check: Check = None,
    **options: Any,
) -> Simulation:
    """`simulate` for async programs."""
    name, function = named(program)
    settings, network = settings_of(name, options, MODEL_OPTIONS), converted(graph)
    given = inputs_of(network, inputs, ids_are_indexes=settings.ids is settings.ports is None)
    judge = check_of(check, settings.timeout)
    run = partial(run_program, network, given, function, settings, check=judge)
    files: list[object] = [inputs, program_file(check) if isinstance(check, str) else None]
    return await run_async(partial(_recorded, run, settings, log, report, files))


async def _recorded(
    run: Callable[[Harness], Awaitable[Finished]],
    settings: Settings,
    log: LogTarget | None,
    report: Report,
    inputs: list[object],
) -> Finished:
    inputs = [*inputs, settings.ids, ports_file(settings.ports), program_file(settings.algorithm)]
    check_outputs({"log": log, "report": report}, inputs)
    recording = Recording(log, report)
    if settings.log_messages and recording.sink is None:
        raise InputError("logging messages needs a log. Pass log='run.jsonl'.")
    with recording.kept():
        finished = await run(Harness(log=recording.sink))
        return replace(finished, _replay=recording.page(inline=True))
