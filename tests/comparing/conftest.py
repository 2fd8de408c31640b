from concurrent.futures import Future
from contextlib import contextmanager
from pickle import loads

import pytest

from localcolor.comparing.workers import measuring
from localcolor.comparing.workers.pool import Pool


@pytest.fixture
def made(tmp_path, monkeypatch):
    """The runs that `compare` has made, as (algorithm, seed). It works in a folder of its own.

    They are made in this process, from their pickled tasks, which saves starting a worker.
    """
    runs = []

    def submit(pickled, limit):
        task, told, future = loads(pickled), [], Future()
        runs.append((task.settings.algorithm, task.settings.seed))
        measurement = measuring.measure(task, told.append)
        future.set_result(measurement._replace(graph=told[0].graph if told else None))
        return future

    @contextmanager
    def pool(jobs=None):
        measuring._latest.clear()
        yield Pool(submit, 1)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("localcolor.comparing.workers.pool.local_pool", pool)
    monkeypatch.setattr("localcolor.api.experiments.local_pool", pool)
    return runs
