"""The runtime's side of a node: one trio task that talks to the coordinator through two channels.

Invariants:
- A task that was started or woken puts itself on the outbox channel exactly once: when it next
  waits, or when it ends. That is the barrier.
- From when its helpers have blocked too, until its inbox channel wakes it, only the coordinator
  touches its fields.
- A program that breaks either of these halts the run through the watchdog, faults or not.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Awaitable, Hashable, Iterable, Iterator
from itertools import islice
from operator import attrgetter, index
from random import Random
from typing import Any, NoReturn

import trio

from actors.blame import failure_of, first_cause
from actors.channel import InboxChannel, OutboxChannel
from actors.errors import ModelError, RunError
from actors.eviction import Evicted
from actors.node import Inbox, Program
from actors.payloads import SCALARS, snapshot
from actors.rules import Rules, Shard
from actors.watchdog import WATCHDOG

Letter = tuple[int, tuple[int, ...], Any, str]
"""Sender, recipients, message, and the sender's phase."""
Event = tuple[int, str, str, dict[str, Any]]
"""Vertex, phase, name and fields."""
Commit = tuple[Any, str, int]
"""Output, phase and round."""

FIRST_PHASE = "main"
WAVE = 1024
"""So many tasks are started or woken at a time."""
_FEW = 16
"""Recipients are looked up one by one if the neighbors are more than so many times as many."""
_SPIN, _SPIN_UNDER_FAULTS = 250_000, 1000
"""So many empty waits in a row halt the run, or fail a vertex that may have lost its mail."""


def _read_only(field: str) -> Any:
    """A property that costs no Python call."""
    return property(attrgetter(field))


class Common:
    """What the vertices of one shard have in common."""

    __slots__ = ("outbox", "request", "rules", "shard", "stream_at")

    def __init__(
        self, shard: Shard, rules: Rules, outbox: OutboxChannel[Vertex], request: object
    ) -> None:
        self.shard, self.rules, self.outbox, self.request = shard, rules, outbox, request
        self.stream_at = rules.streams(rules.seed, shard.ids) if rules.streams else self._seeded

    def _seeded(self, position: int) -> Random:
        return Random(f"{self.rules.seed}/{self.shard.ids[position]}")


