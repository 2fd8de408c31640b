"""Guests with rounds of their own, which the host runs one step at a time.

A stepped guest is a coroutine and no task. Its host puts mail into `mail`, calls `advance` when a
virtual round has ended, and takes what it sent out of `outbox`. So one vertex can run many.
"""

import math
import types
from collections.abc import Awaitable, Coroutine, Generator, Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from actors.hosting import HostNode
from actors.node import Inbox, Node, Program
from protocol.hosting.guest import Guest

_WAITING = object()
"""What a guest yields to its host."""
_MOST_MESSAGES = 100_000
"""A guest that sends so many in one round, beyond 100 for each neighbor, is in an endless loop."""
_MOST_CLOSING_STEPS = 1000
_NOTE = "In its call of "


class _Closed(BaseException):
    """The caller has ended, and so must the called program."""


class Sent(NamedTuple):
    recipients: tuple[int, ...]
    message: Hashable
    phase: str


@types.coroutine
def _suspended() -> Generator[object, Inbox, Inbox]:
    return (yield _WAITING)


class SteppedGuest(Guest):
    __slots__ = (
        "_coroutine", "_members", "_request", "alarm", "done", "mail", "on_mail", "outbox",
        "output",
    )  # fmt: skip

    def __init__(self, outer: Node, phase: str) -> None:
        super().__init__(outer, phase)
        self.mail, self.outbox = Inbox(), list[Sent]()
        self.alarm: float = math.inf
        """The virtual round in which it needs `advance`, even without mail."""
        self.on_mail = False
        """Whether it needs `advance` in any round that brings mail."""
        self.done = False
        """Whether `output` is the call's result. The program may go on relaying after that."""
        self.output: Any = None
        self._coroutine: Coroutine[Any, Any, None] | None = None
        self._request: object = _WAITING
        """What the program yielded last."""
        self._members: frozenset[int] | None = None

    @property
    def running(self) -> bool:
        return self.on_mail or self.alarm < math.inf or not self.done

    @property
    def returned(self) -> bool:
        return self._coroutine is None

    @property
    def outer_phase(self) -> str:
        """Its phase, as the host's node knows it."""
        return self.phase

    def _in_phase(self) -> HostNode:
        self._outer.phase = self.outer_phase
        return self._outer

    def start(self, program: Program) -> None:
        """Run the program up to its first wait."""
        self._coroutine = self.run(program)
        self._resume(None)

    def advance(self, round: int) -> None:
        """The virtual round `round` has ended. Run the program on, if its wait is over."""
        if round >= self.alarm or (self.on_mail and self.mail):
            inbox, self.mail = self.mail, Inbox()
            self.round, self._waiting = round, False
            self._resume(inbox)

    def _resume(self, inbox: Inbox | None) -> None:
        assert self._coroutine
        self.alarm, self.on_mail = math.inf, False
        try:
            self._request = self._coroutine.send(inbox)
        except StopIteration:
            self._coroutine = self._members = None
            if self._waiting:
                self.receive(math.inf, True)  # Raises, since the last wait was not awaited.
            if not self.committed:
                deed = "returned in round {round} without calling node.commit"
                raise self.mistake(deed) from None
        if self._request is not _WAITING:
            deed = "waited for something other than a round, in round {round}"
            remedy = ". A called program cannot sleep, start tasks, or use its caller's node."
            raise self.mistake(deed, remedy)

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
                        request = coroutine.throw(_Closed())
                    else:
                        request = coroutine.send((yield request))

    def _timed_wait(self, until: float, on_mail: bool) -> Awaitable[Inbox]:
        self.alarm, self.on_mail = until, on_mail
        return _suspended()

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        try:
            hash(message)
        except TypeError:
            self._outer.broadcast(message, ())  # Raises the runtime's own error.
        recipients = self.neighbors
        if to is not None and to is not recipients:
            recipients = self.checked(tuple(to), "sent to {1}")
        if recipients:
            self.outbox.append(Sent(recipients, message, self.outer_phase))
            if len(self.outbox) > _MOST_MESSAGES + 100 * len(self.neighbors):
                deed = f"sent over {_MOST_MESSAGES:,} messages in round {{round}}"
                raise self.mistake(deed, ". Does it send in a loop, or repeat all that it hears?")

    def checked(self, others: tuple[int, ...], deed: str) -> tuple[int, ...]:
        """`others`, if they are all neighbors."""
        if self._members is None:
            self._members = frozenset(self.neighbors)
        if not self._members.issuperset(others):
            stranger = next(other for other in others if other not in self._members)
            deed += ", which is not its neighbor in this call, in round {round}"
            raise self.mistake(deed, neighbor=stranger)
        return others

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        self.checked((neighbor,), "asked for the edge to {1}")
        return super().edge(neighbor)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        self.output, self.committed, self.done = output, True, True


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

    __slots__ = ("_called", "_wakes_at")

    def __init__(self, outer: Node, called: Called) -> None:
        super().__init__(outer, called.first_phase)
        self._called, self.call_name = called, called.name
        self._wakes_at: float = math.inf
        """Under a budget, the program's own alarm."""

    @property
    def outer_phase(self) -> str:
        prefix = self._called.prefix
        return prefix if self.phase == "main" else f"{prefix}/{self.phase}"

    def advance(self, round: int) -> None:
        if self._called.budget is None:
            return super().advance(round)
        self.alarm = self._wakes_at
        super().advance(round)
        return self._keep_budget(round, self._called.budget)

    def start(self, program: Program) -> None:
        super().start(program)
        if self._called.budget is not None:
            self._keep_budget(0, self._called.budget)

    def _keep_budget(self, round: int, budget: int) -> None:
        self._wakes_at, self.alarm = self.alarm, min(self.alarm, budget)
        if round >= budget:
            self.round = round
            self.alarm, self._wakes_at, self.on_mail = math.inf, math.inf, False
            self.outbox.clear()
            if not self.done:
                self._finish()

    def _resume(self, inbox: Inbox | None) -> None:
        try:
            super()._resume(inbox)
        except Exception as error:
            if not any(note.startswith(_NOTE) for note in getattr(error, "__notes__", ())):
                error.add_note(f"{self._where()}, in virtual round {self.round}.")
            raise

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
        self.done = True
        called = self._called
        fields = {"program": called.program, "call": called.name, "virtual_rounds": self.round}
        self.log("return", **fields, output=self.output)
