"""Noticing a host that has gone silent, for which MPI and its launcher would wait forever.

A thread on each rank sends a beat at intervals, however long the rank's vertices compute. Rank 0
listens to all others, and the last rank to rank 0. Silence is counted in the listener's own beats,
so a job that is suspended as a whole is not taken for dead.
"""

import threading
from collections.abc import Sequence
from contextlib import suppress

from mpi4py import MPI

from actors.errors import RunError

_TAG = 1
_BEATS = 10
"""In one timeout."""
_RANK_0_TIMEOUTS = 10
"""Rank 0 gets this many timeouts: it handles the whole graph in calls that block its threads."""
_ALIVE, _LEAVING = b"\0", b"\1"


class Heartbeat:
    def __init__(self, world: MPI.Comm, hosts: Sequence[str], timeout: int) -> None:
        self._world, self._hosts, self._timeout = world, hosts, timeout
        rank, last = world.Get_rank(), len(hosts) - 1
        self._listener = 0 if rank else last
        self._timeouts = _RANK_0_TIMEOUTS if rank else 1
        self._missed = dict.fromkeys([0] * (rank == last) if rank else range(1, last + 1), 0)
        self.lost: int | None = None
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._beat, daemon=True)
        self._thread.start()

    def check(self) -> None:
        if self.lost is not None:
            raise RunError(
                "a host was lost, so the run was stopped",
                detail=f": {self._hosts[self.lost]} (rank {self.lost}) has been silent for "
                f"{self._timeouts * self._timeout:,} s. If it is only slow, raise "
                "LOCALCOLOR_HOST_TIMEOUT.",
            )

    def stop(self) -> None:
        """After the last exchange. Receives the last beats, or else MPI would complain of them."""
        self._over.set()
        self._thread.join()
        leaving = self._world.Isend(_LEAVING, self._listener, _TAG)
        for rank in list(self._missed):
            while rank in self._missed:
                self._hear(rank)
        leaving.Wait()

    def _beat(self) -> None:
        status = MPI.Status()
        while self.lost is None and not self._over.wait(self._timeout / _BEATS):
            self._missed = {rank: count + 1 for rank, count in self._missed.items()}
            with suppress(MPI.Exception):  # A link that fails is silent too.
                self._world.Isend(_ALIVE, self._listener, _TAG).Free()
                while self._world.Iprobe(MPI.ANY_SOURCE, _TAG, status):
                    self._hear(status.Get_source())
            limit = self._timeouts * _BEATS
            self.lost = next((rank for rank, count in self._missed.items() if count > limit), None)

    def _hear(self, rank: int) -> None:
        self._world.Recv(word := bytearray(1), rank, _TAG)
        self._missed[rank] = 0
        if word == _LEAVING:
            del self._missed[rank]
