"""A reading is tested against the data, stated in one line, and a refusal's advice works."""

import csv
import json
import re
from random import Random

import networkx as nx
import pytest

from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from tests.files.support import load, reading, refusal, shape, sketch
from tests.shared_graphs import SHARED

MISREAD = SHARED.with_name("misread")
FAN = "Ann-Bob Ann-Cy Bob-Cy Bob-Di Cy-Di"
SURVEY = "Ann,Bob,Cy\nBob,Cy,Di\nCy,Di,\nDi,,\n"


def options_in(message):
    """The options that a message offers, as keywords."""
    for flag, value in re.findall(
        r"--(columns|format|header|no-header)(?: (\w[\w,]*\w))?", message
    ):
        yield {flag: value} if flag in ("columns", "format") else {"header": flag == "header"}


@pytest.mark.skipif(not MISREAD.is_dir(), reason="../shared/misread is absent")
def test_files_that_were_misread():
    with (MISREAD / "expected.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for row in rows:
        try:
            graph, notes = load_graph(MISREAD / row["file"])
        except InputError as error:
            assert row["may_ask"] == "yes", error
            continue
        if row["file"] == "count-line.txt":
            (option,) = options_in(notes[0])
            graph = load_graph(MISREAD / row["file"], ReadOptions(**option))[0]
        expected = [int(row[key]) for key in ("vertices", "edges", "max_degree")]
        assert [graph.n, graph.edge_count, graph.max_degree] == expected, row["file"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("student,friend1,friend2\n" + SURVEY, FAN),
        ("Name,1st choice,2nd choice\n" + SURVEY, FAN),
        ("who,best friend,other friend\n" + SURVEY, FAN),
        ("Name,Friends,\n" + SURVEY, FAN),
        ("county,border A,border B\nAnn,Bob,Cy\nBob,Cy,Di\nCy,Di\nDi\n", FAN),
        ("no,name,age,friend_1,friend_2\n1,a,9,b,c\n2,b,9,c,a\n3,c,8,d,\n", "a-b a-c b-c c-d"),
        ("student,friend1,friend2\n1,2,3.0\n2,3,4.0\n3,4,\n4,1,\n", "1-2 1-3 2-3 2-4 3-4 1-4"),
        ("id,neighbor1,neighbor2\n1,2,3\n2,1,3\n3,1,2\n", "1-2 1-3 2-3"),
        ("name,age,friends\nAnn,9,Bob;Cy\nBob,8,Cy;Di\nCy,9,Di\nDi,7,\n", FAN),
        ("id,node1,node2\n1,1,2\n2,2,3\n3,3,1\n", "1-2 2-3 1-3"),
        ("student,course1,course2\nAnn,art,law\nBob,law,math\n", "art-law law-math"),
        ("player1,player2,winner\na,b,a\nb,c,c\nc,d,d\n", "a-b b-c c-d"),
        ("person,friend,lat,lon\na,b,1.5,2.5\nb,c,1.5,3.5\n", "a-b b-c"),
        ("x,y\n1,2\n2,3\n", "1-2 2-3"),
        (
            "1.1 1.2\n1.2 2.1\n2.1 1.1\n1.1 3.1\n3.1 1.2\n",
            "1.1-1.2 1.2-2.1 2.1-1.1 1.1-3.1 3.1-1.2",
        ),
        ("2024-01-05,1,2\n2024-01-05,2,3\n2024-02-01,3,1\n", "1-2 2-3 1-3"),
        (
            "".join(f"{10**9 + v} {2 * 10**9 + v} {v + 100}\n" for v in range(30)),
            " ".join(f"{10**9 + v}-{2 * 10**9 + v}" for v in range(30)),
        ),
        ("0.5 1 2\n1.25 2 3\n2.5 3 1\n", "1-2 2-3 1-3"),
        ("Ann,Bob\nAnn,Cy\nBob,Cy\nsource,target\nBob,Di\nCy,Di\n", FAN),
        ("from,to\n1,2\n3,NA\n4,NaN\n", "1-2 3 4"),
        ("from,to\nEU,NA\nNA,SA\n", "EU-NA NA-SA"),
        ('"from","to"\n"EU","NA"\n', "EU-NA"),
        ("from,to\na,b\nc,#N/A\nd,#DIV/0!\n", "a-b c d"),
        ("source,target\n1.0,2\n2.0,3\n", "1-2 2-3"),
        ("'New York' 'San Jose'\n'San Jose' 'O''Hare'\n", "New_York-San_Jose San_Jose-O'Hare"),
        ("'tis,Jones'\nJones',b\nb,c\n", "'tis-Jones' Jones'-b b-c"),
        ("From | To\n-|-\na | b\n", "a-b"),
        ("+---+---+\n| from | to |\n+---+---+\n| a | b |\n+---+---+\n", "a-b"),
        ("4 nodes, 2 edges\n1 2\n2 3\n", "1-2 2-3 4"),
        ("n=4 m=2\ne 0 1\ne 1 2\n", "0-1 1-2 3"),
        ("2 3\n1 3\n1 2 4\n3\n", "1-2 1-3 2-3 3-4"),
        ("a: b(2), c(3)\nb: c(1)\nc:\n", "a-b a-c b-c"),
        ("1 2 7 3 9\n2 1 7\n3 1 9\n", "1-2 1-3"),
        ("[[1, 2], [0], [0], []]", "0-1 0-2 3"),
        ('{"edge_index": [[0, 1, 1], [1, 0, 2]], "num_nodes": 4}', "0-1 1-2 3"),
        ('{"nodes": 3, "edges": [[1, 3]]}', "1-3 2"),
        (
            '{"edges": [["a", "b", "c", "a", "a"], ["b", "c", "d", "c", "d"]]}',
            "a-b b-c c-d a-c a-d",
        ),
        ("name,friend1,friend2\nAnn,Bob,Cy\n", "Ann-Bob Ann-Cy"),
        ("id,n1,n2\n0,1,3\n1,0,2\n2,1,3\n3,2,0\n", "0-1 1-2 2-3 0-3"),
        ("name,left,right\nA,B,C\nB,D,\nC,,\nD,,\n", "A-B A-C B-D"),
        ("person,knows1,knows2\na,b,c\na,d,e\nb,c,d\n", "a-b a-c a-d a-e b-c b-d"),
        ("1999,1,2\n1999,2,3\n2000,1,3\n2001,3,4\n2002,4,5\n", "1-2 2-3 1-3 3-4 4-5"),
        ("e 1 2 5\ne 2 3 6\ne 3 1 2\n", "1-2 2-3 1-3"),
        ("N=4\n0 1\n1 2\n", "0-1 1-2 3"),
        ('{"graph": {"n": 3, "edges": [[0, 1]]}}', "0-1 2"),
        ("[[1, 2.0], [2, 3.0], [3, 1.0]]", "1-2 2-3 1-3"),
        ("i,h,friend\na,d,friend\nd,c,foe\n", "i-h a-d c-d"),
        ("B C friend\nB D foe\n", "B-C B-D"),
        ("1 5 2\n2 7 3\n3 9 1\n4 6 1\n", "1-5 2-7 3-9 4-6"),
        ("0 2 8\n0 5 8\n0 2 8\n", "0-2 0-5"),
    ],
)
def test_the_evidence_settles_it(tmp_path, text, expected):
    assert load(tmp_path, "a.txt", text)[0] == sketch(expected)


