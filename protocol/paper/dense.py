"""The dense coloring step (Algorithm 2), in six rounds.

1, 2. Uncolored members send their palettes to the leader, directly or through a common neighbor.
3, 4. The leader draws the permutation and the colors, and answers the same way.
5.    Members compare with dense neighbors in other almost-cliques. The smaller leader ID wins.
6.    The winners announce.

A relay may be sparse or colored, and a colored leader still leads. A member that the leader
skips, or for which no color is left, stays uncolored. The pseudocode would have it commit to the
blank color.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import filterfalse, islice
from random import Random
from typing import Any, NamedTuple

from protocol.basics.palette import Colors, Remainder, Taken, count_free, draw_free, with_colors
from protocol.basics.state import State
from protocol.paper.decomposition import DETAILED_DEGREE, detailed
from protocol.paper.schedule import Bounds, choose_gamma
from protocol.paper.state import HssState, Membership

ROUNDS = 6


class Palette(NamedTuple):
    member: int
    leader: int
    first_hop: int
    colors: Colors
    inner_degree: int
    """Uncolored neighbors in the almost-clique. Only the leader can turn it into an anti-degree."""
    external_degree: int


class Assignment(NamedTuple):
    member: int
    color: int
    rank: int


class Claim(NamedTuple):
    color: int
    leader: int


Draw = Callable[[Random, Mapping[int, Sequence[int]]], Mapping[int, int | None]]
"""From the free colors of the selected members, in the permutation's order, to their colors."""


def draw_colors(random: Random, palettes: Sequence[Colors]) -> list[int | None]:
    """For each palette in turn, a uniform color that no earlier one got, or `None`."""
    used: Taken = set()
    colors = []
    for given, taken in palettes:
        colors.append(color := draw_free(random, given, taken, used))
        if color is not None:
            used = with_colors(used, (color,))
    return colors


def _draw_with(draw: Draw, random: Random, reports: Sequence[Palette]) -> list[int | None]:
    """Members do not compare colors with each other, so a repeated color is given only once."""
    palettes = {report.member: Remainder(*report.colors) for report in reports}
    drawn = draw(random, dict(palettes))
    if not isinstance(drawn, Mapping):
        raise TypeError(f"the draw must return a dict of member: color, not {type(drawn).__name__}")
    holder: dict[int, int] = {}
    for member, palette in palettes.items():
        if (color := drawn.get(member)) is not None:
            if color not in palette:
                raise ValueError(f"the draw gave a member {color!r}, which is not free for it")
            holder.setdefault(color, member)
    kept = {member: color for color, member in holder.items()}
    return [kept.get(member) for member in palettes]


def permuted(random: Random, members: Sequence[int]) -> list[int]:
    """A uniform permutation, whatever the order in which the members are given."""
    return random.sample(sorted(members), len(members))


def measure(reports: Sequence[Palette]) -> Bounds:
    """The largest anti-degree or external degree, and the smallest palette."""
    degrees = (max(len(reports) - r.inner_degree, r.external_degree) for r in reports)
    return Bounds(max(degrees), min(count_free(*report.colors) for report in reports))


def listed(colors: Colors) -> list[int]:
    """A palette for the log: its free colors, or the first of them if it is a long list."""
    return list(islice(filterfalse(colors.taken.__contains__, colors.given), DETAILED_DEGREE + 1))


def _as_reported(reports: Sequence[Palette]) -> dict[str, object]:
    """For the log: the figures from which D, Z and the draw follow."""
    return {
        "anti_degrees": [len(reports) - report.inner_degree for report in reports],
        "external_degrees": [report.external_degree for report in reports],
        "palette_sizes": [count_free(*report.colors) for report in reports],
        "free_colors": [listed(report.colors) for report in reports],
    }


async def dense_steps(state: HssState, draw: Draw | None = None) -> None:
    """All the dense steps. With `draw`, leaders call that in place of the paper's draw."""
    node, place, schedule = state.node, state.place, state.schedule
    membership = place.membership
    node.phase = "dense"
    end = node.round + ROUNDS * schedule.dense_steps
    if membership is not None:
        for step in range(1, schedule.dense_steps + 1):
            if state.colored and membership.leader != node.id:
                break
            await _dense_step(state, membership, step, draw)
    if place.dense_neighbors:
        await _relay_until(state, end)
    elif not state.colored:
        state.hear(await node.sleep_until(end))


