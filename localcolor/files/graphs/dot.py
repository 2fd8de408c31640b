"""DOT, parsed by Graphviz's own library.

Its time and memory are bounded, since `{a b ...} -- {c d ...}` makes quadratically many edges.
"""

import json
import re

import numpy as np

from localcolor.files.graphs import graphviz
from localcolor.files.graphs.declared import named, naming_attribute
from localcolor.files.graphs.records import GraphRecords
from localcolor.files.text.source import Source, skip
from localcolor.files.text.values import typed_value
from localcolor.model.graph_data import Attributes

_GAP = rb"[\s;]+|(?://|#)[^\n]*|/\*(?s:.*?)\*/"
_MARK = re.compile(rb'(?s)"[^"\\]*(?:\\.[^"\\]*)*"?|(?://|#)[^\n]*|/\*.*?(?:\*/|\Z)|[{}<]')
_BYTES_PER_SECOND = 2**25
_ANGLE = re.compile(rb"[<>]")
_DEEPEST = 1000


def read(source: Source) -> GraphRecords:
    spans, data = _graphs(source), source.data
    second = data.count(b"\n", 0, spans[1][0]) + 1 if spans[1:] else None
    start, end = spans[source.pick(len(spans), second)]
    attribute = naming_attribute(source, None)
    text = b"\n" * data.count(b"\n", 0, start) + data[start:end]
    if b"charset" in text:  # The text is UTF-8 by now, and of two settings the last one holds.
        text = text[:-1] + b' charset="UTF-8"}'
    if (found := json.loads(_parsed(source, text))) is None:
        raise source.error(None, "a node's name is empty or starts with %. Rename it.")
    found["attributes"].pop("charset", None)
    directed, ids, ends = found["directed"], found["ids"], found["ends"]
    values = [row.get(attribute) for row in found["vertices"]]
    pairs = np.array(ends, dtype=np.int64)
    labels = named(
        source,
        ids,
        [v and v.replace("\\N", k) for k, v in zip(ids, values, strict=True)],
        attribute,
    )
    return GraphRecords(
        labels,
        pairs[0::2],
        pairs[1::2],
        directed=directed,
        vertex_rows=list(map(_typed, found["vertices"])),
        edge_rows=list(map(_typed, found["edges"])) or None,
        attributes=_typed(found["attributes"]),
    )


def _typed(row: dict[str, str]) -> Attributes:
    r"""DOT has only text. `\N` is the label that says nothing: the node's own name."""
    return {
        key: typed_value(text) if "," not in text and "label" not in key else text
        for key, text in row.items()
        if text != "\\N"
    }


def _graphs(source: Source) -> list[tuple[int, int]]:
    """Where each graph starts and ends. Graphviz would drop all that follows the first."""
    data, spans, position = source.data, [], 0
    while (start := skip(_GAP, data, position)) < len(data):
        position = _closing(source, start)
        spans.append((start, position))
    return spans


def _closing(source: Source, start: int) -> int:
    """The position after the brace that closes the graph at `start`."""
    data, position, braces, angles = source.data, start, 0, 0
    while mark := (_ANGLE if angles else _MARK).search(data, position):
        position = mark.end()
        angles += (mark[0] == b"<") - (mark[0] == b">")
        braces += (mark[0] == b"{") - (mark[0] == b"}")
        if max(braces, angles) > _DEEPEST:
            line = data.count(b"\n", 0, position) + 1
            raise source.error(line, f"nested over the limit of {_DEEPEST} deep.")
        if mark[0] == b"}" and braces <= 0:
            return position
    line = data.count(b"\n", 0, start) + 1
    reason = f"expected a whole DOT graph, in braces, from line {line} on. The file seems cut off."
    raise source.error(source.last_line, reason)


def _parsed(source: Source, text: bytes) -> bytes:
    memory = max(source.options.max_bytes, 2**26) + 100 * len(text)
    done = graphviz.run("parse", text, memory, memory // _BYTES_PER_SECOND)
    said = done.stderr.decode(errors="replace")
    fault = re.search(r"(?m)^(?:Error|Warning): (syntax .*|memory exhausted.*)", said)
    if fault:
        line = re.search(r" in line (\d+)(?: of input)?", fault[1])
        reason = fault[1].replace(line[0] if line else "", "", 1)[:200]
        raise source.error(line and int(line[1]), f"not valid DOT: {reason}. Correct it.")
    if "ImportError" in said or "ModuleNotFoundError" in said:
        raise source.error(None, "reading DOT needs the package pygraphviz. Install it.")
    if done.returncode:
        reason = f"Graphviz went over the limit of {memory:,} bytes, or of time, reading it."
        raise source.error(None, f"{reason} Raise both with --max-bytes.")
    return done.stdout
