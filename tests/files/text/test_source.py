"""Encodings, packing and limits, which all readers share."""

import bz2
import dataclasses
import gzip
import json
import lzma
import subprocess
import sys
import tracemalloc

import networkx as nx
import pytest

from localcolor.files.graphs.loading import load_graph, read_graph
from localcolor.files.graphs.writers import write_graph
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from tests.files.support import load, own, refusal, saved, shape, sketch

GRAPH = nx.Graph([("Zoë", "José"), ("José", "€5"), ("€5", "7")])
EXTENSIONS = [".col", ".txt", ".csv", ".tsv", ".gml", ".graphml", ".gexf", ".json"]
TERA = 10**12


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \n\n").encode(),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: lzma.compress(text.encode("utf-16")),
    ],
)
def test_any_way_of_saving_gives_the_same_graph(tmp_path, extension, save):
    write_graph(tmp_path / f"clean{extension}", own(GRAPH))
    content = save((tmp_path / f"clean{extension}").read_text("utf-8"))
    assert load(tmp_path, f"SAVED{extension.upper()}", content)[0] == shape(GRAPH)


def test_a_guessed_code_page_is_noted_and_can_be_named(tmp_path):
    content = "from,to\nМосква,Тверь\n".encode("cp1251")
    assert "--encoding" in load(tmp_path, "a.csv", content)[1]
    assert load(tmp_path, "a.csv", content, encoding="cp1251") == (sketch("Москва-Тверь"), "")
    assert "line 2" in refusal(tmp_path, "a.csv", content, encoding="utf-8")
    assert "unknown encoding" in refusal(tmp_path, "a.csv", content, encoding="klingon")


def test_a_stray_byte_does_not_garble_the_rest(tmp_path):
    found, notes = load(tmp_path, "a.txt", "Zoë 東京\n".encode() + b"Jos\xe9 x\n")
    assert found == sketch("Zoë-東京 José-x")
    assert "line 2" in notes


def test_xml_may_declare_its_code_page(tmp_path):
    text = '<?xml version="1.0" encoding="Shift_JIS"?><gexf><graph><node id="東京"/></graph></gexf>'
    assert load(tmp_path, "a.gexf", text.encode("shift_jis")) == (sketch("東京"), "")


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_cut_off_packing(tmp_path, pack):
    assert "cut off" in refusal(tmp_path, "a.txt", pack(b"1 2\n" * 99)[:-9])


def test_missing_file_and_directory(tmp_path):
    for path in tmp_path / "absent.col", tmp_path:
        with pytest.raises(InputError, match="cannot be read"):
            load_graph(path)


ENTITIES = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(12))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.col", f"p edge {TERA} 1\ne 1 2\n"),
        ("a.col", f"p edge 2 {TERA}\ne 1 2\n"),
        ("a.col.b", f"23\np edge {TERA} 1\n"),
        ("a.mtx", f"%%MatrixMarket matrix coordinate pattern general\n{TERA} {TERA} 1\n1 2\n"),
        ("a.graph", f"{TERA} 1\n2\n1\n"),
        ("a.net", f"*Vertices {TERA}\n"),
        ("out.a", f"% sym unweighted\n% 1 {TERA} {TERA}\n1 2\n"),
        ("a.s6", ":~~~~~~~~\n"),
        ("a.g6", "~~~~~~~~\n"),
        ("a.gexf", f'<!DOCTYPE gexf [<!ENTITY e0 "x">{ENTITIES}]><gexf>&e12;</gexf>'),
        ("a.gml", "graph [ " * 5000),
        ("a.json", "[" * 100_000),
    ],
    ids=lambda value: value[:12],
)
def test_limits_hold_in_little_memory(tmp_path, name, content):
    assert _peak_of_refusal(tmp_path, name, content) < 5e6


def test_a_packed_bomb_is_measured_and_not_held(tmp_path):
    bomb = gzip.compress(b"1 2\n" * 2**20) * 60
    assert _peak_of_refusal(tmp_path, "a.txt.gz", bomb, max_bytes=200 * 2**20) < 80e6


def _peak_of_refusal(folder, name, content, **options):
    tracemalloc.start()
    try:
        assert "limit" in refusal(folder, name, content, **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_limits_are_exact(tmp_path, extension):
    path = tmp_path / f"a{extension}"
    write_graph(path, own(GRAPH))
    for limit, size in {"vertices": 4, "edges": 3, "bytes": path.stat().st_size}.items():
        assert shape(read_graph(path, **{f"max_{limit}": size})) == shape(GRAPH)
        with pytest.raises(InputError, match=f"limit.*--max-{limit}"):
            read_graph(path, **{f"max_{limit}": size - 1})


def test_options_are_checked_and_survive_json():
    options = ReadOptions(format="csv", columns="a,b", pick=2)
    assert ReadOptions(**json.loads(json.dumps(dataclasses.asdict(options)))) == options
    with pytest.raises(InputError, match="Choose from"):
        ReadOptions(format="vna")
    with pytest.raises(InputError, match="max_edges"):
        ReadOptions(max_edges=0)


def test_read_graph_takes_columns_as_a_pair_and_states_the_reading(tmp_path):
    graph = read_graph(saved(tmp_path, "a", "x,p,q\n0,a,b\n0,b,a\n"), columns=("p", 3))
    assert list(graph.edges) == [("a", "b")]
    assert "1 duplicate" in graph.graph["reading"]


def test_reading_does_not_import_networkx(tmp_path):
    code = (
        "import sys, localcolor.cli.verify; assert 'numpy' not in sys.modules;"
        "from localcolor.files.graphs.loading import load_graph; load_graph(sys.argv[1]);"
        "print('networkx' in sys.modules)"
    )
    command = [sys.executable, "-c", code, saved(tmp_path, "a.txt", "1 2\n")]
    assert subprocess.check_output(command, text=True).strip() == "False"


@pytest.mark.parametrize("junk", ["\n", "# x\n", ",,\r", "c\n"])
def test_stretches_that_say_nothing_are_refused_unread(tmp_path, junk):
    assert "empty lines" in refusal(tmp_path, "a.txt", junk * (12_000_000 // len(junk)) + "1,2\n")


def test_padding_at_the_end_is_dropped(tmp_path):
    assert load(tmp_path, "a.csv", "1,2,\n2,3,\n" + ",,\n" * 4_000_000)[0] == sketch("1-2 2-3")
