"""The real input of a run, and what the paper's definitions make of it, computed centrally."""

import copy
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from localcolor.model.problem import Problem
from localcolor.model.run_options import Settings
from localcolor.running.identifiers import Identifiers
from localcolor.running.reported_constants import schedule_of
from protocol.basics import trials
from protocol.basics.idsets import form_for
from protocol.basics.parameters import Parameters
from protocol.paper import decomposition, dense


class DenseVerdict(NamedTuple):
    dense: bool
    friends: int


class Elected(NamedTuple):
    leader: int
    size: int


class Decomposition(NamedTuple):
    verdicts: dict[int, DenseVerdict]
    elections: dict[int, Elected]
    """Of the dense vertices."""

    def almost_cliques(self) -> dict[int, list[int]]:
        """The members, in ascending order, by leader."""
        members: dict[int, list[int]] = {}
        for vertex, election in sorted(self.elections.items()):
            members.setdefault(election.leader, []).append(vertex)
        return members


class GroundTruth:
    """What a run is checked against. What does not depend on the seed is computed once.

    The algorithm runs on the vertices without a given color, but with the whole graph's n and Δ.
    """

    def __init__(self, problem: Problem, settings: Settings) -> None:
        graph, given = problem.graph, problem.precolored
        self.problem, self.schedule = problem, schedule_of(settings, graph.n, graph.max_degree)
        self.epsilon: Fraction = self.schedule.epsilon
        self.max_degree, self.k = graph.max_degree, Parameters.of(settings).k
        self.k_ln_n = self.k * math.log(max(graph.n, 1))
        self.vertices = [vertex for vertex in range(graph.n) if vertex not in given]
        self.neighbors: Sequence[Sequence[int]] = graph.adjacency
        if given:
            self.neighbors = [[u for u in around if u not in given] for around in graph.adjacency]
        self.start = int(bool(given))
        """The rounds that pass before the algorithm begins."""
        self.ids: Sequence[int] = range(graph.n)
        self.id_space = graph.n
        self.initial_start = self.start
        """Nobody is colored from here until the initial step."""
        self.initial_end = self.start + decomposition.ROUNDS + trials.ROUNDS
        self.dense_start, self.dense_steps = self.initial_end, self.schedule.dense_steps
        self._form = form_for(graph.n, graph.max_degree)
        self._around = cache(lambda vertex: self._form.make(self.neighbors[vertex]))

    def for_run(self, problem: Problem, ids: Identifiers | None) -> "GroundTruth":
        """With the palettes and the IDs of one seed. The least ID leads an almost-clique."""
        found, truth = self.decomposition, copy.copy(self)
        truth.problem = problem
        if ids is not None:
            truth.ids, truth.id_space = ids.numbers, ids.space
            elections: dict[int, Elected] = {}
            for members in found.almost_cliques().values():
                leader = min(members, key=ids.numbers.__getitem__)
                elections |= dict.fromkeys(members, Elected(leader, len(members)))
            truth.decomposition = found._replace(elections=elections)
        return truth

    def follow(self, initial_end: int | None, dense_start: int | None) -> None:
        """Use the rounds in which a variant ran these steps, if it did."""
        if initial_end is not None:
            self.initial_start, self.initial_end = initial_end - trials.ROUNDS, initial_end
        if dense_start is None:
            self.dense_steps = 0
        else:
            self.dense_start = dense_start

    def end_of_step(self, step: int) -> int:
        """The last round of a dense step, or for step 0 the last before the first."""
        return self.dense_start + dense.ROUNDS * step

    def shared(self, u: int, v: int) -> int:
        """|N(u) ∩ N(v)|."""
        return self._form.size(self._around(u) & self._around(v))

    def adjacent(self, u: int, v: int) -> bool:
        return self._form.has(self._around(u), v)

    @cached_property
    def decomposition(self) -> Decomposition:
        """By the definitions, except that nothing is dense where Δ = 0."""
        need = max(1, math.ceil((1 - self.epsilon) * self.max_degree))
        friends = self._friends(need)
        verdicts = {
            v: DenseVerdict(len(friends[v]) >= need, len(friends[v])) for v in self.vertices
        }
        elections: dict[int, Elected] = {}
        for leader in self.vertices:
            if verdicts[leader].dense and leader not in elections:
                members, frontier = {leader}, {leader}
                while frontier:
                    reached = {u for v in frontier for u in friends[v]} - members
                    frontier = {u for u in reached if verdicts[u].dense}
                    members |= frontier
                elections |= dict.fromkeys(members, Elected(leader, len(members)))
        return Decomposition(verdicts, elections)

    def _friends(self, need: int) -> dict[int, list[int]]:
        friends: dict[int, list[int]] = {vertex: [] for vertex in self.vertices}
        able = {vertex for vertex in self.vertices if len(self.neighbors[vertex]) >= need}
        for v in able:
            for u in self.neighbors[v]:
                if u < v and u in able and self.shared(u, v) >= need:
                    friends[u].append(v)
                    friends[v].append(u)
        return friends
