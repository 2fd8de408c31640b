"""Fills in the sentences of `protocol.words`, for one vertex or for many."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from localcolor.model.wording import listing, many, number, spans, value_text

_FIELD = re.compile(r"\{(\w+)(?:#([^}]*))?\}")
_NAMED_FIELD = re.compile(r"(\w+) \{\w+\}")
_IRREGULAR = {"is": "are", "has": "have", "was": "were"}
_PLURAL_PRONOUNS = {"its": "their", "itself": "themselves"}


def fill(template: str, line: Mapping[str, Any], extra: Mapping[str, Any]) -> str:
    """Raises `LookupError` or `TypeError` if the line does not have what the template needs."""

    def text_of(match: re.Match[str]) -> str:
        name, form = match.groups()
        value = extra[name] if name in extra else line[name]
        if form == "..":
            return spans(value)
        if form:
            return many(len(value) if isinstance(value, list) else value, form, _plural(form))
        if type(value) is int and name != "color":
            return f"{value:,}"
        if isinstance(value, list):
            return listing([value_text(item) for item in value])
        return number(value) if type(value) is float else value_text(value)

    return _FIELD.sub(text_of, template)


def _plural(noun: str) -> str:
    if noun.endswith("vertex"):
        return f"{noun.removesuffix('ex')}ices"
    return f"{noun}es" if noun.endswith("s") else f"{noun}s"


@lru_cache(maxsize=1024)
def first_clause(template: str) -> str | None:
    """`tries a color`, from `It tries color {color}, with ...`. `None` without the `It`."""
    if not template.startswith("It "):
        return None
    return re.split("[,:.{]", _NAMED_FIELD.sub(r"a \1", template[3:]))[0].strip()


def counted(count: int, clause: str, noun: str = "vertex") -> str:
    """`1 vertex tries a color.` or `3 vertices try a color.`"""
    if count != 1:
        verb, *rest = clause.split(" ")
        verb = _IRREGULAR.get(verb) or re.sub(
            r"(?<=sh|ch|ss|go|do)es$|s$", "", re.sub("(?<=..)ies$", "y", verb)
        )
        clause = " ".join([verb, *(_PLURAL_PRONOUNS.get(word, word) for word in rest)])
        clause = re.sub(r"^are an? (\w+)$", r"are \1s", clause)
    return f"{many(count, noun, _plural(noun))} {clause}."
