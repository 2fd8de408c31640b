"""One run of a vertex program on a graph, with its log. Knows nothing of where the ranks are."""

import dataclasses
import sys
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import trio

from actors import coordinator
from actors.accounting import RoundRecord
from actors.coordinator import Observer, Outcome
from actors.errors import RunError
from actors.node import Program
from actors.rules import Rules, Shard
from actors.state import Event
from localcolor.logs import FORMAT_VERSION
from localcolor.logs.sink import Sink, interrupted_end
from localcolor.model.graph import Graph
from localcolor.model.problem import Problem
from localcolor.model.result import Phase
from localcolor.model.version import __version__
from localcolor.running import lazy_inbox, streams
from localcolor.running.assembly import Assembly
from localcolor.running.faults import with_faults
from localcolor.running.memory import check_memory
from protocol.catalog import BUILT_INS
from protocol.hosting.sorter import sorter_of

_LAST_PHASES = {"compact": 1, "recolor": 2}
"""These follow any phases that a user's program names."""


class Job(NamedTuple):
    graph: Graph
    inputs: Sequence[Any]
    program: Program
    rules: Rules


Sift = Callable[[list[Event]], list[Event]]
Engine = Callable[[Job, Observer], Awaitable[Outcome]]


async def in_this_process(job: Job, observer: Observer) -> Outcome:
    graph = job.graph
    shard = Shard(
        graph.n,
        graph.max_degree,
        graph.vertices,
        graph.adjacency,
        job.inputs,
        edges=lambda: graph.incidence,
    )
    return await coordinator.run(shard, job.program, job.rules, observer)


@dataclasses.dataclass(frozen=True)
class Harness:
    """Where a run happens and who watches it. None of this affects the result."""

    engine: Engine = in_this_process
    log: Sink | None = None
    origin: Mapping[str, Any] | None = None
    """The files that the input came from, for the log's first line."""
    observer: Observer | None = None
    all_events: bool = False
    """Whether the observer gets every event even without a log."""
    ranks: int = 1
    ranks_here: int = 1
    """How many of the engine's processes share this machine's memory."""


def _rules(assembly: Assembly, graph: Graph, harness: Harness, needed: frozenset[str]) -> Rules:
    """The built-in algorithms always finish, so only users' programs get a default limit."""
    settings = assembly.settings
    # A built-in's only parameter is the program that it calls, which may be a user's.
    programs = settings.algorithm, *(settings.params or {}).values()
    built_in = all(isinstance(program, str) and program in BUILT_INS for program in programs)
    trusted = built_in or settings.max_rounds is not None
    has_large_degree = graph.max_degree >= lazy_inbox.LEAST_DEGREE
    rules = Rules(
        seed=settings.seed,
        phases=assembly.phases,
        max_rounds=settings.max_rounds,
        max_mail=settings.max_mail,
        patience=None if trusted else 1000 + graph.n,
        strict=settings.strict,
        measure_bits=settings.measure_bits,
        congest=settings.congest,
        events=None if harness.log or harness.all_events else needed,
        trace=settings.log_messages and harness.log is not None,
        contents=settings.log_contents,
        timeout=settings.timeout,
        streams=streams.of_shard if graph.n >= streams.FEWEST_VERTICES else None,
        built_in=built_in,
        lazily=lazy_inbox.lazily if built_in and has_large_degree else None,
        sorter_of=sorter_of,
    )
    return with_faults(rules, settings, graph)


