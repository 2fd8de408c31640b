"""Message lines, their contents, and the translation of fields."""

import json
import math
from dataclasses import dataclass
from datetime import date
from enum import Enum
from fractions import Fraction
from typing import Annotated, NamedTuple

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor.logs.contents import content_of
from localcolor.logs.values import is_json, rendered, typed, untyped
from tests.harness import events, lines_of, logged
from tests.logs.runs import SMALL

ANY_TEXT = st.text(st.sampled_from('a"\\é\u202e\x00\ud800%😀,'), max_size=4)
LEAVES = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.binary()
MESSAGES = st.recursive(
    LEAVES | ANY_TEXT, lambda x: st.lists(x).map(tuple) | st.frozensets(x), max_leaves=12
)


class Mine(NamedTuple):
    ids: int
    parent: int
    seen: Annotated[int, "ids"]
    wishes: Annotated[tuple, "vertex", "color"]
    count: int


@dataclass(frozen=True)
class Wrapped:
    color: int
    body: object


@settings(max_examples=25)
@given(st.lists(ANY_TEXT, min_size=2, max_size=5, unique=True), ANY_TEXT, MESSAGES)
def test_message_lines_are_the_json_of_what_was_sent(tmp_path_factory, labels, phase, message):
    async def program(node):
        node.phase = phase
        node.broadcast(message, node.neighbors[::-1])
        node.broadcast(None, [])
        await node.end_round()
        node.commit(0)

    path = tmp_path_factory.getbasetemp() / "messages.jsonl"
    run = localcolor.simulate(nx.complete_graph(labels), program, log=path, log_contents=True)
    rest = {"kind": type(message).__name__, "content": content_of(message, {})}
    assert [x for x in path.read_bytes().splitlines(True) if b'"event":"message"' in x] == [
        rendered({"event": "message", "round": 1, "phase": phase, "src": src, "dst": dst, **rest})
        for src in run.labels
        for dst in run.labels
        if src != dst
    ]


@pytest.mark.parametrize("ids", [None, "reversed", "random:2^100"])
def test_contents_speak_of_labels_and_the_users_colors(ids):
    graph = nx.relabel_nodes(nx.complete_graph(14), lambda v: f"v{v}")
    shades = [f"shade {number}" for number in range(14)]
    options = {"palettes": dict.fromkeys(graph, shades), "log_contents": True, "ids": ids}
    result, lines = logged(graph, alpha=0, **options)
    sent = {}
    for line in events(lines, "message"):
        sent.setdefault(line["kind"], []).append((line["src"], line["dst"], line["content"]))
    assert all(set(c["ids"]) == set(graph[src]) for src, _, c in sent["Neighbors"])
    assert all(set(c["groups"][0]["heard"]) == set(graph[src]) for src, _, c in sent["Groups"])
    assert all(c == {"color": result.coloring[src]} for src, _, c in sent["Commit"])
    for src, dst, content in sent["Palette"]:
        assert (content["member"], content["leader"]) == (src, dst)
        assert content["colors"]["given"] == shades


def test_a_users_records_are_translated_by_name_and_by_annotation():
    names = {"vertex": "abcdef".__getitem__, "color": ["red", "tan"].__getitem__}
    message = Wrapped(1, Mine(0b101, 3, 0b110000, ((0, 1), (2, 0)), 3))
    wishes = [["a", "tan"], ["c", "red"]]
    mine = {"ids": ["a", "c"], "parent": "d", "seen": ["e", "f"], "wishes": wishes, "count": 3}
    assert content_of(message, names) == {"color": "tan", "body": {"Mine": mine}}


def test_contents_are_bounded_and_say_what_is_left_out():
    assert content_of(Mine(2**5000 - 1, 0, 0, (), 2**5000), {}) == {
        "ids": [*range(32), "… 4,968 more"],
        **{"parent": 0, "seen": [], "wishes": [], "count": "an integer of 5,001 bits"},
    }
    wide = deep = "x" * 10**5
    for _ in range(2000):
        wide, deep = (wide,) * 50, Wrapped(deep, deep)
    for message in (wide, deep, range(10**9), range(0, 10**30, 2), b"x" * 10**5):
        assert len(json.dumps(content_of(message, {}), ensure_ascii=False)) < 3000


