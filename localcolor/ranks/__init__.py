"""Running the vertices on several MPI ranks."""

from __future__ import annotations

import importlib.util
import os
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from localcolor.model.errors import InputError
from localcolor.ranks.advice import ALONE
from localcolor.ranks.advice import INSTALL as INSTALL

if TYPE_CHECKING:
    from actors.coordinator import Observer, Outcome
    from localcolor.running.execution import Engine, Job

_SIZE_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS")
_HERE_VARIABLES = ("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_NTASKS_PER_NODE")


def _count(variables: tuple[str, ...]) -> int:
    counts = (os.environ.get(name, "") for name in variables)
    return max(1, next((int(count) for count in counts if count.isdecimal()), 1))


def launched_ranks(workers: int | None = None) -> int:
    """How many copies of this command `mpiexec` or `srun` has started to work together."""
    return 1 if workers == 1 else _count(_SIZE_VARIABLES)


def rank_counts(workers: int | None) -> tuple[int, int]:
    """How many ranks a run will have, and how many of them are known to be on this machine."""
    given = launched_ranks(workers)
    return (given, min(given, _count(_HERE_VARIABLES))) if given > 1 else (workers or 1,) * 2


@contextmanager
def chosen_engine(
    workers: int | None, tell: Callable[[str], None] = lambda text: None
) -> Iterator[Engine | None]:
    """The engine for `--workers` and the launcher. `None` on a rank that only served another.

    Enter it before any slow import, since it starts the ranks. After a run on several ranks, `tell`
    hears how the graph was split.
    """
    given = launched_ranks(workers)
    if given == 1 and workers in (None, 1):
        from localcolor.running.execution import in_this_process

        yield in_this_process
        return
    if importlib.util.find_spec("mpi4py") is None:
        raise InputError(f"running on several ranks needs the mpi extra. {INSTALL} {ALONE}")
    if given == 1:
        from localcolor.ranks import launcher

        with launcher.launched(launcher.find_mpiexec(), workers or 1) as launch:
            from localcolor.ranks import member, relay

            member.tuning()  # A bad setting is refused once, here.
            yield partial(_on_ranks, partial(relay.on_local_ranks, launch), workers or 1, tell)
        return
    from localcolor.ranks import member

    with member.joined(given, member.dealt_by_rank_0) as transport:
        if transport and workers not in (None, given):
            raise InputError(
                f"--workers {workers} contradicts the {given} ranks that were started."
            )
        yield (
            partial(_on_ranks, partial(member.lead, transport), given, tell) if transport else None
        )


async def _on_ranks(
    carry: Callable[..., Awaitable[Outcome]],
    ranks: int,
    tell: Callable[[str], None],
    job: Job,
    observer: Observer,
) -> Outcome:
    from localcolor.ranks.dealing import shares
    from localcolor.ranks.partition import split

    owner, how = split(job.graph, ranks)
    outcome = await carry(shares(job, owner, ranks), observer)
    tell(how)
    return outcome
