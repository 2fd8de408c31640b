"""Words for the deterministic steps that turn IDs into few classes, and classes into colors."""

from protocol.words import Event, Line, PhaseWords, Subject, Words

_SKIPS = {
    "linial": Event(
        "It skips Linial's reduction, and keeps its ID as its class.",
        "There are so few IDs that the reduction would leave no fewer classes.",
    ),
    "reduction": Event(
        "It skips the reduction to about 2Δ classes.",
        "There are no more classes than that already.",
    ),
    "labels": Event(
        "It skips the shortening, and keeps its ID as its class.",
        "At this degree, the new classes would be no shorter than the IDs.",
    ),
    "shrinking": Event("It skips Cole and Vishkin's step.", "There are at most six IDs already."),
    "sweep": Event(
        "It skips the sweep, since its class is a color already.",
        "Where every palette is 1..Δ+1, each class k up to Δ becomes color k + 1 at once. With "
        "--palettes deg+1, these classes would take turns too.",
    ),
}


def _skip(line: Line, me: Subject) -> Event:
    sentence, why, _ = _SKIPS[line["stage"]]
    if bits := line.get("bits"):
        why += f" IDs from a wider range would give it work: --ids random:2^{bits:d}."
    return Event(sentence, why)


def _reclass(line: Line, me: Subject) -> Event:
    if "was" not in line:
        return Event("It takes class {number}.", "There are now {classes#class}, numbered from 0.")
    merged = "forest {forest}" if "forest" in line else "bit {bit}"
    return Event(
        f"It moves to class {{number}}, from {{was}}: in the merge of {merged}, that is the least "
        "class that none of its neighbors so far has."
    )


WORDS = Words(
    phases={
        "linial": PhaseWords(
            "Linial's reduction",
            "A class is a temporary color that differs from the neighbors', and at first it is the "
            "ID. Each vertex reads its class as a polynomial, and picks a point that lies on no "
            "neighbor's. That point is its new class. There are fewer points than classes.",
        ),
        "sweep": PhaseWords(
            "The sweep",
            "One class per round takes its first free color, and announces it in the next. "
            "Neighbors are in different classes, so they never choose at the same time.",
            reason="no neighbor is in its class, so none can take the same color at the same time",
        ),
        "partition": PhaseWords(
            "Partition",
            "Vertices read their classes as polynomials, and use a point of them to move into "
            "parts in which each has few neighbors.",
        ),
    },
    events={"reclass": _reclass, "skip": _skip},
    messages={
        "Class": "the `number` of the sender's class",
        "Residue": "the class that the sender tries, as its `value`, and whether that is `final`",
        "Pair": "a short stand-in for the sender's ID or class, as one `number`",
        "Slot": "the `number` of the sender's time slot, and the `step` in which it took that",
    },
    shown={
        "class": "A temporary color, numbered from 0. Vertices of one class act at the same time.",
        "part": "The part of the graph that the vertex is in. It has few neighbors there.",
    },
)
