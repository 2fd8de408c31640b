"""The options of a schedule, for the commands that read a log.

The log holds them, so they are not needed. They may be repeated, and must then be the run's.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import PurePath
from typing import TYPE_CHECKING

import click

from localcolor.cli.options import bundled_options
from localcolor.model.errors import InputError

if TYPE_CHECKING:
    from localcolor.logs.reader import Log


@dataclass(frozen=True)
class RepeatedOptions:
    """`None` stands for an option that was not given."""

    distance: int | None
    edges: bool | None
    range: float | None
    recolor: int | None
    repair: str | None

    def check(self, log: Log) -> None:
        settings, typed = log.header["settings"], log.header.get("input") or {}
        logged = {
            "distance": settings.get("distance", 1),
            "edges": settings.get("edges", False),
            "range": typed.get("read", {}).get("range"),
            "recolor": settings.get("recolor") or 0,
            "repair": _file_name(typed.get("repair")),
        }
        for name, given in (vars(self) | {"repair": _file_name(self.repair)}).items():
            if given is not None and given != logged[name]:
                had = f"--{name} {logged[name]}" if logged[name] else f"no --{name}"
                raise InputError(
                    f"{log.name} is of a run with {had}. Leave out --{name}, since the log holds "
                    "the options of its run."
                )


def _file_name(path: str | None) -> str | None:
    return path and PurePath(path).name


repeated_options = bundled_options(
    "repeated",
    RepeatedOptions,
    click.option("--distance", type=int, hidden=True),
    click.option("--edges", is_flag=True, default=None, hidden=True),
    click.option("--range", type=float, hidden=True),
    click.option("--recolor", type=int, hidden=True),
    click.option("--repair", hidden=True),
)
