"""`localcolor generate` and `localcolor compare`, as Python functions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from numbers import Integral, Real
from typing import Any, Literal

import networkx as nx

from localcolor.api.arguments import check_names
from localcolor.comparing.algorithms import Algorithms
from localcolor.comparing.experiment import MOST_RUNS, Experiment, Request
from localcolor.comparing.instances import is_path, named
from localcolor.comparing.metrics import DEFAULT_ALGORITHMS
from localcolor.comparing.outputs import Outputs
from localcolor.comparing.own_metrics import Metrics
from localcolor.comparing.resuming import keeping
from localcolor.comparing.runs import failures_of
from localcolor.comparing.sweep import FAMILY_OPTIONS, LISTS, OPTIONS
from localcolor.comparing.user_functions import AnyFunction, split_names
from localcolor.comparing.workers.dispatch import run_missing
from localcolor.comparing.workers.pool import Pool, launched_pool, local_pool
from localcolor.families import generators
from localcolor.files.text.atomic import FilePath
from localcolor.files.text.options import ReadOptions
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
    graphs: Any = (),
    algorithms: Algorithms = DEFAULT_ALGORITHMS,
    *,
    family: str | AnyFunction | Iterable[str | AnyFunction] = (),
    sizes: Iterable[int] = (),
    fresh_graphs: bool = False,
    vary: Mapping[str, Iterable[Any]] | None = None,
    seeds: int | Iterable[int] = 5,
    check: str | AnyFunction | None = None,
    jobs: int | Literal["ranks"] | None = None,
    out: FilePath | None = None,
    resume: bool = False,
    latex: FilePath | None = None,
    plot: FilePath | Iterable[FilePath] = (),
    metrics: Metrics = (),
    against: str | None = None,
    statistic: str | None = None,
    interval: float | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Run graphs × `vary` × algorithms × seeds, and return one row per run, for a `DataFrame`.

    `graphs` is a graph or a file, a list of them, or a dict that names them. Likewise `algorithms`
    has built-in names, `"all"`, `"file.py:function"`, async functions and variants. A `family` may
    be a function of the size and a seed, and `metrics={"name": function}` adds a column from a
    function of the graph and the result. `vary={"gamma": [0.5, 1]}` sweeps an option. With `out`,
    each run is stored as it ends, and `resume=True` makes only those that are missing.

    Under `mpiexec`, `jobs="ranks"` spreads the runs over the ranks, which must all make the call.
    Rank 0 gets the rows, and the others an empty list. The other options are those of `localcolor
    compare`, with underscores, and `params` is a dict.

    A run that fails has its `error` in its row, and gives a warning. Raises `InputError`.
    """
    check_names(options, ["seed", "params", "range", *OPTIONS, *FAMILY_OPTIONS, *LISTS])
    family_options, lists = (
        {name: value for name in names if (value := options.pop(name, None)) is not None}
        for names in (FAMILY_OPTIONS, LISTS)
    )
    reach = options.pop("range", None)
    outputs = Outputs(out, latex, _several(plot), against, statistic, interval, resume)
    request = Request(
        graphs=graphs if isinstance(graphs, Mapping) else named(_several_graphs(graphs)),
        algorithms=algorithms,
        settings=Settings(**options),
        seeds=_seeds(seeds),
        families=[
            one
            for each in _several(family)
            for one in (split_names(each) if isinstance(each, str) else [each])
        ],
        family_options=family_options,
        sizes=_several(sizes),
        fresh_graphs=fresh_graphs,
        vary=vary or {},
        lists=lists,
        read=ReadOptions(range=float(reach) if isinstance(reach, Real) else reach),
        check=check,
        metrics=metrics,
    )
    at_once = None if jobs in (None, "ranks") else _count("jobs", jobs)
    with launched_pool(None) if jobs == "ranks" else local_pool(at_once) as pool:
        if pool is None:
            return []
        experiment = _completed(request, outputs, pool)
    for text, _ in failures_of(experiment.series):
        warnings.warn(text, RuntimeWarning, stacklevel=2)
    return list(experiment.rows())


def _completed(request: Request, outputs: Outputs, pool: Pool) -> Experiment:
    experiment = Experiment(request)
    remarks = list(experiment.options_without_effect())
    outputs.check(experiment)
    with keeping(outputs.store, remarks.append) as keeper:
        try:
            experiment.prepare()
            outputs.check_axis(experiment)
            keeper.begin(experiment.jobs, outputs.resume)
            _warn(remarks)
            run_missing(experiment.jobs, pool, keeper.keep)
            outputs.write(experiment)
        except (KeyboardInterrupt, OSError) as error:
            error.add_note(keeper.how_to_go_on("out=", "resume=True"))
            raise
    _warn(remarks)
    return experiment


def _warn(remarks: list[str]) -> None:
    while remarks:
        warnings.warn(remarks.pop(0), RuntimeWarning, stacklevel=4)


def _count(name: str, given: Any) -> int:
    if not isinstance(given, Integral) or given < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not {given!r}.")
    return int(given)


def _seeds(given: Any) -> int | list[int]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        return _count("seeds", given)
    if not (seeds := list(islice(given, MOST_RUNS + 1))):
        raise InputError("seeds is empty. Give their number, or a list such as [4, 9].")
    return seeds


def _several(given: Any) -> list[Any]:
    one = is_path(given) or not isinstance(given, Iterable)
    return [] if given is None else [given] if one else list(given)


def _several_graphs(given: Any) -> list[Any]:
    """A matrix or a data frame is one graph, although one can iterate over it."""
    is_table = len(getattr(given, "shape", ())) == 2
    return [given] if is_table or isinstance(given, nx.Graph) else _several(given)
