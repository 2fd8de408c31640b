"""The scene for a graph that is too large to draw: one disc per almost-clique.

Memory goes to the labels of dense vertices, the draws and the leaders' stories. No edge is kept.
"""

import math
from collections import Counter
from typing import Any

from localcolor.logs.reader import Line, Log, built_in
from localcolor.logs.schema import is_link_fault
from localcolor.model.wording import many
from localcolor.report.cliques import Draws
from localcolor.report.colors import ColorTable
from localcolor.report.frame import NO_COLOR, DrawnMessage, ReplayFrame, message_text
from localcolor.report.layout.discs import box_beside, in_rows
from localcolor.report.layout.geometry import Disc
from localcolor.report.stories import Stories

MOST_GROUPS = 200
_RADIUS = 4


def _leader_of(log: Log) -> dict[str, str]:
    """Each dense vertex's leader. Reads no further than the decomposition."""
    leaders: dict[str, str] = {}
    labels: dict[str, str] = {}  # One string per leader, not one per member.
    if built_in(log.header) and "threshold" in log.header["details"]:
        for line in log.without_messages():
            if line["event"] == "election":
                leaders[line["vertex"]] = labels.setdefault(line["leader"], line["leader"])
            elif line["event"] == "phase" and line["phase"] not in ("precolor", "decomposition"):
                break
    return leaders


class GroupScene:
    """The groups are the largest almost-cliques, then any others as one, then the rest as one."""

    def __init__(self, log: Log, stories: Stories) -> None:
        self._leader_of, self._stories = _leader_of(log), stories
        self._colors = ColorTable()
        self._draws = Draws(log.header, self._colors)
        sizes = Counter(self._leader_of.values())
        shown = {leader for leader, _ in sizes.most_common(MOST_GROUPS)}
        self._leaders = [leader for leader in sizes if leader in shown]
        self._numbers = {leader: number for number, leader in enumerate(self._leaders)}
        self._hidden = len(sizes) - len(shown)
        self._rest = len(shown) + bool(self._hidden)
        self._sizes: Counter[int] = Counter()
        self._ends: Counter[tuple[int, int]] = Counter()

    def _group(self, label: str) -> int:
        leader = self._leader_of.get(label)
        return self._rest if leader is None else self._numbers.get(leader, len(self._numbers))

    def add_vertex(self, line: Line) -> None:
        mine = self._group(line["vertex"])
        self._sizes[mine] += 1
        self._ends.update((mine, self._group(label)) for label in line["neighbors"])
        if line["vertex"] in self._numbers:
            self._stories.follow(line)

    def see(self, line: Line, frame: ReplayFrame, first_commit: bool) -> None:
        if not is_link_fault(line) and self._leader_of.get(line["vertex"]) in self._numbers:
            self._draws.see(line)
        if first_commit:
            frame.gains[self._group(line["vertex"]), line["phase"]] += 1

    def drawn(self, message: Line) -> DrawnMessage:
        src, dst, text = message["src"], message["dst"], message_text(message)
        text = text and f"from {src} to {dst}\n{text}"
        return DrawnMessage(self._group(src), self._group(dst), NO_COLOR, text)

    def close(self, frame: ReplayFrame) -> None:
        """Groups have nothing to add."""

    def notes(self) -> list[str]:
        note = f"Only the {MOST_GROUPS} largest almost-cliques have a disc of their own."
        return [note] * bool(self._hidden) + self._draws.notes()

    def _names(self) -> list[str]:
        names = [f"Almost-clique of {leader}" for leader in self._leaders]
        names += [many(self._hidden, "more almost-clique")] * bool(self._hidden)
        if self._sizes[self._rest]:
            names.append("All other vertices" if self._leaders else "All vertices")
        return names

    def _discs(self) -> list[Disc]:
        """Areas follow sizes, within limits that keep every disc visible."""
        sizes = [self._sizes[group] for group in range(self._rest)]
        largest = max(sizes[: len(self._leaders)], default=1)
        radii = [_RADIUS * min(1, max(0.4, math.sqrt(size / largest))) for size in sizes]
        if not (rest := self._sizes[self._rest]):
            return in_rows(radii, 0, 0)
        radius = _RADIUS * min(max(0.6, math.sqrt(rest / largest)), 1 + math.sqrt(len(radii)) / 2)
        discs = in_rows(radii, 2 * radius, 2 * radius)
        box = box_beside(discs, 2 * radius, 2 * radius)
        return [*discs, Disc(box.x + radius + 1, box.y + box.height / 2, radius)]

    def to_json(self, valid: bool) -> dict[str, Any]:
        names, ends = self._names(), self._ends
        return {
            "aggregate": True,
            "labels": names,
            "leaders": self._leaders,
            "discs": [[round(value, 2) for value in disc] for disc in self._discs()],
            "sizes": [self._sizes[group] for group in range(len(names))],
            "inner_edges": [ends[group, group] // 2 for group in range(len(names))],
            "links": [(u, v, count) for (u, v), count in ends.items() if u < v < len(names)],
            "draws": self._draws.to_json(),
            "colors": self._colors.to_json(),
            "stories": list(map(self._stories.of, self._leaders)),
        }
