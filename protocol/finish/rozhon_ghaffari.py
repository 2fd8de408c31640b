"""A finish by the network decomposition of Rozhoň and Ghaffari, colored class by class.

Clusters of one class are never adjacent, so each gathers at its root, is colored greedily there,
and is told. A class holds at least half of the vertices that are left, so ⌊log₂ n⌋ + 1 classes
color all. `clustering` builds one class. The schedule goes by n, however few vertices survive.
"""

from typing import Annotated, NamedTuple

from protocol.basics.state import State
from protocol.finish.clustering import Clustering, class_schedule
from protocol.finish.gathering import Member, greedy


class Survivor(NamedTuple):
    pass


class Gather(NamedTuple):
    root: int
    members: tuple[Member, ...]


class Scatter(NamedTuple):
    root: int
    colors: Annotated[tuple[tuple[int, int], ...], "vertex", "color"]
    """Pairs of a member and its color."""


def rounds(n: int, id_space: int, max_degree: int) -> int:
    """The length of the whole schedule."""
    return 1 + n.bit_length() * _class_rounds(n, id_space)


def _class_rounds(n: int, id_space: int) -> int:
    schedule = class_schedule(n, id_space)
    return schedule.rounds + 2 * schedule.depth + 1


async def finish(state: State) -> None:
    """Color this vertex. Uncolored neighbors either start in the same round, or sleep through."""
    node = state.node
    node.broadcast(Survivor(), state.uncolored)
    peers = {sender for sender, _ in (await node.end_round()).of(Survivor)}
    for number in range(1, node.n.bit_length() + 1):
        peers.intersection_update(state.uncolored)
        if not peers:
            return state.commit(state.first_color())
        end = node.round + _class_rounds(node.n, node.id_space)
        clustering = Clustering(node, sorted(peers), number)
        await clustering.run()
        if clustering.label is not None:
            node.log("cluster", stage=number, root=clustering.label)
        await _color_clusters(state, clustering, end)
        if state.colored:
            break
    return None


async def _color_clusters(state: State, clustering: Clustering, end: int) -> None:
    """Carry members up and colors down every tree that this vertex is in."""
    node = state.node
    gathered_by = node.round + class_schedule(node.n, node.id_space).depth
    at_root: list[Member] = []
    via: dict[int, int] = {}  # The child through which each member's palette came.
    rising: dict[int, list[Member]] = {}
    if clustering.label is not None:
        rising[clustering.label] = [Member(node.id, state.palette(), tuple(clustering.peers))]
    while node.round < end:
        at_root += rising.pop(node.id, [])
        for root, members in rising.items():
            node.send(clustering.parents[root], Gather(root, tuple(members)))
        if at_root and node.round == gathered_by:
            _hand_down(state, Scatter(node.id, tuple(greedy(at_root).items())), via)
            at_root = []
        inbox = await node.wait_for_mail(gathered_by if at_root else end)
        state.hear(inbox)
        rising = {}
        for child, gather in inbox.of(Gather):
            rising.setdefault(gather.root, []).extend(gather.members)
            via.update((member.id, child) for member in gather.members)
        for _, scatter in inbox.of(Scatter):
            _hand_down(state, scatter, via)


def _hand_down(state: State, scatter: Scatter, via: dict[int, int]) -> None:
    shares: dict[int, list[tuple[int, int]]] = {}
    for member, color in scatter.colors:
        if member == state.node.id:
            state.commit(color)
        else:
            shares.setdefault(via[member], []).append((member, color))
    for child, share in shares.items():
        state.node.send(child, Scatter(scatter.root, tuple(share)))
