"""One record per built-in algorithm. Help, errors, `compare`, the manual and the tests read it.

A record names its program, and does not import it, so that a run loads only its own.
"""

from collections.abc import Awaitable, Callable
from functools import partial
from importlib import import_module
from typing import NamedTuple

_RESIDUAL = ("residual", "deterministic")
_FINISH = ("trials", "finish", "gather")
_CLASSES = ("linial", "reduction", "sweep")
_HSS = "Harris, Schneider and Su"
_GPS = "After Goldberg, Plotkin and Shannon"
UNCHECKED = "Not checked against the publication."


class Algorithm(NamedTuple):
    name: str
    home: str
    """Its program, as `module:function` under `protocol`. Empty if it cannot be run."""
    phases: tuple[str, ...]
    bound: str
    """On the rounds, as published."""
    reference: str
    summary: str
    """What it does, in a sentence."""
    caveat: str
    """How this version differs from the publication, or that it was not checked against it."""
    options: tuple[str, ...] = ()
    """The run options that only some algorithms read, and this one does."""
    deterministic: bool = False
    scheduler: str = "hss_schedule"
    """The function of `protocol.paper.schedule` that gives its schedule, if it has constants."""
    more_bytes_per_vertex: int = 0
    more_bytes_per_edge: int = 0
    """Its memory beyond that of plain trials. If it finds almost-cliques: per edge of those."""
    problem: str = "coloring"
    needs_ids: bool = True
    """Whether it reads or sends IDs. If not, it can run with port numbers alone."""
    calls: str | None = None
    """The problem for which it calls another algorithm. A parameter of that name says which."""

    @property
    def program(self) -> Callable[..., Awaitable[None]]:
        """Takes the node, `parameters`, and the parameter that `calls` names."""
        module, function = self.home.split(":")
        program: Callable[..., Awaitable[None]] = getattr(
            import_module(f"protocol.{module}"), function
        )
        return program


