"""Words for the passes that run before or after any coloring program."""

from protocol.words import Event, Line, PhaseWords, Subject, Words

PROGRAM = "a pass"
"""Stands for an algorithm's name in the phases of a pass."""


def is_running(header: Line, phase: str) -> bool:
    """Whether a phase is that of a pass in this run, and not one that a user named alike."""
    if phase == "precolor":
        return header.get("palettes") is not None
    if phase in ("repair", "compact") and header.get("repair"):
        return True
    return phase in WORDS.phases and bool(header["settings"].get(phase))


def first_free(opening: str, old: object, new: object, order: str) -> Event:
    """For a color that a greedy pass chose, after the neighbors with `order` colors."""
    change = "" if old == new else ", in place of {old}"
    why = f"the first that its neighbors with {order} provisional colors left free"
    return Event(f"{opening}{change}: {why}.", fields={"old": str(old)})


def _pass(line: Line, me: Subject) -> Event:
    which = "further pass {number}" if line["number"] else "the compaction"
    opening = f"It chooses its color anew, in {which}. It takes color {{color}}"
    order = "larger" if line["number"] else "smaller"
    return first_free(opening, line["old_color"], line["color"], order)


def _keep(line: Line, me: Subject) -> str:
    if not line["clashes"]:
        return "It keeps its old color, {color}, which clashes with no other."
    return "It keeps its old color, {color}, and {clashes#other} that had it too must change."


WORDS = Words(
    phases={
        "precolor": PhaseWords(
            "Given colors are announced",
            "Neighbors of precolored vertices strike those colors from their palettes.",
        ),
        "repair": PhaseWords(
            "Repairing the old coloring",
            "Vertices compare their old colors. Of two that now clash, only one gives its color "
            "up. Those that do, and those that are new, then run the algorithm among themselves.",
        ),
        "compact": PhaseWords(
            "Compacting the colors",
            "The colors so far are provisional. To use fewer, each vertex waits until its "
            "neighbors with smaller ones have settled, and takes the first color that they left.",
        ),
        "recolor": PhaseWords(
            "Further passes, for fewer colors",
            "In each pass, a vertex waits until its neighbors with larger colors have chosen anew, "
            "and takes the first color that they left.",
        ),
    },
    events={
        "pass": _pass,
        "keep": _keep,
        "yield": "It gives up its old color, {color}, which neighbor {by} keeps.",
        "unfit": "It gives up its old color, {color}, which is no longer in its palette.",
        "newcomer": "It is new, and has no old color.",
    },
    messages={
        "Commit": "the `color` that the sender was given",
        "Held": "the sender's old `color`",
        "Clashes": "how many `rivals` have the sender's old color. Those with fewer decide first",
        "KeepsColor": "whether the sender `keeps` its old color",
        "OldColor": "the sender's provisional `color`",
        "NewColor": "the sender's `color` after the compaction",
        "Recolored": "the sender's `color` after the further pass of this `number`",
    },
)
