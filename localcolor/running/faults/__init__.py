"""From the settings `loss`, `delay`, `crash` and `synchronizer` to the rules of a run.

`crash` is text: clauses such as `a,b@5` or `10%@5`, joined by `;`. A label that holds a comma,
a semicolon, an `@`, a quote or outer spaces is written as a JSON string.
"""

import dataclasses
import json
import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from numbers import Integral
from random import Random
from typing import Any

from actors.rules import Faults, Rules
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings

_ITEM = r'\s*(?:"(?:[^"\\]|\\.)*"\s*|[^\s",;@][^",;@]*)'
_CLAUSE = rf"({_ITEM}(?:,{_ITEM})*)@\s*([0-9]{{1,18}})\s*(?:;|\Z)"
_SHARE = r"([0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,20})\s*%|[0-9]{0,20}\.[0-9]{1,20}"
_USAGE = "Write a,b@5 to stop two vertices in round 5, or 10%@5 for a random tenth."


def with_faults(rules: Rules, settings: Settings, graph: Graph) -> Rules:
    """Damage can keep any algorithm from finishing, so built-ins get a round limit too.

    It is a wide one, since some work for about 10Δ rounds before the first commit.
    """
    loss, delay = float(Fraction(settings.loss or 0)), settings.delay or 0
    crashes = _crashes(crash_text(settings.crash, graph) or "", graph, settings.seed)
    if loss or delay or crashes:
        rules = dataclasses.replace(rules, faults=Faults(loss, delay, crashes))
    if settings.synchronizer:
        from localcolor.running.faults.synchronized import SynchronizedNetwork

        return dataclasses.replace(rules, synchronizer=SynchronizedNetwork)
    if rules.faults and rules.max_rounds is None and rules.patience is None:
        return dataclasses.replace(rules, patience=10 * (1000 + graph.n))
    return rules


def crash_text(crash: Any, graph: Graph) -> str | None:
    """What Python callers may give, as text: a mapping of label to round, or several texts."""
    if crash is None or isinstance(crash, str):
        return crash or None
    if isinstance(crash, list | tuple) and all(isinstance(clause, str) for clause in crash):
        return ";".join(crash) or None
    if not isinstance(crash, Mapping):
        raise InputError(f"crash must be text or a dict of rounds, not {crash!r}. {_USAGE}")
    clauses = []
    for label, round in crash.items():
        if label not in graph.ids:
            raise InputError(f"crash names {label!r}, which is no vertex of the graph.")
        if not isinstance(round, Integral) or isinstance(round, bool) or int(round) < 0:
            raise InputError(f"crash needs a round from 0 for vertex {label!r}, not {round!r}.")
        clauses.append(f"{json.dumps(graph.names[graph.ids[label]])}@{round}")
    return ";".join(clauses) or None


def _crashes(text: str, graph: Graph, seed: int) -> dict[int, int]:
    """A vertex that is named twice stops in the earlier round. A share takes other vertices."""
    crashes: dict[int, int] = {}
    shares = []
    by_name = {name: vertex for vertex, name in enumerate(graph.names)} if text else {}
    for item, round in _items(text.strip()):
        vertex = by_name.get(_unquoted(item))
        if vertex is None:
            shares.append((_share(item), round))
        else:
            crashes[vertex] = min(round, crashes.get(vertex, round))
    for place, (share, round) in enumerate(shares):
        others = [vertex for vertex in range(graph.n) if vertex not in crashes]
        count = max(math.floor(share * graph.n + Fraction(1, 2)), share > 0)
        Random(f"{seed}/crash/{place}").shuffle(others)
        crashes |= dict.fromkeys(others[:count], round)
    return crashes


def _items(text: str) -> Iterator[tuple[str, int]]:
    position = 0
    while position < len(text):
        clause = re.compile(_CLAUSE).match(text, position)
        if clause is None:
            raise InputError(f"crash cannot be read at {text[position:][:60]!r}. {_USAGE}")
        yield from ((item.strip(), int(clause[2])) for item in re.findall(_ITEM, clause[1]))
        position = clause.end()


def _unquoted(item: str) -> str:
    try:
        return str(json.loads(item)) if item.startswith('"') else item
    except ValueError:
        raise InputError(f"crash has {item}, which is no JSON string.") from None


def _share(item: str) -> Fraction:
    match = re.fullmatch(_SHARE, item)
    if match is None:
        hint = ' Quote a label that holds a comma: "(0, 1)"@5.' if item.startswith("(") else ""
        name = _unquoted(item)
        raise InputError(f"crash names {name!r}, which is no vertex of the graph. {_USAGE}{hint}")
    share = Fraction(match[1]) / 100 if match[1] else Fraction(item)
    if share > 1:
        raise InputError(f"crash asks for a share of {item}, which is more than all vertices.")
    return share
