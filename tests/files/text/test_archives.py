import gzip
import io
import tarfile
import zipfile

import networkx as nx
import openpyxl
import pytest

from localcolor.files.colors.palettes import make_problem
from tests.files.support import load, own, reading, refusal, saved, sketch

EDGES = b"1 2\n2 3\n"
ABOUT = b"The file contains the network of friendships between the members of a club.\n"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(f"./{name}")
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return buffer.getvalue()


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def rewritten(book, old, new):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    "files",
    [
        {"d/README": EDGES * 2, "d/a.txt": EDGES, "__MACOSX/d/._a.txt": b"\0", "LICENSE": b"x"},
        {"club.txt": ABOUT, "club.adjlist": b"2 1 3\n"},
        {"c/out.c": b"% sym\n" + EDGES, "c/meta.c": b"name: c", "c/README.c": ABOUT},
        {"a.txt.gz": gzip.compress(EDGES), "a.png": b"\0"},
        {"a.xlsx": workbook(edges=[[1, 2], [2.0, 3]])},
    ],
)
def test_the_one_graph_among_readmes(tmp_path, pack, files):
    assert load(tmp_path, "a", pack(files))[0] == sketch("1-2 2-3")


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_several_files_are_listed_and_can_be_picked(tmp_path, pack):
    content = pack({"b.g6": b"A_\n", "a.txt": EDGES, "readme.md": b"x"})
    message = refusal(tmp_path, "x", content).replace("./", "")
    assert "1 'a.txt' and 2 'b.g6'. Choose one with --pick" in message
    assert load(tmp_path, "x", content, pick=2)[0] == sketch("0-1")
    assert "no file with data" in refusal(tmp_path, "x", pack({"README": ABOUT}))
    assert "a.col), line 2" in refusal(tmp_path, "x", pack({"a.col": b"p edge 2 1\ne 1 3\n"}))
    assert "cut off" in refusal(tmp_path, "x", content[:-30])


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_member_is_measured_whatever_its_header_says(tmp_path, method):
    assert load(tmp_path, "a.zip", zipped({"a": EDGES}, method))[0] == sketch("1-2 2-3")
    size = 2**22
    bomb = zipped({"a": b"1" * size}, method)
    assert "--max-bytes" in refusal(tmp_path, "a.zip", bomb, max_bytes=10**5)
    refusal(
        tmp_path, "a.zip", bomb.replace(size.to_bytes(4, "little"), b"\x04\0\0\0"), max_bytes=10**5
    )


def test_nested_archives_and_crowds_are_refused(tmp_path):
    assert "nested" in refusal(tmp_path, "a", zipped({"b": zipped({"c": zipped({"d": EDGES})})}))
    assert "10,000 files" in refusal(
        tmp_path, "a", zipped(dict.fromkeys(map(str, range(10001)), ""))
    )


def test_sheets_are_tables_like_any(tmp_path):
    edges = [[None, "Friends"], [], [None, "To", "From"], [None, "Doe, J", 7], [None, "007", 7]]
    matrix = [[None, "a", "b"], ["a", False, True], ["b", True, False]]
    book = workbook(Notes=[["by", "me"]], Data=edges)
    assert load(tmp_path, "a", book, encoding="ascii")[0] == sketch("Doe,_J-7 007-7")
    assert "unused: 'Notes', the title 'Friends'" in reading(tmp_path, "a", book)
    errors = [["from", "to"], ["a", "b"], ["c", "#N/A"], ["#REF!", "d"], ["e", "#N/A"]]
    found, notes = load(tmp_path, "a", workbook(Data=errors))
    assert found == sketch("a-b c d e") and "3 rows with a missing end" in notes
    both = workbook(one=edges, two=matrix)
    assert "2 sheets: 1 'one' and 2 'two'" in refusal(tmp_path, "a.xlsx", both)
    assert load(tmp_path, "a.xlsx", both, pick=2)[0] == sketch("a-b")
    lists = saved(tmp_path, "lists.xlsx", workbook(lists=[["a", 1, 2], ["b", 2, 3]]))
    assert make_problem(own(nx.path_graph("ab")), lists).palettes == [(1, 2), (2, 3)]


BOOK = workbook(edges=[[1, 2], [2, 3]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(edges=[[1, "=A1+1"]]), "never calculated"),
        (workbook(), "no sheet with data"),
        (rewritten(BOOK, b'<row r="2"', b'<row r="999999999999"'), "1,048,576 rows"),
        (rewritten(BOOK, b"<sheetData>", b"<sheetData>" + b" " * 2**21), "--max-bytes"),
        (rewritten(BOOK, b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet'), "Entities"),
        (rewritten(BOOK, b"</sheetData>", b""), "cannot be read"),
        (zipped({"mimetype": "x", "content.xml": "y"}), "office document"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_workbooks(tmp_path, content, message):
    assert message in refusal(tmp_path, "a.xlsx", content, max_bytes=2**20)
