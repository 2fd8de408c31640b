"""`localcolor schedule`."""

import json
import math
import re
from fractions import Fraction
from typing import Any

import click

from localcolor.cli.options import settings_options
from localcolor.model.run_options import Settings
from protocol.basics import parameters
from protocol.basics.options import options_of

_MOST_DIGITS = 20_000
_NOT_TAKEN = ("constants", "sparsity")  # The first has another default here.
_NUMBER = re.compile(r"([0-9]{1,4000}(?:\.[0-9]{1,99})?)(?:(\^|\*\*|e\+?)([0-9]{1,9}))?")


class _Size(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    """A whole number that may be far beyond floats."""

    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if not (match := _NUMBER.fullmatch(re.sub("[,_ ]", "", str(value).lower()))):
            self.fail(f"write a whole number such as 5000, 10^1000 or 3e8, not {value!r:.40}.")
        first, power = Fraction(match[1]), int(match[3] or 1)
        factor, base = (first, Fraction(10)) if "e" in (match[2] or "") else (Fraction(1), first)
        if power * math.log10(max(base.numerator, base.denominator)) > _MOST_DIGITS:
            self.fail(f"{value:.40} is above 10^{_MOST_DIGITS}, the largest size.")
        if (number := factor * base**power).denominator != 1:
            self.fail(f"{value:.40} is not a whole number.")
        return int(number)


@click.command("schedule")
@click.option("-n", "--n", "--vertices", "n", type=_Size(), help="Vertices.  [default: Δ²]")
@click.option(
    "--max-degree",
    "--degree",
    "--delta",
    "max_degree",
    type=_Size(),
    required=True,
    help="Δ, such as 5000, 2^64 or 10^1000.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not the table.")
@click.option(
    "--constants",
    type=click.Choice(parameters.CONSTANTS),
    default="paper",
    show_default=True,
    help="Only the paper's come with a promise.",
)
@settings_options(*(name for name in options_of(parameters.Constants) if name not in _NOT_TAKEN))
def command(n: int | None, max_degree: int, as_json: bool, settings: Settings) -> None:
    """Print the rounds of hss, beps and plain trials, for any n and Δ.

    Nothing is run: this is the schedule that each vertex would work out for itself.
    """
    from localcolor.auditing.schedules import schedules
    from localcolor.cli.views.schedule import show_schedules

    found = schedules(settings, max(max_degree**2, max_degree + 1) if n is None else n, max_degree)
    if as_json:
        click.echo(json.dumps(found))
    else:
        show_schedules(found)
