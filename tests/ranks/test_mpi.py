"""The transport and the gathering of commits, on threads that stand in for an MPI library."""

import queue
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor.ranks.mpi import MpiTransport

DONE = SimpleNamespace(Test=lambda: True)


class Library:
    """Keeps messages in order between two ranks, and refuses one that is too large."""

    def __init__(self, rank, size, wires, largest):
        self.Get_rank, self.Get_size = lambda: rank, lambda: size
        self.rank, self.size, self.wires, self.largest = rank, size, wires, largest

    def Ialltoall(self, told, heard):
        each = len(told) // self.size
        for other in range(self.size):
            self.wires[self.rank, other, None].put(told[other * each : (other + 1) * each])
        for other in range(self.size):
            wire = self.wires[other, self.rank, None]
            heard[other * each : (other + 1) * each] = wire.get(timeout=10)
        return DONE

    def Isend(self, data, to, tag):
        assert len(data) <= self.largest
        self.wires[self.rank, to, tag].put(bytes(data))
        return DONE

    def Irecv(self, space, source, tag):
        def test():
            space[:] = self.wires[source, self.rank, tag].get(timeout=10)
            return True

        return SimpleNamespace(Test=test)


def on_ranks(chunks, work):
    size, wires = len(chunks), defaultdict(queue.SimpleQueue)
    transports = [MpiTransport(Library(r, size, wires, c), c) for r, c in enumerate(chunks)]
    with ThreadPoolExecutor(size) as pool:
        return list(pool.map(work, transports))


@settings(max_examples=30)
@given(st.lists(st.integers(1, 90), min_size=1, max_size=4), st.binary(max_size=99))
def test_exchanges_arrive_whole_whatever_each_ranks_chunk_size(chunks, data):
    ranks = range(len(chunks))
    got = on_ranks(chunks, lambda t: t.exchange([(t.rank, data * other) for other in ranks]))
    assert got == [[(other, data * rank) for other in ranks] for rank in ranks]


COMMITS = [None, *((output, "main", 1) for output in (0, 1, True, 1.0, [1]))]


@settings(max_examples=50)
@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from(COMMITS))), st.booleans())
def test_rank_0_gathers_each_commit_as_it_was_made(vertices, blocks):
    if blocks:
        vertices.sort(key=lambda vertex: -vertex[0])

    def work(transport):
        ids = [v for v, (rank, _) in enumerate(vertices) if rank == transport.rank]
        return transport.gather(ids, [vertices[v][1] for v in ids])

    assert repr(on_ranks([99] * 3, work)) == repr([[commit for _, commit in vertices], [], []])


def test_interleaved_ranges_are_no_blocks():
    def work(transport):
        ids = range(transport.rank, 5, 2)
        return transport.gather(ids, [(v, "main", 1) for v in ids])

    assert [commit[0] for commit in on_ranks([99] * 2, work)[0]] == [0, 1, 2, 3, 4]


def test_a_transfer_that_was_given_up_is_the_last():
    library = Library(0, 2, None, 9)
    library.Ialltoall = lambda told, heard: SimpleNamespace(Test=lambda: False)
    transport = MpiTransport(library)
    transport.while_waiting = lambda: 1 / 0
    with pytest.raises(ZeroDivisionError):
        transport.exchange([1, 2])
    transport.leave()
    assert transport.broken
