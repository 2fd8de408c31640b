"""The files that a comparison writes. All are checked before the first run."""

import importlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from numbers import Real

from localcolor.comparing.experiment import Experiment
from localcolor.comparing.figures.panels import axis_for
from localcolor.comparing.figures.plot import FigureOptions, write_plot
from localcolor.comparing.latex import latex_text
from localcolor.comparing.metrics import DAMAGE, STATISTICS
from localcolor.comparing.runs import Series
from localcolor.comparing.store import store_path
from localcolor.comparing.tables import csv_text, legend, tables_of
from localcolor.files.text.atomic import FilePath, atomic, check_writable, is_stream
from localcolor.model.errors import InputError, OutputError


def _kind(path: FilePath) -> str:
    return os.path.splitext(path)[1][1:].lower()


@dataclass(frozen=True)
class Outputs:
    out: FilePath | None = None
    latex: FilePath | None = None
    plots: Sequence[FilePath] = ()
    against: str | None = None
    statistic: str | None = None
    interval: float | None = None
    resume: bool = False

    def __post_init__(self) -> None:
        if self.statistic not in (None, *STATISTICS):
            raise InputError(f"statistic must be one of {', '.join(STATISTICS)}.")
        for name in ("against", "statistic"):
            if getattr(self, name) is not None and not self.plots:
                raise InputError(f"--{name} describes a figure, so it needs --plot.")
        if (level := self.interval) is not None:
            if not isinstance(level, Real) or not 0 < level < 1:
                raise InputError(
                    f"--interval must be between 0 and 1, such as 0.95, not {level!r}."
                )
            if self.statistic not in (None, "mean"):
                raise InputError(f"--interval is of the mean. Drop --statistic {self.statistic}.")
            object.__setattr__(self, "interval", float(level))
        if self.resume and self.store is None:
            raise InputError("--resume needs --out with a file, beside which the runs are kept.")

    @property
    def store(self) -> str | None:
        """Where finished runs are kept."""
        return None if self.out is None or is_stream(os.fspath(self.out)) else store_path(self.out)

    def check(self, experiment: Experiment) -> None:
        """All that can be checked before the graphs are loaded."""
        self._check_paths(experiment.inputs)
        if not experiment.uses("synchronizer"):
            for name in {"physical_rounds", "physical_messages"} & set(experiment.metrics):
                raise InputError(f"{name} is measured only with --synchronizer.")
        if self.interval and len(experiment.seeds) < 2:
            raise InputError("--interval needs at least two seeds.")

    def check_axis(self, experiment: Experiment) -> None:
        axis_for(experiment.series, self.against)

    def _check_paths(self, inputs: Sequence[FilePath]) -> None:
        flags = [("--out", self.out), ("--latex", self.latex), *(("--plot", p) for p in self.plots)]
        flags.append(("the store of --out", self.store))
        paths = [(flag, path) for flag, path in flags if path is not None]
        for (flag, path), (other, same) in combinations(paths, 2):
            if os.path.realpath(path) == os.path.realpath(same):
                raise InputError(f"{flag} and {other} both name {path}. Choose two files.")
        for _, path in paths:
            check_writable(path, inputs)
        if self.out is not None and _kind(self.out) not in ("", "csv", "txt"):
            hint = "For a table, use --latex" if _kind(self.out) == "tex" else ""
            advice = hint or "Choose a name that ends in .csv"
            raise InputError(f"{self.out}: --out writes CSV. {advice}.")
        for path in self.plots:
            if _kind(path) not in ("png", "svg", "pdf"):
                raise InputError(f"{path}: --plot needs a name that ends in .png, .svg or .pdf.")
            _need_matplotlib()

    def tabled(self, experiment: Experiment) -> Sequence[str]:
        """The metrics of the tables, where the user has not chosen any: all that tell something."""
        damage = [*DAMAGE * experiment.faulty, *["crashed"] * experiment.uses("crash")]
        usual = ["rounds", "virtual_rounds", "physical_rounds", "messages", "physical_messages"]
        return experiment.metrics or [
            *usual,
            *_sizes(experiment),
            "changed",
            *damage,
            "largest_message",
            "seconds",
        ]

    def _plotted(self, experiment: Experiment) -> Sequence[str]:
        runs = [run for series in experiment.series for run in series.runs.values()]
        if experiment.uses("synchronizer"):
            damaged = any(run.valid is False for run in runs)
            return [
                "rounds",
                "physical_rounds",
                "messages",
                "physical_messages",
                *DAMAGE[::2] * damaged,
            ]
        if experiment.faulty:
            return [*DAMAGE, "rounds", "messages"]
        sized = any(run.largest_message is not None for run in runs)
        return ["rounds", "messages", *_sizes(experiment), *["largest_message"] * sized]

    def write(self, experiment: Experiment) -> None:
        """An output that cannot be written does not keep the others from it."""
        errors: list[OSError] = []
        for write in self._writers(experiment):
            try:
                write()
            except OSError as error:
                errors.append(error)
        if reasons := [str(error) for error in errors if not isinstance(error, BrokenPipeError)]:
            raise OutputError(" ".join(reasons)) from errors[0]
        if errors:
            raise errors[0]

    def _writers(self, experiment: Experiment) -> Iterator[Callable[[], None]]:
        series, metrics, level = experiment.series, self.tabled(experiment), self.interval
        if self.out is not None:
            yield partial(_write_text, self.out, csv_text(experiment.rows()))
        if self.latex is not None:
            text = latex_text(tables_of(series, metrics, level), legend(series, metrics, level))
            yield partial(_write_text, self.latex, text)
        for path in self.plots:
            metrics, axis = (
                experiment.metrics or self._plotted(experiment),
                axis_for(series, self.against),
            )
            yield partial(
                _write_figure,
                path,
                series,
                FigureOptions(metrics, axis, self.statistic or "mean", level),
            )


def _sizes(experiment: Experiment) -> list[str]:
    """The metric for the size of the solutions, if their problems have one."""
    if all(algorithm.colors for algorithm in experiment.algorithms):
        return ["colors"]
    return ["solution_size"] * any(algorithm.problem for algorithm in experiment.algorithms)


def _write_figure(path: FilePath, series: Sequence[Series], view: FigureOptions) -> None:
    with atomic(path) as file:
        write_plot(file, _kind(path), series, view)


def _write_text(path: FilePath, text: str) -> None:
    with atomic(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def _need_matplotlib() -> None:
    try:
        importlib.import_module("matplotlib")
    except ImportError:
        raise InputError(
            '--plot needs matplotlib, the plot extra. In the checkout, run: pip install ".[plot]"'
        ) from None
