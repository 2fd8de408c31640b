import math
from collections import defaultdict

import networkx as nx
import pytest

from protocol.basics.state import State
from protocol.finish.network_decomposition import finish, level_schedule, rounds
from tests.harness import colored, events, logged
from tests.strategies import tight_lists

GRAPHS = {
    "regular": nx.random_regular_graph(5, 400, seed=1),
    "hubs": nx.barabasi_albert_graph(200, 4, seed=1),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(14, 14)),
    "clique": nx.complete_graph(24),
}


def levels(lines):
    """For each level, every vertex's tree and every root's fate."""
    found = defaultdict(lambda: ({}, {}))
    for kind, event in enumerate(("tree", "fate")):
        for line in events(lines, event):
            found[line["level"]][kind][line["vertex"]] = line
    return found


@pytest.mark.parametrize("ids", [None, "random:2^256"])
@pytest.mark.parametrize("name", GRAPHS)
def test_every_level_keeps_its_promises(name, ids):
    graph = nx.relabel_nodes(GRAPHS[name], str)
    result, lines = logged(graph, "network-decomposition", ids=ids, palettes=tight_lists(graph, 1))
    found, radius = levels(lines), 0
    assert len(found) >= 2
    for number, (trees, fates) in sorted(found.items()):
        d, root = 2 ** (number + 1), {v: line["root"] for v, line in trees.items()}
        for v, line in trees.items():
            assert line["depth"] <= radius and (line["parent"] is None) == (v == root[v])
            if above := line["parent"]:
                assert graph.has_edge(v, above) and root[above] == root[v]
                assert trees[above]["depth"] == line["depth"] - 1
        clusters = nx.empty_graph(fates)
        clusters.add_edges_from((root[u], root[v]) for u, v in graph.subgraph(trees).edges)
        clusters.remove_edges_from(list(nx.selfloop_edges(clusters)))
        centers = {c for c, fate in fates.items() if fate["root"] == c}
        assert len(centers) <= 2 * len(fates) / d
        for c, fate in fates.items():
            assert (fate["degree"], fate["limit"]) == (clusters.degree(c), d)
            if fate["root"] is None:
                assert clusters.degree(c) < d and fate["number"] < 4 * d
                assert all(fates[other]["number"] != fate["number"] for other in clusters[c])
            else:
                assert fate["root"] in centers
                assert nx.shortest_path_length(clusters, c, fate["root"]) <= 2
        staying = {v: fates[root[v]]["root"] for v in trees if fates[root[v]]["root"]}
        later = found[number + 1][0] if staying else {}
        assert staying == {v: line["root"] for v, line in later.items()}
        radius = 5 * radius + 2
    assert result.rounds <= rounds(len(graph), 2**256 if ids else len(graph), len(graph))


def test_clusters_that_are_picked_often_are_centers_without_a_claim():
    """All pick the four least. In K17 those are picked 16 times, which is not more than d²."""
    for size, count in ((17, 1), (18, 4)):
        _, fates = levels(logged(nx.complete_graph(size), "network-decomposition")[1])[1]
        assert sum(fate["root"] == root for root, fate in fates.items()) == count


def test_the_time_depends_on_the_component_and_not_on_n():
    small = nx.complete_graph(6)
    crowd = nx.disjoint_union(small, nx.empty_graph(1000))
    alone, among = (colored(g, "network-decomposition", ids="random:2^64") for g in (small, crowd))
    assert alone.rounds == among.rounds <= rounds(6, 2**64, 5)


def test_groups_take_each_level_in_turn():
    async def program(node):
        await finish(State(node), node.id % 2, 2)

    graph = nx.gnp_random_graph(90, 0.15, seed=1)
    result, lines = logged(graph, program, palettes=tight_lists(graph, 2))
    start = 0
    for number, (trees, _) in sorted(levels(lines).items()):
        length = level_schedule(number, 90).rounds
        for v, line in trees.items():
            assert (line["round"] - start) // length == int(v) % 2 == int(line["root"]) % 2
        start += 2 * length
    assert number > 1 and result.rounds <= start


@pytest.mark.parametrize("algorithm", ["hss", "beps"])
def test_as_a_finish(algorithm):
    graph = nx.gnp_random_graph(150, 0.06, seed=1)
    options = {"trials": 0, "gather": 0, "palettes": tight_lists(graph, 3)}
    result, lines = logged(graph, algorithm, finish="network-decomposition", **options)
    survivors = {str(v) for v in graph if result.phase_of[v] == "deterministic"}
    assert survivors == set(levels(lines)[1][0]) and len(survivors) > 5


def test_the_schedule_grows_as_two_to_the_root_of_log_n():
    for bits in (16, 64, 256, 1024):
        exponent = math.log2(rounds(2**bits, 2**bits, 2**bits)) / math.sqrt(bits)
        assert 6 < exponent < 9
