"""What a run is given: a shard of the network, and the rules to enforce on it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, Protocol

from actors.channel import Broadcasts
from actors.hosting import HostNode, Sorter


class EdgeData(Protocol):
    """The attributes and directions of the edges of a shard's vertices, by index."""

    def attributes(self, vertex: int) -> Sequence[Mapping[str, Any]]: ...

    def successors(self, vertex: int, neighbors: Sequence[int]) -> tuple[int, ...]: ...

    def predecessors(self, vertex: int, neighbors: Sequence[int]) -> tuple[int, ...]: ...


@dataclass(frozen=True)
class Shard:
    """The vertices that one process runs. In a one-process run, that is all of them."""

    n: int
    max_degree: int
    ids: Sequence[int]
    """In ascending order. `neighbors` and `inputs` follow this order."""
    neighbors: Sequence[tuple[int, ...]]
    inputs: Sequence[Any]
    remote: Mapping[int, int] = field(default_factory=dict)
    """The rank that runs each neighbor outside this shard."""
    edges: Callable[[], EdgeData | None] = lambda: None
    """Called only when a program asks about its edges, since the data may be slow to build."""


@dataclass(frozen=True)
class Faults:
    """What goes wrong on the links. Such a run reports its damage, and raises no error."""

    loss: float = 0
    """The chance that a message is dropped, independently on each directed edge."""
    delay: int = 0
    """A message is held for 0 to this many more rounds, each as likely."""
    crashes: Mapping[int, int] = field(default_factory=dict)
    """For some vertices, the first round in which they neither send, receive nor compute."""


@dataclass(frozen=True)
class Rules:
    seed: int = 0
    phases: tuple[str, ...] = ()
    """The program's phases in order, where they are known. Vertices start in the first."""
    max_rounds: int | None = None
    patience: int | None = None
    """Stop when vertices have run in this many rounds since the last commit."""
    max_mail: int | None = None
    """The messages that all vertices together may send in one round. `None` is a wide default."""
    strict: bool = False
    """Give every recipient its own copy of a message, and refuse all but plain values."""
    measure_bits: bool = False
    congest: int | None = None
    """The bits that one edge may carry in one direction in one round."""
    events: frozenset[str] | None = frozenset()
    """The events that the observer gets. `None` keeps them all."""
    sift: Callable[[list[Any]], list[Any]] | None = None
    """Thins out each shard's events of a round, so that rank 0 is not sent one per vertex."""
    trace: bool = False
    """Whether the observer gets every message that crosses an edge."""
    contents: bool = False
    """Whether a traced transmission holds the message itself."""
    streams: Callable[[int, Sequence[int]], Callable[[int], Random]] | None = None
    """From the seed and a shard's IDs, a cheaper way to the same random stream at each index."""
    built_in: bool = False
    """Such a program starts no tasks, gets no packets before it has a sorter, and can do with
    `streams`, which are no real `Random`s."""
    lazily: Callable[[list[Any], Broadcasts], Broadcasts] | None = None
    """From each vertex's one broadcast of a round, a cheaper way to the same inboxes."""
    sorter_of: Callable[[HostNode], Sorter] | None = None
    """Gives a sorter to a node that gets packets before its own first call."""
    timeout: float | None = None
    """Stop after this many seconds, even in a loop that never awaits."""
    faults: Faults | None = None
    synchronizer: Callable[..., Any] | None = None
    """A subclass of `Network` that hides loss and delay from the programs."""

    @property
    def first_phase(self) -> str:
        return self.phases[0] if self.phases else "main"

    @property
    def faults_show(self) -> bool:
        """Whether programs meet the faults, so that a failure need not be their own mistake."""
        return self.faults is not None and self.synchronizer is None
