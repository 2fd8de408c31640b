"""Small files with the kinds of quirks and faults that published files have."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from localcolor.model.errors import InputError
from tests.files.support import load, refusal, sketch

MTX = "%%MatrixMarket matrix coordinate real general\n"
GML = 'graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]\n'
XML = '<graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>\n'
YED = """
<?xml version="1.0"?><graphml><key id="d0" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="directed"><edge source="n0" target="n1::n0"/>
<node id="n0"><data key="d0"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/>
</y:NodeLabel></y:ShapeNode></data><port name="p"/></node>
<node id="n1"><graph id="n1:"><node id="n1::n0"><data key="d0"><y:NodeLabel>Bob</y:NodeLabel>
<node id="drawing"/></data></node></graph></node></graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph mode="dynamic">
<attributes class="node"><attribute id="0" title="Nick" type="integer"/></attributes><nodes>
<node id="0" label="Ann"><attvalues><attvalue for="0" value="A"/></attvalues></node>
<node id="1" label="Bob"><viz:color r="1"/></node></nodes>
<edges><edge source="0" target="1" type="mutual"/></edges></graph></gexf>"""
PROJECT = """% two networks
*Network one\n*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2
*Partition p\n*Vertices 2\n1\n2
*Network two\n*Vertices 3\n*Arcs\n1 3\n"""

READS = [
    ("a.col", "c x\n\np edges 4 2\nc y\ne 1 2 9\nn 1 5\nE 02 3\nf 1 1 2\n", {}, "1-2 2-3 4"),
    ("a.col", "p edge 3 4\ne 1 2\ne 2 3\n", {}, "1-2 2-3"),
    ("a.col", "p edge 3 3\ne 1 2\n", {"lenient": True}, "1-2 3"),
    ("a.col", "p edge 0 0\n", {}, ""),
    ("a.txt", "p sp 3 2\na 1 2 7\na 2 1 7\n", {}, "1-2 3"),
    ("a.gr", "p tdp 3 1\nc x\n1 2\n", {}, "1-2 3"),
    ("a.gr", "p ocr 2 2 1\n1 3\n", {}, "1-3 2 4"),
    ("a.mtx", MTX + "% x\n\n3 3 2\n1 2 -1e3\n3 3 1\n", {}, "1-2 3"),
    ("a.edgelist", MTX + "%4 4 2\n2 1 5\n3 1 5\n", {}, "1-2 1-3 4"),
    ("a.mtx", MTX + "% 2 1 7\n3 3 1\n1 2 1\n", {}, "1-2 3"),
    ("a.mtx", "3 3 1\n1 2\n", {}, "1-2 3"),
    ("a.mtx", "%MatrixMarket matrix coordinate pattern symmetric\n2 1\n3 1\n", {}, "1-2 1-3"),
    ("a.mtx", MTX + "1 2 1\n1 2 1\n", {"bipartite": True}, "L1-R2 R1"),
    ("a.graph", "4 1\n\n3\n% x\n2\n", {}, "1 2-3 4"),
    ("a.graph", "3 2 1\n2 9\n1 9 3 8\n2 8\n\n\n", {}, "1-2 2-3"),
    ("a.graph", "3 1 111 2\n1 5 5 2 9\n1 5 5 1 9\n1 5 5\n", {}, "1-2 3"),
    ("a.graph", "\n3 2\n\n2\n\n1 3\n\n2\n", {}, "1-2 2-3"),
    ("a.graph", "2 5 100\n1 2 2\n1 1\n", {}, "1-2"),
    ("a.graph", "2 1 100\n7 2\n7 1\n", {}, "1-2"),
    ("a.net", "Made in 2004\n*Vertices 2\n*Edges\n1 2\n", {}, "1-2"),
    ("a.txt", "3 2\n2\n1 3\n2\n", {}, "1-2 2-3"),
    ("a.gml", GML, {"label_by": "id"}, "1-2"),
    ("a.gml", GML.replace('"b"', '"a"'), {}, "1-2"),
    ("a.gml", GML.replace(' label "b"', ""), {}, "a-2"),
    ("a.gml", GML.replace('"a"', '"Zoë [&amp;] #&#49; R&D"'), {}, "Zoë_[&]_#1_R&D-b"),
    ("a.gml", GML.replace('"a"', r'"a \"b\" c" graphics [ id 7 x -INF ]'), {}, 'a_"b"_c-b'),
    ("a", '# x\nCreator "y"\nVersion 2.2\n' + GML, {}, "a-b"),
    ("a.gml", GML.replace("id 1", 'Modularity Class 3 x [1, 2, 3] id "1"'), {}, "a-b"),
    ("a.gml", "graph [ ]\n" + GML, {"pick": 2}, "a-b"),
    ("a.gml", YED, {}, "n0-n1::n0 n1"),
    ("a.graphml", YED, {"label_by": "label"}, "Ann-Bob n1"),
    ("a.xml", f"<graphml><graph/>{XML}</graphml>", {"pick": 2}, "a-b"),
    ("a.gexf", GEXF, {}, "0-1"),
    ("a.gexf", GEXF, {"label_by": "label"}, "Ann-Bob"),
    ("a.gexf", GEXF, {"label_by": "nick"}, "A-1"),
    (
        "a.net",
        '*vertices 3\n 1 "a b" 0.1 0.2\n2 c\n*ARCS :1 "x"\n1 2 5 c Red\n*Edges\n',
        {},
        "a_b-c 3",
    ),
    ("a.net", "*Vertices 5\n*Arcslist\n1 2 -3\n4\n*Edgeslist\n2 3\n", {}, "1-2 1-3 2-3 4 5"),
    ("a.net", "*Vertices 3\n*Matrix\n0 -1 0\n0 0\n0.5 0 0.0 0\n", {}, "1-2 2-3"),
    ("a.net", "*Vertices 3 1\n*Matrix\n0 1\n", {}, "1-3 2"),
    ("a.net", '*Vertices 2\n0 "a"\n1 "b"\n*Edges 1\n0 1\n', {}, "a-b"),
    ("a.net", '*Vertices 2\n1 "a"\n2 "a"\n*Arcs\n3: 1 2\n', {}, "1-2"),
    ("a.net", '*Vertices 2\n1 a\n2 "b c"\n*Edges\na "b c"\n', {}, "a-b_c"),
    ("a.paj", PROJECT, {"pick": 2}, "1-3 2"),
    ("a.g6", "A_\nBW\n", {"pick": 2}, "0-2 1-2"),
    ("a.d6", "&B?O\n", {}, "0 1-2"),
    ("a", '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}', {}, "a-b"),
    ("a", '{"nodes":[{"name":"a"},{"name":"a"}],"links":[{"source":1,"target":0}]}', {}, "0-1"),
    ("a", '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"a","target":"b"}]}', {}, "a-b"),
    ("a", '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1,"w":NaN}]}', {}, "a-b"),
    ("a", '{"nodes":[{"id":2},{"id":0},{"id":1}],"links":[{"source":0,"target":1}]}', {}, "0-1 2"),
    ("a", '{"graph":[],"nodes":[{"id":2},{"id":0},{"id":1}],"links":[[0,1]]}', {}, "2-0 1"),
    ("a", '{"nodes":[{"id":"1"},{"id":"2"}],"edges":[{"from":1,"to":2}]}', {}, "1-2"),
    ("a", '{"nodes":[{"id":1},{"id":"1"}],"edges":[{"source":1,"target":"1"}]}', {}, "1-1#2"),
    (
        "a",
        '{"nodes":[{"id":[0,1]},{"id":2}],"edges":[{"source":[0,1],"target":2}]}',
        {},
        "(0,_1)-2",
    ),
    ("a", '{"nodes":[{"key":"a"},{"key":"b"}],"edges":[{"source":"a","target":"b"}]}', {}, "a-b"),
    ("a", '{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}}', {}, "a-b"),
    ("a", '[{"source":{"id":"a"},"target":{"id":"b"}}]', {}, "a-b"),
    ("a", '{"nodes":["a"],"links":[["a","b"]]}', {"lenient": True}, "a-b"),
    ("a.txt", "p edge 4 2\np 1 2\np 2 3\n", {}, "1-2 2-3 4"),
    ("a.gr", "p ocr 1 2 1 1\n3\nc x\n1\n2\n1 3\n", {}, "1-3 2"),
    ("a.mtx", MTX.replace("coordinate", "array") + "2 2\n0.0D+00\n1.5d-1\n0D0\n0\n", {}, "1-2"),
    ("a.gml", GML.replace('id 1 label "a"', 'label "C:\\" id 1'), {}, "C:\\-b"),
    ("a.gml", GML.replace('"a"', r'"5\" nail"'), {}, '5"_nail-b'),
    (
        "a.gexf",
        GEXF.replace('"integer"/>', '"x"><default>Z</default></attribute>'),
        {"label_by": "nick"},
        "A-Z",
    ),
    ("a", '{"a": ["b", "c"], "b": [], "d": []}', {}, "a-b a-c d"),
    ("a", '{"1": [2], "2": [1, 3]}', {}, "1-2 2-3"),
    ("a", '{"nodes": ["data"], "data": ["x"], "x": []}', {}, "nodes-data data-x"),
    ("a", '{"graph": {"a": [["b", 2.5]], "b": [{"to": "c"}]}}', {}, "a-b b-c"),
    ("a", '{"adjacency": [[0, 1, 1], [1, 0, 0], [1, 0, 0]]}', {}, "1-2 1-3"),
    ("a", "[[1, 2, 5], [2, 3, 7], [3, 4, 1]]", {}, "1-2 2-3 3-4"),
    ("a", '{"vertices": [1, 2, 3], "edges": [[1, 2]]}', {}, "1-2 3"),
    ("a", '[{"data": {"source": "a", "target": "a"}}, {"data": {"id": "a"}}]', {}, "a"),
    ("a", '[{"p": 1, "q": 2, "r": 3}]', {"columns": "q,r"}, "2-3"),
]


@pytest.mark.parametrize(("name", "text", "options", "expected"), READS)
def test_reads(tmp_path, name, text, options, expected):
    assert load(tmp_path, name, text, **options)[0] == sketch(expected)


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("a.col", "p edge 3 2\ne 1 2\ne 2 4\n", {}, "line 3: there is no vertex 4"),
        ("a.col", "p edge 3 2\ne 0 2\ne 2 3\n", {}, "line 2: there is no vertex 0"),
        ("a.col", "p edge 3 2\ne 1 2\ne 2 x\n", {}, "line 3: expected vertex numbers"),
        ("a.col", "p edge 3 2\ne 1 2\ne 2", {}, "line 3: expected an edge"),
        ("a.col", "p edge 3 3\ne 1 2\n", {}, "line 2: the header announces 3 edges"),
        ("a.col", "p edge 3 4\ne 1 2\ne 2 1\n", {}, "cut off"),
        ("a.col", "p edge 2 1\ne 1 2\np edge 2 1\n", {}, "line 3: a second `p` line"),
        ("a.col", "p edge -3 1\n", {}, "line 1: expected the header"),
        ("a.txt", "e 1 2\ne 2 3\n", {}, "line 1: expected the header"),
        ("a.cnf", "p cnf 2 1\n1 2 0\n", {}, "not a graph"),
        ("a.col", "p edge 2 1\ne 1 2\n", {"columns": "1,2"}, "--columns has no meaning"),
        ("a.mtx", MTX + "2 3 1\n1 2 1\n", {}, "--bipartite"),
        ("a.mtx", MTX + "3 3 2\n1 2 1\n2 3", {}, "line 4"),
        ("a.mtx", MTX + "3 3 1\n1 4 1\n", {}, "line 3: there is no vertex 4"),
        ("a.mtx", MTX, {}, "no size line"),
        ("a.graph", "3 2\n2\n1 3\n", {}, "3 vertex lines"),
        ("a.graph", "3 2\n2\n1 3\n1\n", {}, "line 3: vertex 2 lists 3"),
        ("a.graph", "2 1\n2\n1\n1\n", {}, "line 4: more vertex lines"),
        ("a.graph", "2 1 1\n2 5\n1\n", {}, "line 3: expected the weights"),
        ("a.gml", GML + GML, {}, "line 2: the file holds 2 graphs. Choose one with --pick"),
        ("a.gml", GML, {"pick": 2}, "no graph 2"),
        ("a.gml", GML, {"label_by": "nick"}, "no node has"),
        ("a.gml", GML.replace('"b"', '"a"'), {"label_by": "label"}, "2 nodes have"),
        ("a.gml", GML.replace("target 2", "target 3"), {}, "line 1: an edge ends at '3'"),
        ("a.gml", "graph [\nnode [ x 1 ]\n]", {}, "line 2: this node has no `id`"),
        ("a.gml", "graph [\nnode [ id 1 ]\n", {}, "cut off"),
        ("a.graphml", f"<graphml>{XML}{XML}</graphml>", {}, "line 2: the file holds 2 graphs"),
        ("a.graphml", "\n\n<graphml><graph>\n</graphml>", {}, "line 4: not well-formed"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", {}, "hyperedge"),
        ("a.graphml", '<graphml><graph><edge source="a"/></graph></graphml>', {}, "no target"),
        ("a.xml", "<svg/>", {}, "<svg>"),
        ("a.paj", PROJECT, {}, "2 graphs"),
        ("a.net", "*Vertices 2\n*Edges\n1 3\n", {}, "line 3: there is no vertex 3"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1\n", {}, "cut off"),
        ("a.net", '*Vertices 3\n1 "a"\n', {}, "cut off"),
        ("a.net", "*Vertices 2\n*Edgs\n1 2\n", {}, "line 2"),
        ("a", "A_\nBW\n", {}, "2 graphs"),
        ("a.g6", "I???\n", {}, "line 1: 10 vertices take 8 characters"),
        ("a.json", '{"nodes": [],\n"links": [}', {}, "line 2: not valid JSON"),
        ("a.json", '{"a": [1, 2]}', {}, '"nodes"'),
        ("a.json", '{"nodes": [{}], "links": [{"source": 0, "target": 1}]}', {}, "by position"),
        ("a.json", '{"nodes": ["a"], "links": [{"source": "a"}]}', {}, "link 1 needs"),
        ("a.json", '{"nodes": ["a"], "links": [["a", "b"]]}', {}, "ends at 'b'"),
        ("a.json", '{"nodes": ["a"], "arcs": [["a", "b"]]}', {}, 'no "links"'),
        ("a.json", '{"nodes": ["\\ud800"], "links": []}', {}, "half of a character"),
        ("a.txt", "digraph G {\n a -- b\n}\n", {}, "line 2: not valid DOT"),
        ("a.json", "[[1, 2], [0, 2], [0, 1, 3], [2, 4]]", {}, "not as long"),
        ("a.txt", "1 one\n2 two\n3 three\n#\n1 2\n", {}, "TGF"),
        ("a.txt", "*Node data\nID\na\n*Tie data\nfrom to\na b\n", {}, "VNA"),
        ("a.txt", "dl n 3 format edgelist1\ndata:\n1 2\n", {}, "UCINET DL"),
        ("a.npy", b"\x93NUMPY\x01\x00", {}, "numpy.savetxt"),
        ("a.col", "<!DOCTYPE html>\n<html>", {}, "web page"),
        ("a.csv", b"PK\x03\x04\x14\x00", {}, "save the sheet as CSV"),
        ("a.txt", bytes(range(256)), {}, "binary data"),
    ],
)
def test_refuses(tmp_path, name, text, options, message):
    assert message in refusal(tmp_path, name, text, **options)


@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_damage_gives_a_graph_or_a_message(tmp_path, seed):
    chance = random.Random(seed)
    for name, text, options, _ in chance.sample(READS, 20):
        at = chance.randrange(len(text))
        piece = chance.choice(["", "\n", '"', "0", "-", "[", "]", "9" * 30, "é", " ", ","])
        damaged = text[:at] + piece + text[at + chance.choice([0, 1, 5, 999]) :]
        try:
            (vertices, edges), _ = load(tmp_path, name, damaged, **options)
        except InputError as error:
            assert str(error).startswith(str(tmp_path / name))
        else:
            assert all(edge <= vertices for edge in edges)
