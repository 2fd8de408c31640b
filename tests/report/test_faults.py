"""How the page shows late, lost and unread messages, and the damage that they leave."""

from collections import Counter

import networkx as nx
import pytest

import localcolor
from tests.harness import events
from tests.report.support import go, replay_of, replayed, round_of, simulated, texts, unchecked


async def listener(node):
    node.broadcast(node.id)
    await node.sleep_until(12)
    node.commit(None)


def test_each_late_message_arrives_in_its_round_even_a_silent_one(tmp_path):
    replay = simulated(tmp_path, nx.cycle_graph(7), listener, delay=9)
    arrivals = Counter(
        (frame["round"], str(src), str(dst))
        for frame in replay.content["frames"]
        for sample in frame["samples"]
        for src, dst, *_ in sample["drawn"]
        if sample["event"] == "arrival"
    )
    delays = events(replay.lines, "delay")
    assert arrivals == Counter((x["round"] + x["late"], x["src"], x["dst"]) for x in delays)
    assert {round for round, _, _ in arrivals} - {line.get("round") for line in replay.lines}


def test_a_conflict_that_both_ends_lose_is_listed_once(tmp_path):
    replay = replayed(tmp_path, nx.complete_graph(12), "johansson")
    logged = {
        (line["round"], frozenset({int(line["vertex"]), int(line["by"])}))
        for line in events(replay.lines, "conflict")
    }
    frames = replay.content["frames"]
    listed = [(f["round"], frozenset(each[:2])) for f in frames for each in f["conflicts"]]
    assert Counter(listed) == Counter(logged) and len(logged) < len(
        events(replay.lines, "conflict")
    )


async def alternating(node):
    node.commit(1 + node.id % 2)


def test_clashes_are_found_within_the_distance(tmp_path):
    with pytest.raises(localcolor.RunError):
        localcolor.color(nx.path_graph(5), alternating, distance=2, log=tmp_path / "run.jsonl")
    scene = replay_of(tmp_path / "run.jsonl").content["scene"]
    assert scene["clashes"] == [[0, 2], [1, 3], [2, 4]]


@pytest.mark.slow
def test_messages_that_come_late_or_to_a_crashed_vertex_say_so(show, tmp_path):
    replay = simulated(tmp_path, nx.cycle_graph(7), listener, delay=3, crash={3: 1})
    late = next(line for line in events(replay.lines, "delay") if line["dst"] != "3")
    page = show(replay.page, "#round=1&vertex={src}&neighbor={dst}".format(**late))
    entry = "#messages-here li:has-text('from {src} to {dst}') .bad".format(**late)
    assert texts(page, entry)[0].startswith("Delayed")
    go(page, 1 + late["late"])
    assert texts(page, entry) == ["Late: sent in round 1."]
    delay = [x["late"] for x in events(replay.lines, "delay") if (x["src"], x["dst"]) == ("2", "3")]
    page = show(replay.page, f"#round={1 + sum(delay)}&vertex=2&neighbor=3")
    assert texts(page, "#messages-here .bad") == ["Not read: 3 has crashed."]


@pytest.mark.slow
def test_the_banner_leads_to_the_damage(show, tmp_path):
    replay = unchecked(tmp_path, nx.complete_graph(9), "trial", loss=0.5, delay=1, crash={3: 1})
    page, (one, other) = show(replay.page), replay.content["scene"]["clashes"][0]
    page.click(f"#notes >> text=Show {one} – {other}")
    assert texts(page, "#details h2") == [f"Edge {one} – {other}"]
    assert "both have color" in page.text_content("#this-frame")
    page.click("#notes >> text=Show crashed 3")
    assert (round_of(page), texts(page, "#details h2")) == (1, ["Vertex 3"])


@pytest.mark.slow
def test_under_the_synchronizer_the_programs_messages_are_shown(show, tmp_path):
    options = {"loss": 0.4, "synchronizer": True, "log_contents": True}
    replay = replayed(tmp_path, nx.complete_graph(5), "trial", **options)
    drop = next(line for line in events(replay.lines, "drop") if line["round"] == 1)
    page = show(replay.page, "#round=1&vertex={src}&neighbor={dst}".format(**drop))
    assert len(texts(page, "#messages-here li:has(.content):not(:has(.bad))")) == 2
    assert "synchronizer makes up" in texts(page, "#messages-here .bad")[0]
