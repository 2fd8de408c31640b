"""What a call sends: its guest's messages, and news of when it starts and pauses."""

from functools import lru_cache
from typing import NamedTuple

from actors.hosting import HostNode, Packet
from protocol.hosting.stepped import SteppedGuest


class Hold(NamedTuple):
    """Its packet's round is the last that the sender has sent."""


class Go(NamedTuple):
    offset: int


class Signature(NamedTuple):
    """What neighbors must agree on to be in the same call."""

    program: str
    on_subgraph: bool
    distance: int
    edges: bool
    rounds: int | None

    def __str__(self) -> str:
        words = ["among=…"] * self.on_subgraph + ["edges=True"] * self.edges
        words += [f"distance={self.distance}"] * (self.distance > 1)
        words += [f"rounds={self.rounds}"] * (self.rounds is not None)
        return f"{self.program} with {', '.join(words)}" if words else self.program


Site = tuple[int, int]
"""A line of the caller's program, and how often this vertex had made a call from it before."""


class Start(NamedTuple):
    """Rides on the first packet to each neighbor."""

    signature: Signature
    site: Site | None
    offset: int
    """The real round in which the guest's clock would read 0, if it never paused."""


shared_start = lru_cache(maxsize=256)(Start)  # Equal starts are one object, which compares fast.


class SendingCall:
    """One call at one vertex, as far as it sends. Subclasses decide when its rounds end."""

    __slots__ = ("_node", "guest", "number", "start")

    _node: HostNode
    number: int
    """How many calls this vertex had made before."""
    guest: SteppedGuest
    start: Start

    def _announce(self, round: int) -> None:
        """Send the start, which crosses in virtual round `round`, and what the guest has sent.

        A guest that fails at once needs this too, or the neighbors would pair the wrong calls.
        """
        if self.guest.sent_once_to_all():
            self._send_outbox(1, self.start)
        else:
            self._tell(Go(self.start.offset), round, self.start)
            self._send_outbox(1)

    def _tell(self, news: Hold | Go, round: int, start: Start | None = None) -> None:
        self._node.phase = self.guest.outer_phase
        self._node.broadcast(Packet(self.number, round, news, start), self.guest.neighbors)

    def _send_outbox(self, round: int, start: Start | None = None) -> None:
        node, outbox = self._node, self.guest.outbox
        for recipients, message, node.phase in outbox:
            fields = self.number, round, message, start
            node.broadcast(tuple.__new__(Packet, fields), recipients)  # Quicker than the class.
        outbox.clear()
