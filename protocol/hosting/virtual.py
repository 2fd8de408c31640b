"""What a guest on a power or a line graph is told: its ID, its bounds and its edges."""

from collections.abc import Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from actors.errors import RunError
from actors.hosting import HostNode
from protocol.hosting.stepped import Called, Callee


class VirtualGuest(Callee):
    """Its graph is undirected, and only edges of the network have data or can be marked."""

    __slots__ = ()

    def _is_real(self, neighbor: int) -> bool:
        return neighbor in self._outer.neighbors

    def edge(self, neighbor: int) -> Mapping[str, Any]:
        self.checked((neighbor,), "asked for the edge to {1}")
        return self._outer.edge(neighbor) if self._is_real(neighbor) else MappingProxyType({})

    def _neighbors_among(self, chosen: tuple[int, ...]) -> tuple[int, ...]:
        return self.neighbors

    def mark(self, neighbor: int, label: str | None = "marked") -> None:
        self.checked((neighbor,), "marked an edge to {1}")
        if self._is_real(neighbor):
            super().mark(neighbor, label)

    def mistake(self, deed: str, detail: str = "", neighbor: int | None = None) -> RunError:
        return self._outer.mistake(deed.replace("{1}", f"ID {neighbor}"), detail)


class EdgeGuest(VirtualGuest):
    __slots__ = ("other_end",)

    def __init__(self, outer: HostNode, called: Called, other_end: int) -> None:
        super().__init__(outer, called)
        self.other_end, space = other_end, outer.id_space
        self._id, self._id_space = edge_id(outer.id, other_end, space), space * space
        if isinstance(self.input, Mapping):
            self.input = self.input.get(other_end)
        run_seed, _, *rest = outer.seed
        self.reseed((run_seed, self._id, *rest))

    def _is_real(self, neighbor: int) -> bool:
        return False

    def _where(self) -> str:
        return f"{super()._where()}, on its edge to ID {self.other_end}"

    def _stamped(self, fields: dict[str, object]) -> dict[str, object]:
        return super()._stamped(fields) | {"edge": self.other_end, "id_space": self._outer.id_space}


def edge_id(u: int, v: int, id_space: int) -> int:
    return u * id_space + v if u < v else v * id_space + u


@lru_cache(maxsize=16)
def virtual_bounds(n: int, max_degree: int, distance: int, edges: bool) -> tuple[int, int]:
    """Bounds on n and Δ of the guests' graph, from those of the network."""
    if edges:
        n, max_degree = n * max_degree // 2, max(0, 2 * max_degree - 2)
    if distance > 1:
        paths = max_degree * sum((max_degree - 1) ** hops for hops in range(distance))
        max_degree = max(0, min(n - 1, paths))
    return n, max_degree
