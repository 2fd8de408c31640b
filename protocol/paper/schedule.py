"""The constants of a run, as pure functions of n, Δ and its parameters.

Every vertex works out the schedule for itself, and n and Δ may be integers of any size. The paper
only cites its sparse and residual subroutines, so their "paper" schedules are this project's
reading of the cited outlines (docs/algorithm.md).
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from protocol.basics.parameters import FINISHES, PRACTICAL_EPSILON, Parameters
from protocol.finish.survivors import FinishSchedule
from protocol.paper import analysis
from protocol.paper.analysis import ln

PUBLISHED_ALPHA = 1 / 100
LEAST_PRACTICAL_GAMMA = 0.5
RESIDUAL_TRIALS = 14
"""In 1,420 runs `hss` needed at most 3, and `beps` with the palettes 1..deg+1 at most 5.

The graphs were `generate`'s, with seeds from 0. With 100 seeds each: `planted --count 4 --size 64
--background 200`, `complete -n 100`, `gnp -n 150 --p 0.9`, `regular -n 500 --degree 8`,
`barabasi-albert -n 500`, `geometric -n 500 --degree 16` and `cycle -n 1000`. With 5 seeds each:
`cycle -n 20000` and `regular -n 20000 --degree 3`.
"""
SPLIT_TRIALS = 5
GATHER = 128
_FLOATS_END = 10**300
_EXACT_FLOATS_END = 2**53
_LARGEST_K = 1e100
"""Beyond it, K ln n is above any degree anyway, and its powers would overflow."""


class _Preset(NamedTuple):
    """Where the sets of constants differ. `None` leaves a value to the paper's formula."""

    alpha: float
    dense_steps: int | None
    gamma: Fraction | None
    sparse_trials: int


_USUAL = _Preset(alpha=PUBLISHED_ALPHA, dense_steps=None, gamma=None, sparse_trials=4)
_TUNED = _Preset(alpha=1.0, dense_steps=1, gamma=Fraction(1), sparse_trials=1)
"""One draw with γ = 1 colors a clique. A second step would make all others wait 6 rounds."""


class Bounds(NamedTuple):
    """The paper's D and Z before a dense step: degrees are at most D, palettes at least Z.

    They are fractions where Δ is too large for floats.
    """

    D: float | Fraction
    Z: float | Fraction

    @property
    def gamma(self) -> float | Fraction:
        """As published, so possibly negative."""
        return 1 - 2 * analysis.square_root(self.D / self.Z) if self.Z > 0 else -1.0


class Gate(NamedTuple):
    """The two sides of the inequality that the paper asks for."""

    left: float | Fraction
    right: float
    open: bool


class Schedule(NamedTuple):
    n: int
    max_degree: int
    epsilon: Fraction
    threshold: int
    """The least integer that is at least (1 − ε)Δ, and at least 1."""
    gate: Gate | None
    """Only the paper's constants have one."""
    alpha: float
    dense_steps: int
    gamma: Fraction | None
    sparse_trials: int
    sparse_bids: tuple[float, ...] | None
    """Per sparse trial, the expected colors in a bid. Without it, each vertex chooses."""
    residual_degree: int
    """Δ′: the degree that is promised for the residual phase. Without a promise, it is Δ."""
    residual_trials: int
    split_degree: float
    """K ln n. A survivor with more uncolored neighbors is on the high side of the split."""
    split_trials: int
    finish: FinishSchedule

    @property
    def falls_back(self) -> bool:
        return self.gate is not None and not self.gate.open

    @property
    def recurrence(self) -> tuple[Bounds, ...] | None:
        """One entry per dense step. Without it, each leader measures D and Z."""
        if self.gate is None:
            return None
        return recurrence(self.epsilon, self.max_degree, self.dense_steps)


@lru_cache(maxsize=16)
def hss_schedule(parameters: Parameters, n: int, max_degree: int) -> Schedule:
    """The schedule of Algorithm 1."""
    epsilon = parameters.epsilon
    if epsilon is None:
        paper = parameters.paper
        epsilon = published_epsilon(max_degree, parameters.k) if paper else PRACTICAL_EPSILON
    gate = _gate(epsilon, parameters, n, max_degree, forced=parameters.epsilon is not None)
    schedule = _fixed_schedule(parameters, n, max_degree, epsilon, gate, more_trials=0)
    return _by_the_analysis(schedule, parameters, has_dense=True)


@lru_cache(maxsize=16)
def beps_schedule(parameters: Parameters, n: int, max_degree: int) -> Schedule:
    """The schedule of the residual phase alone, on the whole graph."""
    schedule = hss_schedule(parameters, n, max_degree)
    return _with_residual_degree(schedule, parameters, max_degree) if parameters.paper else schedule


@lru_cache(maxsize=16)
def locally_sparse_schedule(parameters: Parameters, n: int, max_degree: int) -> Schedule:
    """The schedule for (1 − δ)-locally sparse graphs: ε is δ/2, and the gate is on δ."""
    delta = parameters.sparsity
    gate = _gate(delta, parameters, n, max_degree, forced=False)
    halvings = math.log2(delta.denominator) - math.log2(delta.numerator)
    schedule = _fixed_schedule(parameters, n, max_degree, delta / 2, gate, math.ceil(2 * halvings))
    return _by_the_analysis(schedule, parameters, has_dense=False)


def _fixed_schedule(
    parameters: Parameters,
    n: int,
    max_degree: int,
    epsilon: Fraction,
    gate: Gate | None,
    more_trials: int,
) -> Schedule:
    """The schedule with fixed numbers of trials."""
    usual = _TUNED if parameters.constants == "tuned" else _USUAL
    steps = usual.dense_steps if parameters.dense_steps is None else parameters.dense_steps
    sparse, residual, split = usual.sparse_trials + more_trials, RESIDUAL_TRIALS, SPLIT_TRIALS
    if parameters.trials is not None:
        sparse = residual = split = parameters.trials
    k = min(parameters.k, _LARGEST_K) if parameters.edition > 2 else 1.0
    return Schedule(
        n=n,
        max_degree=max_degree,
        epsilon=epsilon,
        threshold=max(1, math.ceil((1 - epsilon) * max_degree)),
        gate=gate,
        alpha=usual.alpha if parameters.alpha is None else parameters.alpha,
        dense_steps=math.ceil(math.sqrt(ln(max_degree))) if steps is None else steps,
        gamma=usual.gamma if parameters.gamma is None else parameters.gamma,
        sparse_trials=sparse,
        sparse_bids=None,
        residual_degree=max_degree,
        residual_trials=residual,
        split_degree=k * ln(n),
        split_trials=split,
        finish=_finish(parameters, n, k),
    )


def _finish(parameters: Parameters, n: int, k: float) -> FinishSchedule:
    name = "rozhon-ghaffari" if parameters.edition == 1 else parameters.finish
    gather = GATHER * (name == FINISHES[0]) if parameters.gather is None else parameters.gather
    component = min(n, max(1, math.ceil(k**2 * ln(n) ** 3)))
    return FinishSchedule(
        name, gather, side_degree=max(1, math.floor(k * ln(n))), component=component
    )


def _by_the_analysis(schedule: Schedule, parameters: Parameters, has_dense: bool) -> Schedule:
    """With the paper's constants, size the sparse phase by the surplus and the residual by Δ′.

    Where the proof's surplus is below K ln n, it promises nothing. The bids are then sized by ε²Δ
    itself, and the residual trials by Δ.
    """
    if not parameters.paper:
        return schedule
    n, delta, epsilon, k = schedule.n, schedule.max_degree, schedule.epsilon, parameters.k
    surplus = analysis.proved_surplus(epsilon, schedule.alpha, delta)
    proved = parameters.edition > 1 and not schedule.falls_back and surplus >= max(1, k * ln(n))
    if not proved:
        surplus = max(1, math.floor(epsilon**2 * delta))
    bids, degree = analysis.sparse_bids(surplus, n, delta, parameters.trials), delta
    if proved and parameters.trials is None:
        steps = schedule.dense_steps if schedule.gamma is None else 0
        dense = analysis.dense_neighbors_left(epsilon, k, n, delta, steps) if has_dense else 0
        degree = min(delta, dense + math.ceil(analysis.SHRINK * k * ln(n)))
    schedule = schedule._replace(sparse_trials=len(bids), sparse_bids=bids)
    return _with_residual_degree(schedule, parameters, degree)


def _with_residual_degree(schedule: Schedule, parameters: Parameters, degree: int) -> Schedule:
    if parameters.trials is not None:
        return schedule
    first, per_side = shattering_trials(schedule.split_degree, degree)
    return schedule._replace(residual_degree=degree, residual_trials=first, split_trials=per_side)


def shattering_trials(split_degree: float, degree: int) -> tuple[int, int]:
    """The trials for all, and for each side of the split, that shatter a graph of this degree."""
    for_all = math.ceil(ln(degree) / math.log(16 / 15))
    return for_all, math.ceil(5 * ln(split_degree) / math.log(4 / 3))


def _gate(value: Fraction, parameters: Parameters, n: int, delta: int, forced: bool) -> Gate | None:
    if not parameters.paper:
        return None
    left = float(value) ** 4 * delta if delta < _FLOATS_END else value**4 * delta
    right = parameters.k * ln(n)
    return Gate(left, right, forced or left >= right)


def published_epsilon(max_degree: int, k: float) -> Fraction:
    """100^(−√ln Δ)/(100K). The whole hundreds of the exponent are kept out of the float."""
    hundreds, rest = divmod(math.sqrt(ln(max_degree)), 100)
    return Fraction(math.pow(100, -rest) / (100 * k)) / Fraction(100) ** (100 * int(hundreds))


@lru_cache(maxsize=16)
def recurrence(epsilon: Fraction, max_degree: int, steps: int) -> tuple[Bounds, ...]:
    """(D, Z) before each of the first `steps` dense steps. It stays put once δ = D/Z passes 1."""
    if max_degree < _EXACT_FLOATS_END:
        bounds = [Bounds(3 * float(epsilon) * max_degree, max_degree / 2)]
    else:
        bounds = [Bounds(3 * epsilon * max_degree, Fraction(max_degree, 2))]
    while len(bounds) < steps:
        d, z = bounds[-1]
        root = analysis.square_root(d / z) if 0 < d <= z else 0
        bounds.append(Bounds(12 * d * root, d / root) if root else bounds[-1])
    return tuple(bounds[:steps])


def choose_gamma(
    schedule: Schedule, step: int, measured: Bounds
) -> tuple[Bounds, Fraction | float]:
    """The D and Z that a leader uses in a dense step (counted from 1), and its γ."""
    if schedule.recurrence is None:
        bounds, least = measured, LEAST_PRACTICAL_GAMMA
    else:
        bounds, least = schedule.recurrence[step - 1], 0.0
    return bounds, max(least, bounds.gamma) if schedule.gamma is None else schedule.gamma
