"""Guests with rounds of their own, which the host runs one step at a time.

A stepped guest is a coroutine and no task. Its host puts mail into `mail`, calls `advance` when a
virtual round has ended, and takes what it sent out of `outbox`. So one vertex can run many.
"""

import math
import types
from collections.abc import Awaitable, Coroutine, Generator, Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from actors.hosting import HostNode, Packet, has_packets, strangers
from actors.node import Inbox, Node, Program
from protocol.hosting.guest import Guest
from protocol.hosting.phases import phase_in_call
from protocol.hosting.sorter import sorter_of

_WAITING = object()
"""What a guest yields to its host."""
_SHARE_PER_NEIGHBOR, _OVERHEAD = 50, 7
"""A guest's share of the limit on mail, and what each send counts extra, as in the network."""
_MOST_CLOSING_STEPS = 1000
_NOTE = "In its call of "


class _CallerEnded(BaseException):
    """The caller has ended, and so must the called program."""


Sent = tuple[tuple[int, ...], Hashable, str]
"""Recipients, message and phase."""


@types.coroutine
def _suspended() -> Generator[object, Inbox, Inbox]:
    return (yield _WAITING)


class SteppedGuest(Guest):
    __slots__ = (
        "_budget", "_coroutine", "_hides_packets", "_load", "_phase", "_prefix",
        "_request", "_until", "alarm", "built_in", "done", "mail", "on_mail", "outbox",
        "outer_phase", "output", "running",
    )  # fmt: skip

    def __init__(self, outer: Node, phase: str, prefix: str = "", budget: int | None = None):
        """`prefix` goes before its phases. After `budget` rounds it ends, finished or not."""
        self._prefix, self._budget = prefix, math.inf if budget is None else budget
        super().__init__(outer, phase)
        self.built_in = False
        """A built-in program can do with a short random stream, and makes its calls at once."""
        self.mail = Inbox()
        self.outbox: list[Sent] = []
        self._load = 0
        """What the outbox, after its first entry, counts toward the limit on mail."""
        self._until: float = math.inf
        """The virtual round that the program waits for."""
        self.alarm: float = math.inf
        """The virtual round in which it needs `advance`, even without mail."""
        self.on_mail = False
        """Whether it needs `advance` in any round that brings mail."""
        self._hides_packets = False
        """Whether the program waits, and has made no call that could take a neighbor's packets."""
        self.done = False
        """Whether `output` is the call's result. The program may go on relaying after that."""
        self.running = True
        """Whether it may yet need `advance`."""
        self.output: Any = None
        self._coroutine: Coroutine[Any, Any, None] | None = None
        self._request: object = _WAITING
        """What the program yielded last."""

    @property
    def returned(self) -> bool:
        return self._coroutine is None

    @property
    def phase(self) -> str:
        return self._phase

    @phase.setter
    def phase(self, phase: str) -> None:
        self._phase = phase
        self.outer_phase = phase_in_call(self._prefix, phase) if self._prefix else phase

    def _in_phase(self) -> HostNode:
        self._outer.phase = self.outer_phase
        return self._outer

    def start(self, program: Program) -> None:
        """Run the program up to its first wait."""
        self._coroutine = self.run(program)
        self._resume(None)
        if self._budget == 0:
            self._end_of_budget(0)

    def advance(self, round: int) -> None:
        """The virtual round `round` has ended. Run the program on, if its wait is over."""
        if self._hides_packets and has_packets(self.mail):
            sorter_of(self).packets += self.mail.of(Packet)
            self.mail = Inbox(pair for pair in self.mail if type(pair[1]) is not Packet)
        if round >= self._until or (self.on_mail and self.mail):
            inbox, self.mail = self.mail, Inbox()
            self.round, self._waiting = round, False
            self._resume(inbox)
        if round >= self._budget:
            self._end_of_budget(round)

    def _resume(self, inbox: Inbox | None) -> None:
        assert self._coroutine
        self._until, self.on_mail, self._hides_packets = math.inf, False, False
        try:
            try:
                self._request = self._coroutine.send(inbox)
            except StopIteration:
                self._on_return()
            if self._request is not _WAITING:
                deed = "waited for something other than a round, in round {round}"
                remedy = ". A called program cannot sleep, start tasks, or use its caller's node."
                raise self.mistake(deed, remedy)
        except Exception as error:
            self._on_error(error)
            self._stop()  # The caller may catch the error, and go on.
            raise
        self.alarm = self._until if self._until < self._budget else self._budget
        self.running = self.on_mail or self.alarm < math.inf or not self.done

    def _on_return(self) -> None:
        self._coroutine = self._random = None  # The guest is kept, and a stream takes 2.5 KB.
        if self._waiting:
            self.receive(math.inf, True)  # Raises, since the last wait was not awaited.
        if not self.committed:
            raise self.mistake("returned in round {round} without calling node.commit") from None

    def _on_error(self, error: Exception) -> None:
        """The program has failed. A subclass may say where."""

    def _stop(self) -> None:
        """Never run the program again, and drop what it has sent in this step."""
        self.on_mail = self.running = False
        self._until = self.alarm = math.inf
        self.outbox.clear()

    def _end_of_budget(self, round: int) -> None:
        self.round = round
        self._stop()
        if not self.done:
            self._finish()

    def _finish(self) -> None:
        self.done = True

    @types.coroutine
    def close(self) -> Generator[object, object, None]:
        """End the program, so that its `finally` and `with` blocks do.

        What these wait for, such as the tasks of a nursery, is passed on to the host's own task.
        """
        coroutine, request, self._coroutine = self._coroutine, self._request, None
        if coroutine:
            with suppress(BaseException):
                for _ in range(_MOST_CLOSING_STEPS):
                    if request is _WAITING:
                        request = coroutine.throw(_CallerEnded())
                    else:
                        request = coroutine.send((yield request))

    def _begin_wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        if self.sorter or self._waiting or until <= self.round:
            return super()._begin_wait(until, on_mail)
        self._until, self.on_mail = until, on_mail
        self._waiting, self._hides_packets = True, not self.built_in
        return _suspended()

    def _timed_wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        self._until, self.on_mail = until, on_mail
        return _suspended()

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        try:
            hash(message)
        except TypeError:
            self._outer.broadcast(message, ())  # Raises the runtime's own error.
        recipients = self.neighbors
        if to is not None and to is not recipients:
            recipients = self.checked(tuple(to), "sent to {1}")
        if not recipients:
            return
        self._load = self._load + len(recipients) + _OVERHEAD if self.outbox else 0
        if self._load > _SHARE_PER_NEIGHBOR * len(self.neighbors):
            self.count_excess_in_call(len(recipients), self.call_name)
        self.outbox.append((recipients, message, self.outer_phase))

    def sent_once_to_all(self) -> bool:
        """Whether the outbox holds just one broadcast to all neighbors."""
        return len(self.outbox) == 1 and self.outbox[0][0] is self.neighbors

    def checked(self, others: tuple[int, ...], deed: str) -> tuple[int, ...]:
        """`others`, if they are all neighbors."""
        if wrong := strangers(others, self.neighbors):
            deed += ", which is not its neighbor in this call, in round {round}"
            raise self.mistake(deed, neighbor=wrong[0])
        return others

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        self.checked((neighbor,), "asked for the edge to {1}")
        return super().edge(neighbor)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        self.output, self.committed = output, True
        self._finish()


