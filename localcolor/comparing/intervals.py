"""Confidence intervals: Student's t for a mean, and Wilson's for a share."""

import math
from decimal import Decimal
from functools import cache
from statistics import NormalDist


def mean_interval(
    mean: Decimal, deviation: Decimal, count: int, level: float
) -> tuple[Decimal, Decimal]:
    """For the mean of `count` values with this sample standard deviation."""
    reach = deviation * Decimal(_t_quantile(level, count - 1) / math.sqrt(count))
    return mean - reach, mean + reach


def share_interval(share: float, count: int, level: float) -> tuple[Decimal, Decimal]:
    """Unlike Student's, it keeps a width when all runs agree, and stays between 0 and 1."""
    weight = NormalDist().inv_cdf((1 - level) / 2) ** 2 / count
    middle = (share + weight / 2) / (1 + weight)
    reach = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return Decimal(max(0.0, middle - reach)), Decimal(min(1.0, middle + reach))


@cache
def _t_quantile(level: float, freedom: int) -> float:
    """The t for which Student's distribution has the mass `level` between −t and t."""
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        angle = (low + high) / 2
        low, high = (angle, high) if _mass_within(angle, freedom) < level else (low, angle)
    return math.sqrt(freedom) * math.tan(low)


def _mass_within(angle: float, freedom: int) -> float:
    """Between ±√freedom·tan(angle). For whole degrees of freedom it is a finite sum."""
    odd, cosine = freedom % 2, math.cos(angle)
    total, term = 0.0, cosine**odd
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= cosine**2 * (power + 1) / (power + 2)
    total *= math.sin(angle)
    return (angle + total) / (math.pi / 2) if odd else total
