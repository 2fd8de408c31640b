"""Where the runs of a comparison are made: on this machine's cores, or on MPI ranks.

Both pools are executors whose workers call `Supervisor.measure`. Only the executor differs: threads
here, and mpi4py's on ranks, where rank 0 hands out the runs and makes none itself.
"""

import importlib.util
import os
import signal
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from localcolor.comparing.runs import Measurement
from localcolor.comparing.workers.supervisor import Supervisor
from localcolor.model.errors import InputError
from localcolor.ranks import INSTALL, launched_ranks

_ALONE = "To keep each process to its own sweep, add --jobs N."


class Pool(NamedTuple):
    submit: Callable[[bytes, float | None], Future[Measurement]]
    """Takes a pickled task, and the seconds that its run may take."""
    size: int


@contextmanager
def local_pool(jobs: int | None = None) -> Iterator[Pool]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    size, supervisor = jobs or cores or 1, Supervisor()
    with ThreadPoolExecutor(size) as executor:
        try:
            yield Pool(lambda task, limit: executor.submit(supervisor.measure, task, limit), size)
        finally:
            supervisor.stop()


@contextmanager
def launched_pool(request: object) -> Iterator[Pool | None]:
    """The ranks that `mpiexec` or `srun` has started. All but rank 0 serve, and then get `None`.

    Without a launcher, or if the ranks have different requests, each uses its machine's cores.
    """
    if (size := launched_ranks()) > 1:
        if importlib.util.find_spec("mpi4py") is None:
            raise InputError(f"comparing on several ranks needs the mpi extra. {INSTALL} {_ALONE}")
        from localcolor.ranks.member import mpi_library

        world = mpi_library(size, _ALONE).COMM_WORLD
        if all(other == request for other in world.allgather(request)):
            with _rank_pool(world) as pool:
                yield pool
            return
    with local_pool() as pool:
        yield pool


@contextmanager
def _rank_pool(world: Any) -> Iterator[Pool | None]:
    """Rank 0 decides what a signal means. A rank's run cannot be canceled, so it then aborts."""
    from mpi4py.futures import MPICommExecutor

    from localcolor.ranks.member import abort

    if world.Get_rank():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: None)
    running: set[Future[Measurement]] = set()

    executor: Any

    def submit(task: bytes, limit: float | None) -> Future[Measurement]:
        future: Future[Measurement] = executor.submit(_measure_on_rank, task, limit)
        running.add(future)
        future.add_done_callback(running.discard)
        return future

    with MPICommExecutor(world, use_pkl5=True) as executor:
        try:
            yield None if executor is None else Pool(submit, world.Get_size() - 1)
        except BaseException as error:
            if running:
                if not isinstance(error, SystemExit):
                    traceback.print_exc()
                abort(world)
            raise
        finally:
            _supervisor_of_rank().stop()


@cache
def _supervisor_of_rank() -> Supervisor:
    return Supervisor()


def _measure_on_rank(task: bytes, limit: float | None) -> Measurement:
    return _supervisor_of_rank().measure(task, limit)
