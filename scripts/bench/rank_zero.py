"""Time the work that only rank 0 does, for any number of ranks, with no cluster.

`hss` runs once in this process, and its round records and commits are kept. Then, for each number
of ranks, the whole job is done again by the code that rank 0 runs, except that what the ranks would
send it is pickled off the clock, from what was kept.

Usage: python rank_zero.py GRAPH RANKS... Prints CPU seconds as one JSON object.
"""

import gc
import json
import pickle
import sys
import time
from collections import defaultdict
from typing import Any

import numpy as np

from actors.accounting import RoundRecord
from actors.coordinator import Observer, Outcome
from localcolor.files.colors.palettes import make_problem
from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.options import DEFAULTS
from localcolor.model.run_options import Settings
from localcolor.ranks.dealing import shares
from localcolor.ranks.mpi import pack
from localcolor.ranks.partition import split
from localcolor.ranks.routing import BetweenRanks, parcel
from localcolor.running.coloring import solve
from localcolor.running.execution import Engine, Harness, Job, in_this_process


class Clock:
    def __init__(self) -> None:
        self.stages: defaultdict[str, float] = defaultdict(float)
        self._last = time.process_time()

    def lap(self, stage: str | None) -> None:
        """Charge the time since the last lap to a stage, or to none."""
        before, self._last = self._last, time.process_time()
        if stage:
            self.stages[stage] += self._last - before


class Recording:
    def __init__(self) -> None:
        self.records: list[RoundRecord] = []

    async def __call__(self, job: Job, observer: Observer) -> Outcome:
        def keep(record: RoundRecord) -> None:
            self.records.append(record)
            observer(record)

        self.outcome = await in_this_process(job, keep)
        return self.outcome


class RankZero(BetweenRanks):
    """An engine, and its transport."""

    rank = 0

    def __init__(self, size: int, kept: Recording, clock: Clock) -> None:
        self.size, self._kept, self._clock = size, kept, clock
        self._parcels: list[bytes] = []

    def exchange(self, outgoing: list[Any]) -> list[Any]:
        return list(map(pickle.loads, self._parcels))

    async def __call__(self, job: Job, observer: Observer) -> Outcome:
        lap, outcome = self._clock.lap, self._kept.outcome
        lap("read")
        owner = split(job.graph, self.size).owner
        lap("split")
        for share in shares(job, owner, self.size):
            pack(share)
        lap("deal")
        records = list(map(pack, self._kept.records))
        for rank in range(self.size):
            ids = np.flatnonzero(owner == rank).tolist()
            self._parcels.append(pack(parcel(ids, [outcome.commits[vertex] for vertex in ids])))
        lap(None)
        for record in records:
            observer(pickle.loads(record))
        commits = self.gather([], [])
        lap("gather")
        return outcome._replace(commits=commits)


def colored(path: str, engine: Engine, clock: Clock) -> dict[Any, Any]:
    problem = make_problem(load_graph(path)[0], None, None, DEFAULTS)
    result = solve(problem, Settings(), Harness(engine))
    clock.lap("verify")
    return result.coloring


def main(path: str, *counts: str) -> None:
    gc.disable()
    kept, clock = Recording(), Clock()
    coloring = colored(path, kept, clock)
    figures = {"one process": sum(clock.stages.values())}
    for ranks in map(int, counts):
        laps = []
        for _ in range(3):
            clock = Clock()
            if colored(path, RankZero(ranks, kept, clock), clock) != coloring:
                sys.exit("The gathered coloring is not that of one process.")
            laps.append(clock.stages)
        median = sorted(laps, key=lambda stages: sum(stages.values()))[1]
        figures[f"rank 0 of {ranks}"] = sum(median.values())
        figures |= {f"{stage} of {ranks}": seconds for stage, seconds in median.items()}
    print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
