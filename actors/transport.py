"""How the shards of one run reach each other."""

from collections.abc import Callable, Sequence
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
