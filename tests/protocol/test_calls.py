"""`localcolor.call`, as a program's author meets it."""

import json
import weakref
from random import Random

import networkx as nx
import pytest
import trio

import localcolor
from localcolor import call, steps
from localcolor.running import streams
from tests.harness import assert_proper, cli, events, lines_of, process
from tests.ranks.support import needs_mpi

PATH = nx.path_graph("abc")
KARATE = nx.karate_club_graph()


def outputs(graph, program, **options):
    return localcolor.simulate(graph, program, **options).outputs


def test_options_and_palettes_reach_a_built_in():
    async def program(node):
        palette = {10 * node.id + step for step in range(len(node.neighbors) + 1)}
        node.commit(await call(node, "beps", input=palette, trials=0))

    run = localcolor.simulate(KARATE, program)
    lists = {v: range(10 * v, 10 * v + KARATE.degree[v] + 1) for v in KARATE}
    assert_proper(KARATE, run.outputs, lists)
    assert run.rounds == localcolor.color(KARATE, "beps", palettes=lists, trials=0).rounds


def test_a_variant_takes_the_constants_and_its_own_parameters():
    @steps.variant
    async def only_the_end(state, note):
        state.node.log("note", note=note)
        await steps.residual_phase(state)

    async def program(node):
        node.commit(await call(node, only_the_end, trials=2, note="x"))

    options = {"palettes": "deg+1", "trials": 2, "params": {"note": "x"}}
    assert outputs(KARATE, program) == localcolor.color(KARATE, only_the_end, **options).coloring


def test_the_input_of_a_program_of_ones_own():
    async def echo(node, times=1):
        node.commit((node.input, times))

    async def program(node):
        by_edge = {other: node.id + other for other in node.neighbors}
        node.commit(
            (
                await call(node, echo, input=None),
                await call(node, echo, distance=2, times=2),
                await call(node, echo, edges=True, input=by_edge),
            )
        )

    assert outputs(PATH, program)["b"] == ((None, 1), (range(1, 4), 2), {0: (1, 1), 2: (3, 1)})


def test_calls_draw_other_numbers_than_each_other_and_their_caller():
    async def draw(node):
        node.commit(node.random.random())

    async def nest(node):
        node.commit((await call(node, draw), await call(node, draw), node.random.random()))

    async def program(node):
        mine = node.random.random()
        node.commit((mine, *await call(node, nest), *await call(node, nest), node.random.random()))

    numbers = [number for drawn in outputs(PATH, program).values() for number in drawn]
    assert len(set(numbers)) == len(numbers) == 24


@pytest.mark.parametrize("options", [{}, {"ids": "reversed"}, {"synchronizer": True}])
def test_the_callers_mail_is_kept_and_holds_nothing_of_a_call(options):
    """c calls late. Until then its waits neither show b's packets nor end early for them."""

    async def program(node):
        early = None
        if node.input:
            early = list(await node.wait_for_mail(until=5)), node.round
            node.broadcast("mine")
        await call(node, "trial")
        node.commit((early, [message for _, message in await node.wait_for_mail(until=30)]))

    expected = {"a": (None, []), "b": (None, ["mine"]), "c": (([], 5), [])}
    assert outputs(PATH, program, inputs={"c": True}, **options) == expected


def test_vertices_that_take_no_part_need_not_call():
    """Nor does a call that they skip get mixed up with a later one."""
    teams = [{v for v in KARATE if v % size} for size in (2, 3)]

    async def program(node):
        first = second = None
        if node.id in teams[0]:
            first = await call(node, "trial", among=teams[0].intersection(node.neighbors))
        if node.id in teams[1]:
            second = await call(node, "trial", among=teams[1].intersection(node.neighbors))
        node.commit((first, second, await call(node, "trial")))

    found = outputs(KARATE, program)
    for place, team in enumerate([*teams, KARATE]):
        assert_proper(KARATE.subgraph(team), {v: found[v][place] for v in team}, "deg+1")


@pytest.mark.parametrize(
    ("keywords", "real"), [({}, 4), ({"distance": 2}, 9), ({"edges": True}, 10)], ids=str
)
def test_a_budget_of_rounds(keywords, real):
    async def slow(node):
        await node.sleep_until(2 * node.id + 2)
        node.commit(node.round)
        node.broadcast("late")

    async def program(node):
        node.commit(await call(node, slow, rounds=4, **keywords))

    run = localcolor.simulate(PATH, program)
    on_edges = {"a": {1: 4}, "b": {0: 4, 2: None}, "c": {1: None}}
    assert run.outputs == (on_edges if "edges" in keywords else {"a": 2, "b": 4, "c": None})
    assert run.rounds == real and run.calls == {"slow": 4}
    assert min(run.round_of.values()) >= real - ("edges" in keywords)


