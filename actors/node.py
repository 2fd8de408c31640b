"""All that a vertex program can see and do."""

from collections.abc import Awaitable, Callable, Hashable, Iterable, Mapping, Sequence
from random import Random
from typing import Any, Protocol, TypeVar

Kind = TypeVar("Kind")


class Inbox(list[tuple[int, Any]]):
    """The `(sender, message)` pairs that came during a wait, ordered by round, then by sender."""

    __slots__ = ()

    def of(self, kind: type[Kind]) -> list[tuple[int, Kind]]:
        """The pairs whose message has exactly this type."""
        return [pair for pair in self if type(pair[1]) is kind]

    def senders_of(self, kind: type) -> Sequence[int]:
        return [sender for sender, message in self if type(message) is kind]

    def messages_of(self, kind: type[Kind]) -> Sequence[Kind]:
        return [message for _, message in self if type(message) is kind]


class Node(Protocol):
    """One vertex's view of the network."""

    n: int
    max_degree: int
    input: Any
    """What this vertex alone was given: in a coloring run, its palette, in ascending order."""
    phase: str
    """The heading under which this vertex's rounds, messages and events count. Assign to it."""
    logging: bool
    """Whether all events are kept. Lets a program skip work that only `log` needs."""

    @property
    def id(self) -> int: ...

    @property
    def id_space(self) -> int:
        """IDs are distinct integers from 0 and below this. By default, it is n."""

    @property
    def neighbors(self) -> tuple[int, ...]:
        """The neighbors' IDs, in ascending order. Under port numbering, the ports 1..deg."""

    @property
    def successors(self) -> tuple[int, ...]:
        """The neighbors that its edges point to. In an undirected graph, all neighbors."""

    @property
    def predecessors(self) -> tuple[int, ...]:
        """The neighbors whose edges point to it. In an undirected graph, all neighbors."""

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        """The attributes of the edge to a neighbor, such as `"weight"`. They are read-only."""

    @property
    def round(self) -> int:
        """How many rounds have ended. What is sent now crosses in round `round + 1`."""

    @property
    def random(self) -> Random:
        """This vertex's own stream, derived from the run's seed and the vertex."""

    def send(self, to: int, message: Hashable) -> None:
        """Send an immutable value to a neighbor. The name of its type is its kind in the log."""

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        """Send one message to every neighbor, or to the neighbors in `to`."""

    def end_round(self) -> Awaitable[Inbox]:
        """Wait for the end of the next round, and read what it brought."""

    def sleep_until(self, round: int) -> Awaitable[Inbox]:
        """Wait, at no cost, until `round` has ended, and read all that came meanwhile."""

    def wait_for_mail(self, until: int | None = None) -> Awaitable[Inbox]:
        """Wait, at no cost, for a round that brings mail, but no longer than round `until`."""

    def log(self, event: str, /, **fields: object) -> None:
        """Record an event, stamped with this vertex, round and phase."""

    def show(self, value: object) -> None:
        """Show a value on this vertex in the replay page, from now on. `None` takes it away."""

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        """Mark the edge to a neighbor in the replay page, from now on. `None` takes it away."""

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        """Fix this vertex's output. The run ends when all vertices have; until then it may relay.

        A provisional output counts as progress in the current phase, and needs a final one later.
        """


Program = Callable[[Node], Awaitable[None]]
"""A vertex program: `async def program(node)`."""
