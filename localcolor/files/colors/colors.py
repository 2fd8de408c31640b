"""What counts as a color, and as the name of a column of vertices or of colors."""

import math
import numbers
import re
import unicodedata
from collections.abc import Hashable
from decimal import Decimal
from typing import Any, NamedTuple

VERTEX_NAME = re.compile(r"((vertex|node) ?(id|name|label)?|id|label|name|v)")
COLOR_NAME = re.compile(
    r"((allowed|available|given|fixed|assigned) )?"
    r"((pre ?)?colou?r(ing)?|palette|list|slot|channel|frequency|choice|option|class)s?"
    r"( list| id| name| [0-9]+)?"
)
MISSING = re.compile(r"#?n/?a|nan|null|none|-|#[a-z/0]+[!?]", re.IGNORECASE)
_DECIMAL = r"[-+]?(0|[1-9][0-9]{0,99})(\.[0-9]{1,100})?"
_SCIENTIFIC = r"[-+]?[0-9](?:[.,][0-9]{1,100}[eE][-+]?|[eE][-+])[0-9]{1,2}"
_NUMBER = re.compile(rf"{_DECIMAL}|{_SCIENTIFIC}|[-+]?\.[0-9]{{1,100}}")
_SIGNS = dict(zip("−－＋．Ｅｅ", "--+.Ee", strict=True))


class ColorEntry(NamedTuple):
    label: Hashable
    value: Any
    """A color, None for no color, or a collection of colors."""
    line: int | None


def color_of(text: str) -> int | str:
    """A cell as a color: `7`, `7.0` and `7.0E+00` are the number; `007` and `2.4` are names."""
    number = number_in(text)
    is_whole = number is not None and number == int(number) and not text.startswith("+")
    return int(number or 0) if is_whole else text


def number_in(text: str) -> Decimal | None:
    """The number that a cell spells, in the digits of any script. `007` and `1E5` are names."""
    if not text.isascii():
        text = "".join(_SIGNS.get(c) or str(unicodedata.decimal(c, c)) for c in text)
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def plain_color(value: object) -> Hashable | None:
    """`value` with numpy's integers as Python's, or None if it cannot be a color."""
    if isinstance(value, numbers.Integral) and type(value).__module__ == "numpy":
        return int(value)
    try:
        hash(value)
    except TypeError:
        return None
    return None if value == "" or (isinstance(value, float) and not math.isfinite(value)) else value