RECORDS = (
    Algorithm(
        "hss",
        "paper.hss:hss",
        ("decomposition", "initial", "dense", "sparse", *_RESIDUAL),
        "O(√log Δ) + 2^O(√log log n)",
        _HSS,
        "In each almost-clique a leader draws distinct colors for the members. Sparse vertices "
        "try several colors at once.",
        "Practical constants by default, and a later finish.",
        ("constants", "epsilon", "alpha", "dense_steps", "gamma", "k", *_FINISH),
    ),
    Algorithm(
        "hss-overlap",
        "others.hss_overlap:hss_overlap",
        ("decomposition", "dense", "sparse", *_RESIDUAL),
        "None",
        f"After {_HSS}",
        "The steps of hss run side by side, with one dense step and two-round trials.",
        "This project's own order of the steps, which the proofs do not cover.",
        ("constants", "epsilon", "k", *_FINISH),
        more_bytes_per_edge=65,
    ),
    Algorithm(
        "hss-fast",
        "others.hss_fast:hss_fast",
        ("decomposition", "dense", "trials"),
        "None",
        f"After {_HSS}",
        "Vertices try one color per round from the start. Each almost-clique also draws distinct "
        "colors for its members, once.",
        "This project's own variant.",
        ("constants", "epsilon", "k"),
        more_bytes_per_edge=65,
    ),
    Algorithm(
        "locally-sparse",
        "paper.hss:locally_sparse",
        ("initial", "sparse", *_RESIDUAL),
        "Depends on δ",
        _HSS,
        "The paper's steps without the dense phase.",
        "As for hss.",
        ("constants", "sparsity", "alpha", "k", *_FINISH),
        scheduler="locally_sparse_schedule",
    ),
    Algorithm(
        "hnt",
        "others.hnt:hnt",
        (
            "decomposition",
            "leaders",
            "initial",
            "outliers",
            "draw",
            "inliers",
            "put-aside",
            *_RESIDUAL,
        ),
        "O(log* n) for Δ ≥ log^(2+Ω(1)) n",
        "After Halldórsson, Nolin and Tonoyan",
        "Leaders deal colors to their almost-cliques, once. Those still uncolored have spare "
        "colors, because some neighbors are colored last.",
        f"{UNCHECKED} Ours needs LOCAL, not CONGEST, and ends with the residual phase of hss.",
        ("constants", "epsilon", "k", *_FINISH),
    ),
    Algorithm(
        "beps",
        "others.beps:beps",
        _RESIDUAL,
        "O(log Δ) + 2^O(√log log n)",
        "After Barenboim, Elkin, Pettie and Schneider",
        "Random trials leave only small components uncolored, and a deterministic algorithm "
        "colors those.",
        f"{UNCHECKED} The finish is that of hss.",
        ("constants", "k", *_FINISH),
        scheduler="beps_schedule",
    ),
    Algorithm(
        "multi-trial",
        "others.rivals:multi_trial",
        ("trials",),
        "O(log Δ + √log n)",
        "After Schneider and Wattenhofer",
        "Each vertex tries as many colors at once as its palette has room for.",
        f"{UNCHECKED} It has no finish. Where palettes have no room, as on a clique, it bids one "
        "color and equals trial.",
    ),
    Algorithm(
        "johansson",
        "others.rivals:johansson",
        ("trials",),
        "O(log n)",
        "After Johansson",
        "Each vertex tries one random free color, and both ends of a tie lose.",
        f"{UNCHECKED} No vertex sits a trial out.",
        needs_ids=False,
    ),
    Algorithm(
        "trial",
        "others.rivals:trial",
        ("trials",),
        "O(log n)",
        "Folklore",
        "Each vertex tries one random free color, and the smaller ID wins a tie.",
        "Not in the paper's table.",
    ),
    Algorithm(
        "luby",
        "others.luby:luby",
        ("lots",),
        "O(log n)",
        "After Luby",
        "Each vertex draws a random number for each of its colors. It takes the color with its "
        "least number, unless a neighbor drew less for that color.",
        f"{UNCHECKED} A vertex plays its first deg+1 colors only.",
        needs_ids=False,
        more_bytes_per_edge=160,
    ),
    Algorithm(
        "jones-plassmann",
        "others.rivals:jones_plassmann",
        ("greedy",),
        "Up to n",
        "After Jones and Plassmann",
        "Each vertex waits for its neighbors of larger degree, and takes the least free color.",
        f"{UNCHECKED} Not in the paper's table. Ours orders by degree first; the original, as we "
        "recall it, only by lot.",
        more_bytes_per_edge=55,
    ),
    Algorithm(
        "fhk",
        "",
        (),
        "O(√Δ log^2.5 Δ + log* n)",
        "Fraigniaud, Heinrich and Kosowski",
        "Each color list is replaced, repeatedly, by a family of its subsets that conflict with "
        "few of the neighbors'.",
        "Each vertex would have to search set families that no machine can hold: by our "
        "estimate, even Maus and Tonoyan's simpler form needs 10^110 subsets at out-degree 2.",
        deterministic=True,
    ),
    Algorithm(
        "barenboim",
        "others.barenboim:barenboim",
        ("linial", "partition", "curves", "sweep"),
        "O(Δ^(3/4) log Δ + log* n)",
        "After Barenboim",
        "The graph is split into parts of small out-degree. In one part after another, each "
        "vertex picks a value of its polynomial that no neighbor can pick.",
        f"{UNCHECKED} The partition is a later, additive one. It is sublinear only for the "
        "palette 1..Δ+1. At sizes that can be run, it ends long before its schedule does.",
        deterministic=True,
        more_bytes_per_edge=330,
    ),
    Algorithm(
        "bek",
        "others.bek:bek",
        ("linial", "partition", "merge", "sweep"),
        "O(Δ + log* n)",
        "After Barenboim, Elkin and Kuhn",
        "The graph is split into parts of half the degree. These are colored recursively, and "
        "their colorings merged.",
        UNCHECKED,
        deterministic=True,
        more_bytes_per_edge=125,
    ),
    Algorithm(
        "linial-beg",
        "others.linial:linial_beg",
        _CLASSES,
        "O(Δ + log* n)",
        "After Barenboim, Elkin and Goldenberg",
        "From Linial's O(Δ²) classes, each vertex steps through the numbers modulo a prime until "
        "it differs from its neighbors, which leaves O(Δ) classes.",
        f"{UNCHECKED} Not in the paper's table.",
        deterministic=True,
    ),
    Algorithm(
        "linial-kw",
        "others.linial:linial_kw",
        _CLASSES,
        "O(Δ log Δ + log* n)",
        "After Kuhn and Wattenhofer",
        "From Linial's O(Δ²) classes, the number of classes is halved repeatedly, until Δ+1 are "
        "left.",
        UNCHECKED,
        deterministic=True,
    ),
    Algorithm(
        "linial",
        "others.linial:linial",
        ("linial", "sweep"),
        "O(Δ² + log* n)",
        "After Linial",
        "The IDs are reduced to O(Δ²) classes. Then one class per round chooses its colors.",
        f"{UNCHECKED} IDs below about 4Δ² do not shrink, so with the default IDs it is usually a "
        "sweep by ID.",
        deterministic=True,
    ),
    Algorithm(
        "gps-forests",
        "others.gps_forests:gps_forests",
        ("forests", "merge", "sweep"),
        "O(Δ² + log* n)",
        _GPS,
        "The edges are split into Δ forests, which are all three-colored at once. Their colorings "
        "are merged one by one.",
        UNCHECKED,
        deterministic=True,
        more_bytes_per_edge=600,
    ),
    Algorithm(
        "gps-bits",
        "others.gps_bits:gps_bits",
        ("merge", "sweep"),
        "O(Δ log n)",
        _GPS,
        "Vertices whose IDs differ only in the last bit merge their colorings, then those that "
        "differ in the last two, and so on.",
        UNCHECKED,
        deterministic=True,
        more_bytes_per_edge=80,
    ),
    Algorithm(
        "goldberg-plotkin",
        "others.goldberg_plotkin:goldberg_plotkin",
        ("labels", "sweep"),
        "Δ^O(Δ) + O(log* n)",
        "After Goldberg and Plotkin",
        "Each vertex shortens its ID to the bits in which it first differs from each neighbor's. "
        "Then one class per round chooses its colors.",
        f"{UNCHECKED} From Δ = 4 on, IDs below 2^24 do not shrink, so it is a sweep by ID.",
        deterministic=True,
    ),
    Algorithm(
        "network-decomposition",
        "others.finishes:network_decomposition",
        ("clusters",),
        "2^O(√log n)",
        "After Panconesi and Srinivasan",
        "Clusters of vertices merge until each has few neighboring clusters. Then each cluster's "
        "root works out colors for its members.",
        "Their bound, by a procedure of our own.",
        deterministic=True,
        more_bytes_per_vertex=8500,
        more_bytes_per_edge=130,
    ),
    Algorithm(
        "ghaffari-kuhn",
        "others.finishes:ghaffari_kuhn",
        ("deterministic",),
        "O(log² Δ log n)",
        "After Ghaffari and Kuhn",
        "Each vertex starts with an equal fraction of every color in its palette. The fractions "
        "are rounded, step by step, until one color is left.",
        f"{UNCHECKED} Not in the paper's table.",
        deterministic=True,
        more_bytes_per_vertex=2000,
        more_bytes_per_edge=550,
    ),
)
"""The colorings."""

