"""Words for random color trials, and for the phases that consist of them."""

from collections.abc import Callable

from localcolor.explain.terms import SURPLUS
from localcolor.model.wording import listing, number
from protocol.words import Event, Line, PhaseWords, Round, Subject, Words

_STANDING = "{palette_size#free color} for {degree#uncolored neighbor}"
UNOPPOSED = "a random free one, as no uncolored neighbor competes with it"
ANNOUNCEMENT = "Their uncolored neighbors strike these colors from their palettes."


def _initial(round: Round) -> PhaseWords | None:
    alpha = None if round.place is None else round.header["details"].get("alpha")
    chance = "a small probability" if alpha is None else f"probability α = {number(alpha)}"
    phase = PhaseWords(
        "The initial coloring step",
        f"With {chance}, a vertex tries a random color from its palette. The aim is that two "
        "neighbors of a vertex take the same color, which leaves it a color to spare.",
        reason=UNOPPOSED,
        win="no neighbor tried it",
    )
    if not round.place:
        return phase
    if round.place > 1:  # A variant that stays longer does something of its own.
        return None
    if round.announcing:
        return PhaseWords("The winners announce", ANNOUNCEMENT)
    return PhaseWords(
        "The initial step ends", "There is no color to announce, so no palette changes."
    )


def _trials(name: str, purpose: str, idle: str = "") -> Callable[[Round], PhaseWords]:
    def words(round: Round) -> PhaseWords:
        tries, text = round.lines.get("tentative", ()), purpose
        if any(len(line.get("colors", ())) > 1 for line in tries):
            title = "a trial with several colors"
        elif tries:
            title = "a random trial"
        elif round.announcing:
            title, text = "the winners announce", ANNOUNCEMENT
        elif round.place is not None:
            title, text = "between trials", "No vertex tries a color in this round."
        else:
            title = "random trials"
        if not tries and round.lines.keys() & {"commit", "provisional"}:
            text += " A vertex with no competitor left takes a free color at once."
        title = f"{name}: {title}" if name else title.capitalize()
        phase = PhaseWords(title, text, reason=UNOPPOSED, idle=idle)
        return phase._replace(win="no neighbor tried it") if round.program == "johansson" else phase

    return words


def _tentative(line: Line, me: Subject) -> Event:
    if len(colors := line.get("colors", ())) > 1:
        return Event(
            "It bids several colors: {bid}, with " + _STANDING + ".",
            "A bidder keeps the first of its colors that it does not lose.",
            {"bid": listing(colors, 32)},
        )
    draw = me.last.get("draw")
    if draw and line["phase"].endswith("dense") and draw["color"] not in (None, line["color"]):
        return Event(
            "It tries color {color}, since a neighbor took or just tried color {drawn}. It has "
            + _STANDING
            + ".",
            fields={"drawn": str(draw["color"])},
        )
    if line["phase"] == "initial" and "alpha" in me.header["details"]:
        return Event(
            "It tries color {color}, being one of the few that take part, each with probability "
            "α = {alpha}.",
            fields={"alpha": me.header["details"]["alpha"]},
        )
    return Event("It tries color {color}, with " + _STANDING + ".")


_CONFLICTS = {
    "smaller_id": Event(
        "It loses color {color}: neighbor {by} tried it too and has a smaller ID.",
        "Of neighbors that try the same color, only the one with the smallest ID can keep it.",
    ),
    "same_color": Event(
        "It loses color {color}: neighbor {by} tried it too.",
        "In this step, both lose a color that two neighbors try.",
    ),
    "smaller_lot": Event("It loses color {color}: neighbor {by} drew a smaller lot for it."),
    "smaller_leader": Event(
        "It is de-colored by neighbor {by}, which tried color {color} too, in an almost-clique "
        "whose leader {leader} has a smaller ID than its own leader."
    ),
}


def _surplus(line: Line, me: Subject) -> Event:
    step = "dense step {step}" if line["step"] else "the initial step"
    return Event(
        f"After {step} it is uncolored, with {_STANDING}: a surplus of {{surplus}}.",
        SURPLUS,
        {"surplus": line["palette_size"] - line["degree"]},
    )


def _split(line: Line, me: Subject) -> Event:
    side, bound = ("high", "more than") if line["high"] else ("low", "at most")
    return Event(
        f"It is in the {side} set: it is left with {{degree#uncolored neighbor}}, {bound} "
        "the limit of {limit}.",
        "Those that the first trials left uncolored split by their uncolored neighbors. The high "
        "set has the next trials to itself, and then the low set.",
    )


WORDS = Words(
    phases={
        "initial": _initial,
        "trials": _trials(
            "",
            "Each uncolored vertex picks at random among its free colors, those that no neighbor "
            "has taken, and tells its neighbors.",
        ),
        "sparse": _trials(
            "Sparse phase",
            "Sparse vertices have colors to spare, so they can try several at once. Dense "
            "vertices wait.",
        ),
        "residual": _trials(
            "Residual phase",
            "All that are still uncolored take part, and try random free colors.",
            idle="The residual trials had nothing to do.",
        ),
    },
    events={
        "tentative": _tentative,
        "conflict": lambda line, me: _CONFLICTS[line["cause"]],
        "surplus": _surplus,
        "split": _split,
    },
    messages={
        "Try": "the `color` that the sender tries",
        "Bid": "the `colors` that the sender tries, and its `room`: its free colors per competitor",
        "Commit": "the `color` that the sender has taken for good",
    },
)
