"""The examples for a course, against networkx and against Hirvonen and Suomela's figures."""

import runpy
from collections import defaultdict
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from tests.harness import events, lines_of
from tests.shared_graphs import ROOT
from tests.strategies import graphs, seeds

EXAMPLES = ROOT / "docs" / "examples"
quickly = settings(max_examples=15)
connected = graphs(12).filter(lambda graph: graph and nx.is_connected(graph))


def run(graph, example, **options):
    """With the example's own check."""
    path = EXAMPLES / f"{example.partition(':')[0]}.py"
    program = f"{path}:{example.partition(':')[2]}"
    return localcolor.simulate(graph, program, check=f"{path}:check", strict=True, **options)


def max_degree(graph):
    return max((degree for _, degree in graph.degree), default=0)


def test_cole_and_vishkins_step_has_the_books_values():
    shorter = runpy.run_path(str(EXAMPLES / "cole_vishkin.py"))["shorter"]
    assert [shorter(123, 47), shorter(47, 107), shorter(47, 111)] == [4, 5, 12]


@quickly
@given(st.integers(3, 40), st.sampled_from([nx.path_graph, nx.cycle_graph]), seeds)
def test_ids_of_128_bits_take_seven_rounds(n, family, seed):
    graph = family(n, nx.DiGraph)
    found = run(graph, "cole_vishkin:three_colors", ids="random:2^128", seed=seed)
    assert found.rounds == 7 and set(found.outputs.values()) <= {1, 2, 3}
    assert all(found.outputs[u] != found.outputs[v] for u, v in graph.edges)


@quickly
@given(st.integers(1, 7), st.integers(1, 7), seeds)
def test_matching_in_a_two_colored_graph(left, right, seed):
    graph = nx.bipartite.random_graph(left, right, 0.4, seed=seed)
    sides = {v: side + 1 for v, side in graph.nodes(data="bipartite")}
    found = run(graph, "two_colored_matching:matching", inputs=sides, ports="random", seed=seed)
    assert found.rounds <= 2 * max_degree(graph) + 1
    assert nx.is_maximal_matching(graph, {(u, v) for u, v in found.outputs.items() if v and u < v})


@quickly
@given(graphs(10).filter(len), seeds)
def test_the_cover_is_at_most_three_times_the_least(graph, seed):
    found = run(graph, "vertex_cover:vertex_cover", ports="random", seed=seed)
    least = len(graph) - nx.max_weight_clique(nx.complement(graph), None)[1]
    assert least <= sum(found.outputs.values()) <= 3 * least
    assert found.rounds <= 2 * max_degree(graph) + 1


@quickly
@given(connected, seeds)
def test_leader_election_within_congest(graph, seed):
    found = run(graph, "leader:leader", ids="random:1000", seed=seed, congest=32)
    assert sum(found.outputs.values()) == 1 and found.rounds <= 3 * nx.diameter(graph) + 2


@quickly
@given(connected, seeds)
def test_all_distances_within_congest(graph, seed):
    found = run(graph, "shortest_paths:distances", ids="random:1000", seed=seed, congest=48)
    assert found.outputs == {v: nx.shortest_path_length(graph, v) for v in graph}
    assert found.rounds <= 4 * len(graph) + 4 * nx.diameter(graph)


@quickly
@given(graphs(12).filter(len), st.randoms(use_true_random=False))
def test_boruvka_with_equal_weights_too(graph, random):
    nx.set_edge_attributes(graph, {edge: random.randint(1, 4) for edge in graph.edges}, "weight")
    found = run(graph, "boruvka:spanning_tree", ids="random")
    weight = sum(graph[u][v]["weight"] for u in graph for v in found.outputs[u]) / 2
    assert weight == nx.minimum_spanning_tree(graph).size("weight")


def test_boruvka_needs_no_higher_limit_on_rounds():
    graph = nx.les_miserables_graph()
    assert run(graph, "boruvka:spanning_tree").rounds > 1000 + len(graph)


def test_events_that_draw_together_share_no_variable(tmp_path):
    graph = nx.relabel_nodes(nx.random_regular_graph(6, 120, seed=2), str)
    run(graph, "local_lemma:both_colors", log=tmp_path / "run.jsonl", seed=1)
    chosen, drew = defaultdict(list), defaultdict(set)
    for line in events(lines := lines_of(tmp_path / "run.jsonl"), "chosen"):
        chosen[line["round"] + 1].append(line["vertex"])
    for line in events(lines, "drew"):
        drew[line["round"]].add(line["vertex"])
    assert chosen and drew == {r: {u for v in chosen[r] for u in graph[v]} for r in chosen}
    for together in chosen.values():
        assert not any(set(graph[u]) & set(graph[v]) for u, v in combinations(together, 2))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_each_check_can_reject(path, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    graph = nx.Graph([(0, 1, {"weight": 1})])
    nx.set_node_attributes(graph, {0: 0, 1: 1}, "id")
    wrong = {"boruvka": [], "cole_vishkin": 1, "local_lemma": 1}.get(path.stem)
    with pytest.raises(AssertionError):
        runpy.run_path(str(path))["check"](graph, {0: wrong, 1: wrong})
    assert f"examples/{path.name}" in (ROOT / "docs" / "course.md").read_text("utf-8")
