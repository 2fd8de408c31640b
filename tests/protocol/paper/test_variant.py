"""`localcolor.steps`: a user's variant of hss is treated as hss is."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import localcolor
from localcolor import steps
from tests.harness import cli, colored, events, generated, logged

PLANTED = generated("planted", count=2, size=30, missing=0, external=1, background=20)
SAME = """
from localcolor import steps

@steps.variant
async def same(state):
    if state.gate_open:
        await steps.decompose(state)
        await steps.initial_step(state)
        await steps.dense_steps(state)
        await steps.sparse_phase(state)
    await steps.residual_phase(state)
"""


@steps.variant
async def drawing(state, draw):
    await steps.decompose(state)
    await steps.dense_steps(state, draw)
    await steps.residual_phase(state)


@pytest.mark.parametrize("options", [{}, {"gamma": 1, "trials": 0}, {"constants": "paper"}])
def test_the_steps_in_order_are_hss(options, workspace):
    Path("same.py").write_text(SAME)
    mine = colored(PLANTED, "same.py:same", **options)
    assert replace(mine, algorithm="hss") == colored(PLANTED, **options)


def test_commands_treat_it_as_hss(workspace):
    Path("same.py").write_text(SAME)
    cli("generate", "planted", "--count=2", "--size=30", "--missing=0", "--out=g.col")
    said = []
    for name in ("hss", "same.py:same"):
        summary = cli("run", "g.col", "--algorithm", name, "--log=run.jsonl").stdout
        history = cli("inspect", "run.jsonl", "--clique", "1").stdout
        audit = json.loads(cli("audit", "g.col", "--algorithm", name, "--json").stdout)
        assert cli("replay", "run.jsonl").exit_code == 0
        said.append([summary.replace(name, ""), history, audit["claims"]])
    assert said[0] == said[1] and "Almost-cliques: 2" in said[0][0]


def test_a_draw_gets_the_free_colors_in_the_order_of_the_permutation():
    calls = []

    def least(random, palettes):
        calls.append({member: list(palette) for member, palette in palettes.items()})
        return {member: palette[at] for at, (member, palette) in enumerate(palettes.items())}

    _, lines = logged(PLANTED, drawing, params={"draw": least}, dense_steps=1)
    names = [line["vertex"] for line in events(lines, "vertex")]
    drawn = {tuple(line["permutation"][: line["selected"]]): line["colors"]
             for line in events(lines, "permutation")}  # fmt: skip
    assert len(calls) == len(drawn) == 2
    for call in calls:
        assert drawn[tuple(names[member] for member in call)] == list(range(1, len(call) + 1))


def test_a_repeated_color_leaves_blanks():
    def first(random, palettes):
        return {member: palette[0] for member, palette in palettes.items()}

    _, lines = logged(PLANTED, drawing, params={"draw": first}, dense_steps=1)
    assert [set(line["colors"][1:]) for line in events(lines, "permutation")] == [{None}] * 2


@pytest.mark.parametrize(
    ("draw", "text"),
    [
        (lambda random, palettes: dict.fromkeys(palettes, 999), "999, which is not free"),
        (lambda random, palettes: [1], "must return a dict"),
    ],
)
def test_a_wrong_draw_is_named(draw, text):
    with pytest.raises(localcolor.RunError, match=text):
        localcolor.color(PLANTED, drawing, params={"draw": draw})


def test_its_own_events_may_have_the_usual_names():
    @steps.variant
    async def talks(state):
        state.node.log("verdict", guilty=False)
        await steps.decompose(state)
        state.node.log("election", turnout=1)
        await steps.residual_phase(state)

    assert colored(PLANTED, talks).almost_cliques == colored(PLANTED).almost_cliques != ()


def test_the_exported_steps():
    assert steps.__all__ == [
        *["State", "decompose", "dense_steps", "initial_step", "residual_phase", "sparse_phase"],
        "variant",
    ]


@steps.variant
async def sparse_first(state):
    await steps.decompose(state)
    await steps.sparse_phase(state)
    await steps.dense_steps(state)
    await steps.residual_phase(state)


def test_vertices_that_the_sparse_phase_colors_still_relay_in_later_dense_steps():
    """Leader 0 and member 29 are not adjacent, and their least common neighbor, 1, is sparse."""
    graph = nx.complete_graph([0, *range(2, 30)])
    graph.remove_edge(0, 29)
    graph.add_edges_from([(1, 0), (1, 29)])
    result, lines = logged(graph, sparse_first, gamma=1, dense_steps=1, log_messages=True)
    assert {line["vertex"]: line["relay"] for line in events(lines, "election")}["29"] == "1"
    assert result.phase_of[1] == "sparse"
    relayed = [(line["kind"], line["round"]) for line in events(lines, "message")
               if line["src"] == "1" and line["phase"] == "dense"]  # fmt: skip
    assert relayed == [("Palette", 4 + 8 + 2), ("Assignment", 4 + 8 + 4)]
    assert {(result.phase_of[v], result.round_of[v]) for v in set(graph) - {1}} == {("dense", 17)}


def test_the_sparse_phase_ends_in_one_round_at_all_that_may_lead_or_relay():
    """A relay that left early would also leave the dense steps early, and miss their last."""
    ends = {}

    @steps.variant
    async def reordered(state):
        await steps.decompose(state)
        await steps.initial_step(state)
        await steps.sparse_phase(state)
        ends[state.node.id] = state.node.round
        await steps.dense_steps(state)
        await steps.residual_phase(state)

    graph = nx.convert_node_labels_to_integers(PLANTED, ordering="default")
    dense = {
        v for _, members in colored(graph, reordered, alpha=0.5).almost_cliques for v in members
    }
    near = nx.node_boundary(graph, dense)
    assert near and {ends[v] for v in dense | near} == {4 + 2 + 8}
