"""The scene for a graph that is small enough to draw whole."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from localcolor.explain.vocabulary import Vocabulary
from localcolor.logs.reader import Line, built_in
from localcolor.logs.schema import fits_built_in_event, has_faults, is_link_fault
from localcolor.report.annotations import Annotations
from localcolor.report.cliques import Draws, ElectionRecord
from localcolor.report.colors import ColorTable
from localcolor.report.frame import (
    NO_COLOR,
    ColorEvent,
    Conflict,
    DrawnMessage,
    ReplayFrame,
    may_call,
    message_text,
)
from localcolor.report.graph_copy import GraphCopy
from localcolor.report.layout import SMALL, lay_out
from localcolor.report.message_colors import MessageColors
from localcolor.report.results import Results
from localcolor.report.stories import Stories

MOST_DETAILS = 500_000
"""Of tries, conflicts, shown values and marks together."""


class VertexScene:
    def __init__(self, header: Line, stories: Stories) -> None:
        self._header, self._stories = header, stories
        self._built_in, self._faulty = built_in(header), has_faults(header)
        self._graph, self._colors = GraphCopy(header), ColorTable()
        self._vocabulary, self._message_colors = Vocabulary(header), MessageColors()
        self._annotations = Annotations(self._graph, self._vocabulary)
        self._election = ElectionRecord(self._graph.indexes)
        self._draws = Draws(header, self._colors)
        self._results = Results(header, self._graph, self._colors)
        self._may_call = may_call(header)
        self._final: dict[int, int] = {}  # The colors of the vertices that live.
        self._details = 0
        self._notes: list[str] = []

    def add_vertex(self, line: Line) -> None:
        self._graph.add_vertex(line)
        self._stories.follow(line)

    def see(self, line: Line, frame: ReplayFrame, first_commit: bool) -> None:
        if is_link_fault(line):
            return
        event, vertex = line["event"], self._graph.indexes[line["vertex"]]
        called = self._may_call and "virtual_round" in line
        on_schedule = self._is_on_schedule(line) if called else self._built_in
        if on_schedule:
            self._draws.see(line)
        if self._may_call and event in ("call", "return") and "call" in line:
            self._call(line, vertex, frame)
        elif called and event == "provisional":
            frame.commits += self._results.returned(line, vertex) if self._room() else ()
            if self._vocabulary.scope(line["phase"]).program:
                self._annotations.end(vertex, line["round"], self._graph.edge_in(line))
        elif event == "commit" or (event == "provisional" and (first_commit or self._room())):
            self._commit(line, vertex, frame)
        elif event in ("crash", "fail") and self._faulty:
            frame.stops.append((vertex, event))
            if event == "crash":
                self._final.pop(vertex, None)
        elif event in ("tentative", "conflict", "show", "mark"):
            frame.commits += self._results.cleared(vertex) if called else ()
            if self._room():
                self._detail(line, vertex, frame)
        elif on_schedule:
            self._structure(line, vertex, frame)

    def _is_on_schedule(self, line: Line) -> bool:
        """Whether a called program is a built-in one whose rounds are the network's own.

        Only then are its election and its draws in step at all vertices, as the board needs them.
        """
        in_step = line["virtual_round"] == line["round"] and "edge" not in line
        known = in_step and self._vocabulary.scope(line["phase"]).program
        return bool(known) and fits_built_in_event(line)

    def _room(self) -> bool:
        self._details += 1
        return self._details <= MOST_DETAILS

    def _call(self, line: Line, vertex: int, frame: ReplayFrame) -> None:
        neighbor = self._graph.edge_in(line)
        if line["event"] == "call":
            self._results.begin_call(line, vertex)
            if neighbor is None:
                self._annotations.begin_call(vertex)
            return
        for event in self._results.returned(line, vertex) if self._room() else ():
            frame.commits.append(event)
            if event.neighbor is None:
                self._message_colors.returned(vertex, event.color)
        if neighbor is None:
            self._annotations.end_call(vertex, line["round"])
        else:
            self._annotations.end(vertex, line["round"], neighbor)

    def _commit(self, line: Line, vertex: int, frame: ReplayFrame) -> None:
        own, *of_edges = self._results.committed(line, vertex)
        frame.commits += [own, *of_edges]
        self._message_colors.commit(vertex, own.color)
        if self._built_in:
            self._annotations.end(vertex, line["round"])
        if line["event"] == "commit" and "color" in line:
            self._final[vertex] = own.color

    def _detail(self, line: Line, vertex: int, frame: ReplayFrame) -> None:
        event, neighbor = line["event"], self._graph.edge_in(line)
        if event in ("show", "mark"):
            election_end = self._election.rounds.get("election")
            if annotation := self._annotations.of(line, vertex, election_end):
                frame.annotations.append(annotation)
            return
        color = self._colors.number(line["color"]) if "color" in line else NO_COLOR
        rival = self._graph.index_in(line, "by")
        if event == "conflict":
            frame.attempts.append(ColorEvent("loss", vertex, neighbor=neighbor))
            if rival is not None and neighbor is None and color != NO_COLOR:
                cause, leader = str(line.get("cause")), self._graph.index_in(line, "leader")
                frame.conflicts.append(Conflict(vertex, rival, color, cause, leader))
        elif color != NO_COLOR:
            frame.attempts.append(ColorEvent("try", vertex, color, neighbor))

    def _structure(self, line: Line, vertex: int, frame: ReplayFrame) -> None:
        event, indexes = line["event"], self._graph.indexes
        if event in ("verdict", "election"):
            self._election.see(line, vertex)
            if line.get("relay") is not None:
                self._message_colors.relay(vertex, indexes[line["relay"]])
        elif event == "permutation":
            for member, color in zip(line["permutation"], line["colors"], strict=False):
                if color is not None:
                    number = self._colors.number(color)
                    self._message_colors.assign(vertex, indexes[member], number, line["round"])
        elif event == "dropout":
            frame.attempts.append(ColorEvent("loss", vertex))
        if self._header["settings"].get("edition", 1) < 3:
            frame.annotations += self._annotations.implied_by(line, vertex)

    def drawn(self, message: Line) -> DrawnMessage:
        src, dst = (self._graph.indexes[message[end]] for end in ("src", "dst"))
        carries = message["event"] == "message" and self._vocabulary.scope(message["phase"]).program
        color = self._message_colors.color_of(message["kind"], src, dst) if carries else NO_COLOR
        return DrawnMessage(src, dst, color, message_text(message))

    def close(self, frame: ReplayFrame) -> None:
        frame.conflicts = _each_once(frame.conflicts)
        self._message_colors.close(frame)

    def notes(self) -> list[str]:
        """Complete only after `to_json`."""
        note = f"Only the first {MOST_DETAILS:,} tries, conflicts, values and marks are drawn."
        return [note] * (self._details > MOST_DETAILS) + self._draws.notes() + self._notes

    def _clashes(self) -> list[tuple[int, int]]:
        """The pairs of living vertices that had to differ, and have committed to one color."""
        final, distance = self._final, self._header["settings"].get("distance", 1)
        return [
            (u, v)
            for u in sorted(final)
            for v in sorted(self._graph.near(u, distance))
            if u < v and final.get(v) == final[u]
        ]

    def to_json(self, valid: bool) -> dict[str, Any]:
        """`valid` says that the result was verified, so that no clashes need to be looked for."""
        labels, edges = list(self._graph.indexes), self._graph.edges()
        cliques, positions = self._election.cliques(), self._graph.positions()
        with ThreadPoolExecutor(1) as pool:  # Graphviz is another process, and works meanwhile.
            laying_out = pool.submit(lay_out, len(labels), edges, cliques, positions)
            stories = list(map(self._stories.of, labels))
        layout = laying_out.result()
        if not layout.complete:
            self._notes.append("Graphviz could not lay this graph out, so vertices stand in rows.")
        discs = np.round(layout.discs, 2).tolist() or [None] * len(cliques)
        return {
            "aggregate": False,
            "small": len(labels) <= SMALL,
            **self._graph.to_json(),
            "positioned": positions is not None,
            "points": layout.points.round(2).tolist(),
            "radius": round(layout.radius, 2),
            "edges": edges.ravel().tolist(),
            "curves": [[*ends, *at.round(2).tolist()] for ends, at in layout.curves.items()],
            "cliques": [
                {"members": members, "disc": disc}
                for members, disc in zip(cliques, discs, strict=True)
            ],
            "rest": layout.rest and np.round(layout.rest, 2).tolist(),
            **self._election.to_json(edges),
            "draws": self._draws.to_json(),
            "clashes": [] if valid else self._clashes(),
            "terms": self._annotations.terms,
            "colors": self._colors.to_json(),
            "stories": stories,
        }


def _each_once(conflicts: list[Conflict]) -> list[Conflict]:
    """Where both lose, both log the conflict."""
    logged = {conflict[:4] for conflict in conflicts}
    return [
        conflict
        for conflict in conflicts
        if conflict.cause != "same_color"
        or conflict.loser < conflict.rival
        or (conflict.rival, conflict.loser, conflict.color, conflict.cause) not in logged
    ]
