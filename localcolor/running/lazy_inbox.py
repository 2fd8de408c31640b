"""A cheaper inbox for the built-in algorithms, on graphs of large degree.

Copying Δ pairs into a list for every vertex takes much of a round's time, and an algorithm may
read only a few of them, or only the senders. So if all messages of a round are broadcasts of one
kind, a vertex's inbox looks them up as they are read. It gives just what the list would hold.
"""

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, cast

from actors.channel import Broadcasts
from actors.node import Inbox

LEAST_DEGREE = 200
"""Below this, a list is about as quick."""

Pair = tuple[int, Any]


class _Round(NamedTuple):
    pairs: list[Any]
    """By sender, as `messages` is. A vertex that sent nothing has `None`."""
    messages: list[Any]
    kind: type
    all_sent: bool


def lazily(pairs: list[Pair | None], as_list: Broadcasts) -> Broadcasts:
    """Implements `Rules.lazily`."""
    kinds = {type(message) for _, message in filter(None, pairs)}
    if len(kinds) != 1:
        return as_list
    round = _Round(pairs, [pair and pair[1] for pair in pairs], kinds.pop(), all(pairs))

    def add_to(inbox: Inbox, neighbors: tuple[int, ...]) -> Inbox:
        if inbox or len(neighbors) < LEAST_DEGREE:
            return as_list(inbox, neighbors)
        return cast(Inbox, LazyInbox(round, neighbors))

    return add_to


class LazyInbox(Sequence[Pair]):
    """Has the methods of `Inbox`, except for those that would change it."""

    def __init__(self, round: _Round, neighbors: tuple[int, ...]) -> None:
        self._round, self._neighbors = round, neighbors

    def __iter__(self) -> Iterator[Pair]:
        if self._round.all_sent:
            return map(self._round.pairs.__getitem__, self._neighbors)
        return filter(None, _looked_up(self._round.pairs, self._neighbors))

    def __bool__(self) -> bool:
        return any(map(self._round.pairs.__getitem__, self._neighbors))

    def __len__(self) -> int:
        return len(self.senders_of(self._round.kind))

    def __getitem__(self, at: Any) -> Any:
        return [*iter(self)][at]

    def of(self, kind: type) -> list[Pair]:
        return [*iter(self)] if kind is self._round.kind else []

    def senders_of(self, kind: type) -> Sequence[int]:
        if kind is not self._round.kind:
            return ()
        return self._neighbors if self._round.all_sent else [sender for sender, _ in self]

    def messages_of(self, kind: type) -> Sequence[Any]:
        return _looked_up(self._round.messages, self.senders_of(kind))


def _looked_up(table: list[Any], senders: Sequence[int]) -> Sequence[Any]:
    return itemgetter(*senders)(table) if len(senders) > 1 else [table[u] for u in senders]
