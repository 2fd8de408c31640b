"""What happened to each almost-clique in each dense step, rebuilt from the commits."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from localcolor.auditing.findings import PaperClaim, Reading, count_of
from localcolor.auditing.ground_truth import GroundTruth
from localcolor.auditing.trace import LoggedDraw, Trace
from protocol.paper.schedule import Bounds, choose_gamma


class Extreme(NamedTuple):
    value: int
    vertex: int


class UncoloredMembers(NamedTuple):
    """An almost-clique's uncolored members at one time."""

    members: list[int]
    degree: Extreme
    """The largest anti-degree or external degree."""
    palette: Extreme
    """The smallest palette."""


class DenseOutcome(NamedTuple):
    """One dense step of one almost-clique that had uncolored members."""

    step: int
    leader: int
    draw: LoggedDraw
    before: UncoloredMembers
    after: UncoloredMembers | None
    """`None` if all members are colored."""
    blank: int
    """Members that got no tentative color: the paper's initially uncolored."""

    @property
    def left(self) -> int:
        return len(self.after.members) if self.after else 0

    @property
    def decolored(self) -> int:
        return self.left - self.blank


def dense_outcomes(truth: GroundTruth, trace: Trace) -> list[DenseOutcome]:
    """The steps in which a leader drew with a positive D and Z. `dense_rule` reports any others."""
    return [
        DenseOutcome(step, leader, draw, before, after, _count_blank(trace, step, before))
        for step, leader, before, after in _before_and_after(truth, trace)
        if (draw := trace.draws.get((step, leader))) and min(draw.D, draw.Z) > 0
    ]


def _count_blank(trace: Trace, step: int, before: UncoloredMembers) -> int:
    return sum((step, member) not in trace.tentative for member in before.members)


def _before_and_after(
    truth: GroundTruth, trace: Trace
) -> Iterator[tuple[int, int, UncoloredMembers, UncoloredMembers | None]]:
    """Step, leader, and the almost-clique before and after, for as long as it has members."""
    for leader, members in trace.decomposition.almost_cliques().items():
        after = _uncolored_members(truth, trace, members, 0)
        for step in range(1, truth.dense_steps + 1):
            if (before := after) is None:
                break
            after = _uncolored_members(truth, trace, before.members, step)
            yield step, leader, before, after


def _uncolored_members(
    truth: GroundTruth, trace: Trace, members: list[int], step: int
) -> UncoloredMembers | None:
    end, dense = truth.end_of_step(step), trace.decomposition.elections
    left = trace.uncolored(members, end)
    inside, degrees, palettes = set(left), [], []
    for vertex in left:
        around = [u for u in trace.uncolored(truth.neighbors[vertex], end) if u in dense]
        inner = len(inside.intersection(around))
        degrees.append(Extreme(max(len(left) - inner, len(around) - inner), vertex))
        standing = trace.real_standing(truth.problem, vertex, end)
        palettes.append(Extreme(standing.palette_size, vertex))
    return (
        UncoloredMembers(left, max(degrees, key=lambda d: d.value), min(palettes)) if left else None
    )


def dense_rule(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """Leaders that drew for the wrong members or by wrong numbers, and members that disobeyed."""
    steps, culprits = list(_before_and_after(truth, trace)), _sparse_committers(truth, trace)
    for step, leader, before, _ in steps:
        draw = trace.draws.get((step, leader))
        if draw is None or not _drew_correctly(truth, step, draw, before):
            culprits.append(leader)
        else:
            drawn = dict(zip(draw.permutation, draw.colors, strict=False))
            culprits += [
                v for v in before.members if not _obeyed(truth, trace, step, v, drawn.get(v))
            ]
    if steps or culprits:
        yield count_of(culprits)


def _sparse_committers(truth: GroundTruth, trace: Trace) -> list[int]:
    """Sparse vertices that committed during the dense steps."""
    rounds = range(truth.end_of_step(0), truth.end_of_step(truth.dense_steps))
    dense = trace.decomposition.elections
    return [v for v in truth.vertices if v not in dense and trace.commits[v].round in rounds]


def _drew_correctly(
    truth: GroundTruth, step: int, draw: LoggedDraw, before: UncoloredMembers
) -> bool:
    measured = Bounds(before.degree.value, before.palette.value)
    bounds, gamma = choose_gamma(truth.schedule, step, measured)
    colors = [color for color in draw.colors if color is not None]
    return (
        sorted(draw.permutation) == before.members
        and (*bounds, float(gamma)) == (draw.D, draw.Z, draw.gamma)
        and len(draw.colors) == math.ceil(len(before.members) * gamma)
        and len(set(colors)) == len(colors)
    )


def _obeyed(truth: GroundTruth, trace: Trace, step: int, vertex: int, color: int | None) -> bool:
    """Whether it tried the drawn color, and kept it unless a smaller leader's member tried it."""
    elections, commit = trace.decomposition.elections, trace.commits[vertex]
    ids = truth.ids
    wins = color is not None and not any(
        trace.tentative.get((step, u)) == color
        and ids[elections[u].leader] < ids[elections[vertex].leader]
        for u in truth.neighbors[vertex]
        if u in elections
    )
    kept = commit.color if commit.round < truth.end_of_step(step) else None
    return trace.tentative.get((step, vertex)) == color and kept == (color if wins else None)


DENSE_RULE = PaperClaim("dense_rule", "Wrong dense-step outcomes", "Algorithm 2", "<=", True)
