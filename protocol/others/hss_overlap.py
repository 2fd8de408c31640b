"""`hss-overlap`: the paper's steps, run side by side so that few vertices wait.

Rounds 1, 2   The decomposition begins. Beside it runs the initial step, with α = 1.
Rounds 3, 4   The decomposition ends, and carries the palettes and the leaders' seeds.
Rounds 5, 6   One dense step: members claim their colors in the draw, and the winners announce.
From round 7  All that are left bid in multi-color trials. Their survivors go on to the finish.

A sparse vertex with no dense neighbor has no part in rounds 3 to 6, and bids from round 3. No
other vertex chooses a color between rounds 2 and 5, so the palettes in a draw are up to date. The
paper's proofs do not cover this order.
"""

from actors.node import Node
from protocol.basics import trials
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.paper import shared_draw
from protocol.paper.decomposition import Decomposer
from protocol.paper.dense import Assignment, claim, external_rivals
from protocol.paper.residual import split_and_finish
from protocol.paper.schedule import hss_schedule
from protocol.paper.state import Membership
from protocol.words import PhaseWords, Words

WORDS = Words(
    phases={
        "dense": PhaseWords(
            "One shared draw",
            "From the leader's seed, each member has worked out the same random order and colors "
            "as all others in its almost-clique.",
            steps=(
                "Members tell their neighbors in other almost-cliques which color they got. "
                "Meanwhile, sparse vertices with no dense neighbor go on bidding.",
                "The winners announce their colors.",
            ),
            idle="No leader had to draw: no dense vertex was left after the initial step.",
        ),
    }
)

_EARLY_TRIALS = 2
"""So many trials fit into rounds 3 to 6."""


async def hss_overlap(node: Node, parameters: Parameters) -> None:
    schedule, state = hss_schedule(parameters, node.n, node.max_degree), State(node)
    node.phase = "decomposition"
    decomposer = Decomposer(node, schedule.threshold)
    await _initial_step(state, decomposer)
    if decomposer.dense or decomposer.dense_neighbors:
        await _dense_step(state, *await _elect_and_draw(state, decomposer))
    elif not state.colored:
        node.phase = "sparse"
        await trials.multi_color_trials(state, _EARLY_TRIALS)
    if not state.colored:
        node.phase = "residual"
        await trials.multi_color_trials(state, schedule.residual_trials)
        await split_and_finish(state, schedule)


async def _initial_step(state: State, decomposer: Decomposer) -> None:
    """Rounds 1 and 2. Every vertex tries a color, and neighbors that try the same both lose it."""
    node, color = state.node, state.random_color()
    node.broadcast(trials.try_message(color))
    inbox = await node.end_round()
    decomposer.find_friends(inbox)
    trials.settle(state, color, inbox, both_lose=True)
    del inbox  # Otherwise all vertices would hold their mail while they wait.
    inbox = await node.end_round()
    decomposer.send_circle(inbox)
    if not state.colored:
        state.hear(inbox)
        state.log_standing("surplus", step=0)


async def _elect_and_draw(
    state: State, decomposer: Decomposer
) -> tuple[Membership | None, Assignment | None]:
    """Rounds 3 and 4. Sparse and colored vertices take part too, as they may have to relay."""
    node = state.node
    if decomposer.dense:
        colors = None if state.colored else state.palette()
        node.broadcast(shared_draw.make_offer(node, decomposer, colors))
    inbox = await node.end_round()
    if not decomposer.dense:  # Its sparse neighbors may be bidding already.
        state.hear(inbox)
    decomposer.pass_groups(inbox)
    shared_draw.pass_offers(node, inbox)
    del inbox
    inbox = await node.end_round()
    if not decomposer.dense:
        state.hear(inbox)
    membership = decomposer.elect(inbox)
    if membership is None or state.colored:
        return membership, None
    return membership, shared_draw.own_assignment(node, membership, inbox)


async def _dense_step(
    state: State, membership: Membership | None, drawn: Assignment | None
) -> None:
    """Rounds 5 and 6. Between almost-cliques, the one with the smaller leader keeps a color."""
    node, end = state.node, state.node.round + 2
    node.phase = "dense"
    if membership is not None and drawn is not None:
        await claim(state, drawn, membership.leader, external_rivals(state, membership), step=1)
    if not state.colored:
        await state.sleep_until(end)
        if membership is not None:
            state.log_standing("surplus", step=1)
