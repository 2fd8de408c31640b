"""Random color trials. Each takes two rounds: one for the bids, one to announce the commits."""

import math
from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple

from actors.node import Inbox
from protocol.basics.palette import draw_several
from protocol.basics.state import State

ROUNDS = 2
_CAUSES = {False: "smaller_id", True: "same_color"}


class Try(NamedTuple):
    color: int


class Bid(NamedTuple):
    colors: tuple[int, ...]
    room: int
    """The sender's free colors per competitor, itself included."""


try_message = lru_cache(maxsize=4096)(Try)
_bid_message = lru_cache(maxsize=4096)(Bid)


def first_rival(inbox: Inbox, color: int, below: float) -> int | None:
    """The least neighbor that tried `color` in this one round, if its ID is below the bound."""
    if below == math.inf:  # All tries may have to be read, and `index` is quickest at that.
        try:
            at = inbox.messages_of(Try).index(try_message(color))
        except ValueError:
            return None
        return inbox.senders_of(Try)[at]
    for sender, message in inbox:
        if sender > below:
            break
        if type(message) is Try and message.color == color:
            return sender
    return None


def settle(state: State, color: int, inbox: Inbox, both_lose: bool = False) -> None:
    """Commit to a tried color, unless a smaller ID tried it too or, with `both_lose`, any did."""
    node = state.node
    if node.logging:
        state.log_standing("tentative", color=color)
    rival = first_rival(inbox, color, math.inf if both_lose else node.id)
    if rival is None:
        state.commit(color)
    elif node.logging:
        node.log("conflict", color=color, by=rival, cause=_CAUSES[both_lose])


async def initial_step(state: State, alpha: float) -> None:
    """With probability α, try one color. Neighbors that try the same color both lose it."""
    node = state.node
    node.phase = "initial"
    end = node.round + ROUNDS
    if node.random.random() < alpha:
        color = state.random_color()
        node.broadcast(try_message(color))
        settle(state, color, await node.end_round(), both_lose=True)
    inbox = await node.sleep_until(end)
    if not state.colored:
        state.hear(inbox)
        state.log_standing("surplus", step=0)


async def one_color_trials(state: State, count: float = math.inf, both_lose: bool = False) -> None:
    """Try one random color at a time, until colored or out of trials."""
    node = state.node
    while count > 0:
        color = state.random_color()
        if not state.uncolored:
            return state.commit(color)
        node.broadcast(try_message(color), state.uncolored)
        settle(state, color, await node.end_round(), both_lose)
        if state.colored:
            return None
        state.hear(await node.end_round())
        count -= 1
    return None


async def multi_color_trials(
    state: State,
    count: float = math.inf,
    expected_bids: Sequence[float] | None = None,
    idle: Sequence[int] = (),
) -> None:
    """Bid several colors at a time, and keep one that no neighbor with a smaller ID bid.

    `expected_bids` fixes the mean size of each trial's bid. `idle` neighbors do not compete.
    """
    node, trial, neighbors_room = state.node, 0, math.inf
    while trial < count:
        rivals = sorted(set(state.uncolored).difference(idle)) if idle else state.uncolored
        if not rivals:
            return state.commit(state.random_color())
        free = state.palette_size
        room = free // (len(rivals) + 1)
        if expected_bids is None:
            size = bid_size(room, neighbors_room, node.n)
        else:
            size = binomial(node.random, free, expected_bids[trial] / free)
        colors = draw_several(node.random, state.given, state.taken, size)
        node.broadcast(_bid_message(colors, room), rivals)
        inbox = await node.end_round()
        settle_bid(state, colors, inbox)
        if state.colored:
            return None
        neighbors_room = min([bid.room for _, bid in inbox if type(bid) is Bid], default=math.inf)
        del inbox  # Otherwise all vertices would hold their mail while they wait.
        state.hear(await node.end_round())
        trial += 1
    return None


def settle_bid(
    state: State, colors: tuple[int, ...], inbox: Inbox, both_lose: bool = False
) -> None:
    """Commit to the first color that no smaller ID bid or, with `both_lose`, no neighbor did."""
    node = state.node
    if colors and node.logging:
        state.log_standing("tentative", color=colors[0], colors=colors)
    for color in colors:
        rival = _first_bidder(inbox, color, math.inf if both_lose else node.id)
        if rival is None:
            return state.commit(color)
        if node.logging:
            node.log("conflict", color=color, by=rival, cause=_CAUSES[both_lose])
    return None


def _first_bidder(inbox: Inbox, color: int, below: float) -> int | None:
    for sender, message in inbox:
        if sender > below:
            break
        if type(message) is Bid and color in message.colors:
            return sender
    return None


def bid_size(room: int, neighbors_room: float, n: int) -> int:
    """This vertex's room, but at most twice the least room of a neighbor, and about log n."""
    return 1 if room <= 1 else int(max(1, min(room, 2 * neighbors_room, n.bit_length())))


def binomial(random: Random, count: int, chance: float) -> int:
    """The successes in `count` trials, in time that grows only with their number."""
    if chance >= 1:
        return count
    successes = position = 0
    while True:
        position += 1 + int(math.log(1 - random.random()) / math.log1p(-chance))
        if position > count:
            return successes
        successes += 1
