"""What the vertices concluded about the decomposition, from their own events.

A variant may log events of its own under the same names. Those lack the fields, and are ignored.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from actors.accounting import RoundRecord
from actors.state import Event
from localcolor.model.result import AlmostClique
from localcolor.running.identifiers import Identifiers

_FIELDS = {"verdict": {"dense", "friends", "threshold"}, "election": {"leader", "relay", "size"}}


def _named(name: str, events: list[Event]) -> list[Event]:
    fields = _FIELDS[name]
    return [event for event in events if event[2] == name and event[3].keys() >= fields]


class Conclusions:
    EVENTS = frozenset(_FIELDS)

    def __init__(self, ids: Identifiers | None) -> None:
        self._index_of = {number: at for at, number in enumerate(ids.numbers if ids else ())}
        self._members: defaultdict[int, list[int]] = defaultdict(list)
        self.counts: dict[str, int] = {}

    @staticmethod
    def sift(events: list[Event]) -> list[Event]:
        """Of one shard's events, those that `observe` needs: few, if most vertices are sparse."""
        best = max(_named("verdict", events), key=lambda event: event[3]["friends"], default=None)
        return [e for e in events if e[2] != "verdict" or e[3].get("dense") or e is best]

    def observe(self, record: RoundRecord) -> None:
        if not self.counts and record.number and record.phase.endswith("decomposition"):
            self.counts = {"dense_vertices": 0, "most_friends": 0}  # Unless a verdict says more.
        if verdicts := [fields for *_, fields in _named("verdict", record.events)]:
            self.counts = {
                "dense_vertices": sum(verdict["dense"] for verdict in verdicts),
                "most_friends": max(verdict["friends"] for verdict in verdicts),
            }
        for vertex, _, _, fields in _named("election", record.events):
            leader: int = fields["leader"]
            self._members[self._index_of.get(leader, leader)].append(vertex)

    def almost_cliques(self, labels: Sequence[Hashable]) -> tuple[AlmostClique, ...]:
        return tuple(
            AlmostClique(labels[leader], tuple(labels[member] for member in members))
            for leader, members in sorted(self._members.items())
        )