@pytest.mark.parametrize("keywords", [{}, {"distance": 2}, {"edges": True}], ids=str)
def test_silent_rounds_cost_nothing(keywords):
    async def sleeper(node, until):
        await node.sleep_until(until)
        node.commit(None)

    async def program(node, until):
        await node.sleep_until(node.id % 5)
        node.commit(await call(node, sleeper, until=until, **keywords))

    short, long = (
        localcolor.simulate(KARATE, program, params={"until": until}) for until in (100, 10**12)
    )
    assert long.rounds >= 10**12
    assert (long.messages, long.active_rounds) == (short.messages, short.active_rounds)


def test_a_callee_sees_the_data_of_real_edges():
    graph = nx.DiGraph([(0, 1, {"weight": 5}), (2, 1, {"weight": 7})])

    async def look(node):
        weights = tuple(node.edge(other).get("weight") for other in node.neighbors)
        node.commit((weights, node.successors, node.predecessors))

    async def program(node):
        among = [other for other in node.neighbors if other != 0]
        node.commit((await call(node, look, among=among), await call(node, look, distance=2)))

    found = outputs(graph, program)
    assert found[1][0] == ((7,), (), (2,)) and found[0][1] == ((5, None), (1, 2), (1, 2))


def test_a_call_that_has_returned_keeps_no_random_stream():
    streams = weakref.WeakSet()

    async def draws(node):
        streams.add(node.random)
        await node.end_round()
        node.commit(None)

    async def program(node):
        for _ in range(10):
            await call(node, draws)
        node.commit(len(streams))

    assert max(localcolor.simulate(PATH, program).outputs.values()) <= 2 * len(PATH)


def test_an_edge_that_one_end_names_in_a_call_from_another_line():
    async def program(node):
        if node.id == 0:
            node.commit(await call(node, "trial", among=node.neighbors))
        else:
            node.commit(await call(node, "trial", among=()))

    first = program.__code__.co_firstlineno
    text = rf"a waits .* b .* from line {first + 2}\. .* from line {first + 4}\. .* same line"
    with pytest.raises(localcolor.ModelError, match=text):
        localcolor.simulate(PATH, program)


def test_late_and_lost_messages_end_in_a_verdict():
    async def program(node):
        node.commit(await call(node, "trial"))

    assert len(localcolor.simulate(KARATE, program, delay=3).outputs) == len(KARATE)
    crashed = localcolor.simulate(KARATE, program, crash={33: 0})
    assert not crashed.valid and "33 to join its call of trial" in crashed.stopped
    assert "faults can also keep a neighbor from joining" in crashed.stopped


@pytest.mark.parametrize("keywords", [{}, {"rounds": 1}, {"distance": 2}, {"edges": True}], ids=str)
@pytest.mark.parametrize("options", [{}, {"ids": "reversed"}])
def test_a_callee_that_is_still_running_cleans_up_with_the_run(keywords, options):
    cleaned = []

    async def relays_forever(node):
        try:
            with trio.CancelScope():
                node.commit(None)
                await node.wait_for_mail()
        finally:
            cleaned.append(node.id)

    async def program(node):
        node.commit(await call(node, relays_forever, **keywords))

    outputs(nx.path_graph(2), program, **options)
    assert sorted(cleaned) == ([1] if "edges" in keywords else [0, 1])


async def commits_nothing(node):
    await node.end_round()


async def commits_twice(node):
    node.commit(1)
    node.commit(2)


async def sends_far(node):
    node.send(2, "hello")


async def sends_a_list(node):
    node.broadcast([])


async def commits_a_list(node):
    node.commit([])


async def sleeps(node):
    await trio.sleep(0)


async def starts_a_task(node):
    async with trio.open_nursery() as nursery:
        nursery.start_soon(trio.sleep_forever)
        await node.end_round()
        nursery.cancel_scope.cancel()


async def calls_itself(node):
    await call(node, calls_itself)


async def forgets_await(node):
    while True:
        node.end_round()


async def floods(node):
    while True:
        node.broadcast(0)


async def divides(node):
    await node.sleep_until(3)
    node.commit(1 / 0)


