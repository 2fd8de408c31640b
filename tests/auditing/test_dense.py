import math

import networkx as nx
import pytest

from localcolor.auditing import dense
from localcolor.auditing.dense_outcomes import DenseOutcome, Extreme, UncoloredMembers
from localcolor.auditing.trace import LoggedDraw
from tests.auditing.states import finding, ground_of

CHECKS = dense.PER_STEP | {dense.ROOM: dense.room}
GROUND = ground_of(nx.empty_graph(100), k=2)
K_LN_N = 2 * math.log(100)


def members_left(size, degree, palette):
    return UncoloredMembers(list(range(size)), Extreme(degree, 7), Extreme(palette, 8))


def outcome(D=10_000, Z=4_000_000, drawn=9000, gamma=None, **changes):
    """By default a regular step: √δ = 1/20, γ = 0.9 and Dδ = 25."""
    gamma = 1 - 2 * math.sqrt(D / Z) if gamma is None else gamma
    draw = LoggedDraw(D, Z, gamma, (), range(drawn))
    before, after = members_left(10_000, D, Z), members_left(1200, 1500, 300_000)
    return DenseOutcome(1, 0, draw, before, after, blank=900)._replace(**changes)


@pytest.mark.parametrize(
    ("name", "value", "bound", "broken", "vertex"),
    [
        ("room", 3_991_000, 210_000, outcome(drawn=3_790_001), 8),
        ("R1", 25, K_LN_N, outcome(D=6000), 0),
        ("R2", 1 / 400, 1 / 2, outcome(Z=19_000), 0),
        ("decolored", 0.03, 0.05, outcome(blank=699), 0),
        ("initially_uncolored", 0.09, 0.1, outcome(blank=1001), 0),
        ("next_D", 1500, 6000, outcome(after=members_left(1200, 6001, 300_000)), 7),
        ("next_Z", 300_000, 200_000, outcome(after=members_left(1200, 1500, 199_999)), 8),
        ("next_size", 1200, 6000, outcome(after=members_left(6001, 1500, 300_000)), 0),
    ],
)
def test_a_regular_step_holds_and_one_just_past_the_bound_fails(name, value, bound, broken, vertex):
    result = finding(CHECKS, name, GROUND, [outcome()])
    assert result.status == "holds"
    assert result.worst[:2] == pytest.approx((value, bound))
    result = finding(CHECKS, name, GROUND, [broken])
    assert (result.status, result.worst.vertex) == ("fails", vertex)


@pytest.mark.parametrize(
    ("irregular", "reason"),
    [
        (outcome(D=6000), dense.R1_FAILS),
        (outcome(Z=19_000), dense.R2_FAILS),
        (outcome(gamma=0.5), dense.OTHER_GAMMA),
        (outcome(before=members_left(10_000, 10_001, 4_000_000)), dense.NO_BOUNDS),
        (outcome(before=members_left(10_000, 10_000, 3_999_999)), dense.NO_BOUNDS),
    ],
)
def test_each_unmet_precondition_is_named(irregular, reason):
    for name in ("decolored", "initially_uncolored", "next_D", "next_Z", "next_size"):
        result = finding(CHECKS, name, GROUND, [irregular])
        assert (result.status, result.unmet) == ("precondition not met", (reason,))


def test_next_d_needs_all_leaders_to_agree():
    step = [outcome(), outcome(D=11_000, leader=1)]
    assert finding(CHECKS, "next_D", GROUND, step).unmet == (dense.UNEQUAL,)
    assert finding(CHECKS, "next_Z", GROUND, step).status == "holds"


def test_rates_pool_the_runs_of_one_almost_clique_but_not_two_almost_cliques():
    unlucky, lucky = outcome(blank=1100), outcome(blank=700)
    result = finding(CHECKS, "initially_uncolored", GROUND, [unlucky, lucky])
    assert (result.status, result.worst.value) == ("holds", 0.09)
    result = finding(CHECKS, "initially_uncolored", GROUND, [unlucky._replace(leader=3), lucky])
    assert (result.status, result.worst.vertex) == ("fails", 3)


def test_a_small_almost_clique_is_allowed_12_k_ln_n():
    small = outcome(before=members_left(50, 10_000, 4_000_000), after=None, blank=0)
    assert finding(CHECKS, "next_size", GROUND, [small]).worst[:2] == (0, 12 * K_LN_N)
