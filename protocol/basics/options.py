"""How a run option is declared: once, as a field of a dataclass.

The keyword argument, its check, the command-line flag and its place in `--help` are all derived
from that field. `Constants` holds the options that algorithms read, and `Settings` in
`localcolor.model.run_options` holds the rest.
"""

import re
from collections.abc import Callable
from dataclasses import field, fields
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

Exact = str | float | Fraction
"""A number that is read as the decimal or fraction that it is written as."""
MOST_STEPS = 100_000


class Values(NamedTuple):
    """The values that an option may have."""

    type: type
    """What the command line reads: `int`, `float`, `str`, or `bool` for a flag."""
    check: Callable[[Any], Any]
    """Returns the value as it is kept, or raises `ValueError` with what it must be."""
    choices: tuple[str, ...] = ()


class Option(NamedTuple):
    values: Values
    section: str
    """Its heading in `--help`."""
    help: str
    metavar: str | None = None
    coloring_only: bool = False
    flags: tuple[str, ...] = ()
    """Its spellings on the command line, if they are not just its name."""


class OptionError(ValueError):
    """An option has a value that it may not have."""


def option(default: Any, *declaration: Any, **more: Any) -> Any:
    """A dataclass field that is an option. The other arguments are those of `Option`."""
    return field(default=default, metadata={"option": Option(*declaration, **more)})


def options_of(kind: Any) -> dict[str, Option]:
    return {each.name: each.metadata["option"] for each in fields(kind) if each.metadata}


def check_options(given: Any) -> None:
    """Check each option of a frozen dataclass, and replace it by the form in which it is kept."""
    for each in fields(given):
        value = getattr(given, each.name)
        if each.metadata and value is not each.default:
            try:
                object.__setattr__(given, each.name, each.metadata["option"].values.check(value))
            except ValueError as error:
                raise OptionError(f"{each.name.replace('_', '-')} must be {error}.") from None


FLAG = Values(bool, bool)


def one_of(*choices: str) -> Values:
    def check(value: Any) -> Any:
        if value not in choices:
            raise ValueError(f"{' or '.join(choices)}, not {value!r}")
        return value

    return Values(str, check, choices)


def whole(least: int, most: int = 2**63) -> Values:
    def check(value: Any) -> int:
        if isinstance(value, Integral) and least <= int(value) <= most:
            return int(value)
        if most < 2**63:
            span = f"from {least:,} to {most:,}"
        elif isinstance(value, Integral) and (least < 0 or int(value) > most):
            span = f"of at most {64 if least < 0 else 63} bits"
        else:
            span = f"of at least {least}" if least >= 0 else "of at most 64 bits"
        raise ValueError(f"a whole number {span}, not {_shown(value)}")

    return Values(int, check)


def real(above: float, below: float, description: str) -> Values:
    def check(value: Any) -> float:
        if not isinstance(value, Real) or not above < float(value) < below:
            raise ValueError(f"{description}, not {value}")
        return float(value)

    return Values(float, check)


def exact(allowed: Callable[[Fraction], bool], span: str) -> Values:
    """The number is kept as text, so that the log holds it exactly."""

    def check(value: Any) -> str:
        text = str(value).strip()
        try:
            vast = re.search(r"[eE][-+]?[0-9_]{4}", text)
            if not vast and allowed(Fraction(text)):
                return text
        except (ValueError, ZeroDivisionError):
            pass
        raise ValueError(f"a number {span}, not {text}")

    return Values(str, check)


SHARE = exact(lambda number: 0 <= number <= 1, "from 0 to 1")


def _shown(value: Any) -> str:
    """Python refuses to print an integer of thousands of digits."""
    vast = isinstance(value, int) and value.bit_length() > 200
    return f"one of {value.bit_length():,} bits" if vast else repr(value)
