"""Lists and ranges of values, as `--sizes`, `--seeds` and `--vary` spell them."""

import re
from collections.abc import Iterator, Sequence

from localcolor.model.errors import InputError

_SIZES = re.compile(r"([1-9]\d{0,17})(?:\.\.([1-9]\d{0,17})(?:x([2-9]|[1-9]\d{1,8}))?)?", re.ASCII)
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|.', re.DOTALL)


def parse_seeds(text: str) -> int | list[int]:
    """`20` is a number of seeds, and `4,9` lists them."""
    try:
        seeds = list(map(int, text.removesuffix(",").split(",")))
    except ValueError:
        seeds = []
    if seeds and "," in text:
        return seeds
    if not seeds or not 1 <= seeds[0] <= 100_000:
        raise InputError(
            f"--seeds cannot be {text!r}. Give their number, from 1 to 100,000, or a list "
            "such as 4,9."
        )
    return seeds[0]


def parse_sizes(text: str, flag: str = "--sizes") -> Iterator[int]:
    """`10,25` lists sizes. `16..128` doubles, and `10..1000x10` grows tenfold, up to the end."""
    for part in text.split(","):
        match = _SIZES.fullmatch(part.strip())
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(
                f"{flag} cannot read {part!r}. Write sizes such as 50,100,300, or a rising range "
                "such as 16..256 or 100..10000x10."
            )
        size = int(match[1])
        while size <= int(match[2] or match[1]):
            yield size
            size *= int(match[3] or 2)


def parse_vary(given: Sequence[str]) -> dict[str, list[str]]:
    vary: dict[str, list[str]] = {}
    for text in given:
        name, _, rest = map(str.strip, text.partition("="))
        values = _values(rest, r"default|.*@\s*\d+" if name == "crash" else ".*")
        if not name or "" in values:
            raise InputError(f"--vary cannot read {text!r}. Write NAME=A,B, as in gamma=0.5,1.")
        if name in vary:
            raise InputError(f"--vary names {name} twice. List all its values in one.")
        vary[name] = []
        for value in values:
            ranged = re.fullmatch(r"\d+\.\.\d+(x\d+)?", value)
            vary[name] += map(str, parse_sizes(value, "--vary")) if ranged else [value]
    return vary


def _values(text: str, whole: str) -> list[str]:
    """Split at the commas that are outside brackets and double quotes, after a `whole` value."""
    values, depth = [""], 0
    for token in _TOKEN.findall(text):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if token == "," and depth <= 0 and re.fullmatch(whole, values[-1].strip(), re.DOTALL):
            values.append("")
        else:
            values[-1] += token
    return [value.strip() for value in values]
