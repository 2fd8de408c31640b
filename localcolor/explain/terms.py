"""What a newcomer must be told about a run as a whole: its goal, and what vertices know."""

from localcolor.logs.reader import Line, built_in

_GOALS = {
    "coloring": "give every vertex a color, so that neighbors differ",
    "mis": "choose a maximal independent set: no two neighbors are both in it, and every vertex "
    "outside has a neighbor in it",
    "matching": "pair up neighbors in a maximal matching: no vertex has two partners, and no two "
    "neighbors both stay single",
}


def goal(header: Line) -> str | None:
    """What the run is to achieve, as a clause. Of a user's simulation, that may not be known."""
    if header.get("palettes") is None:
        return _GOALS.get(header.get("problem") or "")
    distance, edges = header["settings"].get("distance", 1), header["settings"].get("edges")
    if edges:
        near = "share an end" if distance == 1 else f"are within {distance} steps of each other"
        return f"give every edge a color, so that edges that {near} differ"
    near = "neighbors" if distance == 1 else f"vertices within {distance} hops of each other"
    return f"give every vertex a color from its palette of allowed colors, so that {near} differ"


def announced_degree(header: Line) -> int:
    """The Δ that vertices are told."""
    known: dict[str, int] = header["settings"].get("known") or {}
    return known.get("max_degree", int(header["max_degree"]))


def first_knowledge(header: Line) -> str:
    own = " its palette," if header.get("palettes") else "" if built_in(header) else " its input,"
    around = "its ID, its neighbors' IDs"
    if header["settings"].get("ports"):
        around = "no ID, only the port numbers of its edges"
    sizes = "the number of vertices n and the largest degree Δ"
    if header["settings"].get("known"):
        sizes = f"bounds on {sizes}"
    return (
        f"Each vertex knows {around},{own} {sizes}. All else must come in messages, which cross "
        "one edge per round."
    )


def closed_gate(header: Line) -> str:
    """A sentence, if the paper's condition on Δ fails."""
    if header["details"].get("gate", {}).get("open", True):
        return ""
    return (
        "With the paper's constants Δ is too small, so all skip to the residual phase. "
        "--constants practical would give the phases before it work."
    )


def contents_note(header: Line) -> str:
    """How vertices are named inside messages."""
    if header["settings"].get("ports"):
        return "Programs know no IDs or labels here: a number in a message names no vertex."
    return (
        "Programs know vertices by ID, while the picture and the stories name them by label. In a "
        "message, fields such as leader, member and neighbors are given as labels. Any other "
        "number is as it was sent, so if it names a vertex, it is an ID."
    )
