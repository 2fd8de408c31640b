"""What the vertices said during one run, and the partial coloring that their commits made."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from actors.accounting import RoundRecord
from localcolor.auditing.ground_truth import Decomposition, DenseVerdict, Elected
from localcolor.model.problem import Problem
from protocol.paper import dense

_DRAWN_AFTER, _TRIED_AFTER = 2, 5  # Rounds of a dense step.


class LoggedCommit(NamedTuple):
    round: int
    color: int


class Standing(NamedTuple):
    """A vertex's residual palette size and uncolored degree at the end of a round."""

    round: int
    palette_size: int
    degree: int

    @property
    def surplus(self) -> int:
        return self.palette_size - self.degree


class LoggedDraw(NamedTuple):
    """A leader's part in one dense step."""

    D: float
    Z: float
    gamma: float
    permutation: Sequence[int]
    colors: Sequence[int | None]
    """For the first L members of the permutation."""


class LoggedIteration(NamedTuple):
    """An iteration of the finish."""

    start: int
    cap: int
    members: list[int]


@dataclass
class Trace:
    index_of: Mapping[int, int] | None = None
    """The index of the vertex with each ID, where the two differ. All else here goes by index."""
    decomposition: Decomposition = field(default_factory=lambda: Decomposition({}, {}))
    commits: dict[int, LoggedCommit] = field(default_factory=dict)
    standings: dict[int, list[Standing]] = field(default_factory=lambda: defaultdict(list))
    """Each vertex's own view, in order of time."""
    tentative: dict[tuple[int, int], int] = field(default_factory=dict)
    """The color by dense step and vertex. Step 0 is the initial coloring step."""
    draws: dict[tuple[int, int], LoggedDraw] = field(default_factory=dict)
    """By dense step and leader."""
    initial_end: int | None = None
    dense_start: int | None = None
    residual_start: int | None = None
    split_round: int | None = None
    """When these were seen to happen. Of a step that a variant repeats, the first time counts."""
    high: dict[int, bool] = field(default_factory=dict)
    """The side of each vertex that reached the split."""
    gathered: dict[int, int] = field(default_factory=dict)
    """The size of the component that a vertex learned."""
    iterations: dict[int, LoggedIteration] = field(default_factory=dict)

    def observe(self, record: RoundRecord) -> None:
        for vertex, phase, event, fields in record.events:
            self._note(record.number, vertex, phase, event, fields)

    def _note(self, round: int, vertex: int, phase: str, event: str, said: dict[str, Any]) -> None:
        if phase == "residual" and self.residual_start is None:
            self.residual_start = round - (event == "tentative")
        if event == "commit":
            self.commits[vertex] = LoggedCommit(round, said["output"])
        elif event == "verdict":
            self.decomposition.verdicts[vertex] = DenseVerdict(said["dense"], said["friends"])
        elif event == "election":
            self.decomposition.elections[vertex] = Elected(
                self._index(said["leader"]), said["size"]
            )
        elif event == "permutation":
            if self._first_dense_steps(round - _DRAWN_AFTER, said["step"]):
                said = said | {"permutation": list(map(self._index, said["permutation"]))}
                self.draws[said["step"], vertex] = LoggedDraw(
                    *(said[name] for name in LoggedDraw._fields)
                )
        elif event in ("tentative", "surplus"):
            self.standings[vertex].append(Standing(round, said["palette_size"], said["degree"]))
            tried, step = event == "tentative", said.get("step", 0)
            if phase == "initial":
                self.initial_end = self.initial_end or round + tried
                if tried and round < self.initial_end:
                    self.tentative[0, vertex] = said["color"]
            elif tried and step and self._first_dense_steps(round - _TRIED_AFTER, step):
                self.tentative[step, vertex] = said["color"]
        elif phase in ("residual", "deterministic"):
            self._note_shattering(round, vertex, event, said)

    def _index(self, identifier: int) -> int:
        return self.index_of[identifier] if self.index_of else identifier

    def _first_dense_steps(self, step_start: int, step: int) -> bool:
        start = step_start - dense.ROUNDS * (step - 1)
        if self.dense_start is None:
            self.dense_start = start
        return start == self.dense_start

    def _note_shattering(self, round: int, vertex: int, event: str, said: dict[str, Any]) -> None:
        if event == "split":
            self.split_round, self.high[vertex] = round, said["high"]
        elif event == "gathered":
            self.gathered[vertex] = said["size"]
        elif event == "iteration":
            new = LoggedIteration(round - 1, said["cap"], [])
            self.iterations.setdefault(said["number"], new).members.append(vertex)

    def uncolored(self, vertices: Sequence[int], round: int) -> list[int]:
        """Those of `vertices` whose commit, which takes a round to announce, is not yet known."""
        commits = self.commits
        return [vertex for vertex in vertices if commits[vertex].round >= round]

    def real_standing(self, problem: Problem, vertex: int, round: int) -> Standing:
        """From the graph, the palettes and the neighbors' commits, not from the vertex's view."""
        neighbors, palette = problem.graph.adjacency[vertex], problem.palettes[vertex]
        taken = [color for at, color in map(self.commits.__getitem__, neighbors) if at < round]
        lost = sum(in_palette(palette, color) for color in set(taken))
        return Standing(round, len(palette) - lost, len(neighbors) - len(taken))


def in_palette(palette: Sequence[int], color: int) -> bool:
    at = bisect_left(palette, color)
    return at < len(palette) and palette[at] == color
