"""The parts of a run's summary that the terminal and notebooks share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

from localcolor.model.wording import figure, many

if TYPE_CHECKING:
    from localcolor.model.graph import Graph

_COLUMNS = {
    "rounds": "Rounds",
    "active_rounds": "Active rounds",
    "messages": "Messages",
    "colored": "Colored",
    "bits": "Bits",
    "largest_message": "Largest message",
}


def graph_size(graph: Graph) -> str:
    size = f"{many(graph.n, 'vertex', 'vertices')}, {many(graph.edge_count, 'edge')}"
    return f"{size}, Δ = {graph.max_degree:,}"


def phase_rows(phases: Sequence[Mapping[str, Any]], colors: bool = True) -> list[list[str]]:
    """The headers, one row per `Phase.to_json`, and the totals."""
    totals = {
        key: (max if key == "largest_message" else sum)(phase[key] for phase in phases)
        for key in _COLUMNS
        if phases and key in phases[0]
    }
    if totals and 2 * totals["active_rounds"] >= totals["rounds"]:
        del totals["active_rounds"]
    headers = _COLUMNS if colors else _COLUMNS | {"colored": "Committed"}
    rows = [*phases, totals | {"name": "total"}]
    cells = [[str(row["name"]), *(figure(row[key]) for key in totals)] for row in rows]
    return [["Phase", *(headers[key] for key in totals)], *cells]


def html_summary(
    title: str,
    graph: Graph | None,
    table: list[list[str]],
    facts: Mapping[str, str],
    verdict: list[str],
) -> str:
    head, *body = table
    rows = [_html_row("th", head), *(_html_row("td", cells) for cells in body)]
    lines = [*(f"{heading}: {text}" for heading, text in facts.items()), *verdict]
    size = f": {graph_size(graph)}" if graph else ""
    return (  # The classes keep MathJax from reading a label's dollar signs.
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b>{size}</p>'
        f"<table>{''.join(rows)}</table>"
        f"{''.join(f'<p>{escape(line)}</p>' for line in lines)}</div>"
    )


def _html_row(tag: str, cells: list[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
