"""For `hnt`: each almost-clique's leader and inliers, in five rounds.

1, 2. Members send their inner degrees, and every vertex passes on each almost-clique's best. Any
      two members share a neighbor, so all learn who has the fewest non-neighbors. It leads.
3, 4. The leader sends its neighbors, and each of them answers with how many it shares.
5.    The leader names the inliers: its neighbors among the members, but for the third that shares
      the fewest. The answers also give it its sparsity.
"""

from typing import Annotated, NamedTuple

from actors.node import Node
from protocol.paper.state import Place

ROUNDS = 5


class Nominee(NamedTuple):
    clique: Annotated[int, "vertex"]
    """Its least ID."""
    inner_degree: int
    member: int


class Around(NamedTuple):
    neighbors: frozenset[int]


class Shared(NamedTuple):
    neighbors_in_common: int


class Inlier(NamedTuple):
    missing_edges: int
    """The leader's sparsity times Δ: the edges that its neighborhood lacks to a Δ-clique."""


class Role(NamedTuple):
    """That of a leader or an inlier."""

    leader: int
    missing_edges: int


async def find_role(node: Node, place: Place) -> Role | None:
    start = node.round
    if not place.dense_neighbors and not place.membership:
        await node.sleep_until(start + ROUNDS)
        return None
    leader = await _elect(node, place)
    if leader == node.id:
        node.broadcast(Around(frozenset(node.neighbors)))
    for sender, (theirs,) in await node.end_round():
        node.send(sender, Shared(len(theirs.intersection(node.neighbors))))
    role = None
    if leader == node.id:
        role = _name_inliers(node, place, dict((await node.end_round()).of(Shared)))
    for sender, (missing_edges,) in await node.sleep_until(start + ROUNDS):
        role = Role(sender, missing_edges)
    if leader is not None:
        log_role(node, "leader" if leader == node.id else "inlier" if role else "outlier", leader)
    return role


def log_role(node: Node, role: str, leader: int) -> None:
    if node.logging:
        node.log("role", role=role, leader=leader)
        node.show({"role": role.replace("_", " ")})


def _inner(place: Place) -> list[int]:
    assert place.membership
    return sorted(set(place.dense_neighbors) - place.membership.external)


async def _elect(node: Node, place: Place) -> int | None:
    best: dict[int, Nominee] = {}

    def consider(nominee: Nominee) -> None:
        held = best.setdefault(nominee.clique, nominee)
        if (nominee.inner_degree, held.member) > (held.inner_degree, nominee.member):
            best[nominee.clique] = nominee

    if home := place.membership:
        consider(mine := Nominee(home.leader, len(_inner(place)), node.id))
        node.broadcast(mine)
    for _, nominee in await node.end_round():
        consider(nominee)
    for nominee in best.values():
        node.broadcast(nominee, place.dense_neighbors)
    for nominee in {nominee for _, nominee in await node.end_round()}:
        consider(nominee)
    return best[home.leader].member if home else None


def _name_inliers(node: Node, place: Place, shared: dict[int, Shared]) -> Role:
    inner = sorted(_inner(place), key=shared.__getitem__)
    delta = node.max_degree
    missing = (delta * (delta - 1) - sum(count for (count,) in shared.values())) // 2
    node.broadcast(Inlier(missing), sorted(inner[(len(inner) + 1) // 3 :]))
    return Role(node.id, missing)
