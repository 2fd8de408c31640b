"""Refusing a run that will not fit, since one that runs out of memory may hang or be killed."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from actors.errors import RunError
from localcolor.model.graph import Graph

_BYTES_PER_VERTEX = 5000
_BYTES_PER_EDGE = 60
_NEGLIGIBLE = 16 * 2**20
_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def needed(graph: Graph) -> int:
    """The bytes that the vertices' tasks and one round's mail take, beyond the graph itself."""
    return graph.n * _BYTES_PER_VERTEX + graph.edge_count * _BYTES_PER_EDGE


def check_memory(graph: Graph, ranks: int = 1, ranks_here: int = 1) -> None:
    """For a run on `ranks` processes, of which `ranks_here` share this machine."""
    what = f"{graph.n:,} vertices and {graph.edge_count:,} edges"
    check_room(needed(graph), what, ranks, ranks_here)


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
