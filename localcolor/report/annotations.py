"""What vertices `show` on themselves and `mark` on their edges, and for how long it is drawn."""

from collections import defaultdict
from typing import Any

from localcolor.explain.vocabulary import Vocabulary
from localcolor.logs.reader import Line
from localcolor.report.colors import output_text
from localcolor.report.frame import Annotation
from localcolor.report.graph_copy import GraphCopy

_LONGEST_TEXT = 200


class Annotations:
    """Those of a call end when it returns, and those of a built-in algorithm when it commits."""

    def __init__(self, graph: GraphCopy, vocabulary: Vocabulary) -> None:
        self._graph, self._vocabulary = graph, vocabulary
        self.terms: dict[str, str] = {}
        """What the names of a built-in program's values and marks mean."""
        self._open: defaultdict[int, list[list[Annotation]]] = defaultdict(lambda: [[]])
        """Those of each vertex that have yet to end: its own, and those of each call it is in."""

    def of(self, line: Line, vertex: int, election_end: int | None) -> Annotation | None:
        """For a `show` or `mark` event. The election's are drawn only while it lasts."""
        neighbor, field = self._graph.edge_in(line), "value"
        if line["event"] == "mark":
            neighbor, field = self._graph.index_in(line, "neighbor"), "label"
        if field not in line or (field == "label" and (neighbor is None or "edge" in line)):
            return None
        meaning, text = _worded(line[field])
        name = meaning if field == "value" else (text or "").rstrip("0123456789 ")
        if name not in self.terms and (sentence := self._vocabulary.meaning(name, line["phase"])):
            self.terms[name] = sentence
        if election_end is not None and line["round"] <= election_end:
            meaning = "least ID known" if meaning == "leader" else meaning
            return Annotation(line["event"], vertex, neighbor, text, meaning, election_end)
        self._open[vertex][-1].append(Annotation(line["event"], vertex, neighbor, text, meaning))
        return self._open[vertex][-1][-1]

    def implied_by(self, line: Line, vertex: int) -> list[Annotation]:
        """Up to release 0.2, built-in algorithms did not show their roles or mark their trees."""
        made = []
        if line["event"] == "role" and line.get("role") != "inlier":
            made.append(Annotation("show", vertex, None, output_text(line.get("role")), "role"))
        elif line["event"] in ("join", "tree", "dropout"):
            self.end(vertex, line["round"] - 1)
            if (parent := self._graph.index_in(line, "parent")) is not None:
                made.append(Annotation("mark", vertex, parent, "parent"))
                self._open[vertex][-1] += made
        return made

    def begin_call(self, vertex: int) -> None:
        self._open[vertex].append([])

    def end_call(self, vertex: int, round: int) -> None:
        self.end(vertex, round)
        if len(self._open[vertex]) > 1:
            self._open[vertex].pop()

    def end(self, vertex: int, round: int, neighbor: int | None = None) -> None:
        """Draw those of the innermost call up to this round: all, or those of one edge."""
        remaining = []
        for annotation in self._open[vertex][-1]:
            if neighbor in (None, annotation.neighbor):
                annotation.until = round
            else:
                remaining.append(annotation)
        self._open[vertex][-1] = remaining


def _worded(value: Any) -> tuple[str, str | None]:
    """A value's name for the legend, and its text. A dict of one entry gives the name."""
    meaning = ""
    if isinstance(value, dict) and len(value) == 1:
        ((meaning, value),) = value.items()
    if value is None:
        return "", None
    text = output_text(value)
    if isinstance(value, dict) and value:
        text = text[1:-1]
    return _bounded(meaning), _bounded(text)


def _bounded(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
