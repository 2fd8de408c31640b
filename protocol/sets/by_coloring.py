"""A maximal independent set from a coloring, as in section 1.2 of the paper.

The paper lets one color after another join the set. No vertex knows when a randomized coloring has
ended everywhere, so each follows a local rule that gives the same set: it is out once a neighbor
has joined, and it joins once all its neighbors of smaller color are out.
"""

from typing import Any, NamedTuple

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.calls import Function, call
from protocol.sets.independent import Joined
from protocol.words import PhaseWords, Words


class Color(NamedTuple):
    color: int


class Excluded(NamedTuple):
    """The sender is out of the set."""


async def by_coloring(node: Node, parameters: Parameters, coloring: str | Function = "hss") -> None:
    node.phase = "main"  # So that the call's phases go by its name alone.
    constants: dict[str, Any] = {"parameters": parameters} if isinstance(coloring, str) else {}
    color = await call(node, coloring, **constants)
    node.phase = "by-color"
    node.broadcast(Color(color))
    awaited = set(node.neighbors)
    while awaited:
        for sender, message in await node.wait_for_mail():
            if type(message) is Joined:
                node.log("exclude", color=color, by=sender)
                node.commit(False)
                return node.broadcast(Excluded())
            if type(message) is Excluded or message.color > color:
                awaited.discard(sender)
    node.log("enter", color=color)
    node.commit(True)
    return node.broadcast(Joined())


WORDS = Words(
    phases={
        "by-color": PhaseWords(
            "Smaller colors first",
            "Each vertex sends its color. It joins the set once all its neighbors of smaller "
            "color are out, and is out once a neighbor has joined.",
        )
    },
    events={
        "enter": "It joins the set, since no neighbor with a color below its {color} is in it.",
        "exclude": "It stays out of the set, since neighbor {by} has joined.",
    },
    messages={
        "Color": "the sender's `color`",
        "Joined": "the sender is in the set",
        "Excluded": "the sender is out of the set",
    },
)
