"""A maximal independent set by lots, after Luby. An iteration takes two rounds.

1. Each undecided vertex sends a fresh lot to its undecided neighbors.
2. One whose lot is below all that it received joins the set, which excludes its neighbors.

Both ends of a tie lose, so IDs play no part. Lots are long enough to make ties rare.
"""

from itertools import count
from operator import itemgetter
from typing import NamedTuple

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.sets.independent import decide
from protocol.words import PhaseWords, Words


class Lot(NamedTuple):
    lot: int


async def luby(node: Node, parameters: Parameters) -> None:
    span = 2 ** min(16 + 2 * node.n.bit_length(), 53)
    undecided = node.neighbors
    if not undecided:
        await decide(node, 0, True, ())
        return
    for iteration in count(1):
        mine = Lot(int(node.random.random() * span))
        node.broadcast(mine, undecided)
        if node.logging:
            node.show({"lot": round(mine.lot / span, 3)})
        lots = (await node.end_round()).of(Lot)
        rival, least = min(lots, key=itemgetter(1), default=(None, Lot(span)))
        if len(lots) != len(undecided):
            undecided = tuple(map(itemgetter(0), lots))
        if node.logging:
            by = None if mine < least else rival
            node.log("lot", iteration=iteration, lot=mine.lot, degree=len(lots), by=by)
        del lots  # Mail that is kept while a vertex waits adds up.
        if await decide(node, iteration, mine < least, undecided):
            return


WORDS = Words(
    phases={
        "luby": PhaseWords(
            "Luby's lots",
            "Each undecided vertex draws a random number, its lot. One that drew less than all "
            "its undecided neighbors joins the set, and those neighbors are out.",
            steps=("In this round, lots are sent.", "In this round, the winners say so."),
        )
    },
    events={
        "lot": lambda line, me: (
            "It draws the least lot among its undecided neighbors: {lot}."
            if line["by"] is None
            else "It loses the draw: neighbor {by} drew no more than its {lot}."
        ),
        "enter": "It joins the set, since no undecided neighbor beats it.",
        "exclude": "It stays out of the set, since neighbor {by} has joined.",
    },
    messages={"Lot": "the sender's `lot`, a random number", "Joined": "the sender is in the set"},
    shown={"lot": "Its random number, as a share of the largest possible."},
)
