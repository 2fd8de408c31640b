"""What the runtime keeps of each vertex. Programs never see it: they get a `Vertex`.

Invariants:
- A vertex that was started or woken puts its state on the outbox channel exactly once: when it next
  waits, or when it ends. That is its report to the barrier.
- From when its helper tasks have blocked too, until its inbox channel wakes it, only the
  coordinator touches its state.
- A program that breaks either of these halts the run through the watchdog, faults or not.
"""

from typing import Any

from trio.lowlevel import Task

from actors.channel import InboxChannel
from actors.errors import ModelError, RunError

Transmission = tuple[int, tuple[int, ...], Any, str]
"""Sender, recipients, message, and the sender's phase."""
Event = tuple[int, str, str, dict[str, Any]]
"""Vertex, phase, name and fields."""
Commit = tuple[Any, str, int]
"""Output, phase and round."""


class VertexState:
    __slots__ = (
        "commit", "counted_in", "done", "events", "failure", "first_commit", "has_helpers", "id",
        "inbox", "load", "only_task", "outgoing", "phase", "round", "until", "waiting",
        "wakes_on_mail",
    )  # fmt: skip

    def __init__(self, id: int, phase: str, inbox: InboxChannel) -> None:
        self.id, self.phase, self.inbox = id, phase, inbox
        self.round = 0
        self.outgoing: list[Transmission] | None = None  # Empty lists would add up.
        self.load = 0  # What `outgoing`, after its first, counts toward the limit on mail.
        self.events: list[Event] | None = None
        self.commit: Commit | None = None
        self.first_commit: str | None = None
        """The phase of its first commit, provisional or final, until that has been counted."""
        self.counted_in: str | None = None
        """The phase among whose uncommitted vertices the coordinator counts it."""
        self.failure: RunError | None = None
        self.until: float = 0  # The round that it waits for.
        self.waiting = self.wakes_on_mail = self.done = False
        self.has_helpers = False  # Whether its program has started trio tasks of its own.
        self.only_task: Task | None = None  # Of a built-in, whose waits need fewer checks.

    def mistake(self, deed: str, detail: str = "", *, sending: bool = False) -> ModelError:
        """The error for a broken rule. A message belongs to the round in which it would cross."""
        return ModelError("vertex {0} " + deed, (self.id,), self.round + sending, detail)

    def unfinished_wait(self) -> ModelError:
        """The error for going on while an earlier wait has not ended."""
        if self.has_helpers:
            remedy = ". Only one of a vertex's tasks may wait at a time, and it must use `await`."
            return self.mistake("had two waits at once in round {round}", remedy)
        remedy = ". Write `inbox = await node.end_round()`."
        return self.mistake("began a wait in round {round} and did not await it", remedy)
