"""A maximal matching by random requests, after Israeli and Itai. An iteration takes four rounds.

1. Each unmatched vertex asks one unmatched neighbor, chosen uniformly.
2. Each that was asked accepts one asker. The accepted edges form paths and cycles.
3. Each chooses one of its at most two accepted edges, uniformly, and tells the other end.
4. An edge that both ends chose is matched. The other vertices say that they are still unmatched.

A vertex with no unmatched neighbor stays single. IDs play no part.

In the usual description, it is the matched vertices that speak in round 4. That tells the same, but
a vertex that missed the message, or whose neighbor crashed, would go on asking forever.
"""

from itertools import count
from typing import NamedTuple

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.naming import LabelOf
from protocol.words import PhaseWords, Words


class Ask(NamedTuple):
    pass


class Accept(NamedTuple):
    pass


class Choose(NamedTuple):
    pass


class Unmatched(NamedTuple):
    pass


async def israeli_itai(node: Node, parameters: Parameters) -> None:
    unmatched = node.neighbors
    for iteration in count(1):
        if not unmatched:
            node.log("single", iteration=iteration)
            return node.commit(None)
        partner = await _find_partner(node, iteration, unmatched)
        if partner is not None:
            node.log("match", iteration=iteration, neighbor=partner)
            return node.commit(LabelOf(partner))
        node.broadcast(Unmatched(), unmatched)
        still_there = set(await _senders(node, Unmatched))
        unmatched = tuple(filter(still_there.__contains__, unmatched))


async def _find_partner(node: Node, iteration: int, unmatched: tuple[int, ...]) -> int | None:
    """Rounds 1 to 3."""
    asked = node.random.choice(unmatched)
    node.log("ask", iteration=iteration, neighbor=asked, degree=len(unmatched))
    node.send(asked, Ask())
    _mark(node, [asked], "asked")

    accepted = []
    askers = await _senders(node, Ask)
    _mark(node, [asked], None)
    if askers:
        accepted.append(node.random.choice(askers))
        node.log("accept", iteration=iteration, neighbor=accepted[0], askers=len(askers))
        node.send(accepted[0], Accept())
        _mark(node, accepted, "accepted")

    chosen = None
    offers = accepted + await _senders(node, Accept)
    _mark(node, accepted, None)
    if offers:
        chosen = node.random.choice(offers)
        node.log("choose", iteration=iteration, neighbor=chosen)
        node.send(chosen, Choose())
        _mark(node, [chosen], "chosen")

    choosers = await _senders(node, Choose)
    _mark(node, [] if chosen is None else [chosen], None)
    return chosen if chosen in choosers else None


def _mark(node: Node, neighbors: list[int], label: str | None) -> None:
    if node.logging:
        for neighbor in neighbors:
            node.mark(neighbor, label)


async def _senders(node: Node, kind: type) -> list[int]:
    """End the round, and tell who sent a message of this kind in it."""
    return [sender for sender, message in await node.end_round() if type(message) is kind]


WORDS = Words(
    phases={
        "israeli-itai": PhaseWords(
            "Israeli and Itai's requests",
            "Random requests thin the graph to paths and cycles. There each vertex chooses one of "
            "its edges, and an edge that both ends choose is matched.",
            steps=(
                "In this round, each unmatched vertex asks one neighbor.",
                "In this round, each vertex that was asked accepts one asker.",
                "In this round, each vertex chooses one of its accepted edges.",
                "In this round, those that are still unmatched say so.",
            ),
        )
    },
    events={
        "ask": "It asks a neighbor at random: {neighbor}, out of {degree} unmatched.",
        "accept": "It accepts a request: that of {neighbor}, out of {askers}.",
        "choose": "It chooses an accepted edge: the one to {neighbor}.",
        "match": "It is matched, since neighbor {neighbor} chose the same edge.",
        "single": "It stays single, since it has no unmatched neighbor.",
    },
    messages={
        "Ask": "a request to be matched",
        "Accept": "the request is accepted",
        "Choose": "the sender chooses this edge",
        "Unmatched": "the sender still has no partner",
    },
    shown={
        "asked": "one end asks the other to be matched",
        "accepted": "the request was accepted",
        "chosen": "one end has chosen this edge",
    },
)
