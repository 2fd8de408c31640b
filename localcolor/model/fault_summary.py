"""What lost messages, late messages and crashes did to a run: as fields, as JSON and in words."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, field
from typing import Any

from localcolor.model.graph import Graph
from localcolor.model.wording import listing, many


@dataclass(frozen=True, kw_only=True, repr=False)
class FaultSummary:
    """The fields that both kinds of result have. Without faults, each has its default."""

    valid: bool = field(default=True, repr=False)
    """Whether the outputs of the vertices that did not crash are complete and right."""
    failed: dict[Any, str] = field(default_factory=dict, repr=False)
    """The vertices that raised an exception or broke a rule, with their errors."""
    crashed: tuple[Any, ...] = field(default=(), repr=False)
    stopped: str | None = field(default=None, repr=False)
    """Why the run ended before all vertices had, or why its outputs were rejected."""
    dropped: int | None = field(default=None, repr=False)
    delayed: int | None = field(default=None, repr=False)
    physical_rounds: int | None = field(default=None, repr=False)
    """With the synchronizer: the rounds on the links. `rounds` are those that programs see."""
    physical_messages: int | None = field(default=None, repr=False)


def faults_json(run: FaultSummary, graph: Graph, **more: Any) -> dict[str, Any]:
    """`more` holds the further keys that only a run with faults reports."""
    made: dict[str, Any] = {"valid": run.valid}
    if run.physical_rounds is not None:
        made["physical_rounds"] = run.physical_rounds
        made["physical_messages"] = run.physical_messages
    if run.dropped is None:
        return made
    return made | {
        **more,
        "failed": names_of(graph, run.failed),
        "crashed": names_of(graph, run.crashed),
        "errors": dict(zip(names_of(graph, run.failed), run.failed.values(), strict=True)),
        "stopped": run.stopped,
        "dropped": run.dropped,
        "delayed": run.delayed,
    }


def names_of(graph: Graph, labels: Collection[Hashable]) -> list[str]:
    return [graph.names[graph.ids[label]] for label in labels]


def fault_facts(run: FaultSummary) -> dict[str, str]:
    """What the faults did, and what the synchronizer cost, by heading."""
    facts = {}
    if run.dropped is not None:
        crashed = counted(run.crashed, "crashed")
        facts["Faults"] = f"{many(run.dropped, 'message')} dropped, {run.delayed:,} late, {crashed}"
    if run.physical_rounds is not None:
        facts["Synchronizer"] = (
            f"{many(run.physical_rounds, 'physical round')} and "
            f"{many(run.physical_messages or 0, 'physical message')}, for the logical ones below"
        )
    return facts


def damage_verdict(run: FaultSummary, missing: str) -> list[str]:
    lines = [f"Not valid: {missing}, {counted(run.failed, 'failed')}."]
    lines += [f"First failure: {error}" for error in list(run.failed.values())[:1]]
    return [*lines, f"Stopped: {run.stopped}"] if run.stopped else lines


def counted(labels: Collection[Any], state: str, edges: bool = False) -> str:
    """Such as `2 vertices crashed (a and b)`."""
    names = [f"{label[0]}–{label[1]}" if edges else label for label in labels]
    named = f" ({listing(names, 4)})" if labels else ""
    count = many(len(labels), "edge") if edges else many(len(labels), "vertex", "vertices")
    return f"{count} {state}{named}"
