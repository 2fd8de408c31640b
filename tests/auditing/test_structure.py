import math
from fractions import Fraction
from itertools import combinations_with_replacement

import networkx as nx
import pytest
from hypothesis import given

from localcolor.auditing.ground_truth import DenseVerdict, Elected
from localcolor.auditing.structure import CHECKS
from tests.auditing.states import claiming, finding, ground_of, near_threshold, observed, planted

K = nx.complete_graph


def by_networkx(graph, epsilon=Fraction(19, 100)):
    need = (1 - epsilon) * max(degree for _, degree in graph.degree)
    friends = nx.Graph(e for e in graph.edges if len(set(nx.common_neighbors(graph, *e))) >= need)
    dense = friends.subgraph(v for v, count in friends.degree if count >= need)
    return sorted(map(sorted, nx.connected_components(dense)))


@given(near_threshold())
def test_the_worst_values_are_those_that_networkx_finds(graph):
    truth, cliques = ground_of(graph), by_networkx(graph)
    found = truth.decomposition
    assert found.almost_cliques() == {members[0]: members for members in cliques}
    dense, around = set().union(*cliques), {v: set(graph[v]) for v in graph}
    distance = dict(nx.all_pairs_shortest_path_length(graph))
    pairs = [pair for members in cliques for pair in combinations_with_replacement(members, 2)]
    homes = [(v, set(members)) for members in cliques for v in members]
    expected = {
        "shared_neighbors": min((len(around[u] & around[v]) for u, v in pairs), default=None),
        "weak_diameter": max((distance[u][v] for u, v in pairs), default=None),
        "external_degree": max((len(around[v] & dense - c) for v, c in homes), default=None),
        "anti_degree": max((len(c - around[v]) for v, c in homes), default=None),
        "size": max(map(len, cliques), default=None),
    }
    for name, value in expected.items():
        result = finding(CHECKS, name, truth, found)
        assert (result.worst and result.worst.value) == value, name
        assert result.status == ("holds" if cliques else "precondition not met"), name


def test_the_bounds_are_exact_decimals():
    truth = ground_of(K(101))
    names = ["shared_neighbors", "weak_diameter", "external_degree", "anti_degree", "size"]
    bounds = [finding(CHECKS, name, truth, truth.decomposition).worst.bound for name in names]
    assert bounds == [62, 2, 19, 57, 157]


@pytest.mark.parametrize(
    ("name", "graph", "cliques", "value", "vertex"),
    [
        ("shared_neighbors", nx.barbell_graph(10, 0), [[*range(10), 10]], 0, 9),
        ("weak_diameter", nx.path_graph(6), [[1, 2, 5]], 4, 1),
        ("weak_diameter", nx.disjoint_union(K(9), K(9)), [range(18)], math.inf, 0),
        ("external_degree", K(20), [range(15), range(15, 20)], 15, 15),
        ("anti_degree", nx.lollipop_graph(10, 2), [range(12)], 11, 11),
        ("size", nx.barbell_graph(10, 0), [range(20)], 20, 0),
    ],
)
def test_false_almost_cliques_fail(name, graph, cliques, value, vertex):
    result = finding(CHECKS, name, ground_of(graph), claiming(*cliques))
    assert (result.status, result.worst.value, result.worst.vertex) == ("fails", value, vertex)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda found, v: found.verdicts.update({v: found.verdicts[v]._replace(dense=False)}),
        lambda found, v: found.verdicts.update({v: DenseVerdict(True, 99)}),
        lambda found, v: found.elections.update({v: found.elections[v]._replace(leader=v)}),
        lambda found, v: found.elections.update({v: Elected(found.elections[v].leader, 1)}),
        lambda found, v: found.elections.pop(v),
    ],
    ids=["verdict", "friends", "leader", "size", "no election"],
)
def test_one_wrong_conclusion_fails(spoil):
    truth, trace = observed(planted())
    found = trace.decomposition
    assert finding(CHECKS, "decomposition", truth, found).status == "holds"
    spoil(found, vertex := max(found.elections))
    result = finding(CHECKS, "decomposition", truth, found)
    assert (result.status, result.worst.value, result.worst.vertex) == ("fails", 1, vertex)


def test_a_dense_vertex_fails_only_in_a_locally_sparse_graph():
    sparse = ground_of(nx.complete_bipartite_graph(8, 8))
    assert finding(CHECKS, "locally_sparse", sparse, sparse.decomposition).status == "holds"
    result = finding(CHECKS, "locally_sparse", sparse, claiming([3]))
    assert (result.status, result.worst.vertex) == ("fails", 3)
    result = finding(CHECKS, "locally_sparse", ground_of(K(9)), claiming(range(9)))
    assert (result.status, result.worst.value) == ("precondition not met", 9)


@pytest.mark.parametrize(("epsilon", "met"), [("0.05", True), ("0.06", False)])
def test_local_sparsity_is_compared_with_twice_epsilon(epsilon, met):
    graph = nx.complete_multipartite_graph(*[3] * 7)
    assert 1 - max(nx.triangles(graph).values()) / math.comb(18, 2) == pytest.approx(2 / 17)
    truth = ground_of(graph, epsilon=epsilon)
    assert (finding(CHECKS, "locally_sparse", truth, truth.decomposition).unmet == ()) is met
