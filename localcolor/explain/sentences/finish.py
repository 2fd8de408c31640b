"""Words for the deterministic finishes. Each round is known by the events logged in it."""

from protocol.words import Event, Line, PhaseWords, Round, Subject, Words

_UNOPPOSED = "its first free one, as no uncolored neighbor competes with it"
_REASONS = {
    "candidate": "no neighbor that was rounded to it is in the independent set",
    "rounding": "no neighbor holds a share of it",
    "iteration": "no neighbor holds a share of it",
    "gathered": "all in its component work out the same greedy coloring, in order of ID",
    "cluster": "root {root} colored the cluster greedily",
    "tree": "root {root} colored the cluster greedily",
}
"""Why a vertex may commit, by the last event of a finish that it logged."""
_ROUNDING = (
    "Each vertex spreads shares over its free colors, and rounds them, bit by bit, to one color "
    "that few neighbors hold."
)


def last_event(me: Subject) -> Line | None:
    events = [me.last[name] for name in _REASONS if name in me.last]
    return max(events, key=lambda line: line["round"], default=None)


def reason(me: Subject) -> str:
    if (last := last_event(me)) is None:
        return ""
    return _UNOPPOSED if last.get("size") == 1 else _REASONS[last["event"]]


def _deterministic(round: Round) -> PhaseWords:
    """Logs of release 0.1 name no finish, and have that of Rozhoň and Ghaffari."""
    old = "edition" not in round.header["settings"]
    name = round.header["details"].get("finish", "rozhon-ghaffari" if old else "")
    if round.program == "ghaffari-kuhn":
        return _rounding(round)
    if round.place is None:
        return PhaseWords(
            "The deterministic finish",
            "The few vertices that the trials left uncolored are colored without chance.",
            reason=_UNOPPOSED,
            idle="Nothing was left for the deterministic finish. With --trials 0, it gets the "
            "vertices that reach the residual phase.",
        )
    if "tree" in round.so_far:
        return _merging_clusters(round)
    if "join" in round.so_far or (name == "rozhon-ghaffari" and not _is_gathering(round)):
        return _growing_clusters(round)
    return _rounding(round) if "iteration" in round.so_far else _GATHERING


_GATHERING = PhaseWords(
    "The finish: survivors gather",
    "The vertices that are still uncolored pass on each other's palettes and neighbors. Once they "
    "know their whole component, all its members work out the same greedy coloring.",
)


def _is_gathering(round: Round) -> bool:
    return round.place is not None and round.place < round.header["details"].get("gather", 0)


def _rounding(round: Round) -> PhaseWords:
    lines, text = round.lines, _ROUNDING
    if "rounding" in lines:
        title = f"Rounding: iteration {lines['rounding'][0].get('number')}"
    elif "candidate" in lines:
        title = "One candidate color each"
        text = "The shares are rounded. Neighbors with the same color will take turns to claim it."
    elif "iteration" in lines:
        title = f"Rounding: iteration {lines['iteration'][0].get('number')} begins"
    elif "reclass" in lines:
        title = "Settling the candidates"
        text = "Neighbors with the same candidate color move to different classes, to take turns."
    elif "commit" in lines or "provisional" in lines:
        title = "Candidates commit"
        text = "A vertex that is left with one color takes it, unless a neighbor has taken it."
    elif round.place is not None:
        title = "Rounding: between steps"
        text = (
            "Neighbors tell each other who takes part and which shares they hold, and agree on "
            "time slots, so that few of them move their shares at once."
        )
    else:
        title = "Rounding"
    return PhaseWords(title, text)


def _growing_clusters(round: Round) -> PhaseWords:
    lines = round.lines
    if moves := lines.get("join") or lines.get("dropout"):
        return PhaseWords(
            f"Clusters grow: class {moves[0].get('stage')}, ID bit {moves[0].get('bit')}",
            "A cluster takes all its applicants if they are many enough, or else none.",
        )
    if "cluster" in lines:
        return PhaseWords(
            f"Class {lines['cluster'][0].get('stage')} is formed",
            "Its clusters are not adjacent, so each can gather its palettes at its root.",
        )
    if "commit" in lines or "provisional" in lines:
        return PhaseWords(
            "Clusters are colored",
            "Each root colors its cluster greedily and sends the colors down its tree. A survivor "
            "with no competitor left takes its first free color.",
        )
    return PhaseWords(
        "The network decomposition",
        "The survivors form clusters that are not adjacent. Applications, decisions and palettes "
        "travel along the clusters' trees.",
    )


