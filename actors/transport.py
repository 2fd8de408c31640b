"""How the shards of one run reach each other."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from actors.rules import Shard
from actors.state import Transmission

Router = Callable[[list[Transmission]], list[list[Transmission]]]
"""Splits a shard's transmissions into those for each rank."""


class Transport:
    """That of a run in one process. A subclass joins several ranks."""

    rank = 0
    size = 1

    def exchange(self, outgoing: list[Any]) -> list[Any]:
        """All to all: hand `outgoing[r]` to rank r, and return what each rank handed to this."""
        return outgoing

    def share(self, value: Any) -> list[Any]:
        """Every rank's value, on every rank."""
        return self.exchange([value] * self.size)

    def router(self, shard: Shard) -> Router:
        return lambda transmissions: [transmissions]

    def gather(self, ids: Sequence[int], commits: list[Any]) -> list[Any]:
        """Every shard's commits on rank 0, by ID. Each rank gives those of its ascending `ids`."""
        return commits


def gather(transport: Transport, ids: Sequence[int], commits: list[Any]) -> list[Any]:
    """Every shard's commits on rank 0, by ID. Each rank gives those of its ascending `ids`."""
    if transport.size == 1:
        return commits
    shards = transport.exchange([parcel(ids, commits), *[((), [])] * (transport.size - 1)])
    shards = [shard for shard in shards if shard[0]]
    if all(type(ids) is range and ids.step == 1 for ids, _ in shards):
        shards.sort(key=lambda shard: shard[0].start)
        return list(chain.from_iterable(commits for _, commits in shards))
    gathered = [None] * sum(len(ids) for ids, _ in shards)
    for ids, commits in shards:
        for vertex, commit in zip(ids, commits, strict=True):
            gathered[vertex] = commit
    return gathered


def parcel(ids: Sequence[int], commits: list[Any]) -> tuple[Sequence[int], list[Any]]:
    """In the form that is quickest to unpickle: equal commits of whole numbers are one object."""
    if len(ids) and ids[-1] - ids[0] == len(ids) - 1:
        ids = range(ids[0], ids[-1] + 1)
    seen: dict[Any, Any] = {}
    return ids, [seen.setdefault(c, c) if c and type(c[0]) is int else c for c in commits]
