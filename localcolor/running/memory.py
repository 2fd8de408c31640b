"""Refusing a run that will not fit, since one that runs out of memory may hang or be killed."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from actors.errors import RunError
from localcolor.model.graph import Graph
from localcolor.model.run_options import Settings
from localcolor.running.network_view import announced
from localcolor.running.reported_constants import schedule_of
from protocol.basics.idsets import BITMAP, form_for
from protocol.catalog import ALGORITHMS

# Measured as the growth of the peak resident size, under CPython 3.11 on Linux. A pair is bytes
# per vertex and per edge.
_PLAIN = 4500, 36
_CONFLICTS, _LINE_GRAPH = (6000, 65), (6000, 130)  # Of the conflict graph.
_MORE_TO_COMPACT = 1500, 160
_MORE_FOR_OPTIONS = {
    ("ids", "ports"): (1800, 220),
    ("strict",): (0, 300),
    ("loss", "delay"): (2400, 65),
    ("synchronizer",): (6200, 370),
}
_BITMAPS_PER_DENSE_VERTEX = 5
_BYTES_PER_DENSE_EDGE = 12
_STRICT_BYTES_PER_DENSE_EDGE = 450
_SET_BYTES_PER_DENSE_EDGE = 620  # Where sets of IDs are not bitmaps.
_BYTES_PER_DENSE_CONFLICT = 140

_SAMPLE = 64
_DEFAULTS = Settings()
_NEGLIGIBLE = 16 * 2**20
_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def needed(graph: Graph, settings: Settings = _DEFAULTS, id_space: int | None = None) -> int:
    """The bytes that a run adds to the graph: the vertices' tasks, their state and their mail."""
    costs = [_PLAIN, *_more_for_the_algorithm(settings)]
    for options, more in _MORE_FOR_OPTIONS.items():
        if any(getattr(settings, name) is not getattr(_DEFAULTS, name) for name in options):
            costs.append(more)
    total = _total(costs, graph.n, graph.edge_count)
    if _finds_almost_cliques(settings):
        per_edge = _BYTES_PER_DENSE_EDGE + ALGORITHMS[settings.family].more_bytes_per_edge
        per_edge += _STRICT_BYTES_PER_DENSE_EDGE if settings.strict else 0
        total += _for_the_decomposition(graph, settings, id_space or graph.n, per_edge)
    return total


def needed_for_conflicts(vertices: int, edges: int, settings: Settings) -> int:
    """The same under --distance and --edges, for a conflict graph of this size.

    A power has dense vertices only if it is nearly complete, since they are told a large Δ.
    """
    is_power = settings.distance > 1
    costs = [_CONFLICTS if is_power else _LINE_GRAPH, *_more_for_the_algorithm(settings)]
    if is_power and _finds_almost_cliques(settings) and 3 * edges > vertices**2:
        costs.append((0, _BYTES_PER_DENSE_CONFLICT))
    return _total(costs, vertices, edges)


def _total(costs: list[tuple[int, int]], vertices: int, edges: int) -> int:
    return sum(vertices * per_vertex + edges * per_edge for per_vertex, per_edge in costs)


def _finds_almost_cliques(settings: Settings) -> bool:
    return settings.family in ALGORITHMS and "decomposition" in ALGORITHMS[settings.family].phases


def _more_for_the_algorithm(settings: Settings) -> Iterator[tuple[int, int]]:
    if (record := ALGORITHMS.get(settings.family)) and not _finds_almost_cliques(settings):
        yield record.more_bytes_per_vertex, record.more_bytes_per_edge
    if settings.compact:
        yield _MORE_TO_COMPACT


