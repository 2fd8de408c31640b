"""An overview in words: how the run was made, how it ended, and the chart of its progress."""

from collections import Counter
from collections.abc import Iterator

from localcolor.explain.columns import columns
from localcolor.explain.overview import Overview, RoundRange
from localcolor.explain.templates import counted
from localcolor.explain.terms import announced_degree, colors_vertices
from localcolor.logs.reader import Line
from localcolor.model.problems import PROBLEMS
from localcolor.model.run_options import Settings
from localcolor.model.wording import figure, listing, many, number, value_text
from protocol.words import Subject

_BAR = 30
_EIGHTHS = " ▏▎▍▌▋▊▉"
_CONSTANTS = {
    "epsilon": "ε = {}",
    "threshold": "threshold {}",
    "alpha": "α = {}",
    "dense_steps": "dense steps {}",
    "sparse_trials": "sparse trials {}",
    "residual_trials": "residual trials {}",
    "split_trials": "split trials {}",
    "finish": "finish {}",
}
_NAMES_SHOWN = 40
_NO_FLAGS = ("algorithm", "seed", "constants", "edition", "based_on")


def graph_line(header: Line) -> str:
    source = (header.get("input") or {}).get("graph", "given in Python")
    size = f"{many(header['vertices'], 'vertex', 'vertices')}, {many(header['edges'], 'edge')}"
    return f"{_file(source)}: {size}, Δ = {header['max_degree']:,}"


def palettes_line(header: Line) -> str | None:
    kind, files = header.get("palettes"), header.get("input") or {}
    if kind is None:
        return None
    text = "1..deg+1"
    settings = header["settings"]
    if settings.get("edges") or settings.get("distance", 1) > 1:
        degree = "deg" if kind == "deg+1" else "Δ"
        text = f"1..{degree}+1, where {degree} counts those that must differ"
    elif kind == "default":
        text = f"1..{announced_degree(header) + 1}"
    if kind == "lists":
        text = f"lists from {_file(files.get('palettes') or 'Python')}"
    for option, words in (("precolor", "precolored"), ("repair", "old colors")):
        if files.get(option):
            text += f", {words} from {_file(files[option])}"
    return text


def _file(path: str) -> str:
    return "standard input" if path == "-" else path


def algorithm_line(header: Line) -> str:
    """With the options that were given, as the command line spells them."""
    constants = header["details"].get("constants")
    words = [
        header["algorithm"],
        f"a variant of {header['based_on']}" if "based_on" in header else "",
        f"seed {header['seed']}",
        f"{constants} constants" if constants else "",
    ]
    options = header["settings"] | {"check": header.get("check")}
    flags = (flag for option in options.items() for flag in _flags(*option))
    return ", ".join(filter(None, [*words, " ".join(flags)]))


def _flags(name: str, value: object) -> list[str]:
    if name in _NO_FLAGS or value == getattr(Settings, name, None) or value in ({}, []):
        return []
    if name == "params" and isinstance(value, dict):
        return [f"--param {key}={value_text(item)}" for key, item in value.items()]
    if name in ("ids", "ports") and isinstance(value, list):
        return [f"--{name} as listed in the log"]
    if name == "known" and isinstance(value, dict):
        return ["--known " + ",".join(f"{key}={bound}" for key, bound in value.items())]
    return [f"--{name.replace('_', '-')}{'' if value is True else f' {value_text(value)}'}"]


def constants_line(details: Line) -> str:
    return ", ".join(
        t.format(details[key] if key == "finish" else number(details[key])).replace(" ", "\xa0")
        for key, t in _CONSTANTS.items()
        if key in details
    )


def cliques_line(overview: Overview) -> str | None:
    largest = overview.largest_cliques
    dense = many(overview.dense, "dense vertex", "dense vertices")
    if overview.most_friends is None:
        return None
    if not overview.dense:
        most = many(overview.most_friends, "friend")
        return f"none: no vertex is dense, and the most that any has is {most}"
    if not largest:
        return f"none elected, as the log ends first; {dense}"
    named = ", ".join(f"{leader} ({size:,})" for leader, size in largest)
    more = ", …" if overview.cliques > len(largest) else ""
    return f"{overview.cliques:,}, with {dense}; leader (size): {named}{more}"