SET_RECORDS = (
    Algorithm(
        "mis-luby",
        "sets.luby:luby",
        ("luby",),
        "O(log n)",
        "After Luby",
        "Each vertex draws a random number, and joins the set if all its neighbors drew more.",
        f"{UNCHECKED} Both ends of a tie lose.",
        problem="mis",
        needs_ids=False,
    ),
    Algorithm(
        "mis-ghaffari",
        "sets.ghaffari:ghaffari",
        ("ghaffari",),
        "O(log Δ) + 2^O(√log log n)",
        "After Ghaffari",
        "Each vertex volunteers with a chance that it halves when its neighbors' chances are high.",
        f"{UNCHECKED} Ours has no deterministic finish, so its bound is O(log n).",
        problem="mis",
        needs_ids=False,
    ),
    Algorithm(
        "mis-coloring",
        "sets.by_coloring:by_coloring",
        ("by-color",),
        "Those of the coloring, plus Δ + 1",
        f"After {_HSS}",
        "The graph is colored, and a vertex joins the set if no neighbor of smaller color has.",
        "Vertices wait for their neighbors, and not for a color's round.",
        problem="mis",
        calls="coloring",
    ),
    Algorithm(
        "matching-israeli-itai",
        "sets.israeli_itai:israeli_itai",
        ("israeli-itai",),
        "O(log n)",
        "After Israeli and Itai",
        "Each vertex asks a random neighbor, and an accepted edge is matched if both ends pick it.",
        UNCHECKED,
        problem="matching",
        needs_ids=False,
    ),
    Algorithm(
        "matching-line-graph",
        "sets.line_graph:line_graph",
        ("partners",),
        "Twice those of the independent set, plus 4",
        "Folklore",
        "The edges find a maximal independent set among themselves, which is a maximal matching.",
        "Each edge's program runs at its end with the smaller ID.",
        problem="matching",
        calls="mis",
    ),
)
"""The algorithms for a maximal independent set or a maximal matching."""

ALGORITHMS = {record.name: record for record in RECORDS if record.home}
"""The colorings that can be run."""
BUILT_INS = ALGORITHMS | {record.name: record for record in SET_RECORDS}
REFUSALS = {
    record.name: f"{record.name} ({record.reference}) cannot be run. {record.caveat}"
    for record in RECORDS
    if not record.home
}


def name_of(function: object) -> str:
    """What results and logs call a program that was passed as a function."""
    inner = function.func if isinstance(function, partial) else function
    return f"python:{getattr(inner, '__name__', type(inner).__name__)}"


def call_name(algorithm: str) -> str:
    """What a call of this algorithm is named. A function is never taken for a built-in."""
    name = algorithm.rpartition(":")[2]
    return f"python:{name}" if name != algorithm and name in BUILT_INS else name
