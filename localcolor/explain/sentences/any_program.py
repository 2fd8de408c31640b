"""Words for what the node logs for any program: its start, commits, calls, signs and faults."""

from localcolor.explain.sentences import calls, finish, paper, passes
from localcolor.explain.terms import announced_degree
from localcolor.logs.schema import has_faults
from localcolor.model.wording import value_text
from protocol.catalog import ALGORITHMS
from protocol.words import Event, Line, Subject, Words

_WON_BY_LEADER = "no neighbor under a leader with a smaller ID tried it"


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
        fields["ports"] = [f"{port} to {other}" for port, other in enumerate(line["ports"], 1)]
        text += " It knows no IDs, only its ports. They lead: {ports}."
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


def _spelled(output: object) -> str:
    return str(output) if isinstance(output, bool | None) else value_text(output)


def _output(line: Line) -> dict[str, object]:
    return {"output": _spelled(line["output"])}


def _provisional(line: Line, me: Subject) -> Event | None:
    if "pass" in me.last:
        return None
    if "color" not in line:
        return Event("It has a provisional output: {output}.", fields=_output(line))
    return Event("It takes color {color} for now" + _because(_reason(line, me)), fields=_of(me))


def _commit(line: Line, me: Subject) -> Event:
    if "colors" in line:
        colors = [f"{color} on the edge to {other}" for other, color in line["colors"].items()]
        return Event("It commits to its edges' colors: {each}.", fields={"each": colors or "none"})
    if "color" not in line:
        return _commit_output(line, me)
    if "pass" in me.last:
        return Event("It commits to color {color}, as that pass was the last.")
    if "given" in me.last.get("vertex", ()):
        return Event("It commits to color {color}, which was given.")
    if me.header["settings"].get("compact") and line["phase"].endswith("compact"):
        old = me.last.get("provisional", line)["color"]
        return passes.first_free("It commits to color {color}", old, line["color"], "smaller")
    return Event("It commits to color {color}" + _because(_reason(line, me)), fields=_of(me))


def _commit_output(line: Line, me: Subject) -> Event:
    output, problem = line["output"], me.header.get("problem")
    if problem == "mis" and isinstance(output, bool):
        state = "is in the set" if output else "is out of the set"
    elif problem == "matching":
        state = "is single" if output is None else "is matched with neighbor {output}"
    else:
        return Event("It commits to its output: {output}.", fields=_output(line))
    if me.program:  # Its own event has said why, and a caption need not count it twice.
        return Event(f"Its output is {{output}}: it {state}.", fields=_output(line))
    return Event(f"It {state}, and commits to the output {{output}}.", fields=_output(line))


def _return(line: Line, me: Subject) -> Event:
    """A callee's commit. On the line graph, a vertex also returns its edges' outputs."""
    name, output = calls.as_text(line["program"]), line["output"]
    after = f"from {name}, after {{virtual_rounds#virtual round}}"
    if "virtual_round" not in line and isinstance(output, dict):
        each = [f"{_spelled(part)} on the edge to {other}" for other, part in output.items()]
        text = f"It has its edges' results {after}: {{each}}."
        return Event(text, fields={"each": each or "none"})
    if me.program in ALGORITHMS and output is not None:
        text = f"It gets color {{color}} {after}{_because(_reason(line, me))}"
        return Event(text, fields=_of(me) | {"color": output})
    return Event(f"It returns {after}, with the output {{output}}.", fields=_output(line))


def _because(reason: str) -> str:
    return f": {reason}." if reason else "."


def _of(me: Subject) -> Line:
    """The fields that a reason may name."""
    return {"root": (finish.last_event(me) or {}).get("root")}


def _reason(line: Line, me: Subject) -> str:
    """Why the vertex may take the color."""
    if me.phase is None or ("/" in line["phase"] and "virtual_round" not in line):
        return ""  # The second case is a color from a call, whose `return` has said why.
    tried, lost = me.last.get("tentative"), me.last.get("conflict", {})
    if tried and (tried["round"] == line["round"] or lost.get("round") != tried["round"]):
        reason = _WON_BY_LEADER if "rank" in tried else me.phase.win
    else:
        reason = finish.reason(me) or ("" if me.variant else me.phase.reason)
    unsure = reason and has_faults(me.header) and not me.header["settings"].get("synchronizer")
    return f"{reason}, as far as it has heard" if unsure else reason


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
        "provisional": _provisional,
        "commit": _commit,
        "call": calls.call,
        "return": _return,
        "crash": _crash,
        "fail": _fail,
    },
)
