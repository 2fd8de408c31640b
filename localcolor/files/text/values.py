"""The values of attributes, from the text that a file has for them."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from localcolor.files.text.numbers import real
from localcolor.files.text.table import NO_VALUE, is_number

_WHOLE = re.compile(r"[-+]?[0-9]{1,100}")
_PADDED = re.compile(r"0[0-9]|\+")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:[, '][0-9]{3}){1,9}(?:\.[0-9]+)?")
_NO_NUMBER = re.compile(r"n/a|#N/A|#[A-Z/0]+[!?]")
_POINT_FOR_COMMA = str.maketrans(",.", ".,")
_BOOLEANS = {"true": True, "false": False}


def typed_value(text: str) -> int | float | str:
    """The number that `text` spells, or else the text. `007` and `+49` are text."""
    if not is_number(text) or _PADDED.match(text):
        return text
    value = int(text) if _WHOLE.fullmatch(text) else real(text)
    return text if value is None else value


def typed_column(cells: Sequence[str], delimiter: str) -> list[Any]:
    """Booleans if all cells are, numbers if most are, and otherwise text. Empty cells are None.

    `1,200` has a decimal comma if another cell clearly has one; or if none has a point, and the
    comma is not also the `delimiter`.
    """
    filled = {cell for cell in cells if cell and not _NO_NUMBER.fullmatch(cell)} - NO_VALUE
    if filled and all(cell.lower() in _BOOLEANS for cell in filled):
        return [_BOOLEANS.get(cell.lower()) for cell in cells]
    plain = {cell: unicodedata.normalize("NFKC", cell).replace("−", "-") for cell in filled}
    comma = any("," in c and not _GROUPED.fullmatch(c) and c[-1].isdigit() for c in plain.values())
    comma |= delimiter != "," and not any("." in cell for cell in filled)
    values = {cell: typed_value(_ungrouped(text, comma)) for cell, text in plain.items()}
    values |= {cell: float(cell) for cell in filled if cell.lower() in ("inf", "-inf")}
    words = [cell for cell, value in values.items() if isinstance(value, str)]
    if 2 * len(words) >= len(values) > 0 or any(map(is_number, words)):
        return [cell or None for cell in cells]
    return list(map((values | {word: word for word in words}).get, cells))


def _ungrouped(text: str, decimal_comma: bool) -> str:
    """Without the marks between thousands."""
    swapped = text.translate(_POINT_FOR_COMMA) if decimal_comma and "," in text else text
    return re.sub("[, ']", "", swapped) if _GROUPED.fullmatch(swapped) else text
