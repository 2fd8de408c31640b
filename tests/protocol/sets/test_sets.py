"""The independent sets and matchings, against networkx and the invariants of their outlines."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from statistics import mean

import networkx as nx
import pytest
import structlog
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from protocol.catalog import SET_RECORDS
from tests.harness import events
from tests.strategies import graphs, seeds

every_record = pytest.mark.parametrize("record", SET_RECORDS, ids=lambda record: record.name)


def assert_solves(graph, run):
    """By networkx's own checks."""
    assert set(run.outputs) == set(graph) and run.valid and run.checked
    if run.problem == "mis":
        members = {v for v in graph if run.outputs[v]}
        assert set(map(type, run.outputs.values())) <= {bool}
        assert nx.is_dominating_set(graph, members) and not graph.subgraph(members).edges
        assert run.size == len(members)
    else:
        partners = {v: u for v, u in run.outputs.items() if u is not None}
        assert all(partners[u] == v for v, u in partners.items())
        assert nx.is_maximal_matching(graph, partners) and 2 * run.size == len(partners)


def logged(graph, program, **options):
    with structlog.testing.capture_logs() as lines:
        run = localcolor.simulate(graph, program, log=structlog.get_logger(), **options)
    assert_solves(graph, run)
    return run, lines


def by_iteration(lines, event):
    found = defaultdict(dict)
    for line in events(lines, event):
        found[line["iteration"]][int(line["vertex"])] = line
    return found


@every_record
@settings(max_examples=20)
@given(graph=graphs(), seed=seeds, ids=st.sampled_from([None, "reversed", "random:2^70"]))
def test_networkx_accepts_the_outputs(record, graph, seed, ids):
    graph = nx.relabel_nodes(graph, lambda v: ("v", v) if seed % 2 else v + 1)
    run = localcolor.simulate(graph, record.name, seed=seed, ids=ids, strict=True)
    assert run.problem == record.problem
    assert_solves(graph, run)
    assert max(run.round_of.values(), default=0) == run.rounds


@every_record
def test_the_synchronizer_hides_faults_and_damage_is_reported(record):
    graph = nx.gnp_random_graph(14, 0.4, seed=1)
    plain = localcolor.simulate(graph, record.name)
    hidden = localcolor.simulate(graph, record.name, loss=0.2, delay=1, synchronizer=True)
    assert hidden.outputs == plain.outputs and hidden.dropped
    damaged = localcolor.simulate(graph, record.name, loss=1)
    assert not damaged.valid and damaged.size is None and damaged.rounds < 100


@every_record
def test_isolation_changes_nothing(record):
    graph = nx.petersen_graph()
    isolated = localcolor.simulate(graph, record.name, isolate=True)
    assert isolated.outputs == localcolor.simulate(graph, record.name).outputs


def test_luby_gains_a_member_in_each_component_and_halves_the_edges():
    shares = []
    for seed in range(4):
        graph = nx.gnp_random_graph(120, 0.08, seed=seed)
        _, lines = logged(graph, "mis-luby", seed=seed)
        lots, entered = by_iteration(lines, "lot"), by_iteration(lines, "enter")
        for iteration, drawn in list(lots.items()):
            live = graph.subgraph(drawn)
            least = {v for v in live if all(drawn[v]["lot"] < drawn[u]["lot"] for u in live[v])}
            assert least == set(entered[iteration])
            assert all(component & least for component in nx.connected_components(live))
            if live.edges:
                shares.append(graph.subgraph(lots[iteration + 1]).size() / live.size())
    assert mean(shares) <= 1 / 2


@pytest.mark.parametrize("n", [2, 5, 60])
def test_luby_takes_one_iteration_on_a_clique(n):
    rounds = {
        localcolor.simulate(nx.complete_graph(n), "mis-luby", seed=s).rounds for s in range(5)
    }
    assert rounds == {2}


