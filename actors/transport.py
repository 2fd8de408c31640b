"""How the shards of one run reach each other."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, Protocol

from actors.rules import is_block


class Transport(Protocol):
    @property
    def rank(self) -> int: ...

    @property
    def size(self) -> int: ...

    def exchange(self, outgoing: list[Any]) -> list[Any]:
        """All to all: hand `outgoing[r]` to rank r, and return what each rank handed to this."""


class Solo:
    """The transport of a run in one process."""

    rank = 0
    size = 1

    def exchange(self, outgoing: list[Any]) -> list[Any]:
        return outgoing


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
    if is_block(ids):
        ids = range(ids[0], ids[-1] + 1)
    seen: dict[Any, Any] = {}
    return ids, [seen.setdefault(c, c) if c and type(c[0]) is int else c for c in commits]
