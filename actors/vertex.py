"""The node that a program gets, and the trio task that runs the program."""

import math
import warnings
from collections import Counter
from collections.abc import Awaitable, Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from operator import attrgetter, index
from random import Random
from types import CoroutineType, MappingProxyType
from typing import Any, NoReturn

import trio
from trio.lowlevel import current_task

from actors.blame import drop_tracebacks, failure_of, first_cause
from actors.channel import InboxChannel, OutboxChannel
from actors.errors import ModelError, RunError
from actors.eviction import Evicted
from actors.hosting import Seed, Sorter, has_packets, is_among, strangers
from actors.mail_limit import MailLimit
from actors.node import Inbox, Program
from actors.payloads import SCALARS, snapshot
from actors.rules import Rules, Shard
from actors.state import Event, VertexState
from actors.watchdog import Watchdog

Continuation = Callable[[], Awaitable[None]] | None
MOST_EVENTS = 500_000
"""Of one vertex in one round."""
_SPIN, _SPIN_UNDER_FAULTS = 250_000, 1000
"""So many empty waits in a row halt the run, or fail a vertex that may have lost its mail."""
_UNLESS_EVICTED = suppress(Evicted)

# The run's error says so, with the vertex and the round.
warnings.filterwarnings("ignore", "coroutine 'Vertex._next_inbox' was never")


@dataclass
class Common:
    """What the vertices of one shard have in common."""

    shard: Shard
    rules: Rules
    limit: MailLimit
    watchdog: Watchdog
    outbox: OutboxChannel[VertexState]

    def __post_init__(self) -> None:
        self.streams = self.rules.streams and self.rules.streams(self.rules.seed, self.shard.ids)
        self.packets_seen = False  # Whether an inbox may hold the packets of a call.
        self.returns = 0  # How many calls have returned.
        self.stall_explainers: dict[int, list[Callable[[], RunError | None]]] = {}  # By vertex.
        self._failures: list[tuple[RunError, BaseException]] = []  # The first, and what it raised.

    def new_states(self) -> Iterator[VertexState]:
        phase = self.rules.first_phase
        for id, neighbors in zip(self.shard.ids, self.shard.neighbors, strict=True):
            yield VertexState(id, phase, InboxChannel(neighbors, self.watchdog))

    def record_failure(self, state: VertexState, error: BaseException) -> None:
        cause = first_cause(error)
        if isinstance(cause, KeyboardInterrupt):
            self.watchdog.interrupt()
        elif not isinstance(cause, Evicted):
            state.failure = failure = failure_of(cause, state.id, state.round)
            # Only the error that the run will raise keeps its traceback.
            self._failures.append((failure, error))
            self._failures.sort(key=lambda pair: (pair[0].round, pair[0].vertices[0]))
            if len(self._failures) > 1:
                drop_tracebacks(*self._failures.pop())
            if state.waiting:
                self.watchdog.halt(state)


async def run_vertex(
    program: Program, node: "Vertex", state: VertexState, common: Common, then: Continuation = None
) -> None:
    """One vertex's task. Whatever the program raises becomes the vertex's failure.

    At its end it reports to the barrier. Behind a synchronizer, it awaits `then()` instead.
    """
    common.watchdog.vertex.set(state)
    common.watchdog.running = current_task()
    if common.rules.built_in:
        state.only_task = common.watchdog.running
    try:
        await program(node)
        if state.waiting:
            raise state.failure or state.unfinished_wait()
        if state.commit is None:
            raise state.mistake("returned in round {round} without calling node.commit")
        if node.sorter:
            await node.sorter.linger()
    except BaseException as error:
        if not isinstance(first_cause(error), trio.Cancelled):
            common.record_failure(state, error)
        elif common.watchdog.over:
            return  # The barrier is ending all tasks, and would only collect and drop the error.
        else:
            raise
    finally:
        if node.sorter:
            with _UNLESS_EVICTED:
                await node.sorter.close()
    state.done = True
    if then and not state.waiting:
        with _UNLESS_EVICTED:
            await then()
    elif not state.waiting:
        common.outbox.send_nowait(state)


