"""What `--vary` varies: run options, family options and the parameters of users' programs."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from localcolor.comparing.algorithms import ComparedAlgorithm
from localcolor.comparing.recipes import Family, OwnFamily
from localcolor.families import generators
from localcolor.model.errors import InputError
from localcolor.model.run_options import RUN_OPTIONS
from localcolor.model.wording import listing

Kind = Literal["option", "lists", "family", "sizes", "param"]
Convert = Callable[[Kind, str, Any], Any]
"""From a value as it was given to the value that it stands for."""

OPTIONS = tuple(
    name for name in RUN_OPTIONS if name not in ("seed", "params") and not name.startswith("log_")
)
LISTS = ("palettes", "precolor", "repair")
"""The options that give colors by vertex."""
FAMILY_OPTIONS = (*generators.OPTIONS, "graph_seed")
VARIABLE = (*OPTIONS, *LISTS, *FAMILY_OPTIONS)
_BEFORE_PARAMS = {
    *("constants", "epsilon", "alpha", "dense_steps", "gamma", "trials", "k", "sparsity"),
    *("compact", "finish", "gather", "palettes", "precolor", "ids", "strict", "isolate"),
    *("measure_bits", "congest", "max_rounds", "timeout", "ignore_memory"),
    *("loss", "delay", "crash", "synchronizer"),
    *("n", "degree", "p", "count", "size", "missing", "external", "background", "graph_seed"),
}
"""The options of release 0.2. A later one must not take a name away from a user's program."""
_FLAGS = {"seed": "--seeds", "seeds": "--seeds", "vertices": "--vary n=...", "sizes": "--sizes"}
_FLAGS |= {"algorithm": "--algorithms", "algorithms": "--algorithms", "family": "--family A,B"}


@dataclass(frozen=True, eq=False)
class Choice:
    """One value of one thing that is varied."""

    column: str
    kind: Kind
    name: str
    given: Any
    value: Any

    def __str__(self) -> str:
        return f"{self.column.removeprefix('option.')}={self.given}"

    def affects(self, algorithm: ComparedAlgorithm) -> bool:
        if self.kind == "param":
            return algorithm.takes(self.name)
        return self.kind not in ("option", "lists") or algorithm.reads(self.name)


Axis = tuple[Choice, ...]
Point = tuple[Choice, ...]
"""One choice from each of some axes."""


def values_at(point: Point, kind: Kind) -> dict[str, Any]:
    return {choice.name: choice.value for choice in point if choice.kind == kind}


def axes_of(
    vary: Mapping[str, Iterable[Any]],
    convert: Convert,
    algorithms: Sequence[ComparedAlgorithm],
    families: Sequence[Family],
    columns: Collection[str],
) -> list[Axis]:
    """A name that would hide one of the `columns` gets its kind in front."""
    axes: dict[tuple[Kind, str], Axis] = {}
    for typed, values in vary.items():
        kind, name = _meaning(typed, algorithms, families)
        is_size = kind == "family" and all(f.size_option == name for f in families if f.takes(name))
        hides = typed in columns and not (typed == "size" and is_size)
        column = f"{kind}.{name}" if hides else typed
        if (kind, name) in axes:
            raise InputError(f"--vary names {name} twice. List all its values in one.")
        if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
            raise InputError(f"vary needs a list of values for {typed}, not {values!r}.")
        distinct = {repr(given): given for given in values}.values()
        if not distinct:
            raise InputError(f"--vary has no values for {typed}.")
        axes[kind, name] = tuple(
            Choice(column, kind, name, given, convert(kind, name, given)) for given in distinct
        )
    return list(axes.values())


def _meaning(
    typed: str, algorithms: Sequence[ComparedAlgorithm], families: Sequence[Family]
) -> tuple[Kind, str]:
    """The first meaning that has an effect here. `option.`, `family.` or `param.` picks one."""
    prefix, _, bare = typed.rpartition(".")
    name = "sparsity" if bare == "delta" else bare.replace("-", "_")
    as_option: list[tuple[Kind, str]] = []
    if name in LISTS:
        as_option = [("lists", name)]
    elif name in OPTIONS:
        as_option = [("option", name)]
    own = [family for family in families if isinstance(family, OwnFamily)]
    as_param: list[tuple[Kind, str]] = [("param", bare)] * (
        bare.isidentifier() and any(algorithm.takes(bare) for algorithm in algorithms)
    )
    as_family: list[tuple[Kind, str]] = [("family", name)] * any(f.takes(name) for f in families)
    if prefix:
        found = {"option": as_option, "family": as_family, "param": as_param}.get(prefix, [])
    elif bare != "seed" and any(bare in family.options for family in own):
        found = [("family", bare)]
    elif name in _FLAGS:
        raise InputError(f"--vary does not take {typed}. Use {_FLAGS[name]}.")
    else:
        ours = as_option * any(algorithm.reads(name) for algorithm in algorithms)
        ours += as_family * (name in FAMILY_OPTIONS)
        found = [*ours * (name in _BEFORE_PARAMS), *as_param, *ours, *as_option, *as_family]
    if found:
        return found[0]
    if name in FAMILY_OPTIONS:
        raise InputError(f"--vary {typed} needs a --family that takes --{typed}.")
    of_families = (option for family in families for option in family.options)
    known = [name.replace("_", "-") for name in dict.fromkeys([*OPTIONS, *LISTS, *of_families])]
    raise InputError(
        f"--vary does not know {typed!r}: it is no option, and no program here takes it. "
        f"Choose from {listing(known, 99)}."
    )
