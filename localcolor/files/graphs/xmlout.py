"""GraphML and GEXF, line by line, so that the same graph always gives the same bytes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from localcolor.files.graphs.contents import WrittenGraph, as_text
from localcolor.files.text.spreadsheet import spelled
from localcolor.model.graph_data import Attributes, Rows, position_in

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {c: f"&#{ord(c)};" for c in "\t\n\r"}
)
_GEXF = "http://www.gexf.net/1.2draft"
_VIZ = ("color", "position", "size", "thickness", "shape")


class _Keys:
    """The attributes that some of these rows have, with an ID and a type for each."""

    def __init__(self, rows: Iterable[Attributes], taken: set[str]) -> None:
        kinds: dict[str, set[str]] = {}
        for row in rows:
            for name, value in row.items():
                kinds.setdefault(name, set()).add(_type(value))
        self._types = {name: _common_type(found) for name, found in kinds.items()}
        self._ids = {}
        for name in kinds:
            key = name if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) else "d"
            while key in taken:
                key += str(len(taken))
            self._ids[name] = key
            taken.add(key)

    def declared(self) -> Iterator[tuple[str, str, str]]:
        return ((key, _escaped(name), self._types[name]) for name, key in self._ids.items())

    def filled(self, form: str, row: Attributes) -> str:
        """`form` for each attribute of the row, with its ID and its value."""
        return "".join(form.format(self._ids[name], _escaped(v)) for name, v in row.items())


def graphml(contents: WrittenGraph) -> Iterator[str]:
    names, data = list(map(_escaped, contents.names)), '<data key="{}">{}</data>'
    vertices, edge_ids = list(map(_flat, contents.vertices())), _edge_ids(contents.edge_rows)
    edges = [_flat(_without(row, "id" if edge_ids else "")) for row in contents.edge_rows]
    taken: set[str] = set()
    rows: dict[str, Rows] = {"node": vertices, "edge": edges, "graph": [contents.attributes]}
    keys = {kind: _Keys(some, taken) for kind, some in rows.items()}
    yield _DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for kind, declared in keys.items():
        for key, name, type_ in declared.declared():
            yield f'  <key id="{key}" for="{kind}" attr.name="{name}" attr.type="{type_}"/>\n'
    own = keys["graph"].filled(data, contents.attributes)
    yield f'  <graph edgedefault="{_edge_kind(contents)}">{own}\n'
    for name, row in zip(names, vertices, strict=True):
        yield f'    <node id="{name}">{keys["node"].filled(data, row)}</node>\n'
    for at, (u, v, _) in enumerate(contents.edges()):
        start = f'<edge id="{edge_ids[at]}"' if edge_ids else "<edge"
        end = f">{keys['edge'].filled(data, edges[at])}</edge>" if edges else "/>"
        yield f'    {start} source="{names[u]}" target="{names[v]}"{end}\n'
    yield "  </graph>\n</graphml>\n"


def gexf(contents: WrittenGraph) -> Iterator[str]:
    names, edge_ids = list(map(_escaped, contents.names)), _edge_ids(contents.edge_rows)
    vertices = [_gexf_parts(row, {"label": name}) for name, row in _named(contents)]
    edges = [_gexf_parts(_without(row, "id" if edge_ids else "")) for row in contents.edge_rows]
    taken: set[str] = set()
    parts = {"node": vertices, "edge": edges}
    keys = {kind: _Keys((row for _, row, _ in some), taken) for kind, some in parts.items()}

    def element(kind: str, opening: str, at: int) -> str:
        fields, row, drawing = parts[kind][at] if parts[kind] else ("", {}, "")
        data = keys[kind].filled('<attvalue for="{}" value="{}"/>', row)
        inside = (data and f"<attvalues>{data}</attvalues>") + drawing
        return f"      <{kind} {opening}{fields}" + (f">{inside}</{kind}>\n" if inside else "/>\n")

    yield _DECLARATION + f'<gexf xmlns="{_GEXF}" xmlns:viz="{_GEXF}/viz" version="1.2">\n'
    yield f'  <graph defaultedgetype="{_edge_kind(contents)}" mode="static">\n'
    for kind, declared in keys.items():
        yield f'    <attributes class="{kind}">\n'
        for key, name, type_ in declared.declared():
            yield f'      <attribute id="{key}" title="{name}" type="{type_}"/>\n'
        yield "    </attributes>\n"
    yield "    <nodes>\n"
    yield from (element("node", f'id="{name}"', at) for at, name in enumerate(names))
    yield "    </nodes>\n    <edges>\n"
    for at, (u, v, _) in enumerate(contents.edges()):
        ends = f'source="{names[u]}" target="{names[v]}"'
        yield element("edge", f'id="{edge_ids[at] if edge_ids else at}" {ends}', at)
    yield "    </edges>\n  </graph>\n</gexf>\n"


def _named(contents: WrittenGraph) -> Iterator[tuple[str, Attributes]]:
    return zip(contents.names, contents.vertices(), strict=True)


def _gexf_parts(
    row: Attributes, vertex_fields: Attributes | None = None
) -> tuple[str, Attributes, str]:
    """The XML attributes of a node's or an edge's element, its other data, and its drawing."""
    rest, fields = dict(row), dict(vertex_fields or {})
    if "label" in rest:
        fields["label"] = rest.pop("label")
    if not vertex_fields and type(rest.get("weight")) in (int, float):
        fields["weight"] = rest.pop("weight")
    viz = dict(rest.pop("viz")) if isinstance(rest.get("viz"), dict) else {}
    if vertex_fields and row and "position" not in viz and (position := position_in(row)):
        viz["position"] = dict(zip("xyz", (*position.coordinates, 0.0), strict=False))
    drawing = "".join(
        f"<viz:{tag}{_fields(viz[tag] if isinstance(viz[tag], dict) else {'value': viz[tag]})}/>"
        for tag in _VIZ
        if tag in viz
    )
    return _fields(fields), rest, drawing


def _fields(values: Mapping[str, Any]) -> str:
    named = (name for name in values if name.isascii() and name.isalpha())
    return "".join(f' {name}="{_escaped(values[name])}"' for name in named)


def _flat(row: Attributes) -> Attributes:
    """GraphML nests nothing. Gephi finds a drawing in the keys x, y, z, size, r, g and b."""
    viz = row.get("viz")
    flat = _without(row, "viz" if isinstance(viz, dict) else "")
    for name, part in viz.items() if isinstance(viz, dict) else ():
        flat = (part if isinstance(part, dict) else {name: part}) | flat
    if row and "x" not in flat and (position := position_in(row)) and not position.geographic:
        flat = dict(zip("xyz", position.coordinates, strict=False)) | flat
    return flat


def _without(row: Attributes, name: str) -> dict[str, Any]:
    return {key: value for key, value in row.items() if key != name or not name}


def _edge_ids(rows: Rows) -> list[str]:
    """The edges' own IDs, if each has one of its own."""
    ids = [_escaped(row["id"]) for row in rows if "id" in row]
    return ids if len(set(ids)) == len(rows) else []


def _edge_kind(contents: WrittenGraph) -> str:
    return "directed" if contents.directed else "undirected"


def _escaped(value: object) -> str:
    """Readers trim white space at the ends of a value, unless it is a character reference."""
    text = as_text(value)
    escaped = spelled(text).translate(_ESCAPES)
    if text == text.strip():
        return escaped
    return re.sub(r"\A\s|\s\Z", lambda match: f"&#{ord(match[0])};", escaped)


def _type(value: object) -> str:
    if isinstance(value, bool):
        return "boolean"
    if isinstance(value, int):
        return "long" if -(2**63) <= value < 2**63 else "string"
    return "double" if isinstance(value, float) else "string"


def _common_type(types: set[str]) -> str:
    return min(types) if len(types) == 1 or types == {"double", "long"} else "string"
