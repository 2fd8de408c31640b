"""What a newcomer must be told about a run: its goal, its terms, and what vertices know."""

from localcolor.logs.reader import Line, built_in

EPSILON = "The small constant ε says how far friends may fall short of the largest degree Δ."
SURPLUS = (
    "A vertex's surplus is its free colors minus its uncolored neighbors. The larger that is, the "
    "likelier a try succeeds."
)
WHY_A_LEADER = (
    "Dense vertices are nearly all neighbors of each other and have few colors to spare, so their "
    "own random tries would often clash. A leader can hand them different colors at once."
)
DENSE_STEP_TERMS = {
    "D": "D bounds a member's non-neighbors inside the almost-clique, counting itself, and its "
    "dense neighbors outside.",
    "Z": "Z is a lower bound on a member's free colors.",
    "γ": "γ is the share of members that are selected, so that even the last has colors to choose "
    "from.",
}
_OF_ANY_RUN = {"Δ": "The largest number of neighbors that a vertex has."}
_OF_A_COLORING = {
    "palette": "The colors that a vertex may take. Those that no neighbor has taken are free.",
    "commit": "To fix one's color for good.",
}
_OF_THE_PAPER = {
    "ε": EPSILON,
    "friend": "A neighbor with which a vertex shares at least (1 − ε)Δ neighbors.",
    "dense": "A vertex with at least (1 − ε)Δ friends. All others are sparse.",
    "almost-clique": "Dense vertices that are linked by friendships. Nearly all are neighbors.",
    "leader": f"It draws the colors for its almost-clique. {WHY_A_LEADER}",
    "relay": "A common neighbor that passes messages between a leader and a member not next to it.",
    **DENSE_STEP_TERMS,
    "surplus": SURPLUS,
}
_OF_CALLS = {
    "call": "One program runs another, and goes on with what that commits.",
    "virtual round": "A round as a called program sees it. It may take several real rounds.",
}
_GOALS = {
    "coloring": "give every vertex a color, so that neighbors differ",
    "mis": "choose a maximal independent set: no two neighbors are both in it, and every vertex "
    "outside has a neighbor in it",
    "matching": "pair up neighbors in a maximal matching: no vertex has two partners, and no two "
    "neighbors both stay single",
}


def terms_of(header: Line, has_calls: bool) -> dict[str, str]:
    """The technical words that this run's captions and stories may use, each with its meaning."""
    terms = dict(_OF_ANY_RUN)
    if header.get("palettes") or has_calls:
        terms |= _OF_A_COLORING
    if "threshold" in header["details"] or has_calls:
        terms |= _OF_THE_PAPER
    return terms | _OF_CALLS if has_calls else terms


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


def colors_vertices(header: Line) -> bool:
    return bool(header["palettes"]) and not header["settings"].get("edges")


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
