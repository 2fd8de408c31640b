"""The certain claims about the decomposition (sections 3 and 8 of the paper).

Each takes the almost-cliques that the vertices concluded, and measures them in the real graph.
"""

import math
from collections.abc import Iterator
from itertools import combinations

from localcolor.auditing.findings import PaperClaim, Reading, count_of
from localcolor.auditing.ground_truth import Decomposition, GroundTruth
from localcolor.running.reported_constants import measured_sparsity


def agreement(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    """Vertices whose verdict, friend count, leader or almost-clique size is not the real one."""
    verdicts, elections = truth.decomposition
    if truth.vertices:
        yield count_of(
            v
            for v in truth.vertices
            if found.verdicts.get(v) != verdicts[v] or found.elections.get(v) != elections.get(v)
        )


def shared_neighbors(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    bound = (1 - 2 * truth.epsilon) * truth.max_degree
    for members in found.almost_cliques().values():
        for at, v in enumerate(members):
            yield Reading(min(truth.shared(v, u) for u in members[at:]), bound, v)


def weak_diameter(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    for leader, members in found.almost_cliques().items():
        apart = [(v, u) for v, u in combinations(members, 2) if not truth.adjacent(v, u)]
        far = {v for v, u in apart if not truth.shared(v, u)}
        for vertex in sorted(far):
            yield Reading(_eccentricity(truth, vertex, members), 2, vertex)
        if apart:
            yield Reading(2, 2, apart[0][0])
        else:
            yield Reading(int(len(members) > 1), 2, leader)


def _eccentricity(truth: GroundTruth, vertex: int, members: list[int]) -> float:
    """The distance in the graph to the farthest of `members`."""
    seen, frontier, distance = {vertex}, {vertex}, 0
    while not seen.issuperset(members):
        frontier = {u for v in frontier for u in truth.neighbors[v]} - seen
        if not frontier:
            return math.inf
        seen |= frontier
        distance += 1
    return distance


def external_degree(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    bound, leader = truth.epsilon * truth.max_degree, _leaders(found)
    for v, mine in leader.items():
        yield Reading(sum(leader.get(u, mine) != mine for u in truth.neighbors[v]), bound, v)


def anti_degree(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    """|C \\ N(v)|, which counts v itself."""
    bound = 3 * truth.epsilon * truth.max_degree
    for members in map(frozenset, found.almost_cliques().values()):
        for v in sorted(members):
            yield Reading(len(members.difference(truth.neighbors[v])), bound, v)


def size(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    bound = (1 + 3 * truth.epsilon) * truth.max_degree
    for leader, members in found.almost_cliques().items():
        yield Reading(len(members), bound, leader)


def locally_sparse(truth: GroundTruth, found: Decomposition) -> Iterator[Reading]:
    """A graph that is (1 − 2ε)-locally sparse has no dense vertex."""
    if found.verdicts:
        delta, needed = measured_sparsity(truth.problem.graph), float(2 * truth.epsilon)
        reason = f"the graph's local sparsity δ = {delta:.3g} is below 2ε = {needed:.3g}"
        dense = (vertex for vertex, verdict in found.verdicts.items() if verdict.dense)
        yield count_of(dense, (reason,) if delta < needed else ())


def _leaders(found: Decomposition) -> dict[int, int]:
    return {vertex: election.leader for vertex, election in sorted(found.elections.items())}


CHECKS = {
    PaperClaim("decomposition", "Wrong verdicts or leaders", "Section 3", "<=", True): agreement,
    PaperClaim("shared_neighbors", "Shared neighbors ≥ (1−2ε)Δ", "Lemma 3.4", ">=", True): (
        shared_neighbors
    ),
    PaperClaim("weak_diameter", "Weak diameter ≤ 2", "Corollary 3.5", "<=", True): weak_diameter,
    PaperClaim("external_degree", "External degree ≤ εΔ", "Lemma 3.7", "<=", True): external_degree,
    PaperClaim("anti_degree", "Anti-degree ≤ 3εΔ", "Lemma 3.9", "<=", True): anti_degree,
    PaperClaim("size", "Almost-clique size ≤ (1+3ε)Δ", "Corollary 3.10", "<=", True): size,
    PaperClaim("locally_sparse", "Locally sparse: none is dense", "Lemma 8.2", "<=", True): (
        locally_sparse
    ),
}
