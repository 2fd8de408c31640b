"""Claims, the readings that test them, and the verdict that follows from the readings."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

Number = float | Fraction
Status = Literal["holds", "fails", "precondition not met"]


class PaperClaim(NamedTuple):
    name: str
    text: str
    source: str
    """Where the paper makes it."""
    relation: Literal["<=", ">="]
    """How a value must compare with its bound."""
    certain: bool
    """Whether a failure is a bug, and not bad luck."""


class Reading(NamedTuple):
    """One measured value, and the bound that a claim puts on it."""

    value: Number
    bound: Number
    vertex: int | None
    unmet: tuple[str, ...] = ()
    """The claim's preconditions that are false here."""


class Finding(NamedTuple):
    """A claim, judged over one or more samples. A sample is a run, or all runs pooled."""

    claim: PaperClaim
    worst: Reading | None
    seed: int | None
    """Of the run that gave the worst reading."""
    unmet: tuple[str, ...]
    samples: int
    samples_within: int
    """Those in which every value was within its bound, whatever the preconditions."""
    step: int | None = None

    @property
    def status(self) -> Status:
        if self.worst is not None and _refutes(self.claim, self.worst):
            return "fails"
        return "precondition not met" if self.unmet else "holds"


def judge(
    claim: PaperClaim, readings: Iterable[Reading], if_none: str, seed: int | None = None
) -> Finding:
    """One sample's finding. Without readings nothing holds, and `if_none` is the reason."""
    taken = list(readings)
    if not taken:
        return Finding(claim, None, None, (if_none,), 0, 0)
    worst = min(taken, key=lambda reading: _rank(claim, reading))
    unmet = _union(reading.unmet for reading in taken)
    return Finding(claim, worst, seed, unmet, 1, int(_slack(claim, worst) >= 0))


def merge(findings: Sequence[Finding]) -> Finding:
    """One claim's findings as one. Samples without readings count only if all are so."""
    measured = [(f, _rank(f.claim, f.worst)) for f in findings if f.worst is not None]
    if not measured:
        return findings[0]
    return min(measured, key=lambda pair: pair[1])[0]._replace(
        unmet=_union(finding.unmet for finding, _ in measured),
        samples=sum(finding.samples for finding in findings),
        samples_within=sum(finding.samples_within for finding in findings),
    )


def count_of(culprits: Iterable[int], unmet: tuple[str, ...] = ()) -> Reading:
    """The reading for a claim that no vertex is of some kind: how many are, and the least."""
    found = set(culprits)
    return Reading(len(found), 0, min(found, default=None), unmet)


def _slack(claim: PaperClaim, reading: Reading) -> Number:
    excess = reading.value - reading.bound
    return -excess if claim.relation == "<=" else excess


def _refutes(claim: PaperClaim, reading: Reading) -> bool:
    return not reading.unmet and _slack(claim, reading) < 0


def _rank(claim: PaperClaim, reading: Reading) -> tuple[bool, Number, Number]:
    """Worst first: a refutation, then the least slack, then the larger bound."""
    return not _refutes(claim, reading), _slack(claim, reading), -reading.bound


def _union(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(reason for group in groups for reason in group))
