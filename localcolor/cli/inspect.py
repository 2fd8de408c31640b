"""`localcolor inspect`."""

from __future__ import annotations

import dataclasses
import json
import math
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from localcolor.cli.repeated_options import RepeatedOptions, repeated_options
from localcolor.cli.terminal import console, note
from localcolor.model.wording import plain, plain_json, printable

if TYPE_CHECKING:
    from localcolor.cli.inputs import Command
    from localcolor.explain.overview import Overview
    from localcolor.explain.selection import Selection
    from localcolor.explain.story import Sentence
    from localcolor.logs.reader import Log


def _rounds(ctx: click.Context, param: object, text: str | None) -> tuple[int, float] | None:
    if text is None:
        return None
    digits = re.sub(
        r"(?<=[0-9])[,_](?=[0-9]{3}(?![0-9]))|\s*(?=[-–])|(?<=[-–])\s*", "", text.strip()
    )
    match = re.fullmatch(r"([0-9]{0,4000})(?:(-|–|\.\.)([0-9]{0,4000}))?", digits)
    if not match or not (match[1] or match[3]):
        raise click.BadParameter(f"{text!r} is not a round, such as 7, or a range, such as 7-12.")
    first = int(match[1] or 0)
    last = int(match[3]) if match[3] else math.inf if match[2] else first
    if last < first:
        raise click.BadParameter(f"{text!r} ends before it starts.")
    return first, last


def _names(ctx: click.Context, param: object, texts: tuple[str, ...]) -> frozenset[str]:
    """A comma may separate two names, or be part of one."""
    return frozenset(texts).union(name.strip() for text in texts for name in text.split(","))


def _name_filter(name: str, text: str) -> Callable[[Command], Command]:
    return click.option(
        f"--{name}", f"{name}s", metavar="NAME", multiple=True, callback=_names, help=text
    )


@click.command("inspect")
@click.argument("path", metavar="LOG")
@click.option("--vertex", metavar="V", help="Tell how this vertex got its color.")
@click.option(
    "--clique", metavar="LEADER", help="Show an almost-clique's election and dense steps."
)
@click.option("--round", "rounds", metavar="N|A-B", callback=_rounds, help="Only these rounds.")
@_name_filter("phase", "Only this phase, such as dense.")
@_name_filter("event", "Only this event, such as conflict.")
@_name_filter("kind", "Only messages of this kind, such as Palette.")
@click.option("--jsonl", is_flag=True, help="Print the chosen lines as JSON Lines, not as a table.")
@click.option("--json", "as_json", is_flag=True, help="The same; by itself, the overview as JSON.")
@repeated_options
def command(
    path: str,
    vertex: str | None,
    clique: str | None,
    jsonl: bool,
    as_json: bool,
    repeated: RepeatedOptions,
    **filters: Any,
) -> None:
    """Show what happened in the run that wrote LOG. "-" reads standard input.

    Without options: how the run was made and how it ended, its phases, and the uncolored vertices
    over the rounds. A filter lists the log's own lines; repeat it to allow several names.
    --round and --phase also narrow the story of a --vertex.
    """
    from localcolor.explain.clique import CliqueHistory, members_of
    from localcolor.explain.selection import Selection, find_vertex
    from localcolor.logs.reader import Log

    if vertex is not None and clique is not None:
        raise click.UsageError("--vertex and --clique cannot be combined. Choose one.")
    log, selection = Log(path), Selection(**filters)
    repeated.check(log)
    filtered, raw = selection != Selection(), jsonl or as_json
    if clique is not None:
        clique = find_vertex(log, clique)
    if vertex is not None:
        selection = dataclasses.replace(selection, vertices=frozenset([find_vertex(log, vertex)]))
    elif clique is not None and (filtered or raw):
        selection = dataclasses.replace(selection, vertices=frozenset(members_of(log, clique)))
    if vertex is not None and not (raw or selection.events or selection.kinds):
        _show_story(log, selection)
    elif jsonl or selection != Selection():
        _show_lines(log, selection, raw)
    elif clique is not None:
        _print(CliqueHistory(log, clique, _width()))
    else:
        _show_overview(log, as_json)
    for text in log.notes:
        note(text)


