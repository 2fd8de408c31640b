"""What the page holds of elections, draws, faults and finishes, against the graph and the log."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from localcolor import steps
from localcolor.report import cliques
from tests.harness import events, generated
from tests.report.support import planted, replay_of, replayed, unchecked


def test_each_edge_has_the_count_that_its_ends_logged(replay):
    scene, graph = replay.content["scene"], planted()
    ends = [scene["labels"][end] for end in scene["edges"]]
    for u, v, count in zip(ends[::2], ends[1::2], scene["common"], strict=True):
        compared = min(len(graph[u]), len(graph[v])) >= scene["threshold"]
        assert count == (len(set(graph[u]) & set(graph[v])) if compared else -1)


def test_draws_tell_who_won_and_who_lost(replay):
    scene, result = replay.content["scene"], replay.result
    won, lost = {}, set()
    for draw in scene["draws"]:
        for member, color, outcome in zip(
            draw["members"], draw["colors"], draw["outcomes"], strict=False
        ):
            if outcome and outcome[1] is None:
                won[member] = scene["colors"][color]["name"]
            elif outcome:
                lost.add((member, *outcome))
    assert won == {v: str(c) for v, c in result.coloring.items() if result.phase_of[v] == "dense"}
    conflicts = [line for line in events(replay.lines, "conflict") if line["phase"] == "dense"]
    assert lost == {(line["vertex"], line["round"], line["by"]) for line in conflicts} != set()


def test_the_shared_draw_of_hss_fast_is_put_together(tmp_path):
    replay = replayed(tmp_path, planted(), "hss-fast", log_messages=False)
    places = {
        (draw["leader"], rank, member)
        for draw in replay.content["scene"]["draws"]
        for rank, member in enumerate(draw["members"], 1)
    }
    assert places == {(x["leader"], x["rank"], x["vertex"]) for x in events(replay.lines, "draw")}
    assert len(places) > 5


def test_draws_are_bounded(lecture, tmp_path, monkeypatch):
    monkeypatch.setattr(cliques, "MOST_ENTRIES", 50)
    (log := tmp_path / "run.jsonl").write_bytes(lecture.log.read_bytes())
    content = replay_of(log).content
    (draw,) = content["scene"]["draws"]
    assert sum(map(bool, draw["palettes"])) == 3 and "only up to 50" in content["notes"][0]


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.sampled_from(["hss", "hss-fast", "trial"]), st.booleans())
def test_every_fault_and_clash_is_there(tmp_path_factory, seed, algorithm, synchronizer):
    graph = generated("lecture")
    faults = {"synchronizer": True} if synchronizer else {"crash": "10%@3"}
    options = {"seed": seed, "loss": 0.05, "delay": seed % 2, **faults}
    replay = unchecked(tmp_path_factory.mktemp("faults"), graph, algorithm, **options)
    frames, scene, result = replay.content["frames"], replay.content["scene"], replay.result
    labels, colors = scene["labels"], result.coloring
    drawn = Counter(
        (sample["event"], frame["round"], labels[src], labels[dst])
        for frame in frames
        for sample in frame["samples"]
        for src, dst, *_ in sample["drawn"]
        if sample["event"] != "arrival"
    )
    logged = events(replay.lines, "drop") + events(replay.lines, "delay")
    assert drawn == Counter((x["event"], x["round"], x["src"], x["dst"]) for x in logged) != {}
    stops = {(labels[vertex], how) for frame in frames for vertex, how in frame["stops"]}
    assert {vertex for vertex, how in stops if how == "crash"} == set(result.crashed)
    assert {vertex for vertex, _ in stops} == {*result.crashed, *result.failed}
    clashes = {frozenset(e) for e in graph.edges if colors.get(e[0], -1) == colors.get(e[1], -2)}
    assert {frozenset((labels[u], labels[v])) for u, v in scene["clashes"]} == clashes
    assert not any("more events" in text for story in scene["stories"] for _, _, text, _ in story)
    assert replay.content["ending"]["ok"] == result.valid


@steps.variant
async def slack_first(state):
    await steps.initial_step(state)
    state.node.phase = "pause"
    await state.sleep_until(state.node.round + 1)
    state.node.log("rested")
    await steps.decompose(state)
    await steps.dense_steps(state)
    await steps.residual_phase(state)


def test_a_variant_is_shown_as_hss(tmp_path):
    content = replayed(tmp_path, generated("lecture"), slack_first).content
    titles = {frame["round"]: frame["title"] for frame in content["frames"]}
    assert [titles[4], titles[7], titles[9]] == [
        "Finding friends",
        "The leaders are elected",
        "Dense step 1: the leaders draw",
    ]
    assert titles[3] == "Phase “pause”" and len(content["scene"]["draws"]) == 4
    assert content["scene"]["rounds"] == {"verdict": 4, "election": 7}