async def _dense_step(
    state: HssState, membership: Membership, step: int, draw: Draw | None
) -> None:
    node, start = state.node, state.node.round
    external: list[int] = []
    mine = []
    if not state.colored:
        external = external_rivals(state, membership)
        inner = _uncolored_dense_neighbors(state) - len(external)
        mine = [
            Palette(
                node.id,
                membership.leader,
                membership.first_hop,
                state.palette(),
                inner,
                len(external),
            )
        ]
    if membership.leader == node.id:
        reports = mine + await _relay_until(state, start + 2)
        answers = _lead(state, reports, step, draw) if reports else []
        await _relay_until(state, start + 4)
    else:
        node.send(membership.first_hop, mine[0])
        answers = await _relay_until(state, start + 4)
    for answer in answers:
        await claim(state, answer, membership.leader, external, step)
    inbox = await node.sleep_until(start + ROUNDS)
    if not state.colored:
        state.hear(inbox)
        state.log_standing("surplus", step=step)


def external_rivals(state: State, membership: Membership) -> list[int]:
    """The uncolored neighbors in other almost-cliques, in ascending order."""
    return [other for other in sorted(membership.external) if state.is_uncolored(other)]


def _uncolored_dense_neighbors(state: HssState) -> int:
    dense, uncolored = state.place.dense_neighbors, state.uncolored
    all_dense = len(dense) == len(state.node.neighbors)
    return len(uncolored if all_dense else set(dense).intersection(uncolored))


def _lead(
    state: HssState, reports: list[Palette], step: int, draw: Draw | None
) -> list[Assignment]:
    """Draw for the whole almost-clique and send the answers. Returns the leader's own, if any."""
    node, report_of = state.node, {report.member: report for report in reports}
    bounds, gamma = choose_gamma(state.schedule, step, measure(reports))
    order = permuted(node.random, list(report_of))
    selected = order[: math.ceil(len(order) * gamma)]
    if draw is None:
        colors = draw_colors(node.random, [report_of[member].colors for member in selected])
    else:
        colors = _draw_with(draw, node.random, [report_of[member] for member in selected])
    node.log(
        "permutation",
        step=step,
        D=bounds.D,
        Z=bounds.Z,
        gamma=float(gamma),
        selected=len(selected),
        permutation=order,
        colors=colors,
        **(_as_reported([report_of[member] for member in order]) if detailed(node) else {}),
    )
    own = []
    for rank, (member, color) in enumerate(zip(selected, colors, strict=True), start=1):
        if color is not None:
            answer, hop = Assignment(member, color, rank), report_of[member].first_hop
            if member == node.id:
                own.append(answer)
            else:
                node.send(member if hop == node.id else hop, answer)
    return own


async def claim(
    state: State, answer: Assignment, leader: int, external: list[int], step: int
) -> None:
    """One round: commit the drawn color, unless a rival with a smaller leader claims it too."""
    node, color = state.node, answer.color
    node.broadcast(Claim(color, leader), external)
    claims = (await node.end_round()).of(Claim)
    state.log_standing("tentative", color=color, step=step, rank=answer.rank)
    beaten = [(other.leader, sender) for sender, other in claims if other.color == color]
    if beaten and min(beaten)[0] < leader:
        winner, rival = min(beaten)
        node.log(
            "conflict", color=color, by=rival, cause="smaller_leader", leader=winner, step=step
        )
    else:
        state.commit(color)


async def _relay_until(state: State, end: int) -> list[Any]:
    """Pass on other members' palettes and assignments, and return those meant for this vertex."""
    node, kept = state.node, []
    while node.round < end:
        inbox = await node.wait_for_mail(until=end)
        if not state.colored:
            state.hear(inbox)
        routed = [m for _, m in inbox if type(m) is Palette or type(m) is Assignment]
        del inbox  # Otherwise all vertices would hold their mail while they wait.
        for message in routed:
            goal = message.leader if type(message) is Palette else message.member
            if goal == node.id:
                kept.append(message)
            else:
                node.send(goal, message)
    return kept
