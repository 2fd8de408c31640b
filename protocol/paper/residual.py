"""The residual phase (Barenboim, Elkin, Pettie, Schneider): shatter the graph, then finish it."""

from protocol.basics import trials
from protocol.basics.state import State
from protocol.finish import survivors
from protocol.paper.schedule import Plan


async def color_residual(state: State, plan: Plan) -> None:
    """Trials for all, for the high-degree survivors, for the others; then the finish."""
    if state.colored:
        return
    state.node.phase = "residual"
    await trials.one_color_trials(state, plan.residual_trials)
    await split_and_finish(state, plan)


async def split_and_finish(state: State, plan: Plan) -> None:
    """The part after the trials for all. All uncolored vertices start it in the same round."""
    if state.colored:
        return
    node, degree = state.node, len(state.uncolored)
    if not degree:
        state.commit(state.random_color())
        return
    high = degree > plan.split_degree
    node.log("split", high=high, degree=degree, limit=round(plan.split_degree, 3))
    start, span = node.round, trials.ROUNDS * plan.split_trials
    await state.sleep_until(start if high else start + span)
    await trials.one_color_trials(state, plan.split_trials)
    if state.colored:
        return
    await state.sleep_until(start + 2 * span)
    node.phase = "deterministic"
    await survivors.finish(state, plan.finish, high)
