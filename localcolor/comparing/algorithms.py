"""The algorithms of a comparison: built-in ones, programs in files, and functions."""

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from typing import Any

from localcolor.comparing.user_functions import (
    AnyFunction,
    UserFunction,
    from_file,
    from_python,
    split_names,
)
from localcolor.model.errors import InputError
from localcolor.model.problems import PROBLEMS
from localcolor.model.run_options import MODEL_OPTIONS
from localcolor.running.checks import check_of
from localcolor.running.user_programs import (
    FileProgram,
    Function,
    accepted,
    checked,
    is_variant,
)
from protocol.catalog import ALGORITHMS, BUILT_INS, name_of

Algorithm = str | Callable[..., Any]
Algorithms = Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm]
_SELECTIVE = frozenset(name for record in BUILT_INS.values() for name in record.options)
"""The options that only some algorithms read."""


@dataclass(frozen=True, eq=False)
class ComparedAlgorithm:
    name: str
    """What tables and plots call it."""
    spec: str
    """What `Settings` calls it."""
    problem: str | None = "coloring"
    """`None` if a user's function judges its outputs."""
    function: Function | None = None
    """If it is the user's own."""
    check: str | UserFunction | None = None
    """For a user's program that runs as under `simulate`: a problem's name, or a function."""
    sent: UserFunction | None = None
    """The function as workers get it."""

    @property
    def colors(self) -> bool:
        """Whether it runs as under `run`, with palettes."""
        return self.problem == "coloring" and self.check is None

    def _in_record(self, option: str) -> bool:
        record = BUILT_INS.get("hss" if is_variant(self.function) else self.spec)
        return record is not None and option in record.options

    def cannot_take(self, option: str) -> bool:
        return not (self.colors or option in MODEL_OPTIONS or self._in_record(option))

    def reads(self, option: str) -> bool:
        return not self.cannot_take(option) and (
            option not in _SELECTIVE or self._in_record(option)
        )

    def takes(self, param: str) -> bool:
        if self.function is None:
            return BUILT_INS[self.spec].calls == param
        return bool(accepted(self.function, {param: None}))

    def for_workers(self, isolate: bool) -> "ComparedAlgorithm":
        if isinstance(self.function, FileProgram):
            return replace(self, sent=from_file(self.spec, FileProgram))
        return replace(self, sent=self.function and from_python(self.function, self.name, isolate))


def listed(given: Algorithms) -> list[tuple[str | None, Algorithm]]:
    """Each algorithm, or `all`, with the name that the user gave it."""
    if isinstance(given, Mapping):
        return [(str(name), algorithm) for name, algorithm in given.items()]
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    parts = (split_names(item) if isinstance(item, str) else [item] for item in items)
    return [(None, algorithm) for part in parts for algorithm in part]


def compared_algorithms(
    given: list[tuple[str | None, Algorithm]],
    check: str | AnyFunction | None,
    timeout: float | None,
) -> list[ComparedAlgorithm]:
    """Each one once. Functions that share a name are numbered. `all` is the colorings."""
    found: dict[str, ComparedAlgorithm] = {}
    pairs = [((None, n) for n in ALGORITHMS) if a == "all" else [(name, a)] for name, a in given]
    with redirect_stdout(sys.stderr):
        judge = None if check is None else _sent_check(check)
        for name, algorithm in dict.fromkeys(pair for some in pairs for pair in some):
            spec = algorithm if isinstance(algorithm, str) else name_of(algorithm)
            name = f"{spec} #{len(found) + 1}" if (name or spec) in found else name or spec
            found[name] = _compared(name, spec, algorithm, judge, timeout)
    if not found:
        raise InputError("there is no algorithm to compare.")
    if judge and not any(each.check for each in found.values()):
        raise InputError(
            "--check judges your own programs, and --algorithms names none. Built-in algorithms "
            "and variants of hss are checked without it."
        )
    return list(found.values())


def _sent_check(check: str | AnyFunction) -> str | UserFunction:
    check_of(check)  # It refuses what is no check.
    if isinstance(check, str):
        return check if check in PROBLEMS else from_file(check)
    return from_python(check, name_of(check))


def _compared(
    name: str,
    spec: str,
    algorithm: Algorithm,
    check: str | UserFunction | None,
    timeout: float | None,
) -> ComparedAlgorithm:
    if spec in BUILT_INS:
        return ComparedAlgorithm(name, spec, BUILT_INS[spec].problem)
    function = (
        FileProgram(spec, timeout) if isinstance(algorithm, str) else checked(algorithm, spec)
    )
    if check is None or is_variant(function):
        return ComparedAlgorithm(name, spec, function=function)
    return ComparedAlgorithm(name, spec, check if isinstance(check, str) else None, function, check)
