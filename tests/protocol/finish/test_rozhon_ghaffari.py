"""The network decomposition, and the coloring that follows it."""

import math
from collections import defaultdict
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given

from protocol.finish.clustering import class_schedule
from tests.harness import colored, events, logged
from tests.strategies import graphs, seeds, tight_lists

NO_TRIALS = {"trials": 0, "alpha": 0, "dense_steps": 0, "finish": "rozhon-ghaffari"}


def check_decomposition(graph):
    """Replay each class of the high and of the low set, bit by bit. Returns the dropouts."""
    result, lines = logged(graph, **NO_TRIALS)
    high = {int(line["vertex"]): line["high"] for line in events(lines, "split")}
    stages = defaultdict(list)
    for line in lines:
        if line["event"] in ("join", "dropout", "cluster"):
            stages[high[int(line["vertex"])], line["stage"]].append(line)
    assert all(stage <= math.log2(len(graph)) + 1 for _, stage in stages)
    for stage in stages.values():
        check_class(graph, stage, result)
    return len(events(lines, "dropout"))


def check_class(graph, stage, result):
    schedule = class_schedule(len(graph), len(graph))
    label = {int(line["vertex"]): int(line["vertex"]) for line in stage}
    entered, depth = len(label), {(v, v): 0 for v in label}
    for bit in range(schedule.bits):
        for line in (line for line in stage if line.get("bit") == bit):
            vertex, root = int(line["vertex"]), int(line["root"])
            assert label.pop(vertex) >> bit & 1 and not root >> bit & 1
            if line["event"] == "join":
                parent = int(line["parent"])
                assert graph.has_edge(vertex, parent) and label[parent] == root
                assert (vertex, root) not in depth
                label[vertex], depth[vertex, root] = root, depth[parent, root] + 1
        live_edges = graph.subgraph(label).edges
        assert all((label[u] ^ label[v]) % 2 ** (bit + 1) == 0 for u, v in live_edges)
    final = events(stage, "cluster")
    assert label == {int(line["vertex"]): int(line["root"]) for line in final}
    assert all(label[u] == label[v] for u, v in graph.subgraph(label).edges)
    assert 2 * len(label) >= entered
    assert max(depth.values()) <= schedule.depth
    assert all(result.round_of[v] <= final[0]["round"] + 2 * schedule.depth for v in label)


@given(graphs(most=24))
def test_invariants_on_small_graphs(graph):
    assert check_decomposition(graph) <= len(graph)


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(500),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 20)),
        nx.random_labeled_tree(600, seed=1),
        nx.random_geometric_graph(400, 0.07, seed=1),
    ],
    ids=["path", "grid", "tree", "geometric"],
)
def test_invariants_where_clusters_refuse(graph):
    assert check_decomposition(graph) > 0


@given(graphs(most=20), seeds)
def test_tight_lists(graph, seed):
    result = colored(graph, palettes=tight_lists(graph, seed), strict=True, **NO_TRIALS)
    assert all(result.phase_of[v] == "deterministic" for v in graph if graph.degree(v))


def test_the_finish_uses_no_randomness():
    graph = nx.random_regular_graph(4, 100, seed=1)
    assert colored(graph, seed=1, **NO_TRIALS).coloring == colored(graph, **NO_TRIALS).coloring


def test_the_high_set_goes_first():
    graph = nx.barabasi_albert_graph(200, 2, seed=1)
    rounds = colored(graph, **NO_TRIALS).round_of
    high = {v for v, degree in graph.degree if degree > math.log(200)}
    assert max(rounds[v] for v in high) < min(rounds[v] for v in set(graph) - high)


@pytest.mark.slow
def test_a_sparse_graph_of_2000_vertices_goes_there_whole():
    result = colored(nx.random_regular_graph(6, 2000, seed=1), **NO_TRIALS)
    assert set(result.phase_of.values()) == {"deterministic"}
    assert result.active_rounds < result.rounds / 1000


@pytest.mark.slow
def test_rounds_on_sorted_paths_grow_polylogarithmically():
    """Letting local minima choose first would take n rounds here, all of them active."""
    sizes = [2**6, 2**8, 2**10, 2**12]
    results = [colored(nx.path_graph(n), **NO_TRIALS) for n in sizes]
    scaled = [r.rounds / math.log2(n) ** 7 for r, n in zip(results, sizes, strict=True)]
    assert max(scaled) < 2 * min(scaled)
    growth = [after.rounds / before.rounds for before, after in pairwise(results)]
    assert growth == sorted(growth, reverse=True) and growth[-1] < 4
    assert results[-1].active_rounds < 3 * results[-2].active_rounds
