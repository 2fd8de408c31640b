"""Users' own metrics: functions of the graph and the result, which become columns."""

import inspect
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from localcolor.comparing.metrics import METRICS
from localcolor.comparing.user_functions import (
    AnyFunction,
    UserFunction,
    blaming,
    from_file,
    from_python,
    plain_function,
    short_name,
    split_names,
)
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.running.user_programs import program_file

OneMetric = str | AnyFunction | Mapping[str, str | AnyFunction]
Metrics = OneMetric | Iterable[OneMetric]


class MetricError(Exception):
    """A user's metric raised, or returned no number. That fails one run."""


def chosen_metrics(given: Metrics, taken: Collection[str]) -> dict[str, UserFunction | None]:
    """By name, with the function of each that is not built in. No such name may be `taken`."""
    chosen: dict[str, UserFunction | None] = {}
    for name, metric in dict.fromkeys(_listed(given)):
        if isinstance(metric, str) and program_file(metric) is None:
            if (known := metric.replace("-", "_")) not in METRICS or name not in (None, known):
                raise InputError(
                    f"--metrics does not know {name or metric!r}. Choose from "
                    f"{', '.join(METRICS)}, or name your own as path/to/file.py:function."
                )
            chosen[known] = None
            continue
        if name is None:
            name = short_name(metric)
            if name in taken or name in chosen:
                name = metric if isinstance(metric, str) else f"{name} #{len(chosen) + 1}"
        if name in taken or name in chosen or not name:
            raise InputError(f"a metric cannot be named {name!r}, as another column is. Rename it.")
        chosen[name] = _checked(name, metric)
    return chosen


def _listed(given: Metrics | None) -> Iterator[tuple[str | None, str | AnyFunction]]:
    if isinstance(given, str):
        yield from ((None, name) for name in split_names(given))
    elif isinstance(given, Mapping):
        yield from ((str(name), metric) for name, metric in given.items())
    elif isinstance(given, Iterable):
        yield from (pair for each in given for pair in _listed(each))
    elif given is not None:
        yield None, given


def _checked(name: str, metric: str | AnyFunction) -> UserFunction:
    function = plain_function(metric)
    try:
        inspect.signature(function).bind(None, None)
    except (TypeError, ValueError):
        raise InputError(f"the metric {name} must take two arguments: (graph, result).") from None
    return from_file(metric) if isinstance(metric, str) else from_python(function, name)


def measured_by(
    metrics: Mapping[str, AnyFunction], graph: Graph, result: object
) -> dict[str, float | None]:
    """Each function gets a networkx graph of its own, so that none sees what another changed."""
    values = {}
    for name, function in metrics.items():
        with blaming(f"the metric {name}", MetricError):
            value = function(graph.to_networkx(), result)
        values[name] = _number(name, value)
    return values


def _number(name: str, value: Any) -> float | None:
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Real | Decimal):
        with blaming(f"the metric {name}", MetricError):
            return float(value)
    if value is not None:
        raise MetricError(f"the metric {name} returned {value!r:.60}, and not a number or None")
    return None