@pytest.mark.filterwarnings("ignore:coroutine")
@pytest.mark.parametrize(
    ("program", "arguments", "parts"),
    [
        ("trail", {}, ["round 2, of trail", "no algorithm has that name", "trial"]),
        ("fhk", {}, ["cannot be run"]),
        (5, {}, ["expected a name or an async function"]),
        (lambda node: None, {}, ["not an async function"]),
        ("trial", {"input": [4, 4]}, ["round 2, of trial", "too short", "has 1", "degree"]),
        ("trial", {"input": [1, 2], "distance": 2}, ["too short", "degree in this call is 2"]),
        ("trial", {"input": "red"}, ["palette of whole numbers"]),
        ("trial", {"epsilon": 0.1}, ["no option 'epsilon'"]),
        ("hss", {"epsilon": 0.5}, ["epsilon must be a number above 0 and below 1/5"]),
        ("hss", {"epsilon": [0.1]}, ["epsilon must be a number"]),
        ("trial", {"among": ["b"]}, ["among names 'b', which is not in node.neighbors"]),
        ("trial", {"among": 1}, ["among must list neighbors"]),
        ("trial", {"distance": 0}, ["distance must be"]),
        ("trial", {"rounds": -1}, ["rounds must be"]),
        (commits_nothing, {}, ["round 3 without calling node.commit", "call of commits_nothing"]),
        (commits_nothing, {"edges": True}, ["without calling node.commit", "virtual round 1"]),
        (commits_twice, {}, ["a second time in round 2", "call of commits_twice"]),
        (sends_far, {}, ["sent to c, which is not its neighbor in this call"]),
        (sends_a_list, {}, ["mutable message", "call of sends_a_list"]),
        (commits_a_list, {"edges": True}, ["mutable output for an edge", "commits_a_list"]),
        (sleeps, {}, ["something other than a round", "call of sleeps"]),
        (starts_a_task, {}, ["something other than a round", "call of starts_a_task"]),
        (starts_a_task, {"distance": 2}, ["something other than a round"]),
        (calls_itself, {}, ["RecursionError", "calls_itself/calls_itself"]),
        (forgets_await, {}, ["did not await it", "call of forgets_await"]),
        (floods, {"distance": 2}, ["sent too much in round 4, in its call of floods"]),
        (divides, {}, ["round 5: ZeroDivisionError", "test_calls.py", "virtual round 3"]),
    ],
)
def test_a_mistake_names_the_vertex_the_round_and_the_call(program, arguments, parts):
    async def caller(node):
        await node.sleep_until(2)
        node.commit(await call(node, program, **arguments))

    with pytest.raises(localcolor.RunError) as caught:
        localcolor.simulate(PATH, caller)
    text = str(caught.value)
    assert text.startswith("vertex a ") and [part for part in parts if part not in text] == []


@pytest.mark.parametrize("options", [{}, {"ids": "reversed"}, {"synchronizer": True}])
def test_neighbors_in_different_calls(options):
    async def program(node):
        node.commit(await call(node, "trial", distance=node.input or 1))

    with pytest.raises(localcolor.ModelError) as caught:
        localcolor.simulate(PATH, program, inputs={"c": 2}, **options)
    assert str(caught.value) == (
        "vertex b and its neighbor c are in different calls in round 1: "
        "the first calls trial, and the second trial with distance=2."
    )


@pytest.mark.parametrize("options", [{}, {"ids": "reversed"}, {"synchronizer": True}])
def test_a_neighbor_that_never_calls(options):
    async def program(node):
        node.commit(node.input or await call(node, "trial"))

    wording = r"vertex b waits in round \d for its neighbor c to join its call of trial"
    with pytest.raises(localcolor.RunError, match=wording):
        localcolor.simulate(PATH, program, inputs={"c": 1}, **options)


async def gives_up(node, after):
    for _ in range(after):
        await node.end_round()
    node.log("giving_up")
    node.broadcast("never sent")
    raise LookupError


@pytest.mark.parametrize("after", [0, 2])
@pytest.mark.parametrize("late", [0, 3])
@pytest.mark.parametrize("where", [{}, {"distance": 2}, {"among": ()}])
def test_a_caller_can_catch_an_error_and_call_again(after, late, where):
    async def program(node):
        await node.sleep_until(late * node.id)
        with pytest.raises(LookupError):
            await call(node, gives_up, after=after, **where)
        await node.sleep_until(node.round + late * node.id)
        node.commit((node.phase, await call(node, "linial-kw")))

    async def without_the_error(node):
        node.commit(("main", await call(node, "linial-kw")))

    assert outputs(PATH, program) == outputs(PATH, without_the_error)


def test_a_caught_error_ends_only_the_program_that_raised_it():
    async def fails_in_the_background(node):
        node.commit(None)
        await gives_up(node, after=2)

    async def counts(node):
        node.commit(None)
        for number in range(4):
            node.broadcast(number)
            node.input.append([message for _, message in await node.end_round()])

    async def program(node):
        await call(node, fails_in_the_background)
        await call(node, counts, input=(heard := []))
        with pytest.raises(LookupError):
            await node.sleep_until(9)
        await node.sleep_until(9)
        node.commit((node.phase, heard))

    run = localcolor.simulate(nx.path_graph(2), program)
    assert run.outputs == dict.fromkeys([0, 1], ("main", [[0], [1], [2], [3]]))
    assert run.messages == 2 * (1 + 4)


