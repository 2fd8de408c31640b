"""Searches for counterexamples to the manual's promises, where no other test makes one.

Each docstring names the page that makes the promise.
"""

import json
from random import Random

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor import steps
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.harness import assert_proper, cli, colored, events, logged
from tests.strategies import graphs, near_threshold, seeds, tight_lists

quick = settings(max_examples=15)
algorithms = st.sampled_from(list(ALGORITHMS))
some_dense = st.one_of(graphs().filter(len), seeds.map(near_threshold))
constants = st.fixed_dictionaries(
    {"constants": st.sampled_from(["practical", "tuned", "paper"])},
    optional={
        "epsilon": st.sampled_from(["0.0001", "0.1", "0.199"]),
        "alpha": st.sampled_from([0, 0.5, 1]),
        "gamma": st.sampled_from([0, 0.5, 1]),
        "dense_steps": st.integers(0, 3),
        "trials": st.integers(0, 2),
        "k": st.sampled_from([0.06, 1, 100]),
        "gather": st.sampled_from([0, 3]),
    },
)


@quick
@given(some_dense, constants, seeds)
def test_no_constants_make_the_coloring_improper(graph, chosen, seed):
    """README: too small a constant costs rounds, but the coloring is still proper."""
    palettes = tight_lists(graph, seed)
    result = localcolor.color(graph, palettes=palettes, seed=seed, **chosen)
    assert_proper(graph, result.coloring, palettes)


@quick
@given(graphs().filter(lambda graph: graph.size()), constants, seeds)
def test_no_run_is_longer_than_the_last_row_of_its_schedule(graph, chosen, seed):
    """algorithm.md: that row is the most in any case."""
    flags = [word for name in chosen for word in (f"--{name.replace('_', '-')}", chosen[name])]
    delta = max(degree for _, degree in graph.degree)
    table = cli("schedule", "-n", len(graph), "--max-degree", delta, *flags).stdout
    most = int(table.split("if shattering fails")[1].split()[0].replace(",", ""))
    assert colored(graph, seed=seed, **chosen).rounds <= most


@quick
@given(some_dense, st.sampled_from([None, "deg+1"]), seeds)
def test_default_runs_do_not_reach_the_rounding(graph, palettes, seed):
    """algorithm.md: with the default trials, that is rare."""
    assert events(logged(graph, palettes=palettes, seed=seed)[1], "iteration") == []


@quick
@given(st.integers(7, 40), seeds)
def test_one_draw_colors_any_clique_of_seven_or_more(size, seed):
    """algorithms.md: at most 11 rounds in tuned hss, and 5 in hss-overlap."""
    clique = nx.complete_graph(size)
    assert colored(clique, constants="tuned", seed=seed).rounds <= 11
    assert colored(clique, "hss-overlap", seed=seed).rounds <= 5


@quick
@given(st.integers(1, 30), seeds)
def test_multi_trial_equals_trial_on_a_clique(size, seed):
    """algorithms.md."""
    clique = nx.complete_graph(size)
    one, other = (colored(clique, name, seed=seed) for name in ("trial", "multi-trial"))
    assert (one.coloring, one.round_of) == (other.coloring, other.round_of)


@quick
@given(
    some_dense,
    st.lists(st.sampled_from(["initial_step", "dense_steps", "sparse_phase"]), max_size=4),
    seeds,
)
def test_the_residual_phase_colors_what_any_order_of_steps_leaves(graph, names, seed):
    """variant.md."""

    @steps.variant
    async def shuffled(state):
        for name in ["decompose", *names, "residual_phase"]:
            await getattr(steps, name)(state)

    assert colored(graph, shuffled, palettes=tight_lists(graph, seed), seed=seed).valid


@quick
@given(graphs(7), algorithms, st.integers(1, 2), st.booleans(), seeds)
def test_every_algorithm_schedules_and_repairs(graph, name, distance, edges, seed):
    """schedule.md: its options work with every algorithm."""
    conflicts = nx.power(nx.line_graph(graph) if edges else graph, distance)
    options = {"distance": distance, "edges": edges, "seed": seed}
    fresh = localcolor.color(graph, name, recolor=1, **options).coloring
    assert_proper(conflicts, {key: fresh[key] for key in conflicts}, "deg+1")
    random = Random(seed)
    old = {key: random.randint(1, 3) for key in conflicts}
    new = localcolor.color(graph, name, repair=old or None, **options).coloring
    assert all(new[u] != new[v] for u, v in conflicts.edges)
    for key in conflicts:
        assert new[key] == old[key] or any(new[u] == old[u] == old[key] for u in conflicts[key])


@quick
@given(graphs(8), algorithms, st.sampled_from([{}, {"distance": 2}, {"recolor": 1}]), seeds)
def test_the_synchronizer_hides_faults_from_every_algorithm(graph, name, options, seed):
    """faults.md: the coloring, rounds and messages are those of the run without faults."""
    clean, mended = (
        localcolor.color(graph, name, seed=seed, **options, **faults)
        for faults in ({}, {"loss": 0.2, "delay": 1, "synchronizer": True})
    )
    assert (mended.coloring, mended.phases) == (clean.coloring, clean.phases)


@quick
@given(st.sampled_from(list(BUILT_INS)), seeds)
def test_an_output_after_t_rounds_depends_only_on_t_hops(name, seed):
    """course.md."""
    random = Random(seed)
    graph = nx.path_graph(40)
    graph.add_edges_from((v, v + 2) for v in range(38) if random.random() < 0.4)
    other = graph.copy()
    other.add_edge(39, 40)
    told = {"known": {"n": 64, "max_degree": 5}, "streams": "by-id", "seed": seed}
    function = localcolor.color if name in ALGORITHMS else localcolor.simulate
    runs = [function(g, name, ids={v: v for v in g}, **told) for g in (graph, other)]
    before, after = (run.coloring if name in ALGORITHMS else run.outputs for run in runs)
    hops = nx.shortest_path_length(other, 40)
    assert [v for v in graph if runs[0].round_of[v] < hops[v] - 1 and before[v] != after[v]] == []


@quick
@given(
    graphs(7).filter(len),
    algorithms,
    st.sampled_from([{}, {"edges": True}, {"distance": 2}, {"loss": 0.3}, {"crash": "0@1"}]),
    seeds,
)
def test_any_run_has_a_page_and_replays(tmp_path, graph, name, options, seed):
    """README, inspect.md."""
    log, page = tmp_path / "run.jsonl", tmp_path / "run.html"
    localcolor.color(graph, name, seed=seed, log=log, log_contents=True, **options)
    assert cli("report", log, "--out", page).exit_code == 0
    assert cli("inspect", log, "--vertex", 0).exit_code == 0
    assert cli("replay", log).exit_code == 0


@quick
@given(graphs().filter(lambda graph: graph.size()), st.randoms(use_true_random=False))
def test_the_fingerprint_ignores_format_and_order(tmp_path, graph, random):
    """log.md."""
    edges = [random.sample(edge, 2) for edge in random.sample(list(graph.edges), graph.size())]
    nx.write_graphml(nx.Graph(graph.edges), tmp_path / "g.graphml")
    nx.write_gml(nx.Graph(edges), tmp_path / "g.gml")
    (tmp_path / "g.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))
    logs = [cli("run", path, "--log", "-").stdout for path in tmp_path.glob("g.*")]
    assert len({json.loads(log.splitlines()[0])["fingerprint"] for log in logs}) == 1
