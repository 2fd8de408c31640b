import networkx as nx
import pytest

from localcolor import read_graph
from localcolor.families.generators import FAMILIES
from tests.harness import cli, colored, generated


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_written_and_read_back(family, tmp_path):
    assert cli("generate", family, "--out", tmp_path / "g.graphml").exit_code == 0
    graph, expected = read_graph(tmp_path / "g.graphml"), generated(family)
    assert graph.number_of_edges() and nx.to_dict_of_lists(graph) == nx.to_dict_of_lists(expected)


@pytest.mark.parametrize("name", ["g.col", "g.csv", "g.graphml"])
def test_directions_weights_and_positions_are_written(name, tmp_path):
    cli("generate", "cycle", "-n", 4, "--oriented", "--weights", "--out", tmp_path / name)
    graph = read_graph(tmp_path / name, directed=True)
    assert list(graph.edges) == [("1", "2"), ("2", "3"), ("3", "4"), ("4", "1")]
    assert sorted(weight for *_, weight in graph.edges(data="weight")) == [1, 2, 3, 4]
    assert graph.nodes["2"] == ({"x": 1, "y": 0} if name == "g.graphml" else {})


def test_output_pipes_into_run():
    result = cli("run", "-", input=cli("generate", "karate").stdout)
    assert "34 vertices, 78 edges, Δ = 17" in result.stdout


def test_the_seed_fixes_the_graph():
    first, again, other = (cli("generate", "gnp", "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("count", [2, 3, 6])
def test_planted_has_the_shape_asked_for(count):
    graph = generated("planted", count=count, size=90, missing=0.015, external=3, background=90)
    cliques = [set(members) for _, members in colored(graph).almost_cliques]
    assert len(graph) == 90 * count + 90 and list(map(len, cliques)) == [90] * count
    members = set().union(*cliques)
    for clique in cliques:
        assert nx.density(graph.subgraph(clique)) == pytest.approx(0.985, abs=0.007)
        external = [len(members.intersection(graph[v]) - clique) for v in clique]
        assert max(external) == 3 and sum(external) > 2.8 * 90


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["regular", "-n", 5, "--degree", 3], "no regular graph with n = 5, degree = 3"),
        (["path", "--size", 5], "--size does not apply to path"),
        (["complete", "-n", 10**6], "limit"),
        (["gnp", "--p", "nan"], "--p must be a number"),
        (["planted", "--missing", 2], "--missing"),
    ],
)
def test_impossible_graphs_are_refused(arguments, text):
    result = cli("generate", *arguments)
    assert (result.exit_code, result.stdout) == (2, "") and text in result.stderr
