"""The built-ins' light streams give the numbers of `random.Random`."""

from random import Random

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import localcolor
from localcolor import steps
from localcolor.running import streams
from tests.actors.rig import watched
from tests.harness import colored, generated

calls = st.one_of(
    st.tuples(st.just("choice"), st.sampled_from([1, 2, 9, 17, 2**32 - 1, 2**32]).map(range)),
    st.just(("random",)),
)
IDS = [0, 9, 10, 11, 999, 1000, 123_456, 10**7]


@settings(max_examples=10)
@given(st.integers(-(2**63), 2**64 - 1), st.lists(calls, max_size=40))
@example(0, [("choice", range(9))] * 40)
@example(7, [("choice", range(15)), *[("random",)] * 20])
def test_the_numbers_are_those_of_the_real_generator(seed, script):
    stream_at = streams.of_shard(seed, IDS)
    for position, id in enumerate(IDS):
        ours, real = stream_at(position), Random(f"{seed}/{id}")
        for name, *arguments in [*script, ("getrandbits", 70), ("choice", "abc"), ("random",)]:
            assert getattr(ours, name)(*arguments) == getattr(real, name)(*arguments)


@pytest.mark.parametrize("algorithm", ["hss", "hss-fast", "hnt", "luby"])
def test_a_run_is_the_same_with_them(algorithm, monkeypatch):
    graph = generated("planted", count=2, size=30, missing=0, background=60)
    plain = colored(graph, algorithm)
    monkeypatch.setattr(streams, "FEWEST_VERTICES", 0)
    monkeypatch.setattr(streams, "_BATCH", 70)
    assert colored(graph, algorithm) == plain


def test_users_programs_get_the_real_generator(monkeypatch):
    monkeypatch.setattr(streams, "FEWEST_VERTICES", 0)

    async def program(node):
        node.commit(1 if type(node.random) is Random else None)

    @steps.variant
    async def variant(state):
        await program(state.node)

    for function in (program, variant):
        assert localcolor.color(nx.empty_graph(2), function).colors_used == 1


def test_a_users_program_gets_a_real_generator_and_a_built_in_the_short_stream():
    async def program(node):
        stream = node.random_for_built_in if node.id else node.random
        node.commit((type(stream), stream.random(), node.random.random()))

    outcome, _ = watched(program, nx.path_graph(2), streams=streams.of_shard, built_in=False)
    for vertex, kind in enumerate([Random, streams.Stream]):
        real = Random(f"0/{vertex}")
        assert outcome.commits[vertex][0] == (kind, real.random(), real.random())
