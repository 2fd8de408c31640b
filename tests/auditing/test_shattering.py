import json
import math

import networkx as nx
import pytest

from localcolor.auditing import shattering
from localcolor.auditing.runner import audit
from localcolor.model.run_options import Settings
from protocol.basics.parameters import FINISHES
from protocol.finish import gathering, ghaffari_kuhn, survivors
from tests.auditing.states import problem_of
from tests.harness import cli, colored, events, logged

GRAPH = nx.random_regular_graph(7, 300, seed=1)
FEW = {"trials": 0, "alpha": "0.8", "dense_steps": 0}


def by_name(report):
    return {finding.claim.name: finding for finding in report.findings}


@pytest.mark.parametrize(
    "options", [FEW, FEW | {"gather": 0}, {"trials": 1, "alpha": "0"}], ids=str
)
def test_the_measures_are_those_of_the_same_run(options):
    graph = nx.disjoint_union(GRAPH, nx.disjoint_union_all([nx.complete_graph(6)] * 30))
    report = audit(problem_of(graph, "deg+1"), Settings(**options))
    result, lines = logged(graph, palettes="deg+1", **options)
    left = graph.subgraph(v for v in graph if result.phase_of[v] == "deterministic")
    late = graph.subgraph(v for v in graph if result.phase_of[v] in ("residual", "deterministic"))
    sizes = sorted(map(len, nx.connected_components(left)), reverse=True)
    assert sizes and report.shattering == [
        {
            "seed": 0,
            "residual_vertices": len(late),
            "residual_degree": max(degree for _, degree in late.degree),
            "survivors": len(left),
            "component_sizes": sizes,
            "gathered": len(events(lines, "gathered")),
            "iterations": max((e["number"] for e in events(lines, "iteration")), default=0),
            "finish_rounds": result.phases[-1].rounds,
        }
    ]
    high = {int(line["vertex"]) for line in events(lines, "split") if line["high"]}
    sides = [left.subgraph(high), left.subgraph(set(left) - high)]
    largest = max(len(part) for side in sides for part in nx.connected_components(side))
    found = by_name(report)
    assert found["component_size"].worst[:2] == (largest, math.ceil(math.log(len(graph)) ** 3))
    assert found["iterations"].worst.value == report.shattering[0]["iterations"]
    assert found["component_size"].unmet == (shattering.FEW_TRIALS,)
    assert not report.bugs


def test_trials_that_fail_to_shatter_refute_the_promise(monkeypatch):
    monkeypatch.setattr("protocol.basics.trials.first_rival", lambda *given: 0)
    found = by_name(audit(problem_of(GRAPH), Settings(constants="paper")))
    assert found["side_degree"].status == found["component_size"].status == "fails"
    assert found["iterations"].status == found["progress"].status == "holds"


def test_a_run_that_ends_early_says_so():
    found = by_name(audit(problem_of(GRAPH), Settings(constants="paper")))
    assert found["residual_degree"].worst.value == 7
    assert found["component_size"].unmet == (shattering.NO_SPLIT,)


@pytest.mark.parametrize("finish", FINISHES)
def test_each_finish_keeps_its_schedule(finish):
    report = audit(problem_of(nx.path_graph(40)), Settings(finish=finish, gather=3, **FEW))
    found = by_name(report)
    assert found["finish_rounds"].samples_within == 1 and found["gather_rule"].status == "holds"
    assert (found["iterations"].worst is not None) == (finish == FINISHES[0])


def test_gathering_beyond_the_cap_is_caught(monkeypatch):
    monkeypatch.setattr(survivors, "gather", lambda state, cap: gathering.gather(state, cap + 1))
    report = audit(problem_of(nx.path_graph(9)), Settings(trials=0, alpha=0, gather=8))
    assert [bug.claim.name for bug in report.bugs] == ["gather_rule"]


def test_an_idle_iteration_is_caught(monkeypatch):
    run = ghaffari_kuhn.Iteration.run

    async def idle_at_first(self, peers, side):
        if self.number > 1:
            return await run(self, peers, side)
        end = self.node.round + self.schedule.rounds
        await self._spread(peers, side)
        await self.state.sleep_until(end)

    monkeypatch.setattr(ghaffari_kuhn.Iteration, "run", idle_at_first)
    report = audit(problem_of(nx.path_graph(9)), Settings(trials=0, alpha=0, gather=0))
    assert [bug.claim.name for bug in report.bugs] == ["progress"]


def test_the_table_names_the_survivors(tmp_path):
    graph = nx.disjoint_union_all(map(nx.path_graph, [3, 5, 3]))
    nx.write_edgelist(graph, path := tmp_path / "paths.txt", data=False)
    arguments = ["audit", path, "--trials", 0, "--alpha", 0]
    assert "11, in 3 components: 1 of size 5, 2 of size 3" in cli(*arguments).stdout
    (run,) = json.loads(cli(*arguments, "--json").stdout)["shattering"]
    assert run["finish_rounds"] == colored(graph, trials=0, alpha=0).phases[-1].rounds == 4
