"""The decomposition into sparse vertices and almost-cliques, and the election, in four rounds.

1. Vertices of degree at least (1 − ε)Δ send their neighbors. No other vertex can have a friend.
2. Dense vertices say so.
3. Each dense vertex sends its circle: itself and its dense friends.
4. Every vertex merges the circles that overlap, and passes the groups to its dense neighbors.

Any two members of an almost-clique share a neighbor, so in round 4 each member receives all of
its almost-clique's circles, and they overlap along the friend edges. Circles of different
almost-cliques are disjoint. The result therefore equals the paper's definition, although the
paper gathers all edges within distance 3. The leader is the least ID.

For the log, a dense vertex shows the least ID that it knows in its almost-clique whenever that
falls, and a member marks its first edge on the way to the leader.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from actors.node import Inbox, Node
from protocol.basics.idsets import Form, IdSet, form_for, merged
from protocol.paper.state import FAR_FROM_DENSE, HssState, Membership, Place

ROUNDS = 4
DETAILED_DEGREE = 128
"""Up to this Δ, a log holds each edge's common neighbors and each palette in a draw."""


def detailed(node: Node) -> bool:
    return node.logging and node.max_degree <= DETAILED_DEGREE


# Dataclasses are quicker to read than NamedTuples, and without `eq` also to hash.
@dataclass(frozen=True, slots=True, eq=False)
class Neighbors:
    ids: IdSet


class Dense(NamedTuple):
    pass


_DENSE = Dense()


@dataclass(frozen=True, slots=True, eq=False)
class Circle:
    ids: IdSet


class Group(NamedTuple):
    ids: IdSet
    heard: Annotated[IdSet, "ids"]
    """Those whose circles are in it: the members that are the sender's neighbors."""


@dataclass(frozen=True, init=False, eq=False)
class Groups:
    """The circles that the sender has received, merged where they overlap.

    Merging reads Δ circles, yet `closure` seldom needs more than the first few of these messages.
    So the field is computed when it is first read, from nothing but what the sender knew.
    """

    groups: tuple[Group, ...]

    def __init__(self, form: Form, mail: Inbox, neighbor_set: IdSet) -> None:
        vars(self)["_unmerged"] = form, mail, neighbor_set

    def __getattr__(self, name: str) -> tuple[Group, ...]:
        if name != "groups":
            raise AttributeError(name)
        form, mail, neighbor_set = vars(self).pop("_unmerged")
        circles = {sender: circle.ids for sender, circle in mail if type(circle) is Circle}
        unions = merged(form, circles)
        vars(self)["groups"] = tuple(Group(ids, ids & neighbor_set) for ids in unions)
        return self.groups

    def __getstate__(self) -> dict[str, object]:
        """Another rank gets the groups, and not the sender's mail."""
        return {"groups": self.groups}


def closure(circle: IdSet, inbox: Inbox) -> IdSet:
    """Grow a circle by the groups that overlap it, until it holds the circle of each member."""
    members, heard = circle, circle ^ circle
    while True:
        before = heard
        for _, message in inbox:
            for group in message.groups if type(message) is Groups else ():
                if group.ids & members:
                    members, heard = members | group.ids, heard | group.heard
                    if heard == members:
                        return members
        assert heard != before, "any two members of an almost-clique share a neighbor"


