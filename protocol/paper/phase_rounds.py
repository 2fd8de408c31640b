"""The rounds that a schedule gives to each phase, and where the paper's algorithm passes BEPS."""

import math
from bisect import bisect_left
from collections.abc import Callable

from protocol.basics import trials
from protocol.basics.parameters import Parameters
from protocol.paper import decomposition, dense
from protocol.paper.analysis import ln
from protocol.paper.schedule import Schedule, beps_schedule, hss_schedule


def random_phases(schedule: Schedule, *, residual_only: bool = False) -> dict[str, int]:
    """All phases but the finish, in order. One that does not run has 0 rounds."""
    runs = not (residual_only or schedule.falls_back)
    return {
        "decomposition": runs * decomposition.ROUNDS,
        "initial": runs * trials.ROUNDS,
        "dense": runs * dense.ROUNDS * schedule.dense_steps,
        "sparse": runs * trials.ROUNDS * schedule.sparse_trials,
        "residual": trials.ROUNDS * (schedule.residual_trials + 2 * schedule.split_trials),
    }


def plain_trial_rounds(n: int) -> int:
    """The textbook's bound on `trial`: by then, all are colored with probability 1 − 1/n.

    A trial colors a vertex with probability at least 1/4, and n · (3/4)^t = 1/n for this t.
    """
    return trials.ROUNDS * math.ceil(2 * ln(n) / math.log(4 / 3))


def rounds_saved(parameters: Parameters, n: int, max_degree: int) -> int:
    """The rounds by which `hss` is shorter than `beps`. Both have the same finish."""
    ours = random_phases(hss_schedule(parameters, n, max_degree))
    theirs = random_phases(beps_schedule(parameters, n, max_degree), residual_only=True)
    return sum(theirs.values()) - sum(ours.values())


def crossover(parameters: Parameters, n_for: Callable[[int], int], most: int) -> int | None:
    """The least e up to `most` at which `hss` is shorter with Δ = 10^e, found by bisection."""

    def shorter(exponent: int) -> bool:
        return rounds_saved(parameters, n_for(10**exponent), 10**exponent) > 0

    return bisect_left(range(most), True, key=shorter) if shorter(most) else None
