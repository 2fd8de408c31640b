"""One almost-clique's history: its election, each dense step, and what became of the rest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from localcolor.explain.columns import columns, paragraph
from localcolor.explain.election import ElectionHistory
from localcolor.explain.sentences.paper import choices
from localcolor.explain.story import is_stop
from localcolor.explain.vocabulary import Vocabulary, edge_of, subject_of
from localcolor.logs.reader import Line, Log
from localcolor.logs.schema import fits_built_in_event
from localcolor.model.errors import InputError
from localcolor.model.wording import listing, many, number, spans

_EVERY_CALL = "*"
_OPEN = "undecided when the log ends"
_SKIPPED = "skipped"
_PALETTE_TITLES = ((), ("Palette",), ("Taken before", "Palette left"))


def _built_in_lines(log: Log) -> Iterator[tuple[str, Line]]:
    """The lines of built-in programs at vertices, each with the name of its call, if any.

    A callee's lines look as in a direct run: in its own phases and rounds, ending in a commit.
    """
    vocabulary = Vocabulary(log.header)
    current: dict[tuple[str, str], str] = {}
    for line in log.without_messages():
        event = line["event"]
        if event == "vertex" or is_stop(log.header, line):
            yield _EVERY_CALL, line
        elif event == "call" and "call" in line:
            vocabulary.tell(line, subject_of(log.header, line))
            current[line["vertex"], line["phase"]] = line["call"]
        elif "vertex" in line and not edge_of(line):
            scope = vocabulary.scope(line["phase"])
            if scope.program and "virtual_round" not in line:
                yield "", line
            elif scope.program and fits_built_in_event(line):
                own = {"phase": scope.phase, "round": line["virtual_round"]}
                own["event"] = "commit" if event == "return" else event
                yield current.get((line["vertex"], scope.calls), ""), line | own


def members_of(log: Log, leader: str) -> list[str]:
    return _find(log, leader)[1]


def _find(log: Log, leader: str) -> tuple[str, list[str]]:
    """The first call in which `leader` leads, and its members. Or an error that says who does."""
    leaders, standing, decomposed = [], "", "threshold" in log.header["details"]
    for call, line in _built_in_lines(log):
        event, own = line["event"], line["vertex"] == leader
        decomposed |= event == "verdict"
        if event == "almost_clique":
            if own:
                return call, list(line["members"])
            leaders.append(line["vertex"])
        elif own and event == "verdict" and not line["dense"]:
            standing = ": it is sparse"
        elif own and event == "election" and line["leader"] != leader:
            standing = f": its leader is {line['leader']}"
    if not decomposed:
        algorithm = log.header["algorithm"]
        raise InputError(f"{log.name} is a run of {algorithm}, which has no almost-cliques.")
    others = f"The leaders: {listing(leaders, 12)}." if leaders else "The log has no leaders."
    raise InputError(f"vertex {leader} leads no almost-clique{standing}. {others}")


@dataclass
class _Turn:
    """One member's part in one dense step."""

    rank: int
    color: object = None
    outcome: str = _OPEN
    detail: str = ""
    palette: tuple[str, ...] = ()
    """Its cells under `_PALETTE_TITLES`, as far as the log tells."""
    wins: list[str] = field(default_factory=list)


