"""Cutting many lines at once gives what `split` gives for each."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.numbers import Block
from tests.files.support import saved

LINES = ["1 2", "34 5", "6\t7", "8", "9 10 11", " 12 13", "14 15 ", "", " "]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(LINES), max_size=4), st.sampled_from(["", "\n"]))
@example(["8", "9 10 11"], "\n")
@example(["1 2", "8", "8"], "")
def test_a_block_has_the_words_of_each_line(lines, ending):
    block = Block(("\n".join(lines) + ending).encode(), 1)
    rows = [line.split() for line in lines if line.strip()]
    assert block.widths.tolist() == list(map(len, rows))
    assert block.column(1).tolist() == [int(row[1]) if row[1:] else -1 for row in rows]


@pytest.mark.parametrize("n", [127, 128, 32_767, 32_768])
def test_the_last_vertex_fits_the_type_that_holds_the_edges(tmp_path, n):
    graph, _ = load_graph(saved(tmp_path, "graph.col", f"p edge {n} 1\ne 1 {n}\n"))
    assert graph.targets.tolist() == [n - 1, 0]
