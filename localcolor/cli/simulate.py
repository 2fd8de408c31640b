"""`localcolor simulate`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from localcolor.cli import options
from localcolor.cli.inputs import graph_options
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

if TYPE_CHECKING:
    from localcolor.model.graph import Graph
    from localcolor.model.result import Simulation


@click.command("simulate", cls=Sectioned)
@click.argument("graph")
@click.argument("program", metavar="FILE.py:FUNCTION")
@click.option("--inputs", metavar="FILE", help="Each vertex's node.input, by label (JSON or CSV).")
@click.option(
    "--check",
    "--checker",
    "check",
    metavar="FILE.py:FUNCTION",
    help="Your check(graph, outputs), which raises or returns False to reject.",
)
@watch_options
@options.settings_options(
    SEED, *MESSAGES, options.PARAM, options.IDS, *options.RULES, *options.FAULTS
)
@graph_options
def command(
    graph: str,
    program: str,
    inputs: str | None,
    check: str | None,
    read: ReadOptions,
    settings: Settings,
    watch: Watch,
) -> None:
    """Run any vertex program on GRAPH: a BFS tree, an independent set, a matching."""
    from localcolor.ranks import chosen_engine

    origin, settings = Origin(graph, read), replace(settings, algorithm=program)
    with chosen_engine(watch.workers, note) as engine:
        if engine is None:  # This process served as one of the other ranks.
            return
        from localcolor.running.blocking import run_blocking
        from localcolor.running.inputs import inputs_of
        from localcolor.running.simulation import judged_by, run_program
        from localcolor.running.user_programs import FileProgram, checker, program_file

        function, judge = FileProgram(program), None if check is None else checker(check)
        check_files(origin, watch, settings, None, inputs, program_file(check or ""))
        network = origin.load()
        given = inputs_of(network, inputs, read)
        with harnessed(network, origin, watch, engine, "committed") as harness:
            run = run_blocking(partial(run_program, network, given, function, settings, harness))
        with beside(watch.log, watch.report):
            run = judged_by(judge, network, given, run) if judge else run
            if watch.as_json:
                click.echo(_json(network, settings, run, judge is not None), nl=False)
            else:
                from localcolor.cli.views.summary import show_simulation

                title = f"{program}, seed {settings.seed}"
                show_simulation(origin.name, network, title, run, judge is not None)
    if not run.valid:
        raise click.exceptions.Exit(1)


def _json(graph: Graph, settings: Settings, run: Simulation, checked: bool) -> bytes:
    from localcolor.logs.values import rendered

    name = dict(zip(graph.labels, graph.names, strict=True))
    return rendered(
        {
            "program": settings.algorithm,
            "seed": settings.seed,
            "vertices": graph.n,
            "edges": graph.edge_count,
            "max_degree": graph.max_degree,
            "rounds": run.rounds,
            "active_rounds": run.active_rounds,
            "messages": run.messages,
            "checked": checked,
            **run._fate_json(graph, uncommitted=run.uncommitted),
            "phases": [phase.to_json() for phase in run.phases],
            "ids": {name[label]: number for label, number in run.ids.items()},
            "outputs": {name[label]: output for label, output in run.outputs.items()},
        }
    )
