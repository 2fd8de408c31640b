"""A network whose programs run behind a synchronizer, seen in the programs' own rounds.

Each vertex has two nodes. The host is an ordinary vertex on the faulty links, and the guest is the
one that the program gets. The synchronizer joins the two, and only it gives the guest mail or time.

Guests run ahead of each other. At each wait, a guest leaves a report in a buffer: what it has sent,
logged and committed. To finish a logical round, the links run until every guest has passed it, and
its reports are handed over. So the coordinator counts, logs and ends the run as it does one without
faults. Nothing flows back: the transmissions in the reports are counted, and never delivered.
"""

import dataclasses
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import partial
from operator import attrgetter
from typing import NamedTuple, cast

import trio

from actors.accounting import Fault, Physical
from actors.barrier import MOST_CHECKPOINTS, Barrier, in_waves
from actors.channel import InboxChannel, OutboxChannel
from actors.errors import RunError
from actors.mail_limit import MailLimit
from actors.network import Network, merged, raise_first
from actors.node import Inbox, Program
from actors.payloads import NotPlainError, copy_of
from actors.rules import Faults, Rules, Shard
from actors.state import Transmission, VertexState
from actors.transport import Transport
from actors.vertex import Common, Vertex, run_vertex
from protocol.passes.synchronizer import Outgoing, Synchronizer

_Buffer = defaultdict[int, list[VertexState]]
"""The guests' reports, by logical round."""
_NEGLIGIBLE = 1e-18
_MOST_TRIES = 2000
_STALLED = (
    "the synchronizer stalled in round {round}: "
    "it cannot hide a crash, or links that lose next to everything"
)


class _SynchronizedVertex:
    """One program behind its synchronizer. To the program's node, this is the inbox channel."""

    def __init__(self, host: Vertex, rules: Rules, buffer: _Buffer) -> None:
        self._host, self._strict, self._buffer = host, rules.strict, buffer
        self.synchronizer = Synchronizer(host, rules.faults.delay if rules.faults else 0)
        self.state = VertexState(host.id, host.phase, cast(InboxChannel, self))

    async def serve_neighbors(self) -> None:
        """After the program has ended, its neighbors still need the synchronizer."""
        await self.synchronizer.wait(self._report_and_send(), math.inf, False)

    async def receive(self, task: object) -> Inbox:
        state = self.state
        # Helper tasks get all their checkpoints: with other guests running, there is no quiet.
        for _ in range(MOST_CHECKPOINTS if state.has_helpers else 0):
            await trio.lowlevel.cancel_shielded_checkpoint()
        outgoing = self._report_and_send()
        inbox = await self.synchronizer.wait(outgoing, state.until, state.wakes_on_mail)
        state.round, state.waiting = int(self.synchronizer.round), False
        if self._strict:
            with suppress(NotPlainError):  # The coordinator refuses it when it gets this far.
                inbox = Inbox((sender, copy_of(message)) for sender, message in inbox)
        return inbox

    def _report_and_send(self) -> Outgoing:
        outgoing = self.report(self.state.round).outgoing or ()
        return [(recipients, message) for _, recipients, message, _ in outgoing]

    def report(self, round: int) -> VertexState:
        """Leave a copy of the state in the buffer, for that logical round."""
        state, report = self.state, copy(self.state)
        self._buffer[round].append(report)
        state.outgoing = state.events = state.first_commit = None
        self._host.phase = str(state.phase)
        return report


class _LinkStatus(NamedTuple):
    """What one shard tells every rank after a physical round."""

    failure: RunError | None
    slowest: float
    messages: int
    alarm: float
    transmissions: list[Transmission]


