"""Everything that the page shows of a run, as plain data."""

import re
from typing import Any

from localcolor.explain.terms import contents_note, goal, terms_of
from localcolor.logs.reader import Line, Log
from localcolor.model.errors import InputError
from localcolor.model.problems import PROBLEMS
from localcolor.model.wording import listing, many, value_text
from localcolor.report.framing import Framer
from localcolor.report.groups import GroupScene
from localcolor.report.stories import Stories
from localcolor.report.vertices import VertexScene
from protocol.paper.decomposition import DETAILED_DEGREE

MOST_VERTICES = 25_000
MOST_EDGES = 1_000_000
"""A graph beyond either is shown in aggregate."""
_EXACT = 2**53
_STATES = ("uncolored", "uncommitted", "failed", "crashed")
"""In which faults can leave a vertex."""
_MOST_LINKS = 5


def content_of(log: Log) -> dict[str, Any]:
    try:
        return _content(log)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        # The reader vouches only for the fields that all events have.
        reason = f"no {error} where one is needed" if isinstance(error, KeyError) else error
        raise InputError(f"{log.name}: an event has damaged fields ({reason}).") from None


def _content(log: Log) -> dict[str, Any]:
    header, notes = log.header, []
    stories = Stories(header)
    scene: VertexScene | GroupScene
    if header["vertices"] <= MOST_VERTICES and header["edges"] <= MOST_EDGES:
        scene = VertexScene(header, stories)
    else:
        scene = GroupScene(log, stories)
        notes.append(
            f"This graph has more than {MOST_VERTICES:,} vertices or {MOST_EDGES:,} edges, so it "
            "is shown in aggregate: one disc for each almost-clique, and one for all the rest. "
            "Search for a vertex to get the command that tells its story."
        )
    framer = Framer(header, scene)
    for line in log:
        framer.see(line)
        stories.see(line)
    ending = _ending(log.ending, header.get("problem"))
    frames = framer.finish(log.ending, ending.get("round"))
    picture = scene.to_json(valid=ending["ok"])
    content = {
        "title": _title(header),
        "facts": _facts(header),
        "ending": ending,
        "phases": (log.ending or {}).get("phases", []),
        "notes": [
            *(note.replace(log.name, "The log", 1) for note in log.notes),
            *notes,
            *scene.notes(),
            *framer.notes(),
        ],
        "remarks": [*map(str, header["notes"]), *stories.notes()],
        "vertices": header["vertices"],
        "colors_graph": header.get("palettes") is not None,
        "problem": header.get("problem"),
        "distance": header["settings"].get("distance", 1),
        "colors_edges": bool(header["settings"].get("edges")),
        "synchronized": bool(header["settings"].get("synchronizer")),
        "calls": sorted(framer.calls),
        "goal": goal(header),
        "terms": terms_of(header, bool(framer.calls)) | picture.pop("terms", {}),
        "contents_note": contents_note(header),
        "has_messages": bool(header["settings"].get("log_messages")),
        "has_contents": bool(header["settings"].get("log_contents")),
        "detailed_degree": DETAILED_DEGREE,
        "scene": picture,
        "frames": [frame.to_json() for frame in frames],
    }
    last = max(frames[-1].round, (log.ending or {}).get("rounds", 0))
    return content if last < _EXACT else {"huge": True, **_boxed(content)}


def _boxed(value: Any) -> Any:
    """With huge IDs, rounds pass what a browser's numbers hold. It makes BigInts of these."""
    if isinstance(value, dict):
        return {key: _boxed(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_boxed, value))
    return {"bigint": hex(value)} if isinstance(value, int) and value >= _EXACT else value


def _file_name(path: str) -> str:
    """Without directories, of any system: a page is made to be passed on."""
    return re.split(r"[/\\]", path)[-1]


def _title(header: Line) -> str:
    algorithm, graph = _file_name(header["algorithm"]), (header.get("input") or {}).get("graph")
    return f"{algorithm} on {_file_name(graph)}" if graph and graph != "-" else algorithm


def _facts(header: Line) -> list[str]:
    details = header["details"]
    facts = [
        many(header["vertices"], "vertex", "vertices"),
        many(header["edges"], "edge"),
        f"Δ = {header['max_degree']:,}",
    ]
    if "threshold" in details:
        facts.append(f"ε = {details['epsilon']:.3g}")
    if "constants" in details:
        facts.append(f"{details['constants']} constants")
    settings = header["settings"]
    if settings.get("distance", 1) > 1:
        facts.append(f"distance {settings['distance']}")
    facts += ["edge coloring"] * bool(settings.get("edges"))
    facts += ["port numbering"] * bool(settings.get("ports"))
    facts += [f"{name} {settings[name]}" for name in ("loss", "delay") if settings.get(name)]
    facts += ["synchronized"] * bool(settings.get("synchronizer"))
    return [*facts, f"seed {header['seed']}"]


def _ending(end: Line | None, problem: str | None) -> dict[str, Any]:
    if end is None:
        return {"ok": False, "text": "The log is cut off"}
    digits = str(end["rounds"])
    rounds = many(end["rounds"], "round")
    if len(digits) > 15:
        rounds = f"{digits[0]}.{digits[1:3]}e{len(digits) - 1} rounds"
    if end["status"] != "ok":
        return {
            "ok": False,
            "text": f"{end['status'].capitalize()} after {rounds}",
            "error": value_text(end["error"]) if "error" in end else None,
            "culprits": list(map(str, end.get("culprits") or ())),
            "round": None if end.get("round") is None else int(end["round"]),
        }
    if end.get("valid") is False:
        affected = {state: list(map(str, end.get(state) or ()))[:_MOST_LINKS] for state in _STATES}
        text = f"Damaged after {rounds}"
        return {"ok": False, "text": text, "error": _damage(end), "affected": affected}
    if end.get("physical_rounds") is not None:
        rounds += f" ({end['physical_rounds']:,} physical)"
    costs = [rounds, many(end["messages"], "message")]
    verified = end.get("valid") and ("colors_used" in end or "size" in end)
    if verified and "colors_used" in end:
        costs.append(many(end["colors_used"], "color"))
    elif verified and problem in PROBLEMS:
        costs.append(many(end["size"], *PROBLEMS[problem].units))
    if end.get("crashed"):
        costs.append(f"{len(end['crashed']):,} crashed")
    return {"ok": True, "text": f"{'Verified' if verified else 'Done'}: {', '.join(costs)}"}


def _damage(end: Line) -> str:
    parts = [f"{many(end['conflicts'], 'edge')} with one color"] if end.get("conflicts") else []
    for state in _STATES:
        if labels := list(end.get(state) or ()):
            parts.append(f"{len(labels):,} {state} ({listing(labels, 5)})")
    stopped = f" It stopped: {value_text(end['stopped'])}" if end.get("stopped") else ""
    return f"The faults left {'; '.join(parts) or 'a wrong result'}.{stopped}"
