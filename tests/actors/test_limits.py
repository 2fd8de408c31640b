"""Mistaken programs end soon, with a short error that names the vertex, the round and the slip."""

import weakref
from contextlib import closing, suppress
from traceback import extract_tb

import networkx as nx
import pytest
import trio
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from actors import vertex
from actors.errors import ModelError, RunError
from actors.mail_limit import MailLimit
from actors.rules import Faults
from localcolor.running.user_programs import FileProgram, checker
from protocol.hosting.guest import Guest
from tests.actors.rig import watched
from tests.strategies import graphs

RING = nx.cycle_graph(8)
every_network = pytest.mark.parametrize(
    "options", [{}, {"ranks": 2}, {"synchronizer": True}, {"faults": Faults(delay=1)}]
)


async def echo(node):
    node.broadcast(0)
    while True:
        for _, hops in await node.end_round():
            node.broadcast(hops + 1)


@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"synchronizer": True}])
def test_a_program_that_repeats_all_that_it_hears_is_stopped(options):
    """Round r carries 8 · 2^r messages."""
    with pytest.raises(ModelError, match=r"vertex 0 sent too much in round 7.*1,000.*--max-mail"):
        watched(echo, RING, max_mail=1000, **options)


@every_network
@pytest.mark.parametrize("caught", [(), (Exception,), (BaseException,)])
def test_a_loop_of_sends_is_stopped_within_its_round(caught, options):
    async def flood(node):
        await node.sleep_until(2)
        while node.id == 5:
            with suppress(*caught):
                node.send(4, "again")
        await node.end_round()

    with pytest.raises(ModelError, match="vertex 5 sent too much in round 3"):
        watched(flood, RING, max_mail=1000, **options)


def test_the_synchronizer_does_not_choke_on_a_long_loop_of_sends():
    async def flood(node):
        while True:
            node.broadcast("again")

    with pytest.raises(ModelError, match="vertex 0 sent too much in round 1"):
        watched(flood, nx.path_graph(2), synchronizer=True, max_mail=400_000)


@settings(max_examples=15)
@given(graphs().filter(nx.number_of_edges), st.randoms(), st.integers(1, 2))
def test_a_round_may_carry_just_the_limit(graph, random, ranks):
    copies = [random.choice([1, 1, 30]) for _ in graph]
    total = sum(copies[v] * degree for v, degree in graph.degree)

    async def program(node):
        for _ in range(2):
            for _ in range(copies[node.id]):
                node.broadcast("hi")
            await node.end_round()
        node.commit(None)

    assert watched(program, graph, ranks, max_mail=total)[0].tallies["main"].messages == 2 * total
    with pytest.raises(ModelError, match="too much in round 1"):
        watched(program, graph, ranks, max_mail=total - 1)


def test_the_default_limit_grows_with_the_edges_and_counts_a_send_as_eight(monkeypatch):
    monkeypatch.setattr(MailLimit, "BASE", 1000)
    with pytest.raises(ModelError, match=r"too much in round 6.* 1,800 messages"):
        watched(echo, RING, 2)  # Round 6 has 8 · 2^5 broadcasts, which count as 2,048.


CALLS = [{}, {"among": True}, {"distance": 2}, {"edges": True}]


def caller_of(program, among=False, **keywords):
    async def caller(node):
        members = node.neighbors if among else None
        node.commit(await localcolor.call(node, program, among=members, **keywords))

    return caller


@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"synchronizer": True}])
@pytest.mark.parametrize("keywords", CALLS)
def test_a_called_program_that_repeats_all_that_it_hears_is_stopped(keywords, options):
    text = r"vertex 0 sent too much in round \d+, in its call of echo.*1,000.*--max-mail"
    with pytest.raises(ModelError, match=text):
        watched(caller_of(echo, **keywords), RING, max_mail=1000, **options)


@pytest.mark.parametrize("keywords", CALLS)
def test_called_programs_share_one_limit_which_the_option_raises(keywords):
    async def chatter(node):
        for _ in range(500):
            node.send(node.neighbors[0], "hi")
        await node.end_round()
        node.commit(None)

    assert len(watched(caller_of(chatter, **keywords), RING, max_mail=4100)[0].commits) == 8
    with pytest.raises(ModelError, match=r"vertex 0 sent too much .* call of chatter"):
        watched(caller_of(chatter, **keywords), RING, max_mail=3500)


def test_a_loop_of_events_is_stopped(monkeypatch):
    async def program(node):
        while node.id == 3:
            node.show(1)
        await node.end_round()

    monkeypatch.setattr(vertex, "MOST_EVENTS", 1000)
    with pytest.raises(ModelError, match="vertex 3 logged more than 1,000 events in round 0"):
        watched(program, RING)


async def long_error(node):
    raise ValueError(list(range(1000)))


async def long_recipient(node):
    node.send("x" * 10**5, 1)


async def unprintable_recipient(node):
    node.send(10**5000, 1)


async def far_alarm(node):
    await node.wait_for_mail(10**5000)


async def two_waits(node):
    async with trio.open_nursery() as nursery:
        nursery.start_soon(node.end_round)
        nursery.start_soon(node.end_round)


async def commits_a_wait(node):
    with closing(node.sleep_until(0)) as wait:
        node.commit(wait)


async def own_run_error(node):
    raise RunError("my own")


