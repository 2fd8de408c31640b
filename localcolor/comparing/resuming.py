"""Storing each run of a sweep as it ends, and reusing those that an earlier sweep stored."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial

from localcolor.comparing.instances import Instance
from localcolor.comparing.recipes import graph_digest
from localcolor.comparing.runs import Measurement, SeriesJob
from localcolor.comparing.store import Store, StoredRun, opened_store
from localcolor.model.errors import InputError
from localcolor.model.wording import many


class RunKeeper:
    """Without a store it keeps nothing. `warn` hears what the user may not expect."""

    def __init__(self, store: Store | None, warn: Callable[[str], None]) -> None:
        self.store, self._warn = store, warn
        self._graph_digest = cache(self._digest_of)
        self._failing = False
        self.kept = self.total = 0

    def begin(self, jobs: Sequence[SeriesJob], resume: bool) -> None:
        """To resume, fill the jobs' series with the stored runs."""
        if resume and self.store is not None:
            self._reuse(self.store, jobs)
        self.total = sum(len(job.seeds) for job in jobs)

    def _reuse(self, store: Store, jobs: Sequence[SeriesJob]) -> None:
        changed: Counter[str] = Counter()
        missing = 0
        for job, seed in ((each, seed) for each in jobs for seed in each.seeds):
            series, wanted = job.series, job.identity
            graph = partial(self._digest_for, series.instance, seed)
            if (found := store.find(wanted, seed, graph)) is not None:
                series.record(seed, found)
                self.kept += 1
                continue
            missing += 1
            if other := store.named_alike(series.instance.name, series.label, seed):
                cause = wanted._replace(graph=graph()).difference_from(other.identity)
                changed[cause or "the metrics have changed"] += 1
        unrelated = max(0, len(store) - self.kept)
        if missing and unrelated and not changed:
            changed["they are of other graphs, options, programs or seeds"] = unrelated
        for cause, count in changed.items():
            self._warn(f"not reusing {many(count, 'run')} of {store.path}, since {cause}.")
        if store.unreadable and missing:
            self._warn(f"skipped {many(store.unreadable, 'incomplete line')} of {store.path}.")

    def _digest_for(self, instance: Instance, seed: int | None) -> str:
        return self._graph_digest(instance, seed if instance.fresh else None)

    @staticmethod
    def _digest_of(instance: Instance, seed: int | None) -> str:
        try:
            return graph_digest(instance.graph_for(seed))
        except InputError:  # The family fails for this seed, as its runs will report.
            return ""

    def keep(self, job: SeriesJob, seed: int | None, run: Measurement) -> None:
        """A full disk does not stop the sweep, whose outputs may yet be written."""
        if self.store is None or self._failing or run.transient:
            return
        instance = job.series.instance
        graph = run.graph.digest if run.graph else self._digest_for(instance, seed)
        identity = job.identity._replace(graph=graph)
        try:
            self.store.add(StoredRun(instance.name, job.series.label, seed, identity, run))
            self.kept += 1
        except OSError as error:
            self._failing = True
            self._warn(f"{self.store.path}: no more runs can be kept: {error.strerror}.")

    def how_to_go_on(self, out_option: str, resume_option: str) -> str:
        """For an interrupted sweep. The options are spelled as the user would type them."""
        if self.store is None:
            return f"No run was kept. With {out_option}, each is kept as it ends."
        counted = f"{self.kept:,} of {many(self.total, 'run')}" if self.total else "Earlier runs"
        verb = "is" if self.kept == 1 else "are"
        kept = f"{counted} {verb} kept in {self.store.path}."
        if not self.kept and not len(self.store):
            return "No run had ended."
        return f"{kept} To go on, repeat the sweep with {resume_option}."


@contextmanager
def keeping(path: str | None, warn: Callable[[str], None]) -> Iterator[RunKeeper]:
    if path is None:
        yield RunKeeper(None, warn)
    else:
        with opened_store(path) as store:
            yield RunKeeper(store, warn)
