"""Calls in stories, captions and the other views, against direct runs of the callee."""

import re

import networkx as nx
import pytest

import localcolor
from tests.explain.test_messages import story
from tests.explain.test_words import assert_all_is_explained, captions
from tests.harness import cli, generated, lines_of
from tests.logs.runs import SMALL


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    """Of `hss` on the lecture graph: called, and run directly."""

    async def program(node):
        await localcolor.call(node, "hss")
        node.commit(await localcolor.call(node, "jones-plassmann", among=()))

    called, direct = (tmp_path_factory.mktemp("calls") / "run.jsonl" for _ in range(2))
    localcolor.simulate(generated("lecture"), program, log=called)
    localcolor.color(generated("lecture"), palettes="deg+1", log=direct)
    return called, direct


def test_a_story_has_the_callees_events(logs):
    for vertex in (2, 8, 15):
        called, direct = (story(path, vertex) for path in logs)
        returned = r"It gets color (\d+) from hss, after \d+ virtual rounds"
        inside = [
            (s.round, s.phase, re.sub(returned, r"It commits to color \1", s.text))
            for s in called
            if s.phase.startswith("hss/")
        ]
        assert inside == [(s.round, f"hss/{s.phase}", s.text) for s in direct[1:]]


def test_captions_are_those_of_a_direct_run(logs):
    called, direct = (
        {r: text.split(".")[0] for r, text in captions(lines_of(path)).items() if r}
        for path in logs
    )
    assert all(called[round] == f"In hss: {title}" for round, title in direct.items())


def test_the_other_views_look_into_a_call(logs):
    called, direct = (cli("inspect", path, "--clique", 11).stdout for path in logs)
    assert called == f"In the call hss. The rounds are its virtual ones.\n{direct}"
    rounds = lines_of(logs[1])[-1]["rounds"]
    overview = cli("inspect", logs[0]).stdout
    assert f"hss ({rounds} virtual rounds)" in overview and "Almost-cliques: 2," in overview
    for phase in ("hss", "dense", "hss/dense"):
        assert "Dense step 1" in cli("inspect", logs[0], "--vertex=15", "--phase", phase).stdout


def test_both_ends_tell_how_their_edge_got_its_color(tmp_path):
    async def program(node):
        colors = await localcolor.call(node, "trial", edges=True)
        node.commit(tuple(colors.values()))

    run = localcolor.simulate(SMALL, program, log=tmp_path / "run.jsonl")
    for vertex in SMALL:
        text = " ".join(s.text for s in story(tmp_path / "run.jsonl", vertex))
        got = re.findall(r"Its edge to (\d+), in virtual round \d+: It gets color (\d+)", text)
        assert sorted((int(u), int(color)) for u, color in got) == list(
            zip(sorted(SMALL[vertex]), run.outputs[vertex], strict=True)
        )


@pytest.mark.parametrize("name", ["hss", "gps-forests", "network-decomposition", "mis-luby"])
def test_all_that_crosses_a_call_is_explained(tmp_path, name):
    async def program(node):
        await node.sleep_until(node.id % 3)
        await localcolor.call(node, name, distance=2)
        await localcolor.call(node, name, edges=True)
        node.commit(await localcolor.call(node, name, among=node.neighbors[1:]))

    localcolor.simulate(nx.cycle_graph(5), program, log=tmp_path / "run.jsonl", log_contents=True)
    assert_all_is_explained(tmp_path / "run.jsonl")
