"""Users' text in forms that a format can hold, and back: never a formula, never a control code."""

import re

_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_NOT_IN_XML = r"\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff"
_CODE = r"u(00[0189][0-9a-f]|005c|007f|d[89a-f][0-9a-f]{2}|feff|fff[ef])"
_SPELL_IN_XML = re.compile(rf"[{_NOT_IN_XML}]|\\(?={_CODE})")
_SPELL_IN_CELL = re.compile(rf"[{_NOT_IN_XML}\x7f-\x9f]|\\(?={_CODE})")
_SPELLED = re.compile(rf"\\{_CODE}")


def cell_text(text: str) -> str:
    """Users' text for a CSV cell: no formula, and no control character but tabs and line ends."""
    return _SPELL_IN_CELL.sub(_escape, spreadsheet_text(text))


def spelled(text: str) -> str:
    """With `\\u0001` for a character that XML cannot hold, and so for a like backslash."""
    return _SPELL_IN_XML.sub(_escape, text)


def _escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


def unspelled(text: str) -> str:
    return _SPELLED.sub(lambda match: chr(int(match[1], 16)), text) if "\\" in text else text


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before what could start a formula. Negative numbers need none."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def original_text(cell: str) -> str:
    """The inverse of `spreadsheet_text`."""
    return cell[1:] if cell.startswith("'") and spreadsheet_text(cell[1:]) == cell else cell
