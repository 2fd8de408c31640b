"""One shard's vertices with their mail and links: all that the coordinator moves."""

from collections.abc import Iterable, Iterator
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from actors.accounting import Fault, Physical
from actors.barrier import Barrier, in_waves
from actors.errors import RunError
from actors.hosting import Packet
from actors.links import Links
from actors.mail_limit import MailLimit
from actors.mailboxes import Mailboxes
from actors.node import Program
from actors.rules import Rules, Shard
from actors.state import Transmission, VertexState
from actors.transport import Transport
from actors.vertex import Common, Vertex, run_vertex

Item = TypeVar("Item", bound=tuple[Any, ...])


class Network:
    """A round is `reports`, `dispatch`, an exchange between the ranks, and `advance`."""

    no_round_due = "deadlock in round {round}: all vertices wait for mail that cannot come"
    """The error if no vertex will ever wake."""
    physical: Physical | None = None

    def __init__(
        self, shard: Shard, program: Program, rules: Rules, barrier: Barrier, transport: Transport
    ) -> None:
        self.barrier, self.transport = barrier, transport
        self._mailboxes, self._route = Mailboxes(shard, rules), transport.router(shard)
        self.links = Links(rules.faults, rules.seed, rules.events is None) if rules.faults else None
        edges = sum(transport.share(sum(map(len, shard.neighbors)))) // 2
        limit = MailLimit(rules.max_mail, shard.n, edges)
        self.common = Common(shard, rules, limit, barrier.watchdog, barrier.outbox)
        """What the programs' nodes have in common."""
        self._round = 0
        self._waves: Iterable[int] = self._start(program)
        self._crashed: list[VertexState] = []

    def _start(self, program: Program) -> Iterator[int]:
        """Starts one wave of tasks at each step, and yields its size."""
        common, start_soon = self.common, self.barrier.nursery.start_soon
        for wave in in_waves(self._admitted(common.new_states())):
            with common.watchdog.starting_vertices():
                for at, state in wave:
                    node = Vertex(common, at, state)
                    start_soon(run_vertex, program, node, state, common, name="vertex")
            yield len(wave)

    def _admitted(self, states: Iterable[VertexState]) -> Iterable[tuple[int, VertexState]]:
        """The index and state of each vertex that does not crash before it starts."""
        if not self.links:
            return enumerate(states)
        admitted = [(at, state) for at, state in enumerate(states) if self.links.admit(state)]
        self._crashed = self._crash()
        return admitted

    async def reports(self) -> list[VertexState]:
        """The vertices that ran or crashed in this round, in order of ID."""
        reported = await self.barrier.gather(self._waves)
        if self.links:
            self.links.silence(self._round + 1)
        reported += self._crashed
        reported.sort(key=attrgetter("id"))
        self._mailboxes.park(reported)
        return reported

    def next_alarm(self) -> float:
        """The first round in which something happens if nothing more is sent, or infinity."""
        alarm = self._mailboxes.next_alarm()
        return min(alarm, self.links.next_alarm()) if self.links else alarm

    def dispatch(self, sent: list[Transmission]) -> tuple[list[list[Transmission]], list[Fault]]:
        """The transmissions for each rank, and what the links do to them in the next round."""
        sent, faults = self.links.carry(sent, self._round + 1) if self.links else (sent, [])
        return self._route(sent), faults

    def advance(self, round: int, transmissions: list[Transmission]) -> None:
        """End `round`: deliver its transmissions, and wake the vertices that wait for it."""
        self._round = round
        if self.links:
            transmissions, self._crashed = self.links.arrive(transmissions, round), self._crash()
        if not (self.common.packets_seen or self.common.rules.built_in):
            self.common.packets_seen = Packet in map(type, map(itemgetter(2), transmissions))
        self._waves = self._mailboxes.deliver(round, transmissions)

    def _crash(self) -> list[VertexState]:
        victims = self.links.crash(self._round) if self.links else []
        for vertex in victims:
            self._mailboxes.forget(vertex)
        return victims

    def hidden_faults(self) -> list[Fault]:
        """The faults since the last call that the programs were shielded from."""
        return []


def merged(shares: Iterable[list[Item]]) -> list[Item]:
    """The shards' lists as one, in order of the ID that each item starts with."""
    filled = [share for share in shares if share]
    return filled[0] if len(filled) == 1 else sorted(chain(*filled), key=itemgetter(0))


def raise_first(failures: Iterable[RunError | None]) -> None:
    """Raise the failure of the least vertex, so that the error is the same on any rank count."""
    found = [failure for failure in failures if failure is not None]
    if found:
        raise min(found, key=lambda failure: failure.vertices[:1])
