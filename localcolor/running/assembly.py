"""From an algorithm's name, or a user's function, to the vertex program that a run executes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import eq
from typing import Any, NamedTuple

from actors.node import Program
from localcolor.model.conflicts import LineGraph
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.problems import PROBLEMS
from localcolor.model.run_options import Settings
from localcolor.running.faults import crash_text
from localcolor.running.identifiers import Identifiers, identifiers
from localcolor.running.network_view import with_view
from localcolor.running.user_programs import (
    FileProgram,
    Function,
    check_arguments,
    is_variant,
    program_file,
)
from protocol.basics.parameters import Parameters
from protocol.catalog import ALGORITHMS, BUILT_INS, Algorithm, call_name
from protocol.hosting.phases import phase_in_call

_NO_RECOLORING = (
    "recolor only compacts here: with given or kept colors, or with lists that begin differently, "
    "another pass could add colors."
)


class Assembly(NamedTuple):
    settings: Settings
    """As the log records them, with nothing left to look up in a file."""
    program: Program
    phases: tuple[str, ...]
    inputs: Sequence[Any]
    ids: Identifiers | None = None
    notes: tuple[str, ...] = ()
    call: str | None = None
    """The name of the call that colors the conflict graph, if there is one."""
    ports: Sequence[Sequence[int]] | None = None
    """For each vertex, its neighbors' indexes in the order of its ports."""


def resolved(
    settings: Settings, function: Function | None = None, colors: bool = True
) -> tuple[Settings, Function]:
    """The program that `settings` names, unless it is given, and whether it is a variant.

    `colors` says whether the run is a coloring run, or a simulation.
    """
    name = settings.algorithm
    if function is None and name in BUILT_INS:
        _check_built_in(BUILT_INS[name], settings, colors)
        return settings, BUILT_INS[name].program
    if function is None and not colors and program_file(name) is None:
        others = ", ".join(each for each in BUILT_INS if each not in ALGORITHMS)
        raise InputError(
            f"unknown program {name!r}. Choose from {others}, "
            "or name your own as path/to/file.py:function."
        )
    function = function or FileProgram(name, settings.timeout)
    if is_variant(function) and not colors:
        raise InputError(f"{name} colors a graph. Run it with color, not simulate.")
    check_arguments(function, name, settings.params or {})
    return replace(settings, based_on="hss" if is_variant(function) else None), function


def _check_built_in(record: Algorithm, settings: Settings, colors: bool) -> None:
    if colors != (record.problem == "coloring"):
        command, function = ("simulate", "simulate") if colors else ("run", "color")
        raise InputError(
            f"{record.name} finds {PROBLEMS[record.problem].title}, so it runs with "
            f"`localcolor {command}` or `localcolor.{function}`."
        )
    for name in (name for name in settings.params or () if name != record.calls):
        remedy = "It is for your own programs; the built-in ones have options."
        if record.calls:
            remedy = f"Its only parameter is {record.calls}."
        raise InputError(f"{record.name} takes no --param {name}. {remedy}")
    if settings.ports is not None and record.needs_ids:
        able = (n for n, r in BUILT_INS.items() if r.problem == record.problem and not r.needs_ids)
        raise InputError(
            f"{record.name} needs IDs, and with --ports vertices have none. "
            f"These need no IDs: {', '.join(able)}."
        )


def assemble(problem: Problem, settings: Settings, function: Function | None = None) -> Assembly:
    """The chosen algorithm, inside the passes that the problem and the settings ask for."""
    if (problem.distance, problem.edges) != (settings.distance, settings.edges):
        raise ValueError("the problem was posed for other settings. Make it with problem_for.")
    if settings.ports is not None and (problem.conflict_graph or problem.old is not None):
        raise InputError("distance, edges and repair need IDs, and with --ports there are none.")
    settings, function = resolved(settings, function)
    record = ALGORITHMS.get(settings.family)
    told = {"parameters": Parameters.of(settings, problem.uniform)} if record else {}
    program = with_arguments(function, settings, told, settings.params or {})
    phases = record.phases if record else ("main",)
    assembly = Assembly(settings, program, phases, _coloring_inputs(problem))
    name = call_name(settings.algorithm)
    if settings.compact or problem.old is not None:
        assembly = _compacted(problem, assembly)
    if problem.old is not None:
        assembly, name, record = _repaired(problem, assembly, name, record), "repair", None
    elif problem.precolored:
        assembly, record = _precolored(assembly), None
    if problem.conflict_graph:
        assembly = _on_conflict_graph(problem, assembly, name, record)
    return on_the_network(problem.graph, assembly)


