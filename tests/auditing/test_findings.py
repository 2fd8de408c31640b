from hypothesis import given
from hypothesis import strategies as st

from localcolor.auditing.findings import PaperClaim, Reading, judge, merge

AT_MOST = PaperClaim("x", "x ≤ bound", "nowhere", "<=", True)
AT_LEAST = AT_MOST._replace(relation=">=")


def test_a_value_on_its_bound_holds_and_one_beyond_it_fails():
    statuses = [
        judge(claim, [Reading(value, 5, 0)], "").status
        for claim in (AT_MOST, AT_LEAST)
        for value in (4, 5, 6)
    ]
    assert statuses == ["holds", "holds", "fails", "fails", "holds", "holds"]


def test_without_readings_nothing_holds():
    found = judge(AT_MOST, [], "nothing is dense")
    assert found.status == "precondition not met"
    assert (found.worst, found.unmet, found.samples) == (None, ("nothing is dense",), 0)


def test_an_unmet_precondition_keeps_the_value_and_says_whether_it_was_within():
    found = judge(AT_MOST, [Reading(1, 5, 0), Reading(9, 5, 1, ("too small",))], "")
    assert found.status == "precondition not met"
    assert (found.worst.value, found.worst.vertex, found.samples_within) == (9, 1, 0)


def test_a_failure_is_not_hidden_by_a_worse_value_that_is_excused():
    excused = judge(AT_MOST, [Reading(99, 5, 0, ("too small",))], "", seed=0)
    found = merge([excused, judge(AT_MOST, [Reading(6, 5, 1)], "", seed=1)])
    assert (found.status, found.worst.vertex, found.seed) == ("fails", 1, 1)


@given(st.lists(st.lists(st.integers(0, 9), max_size=4), min_size=1, max_size=5))
def test_merged_runs_give_the_largest_value_and_count_the_runs_within(runs):
    found = merge(
        [judge(AT_MOST, [Reading(x, 7, 0) for x in run], "none", s) for s, run in enumerate(runs)]
    )
    tops = [max(run) for run in runs if run]
    assert (found.samples, found.samples_within) == (len(tops), sum(top <= 7 for top in tops))
    if tops:
        assert found.worst.value == max(tops) == max(runs[found.seed])
        assert found.status == ("holds" if max(tops) <= 7 else "fails")
    else:
        assert found.status == "precondition not met"
