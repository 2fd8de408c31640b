"""Mailboxes and alarm clocks: who gets which message, and who wakes when."""

import heapq
import math
from collections import deque
from collections.abc import Iterable, Iterator, MutableMapping
from operator import itemgetter
from typing import Any, cast

import trio
from trio.lowlevel import Task

from actors.channel import Board
from actors.node import Inbox
from actors.payloads import copy_of
from actors.rules import Shard, is_block
from actors.tasks import wake_all
from actors.vertex import Letter, Vertex, in_waves

_SHREDDER = cast(Inbox, deque(maxlen=0))  # The mailbox of every vertex whose task has ended.


class PostOffice:
    """Holds one shard's mail until the recipients wake."""

    def __init__(self, shard: Shard, strict: bool) -> None:
        self._neighbors, self._remote, self._strict = shard.neighbors, shard.remote, strict
        self._border = _border(shard)
        self._boxes: MutableMapping[int, Inbox] | list[Inbox]
        if len(shard.ids) == shard.n:
            self._boxes = [Inbox() for _ in shard.ids]
        else:
            self._boxes = {vertex: Inbox() for vertex in shard.ids}
        self._listeners: dict[int, Vertex] = {}
        self._alarms: dict[float, dict[int, Vertex]] = {}
        self._times: list[float] = []

    def park(self, vertices: list[Vertex]) -> None:
        """Note what each of these vertices waits for."""
        alarms = self._alarms
        for vertex in vertices:
            if vertex._done:
                self._boxes[vertex._id] = _SHREDDER
                continue
            until = vertex._until
            if until not in alarms:
                alarms[until] = {}
                heapq.heappush(self._times, until)
            alarms[until][vertex._id] = vertex
            if vertex._on_mail:
                self._listeners[vertex._id] = vertex

    def forget(self, vertex: Vertex) -> None:
        """Never wake this vertex again."""
        self._alarms.get(vertex._until, {}).pop(vertex._id, None)
        self._listeners.pop(vertex._id, None)

    def next_alarm(self) -> float:
        """The first round in which a vertex wakes without mail, or infinity."""
        while self._times and not self._alarms.get(self._times[0]):
            self._alarms.pop(heapq.heappop(self._times), None)
        return self._times[0] if self._times else math.inf

    def route(self, letters: list[Letter], rank: int, ranks: int) -> list[list[Letter]]:
        """The letters for each rank. A broadcast goes to a rank once, with its recipients there."""
        bags: list[list[Letter]] = [[] for _ in range(ranks)]
        if not self._remote:
            bags[rank] = letters
            return bags
        rank_of, border = self._remote.get, self._border
        for letter in letters:
            if letter[0] not in border:
                bags[rank].append(letter)
                continue
            sender, recipients, message, phase = letter
            split: dict[int, list[int]] = {}
            for recipient in recipients:
                split.setdefault(rank_of(recipient, rank), []).append(recipient)
            for other, share in split.items():
                bags[other].append((sender, tuple(share), message, phase))
        return bags

    def deliver(self, round: int, letters: list[Letter]) -> Iterator[int]:
        """Deliver letters, which are in order of sender, and wake those that wait for this round.

        Wakes one wave at each step, and yields its size.
        """
        due = self._alarms.pop(round, {})
        board = None if self._strict else self._board(letters)
        if board is None:
            self._hand_out(letters)
        elif len(due) < len(self._boxes):
            for id, senders in enumerate(self._neighbors):
                if id not in due and (box := self._boxes[id]) is not _SHREDDER:
                    box += board(senders)
        yield from self._wake(due.values(), round, board)
        early = [self._alarms[v._until].pop(v._id) for v in self._addressed(letters)]
        yield from self._wake(early, round, None)

    def _board(self, letters: list[Letter]) -> Board | None:
        """If many vertices broadcast once, recipients fetch their mail, in half the time."""
        neighbors = self._neighbors
        if not isinstance(self._boxes, list) or 2 * len(letters) < len(neighbors):
            return None
        envelopes: list[Any] = [None] * len(neighbors)
        leeway = len(letters) // 6
        for sender, recipients, message, _ in letters:
            if recipients is not neighbors[sender]:
                leeway -= 1
                if leeway < 0 or not self._reaches_all(sender, recipients):
                    return None
            if envelopes[sender]:
                return None
            envelopes[sender] = (sender, message)
        everyone = len(letters) == len(neighbors)

        def fetch(senders: tuple[int, ...]) -> Iterable[tuple[int, Any]]:
            if len(senders) < 2:
                return filter(None, map(envelopes.__getitem__, senders))
            mail: Iterable[tuple[int, Any]] = itemgetter(*senders)(envelopes)
            return mail if everyone else filter(None, mail)

        return fetch

    def _reaches_all(self, sender: int, recipients: tuple[int, ...]) -> bool:
        """Whether these are just the sender's neighbors whose tasks have not ended."""
        boxes = self._boxes
        return [u for u in self._neighbors[sender] if boxes[u] is not _SHREDDER] == [*recipients]

    def _hand_out(self, letters: list[Letter]) -> None:
        boxes = self._boxes
        for sender, recipients, message, _ in letters:
            if self._strict:
                for recipient in recipients:
                    boxes[recipient].append((sender, copy_of(message)))
            else:
                envelope: tuple[int, Any] = (sender, message)
                for recipient in recipients:
                    boxes[recipient].append(envelope)

    def _wake(self, vertices: Iterable[Vertex], round: int, board: Board | None) -> Iterator[int]:
        boxes, listeners = self._boxes, self._listeners
        for wave in in_waves(vertices):
            receivers: list[Task] = []
            for vertex in wave:
                if vertex._on_mail:
                    del listeners[vertex._id]
                inbox, boxes[vertex._id] = boxes[vertex._id], Inbox()
                try:
                    vertex._inbox.put(inbox, board, receivers)
                except trio.WouldBlock:
                    raise vertex._not_awaited() from None
                vertex._round, vertex._waiting = round, False
            wake_all(receivers)
            yield len(wave)

    def _addressed(self, delivered: list[Letter]) -> list[Vertex]:
        """The listeners that have mail, found by scanning the shorter of the two lists."""
        listeners = self._listeners
        if len(listeners) <= len(delivered):
            return [vertex for key, vertex in listeners.items() if self._boxes[key]]
        addressed = {key for letter in delivered for key in letter[1] if key in listeners}
        return [listeners[key] for key in addressed]


def _border(shard: Shard) -> set[int]:
    """The shard's vertices that have a neighbor outside it."""
    if not shard.remote:
        return set()
    pairs = zip(shard.ids, shard.neighbors, strict=True)
    if is_block(shard.ids):
        low, high = shard.ids[0], shard.ids[-1]
        return {v for v, others in pairs if others and (others[0] < low or others[-1] > high)}
    all_local = shard.remote.keys().isdisjoint
    return {v for v, others in pairs if not all_local(others)}
