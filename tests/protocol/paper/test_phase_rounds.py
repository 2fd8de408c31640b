"""The schedule's length: the one that vertices run, and within the paper's bound."""

import json
import math
import re
from fractions import Fraction

import networkx as nx
import pytest

from protocol.basics.parameters import Parameters
from protocol.finish.survivors import length
from protocol.paper import analysis
from protocol.paper.phase_rounds import random_phases, rounds_saved
from protocol.paper.schedule import (
    Bounds,
    beps_schedule,
    choose_gamma,
    hss_schedule,
    locally_sparse_schedule,
    recurrence,
)
from tests.harness import cli, colored

PAPER = Parameters(constants="paper")


def printed(*arguments):
    return json.loads(cli("schedule", *arguments, "--json").stdout)


def before_finish(n, delta):
    return sum(random_phases(hss_schedule(PAPER, n, delta)).values())


def test_with_n_the_square_of_delta_the_random_phases_take_the_root_of_log_delta():
    digits = [200, 1000, 4000, 16000]
    scaled = [before_finish(100**e, 10**e) / math.sqrt(e * math.log(10)) for e in digits]
    assert max(scaled) == scaled[0] < 500


def test_at_fixed_delta_the_random_phases_take_log_log_n():
    lengths = [before_finish(10**digits, 10**300) for digits in (400, 1600, 6400, 25600)]
    assert 0 < lengths[-1] - lengths[0] <= 110 * math.log(64)


@pytest.mark.parametrize("digits", [3, 20, 100, 168, 169, 500])
def test_the_whole_schedule_is_within_the_bound_on_both_sides_of_the_gate(digits):
    n, delta, ln_delta = 100**digits, 10**digits, digits * math.log(10)
    finish = length(hss_schedule(PAPER, n, delta).finish, n, n, delta, shattered=True).rounds
    assert (
        before_finish(n, delta) + finish
        <= 700 * math.sqrt(ln_delta) + 25_000 * math.log(2 * ln_delta) ** 3
    )


def test_the_residual_degree_is_that_of_theorem_7_6():
    n, delta = 10**500, 10**250
    schedule, ln_n = hss_schedule(PAPER, n, delta), math.log(n)
    epsilon = schedule.epsilon
    last = next(d for d, z in recurrence(epsilon, delta, 24) if d * (d / z) < ln_n)
    assert schedule.residual_degree == pytest.approx(
        float(last / (3 * epsilon)) + 12 * ln_n, rel=1e-9
    )
    assert schedule.residual_degree <= ln_n / epsilon**2
    assert schedule.residual_trials == math.ceil(math.log(schedule.residual_degree, 16 / 15))
    assert beps_schedule(PAPER, n, delta).residual_trials == math.ceil(math.log(delta, 16 / 15))


def test_the_sparse_trials_go_by_the_proved_surplus():
    schedule = hss_schedule(PAPER, 10**500, 10**250)
    share = 0.01**2 * 0.99**3 / 128 * float(schedule.epsilon) ** 2
    assert schedule.sparse_bids[0] == 1 and schedule.sparse_bids[-1] > 100
    assert schedule.sparse_trials == pytest.approx(8 * math.log(1 / share), abs=8)


@pytest.mark.parametrize(
    "changed", [{"edition": 1}, {"gamma": Fraction(1)}, {"alpha": 0}, {"dense_steps": 0}]
)
def test_without_the_analysis_the_residual_degree_is_delta(changed):
    assert (
        hss_schedule(Parameters(constants="paper", **changed), 10**500, 10**250).residual_degree
        == 10**250
    )


def test_locally_sparse_graphs_take_no_more_trials_at_a_larger_degree():
    small, large = (locally_sparse_schedule(PAPER, 10**99, 10**digits) for digits in (20, 90))
    assert small.residual_trials == large.residual_trials
    assert abs(small.sparse_trials - large.sparse_trials) <= 2


