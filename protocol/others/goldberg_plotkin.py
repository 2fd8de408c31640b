"""Goldberg and Plotkin's Δ^O(Δ) + O(log* n): Cole and Vishkin's step against every neighbor.

The new class has Δ fields. Each holds a bit position and this vertex's bit there, and for every
neighbor one field has a position where their classes differ. So neighbors keep different classes,
while L bits become Δ(⌈log₂ L⌉ + 1). When that shortens them no more, the classes are swept.
"""

from collections.abc import Iterable

from actors.node import Node
from protocol.basics.classes import Classes, log_skip
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.others.gps_forests import first_difference
from protocol.words import PhaseWords, Words


def field_widths(id_space: int, max_degree: int) -> list[int]:
    """The bits per field, for each step that shortens the classes."""
    widths, length = [], (id_space - 1).bit_length()
    while max(1, max_degree) * (width := (length - 1).bit_length() + 1) < length:
        widths.append(width)
        length = max(1, max_degree) * width
    return widths


def relabel(mine: int, others: Iterable[int], fields: int, width: int) -> int:
    """The fields that no neighbor needs hold position 0."""
    values = [first_difference(mine, other) for other in others]
    values += [mine & 1] * (fields - len(values))
    return sum(value << width * at for at, value in enumerate(values))


async def goldberg_plotkin(node: Node, parameters: Parameters) -> None:
    classes, fields = Classes.of_ids(State(node)), max(1, node.max_degree)
    log_skip(node, "labels", lambda ids: field_widths(ids, node.max_degree))
    for width in field_widths(node.id_space, node.max_degree):
        others = (await classes.exchange()).values()
        classes.move(relabel(classes.mine, others, fields, width), 1 << width * fields)
    await classes.sweep(parameters.uniform_palettes)


WORDS = Words(
    phases={
        "labels": PhaseWords(
            "Shorter classes",
            "A class is a temporary color, and at first it is the ID. Each vertex sends its class, "
            "and replaces it by the bit positions where it first differs from each neighbor's, "
            "with its own bits there.",
        )
    }
)
