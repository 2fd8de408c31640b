"""The Python interface."""

import asyncio
import gc
import json
import logging
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import structlog
import trio

import localcolor
from tests.harness import assert_proper, colored, events, lines_of, logged

KARATE = nx.karate_club_graph()


def test_the_exported_names():
    classes = "AlmostClique Inbox InputError LabelOf ModelError Node OutputError Phase Result"
    functions = "audit call color color_async compare generate read_graph read_log simulate"
    names = f"{classes} RunError Simulation {functions} simulate_async steps".split()
    assert localcolor.__all__ == names
    assert all(getattr(localcolor, name).__name__.endswith(name) for name in names)


def test_any_hashable_labels():
    labels = [1, "1", (1, 2), frozenset("ab"), 2.5, object(), object(), b"x", "\ud800", 10**30]
    result, lines = logged(nx.complete_graph(labels))
    assert set(result.almost_cliques[0].members) == set(labels)
    assert len(json.loads(json.dumps(result.to_json()))["coloring"]) == len(labels)
    assert len({line["vertex"] for line in events(lines, "commit")}) == len(labels)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_directions_repeats_and_loops_are_ignored(kind):
    graph = kind([(0, 1), (1, 0), (0, 1), (1, 2), (2, 2)])
    assert colored(graph).coloring == colored(nx.path_graph(3)).coloring
    assert graph.has_edge(2, 2)


def test_named_colors_come_back_as_given():
    palettes = {v: ["red", "green", ("blue", 1)] for v in range(5)}
    result, lines = logged(nx.cycle_graph(5), palettes=palettes)
    assert set(result.coloring.values()) == set(palettes[0])
    assert {line["color"] for line in events(lines, "commit")} == {"red", "green", "('blue', 1)"}


def test_it_works_inside_a_running_asyncio_loop():
    async def cell():
        return colored(KARATE)

    assert asyncio.run(cell()) == colored(KARATE)


async def test_awaitable_runs_can_overlap():
    results = {}

    async def one(seed):
        results[seed] = await localcolor.color_async(KARATE, seed=seed)

    async with trio.open_nursery() as nursery:
        for seed in range(3):
            nursery.start_soon(one, seed)
    assert results == {seed: colored(KARATE, seed=seed) for seed in range(3)}


@pytest.mark.parametrize("collecting", [True, False])
def test_it_prints_nothing_and_leaves_global_settings_alone(collecting, capfd):
    def state():
        root = logging.getLogger()
        return gc.isenabled(), gc.get_threshold(), structlog.is_configured(), root.handlers[:]

    (gc.enable if collecting else gc.disable)()
    try:
        before = state()
        logged(KARATE, palettes="deg+1")
        with pytest.raises(localcolor.RunError):
            colored(KARATE, max_rounds=1)
        assert state() == before
    finally:
        gc.enable()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("graph", "options", "text"),
    [
        ("graph.col", {}, "read_graph"),
        (KARATE, {"seed": None}, "seed"),
        (KARATE, {"seed": 1.5}, "seed"),
        (KARATE, {"constants": "mine"}, "practical or paper"),
        (KARATE, {"algorithm": print}, "not an async function"),
        (KARATE, {"log_messages": True}, "needs a log"),
    ],
)
def test_bad_input(graph, options, text):
    with pytest.raises(localcolor.InputError, match=text):
        localcolor.color(graph, **options)


def test_an_unknown_option_lists_the_known():
    with pytest.raises(TypeError, match=r"'epsilo'.*epsilon"):
        localcolor.color(KARATE, epsilo=0.1)


def test_a_users_program_may_commit_numpy_integers():
    async def by_id(node):
        node.commit(np.int64(node.input[node.id]))

    result = localcolor.color(graph := nx.complete_graph(4), by_id, seed=np.int64(1))
    assert_proper(graph, json.loads(json.dumps(result.coloring), object_hook=_int_keys))
    assert (result.algorithm, [phase.name for phase in result.phases]) == ("python:by_id", ["main"])


def _int_keys(mapping):
    return {int(key): value for key, value in mapping.items()}


async def test_other_outputs_and_odd_events_reach_the_log(tmp_path):
    async def neighborhood_sum(node):
        node.phase = "add"
        node.broadcast(node.input)
        total = sum(value for _, value in await node.end_round())
        node.log("end", round="mine", ids={2, 1}, huge=2**80, keyed={1: Fraction(1, 2)})
        node.commit(total)

    inputs = dict(KARATE.degree)
    run = await localcolor.simulate_async(
        KARATE, neighborhood_sum, inputs=inputs, log=tmp_path / "l"
    )
    assert run.outputs == {v: sum(inputs[u] for u in KARATE[v]) for v in KARATE}
    assert [phase[:4] for phase in run.phases] == [("add", 1, 1, 2 * 78)]
    lines = lines_of(tmp_path / "l")
    assert [line["output"] for line in events(lines, "commit")] == list(run.outputs.values())
    stamp = {"event": "end_", "round": 1, "phase": "add", "vertex": "0"}
    fields = {"round_": "mine", "ids": [1, 2], "huge": 2**80, "keyed": {"1": 0.5}}
    assert events(lines, "end_")[0] == stamp | fields
