"""What a node offers so that its program can run another, as `localcolor.call` does.

The calls themselves are in `protocol.hosting`.
"""

from bisect import bisect_left
from collections.abc import Awaitable, Callable, Hashable, Sequence
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple, Protocol

from actors.errors import RunError
from actors.node import Inbox, Node

Seed = tuple[int | str, ...]  # Of a stream: the run's seed, a vertex, and any further parts.


class Packet(NamedTuple):
    """A message of a called program. Logs give the kind and the content of the message inside."""

    call: int  # How many calls its sender had made before this one.
    round: int  # The virtual round in which it crosses.
    message: Hashable
    start: Any = None  # In the first packet of a call: which call it is, and when it began.


_MESSAGE = itemgetter(1)
_SCANS_PER_SEARCH = 16  # A binary search costs as much as scanning so many neighbors.


def unpacked(message: object) -> object:
    while type(message) is Packet:
        message = message.message
    return message


def has_packets(inbox: Inbox) -> bool:
    return Packet in map(type, map(_MESSAGE, inbox))


def is_among(ascending: Sequence[int], other: object) -> bool:
    if not isinstance(other, int):
        return other in ascending
    at = bisect_left(ascending, other)
    return at < len(ascending) and ascending[at] == other


def strangers(others: tuple[int, ...], neighbors: tuple[int, ...]) -> list[int]:
    """The others that are no neighbors. A kept set of those would be most of a vertex's memory."""
    if len(others) * _SCANS_PER_SEARCH < len(neighbors):
        return [other for other in others if not is_among(neighbors, other)]
    unknown = set(others)
    unknown.difference_update(neighbors)
    return [other for other in others if other in unknown] if unknown else []


class Sorter(Protocol):
    """Waits in a program's place, so that it gets no packets, and its calls go on meanwhile."""

    def wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]: ...

    async def go_on(self, inbox: Inbox, until: float, on_mail: bool) -> Inbox:
        """Finish a wait that has brought `inbox` so far."""

    async def linger(self) -> None:
        """After the program has returned, go on for as long as its calls do."""

    async def close(self) -> None: ...


class HostNode(Node, Protocol):
    """A node, with the members that only code that hosts other programs uses."""

    sorter: Sorter | None  # Once this is set, the three waits of `Node` are left to it.
    call_name: str  # The call that its program runs in, such as `my_step/trial#2`, if any.

    @property
    def anonymous(self) -> bool:
        """Whether it has port numbers and no IDs."""

    @property
    def seed(self) -> Seed: ...

    @property
    def random_for_built_in(self) -> Random:
        """`random` or, if that is unused so far, a cheaper stream with the same numbers."""

    def reseed(self, seed: Seed) -> None:
        """From now on, `random` is a new stream. The old one is left as it is."""

    def receive(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        """Wait until that round has ended or, if `on_mail`, mail has come. Packets are mail."""

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        """An error: "vertex {0} ", deed, detail. `deed` may hold {round}, and {1} for neighbor."""

    def count_excess_in_call(self, recipients: int, call: str) -> None:
        """A called program sends beyond its share. Raises if that passes the limit on mail."""

    def explain_stall(self, explain: Callable[[], RunError | None]) -> None:
        """If the run cannot finish, each `explain` is asked in turn. The first error counts."""