@pytest.mark.parametrize(
    "value", [1, Fraction(1, 3), 7 * 10**5000, Fraction(3, 10**5000)], ids=type
)
def test_vast_numbers_keep_their_digits(value):
    assert abs(Fraction(analysis.decimal(value)) / value - 1) < Fraction(1, 10**27)


def test_the_crossover_is_the_first_power_of_ten_at_which_hss_is_shorter():
    found = printed("-n", "10^400", "--max-degree", "10^10")
    at = found["crossover"]["at_this_n"]
    assert rounds_saved(PAPER, 10**400, 10**at) > 0 == rounds_saved(PAPER, 10**400, 10 ** (at - 1))
    assert found["hss"] == found["beps"]
    assert printed("-n", "1e9", "--max-degree", "1,000")["crossover"]["at_this_n"] is None


@pytest.mark.parametrize(
    "options",
    [
        {"constants": "practical", "trials": 2},
        {"constants": "tuned"},
        {"constants": "paper", "epsilon": "0.1"},
        {"constants": "paper"},
    ],
    ids=str,
)
@pytest.mark.parametrize("algorithm", ["hss", "beps"])
def test_the_printed_schedule_is_the_one_that_vertices_run(monkeypatch, algorithm, options):
    """Every trial fails here, so all vertices go through every phase."""
    monkeypatch.setattr("protocol.basics.trials.draw_several", lambda *given: ())
    monkeypatch.setattr("protocol.basics.trials.first_rival", lambda *given: 0)
    ran = {p.name: p.rounds for p in colored(nx.cycle_graph(20), algorithm, **options).phases}
    flags = [text for name, value in options.items() for text in (f"--{name}", value)]
    phases = printed("-n", 20, "--max-degree", 2, *flags)[algorithm]["phases"]
    assert ran.pop("deterministic") == 10 < phases.pop("deterministic")
    assert {name: ran.get(name, 0) for name in phases} == phases


def test_the_table_says_which_is_shorter():
    text, found = cli("schedule", "--delta", "10^1000").stdout, printed("--delta", "1e1000")
    assert "n = 1e2000, Δ = 1e1000" in text and f"{found['hss']['rounds']:,}" in text
    assert f"shorter than beps by {found['beps']['rounds'] - found['hss']['rounds']:,}" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-n 5 --max-degree 5", "below n"),
        ("--max-degree many", "whole number such as"),
        ("--max-degree -3", "whole number such as"),
        ("--max-degree 2.5", "not a whole number"),
        ("--max-degree 10^999999999", "largest size"),
        ("--max-degree 9 --epsilon 0.3", "below 1/5"),
    ],
)
def test_bad_sizes_are_refused(arguments, cause):
    result = cli("schedule", *arguments.split())
    assert result.exit_code == 2 and cause in result.stderr


def test_plain_trials_get_the_textbook_bound():
    trials = printed("-n", "10^2000", "--max-degree", "10^1000")["trial"]["rounds"] // 2
    assert 10**4000 * 3**trials <= 4**trials and 10**4000 * 3 ** (trials - 1) > 4 ** (trials - 1)
    text = cli("schedule", "-n", "10^6", "--max-degree", "100").stdout
    assert re.search(r"total +[0-9,]+ +[0-9,]+ +194\n", text) and "longer than trial" in text


@pytest.mark.parametrize("digits", [20, 200, 308, 1000, 9000])
def test_leaders_can_choose_gamma_at_any_degree(digits):
    """By the paper's closed form, δ = 6ε · 12^(step − 1), and (1 − γ)²/4 is δ."""
    schedule = hss_schedule(PAPER, 100**digits, 10**digits)
    for step in (1, 2, schedule.dense_steps):
        bounds, gamma = choose_gamma(schedule, step, Bounds(0, 0))
        delta = 6 * schedule.epsilon * 12 ** (step - 1)
        assert (1 - gamma) ** 2 / 4 / delta == pytest.approx(1)
        assert bounds.D / bounds.Z / delta == pytest.approx(1)
        assert math.ceil(10**digits * gamma) < 10**digits
