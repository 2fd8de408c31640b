"""The claims about one dense step (section 6 of the paper).

The section holds for any D and Z that bound the members and meet (R1) and (R2). So each claim is
measured against the D and Z that the leader went by: with the paper's constants those of the
recurrence, and otherwise the leader's own measurements. Each check takes one step's outcomes.
"""

import math
from collections.abc import Iterator, Sequence

from localcolor.auditing.dense_outcomes import DenseOutcome
from localcolor.auditing.findings import PaperClaim, Reading
from localcolor.auditing.ground_truth import GroundTruth

R1_FAILS = "(R1) fails in this step"
R2_FAILS = "(R2) fails in this step"
NO_BOUNDS = "a member's degree is above D, or its palette below Z"
OTHER_GAMMA = "a leader's γ is not 1 − 2√δ"
UNEQUAL = "the leaders went by different D and Z"


def _delta(outcome: DenseOutcome) -> float:
    return outcome.draw.D / outcome.draw.Z


def _root(outcome: DenseOutcome) -> float:
    return math.sqrt(_delta(outcome))


def _departures(outcome: DenseOutcome) -> tuple[str, ...]:
    """The ways in which a step is not the one that section 6 is about."""
    draw, before = outcome.draw, outcome.before
    broken = {
        NO_BOUNDS: before.degree.value > draw.D or before.palette.value < draw.Z,
        OTHER_GAMMA: not math.isclose(draw.gamma, 1 - 2 * _root(outcome), abs_tol=1e-12),
    }
    return tuple(reason for reason, applies in broken.items() if applies)


def _unmet(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> tuple[str, ...]:
    irregular = {
        R1_FAILS: any(reading.value < reading.bound for reading in r1(truth, outcomes)),
        R2_FAILS: any(reading.value > reading.bound for reading in r2(truth, outcomes)),
    }
    reasons = [reason for reason, applies in irregular.items() if applies]
    return tuple(dict.fromkeys([*reasons, *(r for e in outcomes for r in _departures(e))]))


def room(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    """Q − L ≥ Z√δ + D. Of (R1) and (R2) the proof needs only D ≥ 1 and δ ≤ 1/4.

    Both follow from `_departures`: an anti-degree is at least 1, and γ is not negative.
    """
    for e in outcomes:
        palette, bound = e.before.palette, e.draw.Z * _root(e) + e.draw.D
        yield Reading(palette.value - len(e.draw.colors), bound, palette.vertex, _departures(e))


def r1(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for e in outcomes:
        yield Reading(e.draw.D * _delta(e), truth.k_ln_n, e.leader)


def r2(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for e in outcomes:
        yield Reading(_delta(e), 1 / truth.k, e.leader)


def decoloring_rate(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for leader, own in _by_leader(outcomes).items():
        yield _rate(truth, leader, own, sum(e.decolored for e in own), factor=1)


def blank_rate(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for leader, own in _by_leader(outcomes).items():
        yield _rate(truth, leader, own, sum(e.blank for e in own), factor=2)


def _by_leader(outcomes: Sequence[DenseOutcome]) -> dict[int, list[DenseOutcome]]:
    groups: dict[int, list[DenseOutcome]] = {}
    for outcome in outcomes:
        groups.setdefault(outcome.leader, []).append(outcome)
    return groups


def _rate(
    truth: GroundTruth, leader: int, own: list[DenseOutcome], hits: int, factor: int
) -> Reading:
    """The share of an almost-clique's members over all runs, against their mean of factor·√δ."""
    members = sum(len(e.before.members) for e in own)
    allowed = factor * math.fsum(len(e.before.members) * _root(e) for e in own)
    return Reading(hits / members, allowed / members, leader, _unmet(truth, own))


def next_degree(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    """An external degree falls by what other almost-cliques do, so all must share D and Z."""
    unequal = len({(e.draw.D, e.draw.Z) for e in outcomes}) > 1
    unmet = _unmet(truth, outcomes) + (UNEQUAL,) * unequal
    for e in outcomes:
        value, vertex = e.after.degree if e.after else (0, e.leader)
        yield Reading(value, 12 * e.draw.D * _root(e), vertex, unmet)


def next_palette(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for e in outcomes:
        if e.after:
            value, vertex = e.after.palette
            yield Reading(value, e.draw.D / _root(e), vertex, _unmet(truth, [e]))


def next_size(truth: GroundTruth, outcomes: Sequence[DenseOutcome]) -> Iterator[Reading]:
    for e in outcomes:
        bound = 12 * max(truth.k_ln_n, len(e.before.members) * _root(e))
        yield Reading(e.left, bound, e.leader, _unmet(truth, [e]))


ROOM = PaperClaim("room", "Q − L ≥ Z√δ + D in dense steps", "Lemma 6.1", ">=", True)
PER_STEP = {
    PaperClaim("R1", "(R1) Dδ ≥ K ln n", "Section 6", ">=", False): r1,
    PaperClaim("R2", "(R2) δ ≤ 1/K", "Section 6", "<=", False): r2,
    PaperClaim("decolored", "De-colored share ≤ √δ", "Lemma 6.3", "<=", False): decoloring_rate,
    PaperClaim(
        "initially_uncolored", "Initially uncolored share ≤ 2√δ", "Lemma 6.4", "<=", False
    ): (blank_rate),
    PaperClaim("next_D", "Next D ≤ 12D√δ", "Lemma 6.6", "<=", False): next_degree,
    PaperClaim("next_Z", "Next Z ≥ D/√δ", "Lemma 6.6", ">=", False): next_palette,
    PaperClaim("next_size", "Next size ≤ 12 max(K ln n, M√δ)", "Proposition 6.7", "<=", False): (
        next_size
    ),
}
POOLED = (decoloring_rate, blank_rate)
"""These bound a probability, so all runs together make one sample."""
