"""The algorithm that the paper falls back on, and is measured against."""

from actors.node import Node
from protocol.basics.parameters import Parameters
from protocol.basics.state import State
from protocol.paper.residual import color_residual
from protocol.paper.schedule import beps_schedule


async def beps(node: Node, parameters: Parameters) -> None:
    """Barenboim, Elkin, Pettie and Schneider: the paper's residual phase, on the whole graph."""
    await color_residual(State(node), beps_schedule(parameters, node.n, node.max_degree))
