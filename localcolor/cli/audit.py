"""`localcolor audit`."""

import json
import os

import click

from localcolor.cli.inputs import graph_options, palette_options
from localcolor.cli.options import settings_options
from localcolor.cli.progress import progress
from localcolor.cli.terminal import note
from localcolor.files.text.options import ReadOptions
from localcolor.model.run_options import Settings
from protocol.basics.options import options_of
from protocol.basics.parameters import Constants


@click.command("audit")
@click.argument("graph")
@click.option(
    "--algorithm",
    default="hss",
    show_default=True,
    metavar="NAME",
    help="Or your variant of it, as path/to/file.py:function.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The first run's seed.")
@click.option(
    "--seeds",
    type=click.IntRange(1, 1_000_000),
    default=1,
    show_default=True,
    metavar="N",
    help="Runs to make, with consecutive seeds.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not the table.")
@palette_options
@settings_options("params", "ids", *options_of(Constants))
@graph_options
def command(
    graph: str,
    seeds: int,
    as_json: bool,
    palettes: str | None,
    precolor: str | None,
    read: ReadOptions,
    settings: Settings,
) -> None:
    """Test the paper's claims on runs of hss, or of a variant, on GRAPH.

    Prints each claim's bound, the worst measured value and its vertex. The exit status is 1 if a
    certain claim fails, which is a bug. A probable claim may fail by chance.
    """
    from localcolor.auditing.runner import audit, auditable
    from localcolor.cli.views.audit import show_audit
    from localcolor.files.colors.palettes import is_random, make_problem
    from localcolor.files.graphs.loading import load_graph
    from localcolor.model.problem import Problem

    auditable(settings)
    loaded, notes = load_graph(graph, read)
    for text in notes:
        note(text)

    def pose(seed: int) -> Problem:
        return make_problem(loaded, palettes, precolor, read, seed=seed)

    problem = pose if is_random(palettes) else pose(settings.seed)
    with progress(seeds, "runs") as show:
        report = audit(problem, settings, seeds, lambda done: show(done, "auditing"))
    for text in report.result.notes:
        note(text)
    if as_json:
        click.echo(json.dumps(report.to_json()))
    else:
        show_audit("standard input" if graph == "-" else os.path.basename(graph), report)
    if report.bugs:
        raise click.exceptions.Exit(1)
