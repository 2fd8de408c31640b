"""Pajek networks and projects: edges, arcs, their list forms and matrices, in one or two modes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from localcolor.files.graphs.declared import named, naming_attribute
from localcolor.files.graphs.records import (
    Edges,
    GraphRecords,
    nonzero_entries,
    vertex_number,
    weights,
)
from localcolor.files.text.source import Line, Source, shown, whole
from localcolor.files.text.values import typed_value
from localcolor.model.graph_data import Attributes

_WORD = re.compile(r'"((?:\\"(?=.*")|.)*?)"(?!\S)|(\S+)')
_RELATION = re.compile(r"^[0-9]+\s*:\s*")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_NO_NETWORK = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    line: Line
    kind: str
    counts: list[int]
    body: list[Line] = field(default_factory=list)


def read(source: Source) -> GraphRecords:
    networks = _networks(source)
    second = networks[1][0].line.number if len(networks) > 1 else None
    vertices, *links = networks[source.pick(len(networks), second)]
    network = _Network(source, vertices)
    if not links and 0 < len(vertices.body) < network.n:
        source.falls_short(len(vertices.body), network.n, "vertices")
    both_ways: list[int] = []
    for section in links:
        start = len(network.edges)
        network.add(section)
        both_ways += range(start, len(network.edges)) if section.kind.startswith("edges") else ()
    directed = len(both_ways) < len(network.edges)
    ids = [str(number + network.first) for number in range(network.n)]
    labels = named(source, ids, network.names, naming_attribute(source, "label"))
    return GraphRecords(
        labels,
        *network.edges.arrays(),
        ordered=labels is ids,
        directed=directed,
        vertex_rows=network.rows,
        edge_rows=network.edges.rows(),
        both_ways=both_ways if directed else (),
        lines=network.lines,
    )


def _networks(source: Source) -> list[list[_Section]]:
    """Each network's sections, `*Vertices` first. A project's other parts have their own."""
    networks: list[list[_Section]] = []
    in_network = True
    for section in _sections(source):
        if section.kind == "network" or section.kind in _NO_NETWORK:
            in_network = section.kind == "network"
            source.unused.update([] if in_network else [f"*{section.kind.title()}"])
        elif section.kind == "vertices":
            networks += [[section]] * in_network
        elif section.kind in _LINKS and networks:
            networks[-1].append(section)
        elif section.kind in _LINKS:
            raise source.expected(section.line, "`*Vertices` first")
        elif section.body and section.kind != "description":
            raise source.expected(section.line, "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix")
    return networks


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for line in source.lines(("%", "#", "/*")):
        source.check_line(len(line.text), line.number)
        if line.text.startswith("*"):
            kind, *words = line.text[1:].lower().replace(":", " : ").split() or [""]
            counts = [whole(word) for word in words[: 2 if kind == "vertices" else 1]]
            known = [] if counts[:1] == [None] else [c for c in counts if c is not None]
            sections.append(_Section(line, kind, known))
        elif sections:
            sections[-1].body.append(line)
    return sections


class _Network:
    def __init__(self, source: Source, vertices: _Section) -> None:
        self._source = source
        self.n = vertices.counts[0] if vertices.counts else len(vertices.body)
        source.check_vertices(self.n, vertices.line.number)
        self._first_mode = vertices.counts[1] if len(vertices.counts) > 1 else 0
        if self._first_mode > self.n:
            raise source.expected(vertices.line, "the number of all vertices, then of some")
        self.first = 0 if vertices.body and _words(vertices.body[0].text)[0] == "0" else 1
        self.names: list[str | None] = [None] * self.n
        self.rows: list[Attributes] = [{}] * self.n
        self.lines: list[int | None] = [None] * self.n
        self._by_name: dict[str, int] = {}
        self.edges = Edges(source)
        for line in vertices.body:
            number, *rest = _words(line.text)
            if rest and line.text.count('"') == 1:
                raise source.expected(line, "a label with both its quotes")
            vertex = vertex_number(source, line, number, self.n, self.first) - self.first
            self.rows[vertex] = self._numbers("xyz", rest[1:])
            self.lines[vertex] = line.number
            if rest:
                self.names[vertex], self._by_name[rest[0]] = rest[0], vertex

    def add(self, section: _Section) -> None:
        if section.kind == "matrix":
            self._add_matrix(section)
        else:
            self._add_rows(section)

    def _numbers(self, names: Sequence[str], words: list[str]) -> dict[str, Any]:
        """The numbers that come first. What follows them says how to draw."""
        numbers = takewhile(lambda value: not isinstance(value, str), map(typed_value, words))
        found = dict(zip(names, numbers, strict=False))
        if len(words) > len(found):
            self._source.unused.add("shapes and colors")
        return found

    def _add_rows(self, section: _Section) -> None:
        lists = section.kind.endswith("list")
        for line in section.body:
            words = _words(_RELATION.sub("", line.text))
            if len(words) < (1 if lists else 2):
                raise self._source.expected(line, "two vertices")
            u, *others = (self._vertex(line, word) for word in (words if lists else words[:2]))
            row = None if lists else self._numbers(["weight"], words[2:])
            for v in others:
                self.edges.add(u, v, line.number, row or None)
        if not lists and section.counts and len(section.body) < section.counts[0]:
            self._source.falls_short(len(section.body), section.counts[0], section.kind)

    def _add_matrix(self, section: _Section) -> None:
        """A two-mode network has a row per vertex of one mode, and a column per other vertex."""
        offset = self._first_mode
        if offset and sum(len(line.text.split()) for line in section.body) == self.n**2:
            offset = 0
        rows, columns = offset or self.n, self.n - offset
        entries, values = nonzero_entries(self._source, section.body, rows * columns)
        weighted = weights(values)
        for at, entry in enumerate(entries.tolist()):
            ends = entry // columns, entry % columns + offset
            self.edges.add(*ends, section.line.number, weighted[at] if weighted else None)

    def _vertex(self, line: Line, word: str) -> int:
        if whole(digits := word.removeprefix("-")) is not None:
            return vertex_number(self._source, line, digits, self.n, self.first) - self.first
        if word not in self._by_name:
            reason = f"there is no vertex {shown(word)}. List it under *Vertices."
            raise self._source.error(line.number, reason)
        return self._by_name[word]


def _words(text: str) -> list[str]:
    if '"' not in text:
        return text.split()
    return [bare or quoted.replace('\\"', '"') for quoted, bare in _WORD.findall(text)]
