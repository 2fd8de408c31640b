"""How to read a graph file. Light enough for `--help` to import."""

import math
from dataclasses import dataclass

from localcolor.model.errors import InputError

FORMATS = (
    "dimacs",
    "dimacs-bin",
    "pace",
    "edgelist",
    "konect",
    "adjlist",
    "csv",
    "tsv",
    "matrix",
    "mtx",
    "metis",
    "gml",
    "graphml",
    "gexf",
    "pajek",
    "graph6",
    "sparse6",
    "json",
    "dot",
)


@dataclass(frozen=True)
class ReadOptions:
    """Every field is plain JSON, so that a log can store it. `None` means: detect it."""

    format: str | None = None
    columns: str | None = None
    """The two columns that hold an edge's ends, by name or from 1: `from,to` or `2,3`.

    With more, the first is joined to each of the others. With `range`: the label, x, y and any z.
    """
    header: bool | None = None
    """Whether an edge table starts with column names."""
    encoding: str | None = None
    label_by: str | None = None
    """The node attribute that names the vertices, or `id`."""
    pick: int | None = None
    """Which graph to read, from 1, of a file, archive or workbook that holds several."""
    bipartite: bool = False
    """The two ends of an edge are from separate sets, even where their names are equal."""
    directed: bool = False
    """Edges lead from their first end to their second, where the file does not say."""
    range: float | None = None
    """The edges join the vertices whose positions are at most this far apart."""
    lenient: bool = False
    """Read a file that holds less than its header announces, or uses undeclared vertices."""
    max_vertices: int = 5_000_000
    max_edges: int = 50_000_000
    max_bytes: int = 512 * 2**20
    """The size of a file after unpacking, with 64 bytes for each cell of a workbook."""

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            raise InputError(f"unknown format {self.format!r}. Choose from {', '.join(FORMATS)}.")
        reach = 1 if self.range is None else self.range
        if type(reach) not in (int, float) or not 0 < reach < math.inf:
            raise InputError(f"range must be a number greater than 0, not {reach!r}.")
        for name in ("max_vertices", "max_edges", "max_bytes", "pick"):
            value = getattr(self, name)
            if (type(value) is not int or value < 1) and (name, value) != ("pick", None):
                raise InputError(f"{name} must be a whole number of at least 1, not {value!r}.")


DEFAULTS = ReadOptions()
