"""What a run returns."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from localcolor.model.fault_summary import (
    FaultSummary,
    counted,
    damage_verdict,
    fault_facts,
    faults_json,
    names_of,
)
from localcolor.model.graph import Graph
from localcolor.model.problem import stored_color
from localcolor.model.problems import PROBLEMS
from localcolor.model.summary import html_summary, phase_rows
from localcolor.model.wording import listing, many


class Phase(NamedTuple):
    """One phase's share of a run. Over all phases, the counts add up to the run's."""

    name: str
    rounds: int
    active_rounds: int
    """The rounds in which a message crossed an edge or a vertex committed."""
    messages: int
    colored: int
    bits: int | None = None
    """With `measure_bits`: the size of all messages together."""
    largest_message: int | None = None
    """With `measure_bits`: the size of the largest, in bits."""

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}


class AlmostClique(NamedTuple):
    leader: Hashable
    members: tuple[Hashable, ...]


class ByEdge(dict[tuple[Any, Any], Any]):
    """A dict with one key `(u, v)` per edge, in which `[v, u]` finds the same entry."""

    def __missing__(self, edge: Any) -> Any:
        if isinstance(edge, tuple) and edge[::-1] in self:
            return self[edge[::-1]]
        raise KeyError(edge)


@dataclass(frozen=True)
class _Coloring:
    """The fields of `Result` that come before those of `FaultSummary`."""

    algorithm: str
    seed: int
    rounds: int
    """The round in which the last vertex committed."""
    active_rounds: int
    messages: int
    phases: tuple[Phase, ...]
    almost_cliques: tuple[AlmostClique, ...] = field(repr=False)
    """What the vertices themselves concluded."""
    coloring: dict[Any, Any] = field(repr=False)
    """Each vertex's color, as `networkx.greedy_color` gives it."""
    phase_of: dict[Any, str] = field(repr=False)
    """The phase in which each vertex committed."""
    round_of: dict[Any, int] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    details: Mapping[str, Any] = field(repr=False)
    """The constants that the algorithm used, and what was measured about them."""
    _graph: Graph = field(repr=False, compare=False)


@dataclass(frozen=True)
class Result(FaultSummary, _Coloring):
    """A coloring that was checked against its graph and palettes, and what it cost.

    With `edges`, all that is said of vertices and their labels holds of edges `(u, v)`.
    """

    conflicts: int = field(default=0, repr=False)
    """Under faults: the pairs that must differ and share a color, though neither has crashed."""
    uncolored: tuple[Any, ...] = field(default=(), repr=False)
    """Under faults: the vertices that did not crash and have no color."""
    _: KW_ONLY
    calls: dict[str, int] = field(default_factory=dict, repr=False)
    """The virtual rounds of each call, by its name."""
    distance: int = field(default=1, repr=False)
    edges: bool = field(default=False, repr=False)
    virtual_rounds: int | None = field(default=None, repr=False)
    """With `distance` or `edges`: the rounds on the conflict graph. `rounds` are the network's."""
    changed: tuple[Any, ...] | None = field(default=None, repr=False)
    """With `repair`: the vertices that had a color, and now have another."""
    added: tuple[Any, ...] | None = field(default=None, repr=False)
    """With `repair`: the vertices that had no color."""
    _replay: str = field(default="", repr=False, compare=False)
    """The page in a frame, for a notebook."""

    @property
    def colors_used(self) -> int:
        return len(set(self.coloring.values()))

    @property
    def reading(self) -> str | None:
        """How a file or a Python object was understood as the graph, in one line."""
        return self._graph.reading

    def to_json(self) -> dict[str, Any]:
        """The object that `localcolor run --json` prints. Vertices are their labels, as strings."""
        graph = self._graph
        extras: dict[str, Any] = {}
        if self.distance > 1 or self.edges:
            extras["colored"] = "edges" if self.edges else "vertices"
            extras |= {"distance": self.distance, "virtual_rounds": self.virtual_rounds}
        if self.changed is not None:
            extras["changed"] = _named(self, graph, self.changed)
            extras["added"] = _named(self, graph, self.added or ())
        return {
            "algorithm": self.algorithm,
            "seed": self.seed,
            **_costs_json(self, graph),
            "colors_used": self.colors_used,
            **extras,
            **verdict_json(self, graph),
            "details": dict(self.details),
            "notes": list(self.notes),
            "phases": [phase.to_json() for phase in self.phases],
            "almost_cliques": [
                {
                    "leader": _named(self, graph, [leader])[0],
                    "members": _named(self, graph, members),
                }
                for leader, members in self.almost_cliques
            ],
            "coloring": self._coloring_json(),
        }

    def _coloring_json(self) -> Any:
        graph, colors = self._graph, map(stored_color, self.coloring.values())
        whole = len(self.coloring) == graph.n and not self.edges
        pairs = zip(
            graph.names if whole else _named(self, graph, self.coloring), colors, strict=True
        )
        if self.edges:
            return [{"source": ends[0], "target": ends[1], "color": color} for ends, color in pairs]
        return dict(pairs)

    def _repr_html_(self) -> str:
        title = f"{self.algorithm}, seed {self.seed}"
        return _html(self, title, self._graph) + self._replay


@dataclass(frozen=True)
class _Outputs:
    """The fields of `Simulation` that come before those of `FaultSummary`."""

    rounds: int
    active_rounds: int
    messages: int
    phases: tuple[Phase, ...]
    outputs: dict[Any, Any] = field(repr=False)
    labels: tuple[Any, ...] = field(repr=False)
    """The labels in the order of the IDs. With IDs 0..n-1, `labels[id]` is a vertex's label."""


