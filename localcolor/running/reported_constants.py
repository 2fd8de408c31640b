"""The constants that a run uses, as results and logs report them. Vertices never see this."""

from functools import cache
from typing import Any

import numpy as np

from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings
from protocol.basics.idsets import form_for
from protocol.basics.parameters import Parameters
from protocol.catalog import ALGORITHMS
from protocol.paper import schedule as schedules
from protocol.paper.schedule import Schedule

_REPORTED = {
    "epsilon": ("epsilon", "threshold"),
    "sparsity": ("epsilon",),
    "alpha": ("alpha", "sparse_trials"),
    "dense_steps": ("dense_steps",),
    "trials": ("residual_trials", "split_trials"),
}
"""The fields of the schedule that are reported for an algorithm that reads each option."""
_OPTIONS = dict.fromkeys(name for record in ALGORITHMS.values() for name in record.options)


def _options(settings: Settings) -> tuple[str, ...]:
    record = ALGORITHMS.get(settings.family)
    return record.options if record else ()


def schedule_of(settings: Settings, n: int, max_degree: int) -> Schedule:
    """The schedule that each vertex works out for itself, if it is told this n and Δ."""
    name = ALGORITHMS[settings.family].scheduler
    schedule: Schedule = getattr(schedules, name)(Parameters.of(settings), n, max_degree)
    return schedule


def describe(
    settings: Settings, graph: Graph, size: tuple[int, int] | None = None
) -> dict[str, Any]:
    """`size` is the n and Δ that the algorithm is told, if those are not the graph's."""
    options = _options(settings)
    if "constants" not in options:
        return {}
    schedule = schedule_of(settings, *(size or (graph.n, graph.max_degree)))
    values = schedule._asdict() | {"epsilon": float(schedule.epsilon)}
    details: dict[str, Any] = {"constants": settings.constants}
    reported = {name for option in options for name in _REPORTED.get(option, ())}
    details |= {name: value for name, value in values.items() if name in reported}
    if "finish" in options and settings.edition > 1:
        details |= {"finish": schedule.finish.name, "gather": schedule.finish.gather}
    if schedule.gate and "alpha" in details:
        details["gate"] = schedule.gate._asdict() | {"k": Parameters.of(settings).k}
    if "dense_steps" in options and schedule.recurrence and not schedule.falls_back:
        details["recurrence"] = [b._asdict() | {"gamma": b.gamma} for b in schedule.recurrence]
    if "sparsity" in options:
        details["sparsity"] = float(Parameters.of(settings).sparsity)
        details["measured_sparsity"] = measured_sparsity(graph)
    return details


def remarks(settings: Settings, details: dict[str, Any]) -> list[str]:
    """Notes on settings that have no effect, and on constants that leave the paper's range."""
    notes = [
        f"{name.replace('_', '-')} has no effect on {settings.algorithm}."
        for name in _OPTIONS
        if name not in ("constants", *_options(settings)) and getattr(settings, name) is not None
    ]
    if settings.constants != "practical" and not details:
        notes.append(f"{settings.algorithm} has only one set of constants.")
    has_finish = "finish" in _options(settings)
    if settings.k is not None and details and settings.constants != "paper" and not has_finish:
        notes.append(f"k has an effect on {settings.algorithm} only with the paper's constants.")
    gammas = [bounds["gamma"] for bounds in details.get("recurrence", ())]
    if settings.gamma is None and min(gammas, default=0) < 0:
        step, gamma = next((i, gamma) for i, gamma in enumerate(gammas, 1) if gamma < 0)
        notes.append(
            f"the recurrence leaves [0, 1]: it gives γ = {gamma:.3g} in dense step {step}. From "
            "there γ is 0, and the residual phase colors the dense vertices that are left."
        )
    if details.get("measured_sparsity", 1) < details.get("sparsity", 0):
        notes.append(
            f"the graph's measured δ = {details['measured_sparsity']:.3g} is below the given "
            f"δ = {details['sparsity']:.3g}, so the paper's bound does not apply."
        )
    return notes


def measured_sparsity(graph: Graph) -> float:
    """The largest δ such that no neighborhood spans more than (1 − δ)·Δ(Δ − 1)/2 edges."""
    form, adjacency, delta = form_for(graph.n, graph.max_degree), graph.adjacency, graph.max_degree
    around = cache(lambda vertex: form.make(adjacency[vertex]))
    most = 0  # Twice the edges of the fullest neighborhood.
    for vertex in np.argsort(-graph.degrees).tolist():
        degree = len(adjacency[vertex])
        if degree * (degree - 1) <= most:
            break
        most = max(most, sum(form.size(around(vertex) & around(u)) for u in adjacency[vertex]))
    return 1 - most / (delta * (delta - 1)) if most else 1.0
