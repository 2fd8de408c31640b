"""`localcolor replay`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from localcolor.cli.progress import progress
from localcolor.cli.repeated_options import RepeatedOptions, repeated_options
from localcolor.cli.terminal import note
from localcolor.model.wording import many, plain, value_text

if TYPE_CHECKING:
    from localcolor.logs.reader import Line, Log
    from localcolor.running.replay import Comparison, Difference

_LONGEST = 240


@click.command("replay")
@click.argument("path", metavar="LOG")
@click.option("--graph", metavar="FILE", help="Where the graph's file is now.")
@click.option("--from-log", is_flag=True, help="Read no input files: use the log's own copy.")
@repeated_options
def command(path: str, graph: str | None, from_log: bool, repeated: RepeatedOptions) -> None:
    """Repeat the run that wrote LOG, and report the first event that differs.

    Exits with 0 if none does, 1 if one does, and 2 if an input file has changed. If the log names
    a program as file.py:function, that file is executed.
    """
    from localcolor.logs.reader import Log
    from localcolor.running.replay import Replay

    if graph is not None and from_log:
        raise click.UsageError("--graph and --from-log cannot be combined. Choose one.")
    log = Log(path)
    repeated.check(log)
    replay, n = Replay(log, note, graph, from_log), log.header["vertices"]
    with progress(n, "colored") as show:
        comparison = replay.run(lambda round: show(n - round.remaining, f"round {round.number:,}"))
    if comparison.difference:
        click.echo(plain("\n".join(_differing(log, comparison.difference))))
        raise click.exceptions.Exit(1)
    for text in log.notes:
        note(text)
    click.echo(plain(_identical(log, comparison)))


def _identical(log: Log, comparison: Comparison) -> str:
    from localcolor.running.replay import stopped_from_outside

    ending, events = log.ending, many(comparison.equal, "event")
    text = f"No difference: the replay is identical to {log.name}"
    how = stopped_from_outside(ending) if ending else "is cut off"
    if ending is None or how:
        return f"{text} as far as that goes: {events}. It {how} at round {comparison.last_round:,}."
    text += f" in all {events}, over {many(ending['rounds'], 'round')}."
    return f"{text}\nIt fails in the same way: {ending['error']}" if "error" in ending else text


def _differing(log: Log, difference: Difference) -> Iterator[str]:
    from localcolor.logs.reader import stamp

    (number, _, logged), replayed, fields = difference
    round, phase = stamp(logged)
    when = "" if round is None else f", in round {round:,} ({phase})"
    yield f"The replay first differs at line {number:,} of {log.name}{when}."
    yield f"  log:     {_shown(logged)}"
    yield f"  replay:  {_shown(replayed) if replayed else 'had ended'}"
    if replayed and "event" not in fields:
        for field in fields:
            old, new = logged.get(field, ...), replayed.get(field, ...)
            yield f"  {_contrast(field, old, new)}"


def _contrast(name: str, old: Any, new: Any) -> str:
    """Goes into lists and objects, down to the first value that differs."""
    if isinstance(old, list) and isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        key = next(key for key in old | new if old.get(key, ...) != new.get(key, ...))
        inner = f"{name}[{key}]" if isinstance(key, int) else f"{name}.{key}"
        return _contrast(inner, old.get(key, ...), new.get(key, ...))
    old, new = ("absent" if value is ... else value_text(value) for value in (old, new))
    return f"{name} is {old} in the log, and {new} in the replay."


def _shown(line: Line) -> str:
    text = json.dumps(line, ensure_ascii=False)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"
