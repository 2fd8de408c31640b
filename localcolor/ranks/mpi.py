"""The transport between MPI ranks.

Invariants:
- Every collective operation of a run is one `exchange`, so ranks can never wait in different ones.
- A rank that stops, for any reason, says so in its next exchange. All ranks see that in
  the same exchange, and make no other. So an error on one rank cannot leave the others waiting.
- If an exception cuts into a transfer, the transport is `broken`, and only an abort ends the rest.
- No message is larger than the sender's chunk size, since counts have 32 bits before MPI 4.

The communicator is passed in, so this module imports no MPI library.
"""

import os
import pickle
import time
from array import array
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from actors.errors import RunError
from localcolor.ranks.routing import BetweenRanks

CHUNK = 2**30
_TAG = 0
_EAGER_POLLS = 200
_PAUSE = 0.0002


class _Leaving(NamedTuple):
    reason: str | None


class MpiTransport(BetweenRanks):
    def __init__(self, communicator: Any, chunk: int = CHUNK) -> None:
        self._communicator, self._chunk = communicator, chunk
        self.rank: int = communicator.Get_rank()
        self.size: int = communicator.Get_size()
        self.while_waiting: Callable[[], None] = lambda: None
        """Raises to give up on the other ranks."""
        self._has_left = False
        self._pending: list[Any] = []  # Keeps alive the buffers that the library may still fill.

    @property
    def broken(self) -> bool:
        return bool(self._pending)

    def exchange(self, outgoing: list[Any]) -> list[Any]:
        incoming = self._all_to_all(outgoing)
        for rank, item in enumerate(incoming):
            if type(item) is _Leaving:
                self._has_left = True
                raise RunError(f"rank {rank} stopped", detail=f": {item.reason}")
        return incoming

    def leave(self, reason: str | None = None) -> None:
        if not self._has_left and not self.broken:
            self._has_left = True
            self._all_to_all([_Leaving(reason)] * self.size)

    def _all_to_all(self, outgoing: list[Any]) -> list[Any]:
        packed = [b"" if rank == self.rank else pack(item) for rank, item in enumerate(outgoing)]
        return [
            outgoing[rank] if rank == self.rank else pickle.loads(data)
            for rank, data in enumerate(self._transfer(packed))
        ]

    def _transfer(self, packed: list[bytes]) -> list[bytearray]:
        """Announce the sizes, then send the chunks, which MPI keeps in order between two ranks."""
        library, pending = self._communicator, self._pending
        told = array("q", [number for data in packed for number in (len(data), self._chunk)])
        heard = array("q", [0] * len(told))
        pending += [told, heard, announcing := library.Ialltoall(told, heard)]
        self._wait(announcing, patient=True)
        received = [bytearray(size) for size in heard[::2]]
        requests: list[Any] = []
        pending.append(requests)
        for rank, (space, chunk) in enumerate(zip(received, heard[1::2], strict=True)):
            requests += (library.Irecv(part, rank, _TAG) for part in _chunks(space, chunk))
        for rank, data in enumerate(packed):
            requests += (library.Isend(part, rank, _TAG) for part in _chunks(data, self._chunk))
        for request in requests:
            self._wait(request, patient=False)
        pending.clear()
        return received

    def _wait(self, request: Any, patient: bool) -> None:
        """MPI's own wait spins, which starves the other ranks where there are more than cores."""
        polls = 0
        while not request.Test():
            polls += 1
            self.while_waiting()
            if patient and polls > _EAGER_POLLS:
                time.sleep(_PAUSE)
            elif hasattr(os, "sched_yield"):
                os.sched_yield()


def _chunks(data: bytes | bytearray, size: int) -> Iterator[memoryview]:
    view = memoryview(data)
    return (view[start : start + size] for start in range(0, len(view), size))


def pack(item: object) -> bytes:
    try:
        return pickle.dumps(item, pickle.HIGHEST_PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        remedy = "Define message types at the top level of a file."
        raise RunError(
            "a value cannot travel between ranks", detail=f": {error}. {remedy}"
        ) from None
