"""What `run` and `simulate` share: their output options, and the harness around the run."""

from __future__ import annotations

import dataclasses
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from localcolor.cli.options import Command, bundled_options
from localcolor.cli.progress import progress
from localcolor.cli.terminal import note
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.run_options import Settings

if TYPE_CHECKING:
    from localcolor.logs.sink import Sink
    from localcolor.model.fault_summary import FaultSummary
    from localcolor.model.graph import Graph
    from localcolor.model.problem import Problem
    from localcolor.running.execution import Engine, Harness


@dataclasses.dataclass(frozen=True)
class Watch:
    """Where a run happens, and how the user wants to see it."""

    log: str | None
    report: str | None
    as_json: bool
    verbose: bool
    verbose_vertex: tuple[str, ...]
    verbose_event: tuple[str, ...]
    workers: int | None

    @property
    def prints_events(self) -> bool:
        return bool(self.verbose or self.verbose_vertex or self.verbose_event)


def watch_options(command: Command) -> Command:
    """Add the options of `Watch`. The command gets them as one argument, `watch`."""
    return bundled_options(
        "watch",
        Watch,
        click.option("--log", metavar="FILE", help="Write the events as JSON Lines (.jsonl, .gz)."),
        click.option("--report", metavar="FILE", help="Write a page that replays the run (.html)."),
        click.option(
            "--json", "as_json", is_flag=True, help="Print one JSON object, not the summary."
        ),
        click.option("--verbose", "-v", is_flag=True, help="Print the events to standard error."),
        click.option("--verbose-vertex", multiple=True, metavar="A,B", help="Print only theirs."),
        click.option("--verbose-event", multiple=True, metavar="A,B", help="Print only these."),
        click.option(
            "--workers", type=click.IntRange(1), metavar="N", help="Run on N local MPI ranks."
        ),
    )(command)


class Origin(NamedTuple):
    graph: str
    read: ReadOptions
    palettes: str | None = None
    precolor: str | None = None
    repair: str | None = None

    @property
    def name(self) -> str:
        return "standard input" if self.graph == "-" else os.path.basename(self.graph)

    def load(self) -> Graph:
        from localcolor.files.graphs.loading import load_graph

        graph, notes = load_graph(self.graph, self.read)
        for text in notes:
            note(text)
        return graph

    def problem(self, settings: Settings) -> Problem:
        from localcolor.running.problems import problem_for

        return problem_for(
            self.load(), settings, self.palettes, self.precolor, self.repair, self.read
        )

    def logged(self) -> dict[str, Any]:
        """For the log's first line. Relative paths are relative to `directory`."""
        files = {"graph": self.graph, "palettes": self.palettes, "precolor": self.precolor}
        files |= {"repair": self.repair} if self.repair else {}
        return files | {"read": dataclasses.asdict(self.read), "directory": os.getcwd()}


def check_files(
    origin: Origin, watch: Watch, settings: Settings, out: str | None, *inputs: str | None
) -> None:
    """Refuse what would fail later, before any work is done or any file is touched."""
    from localcolor.api.recording import check_outputs
    from localcolor.running.network_view import ports_file
    from localcolor.running.user_programs import program_file

    if settings.log_messages and not (watch.log or watch.report or watch.prints_events):
        flag = "--log-contents" if settings.log_contents else "--log-messages"
        raise InputError(f"{flag} needs --log FILE, --report FILE or --verbose.")
    read = [
        *origin,
        *inputs,
        settings.ids,
        ports_file(settings.ports),
        program_file(settings.algorithm),
    ]
    check_outputs({"--out": out, "--log": watch.log, "--report": watch.report}, read)


@contextmanager
def harnessed(
    graph: Graph, origin: Origin, watch: Watch, engine: Engine, unit: str
) -> Iterator[Harness]:
    """The harness to run with. The page is written when the block ends."""
    from localcolor.api.recording import Recording
    from localcolor.cli.interrupt import prompt_exit
    from localcolor.ranks import rank_counts
    from localcolor.running.execution import Harness

    n, recording = graph.n, Recording(watch.log, watch.report, _console(graph, watch))
    ranks, ranks_here = rank_counts(watch.workers)
    with recording.kept():
        with progress(n, unit) as show:
            harness = Harness(
                engine,
                recording.sink,
                origin.logged(),
                lambda round: show(n - round.remaining, f"round {round.number:,}, {round.phase}"),
                ranks=ranks,
                ranks_here=ranks_here,
            )
            with prompt_exit(harness, n, recording.close) as guarded:
                yield guarded
        recording.page()


def _console(graph: Graph, watch: Watch) -> Sink | None:
    if not watch.prints_events:
        return None
    from localcolor.logs.loggers import console_sink

    names = set(graph.names)
    vertices = _split(watch.verbose_vertex, names)
    for unknown in sorted(vertices - names):
        raise InputError(f"--verbose-vertex names {unknown!r}, which is no vertex of the graph.")
    return console_sink(vertices, _split(watch.verbose_event, set()))


def _split(given: Iterable[str], whole: set[str]) -> set[str]:
    """Lists with commas as their items. What is in `whole` may hold a comma itself."""
    lists = ([text] if text in whole else map(str.strip, text.split(",")) for text in given)
    return {item for items in lists for item in items}


def is_whole(run: FaultSummary, out: str) -> bool:
    """Whether the run has a result to write to `out`. If not, a note says so."""
    if run.valid and not run.crashed:
        return True
    note(f"{out} is not written: the run left no whole, valid result. --json has what it left.")
    return False


@contextmanager
def beside(*files: str | None) -> Iterator[None]:
    """Print to standard error instead, if one of these files is standard output."""
    from localcolor.logs.sink import is_stdout

    with redirect_stdout(sys.stderr if any(map(is_stdout, files)) else sys.stdout):
        yield
