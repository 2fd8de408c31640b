"""Judging a simulation's outputs: by a problem's record, or by a user's function."""

import traceback
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from actors.errors import RunError, shortened
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problems import PROBLEMS, Outputs, ProblemRecord, quoted
from localcolor.model.result import Simulation
from localcolor.running.user_programs import checker, program_file
from protocol.catalog import name_of

_REJECTED = "the check rejects the outputs: "
_NAMED = 3


class Check(NamedTuple):
    name: str
    """A problem's name, `file.py:function`, or `python:function`."""
    judge: Callable[[Graph, Sequence[Any], Simulation], RunError | None]
    """Gets the graph, the inputs and the run. Returns why it rejects the outputs, if it does."""


def check_of(
    given: Callable[..., object] | str | None, timeout: float | None = None
) -> Check | None:
    """What `--check` or `check=` asks for. `timeout` limits the loading of a file."""
    if given is None:
        return None
    if not isinstance(given, str):
        return Check(name_of(given), partial(_judge_by_function, checker(given)))
    if given in PROBLEMS:
        return Check(given, partial(_judge_by_record, PROBLEMS[given]))
    if program_file(given) is None:
        raise InputError(
            f"unknown check {given!r}. Choose from {', '.join(PROBLEMS)}, "
            "or name your own as path/to/file.py:function."
        )
    return Check(given, partial(_judge_by_function, checker(given, timeout)))


def outputs_by_index(graph: Graph, run: Simulation) -> Outputs:
    return dict(zip(map(graph.ids.__getitem__, run.outputs), run.outputs.values(), strict=True))


def _judge_by_record(
    record: ProblemRecord, graph: Graph, inputs: Sequence[Any], run: Simulation
) -> RunError | None:
    faults = list(islice(record.faults(graph, outputs_by_index(graph, run)), _NAMED + 1))
    if not faults:
        return None
    culprits, texts = faults[0][0], [text for _, text in faults[:_NAMED]]
    round = max(run.round_of[graph.labels[vertex]] for vertex in culprits)
    reasons = "; ".join(texts) + "; and more" * (len(faults) > _NAMED)
    return RunError(f"the outputs are not {record.title}: ", culprits, round, reasons)


def _judge_by_function(
    check: Callable[..., object], graph: Graph, inputs: Sequence[Any], run: Simulation
) -> RunError | None:
    """Call `check(graph, outputs)`, which rejects by raising or by returning false."""
    network = _network_for_check(graph, inputs, run)
    try:
        answer = check(network, dict(run.outputs))
        if answer is None or answer:
            return None
        return RunError(_REJECTED, (), run.rounds, f"it returned {quoted(answer)}")
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = frames[min(1, len(frames) - 1)]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        reason = f"{type(error).__name__}: {shortened(str(error)) or frame.line} ({place})"
        rejection = RunError(_REJECTED, (), run.rounds, reason)
        rejection.__cause__ = error
        return rejection


def _network_for_check(graph: Graph, inputs: Sequence[Any], run: Simulation) -> Any:
    """A networkx graph of the vertices that did not crash, each with what its program saw.

    It is undirected, as the network is. Directions are in `successors` and `predecessors`.
    """
    network = graph.to_networkx()
    network.remove_nodes_from(run.crashed)
    directed: Any = graph.to_networkx(directed=True) if graph.directed else None
    for label, given in zip(graph.labels, inputs, strict=True):
        if label in network:
            neighbors = tuple(network[label])
            sides = {"successors": neighbors, "predecessors": neighbors}
            if directed is not None:
                sides["successors"] = tuple(u for u in neighbors if directed.has_edge(label, u))
                sides["predecessors"] = tuple(u for u in neighbors if directed.has_edge(u, label))
            network.nodes[label].update(id=run.ids[label], input=given, **sides)
    return network
