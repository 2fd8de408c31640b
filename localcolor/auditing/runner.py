"""Runs the algorithm once per seed, and judges every claim over all the runs."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from localcolor.auditing import dense, shattering, structure, surplus
from localcolor.auditing.dense_outcomes import DENSE_RULE, DenseOutcome, dense_outcomes, dense_rule
from localcolor.auditing.findings import Finding, PaperClaim, judge, merge
from localcolor.auditing.ground_truth import Decomposition, GroundTruth
from localcolor.auditing.report import Report
from localcolor.auditing.trace import Trace
from localcolor.model.errors import InputError
from localcolor.model.problem import Problem
from localcolor.model.result import Result
from localcolor.model.run_options import Settings
from localcolor.running.assembly import resolved
from localcolor.running.coloring import solve
from localcolor.running.execution import Harness
from localcolor.running.identifiers import identifiers
from localcolor.running.user_programs import Function

NO_VERTEX = "there is no vertex to color"
CLOSED = "the gate is closed, so the fallback ran in place of this step"
LEFT_OUT = "the variant leaves this step out"
NOTHING_DENSE = "no vertex is dense"
NO_DENSE_STEP = "no dense step had a vertex to color"
NONE_LEFT = "the step left no vertex uncolored"
NONE_SPARSE = "no sparse vertex was uncolored after the initial step"
NO_TRIAL = "no vertex tried a color or waited for one"

_Runs = dict[int, list[DenseOutcome]]
"""One dense step's outcomes, by seed."""


def observe(
    problem: Problem, settings: Settings, function: Function | None = None
) -> tuple[Result, Trace]:
    """One run, the same as without an observer, and what its vertices said."""
    ids = identifiers(problem.graph, settings)
    trace = Trace({number: vertex for vertex, number in enumerate(ids.numbers)} if ids else None)
    harness = Harness(observer=trace.observe, all_events=True)
    return solve(problem, settings, harness, function), trace


def audit(
    problem: Problem | Callable[[int], Problem],
    settings: Settings,
    seeds: int = 1,
    on_run: Callable[[int], None] = lambda done: None,
    function: Function | None = None,
) -> Report:
    """Audit the runs with `seeds` consecutive seeds, from `settings.seed` on.

    Where the palettes depend on the seed, `problem` makes each seed's. `function` is a variant.
    """
    if not isinstance(seeds, int) or seeds < 1:
        raise InputError(f"seeds must be a whole number of at least 1, not {seeds!r}.")
    span = range(settings.seed, settings.seed + seeds)
    if span[-1] >= 2**64:
        raise InputError(f"the last of {seeds:,} seeds would pass 64 bits. Choose a lower --seed.")
    settings, auditor = auditable(settings, function), None
    for done, seed in enumerate(span, start=1):
        posed = problem if isinstance(problem, Problem) else problem(seed)
        chosen = replace(settings, seed=seed)
        result, trace = observe(posed, chosen, function)
        auditor = auditor or Auditor(GroundTruth(posed, settings), variant=bool(settings.based_on))
        auditor.add(seed, auditor.truth.for_run(posed, identifiers(posed.graph, chosen)), trace)
        on_run(done)
    assert auditor is not None
    return Report(
        posed.graph, span, auditor.truth.k, result, auditor.findings(), auditor.shattering
    )


def auditable(settings: Settings, function: Function | None = None) -> Settings:
    """The settings with their program looked up, which must be `hss` or a variant of it."""
    settings = resolved(settings, function)[0]
    if settings.family != "hss":
        raise InputError(
            f"audit tests the claims about hss, and {settings.algorithm} is neither that nor a "
            "variant of it. Make one with localcolor.steps.variant."
        )
    return settings