def calls_line(overview: Overview) -> str:
    calls = overview.calls.items()
    return ", ".join(f"{name} ({many(rounds, 'virtual round')})" for name, rounds in calls)


def skipped_line(overview: Overview) -> str:
    """The stages that had nothing to do, and which options would give them work."""
    vocabulary, sentences = overview.vocabulary, []
    for count, line in overview.skips.values():
        told = vocabulary.tell(line, Subject(overview.header, line["vertex"]))
        if told and told.clause:
            sentences += [counted(count, told.clause), told.background]
    return " ".join(sentences + vocabulary.idle_phases(overview.ending or {}))


def ending_line(overview: Overview) -> str:
    ending, progress = overview.ending, overview.progress
    left = f"{many(progress.uncolored, 'vertex', 'vertices')} yet to commit"
    if ending is None:
        return f"unknown: the log is cut off after round {progress.round:,}, with {left}"
    if ending["status"] != "ok":
        cause = f": {ending['error']}" if "error" in ending else ""
        left = f", with {left}" if progress.uncolored else ""
        return f"{ending['status']} after round {ending['rounds']:,}{left}{cause}"
    rounds = many(ending["rounds"], "round")
    if ending.get("valid") is False:
        return f"damaged after {rounds}, with {_damage(ending)}"
    living = " that lives" if ending.get("crashed") else ""
    if (problem := PROBLEMS.get(overview.header.get("problem") or "")) and "size" in ending:
        return f"verified: {problem.title} with {many(ending['size'], *problem.units)}, in {rounds}"
    if "colors_used" not in ending:
        checked = ", and the check accepted them" if overview.header.get("check") else ""
        return f"every vertex{living} committed an output, in {rounds}{checked}"
    if "changed" in ending:
        rounds += f"; {ending['changed']:,} changed color, and {ending.get('added', 0):,} are new"
    colors, whose = many(ending["colors_used"], "color"), " of every vertex" * bool(living)
    return f"a verified coloring{whose}{living} with {colors}, in {rounds}"


def _damage(ending: Line) -> str:
    parts = [many(ending["conflicts"], "conflict")] if "conflicts" in ending else []
    for state in ("uncolored", "uncommitted", "failed"):
        if labels := ending.get(state):
            parts.append(
                f"{many(len(labels), 'vertex', 'vertices')} {state} ({listing(labels, 4)})"
            )
    stopped = f". It stopped: {ending['stopped']}" if ending.get("stopped") else ""
    return f"{listing(parts) or 'no verdict'}{stopped}"


def counts_line(counts: Counter[str]) -> str:
    """Names with their counts. Spaces that do not break keep each pair on one line."""
    pairs = [f"{name}\xa0{count:,}" for name, count in counts.most_common(_NAMES_SHOWN)]
    return ", ".join(pairs + ["…"] * (len(counts) > len(pairs)))


def chart(overview: Overview) -> Iterator[str]:
    """The uncolored vertices after each span of rounds, as bars."""
    vertices = overview.header["vertices"]
    rows = (
        (
            _rounds(span),
            span.phase if span.phase == span.last_phase else f"{span.phase} … {span.last_phase}",
            f"{span.messages:,}",
            f"{span.colored:,}" if span.colored else "",
            f"{span.uncolored:,}",
            _bar(span.uncolored, vertices),
        )
        for span in overview.progress.spans
    )
    counts = (
        (">Colored", ">Uncolored") if colors_vertices(overview.header) else (">Committed", ">Left")
    )
    return columns((">Round", "Phase", ">Messages", *counts, ""), rows)


def _rounds(span: RoundRange) -> str:
    return "–".join(dict.fromkeys(map(figure, (span.first, span.last))))


def _bar(count: int, total: int) -> str:
    """Rounded up, so that a single vertex still shows."""
    whole, part = divmod(-(-8 * _BAR * min(count, total) // max(total, 1)), 8)
    return "█" * whole + _EIGHTHS[part]
