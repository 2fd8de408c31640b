"""Words for the decomposition into almost-cliques, and for the dense steps."""

from typing import Any

from localcolor.explain.sentences.trials import ANNOUNCEMENT, UNOPPOSED
from localcolor.explain.terms import DENSE_STEP_TERMS, EPSILON, WHY_A_LEADER
from localcolor.model.wording import listing, number, spans
from protocol.words import LINES_KEPT, Event, Line, PhaseWords, Round, Subject, Words

_ELECTION = (
    PhaseWords(
        "Finding friends",
        "Vertices with enough neighbors exchange their neighbor lists, to see whether they lie in "
        "a nearly complete part of the graph.",
    ),
    PhaseWords(
        "Dense vertices say so",
        "Dense vertices that are linked by friendships form an almost-clique, whose least ID will "
        "lead it.",
    ),
    PhaseWords(
        "Circles of friends",
        "Each dense vertex sends its circle, itself and its dense friends, to all neighbors. So "
        "each hears of its friends' friends, and may learn of a smaller ID.",
    ),
    PhaseWords(
        "The leaders are elected",
        "Every vertex merges the circles that overlap, and passes them back. Now each dense vertex "
        "knows its whole almost-clique.",
    ),
)
"""The rounds of the decomposition."""
_DENSE_STEP = (
    (
        "palettes go to the leader",
        "Each uncolored member sends its palette, the colors that are still free for it, to its "
        "leader. One that is not next to the leader sends it to a relay.",
    ),
    (
        "the leaders draw",
        "Each leader shuffles its uncolored members, and selects the first of them. In that "
        "order, each gets a random free color that no earlier one got.",
    ),
    (
        "colors fan out",
        "Each leader sends the selected members their colors. No two members of an almost-clique "
        "get the same one.",
    ),
    (
        "relays pass colors on",
        "Members that are not adjacent to their leader hear through a common neighbor.",
    ),
    (
        "conflicts between almost-cliques",
        "Members compare colors with external neighbors, those in other almost-cliques. If two "
        "have the same, the one whose leader has the smaller ID keeps it.",
    ),
    ("the winners announce", ANNOUNCEMENT),
)


def _decomposition(round: Round) -> PhaseWords | None:
    if round.place is None:
        return PhaseWords(
            "Finding almost-cliques",
            "In four rounds, vertices find the nearly complete parts of the graph, and each part "
            "elects its least ID as leader.",
            reason=UNOPPOSED,
        )
    if round.place >= len(_ELECTION):  # A variant that stays longer does something of its own.
        return None
    phase = _ELECTION[round.place]
    if round.place and "is dense" not in round.so_far:
        phase = PhaseWords(
            "Nothing is dense",
            "No vertex announces that it is dense, so there are no almost-cliques, and the dense "
            "steps are skipped. They need cliques of nearly Δ vertices, as in localcolor generate "
            "planted.",
        )
    if "tentative" in round.lines:
        return phase._replace(text=f"{phase.text} A trial runs alongside.")
    return phase


def _dense(round: Round) -> PhaseWords:
    if round.place is None:
        return PhaseWords(
            "Dense steps",
            "Each leader gathers its members' free colors, and hands some of them different "
            "colors. They keep these, unless a neighbor under another leader got the same.",
            reason=UNOPPOSED,
            idle="The dense steps had nothing to do. They need uncolored dense vertices, as in "
            "localcolor generate planted, and --dense-steps above 0.",
        )
    draws = round.lines.get("permutation", ())
    busy = round.messages or draws or "tentative" in round.lines
    if "election" not in round.so_far or not busy:
        return PhaseWords(
            "The dense steps pass",
            "No almost-clique has anything to do. The others keep to the schedule, and wait.",
        )
    step, place = divmod(round.place, len(_DENSE_STEP))
    title, text = _DENSE_STEP[place]
    if place == 1 and round.messages:
        text = f"Relays pass on the last palettes. {text}"
    if 0 < len(draws) < LINES_KEPT:
        gammas = [line["gamma"] for line in draws]
        share = " to ".join(dict.fromkeys(map(number, (min(gammas), max(gammas)))))
        selected = sum(line["selected"] for line in draws)
        members = sum(len(line["permutation"]) for line in draws)
        text += f" Selected: {selected:,} of {members:,}, with γ = {share}."
    if place == len(_DENSE_STEP) - 1 and not round.announcing:
        title, text = "nothing to announce", "The palettes stay as they were."
    return PhaseWords(f"Dense step {step + 1}: {title}", text)


def least_known(line: Line) -> str | None:
    """The vertex with the least ID that a dense vertex knows, if that is what the line shows."""
    value = line.get("value") if line["event"] == "show" else None
    electing = line.get("phase", "").rpartition("/")[2] == "decomposition"
    if electing and isinstance(value, dict) and "leader" in value:
        return str(value["leader"])
    return None


def least_id(line: Line, me: Subject) -> Event:
    """For a `show` line of the election. Names the messages that brought the news, if logged."""
    least = least_known(line)
    if least == me.label:
        return Event("The least ID that it knows in its almost-clique is its own.")
    text = "It learns of a smaller ID in its almost-clique: that of {least}"
    news = [
        message
        for message in me.received
        if (message["kind"], message["src"]) == ("Dense", least)
        or (message["kind"] in ("Circle", "Groups") and _names(message.get("content"), least))
    ]
    if not news:
        return Event(f"{text}.", WHY_A_LEADER, {"least": least})
    senders = [message["src"] for message in news]
    fields = {"least": least, "kind": news[0]["kind"], "senders": senders}
    return Event(f"{text}, from the {{kind}} message of {{senders}}.", WHY_A_LEADER, fields)


