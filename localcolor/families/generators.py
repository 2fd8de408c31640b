"""Graphs to try things on: planted almost-cliques, and networkx's families and real graphs."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Integral, Real
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from localcolor.families import arrays, data
from localcolor.families.dense import gnp_edges, regular, watts_strogatz
from localcolor.families.lecture import lecture
from localcolor.files.text.options import DEFAULTS
from localcolor.model.errors import InputError

if TYPE_CHECKING:
    from localcolor.model.graph import Graph
    from localcolor.model.graph_data import Ids


@dataclass(frozen=True)
class Shape:
    """The options of all families. Each family reads those that it lists."""

    n: int = 100
    degree: int = 8
    p: float | None = None
    count: int = 4
    size: int = 64
    missing: float = 0.02
    external: int = 1
    background: int = 0
    side: int = 10
    oriented: bool = False
    weights: bool = False
    seed: int = 0


NUMBERS = {
    "n": (1, "Vertices."),
    "degree": (0, "Degree, or mean degree; for planted, that of the background."),
    "p": (None, "Edge or rewiring probability."),
    "count": (1, "Almost-cliques to plant."),
    "size": (1, "Vertices in each."),
    "missing": (None, "Share of inner edges left out."),
    "external": (0, "Edges from each member to other almost-cliques."),
    "background": (0, "Sparse vertices, each tied to one member at most."),
    "side": (1, "Rows, and columns, of a rook's graph."),
}
"""The numeric options: the least value of each, or `None` for a share, and what it means."""
FLAGS = {
    "oriented": "Direct a path's or a cycle's edges to the next vertex, and a tree's to vertex 1.",
    "weights": "Give the m edges the distinct weights 1..m, in random order.",
}
"""The options that add data to a graph, and leave its edges as they are."""
OPTIONS = (*NUMBERS, *FLAGS)


class Family(NamedTuple):
    shape_fields: tuple[str, ...]
    """The first is the one that a range of sizes varies."""
    summary: str
    build: Callable[[Any, Shape], Any]
    """Takes the networkx module and the shape. Gives a networkx graph, `EdgeList` or a `Graph`."""
    edges: Callable[[Shape], float] = lambda shape: shape.n * shape.degree
    vertices: Callable[[Shape], int] = lambda shape: shape.n
    quick: bool = False
    """Whether building it is quicker than copying it to another process."""
    positions: Callable[[Any, Shape], data.Positions] | None = None
    """Takes what `build` gave, and the shape."""
    orientation: Callable[[Graph], tuple[Ids, Ids]] | None = None

    @property
    def options(self) -> tuple[str, ...]:
        return (*self.shape_fields, *["oriented"] * bool(self.orientation), "weights")


class EdgeList(NamedTuple):
    """On the vertices 0..n-1. Dense graphs take a tenth of the memory that networkx needs."""

    n: int
    pairs: Iterable[tuple[int, int]]


def _chance(shape: Shape) -> float:
    others = max(1, shape.n - 1)
    chance = min(shape.degree, others) / others if shape.p is None else shape.p
    return chance if 1 - chance < 1 else 0  # The draw divides by log(1 − p).


def _side(shape: Shape) -> int:
    return math.isqrt(shape.n)


def _planted(nx: Any, shape: Shape) -> Iterator[tuple[int, int]]:
    random, size, inside = Random(shape.seed), shape.size, shape.count * shape.size
    ids = random.sample(range(inside + shape.background), inside + shape.background)
    cliques = [ids[start : start + size] for start in range(0, inside, size)]
    for clique in cliques:
        pairs = itertools.combinations(clique, 2)
        yield from (pair for pair in pairs if random.random() >= shape.missing)
    for _ in range(shape.external):
        yield from _matching_between(cliques, random)
    if shape.background:
        rest = ids[inside:]
        sparse = nx.gnm_random_graph(len(rest), len(rest) * shape.degree // 2, random)
        yield from ((rest[u], rest[v]) for u, v in sparse.edges)
        yield from zip(rest, random.sample(ids[:inside], inside), strict=False)


def _matching_between(cliques: list[list[int]], random: Random) -> list[tuple[int, int]]:
    """Nearly every member gets one partner in another clique."""
    pairs = []
    shuffled = [random.sample(clique, len(clique)) for clique in cliques]
    waiting: list[tuple[int, int]] = []
    for row in zip(*shuffled, strict=True):
        for home, vertex in random.sample(list(enumerate(row)), len(row)):
            if waiting and waiting[-1][0] != home:
                pairs.append((waiting.pop()[1], vertex))
            else:
                waiting.append((home, vertex))
    return pairs


def _real(name: str, summary: str, **more: Any) -> Family:
    return Family((), summary, lambda nx, shape: getattr(nx, name)(), **more)


def _classic(name: str, summary: str, fewer: int = 0, **more: Any) -> Family:
    return Family(
        ("n",), summary, lambda nx, s: getattr(nx, name)(s.n - fewer), lambda s: s.n, **more
    )


FAMILIES = {
    "planted": Family(
        ("size", "count", "missing", "external", "background", "degree", "seed"),
        "almost-cliques, joined to each other and to a sparse background",
        lambda nx, s: EdgeList(s.count * s.size + s.background, _planted(nx, s)),
        lambda s: s.count * s.size * (s.size + s.external) // 2 + s.background * (s.degree + 1),
        lambda s: s.count * s.size + s.background,
    ),
    "regular": Family(
        ("n", "degree", "seed"),
        "random, with one degree",
        lambda nx, s: regular(nx, s.n, s.degree, s.seed),
    ),
    "gnp": Family(
        ("n", "p", "degree", "seed"),
        "Erdős–Rényi, by edge probability or mean degree",
        lambda nx, s: EdgeList(s.n, gnp_edges(s.n, _chance(s), s.seed)),
        lambda s: s.n**2 * _chance(s) / 2,
    ),
    "barabasi-albert": Family(
        ("n", "degree", "seed"),
        "preferential attachment",
        lambda nx, s: nx.barabasi_albert_graph(s.n, max(1, s.degree // 2), s.seed),
    ),
    "watts-strogatz": Family(
        ("n", "degree", "p", "seed"),
        "a ring with a share p of its edges rewired (0.1)",
        lambda nx, s: watts_strogatz(nx, s.n, s.degree, 0.1 if s.p is None else s.p, s.seed),
    ),
    "geometric": Family(
        ("n", "degree", "seed"),
        "nearby points in the unit square",
        lambda nx, s: nx.random_geometric_graph(
            s.n, (s.degree / math.pi / s.n) ** 0.5, seed=s.seed
        ),
        positions=lambda graph, s: (graph.nodes[v]["pos"] for v in range(s.n)),
    ),
    "tree": Family(
        ("n", "seed"),
        "a uniform random tree",
        lambda nx, s: nx.random_labeled_tree(s.n, seed=s.seed),
        orientation=data.toward_the_root,
    ),
    "grid": Family(
        ("n",),
        "the largest square grid within n vertices",
        lambda nx, s: nx.convert_node_labels_to_integers(nx.grid_2d_graph(_side(s), _side(s))),
        positions=lambda graph, s: (divmod(v, _side(s))[::-1] for v in range(len(graph))),
    ),
    "complete": Family(
        ("n",),
        "a clique",
        lambda nx, s: arrays.complete(s.n),
        lambda s: s.n**2 / 2,
        quick=True,
    ),
    "bipartite": Family(
        ("n",),
        "complete bipartite, in halves",
        lambda nx, s: arrays.bipartite(s.n),
        lambda s: s.n**2 / 4,
        quick=True,
    ),
    "rook": Family(
        ("side",),
        "the squares of a board, joined along rows and columns",
        lambda nx, s: arrays.rook(s.side),
        lambda s: s.side**2 * (s.side - 1),
        lambda s: s.side**2,
        quick=True,
    ),
    "path": _classic("path_graph", "a path with sorted IDs", orientation=data.along_the_indexes),
    "cycle": _classic(
        "cycle_graph",
        "a cycle",
        positions=lambda _, s: data.on_circle(s.n),
        orientation=data.along_the_indexes,
    ),
    "star": _classic("star_graph", "a hub and n − 1 leaves", fewer=1),
    "wheel": _classic(
        "wheel_graph",
        "a hub and a cycle",
        positions=lambda _, s: [(0.0, 0.0), *data.on_circle(s.n - 1)],
    ),
    "lecture": Family((), "30 vertices on which hss shows each of its steps", lecture),
    "petersen": _real(
        "petersen_graph",
        "the Petersen graph",
        positions=lambda *_: data.on_circle(5) + data.on_circle(5, 0.5),
    ),
    "karate": _real("karate_club_graph", "Zachary's karate club"),
    "les-miserables": _real("les_miserables_graph", "Knuth's Les Misérables characters"),
    "florentine": _real("florentine_families_graph", "Florentine families' marriages"),
    "davis": _real("davis_southern_women_graph", "Davis's Southern women and their events"),
}


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        raise InputError(f"unknown family {name!r}. Choose from {', '.join(FAMILIES)}.")
    return FAMILIES[name]


def shape_for(family: str, options: Mapping[str, Any], seed: int) -> Shape:
    """Options that are `None` keep their defaults."""
    given = {option: value for option, value in options.items() if value is not None}
    known = family_named(family).options
    for option, value in given.items():
        if option not in known:
            takes = ", ".join(f"--{other}" for other in known)
            raise InputError(f"--{option} does not apply to {family}, which takes {takes}.")
        if option in FLAGS:
            if value not in (False, True):
                raise InputError(f"--{option} must be true or false, not {value!r}.")
            continue
        least = NUMBERS[option][0]
        if least is None and not (isinstance(value, Real) and 0 <= float(value) <= 1):
            raise InputError(f"--{option} must be a number from 0 to 1, not {value!r}.")
        if least is not None and not (isinstance(value, Integral) and int(value) >= least):
            raise InputError(
                f"--{option} must be a whole number of at least {least}, not {value!r}."
            )
        given[option] = float(value) if least is None else int(value)
    if not isinstance(seed, Integral):
        raise InputError(f"the seed of a graph must be a whole number, not {seed!r}.")
    return Shape(**given, seed=int(seed))


def generate(name: str, shape: Shape) -> Graph:
    """A graph of the family. Numbered vertices get the labels "1".."n", as in a DIMACS file."""
    import networkx as nx

    family = FAMILIES[name]
    check_size(name, shape)
    try:
        built = family.build(nx, shape)
    except nx.NetworkXException as error:
        given = ", ".join(
            f"{option} = {getattr(shape, option)}" for option in family.shape_fields[:2]
        )
        raise InputError(f"there is no {name} graph with {given}: {error}.") from None
    graph = _converted(built)
    positions = family.positions(built, shape) if family.positions else None
    arcs = family.orientation(graph) if family.orientation and shape.oriented else None
    graph = data.with_data(graph, positions, arcs, shape.seed if shape.weights else None)
    numbered = all(type(label) is int for label in graph.labels)
    labels = [str(i + 1 if numbered else label) for i, label in enumerate(graph.labels)]
    return replace(graph, labels=labels)


def _converted(built: Any) -> Graph:
    import numpy as np

    from localcolor.model.graph import Graph, build_graph, from_networkx

    if isinstance(built, Graph):
        return built
    if not isinstance(built, EdgeList):
        return from_networkx(built)[0]
    ends = np.fromiter(itertools.chain.from_iterable(built.pairs), np.int64)
    return build_graph(range(built.n), ends[0::2], ends[1::2], ordered=True)[0]


def check_size(name: str, shape: Shape) -> None:
    family = FAMILIES[name]
    vertices = family.vertices(shape)
    if vertices > DEFAULTS.max_vertices or family.edges(shape) > DEFAULTS.max_edges:
        raise InputError(
            f"this {name} graph would pass the limit of {DEFAULTS.max_vertices:,} vertices or "
            f"{DEFAULTS.max_edges:,} edges. Choose a smaller one."
        )
    if name == "planted" and shape.external > max(vertices, 1_000_000 // vertices):
        raise InputError(f"--external is far more than there are vertices, {vertices:,}.")
