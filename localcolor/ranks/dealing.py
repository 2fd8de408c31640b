"""Cutting a job into shares. Rank 0 only slices arrays; each rank builds its shard for itself."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from actors.node import Program
from actors.rules import Rules, Shard
from localcolor.model.graph import Ids, neighbor_tuples
from localcolor.model.graph_data import Incidence
from localcolor.ranks.partition import arcs_of
from localcolor.ranks.routing import is_block
from localcolor.running.execution import Job


class Share(NamedTuple):
    """All that one rank is sent."""

    program: Program
    rules: Rules
    n: int
    max_degree: int
    ids: Ids
    inputs: Sequence[Any]
    offsets: Ids
    targets: Ids
    target_ranks: Ids
    edges: Incidence | None

    def shard(self, rank: int) -> Shard:
        ids, targets = self.ids, self.targets
        away = self.target_ranks != rank
        remote, first, found = np.unique(targets[away], return_index=True, return_inverse=True)
        indexes = targets - ids[0] if is_block(ids) else np.searchsorted(ids, targets)
        indexes[away] = len(ids) + found
        mine, theirs = ids.tolist(), remote.tolist()
        neighbors = neighbor_tuples(self.offsets, indexes, mine + theirs)
        rank_of = dict(zip(theirs, self.target_ranks[away][first].tolist(), strict=True))
        edges = self.edges
        return Shard(self.n, self.max_degree, mine, neighbors, self.inputs, rank_of, lambda: edges)


def shares(job: Job, owner: Ids, ranks: int) -> Iterator[Share]:
    """The work does not grow with the number of ranks: each one's edges are visited once."""
    graph = job.graph
    small = owner.astype(np.min_scalar_type(ranks))  # Quicker to sort, look up and send.
    order = np.argsort(small, kind="stable")
    for start, end in pairwise([0, *np.cumsum(np.bincount(owner, minlength=ranks)).tolist()]):
        ids = order[start:end]
        if is_block(ids):
            inputs, offsets = job.inputs[ids[0] : ids[-1] + 1], graph.offsets[ids[0] : ids[-1] + 2]
            offsets, targets = offsets - offsets[0], graph.targets[offsets[0] : offsets[-1]]
        else:
            inputs = list(map(job.inputs.__getitem__, ids.tolist()))
            offsets, targets = arcs_of(graph, ids)
        edges = graph.incidence and graph.incidence.select(ids)
        common = job.program, job.rules, graph.n, graph.max_degree
        yield Share(*common, ids, inputs, offsets, targets, small[targets], edges)
