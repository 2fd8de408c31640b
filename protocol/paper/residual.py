"""The residual phase (Barenboim, Elkin, Pettie, Schneider): shatter the graph, then finish it."""

from protocol.basics import trials
from protocol.basics.state import State
from protocol.finish import survivors
from protocol.paper.schedule import Schedule


async def color_residual(state: State, schedule: Schedule) -> None:
    """Trials for all, for the high-degree survivors, for the others; then the finish."""
    if state.colored:
        return
    state.node.phase = "residual"
    await trials.one_color_trials(state, schedule.residual_trials)
    await split_and_finish(state, schedule)


async def split_and_finish(state: State, schedule: Schedule) -> None:
    """The part after the trials for all. All uncolored vertices start it in the same round."""
    if state.colored:
        return
    node, degree = state.node, len(state.uncolored)
    if not degree:
        state.commit(state.random_color())
        return
    high = degree > schedule.split_degree
    node.log("split", high=high, degree=degree, limit=round(schedule.split_degree, 3))
    start, span = node.round, trials.ROUNDS * schedule.split_trials
    await state.sleep_until(start if high else start + span)
    await trials.one_color_trials(state, schedule.split_trials)
    if state.colored:
        return
    await state.sleep_until(start + 2 * span)
    node.phase = "deterministic"
    await survivors.finish(state, schedule.finish, high)
