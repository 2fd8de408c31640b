"""A network decomposition with the bound of Panconesi and Srinivasan, colored as it is built.

Every vertex starts as a cluster. In each level, a cluster with at least d neighbors is *heavy*:
1. A heavy cluster picks d neighbors. A cluster that is picked more than d² times is a center.
2. A heavy cluster that neither is nor picked such a center claims itself and its picks. A claim
   overlaps at most (d+1)d² others. A maximal set of disjoint claims gives the other centers.
3. Clusters within two hops of a center join it.
4. The others retire: they get O(d) classes, and class by class each is colored at its root.

Invariants:
- No heavy cluster retires, and at most 2/d of a component's clusters are centers.
- The depth of the trees goes from r to at most 5r + 2.

d doubles from level to level. So a component of N vertices is colored after O(√log N) levels and
2^O(√log N) · O(log* IDs) rounds, although no vertex knows N.
"""

from functools import lru_cache
from itertools import count
from typing import Annotated, NamedTuple

from protocol.basics.classes import Class, Span, additive_span, linial_span
from protocol.basics.state import State
from protocol.finish.gathering import Member, greedy
from protocol.finish.network_decomposition_trees import RootClasses, Routed, Tree


class Pick(NamedTuple):
    """A heavy cluster picks the recipient's."""


class Claimants(NamedTuple):
    roots: Annotated[tuple[int, ...], "vertex"]
    """The clusters that may claim the sender. None do if it is a center."""


class Join(NamedTuple):
    root: int


class Call(NamedTuple):
    """A root asks its members for their palettes."""


class Paint(NamedTuple):
    """A root tells a member its color."""

    color: int


class Level(NamedTuple):
    number: int
    heavy: int
    """d: the number of adjacent clusters from which a cluster is heavy."""
    radius: int
    claims: Span
    retired: Span

    @property
    def hop(self) -> int:
        return 2 * self.radius + 1

    @property
    def claiming(self) -> int:
        return 2 * self.hop * sum(self.claims)

    @property
    def coloring(self) -> int:
        """The rounds for one class: a call, the palettes, the colors, and their announcement."""
        return 3 * self.radius + 1

    @property
    def rounds(self) -> int:
        retiring = self.retired.rounds * self.hop + self.retired.classes * self.coloring
        return 5 * self.hop + self.claiming + retiring


def _overlaps(heavy: int) -> int:
    return (heavy + 1) * heavy**2


def _few_classes(id_space: int, degree: int) -> Span:
    first = linial_span(id_space, degree)
    second = additive_span(first.classes, degree)
    return Span(first.rounds + second.rounds, second.classes)


@lru_cache(maxsize=256)
def level_schedule(number: int, id_space: int) -> Level:
    heavy, radius = 2 << number, (5 ** (number - 1) - 1) // 2
    claims, retired = (_few_classes(id_space, degree) for degree in (_overlaps(heavy), heavy - 1))
    return Level(number, heavy, radius, claims, retired)


def rounds(vertices: int, id_space: int, max_degree: int) -> int:
    """The rounds within which every component of at most so many vertices is colored."""
    total, number = 0, 1
    while vertices:
        level = level_schedule(number, id_space)
        total, number = total + level.rounds, number + 1
        most_neighbors = min(vertices - 1, max_degree) if level.number == 1 else vertices - 1
        vertices = 2 * vertices // level.heavy if most_neighbors >= level.heavy else 0
    return total


async def finish(state: State, turn: int = 0, turns: int = 1) -> None:
    """Color this vertex. All its uncolored neighbors start in the same round.

    Those with the same `turn` work together, and the `turns` groups take each level in turn.
    """
    node = state.node
    start, root, neighbors = node.round, node.id, state.uncolored
    for level in (level_schedule(number, node.id_space) for number in count(1)):
        await state.sleep_until(start + turn * level.rounds)
        end, tree = node.round + level.rounds, Tree(state, root)
        await tree.grow(level.radius, neighbors, level.number)
        center = await (_act_as_root(tree, level) if root == node.id else _follow_root(tree, end))
        if center is None:
            return
        await tree.collect(end)
        if node.logging and tree.parent is not None:
            node.mark(tree.parent, None)
        start += turns * level.rounds
        root, neighbors = center, [u for u in state.uncolored if u in tree.peers]


