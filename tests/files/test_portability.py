"""What differs between Pythons and between systems."""

import ast
import re
import subprocess
from contextlib import suppress

import pytest

from localcolor.files.graphs import graphviz
from localcolor.files.text.spreadsheet import cell_text, original_text, unspelled
from localcolor.model.errors import InputError
from tests.files.support import load, refusal
from tests.shared_graphs import ROOT


def test_no_pattern_is_possessive_or_atomic():
    """Python 3.11.2 matches those wrongly."""
    texts = [
        str(node.value)
        for path in (ROOT / "localcolor" / "files").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Constant)
    ]
    bare = [re.sub(r"\\.|\[[^]]*\]", "c", text) for text in texts]
    assert len(bare) > 1000
    assert [text for text in bare if re.search(r"[*+?]\+|[0-9,]\}\+|\(\?>", text)] == []


@pytest.mark.slow
@pytest.mark.parametrize("piece", [" ", "1", '""', '\\"', "# \n", "c \n", "(", "/**/", "a "])
@pytest.mark.parametrize(
    ("name", "opening"),
    [("a.txt", ""), ("a.csv", 'a,"'), ("a.gml", 'graph [ x "'), ("a.gml", "graph [ x "),
     ("a.txt", "p x 1 "), ("a.txt", "graph "), ("a.json", "[")],
)  # fmt: skip
def test_long_lines_are_not_matched_again_and_again(tmp_path, name, opening, piece):
    """In quadratic time, each of these would run into the suite's time limit."""
    with suppress(InputError):
        (vertices, _), _ = load(tmp_path, name, opening + piece * 150_000 + "!")
        assert len(vertices) < 5


def test_graphviz_is_ended_by_the_clock_where_resource_is_missing(tmp_path, monkeypatch):
    (tmp_path / "resource.py").write_text("import time; time.sleep(600)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    run = subprocess.run
    monkeypatch.setattr(
        subprocess, "run", lambda *args, timeout, **more: run(*args, timeout=timeout / 50, **more)
    )
    assert "or of time" in refusal(tmp_path, "a.dot", "graph { a -- b }")


def test_layouts_that_are_finished_are_kept():
    path = "graph { 2; 0; 1; 0 -- 1 -- 2 }"
    (a, b, c), failed = graphviz.lay_out([(path, "dot"), (path, "no such engine")], 20)
    assert a[1] > b[1] > c[1] and failed is None


def test_a_cell_holds_no_control_character_and_reads_back():
    assert cell_text("=a\x9b\x1b") == "'=a\\u009b\\u001b"
    for text in [*map(chr, range(160)), "\\u009b"]:
        assert cell_text(text).isprintable() or text in "\t\n\r"
        assert original_text(unspelled(cell_text(text))) == text
