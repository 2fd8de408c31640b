"""GraphML and GEXF of any version, streamed through expat.

A value that does not fit its declared type stays text, so wrong types, missing keys and foreign
namespaces do no harm. Nested graphs are flattened.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple
from xml.parsers import expat

from localcolor.files.graphs.declared import Declared, naming_attribute
from localcolor.files.graphs.records import GraphRecords
from localcolor.files.text.source import Source
from localcolor.files.text.values import typed_value

_DEEPEST = 1000
_CUT_OFF = {
    expat.errors.codes[message]
    for message in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}
_KINDS = ("graph", "node", "edge")
_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
    "boolean": lambda text: {"true": True, "1": True, "false": False, "0": False}[text.lower()],
}
_DIRECTIONS = {"directed": True, "true": True, "undirected": False, "false": False, "mutual": False}
_VIZ = ("position", "color", "size", "thickness", "shape")
_UNUSED = {"spell": "times", "port": "ports", "att": "<att> elements"}


class _Key(NamedTuple):
    name: str
    type: str = "string"


class _Owner(NamedTuple):
    """An open element that attributes belong to."""

    kind: str
    row: dict[str, Any]
    texts: dict[str, str]
    """Its attributes as they were typed, by their names in lower case."""
    id: str


def read(source: Source) -> GraphRecords:
    attribute = naming_attribute(source, None)
    return parse(source, attribute).records(attribute)


def parse(source: Source, attribute: str | None) -> Declared:
    """The file's graph, with the text of the node attribute of this name as its `values`."""
    graphs = _Reader(source, attribute).read()
    return graphs[source.pick(len(graphs), graphs[1].line if len(graphs) > 1 else None)]


