"""`localcolor verify`: check anyone's coloring against a graph."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from localcolor.cli.inputs import graph_options, palette_options
from localcolor.cli.options import settings_options
from localcolor.cli.terminal import note
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.run_options import Settings
from localcolor.model.wording import many, plain

if TYPE_CHECKING:
    from localcolor.files.colors.colorings import CheckedColoring
    from localcolor.model.graph import Graph


@click.command("verify", short_help="Check a coloring and name its first conflicts.")
@click.argument("graph_file", metavar="GRAPH")
@click.argument("coloring")
@palette_options
@click.option(
    "--repair", metavar="OLD", help="Also check that nothing changed from OLD without need."
)
@click.option("--seed", type=int, default=0, help="The run's seed, for --palettes random:K.")
@settings_options("distance", "edges", "ignore_memory")
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as one JSON object.")
@graph_options
def command(
    graph_file: str,
    coloring: str,
    palettes: str | None,
    precolor: str | None,
    repair: str | None,
    settings: Settings,
    as_json: bool,
    read: ReadOptions,
) -> None:
    """Check that COLORING gives every vertex of GRAPH a color that no neighbor has.

    COLORING is CSV, two-column text, JSON, GraphML or GEXF, from localcolor or any other tool.
    Without --palettes, any colors will do. With --edges, COLORING has the columns source, target
    and color. One of the files may be - for standard input.

    The exit status is 0 for a proper coloring, 1 for an improper one, and 2 for bad input.
    """
    from localcolor.files.colors.colorings import judge
    from localcolor.files.graphs.loading import load_graph
    from localcolor.running.problems import fitting_conflict_graph

    if [graph_file, coloring, palettes, precolor, repair].count("-") > 1:
        raise InputError("only one file can come from standard input. Name the others.")
    graph, notes = load_graph(graph_file, read)
    for text in notes:
        note(text)
    conflicts, distance = fitting_conflict_graph(graph, settings, read), settings.distance
    verdict = judge(conflicts, coloring, palettes, precolor, read, settings.seed, distance, repair)
    for text in verdict.notes:
        note(text)
    if as_json:
        click.echo(_json(graph, verdict))
    else:
        click.echo(plain("\n".join(_lines(graph, settings, verdict))))
    if verdict.faults:
        raise click.exceptions.Exit(1)


def _lines(graph: Graph, settings: Settings, verdict: CheckedColoring) -> Iterator[str]:
    from localcolor.model.result import coloring_title

    if graph.reading:
        yield f"Read as: {graph.reading}"
    title = coloring_title(settings.distance, settings.edges)
    if not verdict.faults:
        size = f"{many(graph.n, 'vertex', 'vertices')}, {many(graph.edge_count, 'edge')}"
        colors = f"{many(verdict.colors_used, 'color')} (max degree {graph.max_degree})"
        yield f"The {title} is proper: {size}, {colors}."
        return
    counts = ", ".join(many(faults.count, faults.kind) for faults in verdict.faults)
    yield f"The {title} is not proper: {counts}."
    for faults in verdict.faults:
        yield from (f"  {text}" for text in faults.first)
        if faults.count > len(faults.first):
            yield f"  and {faults.count - len(faults.first):,} more"


def _json(graph: Graph, verdict: CheckedColoring) -> str:
    return json.dumps(
        {
            "valid": not verdict.faults,
            "reading": graph.reading,
            "vertices": graph.n,
            "edges": graph.edge_count,
            "max_degree": graph.max_degree,
            "colors_used": verdict.colors_used,
            "faults": list(map(asdict, verdict.faults)),
        }
    )
