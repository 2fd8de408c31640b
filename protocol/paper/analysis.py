"""What the paper's analysis promises before the sparse and the residual phase.

Its promises begin at degrees far too large for floats, so the arithmetic here is decimal.

The proofs have these slips, besides those in docs/algorithm.md.

Lemma 3.9    εΔ² + (1 − ε)Δ should be ε(1 − ε)Δ² + εΔ², which equals the next line.
Lemma 5.2    The last denominator, Δ, should be Δ + 1.
Lemma 5.5    The degree 1 − εΔ/4 should be (1 − ε/4)Δ, twice.
Theorem 5.6  The reference to (1) should be to (A2).
Lemma 6.3    The events χ(v) = c should be A(v) = c: a de-colored vertex has no permanent color.
Lemma 6.6    Qᵢ(v) − Lⱼ − D should have i − 1 in place of i.
Lemma 7.1    The induction should go up to ⌈√ln Δ⌉, not up to i = n.
Theorem 7.6  The product over i should have terms in δᵢ, not in δⱼ.
Theorem 7.6  An equals sign is missing between 1/ε and 2^Θ(√log Δ).
"""

import math
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction

SHRINK = 12
"""A dense step leaves of a set of M dense vertices at most 12 max(K ln n, M√δ): Lemma 6.5."""
_WIDE = Context(prec=30, Emax=MAX_EMAX, Emin=MIN_EMIN)


def ln(value: float) -> float:
    """Takes integers of any size, and is never negative."""
    return math.log(max(value, 1))


def decimal(value: int | Fraction) -> Decimal:
    """To 30 digits, in time that hardly depends on the size."""
    shift = value.numerator.bit_length() - value.denominator.bit_length() - 128
    if abs(shift) < 256:
        return _WIDE.divide(value.numerator, value.denominator)
    top, bottom = value.numerator << max(0, -shift), value.denominator << max(0, shift)
    return _WIDE.multiply(top // bottom, _WIDE.power(2, shift))


def square_root(value: float | Fraction) -> float | Fraction:
    """That of a fraction is a fraction, exact to 30 digits, whatever its size."""
    return Fraction(_WIDE.sqrt(decimal(value))) if isinstance(value, Fraction) else math.sqrt(value)


def proved_surplus(epsilon: Fraction, alpha: float, max_degree: int) -> int:
    """The Ω(ε²Δ) of Theorem 5.6, with the constant that its lemmas give when multiplied out."""
    return math.floor(Fraction(alpha**2 * (1 - alpha) ** 3 / 128) * epsilon**2 * max_degree)


def sparse_bids(surplus: int, n: int, max_degree: int, trials: int | None) -> tuple[float, ...]:
    """(D + s)/(D + 1) per trial, for the surplus s and a degree bound D that falls to ln n."""
    bids: list[float] = []
    with localcontext(_WIDE):
        spare, degree, goal = decimal(surplus), decimal(max_degree), Decimal(max(1, ln(n)))
        while (degree > goal or not bids) if trials is None else len(bids) < trials:
            bid = (degree + spare) / (degree + 1)
            degree *= (-bid / 8).exp()
            bids.append(float(bid))
    return tuple(bids)


def dense_neighbors_left(epsilon: Fraction, k: float, n: int, max_degree: int, steps: int) -> int:
    """How many stay uncolored around any vertex, as in Theorem 7.6."""
    left = max_degree
    with localcontext(_WIDE):
        least = Decimal(k) * Decimal(ln(n))
        for factor in _regular_steps(decimal(epsilon), decimal(max_degree), least, k, steps):
            left = min(left, max(math.ceil(SHRINK * least), math.ceil(left * Fraction(factor))))
    return left


def _regular_steps(
    epsilon: Decimal, max_degree: Decimal, k_ln_n: Decimal, k: float, steps: int
) -> Iterator[Decimal]:
    """12√δ for each dense step, for as long as (R1) and (R2) hold and γ is not negative."""
    degree, delta = 3 * epsilon * max_degree, 6 * epsilon
    for _ in range(steps):
        if degree * delta < k_ln_n or delta * Decimal(max(k, 4)) > 1:
            return
        yield (factor := SHRINK * delta.sqrt())
        degree, delta = degree * factor, SHRINK * delta