@settings(max_examples=40)
@given(st.recursive(MESSAGES, lambda x: st.lists(x) | st.dictionaries(MESSAGES, x), max_leaves=4))
def test_inputs_come_back_with_their_types(value):
    def described(x):
        parts = x.items() if type(x) is dict else x if type(x) in (list, tuple) else ()
        return type(x), x, [described(part) for part in parts]

    back = json.loads(rendered([value if is_json(value) else typed(value)]))[0]
    assert described(back if is_json(value) else untyped(back)) == described(value)


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (Wrapped(1, (2, None)), {"color": 1, "body": [2, None]}),
        (Wrapped(2**70, math.inf), {"color": 2**70, "body": "inf"}),
        ([-math.inf, math.nan, np.float32("inf"), None], ["-inf", "nan", "inf", None]),
        (math.inf, "inf"),
        ([np.True_, np.int8(3), np.float64(0.5), Fraction(1, 4)], [True, 3, 0.5, 0.25]),
        (Enum("Side", {"LEFT": "l"}).LEFT, "l"),
        (date(2016, 6, 19), "2016-06-19"),
        ({3, 1}, [1, 3]),
        ({1: "null"}, {"1": "null"}),
        (1j, "1j"),
    ],
)
@pytest.mark.parametrize("beside", [0, None, 2**64, "\ud800", math.nan])
def test_a_value_is_written_alike_whatever_stands_beside_it(value, written, beside):
    line = json.loads(rendered({"value": value, "beside": beside}))
    assert json.dumps(line["value"]) == json.dumps(written)


def test_a_list_that_holds_itself_is_cut_off():
    endless = []
    endless.append(endless)
    assert rendered(endless).strip(b"[]\n") == '"…"'.encode()


def test_vertex_lines_carry_positions_directions_and_edge_data():
    graph = nx.DiGraph([("a", "b", {"weight": 2}), ("b", "a", {"weight": 3}), ("c", "b")])
    nx.set_node_attributes(graph, {"a": (0, 1), "b": (2, 3), "c": (4, 5.5)}, "pos")
    start, *lines = logged(graph, "trial")[1][:4]
    assert start["directed"] and "geographic" not in start
    assert [(x["position"], x["successors"], x.get("edge_data")) for x in lines] == [
        ([0, 1], ["b"], [{"weight": 2}]),
        ([2, 3], ["a"], [{"weight": 3}, {}]),
        ([4, 5.5], ["b"], None),
    ]


def test_events_of_a_call_on_the_line_graph_name_edges_by_their_ends(tmp_path):
    async def least_neighbor(edge):
        edge.log("seen", by=edge.id, members=edge.neighbors)
        edge.commit(localcolor.LabelOf(min(edge.neighbors)))

    async def program(node):
        node.commit(len(await localcolor.call(node, least_neighbor, edges=True)))

    path = tmp_path / "run.jsonl"
    localcolor.simulate(nx.path_graph("abc"), program, log=path, ids={"a": 3, "b": 70, "c": 9})
    lines = lines_of(path)
    assert [(x["vertex"], x["edge"], x["by"], x["members"]) for x in events(lines, "seen")] == [
        ("a", "b", "a–b", ["c–b"]),
        ("c", "b", "c–b", ["a–b"]),
    ]
    assert [x["output"] for x in events(lines, "return") if "edge" in x] == ["c–b", "a–b"]


def test_a_programs_names_are_translated_and_kept_apart_from_faults(workspace):
    graph = nx.relabel_nodes(SMALL, lambda v: f"v{v}")
    for options, name in (({}, "drop"), ({"loss": 0.1}, "drop_")):
        localcolor.simulate(graph, "mine.py:echoes", log="run.jsonl", ids="reversed", **options)
        lines = lines_of("run.jsonl")
        assert [x["id"] for x in events(lines, "vertex")] == list(range(10))[::-1]
        assert all(x["value"] == {"root": x["vertex"], "depth": 0} for x in events(lines, "show"))
        assert {x["vertex"]: x["neighbor"] for x in events(lines, name)} == {
            vertex: max(graph[vertex]) for vertex in graph
        }
