"""Runs on the bare runtime, on any number of ranks, and a program that does a bit of everything."""

import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from zlib import crc32

import trio

from actors.coordinator import run
from actors.rules import Rules, Shard
from localcolor.ranks.routing import BetweenRanks
from localcolor.running.faults.synchronized import SynchronizedNetwork
from protocol.hosting.sorter import sorter_of


class Threads(BetweenRanks):
    """A transport between threads, which pickles as MPI's does."""

    def __init__(self, rank, board, barrier):
        self.rank, self.size, self._board, self._barrier = rank, len(board), board, barrier

    def exchange(self, outgoing):
        self._board[self.rank] = [pickle.dumps(item) for item in outgoing]
        self._barrier.wait(20)
        incoming = [pickle.loads(row[self.rank]) for row in self._board]
        self._barrier.wait(20)
        return incoming


def shard_of(graph, rank=0, ranks=1):
    ids = list(range(rank, len(graph), ranks))
    neighbors = [tuple(sorted(graph[v])) for v in ids]
    remote = {u: u % ranks for v in ids for u in graph[v] if u % ranks != rank}
    delta = max((degree for _, degree in graph.degree), default=0)
    return Shard(len(graph), delta, ids, neighbors, [None] * len(ids), remote)


def watched(program, graph, ranks=1, synchronizer=False, **rules):
    """The outcome, and the records with every event and message."""
    if synchronizer:
        rules["synchronizer"] = SynchronizedNetwork
    defaults = {"events": None, "trace": True, "contents": True, "sorter_of": sorter_of}
    rules, records = Rules(**defaults | rules), []
    if ranks == 1:
        return trio.run(run, shard_of(graph), program, rules, records.append), records
    board, barrier = [None] * ranks, threading.Barrier(ranks)

    def take_part(rank):
        shard, observer = shard_of(graph, rank, ranks), None if rank else records.append
        return trio.run(run, shard, program, rules, observer, Threads(rank, board, barrier))

    with ThreadPoolExecutor(ranks) as pool:
        outcome, *_ = pool.map(take_part, range(ranks))
    return outcome, records


async def erratic(node):
    """Sends, sleeps, listens, commits and returns as its stream and all of its mail dictate."""
    draw, digest = node.random.randrange, 0
    steps = 1 + draw(6)
    commit_at = draw(steps)
    for step in range(steps):
        node.phase = "ab"[draw(2)]
        if step == commit_at:
            node.commit((digest, node.round))
        for _ in range(draw(3)):
            node.broadcast((step, digest), [v for v in node.neighbors if draw(3)])
        until = node.round + (1, 1, 2, 5, 40, 10**9)[(digest + draw(6)) % 6]
        inbox = await (node.wait_for_mail if draw(2) else node.sleep_until)(until)
        digest = crc32(repr((inbox, node.round)).encode(), digest)
        node.log("read", digest=digest)
    node.broadcast("goodbye")
    if draw(2):
        await node.wait_for_mail()
