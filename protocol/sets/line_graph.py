"""A maximal matching, as a maximal independent set of the line graph."""

from typing import Any

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.calls import Function, call
from protocol.naming import LabelOf
from protocol.words import PhaseWords, Words


async def line_graph(node: Node, parameters: Parameters, mis: str | Function = "mis-luby") -> None:
    node.phase = "main"  # So that the call's phases go by its name alone.
    constants: dict[str, Any] = {"parameters": parameters} if isinstance(mis, str) else {}
    in_the_set = await call(node, mis, edges=True, **constants)
    node.phase = "partners"
    for neighbor in filter(in_the_set.get, node.neighbors):
        node.log("match", neighbor=neighbor)
        return node.commit(LabelOf(neighbor))
    node.log("single")
    return node.commit(None)


WORDS = Words(
    phases={
        "partners": PhaseWords("Partners", "An edge in the independent set matches its two ends.")
    },
    events={
        "match": "It is matched, since its edge to {neighbor} is in the set.",
        "single": "It stays single, since none of its edges is in the set.",
    },
)
