"""The figure shows the numbers that it is given."""

import io
import itertools
import math

import pytest

from localcolor.comparing.experiment import Experiment, Request
from localcolor.comparing.figures.panels import axis_for
from localcolor.comparing.figures.plot import FigureOptions, draw, write_plot
from localcolor.comparing.runs import Measurement, Series
from localcolor.model.errors import InputError
from localcolor.model.run_options import Settings

USUAL = ["rounds", "messages", "colors"]


def compared(measure, families=("path",), algorithms="hss,trial", **request):
    """The series of a real plan, filled in by `measure(series, seed)` in place of runs."""
    experiment = Experiment(Request({}, algorithms, Settings(), 3, families, **request))
    experiment.prepare()
    for series in experiment.series:
        if series.is_reference:
            series.runs[None] = Measurement(colors=2)
        elif not series.runs:
            series.runs.update({seed: measure(series, seed) for seed in range(3)})
    return experiment.series


def squares(series, seed):
    """Over the seeds 0, 1 and 2, the rounds are n·(0, 1, 4)."""
    if (series.algorithm, series.instance.size, seed) == ("trial", 30, 1):
        return Measurement(error="failed")
    return Measurement(rounds=series.instance.size * seed**2, messages=0, colors=3, valid=seed > 0)


def lines_in(axes):
    return [container[0].get_xydata().tolist() for container in axes.containers]


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_curves_hold_the_means_and_ranges_but_no_series_that_failed():
    rounds = draw(compared(squares, sizes=[30, 3]), FigureOptions(USUAL, "size")).axes[0]
    (line, _, (bars,)), (failed, _, _), _ = rounds.containers
    assert line.get_xydata().tolist() == [[3, 5], [30, 50]]
    assert [bar[:, 1].tolist() for bar in bars.get_segments()] == [[0, 12], [0, 120]]
    assert list(map(math.isnan, failed.get_ydata())) == [False, True]
    assert rounds.get_ylim()[0] < 0 < 120 < rounds.get_ylim()[1]


@pytest.mark.parametrize(("statistic", "value"), [("median", 3), ("p95", 12), ("max", 12)])
def test_the_statistic_is_chosen_but_valid_runs_stay_a_share(statistic, value):
    figure = draw(
        compared(squares, sizes=[3]), FigureOptions(["rounds", "valid"], "size", statistic)
    )
    assert [lines_in(axes)[0] for axes in figure.axes] == [[[3, value]], [[3, 2 / 3]]]


def test_families_stand_side_by_side_against_the_degree():
    series = compared(squares, ["complete", "star", "cycle"], sizes=[6, 12])
    figure = draw(series, FigureOptions(["rounds"], axis_for(series, "Δ")))
    assert [(axes.get_title("left"), lines_in(axes)[0]) for axes in figure.axes] == [
        ("complete", [[5, 10], [11, 20]]),
        ("star", [[5, 10], [11, 20]]),
        ("cycle", [[2, 10], [2, 20]]),
    ]
    assert legend_of(figure) == ["hss", "trial"]


@pytest.mark.parametrize(
    ("axis", "titles", "xs"),
    [
        ("max_degree", ["regular size=12", "regular size=24"], [2, 4]),
        ("vertices", ["regular degree=2", "regular degree=4"], [12, 24]),
    ],
)
def test_a_panel_joins_the_graphs_that_differ_along_the_axis(axis, titles, xs):
    series = compared(squares, ["regular"], sizes=[12, 24], vary={"degree": [2, 4]})
    for axes, title in zip(draw(series, FigureOptions(["rounds"], axis)).axes, titles, strict=True):
        assert (axes.get_title("left"), [x for x, _ in lines_in(axes)[0]]) == (title, xs)


def test_each_family_grows_along_an_option_of_its_own():
    series = compared(squares, ["regular", "rook"], vary={"degree": [2, 40], "side": [2, 3]})
    figure = draw(series, FigureOptions(["rounds"], "max_degree"))
    shown = [(axes.get_title("left"), [x for x, _ in lines_in(axes)[0]]) for axes in figure.axes]
    assert shown == [("regular", [2, 40]), ("rook", [2, 4])]


def test_what_is_varied_off_the_axis_makes_more_lines_where_it_is_read():
    def product(series, seed):
        return Measurement(rounds=math.prod(len(str(c.given)) for c in series.effective))

    series = compared(product, vary={"gamma": ["1", "1/2"], "trials": [7, 77]})
    figure = draw(series, FigureOptions(["rounds"], axis_for(series, None)))
    assert dict(zip(legend_of(figure), lines_in(figure.axes[0]), strict=True)) == {
        "hss trials=7": [[0.5, 3], [1, 1]],
        "hss trials=77": [[0.5, 6], [1, 2]],
        "trial": [[0.5, 1], [1, 1]],
    }
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["1/2", "1"]


def test_an_axis_must_hold_every_graph():
    series = compared(squares, ["path", "regular"], vary={"degree": [2, 4]})
    assert axis_for(series, None) is None
    with pytest.raises(InputError, match="not every graph has it"):
        axis_for(series, "degree")


def test_uncolored_vertices_by_round():
    commits = [((1, 6), (2, 3)), ((1, 3), (5, 6)), ((0, 3), (2, 6))]
    series = compared(lambda _, seed: Measurement(commits=commits[seed]), family_options={"n": 9})
    (axes,) = draw(series, FigureOptions(USUAL, "round")).axes
    assert axes.lines[0].get_xydata().tolist() == [[0, 8], [1, 5], [2, 2], [5, 0]]


@pytest.mark.parametrize("axis", [None, "vertices"])
@pytest.mark.parametrize("power", [40, 1000])
def test_twenty_algorithms_from_five_rounds_to_far_too_many(axis, power):
    instance = compared(squares)[0].instance
    rounds = [5, 10, 30, 100, *(10**k for k in range(3, 18)), 10**power]
    series = [Series(instance, f"a{r}"[:20], runs={0: Measurement(rounds=r)}) for r in rounds]
    series[-1] = Series(instance, "longest", runs=series[-1].runs)
    series.append(Series(instance, "slow", runs={0: Measurement(error="late", timed_out=True)}))
    figure = draw(series, FigureOptions(["rounds"], axis))
    (axes,) = figure.axes
    low, high = axes.get_ylim() if axis else axes.get_xlim()
    places = [(line[0][bool(axis)] - low) / (high - low) for line in lines_in(axes)[:-1]]
    assert 0 < places[0] < places[-1] < 1
    assert all(b - a > 0.01 for a, b in itertools.pairwise(places[:5]))
    assert (
        len({(c[0].get_marker(), c[0].get_markerfacecolor() == "none") for c in axes.containers})
        == 21
    )
    assert (legend_of(figure)[-1] if axis else axes.texts[0].get_text()).count("timed out") == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("kind", "axis"), [("png", None), ("pdf", "size"), ("pdf", "round")])
def test_a_figure_is_written_even_if_every_run_failed(kind, axis):
    failed = compared(lambda *_: Measurement(error="no"), algorithms={"色\udcff": "hss"}, sizes=[3])
    write_plot(file := io.BytesIO(), kind, failed, FigureOptions(["rounds"], axis))
    assert kind.upper().encode() in file.getvalue()[:4]
    if kind == "pdf":
        assert b"/FontFile2" in file.getvalue() and b"/Type3" not in file.getvalue()
