"""`localcolor compare`."""

from __future__ import annotations

import re
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import click

from localcolor.cli import options
from localcolor.cli.generate import shape_options
from localcolor.cli.inputs import graph_options, palette_options
from localcolor.cli.progress import progress
from localcolor.cli.sections import Sectioned
from localcolor.cli.terminal import note, reported_errors
from localcolor.comparing.metrics import DEFAULT_ALGORITHMS, METRICS, STATISTICS, TIMEOUT_OF_ALL
from localcolor.comparing.values import parse_seeds, parse_sizes, parse_vary
from localcolor.families.generators import FAMILIES
from localcolor.model.errors import InputError
from localcolor.model.run_options import RUN_OPTIONS
from localcolor.model.wording import many, plain

if TYPE_CHECKING:
    from localcolor.comparing.experiment import Experiment, Request
    from localcolor.comparing.outputs import Outputs
    from localcolor.comparing.workers.pool import Pool


class _Command(Sectioned):
    """Click keeps only the last value of a repeated option, where a sweep may be meant."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for param, count in Counter(self.make_parser(ctx).parse_args(list(args))[2]).items():
            single = isinstance(param, click.Option) and not (param.multiple or param.is_flag)
            if single and count > 1:
                raise InputError(_given_twice(param))
        return super().parse_args(ctx, args)


def _given_twice(option: click.Parameter) -> str:
    from localcolor.comparing.sweep import VARIABLE

    name = str(option.name).replace("_", "-")
    advice = f"To compare values, write --vary {name}=A,B" if option.name in VARIABLE else ""
    return f"{option.opts[0]} is given more than once. {advice or 'Keep one'}."


class _Families(click.Choice):  # type: ignore[type-arg,unused-ignore]
    """A list of names, which a shell can complete, and of functions in files."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from localcolor.comparing.user_functions import split_names

        return list(split_names(value))


@click.command(
    "compare",
    cls=_Command,
    epilog=f"With --algorithms all, --timeout is {TIMEOUT_OF_ALL} unless you set it, and passing it"
    " is no error.",
)
@click.argument("graphs", nargs=-1, metavar="[GRAPH]...")
@click.option(
    "--algorithms",
    "--algorithm",
    "algorithms",
    multiple=True,
    default=[DEFAULT_ALGORITHMS],
    metavar="A,B",
    help=f"Built-in names, all, or path/to/file.py:function.  [default: {DEFAULT_ALGORITHMS}]",
)
@click.option(
    "--check",
    metavar="PROBLEM",
    help="What your programs solve: mis, matching, coloring, or path/to/file.py:function to judge "
    "their outputs. They then run as under simulate.",
)
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=A,B",
    help="Sweep a run option, a family option or a --param, as in compact=false,true or "
    "crash=a,b@5,10%@5. With several, every combination runs.",
)
@click.option(
    "--seeds",
    type=str,
    default=5,
    metavar="N|A,B",
    help="Runs of each algorithm on each graph, or a list of their seeds.  [default: 5]",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The first seed.")
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="Runs at a time.  [all cores, or under mpiexec all ranks]",
)
@click.option("--out", metavar="FILE", help='Write one row per run as CSV. "-" prints only that.')
@click.option("--resume", is_flag=True, help="Make only the runs that are not stored beside --out.")
@click.option("--latex", metavar="FILE", help="Write the table for LaTeX.")
@click.option("--plot", multiple=True, metavar="FILE", help="Draw the results: .png, .svg or .pdf.")
@click.option(
    "--metrics",
    metavar="A,B",
    multiple=True,
    help=f"For tables and plots: {', '.join(METRICS)}, or path/to/file.py:function.",
)
@click.option(
    "--interval",
    type=float,
    metavar="LEVEL",
    help="Show confidence intervals of the means, such as 0.95.",
)
@click.option(
    "--against",
    metavar="NAME",
    help="The plot's axis: a varied name, size, max_degree, vertices or edges. "
    "round plots the uncolored vertices by round.",
)
@click.option(
    "--statistic", type=click.Choice(list(STATISTICS)), help="What the plot shows.  [mean]"
)
@click.option(
    "--family",
    type=_Families(list(FAMILIES)),
    multiple=True,
    metavar="A,B",
    help="As in localcolor generate, or path/to/file.py:function. Each takes those of the "
    "options below that it has.",
)
@click.option(
    "--sizes",
    metavar="A,B|A..B",
    help="Their -n, --size or --side. A range doubles; A..Bx10 grows by 10.",
)
@click.option("--graph-seed", type=int, metavar="N", help="For the random families.  [default: 0]")
@click.option("--fresh-graphs", is_flag=True, help="Draw a new graph for each seed.")
@shape_options
@palette_options
@click.option(
    "--repair", metavar="FILE", help="An earlier coloring, of which little should change."
)
@options.settings_options(*(name for name in RUN_OPTIONS if name != "seed" and name[:4] != "log_"))
@graph_options
def command(jobs: int | None, **given: Any) -> None:
    """Measure algorithms against each other, on graph files or generated families."""
    from localcolor.comparing.workers.pool import launched_pool, local_pool
    from localcolor.ranks import launched_ranks

    if jobs and launched_ranks() > 1:
        note("with --jobs, each rank makes a sweep of its own. Leave it out to share the runs.")
    with _signals_interrupt(), local_pool(jobs) if jobs else launched_pool(sys.argv[1:]) as pool:
        if pool is None:
            return
        try:
            with reported_errors():  # Here, since leaving the pool may end all ranks at once.
                _compare(given, pool)
        except click.exceptions.Exit as leaving:
            raise SystemExit(leaving.exit_code) from None


