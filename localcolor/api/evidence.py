"""What runs leave behind, as rows for a data frame: a log's lines, and an audit's findings."""

from __future__ import annotations

import os
from numbers import Integral
from typing import TYPE_CHECKING, Any

from localcolor.model.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

    from localcolor.api.runs import Palettes, Precolor
    from localcolor.running.user_programs import Function


def read_log(path: str | os.PathLike[str], *, messages: bool = True) -> list[dict[str, Any]]:
    """A log's lines, one dict each, for `pandas.DataFrame`. `messages=False` leaves those out."""
    from localcolor.logs.reader import rows

    return rows(path, messages=messages)


def audit(
    graph: nx.Graph[Any],
    algorithm: str | Function = "hss",
    *,
    seeds: int = 1,
    palettes: Palettes = None,
    precolor: Precolor = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Test the paper's claims on runs of `hss` or of a variant, and return one dict per claim.

    The options are those of `localcolor audit`, with underscores. Seeds count up from `seed`.
    """
    from localcolor.api.arguments import converted, named, settings_of
    from localcolor.auditing import runner
    from localcolor.files.colors.palettes import is_random, make_problem
    from protocol.basics.options import options_of
    from protocol.basics.parameters import Constants

    if not isinstance(seeds, Integral) or seeds < 1:
        raise InputError(f"seeds must be a whole number of at least 1, not {seeds!r}.")
    (name, function), network = named(algorithm), converted(graph)
    settings = settings_of(name, options, ("seed", "params", "ids", *options_of(Constants)))

    def problem(seed: int) -> Any:
        return make_problem(network, palettes, precolor, seed=seed)

    given = problem if is_random(palettes) else problem(settings.seed)
    return runner.audit(given, settings, int(seeds), function=function).rows()
