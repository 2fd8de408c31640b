"""Which finish the survivors of the trials run, and when each side of the split has its turn.

The default is capped gathering, then iterations of `ghaffari_kuhn`, in cycles. A cycle has one
iteration for the high side and one for the low, both for degrees up to K ln n. If the trials have
shattered the graph, these color everything soon. In case they have not, some cycles begin with an
iteration for all, at degree Δ. Those are so rare that they at most double the time.

In `network_decomposition` the sides take each level in turn. In `rozhon_ghaffari` the low side
waits out the whole schedule of the high one.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from protocol.basics.parameters import FINISHES
from protocol.basics.state import State
from protocol.finish.gathering import gather
from protocol.finish.ghaffari_kuhn import (
    Iteration,
    IterationSchedule,
    color_all,
    iteration_schedule,
    iterations_for,
)


class Side(NamedTuple):
    high: bool


class FinishSchedule(NamedTuple):
    name: str
    gather: int
    """The largest component that is gathered."""
    side_degree: int
    """The degree that the trials promise within each side."""
    component: int
    """The size of a side's components that they promise."""

    @property
    def iterates(self) -> bool:
        return self.name == FINISHES[0]


class Cycle(NamedTuple):
    for_a_side: IterationSchedule
    for_all: IterationSchedule

    @property
    def period(self) -> int:
        """One cycle in so many begins with an iteration for all."""
        return -(-self.for_all.rounds // (2 * self.for_a_side.rounds))

    def turns(self) -> Iterator[tuple[str, IterationSchedule]]:
        for cycle in count(1):
            if cycle % self.period == 0:
                yield "all", self.for_all
            yield from (("high", self.for_a_side), ("low", self.for_a_side))


class FinishLength(NamedTuple):
    iterations: int | None
    rounds: int


def _cycle(schedule: FinishSchedule, id_space: int, max_degree: int) -> Cycle | None:
    """`None` where Δ is so small that every vertex is low."""
    if max_degree <= schedule.side_degree:
        return None
    return Cycle(
        iteration_schedule(schedule.side_degree, id_space), iteration_schedule(max_degree, id_space)
    )


def length(
    schedule: FinishSchedule, n: int, id_space: int, max_degree: int, *, shattered: bool
) -> FinishLength:
    """The most that the finish takes: if the trials have `shattered` the graph, or in any case."""
    size = schedule.component if shattered else n
    if not schedule.iterates:
        from protocol.finish import network_decomposition, rozhon_ghaffari

        if schedule.name == "rozhon-ghaffari":
            return FinishLength(
                None, schedule.gather + 2 * rozhon_ghaffari.rounds(n, id_space, max_degree)
            )
        one_side = network_decomposition.rounds(size, id_space, max_degree)
        return FinishLength(None, schedule.gather + 2 * one_side)
    cycles = iterations_for(size)
    if (cycle := _cycle(schedule, id_space, max_degree)) is None:
        return FinishLength(
            cycles, schedule.gather + cycles * iteration_schedule(max_degree, id_space).rounds
        )
    if not shattered:
        cycles *= cycle.period
    turns_of_all = cycles // cycle.period
    rounds = 2 * cycles * cycle.for_a_side.rounds + turns_of_all * cycle.for_all.rounds
    return FinishLength(2 * cycles + turns_of_all, schedule.gather + 1 + rounds)


async def finish(state: State, schedule: FinishSchedule, high: bool) -> None:
    """Color this vertex. All its uncolored neighbors start in the same round."""
    node = state.node
    if schedule.gather:
        await gather(state, schedule.gather)
    if state.colored:
        return
    if not schedule.iterates:
        await _decompose(state, schedule.name, high)
    elif cycle := _cycle(schedule, node.id_space, node.max_degree):
        await _take_turns(state, cycle, high)
    else:
        await color_all(state)


async def _decompose(state: State, name: str, high: bool) -> None:
    from protocol.finish import network_decomposition, rozhon_ghaffari

    node = state.node
    if name == "network-decomposition":
        return await network_decomposition.finish(state, turn=0 if high else 1, turns=2)
    if not high:
        wait = rozhon_ghaffari.rounds(node.n, node.id_space, node.max_degree)
        await state.sleep_until(node.round + wait)
    return await rozhon_ghaffari.finish(state)


async def _take_turns(state: State, cycle: Cycle, high: bool) -> None:
    node, my_side = state.node, "high" if high else "low"
    node.broadcast(Side(high), state.uncolored)
    same_side = {sender for sender, side in (await node.end_round()).of(Side) if side.high == high}
    start = node.round
    for number, (side, turn) in enumerate(cycle.turns(), start=1):
        if side in ("all", my_side):
            await state.sleep_until(start)
            peers = [u for u in state.uncolored if side == "all" or u in same_side]
            if len(peers) <= turn.cap:
                await Iteration(state, turn, number).run(peers, side)
            if state.colored:
                return
        start += turn.rounds