class Vertex:
    """Implements `Node` and `HostNode`, by writing what the program does into its state."""

    __slots__ = (
        "_approved", "_common", "_edges", "_empty_waits", "_index", "_neighbors", "_progressed",
        "_random", "_seed", "_state", "input", "logging", "max_degree", "n", "sorter",
    )  # fmt: skip

    def __init__(self, common: Common, at: int, state: VertexState) -> None:
        shard = common.shard
        self._common, self._index, self._state = common, at, state
        self._neighbors, self.input = shard.neighbors[at], shard.inputs[at]
        self.n, self.max_degree = shard.n, shard.max_degree
        self.logging = common.rules.events is None
        self.sorter: Sorter | None = None
        self._random: Random | None = None
        self._seed: Seed | None = None
        self._edges: dict[int, Mapping[str, Any]] | None = None
        self._approved: tuple[int, ...] = ()  # The recipients that were checked last.
        self._progressed, self._empty_waits = False, 0

    anonymous, call_name = False, ""
    # These are read-only, and cost no Python call.
    id: Any = property(attrgetter("_state.id"))
    id_space: Any = property(attrgetter("n"))
    neighbors: Any = property(attrgetter("_neighbors"))
    round: Any = property(attrgetter("_state.round"))

    @property
    def phase(self) -> str:
        return self._state.phase

    @phase.setter
    def phase(self, phase: str) -> None:
        self._state.phase = phase

    @property
    def random(self) -> Random:
        return self._random or self._new_stream(self._common.rules.built_in)

    @property
    def random_for_built_in(self) -> Random:
        return self._random or self._new_stream(True)

    def _new_stream(self, may_be_short: bool) -> Random:
        short = self._common.streams if may_be_short and not self._seed else None
        self._random = short(self._index) if short else Random("/".join(map(str, self.seed)))
        return self._random

    @property
    def seed(self) -> Seed:
        return self._seed or (self._common.rules.seed, self.id)

    def reseed(self, seed: Seed) -> None:
        self._seed, self._random = seed, None

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        named = (self.id,) if neighbor is None else (self.id, neighbor)
        return ModelError("vertex {0} " + deed, named, self.round, detail)

    def explain_stall(self, explain: Callable[[], RunError | None]) -> None:
        self._common.stall_explainers.setdefault(self.id, []).append(explain)

    @property
    def successors(self) -> tuple[int, ...]:
        edges = self._common.shard.edges()
        return edges.successors(self._index, self._neighbors) if edges else self._neighbors

    @property
    def predecessors(self) -> tuple[int, ...]:
        edges = self._common.shard.edges()
        return edges.predecessors(self._index, self._neighbors) if edges else self._neighbors

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        """Mutable values are copies, so that the two ends cannot talk through them."""
        self._check_edge("asked for the edge", neighbor)
        if self._edges is None:
            edges = self._common.shard.edges()
            rows = edges.attributes(self._index) if edges else [{}] * len(self._neighbors)
            copies = (MappingProxyType(snapshot(dict(row), keep_hashable=True)) for row in rows)
            self._edges = dict(zip(self._neighbors, copies, strict=True))
        return self._edges[neighbor]

    def send(self, to: int, message: Hashable) -> None:
        self.broadcast(message, (to,))

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        state, recipients = self._state, self._neighbors
        try:
            hash(message)
        except TypeError as error:
            deed = "sent a mutable message in round {round}"
            remedy = "Send numbers, strings, tuples, frozensets or NamedTuples of them."
            raise state.mistake(deed, f" ({error}). {remedy}", sending=True) from None
        if to is not None and to is not recipients:
            recipients = self._approved if to is self._approved else self._checked(tuple(to))
        if not recipients:
            return
        if state.outgoing is None:
            state.outgoing, state.load = [(state.id, recipients, message, state.phase)], 0
        else:
            state.outgoing.append((state.id, recipients, message, state.phase))
            limit = self._common.limit
            state.load += (load := len(recipients) + limit.overhead)
            if state.load > limit.share:
                self._add_excess(limit.excess, min(load, state.load - limit.share))

    def count_excess_in_call(self, recipients: int, call: str) -> None:
        limit, round, caller = self._common.limit, self._state.round, (self.id, call)
        limit.least_caller[round] = min(caller, limit.least_caller.get(round, caller))
        self._add_excess(limit.excess_in_calls, recipients + limit.overhead)

    def _add_excess(self, excess: Counter[int], load: int) -> None:
        state, limit = self._state, self._common.limit
        excess[state.round] += load
        if excess[state.round] > limit.total:
            error = limit.error(state.id, "", state.round)
            if state.failure:  # The program caught the error, and went on sending.
                self._halt(error)
            state.failure = error
            raise error

    def _checked(self, recipients: tuple[int, ...]) -> tuple[int, ...]:
        if wrong := strangers(recipients, self._neighbors):
            template = "vertex {0} sent to {1}, which is not its neighbor, in round {round}"
            raise ModelError(template, (self.id, wrong[0]), self.round + 1)
        self._approved = recipients
        return recipients

    def _check_edge(self, deed: str, other: int) -> None:
        if not is_among(self._neighbors, other):
            template = "vertex {0} " + deed + " to {1}, which is no neighbor, in round {round}"
            raise ModelError(template, (self.id, other), self.round)

    def end_round(self) -> Awaitable[Inbox]:
        return self.receive(self._state.round + 1, False, with_packets=False)

    def sleep_until(self, round: int) -> Awaitable[Inbox]:
        until = index(round) if round > self._state.round else 0
        return self.receive(until, False, with_packets=False)

    def wait_for_mail(self, until: int | None = None) -> Awaitable[Inbox]:
        if until is None:
            return self.receive(math.inf, True, with_packets=False)
        until = index(until) if until > self._state.round else 0
        return self.receive(until, True, with_packets=False)

    def receive(self, until: float, on_mail: bool, with_packets: bool = True) -> Awaitable[Inbox]:
        state = self._state
        if self.sorter and not with_packets:
            return self.sorter.wait(until, on_mail)
        if until <= state.round:
            return self._no_wait()
        if state.waiting:
            self._halt(state.unfinished_wait())
        state.waiting, state.until, state.wakes_on_mail = True, until, on_mail
        self._empty_waits = 0
        self._common.outbox.send_nowait(state)
        if state.only_task:
            return state.inbox.receive(state.only_task)
        return self._next_inbox(with_packets)

    async def _next_inbox(self, with_packets: bool) -> Inbox:
        """A user's program may await in a helper task, or get packets before its own call."""
        inbox = await self._state.inbox.receive(current_task())
        sorter_of = self._common.packets_seen and self._common.rules.sorter_of
        if sorter_of and not with_packets and has_packets(inbox):
            return await sorter_of(self).go_on(inbox, self._state.until, self._state.wakes_on_mail)
        return inbox

    def _no_wait(self) -> Awaitable[Inbox]:
        """A wait for a round that is over."""
        self._empty_waits += 1
        count = self._empty_waits
        if count >= _SPIN or (count == _SPIN_UNDER_FAULTS and self._common.rules.faults_show):
            deed = "keeps waiting in round {round} for a round that is over"
            remedy = ". Leave the loop once node.round has reached that round."
            error = self._state.mistake(deed, remedy)
            if count < _SPIN:
                raise error
            self._state.failure = error
            self._halt(error)
        return _no_mail()

    def _halt(self, error: RunError) -> NoReturn:
        """End the run. A program that goes on after it has failed is evicted."""
        state, watchdog = self._state, self._common.watchdog
        failed_before, state.failure = state.failure is not None, state.failure or error
        watchdog.halt(state)
        if failed_before or watchdog.over:
            watchdog.eviction.begin()
            raise Evicted
        raise error

    def log(self, event: str, /, **fields: object) -> None:
        kept = self._common.rules.events
        if event == "return" and self._common.stall_explainers:
            self._common.returns += 1
        if kept is None or event in kept:
            if kept is None and not SCALARS.issuperset(map(type, fields.values())):
                fields = {name: snapshot(value) for name, value in fields.items()}
            self._record((self._state.id, self._state.phase, event, fields))

    def _record(self, event: Event) -> None:
        events = self._state.events = self._state.events or []
        events.append(event)
        if len(events) > MOST_EVENTS:
            events.clear()
            deed = f"logged more than {MOST_EVENTS:,} events in round {{round}}"
            self._halt(self._state.mistake(deed, ". Does a loop lack `await node.end_round()`?"))

    def show(self, value: object) -> None:
        self.log("show", value=value)

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        self._check_edge("marked an edge", neighbor)
        self.log("mark", neighbor=neighbor, label=label)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        state = self._state
        if state.commit is not None:
            raise state.mistake("committed a second time in round {round}")
        if type(output) is CoroutineType:
            raise state.mistake("committed a coroutine in round {round}", ". Is `await` missing?")
        if not self._progressed:
            self._progressed, state.first_commit = True, state.phase
        if not provisional:
            kept = output if type(output) is int else snapshot(output, keep_hashable=True)
            state.commit = kept, state.phase, state.round
        if self.logging:
            name = "provisional" if provisional else "commit"
            self._record((state.id, state.phase, name, {"output": snapshot(output)}))


async def _no_mail() -> Inbox:
    return Inbox()
