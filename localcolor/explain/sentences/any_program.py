"""Words for what the node logs for any program: its start, what it shows, and its faults."""

from localcolor.explain.sentences import calls, commits, paper
from localcolor.explain.terms import announced_degree
from localcolor.model.wording import value_text
from protocol.words import Event, Line, Subject, Words


def _vertex(line: Line, me: Subject) -> Event:
    neighbors, kind, settings = line["neighbors"], me.header.get("palettes"), me.header["settings"]
    text = "Vertex {vertex} has no neighbors."
    if neighbors:
        text = "Vertex {vertex} has {neighbors#neighbor}: {neighbors}."
    fields: dict[str, object] = {}
    if "id" in line and not settings.get("ports"):
        fields["id"] = str(line["id"])
        text += " Those are labels. Programs know only IDs: its own is {id}"
        text += ", and theirs are {neighbor_ids}." if line.get("neighbor_ids") else "."
    if line.get("ports"):
        fields["ports"] = [f"port {port} to {other}" for port, other in enumerate(line["ports"], 1)]
        text += " It knows no IDs, only ports: {ports}."
    if "input" in line:
        fields["input"] = value_text(line["input"])
        text += " Its input is {input}."
    if "old" in line:
        fields["old"] = str(line["old"])
        text += " Its old color is {old}."
    if "given" in line or kind is None or settings.get("edges"):
        return Event(text, fields=fields)
    if "palette" in line:
        text += " Its palette has {palette#color}: {palette}."
    elif settings.get("distance", 1) == 1:
        degree = len(neighbors) if kind == "deg+1" else announced_degree(me.header)
        text += f" Its palette is 1..{degree + 1}."
    return Event(text, fields=fields)


def _show(line: Line, me: Subject) -> Event | None:
    value = line["value"]
    if me.program and paper.least_known(line) is not None:
        return paper.least_id(line, me)
    if me.program and not me.variant:
        return None  # A built-in's events tell the same.
    if value is None:
        return Event("It shows nothing from now on.")
    text = value_text(value)
    if isinstance(value, dict) and value:
        text = ", ".join(f"{key} = {value_text(part)}" for key, part in value.items())
    return Event("It shows its state: {text}.", fields={"text": text})


def _mark(line: Line, me: Subject) -> Event | None:
    if me.program and (not me.variant or line["phase"].endswith("decomposition")):
        return None
    if line["label"] is None:
        return Event("It takes the mark off its edge to neighbor {neighbor}.")
    label = "" if line["label"] == "marked" else ", as {label}"
    return Event(f"It marks its edge to neighbor {{neighbor}}{label}.")


def _crash(line: Line, me: Subject) -> str:
    if line["vertex"] != me.label:
        return "Its neighbor {vertex} crashes. Nobody is told, and messages to it go unread."
    kept = " Its commit stands." if "commit" in me.last else ""
    return f"It crashes, and neither sends nor reads from now on.{kept}"


def _fail(line: Line, me: Subject) -> str:
    if line["vertex"] != me.label:
        return "Its neighbor {vertex} fails with an error, and reads no more messages."
    return "It fails with an error, and the others go on: {error}"


WORDS = Words(
    events={
        "vertex": _vertex,
        "show": _show,
        "mark": _mark,
        "provisional": commits.provisional,
        "commit": commits.commit,
        "call": calls.call,
        "return": commits.returned,
        "crash": _crash,
        "fail": _fail,
    },
)
