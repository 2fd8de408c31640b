"""The input of a logged run: from the files that the log names, or from its own `vertex` lines."""

import os
from array import array
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from localcolor.explain.selection import vertex_lines
from localcolor.files.colors.palettes import is_degree_plus_one, is_random
from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.options import ReadOptions
from localcolor.logs.reader import Line, Log
from localcolor.logs.values import untyped
from localcolor.model.errors import InputError
from localcolor.model.graph import Graph, build_graph
from localcolor.model.problem import Problem
from localcolor.model.run_options import Settings
from localcolor.model.version import __version__
from localcolor.model.wording import many
from localcolor.running.problems import problem_for

Options = TypeVar("Options")

_STREAMS = ("/dev/stdin", "/dev/fd/", "/proc/")
_REMEDY = "--from-log replays on the copy of the input that the log holds."


def locate(log: Log, path: str) -> str | None:
    """Where a file that the log names is now: where it was, here, or beside the log."""
    if path == "-" or path.startswith(_STREAMS):
        return None
    then, beside = (log.header.get("input") or {}).get("directory", ""), Path(log.name).parent
    places = (Path(then, path), Path(path), beside / path, beside / Path(path).name)
    return next((str(place) for place in places if os.path.isfile(place)), None)


def logged_options(kind: Callable[..., Options], fields: dict[str, Any], log: Log) -> Options:
    """The settings or reading options that the first line holds."""
    try:
        return kind(**fields)
    except (TypeError, InputError) as error:
        raise InputError(
            f"{log.name}, line 1: this localcolor cannot use the options that localcolor "
            f"{log.header.get('localcolor')} wrote: {error}"
        ) from None


def logged_value(value: Any, what: str, log: Log) -> Any:
    """A Python value that the log holds with its types."""
    try:
        return untyped(value)
    except (TypeError, ValueError) as error:
        raise InputError(f"{log.name} cannot be replayed without {what}: {error}.") from None