class _Reader:
    def __init__(self, source: Source, attribute: str | None) -> None:
        self._source, self._attribute = source, attribute and attribute.casefold()
        self._data = source.data.lstrip()
        self._skipped = source.data.count(b"\n", 0, len(source.data) - len(self._data))
        self._graphs: list[Declared] = []
        self._path: list[str] = []
        self._owners: list[_Owner] = []
        self._keys: dict[tuple[str, str], _Key | None] = {}
        """By kind and ID. None for the keys under which yEd keeps its drawing."""
        self._defaults: dict[str, dict[_Key, str]] = {kind: {} for kind in _KINDS}
        self._declaring: tuple[tuple[str, ...], _Key] = ("node",), _Key("")
        self._data_depth = 0
        self._text: list[str] = []
        self._text_depth = 0
        self._text_key: _Key | None = None
        self._spelled: list[int] = []
        self._parser = expat.ParserCreate("utf-8")

    def read(self) -> list[Declared]:
        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = self._refuse_entity
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            remedy = "The file seems cut off." if error.code in _CUT_OFF else "Correct it."
            reason = f"not well-formed XML: {expat.ErrorString(error.code)}. {remedy}"
            raise self._source.error(error.lineno + self._skipped, reason) from None
        return self._graphs

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._source.error(
            self._line,
            f"the XML entity {name!r} could expand past any limit, so entities are not read. "
            "Write out its text and remove the DOCTYPE.",
        )

    def _start(self, name: str, fields: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self._path:
            if tag not in ("graphml", "gexf", "graph"):
                reason = f"XML of the kind <{name}> cannot be read. Export GraphML or GEXF."
                raise self._source.error(self._line, reason)
            self._source.shape = "GEXF" if tag == "gexf" else "GraphML"
        self._path.append(tag)
        if len(self._path) > _DEEPEST:
            raise self._source.error(self._line, f"nested over the limit of {_DEEPEST} deep.")
        if self._data_depth:
            self._inside_data(tag, fields)
        elif tag in _KINDS:
            self._structure(tag, fields)
        elif tag in ("attributes", "key", "attribute", "default"):
            self._declaration(tag, fields)
        elif tag == "hyperedge":
            reason = "a hyperedge has no place in a graph. Replace it with edges."
            raise self._source.error(self._line, reason)
        elif tag in _UNUSED:
            self._source.unused.add(_UNUSED[tag])
        else:
            self._value(tag, fields)

    def _structure(self, tag: str, fields: dict[str, str]) -> None:
        owner = _Owner(tag, {}, {}, self._field(fields, "id") if tag == "node" else "")
        if tag == "graph":
            if self._path.count("graph") == 1:
                self._graphs.append(graph := Declared(self._source, self._line))
                kind = fields.get("edgedefault") or fields.get("defaultedgetype")
                graph.directed, graph.attributes = _DIRECTIONS.get(kind or ""), owner.row
            fields = {"name": fields["name"]} if fields.get("name") else {}
        elif not self._graphs:
            raise self._source.error(self._line, f"this <{tag}> is outside any <graph>. Move it.")
        elif tag == "edge":
            ends = self._field(fields, "source"), self._field(fields, "target")
            directed = _DIRECTIONS.get(fields.pop("directed", "") or fields.pop("type", ""))
            self._graphs[-1].edge(*ends, self._line, owner.row, directed)
        else:
            self._graphs[-1].node(owner.id, self._line, owner.row)
        self._owners.append(owner)
        for name, text in fields.items():
            if ":" not in name:
                self._keep(_Key(name, "double" if name == "weight" else "string"), text)

    def _declaration(self, tag: str, fields: dict[str, str]) -> None:
        """GraphML's keys and GEXF's attributes, and their defaults."""
        kinds, key = self._declaring
        if tag == "attributes":
            kinds = (fields.get("class", "node"),)
        elif tag != "default":
            if tag == "key":
                kinds = _KINDS if fields.get("for", "all") == "all" else (fields["for"],)
            name = fields.get("attr.name") or fields.get("title")
            type_ = fields.get("attr.type") or fields.get("type", "string")
            key = _Key(name or fields.get("id", ""), type_.lower())
            for kind in kinds:
                is_drawing = "yfiles.type" in fields and not name
                self._keys[kind, fields.get("id", "")] = None if is_drawing else key
        elif self._path[-2] in ("key", "attribute"):
            self._collect_text(key)
        self._declaring = kinds, key

    def _value(self, tag: str, fields: dict[str, str]) -> None:
        if tag == "data":
            self._data_depth = len(self._path)
        if not self._owners:
            return
        owner = self._owners[-1]
        if tag in ("data", "attvalue"):
            name = fields.get("key") or fields.get("for") or fields.get("id", "")
            if (key := self._keys.get((owner.kind, name), _Key(name))) is None:
                self._source.unused.add("yEd's shapes and colors")
            elif tag == "data":
                self._collect_text(key)
            else:
                self._keep(key, fields.get("value", ""))
        elif tag in _VIZ:  # In the form that networkx gives them.
            part = {name: typed_value(text) for name, text in fields.items()}
            owner.row.setdefault("viz", {})
            if isinstance(owner.row["viz"], dict):
                owner.row["viz"][tag] = part["value"] if list(part) == ["value"] else part

    def _inside_data(self, tag: str, fields: dict[str, str]) -> None:
        """The label and the position in yEd's drawing."""
        if self._owners and not self._text_depth:
            if tag in ("nodelabel", "edgelabel") and "label" not in self._owners[-1].texts:
                self._collect_text(_Key("label"))
            elif tag == "geometry":
                for axis in sorted(fields.keys() & {"x", "y"}):
                    self._keep(_Key(axis, "double"), fields[axis])

    def _keep(self, key: _Key, text: str) -> None:
        owner = self._owners[-1]
        owner.row[key.name] = owner.texts[key.name.casefold()] = text
        if key.type in _TYPES:
            with suppress(ValueError, KeyError):
                owner.row[key.name] = _TYPES[key.type](text)

    def _collect_text(self, key: _Key) -> None:
        self._text, self._spelled, self._text_depth, self._text_key = [], [], len(self._path), key
        self._parser.CharacterDataHandler = self._add_text

    def _add_text(self, text: str) -> None:
        if self._data.startswith(b"&#", self._parser.CurrentByteIndex):
            self._spelled.append(len(self._text))
        self._text.append(text)

    def _collected(self) -> str:
        """Without the white space at its ends, unless that is written as `&#32;` or the like."""
        pieces = self._text
        if not self._spelled:
            return "".join(pieces).strip()
        start, end = self._spelled[0], self._spelled[-1] + 1
        before, after = "".join(pieces[:start]).lstrip(), "".join(pieces[end:]).rstrip()
        return before + "".join(pieces[start:end]) + after

    def _end(self, _: str) -> None:
        depth, tag = len(self._path), self._path.pop()
        if depth == self._text_depth and self._text_key:
            if tag != "default":
                self._keep(self._text_key, self._collected())
            for kind in self._declaring[0] if tag == "default" else ():
                self._defaults.setdefault(kind, {})[self._text_key] = self._collected()
            self._text_depth, self._parser.CharacterDataHandler = 0, None
        if depth == self._data_depth:
            self._data_depth = 0
        elif tag in _KINDS and not self._data_depth:
            self._close(self._owners[-1])
            self._owners.pop()

    def _close(self, owner: _Owner) -> None:
        for key, text in self._defaults[owner.kind].items():
            if key.name not in owner.row:
                self._keep(key, text)
        if owner.kind == "node" and self._attribute and self._attribute in owner.texts:
            self._graphs[-1].values[owner.id] = owner.texts[self._attribute]

    def _field(self, fields: dict[str, str], name: str) -> str:
        if name not in fields:
            raise self._source.error(self._line, f"this <{self._path[-1]}> has no {name}. Add it.")
        return fields.pop(name)
