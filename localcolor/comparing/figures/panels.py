"""Which series a figure shows where: its axis, its panels, and the lines in each."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from localcolor.comparing.instances import Instance
from localcolor.comparing.runs import Series
from localcolor.comparing.sweep import Choice, Point
from localcolor.model.errors import InputError
from localcolor.model.wording import listing

ROUND = "round"
_FACTS = {"max_degree": "maximum degree Δ", "vertices": "vertices n", "edges": "edges"}
_ALIASES = {"delta": "max_degree", "Delta": "max_degree", "Δ": "max_degree", "n": "vertices"}

Line = list[tuple[Any, Series]]
"""Series with their places on the axis."""


class Panel(NamedTuple):
    title: str
    axis_label: str
    lines: dict[str, Line]


def _choices(series: Series) -> dict[str, Choice]:
    return {choice.column: choice for choice in (*series.instance.point, *series.point)}


def axis_for(series: Sequence[Series], wanted: str | None) -> str | None:
    """By default the sizes, or else the first thing varied. `None` stands for no axis."""
    runs = [_choices(each) for each in series if not each.is_reference]
    varied = sorted(dict.fromkeys(c for run in runs for c in run), key=lambda c: c != "size")
    shared = [column for column in varied if all(column in run for run in runs)]
    if wanted is None:
        return next((c for c in shared if len({run[c] for run in runs}) > 1), None)
    name = wanted.replace("-", "_")
    for column in shared:
        if name == column.replace("-", "_"):
            return column
    name = _ALIASES.get(name, name)
    if name not in (*_FACTS, ROUND):
        cause = "not every graph has it" if wanted in varied else "it is not varied"
        choices = listing([*shared, *_FACTS, ROUND], 99)
        raise InputError(f"cannot plot against {wanted}: {cause}. Choose among {choices}.")
    return name


def panels_of(series: Sequence[Series], axis: str | None) -> list[Panel]:
    """Graphs that differ only along the axis share a panel. Other choices make more lines."""
    instances = list(dict.fromkeys(each.instance for each in series))
    growing = _growing(instances, axis) if axis in _FACTS else {}
    panels: dict[object, Panel] = {}
    places = {c: None for each in series for c in each.point if c.column == axis}
    for each in series:
        instance = each.instance
        key: object = instance
        title = instance.name
        if axis in _FACTS or any(choice.column == axis for choice in instance.point):
            along = growing.get(_family_name(instance), axis)
            others = tuple(choice for choice in instance.point if choice.column != along)
            key, title = (_family_name(instance), others), _title(instance, others)
        panel = panels.setdefault(key, Panel(title, _axis_label(instance, axis), defaultdict(list)))
        line = panel.lines[each.label_with(tuple(c for c in each.effective if c.column != axis))]
        everywhere = each.is_reference and places and axis not in _choices(each)
        for place in [c.given for c in places] if everywhere else [_at(each, axis)]:
            if not any(place == at and instance is other.instance for at, other in line):
                line.append((place, each))
    return list(panels.values())


def _family_name(instance: Instance) -> str | None:
    return instance.family.name if instance.family else None


def _title(instance: Instance, others: Point) -> str:
    return " ".join([instance.family_title, *map(str, others)])


def _fact(instance: Instance, name: str) -> float:
    """For graphs that are drawn anew for each seed, the mean."""
    return round(statistics.mean(instance.values_of(name)), 1)


def _growing(instances: Sequence[Instance], fact: str) -> dict[str | None, str]:
    """For each family, the varied option that moves this fact of the graph the most."""
    seen: defaultdict[tuple[str, str | None, Point], list[float]] = defaultdict(list)
    for instance in instances:
        for choice in instance.point:
            others = tuple(other for other in instance.point if other is not choice)
            seen[choice.column, _family_name(instance), others].append(_fact(instance, fact) + 1)
    falling = sorted(seen, key=lambda key: min(seen[key]) / max(seen[key]))
    return {family: column for column, family, _ in reversed(falling)}


def _at(series: Series, axis: str | None) -> Any:
    if axis in _FACTS:
        return _fact(series.instance, axis)
    return None if axis is None or axis == ROUND else _choices(series)[axis].given


def _axis_label(instance: Instance, axis: str | None) -> str:
    if axis == "size" and instance.family:
        return instance.family.size_option or axis
    return _FACTS.get(axis or "", axis or "")


def number_in(place: Any) -> float | None:
    """A value as typed, such as `1/2`, if it is a number."""
    try:
        text = str(place)
        return float(Fraction(text) if "/" in text else text) if text[-1].isdigit() else None
    except (ValueError, ArithmeticError, IndexError):
        return None
