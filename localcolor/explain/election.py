"""How an almost-clique found its members and its leader, round by round."""

from collections.abc import Iterator
from itertools import groupby

from localcolor.explain.columns import columns, paragraph
from localcolor.explain.sentences.paper import least_known
from localcolor.logs.reader import Line
from localcolor.model.wording import listing, many

_ROUNDS = (
    "Vertices send their neighbor lists, and each counts its friends.",
    "Dense vertices say so, and each learns which of its friends are dense.",
    "Each sends its circle: itself and its dense friends.",
    "Neighbors pass on the circles that they heard, merged where they overlap.",
)


class ElectionHistory:
    """Takes the members' lines, and tells only what they logged."""

    def __init__(self, leader: str, members: list[str], width: int | None) -> None:
        self._leader, self._members, self._width = leader, members, width
        self._verdicts: dict[str, Line] = {}
        self._least: dict[str, dict[int, str]] = {}
        """For each member, by round: the vertex with the least ID that it has just learned of."""
        self._relays: dict[str, str | None] = {}
        self._elected_in = 0

    def take(self, line: Line) -> None:
        member = line["vertex"]
        if line["event"] == "verdict":
            self._verdicts[member] = line
        elif line["event"] == "election":
            self._relays[member], self._elected_in = line["relay"], line["round"]
        elif (least := least_known(line)) is not None:
            self._least.setdefault(member, {})[line["round"]] = least

    def __iter__(self) -> Iterator[str]:
        leader, width = self._leader, self._width
        relayed = [f"{member}\xa0via\xa0{relay}" for member, relay in self._relays.items() if relay]
        direct = max(len(self._relays) - len(relayed) - 1, 0)
        size = many(len(self._members), "member")
        yield from paragraph("", f"Almost-clique of {leader}, with {size}", None)
        yield ""
        yield from paragraph("Members:", ", ".join(self._members), width)
        yield from paragraph("Friends:", self._friendship(), width)
        yield from paragraph(
            "Election:",
            f"vertex {leader} has the least ID, and leads from round {self._elected_in}. "
            f"It is a neighbor of {many(direct, 'other member')}.",
            width,
        )
        yield from paragraph("Relays:", ", ".join(relayed) or "none needed", width)
        if self._least:
            yield ""
            yield from columns(
                (">Round", "The least ID that members know to be in their almost-clique"),
                self._rounds(),
                width,
            )

    def _friendship(self) -> str:
        if not self._verdicts:
            return "not in this log"
        verdicts = self._verdicts.values()
        needed = max(line["threshold"] for line in verdicts)
        text = (
            f"a friend shares at least {many(needed, 'neighbor')}, and a dense vertex has at least "
            f"{many(needed, 'friend')}. Members have {_range([x['friends'] for x in verdicts])}"
        )
        shared = [count for x in verdicts for count in x.get("common", ()) if count >= needed]
        return f"{text}, and share {_range(shared)} with each." if shared else f"{text}."

    def _rounds(self) -> Iterator[tuple[str, str]]:
        known: dict[str, str] = {}
        first = self._elected_in - len(_ROUNDS) + 1
        for round, what in enumerate(_ROUNDS, first):
            known |= {member: new[round] for member, new in self._least.items() if round in new}
            yield str(round), f"{what} {self._who_knows_what(known)}"

    def _who_knows_what(self, known: dict[str, str]) -> str:
        if all(member == least for member, least in known.items()):
            return "Each knows only its own."
        if list(known.values()) == [self._leader] * len(self._members):
            return f"All know {self._leader}."
        place = {member: at for at, member in enumerate(self._members)}
        ordered = sorted(known, key=lambda member: (place.get(known[member], -1), known[member]))
        groups = [(least, list(group)) for least, group in groupby(ordered, known.__getitem__)]
        parts = [f"{least} is known to {listing(group)}" for least, group in groups[:8]]
        more = f"; and {len(groups) - 8:,} more" if len(groups) > 8 else ""
        return f"{'; '.join(parts)}{more}."


def _range(counts: list[int]) -> str:
    least, most = min(counts), max(counts)
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"