class Vertex:
    """Implements `Node`. The attributes with an underscore are shared with the coordinator."""

    __slots__ = (
        "_approved", "_commit", "_counted_in", "_done", "_events", "_failure", "_fresh", "_id",
        "_inbox", "_letters", "_neighbors", "_on_mail", "_outbox", "_position",
        "_progressed", "_random", "_round", "_rules", "_stream_at", "_until", "_waiting", "input",
        "logging", "max_degree", "n", "phase",
    )  # fmt: skip

    def __init__(self, common: Common, position: int) -> None:
        shard, rules = common.shard, common.rules
        self._id, self._position = shard.ids[position], position
        self._neighbors = shard.neighbors[position]
        self.input = shard.inputs[position]
        self.n, self.max_degree = shard.n, shard.max_degree
        self._round = 0
        self.phase = rules.phases[0] if rules.phases else FIRST_PHASE
        self.logging = rules.events is None
        self._rules, self._outbox, self._stream_at = rules, common.outbox, common.stream_at
        self._inbox = InboxChannel(common.request, self._neighbors)
        self._random: Random | None = None
        self._approved: tuple[int, ...] = ()  # The recipients that were checked last.
        self._letters: list[Letter] = []
        self._events: list[Event] = []
        self._commit: Commit | None = None
        self._fresh: str | None = None  # The phase of a first commit that is not yet counted.
        self._counted_in: str | None = None
        self._failure: RunError | None = None
        self._until: float = 0
        self._on_mail = self._waiting = self._done = self._progressed = False

    async def _live(self, program: Program) -> None:
        try:
            await program(self)
            if self._waiting:
                raise self._failure or self._not_awaited()
            if self._commit is None:
                raise self._broke("returned in round {round} without calling node.commit")
        except trio.Cancelled:
            raise
        except BaseException as error:
            self._fail(error)
        self._done, self._random = True, None
        if not self._waiting:
            self._outbox.send_nowait(self)

    def _fail(self, error: BaseException) -> None:
        watchdog, cause = WATCHDOG.get(), first_cause(error)
        if isinstance(cause, KeyboardInterrupt):
            watchdog.interrupt()
        elif isinstance(cause, trio.Cancelled):
            raise error
        elif not isinstance(cause, Evicted):
            self._failure = failure_of(cause, self._id, self._round)
            if self._waiting:
                watchdog.halt(self)

    id: int = _read_only("_id")
    id_space: int = _read_only("n")
    neighbors: tuple[int, ...] = _read_only("_neighbors")
    round: int = _read_only("_round")

    @property
    def random(self) -> Random:
        if self._random is None:
            self._random = self._stream_at(self._position)
        return self._random

    def send(self, to: int, message: Hashable) -> None:
        self.broadcast(message, (to,))

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        try:
            hash(message)
        except TypeError as error:
            raise self._broke(
                "sent a mutable message in round {round}",
                f" ({error}). Send numbers, strings, tuples, frozensets or NamedTuples of them.",
                sending=True,
            ) from None
        recipients = self._neighbors
        if to is not None and to is not recipients:
            recipients = self._approved if to is self._approved else self._checked(tuple(to))
        if recipients:
            self._letters.append((self._id, recipients, message, self.phase))

    def _checked(self, recipients: tuple[int, ...]) -> tuple[int, ...]:
        """No set of the neighbors is kept, since it would be most of a vertex's memory."""
        neighbors = self._neighbors
        if len(recipients) * _FEW < len(neighbors) and all(map(self._is_neighbor, recipients)):
            return recipients
        if not (known := frozenset(neighbors)).issuperset(recipients):
            stranger = next(other for other in recipients if other not in known)
            template = "vertex {0} sent to {1}, which is not its neighbor, in round {round}"
            raise ModelError(template, (self._id, stranger), self._round + 1)
        self._approved = recipients
        return recipients

    def _is_neighbor(self, other: object) -> bool:
        if not isinstance(other, int):
            return other in self._neighbors
        at = bisect_left(self._neighbors, other)
        return at < len(self._neighbors) and self._neighbors[at] == other

    def end_round(self) -> Awaitable[Inbox]:
        return self._wait(self._round + 1, False)

    def sleep_until(self, round: int) -> Awaitable[Inbox]:
        return self._wait(index(round), False) if round > self._round else self._no_wait()

    def wait_for_mail(self, until: int | None = None) -> Awaitable[Inbox]:
        if until is None:
            return self._wait(math.inf, True)
        return self._wait(index(until), True) if until > self._round else self._no_wait()

    def _wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        if self._waiting:
            self._halt(self._not_awaited())
        self._waiting, self._until, self._on_mail = True, until, on_mail
        self._outbox.send_nowait(self)
        return self._inbox.receive()

    def _no_wait(self) -> Awaitable[Inbox]:
        """A wait for a round that is over. Between real waits, `_until` counts these downward."""
        if not self._waiting:
            self._until = self._until - 1 if self._until < 0 else -1
        exposed = self._rules.faults and not self._rules.carrier
        if (exposed and -self._until == _SPIN_UNDER_FAULTS) or -self._until >= _SPIN:
            remedy = ". Leave the loop once node.round has reached that round."
            error = self._broke("keeps waiting in round {round} for a round that is over", remedy)
            if -self._until < _SPIN:
                raise error
            self._failure = error
            self._halt(error)
        return _no_mail()

    def _halt(self, error: RunError) -> NoReturn:
        """End the run. A program that carries on after it has failed is thrown out."""
        watchdog, warned = WATCHDOG.get(), self._failure is not None
        self._failure = self._failure or error
        watchdog.halt(self)
        if warned or watchdog.over:
            watchdog.evict()
            raise Evicted
        raise error

    def log(self, event: str, /, **fields: object) -> None:
        kept = self._rules.events
        if kept is None or event in kept:
            if kept is None and not SCALARS.issuperset(map(type, fields.values())):
                fields = {name: snapshot(value) for name, value in fields.items()}
            self._events.append((self._id, self.phase, event, fields))

    def show(self, value: object) -> None:
        self.log("show", value=value)

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        if not self._is_neighbor(neighbor):
            template = "vertex {0} marked an edge to {1}, which is no neighbor, in round {round}"
            raise ModelError(template, (self._id, neighbor), self._round)
        self.log("mark", neighbor=neighbor, label=label)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        if self._commit is not None:
            raise self._broke("committed a second time in round {round}")
        if not self._progressed:
            self._progressed, self._fresh = True, self.phase
        if not provisional:
            kept = output if type(output) is int else snapshot(output, keep_hashable=True)
            self._commit = kept, self.phase, self._round
        if self.logging:
            name = "provisional" if provisional else "commit"
            self._events.append((self._id, self.phase, name, {"output": snapshot(output)}))

    def _broke(self, deed: str, detail: str = "", *, sending: bool = False) -> ModelError:
        return ModelError("vertex {0} " + deed, (self._id,), self._round + sending, detail)

    def _not_awaited(self) -> ModelError:
        hint = ". Write `inbox = await node.end_round()`."
        return self._broke("began a wait in round {round} and did not await it", hint)


def in_waves(vertices: Iterable[Vertex]) -> Iterator[list[Vertex]]:
    rest = iter(vertices)
    while wave := list(islice(rest, WAVE)):
        yield wave


async def _no_mail() -> Inbox:
    return Inbox()
