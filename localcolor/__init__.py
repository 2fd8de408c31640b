"""Distributed (Δ+1)-list-coloring, run as real message exchange.

Names load on first use, so that the command line starts without trio, networkx and numpy.
"""

import importlib.util
import os
from typing import TYPE_CHECKING

from localcolor.model.version import __version__ as __version__


def _check_companions() -> None:
    """A user's own `protocol.py` or `actors.py` would hide the package of that name."""
    for name in ("actors", "protocol"):
        found = importlib.util.find_spec(name)
        place = found.origin if found else None
        ours = os.path.join(os.path.dirname(os.path.dirname(__file__)), name, "__init__.py")
        if place and os.path.realpath(place) != os.path.realpath(ours):
            raise ImportError(f"{place} hides localcolor's own package {name!r}. Rename it.")


_check_companions()

_HOMES = {
    "actors.errors": ("ModelError", "RunError"),
    "actors.node": ("Inbox", "Node"),
    "localcolor.api.experiments": ("compare", "generate"),
    "localcolor.api.evidence": ("audit", "read_log"),
    "localcolor.api.runs": ("color", "color_async", "simulate", "simulate_async"),
    "protocol.calls": ("call",),
    "protocol.naming": ("LabelOf",),
    "localcolor.model.errors": ("InputError", "OutputError"),
    "localcolor.files.graphs.loading": ("read_graph",),
    "localcolor.model.result": ("AlmostClique", "Phase", "Result", "Simulation"),
}
__all__ = [
    "AlmostClique",
    "Inbox",
    "InputError",
    "LabelOf",
    "ModelError",
    "Node",
    "OutputError",
    "Phase",
    "Result",
    "RunError",
    "Simulation",
    "audit",
    "call",
    "color",
    "color_async",
    "compare",
    "generate",
    "read_graph",
    "read_log",
    "simulate",
    "simulate_async",
    "steps",
]

if TYPE_CHECKING:
    from actors.errors import ModelError, RunError
    from actors.node import Inbox, Node
    from localcolor import steps
    from localcolor.api.evidence import audit, read_log
    from localcolor.api.experiments import compare, generate
    from localcolor.api.runs import color, color_async, simulate, simulate_async
    from localcolor.files.graphs.loading import read_graph
    from localcolor.model.errors import InputError, OutputError
    from localcolor.model.result import AlmostClique, Phase, Result, Simulation
    from protocol.calls import call
    from protocol.naming import LabelOf
else:

    def __getattr__(name):
        if name == "steps":
            return importlib.import_module("localcolor.steps")
        for home, names in _HOMES.items():
            if name in names:
                value = globals()[name] = getattr(importlib.import_module(home), name)
                return value
        raise AttributeError(f"module 'localcolor' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
