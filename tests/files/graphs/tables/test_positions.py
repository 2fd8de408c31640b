"""`--range` joins the pairs that a comparison of all pairs would."""

import math
from itertools import combinations
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from localcolor.files.graphs.loading import read_graph
from localcolor.model import graph_geometry
from localcolor.model.errors import InputError
from tests.files.support import load, refusal, saved, sketch


@given(
    st.sampled_from([2, 3]).flatmap(lambda axes: st.lists(st.tuples(*[st.integers(-9, 9)] * axes))),
    st.integers(1, 30),
    st.sampled_from([1, 0.1, 1e-9, 1e200]),
)
def test_the_grid_finds_each_pair_once(points, reach, unit):
    array = np.array(points, dtype=float).reshape(-1, len(points[0]) if points else 2) * unit
    with patch.object(graph_geometry, "_PAIRS_AT_ONCE", 7):
        batches = list(graph_geometry.pairs_within(array, reach * unit))
    found = sorted(tuple(sorted(pair)) for u, v in batches for pair in zip(u, v, strict=True))
    pairs = combinations(range(len(points)), 2)
    assert found == [(u, v) for u, v in pairs if math.dist(points[u], points[v]) <= reach + 1e-9]


def haversine(one, other):
    (a, b), (c, d) = (map(math.radians, place) for place in (one, other))
    half = math.sin((c - a) / 2) ** 2 + math.cos(a) * math.cos(c) * math.sin((d - b) / 2) ** 2
    return 2 * 6_371_008.8 * math.asin(math.sqrt(half))


@pytest.mark.parametrize(("latitude", "meters"), [(0, 3000), (60, 2000), (89.9, 1500)])
def test_meters_across_the_date_line_and_at_the_pole(tmp_path, latitude, meters):
    chance = Random(1)
    places = [
        (latitude + chance.random() / 10, chance.choice([179.9, -180]) + chance.random() / 10)
        for _ in range(60)
    ]
    rows = "".join(f"{lon},{at},{lat}\n" for at, (lat, lon) in enumerate(places))
    graph = read_graph(saved(tmp_path, "a.csv", "Longitude,id,Latitude\n" + rows), range=meters)
    near = {
        (u, v) for u, v in combinations(range(60), 2) if haversine(places[u], places[v]) <= meters
    }
    assert {(int(u), int(v)) for u, v in graph.edges} == near != set()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,x,y\na,0,0\nb,3,4\nc,9,0\n", {}),
        ("Site 4;;;\nY (m);X (m);kind;Name\n0;0;k;a\n4,0;3,0;k;b\n0;9;k;c\n", {}),
        (",id,x,y,z\n0,a,0,0,0\n1,b,3,4,0\n2,c,0,0,9\n", {}),
        ("a 0 0\nb 3 4\nc 9 0\n", {}),
        ("who,p,q\na,0,0\nb,3,4\nc,9,0\n", {"columns": "who,p,q"}),
        ('{"nodes": [{"id": "a", "pos": [0, 0]}, {"id": "b", "pos": [3, 4]}, '
         '{"id": "c", "pos": [9, 0]}]}', {}),
        ('*Vertices 3\n1 a 0 0\n2 b 3 4\n3 c 9 0\n*Edges\n1 3\n', {}),
    ],
)  # fmt: skip
def test_the_forms_of_positions(tmp_path, text, options):
    assert load(tmp_path, "a", text, range=5, **options)[0] == sketch("a-b c")


def test_coordinates_and_other_columns_are_attributes(tmp_path):
    graph = read_graph(saved(tmp_path, "a.csv", "x,y,watts\n0.5,0,3\n1,0,4\n"), range=1)
    assert graph.nodes["2"] == {"x": 1, "y": 0, "watts": 4} and graph.has_edge("1", "2")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,x,y\na,0,0\nb,3\n", {}, "line 3: 'b,3' has no y"),
        ("id,x,y\na,0,0\nb,far,1\n", {}, "line 3: 'b,far,1' has 'far' for x"),
        ("id,x,y\na,nan,0\n", {}, "line 2: 'a,nan,0' has 'nan' for x"),
        ("id,x,y\na,0,0\na,1,1\n", {}, "line 3: vertex 'a' is also in line 2"),
        ("id,lat,lon\na,0,0\nb,120,1\n", {}, "line 3: vertex 'b' has a latitude beyond 90"),
        ("id,x,y\na,1,0\nTotal,1,0\n", {}, "line 3: there is a row 'Total'"),
        ("from,to\na,b\n", {}, "--range needs the columns x and y"),
        ("graph [\nnode [ id 1 x 0 y 0 ]\nnode [ id 2 ]\n]", {}, "line 3: vertex '2' has no pos"),
        ("id,x,y\na,0,0\nb,0,0\nc,0,0\n", {"max_edges": 2}, "gives over 2 edges"),
    ],
)
def test_refuses(tmp_path, text, options, message):
    assert message in refusal(tmp_path, "a", text, range=5, **options)


@pytest.mark.parametrize("reach", [0, -1, math.nan, math.inf, "5"])
def test_a_range_is_a_positive_number(reach):
    with pytest.raises(InputError, match="greater than 0"):
        read_graph("a.csv", range=reach)
