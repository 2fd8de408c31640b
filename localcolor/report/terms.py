"""The technical words that the page explains wherever a caption or a story uses them."""

from localcolor.explain.sentences.paper import WHY_A_LEADER
from localcolor.logs.reader import Line

_OF_ANY_RUN = {"Δ": "The largest number of neighbors that a vertex has."}
_OF_A_COLORING = {
    "palette": "The colors that a vertex may take. Those that no neighbor has taken are free.",
    "commit": "To fix one's color for good.",
}
_OF_THE_PAPER = {
    "ε": "How much two neighborhoods may differ: friends share at least (1 − ε)Δ neighbors.",
    "friend": "A neighbor with which a vertex shares nearly all its neighbors.",
    "dense": "A vertex with at least (1 − ε)Δ friends. All others are sparse.",
    "almost-clique": "Dense vertices that are linked by friendships. Nearly all are neighbors.",
    "leader": f"It draws the colors for its almost-clique. {WHY_A_LEADER}",
    "relay": "A common neighbor that passes messages between a leader and a member not next to it.",
    "D": "The most uncolored members that one member is not next to, counting itself, or the most "
    "dense neighbors that one has in other almost-cliques, whichever is larger.",
    "Z": "The fewest free colors that a member has. Each has at least Z to draw from.",
    "γ": "The share of the members that get a color in one step. It is kept below 1, so that even "
    "the last of them has many colors left, and seldom gets the same as a neighbor outside.",
    "surplus": "A vertex's free colors minus its uncolored neighbors. The larger it is, the "
    "likelier it is that a random free color is tried by no neighbor.",
}
_OF_CALLS = {
    "call": "One program runs another, and goes on with what that commits.",
    "virtual round": "A round as a called program sees it. It may take several real rounds.",
}


def terms_of(header: Line, has_calls: bool) -> dict[str, str]:
    terms = dict(_OF_ANY_RUN)
    if header.get("palettes") or has_calls:
        terms |= _OF_A_COLORING
    if "threshold" in header["details"] or has_calls:
        terms |= _OF_THE_PAPER
    return terms | _OF_CALLS if has_calls else terms
