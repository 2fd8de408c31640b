"""From an algorithm's name, or a user's function, to the vertex program that a run executes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from operator import eq
from typing import Any, NamedTuple

from actors.node import Program
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.problems import PROBLEMS
from localcolor.model.run_options import Settings
from localcolor.running.faults import crash_text
from localcolor.running.identifiers import Identifiers, identifiers
from localcolor.running.user_programs import (
    FileProgram,
    Function,
    check_arguments,
    is_variant,
    program_file,
)
from protocol.basics.parameters import Parameters
from protocol.catalog import ALGORITHMS, BUILT_INS, Algorithm

_NO_RECOLORING = (
    "recolor only compacts here: with given or kept colors, or with lists that begin differently, "
    "another pass could add colors."
)


def parameters_of(settings: Settings, problem: Problem | None = None) -> Parameters:
    """What every vertex is told about the run."""
    return Parameters.of(settings, uniform_palettes=problem is not None and problem.uniform)


class Assembly(NamedTuple):
    settings: Settings
    """As the log records them, with nothing left to look up in a file."""
    program: Program
    phases: tuple[str, ...]
    inputs: Sequence[Any]
    ids: Identifiers | None = None
    notes: tuple[str, ...] = ()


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
    """The chosen algorithm, between the passes that the problem and the settings ask for."""
    settings, function = resolved(settings, function)
    record = ALGORITHMS.get(settings.family)
    told = {"parameters": parameters_of(settings, problem)} if record else {}
    program, phases = _called(function, settings, told), record.phases if record else ("main",)
    inputs: Sequence[Any] = problem.palettes
    notes: tuple[str, ...] = ()
    if settings.compact:
        from protocol.passes import compact

        passes = settings.recolor
        if passes and not _share_their_first_colors(problem):
            passes, notes = 0, (_NO_RECOLORING,)
        program = partial(compact.compacted, program=program, passes=passes)
        phases = (*phases, *compact.PHASES[: 1 + bool(passes)])
    if problem.precolored:
        from protocol.passes import precolor

        given = {vertex: precolor.Given(color) for vertex, color in problem.precolored.items()}
        inputs = [given.get(vertex, palette) for vertex, palette in enumerate(inputs)]
        program = partial(precolor.precolored, program=program, first_phase=phases[0])
        phases = (precolor.PHASE, *phases)
    return _on_the_network(problem.graph, Assembly(settings, program, phases, inputs, None, notes))


def _share_their_first_colors(problem: Problem) -> bool:
    """Whether each palette is the beginning of the longest, with no color fixed in advance."""
    if problem.precolored or problem.old:
        return False
    longest = max(problem.palettes, key=len, default=())
    return all(all(map(eq, palette, longest)) for palette in set(problem.palettes))


def assemble_plain(
    graph: Graph, inputs: Sequence[Any], function: Function | None, settings: Settings
) -> Assembly:
    """A program whose outputs are not colors."""
    settings, function = resolved(settings, function, colors=False)
    record = BUILT_INS.get(settings.algorithm)
    program = _called(function, settings, {"parameters": Parameters.of(settings)} if record else {})
    phases = record.phases if record else ("main",)
    return _on_the_network(graph, Assembly(settings, program, phases, inputs))


def _called(function: Function, settings: Settings, told: dict[str, Any]) -> Program:
    params = settings.params or {}
    if settings.isolate:
        from localcolor.running.isolation import Isolated

        return partial(Isolated(function, settings.algorithm, params), **told)
    return partial(function, **told, **params) if told or params else function


def _on_the_network(graph: Graph, assembly: Assembly) -> Assembly:
    """The passes that any program can run under."""
    settings, program, phases, inputs, _, notes = assembly
    settings = replace(settings, crash=crash_text(settings.crash, graph))
    if ids := identifiers(graph, settings):
        from protocol.passes.renumber import Numbered, renumbered

        number = ids.numbers.__getitem__
        inputs = [
            Numbered(number(vertex), tuple(map(number, neighbors)), inputs[vertex])
            for vertex, neighbors in enumerate(graph.adjacency)
        ]
        program = partial(renumbered, program=program, id_space=ids.space)
        settings = replace(settings, ids=ids.logged)
    return Assembly(settings, program, phases, inputs, ids, notes)