class SynchronizedNetwork(Network):
    """To the coordinator, its rounds are logical. Those of `Network` beneath are physical."""

    def __init__(
        self, shard: Shard, program: Program, rules: Rules, barrier: Barrier, transport: Transport
    ) -> None:
        super().__init__(
            shard, program, dataclasses.replace(rules, strict=False), barrier, transport
        )
        self._of_hosts = self.common
        unread = OutboxChannel[VertexState]()  # The guests report through the buffer.
        unread.send_nowait = lambda state: None
        self.common = Common(shard, rules, self.common.limit, barrier.watchdog, unread)
        self.common.packets_seen = True
        self._of_hosts.limit = MailLimit(sys.maxsize, shard.n, 0)
        self._buffer = _Buffer(list)
        self._guests: dict[int, _SynchronizedVertex] = {}
        self._moving: dict[int, _SynchronizedVertex] = {}
        """The guests that have neither crashed nor been given up."""
        self._latest: dict[int, VertexState] = {}
        self._statuses: list[_LinkStatus] = []
        self._faults: list[Fault] = []
        self._link_faults: list[Fault] = []
        self._logical = self._messages = 0

    def _start(self, program: Program) -> Iterator[int]:
        hosts, guests = list(self._of_hosts.new_states()), self._guests
        for at, host in enumerate(hosts):
            guests[host.id] = _SynchronizedVertex(
                Vertex(self._of_hosts, at, host), self.common.rules, self._buffer
            )
        self._moving = dict(guests)
        for wave in in_waves(self._admitted(hosts)):
            with self.barrier.watchdog.starting_vertices():
                for at, host in wave:
                    guest, common = guests[host.id], self.common
                    node = Vertex(common, at, guest.state)
                    task = partial(
                        run_vertex, program, node, guest.state, common, guest.serve_neighbors
                    )
                    self.barrier.nursery.start_soon(task, name="vertex")
            yield len(wave)

    async def reports(self) -> list[VertexState]:
        if not self._statuses:
            await self._finish_round()
        await self._catch_up()
        self.physical = Physical(self._round, self._messages)
        due = sorted(round for round in self._buffer if round <= self._logical)
        reports = [report for round in due for report in self._buffer.pop(round)]
        for report in reports:
            report.counted_in = self._latest.get(report.id, report).counted_in
            self._latest[report.id] = report
        return sorted(reports, key=attrgetter("id"))

    def next_alarm(self) -> float:
        reports = (self._latest[id] for id in self._moving)
        return min((*self._buffer, *(r.until for r in reports if not r.done)), default=math.inf)

    def dispatch(
        self, transmissions: list[Transmission]
    ) -> tuple[list[list[Transmission]], list[Fault]]:
        return [[] for _ in range(self.transport.size)], []

    def advance(self, round: int, transmissions: list[Transmission]) -> None:
        self._logical = round

    def hidden_faults(self) -> list[Fault]:
        faults, self._faults = self._faults, []
        return faults

    async def _catch_up(self) -> None:
        """Run the links until every guest has passed the logical round, or never will."""
        silence = _longest_silence(self.common.rules.faults or Faults())
        pulses: dict[int, int] | None = None
        since = self._round
        while min(status.slowest for status in self._statuses) < self._logical:
            messages = sum(status.messages for status in self._statuses)
            due = self._round + 1 if messages else min(status.alarm for status in self._statuses)
            if due == math.inf:
                self._give_up(self._pulse_counts())
            elif self._round > since + silence:
                if pulses is not None:
                    self._give_up(pulses)
                pulses, since = self._pulse_counts(), self._round
            else:
                self._messages += messages
                self._faults += [
                    fault._replace(physical_round=int(due)) for fault in self._link_faults
                ]
                super().advance(int(due), merged(status.transmissions for status in self._statuses))
                await self._finish_round()

    async def _finish_round(self) -> None:
        transmissions: list[Transmission] = []
        for host in await super().reports():
            transmissions += host.outgoing or ()
            host.outgoing = None
            if host.failure:
                self._record_crash(host)
        by_rank, self._link_faults = super().dispatch(transmissions)
        messages = sum(len(recipients) for _, recipients, _, _ in transmissions)
        status = _LinkStatus(
            self.barrier.failure, self._slowest(), messages, super().next_alarm(), []
        )
        self._statuses = self.transport.exchange(
            [status._replace(transmissions=share) for share in by_rank]
        )
        raise_first(status.failure for status in self._statuses)

    def _record_crash(self, host: VertexState) -> None:
        """A crash goes into the buffer after all that the guest has done."""
        guest = self._guests[host.id]
        self._moving.pop(host.id, None)
        report = guest.report(max(self._logical, guest.state.round + 1) if self._round else 0)
        report.failure, report.done = host.failure, True

    def _slowest(self) -> float:
        return min((guest.synchronizer.round for guest in self._moving.values()), default=math.inf)

    def _pulse_counts(self) -> dict[int, int]:
        return {id: guest.synchronizer.pulse for id, guest in self._moving.items()}

    def _give_up(self, pulses: dict[int, int]) -> None:
        """If no guest that is behind has passed its count in `pulses`, give up all that have not.

        The guest with the fewest pulses lacks only frames that are being resent to it. So it
        moves within `_longest_silence`, unless a neighbor has crashed or a link loses everything.
        """
        guests = self._moving.values()
        moved = [guest for guest in guests if guest.synchronizer.pulse > pulses[guest.state.id]]
        if any(
            self.transport.share(any(guest.synchronizer.round < self._logical for guest in moved))
        ):
            return
        self._moving, self.no_round_due = {guest.state.id: guest for guest in moved}, _STALLED
        self._statuses = [
            status._replace(slowest=slowest)
            for status, slowest in zip(
                self._statuses, self.transport.share(self._slowest()), strict=True
            )
        ]


def _longest_silence(faults: Faults) -> int:
    """The physical rounds in which a frame that is resent after each round trip gets through."""
    tries = math.log(_NEGLIGIBLE) / math.log(faults.loss) if 0 < faults.loss < 1 else 0
    return (2 + 2 * faults.delay) * (2 + min(math.ceil(tries), _MOST_TRIES))
