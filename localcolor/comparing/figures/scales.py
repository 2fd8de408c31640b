"""The scale of a plot's axis, for values that span anything from a few units to 10^1000."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_TICKS = (1, 3, *(int(10**k) for k in (1, 2, 3, 4, 6, 10, 20, 40, 100, 300, 1000, 10**4)))


class Scale:
    """From zero; logarithmic beyond a factor of 20; and doubly so for values beyond 10^9.

    On one logarithm, a single line at 10^40 would press all others into the axis. With negative
    values, which only users' metrics have, it is linear.
    """

    def __init__(
        self, values: Iterable[Decimal], *, share: bool = False, linear_to: int = 30
    ) -> None:
        ends = list(values)
        self._signed = (min(ends), max(Decimal(0), *ends)) if ends and min(ends) < 0 else None
        self._zero, self._share, self._linear_to = 0 in ends, share, linear_to
        self._most = Decimal(1) if share else max(ends, default=Decimal(0)) or Decimal(1)
        self._least = self._most if share else min(filter(None, ends), default=self._most)
        vast = self._most > 10**12 or (self._most > 10**9 * self._least and self._most > 10**6)
        self._double = vast and not self._signed

    @property
    def remark(self) -> str:
        return ", log log scale" * self._double

    def place(self, value: Decimal) -> float:
        if not self._double:
            return float(value)
        return math.log(2 + float(max(value, Decimal("0.3")).log10()))

    def apply(self, axes: Axes, which: str) -> None:
        from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, PercentFormatter

        axis: Any = axes.xaxis if which == "x" else axes.yaxis
        least, most = self.place(self._least), self.place(self._most)
        axis.grid(color="0.85", linewidth=0.6)
        if self._signed:
            least, most = map(float, self._signed)
            margin = 0.05 * (most - least)
            axes.set(**{f"{which}lim": (least - margin, most + margin)})
            return
        if self._double:
            ticks = list(map(Decimal, _TICKS[:: 2 if which == "x" else 1]))
            axis.set_ticks(list(map(self.place, ticks)), list(map(_power, ticks)))
            least = self.place(Decimal(0)) if self._zero else least
            margin = max(0.05 * (most - least), 0.5 * (most - least < 1))
            axes.set(**{f"{which}lim": (least - margin, most + margin)})
            return
        if most <= 20 * least or (self._zero and most <= self._linear_to):
            axes.set(**{f"{which}lim": (-0.03 * most, 1.08 * most)})
            axis.set_major_locator(MaxNLocator(5, integer=most > 3, steps=(1, 2, 5, 10)))
        elif self._zero:  # Linear up to the first power of ten, to make room for zero.
            start = 10 ** math.floor(math.log10(least))
            (axes.set_xscale if which == "x" else axes.set_yscale)("symlog", linthresh=start)
            axes.set(**{f"{which}lim": (-0.2 * start, 1.5 * most)})
        else:
            axes.set(**{f"{which}scale": "log", f"{which}lim": (least / 1.3, most * 1.3)})
            axis.set_major_locator(LogLocator(subs=(1, 3) if most < 1000 * least else (1,)))
        axis.set_minor_formatter(NullFormatter())
        axis.set_major_formatter(PercentFormatter(1) if self._share else lambda x, _: short(x))


def _power(tick: Decimal) -> str:
    return str(tick) if tick < 1000 else f"10{str(tick.adjusted()).translate(_RAISED)}"


def short(value: float) -> str:
    for unit, suffix in ((10**12, "T"), (10**9, "G"), (10**6, "M"), (10**3, "k")):
        if value >= unit and value % (unit // 10) == 0:
            return f"{value / unit:g}{suffix}"
    return f"{value:,.0f}" if value >= 1 and not value % 1 else f"{value:g}"
