"""Colors by vertex or by edge, from a file or a mapping: palettes and colorings alike."""

import os
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from localcolor.files.colors import colortable
from localcolor.files.colors.colors import (
    COLOR_NAME,
    VERTEX_NAME,
    ColorEntry,
    color_of,
    plain_color,
)
from localcolor.files.colors.lookup import EdgeLookup, Lookup, lookup_for
from localcolor.files.graphs import gml, markup
from localcolor.files.graphs.detect import XML, has_signature
from localcolor.files.graphs.tables.columns import named_ends
from localcolor.files.text import jsontext
from localcolor.files.text.options import DEFAULTS, ReadOptions
from localcolor.files.text.source import FilePath, Source, shown
from localcolor.files.text.spreadsheet import unspelled
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph
from localcolor.model.wording import many

_EDGE_FORM = 'a JSON list such as [{"source": "a", "target": "b", "color": 1}]'


@dataclass
class GivenColors:
    origin: str
    """The file or argument, for messages."""
    colors: dict[int, Any] = field(default_factory=dict)
    """By index: one color, or a collection of distinct ones."""
    lines: dict[int, int | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    noun: str = "vertex"

    def error(self, line: int | None, reason: str) -> InputError:
        return InputError(f"{self.origin}{f', line {line}' if line else ''}: {reason}")


def read_lists(graph: Graph, given: object, options: ReadOptions) -> GivenColors:
    """Each listed vertex's colors, as a `range` or a `frozenset`. Rows of one vertex add up."""
    found, entries = _entries(graph, given, "palettes", options)
    growing: dict[int, set[Hashable]] = {}
    for vertex, entry in entries:
        colors = _collection(found, entry)
        if vertex in found.colors:
            if vertex not in growing:
                growing[vertex] = set(found.colors[vertex])
            growing[vertex].update(colors)
        else:
            found.colors[vertex], found.lines[vertex] = colors, entry.line
    found.colors.update((vertex, frozenset(colors)) for vertex, colors in growing.items())
    return found


def read_colors(graph: Graph, given: object, role: str, options: ReadOptions) -> GivenColors:
    """One color for each vertex that has one. `role` is `precolor`, `coloring` or `repair`."""
    found, entries = _entries(graph, given, role, options)
    for vertex, entry in entries:
        if entry.value is not None:
            color = _color(found, entry, entry.value)
            if found.colors.setdefault(vertex, color) != color:
                both = f"{shown(found.colors[vertex])} and {shown(color)}"
                reason = f"{found.noun} {shown(entry.label)} has two colors, {both}. Keep one."
                raise found.error(entry.line, reason)
            found.lines[vertex] = entry.line
    if not found.colors and isinstance(given, str | os.PathLike):
        found.notes.append(f"{found.origin}: no {found.noun} has a color in it.")
    return found


def read_values(graph: Graph, path: FilePath, options: ReadOptions = DEFAULTS) -> dict[int, Any]:
    """The JSON value that a file gives each of the vertices that it lists, by index."""
    found, entries = _entries(graph, path, "values", options)
    for vertex, entry in entries:
        if vertex in found.colors:
            raise found.error(entry.line, f"vertex {shown(entry.label)} is listed twice. Keep one.")
        found.colors[vertex], found.lines[vertex] = entry.value, entry.line
    return found.colors


def _entries(
    graph: Graph, given: object, role: str, options: ReadOptions
) -> tuple[GivenColors, Iterator[tuple[int, ColorEntry]]]:
    lookup = lookup_for(graph)
    entries: Iterable[ColorEntry]
    if isinstance(given, Mapping):
        found = GivenColors(role)
        entries = (ColorEntry(label, value, None) for label, value in given.items())
    elif hasattr(given, "dropna") and getattr(given, "ndim", None) == 1:  # A pandas Series.
        found = GivenColors(role)
        entries = (
            ColorEntry(label, _whole(value), None) for label, value in given.dropna().items()
        )
    elif isinstance(given, str | os.PathLike):
        source = _source(given, options)
        found = GivenColors(source.name, notes=source.notes)
        entries = _file_entries(source, lookup, "coloring" if role == "repair" else role)
        found.notes += filter(None, [source.encoding_note])
    else:
        kind = type(given).__name__
        raise InputError(f"{role} must be a path or a mapping by {graph.noun}, not of type {kind}.")
    found.noun = graph.noun
    if role == "repair":
        entries = _still_there(found, lookup, list(entries))
    return found, ((_vertex(found, lookup, entry), entry) for entry in entries)


def _still_there(found: GivenColors, lookup: Lookup, entries: list[ColorEntry]) -> list[ColorEntry]:
    """An old coloring, without what has left the graph since."""
    graph, kept = lookup.graph, [entry for entry in entries if lookup.knows(entry.label)]
    gone = list(dict.fromkeys(entry.label for entry in entries if not lookup.knows(entry.label)))
    if gone and not kept:
        reason = f"none of its {graph.nouns} is in the graph, so it seems to color another one."
        remedy = f"The first is {shown(gone[0])}. {lookup.advice(gone[0])}"
        raise found.error(entries[0].line, f"{reason} {remedy}")
    if gone:
        count = many(len(gone), f"{graph.noun} is", f"{graph.nouns} are")
        fact = f"{count} no longer in the graph and ignored, first {shown(gone[0])}."
        found.notes.append(f"{found.origin}: {fact}")
    return kept


def _source(path: FilePath, options: ReadOptions) -> Source:
    """Only the limits and the encoding carry over from the graph, and UTF-8 stays UTF-8."""
    source = Source(path, replace(options, pick=None, label_by=None, lenient=False), can_pick=False)
    colortable.keep_returns(source)
    if source.options.encoding and b"\0" not in source.raw:
        is_utf8 = source.raw.decode(errors="replace").encode() == source.raw
        source.options = replace(source.options, encoding=None if is_utf8 else options.encoding)
    return source


def _vertex(found: GivenColors, lookup: Lookup, entry: ColorEntry) -> int:
    vertex = lookup.find(entry.label)
    if vertex is None:
        reason = f"the graph has no {found.noun} {shown(entry.label)}."
        raise found.error(entry.line, f"{reason} {lookup.advice(entry.label)}")
    return vertex


def _collection(found: GivenColors, entry: ColorEntry) -> range | frozenset[Hashable]:
    colors = entry.value
    if isinstance(colors, range) and colors.step == 1:
        return colors
    if isinstance(colors, str | bytes | Mapping) or not isinstance(colors, Iterable):
        reason = f"{found.noun} {shown(entry.label)} needs a list of colors, not {shown(colors)}."
        raise found.error(entry.line, reason)
    listed = list(colors)
    if set(map(type, listed)) <= {int, str} and "" not in listed:
        return frozenset(listed)
    return frozenset(_color(found, entry, color) for color in listed)


def _color(found: GivenColors, entry: ColorEntry, value: object) -> Hashable:
    color = plain_color(value)
    if color is None:
        reason = f"{shown(value)} is no color for {found.noun} {shown(entry.label)}."
        raise found.error(entry.line, f"{reason} Use a number or a name.")
    return color


def _file_entries(source: Source, lookup: Lookup, role: str) -> Iterable[ColorEntry]:
    is_json = jsontext.OPENING.match(source.data) or source.extension == ".json"
    if role == "values":
        return _json_values(source) if is_json else colortable.values(source, lookup)
    if role != "palettes" and (XML.match(source.data) or has_signature(source, "gml")):
        return _attribute_entries(source, lookup)
    if is_json:
        return _json_entries(source, lookup, role)
    return colortable.entries(source, lookup, role)


def _attribute_entries(source: Source, lookup: Lookup) -> Iterator[ColorEntry]:
    """The attribute `color` in GraphML, GEXF or GML."""
    is_xml = XML.match(source.data)
    graph = markup.parse(source, "color") if is_xml else gml.parse(source, "label")
    texts: dict[Hashable, str]
    if is_xml and not isinstance(lookup, EdgeLookup):
        texts = {unspelled(key): unspelled(text) for key, text in graph.values.items()}
    else:
        records, decoded = graph.records(None if is_xml else "label"), unspelled if is_xml else str
        names = list(map(decoded, records.labels))
        keys: Iterable[Hashable] = names
        rows = records.vertex_rows
        if isinstance(lookup, EdgeLookup):
            ends = zip(records.sources, records.targets, strict=True)
            keys, rows = ((names[u], names[v]) for u, v in ends), records.edge_rows
        keyed = zip(keys, rows or (), strict=False)
        texts = {key: decoded(str(row["color"])) for key, row in keyed if "color" in row}
    if not texts and lookup.graph.n:
        owner = "edge" if isinstance(lookup, EdgeLookup) else "node"
        raise source.error(None, f"no {owner} has an attribute `color`. Add one.")
    for label, text in texts.items():
        yield ColorEntry(label, color_of(text) if text else None, None)


def _json_values(source: Source) -> Iterator[ColorEntry]:
    value = jsontext.parse(source, distinct_keys=True)
    if not isinstance(value, dict):
        raise source.error(None, 'expected a JSON object by vertex, such as {"a": 1, "b": 2}.')
    return (ColorEntry(label, item, None) for label, item in value.items())


def _json_entries(source: Source, lookup: Lookup, role: str) -> Iterator[ColorEntry]:
    """An object by label, perhaps inside another; or a list of records, pairs or colors."""
    value = jsontext.parse(source, distinct_keys=True)
    graph, by_edge = lookup.graph, isinstance(lookup, EdgeLookup)
    if isinstance(value, dict):
        wrapped = (value[key] for key in value if COLOR_NAME.fullmatch(key.lower()) or key == role)
        found = (inner for inner in wrapped if _is_wrapped(inner) or (by_edge and inner == []))
        value = next(found, value)
    if by_edge and isinstance(value, list):
        value = [[item[:2], *item[2:]] if _is_triple(item) else item for item in value]
    if isinstance(value, dict):
        pairs: Iterable[tuple[Any, Any]] = value.items()
    elif isinstance(value, list) and all(isinstance(item, dict) for item in value):
        pairs = (_record(source, item, role, by_edge) for item in value)
    elif isinstance(value, list) and all(_is_pair(item, role) for item in value):
        pairs = map(tuple, value)
    elif isinstance(value, list) and len(value) == graph.n:
        source.note("it names no vertices, so its entries were taken in their natural order.")
        pairs = zip(graph.labels, value, strict=True)
    else:
        example = '{"a": [1, 2], "b": [2, 3]}' if role == "palettes" else '{"a": 1, "b": 2}'
        form = f"a JSON object by vertex, such as {example}"
        raise source.error(None, f"expected {_EDGE_FORM if by_edge else form}.")
    return (ColorEntry(jsontext.hashable(label), _whole(colors), None) for label, colors in pairs)


def _is_wrapped(value: object) -> bool:
    """Whether `value` holds the entries, and is not the list of a vertex named `colors`."""
    nested = isinstance(value, list) and all(isinstance(item, dict | list) for item in value)
    return isinstance(value, dict) or (nested and bool(value))


def _is_triple(item: object) -> bool:
    return isinstance(item, list) and len(item) == 3


def _is_pair(item: object, role: str) -> bool:
    if not isinstance(item, list) or len(item) != 2:
        return False
    return isinstance(item[1], list) == (role == "palettes")


def _record(source: Source, item: dict[str, Any], role: str, by_edge: bool) -> tuple[Any, Any]:
    label, colors = (
        [value for key, value in item.items() if name.fullmatch(re.sub("[_-]", " ", key.lower()))]
        for name in (VERTEX_NAME, COLOR_NAME)
    )
    ends = named_ends(list(item)) if by_edge or not label else None
    if ends and not by_edge:
        raise source.error(None, "its colors are for edges. Pass --edges.")
    if by_edge:
        label = [[list(item.values())[end] for end in ends]] if ends else []
    if not label or not colors:
        keys = '"source", "target"' if by_edge else '"vertex"'
        raise source.error(None, f'expected the keys {keys} and "color" in {shown(item)}.')
    single = role == "palettes" and not isinstance(colors[0], list)
    return label[0], colors[:1] if single else colors[0]


def _whole(value: Any) -> Any:
    """Many tools write every JSON number as a float."""
    if isinstance(value, list):
        return [int(c) if isinstance(c, float) and c.is_integer() else c for c in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