@contextmanager
def _signals_interrupt() -> Iterator[None]:
    """A cluster's time limit, or a closed terminal, ends a sweep as Ctrl-C does."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    may = threading.current_thread() is threading.main_thread()
    numbers = [number for number in numbers if may and signal.getsignal(number) is signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _compare(given: dict[str, Any], pool: Pool) -> None:
    from localcolor.comparing.experiment import Experiment
    from localcolor.comparing.outputs import Outputs
    from localcolor.comparing.resuming import keeping
    from localcolor.comparing.workers.dispatch import run_missing

    names = ("out", "latex", "against", "statistic", "interval", "resume")
    outputs = Outputs(plots=given["plot"], **{name: given[name] for name in names})
    experiment = Experiment(_request(given))
    outputs.check(experiment)
    with keeping(outputs.store, note) as keeper:
        try:
            experiment.prepare()
            outputs.check_axis(experiment)
            for text in (*experiment.notes, *experiment.options_without_effect()):
                note(text)
            keeper.begin(experiment.jobs, outputs.resume)
            if outputs.resume:
                note(
                    f"reusing {keeper.kept:,} of {many(keeper.total, 'run')} from {outputs.store}."
                )
            elif keeper.store:
                note(f"making all runs anew. --resume would reuse those in {outputs.store}.")
            with progress(keeper.total, "runs") as show:
                run_missing(experiment.jobs, pool, keeper.keep, show)
            _present(experiment, outputs)
        except KeyboardInterrupt:
            advice = keeper.how_to_go_on("--out FILE", "--resume")
            click.echo(plain(f"Interrupted. {advice}"), err=True)
            raise click.exceptions.Exit(1) from None


def _request(given: dict[str, Any]) -> Request:
    from localcolor.comparing.experiment import Request
    from localcolor.comparing.instances import named
    from localcolor.comparing.sweep import FAMILY_OPTIONS, LISTS

    def chosen(*names: str) -> dict[str, Any]:
        return {name: given[name] for name in names if given[name] is not None}

    return Request(
        graphs=named(given["graphs"]),
        seeds=parse_seeds(given["seeds"]),
        families=[name for names in given["family"] for name in names],
        family_options=chosen(*FAMILY_OPTIONS),
        sizes=() if given["sizes"] is None else list(parse_sizes(given["sizes"])),
        vary=parse_vary(given["vary"]),
        convert=_converted,
        lists=chosen(*LISTS),
        **chosen("algorithms", "settings", "read", "fresh_graphs", "check", "metrics"),
    )


def _converted(kind: str, name: str, text: str) -> Any:
    """A varied value is read as its own flag would read it. `default` leaves the flag out."""
    if kind == "param":
        return options.json_or_text(text)
    if text == "default":
        return None
    if kind == "family":
        return _number_or_json(text)
    (option,) = (param for param in command.params if param.name == name)
    try:
        return option.type.convert(re.sub('^"(.*)"$', r"\1", text), None, None)
    except click.BadParameter as error:
        raise InputError(f"--vary {name.replace('_', '-')}: {error.message}") from None


def _number_or_json(text: str) -> Any:
    """JSON alone would take `.5` and `02` for text."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return options.json_or_text(text.lower() if text in ("True", "False") else text)


def _present(experiment: Experiment, outputs: Outputs) -> None:
    """A file that cannot be written does not lose the table, nor a closed pipe the files."""
    from localcolor.cli.views.comparison import notes_of, show_tables
    from localcolor.comparing.runs import failures_of

    for text in notes_of(experiment.series):
        note(text)
    try:
        outputs.write(experiment)
    finally:
        if "-" not in (outputs.out, outputs.latex):
            show_tables(experiment.series, outputs.tabled(experiment), outputs.interval)
        failed = False
        for text, timed_out in failures_of(experiment.series):
            if timed_out and experiment.own_timeout:
                note(f"{text}. --timeout sets another limit.")
            else:
                failed = True
                click.echo(f"Error: {plain(text)}", err=True)
    if failed:
        raise click.exceptions.Exit(1)
