"""A run in which `FirstCall` does its part equals one in which `Calls` does all the work."""

import tempfile
from contextlib import suppress
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import localcolor
from localcolor import call
from protocol import calls
from protocol.hosting.first_call import FirstCall
from protocol.hosting.pairing import Calls
from tests.harness import lines_of


async def gossips(node, fails=False):
    """Sends, sleeps and commits at random, and logs all that it hears."""
    random = node.random
    commits_in = random.randrange(4)
    for step in range(4):
        if step == commits_in:
            node.commit(random.random())
        for _ in range(random.randrange(3)):
            some = [other for other in node.neighbors if random.random() < 0.5]
            node.broadcast((step, random.random()), random.choice([None, None, some]))
        if fails and random.random() < 0.1:
            raise LookupError
        wait = random.choice([node.sleep_until, node.wait_for_mail])
        node.log("heard", mail=await wait(node.round + random.randrange(1, 4)))


async def at_once(node):
    node.commit(node.random.random())


async def nests(node):
    node.commit((await call(node, gossips), await call(node, "trial"), node.random.random()))


STEPS = {
    "gossips": lambda node: call(node, gossips),
    "fails": lambda node: call(node, gossips, fails=True),
    "at once": lambda node: call(node, at_once),
    "nests": lambda node: call(node, nests),
    "trial": lambda node: call(node, "trial"),
    "budget": lambda node: call(node, gossips, rounds=2),
    "subgraph": lambda node: call(node, gossips, among=node.neighbors[1:]),
    "power": lambda node: call(node, gossips, distance=2),
    "one differs": lambda node: call(node, gossips if node.id else at_once),
    "one is late": lambda node: node.sleep_until(node.round + (node.id == 0)),
    "sleeps": lambda node: node.sleep_until(node.round + 2),
}
OPTIONS = [{}, {}, {"delay": 1}, {"loss": 0.1}, {"crash": {0: 2}}, {"max_rounds": 2}]
OPTIONS += [{"strict": True}, {"ids": "reversed"}, {"synchronizer": True, "crash": {0: 0}}]


def log_of(graph, steps, **options):
    async def program(node):
        for step in steps:
            node.broadcast(step, node.neighbors[:1])
            with suppress(LookupError):
                node.log("got", value=await STEPS[step](node), draw=node.random.random())
        node.commit(None)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.jsonl")
        with suppress(localcolor.RunError):  # The log's last line has the error.
            localcolor.simulate(graph, program, log=path, log_messages=True, **options)
        return lines_of(path)[1:]


def always_calls(sorter, on_subgraph):
    if not sorter.calls:
        sorter.node.explain_stall(sorter.absent_neighbor)
    return sorter.calls or Calls(sorter, sorter.node.seed)


@settings(max_examples=150)
@example(4, ["at once", "at once", "gossips"], {}, 0)
@example(4, ["nests", "nests"], {}, 0)
@example(4, ["sleeps", "gossips"], {"max_rounds": 2}, 0)
@example(5, ["one is late", "budget"], {}, 101)
@example(6, ["fails", "fails"], {"delay": 1}, 2195)
@given(
    st.integers(1, 6),
    st.lists(st.sampled_from(list(STEPS)), min_size=1, max_size=4),
    st.sampled_from(OPTIONS),
    st.integers(0, 999),
)
def test_the_log_is_the_same_without_it(n, steps, options, seed):
    graph = nx.gnp_random_graph(n, 0.6, seed)
    with_it = log_of(graph, steps, seed=seed, **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(calls, "runner_of_next_call", always_calls)
        assert log_of(graph, steps, seed=seed, **options) == with_it


@pytest.mark.parametrize("name", ["trial", "hss", "linial-kw"])
def test_a_lone_call_needs_nothing_else(name, monkeypatch):
    async def program(node):
        node.commit(await call(node, name))

    monkeypatch.delattr(FirstCall, "as_calls")
    monkeypatch.delattr(Calls, "begin")
    graph = nx.karate_club_graph()
    palettes = {vertex: range(1, degree + 2) for vertex, degree in graph.degree}
    direct = localcolor.color(graph, name, palettes=palettes)
    assert localcolor.simulate(graph, program).outputs == direct.coloring
