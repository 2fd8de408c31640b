"""How many messages all vertices together may send in one round.

The coordinator enforces the limit, and names the least vertex that sent more than its share. So
that a loop of sends cannot fill the memory before then, what goes beyond the shares is also added
up during the round. Called programs have the same limit by themselves, since any number of their
messages may cross an edge as one.
"""

from collections import Counter

from actors.errors import ModelError
from actors.state import Transmission


class MailLimit:
    BASE, PER_EDGE, OVERHEAD = 10_000_000, 100, 7  # Built-ins use up to about 16 per edge.

    def __init__(self, given: int | None, n: int, edges: int) -> None:
        self.total = self.BASE + self.PER_EDGE * edges if given is None else given
        self.overhead = self.OVERHEAD if given is None else 0
        """What a transmission counts beyond its recipients, for the memory that it takes."""
        self.share = self.total // max(n, 1)
        self.excess, self.excess_in_calls = Counter[int](), Counter[int]()  # By round.
        self.least_caller: dict[int, tuple[int, str]] = {}
        """By round, the least vertex that has added to `excess_in_calls`, and its call."""

    def heavy_senders(self, sent: list[Transmission], round: int) -> list[tuple[int, str]]:
        """Those that sent more than their share after `round`, each with its call, if any."""
        loads = Counter[int]()
        for sender, recipients, _, _ in sent:
            loads[sender] += len(recipients) + self.overhead
        heavy = {sender: "" for sender, load in loads.items() if load > self.share}
        heavy.update([self.least_caller[round]] if round in self.least_caller else [])
        return sorted(heavy.items())

    def error(self, vertex: int, call: str, round: int) -> ModelError:
        detail = (call and f", in its call of {call}") + (
            f": the vertices passed their limit of {self.total:,} messages. Does it pass on "
            "all that it hears, or send in a loop without `await`? --max-mail sets another limit."
        )
        return ModelError("vertex {0} sent too much in round {round}", (vertex,), round + 1, detail)
