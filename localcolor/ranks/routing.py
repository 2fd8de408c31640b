"""What a transport between several ranks does with transmissions and commits."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any

from actors.rules import Shard
from actors.state import Transmission
from actors.transport import Router, Transport


def is_block(ids: Any) -> bool:
    """Whether a sequence or array of ascending IDs has at least one, and no gap."""
    return bool(len(ids) and ids[-1] - ids[0] == len(ids) - 1)


class BetweenRanks(Transport):
    """Subclasses give `rank`, `size` and `exchange`."""

    def router(self, shard: Shard) -> Router:
        return partial(self._route, shard, _border(shard))

    def _route(
        self, shard: Shard, border: set[int], transmissions: list[Transmission]
    ) -> list[list[Transmission]]:
        """A broadcast goes to a rank once, with its recipients there."""
        by_rank: list[list[Transmission]] = [[] for _ in range(self.size)]
        rank, rank_of = self.rank, shard.remote.get
        for transmission in transmissions:
            if transmission[0] not in border:
                by_rank[rank].append(transmission)
                continue
            sender, recipients, message, phase = transmission
            split: dict[int, list[int]] = {}
            for recipient in recipients:
                split.setdefault(rank_of(recipient, rank), []).append(recipient)
            for other, share in split.items():
                by_rank[other].append((sender, tuple(share), message, phase))
        return by_rank

    def gather(self, ids: Sequence[int], commits: list[Any]) -> list[Any]:
        shards = self.exchange([parcel(ids, commits), *[((), [])] * (self.size - 1)])
        shards = [shard for shard in shards if shard[0]]
        if all(type(ids) is range and ids.step == 1 for ids, _ in shards):
            shards.sort(key=lambda shard: shard[0].start)
            return list(chain.from_iterable(commits for _, commits in shards))
        gathered = [None] * sum(len(ids) for ids, _ in shards)
        for ids, commits in shards:
            for vertex, commit in zip(ids, commits, strict=True):
                gathered[vertex] = commit
        return gathered


def _border(shard: Shard) -> set[int]:
    """The shard's vertices that have a neighbor outside it."""
    if not shard.remote:
        return set()
    pairs = zip(shard.ids, shard.neighbors, strict=True)
    if is_block(shard.ids):
        low, high = shard.ids[0], shard.ids[-1]
        return {v for v, others in pairs if others and (others[0] < low or others[-1] > high)}
    all_local = shard.remote.keys().isdisjoint
    return {v for v, others in pairs if not all_local(others)}


def parcel(ids: Sequence[int], commits: list[Any]) -> tuple[Sequence[int], list[Any]]:
    """In the form that is quickest to unpickle: equal commits of whole numbers are one object."""
    if is_block(ids):
        ids = range(ids[0], ids[-1] + 1)
    seen: dict[Any, Any] = {}
    return ids, [seen.setdefault(c, c) if c and type(c[0]) is int else c for c in commits]