def _width() -> int | None:
    """Only a terminal gets folded lines, so that `grep` finds whole ones."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def _print(lines: Iterable[str]) -> bool:
    """Returns whether there was any line."""
    printed = False
    for text in lines:
        sys.stdout.write(f"{text if text.isprintable() else plain(text)}\n")
        printed = True
    sys.stdout.flush()
    return printed


def _show_lines(log: Log, selection: Selection, raw: bool) -> None:
    from localcolor.explain.columns import columns
    from localcolor.explain.selection import HEADERS, row

    entries, found = selection.of(log), False
    if raw:
        watched = sys.stdout.isatty()
        for _, text, _ in entries:
            sys.stdout.buffer.write((plain_json(text) if watched else text).strip() + b"\n")
            found = True
        sys.stdout.buffer.flush()
    else:
        found = _print(columns(HEADERS, (row(entry.line) for entry in entries), _width()))
    if not found:
        note(selection.why_empty(log))


def _show_story(log: Log, selection: Selection) -> None:
    from localcolor.explain.columns import columns
    from localcolor.explain.story import story_in

    [label] = selection.vertices
    story = (s for s in story_in(log, label) if selection.covers(s.round, s.phase))
    if not _print(columns((">Round", "Phase", "Story"), _story_rows(story), _width())):
        note(selection.why_empty(log))
    elif sys.stdout.isatty() and not log.header["settings"].get("log_contents"):
        _print(
            ["", "Run with --log-contents, and a story also lists each message and its content."]
        )


def _story_rows(story: Iterable[Sentence]) -> Iterator[tuple[str, str, str]]:
    """The round and the phase are given where they change."""
    last = 0, ""
    for round, phase, text, details in story:
        yield ("", "", text) if (round, phase) == last else (f"{round:,}", phase, text)
        yield from (("", "", f"  · {detail}") for detail in details)
        last = round, phase


def _show_overview(log: Log, as_json: bool) -> None:
    from localcolor.cli.views.summary import phase_table
    from localcolor.explain import headline
    from localcolor.explain.overview import Overview
    from localcolor.explain.terms import colors_vertices

    overview = Overview(log)
    if as_json:
        click.echo(json.dumps(overview.to_json()))
        return
    _print(_fields(_making(overview)))
    if overview.phases:
        _print([""])
        console().print(phase_table(overview.phases, colors_vertices(log.header)))
        _print(["", *headline.chart(overview)] if overview.progress.spans else [])
    counts = {"Events": overview.events, "Message kinds": overview.kinds}
    _print(["", *_fields({name: headline.counts_line(tally) for name, tally in counts.items()})])
    if sys.stdout.isatty():
        _print(["", _hint(overview)])
    for text in log.header["notes"]:
        note(text)


def _making(overview: Overview) -> dict[str, str | None]:
    from localcolor.cli.views.summary import gate_line
    from localcolor.explain import faults, headline
    from localcolor.explain.terms import goal
    from localcolor.logs.schema import has_faults

    header, details = overview.header, overview.header["details"]
    return {
        "Graph": headline.graph_line(header),
        "Goal": goal(header),
        "Palettes": headline.palettes_line(header),
        "Algorithm": headline.algorithm_line(header),
        "Constants": headline.constants_line(details),
        "Gate": gate_line(details) if "epsilon" in details else None,
        "Almost-cliques": headline.cliques_line(overview),
        "Calls": headline.calls_line(overview),
        "Skipped": headline.skipped_line(overview),
        "Faults": faults.faults_line(header, overview.events) if has_faults(header) else None,
        "Synchronizer": faults.synchronizer_line(overview.ending or {}),
        "Written by": f"localcolor {header.get('localcolor')}, format {header['format_version']}",
        "Ending": headline.ending_line(overview),
    }


def _fields(fields: dict[str, Any]) -> Iterator[str]:
    from localcolor.explain.columns import folded

    for name, text in fields.items():
        if text:
            yield from folded(f"{name + ':':16}", printable(text), _width())


def _hint(overview: Overview) -> str:
    leaders = [f"--clique {shlex.quote(leader)}" for leader, _ in overview.largest_cliques[:1]]
    options = ", ".join(["--vertex V", *leaders, "--round A-B", "--event NAME"])
    return f"Look closer with {options}."
