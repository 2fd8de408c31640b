"""A comparison as tables of text, for a terminal or for LaTeX, and as tidy CSV."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from localcolor.comparing.instances import Instance
from localcolor.comparing.metrics import TAILS, metric_named
from localcolor.comparing.runs import Series, Spread, distinct
from localcolor.files.text.spreadsheet import cell_text
from localcolor.model.wording import many, printable


class SummaryTable(NamedTuple):
    """The summary for one graph. Its columns may be empty."""

    instance: Instance
    labels: list[str]
    columns: dict[str, list[str]]

    @property
    def title(self) -> str:
        instance = self.instance
        vertices = _range(instance.values_of("vertices"), "vertex", "vertices")
        edges = _range(instance.values_of("edges"), "edge")
        degree = _range(instance.values_of("max_degree"), "", "").strip()
        fresh = ", a new graph for each seed" * instance.fresh
        return f"{printable(instance.name)}{fresh}: {vertices}, {edges}, Δ = {degree}"


def _range(values: list[int], one: str, several: str | None = None) -> str:
    most = many(max(values), one, several) if one else f"{max(values):,}"
    return most if min(values) == max(values) else f"{min(values):,} to {most}"


def tables_of(
    series: Sequence[Series], metrics: Sequence[str], level: float | None = None
) -> list[SummaryTable]:
    """The first metric also gets its median, 95th percentile and maximum.

    With a confidence `level`, intervals take the place of the standard deviations.
    """
    tables = []
    for instance, members in groupby(distinct(series), lambda each: each.instance):
        group, columns = list(members), {}
        if any(each.problem != "coloring" for each in group):
            columns["Problem"] = [each.problem or "" for each in group]
        for metric in metrics:
            title, decimals, _ = metric_named(metric)
            spreads = [each.spread(metric) for each in group]
            if metric == "valid":
                columns[title] = [_valid(spread, level) if spread else "" for spread in spreads]
                continue
            decimals = _decimals(list(filter(None, spreads))) if decimals is None else decimals
            columns[printable(title)] = [_mean(s, decimals, level) if s else "" for s in spreads]
            if metric == metrics[0] and len(series[0].runs) > 1:
                for name, header in TAILS.items():
                    values = (spread and getattr(spread, name) for spread in spreads)
                    columns[header] = [_plain(value, max(1, decimals)) for value in values]
        columns["Unfinished"] = list(map(_unfinished, group))
        tables.append(SummaryTable(instance, [printable(each.label) for each in group], columns))
    return tables


def _decimals(spreads: Sequence[Spread]) -> int:
    """Enough for three digits of the smallest mean."""
    smallest = min((abs(spread.mean) for spread in spreads if spread.mean), default=Decimal(1))
    return min(max(1, 2 - smallest.adjusted()), 12)


def _number(value: Decimal, decimals: int) -> str:
    ordinary = not value or 1e-10 < abs(value) < 10**12
    return f"{value:z,.{decimals}f}" if ordinary else f"{value:.2e}".replace("+", "")


def _plain(value: Decimal | None, decimals: int) -> str:
    return "" if value is None else _number(value, decimals * (value != value.to_integral()))


def _mean(spread: Spread, decimals: int, level: float | None) -> str:
    if spread.deviation is None or (spread.mean >= 10**12 and not spread.deviation):
        return _plain(spread.mean, decimals)
    if level and (ends := spread.interval(level)):
        low, high = (_number(end, decimals) for end in ends)
        return f"{_number(spread.mean, decimals)} [{low}, {high}]"
    return f"{_number(spread.mean, decimals)} ± {_number(spread.deviation, decimals)}"


def _valid(spread: Spread, level: float | None) -> str:
    text = f"{round(spread.mean * spread.runs):,} of {spread.runs:,}"
    ends = spread.interval(level, share=True) if level else None
    return f"{text} [{ends[0]:.0%}, {ends[1]:.0%}]" if ends else text


def _unfinished(series: Series) -> str:
    failures = series.failures.values()
    if not failures:
        return ""
    count = f"{len(failures):,} of {len(series.runs):,}"
    if not all(run.timed_out for run in failures):
        return count
    return "timed out" if len(failures) == len(series.runs) else f"{count} timed out"


def legend(series: Sequence[Series], metrics: Sequence[str], level: float | None = None) -> str:
    """What the cells mean, if there are several seeds."""
    seeds, (title, _, label) = len(series[0].runs), metric_named(metrics[0])
    first = printable(title if title == label else title.lower())
    tails = f"; median, 95th percentile and maximum of {first}" * (metrics[0] != "valid")
    cells = "Mean ± standard deviation"
    if level:
        methods = "Student's t" + ", and Wilson's for valid runs" * ("valid" in metrics)
        cells = f"Mean and its {100 * level:.10g}% confidence interval ({methods})"
    return f"{cells} over {seeds:,} seeds{tails}." if seeds > 1 else ""


def csv_text(rows: Iterable[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    for number, row in enumerate(rows):
        if not number:
            writer.writerow(map(_cell, row))
        writer.writerow(map(_cell, row.values()))
    return text.getvalue()


def _cell(value: Any) -> Any:
    if type(value) is int:
        return Decimal(value)  # `str` refuses more than 4,300 digits.
    return value if isinstance(value, float | bool | None) else cell_text(str(value))