CONTACTS = [(1000 + 7 * at % 13, at % 25, (at * 3 + 1) % 25 + 1) for at in range(60)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,boss,mentor\n" + SURVEY, FAN),
        ("Ann,Bob,Cy\nBob,Cy,Di\nCy,Di,Ann\n", FAN),
        ("author1,author2,author3\n" + SURVEY, FAN),
        ("from,to,cc\n" + SURVEY.replace("Di,,\n", ""), FAN),
        ("id,x,y\n1,5,6\n2,6,7\n3,7,5\n", "5-6 6-7 5-7"),
        ("room,north,south\n" + SURVEY, FAN),
        ('[["Ann", "Bob", "Cy"], ["Bob", "Cy", "Di"], ["Cy", "Di", "Ann"]]', FAN),
        ("1 1 2\n1 2 3\n2 1 3\n3 3 4\n", "1-2 2-3 1-3 3-4"),
        ("3 2\n1 2\n2 3\n", "1-2 2-3"),
        ("71 1 2\n72 2 3\n71 3 1\n", "1-2 2-3 1-3"),
        ("1 2 3\n2 3 4\n3 4 1\n4 1 2\n", "1-2 1-3 1-4 2-3 2-4 3-4"),
        ("".join(f"{t} {u} {v}\n" for t, u, v in CONTACTS), nx.Graph(c[1:] for c in CONTACTS)),
        (
            "".join(f"{at}.1 {at}.2\n" for at in range(9)),
            " ".join(f"{v}.1-{v}.2" for v in range(9)),
        ),
    ],
)
def test_a_refusal_or_a_note_offers_the_option_that_gives_the_graph(tmp_path, text, expected):
    try:
        message = load(tmp_path, "a.txt", text)[1]
    except InputError as error:
        message = str(error)
    found = [load(tmp_path, "a.txt", text, **option)[0] for option in options_in(message)]
    assert (sketch(expected) if isinstance(expected, str) else shape(expected)) in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Sensors\nNode,X (m),Y (m)\na,1,2\nb,3,4\n", "--range"),
        ("city,state,lat,lng\nReno,NV,39.5,-119.8\nProvo,UT,40.2,-111.7\n", "--range"),
        ("x y\n0.5 1.5\n1.5 0.5\n", "--range"),
        ("a 0.5 1.5\nb 2.5 0.5\nc 3.5 0.5\n", "--range"),
        ('[{"id": "a", "x": 1, "y": 2}, {"id": "b", "x": 2, "y": 2}]', "--range"),
        ("0 3 map ID\n7 1\n8\n8 1\n7\n9 0\n\n", "GAL"),
        ("EdgeView([('a', 'b'), ('b', 'c')])", "Python"),
        ("(0, 1)\n(1, 2)\n", "Python"),
        ("[[0.5, 1.5], [2.5, 3.25], [1.25, 4.5], [7.5, 8.5], [9.1, 2.2]]", "--range"),
        ("{0: [1, 2], 1: [0]}", "Python"),
    ],
)
def test_what_holds_no_edges_is_refused(tmp_path, text, message):
    assert message in refusal(tmp_path, "a.txt", text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1,Ann\n2,Bob\n3,Cy\n4,Di\n", "no vertex is in two edges"),
        ("# Nodes: 5 Edges: 1\n1 2\n", "announces 5 vertices, but names 2"),
        ('{"n": 2, "edges": [[1, 2], [2, 3], [3, 4]]}', "announces 2 vertices, but names 4"),
        ("# 6 nodes, 1 edge\n1 2\n", "announces 6 vertices"),
        ("from,to\na,-\nb,-\n", "'-' is a vertex"),
        ("from,to\na,None\nb,None\n", "'None' is a vertex"),
    ],
)
def test_a_doubt_is_noted(tmp_path, text, note):
    assert note in load(tmp_path, "a.txt", text)[1]


