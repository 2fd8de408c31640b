"""Randomized algorithms to compare with. They share their steps with the paper's."""

from collections.abc import Awaitable
from typing import NamedTuple

from actors.node import Node
from protocol.basics import trials
from protocol.basics.parameters import Parameters
from protocol.basics.state import Commit, State
from protocol.words import Line, PhaseWords, Round, Subject, Words


class Priority(NamedTuple):
    degree: int
    lot: int


def trial(node: Node, parameters: Parameters) -> Awaitable[None]:
    """One random color per two-round trial, with ties broken by ID."""
    return trials.one_color_trials(State(node))


def johansson(node: Node, parameters: Parameters) -> Awaitable[None]:
    """One random color per two-round trial. Both ends of a tie lose, so IDs play no part."""
    return trials.one_color_trials(State(node), both_lose=True)


async def multi_trial(node: Node, parameters: Parameters) -> None:
    """Schneider and Wattenhofer: as many colors per trial as the palette has room for."""
    await trials.multi_color_trials(State(node))


async def jones_plassmann(node: Node, parameters: Parameters) -> None:
    """Largest degree first, then by lot: after the neighbors ahead, take the least free color."""
    state = State(node)
    mine = Priority(len(node.neighbors), node.random.getrandbits(2 * node.n.bit_length()))
    node.broadcast(mine)
    ranks = (await node.end_round()).of(Priority)
    ahead = sum((theirs, sender) > (mine, node.id) for sender, theirs in ranks)
    node.log("priority", degree=mine.degree, ahead=ahead)
    while ahead:
        if node.logging:
            node.show({"waits for": ahead})
        inbox = await node.wait_for_mail()
        state.hear(inbox)
        ahead -= len(inbox.of(Commit))
    state.commit(state.first_color())


def _greedy(round: Round) -> PhaseWords:
    rule = (
        "A vertex takes its first free color once all neighbors ahead of it have announced theirs."
    )
    reason = "the first that the neighbors ahead of it left free"
    if "priority" in round.lines:
        order = "The larger degree is ahead. Ties are broken by lot, a random number."
        return PhaseWords("Priorities", f"{order} {rule}", reason=reason)
    return PhaseWords("Greedy, in order of priority", rule, reason=reason)


def _priority(line: Line, me: Subject) -> str:
    if not line["ahead"]:
        return "It is ahead of all its neighbors, by degree and then by lot."
    return "It waits, as it is behind {ahead#neighbor}, by degree and then by lot."


WORDS = Words(
    phases={"greedy": _greedy},
    events={"priority": _priority},
    messages={"Priority": "the sender's `degree`, and a random `lot` to break ties"},
    shown={"waits for": "How many of the neighbors ahead of it have yet to announce a color."},
)
