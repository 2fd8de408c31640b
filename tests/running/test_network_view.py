"""The options known, streams and ports."""

import json
from random import Random

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import localcolor
from localcolor import LabelOf
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.harness import assert_proper, cli, events, lines_of

KNOWN = {"n": 1000, "max_degree": 6}
STAR = nx.star_graph("cxyz")


def run(graph, name, **options):
    """The outputs of any built-in, and the round of each."""
    if name in ALGORITHMS:
        result = localcolor.color(graph, name, **options)
        return result.coloring, result.round_of
    result = localcolor.simulate(graph, name, **options)
    return result.outputs, result.round_of


async def told(node):
    node.commit((node.n, node.max_degree, node.id_space))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"known": {"n": 50}}, (50, 3, 50)),
        ({"known": "max-degree=9"}, (4, 9, 4)),
        ({"known": "n=50, max_degree=3", "ids": "random:99"}, (50, 3, 99)),
        ({"known": {"n": 50, "id_space": 7}}, (50, 3, 7)),
    ],
)
def test_vertices_are_told_the_bounds(options, expected):
    assert set(localcolor.simulate(STAR, told, **options).outputs.values()) == {expected}


@pytest.mark.parametrize(
    ("known", "text"),
    [
        ({"n": 3}, "known n must be an upper bound: at least 4, not 3"),
        ({"max_degree": 2}, "at least 3, not 2"),
        ({"id_space": 3}, "at least 4, not 3"),
        ({"delta": 3}, "whole numbers for n, max_degree, id_space"),
        ("n=many", "as in n=1000,max_degree=20"),
        (5, "whole numbers"),
    ],
)
def test_a_wrong_bound_is_refused(known, text):
    for function, program in ((localcolor.simulate, told), (localcolor.color, "trial")):
        with pytest.raises(localcolor.InputError, match=text):
            function(STAR, program, known=known)


@pytest.mark.parametrize("name", BUILT_INS)
def test_an_output_depends_only_on_the_view(name):
    """Another component changes nothing. Nor does an edge that is further away than the rounds."""
    path = nx.path_graph(range(10, 50))
    larger = nx.union(path, nx.star_graph(5))
    larger.add_edge(49, 0)
    apart = nx.union(path, nx.star_graph(5))
    (colors, rounds), (beside, _), (joined, _) = (
        run(graph, name, ids={v: v for v in graph}, streams="by-id", known=KNOWN)
        for graph in (path, apart, larger)
    )
    assert colors == {v: beside[v] for v in path}
    assert [v for v in path if rounds[v] < 49 - v and colors[v] != joined[v]] == []


def test_streams_follow_the_index_unless_they_are_by_id():
    async def draw(node):
        node.commit(node.random.random())

    for streams, key in (("by-index", 0), ("by-id", 3)):
        found = localcolor.simulate(STAR, draw, ids="reversed", streams=streams, seed=5).outputs
        assert found["c"] == Random(f"5/{key}").random()


async def unfold(node, depth):
    """The whole view to that depth: all that any deterministic program can learn."""
    view = node.input, len(node.neighbors)
    for _ in range(depth):
        for port in node.neighbors:
            node.send(port, (port, view))
        view = view, tuple(await node.end_round())
    node.commit(view)


@given(st.integers(2, 7), st.integers(2, 3), st.randoms(use_true_random=False))
def test_a_graph_and_its_lift_cannot_be_told_apart(n, sheets, random):
    """Hirvonen and Suomela's theorem on covering maps. The lift's labels are in any order."""
    base = nx.gnp_random_graph(n, 0.6, seed=random.randrange(1000))
    ports = {v: random.sample(list(base[v]), len(base[v])) for v in base}
    copies = [(v, sheet) for v in base for sheet in range(sheets)]
    label = dict(zip(copies, random.sample(range(100), len(copies)), strict=True))
    across = {}
    for u, v in base.edges:
        for sheet, other in enumerate(random.sample(range(sheets), sheets)):
            across[u, sheet, v], across[v, other, u] = label[v, other], label[u, sheet]
    lifted = {label[v, sheet]: [across[v, sheet, u] for u in ports[v]] for v, sheet in copies}
    below, above = (
        localcolor.simulate(nx.Graph(order), unfold, ports=order, params={"depth": 3}).outputs
        for order in (ports, lifted)
    )
    assert all(above[label[v, sheet]] == below[v] for v, sheet in copies)


async def first_port(node):
    node.broadcast(node.input)
    heard = await node.end_round()
    node.mark(1)
    node.log("chosen", parent=1, members=node.neighbors)
    weights = tuple(node.edge(port).get("weight") for port in node.neighbors)
    node.commit((LabelOf(1), list(heard), weights, node.successors))


