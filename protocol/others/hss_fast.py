"""`hss-fast`: the paper's ideas, tuned for real sizes.

- A trial takes one round. A vertex avoids the colors that its neighbors tried in the round before,
  so it need not wait to hear who won them. Each neighbor rules out one color at most, which leaves
  one of deg+1.
- Trials run from round 1, beside the decomposition.
- Uncolored dense vertices stop trying in rounds 3 and 4. Each works out its leader's draw
  (`shared_draw`), and tries its own color of the draw in round 5.
- A sparse vertex with no dense neighbor leaves the decomposition after round 2.

Every color is won in a trial, by ID, so the draw affects the speed and never the correctness.
"""

from actors.node import Inbox, Node
from protocol.basics.palette import Colors, draw_free, frozen, with_colors
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.basics.trials import Try, settle, try_message
from protocol.paper import shared_draw
from protocol.paper.decomposition import Decomposer
from protocol.paper.schedule import hss_schedule
from protocol.words import PhaseWords, Words

WORDS = Words(
    phases={
        "dense": PhaseWords(
            "One shared draw",
            "From the leader's seed, each member has worked out the same random order and colors "
            "as all others in its almost-clique. It tries its own color.",
        ),
        "trials": PhaseWords(
            "One-round trials",
            "Each uncolored vertex tries a random free color that no neighbor tried in the round "
            "before, so it need not wait to hear who won. The smaller ID wins a tie.",
        ),
    }
)


class _OneRoundTrials:
    """Runs a one-round trial in each round, while other messages travel too."""

    __slots__ = ("contested", "state")

    def __init__(self, node: Node) -> None:
        self.state = State(node)
        self.contested: set[int] = set()  # What neighbors tried last round, and may have won.

    async def round(self, *, trying: bool = True, preferred: int | None = None) -> Inbox:
        state, node, color = self.state, self.state.node, None
        if trying and not state.colored:
            color = preferred
            if color is None or color in state.taken or color in self.contested:
                color = draw_free(node.random, state.given, state.taken, self.contested)
            assert color is not None, "each neighbor rules out one color at most"
            node.broadcast(try_message(color), state.uncolored)
        inbox = await node.end_round()
        if not state.colored:
            state.hear(inbox)
            self.contested = {tried.color for _, tried in inbox if type(tried) is Try}
            if color is not None:
                settle(state, color, inbox)
        return inbox


async def hss_fast(node: Node, parameters: Parameters) -> None:
    trials = _OneRoundTrials(node)
    node.phase = "decomposition"
    decomposer = Decomposer(node, hss_schedule(parameters, node.n, node.max_degree).threshold)
    decomposer.find_friends(await trials.round())
    decomposer.send_circle(await trials.round())
    if decomposer.dense or decomposer.dense_neighbors:
        await _share_one_draw(trials, decomposer)
    node.phase = "trials"
    while not trials.state.colored:
        await trials.round()


async def _share_one_draw(trials: _OneRoundTrials, decomposer: Decomposer) -> None:
    """Rounds 3 to 5. Dense vertices sit out the first two trials, so that their palettes hold."""
    state, node = trials.state, trials.state.node
    if decomposer.dense:
        colors = None
        if not state.colored:
            ruled_out = with_colors(set(), [*state.taken, *trials.contested])
            colors = Colors(state.given, frozen(ruled_out))
        offer = shared_draw.make_offer(node, decomposer, colors)
        if offer.seed is not None or colors is not None:
            node.broadcast(offer)
    inbox = await trials.round(trying=not decomposer.dense)
    decomposer.pass_groups(inbox)
    shared_draw.pass_offers(node, inbox)
    del inbox  # Otherwise all vertices would hold their mail while they wait.
    still_uncolored = state.uncolored
    inbox = await trials.round(trying=not decomposer.dense)
    membership = decomposer.elect(inbox)
    if membership is not None and not state.colored:
        node.phase = "dense"
        colored = set(node.neighbors).difference(still_uncolored)
        drawn = shared_draw.own_assignment(node, membership, inbox, colored)
        del inbox, colored
        await trials.round(preferred=None if drawn is None else drawn.color)
