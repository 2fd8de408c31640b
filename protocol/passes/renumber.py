"""The former way to `view`."""

from collections.abc import Awaitable

from actors.node import Node, Program
from protocol.passes.view import Renamed, View, viewed

Numbered = Renamed


def renumbered(node: Node, program: Program, id_space: int) -> Awaitable[None]:
    return viewed(node, program, View(node.n, node.max_degree, id_space, False, frozenset()))
