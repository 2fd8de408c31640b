"""The twins of `localcolor generate` and `localcolor compare`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import networkx as nx

from localcolor.api.arguments import check_names
from localcolor.comparing.entrants import Algorithms
from localcolor.comparing.experiment import Experiment, Request
from localcolor.comparing.metrics import DEFAULT_ALGORITHMS
from localcolor.comparing.outputs import Outputs
from localcolor.comparing.runs import failures_of
from localcolor.comparing.subjects import is_path, named
from localcolor.comparing.sweep import OPTIONS
from localcolor.families import generators
from localcolor.files.text.atomic import FilePath
from localcolor.model.errors import InputError
from localcolor.model.run_options import Settings


def generate(family: str, *, seed: int = 0, **options: float | None) -> nx.Graph[str]:
    """The graph that `localcolor generate` writes, as in `generate("regular", n=100, degree=8)`.

    It has the labels that `read_graph` gives that file, and so colors the same. Natural
    positions are the attributes `x` and `y`. `weights=True` gives each edge a distinct `weight`,
    and `oriented=True` returns a path, a cycle or a tree as a `DiGraph`.
    """
    check_names(options, generators.OPTIONS)
    shape = generators.shape_for(family, options, seed)
    graph = generators.generate(family, shape).to_networkx(directed=True)
    graph.name = " ".join([family, *(f"{name}={value}" for name, value in options.items())])
    return graph


def compare(
    graphs: nx.Graph[Any] | FilePath | Iterable[Any] | Mapping[str, Any] = (),
    algorithms: Algorithms = DEFAULT_ALGORITHMS,
    *,
    family: str | Iterable[str] = (),
    sizes: Iterable[int] = (),
    vary: Mapping[str, Iterable[Any]] | None = None,
    seeds: int = 5,
    jobs: int | None = None,
    out: FilePath | None = None,
    latex: FilePath | None = None,
    plot: FilePath | Iterable[FilePath] = (),
    metrics: str | Iterable[str] = (),
    against: str | None = None,
    statistic: str | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Run graphs × `vary` × algorithms × seeds, and return one row per run, for a `DataFrame`.

    `graphs` is a networkx graph or a file, a list of them, or a dict that names them. Likewise
    `algorithms` has built-in names, `"all"`, `"file.py:function"`, async functions and variants.
    `vary={"gamma": [0.5, 1]}` sweeps an option. The other options are those of `localcolor
    compare`, with underscores, and `params` is a dict.

    A run that fails has its `error` in its row, and gives a warning. Raises `InputError`.
    """
    kinds = {"knobs": (*generators.KNOBS, "graph_seed"), "lists": ("palettes", "precolor")}
    check_names(options, ["seed", "params", *OPTIONS, *kinds["knobs"], *kinds["lists"]])
    parts: dict[str, Any] = {
        kind: {name: value for name in names if (value := options.pop(name, None)) is not None}
        for kind, names in kinds.items()
    }
    for name, count in (("seeds", seeds), ("jobs", 1 if jobs is None else jobs)):
        if not isinstance(count, Integral) or count < 1:
            raise InputError(f"{name} must be a whole number of at least 1, not {count!r}.")
    outputs = Outputs(out, latex, _several(plot), _names(metrics), against, statistic)
    request = Request(
        graphs=graphs if isinstance(graphs, Mapping) else named(_several(graphs)),
        algorithms=algorithms,
        settings=Settings(**options),
        seeds=int(seeds),
        families=_names(family),
        sizes=_several(sizes),
        vary=vary or {},
        measure_bits=outputs.needs_bits,
        **parts,
    )
    experiment = Experiment(request)
    outputs.prepare(experiment)
    experiment.run(jobs)
    outputs.write(experiment)
    for text, _ in failures_of(experiment.series):
        warnings.warn(text, RuntimeWarning, stacklevel=2)
    return list(experiment.rows())


def _several(given: Any) -> list[Any]:
    one = is_path(given) or isinstance(given, nx.Graph) or not isinstance(given, Iterable)
    return [] if given is None else [given] if one else list(given)


def _names(given: str | Iterable[str]) -> list[str]:
    names = (name.strip() for text in _several(given) for name in str(text).split(","))
    return list(dict.fromkeys(names))
