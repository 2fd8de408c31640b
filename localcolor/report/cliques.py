"""What the vertices logged of the election and of the draws, for the board under the picture.

The board adds one thing: which neighbors of an edge are the common ones. Vertices log only their
number, and the page finds them in the log's copy of the graph.
"""

import math
from collections import defaultdict
from typing import Any

from localcolor.logs.reader import Line
from localcolor.model.wording import number
from localcolor.report.colors import ColorTable
from localcolor.report.frame import NO_COLOR
from localcolor.report.layout.geometry import Indices
from protocol.paper import decomposition

MOST_ENTRIES = 2_000_000
"""Of the draws' members and palettes together."""
_FORMULA = "1\N{NO-BREAK SPACE}−\N{NO-BREAK SPACE}2√(D/Z)"
_DETAIL = ("palette_sizes", "anti_degrees", "external_degrees")


class ElectionRecord:
    def __init__(self, indexes: dict[str, int]) -> None:
        self._indexes = indexes
        self._verdicts: dict[int, tuple[bool, int, int]] = {}
        self._common: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._members: defaultdict[int, list[int]] = defaultdict(list)
        self._threshold = 0
        self.rounds: dict[str, int] = {}
        """When the verdicts fall, and when the leaders are elected."""

    def see(self, line: Line, vertex: int) -> None:
        indexes, first = self._indexes, line["round"]
        if first > self.rounds.get("election", first):
            return  # A variant decomposes again. The drawing keeps to the first time.
        self.rounds = self.rounds or {
            "verdict": first,
            "election": first + decomposition.ROUNDS - 1,
        }
        if line["event"] == "election":
            self._members[indexes[line["leader"]]].append(vertex)
            return
        self._threshold = line["threshold"]
        self._verdicts[vertex] = line["dense"], line["friends"], line["degree"]
        for label, count in zip(line.get("compared", ()), line.get("common", ()), strict=True):
            low, high = sorted((vertex, indexes[label]))
            self._common[low][high] = int(count)

    def cliques(self) -> list[list[int]]:
        """Each lists its leader first."""
        return [
            [leader, *(member for member in members if member != leader)]
            for leader, members in sorted(self._members.items())
        ]

    def to_json(self, edges: Indices) -> dict[str, Any]:
        """`common` has a count for each edge, or -1 where neither end logged one."""
        common = self._common
        return {
            "rounds": self.rounds,
            "threshold": self._threshold,
            "dense": [vertex for vertex, verdict in self._verdicts.items() if verdict[0]],
            "verdicts": {vertex: verdict[1:] for vertex, verdict in self._verdicts.items()},
            "common": [common[u].get(v, -1) for u, v in edges.tolist()] if common else [],
        }


class Draws:
    """Members are labels here, as a page in aggregate has no numbers for them."""

    def __init__(self, header: Line, colors: ColorTable) -> None:
        self._header, self._colors = header, colors
        self._draws: list[dict[str, Any]] = []
        self._shared: dict[str, dict[str, Any]] = {}  # By leader, where members work it out.
        self._open: dict[str, dict[str, Any]] = {}  # By member, until it wins or loses.
        self._entries = 0

    def see(self, line: Line) -> None:
        event, member = line["event"], line["vertex"]
        if event == "permutation" and self._room(len(line["permutation"])):
            self._permutation(line)
        elif event == "draw" and self._room(1):
            self._share(line)
        elif event in ("commit", "provisional", "return", "conflict") and member in self._open:
            draw = self._open.pop(member)
            if line["round"] <= draw["last"]:
                draw["outcomes"][member] = line["round"], line.get("by")

    def _room(self, entries: int) -> bool:
        self._entries += entries
        return self._entries <= MOST_ENTRIES

    def _color(self, color: Any) -> int:
        return NO_COLOR if color is None else self._colors.number(color)

    def _palette(self, colors: list[Any] | None) -> list[int] | None:
        return list(map(self._color, colors)) if colors and self._room(len(colors)) else None

    def _begin(self, leader: str, first: int, last: int) -> dict[str, Any]:
        self._draws.append({"leader": leader, "first": first, "last": last, "outcomes": {}})
        return self._draws[-1]

    def _permutation(self, line: Line) -> None:
        draw = self._begin(line["vertex"], line["round"], line["round"] + 4)
        members, colors = line["permutation"], list(map(self._color, line["colors"]))
        draw |= {"step": line["step"], "members": members, "colors": colors}
        draw |= {key: list(map(int, line.get(key, ()))) for key in _DETAIL}
        draw["palettes"] = list(map(self._palette, line.get("free_colors", ())))
        draw["figures"] = self._figures(line)
        self._open |= dict.fromkeys(members[: len(colors)], draw)

    def _share(self, line: Line) -> None:
        """In `hss-fast` each member logs its own place in the draw."""
        leader, rank, round = line["leader"], line["rank"] - 1, line["round"] + 1
        if leader not in self._shared:
            self._shared[leader] = self._begin(leader, round, round)
            self._shared[leader]["places"] = []
        draw = self._open[line["vertex"]] = self._shared[leader]
        palette, size = self._palette(line.get("free_colors")), line.get("palette_size")
        draw["places"].append((rank, line["vertex"], self._color(line["color"]), palette, size))

    def _figures(self, line: Line) -> list[tuple[str, str, str]]:
        d, z, gamma = line["D"], line["Z"], line["gamma"]
        formula = 1 - 2 * math.sqrt(d / z) if z > 0 and d >= 0 else -1.0
        if self._header["settings"].get("gamma") is not None:
            why = "as --gamma asks"
        elif math.isclose(gamma, formula):
            why = _FORMULA
        else:
            value = f"{formula:.2f}".replace("-", "−")
            why = f"{'raised from' if gamma > formula else 'in place of'} {_FORMULA} = {value}"
        bound = "a bound on " if "recurrence" in self._header["details"] else ""
        return [
            ("D", number(d), f"{bound}how far this is from a clique that stands alone"),
            ("Z", number(z), f"{bound}the fewest free colors of a member"),
            ("γ", number(gamma), f"the share that gets a color, {why}"),
        ]

    def notes(self) -> list[str]:
        if self._entries <= MOST_ENTRIES:
            return []
        return [f"The draws are shown only up to {MOST_ENTRIES:,} members and free colors in all."]

    def to_json(self) -> list[dict[str, Any]]:
        for draw in self._shared.values():
            places = sorted(draw.pop("places"), key=lambda place: place[0])
            _, *columns = zip(*places, strict=True)
            draw |= zip(("members", "colors", "palettes", "palette_sizes"), columns, strict=True)
            draw["figures"] = [("γ", "1", "every uncolored member gets a color")]
        for draw in self._draws:
            draw["outcomes"] = [draw["outcomes"].get(member) for member in draw["members"]]
        return self._draws