@dataclass(frozen=True)
class Simulation(FaultSummary, _Outputs):
    """What the vertices committed, and what it cost."""

    ids: dict[Any, int] = field(default_factory=dict, repr=False)
    """Each label's ID."""
    uncommitted: tuple[Any, ...] = field(default=(), repr=False)
    """Under faults: the vertices that did not crash and have no output."""
    _graph: Graph | None = field(default=None, repr=False, compare=False)
    _: KW_ONLY
    phase_of: dict[Any, str] = field(default_factory=dict, repr=False)
    """The phase in which each vertex committed."""
    round_of: dict[Any, int] = field(default_factory=dict, repr=False)
    calls: dict[str, int] = field(default_factory=dict, repr=False)
    """The virtual rounds of each call, by its name."""
    checked: bool = field(default=False, repr=False)
    """Whether a check judged the outputs: the caller's, or that of a built-in's problem."""
    problem: str | None = field(default=None, repr=False)
    """`mis`, `matching` or `coloring`, if the outputs were judged as that."""
    size: int | None = field(default=None, repr=False)
    """Of a valid solution to `problem`: its vertices, its edges, or its colors."""
    _stored_outputs: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The outputs with every label as text, as files hold them."""
    _replay: str = field(default="", repr=False, compare=False)

    def _repr_html_(self) -> str:
        return _html(self, "Simulation", self._graph) + self._replay


def simulation_json(run: Simulation, graph: Graph) -> dict[str, Any]:
    """For `localcolor simulate --json`. The outputs are still Python's values."""

    def by_name(values: Mapping[Any, Any]) -> dict[str, Any]:
        return dict(zip(names_of(graph, values), values.values(), strict=True))

    return {
        **_costs_json(run, graph),
        "checked": run.checked,
        "problem": run.problem,
        "size": run.size,
        **verdict_json(run, graph),
        "phases": [phase.to_json() for phase in run.phases],
        "ids": by_name(run.ids),
        "outputs": run._stored_outputs,  # noqa: SLF001  (Private to this module, not the class.)
        "phase_of": by_name(run.phase_of),
        "round_of": by_name(run.round_of),
    }


def _costs_json(run: Result | Simulation, graph: Graph) -> dict[str, Any]:
    """The graph's size, and the run's totals."""
    return {
        "reading": graph.reading,
        "vertices": graph.n,
        "edges": graph.edge_count,
        "max_degree": graph.max_degree,
        "rounds": run.rounds,
        "active_rounds": run.active_rounds,
        "messages": run.messages,
        "calls": dict(run.calls),
    }


def verdict_json(run: Result | Simulation, graph: Graph) -> dict[str, Any]:
    """`valid`, and what any faults did."""
    if isinstance(run, Simulation):
        return faults_json(run, graph, uncommitted=names_of(graph, run.uncommitted))
    uncolored = _named(run, graph, run.uncolored)
    return faults_json(run, graph, conflicts=run.conflicts, uncolored=uncolored)


def _named(result: Result, graph: Graph, keys: Collection[Any]) -> list[Any]:
    """Vertices as their names, or edges as pairs of names."""
    return [names_of(graph, edge) for edge in keys] if result.edges else names_of(graph, keys)


def facts(run: Result | Simulation) -> dict[str, str]:
    """What a summary tells beside its table, by heading."""
    told = {}
    if isinstance(run, Result) and run.virtual_rounds is not None:
        told["Virtual rounds"] = f"{run.virtual_rounds:,} on the conflict graph"
        told["Virtual rounds"] += f", in {run.rounds:,} of the network"
    elif run.calls and getattr(run, "changed", None) is None:
        told["Virtual rounds"] = listing([f"{n:,} in {name}" for name, n in run.calls.items()], 5)
    if isinstance(run, Result) and run.changed is not None:
        added = len(run.added or ())
        kept = len(run.coloring) - len(run.changed) - added
        told["Repair"] = (
            f"{counted(run.changed, 'changed', run.edges)}, {added:,} new, {kept:,} kept"
        )
    return told | fault_facts(run)


def verdict(run: Result | Simulation) -> list[str]:
    """The last lines of a summary."""
    whose = " of the vertices that live," if run.crashed else ""
    if isinstance(run, Result):
        if not run.valid:
            pairs = "edge" if run.distance == 1 and not run.edges else "conflict"
            conflicts = f"{many(run.conflicts, pairs)} with one color at both ends"
            return damage_verdict(
                run, f"{conflicts}, {counted(run.uncolored, 'uncolored', run.edges)}"
            )
        what, colors = coloring_title(run.distance, run.edges), many(run.colors_used, "color")
        return [f"Verified: a proper {what}{whose} from the palettes, with {colors}."]
    if not run.valid:
        return damage_verdict(run, counted(run.uncommitted, "without an output"))
    if run.problem is not None:
        record = PROBLEMS[run.problem]
        size = many(run.size or 0, *record.units)
        return [f"Verified: {record.title}{whose or ','} with {size}."]
    who = "vertex that lives" if run.crashed else "vertex"
    return [f"Every {who} committed{', and the check passed' if run.checked else ''}."]


def coloring_title(distance: int, edges: bool) -> str:
    """Such as `distance-2 edge coloring`."""
    return f"distance-{distance} " * (distance > 1) + "edge " * edges + "coloring"


def summary_table(run: Result | Simulation) -> list[list[str]]:
    colors = isinstance(run, Result) and not run.edges  # The counts are of vertices.
    return phase_rows([phase.to_json() for phase in run.phases], colors)


def _html(run: Result | Simulation, title: str, graph: Graph | None) -> str:
    return html_summary(title, graph, summary_table(run), facts(run), verdict(run))
