"""A run of a vertex program whose outputs need not be colors."""

import inspect
from collections.abc import Awaitable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from actors.coordinator import Outcome
from actors.errors import RunError
from actors.node import Node
from actors.process import collector_paused
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problems import PROBLEMS
from localcolor.model.result import Simulation, verdict_json
from localcolor.model.run_options import Settings
from localcolor.running.assembly import (
    Assembly,
    inside_call,
    on_the_network,
    resolved,
    with_arguments,
)
from localcolor.running.checks import Check, check_of, outputs_by_index
from localcolor.running.execution import Harness, Run
from localcolor.running.user_programs import FileProgram, Function, program_file
from protocol.basics.parameters import Parameters
from protocol.catalog import BUILT_INS, call_name, name_of
from protocol.naming import relabeled

_NAME_NO_VERTEX = frozenset({type(None), bool, int, float, str})


async def run_program(
    graph: Graph,
    inputs: Sequence[Any],
    program: Function | None,
    settings: Settings,
    harness: Harness,
    check: Check | None = None,
) -> Simulation:
    """Run `program`, or else the one that `settings` names, and judge its outputs.

    A built-in is judged by its problem's check, and then by `check`.
    """
    assembly = _assemble(graph, inputs, program, settings)
    record = BUILT_INS.get(settings.algorithm)
    checks = {each.name: each for each in (check_of(record and record.problem), check) if each}
    problem = next((name for name in checks if name in PROBLEMS), None)
    run = Run(graph, assembly, harness, inputs=inputs)
    with run.logged(details={}, notes=[], problem=problem, check=check and check.name):
        with collector_paused():
            simulation = _simulation(graph, assembly, run, await run.execute())
        simulation = replace(simulation, checked=bool(checks), problem=problem)
        for each in checks.values():
            if simulation.valid and (rejection := each.judge(graph, inputs, simulation)):
                if simulation.dropped is None:  # Only faults excuse wrong outputs.
                    raise rejection
                simulation = replace(simulation, valid=False, stopped=str(rejection))
                run.ending |= {"status": "failed", "error": str(rejection)}
        if problem and simulation.valid:
            run.ending["size"] = size = PROBLEMS[problem].size(outputs_by_index(graph, simulation))
            simulation = replace(simulation, size=size)
        run.ending |= verdict_json(simulation, graph)
        if simulation.dropped is None and not checks:
            del run.ending["valid"]  # Nothing has judged the outputs.
    return simulation


def _assemble(
    graph: Graph, inputs: Sequence[Any], function: Function | None, settings: Settings
) -> Assembly:
    settings, function = resolved(settings, function, colors=False)
    record = BUILT_INS.get(settings.algorithm)
    told = {"parameters": Parameters.of(settings)} if record else {}
    params, phases = dict(settings.params or {}), record.phases if record else ("main",)
    if record is None or record.calls is None:
        program = with_arguments(function, settings, told, params)
    else:
        default = inspect.signature(function).parameters[record.calls].default
        callee, name, called = _callee(record.calls, params.get(record.calls, default), settings)
        program = partial(
            _calling, with_arguments(function, settings, told, {}), record.calls, callee
        )
        on_line_graph = record.problem == "matching"
        phases = (*inside_call(name, [*called, *["relay"] * on_line_graph]), *phases)
    return on_the_network(graph, Assembly(settings, program, phases, inputs))


def _callee(problem: str, chosen: Any, settings: Settings) -> tuple[Any, str, Sequence[str]]:
    """The algorithm that a built-in is to call for `problem`, its name, and its phases."""
    fitting = [name for name, record in BUILT_INS.items() if record.problem == problem]
    if callable(chosen):
        return chosen, call_name(name_of(chosen)), ["main"]
    if isinstance(chosen, str) and program_file(chosen):
        return FileProgram(chosen, settings.timeout), call_name(chosen), ["main"]
    if chosen not in fitting:
        raise InputError(
            f"{settings.algorithm} cannot call {chosen!r:.60} for {PROBLEMS[problem].title}. "
            f"Choose from {', '.join(fitting)}, or name your own as path/to/file.py:function."
        )
    return chosen, chosen, BUILT_INS[chosen].phases


def _calling(program: Function, parameter: str, callee: Any, node: Node) -> Awaitable[None]:
    """A `FileProgram` can be sent to another rank, but a call takes the function inside it."""
    function = callee.function if isinstance(callee, FileProgram) else callee
    return program(node, **{parameter: function})


def _simulation(graph: Graph, assembly: Assembly, run: Run, outcome: Outcome) -> Simulation:
    labels, names = graph.labels, graph.names
    ids = assembly.ids.numbers if assembly.ids else range(graph.n)
    index_of = dict(zip(ids, range(graph.n), strict=True))
    faults = run.fault_summary(outcome)
    outputs, stored, phase_of, round_of = {}, {}, {}, {}
    for vertex, commit in enumerate(outcome.commits):
        if commit is None or vertex in run.absent:
            continue
        label = labels[vertex]
        output, phase_of[label], round_of[label] = commit
        outputs[label] = stored[names[vertex]] = output
        if type(output) not in _NAME_NO_VERTEX:
            find = partial(_named_vertex, index_of, vertex, round_of[label])
            outputs[label] = relabeled(output, partial(find, labels))
            stored[names[vertex]] = relabeled(output, partial(find, names))
    accounted = outputs.keys() | set(faults.get("crashed", ()))
    uncommitted = tuple(label for label in labels if label not in accounted)
    return Simulation(
        outputs=outputs,
        labels=tuple(labels[index_of[number]] for number in sorted(ids)),
        ids=dict(zip(labels, ids, strict=True)),
        phase_of=phase_of,
        round_of=round_of,
        uncommitted=uncommitted,
        valid=not (uncommitted or faults.get("failed")),
        calls=run.virtual_rounds,
        _graph=graph,
        _stored_outputs=stored,
        **run.costs | faults,
    )


def _named_vertex(
    index_of: Mapping[int, int], vertex: int, round: int, labels: Sequence[Any], number: int
) -> Any:
    """The label for `LabelOf(number)`, which `vertex` committed in `round`."""
    if number not in index_of:
        detail = f": no vertex has the ID {number}"
        raise RunError("vertex {0} committed a LabelOf in round {round}", (vertex,), round, detail)
    return labels[index_of[number]]
