"""Words for a vertex's output, and for why it may have it: a commit, or the return of a call."""

from localcolor.explain.sentences import calls, finish, passes
from localcolor.logs.schema import has_faults
from localcolor.model.wording import value_text
from protocol.catalog import ALGORITHMS
from protocol.words import Event, Line, Subject


def provisional(line: Line, me: Subject) -> Event | None:
    if "pass" in me.last:
        return None  # That event has told it.
    if (color := _color(line, me)) is None:
        return Event("It has a provisional output: {output}.", fields=_output(line))
    return _with_reason("It takes color {color} for now", color, line, me)


def commit(line: Line, me: Subject) -> Event:
    if "colors" in line:
        return Event("It commits to its edges' colors: {each}.", fields=_by_edge(line["colors"]))
    if "color" not in line:
        return _commit_output(line, me)
    if "/" in line["phase"]:  # The call's own sentences have said why.
        return Event("It commits to color {color}.")
    return _with_reason("It commits to color {color}", line["color"], line, me)


def returned(line: Line, me: Subject) -> Event | None:
    """A callee's commit. On the line graph, a vertex also returns its edges' outputs."""
    after = f"from {calls.as_text(line['program'])}, after {{virtual_rounds#virtual round}}"
    of_all_edges = "virtual_round" not in line and isinstance(line["output"], dict)
    if me.header.get("repair") and line["program"] == "repair":
        return None  # Its own events, or those of the call inside it, have told it.
    if of_all_edges and me.header["settings"].get("edges"):
        return None  # The commit tells the same.
    if of_all_edges:
        text = f"It has its edges' results {after}: {{each}}."
        return Event(text, fields=_by_edge(line["output"]))
    if (color := _color(line, me)) is None:
        return Event(f"It returns {after}, with the output {{output}}.", fields=_output(line))
    return _with_reason(f"It gets color {{color}} {after}", color, line, me)


def _color(line: Line, me: Subject) -> object:
    """The line's color, if it has one. That of a called coloring is logged as its `output`."""
    colors = me.program in ALGORITHMS or me.program == passes.PROGRAM
    return line.get("color", line.get("output") if colors else None)


def _spelled(output: object) -> str:
    return str(output) if isinstance(output, bool | None) else value_text(output)


def _output(line: Line) -> dict[str, object]:
    return {"output": _spelled(line["output"])}


def _by_edge(outputs: Line) -> dict[str, object]:
    each = [f"{_spelled(output)} on the edge to {other}" for other, output in outputs.items()]
    return {"each": each or "none"}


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


def _with_reason(opening: str, color: object, line: Line, me: Subject) -> Event:
    phase = line["phase"].rpartition("/")[2] if me.program == passes.PROGRAM else ""
    if phase == "precolor":
        event = Event(f"{opening}, which was given.")
    elif "pass" in me.last:
        event = Event(f"{opening}, as that pass was the last.")
    elif phase == "compact":
        old = _color(me.last.get("provisional", line), me)
        event = passes.first_free(opening, old, color, "smaller")
    else:
        reason, root = _reason(line, me), (finish.last_event(me) or {}).get("root")
        event = Event(f"{opening}: {reason}." if reason else f"{opening}.", fields={"root": root})
    return event._replace(fields={**event.fields, "color": color})


def _reason(line: Line, me: Subject) -> str:
    """Why the vertex may take the color. With `rounds=`, a call returns after the deciding try."""
    if me.phase is None:
        return ""
    tried, lost = me.last.get("tentative"), me.last.get("conflict", {})
    if not tried or lost.get("round") == tried["round"] < line["round"]:
        reason = finish.reason(me) or ("" if me.variant else me.phase.reason)
    elif "rank" in tried:
        reason = "no neighbor under a leader with a smaller ID tried it"
    else:
        reason = me.phase.win
    unsure = reason and has_faults(me.header) and not me.header["settings"].get("synchronizer")
    return f"{reason}, as far as it has heard" if unsure else reason
