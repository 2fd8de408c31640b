"""The barrier coordinator, which moves messages and time, and tells vertices nothing else.

Invariants:
- A round ends only when every vertex that was woken has reported on the outbox channel.
- Reports are handled in order of ID, so trio's task order never shows.
- Every rank runs this same loop, with one exchange per round. Each decision (stop, fail, jump)
  is taken from all ranks' statuses, so all ranks take the same one.
- The run ends in the round of the last commit. What is sent after that does not cross.
- Under faults, a vertex that fails or crashes leaves the count, and a limit ends the run with
  a report of the damage instead of an error.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from trio.lowlevel import disable_ki_protection, enable_ki_protection

from actors.accounting import (
    Damage,
    Fault,
    Ledger,
    Physical,
    RoundRecord,
    Tally,
    Traffic,
    measure_traffic,
)
from actors.barrier import open_barrier
from actors.errors import Crash, RunError
from actors.network import Network, merged, raise_first
from actors.node import Program
from actors.process import collector_paused
from actors.rules import Rules, Shard
from actors.state import Commit, Event, Transmission, VertexState
from actors.transport import Transport

Observer = Callable[[RoundRecord], None]
_LAST_ROUND = 10**4000
"""Python refuses to print much longer numbers."""
_PATIENCE = (
    ". In case it loops forever, a program of your own is stopped after 1,000 + n such rounds, or "
    "more if it makes calls. If it only needs longer, pass --max-rounds N (max_rounds=N)."
)


class Outcome(NamedTuple):
    rounds: int
    tallies: dict[str, Tally]
    commits: list[Any]
    """Each vertex's `Commit`, by ID; under faults, it may be `None`. Only rank 0 gets them."""
    damage: Damage | None = None
    """Set if the rules have faults."""
    physical: Physical | None = None
    """Set if the rules have a synchronizer."""


class _Status(NamedTuple):
    """What one shard tells every rank when its vertices have reached the barrier."""

    failure: RunError | None
    unfinished: dict[str, int]
    """How many vertices in each phase have yet to make their final commit."""
    commits: dict[str, int]
    alarm: float
    traffic: Traffic
    idle: bool
    """Whether no vertex ran."""
    load: int
    """What the transmissions count toward the limit on mail."""
    returns: int | None
    """How many calls have returned so far, if any has been made."""
    events: list[Event]
    faults: list[Fault]
    """Those of the round that has ended."""
    sent: list[Transmission]
    link_faults: Sequence[Fault] = ()
    """What the links do to those transmissions."""


@enable_ki_protection  # Ctrl-C must not cut into the setting up or the cleaning up.
async def run(
    shard: Shard,
    program: Program,
    rules: Rules,
    observer: Observer | None = None,
    transport: Transport | None = None,
) -> Outcome:
    """Run `program` on every vertex of the shard until all vertices, on all ranks, commit."""
    kind = rules.synchronizer or Network
    with collector_paused():
        async with open_barrier(rules.timeout) as barrier:
            network = kind(shard, program, rules, barrier, transport or Transport())
            return await _Coordinator(shard, rules, network, observer).run_rounds()


