"""`localcolor run`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from localcolor.cli import options
from localcolor.cli.inputs import graph_options, palette_options
from localcolor.cli.launch import (
    MESSAGES,
    SEED,
    Origin,
    Watch,
    beside,
    check_files,
    harnessed,
    watch_options,
)
from localcolor.cli.sections import Sectioned
from localcolor.cli.terminal import note
from localcolor.files.text.options import ReadOptions
from localcolor.model.run_options import Settings
from protocol.catalog import ALGORITHMS

if TYPE_CHECKING:
    from localcolor.model.graph import Graph
    from localcolor.model.result import Result


@click.command("run", cls=Sectioned)
@click.argument("graph")
@click.option(
    "--algorithm",
    default="hss",
    show_default=True,
    metavar="NAME",
    help=f"{', '.join(ALGORITHMS)}, or your own as path/to/file.py:function.",
)
@click.option("--out", metavar="FILE", help="Write the coloring: .csv, .json, .graphml or .gexf.")
@palette_options
@watch_options
@options.settings_options(
    SEED,
    *MESSAGES,
    options.PARAM,
    options.IDS,
    *options.CONSTANTS,
    *options.VARIANTS,
    *options.RULES,
    *options.FAULTS,
)
@graph_options
def command(
    graph: str,
    out: str | None,
    palettes: str | None,
    precolor: str | None,
    read: ReadOptions,
    settings: Settings,
    watch: Watch,
) -> None:
    """Color GRAPH by message exchange, and verify the result. "-" reads standard input."""
    from actors.collector import collector_paused
    from localcolor.ranks import chosen_engine

    origin = Origin(graph, read, palettes, precolor)
    with collector_paused(), chosen_engine(watch.workers, note) as engine:
        if engine is None:  # This process served as one of the other ranks.
            return
        from localcolor.running.assembly import resolved
        from localcolor.running.coloring import solve

        resolved(settings)
        check_files(origin, watch, settings, out)
        if out is not None:
            from localcolor.files.colors.results import check_result_path

            check_result_path(out)
        problem = origin.problem(settings.seed)
        with harnessed(problem.graph, origin, watch, engine, "colored") as harness:
            result = solve(problem, settings, harness)
            if out is not None:
                _write(out, problem.graph, result)
        for text in result.notes:
            note(text)
        with beside(watch.log, watch.report, out):
            if watch.as_json:
                click.echo(json.dumps(result.to_json()))
            else:
                from localcolor.cli.views.summary import show_summary

                show_summary(origin.name, problem.graph, result)
    if not result.valid:
        raise click.exceptions.Exit(1)


def _write(out: str, graph: Graph, result: Result) -> None:
    from localcolor.files.colors.results import write_result

    if result.valid and not result.crashed:
        write_result(out, graph, result)
    else:
        note(f"{out} is not written: the run left no whole, proper coloring. --json has its rest.")