class Run:
    """Drives a job, and keeps its log from the first line to the last, however it ends."""

    def __init__(
        self,
        given: Problem | Graph,
        assembly: Assembly,
        harness: Harness,
        needed: frozenset[str] = frozenset(),
        inputs: Sequence[Any] | None = None,
        sift: Sift | None = None,
    ) -> None:
        """`needed` names the events that observers get even without a log. `inputs` are logged."""
        problem, graph = (given, given.graph) if isinstance(given, Problem) else (None, given)
        rules = _rules(assembly, graph, harness, needed | {"return"})
        if rules.events:
            rules = dataclasses.replace(rules, sift=partial(_sifted, sift))
        self._job = Job(graph, assembly.inputs, assembly.program, rules)
        self._settings, self._harness, self._problem = assembly.settings, harness, problem
        if not assembly.settings.ignore_memory:
            space = assembly.ids.space if assembly.ids else None
            check_memory(graph, harness.ranks, harness.ranks_here, assembly.settings, space)
        self._writer = None
        if harness.log:
            from localcolor.logs.writer import LogWriter  # structlog is slow to import.

            ids = assembly.ids.numbers if assembly.ids else None
            self._writer = LogWriter(
                harness.log,
                graph,
                problem,
                ids=ids,
                inputs=inputs,
                ports=assembly.ports,
            )
        self._round = 0
        self.ending: dict[str, Any] = {}
        """The fields of the last line, if all goes well."""
        self.costs: dict[str, Any] = {}
        """The rounds, messages and phases, as a result takes them."""
        self.virtual_rounds: dict[str, int] = {}
        """For each call, by name: the virtual round in which its last vertex had its result."""
        self.absent: set[int] = set()
        """The vertices that crashed or never committed."""

    @contextmanager
    def logged(self, **header: Any) -> Iterator[None]:
        try:
            if self._writer:
                self._writer.start(self._header() | header)
            yield
        except BaseException as error:
            blame = error.__cause__ if isinstance(error, KeyboardInterrupt) else error
            if isinstance(blame, RunError):
                blame.relabel(self._job.graph.names)
            with suppress(OSError):
                self._end_early(error)
            raise
        if self._writer:
            self._writer.end({"status": "ok"} | self.ending)

    def _end_early(self, error: BaseException) -> None:
        if self._harness.log and isinstance(error, KeyboardInterrupt | trio.Cancelled):
            self._harness.log([interrupted_end(self._round)])
        elif self._writer:
            ending = {"status": "failed", "rounds": self._round, "error": str(error)}
            self._writer.end(ending | _blame(error, self._job.graph))

    async def execute(self, *observers: Observer) -> Outcome:
        everyone = [
            *observers,
            self._writer.round if self._writer else None,
            self._harness.observer,
        ]

        def observe(record: RoundRecord) -> None:
            self._round = record.number
            for name, (*_, fields) in _last_returns(record.events).items():
                known = self.virtual_rounds.get(name, 0)
                self.virtual_rounds[name] = max(known, fields["virtual_rounds"])
            for observer in filter(None, everyone):
                observer(record)

        outcome = await self._harness.engine(self._job, observe)
        phases = self._phases(outcome)
        self.costs = {
            "rounds": outcome.rounds,
            "active_rounds": sum(phase.active_rounds for phase in phases),
            "messages": sum(phase.messages for phase in phases),
            "phases": phases,
        }
        self.ending = self.costs | {"phases": [phase.to_json() for phase in phases]}
        if outcome.damage:
            silent = (vertex for vertex, commit in enumerate(outcome.commits) if commit is None)
            self.absent = {*outcome.damage.crashed, *silent}
        return outcome

    def fault_summary(
        self, outcome: Outcome, misfits: Mapping[int, str] | None = None
    ) -> dict[str, Any]:
        """The fields of `FaultSummary`, by label. `misfits` failed too, by their outputs."""
        graph, fields = self._job.graph, {}
        if outcome.physical:
            fields["physical_rounds"], fields["physical_messages"] = outcome.physical
        if (damage := outcome.damage) is None:
            return fields
        for error in filter(None, (*damage.failed.values(), damage.stopped)):
            error.relabel(graph.names)
        by_round = sorted(damage.failed, key=lambda vertex: (damage.failed[vertex].round, vertex))
        failed = {vertex: str(damage.failed[vertex]) for vertex in by_round} | dict(misfits or {})
        return fields | {
            "failed": {
                graph.labels[v]: text for v, text in failed.items() if v not in damage.crashed
            },
            "crashed": tuple(graph.labels[vertex] for vertex in sorted(damage.crashed)),
            "stopped": damage.stopped and str(damage.stopped),
            "dropped": damage.dropped,
            "delayed": damage.delayed,
        }

    def _phases(self, outcome: Outcome) -> tuple[Phase, ...]:
        settings, phases = self._settings, []
        for name, tally in outcome.tallies.items():
            phase = Phase(name, tally.rounds, tally.active_rounds, tally.messages, tally.commits)
            if settings.measure_bits or settings.congest:
                phase = phase._replace(bits=tally.bits, largest_message=tally.largest_message)
            if name != "main" or any(phase[1:]) or len(outcome.tallies) == 1:
                phases.append(phase)
        return tuple(sorted(phases, key=lambda phase: _LAST_PHASES.get(phase.name, 0)))

    def _header(self) -> dict[str, Any]:
        graph, problem, settings = self._job.graph, self._problem, self._settings
        return {
            "format_version": FORMAT_VERSION,
            "localcolor": __version__,
            "python": sys.version.split()[0],
            "algorithm": settings.algorithm,
            **({"based_on": settings.based_on} if settings.based_on else {}),
            "seed": settings.seed,
            "settings": vars(settings),
            "input": self._harness.origin,
            "fingerprint": (problem or graph).fingerprint(),
            "vertices": graph.n,
            "edges": graph.edge_count,
            "max_degree": graph.max_degree,
            "palettes": problem and problem.kind,
        }


def _last_returns(events: list[Event]) -> dict[str, Event]:
    """For each call, the event `return` with the most virtual rounds."""
    last: dict[str, Event] = {}
    for event in events:
        if event[2] == "return" and type(name := event[3].get("call")) is str:
            rounds = event[3].get("virtual_rounds")
            if type(rounds) is int and (
                name not in last or rounds > last[name][3]["virtual_rounds"]
            ):
                last[name] = event
    return last


def _sifted(sift: Sift | None, events: list[Event]) -> list[Event]:
    """Of one shard's events, the few that rank 0 needs where no log is kept."""
    others = [event for event in events if event[2] != "return"]
    returns = _last_returns(events).values()
    return sorted([*(sift(others) if sift else others), *returns], key=itemgetter(0))


def _blame(error: BaseException, graph: Graph) -> dict[str, Any]:
    """The last line's fields that say where and when a run failed."""
    if not isinstance(error, RunError):
        return {}
    known = [v for v in error.vertices if isinstance(v, int) and 0 <= v < graph.n]
    blame = {"culprits": [graph.names[vertex] for vertex in known], "round": error.round}
    return blame | {"timed_out": True} if error.timed_out else blame
