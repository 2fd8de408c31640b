"""The readable summary of a run."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from rich.table import Table

from localcolor.cli.terminal import console, table
from localcolor.model.graph import Graph
from localcolor.model.problems import quoted
from localcolor.model.result import Result, Simulation, facts, summary_table, verdict
from localcolor.model.summary import graph_size, phase_rows
from localcolor.model.wording import many, plain

_CLIQUES_NAMED = 4
_OUTPUTS_NAMED = 6


def show_summary(source: str, graph: Graph, result: Result) -> None:
    details = result.details
    constants = f", {details['constants']} constants" if "constants" in details else ""
    lines = {
        "Graph": f"{source}: {graph_size(graph)}",
        "Read as": graph.reading,
        "Algorithm": f"{result.algorithm}, seed {result.seed}{constants}",
        "Gate": gate_line(details),
        "Sparsity": _sparsity_line(details),
        "Almost-cliques": _cliques_line(graph, result),
    }
    _show(lines, result)


def show_simulation(source: str, graph: Graph, program: str, run: Simulation) -> None:
    first = islice(run.outputs.items(), _OUTPUTS_NAMED)
    outputs = ", ".join(f"{label}: {quoted(output, 30)}" for label, output in first)
    more = ", … (--out and --json have all)" if len(run.outputs) > _OUTPUTS_NAMED else ""
    lines = {"Graph": f"{source}: {graph_size(graph)}", "Read as": graph.reading}
    _show(lines | {"Program": program, "Outputs": outputs + more}, run)


def _show(lines: Mapping[str, str | None], run: Result | Simulation) -> None:
    out = console()
    for heading, text in {**lines, **facts(run)}.items():
        if text:
            out.print(f"{heading + ':':16}{plain(text)}")
    out.print()
    out.print(_table_of(summary_table(run)))
    out.print()
    out.print(plain("\n".join(verdict(run))), style="green" if run.valid else "red")


def phase_table(phases: Sequence[Mapping[str, Any]], colors: bool = True) -> Table:
    """Rounds, messages and vertices colored, per phase and in total, from `Phase.to_json`."""
    return _table_of(phase_rows(phases, colors))


def _table_of(cells: list[list[str]]) -> Table:
    (first, *headers), *rows, totals = cells
    made = table(first, *(f">{header}" for header in headers))
    for row in rows:
        made.add_row(*map(plain, row))
    made.add_row(*totals, style="bold")
    return made


def gate_line(details: Mapping[str, Any]) -> str | None:
    """The two sides of the paper's inequality, and what followed from them."""
    if "gate" not in details:
        return None
    gate, symbol = details["gate"], "δ" if "sparsity" in details else "ε"
    holds = gate["left"] >= gate["right"]
    value = details.get("sparsity", details["epsilon"])
    sides = (
        f"{symbol}⁴Δ = {gate['left']:.3g} {'≥' if holds else '<'} K ln n = {gate['right']:.3g} "
        f"({symbol} = {value:.3g}, K = {gate['k']:g})"
    )
    if not gate["open"]:
        return f"closed, as {sides}, so the fallback (BEPS) colors the graph"
    return f"open, as {sides}" if holds else f"opened by the given ε, although {sides}"


def _sparsity_line(details: Mapping[str, Any]) -> str | None:
    if "sparsity" not in details:
        return None
    return f"δ = {details['sparsity']:.3g} given, δ = {details['measured_sparsity']:.3g} measured"


def _cliques_line(graph: Graph, result: Result) -> str | None:
    details, cliques = result.details, result.almost_cliques
    if "most_friends" not in details:
        return None
    dense = many(details["dense_vertices"], "dense vertex", "dense vertices")
    if cliques:
        largest = sorted(cliques, key=lambda clique: -len(clique.members))[:_CLIQUES_NAMED]
        named = ", ".join(f"{leader} ({len(members):,})" for leader, members in largest)
        more = ", …" if len(cliques) > len(largest) else ""
        return f"{len(cliques):,}, with {dense}; leader (size): {named}{more}"
    if details["dense_vertices"]:
        return f"none elected, as the run ended first; {dense}"
    if not graph.edge_count:
        return "none: without edges, no vertex is dense"
    bound = "" if result.virtual_rounds is None else " (for the conflict graph's bound on Δ)"
    return (
        f"none: a dense vertex needs (1 − ε)Δ, here {many(details['threshold'], 'friend')}{bound}, "
        f"and the most that any has is {details['most_friends']:,}"
    )
