"""Coloring the conflict graph of `--distance` or `--edges`, over the edges of the network."""

from collections.abc import Awaitable
from functools import partial

from actors.node import Node, Program
from protocol.calls import Subroutine, call_and_commit
from protocol.passes.repair import Old


def on_conflict_graph(
    coloring: Subroutine, distance: int, edges: bool, first_color: int | None
) -> Program:
    """With `edges`, a vertex's input and output are dicts by neighbor.

    With a `first_color`, nobody is given a palette. Each guest takes the deg+1 colors from that
    one on, once it has learned its degree from its neighbors' messages.
    """
    if first_color is not None:
        program = partial(_with_own_palette, program=coloring.program, first_color=first_color)
        coloring = coloring._replace(program=program)
    return partial(_colored, coloring=coloring, distance=distance, edges=edges)


def _colored(node: Node, coloring: Subroutine, distance: int, edges: bool) -> Awaitable[None]:
    return call_and_commit(node, coloring, input=node.input, distance=distance, edges=edges)


def _with_own_palette(node: Node, program: Program, first_color: int) -> Awaitable[None]:
    palette = range(first_color, first_color + len(node.neighbors) + 1)
    if node.input is None:
        node.input = palette
    elif type(node.input) is Old:
        node.input = Old(node.input.color, palette)
    return program(node)