class CliqueHistory:
    """Yields its lines of text while it reads, and holds one dense step at a time."""

    def __init__(self, log: Log, leader: str, width: int | None) -> None:
        self._log, self._leader, self._width = log, leader, width
        self._call, self._members = _find(log, leader)
        self._election = ElectionHistory(leader, self._members, width)
        self._leaders: dict[str, str] = {}
        """Of the members' neighbors in the network."""
        self._colored_in: dict[str, str] = {}
        """The phase of each member's first commit."""
        self._heading = self._cut = ""
        self._turns: dict[str, _Turn] = {}

    def __iter__(self) -> Iterator[str]:
        members, introduced = set(self._members), False
        if self._call:
            inside = f"In the call {self._call}. The rounds are its virtual ones."
            yield from paragraph("", inside, self._width)
        for call, line in _built_in_lines(self._log):
            if call not in (self._call, _EVERY_CALL):
                continue
            if line["vertex"] not in members:
                self._take_from_outside(line)
                continue
            if line["event"] == "permutation":
                yield from self._step() if introduced else self._election
                introduced = True
            self._take(line)
        if not introduced:
            yield from self._election
        yield from self._step()
        yield from self._outcome()

    def _take_from_outside(self, line: Line) -> None:
        """Only the loser logs a conflict, so a member's wins are in its neighbors' lines."""
        if line["event"] == "election" and line["vertex"] in self._leaders:
            self._leaders[line["vertex"]] = line["leader"]
        elif line["event"] == "conflict" and line["phase"] == "dense" and line["by"] in self._turns:
            loser, leader = line["vertex"], self._leaders.get(line["vertex"])
            named = f"whose leader {leader} has" if leader else "whose leader has"
            why = named if "leader" in line else "which has"
            self._turns[line["by"]].wins.append(f"; it beats {loser}, {why} a larger ID")

    def _take(self, line: Line) -> None:
        event, member = line["event"], line["vertex"]
        self._election.take(line)
        if event == "vertex":
            self._leaders |= dict.fromkeys(line["neighbors"], "")
        elif event == "permutation":
            self._permute(line)
        elif event == "draw":
            self._draw(line)
        elif event in ("commit", "provisional"):
            self._colored_in.setdefault(member, line["phase"])
        if line.get("phase") == "dense" and member in self._turns:
            _follow(self._turns[member], line)

    def _draw(self, line: Line) -> None:
        self._heading = (
            f"The draw, round {line['round']:,}. From the leader's seed, each uncolored member "
            f"works out the same permutation of {line['size']:,}, with γ = 1."
        )
        turn = self._turns[line["vertex"]] = _Turn(line["rank"], line["color"])
        if "free_colors" in line:
            turn.palette = (spans(line["free_colors"]),)

    def _permute(self, line: Line) -> None:
        order, colors, gamma = line["permutation"], line["colors"], number(line["gamma"])
        self._heading = (
            f"Dense step {line['step']}, drawn in round {line['round']:,}. "
            f"D\xa0=\xa0{number(line['D'])}, Z\xa0=\xa0{number(line['Z'])}, "
            f"γ\xa0=\xa0{gamma}: the leader selects the first "
            f"{line['selected']:,} of {many(len(order), 'uncolored member')}.{_extremes(line)}"
        )
        self._cut = f"the cut at γ = {gamma}"
        self._turns = {member: _Turn(rank, None, _SKIPPED) for rank, member in enumerate(order, 1)}
        for turn, color in zip(self._turns.values(), colors, strict=False):
            turn.color, turn.outcome = color, "left without a color" if color is None else _OPEN
            if palette := choices(line, turn.rank):
                taken, left = palette
                turn.palette = (spans(taken) if taken else "", spans(left))

    def _step(self) -> Iterator[str]:
        if not self._turns:
            return
        turns = sorted(self._turns.items(), key=lambda pair: pair[1].rank)
        outcomes = Counter(turn.outcome for _, turn in turns)
        totals = listing([f"{count:,} {outcome}" for outcome, count in outcomes.most_common()])
        titles = _PALETTE_TITLES[max(len(turn.palette) for _, turn in turns)]
        yield ""
        yield from paragraph("", f"{self._heading} Outcome: {totals}.", self._width)
        yield ""
        headers = (">Rank", "Vertex", *titles, "Color", "Outcome")
        yield from columns(headers, self._rows(turns, len(titles)), self._width)

    def _rows(self, turns: list[tuple[str, _Turn]], palette_cells: int) -> Iterator[list[str]]:
        blank, cut = [""] * palette_cells, self._cut
        for member, turn in turns:
            if cut and turn.outcome == _SKIPPED:
                yield ["─" * 4, "─" * 6, *blank, "", cut]
                cut = ""
            color = "" if turn.color is None else str(turn.color)
            outcome = turn.outcome + turn.detail + "".join(turn.wins)
            yield [f"{turn.rank:,}", member, *(turn.palette or blank), color, outcome]

    def _outcome(self) -> Iterator[str]:
        groups: dict[str, list[str]] = {}
        for member, phase in self._colored_in.items():
            groups.setdefault(phase, []).append(member)
        if left := [member for member in self._members if member not in self._colored_in]:
            groups["not in this log"] = left
        rows = ((phase, f"{len(group):,}", listing(group, 12)) for phase, group in groups.items())
        yield ""
        yield from columns(("Colored in", ">Count", "Members"), rows, self._width)


def _extremes(line: Line) -> str:
    """What D and Z stand for, as the members reported it."""
    anti, external, sizes = (
        line.get(key) for key in ("anti_degrees", "external_degrees", "palette_sizes")
    )
    if not (anti and external and sizes):
        return ""
    return (
        f" D bounds each member's non-neighbors inside, itself included (at most {max(anti):,}), "
        f"and its dense neighbors outside (at most {max(external):,}). Z bounds its free colors "
        f"(at least {min(sizes):,}). γ is the share that is selected."
    )


def _follow(turn: _Turn, line: Line) -> None:
    event = line["event"]
    if event == "tentative" and line["color"] != turn.color:
        turn.detail = f", having tried color {line['color']} instead"
    elif event == "conflict":
        why = f"whose leader {line['leader']} has" if "leader" in line else "which has"
        turn.outcome, turn.detail = (
            "de-colored",
            f" by {line['by']}, {why} a smaller ID{turn.detail}",
        )
    elif event in ("commit", "provisional"):
        turn.outcome = "committed"
    elif event in ("crash", "fail") and turn.outcome == _OPEN:
        turn.outcome = f"{event}ed"
