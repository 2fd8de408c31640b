"""Running a program that is told something other than the network's own IDs, n and Δ.

With other IDs, it sees only those: its own, its neighbors', and those of the senders of its mail.
Under port numbering it sees ports in their place, and has no ID.
"""

from collections.abc import Awaitable, Hashable, Iterable
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple

from actors.hosting import Seed
from actors.node import Inbox, Node, Program
from protocol.hosting.guest import Guest
from protocol.naming import LabelOf, relabeled


class View(NamedTuple):
    """What all vertices are told."""

    n: int
    max_degree: int
    id_space: int
    streams_by_id: bool
    vertex_fields: frozenset[str]
    """The fields of events that name vertices."""


class Renamed(NamedTuple):
    """A vertex's input, with the names that it knows from the start."""

    id: int | None
    """`None` under port numbering."""
    neighbors: tuple[int, ...]
    """Their IDs or ports, in the order of the network's own."""
    input: Any


def viewed(node: Node, program: Program, view: View) -> Awaitable[None]:
    kind = _Told
    if type(node.input) is Renamed:
        kind = _WithPorts if node.input.id is None else _WithNames
    return kind(node, view).run(program)


class _Told(Guest):
    def __init__(self, node: Node, view: View) -> None:
        super().__init__(node, node.phase)
        self.n, self.max_degree, self._id_space = view.n, view.max_degree, view.id_space


class _WithNames(_Told):
    def __init__(self, node: Node, view: View) -> None:
        super().__init__(node, view)
        self._id, names, self.input = node.input
        self.neighbors = tuple(sorted(names))
        self._name_of = dict(zip(node.neighbors, names, strict=True))
        self._real_id_of: dict[int, int] = dict(zip(names, node.neighbors, strict=True))
        if view.streams_by_id:
            self.reseed((self.seed[0], self.id))

    def _outside(self, neighbor: int) -> Any:
        """For a stranger, this is text, which the network refuses and quotes."""
        real_id = self._real_id_of.get(neighbor)
        return f"{'port' if self.anonymous else 'ID'} {neighbor}" if real_id is None else real_id

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        recipients = None if to is None or to is self.neighbors else map(self._outside, to)
        self._in_phase().broadcast(message, recipients)

    async def _wait(self, until: float, on_mail: bool) -> Inbox:
        """Takes the mail round by round, to put each round's in the order of the new names."""
        node, name_of, inbox = self._in_phase(), self._name_of, Inbox()
        while node.round < until and not (on_mail and inbox):
            mail = [
                (name_of[sender], message) for sender, message in await node.receive(until, True)
            ]
            inbox += sorted(mail, key=itemgetter(0))
        return inbox


class _WithPorts(_WithNames):
    """A port means nothing outside its vertex, so outputs and events name the neighbor itself."""

    def __init__(self, node: Node, view: View) -> None:
        super().__init__(node, view)
        self._vertex_fields = view.vertex_fields

    @property
    def seed(self) -> Seed:
        """The network's own seed holds the vertex's index, so a random number stands for it."""
        own = self._outer.seed
        return self._seed or (own[0], Random(f"ports/{own}").getrandbits(128))

    def _neighbor(self, port: Any) -> Any:
        if type(port) in (tuple, list, set, frozenset):
            return type(port)(map(self._neighbor, port))
        real_id = self._real_id_of.get(port) if type(port) in (int, LabelOf) else None
        if real_id is None and type(port) is LabelOf:
            raise self.mistake(f"named port {port} in round {{round}}, and has no such port")
        if real_id is None:
            return str(port) if type(port) is int else port  # The log would take it for an ID.
        return LabelOf(real_id)

    def _named(self, value: Any) -> Any:
        return relabeled(value, lambda port: self._neighbor(LabelOf(port)))

    def log(self, event: str, /, **fields: object) -> None:
        if self.logging:
            fields = {
                name: self._neighbor(value) if name in self._vertex_fields else self._named(value)
                for name, value in fields.items()
            }
        super().log(event, **fields)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        super().commit(self._named(output), provisional=provisional)
