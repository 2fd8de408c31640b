"""The options that all commands share for reading graphs, palettes and given colors."""

import dataclasses
import functools
import re
from collections.abc import Callable
from typing import Any

import click

from localcolor.files.text.options import DEFAULTS, FORMATS, ReadOptions

Command = Callable[..., Any]


class _Amount(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    """A positive whole number, which may end in k, M, G or T."""

    name = "amount"

    def __init__(self, step: int) -> None:
        self._step = step

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        match = re.fullmatch(r"([1-9][0-9_,]{0,24})(?:([kmgt])i?b?)?", str(value).lower())
        if not match:
            self.fail(f"{value!r} is not an amount such as 2000000 or 2M.", param, ctx)
        power = " kmgt".index(match[2] or " ")
        return int(re.sub("[_,]", "", match[1])) * int(self._step**power)


def _limit(name: str, step: int, what: str) -> Callable[[Command], Command]:
    default = getattr(DEFAULTS, f"max_{name}")
    text = f"Limit on {what}.  [default: {default // step**2}M]"
    return click.option(f"--max-{name}", type=_Amount(step), default=default, help=text)


_GRAPH_OPTIONS = (
    click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"The graph's format, if not the detected one: {', '.join(FORMATS)}.",
    ),
    click.option(
        "--columns",
        metavar="A,B",
        help="A table's two ends, by name or from 1; or a vertex and several neighbors.",
    ),
    click.option(
        "--range",
        type=float,
        metavar="R",
        help="Join the vertices within R of each other: by x, y and z, or in meters by latitude "
        "and longitude.",
    ),
    click.option("--directed", is_flag=True, help="Edges lead from their first end to the second."),
    click.option("--header/--no-header", default=None, help="Whether a table has a header."),
    click.option("--encoding", metavar="NAME", help="The code page of files that are not Unicode."),
    click.option("--label-by", metavar="KEY", help="The node attribute that names the vertices."),
    click.option(
        "--pick", type=click.IntRange(1), metavar="N", help="Read the Nth graph, sheet or file."
    ),
    click.option("--bipartite", is_flag=True, help="Rows and columns are separate vertices."),
    click.option(
        "--lenient", is_flag=True, help="Read a graph that seems cut off or inconsistent."
    ),
    _limit("vertices", 1000, "vertices"),
    _limit("edges", 1000, "edge records"),
    _limit("bytes", 1024, "a file's unpacked size"),
)
_PALETTE_OPTIONS = (
    click.option(
        "--palettes",
        metavar="FILE|deg+1|random:K",
        help="Each vertex's list of colors: from a JSON file or a table, 1..deg+1, or Δ+1 drawn "
        "from 1..K by the seed.  [default: 1..Δ+1]",
    ),
    click.option("--precolor", metavar="FILE", help="Colors that some vertices must keep."),
)


def graph_options(command: Command) -> Command:
    """Add the options for reading a graph. The command gets them as one argument, `read`."""

    @functools.wraps(command)
    def bundled(*args: Any, **kwargs: Any) -> Any:
        chosen = {field.name: kwargs.pop(field.name) for field in dataclasses.fields(ReadOptions)}
        return command(*args, read=ReadOptions(**chosen), **kwargs)

    return _with(_GRAPH_OPTIONS, bundled)


def palette_options(command: Command) -> Command:
    """Add the arguments `palettes` and `precolor`, which `make_problem` takes as they are."""
    return _with(_PALETTE_OPTIONS, command)


def _with(options: tuple[Callable[[Command], Command], ...], command: Command) -> Command:
    for option in reversed(options):
        command = option(command)
    return command
