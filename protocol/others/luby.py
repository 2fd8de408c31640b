"""Luby's maximal independent set, on the graph of vertex–color pairs.

Two pairs are adjacent if they have the same vertex, or the same color and adjacent vertices. Each
vertex plays the pairs of its first deg+1 colors, so a maximal set has exactly one pair of each.
An iteration takes two rounds: every pair in play draws a lot, and a pair that drew less than all
its neighbors joins the set, which takes those neighbors out of play.
"""

from bisect import bisect_left
from itertools import islice
from typing import NamedTuple

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.words import Line, PhaseWords, Subject, Words


class Lots(NamedTuple):
    colors: tuple[int, ...]
    """In ascending order."""
    lots: tuple[int, ...]

    def beats(self, color: int, lot: int) -> bool:
        at = bisect_left(self.colors, color)
        return at < len(self.colors) and self.colors[at] == color and self.lots[at] <= lot


async def luby(node: Node, parameters: Parameters) -> None:
    state, bits = State(node), 4 * node.n.bit_length()
    colors = tuple(islice(node.input, len(node.neighbors) + 1))
    while True:
        lots = tuple(node.random.getrandbits(bits) for _ in colors)
        lot, color = min(zip(lots, colors, strict=True))
        if not state.uncolored:
            return state.commit(color)
        if node.logging:
            node.show({"lot": round(lot / (1 << bits), 3)})
        node.broadcast(Lots(colors, lots), state.uncolored)
        inbox = await node.end_round()
        state.log_standing("tentative", color=color, lot=lot)
        rival = next((sender for sender, theirs in inbox if theirs.beats(color, lot)), None)
        if rival is None:
            return state.commit(color)
        node.log("conflict", color=color, by=rival, cause="smaller_lot")
        state.hear(await node.end_round())
        colors = tuple(color for color in colors if color not in state.taken)


def _tentative(line: Line, me: Subject) -> str:
    lot = ", {lot}" if "lot" in line else ""  # Logs of release 0.2 lack it.
    return f"It tries color {{color}}, for which it drew its least lot{lot}."


WORDS = Words(
    phases={
        "lots": PhaseWords(
            "Luby's lots",
            "A lot is a random number. Each vertex draws one for each of its colors, and takes the "
            "color with its least lot, unless a neighbor drew less for that color.",
            steps=("In this round, the lots are sent.", "In this round, the winners announce."),
            reason="that of its least lot, as no uncolored neighbor competes with it",
            win="no neighbor drew a smaller lot for it",
        )
    },
    events={"tentative": _tentative},
    messages={"Lots": "the sender's `colors`, and the `lots` that it drew for them"},
    shown={"lot": "The vertex's least lot, as a share of the largest that it could have drawn."},
)