class Called(NamedTuple):
    """What the guests of one call have in common."""

    program: str
    """The name of the program, such as `hss`."""
    name: str
    """The name of the call, such as `my_step/hss#2`."""
    prefix: str
    """Of its phases."""
    first_phase: str
    budget: int | None
    """The virtual rounds after which it ends, finished or not."""

    @property
    def relay_phase(self) -> str:
        return f"{self.prefix}/relay"


class Callee(SteppedGuest):
    """The node of a called program. It says in the log which call an event belongs to."""

    __slots__ = ("_called",)

    def __init__(self, outer: Node, called: Called) -> None:
        super().__init__(outer, called.first_phase, called.prefix, called.budget)
        self._called, self.call_name = called, called.name

    def _on_error(self, error: Exception) -> None:
        if not any(note.startswith(_NOTE) for note in getattr(error, "__notes__", ())):
            error.add_note(f"{self._where()}, in virtual round {self.round}.")

    def _where(self) -> str:
        return f"{_NOTE}{self._called.name[-100:]}"

    def log(self, event: str, /, **fields: object) -> None:
        self._in_phase().log(event, **self._stamped(fields))

    def _stamped(self, fields: dict[str, object]) -> dict[str, object]:
        """An event of a call inside this one has its stamp already."""
        if "virtual_round" in fields:
            return fields
        for name in fields.keys() & {"edge", "id_space"}:  # These mark events on a line graph.
            fields[f"{name}_"] = fields.pop(name)
        return {"virtual_round": self.round, **fields}

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        if self.committed:
            raise self.mistake("committed a second time in round {round}")
        if provisional:
            return self.log("provisional", output=output)
        self.output, self.committed = output, True
        return self._finish() if self._called.budget is None else None

    def _finish(self) -> None:
        self.done, called = True, self._called
        if self.logging:
            fields = {"program": called.program, "call": called.name, "virtual_rounds": self.round}
            self.log("return", **fields, output=self.output)
        else:  # The result needs only this much.
            self._outer.log("return", call=called.name, virtual_rounds=self.round)