def _for_the_decomposition(
    graph: Graph, settings: Settings, id_space: int, per_dense_edge: int
) -> int:
    """Vertices of high degree hold one set of IDs each, and dense vertices several."""
    if graph.edge_count * _SET_BYTES_PER_DENSE_EDGE < _NEGLIGIBLE:
        return 0
    n, max_degree = announced(graph, settings)
    threshold = schedule_of(settings, n, max_degree).threshold
    high = np.flatnonzero(graph.degrees >= threshold).tolist()
    sample = high[:: len(high) // _SAMPLE + 1]
    dense = (
        len(high) * sum(_has_a_friend(graph, v, threshold) for v in sample) // (len(sample) or 1)
    )
    dense_edges = dense * graph.max_degree // 2
    if form_for(id_space, max_degree) is not BITMAP:
        return dense_edges * (per_dense_edge + _SET_BYTES_PER_DENSE_EDGE)
    bitmaps = len(high) + dense * _BITMAPS_PER_DENSE_VERTEX
    return dense_edges * per_dense_edge + bitmaps * id_space // 8


def _has_a_friend(graph: Graph, vertex: int, threshold: int) -> bool:
    """A quick guess at whether the vertex is dense, from just one of its neighbors."""
    offsets, targets = graph.offsets, graph.targets
    mine = targets[offsets[vertex] : offsets[vertex + 1]]
    other = mine[len(mine) // 2]
    theirs = targets[offsets[other] : offsets[other + 1]]
    return len(np.intersect1d(mine, theirs, assume_unique=True)) >= threshold


def check_memory(
    graph: Graph,
    ranks: int = 1,
    ranks_here: int = 1,
    settings: Settings = _DEFAULTS,
    id_space: int | None = None,
) -> None:
    """For a run on `ranks` processes, of which `ranks_here` share this machine."""
    what = f"{graph.n:,} vertices and {graph.edge_count:,} edges"
    check_room(needed(graph, settings, id_space), what, ranks, ranks_here)


def check_room(total: int, what: str, ranks: int = 1, ranks_here: int = 1) -> None:
    """Raise a `RunError` unless `total` bytes fit. `what` says what needs them, in the plural."""
    each = total // ranks
    if each * ranks_here < _NEGLIGIBLE:
        return
    limits = [(each, *limit) for limit in _process_limits()]
    limits += [(each * ranks_here, *limit) for limit in _machine_limits()]
    for need, room, cause in limits:
        if need > room:
            raise RunError(
                f"not enough memory: {what} need about {_size(need)}, and {cause} {_size(room)}. "
                "Use a smaller graph or more memory, or try anyway with --ignore-memory."
            )


def _process_limits() -> Iterator[tuple[int, str]]:
    import psutil

    with suppress(ImportError):
        import resource

        used = psutil.Process().memory_info()
        for kind, taken, flag in (
            (resource.RLIMIT_AS, used.vms, "-v"),
            (resource.RLIMIT_DATA, getattr(used, "data", used.rss), "-d"),
        ):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - taken, f"the limit of `ulimit {flag}` leaves"


def _machine_limits() -> Iterator[tuple[int, str]]:
    import psutil

    for room in _cgroup_rooms():
        yield room, "the cgroup's limit leaves"
    free = psutil.virtual_memory().available
    with suppress(OSError, RuntimeError):  # As on Windows, if its performance counters are off.
        free += psutil.swap_memory().free
    yield free, "the free memory is"


def _cgroup_rooms() -> Iterator[int]:
    """What this process's group and each above it may still take. Cached files give way."""
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            limit = "memory.limit_in_bytes" if controllers else "memory.max"
            group = Path(name.lstrip("/"))
            for folder in (_CGROUPS / controllers / part for part in (group, *group.parents)):
                with suppress(OSError, ValueError):  # No such file, or no limit: "max".
                    most = int((folder / limit).read_text())
                    use = dict(map(str.split, (folder / "memory.stat").read_text().splitlines()))
                    yield most - int(use.get("anon") or use.get("total_rss", "0"))


def _size(count: int) -> str:
    return f"{count / 2**30:,.1f} GiB" if count >= 2**30 else f"{max(count, 0) / 2**20:,.0f} MiB"