class LoggedInput:
    """Reads the files where they still exist, since only they can show a change of the input."""

    def __init__(
        self, log: Log, note: Callable[[str], None], graph: str | None, from_log: bool
    ) -> None:
        self._log, self._note, self._from_log = log, note, from_log
        self._origin: dict[str, Any] = log.header.get("input") or {}
        self._read = logged_options(ReadOptions, self._origin.get("read", {}), log)
        self._files: dict[str, str] = {} if graph is None else {"graph": graph}

    def graph(self) -> Graph:
        """The input of a run that had no palettes."""
        graph = self._graph()
        self._check(graph.fingerprint(), graph)
        return graph

    def problem(self, settings: Settings) -> Problem:
        graph = self._graph()
        if "graph" in self._files and graph.n != self._log.header["vertices"]:
            raise self._changed(graph)
        try:
            colors = self._palettes(), self._precolor(), self._old_colors()
            problem = problem_for(graph, settings, *colors, self._read)
        except InputError as error:
            raise self._changed(graph, f" ({str(error).rstrip('.')})") from None
        self._check(problem.fingerprint(), graph)
        return problem

    def inputs(self, graph: Graph) -> list[Any]:
        """What each vertex of a simulation was given. Only the log's copy is used."""
        given = {}
        for line in vertex_lines(self._log):
            what = f"the input of vertex {line['vertex']}"
            exact = line.get("typed_input")
            given[line["vertex"]] = (
                logged_value(exact, what, self._log) if exact else line.get("input")
            )
        if len(given) < graph.n:
            raise InputError(f"{self._log.name} is cut off before it lists every vertex's input.")
        return [given.get(name) for name in graph.names]

    def _file(self, part: str) -> str | None:
        """The file with this part of the input, or `None` with a note on why there is none."""
        if part in self._files or self._from_log:
            return self._files.get(part)
        path = self._origin.get(part)
        if path is not None and (found := locate(self._log, path)):
            return self._files.setdefault(part, found)
        if path is not None:
            part = "coloring to repair" if part == "repair" else part
            why = "came from standard input" if path == "-" else f"file {path} is gone"
            self._note(f"the {part} {why}, so the log's own copy is used.")
        elif part == "graph":
            self._note("the input was given in Python, so the log's own copy is used.")
        return None

    def _graph(self) -> Graph:
        if (path := self._file("graph")) is None:
            return self._logged_graph
        try:
            return load_graph(path, self._read)[0]
        except InputError as error:
            raise InputError(f"{error} {_REMEDY}") from None

    def _palettes(self) -> Any:
        kind = self._log.header["palettes"]
        if kind != "lists":
            return kind if is_degree_plus_one(kind) else None
        if is_random(self._origin.get("palettes")) and not self._from_log:
            return self._origin["palettes"]
        return self._file("palettes") or self._logged("palette", "edge_palettes")

    def _precolor(self) -> Any:
        if self._origin and self._origin.get("precolor") is None:
            return None
        return self._file("precolor") or self._logged("given", "edge_given") or None

    def _old_colors(self) -> Any:
        if not self._log.header.get("repair"):
            return None
        return self._file("repair") or self._logged("old", "edge_old")

    def _logged(self, of_vertex: str, of_edges: str) -> dict[Any, Any]:
        """A field of the `vertex` lines: by label or, in an edge coloring, by pair of labels."""
        found: dict[Any, Any] = {}
        for line in vertex_lines(self._log):
            if of_vertex in line:
                found[line["vertex"]] = line[of_vertex]
            for neighbor, value in line.get(of_edges, {}).items():
                found[line["vertex"], neighbor] = value
        return found

    @cached_property
    def _logged_graph(self) -> Graph:
        """In the log's order, which need not be that of the labels as text."""
        log, count = self._log, self._log.header["vertices"]
        ids = {line["vertex"]: at for at, line in enumerate(vertex_lines(log))}
        if len(ids) < count:
            raise InputError(
                f"{log.name} lists only {len(ids):,} of its {many(count, 'vertex', 'vertices')}, "
                "so the input cannot be rebuilt from it. Name the graph's file with --graph."
            )
        directed = log.header.get("directed", False)
        sources, targets = array("q"), array("q")
        edge_data: dict[int, Any] = {}
        for line in vertex_lines(log):
            ends = line.get("successors", ()) if directed else line["neighbors"]
            if not all(map(ids.__contains__, ends)):
                raise InputError(f"{log.name}: vertex {line['vertex']} has an unknown neighbor.")
            if by_neighbor := _edge_data(line):
                edge_data.update(enumerate(map(by_neighbor.get, ends), len(targets)))
            targets.extend(map(ids.__getitem__, ends))
            sources.extend([ids[line["vertex"]]] * len(ends))
        rows = [edge_data.get(at) or {} for at in range(len(targets))] if edge_data else None
        return build_graph(
            list(ids), sources, targets, ordered=True, directed=directed, edge_attributes=rows
        )[0]

    def _check(self, fingerprint: str, graph: Graph) -> None:
        if fingerprint != self._log.header["fingerprint"]:
            raise self._changed(graph)

    def _changed(self, graph: Graph, detail: str = "") -> InputError:
        files, log = self._files, self._log
        if "graph" in files and (change := _graph_change(log, graph)):
            culprits, detail = [files["graph"]], f" ({change})"
        else:
            culprits = [path for part, path in files.items() if part != "graph"]
        if not culprits:
            return InputError(
                f"{log.name}: the input in its `vertex` lines does not have the fingerprint in its "
                f"first line{detail}. The log was edited, or two colors are equal as text."
            )
        other = log.header.get("localcolor") != __version__
        return InputError(
            f"{' or '.join(culprits)} has changed since {log.name} was written"
            f"{', or this release reads it differently' * other}: the input's "
            f"fingerprint differs{detail}. {_REMEDY}"
        )


def _edge_data(line: Line) -> dict[str, Any]:
    """By neighbor. Where the log holds only the text of some value, that text stands in for it."""
    rows = line.get("edge_data", ())
    with suppress(KeyError, TypeError, ValueError):
        rows = [dict(row) for row in untyped(line["typed_edge_data"])]
    return dict(zip(line["neighbors"], rows, strict=False))


def _graph_change(log: Log, graph: Graph) -> str | None:
    """The first thing in which `graph` differs from the logged one."""
    header, names = log.header, graph.names
    if (graph.n, graph.edge_count) != (header["vertices"], header["edges"]):
        now = f"{many(graph.n, 'vertex', 'vertices')} and {many(graph.edge_count, 'edge')}"
        return f"it has {now}, and had {header['vertices']:,} and {header['edges']:,}"
    for name, line in zip(names, vertex_lines(log), strict=False):
        if name != line["vertex"]:
            return f"it has vertex {name} where it had {line['vertex']}"
    for name, neighbors, line in zip(names, graph.adjacency, vertex_lines(log), strict=False):
        if [names[other] for other in neighbors] != line["neighbors"]:
            return f"vertex {name} has other neighbors"
    return None
