"""Halldórsson, Nolin and Tonoyan: give every vertex slack, and then bid many colors at once.

A vertex's slack is its free colors minus the neighbors that compete for them. So each neighbor that
waits adds one. Sparse vertices get slack from the initial step. Outliers get it because the inliers
wait. Inliers get it from the initial step, or from a set that is put aside until last. One draw by
the leader colors most inliers.

Invariants:
- Put-aside sets of different almost-cliques are not adjacent.
- In the draw, no two members of one almost-clique try the same color.
- Every step starts and ends in the same round at all uncolored vertices and all leaders.
"""

import math
from itertools import accumulate
from typing import NamedTuple

from actors.node import Node
from protocol.basics import trials
from protocol.basics.palette import draw_several
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.finish.gathering import Member, greedy
from protocol.others.hnt_leaders import Role, find_role, log_role
from protocol.paper.decomposition import find_place
from protocol.paper.residual import color_residual
from protocol.paper.schedule import hss_schedule
from protocol.paper.state import HssState
from protocol.words import Event, Line, PhaseWords, Subject, Words

ALPHA = 0.1
SINGLE_TRIALS = 3
VOLUNTEER_DIVISOR = 48


class Volunteer(NamedTuple):
    pass


class Waiting(NamedTuple):
    pass


class Dealt(NamedTuple):
    color: int


def promised_slack(max_degree: int) -> float:
    """ℓ. An almost-clique whose sparsity is below it needs a put-aside set."""
    return float(math.log2(max(2, max_degree)) ** 2.1)


def bids(max_degree: int) -> list[int]:
    """The colors in each of SlackColor's bids: single ones, then 1, 2, 4, 16, ... twice, to √ℓ."""
    sizes, size = [1] * SINGLE_TRIALS, 1
    while size <= math.sqrt(promised_slack(max_degree)):
        sizes += [size, size]
        size = 2**size
    return sizes


async def hnt(node: Node, parameters: Parameters) -> None:
    schedule = hss_schedule(parameters, node.n, node.max_degree)
    await find_place(state := HssState(node, schedule))
    place, node.phase = state.place, "leaders"
    role = await find_role(node, place)
    leads = role is not None and role.leader == node.id
    await trials.initial_step(state, 0 if leads else ALPHA)  # A leader must hear all commits.
    if state.colored:
        return
    starts = phase_starts(node.round, node.max_degree)
    external = sorted(place.membership.external) if place.membership else []
    node.phase = "outliers"
    aside = role is not None and not leads and await _put_aside(state, role, external)
    if role is None:
        await slack_color(state)
    elif not aside:
        await _draw(state, role, external, starts["draw"])
        node.phase = "inliers"
        await slack_color(state)
    if role is not None and (aside or leads):
        await _wait_for(state, starts, "put-aside")
        await _color_put_aside(state, role)
    if not state.colored:
        await _wait_for(state, starts, "residual")
        await color_residual(state, schedule)


def phase_starts(start: int, max_degree: int) -> dict[str, int]:
    """When each phase after the initial step begins."""
    span = trials.ROUNDS * len(bids(max_degree))
    phases = ("outliers", "draw", "inliers", "put-aside", "residual")
    return dict(zip(phases, accumulate((start, span, 3, span, 3)), strict=True))


async def _wait_for(state: State, starts: dict[str, int], last: str) -> None:
    """Sleep until a phase begins, counting the rounds on the way under their own phases."""
    for phase, start in starts.items():
        if state.node.round <= start <= starts[last]:
            await state.sleep_until(start)
            state.node.phase = phase


