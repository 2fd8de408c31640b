"""The steps of the paper's algorithm, for programs that change one of them. See docs/variant.md."""

from protocol.paper import hss
from protocol.paper.dense import dense_steps
from protocol.paper.hss import decompose, initial_step, residual_phase
from protocol.paper.state import HssState as State
from protocol.paper.variant import variant

__all__ = [
    "State",
    "decompose",
    "dense_steps",
    "initial_step",
    "residual_phase",
    "sparse_phase",
    "variant",
]


async def sparse_phase(state: State) -> None:
    """The sparse phase (Elkin, Pettie, Su). Dense vertices only listen."""
    # This one is promised to be a coroutine function. The built-in one is not, to save memory.
    await hss.sparse_phase(state)
