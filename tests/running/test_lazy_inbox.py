"""A lazy inbox gives what the list would hold, so it changes no result."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import localcolor
from actors.node import Inbox
from localcolor.running import lazy_inbox
from localcolor.running.lazy_inbox import LazyInbox
from protocol.catalog import BUILT_INS
from tests.actors.rig import watched
from tests.strategies import graphs

GRAPH = nx.disjoint_union(nx.barbell_graph(12, 0), nx.path_graph(3))


@pytest.fixture
def made(monkeypatch):
    """Makes inboxes lazy at any degree, and lists those that were made."""
    inboxes = []

    def recorded(*arguments):
        inboxes.append(LazyInbox(*arguments))
        return inboxes[-1]

    monkeypatch.setattr(lazy_inbox, "LEAST_DEGREE", 0)
    monkeypatch.setattr(lazy_inbox, "LazyInbox", recorded)
    return inboxes


@given(st.lists(st.sampled_from([None, 0, 1, 7]), min_size=1).filter(any), st.data())
def test_it_answers_as_the_list_does(made, messages, data):
    pairs = [None if sent is None else (sender, sent) for sender, sent in enumerate(messages)]
    neighbors = tuple(sorted(data.draw(st.sets(st.sampled_from(range(len(pairs)))))))
    expected = Inbox((u, messages[u]) for u in neighbors if messages[u] is not None)
    lazy = lazy_inbox.lazily(pairs, None)(Inbox(), neighbors)
    assert list(lazy) == expected and lazy[-2:] == expected[-2:]
    assert (len(lazy), bool(lazy)) == (len(expected), bool(expected))
    for kind in int, str:
        assert lazy.of(kind) == expected.of(kind)
        assert list(lazy.senders_of(kind)) == [sender for sender, _ in expected.of(kind)]
        assert list(lazy.messages_of(kind)) == [message for _, message in expected.of(kind)]


@given(graphs(), st.integers(0, 99))
def test_earlier_mail_and_mail_of_two_kinds_are_kept(made, graph, seed):
    async def program(node):
        heard = []
        while node.round < 6:
            if node.random.random() < 0.9:
                node.broadcast(node.round if node.random.random() < 0.95 else "other")
            inbox = await node.sleep_until(node.round + node.random.choice([1, 1, 2]))
            heard.append((list(inbox), inbox.of(int), list(inbox.senders_of(str))))
        node.commit(heard)

    lazy, _ = watched(program, graph, seed=seed, lazily=lazy_inbox.lazily)
    assert lazy == watched(program, graph, seed=seed)[0]


def run(name, **options):
    if BUILT_INS[name].problem == "coloring":
        result = localcolor.color(GRAPH, name, **options)
        return result.coloring, result.phases
    result = localcolor.simulate(GRAPH, name, **options)
    return result.outputs, result.phases


@pytest.mark.parametrize("name", BUILT_INS)
def test_no_built_in_can_tell(request, name):
    expected = run(name)
    request.getfixturevalue("made")
    assert run(name) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"recolor": 1},
        {"ids": "random"},
        {"precolor": {0: 1}},
        {"repair": dict.fromkeys(GRAPH, 1)},
        {"distance": 3},
        {"edges": True},
        {"known": {"n": 50}},
        {"crash": {25: 3}, "max_rounds": 100},
    ],
    ids=str,
)
def test_no_pass_can_tell(request, options):
    expected = run("hss", **options)
    made = request.getfixturevalue("made")
    assert run("hss", **options) == expected and made


def test_a_users_program_gets_a_list(made):
    async def program(node):
        node.broadcast(1)
        node.commit(type(await node.end_round()))

    assert set(localcolor.simulate(GRAPH, program).outputs.values()) == {Inbox}