async def with_a_note(node):
    error = KeyError("lost")
    error.add_note("In its call of hss.")
    raise error


@pytest.mark.parametrize("options", [{}, {"ranks": 2}, {"synchronizer": True}])
@pytest.mark.parametrize(
    ("program", "text"),
    [
        (long_error, r"vertex 0 failed in round 0: ValueError: \[0, 1, .*more characters"),
        (long_recipient, "vertex 0 sent to 'xxx.*not its neighbor, in round 1"),
        (unprintable_recipient, "vertex 0 sent to a value of type int"),
        (far_alarm, r"after round 0, no vertex wakes before round 10\^4000; vertex 0"),
        (two_waits, "vertex 0 had two waits at once in round 0"),
        (commits_a_wait, "vertex 0 committed a coroutine in round 0. Is `await` missing"),
        (own_run_error, "vertex 0 failed in round 0: RunError: my own"),
        (with_a_note, r"KeyError: 'lost' \(test_limits.py, line \d+\)\. In its call of hss\.$"),
    ],
)
def test_an_error_is_short_and_names_the_mistake(program, text, options):
    with pytest.raises(RunError, match=text) as info:
        watched(program, RING, **options)
    assert len(str(info.value)) < 700


class Large:
    """Stands for a variable that takes much memory."""


async def raises_it(node, large):
    raise ValueError(large)


async def keeps_its_error(node, large):
    error = ValueError()
    raise error


async def raises_a_group(node, large):
    try:
        raise ValueError
    except ValueError as error:
        errors = [error]
    raise ExceptionGroup("several", errors)


async def sends_it_in_a_list(node, large):
    node.broadcast([large])


async def sends_to_a_stranger(node, large):
    node.send(-1, "hi")


@pytest.mark.parametrize(
    "slip", [raises_it, keeps_its_error, raises_a_group, sends_it_in_a_list, sends_to_a_stranger]
)
@pytest.mark.parametrize(
    ("call", "options"),
    [(None, {}), (None, {"synchronizer": True}), ({}, {}), ({"edges": True}, {})],
)
def test_failed_programs_free_their_variables_during_the_run(slip, call, options):
    alive, counts = weakref.WeakSet(), []

    async def program(node):
        counts.append(len(alive))
        alive.add(large := Large())
        await slip(node, large)

    with pytest.raises(RunError, match="vertex 0 "):
        watched(program if call is None else caller_of(program, **call), RING, **options)
    assert len(counts) >= 7 and max(counts) == 1


def test_the_raised_error_keeps_its_cause_and_traceback():
    async def program(node):
        raise KeyError(node.id)

    with pytest.raises(RunError) as info:
        watched(program, RING)
    cause = info.value.__cause__
    assert cause.args == (0,) and extract_tb(cause.__traceback__)[-1].name == "program"


@pytest.mark.parametrize("kind", [list, tuple, set, frozenset, dict.fromkeys])
def test_a_long_collection_in_an_error_is_not_printed_whole(kind):
    printed = []

    class Item:
        def __repr__(self):
            printed.append(self)
            return "item"

    async def program(node):
        raise ValueError(kind(Item() for _ in range(5000)))

    with pytest.raises(RunError, match=r"ValueError: .*item.*, \.\.\."):
        watched(program, RING)
    assert len(printed) < 100


def test_the_limit_on_rounds_without_a_commit_explains_itself():
    async def forever(node):
        while True:
            await node.end_round()

    with pytest.raises(RunError, match=r"in 1,002 rounds of work.*1,000 \+ n.*--max-rounds N"):
        localcolor.simulate(nx.path_graph(2), forever)


@pytest.mark.parametrize(
    ("calls", "length", "stopped_in"), [(9, 90, None), (1, 200, 100), (10**6, 50, 1000)]
)
def test_calls_extend_the_limit_on_rounds_without_a_commit(calls, length, stopped_in):
    async def callee(node):
        for _ in range(length):
            await node.end_round()
        node.commit(None)

    async def program(node):
        for _ in range(calls):
            await localcolor.call(node, callee)
        node.commit(None)

    if stopped_in is None:
        assert watched(program, nx.path_graph(2), patience=10)[0].rounds >= calls * length
        return
    with pytest.raises(RunError, match="round limit") as info:
        watched(program, nx.path_graph(2), patience=10)
    assert stopped_in <= info.value.round <= stopped_in + 1


def test_a_calls_return_is_seen_through_a_pass():
    async def callee(node):
        for _ in range(90):
            await node.end_round()
        node.commit(None)

    async def program(node):
        for _ in range(3):
            await localcolor.call(node, callee)
        node.commit(None)

    def wrapped(node):
        return Guest(node, "main").run(program)

    assert watched(wrapped, nx.path_graph(2), patience=10, events=frozenset())[0].rounds >= 270


@pytest.mark.parametrize("load", [FileProgram, checker])
@pytest.mark.parametrize("body", ["pass", "try: len('')\n    except BaseException: pass"])
def test_a_timeout_covers_the_loading_of_a_file(tmp_path, load, body):
    (tmp_path / "mine.py").write_text(f"\nwhile True:\n    {body}\n")
    for _ in range(2):  # The half-loaded module is not kept.
        with pytest.raises(RunError, match=r"timeout of 0.02 s.*mine.py, line [234]") as info:
            load(f"{tmp_path / 'mine.py'}:program", 0.02)
        assert info.value.timed_out
