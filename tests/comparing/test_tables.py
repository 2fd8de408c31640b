"""Summaries over the seeds, and their text."""

import csv
import io
import shutil
import subprocess
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor.comparing.instances import Instance, facts_of
from localcolor.comparing.latex import escaped, latex_text
from localcolor.comparing.runs import Measurement, Series, spread_of
from localcolor.comparing.tables import csv_text, tables_of
from localcolor.model.graph import from_networkx

AWKWARD = ["[a]_b&c%d$e#f{g}~h^i\\input{x}", '*<|>"`--', "Erdős–Rényi γ 色\n\udcff"]


def series_of(name, *rounds):
    graph = from_networkx(nx.path_graph(3))[0]
    instance = Instance(name, graph, facts_of(graph))
    return Series(instance, name, runs=dict(enumerate(Measurement(rounds=r) for r in rounds)))


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.integers(0, 10**6), min_size=2, max_size=130))
def test_the_spread_is_that_of_numpy(values):
    p95 = np.percentile(values, 95, method="inverted_cdf")
    middle = np.mean(values), np.std(values, ddof=1), min(values), np.median(values)
    assert list(map(float, spread_of(values))) == pytest.approx(
        [*middle, p95, max(values), len(values)]
    )


def test_the_tail_of_forty_runs():
    (table,) = tables_of([series_of("a", *range(1, 41))], ["rounds"])
    assert [cells[0] for cells in table.columns.values()] == ["20.5 ± 11.7", "20.5", "38", "40", ""]


def test_rounds_beyond_floats_are_short_in_tables_and_exact_in_csv():
    tables = tables_of([series_of("a", 3 * 10**1000, 3 * 10**1000)], ["rounds"])
    assert tables[0].columns["Rounds"] == tables[0].columns["Max"] == ["3.00e1000"]
    assert r"a & $3.00 \cdot 10^{1000}$ &" in latex_text(tables, "")
    _, row = csv.reader(io.StringIO(csv_text([{"rounds": 10**5000 + 1, "=x": "=1"}])))
    assert (Decimal(row[0]), row[1]) == (10**5000 + 1, "'=1")


def test_latex_gets_text_and_never_commands():
    assert escaped("a_b&50%\\x ő色") == r"a\_b\&50\%\textbackslash{}x \H{o}U+8272"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_table_compiles(tmp_path):
    table = latex_text(tables_of([series_of(name, 5, 10**40) for name in AWKWARD], ["rounds"]), "±")
    start = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "t.tex").write_text(f"{start}\n{table}\\end{{document}}", "ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout
