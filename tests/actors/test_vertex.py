"""What a vertex records: `log`, `show`, `mark` and `commit`."""

import threading
from collections import Counter, deque
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest

import localcolor
from actors.errors import ModelError
from tests.actors.rig import watched

EDGE = nx.path_graph(2)


@dataclass
class Bag:
    items: list


class Pair(NamedTuple):
    left: list
    right: int


def events(records, vertex=0):
    return [(r.number, *event[2:]) for r in records for event in r.events if event[0] == vertex]


@pytest.mark.parametrize("synchronizer", [False, True])
@pytest.mark.parametrize(
    ("make", "change"),
    [
        (lambda: [1], list.clear),
        (lambda: {1}, set.clear),
        (lambda: {"a": [1]}, lambda value: value["a"].clear()),
        (lambda: (0, [{1}]), lambda value: value[1][0].clear()),
        (lambda: Pair([1], 2), lambda value: value.left.clear()),
        (lambda: Bag([1]), lambda value: value.items.clear()),
        (lambda: Counter("a"), Counter.clear),
        (lambda: deque([1]), deque.clear),
        (lambda: bytearray(b"a"), bytearray.clear),
        (lambda: np.ones(2), lambda value: value.fill(0)),
    ],
)
def test_a_value_is_recorded_as_it_is_at_the_call(make, change, synchronizer):
    async def program(node):
        value = make()
        node.log("note", value=value)
        node.show(value)
        node.commit(value)
        change(value)

    outcome, records = watched(program, EDGE, synchronizer=synchronizer)
    kept = [value for _, _, fields in events(records) for value in fields.values()]
    assert [repr(value) for value in (*kept, outcome.commits[0][0])] == [repr(make())] * 4


def test_values_without_an_equal_copy_are_committed_as_they_are():
    marker, lock, loop = object(), threading.Lock(), []
    loop.append(loop)

    async def program(node):
        table = {1: 2}
        node.log("note", keys=table.keys(), lock=lock, loop=loop)
        table.clear()
        node.commit((marker, [lock]))

    outcome, records = watched(program, EDGE)
    assert outcome.commits[0][0] == (marker, [lock])
    fields = events(records)[0][2]
    assert (fields["keys"], fields["lock"]) == ([1], lock)


def test_show_and_mark_are_events_that_cost_no_message():
    async def program(node):
        node.show(node.id_space)
        node.mark(1 - node.id)
        await node.end_round()
        node.show(None)
        node.mark(1 - node.id, None)
        node.commit(0)

    outcome, records = watched(program, EDGE)
    assert events(records)[:4] == [
        (0, "show", {"value": 2}),
        (0, "mark", {"neighbor": 1, "label": "marked"}),
        (1, "show", {"value": None}),
        (1, "mark", {"neighbor": 1, "label": None}),
    ]
    assert outcome.tallies["main"].messages == 0
    assert events(watched(program, EDGE, events=frozenset())[1]) == []


def test_only_an_edge_can_be_marked():
    async def program(node):
        node.mark(node.id)

    with pytest.raises(ModelError, match="vertex 0 marked an edge to 0, which is no neighbor"):
        watched(program, EDGE, events=frozenset())


def test_strict_mode_keeps_the_order_of_a_frozenset():
    numbers = set()
    for number in (7, 15, 23, 31):
        numbers.add(number)
    sent = frozenset(numbers)
    assert list(frozenset(list(sent))) != list(sent)

    async def program(node):
        node.broadcast((sent,))
        node.commit(list((await node.end_round())[0][1][0]))

    assert watched(program, EDGE, strict=True)[0].commits[0][0] == list(sent)


async def reads_its_edges(node):
    await node.end_round()
    edges = {u: dict(node.edge(u)) for u in node.neighbors}
    node.commit((edges, node.successors, node.predecessors))


@pytest.mark.parametrize("options", [{}, {"synchronizer": True, "loss": 0.2}])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_vertex_knows_the_data_and_directions_of_its_edges(kind, options):
    graph = kind()
    graph.add_weighted_edges_from([(0, 1, 5), (2, 1, 7), (2, 3, 0.5), (3, 0, 1)])
    both_ways, forward = graph.to_undirected(), graph.to_directed()
    outputs = localcolor.simulate(graph, reads_its_edges, **options).outputs
    assert outputs == {
        v: (dict(both_ways[v]), tuple(sorted(forward.succ[v])), tuple(sorted(forward.pred[v])))
        for v in graph
    }


def test_edges_without_data_have_empty_mappings():
    assert watched(reads_its_edges, EDGE)[0].commits[0][0] == ({1: {}}, (1,), (1,))


def test_an_edges_data_is_no_channel_between_its_ends():
    async def program(node):
        edge = node.edge(1 - node.id)
        edge["tags"].append(node.id)
        with pytest.raises(TypeError):
            edge["weight"] = 1
        await node.end_round()
        node.commit(edge["tags"])

    graph = nx.Graph([(0, 1, {"tags": []})])
    assert localcolor.simulate(graph, program).outputs == {0: [0], 1: [1]}
    assert graph.edges[0, 1] == {"tags": []}


def test_only_a_neighbor_has_an_edge():
    async def program(node):
        node.edge(node.id)

    with pytest.raises(ModelError, match="vertex 0 asked for the edge to 0, which is no neighbor"):
        watched(program, EDGE)
