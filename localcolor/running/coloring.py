"""A coloring run, from a problem to a verified result."""

from collections.abc import Container, Sequence
from functools import partial
from itertools import compress, islice
from operator import itemgetter
from typing import Any

from actors.coordinator import Outcome
from actors.errors import RunError
from actors.process import collector_paused
from localcolor.model.conflicts import LineGraph
from localcolor.model.problem import Problem
from localcolor.model.result import ByEdge, Result, verdict_json
from localcolor.model.run_options import Settings
from localcolor.model.verification import complaints, judged
from localcolor.running import reported_constants as constants
from localcolor.running.assembly import assemble
from localcolor.running.blocking import run_blocking
from localcolor.running.conclusions import Conclusions
from localcolor.running.execution import Harness, Run
from localcolor.running.network_view import announced
from localcolor.running.user_programs import Function

_PLAIN = Harness()


def solve(
    problem: Problem,
    settings: Settings,
    harness: Harness = _PLAIN,
    function: Function | None = None,
) -> Result:
    """Run `settings.algorithm`, or `function` in its place, and verify the coloring."""
    return run_blocking(partial(solve_async, problem, settings, harness, function))


async def solve_async(
    problem: Problem,
    settings: Settings,
    harness: Harness = _PLAIN,
    function: Function | None = None,
) -> Result:
    with collector_paused():
        graph = problem.graph
        assembly = assemble(problem, settings, function)
        settings = assembly.settings
        size = _announced_size(problem, settings)
        details = constants.describe(settings, problem.conflicts, size)
        notes = (*problem.notes, *assembly.notes, *constants.remarks(settings, details))
        conclusions = Conclusions(assembly.ids)
        # Almost-cliques are collected by vertex, from a decomposition that ends in one round.
        decomposes = "threshold" in details and not problem.edges and problem.old is None
        needed = conclusions.EVENTS if decomposes else frozenset()
        run = Run(problem, assembly, harness, needed, sift=conclusions.sift)
        repair = {} if problem.old is None else {"repair": True}
        with run.logged(details=details, notes=notes, **repair):
            outcome = await run.execute(*[conclusions.observe] * decomposes)
            verdict = _verdict(problem, outcome, run, assembly.ids and assembly.ids.numbers)
            result = Result(
                algorithm=settings.algorithm,
                seed=settings.seed,
                almost_cliques=conclusions.almost_cliques(graph.labels),
                notes=notes,
                details=details | conclusions.counts,
                distance=problem.distance,
                edges=problem.edges,
                calls=run.virtual_rounds,
                virtual_rounds=run.virtual_rounds.get(assembly.call, 0) if assembly.call else None,
                _graph=graph,
                **run.costs | verdict,
            )
            run.ending["colors_used"] = result.colors_used
            run.ending |= verdict_json(result, graph)
            if result.changed is not None:
                run.ending |= {"changed": len(result.changed), "added": len(result.added or ())}
        return result


def _announced_size(problem: Problem, settings: Settings) -> tuple[int, int]:
    """The n and Δ that the algorithm is told."""
    n, max_degree = announced(problem.graph, settings)
    if problem.conflict_graph is None:
        return n, max_degree
    from protocol.hosting.virtual import virtual_bounds

    return virtual_bounds(n, max_degree, problem.distance, problem.edges)


def _verdict(
    problem: Problem, outcome: Outcome, run: Run, ids: Sequence[int] | None
) -> dict[str, Any]:
    """The result's fields that follow from the commits. Only faults excuse a wrong coloring."""
    colored = problem.conflicts

    def owners(index: int) -> tuple[int, ...]:
        """The vertices of the network that answer for a vertex of the colored graph."""
        return colored.ends[index] if isinstance(colored, LineGraph) else (index,)

    crashed: Container[int] = outcome.damage.crashed if outcome.damage else ()
    commits: list[Any] = list(outcome.commits)
    absent = run.absent
    if isinstance(colored, LineGraph):
        commits = _edge_commits(colored, commits, ids)
        absent = {edge for edge, ends in enumerate(colored.ends) if not absent.isdisjoint(ends)}
    judgment = judged(problem, [commit and commit[0] for commit in commits], absent)
    if outcome.damage is None and (judgment.misfits or judgment.clashes):
        culprits, texts = zip(*islice(complaints(problem, judgment), 5), strict=True)
        round = max(commits[index][2] for index in culprits[0])
        vertices = list(dict.fromkeys(v for index in culprits[0] for v in owners(index)))
        raise RunError("the coloring is not proper: ", vertices, round, "; ".join(texts))
    misfits = {owners(index)[0]: text for index, text in judgment.misfits.items()}
    fields = run.fault_summary(outcome, misfits)
    labels = colored.labels
    colors: list[Any] = judgment.colors
    if problem.old is not None:
        olds = [(labels[i], problem.old.get(i), c) for i, c in enumerate(colors) if c is not None]
        fields["changed"] = tuple(label for label, old, new in olds if old not in (None, new))
        fields["added"] = tuple(label for label, old, _ in olds if old is None)
    uncolored = []
    if None in colors:
        has_color = [color is not None for color in colors]
        uncolored = [
            labels[index]
            for index, color in enumerate(colors)
            if color is None and not any(vertex in crashed for vertex in owners(index))
        ]
        labels, colors, commits = (list(compress(x, has_color)) for x in (labels, colors, commits))
    if problem.color_names is not None:
        colors = list(map(problem.color, colors))
    coloring = dict(zip(labels, colors, strict=True))
    phase_of, round_of = coloring.copy(), coloring.copy()  # Quicker than growing them.
    phase_of.update(zip(labels, map(itemgetter(1), commits), strict=True))
    round_of.update(zip(labels, map(itemgetter(2), commits), strict=True))
    by_label: dict[str, Any] = {"coloring": coloring, "phase_of": phase_of, "round_of": round_of}
    return fields | {
        "valid": not (judgment.clashes or uncolored or fields.get("failed")),
        "conflicts": len(judgment.clashes),
        "uncolored": tuple(uncolored),
        **{name: ByEdge(each) if problem.edges else each for name, each in by_label.items()},
    }


def _edge_commits(edges: LineGraph, commits: list[Any], ids: Sequence[int] | None) -> list[Any]:
    """Each edge's color, with the phase and round in which its second end committed it.

    A vertex commits a dict by neighbor's ID. Ends that disagree give a pair, which is no color.
    """
    ids, found = ids or range(edges.network.n), []
    for u, v in edges.ends:
        commit, first, second = None, commits[u], commits[v]
        if first and second:
            color, other = first[0].get(ids[v]), second[0].get(ids[u])
            _, phase, round = first if first[2] >= second[2] else second
            commit = color if color == other else (color, other), phase, round
        found.append(commit)
    return found
