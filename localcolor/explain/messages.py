"""The part of a story that crosses edges: what a vertex sent, passed on, received and missed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from localcolor.explain.vocabulary import Vocabulary
from localcolor.logs.reader import Line
from localcolor.model.wording import listing, many, value_text

Paragraph = tuple[str, tuple[str, ...]]
"""A sentence, and the details below it."""
_RELAYED = frozenset({"Palette", "Assignment", "Routed", "Headcount", "Decision", "Scatter"})
"""A built-in that sends one of these kinds right after it has received one is passing it on."""
_MOST_LISTED = 32


class MessageStory:
    """Takes the lines on one vertex's edges, a round at a time."""

    def __init__(self, vocabulary: Vocabulary, vertex: Line) -> None:
        self._vocabulary, self._label = vocabulary, vertex["vertex"]
        self._neighbors = set(vertex["neighbors"])
        self._ports = {other: port for port, other in enumerate(vertex.get("ports", ()), 1)}
        self.stopped: dict[str, tuple[int, str]] = {}
        """For this vertex and its neighbors: from which round they read no mail, and why."""
        self.late: defaultdict[int, list[Line]] = defaultdict(list)
        """The `delay` lines of the messages under way to it, by the round in which they are due."""
        self.received: list[Line] = []
        self._received_in = -1
        self._explained: set[str] = set()

    def tell(self, round: int, lines: Sequence[Line]) -> list[Paragraph]:
        """`lines` are the round's messages, and those of its faults that no synchronizer hid."""
        messages = [line for line in lines if line["event"] == "message"]
        faults = [line for line in lines if line["event"] != "message"]
        told = [*self._sent(round, [x for x in messages if x["src"] == self._label])]
        incoming = [x for x in messages if x["dst"] == self._label]
        for fault in faults:
            told.append((self._fault(fault), ()))
            if fault["dst"] == self._label:
                content = _take_out(incoming, fault)
                if fault["event"] == "delay":
                    self.late[round + fault["late"]].append(fault | content)
        arriving = self.late.pop(round, [])
        told += [self._late(round, line) for line in arriving]
        for kind, group in _by_kind(incoming).items():
            senders = self._names(line["src"] for line in group)
            text = f"It receives {kind} from {senders}."
            if why := self._why_deaf(self._label, round):
                text = f"It never reads {kind} from {senders}, as it has {why}."
            told.append((text, self._details(group, "from", "src")))
        self.received, self._received_in = arriving + incoming, round
        return told

    def _sent(self, round: int, messages: list[Line]) -> Iterator[Paragraph]:
        just_received = {x["kind"] for x in self.received if self._received_in == round - 1}
        for kind, group in _by_kind(messages).items():
            built_in = self._vocabulary.scope(group[0]["phase"]).program
            verb = "relays" if built_in and kind in _RELAYED & just_received else "sends"
            recipients = dict.fromkeys(line["dst"] for line in group)
            text = f"It {verb} {kind} to {self._names(recipients)}."
            for other in recipients:
                if why := self._why_deaf(other, round):
                    text += f" Neighbor {other} has {why}, and never reads it."
            yield text, self._details(group, "to", "dst")

    def _why_deaf(self, label: str, round: int) -> str:
        since, why = self.stopped.get(label, (round, ""))
        return why if round >= since else ""

    def _fault(self, line: Line) -> str:
        message = f"The {line['kind']} message from {line['src']}"
        if line["src"] == self._label:
            message = f"Its {line['kind']} message to {line['dst']}"
        if line["event"] == "drop":
            return f"{message} is lost."
        late, until = many(line["late"], "round"), line["round"] + line["late"]
        return f"{message} is delayed by {late}, until round {until:,}."

    def _late(self, round: int, line: Line) -> Paragraph:
        text = (
            f"The {line['kind']} message that {line['src']} sent in round {line['round']:,} "
            f"arrives, {many(line['late'], 'round')} late."
        )
        if why := self._why_deaf(self._label, round):
            text += f" It never reads that, as it has {why}."
        return text, self._details([line], "from", "src")

    def _names(self, labels: Iterable[str]) -> str:
        distinct = list(dict.fromkeys(labels))
        if len(distinct) > 3 and self._neighbors == set(distinct):
            return f"all its {len(distinct):,} neighbors"
        if self._ports:
            distinct = [f"{label} (port {self._ports.get(label)})" for label in distinct]
        return listing(distinct, _MOST_LISTED)

    def _details(self, group: list[Line], direction: str, end: str) -> tuple[str, ...]:
        """What the kind means, when it first appears, and each different content."""
        details, kind = [], group[0]["kind"]
        meaning = self._vocabulary.meaning(kind, group[0]["phase"])
        if meaning and meaning not in self._explained:
            self._explained.add(meaning)
            details.append(meaning)
        ends: defaultdict[str, list[str]] = defaultdict(list)
        for line in group:
            if line.get("content", {}) != {}:
                ends[value_text(line["content"], _MOST_LISTED + 1)].append(line[end])
        for content, labels in list(ends.items())[:_MOST_LISTED]:
            details.append(f"{direction} {self._names(labels)}: {content}")
        if len(ends) > _MOST_LISTED:
            details.append(f"… {len(ends) - _MOST_LISTED:,} more, which inspect --kind lists.")
        return tuple(details)


def _by_kind(messages: list[Line]) -> dict[str, list[Line]]:
    groups: dict[str, list[Line]] = {}
    for line in messages:
        groups.setdefault(line["kind"], []).append(line)
    return groups


def _take_out(messages: list[Line], fault: Line) -> Line:
    """Remove the message that a fault befell. Returns its `content` field, if that is known.

    Of several of one kind from one sender, the log does not say which it was.
    """
    key = fault["src"], fault["kind"]
    alike = [at for at, line in enumerate(messages) if (line["src"], line["kind"]) == key]
    if any(messages[at] != messages[alike[0]] for at in alike):
        for at in alike:
            messages[at] = {name: x for name, x in messages[at].items() if name != "content"}
    line = messages.pop(alike[0]) if alike else {}
    return {"content": line["content"]} if "content" in line else {}


def hidden_faults(counts: Counter[str]) -> str:
    return (
        f"The synchronizer makes up for {counts['drop']:,} lost and {counts['delay']:,} late "
        "physical messages on its links."
    )
