"""Node-link JSON, as networkx, D3, sigma, graphology, vis and Cytoscape write it."""

import re
from collections import ChainMap
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from localcolor.files.graphs import jsonforms
from localcolor.files.graphs.declared import Declared
from localcolor.files.graphs.records import GraphRecords
from localcolor.files.graphs.tables import announced
from localcolor.files.graphs.tables.ends import are_rows_of_ends
from localcolor.files.text import jsontext
from localcolor.files.text.source import Source, shown
from localcolor.model.graph_data import Attributes
from localcolor.model.labels import text_of, unique_names

_IDENTIFIERS = ("id", "key", "name", "label")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
_WRAPPERS = ("graphs", "graph", "elements", "data", "adjacency", "adj", "matrix")
_PARTS = ("nodes", "links", "edges", "adjacency", "edge_index")
_COUNT = r"(n|nb|num|number|total)?(of)?({})(count|number)?"
_VERTEX_COUNT = re.compile(_COUNT.format("nodes?|vertex|vertices") + "|n|v|nv|order")
_EDGE_COUNT = re.compile(_COUNT.format("edges?|links?") + "|m")


def read(source: Source) -> GraphRecords:
    whole = jsontext.parse(source)
    inner = _unwrapped_document(whole)
    records = _records(source, inner)
    claims = announced.Claims(directed=records.directed)
    parts = [part for part in (whole, _is_graph(inner) and inner) if isinstance(part, dict)]
    for key, count in ChainMap(*parts).items():
        name = re.sub("[ _-]", "", key.lower())
        if type(count) is int and count >= 0 and _VERTEX_COUNT.fullmatch(name):
            source.check_vertices(count)
            claims.numbered = {"": count}
        elif type(count) is int and _EDGE_COUNT.fullmatch(name) and count > len(records.sources):
            source.note(f'"{key}" is {count:,}, but there are {len(records.sources):,} edges.')
    return announced.apply(source, claims, records)


def _records(source: Source, value: Any) -> GraphRecords:
    if records := jsonforms.as_table(source, value):
        return records
    for option in "columns", "bipartite":
        if getattr(source.options, option):
            raise source.meaningless(option)
    if not _is_graph(value) and (records := jsonforms.by_vertex(source, value)):
        return records
    return _node_link(source, _document(source, value))


def _node_link(source: Source, document: dict[str, Any]) -> GraphRecords:
    nodes = list(_nodes(source, document))
    links = list(_parsed_links(source, document, nodes))
    ends = [end for pair, _ in links for end in pair]
    key = _link_key(source, document, nodes, ends)
    ids = [_label(node[key]) for node in nodes] if key else list(range(len(nodes)))
    distinct = list(dict.fromkeys(ids))
    name_of = dict(zip(distinct, unique_names(distinct), strict=True))
    attribute = _naming_attribute(source, nodes, key)
    graph = Declared(source, None)
    source.shape = "node-link JSON" if nodes else "JSON list of edges"
    if nodes:
        source.facts.append(f"links go by {shown(key) if key else 'the place of a node'}")
    source.unused.update(
        f'"{name}"'
        for name, part in document.items()
        if isinstance(part, list | dict) and part and name not in (*_PARTS, "graph", "vertices")
    )
    if isinstance(document.get("directed"), bool):
        graph.directed = document["directed"]
    if isinstance(document.get("graph"), dict):
        graph.attributes = document["graph"]
    for node, label in zip(nodes, ids, strict=True):
        graph.node(name_of[label], None, _own_attributes(node, key))
        value = _attributes(node).get(attribute)
        if value is not None:
            graph.values[name_of[label]] = text_of(_label(value))
    names = [name_of.get(end) or text_of(end) for end in ends]
    for u, v, (_, row) in zip(names[0::2], names[1::2], links, strict=True):
        graph.edge(u, v, None, row)
    return graph.records(attribute)


def _naming_attribute(source: Source, nodes: Sequence[Any], link_key: str | None) -> str | None:
    present = [key for key in _IDENTIFIERS if any(key in node for node in nodes)]
    chosen = source.options.label_by or (present[0] if present and not link_key else None)
    return None if chosen == "id" and "id" not in present else chosen


