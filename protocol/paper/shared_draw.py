"""A leader's draw that every member works out for itself, for `hss-fast` and `hss-overlap`.

It needs no rounds of its own. In round 3 of the decomposition, dense vertices send their palettes,
and those that may lead send a seed. In round 4, every vertex passes on what it got. Any two members
share a neighbor, so each member then has the palettes of its whole almost-clique and the leader's
seed. All compute the same draw from them, with γ = 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from actors.node import Inbox, Node
from protocol.basics.idsets import form_for
from protocol.basics.palette import Colors, count_free
from protocol.paper.decomposition import Decomposer, detailed
from protocol.paper.dense import Assignment, draw_colors, listed, permuted
from protocol.paper.state import Membership


class Offer(NamedTuple):
    """What a dense vertex brings to the draw."""

    member: int
    seed: int | None
    """From those that are the least of their circle, and so may lead."""
    colors: Colors | None
    """From those that are uncolored."""


@dataclass(frozen=True, slots=True)
class Offers:
    offers: tuple[Offer, ...]

    def __hash__(self) -> int:
        """Every message is hashed when it is sent, and hashing Δ palettes would be slow."""
        return len(self.offers)


def make_offer(node: Node, decomposer: Decomposer, colors: Colors | None) -> Offer:
    """A dense vertex's message for round 3."""
    return Offer(node.id, node.random.getrandbits(64) if decomposer.may_lead else None, colors)


def pass_offers(node: Node, inbox: Inbox) -> None:
    """After round 3: send the offers that came to those of their senders that are uncolored."""
    if heard := tuple([offer for _, offer in inbox if type(offer) is Offer]):
        waiting = [offer.member for offer in heard if offer.colors is not None]
        node.broadcast(Offers(heard), waiting)


def own_assignment(
    node: Node, membership: Membership, inbox: Inbox, colored: Iterable[int] = ()
) -> Assignment | None:
    """After round 4: this uncolored member's part of the draw, if a color is left for it.

    `colored` names vertices that are known to have offered no palette, to shorten the search.
    """
    members = set(form_for(node.id_space, node.max_degree).listed(membership.members))
    offers = _find_offers(inbox, members.difference(colored) | {membership.leader})
    palettes = {
        member: offer.colors
        for member, offer in offers.items()
        if offer.colors is not None and member in members
    }
    random = Random(offers[membership.leader].seed)
    order = permuted(random, list(palettes))
    rank = order.index(node.id) + 1
    color = draw_colors(random, [palettes[member] for member in order[:rank]])[-1]
    mine, detail = palettes[node.id], {}
    if detailed(node):
        detail = {"palette_size": count_free(*mine), "free_colors": listed(mine)}
    node.log("draw", leader=membership.leader, rank=rank, size=len(order), color=color, **detail)
    return None if color is None else Assignment(node.id, color, rank)


def _find_offers(inbox: Inbox, wanted: set[int]) -> dict[int, Offer]:
    """Most neighbors pass on the same offers, so stop reading once all the wanted ones are in."""
    found: dict[int, Offer] = {}
    for _, message in inbox:
        if type(message) is Offers:
            found.update({offer.member: offer for offer in message.offers})
            if found.keys() >= wanted:
                break
    return found
