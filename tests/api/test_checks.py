"""Naming a vertex in an output, and judging outputs by a problem or by a user's function."""

from collections import namedtuple

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor import InputError, LabelOf, RunError
from tests.harness import cli, lines_of
from tests.strategies import graphs

Link = namedtuple("Link", "to weight")
PATH = nx.path_graph("abcd")


async def echo(node):
    node.commit(node.input)


def accepts(graph, outputs, check):
    try:
        return localcolor.simulate(graph, echo, inputs=outputs, check=check).valid
    except RunError as error:
        assert str(error).startswith("the outputs are not a ")
        return False


@pytest.mark.slow
@settings(max_examples=60)
@given(graphs(5), st.data())
def test_each_problem_is_judged_as_networkx_judges_it(graph, data):
    members = {v for v in graph if data.draw(st.booleans())}
    right = nx.is_dominating_set(graph, members) and not graph.subgraph(members).edges
    assert accepts(graph, {v: v in members for v in graph}, "mis") == right

    partners = {v: data.draw(st.sampled_from([None, *graph[v]])) for v in graph}
    pairs = {v: u for v, u in partners.items() if u is not None}
    right = all(pairs.get(u) == v for v, u in pairs.items())
    assert accepts(graph, partners, "matching") == (right and nx.is_maximal_matching(graph, pairs))

    colors = {v: data.draw(st.sampled_from([0, 1, "red"])) for v in graph}
    right = all(colors[u] != colors[v] for u, v in graph.edges)
    assert accepts(graph, colors, "coloring") == right


@pytest.mark.parametrize(
    ("check", "outputs", "culprits", "text"),
    [
        ("mis", [True, False, True, True], "cd", "the neighbors c and d are both in the set"),
        ("mis", [True, False, False, False], "c", "neither vertex c nor any of its neighbors"),
        ("mis", [True, False, "no", False], "c", "vertex c committed 'no', and not True or False"),
        ("matching", ["b", "a", None, None], "cd", "the neighbors c and d are both unmatched"),
        ("matching", ["b", "c", "b", None], "ab", "vertex a chose b, but b chose c"),
        ("matching", ["d", "c", "b", "a"], "a", "committed 'd', which is not a neighbor's label"),
        ("matching", [[1], "c", "b", None], "a", "localcolor.LabelOf"),
        ("mis", [10**5000, False, True, False], "a", "a value of type int that cannot be printed"),
        ("coloring", [1, 2, 2, 1], "bc", "the neighbors b and c both took color 2"),
        ("coloring", [1, None, 1, [2]], "b", "vertex b committed None, which is no color"),
    ],
)
def test_a_rejection_names_the_vertices_and_fails_the_log(tmp_path, check, outputs, culprits, text):
    log, inputs = tmp_path / "run.jsonl", dict(zip(PATH, outputs, strict=True))
    with pytest.raises(RunError) as raised:
        localcolor.simulate(PATH, echo, inputs=inputs, check=check, log=log)
    start, *_, end = lines_of(log)
    assert text in str(raised.value) and (start["problem"], start["check"]) == (check, check)
    assert (end["status"], end["error"]) == ("failed", str(raised.value))
    assert end["culprits"] == list(culprits)


@pytest.mark.parametrize("check", ["mis", lambda graph, outputs: False])
def test_a_rejection_under_faults_is_not_valid_in_the_log_either(tmp_path, check):
    inputs, log = dict.fromkeys(PATH, True), tmp_path / "run.jsonl"
    run = localcolor.simulate(PATH, echo, inputs=inputs, check=check, loss=0.5, log=log)
    end = lines_of(log)[-1]
    assert (run.valid, end["valid"], end["stopped"]) == (False, False, run.stopped) and run.stopped


def test_a_built_in_meets_its_own_check_and_the_users():
    with pytest.raises(RunError, match="returned False"):
        localcolor.simulate(PATH, "mis-luby", check=lambda graph, outputs: False)
    run = localcolor.simulate(PATH, "mis-luby", check=lambda graph, outputs: True)
    assert (run.problem, run.size) == ("mis", 2)


@pytest.mark.parametrize("ids", [None, "reversed", "random:2^80"])
def test_an_output_names_vertices_by_label_at_any_depth(tmp_path, ids):
    async def around(node):
        named = [LabelOf(other) for other in node.neighbors]
        links = {each: Link(each, 7) for each in named}
        node.commit({"me": LabelOf(node.id), "set": frozenset(named), "links": links, "count": 1})

    graph, log = nx.path_graph(range(1, 5)), tmp_path / "run.jsonl"
    assert localcolor.simulate(graph, around, ids=ids, log=log).outputs == {
        v: {"me": v, "set": set(graph[v]), "links": {u: Link(u, 7) for u in graph[v]}, "count": 1}
        for v in graph
    }
    commits = [line for line in lines_of(log) if line["event"] == "commit"]
    assert [line["output"]["me"] for line in commits] == list("1234")


def test_naming_no_vertex_is_an_error():
    async def stranger(node):
        node.commit(LabelOf(node.n))

    with pytest.raises(RunError, match=r"vertex a committed .* no vertex has the ID 4"):
        localcolor.simulate(PATH, stranger)


def test_a_check_sees_edge_data_and_directions():
    seen = []
    graph = nx.DiGraph([("a", "b", {"weight": 3}), ("c", "b", {"weight": 5})])
    localcolor.simulate(graph, echo, check=lambda network, outputs: seen.append(network))
    (network,) = seen
    assert network["b"]["a"] == {"weight": 3} and nx.is_connected(network)
    for v in graph:
        assert set(network.nodes[v]["successors"]) == set(graph.successors(v))
        assert set(network.nodes[v]["predecessors"]) == set(graph.predecessors(v))


@pytest.mark.parametrize(
    ("run", "program", "options", "text"),
    [
        (localcolor.color, "mis-luby", {}, "runs with `localcolor simulate`"),
        (localcolor.simulate, "mis", {}, "unknown program 'mis'. Choose from mis-luby"),
        (localcolor.simulate, "mis-luby", {"check": "set"}, "Choose from coloring, mis, matching"),
        (localcolor.simulate, "mis-luby", {"params": {"p": 1}}, "takes no --param p"),
        (localcolor.simulate, "mis-coloring", {"params": {"coloring": "mis-luby"}}, "from hss"),
        (localcolor.simulate, "mis-coloring", {"params": {"mis": 1}}, "only parameter is coloring"),
        (localcolor.simulate, "mis-coloring", {"ports": "sorted"}, "mis-luby, mis-ghaffari"),
        (localcolor.color, "luby", {"ports": "sorted", "edges": True}, "need IDs"),
        (localcolor.color, "hss", {"ports": "sorted"}, "hss needs IDs.*johansson, luby"),
    ],
)
def test_refusals(run, program, options, text):
    with pytest.raises(InputError, match=text):
        run(PATH, program, **options)


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("color", [1.0, "1", None])
def test_a_color_of_another_type_is_told_so(color, compact):
    async def program(node):
        node.commit(color)

    with pytest.raises(RunError, match="a color is an int"):
        localcolor.color(nx.empty_graph(1), program, compact=compact)


def test_a_rejection_under_faults_fails_in_the_log_too(tmp_path):
    async def all_join(node):
        node.commit(True)

    log = tmp_path / "run.jsonl"
    run = localcolor.simulate(nx.path_graph(3), all_join, check="mis", loss=0.1, log=log)
    end = lines_of(log)[-1]
    assert (end["status"], end["valid"], end["error"]) == ("failed", False, run.stopped)
    assert "failed" in cli("inspect", log).stdout.lower()
