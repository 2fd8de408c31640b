"""Goldberg, Plotkin and Shannon's O(Δ log n): merge colorings along the bits of the IDs.

Invariant: after level i, neighbors whose IDs agree above bit i are in different classes, of Δ+1.
In that level those with bit i set move, one class per round, to the least class that is free.
"""

from collections.abc import Iterable
from functools import partial

from actors.node import Node
from protocol.basics.classes import Class, Classes
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.words import PhaseWords, Round, Words


class Merging(Classes):
    """Δ+1 classes that are proper on ever more of the edges. All vertices start in class 0."""

    __slots__ = ("_known",)

    def __init__(self, node: Node) -> None:
        super().__init__(State(node), node.neighbors, node.max_degree, 0, node.max_degree + 1)
        self._known: dict[int, int] = {}
        if node.logging:
            node.show({"class": 0})

    async def take_turn(self, start: int, rivals: Iterable[int], **merged: int) -> None:
        """In round `start` plus this vertex's class, take the least class that no rival has.

        `merged` names the forest or the bit, for the log.
        """
        self._known |= await self.heard(start + self.mine)
        used = {self._known.get(rival, 0) for rival in rivals}
        free = next(number for number in range(self.count) if number not in used)
        if free != self.mine:
            self.tell(Class(free))
            self.move(free, self.count, was=self.mine, **merged)


def rounds(id_space: int, max_degree: int) -> int:
    """Before the sweep."""
    return (id_space - 1).bit_length() * (max_degree + 1)


async def gps_bits(node: Node, parameters: Parameters) -> None:
    classes, me = Merging(node), node.id
    nearest = min((me ^ other for other in node.neighbors), default=node.id_space)
    for bit in range(nearest.bit_length() - 1, me.bit_length()):
        if me >> bit & 1:
            group = (other for other in node.neighbors if (me ^ other) >> bit <= 1)
            await classes.take_turn(bit * classes.count, group, bit=bit)
    await classes.listen(rounds(node.id_space, node.max_degree))
    await classes.sweep(parameters.uniform_palettes)


def merge_words(unit: str, method: str, round: Round) -> PhaseWords:
    """For a phase in which `Merging` takes in one `unit` after another: a bit, or a forest."""
    if moves := round.lines.get("reclass"):
        which = f" {unit} {moves[0][unit]}" if unit in moves[0] else ""
        return PhaseWords(f"Merging{which}", method)
    if round.place is None or not round.messages:
        return PhaseWords("Merging", method)
    return PhaseWords(
        "Merging: new classes are sent", "Those that just moved tell their neighbors."
    )


_METHOD = (
    "All start in class 0, of Δ+1. For bit i, from the lowest on, a vertex heeds the neighbors "
    "whose IDs agree with its own above that bit. Those that have the bit set move, a class at a "
    "time, to the least class that none of these holds."
)
WORDS = Words(phases={"merge": partial(merge_words, "bit", _METHOD)})