def _merging_clusters(round: Round) -> PhaseWords:
    lines, title = round.lines, "Network decomposition"
    text = (
        "Every vertex starts as a cluster. Clusters with many neighbors merge. The others take "
        "turns to gather their palettes at the root, which colors them."
    )
    if "tree" in lines:
        title += f": the trees of level {lines['tree'][0].get('level')}"
    elif "fate" in lines:
        title += ": clusters merge or retire"
    elif "commit" in lines or "provisional" in lines:
        title += ": clusters are colored"
    elif round.place is not None:
        text = (
            "The clusters' roots exchange messages along the trees. They choose the centers that "
            "clusters merge into, and the order in which the other clusters are colored."
        )
    return PhaseWords(title, text)


def _gathered(line: Line, me: Subject) -> str | None:
    if line["size"] == 1:
        return None
    return "It knows its whole component now: {size#uncolored vertex}."


def _iteration(line: Line, me: Subject) -> str:
    side = "" if line["side"] == "all" else ", for the {side} set"
    return (
        "It spreads equal shares over free colors: {units#unit} over {colors#..}. This is "
        f"iteration {{number}}{side}, and it has {{degree#neighbor}} in it."
    )


def _moved_shares(line: Line, me: Subject) -> Event:
    shares = zip(line["colors"], line["shares"], strict=True)
    return Event(
        "It moves shares to the colors that neighbors hold least of, in time slot {slot} of "
        "rounding step {step}. It now has {held}.",
        fields={"held": [f"{share:,} of color {color}" for color, share in shares]},
    )


def _candidate(line: Line, me: Subject) -> str:
    text = "It is rounded to color {color}, like {conflicts#neighbor}."
    if line["eligible"]:
        return f"{text} It keeps the color if it gets into an independent set of such vertices."
    return f"{text} That is too many, so it waits for the next iteration."


def _cluster(line: Line, me: Subject) -> str:
    if line["root"] == me.label:
        return "It is the root of a cluster, in class {stage}."
    return "It sends its palette to its root, {root}, now that class {stage} is formed."


def _tree(line: Line, me: Subject) -> str:
    if line["parent"] is None:
        return "It is the root of a cluster, at level {level}."
    return (
        "It joins its cluster's tree, at level {level}: the root is {root}, its parent is "
        "{parent}, and its depth is {depth}."
    )


def _fate(line: Line, me: Subject) -> Event:
    if line["root"] is None:
        text = "It retires with its cluster, to be colored in turn {number}."
    elif line["root"] == me.label:
        text = "It becomes the center of a larger cluster."
    else:
        text = "It merges its cluster into another, that of {root}."
    return Event(
        text + " Its cluster borders on {degree#other}.",
        "At level {level}, a cluster that borders on {limit} or more must merge.",
    )


WORDS = Words(
    phases={"deterministic": _deterministic, "clusters": _merging_clusters},
    events={
        "gathered": _gathered,
        "oversized": "It is in a component that is too large to gather, with more than "
        "{cap#uncolored vertex}.",
        "iteration": _iteration,
        "rounding": _moved_shares,
        "candidate": _candidate,
        "join": "It joins another cluster, that of root {root}, through neighbor {parent}. This is "
        "class {stage}, ID bit {bit}.",
        "dropout": "It drops out until the next class: the cluster of root {root} has too few "
        "applicants, and refuses them. This is class {stage}, ID bit {bit}.",
        "cluster": _cluster,
        "tree": _tree,
        "fate": _fate,
    },
    messages={
        "Records": "`records` of uncolored vertices: each one's `id`, free `colors` and uncolored "
        "`neighbors`",
        "Member": "a vertex's `id`, its free `colors` and its uncolored `neighbors`",
        "Side": "whether the sender is in the `high` set",
        "Ready": "only the news that the sender takes part in this iteration",
        "Shares": "the sender's `colors`, and the `shares` that it holds of each",
        "Candidate": "only the news that the sender competes for the color that it was rounded to",
        "Survivor": "only the news that the sender is uncolored and takes part",
        "Label": "the `root` of the sender's cluster, or null if it has dropped out",
        "Headcount": "the numbers of `applicants` and `leavers`, on the way to a cluster's `root`",
        "Decision": "whether a `root` has `accepted` its cluster's applicants",
        "Gather": "the palettes of a cluster's `members`, on the way to its `root`",
        "Scatter": "the `colors` that a `root` chose, as pairs of a member and its color",
        "Home": "the `root` of the sender's cluster",
        "Subtree": "the `members` below the sender in its tree, and the roots of the clusters that "
        "these touch, its `borders`",
        "Routed": "another message, its `body`, along the trees from a `source` to its `targets`, "
        "or without any to the root",
    },
    shown={
        "known": "How many uncolored vertices of its component this one has learned of.",
        "colors left": "How many colors the vertex still holds a share of.",
        "root": "The root of the vertex's cluster.",
        "parent": "The edge that leads toward the root of the cluster.",
    },
)
