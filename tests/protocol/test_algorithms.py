"""What every built-in algorithm owes: proper colorings, locality and repeatability."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor import InputError
from protocol.catalog import ALGORITHMS, RECORDS, REFUSALS, UNCHECKED
from tests.harness import cli, colored, events, generated, logged
from tests.shared_graphs import ROOT
from tests.strategies import graphs, near_threshold, seeds, tight_lists

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)
SHAPES = [
    nx.Graph(),
    nx.empty_graph(4),
    nx.path_graph(2),
    nx.star_graph(40),
    nx.cycle_graph(9),
    nx.cycle_graph(101),
    nx.complete_graph(8),
    nx.complete_graph(24),
    nx.disjoint_union_all([nx.complete_graph(12), nx.empty_graph(2), nx.petersen_graph()]),
]


@every_algorithm
def test_corner_cases(algorithm):
    for graph in SHAPES:
        result = colored(graph, algorithm, strict=True)
        assert [phase.name for phase in result.phases] == list(ALGORITHMS[algorithm].phases)


@pytest.mark.parametrize("options", [{}, {"trials": 0, "alpha": 0}], ids=["default", "no trials"])
def test_the_atlas(options):
    for seed, graph in enumerate(nx.graph_atlas_g()):
        assert len(colored(graph, seed=seed, **options).coloring) == len(graph)


@every_algorithm
@settings(max_examples=20)
@given(graphs(), seeds)
def test_lists_of_deg_plus_one_colors_suffice(algorithm, graph, seed):
    assert colored(graph, algorithm, seed=seed, palettes=tight_lists(graph, seed)).seed == seed


@every_algorithm
@settings(max_examples=6)
@given(graphs(), seeds, st.sampled_from(["reversed", "random", "random:2^256", "random:2^3400"]))
def test_other_ids_given_colors_and_compaction_together(algorithm, graph, seed, ids):
    palettes = tight_lists(graph, seed)
    precolor = {v: palettes[v][0] for v in list(graph)[:1]}
    options = {"palettes": palettes, "precolor": precolor, "compact": True, "strict": True}
    coloring = colored(graph, algorithm, seed=seed, ids=ids, **options).coloring
    for v in set(graph) - set(precolor):
        assert coloring[v] == min(set(palettes[v]) - {coloring[u] for u in graph[v]})


@every_algorithm
def test_the_seed_matters_unless_the_record_says_deterministic(algorithm):
    first, second = (logged(nx.karate_club_graph(), algorithm, seed=s)[1][1:-1] for s in (1, 2))
    assert (first == second) == ALGORITHMS[algorithm].deterministic


@every_algorithm
def test_tight_lists_on_dense_and_on_large_graphs(algorithm):
    for seed, graph in enumerate([near_threshold(3), nx.random_regular_graph(3, 200, seed=1)]):
        for palettes in (tight_lists(graph, seed), "deg+1"):
            assert colored(graph, algorithm, palettes=palettes, seed=seed).rounds > 0


@every_algorithm
def test_messages_cross_real_edges_and_are_all_logged(algorithm):
    graph = generated("planted", count=2, size=24, background=30, degree=3)
    result, lines = logged(graph, algorithm, log_messages=True)
    messages = events(lines, "message")
    assert all(graph.has_edge(line["src"], line["dst"]) for line in messages)
    for phase in result.phases:
        assert sum(line["phase"] == phase.name for line in messages) == phase.messages
    commits = {line["vertex"]: (line["color"], line["round"]) for line in events(lines, "commit")}
    assert commits == {v: (result.coloring[v], result.round_of[v]) for v in graph}


@every_algorithm
def test_task_order_changes_nothing(algorithm):
    """trio runs the tasks of each batch forward or backward, at random."""
    graph, logs = generated("planted", count=2, size=20, background=20, degree=3), []
    for _ in range(3):
        logs.append(logged(graph, algorithm, seed=7, log_messages=True)[1])
    assert logs[0] == logs[1] == logs[2]


def test_the_order_of_edges_does_not_matter():
    graph = nx.karate_club_graph()
    backward = nx.Graph((v, u) for u, v in reversed(list(graph.edges)))
    assert colored(graph, seed=1) == colored(backward, seed=1)


def deeds(lines, vertex, rounds):
    """All that the vertex logged and sent in its first rounds."""
    mine = [line for line in lines if vertex in (line.get("vertex"), line.get("src"))]
    return [line for line in mine if line.get("round", 0) <= rounds]


def chain_of_cliques(count, size):
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * count)
    graph.add_edges_from((end - 1, end) for end in range(size, count * size, size))
    return graph


def radii(record):
    """Those that find almost-cliques have a new kind of step every few rounds."""
    return (1, 2, 4, 6, 11, 17) if "decomposition" in record.phases else (1, 3, 8)


@pytest.mark.parametrize(
    ("algorithm", "radius"), [(name, r) for name in ALGORITHMS for r in radii(ALGORITHMS[name])]
)
def test_locality(algorithm, radius):
    """Removing every edge beyond the radius changes nothing that vertex 5 does within it."""
    graph = chain_of_cliques(radius // 2 + 3, 14)
    near = nx.single_source_shortest_path_length(graph, 5, cutoff=radius)
    other = nx.empty_graph(graph)
    other.add_edges_from(graph.edges(near))
    assert other.number_of_edges() < graph.number_of_edges()
    options = {"seed": radius, "log_messages": True}
    (first, before), (second, after) = (logged(g, algorithm, **options) for g in (graph, other))
    horizon = min(radius, first.rounds, second.rounds)
    assert deeds(before, "5", horizon) == deeds(after, "5", horizon)
    assert before != after


@pytest.mark.parametrize("name", REFUSALS)
def test_a_row_that_cannot_be_run_says_why(name, tmp_path):
    with pytest.raises(InputError, match=r"cannot be run.*no machine"):
        colored(nx.path_graph(2), name)
    (path := tmp_path / "graph.txt").write_text("a b\n")
    for command in ("run", "compare"):
        done = cli(command, path, "--algorithm", name)
        assert done.exit_code == 2 and REFUSALS[name] in done.output


def test_the_manual_has_each_record_in_both_tables():
    text = (ROOT / "docs/algorithms.md").read_text(encoding="utf-8").split("### Against")[0]
    rows = [line[2:-2].split(" | ") for line in text.splitlines() if line.startswith("| `")]
    described, measured = rows[: len(RECORDS)], rows[len(RECORDS) :]
    for record, words, figures in zip(RECORDS, described, measured, strict=True):
        name, caveat = f"`{record.name}`", record.caveat.replace(UNCHECKED, "†")
        assert words == [name, record.reference, record.summary, caveat]
        assert figures[:2] == [name + " (D)" * record.deterministic, record.bound]
        assert ("–" in figures) == (record.name in REFUSALS)