async def calls_trial(node):
    node.commit(await call(node, "trial"))


async def stalls_after_a_nested_call(node):
    await call(node, calls_trial)
    node.commit(node.id or await call(node, "luby"))


async def stalls_around_a_nested_call(node):
    node.commit(node.id or await call(node, calls_trial))


async def stalls_on_one_edge_of_two(node):
    async def on_edge(edge):
        edge.commit(await (call(edge, "luby") if edge.id == 1 else call(edge, "trial", among=())))

    node.commit(await call(node, on_edge, edges=True))


@pytest.mark.parametrize(
    ("program", "stalled"),
    [
        (stalls_after_a_nested_call, "luby"),
        (stalls_around_a_nested_call, "calls_trial"),
        (stalls_on_one_edge_of_two, "luby"),
    ],
)
def test_other_calls_of_the_vertex_do_not_hide_the_one_that_stalls(program, stalled):
    with pytest.raises(localcolor.ModelError, match=rf"vertex 0 waits .* its call of {stalled}\."):
        localcolor.simulate(nx.star_graph(2), program)


PROGRAM = """
from typing import NamedTuple
from localcolor import call

class Hello(NamedTuple):
    color: int

async def my_step(node):
    node.broadcast(Hello(node.input))
    heard = (await node.end_round()).of(Hello)
    node.commit((sum(hello.color for _, hello in heard), await call(node, "trial", distance=2)))

async def program(node):
    color = await call(node, "hss", gamma=1)
    links = await call(node, "trial", edges=True)
    node.commit((color, sorted(links.values()), await call(node, my_step, input=color)))
"""


@pytest.fixture
def arguments(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(PROGRAM)
    cli("generate", "lecture", "--out", "graph.col")
    return "simulate", "graph.col", "mine.py:program", "--json"


def test_isolated_vertices_give_the_same(arguments):
    assert cli(*arguments, "--isolate").stdout == cli(*arguments).stdout != ""


@needs_mpi
@pytest.mark.slow
def test_ranks_give_the_same(arguments):
    assert process(*arguments, "--workers", 2).stdout == cli(*arguments).stdout != ""


def test_the_log_has_nested_phases_and_the_real_messages(arguments):
    summary = json.loads(cli(*arguments, "--log", "run.jsonl", "--log-messages").stdout)
    lines = lines_of("run.jsonl")
    phases = [phase["name"] for phase in summary["phases"]]
    assert phases.index("hss/dense") < phases.index("trial/trials")
    assert "my_step/trial/trials" in phases
    neighbors = {line["vertex"]: line["neighbors"] for line in events(lines, "vertex")}
    messages = events(lines, "message")
    assert len(messages) == summary["messages"]
    assert all(line["dst"] in neighbors[line["src"]] for line in messages)
    assert {"Hello", "Bundle", "Hold", "Go"} <= {line["kind"] for line in messages}
    returned = {line["vertex"]: line for line in events(lines, "return") if line["call"] == "hss"}
    assert {v: line["output"] for v, line in returned.items()} == {
        v: output[0] for v, output in summary["outputs"].items()
    }
    assert summary["calls"]["hss"] == max(line["virtual_rounds"] for line in returned.values())
    assert "No difference" in cli("replay", "run.jsonl").stdout
    draw = events(lines, "permutation")[0]
    story = cli("inspect", "run.jsonl", "--vertex", draw["permutation"][0]).stdout
    assert "hss" in story and f"leader {draw['vertex']}" in " ".join(story.split()).lower()


def test_a_large_run_draws_the_same_from_the_short_streams():
    async def program(node):
        color = await call(node, "trial")
        node.commit(color if isinstance(node.random, Random) else None)

    graph = nx.cycle_graph(streams.FEWEST_VERTICES)
    assert outputs(graph, program) == localcolor.color(graph, "trial").coloring


@pytest.mark.parametrize(
    ("phase", "expected"), [("a", "inner/a"), ("main", "inner"), (["a", 1], "inner/['a', 1]")]
)
def test_a_called_programs_phase_is_named_after_the_call(phase, expected):
    async def inner(node):
        node.phase = phase
        node.broadcast(1)
        node.commit(len(await node.end_round()))

    async def outer(node):
        node.commit(await localcolor.call(node, inner))

    run = localcolor.simulate(nx.path_graph(2), outer)
    assert {each.name: each.messages for each in run.phases if each.messages} == {expected: 2}
