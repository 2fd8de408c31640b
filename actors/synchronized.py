"""A network whose programs run behind a synchronizer, seen in the programs' own rounds.

Each vertex has a wire, which is an ordinary vertex on the faulty links, and a guest, which is the
program's node. The synchronizer joins the two, and only it ever gives the guest mail or time.

Guests run ahead of each other. At each wait, a guest leaves a page in a diary: what it has sent,
logged and committed. To report a logical round, the links run until every guest has passed it, and
its pages are read out. So the coordinator counts, logs and ends the run as it does the clean one.
Nothing flows back: the letters on the pages are counted, and never delivered.
"""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Awaitable
from contextlib import suppress
from copy import copy
from operator import attrgetter
from typing import Any, NamedTuple, cast

from trio.lowlevel import Task, current_task

from actors.accounting import Fault, Physical
from actors.barrier import Barrier
from actors.errors import RunError
from actors.eviction import Evicted
from actors.network import Network, merged, raise_first
from actors.node import Carrier, Inbox, Letters, Program
from actors.payloads import NotPlainError, copy_of
from actors.rules import Faults, Rules, Shard
from actors.tasks import let_run
from actors.transport import Transport
from actors.vertex import Common, Letter, Vertex

_NEGLIGIBLE = 1e-18
_MOST_TRIES = 2000
_STALLED = (
    "the synchronizer stalled in round {round}: "
    "it cannot hide a crash, or links that lose next to everything"
)


class _Diary(defaultdict[int, list[Vertex]]):
    """The pages by logical round. To a guest, it is the outbox."""

    def send_nowait(self, guest: "_Guest") -> None:
        self[guest._round].append(guest._page())


class _Guest(Vertex):
    __slots__ = ("_carrier", "_sending", "_task", "_wire")
    _carrier: Carrier
    _wire: Vertex
    _sending: Letters
    _task: Task

    def _page(self) -> Vertex:
        page = copy(self)
        self._sending = [(recipients, message) for _, recipients, message, _ in self._letters]
        self._letters, self._events, self._fresh = [], [], None
        self._wire.phase = str(self.phase)
        return page

    async def _live(self, program: Program) -> None:
        self._task = current_task()
        await super()._live(program)
        if not self._waiting:
            with suppress(Evicted):
                await self._carrier.wait(self._sending, math.inf, False)

    def _wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        if self._waiting:
            self._halt(self._not_awaited())
        self._waiting, self._until, self._on_mail = True, until, on_mail
        return self._carried()

    async def _carried(self) -> Inbox:
        if self._task.child_nurseries:
            await let_run([self._task])
        self._outbox.send_nowait(self)
        inbox = await self._carrier.wait(self._sending, self._until, self._on_mail)
        self._round, self._waiting = int(self._carrier.round), False
        if self._rules.strict:
            with suppress(NotPlainError):  # The coordinator refuses it when it gets this far.
                inbox = Inbox((sender, copy_of(message)) for sender, message in inbox)
        return inbox


class _Status(NamedTuple):
    """What one shard tells every rank after a physical round."""

    failure: RunError | None
    slowest: float
    messages: int
    alarm: float
    letters: list[Letter]