class Auditor:
    """Judges one trace after another, and keeps only what the findings need."""

    def __init__(self, truth: GroundTruth, *, variant: bool = False) -> None:
        self.truth, self._variant = truth, variant
        self.shattering: list[dict[str, Any]] = []
        self._found: defaultdict[PaperClaim, list[Finding]] = defaultdict(list)
        self._steps: defaultdict[int, _Runs] = defaultdict(dict)
        self._last: tuple[tuple[Decomposition, Decomposition], list[Finding]] | None = None
        self._skipped = CLOSED if truth.schedule.falls_back else None
        """Why the paper's steps did not run."""
        if not truth.vertices:
            self._skipped = NO_VERTEX

    def add(self, seed: int, truth: GroundTruth, trace: Trace) -> None:
        if self._variant:
            truth.follow(trace.initial_end, trace.dense_start)
        dense_steps, left = dense_outcomes(truth, trace), shattering.leftovers(truth, trace)
        for outcome in dense_steps:
            self._steps[outcome.step].setdefault(seed, []).append(outcome)
        self.shattering.append({"seed": seed, **left.to_json()})
        findings = [
            *self._structure(seed, truth, trace),
            *self._run(seed, truth, trace, dense_steps),
        ]
        why = shattering.why_none(left) if truth.vertices else NO_VERTEX
        findings += [judge(c, check(left), why, seed) for c, check in shattering.CHECKS.items()]
        for finding in findings:
            self._found[finding.claim].append(finding)

    def findings(self) -> list[Finding]:
        """The certain claims, then the probable ones in the order of the run."""
        merged = sorted(map(merge, self._found.values()), key=lambda f: not f.claim.certain)
        last = [f for f in merged if f.claim in shattering.CHECKS and not f.claim.certain]
        del merged[-len(last) :]
        for step, runs in sorted(self._steps.items()):
            merged += [finding._replace(step=step) for finding in self._step(runs)]
        if not self._steps:
            merged += [judge(claim, (), self._why_no_step()) for claim in dense.PER_STEP]
        return merged + last

    def _why_skipped(self, seen: object) -> str | None:
        """`hss` must run each step. A variant may leave one out."""
        return self._skipped or (LEFT_OUT if self._variant and not seen else None)

    def _structure(self, seed: int, truth: GroundTruth, trace: Trace) -> list[Finding]:
        """The decomposition uses no randomness, so it is measured anew only if it differs."""
        found, skipped = trace.decomposition, self._why_skipped(trace.decomposition.verdicts)
        if self._last is None or self._last[0] != (found, truth.decomposition):
            findings = [
                judge(c, () if skipped else check(truth, found), skipped or NOTHING_DENSE, seed)
                for c, check in structure.CHECKS.items()
            ]
            self._last = (found, truth.decomposition), findings
        return self._last[1]

    def _run(
        self, seed: int, truth: GroundTruth, trace: Trace, dense_steps: list[DenseOutcome]
    ) -> Iterator[Finding]:
        skipped = self._why_skipped(trace.initial_end)
        for claim, check in surplus.ANY_RUN.items():
            yield judge(claim, check(truth, trace), NO_TRIAL if truth.vertices else NO_VERTEX, seed)
        for claim, check in surplus.INITIAL_STEP.items():
            reason = skipped or (NONE_SPARSE if check is surplus.a2 else NONE_LEFT)
            yield judge(claim, () if skipped else check(truth, trace), reason, seed)
        outcomes = () if self._skipped else dense_rule(truth, trace)
        yield judge(DENSE_RULE, outcomes, self._why_no_step(), seed)
        yield judge(dense.ROOM, dense.room(truth, dense_steps), self._why_no_step(), seed)

    def _step(self, runs: _Runs) -> Iterator[Finding]:
        truth, pooled = self.truth, [outcome for run in runs.values() for outcome in run]
        for claim, check in dense.PER_STEP.items():
            if check in dense.POOLED:
                yield judge(claim, check(truth, pooled), NONE_LEFT)
            else:
                yield merge([judge(claim, check(truth, r), NONE_LEFT, s) for s, r in runs.items()])

    def _why_no_step(self) -> str:
        if self._skipped:
            return self._skipped
        return NO_DENSE_STEP if self.truth.decomposition.elections else NOTHING_DENSE
