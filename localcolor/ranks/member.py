"""A process's life as one rank. Rank 0 observes the run and reports it; the others only serve."""

import atexit
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import trio

from actors import coordinator
from actors.coordinator import Observer, Outcome
from actors.errors import RunError
from actors.process import collector_paused
from localcolor.model.errors import InputError
from localcolor.ranks.advice import ALONE, INSTALL
from localcolor.ranks.dealing import Share
from localcolor.ranks.mpi import CHUNK, MpiTransport

Fetch = Callable[[MpiTransport], Share]
"""How a rank comes by its share."""


@contextmanager
def joined(size: int, fetch: Fetch) -> Iterator[MpiTransport | None]:
    """Rank 0 gets the transport, for one job. The other ranks serve that job, then get `None`."""
    chunk, timeout = tuning()
    library = mpi_library(size)
    transport, heartbeat, interrupted = MpiTransport(library.COMM_WORLD, chunk), None, False
    try:
        hosts = transport.exchange([library.Get_processor_name()] * size)
        if len(set(hosts)) > 1 and library.Query_thread() == library.THREAD_MULTIPLE:
            from localcolor.ranks.heartbeat import Heartbeat

            heartbeat = Heartbeat(library.COMM_WORLD, hosts, timeout)
            transport.while_waiting = heartbeat.check
        if transport.rank:
            _serve(transport, fetch)
        yield None if transport.rank else transport
    except KeyboardInterrupt:  # The others may be in a round that never ends.
        interrupted = True
        raise
    finally:
        atexit.register(abort, library.COMM_WORLD)
        if not interrupted:
            transport.leave()
        if not interrupted and not transport.broken:
            if heartbeat:
                heartbeat.stop()
            atexit.unregister(abort)


def tuning() -> tuple[int, int]:
    """The size of a chunk in bytes, and how many seconds a host may be silent."""
    return _setting("LOCALCOLOR_CHUNK_BYTES", CHUNK), _setting("LOCALCOLOR_HOST_TIMEOUT", 60)


def _setting(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not (text.isdecimal() and len(text) < 20 and 0 < int(text) < 2**31):
        raise InputError(f"{name} must be a whole number from 1 to {2**31 - 1}, not {text!r}.")
    return int(text)


def mpi_library(size: int, alone: str = ALONE) -> Any:
    """mpi4py's `MPI`, if it sees `size` ranks. `alone` tells the user how to do without them."""
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        reason = str(error).splitlines()[0]
        raise InputError(f"mpi4py finds no MPI library ({reason}). {INSTALL}") from None
    if (seen := MPI.COMM_WORLD.Get_size()) != size:
        raise InputError(
            f"{size} ranks were started, but MPI sees {seen}: the launcher and the MPI "
            f"library do not match. See docs/scale.md. {alone}"
        )
    return MPI


def abort(world: Any) -> None:
    """End all ranks, once the launcher has passed on our error, and without the library's own."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    time.sleep(0.3)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    world.Abort(1)


def dealt_by_rank_0(transport: MpiTransport) -> Share:
    share: Share = transport.exchange([None] * transport.size)[0]
    return share


async def lead(transport: MpiTransport, shares: Iterable[Share], observer: Observer) -> Outcome:
    """Deal out the shares, and take part."""
    return await take_part(transport, lambda _: transport.exchange(list(shares))[0], observer)


async def take_part(transport: MpiTransport, fetch: Fetch, observer: Observer | None) -> Outcome:
    with collector_paused():
        share = fetch(transport)
        shard, program, rules = share.shard(transport.rank), share.program, share.rules
        del share
        return await coordinator.run(shard, program, rules, observer, transport)


def _serve(transport: MpiTransport, fetch: Fetch) -> None:
    """Rank 0 decides what Ctrl-C means, and reports every error that can reach it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    reason = None
    try:
        trio.run(take_part, transport, fetch, None)
    except Exception as error:
        if transport.broken:
            raise
        reason = str(error) if isinstance(error, RunError) else f"{type(error).__name__}: {error}"
    finally:
        transport.leave(reason)
