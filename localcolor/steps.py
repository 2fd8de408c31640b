"""The steps of the paper's algorithm, for programs that change one of them. See docs/variant.md."""

from protocol.paper import hss
from protocol.paper.dense import dense_steps
from protocol.paper.hss import initial_step, residual_phase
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


# These two are promised to be coroutine functions. The built-in ones are not, to save memory.


async def decompose(state: State) -> None:
    """Find the dense vertices and their almost-cliques, and elect the leaders."""
    await hss.decompose(state)


async def sparse_phase(state: State) -> None:
    """The sparse phase (Elkin, Pettie, Su). Dense vertices only listen."""
    await hss.sparse_phase(state)