class _Coordinator:
    def __init__(self, shard: Shard, rules: Rules, network: Network, observer: Observer | None):
        self._shard, self._rules, self._observer = shard, rules, observer
        self._network, self._transport = network, network.transport
        self._ledger = Ledger(rules.phases)
        self._unfinished = defaultdict[str | None, int](int)  # None: out of the count.
        self._commits: dict[int, Commit | None] = dict.fromkeys(shard.ids)
        self._stopped: list[tuple[int, int, RunError]] = []
        self._idle_rounds = self._idle_at_return = 0
        """The rounds of work since the last commit: now, and when a call last returned."""
        self._returns: int | None = None

    @disable_ki_protection
    async def run_rounds(self) -> Outcome:
        record = RoundRecord(0, 0, self._rules.first_phase, 0, 0, self._shard.n, [], [])
        while True:
            mine = await self._collect_reports(record.number)
            statuses = self._exchange(mine)
            record = self._close_round(record, statuses)
            self._check_mail(statuses, mine.sent, record.number)
            raise_first(status.failure for status in statuses)
            if not any(status.unfinished for status in statuses):
                return self._outcome(record.number, None)
            raise_first(status.traffic.refusal for status in statuses)
            sent = any(status.traffic.tallies for status in statuses)
            due = record.number + 1 if sent else min(status.alarm for status in statuses)
            if limit := self._limit_passed(record.number, due):
                return self._outcome(record.number, limit)
            record = self._open_round(record, int(due), statuses)
            self._network.advance(record.number, merged(status.sent for status in statuses))
            del mine, statuses

    async def _collect_reports(self, round: int) -> _Status:
        reported = await self._network.reports()
        transmissions: list[Transmission] = []
        events: list[Event] = []
        commits = defaultdict[str, int](int)
        faults = self._network.hidden_faults()
        counts, failure = self._unfinished, None
        for vertex in reported:
            if vertex.outgoing:
                transmissions += vertex.outgoing
                vertex.outgoing = None
            if vertex.events:
                events += vertex.events
                vertex.events = None
            if vertex.first_commit is not None:
                commits[vertex.first_commit] += 1
                vertex.first_commit = None
            phase: str | None = vertex.phase
            if vertex.commit is not None:
                self._commits[vertex.id], phase = vertex.commit, None
            elif not isinstance(phase, str):
                deed = "set node.phase to something other than text in round {round}"
                vertex.failure, phase = vertex.mistake(deed), None
            if phase is not vertex.counted_in:
                counts[vertex.counted_in] -= 1
                counts[phase] += 1
                vertex.counted_in = phase
            if vertex.failure and not self._tolerated(vertex, round, faults):
                failure = failure or vertex.failure
        if self._rules.sift:
            events = self._rules.sift(events)
        traffic = measure_traffic(transmissions, self._rules, round + 1)
        failure, alarm = self._network.barrier.failure or failure, self._network.next_alarm()
        unfinished = {phase: n for phase, n in counts.items() if n > 0 and phase is not None}
        common = self._network.common
        returns = common.returns if common.stall_explainers else None
        load = traffic.messages + common.limit.overhead * len(transmissions)
        load = max(load, common.limit.excess_in_calls[round])
        counted = unfinished, commits, alarm, traffic, not reported, load, returns
        return _Status(failure, *counted, events, faults, transmissions)

    def _check_mail(self, statuses: list[_Status], sent: list[Transmission], round: int) -> None:
        limit = self._network.common.limit
        if sum(status.load for status in statuses) > limit.total:
            senders = self._transport.share(limit.heavy_senders(sent, round)[:1])
            vertex, call = min(chain.from_iterable(senders))
            raise limit.error(vertex, call, round)

    def _tolerated(self, vertex: VertexState, round: int, faults: list[Fault]) -> bool:
        """Go on without a vertex if faults may be to blame: under a synchronizer, only crashes."""
        rules, error, crashed = self._rules, vertex.failure, type(vertex.failure) is Crash
        if not (error and (crashed or (rules.faults_show and vertex.done))):
            return False
        self._unfinished[vertex.counted_in] -= 1
        self._stopped.append((vertex.id, round, error))
        fault = Fault(vertex.id, "fail", str(vertex.phase), error=error)
        if crashed:
            physical = error.round if rules.synchronizer else None
            fault = fault._replace(event="crash", error=None, physical_round=physical)
        faults.append(fault)
        return True

    def _exchange(self, status: _Status) -> list[_Status]:
        """Each rank gets what is sent to its vertices, and rank 0 what the observer needs."""
        by_rank, link_faults = self._network.dispatch(status.sent)
        outgoing = [status._replace(sent=by_rank[0], link_faults=link_faults)]
        if len(by_rank) > 1:
            traffic = status.traffic._replace(traced=[])
            brief = status._replace(events=[], faults=[], traffic=traffic)
            outgoing += [brief._replace(sent=share) for share in by_rank[1:]]
        return self._transport.exchange(outgoing)

    def _close_round(self, record: RoundRecord, statuses: list[_Status]) -> RoundRecord:
        commits: Counter[str] = sum((Counter(status.commits) for status in statuses), Counter())
        for phase in sorted(commits):
            self._ledger[phase].commits += commits[phase]
        total = commits.total()
        if record.number and (total or record.messages):
            self._ledger[record.phase].active_rounds += 1
        self._idle_rounds = 0 if total else self._idle_rounds + 1
        counts = [status.returns for status in statuses if status.returns is not None]
        if (returns := sum(counts) if counts else None) != self._returns or total:
            self._returns, self._idle_at_return = returns, self._idle_rounds
        self._ledger.nested = returns is not None
        events = merged(status.events for status in statuses)
        record = record._replace(commits=total, remaining=record.remaining - total, events=events)
        if self._rules.faults:
            if self._rules.synchronizer is None and all(status.idle for status in statuses):
                self._idle_rounds -= 1  # Only late mail came, for vertices that sleep.
            faults = sorted(
                chain(record.faults, *(status.faults for status in statuses)),
                key=lambda fault: (fault.physical_round or 0, fault.vertex),
            )
            record = record._replace(faults=faults)
        if self._observer:
            self._observer(record)
        return record

    def _open_round(self, last: RoundRecord, due: int, statuses: list[_Status]) -> RoundRecord:
        """Move to the next round in which something happens, and count what crosses in it."""
        phase = self._ledger.earliest(chain.from_iterable(s.unfinished for s in statuses))
        sent = sorted(chain(*(s.traffic.tallies.items() for s in statuses)), key=itemgetter(0))
        for sender_phase, tally in sent:
            self._ledger[sender_phase].add_traffic(tally)
        self._ledger[phase].rounds += due - last.number
        messages = sum(tally.messages for _, tally in sent)
        traced = merged(status.traffic.traced for status in statuses)
        link_faults = merged([*status.link_faults] for status in statuses) or ()
        return RoundRecord(
            due, last.number + 1, phase, messages, 0, last.remaining, traced, [], link_faults
        )

    def _limit_passed(self, round: int, due: float) -> RunError | None:
        """Why the run cannot go on to the round that is due. Without faults, this is raised."""
        limit, remedy = self._rules.max_rounds, ""
        if due == math.inf:
            cause = self._network.no_round_due.format(round=round)
        elif limit is not None and due > limit:
            cause = f"the run passed its limit of {limit:,} rounds"
        elif due > _LAST_ROUND:
            cause = f"after round {round}, no vertex wakes before round 10^4000"
            remedy = ". Check the round that it passes to `sleep_until` or `wait_for_mail`."
        elif self._out_of_patience():
            cause = (
                f"the run reached its round limit in round {round}: no vertex has committed in "
                f"{self._idle_rounds - 1:,} rounds of work (--max-rounds sets another limit)"
            )
            remedy = "" if self._rules.faults else _PATIENCE
        else:
            return None
        mine = self._uncommitted()
        shards = self._transport.share((len(mine), mine[:1], self._stalled_call()))
        if stalls := [stall for _, _, stall in shards if stall]:
            error: RunError = min(stalls, key=lambda stall: stall.vertices[:1])
            error = error if cause.startswith("deadlock") else error.reworded(f"{cause}; ")
            if self._rules.faults:
                error = error.reworded(after=" But faults can also keep a neighbor from joining.")
        else:
            stuck = sum(count for count, _, _ in shards)
            first = min(chain.from_iterable(least for _, least, _ in shards))
            others = f" and {stuck - 1:,} more have" if stuck > 1 else " has"
            template = f"{cause}; vertex {{0}}{others} not committed"
            error = RunError(template, (first,), round, remedy)
        if self._rules.faults is None:
            raise error
        return error

    def _out_of_patience(self) -> bool:
        """A called algorithm may work for long before its first commit, and calls may be many."""
        patience, idle = self._rules.patience or math.inf, self._idle_rounds
        if self._returns is None:
            return idle > patience
        return idle - self._idle_at_return > 10 * patience or idle > 100 * patience

    def _stalled_call(self) -> RunError | None:
        """The first explanation that a living vertex's calls have for a run that cannot finish."""
        explainers = self._network.common.stall_explainers
        living = sorted(explainers.keys() - {vertex for vertex, _, _ in self._stopped})
        return next(filter(None, (each() for v in living for each in explainers[v])), None)

    def _uncommitted(self) -> list[int]:
        gone = {vertex for vertex, _, _ in self._stopped}
        return [v for v, commit in self._commits.items() if commit is None and v not in gone]

    def _outcome(self, rounds: int, stopped: RunError | None) -> Outcome:
        transport, damage = self._transport, None
        commits = transport.gather(self._shard.ids, list(self._commits.values()))
        if links := self._network.links:
            mine = links.dropped, links.delayed, self._stopped, self._uncommitted()
            shards = transport.exchange([mine] + [(0, 0, [], [])] * (transport.size - 1))
            dropped, delayed, losses, uncommitted = zip(*shards, strict=True)
            lost = sorted(chain(*losses), key=itemgetter(0))
            crashed = {v: round for v, round, error in lost if type(error) is Crash}
            failed = {v: error for v, _, error in lost if type(error) is not Crash}
            waiting = sorted(chain(*uncommitted))
            damage = Damage(sum(dropped), sum(delayed), crashed, failed, waiting, stopped)
        return Outcome(rounds, self._ledger.in_order(), commits, damage, self._network.physical)
