"""GML. Published files repeat edges and labels and are not ASCII, all of which networkx refuses."""

import html.entities
import re
from collections.abc import Iterator
from typing import Any

from localcolor.files.graphs.declared import Declared, naming_attribute
from localcolor.files.graphs.records import GraphRecords
from localcolor.files.text.source import Line, Source, skip
from localcolor.files.text.values import typed_value
from localcolor.model.graph_data import Attributes

# GML has no escapes: `"C:\"` is a whole string. Yet some writers put `\"`, or a bare quote, in one.
_STRICT = r'"[^"]*"(?![^\s\]])'
_INNER_QUOTE = r'"(?![ \t]*(?:[\n\]]|\Z))'
_INSIDE = rf'\\{_INNER_QUOTE}|\\(?!{_INNER_QUOTE})|"(?=[^\s\]])'
_LOOSE = rf'"[^"\\]*(?:(?:{_INSIDE})[^"\\]*)*"(?![^\s\]])'
# Each of these can end in one place only, so that a match that fails is not retried in others.
_GAP = r"\s*(?:#[^\n]*(?![^\n])\s*)*(?![\s#])"
_WORD = r'[^\s\[\]"]+(?![^\s\[\]"])'
_PAIRED = rf'[^"#]+|#[^\n]*|(?<=\s){_STRICT}'.encode()
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|\w+);")
_DEEPEST = 1000


def read(source: Source) -> GraphRecords:
    attribute = naming_attribute(source, "label")
    records = parse(source, attribute).records(attribute)
    labeled = zip(records.labels, records.vertex_rows or (), strict=False)
    return records._replace(vertex_rows=[_without_label(row, label) for label, row in labeled])


def parse(source: Source, attribute: str | None) -> Declared:
    """The file's graph, with the text of the node attribute of this name as its `values`."""
    paired = b'\\"' in source.data and skip(_PAIRED, source.data) == len(source.data)
    string = _STRICT if paired else _LOOSE
    graphs: list[Declared] = []
    path: list[Line] = []
    rows: list[dict[str, Any]] = [{}]
    fields: dict[str, str] = {}
    for line, key, value in _items(source, string):
        inside = bool(path) and path[0].text.lower() == "graph"
        if key is None:
            if not path:
                raise source.error(line, "this `]` closes nothing. Remove it.")
            closed, row = path.pop(), rows.pop()
            if inside and not path:
                graphs[-1].attributes = row
            elif inside and len(path) == 1 and closed.text.lower() in ("node", "edge"):
                _add(source, graphs[-1], closed, fields, row, attribute)
            else:
                _put(rows[-1], closed.text, row)
            if len(path) == 1:
                fields = {}
        elif value == "[":
            if not path and key.lower() == "graph":
                graphs.append(Declared(source, line))
                graphs[-1].directed = False
            path.append(Line(line, key))
            rows.append({})
            if len(path) > _DEEPEST:
                raise source.error(line, f"lists are nested over the limit of {_DEEPEST} deep.")
        elif inside and len(path) == 1 and key.lower() in ("directed", "multigraph"):
            if key.lower() == "directed":
                graphs[-1].directed = value == "1"
        else:
            if len(path) == 2:
                fields.setdefault(key.lower(), value)
            _put(rows[-1], key, _text(value) if value.startswith('"') else typed_value(value))
    if path:
        reason = f"`{path[-1].text} [` of line {path[-1].number} is never closed."
        raise source.error(source.last_line, f"{reason} The file seems cut off.")
    second = graphs[1].line if len(graphs) > 1 else None
    return graphs[source.pick(len(graphs), second)]


def _without_label(row: Attributes, label: str) -> Attributes:
    return {key: value for key, value in row.items() if key != "label" or str(value) != label}


def _put(row: dict[str, Any], key: str, value: object) -> None:
    """A key that is repeated has a list of values."""
    if isinstance(row.get(key), list):
        row[key].append(value)
    else:
        row[key] = [row[key], value] if key in row else value


def _items(source: Source, string: str) -> Iterator[tuple[int, str | None, str]]:
    """Line, key and raw value. The key is None for the end of a list."""
    value = f"{string}|{_WORD}"
    # Gephi's keys with spaces and old networkx's lists `[1, 2]` leave values without a key.
    strays = rf"(?:{_GAP}(?=[-0-9.,'\"])(?:{value}))*"
    item = re.compile(rf"{strays}{_GAP}(?:(\])|({_WORD}){_GAP}(\[|{value})|([^\n]+)|\Z)".encode())
    data, line, counted_to, position = source.data, 1, 0, 0
    while (match := item.match(data, position)) and match.lastindex:
        start = match.start(1 if match[1] else 2 if match[2] else 4)
        line += data.count(b"\n", counted_to, start)
        counted_to, position = start, match.end()
        if match[4]:
            raise source.expected(Line(line, match[4].decode()), "a GML key and its value")
        yield (line, None, "") if match[1] else (line, match[2].decode(), match[3].decode())


def _add(
    source: Source,
    graph: Declared,
    opening: Line,
    fields: dict[str, str],
    row: Attributes,
    attribute: str | None,
) -> None:
    needed = ("id",) if opening.text.lower() == "node" else ("source", "target")
    for key in needed:
        if key not in fields:
            raise source.error(opening.number, f"this {opening.text} has no `{key}`. Add it.")
    keys = [_text(fields[key]) for key in needed]
    row = {key: value for key, value in row.items() if key.lower() not in needed}
    if keys[1:]:
        graph.edge(keys[0], keys[1], opening.number, row)
    else:
        graph.node(keys[0], opening.number, row)
        if attribute and attribute.lower() in fields:
            graph.values[keys[0]] = _text(fields[attribute.lower()])


def _text(value: str) -> str:
    if not value.startswith('"'):
        return value
    return _ENTITY.sub(_character, value[1:-1].replace('\\"', '"'))


def _character(entity: re.Match[str]) -> str:
    if not (entity[1] or entity[2]):
        return html.entities.html5.get(entity[0][1:], entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else entity[0]
