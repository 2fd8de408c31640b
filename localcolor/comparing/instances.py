"""The instances of a comparison: its graphs, each with the name that it is shown under."""

import itertools
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, NamedTuple

from localcolor.comparing.recipes import Family, OwnFamily, Recipe
from localcolor.comparing.sweep import Axis, Choice, Point
from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.graph_objects import from_object
from localcolor.model.wording import listing


class GraphFacts(NamedTuple):
    vertices: int
    edges: int
    max_degree: int
    digest: str = ""
    """Set by a worker that has drawn a graph for its run."""


def facts_of(graph: Graph) -> GraphFacts:
    return GraphFacts(graph.n, graph.edge_count, graph.max_degree)


@dataclass(frozen=True, eq=False)
class Instance:
    """One graph or, if it is `fresh`, one for each seed."""

    name: str
    graph: Graph | Recipe
    """A recipe if the workers draw it themselves."""
    facts: GraphFacts
    """Of the first seed's graph."""
    family: Family | None = None
    size: int | None = None
    point: Point = ()
    """Its size and family options, where those are varied."""
    notes: tuple[str, ...] = ()
    family_title: str = ""
    """Its family, and the options that were given for it and are not varied."""
    fresh: bool = False
    drawn: dict[int | None, GraphFacts] = field(default_factory=dict)
    """If it is fresh: the facts of each seed's graph, as the runs report them."""

    @property
    def reading(self) -> str | None:
        """How its file was understood."""
        return self.graph.reading if isinstance(self.graph, Graph) and not self.family else None

    def graph_for(self, seed: int | None) -> Graph | Recipe:
        if self.fresh and isinstance(self.graph, Recipe) and seed is not None:
            return self.graph._replace(seed=seed)
        return self.graph

    def facts_for(self, seed: int | None) -> GraphFacts | None:
        return self.drawn.get(seed) if self.fresh else self.facts

    def values_of(self, fact: str) -> list[int]:
        """Over its graphs."""
        return [getattr(facts, fact) for facts in self.drawn.values() or [self.facts]]


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def named(sources: Iterable[Any]) -> dict[str, Any]:
    """A file goes by its base name, unless another one has the same."""
    sources = list({os.fspath(s) if is_path(s) else id(s): s for s in sources}.values())
    uses = Counter(os.path.basename(source) for source in sources if is_path(source))
    found: dict[str, Any] = {}
    for number, source in enumerate(sources, 1):
        if is_path(source):
            base = os.path.basename(source)
            name = "standard input" if source == "-" else base if uses[base] == 1 else str(source)
        else:
            own = getattr(source, "name", None)  # A data frame answers with its column.
            name = (str(own) if isinstance(own, str | int) else "") or f"graph {number}"
        found[f"{name} #{number}" if name in found else name] = source
    return found


def loaded(sources: Mapping[str, Any], read: ReadOptions) -> Iterator[tuple[Instance, Graph]]:
    for name, source in sources.items():
        try:
            graph, notes = (
                load_graph(source, read) if is_path(source) else (from_object(source), [])
            )
        except InputError as error:
            if is_path(source):
                raise
            raise InputError(
                f"for {name}: {error} Here a list or a dict holds several graphs, so put a list of "
                "edges or a dict of neighbors inside one."
            ) from None
        yield Instance(str(name), graph, facts_of(graph), notes=tuple(notes)), graph


def generated(
    families: Sequence[Family],
    options: Mapping[str, Any],
    params: Mapping[str, Any],
    sizes: Sequence[int],
    axes: Sequence[Axis],
    first_fresh_seed: int | None,
) -> Iterator[tuple[Instance, Graph]]:
    """Each with its first graph. All options are checked before any graph is drawn.

    Each family takes the options that it has, and a user's also the `params`.
    """
    _check(families, options, sizes, axes)
    scale = tuple(Choice("size", "sizes", "size", size, size) for size in sorted(set(sizes)))
    members = []
    for family in families:
        offered = {**params, **options} if isinstance(family, OwnFamily) else options
        fixed = {name: value for name, value in offered.items() if _takes(family, name, offered)}
        varied = [axis for axis in axes if family.takes(axis[0].name)]
        varied += [scale] if scale and family.size_option else []
        members += [_Member(family, fixed, point) for point in itertools.product(*varied)]
    if first_fresh_seed is not None and not any(member.is_random for member in members):
        raise InputError("--fresh-graphs needs a --family whose graphs depend on a seed.")
    for number, member in enumerate(members):
        yield member.instance(number, first_fresh_seed if member.is_random else None)


class _Member:
    """One graph of a family, with its options checked."""

    def __init__(self, family: Family, fixed: Mapping[str, Any], point: Point) -> None:
        self._family, self._fixed, self._point = family, fixed, point
        self._options = dict(fixed)
        for choice in point:
            if choice.value is not None:
                name = family.size_option if choice.kind == "sizes" else choice.name
                self._options[str(name)] = choice.value
        self._seed = self._options.pop("graph_seed", 0)
        if not isinstance(self._seed, Integral):
            raise InputError(f"the seed of a graph must be a whole number, not {self._seed!r}.")
        self._size = family.checked_size(self._options)
        self.is_random = family.is_random(self._options)

    def instance(self, number: int, first_fresh_seed: int | None) -> tuple[Instance, Graph]:
        family, point, size = self._family, self._point, self._size
        words = [family.name] if size is None else [family.name, f"{family.size_option}={size}"]
        words += [str(c) for c in point if c.kind == "family" and c.name != family.size_option]
        title = " ".join([family.name, *(f"{name}={v}" for name, v in self._fixed.items())])
        seed = int(self._seed) if first_fresh_seed is None else first_fresh_seed
        recipe = Recipe(number, family, self._options, seed)
        graph, fresh = recipe.draw(), first_fresh_seed is not None
        sent = recipe if fresh or recipe.is_quick else graph
        name, facts = " ".join(words), facts_of(graph)
        return Instance(name, sent, facts, family, size, point, (), title, fresh), graph


def _takes(family: Family, name: str, offered: Mapping[str, Any]) -> bool:
    return family.takes(name) or (name == "graph_seed" and family.is_random(offered))


def _check(
    families: Sequence[Family],
    options: Mapping[str, Any],
    sizes: Sequence[int],
    axes: Sequence[Axis],
) -> None:
    if not families:
        for name in [*options, *["sizes"] * bool(sizes)]:
            flag = name.replace("_", "-")
            raise InputError(f"--{flag} describes generated graphs, so it needs --family.")
    for name in options.keys() - {"graph_seed"}:
        if not any(family.takes(name) for family in families):
            known = dict.fromkeys(option for family in families for option in family.options)
            flags = ", ".join(f"--{other.replace('_', '-')}" for other in known)
            names, verb = [family.name for family in families], "take" if families[1:] else "takes"
            raise InputError(f"--{name} does not apply to {listing(names)}, which {verb} {flags}.")
    if sizes and not any(family.size_option for family in families):
        raise InputError(f"--sizes does not apply to {families[0].name}, which is one fixed graph.")
    for family in families if sizes else ():
        if family.size_option in (*options, *(axis[0].name for axis in axes)):
            raise InputError(
                f"--sizes sets --{family.size_option} for {family.name}. Give only one of the two."
            )