def test_mail_edges_and_outputs_go_by_port(tmp_path):
    graph = nx.DiGraph([("c", "x", {"weight": 1}), ("y", "c", {"weight": 2}), ("c", "z")])
    ports = {"c": ["z", "x", "y"]} | {leaf: ["c"] for leaf in "xyz"}
    inputs, log = {v: v.upper() for v in graph}, tmp_path / "run.jsonl"
    found = localcolor.simulate(graph, first_port, ports=ports, inputs=inputs, log=log).outputs
    assert found["c"] == ("z", [(1, "Z"), (2, "X"), (3, "Y")], (None, 1, 2), (1, 2))
    assert found["x"] == ("c", [(1, "C")], (1,), ())
    lines = lines_of(log)
    assert events(lines, "vertex")[0]["ports"] == events(lines, "chosen")[0]["members"] == [*"zxy"]
    assert events(lines, "mark")[0]["neighbor"] == events(lines, "chosen")[0]["parent"] == "z"


def test_ports_from_a_file_and_at_random_replay(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "star.txt").write_text("1 2\n1 3\n1 4\n")
    (tmp_path / "ports.json").write_text('{"1": [4, "2", 3], "2": [1], "3": [1], "4": [1]}')
    (tmp_path / "first.py").write_text(
        "import localcolor\nasync def first(node):\n    node.commit(localcolor.LabelOf(1))\n"
    )

    def first(ports, seed=0):
        options = "--ports", ports, "--seed", seed, "--json", "--log", "run.jsonl"
        done = cli("simulate", "star.txt", "first.py:first", *options)
        assert "No difference" in cli("replay", "run.jsonl").stdout
        return json.loads(done.stdout)["outputs"]["1"]

    assert (first("ports.json"), first("sorted")) == ("4", "2")
    assert {first("random", seed) for seed in range(8)} == {"2", "3", "4"}


@pytest.mark.parametrize(
    "ports",
    [
        {"c": ["x", "y"], "x": ["c"], "y": ["c"], "z": ["c"]},
        {"c": ["x", "y", "y"]},
        {"c": ["x", "y", ["z"]]},
        {"c": "xyz"},
        {"c": 3},
        {},
    ],
)
def test_ports_must_list_each_neighbor_once(ports):
    with pytest.raises(localcolor.InputError, match="neighbor of vertex c exactly once: x, y, z"):
        localcolor.simulate(STAR, told, ports=ports)


@pytest.mark.parametrize(
    ("deed", "text"),
    [
        (lambda node: node.id, "vertex c read node.id in round 0. Under port numbering"),
        (lambda node: node.id_space, "read node.id_space"),
        (lambda node: node.send(0, "hi"), "sent to 'port 0'"),
        (lambda node: node.commit(LabelOf(9)), "named port 9"),
    ],
)
def test_no_identity_is_there_to_use(deed, text):
    async def program(node):
        deed(node)

    async def caller(node):
        node.commit(await localcolor.call(node, program))

    with pytest.raises(localcolor.ModelError, match=text):
        localcolor.simulate(STAR, program, ports="sorted")
    with pytest.raises(localcolor.ModelError, match=r"vertex c .*port"):
        localcolor.simulate(STAR, caller, ports="sorted")


@pytest.mark.parametrize("name", BUILT_INS)
def test_a_built_in_runs_without_ids_or_is_refused_by_name(name):
    graph = nx.petersen_graph()

    async def caller(node):
        node.commit(await localcolor.call(node, name))

    if BUILT_INS[name].needs_ids:
        with pytest.raises(localcolor.InputError, match=name):
            run(graph, name, ports="random")
        with pytest.raises(localcolor.ModelError, match=f"{name}: it needs IDs"):
            localcolor.simulate(graph, caller, ports="random")
        return
    found, _ = run(graph, name, ports="random")
    assert found == localcolor.simulate(graph, caller, ports="random").outputs
    if name in ALGORITHMS:
        assert_proper(graph, found)
    elif name.startswith("mis"):
        chosen = {v for v in graph if found[v]}
        assert nx.is_dominating_set(graph, chosen) and not graph.subgraph(chosen).edges
    else:
        assert nx.is_maximal_matching(graph, {(u, v) for u, v in found.items() if v and u < v})


def test_a_series_stands_for_a_dict():
    async def first(node):
        node.commit(LabelOf(node.neighbors[0]))

    ids, ports = dict(zip("cxyz", [1, 9, 8, 7], strict=True)), {v: ["c"] for v in "xyz"}
    for options in ({"ids": ids}, {"ports": ports | {"c": [*"zxy"]}}):
        series = {name: pd.Series(given) for name, given in options.items()}
        assert localcolor.simulate(STAR, first, **series).outputs["c"] == "z"
    assert localcolor.simulate(STAR, first, crash=pd.Series({"x": 0})).crashed == ("x",)
