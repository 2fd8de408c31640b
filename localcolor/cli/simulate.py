"""`localcolor simulate`."""

from __future__ import annotations

import json
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from localcolor.cli import options
from localcolor.cli.inputs import graph_options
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
from localcolor.model.run_options import MODEL_OPTIONS, Settings
from protocol.catalog import SET_RECORDS

if TYPE_CHECKING:
    from localcolor.model.graph import Graph
    from localcolor.model.result import Simulation


_BUILT_IN = ", ".join(record.name for record in SET_RECORDS)
_HELP = f"""Run a program on GRAPH whose outputs need not be colors.

PROGRAM is {_BUILT_IN}, or your own as path/to/file.py:function.
"""


@click.command("simulate", cls=Sectioned, help=_HELP)
@click.argument("graph")
@click.argument("program", metavar="PROGRAM")
@click.option("--inputs", metavar="FILE", help="Each vertex's node.input, by label (JSON or CSV).")
@click.option(
    "--check",
    "--checker",
    "check",
    metavar="NAME",
    help="mis, matching, coloring, or as FILE.py:FUNCTION your check(graph, outputs), which "
    "raises or returns False to reject.",
)
@click.option(
    "--out", metavar="FILE", help="Write the outputs: .csv, .json, .graphml, .gexf, .gml."
)
@watch_options
@options.settings_options(*MODEL_OPTIONS)
@graph_options
def command(
    graph: str,
    program: str,
    inputs: str | None,
    check: str | None,
    out: str | None,
    read: ReadOptions,
    settings: Settings,
    watch: Watch,
) -> None:
    from localcolor.ranks import chosen_engine

    origin, settings = Origin(graph, read), replace(settings, algorithm=program)
    with chosen_engine(watch.workers, note) as engine:
        if engine is None:  # This process served as one of the other ranks.
            return
        from localcolor.files.colors.results import check_result_path, write_outputs
        from localcolor.running.assembly import resolved
        from localcolor.running.blocking import run_blocking
        from localcolor.running.checks import check_of
        from localcolor.running.inputs import inputs_of
        from localcolor.running.simulation import run_program
        from localcolor.running.user_programs import program_file

        resolved(settings, colors=False)
        judge = check_of(check, settings.timeout)
        if judge:  # What a user's check prints must not end up in a log on standard output.
            judge = judge._replace(judge=beside(watch.log, watch.report, out)(judge.judge))
        check_files(origin, watch, settings, out, inputs, program_file(check or ""))
        if out is not None:
            check_result_path(out)
        network = origin.load()
        plain_ids = settings.ids is None and settings.ports is None
        given = inputs_of(network, inputs, read, ids_are_indexes=plain_ids, note=note)
        with harnessed(network, origin, watch, engine, "committed") as harness:
            run = run_blocking(partial(run_program, network, given, None, settings, harness, judge))
            if out is not None and is_whole(run, out):
                write_outputs(out, network, json.loads(_json(network, settings, run)))
        with beside(watch.log, watch.report, out):
            if watch.as_json:
                click.echo(_json(network, settings, run), nl=False)
            else:
                from localcolor.cli.views.summary import show_simulation

                show_simulation(origin.name, network, f"{program}, seed {settings.seed}", run)
    if not run.valid:
        raise click.exceptions.Exit(1)


def _json(graph: Graph, settings: Settings, run: Simulation) -> bytes:
    from localcolor.logs.values import rendered
    from localcolor.model.result import simulation_json

    head = {"program": settings.algorithm, "seed": settings.seed}
    return rendered(head | simulation_json(run, graph))