def _names(content: Any, label: str | None) -> bool:
    if isinstance(content, dict):
        content = list(content.values())
    return any(_names(x, label) for x in content) if isinstance(content, list) else content == label


def choices(line: Line, rank: int) -> tuple[list[object], list[object]] | None:
    """A member's palette in a permutation: what those before it took, and what they left."""
    if rank > min(len(line.get("free_colors", ())), len(line.get("palette_sizes", ()))):
        return None
    palette, earlier = line["free_colors"][rank - 1], line["colors"][: rank - 1]
    left = [color for color in palette if color not in earlier]
    cut = ["…"] * (line["palette_sizes"][rank - 1] > len(palette))
    return [color for color in palette if color in earlier], left + cut


def _verdict(line: Line, me: Subject) -> Event:
    needed = line["threshold"]
    if line["dense"]:
        text = "It is dense: it has {friends#friend}, and the threshold is {threshold}."
    elif line["degree"] < needed:
        text = "It is sparse: with a degree of {degree}, it can have no friends."
    else:
        text = "It is sparse: it has {friends#friend}, below the threshold of {threshold}."
    counts = zip(line.get("compared", ()), line.get("common", ()), strict=True)
    if strangers := [f"{other} ({count:,})" for other, count in counts if count < needed]:
        text += " It shares too few neighbors with {strangers}."
    return Event(
        text,
        "Two neighbors are friends if they share at least (1 − ε)Δ neighbors, here {threshold}. "
        f"{EPSILON} A vertex with that many friends is dense, and any other is sparse.",
        {"strangers": listing(strangers)},
    )


def _election(line: Line, me: Subject) -> Event:
    if line["leader"] == me.label:
        text = "It leads an almost-clique, of {size#vertex}, as it has the least ID among them."
        return Event(text, WHY_A_LEADER)
    home = "its almost-clique has {size#vertex}. Its leader is {leader},"
    if line["relay"] is None:
        return Event(f"It is next to its leader: {home} so it needs no relay.", WHY_A_LEADER)
    relay = "not a neighbor, so their common neighbor {relay} is its relay"
    return Event(f"It needs a relay to reach its leader: {home} {relay}.", WHY_A_LEADER)


def _permutation(line: Line, me: Subject) -> Event | None:
    order, leads = line["permutation"], line["vertex"] == me.label
    drawn = (
        "Dense step {step}: as leader, it permutes {permutation#uncolored member} and selects "
        "{selected} (D = {D}, Z = {Z}, γ = {gamma})."
    )
    if line["step"] == 1:  # Not as background: a caption does not name these two.
        drawn += f" {DENSE_STEP_TERMS['D']} {DENSE_STEP_TERMS['Z']}"
    background = DENSE_STEP_TERMS["γ"]
    if me.label not in order:
        return Event(drawn, background) if leads else None
    rank = order.index(me.label) + 1
    fields: dict[str, object] = {"rank": rank, "size": len(order)}
    text = (
        f"{drawn} The leader itself"
        if leads
        else "Dense step {step}: in leader {vertex}'s permutation it"
    )
    text += " has rank {rank} of {size}"
    if rank > line["selected"]:
        text += ", so it is skipped: with γ = {gamma}, only {selected} get a color."
    elif (color := line["colors"][rank - 1]) is None:
        text += ", but members of earlier rank used up its palette, so it stays blank."
    else:
        text += ", and is assigned color {color}."
        fields["color"] = color
        if palette := choices(line, rank):
            taken, left = palette
            fields |= {"taken": spans(taken), "left": spans(left)}
            less = ", as those before it took {taken}" if taken else ""
            text += f" That was drawn from {{left}}{less}."
    return Event(text, background if "{gamma}" in text else "", fields)


def _draw(line: Line, me: Subject) -> str:
    text = (
        "It works out its almost-clique's permutation, from the seed of leader {leader}. It has "
        "rank {rank} of {size}"
    )
    if line["color"] is None:
        return f"{text}, but members of earlier rank used up its palette."
    return f"{text}, and is assigned color {{color}}."


WORDS = Words(
    phases={"decomposition": _decomposition, "dense": _dense},
    events={
        "verdict": _verdict,
        "election": _election,
        "almost_clique": "Its members: {members}.",
        "permutation": _permutation,
        "draw": _draw,
    },
    messages={
        "Neighbors": "the `ids` of the sender's neighbors",
        "Dense": "only the news that the sender is dense",
        "Circle": "the `ids` of the sender and its dense friends",
        "Groups": "the circles that the sender has received, merged into `groups` where they "
        "overlap. A group's `ids` are its members, and `heard` are those next to the sender",
        "Palette": "a `member`'s report to its `leader`. `first_hop` is the neighbor that it sends "
        "this to: the leader or a relay. Its free `colors` are those `given` less those `taken`. "
        "`inner_degree` and `external_degree` count its uncolored dense neighbors inside and "
        "outside its almost-clique",
        "Assignment": "the `color` that the leader drew for a `member`, and the member's `rank`, "
        "its place in the leader's random order",
        "Claim": "the `color` that the sender was assigned, and its `leader`, whose ID breaks ties",
        "Offer": "a `member`'s free `colors` (those `given` less those `taken`), and a random "
        "`seed` for the draw if it may become the leader",
        "Offers": "the `offers` that the sender has received, so that each member gets all",
    },
    shown={
        "leader": "The vertex with the least ID that this one knows in its almost-clique.",
        "to the leader": "The edge on which a member reaches its leader.",
        "to a relay": "The edge to the common neighbor through which a member reaches its leader.",
    },
)
