"""Mailboxes and alarm clocks: who gets which message, and who wakes when."""

import heapq
import math
from collections import deque
from collections.abc import Iterable, Iterator, MutableMapping
from itertools import chain
from operator import itemgetter
from typing import Any, cast

import trio

from actors.barrier import in_waves
from actors.channel import Broadcasts
from actors.node import Inbox
from actors.payloads import copy_of
from actors.rules import Rules, Shard
from actors.state import Transmission, VertexState

_DISCARDED = cast(Inbox, deque(maxlen=0))  # The mailbox of every vertex whose task has ended.


class Mailboxes:
    """Holds one shard's mail until the recipients wake."""

    def __init__(self, shard: Shard, rules: Rules) -> None:
        self._neighbors, self._strict, self._lazily = shard.neighbors, rules.strict, rules.lazily
        self._boxes: MutableMapping[int, Inbox] | list[Inbox]
        if len(shard.ids) == shard.n:
            self._boxes = [Inbox() for _ in shard.ids]
        else:
            self._boxes = {vertex: Inbox() for vertex in shard.ids}
        self._listeners: dict[int, VertexState] = {}
        self._alarms: dict[float, dict[int, VertexState]] = {}
        self._times: list[float] = []

    def park(self, vertices: list[VertexState]) -> None:
        """Note what each of these vertices waits for."""
        alarms = self._alarms
        for vertex in vertices:
            if vertex.done:
                self._boxes[vertex.id] = _DISCARDED
                continue
            until = vertex.until
            if until not in alarms:
                alarms[until] = {}
                heapq.heappush(self._times, until)
            alarms[until][vertex.id] = vertex
            if vertex.wakes_on_mail:
                self._listeners[vertex.id] = vertex

    def forget(self, vertex: VertexState) -> None:
        """Never wake this vertex again."""
        self._alarms.get(vertex.until, {}).pop(vertex.id, None)
        self._listeners.pop(vertex.id, None)

    def next_alarm(self) -> float:
        """The first round in which a vertex wakes without mail, or infinity."""
        while self._times and not self._alarms.get(self._times[0]):
            self._alarms.pop(heapq.heappop(self._times), None)
        return self._times[0] if self._times else math.inf

    def deliver(self, round: int, transmissions: list[Transmission]) -> Iterator[int]:
        """Deliver transmissions, given in order of sender, and wake those that wait for this round.

        Wakes one wave at each step, and yields its size.
        """
        due = self._alarms.pop(round, {})
        broadcasts = None if self._strict else self._as_broadcasts(transmissions)
        if broadcasts is None:
            self._hand_out(transmissions)
        elif len(due) < len(self._boxes):
            for id, senders in enumerate(self._neighbors):
                if id not in due and (box := self._boxes[id]) is not _DISCARDED:
                    box += broadcasts(Inbox(), senders)
        yield from self._wake(due.values(), round, broadcasts)
        early = [self._alarms[v.until].pop(v.id) for v in self._addressed(transmissions)]
        yield from self._wake(early, round, None)

    def _as_broadcasts(self, transmissions: list[Transmission]) -> Broadcasts | None:
        """If many vertices broadcast, recipients fetch their mail, in half the time."""
        neighbors = self._neighbors
        if not isinstance(self._boxes, list) or 3 * len(transmissions) < len(neighbors):
            return None
        sent: list[Any] = [None] * len(neighbors)
        checks_left = len(transmissions) // 6
        for sender, recipients, message, _ in transmissions:
            if recipients is not neighbors[sender]:
                checks_left -= 1
                if checks_left < 0 or not self._reaches_all(sender, recipients):
                    return None
            sent[sender] = (sender, message)
        silent = sent.count(None)
        repeats = len(transmissions) + silent > len(neighbors)
        if repeats:  # Then each entry is a list of pairs.
            sent = [[] for _ in neighbors]
            for sender, _, message, _ in transmissions:
                sent[sender].append((sender, message))

        def add(box: Inbox, senders: tuple[int, ...]) -> Inbox:
            mail = itemgetter(*senders)(sent) if len(senders) > 1 else [sent[u] for u in senders]
            box += chain.from_iterable(mail) if repeats else filter(None, mail) if silent else mail
            return box

        return self._lazily(sent, add) if self._lazily and not repeats else add

    def _reaches_all(self, sender: int, recipients: tuple[int, ...]) -> bool:
        """Whether these include, once each, all of its neighbors whose tasks have not ended."""
        neighbors = self._neighbors[sender]
        left_out = set(neighbors).difference(recipients)
        once_each = len(left_out) + len(recipients) == len(neighbors)
        return once_each and all(self._boxes[other] is _DISCARDED for other in left_out)

    def _hand_out(self, transmissions: list[Transmission]) -> None:
        boxes = self._boxes
        for sender, recipients, message, _ in transmissions:
            if self._strict:
                for recipient in recipients:
                    boxes[recipient].append((sender, copy_of(message)))
            else:
                pair: tuple[int, Any] = (sender, message)
                for recipient in recipients:
                    boxes[recipient].append(pair)

    def _wake(
        self, vertices: Iterable[VertexState], round: int, broadcasts: Broadcasts | None
    ) -> Iterator[int]:
        boxes, listeners = self._boxes, self._listeners
        for wave in in_waves(vertices):
            for vertex in wave:
                if vertex.wakes_on_mail:
                    del listeners[vertex.id]
                inbox, boxes[vertex.id] = boxes[vertex.id], Inbox()
                try:
                    vertex.inbox.send_nowait(inbox, broadcasts)
                except trio.WouldBlock:
                    raise vertex.unfinished_wait() from None
                vertex.round, vertex.waiting = round, False
            yield len(wave)

    def _addressed(self, delivered: list[Transmission]) -> list[VertexState]:
        """The listeners that have mail, found by scanning the shorter of the two lists."""
        listeners = self._listeners
        if len(listeners) <= len(delivered):
            return [vertex for key, vertex in listeners.items() if self._boxes[key]]
        addressed = {key for _, to, _, _ in delivered for key in to if key in listeners}
        return [listeners[key] for key in addressed]
