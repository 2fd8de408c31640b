"""The claims about the surplus and the initial coloring step (sections 4 and 5 of the paper).

A vertex that the initial step colors leaves the graph, so section 5 is measured on the others.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from localcolor.auditing.findings import PaperClaim, Reading, count_of
from localcolor.auditing.ground_truth import GroundTruth
from localcolor.auditing.trace import Standing, Trace, in_palette
from protocol.paper.schedule import PUBLISHED_ALPHA


def views(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """Vertices that ever believed in another palette size or degree than the real one."""
    if trace.standings:
        yield count_of(
            vertex
            for vertex, history in trace.standings.items()
            for view in history
            if view != trace.real_standing(truth.problem, vertex, view.round)
        )


def never_falls(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """Each surplus that a vertex saw, against the one before it, from the real start on."""
    for vertex, history in trace.standings.items():
        first = trace.real_standing(truth.problem, vertex, truth.start)
        for earlier, later in pairwise([first, *history]):
            yield Reading(later.surplus, earlier.surplus, vertex)


def initial_rule(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """Vertices that kept a color that a neighbor tried too, or gave up one that none tried."""
    tried = {vertex: color for (step, vertex), color in trace.tentative.items() if step == 0}
    end = truth.initial_end

    def obeyed(vertex: int) -> bool:
        color, commit = tried.get(vertex), trace.commits[vertex]
        wins = color is not None and all(tried.get(u) != color for u in truth.neighbors[vertex])
        return (commit.color if commit.round < end else None) == (color if wins else None)

    if waiting := trace.uncolored(truth.vertices, truth.initial_start):
        yield count_of(vertex for vertex in waiting if not obeyed(vertex))


def good_colors(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """The surplus that each vertex saw after the initial step, against its real good colors."""
    end = truth.initial_end
    for vertex, history in trace.standings.items():
        for view in history:
            if view.round == end and trace.commits[vertex].round >= end:
                yield Reading(view.surplus, _count_good(truth, trace, vertex), vertex)


def _count_good(truth: GroundTruth, trace: Trace, vertex: int) -> int:
    """Colors that two neighbors took, or that one took from outside this vertex's palette."""
    end, problem = truth.initial_end, truth.problem
    commits = [trace.commits[u] for u in problem.graph.adjacency[vertex]]
    given = {color for round, color in commits if round < truth.start}
    taken = Counter(color for round, color in commits if truth.start <= round < end)
    return sum(
        count >= 1 + (color not in given and in_palette(problem.palettes[vertex], color))
        for color, count in taken.items()
    )


def a1(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    unmet = _preconditions(truth, trace, exact_palettes=False)
    for vertex, standing in _after_initial_step(truth, trace):
        yield Reading(standing.palette_size, truth.max_degree / 2, vertex, unmet)


def a2(truth: GroundTruth, trace: Trace) -> Iterator[Reading]:
    """The paper says Ω(ε²Δ). The constant here is 1, as in the bids at sizes that can be run."""
    unmet = _preconditions(truth, trace, exact_palettes=True)
    bound = float(truth.epsilon**2 * truth.max_degree)
    for vertex, standing in _after_initial_step(truth, trace):
        if not truth.decomposition.verdicts[vertex].dense:
            yield Reading(standing.surplus, bound, vertex, unmet)


def _after_initial_step(truth: GroundTruth, trace: Trace) -> Iterator[tuple[int, Standing]]:
    end = truth.initial_end
    for vertex in trace.uncolored(truth.vertices, end):
        yield vertex, trace.real_standing(truth.problem, vertex, end)


def _preconditions(truth: GroundTruth, trace: Trace, *, exact_palettes: bool) -> tuple[str, ...]:
    """Those of Theorem 5.6 that are false. Only the proof of (A2) needs exactly Δ+1 colors."""
    problem, full = truth.problem, truth.max_degree + 1
    sizes = {len(problem.palettes[vertex]) for vertex in truth.vertices}
    if problem.precolored:
        starts = (trace.real_standing(problem, v, truth.start) for v in truth.vertices)
        sizes = {standing.palette_size for standing in starts}
    left, alpha = float(truth.epsilon**4 * truth.max_degree), truth.schedule.alpha
    broken = {
        f"ε⁴Δ = {left:.3g} is below K ln n = {truth.k_ln_n:.3g}": left < truth.k_ln_n,
        f"α is {alpha:g}, not 1/100": alpha != PUBLISHED_ALPHA,
        "a palette has fewer than Δ+1 colors": min(sizes, default=full) < full,
        "a palette has more than Δ+1 colors": exact_palettes and max(sizes, default=full) > full,
    }
    return tuple(reason for reason, applies in broken.items() if applies)


ANY_RUN = {
    PaperClaim("views", "Wrong palette sizes or degrees", "Section 4", "<=", True): views,
    PaperClaim("surplus", "Surplus ≥ the surplus before", "Section 4", ">=", True): never_falls,
}
"""The checks that apply to the fallback too."""
INITIAL_STEP = {
    PaperClaim(
        "initial_rule", "Wrong initial-step outcomes", "Algorithm 1", "<=", True
    ): initial_rule,
    PaperClaim("good_colors", "Surplus ≥ good colors", "Proposition 5.1", ">=", True): good_colors,
    PaperClaim("A1", "(A1) palette ≥ Δ/2", "Theorem 5.6", ">=", False): a1,
    PaperClaim("A2", "(A2) sparse surplus ≥ 1·ε²Δ", "Theorem 5.6", ">=", False): a2,
}
