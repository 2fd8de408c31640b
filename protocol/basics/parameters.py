"""The options that algorithms read: as the user gave them, and as all vertices are told them."""

# ruff: noqa: RUF009  (`option` makes a dataclass field.)

import math
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from protocol.basics.options import (
    MOST_STEPS,
    SHARE,
    Exact,
    Values,
    exact,
    one_of,
    option,
    real,
    whole,
)

CONSTANTS = ("practical", "paper", "tuned")
FINISHES = ("ghaffari-kuhn", "rozhon-ghaffari", "network-decomposition")
PRACTICAL_EPSILON = Fraction(19, 100)
EDITION = 3
"""Editions 1 and 2 are the schedules of localcolor 0.1 and 0.2, with which their logs replay."""

_COUNT = whole(0, MOST_STEPS)
_EPSILON = exact(
    lambda number: 0 < number < Fraction(1, 5),
    "above 0 and below 1/5, which the lemmas on almost-cliques need",
)


def _constant(
    values: Values, metavar: str | None, help: str, default: Any = None, **more: Any
) -> Any:
    return option(default, values, "Constants", help, metavar, coloring_only=True, **more)


@dataclass(frozen=True, kw_only=True, eq=False)
class Constants:
    """As the user gave them. `None` leaves a value to the set that `constants` names."""

    constants: str = _constant(
        one_of(*CONSTANTS),
        None,
        "tuned takes the fewest rounds; paper falls back on every real graph.",
        default=CONSTANTS[0],
    )
    epsilon: Exact | None = _constant(
        _EPSILON, "ε", "Density parameter, below 1/5.  [practical: 0.19]"
    )
    alpha: Exact | None = _constant(
        SHARE, "α", "Share that tries in the initial step.  [practical: 1/100]"
    )
    dense_steps: int | None = _constant(_COUNT, "N", "Dense steps.  [⌈√ln Δ⌉]")
    gamma: Exact | None = _constant(SHARE, "γ", "Share of an almost-clique drawn per dense step.")
    trials: int | None = _constant(_COUNT, "N", "Random trials per stage.")
    k: float | None = _constant(
        real(1 / 20, math.inf, "above 0.05, to keep ε below 1/5"),
        "K",
        "The paper's constant K, as in K ln n.  [1]",
    )
    sparsity: Exact | None = _constant(
        exact(lambda number: 0 < number <= 1, "above 0 and at most 1"),
        "δ",
        "For locally-sparse.  [0.38]",
        flags=("--sparsity", "--delta"),
    )
    finish: str | None = _constant(
        one_of(*FINISHES), "NAME", f"For what the trials leave: {', '.join(FINISHES)}.  [the first]"
    )
    gather: int | None = _constant(_COUNT, "N", "Largest component gathered whole.  [128]")
    edition: int = EDITION


@dataclass(frozen=True, kw_only=True, eq=False)
class Parameters(Constants):
    """As vertices are told them: numbers in place of text, and with the fixed defaults."""

    epsilon: Fraction | None = None
    alpha: float | None = None
    gamma: Fraction | None = None
    k: float = 1.0
    sparsity: Fraction = 2 * PRACTICAL_EPSILON
    finish: str = FINISHES[0]
    uniform_palettes: bool = False
    """Whether every palette is 1..Δ+1."""

    @classmethod
    def of(cls, given: Constants, uniform_palettes: bool = False) -> "Parameters":
        values = {each.name: getattr(given, each.name) for each in fields(Constants)}
        chosen = {name: value for name, value in values.items() if value is not None}
        for name in chosen.keys() & {"epsilon", "gamma", "sparsity"}:
            chosen[name] = Fraction(chosen[name])
        if "alpha" in chosen:
            chosen["alpha"] = float(Fraction(chosen["alpha"]))
        return cls(uniform_palettes=uniform_palettes, **chosen)

    @property
    def paper(self) -> bool:
        return self.constants == "paper"
