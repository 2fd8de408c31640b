"""Handing the runs of a comparison to a pool, as its workers become free.

Once a run has timed out, the seeds of its series that have not started are given up. So every
series starts before any gets its second seed.
"""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice

import cloudpickle

from localcolor.comparing.runs import Measurement, SeriesJob
from localcolor.comparing.workers.pool import Pool

_PATIENCE = 0.5
"""Seconds of one wait. A signal that reaches another thread does not end it."""
Run = tuple[SeriesJob, int | None]
"""With its seed."""


def run_missing(
    jobs: Sequence[SeriesJob],
    pool: Pool,
    keep: Callable[[SeriesJob, int | None, Measurement], None],
    show: Callable[[int, str], None] = lambda *_: None,
) -> None:
    """Complete each job's series. `show` gets the count of runs so far, and the latest one."""
    count = sum(len(job.series.runs) for job in jobs)
    running: dict[Future[Measurement], Run] = {}
    timed_out = {
        job.series: seed for job in jobs for seed, run in job.series.runs.items() if run.timed_out
    }

    def finish(job: SeriesJob, seed: int | None, run: Measurement) -> None:
        nonlocal count
        keep(job, seed, run)
        job.series.record(seed, run)
        if run.timed_out:
            timed_out.setdefault(job.series, seed)
        count += 1
        show(count, f"{job.series.label} on {job.series.instance.name}")

    def started() -> Iterator[tuple[Future[Measurement], Run]]:
        for job, seed in _missing(jobs):
            if job.series in timed_out:
                reason = f"not run, since seed {timed_out[job.series]} timed out"
                finish(job, seed, Measurement(error=reason, timed_out=True, transient=True))
                continue
            try:
                task = cloudpickle.dumps(job.task_for(seed))  # It may hold a notebook's functions.
            except (pickle.PicklingError, TypeError) as error:
                reason = f"it cannot be sent to a worker process: {error}"
                finish(job, seed, Measurement(error=reason, transient=True))
            else:
                yield pool.submit(task, job.task.settings.timeout), (job, seed)

    def collect() -> None:
        for future in [future for future in running if future.done()]:
            finish(*running.pop(future), future.result())

    starting = started()
    try:
        running.update(islice(starting, pool.size))
        while running:
            wait(running, _PATIENCE, FIRST_COMPLETED)
            collect()
            running.update(islice(starting, pool.size - len(running)))
    except KeyboardInterrupt:
        collect()
        raise
    for job in jobs:
        job.series.runs.update({seed: job.series.runs.pop(seed) for seed in job.seeds})


def _missing(jobs: Sequence[SeriesJob]) -> Iterator[Run]:
    for turn in range(max(len(job.seeds) for job in jobs)):
        for job in jobs:
            if turn < len(job.seeds) and job.seeds[turn] not in job.series.runs:
                yield job, job.seeds[turn]
