"""Coloring from deg+1 lists by rounding a fractional coloring, after Ghaffari and Kuhn.

In one iteration, each participant spreads 2^K units over some free colors. An edge weighs the
chance that its ends would clash if they drew by these shares, and the cost is the total weight.
Each of K steps clears one bit of all shares, until a vertex has one color.

Invariants:
- A vertex's shares sum to 2^K, and after step j they are multiples of 2^j.
- A vertex with d participating neighbors starts with more than d/2 colors, so the first cost is
  below the number of participants.
- Shares move slot by slot, toward the colors that the neighbors in other slots want less. That
  cannot raise the weight between slots, and the weight within slots at most quadruples. With
  p ≥ 24K slots, all steps together multiply the cost by less than 3.
- So half of the participants end with at most 12 conflicts, and a maximal independent set of those
  has 1/26 of all. It commits. This holds in each component of the participants by itself.
- A color without a share never gets one again. A vertex that has no color in common with any
  neighbor therefore commits at once.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from actors.node import Inbox
from protocol.basics.classes import Classes, additive_span, linial_span
from protocol.basics.polynomials import prime_from
from protocol.basics.state import State
from protocol.finish.gathering import first_colors
from protocol.finish.slots import find_slot, slot_rounds

SLOTS_PER_STEP = 24
MOST_CONFLICTS = 12
ONE_IN = 2 * (MOST_CONFLICTS + 1)
"""An iteration colors at least one in so many participants."""


class Ready(NamedTuple):
    pass


class Shares(NamedTuple):
    colors: tuple[int, ...]
    shares: tuple[int, ...]


class Candidate(NamedTuple):
    pass


class IterationSchedule(NamedTuple):
    """Of an iteration whose participants have at most `cap` participating neighbors."""

    cap: int
    steps: int
    prime: int
    step_rounds: int
    rounds: int


@lru_cache(maxsize=64)
def iteration_schedule(cap: int, id_space: int) -> IterationSchedule:
    steps = max(1, (cap + 1).bit_length() - 1)
    prime, conflicts = prime_from(SLOTS_PER_STEP * steps), min(cap, MOST_CONFLICTS)
    step_rounds = slot_rounds(prime, id_space) + prime
    linial = linial_span(id_space, conflicts)
    additive = additive_span(linial.classes, conflicts)
    choosing = 1 + linial.rounds + additive.rounds + additive.classes
    return IterationSchedule(cap, steps, prime, step_rounds, 2 + steps * step_rounds + choosing)


def iterations_for(size: int) -> int:
    """Enough to color a component of this size, since 18 of them halve it."""
    if size.bit_length() > 256:
        return 18 * size.bit_length()
    iterations = 0
    while size:
        size, iterations = size * (ONE_IN - 1) // ONE_IN, iterations + 1
    return iterations


def weight(mine: Mapping[int, int], theirs: Shares) -> int:
    return sum(mine[color] * share for color, share in zip(*theirs, strict=True) if color in mine)


def rounded(mine: Mapping[int, int], bit: int, others: Iterable[Shares]) -> dict[int, int]:
    """Of the colors whose share has `bit`, the half that the others want more gives it up."""
    wanted = {color: 0 for color, share in mine.items() if share & bit}
    for theirs in others:
        for color, share in zip(*theirs, strict=True):
            if color in wanted:
                wanted[color] += share
    moved = dict(mine)
    for rank, color in enumerate(sorted(wanted, key=wanted.__getitem__)):
        moved[color] += bit if 2 * rank < len(wanted) else -bit
    return {color: share for color, share in moved.items() if share}


class Iteration:
    """One vertex's part in one iteration."""

    __slots__ = ("mine", "node", "number", "rivals", "schedule", "state")

    def __init__(self, state: State, schedule: IterationSchedule, number: int) -> None:
        self.state, self.node, self.schedule, self.number = state, state.node, schedule, number
        self.mine: dict[int, int] = {}
        self.rivals: dict[int, Shares] = {}
        """The shares of the neighbors that may still take one of this vertex's colors."""

    async def run(self, peers: Sequence[int], side: str) -> None:
        """Commit, or return when the iteration ends. All `peers` that take part start now."""
        end = self.node.round + self.schedule.rounds
        await self._spread(peers, side)
        for step in range(self.schedule.steps):
            if weights := self._weights():
                await self._round_off(step, weights)
        if self._weights():
            await self._break_ties()
        else:
            self.state.commit(next(iter(self.mine)))
        if not self.state.colored:
            await self.state.sleep_until(end)

    async def _listen(self, until: int) -> Inbox:
        self.state.hear(inbox := await self.node.sleep_until(until))
        self.rivals.update(inbox.of(Shares))
        return inbox

    def _tell_shares(self, to: Iterable[int]) -> Shares:
        if self.node.logging:
            self.node.show({"colors left": len(self.mine)})
        self.node.broadcast(shares := Shares(tuple(self.mine), tuple(self.mine.values())), to)
        return shares

    def _weights(self) -> dict[int, int]:
        """The positive weights of this vertex's edges. It forgets the other neighbors."""
        weights = {u: w for u, theirs in self.rivals.items() if (w := weight(self.mine, theirs))}
        self.rivals = {u: self.rivals[u] for u in weights}
        return weights

    async def _spread(self, peers: Sequence[int], side: str) -> None:
        node, units = self.node, 1 << self.schedule.steps
        node.broadcast(Ready(), peers)
        peers = [sender for sender, _ in (await self._listen(node.round + 1)).of(Ready)]
        colors = first_colors(self.state, 1 << (len(peers) + 1).bit_length() - 1)
        self.mine = dict.fromkeys(colors, units // len(colors))
        said = {"side": side, "cap": self.schedule.cap, "degree": len(peers)}
        node.log("iteration", number=self.number, **said, colors=colors, units=units)
        if peers:
            self._tell_shares(peers)
            await self._listen(node.round + 1)

    async def _round_off(self, step: int, weights: dict[int, int]) -> None:
        """Clear one bit. Only the vertices that have it somewhere need a slot."""
        node, bit, end = self.node, 1 << step, self.node.round + self.schedule.step_rounds
        if any(share & bit for share in self.mine.values()):
            moving = {
                u: w for u, w in weights.items() if any(x & bit for x in self.rivals[u].shares)
            }
            (slot, _), slots = await find_slot(self.state, moving, self.schedule.prime)
            await self._listen(node.round + slot)
            beside = {u for u, theirs in slots.items() if theirs.number == slot}
            others = (theirs for u, theirs in self.rivals.items() if u not in beside)
            self.mine = rounded(self.mine, bit, others)
            said = self._tell_shares(self.rivals)._asdict()
            node.log("rounding", number=self.number, step=step + 1, slot=slot, **said)
        await self._listen(end)

    async def _break_ties(self) -> None:
        """Commit a maximal independent set of those with few conflicts, class by class."""
        state, node, (color,) = self.state, self.node, self.mine
        most, conflicts = min(self.schedule.cap, MOST_CONFLICTS), len(self.rivals)
        eligible = conflicts <= most
        node.log(
            "candidate", number=self.number, color=color, conflicts=conflicts, eligible=eligible
        )
        if not eligible:
            return
        node.broadcast(Candidate(), self.rivals)
        if peers := [sender for sender, _ in (await self._listen(node.round + 1)).of(Candidate)]:
            classes = Classes(state, peers, most, node.id, node.id_space)
            await classes.linial()
            await classes.additive()
            await state.sleep_until(node.round + classes.mine)
        if color not in state.taken:
            state.commit(color)


async def color_all(state: State) -> None:
    """Iterate with all uncolored neighbors until colored, in O(log² Δ log n + log n log* n)."""
    schedule = iteration_schedule(state.node.max_degree, state.node.id_space)
    for number in count(1):
        await Iteration(state, schedule, number).run(state.uncolored, "all")
        if state.colored:
            return
