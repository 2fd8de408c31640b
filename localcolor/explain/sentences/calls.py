"""Words for a call itself: its start, and the messages that its hosts exchange."""

from protocol.words import Event, Line, PhaseWords, Subject


def call(line: Line, me: Subject) -> Event:
    """The callee's name is part of the first clause, so that a caption has it too."""
    distance = line.get("distance", 1)
    graph, meaning = "", "Its rounds are called virtual, and are counted from the call's start."
    if line.get("edges"):
        near = "share an end" if distance == 1 else "are within {distance} steps of each other"
        graph = " on the line graph" if distance == 1 else " on a power of the line graph"
        meaning = (
            "In this call each edge acts as a vertex, run by its end with the smaller ID, and two "
            f"edges are neighbors if they {near}. One of its virtual rounds takes {distance + 1} "
            "real ones, since messages must be relayed."
        )
    elif distance > 1:
        graph = " on a power of the graph"
        meaning = (
            "In this call, all vertices within {distance} hops are neighbors. One of its virtual "
            "rounds takes {distance} real ones, since messages must be relayed."
        )
    among = ", together with {members}" if line.get("members") else ""
    if line.get("members") == []:
        among = ", with no neighbor in it"
    budget = ", for exactly {rounds#virtual round}" if "rounds" in line else ""
    if "call" not in line:
        raise KeyError("call")  # A user's own event of this name.
    return Event(f"It calls {as_text(line['program'])}{graph}{among}{budget}.", meaning)


def as_text(name: str) -> str:
    """A program's name, without what would be read as a field or as the end of a clause."""
    return name.removeprefix("python:").translate(str.maketrans("{},:.", "()   "))


RELAYING = PhaseWords(
    "Relaying",
    "Neighbors in this call may be several edges apart. So the vertices first flood their "
    "neighbor lists, and later pass on what the called program sends, in one bundle per edge.",
)
MESSAGES = {
    "Go": "the news that the sender starts the call, or goes on after a pause. Its virtual "
    "round r is the real round r + `offset`",
    "Hold": "only the news that the sender pauses, to wait for a neighbor that is late",
    "Decline": "the news that the sender's call from this `site`, a line of the program and "
    "how often it was reached, leaves the recipient out",
    "Bundle": "what is relayed for a virtual `round`: the IDs of its `senders` and, as `contents`, "
    "each one's message to all, or its `messages` and their `recipients`. In round 0, the contents "
    "are neighbor lists. It also says whether the sender's part in the call has `stopped`",
    "EdgeOutput": "the `output` of an edge, and its `virtual_rounds`, for the edge's other end",
}
