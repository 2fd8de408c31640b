"""What an edge list says about itself, in SNAP's and KONECT's comments or in its first rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from localcolor.files.graphs.records import GraphRecords, check_edge_count
from localcolor.files.text.source import Source, whole
from localcolor.files.text.table import Row, Table
from localcolor.model.graph_data import Attributes

ISOLATED = "# isolated: "
"""Starts the comment by which `write_graph` declares a vertex without edges."""
DIRECTED = "# Directed graph"
WEIGHTED = "# FromNodeId ToNodeId weight"

_HEADING = re.compile(r"(?i)\W*(nodes?|vertex|vertices|edges?|arcs|links|id|name)\W*")
_COUNTED = re.compile(r"(\w+ )?(n|v|nodes?|vertex|vertices) (and )?(m|e|edges?|links?|arcs?)")
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_KONECT_SIZES = re.compile(r"%\s*([0-9]{1,30})\s+([0-9]{1,30})\s+([0-9]{1,30})")
_SNAP_SIZES = re.compile(r"#\s*Nodes:\s*([0-9]{1,30})\s+Edges:\s*([0-9]{1,30})")


@dataclass
class Claims:
    konect: bool = False
    ends_first: bool = False
    """There is no header, and the first two columns are the ends."""
    bipartite: bool = False
    directed: bool | None = None
    edges: int | None = None
    vertices: int | None = None
    """A count that says nothing of their labels."""
    numbered: dict[str, int] = field(default_factory=dict)
    """How many vertices there are, by the prefix of their labels: none, or L and R."""
    isolated: list[str] = field(default_factory=list)

    @property
    def describes_graph(self) -> bool:
        return self.edges == 0 or bool(self.isolated)


def in_comments(source: Source) -> Claims:
    claims = Claims()
    for line in source.lines():
        if not line.text.startswith(("#", "%")):
            break
        if len(line.text) < 4:
            continue
        if line.text.startswith(ISOLATED):
            quoted = re.fullmatch('"(.*)"', label := line.text.removeprefix(ISOLATED))
            claims.isolated.append(quoted[1].replace('""', '"') if quoted else label)
            source.check_vertices(len(claims.isolated), line.number)
        elif kind := _KONECT.match(line.text):
            claims.konect = claims.ends_first = True
            claims.bipartite, claims.directed = (
                kind[1] == "bip",
                {"asym": True, "sym": False}.get(kind[1]),
            )
        elif claims.konect and (sizes := _KONECT_SIZES.fullmatch(line.text)):
            claims.edges, left, right = map(int, sizes.groups())
            claims.numbered = {"L": left, "R": right} if claims.bipartite else {"": left}
            source.check_vertices(sum(claims.numbered.values()), line.number)
        elif sizes := _SNAP_SIZES.match(line.text):
            claims.vertices, claims.edges = int(sizes[1]), int(sizes[2])
            source.check_vertices(int(sizes[1]), line.number)
        elif line.text.startswith(DIRECTED):
            claims.directed = True
        elif line.text == WEIGHTED:
            claims.ends_first = True
        elif counts := _counts_in(line.text):
            claims.vertices = counts[0]
        source.check_edges(claims.edges or 0, line.number)
    return claims


def in_first_row(table: Table) -> Claims | None:
    """A first row `VERTICES EDGES` or `ROWS COLUMNS ENTRIES`, if the other rows bear it out."""
    source, told = table.source, table.source.options.header
    if told is False or source.options.columns or len(table.sample) < 2:
        return None
    first, *below = table.sample
    sizes = [size for size in map(whole, first.cells) if size is not None]
    if len(sizes) != len(first.cells) or len(sizes) < 2 or sizes[1:-1] not in ([], sizes[:1]):
        return None
    n, edges = sizes[0], sizes[-1]
    ends = [whole(row.cell(end)) for row in below for end in (0, 1)]
    if n < 2 or edges < len(below) or any(end is None or end > n for end in ends):
        return None
    stands_out = len(below) > 2 and all(len(row.cells) != len(first.cells) for row in below)
    if not stands_out and (edges > source.last_line or edges != sum(1 for _ in table.rows()) - 1):
        return None
    text = f"line {first.line} was read as"
    if not told and len(first.cells) == len(below[0].cells) == 2 and edges <= n:
        source.note(f"{text} an edge. If it counts the vertices and edges, pass --header.")
        return None
    source.check_vertices(n, first.line)
    source.check_edges(edges, first.line)
    source.facts.append(f"counts in line {first.line}")
    if not stands_out and not told:
        source.note(f"{text} the counts of vertices and edges. If it is an edge, pass --no-header.")
    return Claims(edges=edges, numbered={"": n})


def in_words(source: Source, claims: Claims) -> None:
    """Take a first line such as `n e 5 4` or `5 nodes, 4 edges` out, if the rows bear it out."""
    first = next(source.lines(("#", "%")), None)
    counts = _counts_in(first.text) if first else None
    if not first or not counts:
        return
    n, edges = counts
    if source.options.header is False or edges + 1 != sum(1 for _ in source.lines(("#", "%"))):
        return
    source.check_vertices(n, first.number)
    source.data = source.data.replace(first.text.encode(), b"", 1)
    if len({line.text[:2] for line in source.lines(("#", "%"))}) == 1:  # As in `e 1 2`.
        source.data = re.sub(rb"(?m)^[a-zA-Z][ \t]+(?=[0-9]+[ \t]+[0-9])", b"", source.data)
    source.facts.append(f"counts in line {first.number}")
    claims.numbered, claims.edges = {"": n}, edges


def _counts_in(text: str) -> list[int] | None:
    words = re.findall(r"[0-9]+|[^\W\d]+", text[:200].lower())
    counts, names = [int(w) for w in words if w.isdecimal()], [w for w in words if w.isalpha()]
    return counts if len(counts) == 2 and _COUNTED.fullmatch(" ".join(names)) else None


def in_title(table: Table, title: Sequence[Row], claims: Claims) -> list[Row]:
    """Take counts or vertices, one to a line, from above the edges. The other rows are returned."""
    lone = [row for row in title if len(row.filled) == 1]
    if not lone:
        return list(title)
    source, below = table.source, [row for row in table.sample if row.line > title[-1].line]
    labels = {cell for row in below for cell in row.cells[:2]}
    counts = [
        count
        for row in lone
        if (count := whole(re.sub("(?i)^[nm]=", "", row.filled[0]))) is not None
    ]
    if len(counts) == len(title) <= 2 and all(whole(label) is not None for label in labels):
        rows = sum(1 for _ in table.rows()) - len(title)
        if counts[1:] in ([], [rows]) and all(int(label) <= counts[0] for label in labels):
            if counts != [rows]:
                source.check_vertices(counts[0], title[0].line)
                claims.numbered = {"": counts[0]}
            what = "edges" if counts == [rows] else "vertices"
            source.facts.append(f"the number of {what} in line {title[0].line}")
            return []
    names = [row.filled[0] for row in lone if not _HEADING.fullmatch(row.filled[0])]
    if len(names) > 1 and 2 * len(labels.intersection(names)) >= min(len(names), len(labels)) > 0:
        claims.isolated += names
        source.facts.append(f"{len(names)} vertices listed above the edges")
        return [row for row in title if row not in lone]
    return list(title)


def apply(source: Source, claims: Claims, records: GraphRecords) -> GraphRecords:
    """Check the count of edges, and add the declared vertices that have none."""
    if claims.edges is not None:
        check_edge_count(source, records.sources, records.targets, claims.edges)
    records = records._replace(directed=claims.directed)
    declared = list(claims.isolated)
    if len(records.labels) < sum(claims.numbered.values()):
        first = 0 if {"0", "L0", "R0"}.intersection(records.labels) else 1
        sides = claims.numbered.items()
        numbered = [f"{side}{at}" for side, count in sides for at in range(first, first + count)]
        if set(numbered).issuperset(records.labels):
            declared += numbered
    count = sum(claims.numbered.values()) or claims.vertices
    if declared:
        records = records._replace(labels=[*dict.fromkeys([*records.labels, *declared])])
    if count and count != len(records.labels):
        source.note(f"it announces {count:,} vertices, but names {len(records.labels):,}.")
    if records.vertex_rows:
        added: list[Attributes] = [{}] * (len(records.labels) - len(records.vertex_rows))
        records = records._replace(
            vertex_rows=[*records.vertex_rows, *added],
            lines=records.lines and [*records.lines, *[None] * len(added)],
        )
    return records._replace(ordered=records.ordered and not declared)