@pytest.mark.parametrize(
    ("text", "edges", "note"),
    [
        ("id,friend1,friend2\n11,12,13\n12,13,17\n13,11,\n14,11,12\n", "12-17 11-14 12-14", ""),
        ("id,friend1,friend2\n1,2,3\n2,3,-1\n3,1,-1\n4,3,1\n", "1-4 3-4", "'-1' gave no edge"),
        ("name,friend1,friend2\na,b,N/A\nb,c,none\nc,a,d\nd,-,\n", "c-d", "'none' gave no edge"),
        ("name,friend1,friend2\na,b,Nan\nb,c,\nc,a,\nNan,c,\n", "Nan-a Nan-c", ""),
        ("a -> b\nb -> c\nc -> a, d\n", "c-d", ""),
        ("1 2 2 3\n2 2 1 3\n3 3 1 2 4\n4 1 3\n", "3-4", ""),
    ],
)
def test_a_triangle_and_more_in_lists_with_other_cells(tmp_path, text, edges, note):
    (tmp_path / "graph.txt").write_text(text)
    graph, notes = load_graph(tmp_path / "graph.txt")
    found = graph.to_networkx()
    more = [edge.split("-") for edge in edges.split()]
    assert all(found.has_edge(*edge) for edge in more)
    found.remove_edges_from(more)
    assert sorted(degree for _, degree in found.degree) == [0] * (len(found) - 3) + [2, 2, 2]
    assert len(found) <= 5 and (note in " ".join(notes) if note else not notes)


