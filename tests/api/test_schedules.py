"""Distance and edge colorings, recoloring and repair, against networkx's conflict graphs."""

from collections import Counter
from itertools import pairwise
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor import InputError, RunError
from localcolor.model.conflicts import conflict_graph
from localcolor.model.graph import from_networkx
from protocol.catalog import ALGORITHMS
from tests.harness import assert_proper, colored
from tests.strategies import graphs, seeds, tight_lists

SHAPES = [(2, False), (3, False), (1, True), (2, True)]
shapes = st.sampled_from(SHAPES)
algorithms = st.sampled_from(["trial", "hss", "linial-kw", "jones-plassmann"])


def conflicts_of(graph, distance, edges):
    """Its edges are named as `graph.edges` names them."""
    if edges:
        written = {frozenset(edge): edge for edge in graph.edges}
        graph = nx.relabel_nodes(nx.line_graph(graph), lambda edge: written[frozenset(edge)])
    return nx.power(graph, distance)


def greedy_pass(graph, coloring, reverse):
    new = {}
    for v in sorted(graph, key=coloring.get, reverse=reverse):
        new[v] = min(set(range(1, len(graph) + 1)) - {new.get(u) for u in graph[v]})
    return new


@given(graphs(10), shapes)
def test_the_conflict_graph_is_that_of_networkx(graph, shape):
    built = conflict_graph(from_networkx(graph)[0], *shape).to_networkx()
    assert nx.utils.graphs_equal(built, conflicts_of(graph, *shape))


@given(graphs(8), shapes, algorithms, seeds, st.sampled_from([None, "random:1000"]))
def test_the_default_palettes_are_deg_plus_one_in_the_conflict_graph(
    graph, shape, algorithm, seed, ids
):
    distance, edges = shape
    options = {"distance": distance, "edges": edges, "ids": ids, "strict": True}
    result = localcolor.color(graph, algorithm, seed=seed, **options)
    assert_proper(conflicts_of(graph, *shape), result.coloring, "deg+1")
    hops = distance + edges
    assert result.virtual_rounds <= result.rounds <= hops * result.virtual_rounds + hops + 2
    assert sum(phase.rounds for phase in result.phases) == result.rounds


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("shape", [(2, False), (1, True)])
def test_every_algorithm_colors_a_conflict_graph(algorithm, shape):
    graph = nx.gnp_random_graph(12, 0.25, seed=3)
    result = localcolor.color(graph, algorithm, distance=shape[0], edges=shape[1], recolor=1)
    assert_proper(conflicts_of(graph, *shape), result.coloring, "deg+1")


@settings(max_examples=20)
@given(graphs(7), shapes, seeds, st.booleans(), st.sampled_from([None, "reversed"]))
def test_lists_and_given_colors_hold_on_a_conflict_graph(graph, shape, seed, lists, ids):
    conflicts = conflicts_of(graph, *shape)
    palettes = tight_lists(conflicts, seed) if lists else None
    options = {"distance": shape[0], "edges": shape[1], "palettes": palettes, "ids": ids}
    whole = localcolor.color(graph, "trial", seed=seed, **options).coloring
    precolor = {v: c if lists else [-c, f"c{c}"][c % 2] for v, c in list(whole.items())[::2]}
    result = localcolor.color(graph, "trial", precolor=precolor, seed=seed + 1, **options)
    assert_proper(conflicts, result.coloring, palettes or "deg+1", precolor)


def test_edges_are_keyed_as_the_graph_has_them_and_found_in_either_order():
    graph = nx.Graph([("c", "a"), ("c", "b"), ("b", "a")])
    result = localcolor.color(graph, edges=True, precolor={("a", "c"): 9})
    assert set(result.coloring) == set(result.round_of) == set(graph.edges)
    assert result.coloring["a", "c"] == result.coloring["c", "a"] == 9
    assert {"source": "c", "target": "a", "color": 9} in result.to_json()["coloring"]
    with pytest.raises(KeyError):
        result.coloring["a", "a"]


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"distance": 2}, "vertices 0 and 1, which are within distance 2, both took color 1"),
        ({"edges": True}, "the adjacent edges 0–1 and 1–2 both took color 1"),
    ],
)
def test_a_users_program_is_verified_on_the_conflict_graph(options, text):
    async def constant(node):
        node.commit(1)

    with pytest.raises(RunError, match=text):
        localcolor.color(nx.path_graph(3), constant, **options)


