"""What the random phases leave, and what the finish makes of it.

The survivors are the vertices that are uncolored when the finish begins. Degrees and components
are measured in the real graph, from the commits.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from localcolor.auditing.findings import PaperClaim, Reading, count_of
from localcolor.auditing.ground_truth import GroundTruth
from localcolor.auditing.trace import Trace
from protocol.basics import trials
from protocol.finish.ghaffari_kuhn import ONE_IN, iteration_schedule
from protocol.finish.survivors import FinishLength, length
from protocol.paper.schedule import shattering_trials

NO_RESIDUAL = "no vertex reached the residual phase"
NO_SPLIT = "the first residual trials left no vertex"
NO_SURVIVOR = "no vertex reached the finish"
NO_ITERATION = "no vertex took part in an iteration of the finish"
NO_PROMISE = "the analysis promises no Δ′ below Δ at this size"
FEW_TRIALS = "there are fewer residual trials than shattering asks for"


class Leftovers(NamedTuple):
    """What the random phases of one run left uncolored."""

    truth: GroundTruth
    trace: Trace
    residual: dict[int, int]
    """Each uncolored vertex's uncolored degree, when the residual phase begins."""
    finish_start: int
    components: list[list[int]]
    """Of the survivors, each with its least vertex first."""

    def to_json(self) -> dict[str, Any]:
        survivors = [vertex for component in self.components for vertex in component]
        ends = (self.trace.commits[vertex].round for vertex in survivors)
        return {
            "residual_vertices": len(self.residual),
            "residual_degree": max(self.residual.values(), default=0),
            "survivors": len(survivors),
            "component_sizes": sorted(map(len, self.components), reverse=True),
            "gathered": len(self.trace.gathered),
            "iterations": max(self.trace.iterations, default=0),
            "finish_rounds": max(ends, default=self.finish_start) - self.finish_start,
        }


def leftovers(truth: GroundTruth, trace: Trace) -> Leftovers:
    start, left = trace.residual_start, []
    if start is not None:
        left = trace.uncolored(truth.vertices, start)
    finish_start = (trace.split_round or 0) + 2 * trials.ROUNDS * truth.schedule.split_trials
    survivors = trace.uncolored(sorted(trace.high), finish_start)
    return Leftovers(truth, trace, _degrees(truth, left), finish_start, _parts(truth, survivors))


def _degrees(truth: GroundTruth, vertices: Iterable[int]) -> dict[int, int]:
    inside = set(vertices)
    return {v: len(inside.intersection(truth.neighbors[v])) for v in sorted(inside)}


def _parts(truth: GroundTruth, vertices: Iterable[int]) -> list[list[int]]:
    """The components of the subgraph that `vertices` induce."""
    left, parts = set(vertices), []
    for first in sorted(left):
        if first in left:
            left.remove(first)
            parts.append(part := [first])
            for vertex in part:
                part += (reached := left.intersection(truth.neighbors[vertex]))
                left -= reached
    return parts


def _sides(run: Leftovers, vertices: Iterable[int]) -> tuple[list[int], list[int]]:
    sides: tuple[list[int], list[int]] = [], []
    for vertex in vertices:
        sides[run.trace.high[vertex]].append(vertex)
    return sides


def _unmet(truth: GroundTruth) -> tuple[str, ...]:
    schedule = truth.schedule
    first, per_side = shattering_trials(schedule.split_degree, schedule.residual_degree)
    return (FEW_TRIALS,) * (schedule.residual_trials < first or schedule.split_trials < per_side)


def _promised(truth: GroundTruth) -> FinishLength:
    schedule = truth.schedule
    return length(schedule.finish, schedule.n, truth.id_space, schedule.max_degree, shattered=True)


def residual_degree(run: Leftovers) -> Iterator[Reading]:
    bound = run.truth.schedule.residual_degree
    for vertex, degree in run.residual.items():
        yield Reading(degree, bound, vertex, (NO_PROMISE,) * (bound == run.truth.max_degree))


def side_degree(run: Leftovers) -> Iterator[Reading]:
    truth, unmet = run.truth, _unmet(run.truth)
    for side in _sides(run, run.trace.high):
        for vertex, degree in _degrees(truth, side).items():
            yield Reading(degree, truth.schedule.split_degree, vertex, unmet)


def component_size(run: Leftovers) -> Iterator[Reading]:
    truth, unmet = run.truth, _unmet(run.truth)
    for side in _sides(run, (vertex for component in run.components for vertex in component)):
        for part in _parts(truth, side):
            yield Reading(len(part), truth.schedule.finish.component, part[0], unmet)


def iterations(run: Leftovers) -> Iterator[Reading]:
    if run.components and (bound := _promised(run.truth).iterations) is not None:
        last = max(run.trace.iterations, default=0)
        vertex = min(run.trace.iterations[last].members) if last else run.components[0][0]
        yield Reading(last, bound, vertex, _unmet(run.truth))


def finish_rounds(run: Leftovers) -> Iterator[Reading]:
    if run.components:
        end, vertex = max((run.trace.commits[v].round, v) for c in run.components for v in c)
        rounds = _promised(run.truth).rounds
        yield Reading(end - run.finish_start, rounds, vertex, _unmet(run.truth))


def gather_rule(run: Leftovers) -> Iterator[Reading]:
    """Members of a small component that did not learn it in time, and of a large one that did."""
    cap, trace = run.truth.schedule.finish.gather, run.trace
    if run.components:
        yield count_of(
            vertex
            for part in run.components
            for vertex in part
            if trace.gathered.get(vertex) != (len(part) if len(part) <= cap else None)
            or (trace.commits[vertex].round < run.finish_start + cap) != (len(part) <= cap)
        )


def progress(run: Leftovers) -> Iterator[Reading]:
    """What each iteration colored of each component of its participants."""
    for iteration in run.trace.iterations.values():
        end = iteration.start + iteration_schedule(iteration.cap, run.truth.id_space).rounds
        for part in _parts(run.truth, iteration.members):
            colored = len(part) - len(run.trace.uncolored(part, end))
            yield Reading(colored / len(part), 1 / ONE_IN, part[0])


_BEPS = "Shattering (BEPS)"
_FINISH = "The finish"
CHECKS = {
    PaperClaim("gather_rule", "Wrong gathering outcomes", _FINISH, "<=", True): gather_rule,
    PaperClaim("progress", "An iteration colors ≥ 1/26", _FINISH, ">=", True): progress,
    PaperClaim(
        "residual_degree", "Residual degree ≤ Δ′", "Theorem 7.6", "<=", False
    ): residual_degree,
    PaperClaim("side_degree", "Degree within a side ≤ K ln n", _BEPS, "<=", False): side_degree,
    PaperClaim(
        "component_size", "Survivors' component ≤ K² ln³ n", _BEPS, "<=", False
    ): component_size,
    PaperClaim("iterations", "Finish iterations ≤ scheduled", _FINISH, "<=", False): iterations,
    PaperClaim("finish_rounds", "Finish rounds ≤ scheduled", _FINISH, "<=", False): finish_rounds,
}


def why_none(run: Leftovers) -> str:
    """Why a check had nothing to measure."""
    if not run.residual:
        return NO_RESIDUAL
    if not run.trace.high:
        return NO_SPLIT
    return NO_ITERATION if run.components else NO_SURVIVOR
