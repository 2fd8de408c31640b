"""The options of `run` have the same effect in `compare`."""

import csv
import io

import networkx as nx
import pytest

import localcolor
from tests.harness import cli

GRAPH = localcolor.generate("geometric", n=24, degree=4)


def test_distance_and_edges_with_their_own_references(made):
    line = "--family geometric -n 24 --degree 4 --algorithms trial --seeds 1 --recolor 2 --out -"
    done = cli("compare", *line.split(), "--vary", "distance=1,2", "--vary", "edges=false,true")
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert len(rows) == 8 and {row["edges"] for row in rows} == {str(GRAPH.size())}
    for row, reference in zip(rows[:4], rows[4:], strict=True):
        distance, edges = int(row["distance"]), row["option.edges"] == "true"
        result = localcolor.color(GRAPH, "trial", distance=distance, edges=edges, recolor=2)
        expected = [result.rounds, result.virtual_rounds or "", result.colors_used]
        assert [row[n] for n in ("rounds", "virtual_rounds", "colors")] == list(map(str, expected))
        conflicts = nx.power(nx.line_graph(GRAPH) if edges else GRAPH, distance)
        clique = max(map(len, nx.find_cliques(conflicts)))
        assert clique <= int(reference["colors"]) <= clique + 2


def test_range_joins_the_positions_of_a_file(made):
    with open("p.csv", "w") as file:
        file.write("id,x,y\na,0,0\nb,3,4\nc,6,8\n")
    rows = [localcolor.compare("p.csv", "trial", seeds=1, range=reach)[0] for reach in (5, 10)]
    assert [(row["edges"], row["options"]) for row in rows] == [(2, "range=5.0"), (3, "range=10.0")]
    done = cli("compare", "p.csv", "--range", 5, "--algorithms", "trial", "--seeds", 1)
    assert localcolor.read_graph("p.csv", range=5).graph["reading"] in done.stdout
    with pytest.raises(localcolor.InputError, match="must be files"):
        localcolor.compare(GRAPH, range=5)


def test_repair_counts_the_changes(made):
    old = dict.fromkeys(GRAPH, 1)
    row, _ = localcolor.compare(GRAPH, "trial", seeds=1, repair=old)
    coloring = localcolor.color(GRAPH, "trial", repair=old).coloring
    assert row["changed"] == sum(color != 1 for color in coloring.values()) > 0


@pytest.mark.parametrize(
    "options",
    [{"known": {"max_degree": 50}}, {"ports": "random"}, {"ids": "random", "streams": "by-id"}],
)
def test_what_vertices_are_told(options, made):
    row, _ = localcolor.compare(GRAPH, "johansson", seeds=1, **options)
    told, plain = (localcolor.color(GRAPH, "johansson", **given) for given in (options, {}))
    assert (row["messages"], row["colors"]) == (told.messages, told.colors_used)
    assert "ports" in options or told.messages != plain.messages


def test_the_coloring_under_an_independent_set_can_be_varied(made):
    rows = localcolor.compare(GRAPH, "mis-coloring", seeds=1, vary={"coloring": ["trial", "hss"]})
    runs = [
        localcolor.simulate(GRAPH, "mis-coloring", params={"coloring": c}) for c in ("trial", "hss")
    ]
    assert [row["rounds"] for row in rows] == [run.rounds for run in runs]
