"""Random graphs whose degree may be close to n, where networkx takes hours or gigabytes."""

import itertools
import math
from collections.abc import Iterator, MutableSequence
from random import Random
from typing import Any

BUDGET = 6_000_000
"""Random draws: a few seconds' worth."""


class _OutOfBudgetError(Exception):
    pass


class _BudgetedRandom(Random):
    """The same stream as `Random`, until it has shuffled `budget` items."""

    budget: float = math.inf

    def shuffle(self, x: MutableSequence[Any]) -> None:
        self.budget -= len(x)
        if self.budget < 0:
            raise _OutOfBudgetError
        super().shuffle(x)


def regular(nx: Any, n: int, degree: int, seed: int) -> Any:
    """networkx pairs up the ends of edges at random, and starts over when it is stuck.

    Near degree n it nearly always is. So a dense graph gets a budget of work, which is the same
    on any machine, and after that it is drawn as the complement of a sparse one.
    """
    random = _BudgetedRandom(seed)
    if 3 * degree > 2 * n:  # Up to here, about one attempt in 20 succeeds, or more.
        random.budget = BUDGET * (5 if 5 * degree <= 4 * n else 1)
    try:
        return nx.random_regular_graph(degree, n, random)
    except _OutOfBudgetError:
        return nx.complement(nx.random_regular_graph(n - 1 - degree, n, seed))


def watts_strogatz(nx: Any, n: int, degree: int, share: float, seed: int) -> Any:
    """networkx guesses each new end until it hits a stranger. Rare strangers are listed here."""
    if not 9 * n < 10 * degree < 10 * n or share * n * degree / 2 * n / (n - degree) < 5 * BUDGET:
        return nx.watts_strogatz_graph(n, degree, share, seed)
    random, graph = Random(seed), nx.watts_strogatz_graph(n, degree, 0)
    strangers = nx.complement(graph)
    for step, u in itertools.product(range(1, degree // 2 + 1), range(n)):
        if random.random() < share and strangers[u]:
            old, new = (u + step) % n, random.choice(sorted(strangers[u]))
            strangers.remove_edge(u, new)
            strangers.add_edge(u, old)
    return nx.complement(strangers)


def gnp_edges(n: int, chance: float, seed: int) -> Iterator[tuple[int, int]]:
    """The edges of `networkx.fast_gnp_random_graph` with this seed, without holding the graph.

    The pairs are taken in order, and each draw says how many to skip before the next edge.
    """
    if chance == 1:
        yield from itertools.combinations(range(n), 2)
    elif chance:
        draw, scale = Random(seed).random, math.log(1.0 - chance)
        larger, smaller = 1, -1
        while True:
            smaller += 1 + int(math.log(1.0 - draw()) / scale)
            while smaller >= larger:
                smaller, larger = smaller - larger, larger + 1
                if larger >= n:
                    return
            if larger >= n:
                return
            yield larger, smaller