def test_a_weight_in_front_is_passed_over_by_the_advice(tmp_path):
    (tmp_path / "graph.txt").write_text("0.5 1 2\n0.7 2 3\n0.1 3 4\n0.9 4 1\n")
    with pytest.raises(InputError, match="--columns 2,3"):
        load_graph(tmp_path / "graph.txt")


def test_a_column_that_repeats_an_end_is_an_attribute(tmp_path):
    found = reading(tmp_path, "a.csv", "winner,player1,player2\na,a,b\nc,b,c\nd,c,d\n")
    assert "ends 'player1' and 'player2'" in found and "edge data 'winner'" in found


def test_the_reading_is_one_line_and_routine_is_no_note(tmp_path):
    text = "Roads,,,\n,to,from,km\n0,b,a,5\n1,a,b,6\n2,c,c,1\n"
    assert reading(tmp_path, "a.csv", text) == (
        "edge table; ends 'from' and 'to'; first edge 'a' – 'b'; edge data 'km'; "
        "1 duplicate or reversed edge merged; 1 self-loop dropped; "
        "unused: the row names in the first column, the title 'Roads' in line 1"
    )
    assert load(tmp_path, "a.csv", text)[1] == ""


@pytest.mark.parametrize("seed", range(6))
def test_a_random_graph_in_each_form_that_was_misread(tmp_path, seed):
    chance = Random(seed)
    graph = nx.random_regular_graph(3, chance.choice([8, 30, 400]), seed)
    lists, edges = [sorted(graph[v]) for v in sorted(graph)], sorted(graph.edges)
    prefix = chance.choice(["", "s"])
    forms = [
        json.dumps(lists),
        json.dumps(list(zip(*edges, strict=True))),
        "".join(f"{20 * (at // 2 + 1)} {u} {v}\n" for at, (u, v) in enumerate(edges, 1000)),
        "".join(f"{v} " + " ".join(f"{u},{v + u}" for u in lists[v]) + "\n" for v in graph),
        "".join(f"{chance.random():.3f} 0.5 {a} {b} {c}\n" for a, b, c in lists),
    ]
    for text in forms:
        assert load(tmp_path, "a.txt", text)[0] == shape(graph), text[:40]
    rows = "".join(",".join(f"{prefix}{u}" for u in [v, *lists[v]]) + "\n" for v in graph)
    named = nx.relabel_nodes(graph, lambda v: f"{prefix}{v}")
    assert load(tmp_path, "a.csv", "pupil,friend1,friend2,friend3\n" + rows)[0] == shape(named)


def test_small_random_edge_lists_are_read_or_noted(tmp_path):
    chance, noted = Random(0), 0
    for _ in range(400):
        names = chance.choice([range(9), range(10, 200, 10), "abcdefghij", ["Ann", "Bob", "Cy"]])
        edges = [chance.sample(list(map(str, names)), 2) for _ in range(chance.randint(1, 9))]
        more = chance.choice([[], ["1"], list("123456789"), ["0.5", "2.25"], ["ally", "foe"]])
        gap = chance.choice(" ,\t")
        rows = [[*edge, *chance.sample(more, len(more[:1]))] for edge in edges]
        found, notes = load(tmp_path, "a.txt", "".join(gap.join(row) + "\n" for row in rows))
        if found != shape(nx.Graph(edges)):
            assert "--" in notes, rows
            noted += 1
    assert noted <= 4