@pytest.mark.parametrize("options", [{"distance": 2}, {"edges": True}])
def test_damage_is_told_by_vertex_or_edge_and_the_synchronizer_hides_it(options):
    graph = nx.cycle_graph(8)
    plain = localcolor.color(graph, "trial", **options)
    hidden = localcolor.color(graph, "trial", loss=0.2, delay=1, synchronizer=True, **options)
    assert hidden.coloring == plain.coloring
    result = localcolor.color(graph, "trial", crash={0: 1}, max_rounds=100, **options)
    alive = nx.path_graph(range(1, 8))
    assert {*result.coloring, *result.uncolored} == set(alive.edges if result.edges else alive)
    assert result.to_json()["crashed"] == ["0"]


@pytest.mark.parametrize(
    ("options", "size"), [({"distance": 2}, 20_001), ({"edges": True}, 20_000)]
)
def test_the_conflict_graph_of_a_large_star_is_refused_with_its_size(options, size):
    with pytest.raises(InputError, match=f"{size:,} vertices .* {size * (size - 1) // 2:,} edges"):
        localcolor.color(nx.star_graph(20_000), **options)


@given(graphs(), algorithms, seeds, st.integers(1, 3))
def test_recoloring_is_iterated_greedy_and_adds_no_color(graph, algorithm, seed, passes):
    colorings = [colored(graph, algorithm, seed=seed).coloring]
    for number in range(passes + 1):
        colorings.append(greedy_pass(graph, colorings[-1], reverse=number > 0))
    assert colored(graph, algorithm, seed=seed, recolor=passes).coloring == colorings[-1]
    assert all(len({*a.values()}) >= len({*b.values()}) for a, b in pairwise(colorings))


def test_recoloring_only_compacts_where_a_pass_could_add_a_color():
    graph = nx.gnp_random_graph(20, 0.3, seed=1)
    for options in ({"precolor": {0: 2}}, {"palettes": tight_lists(graph, 0)}):
        result = colored(graph, "trial", recolor=3, **options)
        assert result.coloring == colored(graph, "trial", compact=True, **options).coloring
        assert any("only compacts" in note for note in result.notes)
    same = colored(graph, "trial", recolor=3, palettes=dict.fromkeys(graph, tuple("abcdefghijklm")))
    assert same.phases[-1].name == "recolor"


@settings(max_examples=25)
@given(graphs(7), st.sampled_from([(1, False), *SHAPES]), algorithms, seeds)
def test_repair_keeps_a_maximal_set_of_the_old_colors(graph, shape, algorithm, seed):
    conflicts, random = conflicts_of(graph, *shape), Random(seed)
    old = {v: random.choice([1, 2, 3, 99]) for v in conflicts if random.random() < 0.8}
    gone = {("x", "y"): 1} if old else {}
    options = {"distance": shape[0], "edges": shape[1], "strict": True}
    result = localcolor.color(graph, algorithm, repair=old | gone, seed=seed, **options)
    new = result.coloring
    assert set(new) == set(conflicts) and all(new[u] != new[v] for u, v in conflicts.edges)
    assert set(result.changed) == {v for v in old if new[v] != old[v]}
    assert set(result.added) == set(conflicts) - set(old)
    for v in result.changed:
        assert any(new[u] == old.get(u) == old[v] for u in conflicts[v])
    for v in (*result.changed, *result.added):
        assert new[v] == min(set(range(1, 99)) - {new[u] for u in conflicts[v]})


def test_one_vertex_among_many_rivals_gives_way_to_all_unless_its_color_is_given():
    graph, old = nx.star_graph(5), dict.fromkeys(range(6), "red")
    assert localcolor.color(graph, repair=old).changed == (0,)
    result = localcolor.color(graph, repair=old, precolor={0: "red"})
    assert Counter(result.coloring.values()) == {"red": 1, 1: 5}


def test_an_old_color_that_left_the_list_is_replaced():
    palettes = {0: "ab", 1: "abc", 2: "bc"}
    lists, old = {v: list(colors) for v, colors in palettes.items()}, {0: "a", 1: "b", 2: "a"}
    result = localcolor.color(nx.path_graph(3), palettes=lists, repair=old)
    assert (result.coloring, result.changed) == ({0: "a", 1: "b", 2: "c"}, (2,))


def test_default_palettes_follow_the_announced_degree():
    result = localcolor.color(nx.path_graph(40), "trial", known={"max_degree": 9})
    assert 3 < max(result.coloring.values()) <= 10
    vast = localcolor.color(nx.path_graph(9), "trial", known={"max_degree": 2**31}, recolor=1)
    assert vast.colors_used <= 3
