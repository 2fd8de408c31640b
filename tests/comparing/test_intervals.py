"""Confidence intervals, against scipy."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from localcolor.comparing.figures.plot import FigureOptions, draw
from localcolor.comparing.instances import Instance, facts_of
from localcolor.comparing.latex import latex_text
from localcolor.comparing.runs import Measurement, Series, spread_of
from localcolor.comparing.tables import legend, tables_of
from localcolor.model.graph import from_networkx


def of_scipy(values, level):
    return tuple(stats.ttest_1samp(values, -1).confidence_interval(level))


def series_of(n, *rounds):
    graph = from_networkx(nx.path_graph(n))[0]
    runs = dict(enumerate(Measurement(rounds=r, valid=r > 10) for r in rounds))
    return Series(Instance("path", graph, facts_of(graph)), "a", runs=runs)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 999), min_size=2, max_size=60, unique=True), st.floats(0.01, 0.9999))
def test_a_mean(values, level):
    ours = list(map(float, spread_of(values).interval(level)))
    assert ours == pytest.approx(of_scipy(values, level), rel=1e-8, abs=1e-6)


def test_a_mean_of_many_runs():
    values = [at % 7 for at in range(3000)]
    assert list(map(float, spread_of(values).interval(0.95))) == pytest.approx(
        of_scipy(values, 0.95)
    )


@pytest.mark.parametrize(("valid", "count"), [(0, 5), (5, 5), (3, 10), (1, 200)])
def test_a_share(valid, count):
    ours = spread_of([at < valid for at in range(count)]).interval(0.9, share=True)
    expected = stats.binomtest(valid, count).proportion_ci(0.9, "wilson")
    assert list(map(float, ours)) == pytest.approx(list(expected))


def test_tables_and_bands_show_them():
    series = [series_of(3, 10, 12, 17), series_of(9, 20, 21, 25)]
    ends = [of_scipy(values, 0.95) for values in ([10, 12, 17], [20, 21, 25])]
    tables = tables_of(series, ["rounds", "valid"], 0.95)
    assert tables[0].columns["Rounds"] == ["13.0 [{:.1f}, {:.1f}]".format(*ends[0])]
    assert tables[0].columns["Valid runs"] == ["2 of 3 [21%, 94%]"]
    text = latex_text(tables, legend(series, ["rounds"], 0.95))
    assert "22.0 {{[}}{:.1f}, {:.1f}{{]}}".format(*ends[1]) in text and "Student's t" in text
    (band,) = draw(series, FigureOptions(["rounds"], "vertices", level=0.95)).axes[0].collections
    heights = sorted({y for _, y in band.get_paths()[0].vertices})
    assert heights == pytest.approx(sorted([*ends[0], *ends[1]]))
