"""Colors by edge, old colorings, other spellings of numbers, and pandas's series."""

import networkx as nx
import pandas as pd
import pytest

from localcolor.files.colors.palettes import make_problem
from localcolor.model.conflicts import conflict_graph
from localcolor.model.errors import InputError
from localcolor.running.inputs import inputs_of
from tests.files.support import own, saved

PATH = own(nx.path_graph("abc"))
EDGES = conflict_graph(PATH, edges=True)


def given(folder, content):
    return saved(folder, "colors", content) if isinstance(content, str) else content


def lists_of(problem):
    return [set(map(problem.color, palette)) for palette in problem.palettes]


@pytest.mark.parametrize(
    "content",
    [
        "source,target,color,phase,round\na,b,2,trial,1\nb,c,1,trial,3\n",
        "Links\nslot;To;From\n2;a;b\n1;b;c\n",
        "u,v,color\nb,a,2\nb,c,1\n",
        "b a 2\nc b 1\n",
        '[["b", "a", 2], ["b", "c", 1]]',
        '{"coloring": [{"source": "a", "target": "b", "color": 2},'
        '{"source": "c", "target": "b", "color": 1}]}',
        '<graph><edge source="b" target="a"><data key="color">2</data></edge>'
        '<edge source="b" target="c"><data key="color">1</data></edge></graph>',
        {("b", "a"): 2, ("b", "c"): 1},
        pd.Series({("a", "b"): 2, ("c", "b"): 1}),
    ],
)
def test_given_colors_by_edge(tmp_path, content):
    assert make_problem(EDGES, precolor=given(tmp_path, content)).precolored == {0: 2, 1: 1}


@pytest.mark.parametrize(
    "content",
    [
        "a,b,1,2\nc,b,2,3\n",
        "source,target,color\na,b,1\nb,a,2\nb,c,2\nb,c,3\n",
        "from,to,colors\na,b,1;2\nb,c,2;3\n",
        '[["a", "b", [1, 2]], ["b", "c", [2, 3]]]',
        {("a", "b"): [1, 2], ("c", "b"): [2, 3]},
    ],
)
def test_lists_by_edge(tmp_path, content):
    assert lists_of(make_problem(EDGES, given(tmp_path, content))) == [{1, 2}, {2, 3}]


@pytest.mark.parametrize(
    ("graph", "content", "message"),
    [
        (EDGES, "vertex,color,phase,round\na,1,trial,1\n", "source,target,color"),
        (EDGES, "a,1\nb,2\n", "source,target,color"),
        (EDGES, {"a": 1}, "source,target,color"),
        (EDGES, "a,b,1\na,c,2\n", r"line 2: the graph has no edge \('a', 'c'\)"),
        (EDGES, "a,b,1\nb,a,2\n", "line 2: edge .* has two colors"),
        (PATH, "source,target,color\na,b,1\n", "--edges"),
        (PATH, '[{"source": "a", "target": "b", "color": 2}]', "--edges"),
    ],
)
def test_vertices_and_edges_are_not_mixed_up(tmp_path, graph, content, message):
    with pytest.raises(InputError, match=message):
        make_problem(graph, precolor=given(tmp_path, content))


def test_an_old_coloring_may_clash_and_name_what_has_left(tmp_path):
    problem = make_problem(PATH, repair=given(tmp_path, "gone,1\na,red\nb,red\n"))
    assert {at: problem.color(code) for at, code in problem.old.items()} == {0: "red", 1: "red"}
    assert "1 vertex is no longer in the graph" in problem.notes[0]
    assert make_problem(EDGES, repair={("a", "c"): 1, ("c", "b"): 7}).old == {1: 7}
    assert (make_problem(PATH, repair={}).old, make_problem(PATH).old) == ({}, None)
    with pytest.raises(InputError, match="none of its vertices"):
        make_problem(PATH, repair={"x": 1})


@pytest.mark.parametrize(
    ("one", "other"),
    [("1", "1.00E+00"), ("1", "１"), ("12", "١٢"), ("10", "1e+01"), ("1", "1,0E+00"), ("1", "+1"),
     ("-1", "−1"), ("2.4", "2.40"), ("2.4", "2.40E+00"), ("0.5", ".5")],
)  # fmt: skip
def test_two_spellings_of_a_number_are_one_color(tmp_path, one, other):
    problem = make_problem(PATH, given(tmp_path, f"a;{one};x\nb;{other};x;y\nc;x;y\n"))
    assert lists_of(problem)[1] == lists_of(problem)[0] | {"y"}


def test_names_that_resemble_numbers_stay_names(tmp_path):
    problem = make_problem(PATH, given(tmp_path, "a,1E1,10\nb,007,7,2.40\nc,1,2\n"))
    assert lists_of(problem) == [{"1E1", 10}, {"007", 7, "2.40"}, {1, 2}]


def test_a_series_is_a_dict_whose_gaps_are_no_entries():
    lists = pd.Series({"a": [1, 2], "b": [1, 2, 3], "c": [2, 3]})
    problem = make_problem(PATH, lists, pd.Series({"a": 2, "b": None}))
    assert (lists_of(problem), problem.precolored) == (list(map(set, lists)), {0: 2})
    assert problem.color_names is None
    assert inputs_of(PATH, pd.Series({"c": 5})) == [None, None, 5]


def test_inputs_by_the_labels_of_neighbors_are_pointed_to_edge_data():
    numbered, notes = own(nx.path_graph(2)), []
    inputs_of(numbered, {0: {1: 5}, 1: {0: 5}}, note=notes.append)
    inputs_of(PATH, {"a": {"b": 5}, "b": {"kind": 1}}, note=notes.append)
    assert notes == []
    with pytest.warns(UserWarning, match="node.edge"):
        inputs_of(numbered, {0: {1: 5}}, ids_are_indexes=False)
    with pytest.warns(UserWarning, match="node.edge"):
        inputs_of(PATH, {"a": {"b": 5}, "b": {"a": 5, "c": 1}})
