"""What the vertices conclude, against a central computation from the paper's definitions."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from actors.node import Inbox
from localcolor import read_graph
from protocol.basics import idsets
from protocol.paper import decomposition
from protocol.paper.decomposition import Circle, Dense, Groups
from tests.harness import colored, events, logged
from tests.shared_graphs import SHARED, expected_rows, needs_shared
from tests.strategies import near_threshold


def almost_cliques(graph, epsilon=Fraction(19, 100)):
    """Common neighbors are the entries of the squared adjacency matrix."""
    bound = math.ceil((1 - epsilon) * max(degree for _, degree in graph.degree))
    names = list(graph)
    large = [at for at, v in enumerate(names) if graph.degree[v] >= bound]
    rows = nx.to_scipy_sparse_array(graph, weight=None, dtype=float)[large].toarray()
    friends = (rows @ rows.T >= bound) & (rows[:, large] > 0)
    dense = np.flatnonzero(friends.sum(axis=1) >= bound)
    count, part = connected_components(friends[dense][:, dense], directed=False)
    return {frozenset(names[large[at]] for at in dense[part == one]) for one in range(count)}


def assert_exact(graph, result, order=int):
    found = result.almost_cliques
    assert {frozenset(clique.members) for clique in found} == almost_cliques(graph)
    assert all(clique.leader == min(clique.members, key=order) for clique in found)
    assert result.phases[0].rounds <= 4


@pytest.mark.parametrize("bitmaps", [True, False])
def test_random_graphs_near_the_threshold(bitmaps, monkeypatch):
    monkeypatch.setattr(idsets, "_BITMAP_IDS_PER_NEIGHBOR", 256 * bitmaps)
    mixed = relayed = 0
    for seed in range(40):
        graph = near_threshold(seed)
        result, lines = logged(graph, seed=seed)
        assert_exact(graph, result)
        sizes = {str(clique.leader): len(clique.members) for clique in result.almost_cliques}
        for line in events(lines, "election"):
            vertex, leader = int(line["vertex"]), int(line["leader"])
            assert line["size"] == sizes[line["leader"]]
            far = vertex != leader and not graph.has_edge(vertex, leader)
            common = min(nx.common_neighbors(graph, vertex, leader)) if far else None
            assert line["relay"] == (str(common) if far else None)
            relayed += far
        mixed += 0 < sum(sizes.values()) < len(graph)
    assert mixed >= 15 and relayed >= 15


@pytest.mark.slow
@pytest.mark.parametrize("row", expected_rows())
def test_published_graphs(row):
    graph = read_graph(SHARED / row["file"])
    result = colored(graph)
    assert len(result.almost_cliques) == int(row["almost_cliques"])
    assert sum(len(clique.members) for clique in result.almost_cliques) == int(row["dense"])
    assert result.rounds <= 60
    if row["format"] in ("dimacs", "edgelist"):
        assert_exact(graph, result)


@needs_shared
def test_a_long_chain_of_friends_is_one_almost_clique():
    result = colored(read_graph(SHARED / "friend-chain.col"))
    assert result.almost_cliques == (("3", ("3", "8", "28", "37")),)


@needs_shared
def test_sparse_friends_join_no_almost_cliques():
    result = colored(read_graph(SHARED / "lone-dense.col"))
    assert result.almost_cliques == (("22", ("22",)), ("31", ("31",)))


@pytest.mark.parametrize("epsilon", [None, 0.19, "0.19", Fraction(19, 100)])
def test_epsilon_is_an_exact_decimal(epsilon):
    """In floating point, (1 − 0.19) · 300 is above the 243 neighbors that K₂₄₅'s edges share."""
    graph = nx.disjoint_union(nx.complete_graph(245), nx.star_graph(300))
    assert colored(graph, epsilon=epsilon).almost_cliques == ((0, tuple(range(245))),)


def test_hss_fast_reaches_the_same_almost_cliques():
    finished = 0
    for seed in range(15):
        graph = near_threshold(seed)
        result = colored(graph, "hss-fast", seed=seed)
        if result.rounds >= 4:
            assert_exact(graph, result)
            finished += bool(result.almost_cliques)
    assert finished >= 5


def test_the_counts_are_reported_even_if_no_vertex_has_a_friend():
    graph = nx.cycle_graph(9)
    for result in (colored(graph), logged(graph)[0]):
        assert (result.details["dense_vertices"], result.details["most_friends"]) == (0, 0)
    assert "dense_vertices" not in colored(graph, constants="paper").details


def test_only_the_groups_that_are_read_are_merged(monkeypatch):
    """On a clique, the groups of the two least neighbors name every member as heard."""
    merged_by = []

    def counted(form, circles):
        merged_by.append({*range(50)}.difference(circles).pop())
        return idsets.merged(form, circles)

    monkeypatch.setattr(decomposition, "merged", counted)
    assert len(colored(nx.complete_graph(50)).almost_cliques) == 1
    assert sorted(merged_by) == [0, 1, 2]


def test_groups_cross_to_another_rank_without_the_mail_of_their_sender():
    circles = {1: {1, 2}, 2: {2, 3}, 7: {7, 8}}
    mail = Inbox([(5, Dense()), *((v, Circle(frozenset(ids))) for v, ids in circles.items())])
    data = pickle.dumps(Groups(idsets.FROZENSET, mail, frozenset({1, 2, 5, 7})))
    assert pickle.loads(data).groups == (({7, 8}, {7}), ({1, 2, 3}, {1, 2}))
    assert b"Circle" not in data and b"Dense" not in data