class SynchronizedNetwork(Network):
    """To the coordinator, its rounds are logical. Those of `Network` beneath are physical."""

    def __init__(self, shard: Shard, rules: Rules, barrier: Barrier, transport: Transport) -> None:
        super().__init__(shard, dataclasses.replace(rules, strict=False), barrier, transport)
        self._guest_rules, self._diary = rules, _Diary(list)
        self._guests: dict[int, _Guest] = {}
        self._moving: dict[int, _Guest] = {}
        """The guests that have neither crashed nor been given up."""
        self._latest: dict[int, Vertex] = {}
        self._statuses: list[_Status] = []
        self._faults: list[Fault] = []
        self._mishaps: list[Fault] = []
        self._logical = self._messages = 0

    def start(self, program: Program) -> None:
        shard, rules, guests = self._shard, self._guest_rules, self._guests
        assert rules.carrier
        of_guests = Common(shard, rules, cast(Any, self._diary), self._barrier.request)
        of_wires = Common(shard, self._rules, self._barrier.outbox, self._barrier.request)
        for position, id in enumerate(shard.ids):
            guest = guests[id] = _Guest(of_guests, position)
            guest._wire = Vertex(of_wires, position)
            guest._carrier = rules.carrier(guest._wire)
        self._moving = dict(guests)
        wires = self._admitted(guest._wire for guest in guests.values())
        self._waves = self._barrier.start((guests[wire._id] for wire in wires), program)

    async def reports(self) -> list[Vertex]:
        if not self._statuses:
            await self._finish_round()
        await self._catch_up()
        self.physical = Physical(self._round, self._messages)
        due = sorted(round for round in self._diary if round <= self._logical)
        pages = [page for round in due for page in self._diary.pop(round)]
        for page in pages:
            page._counted_in = self._latest.get(page._id, page)._counted_in
            self._latest[page._id] = page
        return sorted(pages, key=attrgetter("_id"))

    def next_alarm(self) -> float:
        pages = (self._latest[id] for id in self._moving)
        return min((*self._diary, *(p._until for p in pages if not p._done)), default=math.inf)

    def dispatch(self, letters: list[Letter]) -> tuple[list[list[Letter]], list[Fault]]:
        return [[] for _ in range(self._transport.size)], []

    def advance(self, round: int, letters: list[Letter]) -> None:
        self._logical = round

    def hidden_faults(self) -> list[Fault]:
        faults, self._faults = self._faults, []
        return faults

    async def _catch_up(self) -> None:
        """Run the links until every guest has passed the logical round, or never will."""
        silence = _longest_silence(self._rules.faults or Faults())
        census: dict[int, int] | None = None
        since = self._round
        while min(status.slowest for status in self._statuses) < self._logical:
            messages = sum(status.messages for status in self._statuses)
            due = self._round + 1 if messages else min(status.alarm for status in self._statuses)
            if due == math.inf:
                self._give_up(self._census())
            elif self._round > since + silence:
                if census is not None:
                    self._give_up(census)
                census, since = self._census(), self._round
            else:
                self._messages += messages
                self._faults += [fault._replace(physical_round=int(due)) for fault in self._mishaps]
                super().advance(int(due), merged(status.letters for status in self._statuses))
                await self._finish_round()

    async def _finish_round(self) -> None:
        letters: list[Letter] = []
        for wire in await super().reports():
            letters += wire._letters
            wire._letters.clear()
            if wire._failure:
                self._bury(self._guests[wire._id])
        bags, self._mishaps = super().dispatch(letters)
        messages = sum(len(recipients) for _, recipients, _, _ in letters)
        status = _Status(self._barrier.failure, self._slowest(), messages, super().next_alarm(), [])
        self._statuses = self._transport.exchange([status._replace(letters=bag) for bag in bags])
        raise_first(status.failure for status in self._statuses)

    def _bury(self, guest: _Guest) -> None:
        """A crash goes into the diary after all that the guest has done."""
        self._moving.pop(guest._id, None)
        page = guest._page()
        page._failure, page._done = guest._wire._failure, True
        self._diary[max(self._logical, guest._round + 1) if self._round else 0].append(page)

    def _slowest(self) -> float:
        return min((guest._carrier.round for guest in self._moving.values()), default=math.inf)

    def _census(self) -> dict[int, int]:
        return {id: guest._carrier.pulse for id, guest in self._moving.items()}

    def _give_up(self, census: dict[int, int]) -> None:
        """If no guest that is behind has moved since the census, stop waiting for all that stand.

        The guest with the fewest pulses lacks only frames that are being resent to it. So it
        moves within `_longest_silence`, unless a neighbor has crashed or a link loses everything.
        """
        guests = self._moving.values()
        moved = [guest for guest in guests if guest._carrier.pulse > census[guest._id]]
        if any(self._share(any(guest._carrier.round < self._logical for guest in moved))):
            return
        self._moving, self.dead_end = {guest._id: guest for guest in moved}, _STALLED
        self._statuses = [
            status._replace(slowest=slowest)
            for status, slowest in zip(self._statuses, self._share(self._slowest()), strict=True)
        ]

    def _share(self, value: Any) -> list[Any]:
        return self._transport.exchange([value] * self._transport.size)


def _longest_silence(faults: Faults) -> int:
    """The physical rounds in which a frame that is resent after each round trip gets through."""
    tries = math.log(_NEGLIGIBLE) / math.log(faults.loss) if 0 < faults.loss < 1 else 0
    return (2 + 2 * faults.delay) * (2 + min(math.ceil(tries), _MOST_TRIES))
