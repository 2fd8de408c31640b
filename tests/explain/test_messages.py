"""What stories say of messages, against what the programs really received."""

import re
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor.explain.story import story_in
from localcolor.logs.reader import Log
from localcolor.report import stories
from tests.harness import cli, events, generated, lines_of

TRIANGLE_AND_TAIL = nx.lollipop_graph(3, 1)


def story(path, label):
    return list(story_in(Log(path), str(label)))


@settings(max_examples=15, deadline=None)
@given(st.sampled_from([0, 0.3]), st.integers(0, 3), st.integers(0, 5), st.integers(0, 99))
def test_a_story_has_exactly_the_mail_that_was_read(tmp_path_factory, loss, delay, crash, seed):
    path, read = tmp_path_factory.mktemp("mail") / "run.jsonl", Counter()

    async def chatter(node):
        while node.round < 8:
            if node.round < 3:
                node.broadcast(node.round)
            for sender, content in await node.end_round():
                read[node.id, node.round, sender, content] += 1
        node.commit(0)

    faults = {"loss": loss, "delay": delay, "crash": {2: crash}, "seed": seed}
    localcolor.simulate(TRIANGLE_AND_TAIL, chatter, log=path, log_contents=True, **faults)
    told = Counter()
    for vertex in TRIANGLE_AND_TAIL:
        for round, _, text, details in story(path, vertex):
            if re.search("^It receives|late.$", text):
                for *senders, content in (re.findall(r"\d+", detail) for detail in details):
                    told.update((vertex, round, int(sender), int(content)) for sender in senders)
    assert told == read


def test_a_message_that_is_too_late_for_the_run_is_told(tmp_path):
    path = tmp_path / "run.jsonl"
    localcolor.color(nx.path_graph(2), "trial", delay=1000, log=path)
    assert story(path, 0)[-1].text == "The run ends with 1 late message still on the way to it."


def test_a_message_to_a_crashed_vertex_is_not_delivered(tmp_path):
    path = tmp_path / "run.jsonl"
    localcolor.color(nx.path_graph(2), "trial", crash={1: 1}, log=path, log_messages=True)
    sender, victim = ([sentence.text for sentence in story(path, v)] for v in (0, 1))
    assert "It sends Try to 1. Neighbor 1 has crashed, and never reads it." in sender
    assert "It never reads Try from 0, as it has crashed." in victim


@pytest.fixture(scope="module")
def lecture(tmp_path_factory):
    path = tmp_path_factory.mktemp("lecture") / "run.jsonl"
    localcolor.color(generated("lecture"), log=path, log_contents=True)
    return path


def test_only_relays_relay(lecture):
    lines = lines_of(lecture)
    relaying = {
        line["vertex"]: set(re.findall(r"It relays (\w+)", str(story(lecture, line["vertex"]))))
        for line in events(lines, "vertex")
    }
    relays = {line["relay"] for line in events(lines, "election")} - {None}
    assert {vertex for vertex in relaying if relaying[vertex]} == relays != set()
    assert all(relaying[relay] == {"Palette", "Assignment"} for relay in relays)


def test_a_vertex_that_answers_in_a_repair_does_not_relay(tmp_path):
    """The ends keep the color, and the middle vertex then says that it does not."""
    path = tmp_path / "run.jsonl"
    localcolor.color(nx.path_graph(3), repair={0: 1, 1: 1, 2: 1}, log=path, log_messages=True)
    told = [sentence.text for sentence in story(path, 1)]
    assert any(text.startswith("It sends KeepsColor") for text in told)
    assert not any("relays" in text for text in told)


def test_the_message_that_decided_the_election_is_named(lecture):
    lines = lines_of(lecture)
    [far] = [line for line in events(lines, "election") if line["relay"]]
    news = [s for s in story(lecture, far["vertex"]) if "learns of a smaller ID" in s.text][-1]
    graph = generated("lecture")
    between = set(nx.common_neighbors(graph, far["vertex"], far["leader"]))
    said, _, senders = news.text.partition(", from the Circle message of ")
    assert said.endswith(f"that of {far['leader']}") and news.round == 3
    assert {*re.findall(r"\d+", re.sub(r"\d+ more", "", senders))} <= between and senders


def test_a_story_tells_ids_from_labels(tmp_path):
    localcolor.color(nx.path_graph("abc"), "trial", ids="reversed", log=tmp_path / "run.jsonl")
    assert "its own is 1, and theirs are 2 and 0." in story(tmp_path / "run.jsonl", "b")[0].text


@pytest.mark.parametrize("faults", ["", "--crash 9@7"])
def test_a_failed_vertex_has_its_exception(workspace, faults):
    cli("simulate", "graph.txt", "mine.py:crashes", "--log", "run.jsonl", *faults.split())
    assert "ZeroDivisionError" in story("run.jsonl", 3)[-1].text
    assert "ZeroDivisionError" not in str(story("run.jsonl", 4))


def page_stories(path):
    log = Log(path)
    collected = stories.Stories(log.header)
    for line in log:
        if line["event"] == "vertex":
            collected.follow(line)
        collected.see(line)
    return collected


def test_the_page_tells_the_stories_of_inspect(workspace, lecture):
    cli(
        *[
            "run",
            "graph.txt",
            "--loss",
            "0.2",
            "--delay",
            "2",
            "--crash",
            "3@2",
            "--log-contents",
            "--log",
            "run.jsonl",
        ]
    )
    for path in (lecture, "run.jsonl"):
        collected = page_stories(path)
        assert all(collected.of(label) == story(path, label) for label in "234")


def test_the_page_says_when_it_leaves_messages_out(lecture, monkeypatch):
    monkeypatch.setattr(stories, "MOST_MESSAGES", 100)
    collected = page_stories(lecture)
    assert "more than 100 messages" in collected.notes()[0]
    assert not re.search("It (sends|receives)", str(collected.of("2")))


def test_many_stories_share_a_bound_and_keep_their_ends(record, monkeypatch):
    monkeypatch.setattr(stories, "MOST_EVENTS", 80)
    path = record("gps-forests").path
    whole, kept = ([s.text for s in each] for each in (story(path, 0), page_stories(path).of("0")))
    commit = next(text for text in whole if text.startswith("It commits"))
    assert len(kept) < len(whole) and commit in kept and "more events follow" in str(kept)
