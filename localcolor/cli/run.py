"""`localcolor run`."""

from __future__ import annotations

import json

import click

from localcolor.cli import options
from localcolor.cli.inputs import graph_options, palette_options
from localcolor.cli.launch import (
    Origin,
    Watch,
    beside,
    check_files,
    harnessed,
    is_whole,
    watch_options,
)
from localcolor.cli.sections import Sectioned
from localcolor.cli.terminal import note
from localcolor.files.text.options import ReadOptions
from localcolor.model.run_options import RUN_OPTIONS, Settings
from protocol.catalog import ALGORITHMS


@click.command("run", cls=Sectioned)
@click.argument("graph")
@click.option(
    "--algorithm",
    default="hss",
    show_default=True,
    metavar="NAME",
    help=f"{', '.join(ALGORITHMS)}, or your own as path/to/file.py:function.",
)
@click.option(
    "--out", metavar="FILE", help="Write the coloring: .csv, .json, .graphml, .gexf, .gml."
)
@palette_options
@click.option("--repair", metavar="OLD", help="An earlier coloring: change only what must change.")
@watch_options
@options.settings_options(*RUN_OPTIONS)
@graph_options
def command(
    graph: str,
    out: str | None,
    palettes: str | None,
    precolor: str | None,
    repair: str | None,
    read: ReadOptions,
    settings: Settings,
    watch: Watch,
) -> None:
    """Color GRAPH by message exchange, and verify the result. "-" reads standard input."""
    from actors.process import collector_paused
    from localcolor.ranks import chosen_engine

    origin = Origin(graph, read, palettes, precolor, repair)
    with collector_paused(), chosen_engine(watch.workers, note) as engine:
        if engine is None:  # This process served as one of the other ranks.
            return
        from localcolor.running.assembly import resolved
        from localcolor.running.coloring import solve

        resolved(settings)
        check_files(origin, watch, settings, out)
        if out is not None:
            from localcolor.files.colors.results import check_result_path, write_result

            check_result_path(out)
        problem = origin.problem(settings)
        with harnessed(problem.graph, origin, watch, engine, "colored") as harness:
            result = solve(problem, settings, harness)
            if out is not None and is_whole(result, out):
                write_result(out, problem.graph, result)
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
