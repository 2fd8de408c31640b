"""Words for the passes that run before or after any coloring program."""

from protocol.words import Line, Phase, Words


def is_running(header: Line, phase: str) -> bool:
    """Whether a phase is that of a pass in this run, and not one that a user named alike."""
    if phase == "precolor":
        return header.get("palettes") is not None
    return phase in WORDS.phases and bool(header["settings"].get(phase))


WORDS = Words(
    phases={
        "precolor": Phase(
            "Given colors are announced",
            "Neighbors of precolored vertices strike those colors from their palettes.",
        ),
        "compact": Phase(
            "Compacting the colors",
            "The colors so far are provisional. To use fewer, each vertex waits until its "
            "neighbors with smaller ones have settled, and takes the first color that they left.",
        ),
    },
    messages={
        "OldColor": "the sender's provisional `color`",
        "NewColor": "the sender's final `color`, to neighbors with a larger provisional one",
    },
)
