"""One run of a comparison, in a worker: from its task to its measurement."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from actors.errors import RunError
from localcolor.comparing.instances import facts_of
from localcolor.comparing.own_metrics import MetricError, measured_by
from localcolor.comparing.recipes import OwnFamily, Recipe, graph_digest
from localcolor.comparing.runs import REFERENCE, Measurement, Started, Task
from localcolor.comparing.user_functions import UserFunction
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.result import Result, Simulation
from localcolor.running.assembly import resolved
from localcolor.running.blocking import run_blocking
from localcolor.running.checks import check_of
from localcolor.running.coloring import solve
from localcolor.running.execution import Harness
from localcolor.running.problems import problem_for
from localcolor.running.simulation import run_program

MOST_EDGES_FOR_NETWORKX = 250_000
_latest: dict[tuple[int, int], Graph] = {}
"""The last graph that was drawn here, by its recipe's number and seed, for the next run."""


def measure(task: Task, tell: Callable[[Started | None], None]) -> Measurement:
    """`tell` hears when the run itself begins and ends."""
    try:
        graph, started = _graph_of(task)
        if task.settings.algorithm == REFERENCE:
            tell(started)
            return _greedy(_problem_of(task, graph).conflicts)
        run = _prepared(task, graph)
        metrics = {name: function.load() for name, function in task.metrics.items()}
        tell(started)
        start = time.thread_time()
        result = run()
        seconds = round(time.thread_time() - start, 6)
        tell(None)
        own = measured_by(metrics, graph, result)
        return _measurement(result)._replace(seconds=seconds, own=own)
    except MetricError as error:
        return Measurement(error=str(error))
    except RunError as error:
        memory = isinstance(error.__cause__, MemoryError) or "enough memory" in str(error)
        return Measurement(error=str(error), timed_out=error.timed_out, transient=memory)
    except InputError as error:
        return Measurement(error=str(error), transient=True)
    except MemoryError:
        return Measurement(error="out of memory", transient=True)


def _graph_of(task: Task) -> tuple[Graph, Started]:
    recipe = task.graph
    if not isinstance(recipe, Recipe):
        _latest.clear()
        return recipe, Started(None)
    if (recipe.number, recipe.seed) not in _latest:
        _latest.clear()
        _latest[recipe.number, recipe.seed] = recipe.draw()
    graph = replace(_latest[recipe.number, recipe.seed])  # Without what earlier runs cached on it.
    digest = graph_digest(graph if isinstance(recipe.family, OwnFamily) else recipe)
    return graph, Started(facts_of(graph)._replace(digest=digest))


def _problem_of(task: Task, graph: Graph) -> Problem:
    """The notes on it have been shown before the first run."""
    problem = task.problem or problem_for(graph, task.settings, **task.lists, read=task.read)
    return replace(problem, notes=())


def _prepared(task: Task, graph: Graph) -> Callable[[], Result | Simulation]:
    """The run, with everything loaded that should not count toward its time."""
    settings = task.settings
    program = task.program.load(reread=settings.isolate) if task.program else None
    resolved(settings, program, task.colors)
    if task.colors:
        return partial(solve, _problem_of(task, graph), settings, function=program)
    check = check_of(task.check.load() if isinstance(task.check, UserFunction) else task.check)
    run = partial(run_program, graph, [None] * graph.n, program, settings, Harness(), check)
    return partial(run_blocking, run)


def _measurement(result: Result | Simulation) -> Measurement:
    sized = [phase for phase in result.phases if phase.bits is not None]
    rounds = result.round_of.values()
    of_the_problem: dict[str, Any]
    if isinstance(result, Result):
        of_the_problem = {
            "colors": result.colors_used,
            "solution_size": result.colors_used,
            "conflicts": result.conflicts,
            "uncolored": len(result.uncolored),
            "virtual_rounds": result.virtual_rounds,
            "changed": None if result.changed is None else len(result.changed),
            "notes": result.notes,
        }
    else:
        of_the_problem = {"solution_size": result.size, "uncolored": len(result.uncommitted)}
    return Measurement(
        rounds=result.rounds,
        active_rounds=result.active_rounds,
        messages=result.messages,
        bits=sum(phase.bits or 0 for phase in sized) if sized else None,
        largest_message=max((phase.largest_message or 0 for phase in sized), default=None),
        valid=result.valid,
        failed=len(result.failed),
        crashed=len(result.crashed),
        physical_rounds=result.physical_rounds,
        physical_messages=result.physical_messages,
        mean_commit_round=_mean(sum(rounds), len(rounds)) if rounds else None,
        commits=tuple(sorted(Counter(rounds).items())),
        **of_the_problem,
    )


def _mean(total: int, count: int) -> float:
    """Some schedules are too long for a float."""
    return total / count if total < 10**300 else total // count


def _greedy(graph: Graph) -> Measurement:
    """A large graph would take gigabytes in networkx, so its count is worked out on the arrays."""
    if graph.edge_count > MOST_EDGES_FOR_NETWORKX:
        colors = np.full(graph.n, graph.n)
        for vertex in np.argsort(-graph.degrees, kind="stable").tolist():
            around = colors[graph.targets[graph.offsets[vertex] : graph.offsets[vertex + 1]]]
            taken = np.zeros(len(around) + 1, dtype=np.bool_)
            taken[around[around < len(taken)]] = True
            colors[vertex] = taken.argmin()
        return Measurement(colors=int(colors.max()) + 1, solution_size=int(colors.max()) + 1)
    import networkx as nx

    network, start = graph.without_data().to_networkx(), time.thread_time()
    count = len(set(nx.greedy_color(network, "largest_first").values()))
    return Measurement(
        colors=count, solution_size=count, seconds=round(time.thread_time() - start, 6)
    )
