"""The schedules of `hss` and `beps`, and the bound on `trial`, for any n and Δ. Nothing is run."""

import math
from fractions import Fraction
from typing import Any

from localcolor.model.errors import InputError
from localcolor.model.run_options import Settings
from protocol.basics.parameters import Parameters
from protocol.finish.survivors import length
from protocol.paper import phase_rounds
from protocol.paper.analysis import decimal
from protocol.paper.schedule import Schedule, beps_schedule, hss_schedule

SEARCHED = 1000
"""The crossover with n = Δ² is looked for up to this power of ten."""


def scientific(value: float | Fraction) -> str:
    """Whole numbers in full up to 15 digits, and any other to 3, whatever its size."""
    if isinstance(value, int) and value < 10**15:
        return str(value)
    number = decimal(Fraction(value))
    if -4 <= number.adjusted() < 3:
        return f"{float(number):.3g}"
    digits, exponent = f"{number:.2e}".split("e")
    return f"{float(digits):g}e{int(exponent)}"


def schedules(settings: Settings, n: int, max_degree: int) -> dict[str, Any]:
    """The object that `localcolor schedule --json` prints. Numbers that may be huge are text."""
    if max_degree >= n:
        raise InputError(
            f"Δ must be below n, but Δ = {scientific(max_degree)} and n = {scientific(n)}."
        )
    parameters = Parameters.of(settings)
    ours, theirs = hss_schedule(parameters, n, max_degree), beps_schedule(parameters, n, max_degree)
    digits = math.floor(math.log10(max(1, n - 1)))
    digits -= 10**digits >= n > 1
    gate = ours.gate
    return {
        "n": scientific(n),
        "max_degree": scientific(max_degree),
        "constants": settings.constants,
        "epsilon": scientific(ours.epsilon),
        "gate": gate and {"left": scientific(gate.left), "right": gate.right, "open": gate.open},
        "finish": ours.finish.name,
        "gather": ours.finish.gather,
        "component": ours.finish.component,
        "hss": _side(ours, phase_rounds.random_phases(ours)),
        "beps": _side(theirs, phase_rounds.random_phases(theirs, residual_only=True)),
        "trial": {"rounds": phase_rounds.plain_trial_rounds(n)},
        "crossover": {
            "at_this_n": phase_rounds.crossover(parameters, lambda delta: n, digits),
            "at_n_squared": phase_rounds.crossover(
                parameters, lambda delta: max(2, delta**2), SEARCHED
            ),
        },
    }


def _side(schedule: Schedule, phases: dict[str, int]) -> dict[str, Any]:
    n, delta, before = schedule.n, schedule.max_degree, sum(phases.values())
    promised = length(schedule.finish, n, n, delta, shattered=True)
    return {
        "phases": phases | {"deterministic": promised.rounds},
        "before_finish": before,
        "rounds": before + promised.rounds,
        "certain_rounds": before + length(schedule.finish, n, n, delta, shattered=False).rounds,
        "residual_degree": scientific(schedule.residual_degree),
        "finish_iterations": promised.iterations,
    }
