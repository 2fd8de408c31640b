"""The log's copy of the graph, with all that the picture shows of it."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from localcolor.logs.reader import Line
from localcolor.model.wording import value_text
from localcolor.report.layout.geometry import Indices, Points

_LONGEST_TEXT = 200


class GraphCopy:
    def __init__(self, header: Line) -> None:
        self._header = header
        self.indexes: dict[str, int] = {}
        """By label."""
        self._lines: list[Line] = []

    def add_vertex(self, line: Line) -> None:
        if self.indexes.setdefault(line["vertex"], len(self._lines)) != len(self._lines):
            raise ValueError(f"vertex {line['vertex']} is listed twice")
        self._lines.append(line)

    def index_in(self, line: Line, field: str) -> int | None:
        """The vertex that a field names, if any. A user's event may hold anything in it."""
        label = line.get(field)
        return self.indexes.get(label) if isinstance(label, str) else None

    def edge_in(self, line: Line) -> int | None:
        """The other end of the edge whose program logged the line, in a call on the line graph."""
        return self.index_in(line, "edge") if "virtual_round" in line else None

    def edges(self) -> Indices:
        """A log that is cut off early names neighbors that it never lists."""
        indexes = self.indexes
        ends = [
            end
            for u, line in enumerate(self._lines)
            for label in line["neighbors"]
            if (v := indexes.get(label, -1)) > u
            for end in (u, v)
        ]
        return np.array(ends, dtype=np.intp).reshape(-1, 2)

    def near(self, vertex: int, distance: int) -> set[int]:
        """The other vertices within so many hops."""
        found = last = {vertex}
        for _ in range(min(distance, len(self._lines))):
            last = {v for u in last for v in self._known(self._lines[u]["neighbors"])} - found
            found = found | last
        return found - {vertex}

    def _known(self, labels: list[str]) -> Iterator[int]:
        return (self.indexes[label] for label in labels if label in self.indexes)

    def positions(self) -> Points | None:
        """Seen from above. None unless all vertices have one, and not all the same."""
        if not self._lines or any("position" not in line for line in self._lines):
            return None
        points = np.array([line["position"][:2] for line in self._lines], dtype=float)
        if not np.isfinite(points).all() or (points == points[0]).all():
            return None
        return _on_a_map(points) if self._header.get("geographic") else points

    def to_json(self) -> dict[str, Any]:
        """Each list but `labels` is empty where the graph or the run has no such thing."""
        lines, anonymous = self._lines, bool(self._header["settings"].get("ports"))
        ids = [str(line.get("id", index)) for index, line in enumerate(lines)]
        return {
            "labels": list(self.indexes),
            "ids": [] if anonymous or ids == list(self.indexes) else ids,
            "ports": self._lists("ports"),
            "successors": self._lists("successors"),
            "edge_data": list(self._edge_data()),
            "precolored": any("given" in line for line in lines),
        }

    def _lists(self, field: str) -> list[list[int]]:
        if not any(field in line for line in self._lines):
            return []
        return [list(self._known(line.get(field, []))) for line in self._lines]

    def _edge_data(self) -> Iterator[tuple[int, int, dict[str, str]]]:
        """An edge's attributes as its ends see them. They differ only with arcs both ways."""
        seen: dict[tuple[int, int], Line] = {}
        for u, line in enumerate(self._lines):
            for label, data in zip(line["neighbors"], line.get("edge_data", ()), strict=False):
                v = self.indexes.get(label)
                if v is not None and data and seen.pop((v, u), None) != data:
                    seen[u, v] = data
                    yield u, v, {key: value_text(x)[:_LONGEST_TEXT] for key, x in data.items()}


def _on_a_map(points: Points) -> Points:
    """Longitudes and latitudes, true to scale in their middle. The map is cut where it is empty."""
    longitudes, latitudes = points[:, 0] % 360, points[:, 1]
    ordered = np.sort(longitudes)
    west = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    shrink = math.cos(math.radians((latitudes.min() + latitudes.max()) / 2))
    return np.column_stack([(longitudes - west) % 360 * shrink, latitudes])