async def slack_color(state: State) -> None:
    """Bid ever more colors, and keep one that no neighbor bid. Stop where slack is lacking."""
    node, rivals = state.node, state.uncolored
    for trial, size in enumerate(bids(node.max_degree)):
        if state.colored:
            return
        free = state.palette_size
        if trial >= SINGLE_TRIALS and free - len(rivals) < 2 * size * len(rivals):
            return node.log("fall_behind", palette_size=free, degree=len(rivals), bid=size)
        colors = draw_several(node.random, state.given, state.taken, size)
        node.broadcast(trials.Bid(colors, free // (len(rivals) + 1)), rivals)
        inbox = await node.end_round()
        trials.settle_bid(state, colors, inbox, both_lose=True)
        if not state.colored:
            state.hear(await node.end_round())
            bidders = {sender for sender, _ in inbox.of(trials.Bid)}
            rivals = [other for other in state.uncolored if other in bidders]


async def _put_aside(state: State, role: Role, external: list[int]) -> bool:
    """Volunteer, by chance, and stay put aside unless an external neighbor volunteered too."""
    node, slack = state.node, promised_slack(state.node.max_degree)
    needed = role.missing_edges < slack * node.max_degree
    if needed and node.random.random() < slack**2 / (VOLUNTEER_DIVISOR * node.max_degree):
        node.broadcast(Volunteer(), external)
        if not (await node.end_round()).of(Volunteer):
            log_role(node, "put_aside", role.leader)
            return True
    node.send(role.leader, Waiting())
    return False


async def _draw(state: State, role: Role, external: list[int], start: int) -> None:
    """The leader deals its free colors, in random order. A member tries its own, if it is free."""
    node, color = state.node, None
    state.hear(inbox := await node.sleep_until(start))
    node.phase = "draw"
    if role.leader == node.id:
        members = [node.id, *(sender for sender, _ in inbox.of(Waiting))]
        colors = draw_several(node.random, state.given, state.taken, len(members))
        node.log("deal", members=members, colors=colors)
        dealt = dict(zip(members, colors, strict=True))
        color = dealt.pop(node.id)
        for member, theirs in dealt.items():
            node.send(member, Dealt(theirs))
    color = next((theirs.color for _, theirs in await node.end_round()), color)
    if color is not None and color in state.given and color not in state.taken:
        node.broadcast(trials.try_message(color), external)
        trials.settle(state, color, await node.end_round())
    await state.sleep_until(start + 3)


async def _color_put_aside(state: State, role: Role) -> None:
    """The leader colors the put-aside set greedily. Nobody else chooses meanwhile."""
    node = state.node
    if role.leader == node.id:
        members = (await node.end_round()).of(Member)
        for member, color in greedy(member for _, member in members).items():
            node.send(member, Dealt(color))
    else:
        node.send(role.leader, Member(node.id, state.palette(), tuple(state.uncolored)))
        [(_, (color,))] = await node.sleep_until(node.round + 2)
        state.commit(color)


_SLACK = "Slack is a vertex's free colors minus the neighbors that compete for them now."
_NOBODY_BID = "no neighbor tried it"
_ROLES = {
    "leader": "It leads the draw, as it has the most neighbors in its almost-clique.",
    "inlier": "It is an inlier: it shares many neighbors with {leader}, who leads the draw.",
    "outlier": "It is an outlier, too unlike {leader}, who leads the draw, so it goes first.",
    "put_aside": "It is put aside, which gives the others slack, until {leader} colors it.",
}


def _deal(line: Line, me: Subject) -> Event:
    pairs = zip(line["members"], line["colors"], strict=True)
    dealt = [f"{color} to {member}" for member, color in pairs]
    return Event("It deals its free colors in random order: {dealt}.", fields={"dealt": dealt})


WORDS = Words(
    phases={
        "leaders": PhaseWords(
            "Leaders and outliers",
            "The least ID only names an almost-clique here. The member with the most neighbors in "
            "it leads, and those that share many neighbors with the leader are its inliers.",
            steps=(
                "In this round, members send how many neighbors they have in it.",
                "In this round, every vertex passes on the best that it has heard.",
                "In this round, each leader sends its neighbor list.",
                "In this round, its neighbors answer how many of those they share.",
                "In this round, each leader tells its inliers.",
            ),
            idle="No vertex is dense, so there were no leaders and no draw. They need cliques of "
            "nearly Δ vertices, as in localcolor generate planted.",
        ),
        "outliers": PhaseWords(
            "Sparse vertices and outliers bid",
            "They bid ever more colors, and keep one that no neighbor bid. The inliers wait, "
            f"which gives the bidders slack. {_SLACK}",
            win=_NOBODY_BID,
        ),
        "draw": PhaseWords(
            "The synchronized draw",
            "Each leader deals its free colors to its inliers, a different one to each. They try "
            "them against their neighbors in other almost-cliques.",
        ),
        "inliers": PhaseWords(
            "The remaining inliers bid",
            "Those that the draw left uncolored bid ever more colors. A few inliers may have been "
            f"put aside until last, which gives the others slack. {_SLACK}",
            win=_NOBODY_BID,
        ),
        "put-aside": PhaseWords(
            "The put-aside sets",
            "Put-aside vertices send their palettes to their leader, which colors them.",
            reason="the leader colored the put-aside set greedily",
        ),
    },
    events={
        "role": lambda line, me: _ROLES[line["role"]],
        "deal": _deal,
        "fall_behind": "It has too little slack to go on, and waits for the residual phase: with "
        "{palette_size#free color} for {degree#competing neighbor}, it cannot bid {bid#color}.",
    },
    messages={
        "Nominee": "the best `member` so far to lead the almost-clique whose least ID is `clique`, "
        "and its `inner_degree`, its number of neighbors there",
        "Around": "the leader's `neighbors`",
        "Shared": "how many `neighbors_in_common` the sender has with the leader",
        "Inlier": "the news that the recipient is an inlier, and the `missing_edges` among the "
        "leader's neighbors",
        "Volunteer": "only the sender's wish to be put aside",
        "Waiting": "only the sender's wish for a color from the leader",
        "Dealt": "the `color` that the leader dealt to the recipient",
    },
    shown={"role": "Its part in its almost-clique: leader, inlier, outlier or put aside."},
)
