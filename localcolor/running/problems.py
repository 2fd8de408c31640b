"""From a graph, the options and the user's colors to the problem that a coloring run solves."""

from dataclasses import replace
from typing import Any

from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.model.conflicts import LineGraph, conflict_graph
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem, default_problem
from localcolor.model.run_options import Settings
from localcolor.running.memory import check_room, needed_for_conflicts
from localcolor.running.network_view import announced

_MOST_COLORS = 2**32


def problem_for(
    graph: Graph,
    settings: Settings,
    palettes: Any = None,
    precolor: Any = None,
    repair: Any = None,
    read: ReadOptions = DEFAULTS,
) -> Problem:
    """`palettes`, `precolor` and `repair` are as `localcolor.color` takes them."""
    conflicts = fitting_conflict_graph(graph, settings, read)
    _, delta = announced(graph, settings)
    if delta >= _MOST_COLORS:
        raise InputError(f"known max_degree must be below 2^32 for a coloring, not {delta:,}.")
    if conflicts is graph and palettes is None and precolor is None and repair is None:
        return default_problem(graph, delta)  # Without importing the readers of colors.
    from localcolor.files.colors.palettes import make_problem

    try:
        problem = make_problem(
            conflicts,
            palettes,
            precolor,
            read,
            seed=settings.seed,
            repair=repair,
            max_degree=delta,
            default_kind="default" if conflicts is graph else "deg+1",
        )
    except InputError as error:
        if settings.distance == 1 or "neighbor" not in str(error):
            raise
        meaning = f"Here, neighbors are all {conflicts.nouns} within distance {settings.distance}."
        raise InputError(f"{error} {meaning}") from None
    if conflicts is graph:
        return problem
    if isinstance(conflicts, LineGraph) and graph.directed:
        sources, targets, _ = graph.edge_records(directed=True)
        ends = (map(graph.labels.__getitem__, end.tolist()) for end in (sources, targets))
        conflicts = conflicts.written_as(zip(*ends, strict=True))
    return replace(problem, graph=graph, conflict_graph=conflicts, distance=settings.distance)


def fitting_conflict_graph(graph: Graph, settings: Settings, read: ReadOptions) -> Graph:
    """The graph that is to be colored, unless it is over the limit on edges or on memory."""
    flags = [f"--distance {settings.distance}"] * (settings.distance > 1)
    flags += ["--edges"] * settings.edges

    def check_size(vertices: int, edges: int, qualifier: str) -> None:
        if settings.ignore_memory:
            return
        size = f"{vertices:,} vertices and {qualifier} {edges:,} edges"
        if edges > read.max_edges:
            raise InputError(
                f"the conflict graph of {' '.join(flags)} has {size}, over the limit of "
                f"{read.max_edges:,} edges. The network's largest degree is {graph.max_degree:,}. "
                "Use a sparser network, or raise the limit with --max-edges."
            )
        check_room(needed_for_conflicts(vertices, edges, settings), f"the conflict graph's {size}")

    return conflict_graph(graph, settings.distance, settings.edges, check_size)
