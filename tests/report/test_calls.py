"""A program that calls others: their results, their events and their nested phases."""

import networkx as nx
import pytest

import localcolor
from tests.harness import events, generated
from tests.report.support import find, go, results_in, simulated, texts


async def twice(node):
    first = await localcolor.call(node, "hss")
    node.commit((first, await localcolor.call(node, "trial")))


async def inner(node):
    node.show("inner")
    await node.end_round()
    node.commit(await localcolor.call(node, "trial"))


async def outer(node):
    node.show("outer")
    color = await localcolor.call(node, inner)
    await node.sleep_until(30)
    node.commit(color)


@pytest.fixture(scope="module")
def called(tmp_path_factory):
    return simulated(tmp_path_factory.mktemp("calls"), generated("lecture"), twice)


def test_each_result_is_drawn_until_the_next_call_tries_a_color(called):
    index = called.content["scene"]["labels"].index
    assert results_in(called.content, "return") == {
        (line["round"], index(line["vertex"]), None, str(line["output"]))
        for line in events(called.lines, "return")
    }
    tries = [line for line in events(called.lines, "tentative") if "trial/" in line["phase"]]
    first_tries = {index(line["vertex"]): line["round"] for line in reversed(tries)}
    assert {v: round for round, v, _, _ in results_in(called.content, "clear")} == first_tries
    assert sum(frame["colored"] for frame in called.content["frames"]) == 30


def test_a_first_call_of_hss_has_the_board_of_a_direct_run(called, lecture):
    for part in ("cliques", "rounds", "common"):
        assert called.content["scene"][part] == lecture.content["scene"][part]
    assert len(called.content["scene"]["draws"]) == len(events(called.lines, "permutation")) > 0


@pytest.mark.slow
def test_calls_nest_and_their_values_end_with_them(show, tmp_path):
    replay = simulated(tmp_path, nx.cycle_graph(5), outer)
    page = show(replay.page, "#round=2")
    assert page.text_content("#phase") == "inner › trial › trials"
    cells = texts(page, "#phases td")
    rows = dict(zip(cells[::4], cells[1::4], strict=True))
    inside = [phase.rounds for phase in replay.result.phases if phase.name.startswith("inner")]
    assert list(rows).index("call of inner") < list(rows).index("call of trial")
    assert rows["call of trial"] == rows["trials"] and rows["call of inner"] == str(sum(inside))
    find(page, "0")
    assert "shows: inner" in page.text_content("#state")
    go(page, 29)
    last = max(events(replay.lines, "return"), key=lambda line: line["round"])
    first = min(events(replay.lines, "return"), key=lambda line: line["round"])
    assert first["round"] < last["round"]
    find(page, first["vertex"])
    assert page.text_content("#state").startswith(
        f"a call returned {first['output']} · shows: outer"
    )
