"""Passes after any algorithm that leave each vertex on the first free color of its palette.

In a pass, the present colors become an order. A vertex waits for the new colors of the neighbors
that come before it, and takes the first color that they left. Later neighbors avoid it in turn, so
every color before it in the palette is held by a neighbor.

The first pass, `--compact`, goes from small colors to large. Those of `--recolor` go from large to
small, as in Culberson's iterated greedy. If all palettes begin alike, a vertex of the i-th color
in the order takes one of the first i colors, so no pass adds a color.

Nobody is told that the algorithm or a pass has ended everywhere. A vertex starts the first pass
when it commits, and its messages travel beside the algorithm's.
"""

import math
from collections import defaultdict
from numbers import Integral
from typing import Any, NamedTuple

from actors.node import Inbox, Node, Program
from protocol.basics.palette import first_free
from protocol.hosting.guest import Guest

PHASES = ("compact", "recolor")


class OldColor(NamedTuple):
    """The color that the algorithm gave."""

    color: int


class NewColor(NamedTuple):
    """The color after the first pass."""

    color: int


class Recolored(NamedTuple):
    number: int
    """Of the further pass, from 1."""
    color: int


class GreedyPasses:
    """One vertex's part in the passes. It never waits: it acts when it is given news."""

    def __init__(self, node: Node, further: int) -> None:
        self._node, self._last = node, further
        self._number = 0
        """The pass that this vertex is in. The first is 0."""
        self.color: int | None = None
        self.done = False
        self._heard: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """For each pass, the colors with which the neighbors enter it."""
        self._later: list[int] | None = None

    @property
    def phase(self) -> str:
        return PHASES[self._number > 0]

    def start(self, color: int) -> None:
        self.color, self._node.phase = color, self.phase
        self._node.broadcast(OldColor(color))
        self._advance()

    def hear(self, inbox: Inbox) -> Inbox:
        """Act on the passes' own mail, and return the rest."""
        rest = Inbox()
        for sender, message in inbox:
            if type(message) is OldColor:
                self._heard[0][sender] = message.color
            elif type(message) is NewColor:
                self._heard[1][sender] = message.color
            elif type(message) is Recolored:
                self._heard[message.number + 1][sender] = message.color
            else:
                rest.append((sender, message))
        self._advance()
        return rest

    def _advance(self) -> None:
        degree = len(self._node.neighbors)
        while self.color is not None and not self.done:
            if len(self._heard[self._number]) < degree:
                return
            if self._later is None:
                self._later = self._later_neighbors(self.color)
            if len(self._heard[self._number + 1]) + len(self._later) != degree:
                return
            self._choose()

    def _later_neighbors(self, mine: int) -> list[int]:
        colors, neighbors = self._heard[self._number], self._node.neighbors
        if mine in colors.values():
            raise ValueError(f"the program gave color {mine} to this vertex and to a neighbor")
        rising = self._number == 0
        return [other for other in neighbors if (colors[other] > mine) == rising]

    def _choose(self) -> None:
        """Take the first free color. Before another pass, all neighbors need to know it."""
        node, number = self._node, self._number
        color = first_free(node.input, set(self._heard[number + 1].values()))
        node.phase, self.done = self.phase, number == self._last
        if self._last:
            node.log("pass", number=number, color=color, old_color=self.color)
        node.commit(color, provisional=not self.done)
        message = Recolored(number, color) if number else NewColor(color)
        node.broadcast(message, self._later if self.done else None)
        if not self.done:
            del self._heard[number]
            self._number, self.color, self._later = number + 1, color, None


class _Compactor(Guest):
    def __init__(self, node: Node, passes: GreedyPasses) -> None:
        super().__init__(node, node.phase)
        self._passes = passes

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        if self._passes.color is not None:
            raise ValueError("the program committed a second time")
        if not isinstance(output, Integral):
            raise ValueError(f"the program took {output!r}, but a color is an int")
        if output not in self.input:
            raise ValueError(f"the program took {output!r}, which is not in its palette")
        super().commit(output, provisional=True)
        self._passes.start(int(output))

    async def listen(self, until: float) -> Inbox:
        """Wait for mail, act on the passes' own, and return the rest."""
        self._outer.phase = self.phase if self._passes.color is None else self._passes.phase
        return self._passes.hear(await self._outer.receive(until, True))

    async def _wait(self, until: float, on_mail: bool) -> Inbox:
        inbox = Inbox()
        while self._outer.round < until and not (on_mail and inbox):
            inbox += await self.listen(until)
        return inbox


async def compacted(node: Node, program: Program, passes: int = 0) -> None:
    """`passes` is the number of further passes after the first."""
    greedy = GreedyPasses(node, passes)
    compactor = _Compactor(node, greedy)
    await compactor.run(program)
    while greedy.color is not None and not greedy.done:
        await compactor.listen(math.inf)
