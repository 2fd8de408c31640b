"""Goldberg, Plotkin and Shannon's O(Δ² + log* n): three-color Δ forests, and merge them in turn.

A vertex's i-th neighbor of larger ID is its parent in forest i. Its color in a forest is called its
*label* there, in the code and in the log.

Invariants:
- In every forest, a vertex's label differs from its parent's.
- After merge i, the Δ+1 classes are proper on forests 0..i. In that merge the vertices with the
  label 1, and then 2, move to the least free class, one class per round.
"""

from functools import partial
from typing import NamedTuple

from actors.node import Node
from protocol.basics.classes import log_skip
from protocol.basics.parameters import Parameters
from protocol.others.gps_bits import Merging, merge_words
from protocol.words import Event, Line, PhaseWords, Round, Subject, Words

_SPARE_LABELS = (5, 4, 3)


class Child(NamedTuple):
    forest: int


class ForestLabel(NamedTuple):
    label: int


def first_difference(mine: int, other: int) -> int:
    """Cole and Vishkin's step: the lowest bit position where two labels differ, and my bit."""
    position = ((mine ^ other) & -(mine ^ other)).bit_length() - 1
    return 2 * position + (mine >> position & 1)


def shrinking_steps(labels: int) -> int:
    """How many of Cole and Vishkin's steps leave at most six labels."""
    return 0 if labels <= 6 else 1 + shrinking_steps(2 * (labels - 1).bit_length())


def rounds(id_space: int, max_degree: int) -> int:
    """Before the sweep."""
    labeling = 1 + shrinking_steps(id_space) + 2 * len(_SPARE_LABELS)
    return labeling + 2 * max_degree * (max_degree + 1)


async def gps_forests(node: Node, parameters: Parameters) -> None:
    parents = [other for other in node.neighbors if other > node.id]
    for forest, parent in enumerate(parents):
        node.send(parent, Child(forest))
        if node.logging:
            node.mark(parent, f"forest {forest}")
    log_skip(node, "shrinking", shrinking_steps)
    children: dict[int, list[int]] = {forest: [] for forest in range(len(parents))}
    for child, (forest,) in await node.end_round():
        children.setdefault(forest, []).append(child)
    labels = await _three_labels(node, children)
    if node.logging:
        node.log("forests", **_listed(labels))

    node.phase = "merge"
    classes, start = Merging(node), node.round
    rivals: list[int] = []
    for forest, label in sorted(labels.items()):
        rivals += children[forest] + parents[forest : forest + 1]
        if label:
            turn = start + (2 * forest + label - 1) * classes.count
            await classes.take_turn(turn, rivals, forest=forest)
    await classes.listen(rounds(node.id_space, node.max_degree))
    await classes.sweep(parameters.uniform_palettes)


async def _three_labels(node: Node, children: dict[int, list[int]]) -> dict[int, int]:
    """A label 0, 1 or 2 in each forest that this vertex has an edge in."""
    labels = dict.fromkeys(children, node.id)

    def log(step: str, **fields: int) -> None:
        if node.logging and labels:
            node.log("relabel", step=step, **_listed(labels), **fields)
            _show(node, labels)

    async def from_above() -> dict[int, int]:
        """The parents' labels. A root makes one up."""
        for forest, label in labels.items():
            node.broadcast(ForestLabel(label), children[forest])
        heard = dict(enumerate(theirs.label for _, theirs in await node.end_round()))
        return {forest: heard.get(forest, int(not label)) for forest, label in labels.items()}

    if node.logging and labels:
        _show(node, labels)
    for _ in range(shrinking_steps(node.id_space)):
        above = await from_above()
        labels = {forest: first_difference(labels[forest], above[forest]) for forest in labels}
        log("shrink")
    for spare in _SPARE_LABELS:
        below, labels = labels, await from_above()  # Shifted down, all children have one label.
        log("shift")
        moves = spare in labels.values()
        for forest, label in (await from_above()).items():
            if labels[forest] == spare:
                labels[forest] = min({0, 1, 2} - {label, below[forest]})
        if moves:
            log("remove", spare=spare)
    return labels


def _listed(labels: dict[int, int]) -> dict[str, list[int]]:
    return {"forests": sorted(labels), "labels": [labels[forest] for forest in sorted(labels)]}


def _show(node: Node, labels: dict[int, int]) -> None:
    numbers = (str(labels.get(forest, "-")) for forest in range(max(labels) + 1))
    node.show({"forest colors": " ".join(numbers)})


def _forests_phase(round: Round) -> PhaseWords:
    if not round.place:
        return PhaseWords(
            "Splitting the edges into forests",
            "A vertex's neighbors of larger ID are its parents: the first in forest 0, the next in "
            "forest 1, and so on. It tells each so. Every forest is then colored with 0, 1 and 2, "
            "all at once, starting from the IDs.",
        )
    steps = round.lines.get("relabel")
    if steps and steps[0]["step"] == "shrink":
        return PhaseWords(
            f"Cole and Vishkin's step {round.place}",
            "Parents send their forest colors to their children. A child finds the lowest bit in "
            "which it differs from its parent. That position and its own bit there make its new, "
            "much smaller color.",
        )
    if steps and steps[0]["step"] == "shift":
        return PhaseWords(
            "Forest colors shift down",
            "Each vertex takes its parent's color, and a root takes a new one. All children of a "
            "vertex now have one color, so its neighbors in a forest have at most two.",
        )
    if steps:
        return PhaseWords(
            f"Forest color {steps[0]['spare']} is removed",
            "A vertex with that color takes one of 0, 1 and 2 that neither its parent nor its "
            "children have.",
        )
    return PhaseWords(
        "Forest colors are sent",
        "Parents send their colors, so that children with the next color to be removed (5, 4, and "
        "then 3) can replace it. No vertex has that color.",
    )


_STEPS = {
    "shrink": "It shrinks its forest colors, to {held}.",
    "shift": "It takes its parents' forest colors, and now has {held}.",
    "remove": "It replaces a forest color, {spare}, and now has {held}.",
}


def _held(line: Line) -> dict[str, object]:
    pairs = zip(line["forests"], line["labels"], strict=True)
    return {"held": [f"{label} in forest {forest}" for forest, label in pairs]}


def _relabel(line: Line, me: Subject) -> Event:
    return Event(_STEPS[line["step"]], fields=_held(line))


def _forests(line: Line, me: Subject) -> Event:
    if not line["forests"]:
        return Event("It has an edge in no forest.")
    done = "Each forest is now colored with 0, 1 and 2."
    return Event("Its forest colors are final: {held}.", done, _held(line))


_METHOD = (
    "All start in class 0, of Δ+1. The forests' edges are added one forest at a time. Vertices of "
    "forest color 1, and then 2, move, a class at a time, to the least class that no neighbor "
    "along the edges so far holds."
)
WORDS = Words(
    phases={"forests": _forests_phase, "merge": partial(merge_words, "forest", _METHOD)},
    events={"relabel": _relabel, "forests": _forests},
    messages={
        "Child": "the `forest` in which the recipient is the sender's parent",
        "ForestLabel": "the sender's color in the forest of this edge, as its `label`",
    },
    shown={
        "forest colors": "The vertex's color in forest 0, 1, and so on; - where it has no edge.",
        "forest": "The edge from a vertex to its parent in that forest.",
    },
)
