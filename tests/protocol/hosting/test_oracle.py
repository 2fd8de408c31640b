"""Each kind of call gives what a direct run on the explicit graph gives."""

from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.protocol.hosting.oracle import KINDS, called, direct, real_rounds

SMALL = nx.disjoint_union(nx.lollipop_graph(4, 3), nx.cycle_graph(5))
SMALL.add_node(len(SMALL))
DENSE = nx.barbell_graph(24, 1)


async def chatter(node):
    """Sends and waits at random, commits all that it has seen, and then goes on answering."""
    draw, seen = node.random, [node.neighbors, node.n, node.max_degree, node.id_space]
    for _ in range(draw.randrange(6)):
        for _ in range(draw.randrange(3)):
            some = draw.choices(node.neighbors, k=draw.randint(0, len(node.neighbors)))
            node.broadcast(draw.randrange(100), draw.choice([None, some]))
        until = node.round + draw.choice([0, 1, 1, 2, 5, 1000])
        inbox = await draw.choice([node.sleep_until, node.wait_for_mail])(until)
        seen.append((node.round, tuple(inbox)))
    node.commit(tuple(seen))
    for _ in range(draw.randrange(3)):
        node.send((await node.wait_for_mail())[0][0], draw.randrange(100))


@st.composite
def staggered(draw):
    n, seed = draw(st.integers(1, 9)), draw(st.integers(0, 10**6))
    graph = nx.gnp_random_graph(n, draw(st.sampled_from([0.2, 0.35, 0.7])), seed=seed)
    return graph, draw(st.lists(st.sampled_from([0, 0, 1, 2, 3, 9, 3000]), min_size=n, max_size=n))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(staggered(), st.integers(0, 1000))
def test_any_program_sees_the_mail_and_rounds_of_a_direct_run(kind, case, seed):
    graph, delays = case
    outputs, rounds = direct(graph, chatter, kind, seed)
    run = called(graph, chatter, kind, delays, seed)
    assert run.outputs == outputs
    assert run.calls == {next(iter(run.calls)): rounds}
    assert run.rounds <= max(delays) + real_rounds(kind, rounds)


def assert_equals_direct_run(graph, name, kind, **options):
    delays = Random(name).choices(range(12), k=len(graph))
    outputs, rounds = direct(graph, name, kind, 3, **options)
    run = called(graph, name, kind, delays, 3, **options)
    assert run.outputs == outputs
    assert run.rounds <= max(delays) + real_rounds(kind, rounds)


@pytest.mark.parametrize("kind", ["network", "subgraph", "square", "line"])
@pytest.mark.parametrize("name", BUILT_INS)
def test_every_built_in(name, kind):
    assert_equals_direct_run(SMALL, name, kind)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cube", "strong", "all"])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_coloring_with_keywords_combined(name, kind):
    assert_equals_direct_run(SMALL, name, kind)


@pytest.mark.parametrize("name", ["hss", "hss-fast", "hss-overlap", "hnt"])
def test_leaders_go_on_drawing_after_their_own_commit(name):
    options = {"alpha": 0.5} if name == "hss" else {}
    assert len(localcolor.color(DENSE, name).almost_cliques) == 2
    assert_equals_direct_run(DENSE, name, "network", **options)


@pytest.mark.parametrize("finish", ["ghaffari-kuhn", "rozhon-ghaffari", "network-decomposition"])
def test_the_deterministic_finishes(finish):
    assert_equals_direct_run(SMALL, "beps", "square", trials=0, gather=0, finish=finish)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_two_calls_in_a_row(name):
    """Neither call depends on when the vertices reach it, and no round is lost between them."""

    async def twice(node, spread):
        await node.sleep_until(node.id * 7 % 11 * spread)
        node.commit((await localcolor.call(node, name), await localcolor.call(node, name)))

    together, apart = (
        localcolor.simulate(SMALL, twice, params={"spread": spread}, max_rounds=2**62)
        for spread in (0, 1)
    )
    assert together.outputs == apart.outputs
    first, rounds = direct(SMALL, name, "network")
    assert {v: pair[0] for v, pair in together.outputs.items()} == first
    assert all(together.outputs[u][1] != together.outputs[v][1] for u, v in SMALL.edges)
    assert list(together.calls) == [name, f"{name}#2"] and together.calls[name] == rounds
    assert together.rounds <= sum(together.calls.values())


@settings(max_examples=15)
@given(staggered(), st.sampled_from(list(KINDS)), st.sampled_from(list(KINDS)))
def test_calls_nest(case, outer, inner):
    graph, delays = case
    if KINDS[outer].keys() & KINDS[inner].keys() & {"edges"}:
        inner = "square"

    async def middle(node):
        await node.sleep_until(node.id % 3)
        among = node.neighbors[1:] if "among" in KINDS[inner] else None
        first = await localcolor.call(node, chatter, **KINDS[inner] | {"among": among})
        node.commit((repr(first), await localcolor.call(node, "trial")))

    outputs, _ = direct(graph, middle, outer)
    nested = called(graph, middle, outer, delays).outputs

    def without_colors(value):
        return {k: without_colors(v) for k, v in value.items()} if type(value) is dict else value[0]

    assert without_colors(nested) == without_colors(outputs)


@pytest.mark.parametrize(
    "run",
    [
        {"strict": True, "measure_bits": True},
        {"loss": 0.3, "delay": 2, "synchronizer": True},
        {"ids": dict(enumerate(range(len(SMALL))))},
    ],
    ids=["strict", "synchronizer", "ids"],
)
@pytest.mark.parametrize("kind", ["network", "all"])
def test_options_that_change_nothing(kind, run):
    delays = [v % 4 for v in SMALL]
    plain, other = (called(SMALL, "hss", kind, delays, run=given) for given in (None, run))
    assert (other.outputs, other.rounds) == (plain.outputs, plain.rounds)
    assert (other.messages, other.calls) == (plain.messages, plain.calls)
