"""The algorithms of Harris, Schneider and Su, and the steps that they are made of.

Every step starts and ends in the same round at all vertices that are still uncolored.
"""

from collections.abc import Awaitable

from protocol.basics import trials
from protocol.paper.decomposition import find_place
from protocol.paper.dense import dense_steps
from protocol.paper.residual import color_residual
from protocol.paper.schedule import locally_sparse_schedule
from protocol.paper.state import HssState
from protocol.paper.variant import Variant, variant


async def algorithm_1(state: HssState) -> None:
    """The paper's main algorithm, one step per line."""
    if state.gate_open:
        await decompose(state)
        await initial_step(state)
        await dense_steps(state)
        await sparse_phase(state)
    await residual_phase(state)


async def _locally_sparse(state: HssState) -> None:
    """The paper's last algorithm: where no vertex is dense, no decomposition is needed."""
    if state.gate_open:
        await initial_step(state)
        await sparse_phase(state)
    await residual_phase(state)


hss = variant(algorithm_1)
locally_sparse = Variant(_locally_sparse, locally_sparse_schedule)


def decompose(state: HssState) -> Awaitable[None]:
    """Find the dense vertices and their almost-cliques, and elect the leaders."""
    return find_place(state)


def initial_step(state: HssState) -> Awaitable[None]:
    """A few vertices try a color, which gives the sparse vertices their surplus."""
    if state.colored:  # By a step that a variant put before this one.
        return state.sleep_until(state.node.round + trials.ROUNDS)
    return trials.initial_step(state, state.schedule.alpha)


def sparse_phase(state: HssState) -> Awaitable[None]:
    """The sparse phase (Elkin, Pettie, Su). Dense vertices only listen."""
    node, place, schedule = state.node, state.place, state.schedule
    if not state.colored:
        node.phase = "sparse"
    if place.membership or place.dense_neighbors:
        return _sparse_phase_near_dense(state)
    count = 0 if state.colored else schedule.sparse_trials
    return trials.multi_color_trials(state, count, schedule.sparse_bids)


async def _sparse_phase_near_dense(state: HssState) -> None:
    """These vertices stay to the end, since a variant may yet need them to lead or relay."""
    place, count = state.place, state.schedule.sparse_trials
    end = state.node.round + trials.ROUNDS * count
    if not state.colored and place.membership is None:
        bids, idle = state.schedule.sparse_bids, place.dense_neighbors
        await trials.multi_color_trials(state, count, bids, idle)
    await state.sleep_until(end)


def residual_phase(state: HssState) -> Awaitable[None]:
    """Color whatever is left. Trials come first, and then a deterministic finish."""
    return color_residual(state, state.schedule)
