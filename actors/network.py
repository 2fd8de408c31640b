"""One shard's vertices with their mail and links: all that the coordinator moves."""

from collections.abc import Iterable
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from actors.accounting import Fault, Physical
from actors.barrier import Barrier
from actors.errors import RunError
from actors.links import Links
from actors.node import Program
from actors.post import PostOffice
from actors.rules import Rules, Shard
from actors.transport import Transport
from actors.vertex import Common, Letter, Vertex

Item = TypeVar("Item", bound=tuple[Any, ...])


class Network:
    """A round is `reports`, `dispatch`, an exchange between the ranks, and `advance`."""

    dead_end = "deadlock in round {round}: all vertices wait for mail that cannot come"
    """What it means that no round is due."""
    physical: Physical | None = None

    def __init__(self, shard: Shard, rules: Rules, barrier: Barrier, transport: Transport) -> None:
        self._shard, self._rules, self._barrier, self._transport = shard, rules, barrier, transport
        self._post = PostOffice(shard, rules.strict)
        self.links = Links(rules.faults, rules.seed, rules.events is None) if rules.faults else None
        self._round = 0
        self._waves: Iterable[int] = ()
        self._crashed: list[Vertex] = []

    def start(self, program: Program) -> None:
        common = Common(self._shard, self._rules, self._barrier.outbox, self._barrier.request)
        vertices = (Vertex(common, position) for position in range(len(self._shard.ids)))
        self._waves = self._barrier.start(self._admitted(vertices), program)

    def _admitted(self, vertices: Iterable[Vertex]) -> Iterable[Vertex]:
        """The vertices that do not crash before they start."""
        if self.links:
            vertices = list(filter(self.links.admit, vertices))
            self._crashed = self._crash()
        return vertices

    async def reports(self) -> list[Vertex]:
        """The vertices that ran or crashed in this round, in order of ID."""
        reported = await self._barrier.gather(self._waves)
        if self.links:
            self.links.silence(self._round + 1)
        reported += self._crashed
        reported.sort(key=attrgetter("_id"))
        self._post.park(reported)
        return reported

    def next_alarm(self) -> float:
        """The first round in which something happens if nothing more is sent, or infinity."""
        alarm = self._post.next_alarm()
        return min(alarm, self.links.next_alarm()) if self.links else alarm

    def dispatch(self, letters: list[Letter]) -> tuple[list[list[Letter]], list[Fault]]:
        """The letters for each rank, and what the links do to them in the next round."""
        faults: list[Fault] = []
        if self.links:
            letters, faults = self.links.carry(letters, self._round + 1)
        return self._post.route(letters, self._transport.rank, self._transport.size), faults

    def advance(self, round: int, letters: list[Letter]) -> None:
        """End `round`: deliver its letters, and wake the vertices that wait for it."""
        self._round = round
        if self.links:
            letters, self._crashed = self.links.arrive(letters, round), self._crash()
        self._waves = self._post.deliver(round, letters)

    def _crash(self) -> list[Vertex]:
        victims = self.links.crash(self._round) if self.links else []
        for vertex in victims:
            self._post.forget(vertex)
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