def _unwrapped_document(value: Any) -> Any:
    """What a wrapper holds. In a dict of lists, its name may be just another vertex."""
    if isinstance(value, dict) and "columns" in value:
        return value
    for wrapper in _WRAPPERS:
        if isinstance(value, dict) and not _is_graph(value):
            inner = value.get(wrapper)
            nested = isinstance(inner, list) and any(isinstance(v, list | dict) for v in inner)
            if (nested or isinstance(inner, dict)) and not _is_vertex(value, wrapper):
                value = inner
    if isinstance(value, dict) and "nodes" not in value and _is_graph(value):
        return value | {"nodes": value.get("vertices")}
    return value


def _is_vertex(value: dict[str, Any], key: str) -> bool:
    """Whether `key` is in a dict of neighbors by vertex, where other keys list it or it them."""
    if not all(isinstance(part, list | dict) for part in value.values()):
        return False
    own = [item for item in value[key] if isinstance(item, str)]
    return bool(own) and all(item in value for item in own)


def _document(source: Source, value: Any) -> dict[str, Any]:
    if isinstance(value, list) and not (value and all(map(_is_graph, value))):
        nodes = [item for item in value if _is_node_element(item)]
        value = {"nodes": nodes, "links": [item for item in value if not _is_node_element(item)]}
    graphs = value if isinstance(value, list) else [value]
    if not all(map(_is_graph, graphs)):
        raise source.error(
            None, 'expected "nodes" with "links" or "edges", or neighbors by vertex.'
        )
    document: dict[str, Any] = graphs[source.pick(len(graphs), None)]
    if all(document.get(part) is None for part in _PARTS[1:]) and not source.options.range:
        fact = 'there are "nodes", but no "links" or "edges"'
        source.doubt(None, fact, "They may have another name")
    if document.get("links") and document.get("edges") not in (None, [], document["links"]):
        source.note('its "links" were read, and not its "edges", which differ.')
    return document


def _is_node_element(item: Any) -> bool:
    """Cytoscape's flat array mixes nodes and edges, and need not say which is which."""
    if not isinstance(item, dict) or not isinstance(item.get("data"), dict):
        return False
    is_edge = "source" in item["data"] and "target" in item["data"]
    return bool(item.get("group", "edges" if is_edge else "nodes") == "nodes")


def _is_graph(value: Any) -> bool:
    if not isinstance(value, dict):
        return False
    parts = [part for part in _PARTS if isinstance(value.get(part), list | dict)]
    if parts == ["adjacency"]:  # Without nodes, it only wraps a matrix or neighbors by vertex.
        return False
    return bool(parts) and not any(_is_vertex(value, part) for part in parts)


def _items(source: Source, document: dict[str, Any], part: str) -> list[Any]:
    items = document.get(part) or []
    if isinstance(items, dict):
        return [{"id": key} | (v if isinstance(v, dict) else {}) for key, v in items.items()]
    if not isinstance(items, list):
        raise source.error(None, f'"{part}" must be a list, not {shown(items)}.')
    return items


def _unwrapped(item: dict[str, Any]) -> dict[str, Any]:
    return item["data"] | item if isinstance(item.get("data"), dict) else item


def _attributes(node: dict[str, Any]) -> dict[Any, Any]:
    return node["attributes"] | node if isinstance(node.get("attributes"), dict) else node


def _own_attributes(item: dict[str, Any], *structure: str | None) -> dict[str, Any]:
    """Without the keys that place it in the graph, and without the wrappers around the rest."""
    return {
        key: value
        for key, value in _attributes(item).items()
        if key not in structure and not (key in ("data", "attributes") and isinstance(value, dict))
    }


def _nodes(source: Source, document: dict[str, Any]) -> Iterator[dict[str, Any]]:
    nodes = [] if type(document.get("nodes")) is int else _items(source, document, "nodes")
    source.check_vertices(len(nodes))
    return (_unwrapped(node) if isinstance(node, dict) else {"id": node} for node in nodes)