class Decomposer:
    """One vertex's part of the decomposition. Call one method after each of the four rounds."""

    __slots__ = (
        "_circle", "_form", "_friends", "_least", "_neighbor_set", "_node", "_threshold", "dense",
        "dense_neighbors",
    )  # fmt: skip

    def __init__(self, node: Node, threshold: int) -> None:
        self._node, self._threshold = node, threshold
        id_space, neighbors = node.id_space, node.neighbors
        self._form = form_for(id_space, node.max_degree)
        self._neighbor_set: IdSet = None
        self._circle: IdSet = None
        self._friends: IdSet = None
        self._least: int | None = None
        self.dense = False
        self.dense_neighbors: Sequence[int] = ()
        if len(neighbors) >= threshold:
            self._neighbor_set = self._form.packed(neighbors, id_space)
            node.broadcast(Neighbors(self._neighbor_set))

    def find_friends(self, inbox: Inbox) -> None:
        """After round 1: compare the lists of neighbors, and say so if this vertex is dense."""
        node, form, mine, threshold = self._node, self._form, self._neighbor_set, self._threshold
        friends, detail = 0, {}
        if mine is not None:
            lists = [theirs.ids for theirs in inbox.messages_of(Neighbors)]
            strangers = form.sharing_less(mine, lists, threshold)
            friends = len(lists) - len(strangers)
            if node.logging and detailed(node):
                neighbor_set = form.unpacked(mine)
                common = [form.size(neighbor_set & form.unpacked(ids)) for ids in lists]
                detail = {"compared": list(inbox.senders_of(Neighbors)), "common": common}
        self.dense = friends >= threshold
        if friends or node.logging:  # Without a log, only the counts of friends are collected.
            node.log(
                "verdict",
                dense=self.dense,
                friends=friends,
                degree=len(node.neighbors),
                threshold=threshold,
                **detail,
            )
        if self.dense:
            self._neighbor_set = form.unpacked(mine)
            all_sent = len(lists) == len(node.neighbors)
            senders = node.neighbors if all_sent else inbox.senders_of(Neighbors)
            self._friends = self._as_set(senders) ^ form.make([senders[at] for at in strangers])
            node.broadcast(_DENSE)
            self._show_least(node.id)
        else:
            self._neighbor_set = None  # Most sparse vertices never need it again.

    def _as_set(self, neighbors: Sequence[int]) -> IdSet:
        if self.dense and neighbors is self._node.neighbors:
            return self._neighbor_set
        return self._form.make(neighbors)

    def _show_least(self, least: int) -> None:
        if self._node.logging and least != self._least:
            self._least = least
            self._node.show({"leader": least})

    def send_circle(self, inbox: Inbox) -> None:
        """After round 2: note the dense neighbors. A dense vertex sends its circle."""
        node = self._node
        self.dense_neighbors = inbox.senders_of(Dense)
        if len(self.dense_neighbors) == len(node.neighbors):
            self.dense_neighbors = node.neighbors
        if self.dense:
            dense_friends = self._friends & self._as_set(self.dense_neighbors)
            self._circle, self._friends = dense_friends | self._form.make([node.id]), None
            node.broadcast(Circle(self._circle))
            if node.logging:
                self._show_least(self._form.least(self._circle))

    @property
    def may_lead(self) -> bool:
        """Whether this dense vertex is the least of its circle. Known after round 2."""
        return self._form.least(self._circle) == self._node.id

    def pass_groups(self, inbox: Inbox) -> None:
        """After round 3: merge the circles that came, and send the groups to dense neighbors."""
        if self.dense_neighbors:
            neighbor_set = self._neighbor_set or self._form.make(self.dense_neighbors)
            message = Groups(self._form, inbox, neighbor_set)
            self._node.broadcast(message, self.dense_neighbors)
            if self.dense and self._node.logging:
                known = [self._circle, *(ids for ids, _ in message.groups if ids & self._circle)]
                self._show_least(min(map(self._form.least, known)))

    def elect(self, inbox: Inbox) -> Membership | None:
        """After round 4: a dense vertex knows its whole almost-clique, and so its leader."""
        if not self.dense:
            return None
        node, form, members = self._node, self._form, closure(self._circle, inbox)
        leader = first_hop = form.least(members)
        if leader != node.id and not form.has(self._neighbor_set, leader):
            first_hop = next(
                sender
                for sender, message in inbox.of(Groups)
                if any(form.has(group.heard, leader) for group in message.groups)
            )
        relay = None if first_hop == leader else first_hop
        self._show_least(leader)
        node.log("election", leader=leader, relay=relay, size=form.size(members))
        if leader == node.id and node.logging:
            node.log("almost_clique", members=form.listed(members))
        outside = form.listed(self._neighbor_set ^ (self._neighbor_set & members))
        external = frozenset(outside)
        if self.dense_neighbors is not node.neighbors:
            external = external.intersection(self.dense_neighbors)
        return Membership(leader, first_hop, members, external)


async def find_place(state: HssState) -> None:
    """Run the four rounds, and note the outcome in `state.place`."""
    node, state.place = state.node, FAR_FROM_DENSE
    node.phase = "decomposition"
    end = node.round + ROUNDS
    decomposer = Decomposer(node, state.schedule.threshold)
    decomposer.find_friends(await node.end_round())
    inbox = await (node.end_round() if decomposer.dense else node.wait_for_mail(until=end))
    if node.round == end:  # Nobody nearby said that it is dense.
        return
    decomposer.send_circle(inbox)
    del inbox  # Otherwise all vertices would hold their mail while they wait.
    decomposer.pass_groups(await node.end_round())
    membership = decomposer.elect(await node.end_round())
    if node.logging and membership is not None and membership.leader != node.id:
        direct = membership.first_hop == membership.leader
        node.mark(membership.first_hop, "to the leader" if direct else "to a relay")
    state.place = Place(membership, decomposer.dense_neighbors)