def _compacted(problem: Problem, inner: Assembly) -> Assembly:
    from protocol.passes.compact import PHASES, compacted

    passes, notes = inner.settings.recolor, inner.notes
    if passes and not _palettes_begin_alike(problem):
        passes, notes = 0, (*notes, _NO_RECOLORING)
    program = partial(compacted, program=inner.program, passes=passes)
    phases = (*inner.phases, *PHASES[: 1 + bool(passes)])
    return inner._replace(program=program, phases=phases, notes=notes)


def _palettes_begin_alike(problem: Problem) -> bool:
    """Whether all offer the same colors first, and none is fixed. Only the first Δ+1 matter."""
    if problem.precolored or problem.old:
        return False
    beginning = max(problem.palettes, key=len, default=())[: problem.conflicts.max_degree + 1]
    return all(all(map(eq, palette, beginning)) for palette in set(problem.palettes))


def _precolored(inner: Assembly) -> Assembly:
    from protocol.passes.precolor import PHASE, precolored

    program = partial(precolored, program=inner.program, first_phase=inner.phases[0])
    return inner._replace(program=program, phases=(PHASE, *inner.phases))


def _repaired(problem: Problem, inner: Assembly, name: str, record: Algorithm | None) -> Assembly:
    """This pass also announces the given colors."""
    from protocol.calls import Subroutine
    from protocol.passes.repair import PHASE, repaired

    coloring = Subroutine(name, inner.program, inner.phases[0], record)
    program = partial(repaired, coloring=coloring, only_listed=problem.kind == "lists")
    first = "main" if problem.conflict_graph else PHASE  # There, the call is named for the pass.
    return inner._replace(program=program, phases=(first, *inside_call(name, inner.phases)))


def _coloring_inputs(problem: Problem) -> Sequence[Any]:
    """For each vertex of the colored graph: its palette, its given color, or its old color.

    A default palette on a conflict graph is left out. Its size is for the vertex to find out.
    """
    inputs: Sequence[Any] = problem.palettes
    if problem.conflict_graph and problem.kind != "lists":
        inputs = [None] * len(inputs)
    if problem.old:
        from protocol.passes.repair import Old

        old = problem.old
        inputs = [Old(old[v], given) if v in old else given for v, given in enumerate(inputs)]
    if problem.precolored:
        from protocol.passes.precolor import Given

        fixed = problem.precolored
        inputs = [Given(fixed[v]) if v in fixed else given for v, given in enumerate(inputs)]
    return inputs


def _on_conflict_graph(
    problem: Problem, assembly: Assembly, name: str, record: Algorithm | None
) -> Assembly:
    """The whole assembly as one call. `record` is the built-in, if its input is just a palette."""
    from protocol.calls import Subroutine
    from protocol.passes.conflicts import on_conflict_graph

    inputs, settings = assembly.inputs, assembly.settings
    if isinstance(problem.conflict_graph, LineGraph):
        numbers: Sequence[int] = range(problem.graph.n)
        if ids := identifiers(problem.graph, settings):
            numbers, settings = ids.numbers, replace(settings, ids=ids.logged)  # Reads a file once.
        by_neighbor: list[dict[int, Any]] = [{} for _ in numbers]
        for (u, v), given in zip(problem.conflict_graph.ends, inputs, strict=True):
            if given is not None:
                by_neighbor[u][numbers[v]] = by_neighbor[v][numbers[u]] = given
        inputs = by_neighbor
    first_color = None  # Where some colors are names, the color 1 may have another code.
    if problem.kind != "lists":
        first_color = problem.color_names.index(1) if problem.color_names else 1
    coloring = Subroutine(name, assembly.program, assembly.phases[0], record)
    program = on_conflict_graph(coloring, problem.distance, problem.edges, first_color)
    phases = (*inside_call(name, assembly.phases), f"{name}/relay")
    return Assembly(settings, program, phases, inputs, notes=assembly.notes, call=name)


def inside_call(name: str, phases: Sequence[str]) -> tuple[str, ...]:
    return tuple(phase_in_call(name, phase) for phase in phases)


def with_arguments(
    function: Function, settings: Settings, told: dict[str, Any], params: Mapping[str, Any]
) -> Program:
    if settings.isolate:
        from localcolor.running.isolation import Isolated

        return partial(Isolated(function, settings.algorithm, params), **told)
    return partial(function, **told, **params) if told or params else function


def on_the_network(graph: Graph, assembly: Assembly) -> Assembly:
    """The pass that any program can run under."""
    settings = replace(assembly.settings, crash=crash_text(assembly.settings.crash, graph))
    viewed = with_view(graph, settings, assembly.program, assembly.inputs)
    return assembly._replace(**viewed._asdict())