def test_ghaffari_moves_each_level_by_the_exact_sum():
    graph = nx.gnp_random_graph(80, 0.25, seed=3)
    _, lines = logged(graph, "mis-ghaffari")
    desires, entered, moves = by_iteration(lines, "desire"), by_iteration(lines, "enter"), set()
    assert {line["level"] for line in desires[1].values()} == {1}
    for iteration, now in list(desires.items()):
        live = graph.subgraph(now)
        marked = {v for v in now if now[v]["marked"]}
        alone = {v for v in now if not live[v] or (v in marked and marked.isdisjoint(live[v]))}
        assert alone == set(entered[iteration])
        for v, line in desires[iteration + 1].items():
            total, level = sum(Fraction(1, 2 ** now[u]["level"]) for u in live[v]), now[v]["level"]
            assert line["level"] == (level + 1 if total >= 2 else max(level - 1, 1))
            moves.add(line["level"] - level)
    assert moves == {-1, 0, 1}


def test_israeli_itai_matches_mutual_choices_and_removes_a_share_of_the_edges():
    graph = nx.random_regular_graph(8, 200, seed=2)
    _, lines = logged(graph, "matching-israeli-itai")
    asks, choices = by_iteration(lines, "ask"), by_iteration(lines, "choose")
    matches = by_iteration(lines, "match")
    for iteration, asked in asks.items():
        assert all(line["degree"] == len(set(graph[v]) & set(asked)) for v, line in asked.items())
        chosen = {v: int(line["neighbor"]) for v, line in choices[iteration].items()}
        assert set(matches[iteration]) == {v for v, u in chosen.items() if chosen.get(u) == v}
    live = [graph.subgraph(asked).size() for asked in asks.values()]
    assert all(after < 0.6 * before for before, after in pairwise(live) if before > 50)


@pytest.mark.parametrize("coloring", ["hss", "trial", "linial-kw"])
def test_the_set_from_a_coloring_is_the_greedy_one_in_the_order_of_the_colors(coloring):
    graph = nx.gnp_random_graph(40, 0.15, seed=5)
    run, lines = logged(graph, "mis-coloring", params={"coloring": coloring})
    returns = {int(line["vertex"]): line for line in events(lines, "return")}
    assert {line["program"] for line in returns.values()} == {coloring} == set(run.calls)
    color, greedy = {v: line["output"] for v, line in returns.items()}, set()
    for v in sorted(graph, key=color.get):
        greedy |= {v} if greedy.isdisjoint(graph[v]) else set()
    assert greedy == {v for v in graph if run.outputs[v]}
    rising = nx.DiGraph(sorted(edge, key=color.get) for edge in graph.edges)
    colored_in = max(line["round"] for line in returns.values())
    assert run.rounds <= colored_in + nx.dag_longest_path_length(rising) + 1


def test_the_matching_on_the_line_graph_calls_the_chosen_set_within_the_bound():
    graph = nx.gnp_random_graph(30, 0.2, seed=2)
    run, _ = logged(graph, "matching-line-graph", params={"mis": "mis-ghaffari"})
    assert run.calls["mis-ghaffari"] < run.rounds <= 2 * run.calls["mis-ghaffari"] + 4


@pytest.mark.parametrize("name", [record.name for record in SET_RECORDS if not record.needs_ids])
def test_some_need_only_port_numbers(name):
    graph = nx.relabel_nodes(nx.gnp_random_graph(25, 0.2, seed=4), "v{}".format)
    assert_solves(graph, localcolor.simulate(graph, name, ports="random"))


async def never_commits(node):
    while True:
        await node.end_round()


async def forgets_to_await(node):
    node.end_round()
    node.commit(1)


@pytest.mark.filterwarnings("ignore:coroutine .Vertex._next_inbox")
@pytest.mark.parametrize("caller", [("mis-coloring", "coloring"), ("matching-line-graph", "mis")])
@pytest.mark.parametrize(
    ("program", "error"), [(never_commits, "round limit"), (forgets_to_await, "did not await")]
)
def test_a_users_program_that_a_built_in_calls_has_the_usual_limits(caller, program, error):
    name, parameter = caller
    with pytest.raises(localcolor.RunError, match=error):
        localcolor.simulate(nx.path_graph(3), name, params={parameter: program}, timeout=60)
