"""The tables of a comparison as one `tabular`, which pdfLaTeX sets with only `booktabs`."""

import re
import unicodedata
from collections.abc import Sequence

from localcolor.comparing.tables import SummaryTable

_SYMBOLS = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{char: f"${char}$" for char in "<>|"},
    **{char: f"{{{char}}}" for char in "[]*"},  # After \\ or a rule they would be arguments.
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "±": r"$\pm$",
    **{char: f"$\\{name}$" for char, name in {"Δ": "Delta", "δ": "delta", "α": "alpha"}.items()},
    **{char: f"$\\{name}$" for char, name in {"γ": "gamma", "ε": "varepsilon"}.items()},
    **{char: f"\\{name}{{}}" for char, name in {"ß": "ss", "ø": "o", "ł": "l", "æ": "ae"}.items()},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030b\u030c\u0327", "`'^~\"rHvc", strict=True)
)


def escaped(text: str) -> str:
    """Plain ASCII. A character that TeX's own fonts lack is shown as its code point."""
    return "".join(map(_character, unicodedata.normalize("NFC", text))).replace("--", "-{}-")


def _character(char: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", char))
    if char in _SYMBOLS or " " <= char <= "~":
        return _SYMBOLS.get(char, char)
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"U+{ord(char):04X}"


def latex_text(tables: Sequence[SummaryTable], legend: str) -> str:
    headers = [name for name in tables[0].columns if any(any(t.columns[name]) for t in tables)]
    lines = [
        f"% Needs \\usepackage{{booktabs}}. {escaped(legend)}".strip(),
        f"\\begin{{tabular}}{{l{'r' * len(headers)}}}",
        r"\toprule",
        _row(["Algorithm", *map(escaped, headers)]),
    ]
    for table in tables:
        title = f"\\multicolumn{{{len(headers) + 1}}}{{l}}{{\\textit{{{escaped(table.title)}}}}}"
        lines += [r"\midrule", _row([title])]
        for label, *cells in zip(table.labels, *(table.columns[h] for h in headers), strict=True):
            if any(cells):
                lines.append(_row([escaped(label), *map(_numbers, cells)]))
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def _numbers(cell: str) -> str:
    signed = re.sub(r"(?<![\de])-(?=\d)", "$-$", escaped(cell))
    return re.sub(r"([\d.]+)e(-?\d+)", r"$\1 \\cdot 10^{\2}$", signed).replace("$$", "")


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
