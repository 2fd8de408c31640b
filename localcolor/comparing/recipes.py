"""The families of a comparison, built-in or the user's own, and how to draw one of their graphs."""

import inspect
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from inspect import Parameter
from typing import Any, NamedTuple

from localcolor.comparing.digests import digest
from localcolor.comparing.user_functions import (
    AnyFunction,
    blaming,
    from_file,
    from_python,
    plain_function,
    short_name,
)
from localcolor.families.generators import (
    FAMILIES,
    Shape,
    check_size,
    generate,
    shape_for,
)
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.graph_objects import from_object
from localcolor.running.user_programs import program_file

Options = Mapping[str, Any]


@dataclass(frozen=True)
class BuiltInFamily:
    name: str

    @property
    def options(self) -> list[str]:
        """As `compare` calls them, since its `seed` is that of the runs."""
        known = FAMILIES[self.name].options
        return ["graph_seed" if option == "seed" else option for option in known]

    @property
    def size_option(self) -> str | None:
        return next(iter(FAMILIES[self.name].shape_fields), None)

    def takes(self, option: str) -> bool:
        return option in self.options

    def is_random(self, options: Options) -> bool:
        return "graph_seed" in self.options or bool(options.get("weights"))

    def checked_size(self, options: Options) -> int | None:
        """Refuses options that give no graph."""
        shape = shape_for(self.name, options, 0)
        check_size(self.name, shape)
        return getattr(shape, self.size_option) if self.size_option else None

    def draw(self, options: Options, seed: int) -> Graph:
        return generate(self.name, shape_for(self.name, options, seed))


@dataclass(frozen=True)
class OwnFamily:
    """A function of the size, a seed and keyword arguments."""

    name: str
    function: AnyFunction
    size_option: str
    """The name of its first parameter."""
    seed_parameter: Parameter | None
    options: list[str]
    required: list[str]
    takes_any: bool
    file: str | None

    def takes(self, option: str) -> bool:
        return self.takes_any or option in self.options

    def is_random(self, options: Options) -> bool:
        return self.seed_parameter is not None

    def checked_size(self, options: Options) -> Any:
        for name in (name for name in self.required if name not in options):
            how = "--sizes" if name == self.size_option else f"--param {name}=… or --vary {name}=…"
            raise InputError(f"the family {self.name} needs a value for {name}. Give it {how}.")
        return options[self.size_option]

    def draw(self, options: Options, seed: int) -> Graph:
        keywords = dict(options)
        leading = [keywords.pop(self.size_option)]
        if (
            (taker := self.seed_parameter)
            and taker.name == "seed"
            and taker.kind != taker.POSITIONAL_ONLY
        ):
            keywords["seed"] = seed
        elif taker:
            leading.append(seed)
        who = f"the family {self.name}, with {self.size_option} = {leading[0]} and seed {seed},"
        with blaming(who):
            made = self.function(*leading, **keywords)
        try:
            return from_object(made)
        except InputError as error:
            raise InputError(f"{who} returned no graph: {error}") from None


Family = BuiltInFamily | OwnFamily


def families_of(given: Iterable[str | AnyFunction], for_workers: bool) -> list[Family]:
    """Each one once. Functions that share a name are numbered."""
    found: dict[str, Family] = {}
    for each in dict.fromkeys(given):
        if isinstance(each, str) and program_file(each) is None:
            if each not in FAMILIES:
                raise InputError(
                    f"unknown family {each!r}. Choose from {', '.join(FAMILIES)}, "
                    "or name your own as path/to/file.py:function."
                )
            found[each] = BuiltInFamily(each)
        else:
            name = short_name(each)
            name = f"{name} #{len(found) + 1}" if name in found or name in FAMILIES else name
            found[name] = _own_family(name, each, for_workers)
    return list(found.values())


def _own_family(name: str, given: str | AnyFunction, for_workers: bool) -> OwnFamily:
    function = plain_function(given)
    parameters = list(inspect.signature(function).parameters.values())
    if not parameters or parameters[0].kind > Parameter.POSITIONAL_OR_KEYWORD:
        raise InputError(f"the family {name} must take the size first: `def {name}(n, seed):`.")
    size, *rest = parameters
    named = [each for each in rest if each.kind != each.VAR_KEYWORD]
    seed = _seed_parameter(named)
    others = [each for each in named if each is not seed and each.kind != each.VAR_POSITIONAL]
    if for_workers:
        function = from_file(given) if isinstance(given, str) else from_python(function, name)
    return OwnFamily(
        name,
        function,
        size.name,
        seed,
        options=[size.name, *(each.name for each in others), *["graph_seed"] * bool(seed)],
        required=[size.name, *(each.name for each in others if each.default is each.empty)],
        takes_any=len(named) < len(rest),
        file=program_file(given) if isinstance(given, str) else None,
    )


def _seed_parameter(after_size: list[Parameter]) -> Parameter | None:
    """The one named `seed`, or else the second, unless that is optional and for something else."""
    for each in after_size:
        if each.name == "seed":
            return each
    for second in after_size[:1]:
        if second.kind != second.KEYWORD_ONLY and (
            second.default is second.empty or "seed" in second.name
        ):
            return second
    return None


class Recipe(NamedTuple):
    """A graph that has not been drawn yet."""

    number: int
    """With the seed, it tells the graphs of one sweep apart."""
    family: Family
    options: Options
    seed: int

    def draw(self) -> Graph:
        return self.family.draw(self.options, self.seed)

    @property
    def is_quick(self) -> bool:
        """Whether a worker draws it sooner than it could receive it."""
        return isinstance(self.family, BuiltInFamily) and FAMILIES[self.family.name].quick


def graph_digest(graph: Graph | Recipe) -> str:
    """A user's family may read files or ignore its seed, so only its graph can tell."""
    if isinstance(graph, Recipe) and isinstance(graph.family, BuiltInFamily):
        import networkx

        shape = asdict(shape_for(graph.family.name, graph.options, graph.seed))
        chosen = [(name, value) for name, value in shape.items() if value != getattr(Shape, name)]
        return digest(graph.family.name, chosen, networkx.__version__)
    drawn = graph.draw() if isinstance(graph, Recipe) else graph
    kinds = sorted({type(label).__name__ for label in drawn.labels})
    return digest(drawn.fingerprint(), drawn.data and drawn.data_fingerprint(), kinds)
