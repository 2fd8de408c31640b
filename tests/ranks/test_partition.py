import importlib.util

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actors.rules import Rules
from localcolor.families.generators import Shape, generate
from localcolor.model.graph import from_networkx
from localcolor.ranks.dealing import shares
from localcolor.ranks.partition import split
from localcolor.ranks.routing import BetweenRanks
from localcolor.running.execution import Job
from tests.strategies import graphs


def shards_of(graph, ranks, owner=None):
    job = Job(from_networkx(graph)[0], [-v for v in graph], None, Rules())
    owner = split(job.graph, ranks).owner if owner is None else np.array(owner, dtype=np.int64)
    return [share.shard(rank) for rank, share in enumerate(shares(job, owner, ranks))]


@given(graphs(most=30), st.integers(1, 5), st.none() | st.randoms())
def test_each_rank_holds_its_own_vertices_and_no_more(graph, ranks, random):
    shards = shards_of(graph, ranks, random and [random.randrange(ranks) for _ in graph])
    assert len(shards) == ranks
    assert sorted(v for shard in shards for v in shard.ids) == list(graph)
    owner = {v: rank for rank, shard in enumerate(shards) for v in shard.ids}
    for shard in shards:
        assert shard.neighbors == [tuple(sorted(graph[v])) for v in shard.ids]
        assert shard.inputs == [-v for v in shard.ids]
        assert shard.remote == {u: owner[u] for u in nx.node_boundary(graph, shard.ids)}


@given(graphs(most=30), st.integers(2, 4), st.randoms(), st.sampled_from([list, sorted]))
def test_a_broadcast_crosses_once_to_each_rank_that_has_a_neighbor(graph, ranks, random, arranged):
    owner = arranged(random.randrange(ranks) for _ in graph)
    for rank, shard in enumerate(shards_of(graph, ranks, owner)):
        transmissions = [(v, tuple(sorted(graph[v])), "hi", "main") for v in shard.ids if graph[v]]
        transport = BetweenRanks()
        transport.rank, transport.size = rank, ranks
        bags = transport.router(shard)(transmissions)
        for other, bag in enumerate(bags):
            there = [
                (v, tuple(u for u in to if owner[u] == other)) for v, to, _, _ in transmissions
            ]
            assert [sent[:2] for sent in bag] == [pair for pair in there if pair[1]]


def test_each_rank_gets_the_data_of_its_own_edges():
    graph = nx.gnm_random_graph(12, 20, seed=1, directed=True)
    nx.set_edge_attributes(graph, {(u, v): u * v for u, v in graph.edges}, "weight")
    for shard in shards_of(graph, 3, [v % 3 for v in graph]):
        for at, (v, neighbors) in enumerate(zip(shard.ids, shard.neighbors, strict=True)):
            assert list(shard.edges().attributes(at)) == [{"weight": u * v} for u in neighbors]
            assert shard.edges().successors(at, neighbors) == tuple(sorted(graph.succ[v]))
            assert shard.edges().predecessors(at, neighbors) == tuple(sorted(graph.pred[v]))


def cut(graph, owner):
    low, high = graph.edges()
    return np.mean(owner[low] != owner[high])


@pytest.mark.parametrize(
    ("family", "shape"), [("planted", Shape(count=8, size=30)), ("geometric", Shape(n=2000))]
)
def test_metis_splits_a_graph_whose_ids_hide_its_good_cuts(family, shape):
    pytest.importorskip("pymetis")
    graph = generate(family, shape)
    owner, how = split(graph, 4)
    assert how == "split among 4 ranks by METIS." and cut(graph, owner) < 0.05
    assert np.bincount(owner) == pytest.approx([graph.n / 4] * 4, rel=0.02)


@pytest.mark.parametrize(
    ("family", "shape", "ranks"),
    [
        ("watts-strogatz", Shape(n=2000, p=0.01), 2),  # Blocks cut little.
        ("regular", Shape(n=2000), 2),  # Every split cuts much.
        ("star", Shape(n=2000), 2),
        ("geometric", Shape(n=2000), 64),  # Too many ranks would wait.
    ],
)
def test_blocks_are_used_where_metis_would_not_pay(family, shape, ranks):
    graph = generate(family, shape)
    owner, how = split(graph, ranks)
    assert "in blocks of IDs, as METIS would cost more" in how and (np.diff(owner) >= 0).all()
    assert int(how.partition("about ")[2].partition("%")[0]) == pytest.approx(
        100 * cut(graph, owner), abs=4
    )


def test_blocks_give_the_hubs_rank_fewer_vertices():
    graph = generate("barabasi-albert", Shape(n=2000))
    owner = split(graph, 8).owner
    work = np.bincount(owner, weights=graph.degrees + 8)
    assert work.max() < 1.1 * work.min() and (owner == 0).sum() < 0.5 * (owner == 7).sum()


def test_the_lack_of_pymetis_is_named(monkeypatch):
    graph = generate("planted", Shape(count=8, size=30))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert split(graph, 2).how.endswith("blocks of IDs, as pymetis is not installed.")