async def _follow_root(tree: Tree, end: int) -> int | None:
    """Do as the root says. Returns the root for the next level, or `None` once colored."""
    state, me = tree.state, tree.node.id
    while tree.node.round < end:
        for _, order in await tree.receive(end):
            if type(order) is Join:
                return order.root
            if type(order) is Paint:
                state.commit(order.color)
                return None
            tree.send_up(Routed(me, (), _as_member(state)))
    raise RuntimeError("no order came from the cluster's root")


async def _act_as_root(tree: Tree, level: Level) -> int | None:
    """Act for the cluster. Returns the center that it joins, or `None` once it is colored."""
    node, center, number = tree.node, None, 0
    if tree.borders:
        center = await _join(tree, level, await _is_center(tree, level))
    if center is not None:
        tree.send(Join(center), tree.below)
    elif tree.borders:
        ways = {root: root for root in tree.borders}
        number = (await _classes(RootClasses(tree, ways, level.heavy - 1, level.hop))).mine
    node.log(
        "fate",
        level=level.number,
        degree=len(tree.borders),
        limit=level.heavy,
        root=center,
        number=number if center is None else None,
    )
    if center is None:
        await tree.collect(node.round + number * level.coloring)
        await _color_cluster(tree, level.radius)
    return center


async def _classes(classes: RootClasses) -> RootClasses:
    await classes.linial()
    await classes.additive()
    return classes


async def _is_center(tree: Tree, level: Level) -> bool:
    node, d, hop = tree.node, level.heavy, level.hop
    picks = sorted(tree.borders)[:d] if len(tree.borders) >= d else []
    tree.send(Pick(), picks)
    pickers = [root for root, _ in await tree.collect(node.round + hop)]
    center = len(pickers) > d * d
    tree.send(Claimants(() if center else (*pickers, *[node.id] * bool(picks))), pickers)
    replies = (await tree.collect(node.round + hop)).of(Claimants)
    end = node.round + level.claiming
    if picks and not center and all(reply.roots for _, reply in replies):
        ways = {root: pick for pick, reply in replies for root in reply.roots if root != node.id}
        ways |= {root: root for root in (*ways, *pickers) if root in tree.borders}
        claims = await _classes(RootClasses(tree, ways, _overlaps(d), 2 * hop))
        center = not await claims.heard(claims.now + claims.mine)
        if center:
            claims.tell(Class(claims.mine))
    await tree.collect(end)
    return center


async def _join(tree: Tree, level: Level, is_center: bool) -> int | None:
    """The nearest center within two hops, and of those the least."""
    center = tree.root if is_center else None
    news = is_center
    for _ in range(2):
        if news and center is not None:
            tree.send(Join(center), tree.borders)
        offers = await tree.collect(tree.node.round + level.hop)
        news = center is None and bool(offers)
        if news:
            center = min(offer.root for _, offer in offers)
    return center


def _as_member(state: State) -> Member:
    return Member(state.node.id, state.palette(), tuple(state.uncolored))


async def _color_cluster(tree: Tree, radius: int) -> None:
    """Gather the cluster's palettes, color it greedily, and tell each member."""
    node = tree.node
    tree.send(Call(), tree.below)
    members = (await tree.collect(node.round + 2 * radius)).of(Member)
    colors = greedy([_as_member(tree.state), *(member for _, member in members)])
    tree.state.commit(colors.pop(node.id))
    for member, color in colors.items():
        tree.send(Paint(color), (member,))