def _links(source: Source, document: dict[str, Any], nodes: Sequence[Any]) -> Iterator[Any]:
    parts = (_items(source, document, part) for part in ("links", "edges", "edge_index"))
    links = next(filter(None, parts), [])
    if len(links) == 2 and all(map(jsonforms.is_flat_list, links)):
        sources, targets = map(jsonforms.cells, links)
        by_name = document.get("edge_index") is links
        if len(sources) == len(targets) and (by_name or are_rows_of_ends(source, sources, targets)):
            source.facts.append("the sources in one list, and the targets in the next")
            links = list(map(list, zip(*links, strict=True)))
    yield from links
    lists = _items(source, document, "adjacency")
    if lists and (len(lists) != len(nodes) or _is_matrix(lists)):
        raise source.error(None, '"adjacency" must list the neighbors of each of the "nodes".')
    for node, neighbors in zip(nodes, lists, strict=False):
        for other in neighbors if isinstance(neighbors, list) else [None]:
            yield [node, other, _own_attributes(other, "id") if isinstance(other, dict) else {}]


def _is_matrix(lists: list[Any]) -> bool:
    return all(isinstance(row, list) and len(row) == len(lists) > 1 for row in lists) and any(
        row.count(0) > 1 for row in lists
    )


def _parsed_links(
    source: Source, document: dict[str, Any], nodes: Sequence[Any]
) -> Iterator[tuple[list[Hashable], Attributes]]:
    """The two ends of each link, and its attributes."""
    widths = set()
    for number, link in enumerate(_links(source, document, nodes), 1):
        pair = link[:2] if isinstance(link, list) else []
        row = jsonforms.attributes_in(link[2:]) if pair else {}
        if pair:
            widths.add(sum(not isinstance(item, dict | float) for item in link[2:]))
            if len(widths) > 1 and not nodes:
                reason = f"link {number}, {shown(link)}, is not as long as those before it."
                raise source.error(None, f'{reason} Write neighbors as {{"a": ["b", "c"]}}.')
        if isinstance(link, dict):
            fields = _unwrapped(link)
            keys = next((keys for keys in _ENDS if keys[0] in fields), ())
            pair, row = list(map(fields.get, keys)), _own_attributes(fields, *keys)
        ends = list(map(_label, pair))
        if len(ends) < 2 or None in ends:
            raise source.error(None, f"link {number} needs a source and a target: {shown(link)}.")
        source.check_edges(number)
        yield ends, row


def _label(value: Any) -> Hashable:
    """D3 replaces the ends of a link with the nodes themselves when it runs."""
    if isinstance(value, dict):
        value = next((value[key] for key in (*_IDENTIFIERS, "index") if key in value), None)
    return jsontext.hashable(value)


def _link_key(
    source: Source, document: dict[str, Any], nodes: Sequence[Any], ends: Sequence[Hashable]
) -> str | None:
    """The node field that links refer to, or None if they count positions from 0."""
    keys = [k for k in _IDENTIFIERS if all(_label(node.get(k)) is not None for node in nodes)]
    used = set(ends)
    positions = all(type(end) is int and 0 <= end < len(nodes) for end in used)
    if positions and isinstance(document.get("graph"), list):  # Only networkx 1 wrote a list.
        return None
    for key in keys:
        ids = [_label(node[key]) for node in nodes]
        counted = positions and key != "id" and bool(used)  # D3 never looks names up by number.
        if not counted and {text_of(end) for end in used} <= set(map(text_of, ids)):
            if positions and not used <= set(ids):
                source.note(f"the numbers in its links were read as {key}s, not as positions.")
            return key
    if positions:
        return None
    if keys and (keys[0] == "id" or not all(type(end) is int for end in used)):
        return keys[0]
    stray = next(end for end in ends if type(end) is not int or not 0 <= end < len(nodes))
    reason = f"a link ends at {shown(stray)}, but the nodes are only known by position"
    raise source.error(None, f'{reason}, from 0 to {len(nodes) - 1}. Give every node an "id".')
