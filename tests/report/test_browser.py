"""The page in headless Chromium. The `show` fixture fails on console messages and on requests."""

import json

import networkx as nx
import pytest

import localcolor
from localcolor.report import content
from tests.harness import cli, events
from tests.report.support import (
    HOSTILE,
    PIXEL,
    find,
    planted,
    replay_of,
    replayed,
    round_of,
    simulated,
)

WALK = """() => {
  const seen = [];
  const press = (button) => document.getElementById(button).click();
  press("last");
  for (let step = 0; step < 60; step++, press("back")) {
    seen.push(document.getElementById("caption").textContent);
    if (document.getElementById("round").value === "0") break;
  }
  return seen.join(" ");
}"""


def rounds_in(replay):
    return sorted({line.get("round", 0) for line in replay.lines if line["event"] != "phase"})


def layer(page, name):
    return page.locator(f"#{name}-layer").evaluate("canvas => canvas.toDataURL()")


@pytest.mark.slow
def test_keys_and_buttons_step_through_the_rounds(show, replay):
    page, rounds = show(replay.page), rounds_in(replay)
    starts = [line["round"] for line in events(replay.lines, "phase")]
    for key, round in [
        ("ArrowLeft", 0),
        ("ArrowRight", rounds[1]),
        ("Shift+ArrowRight", min(r for r in rounds if r >= starts[1])),
        ("Shift+ArrowLeft", starts[0]),
        ("PageDown", rounds[2]),
        ("End", replay.result.rounds),
        ("ArrowRight", replay.result.rounds),
        ("ArrowLeft", rounds[-2]),
        ("Home", 0),
    ]:
        page.keyboard.press(key)
        assert round_of(page) == round, key
    for button, round in [("last", rounds[-1]), ("back", rounds[-2]), ("first", 0), ("next", 1)]:
        page.click(f"#{button}")
        assert round_of(page) == round, button
    page.click("#phases >> text=dense")
    assert round_of(page) == starts[2]
    assert "palettes go to the leader" in page.text_content("#caption-title")


def test_scrubbing_shows_each_rounds_counts(show, replay):
    page, seen = show(replay.page), []
    logged = {line["round"]: line for line in events(replay.lines, "round")}
    box = page.locator("#charts").bounding_box()
    page.mouse.move(box["x"] + 1, box["y"] + 50)
    page.mouse.down()
    for step in range(6):
        page.mouse.move(box["x"] + 75 + (box["width"] - 75) * step / 5, box["y"] + 50)
        seen.append(round_of(page))
        if line := logged.get(seen[-1]):
            counts = page.locator("#counts dd").all_text_contents()
            assert counts == [f"{line['uncolored']:,}", f"{line['messages']:,}"]
    page.mouse.up()
    assert seen == sorted(set(seen)) and (seen[0], seen[-1]) == (0, replay.result.rounds)
    assert page.get_attribute("#charts", "aria-valuenow") == str(replay.result.rounds)


def test_play_moves_messages_pauses_and_stops_at_the_end(show, replay):
    page = show(replay.page, "#round=7")
    resting = layer(page, "message")
    page.keyboard.press("Space")
    page.wait_for_selector("#charts:not([aria-valuenow='7'])")
    assert page.text_content("#play") == "Pause" and layer(page, "message") != resting
    page.keyboard.press("Space")
    assert page.text_content("#play") == "Play"
    page.select_option("#speed", "64")
    page.click("#play")
    page.wait_for_selector(f"#charts[aria-valuenow='{replay.result.rounds}']")
    page.wait_for_selector("#play:text('Play')")
    assert page.text_content("#uncolored") == "0"


def test_a_click_tells_the_story_and_its_rounds_are_links(show, replay):
    conflict = next(x for x in events(replay.lines, "conflict") if x["cause"] == "smaller_leader")
    label, page = conflict["vertex"], show(replay.page)
    x, y, _ = find(page, label)
    page.keyboard.press("Escape")
    assert page.locator("#story").count() == 0
    page.mouse.move(x, y)
    assert page.text_content("#tip").startswith(f"Vertex {label}: uncolored")
    page.mouse.click(x, y)
    assert page.text_content("#details h2") == f"Vertex {label}"
    page.click(f"#story li:has-text('by neighbor {conflict['by']},') button")
    assert round_of(page) == conflict["round"]
    assert f"loses {conflict['color']}" in page.text_content("#state")
    assert any("de-colored" in text for text in page.locator("#story .now").all_text_contents())
    page.wait_for_url(lambda url: url.endswith(f"#round={conflict['round']}&vertex={label}"))
    page.keyboard.press("End")
    assert page.text_content("#state").startswith(f"color {replay.result.coloring[label]} ")
    page.keyboard.press("]")
    assert page.text_content("#details h2") == f"Vertex {int(label) + 1}"


def test_vertices_take_their_named_colors_when_they_commit(show, tmp_path):
    paints = {"red": [255, 0, 0, 255], "lime": [0, 255, 0, 255], "#0000ff": [0, 0, 255, 255]}
    graph = nx.cycle_graph(4)
    replay = replayed(tmp_path, graph, palettes=dict.fromkeys(graph, tuple(paints)))
    page = show(replay.page)
    assert page.locator("#color-key > span").all_text_contents() == ["#000… #0000ff"]
    for vertex in (0, 1):
        x, y, radius = find(page, str(vertex))
        commit = replay.result.round_of[vertex]
        for round, paint in [
            (commit - 1, [255] * 4),
            (commit, paints[replay.result.coloring[vertex]]),
        ]:
            page.fill("#round", str(round))
            page.keyboard.press("Enter")
            assert page.evaluate(PIXEL, [x - 0.75 * radius, y]) == paint


def test_zoom_pan_and_a_narrow_window(show, replay):
    page = show(replay.page, "#round=1")
    assert "a sample of 2,000 is drawn" in page.text_content("#kinds")
    x, y, radius = find(page, "5")
    page.keyboard.press("+")
    page.mouse.move(300, 150)
    page.mouse.down()
    page.mouse.move(330, 170)
    page.mouse.up()
    assert find(page, "5") == pytest.approx((x + 30, y + 20, radius * 1.5), abs=0.5)
    page.keyboard.press("0")
    assert find(page, "5") == pytest.approx((x, y, radius), abs=0.5)
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_selector("#node-layer[width='360']")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


async def hostile_program(node):
    node.phase = HOSTILE[0]
    node.broadcast(type(HOSTILE[3], (tuple,), {})())
    await node.end_round()
    node.log(HOSTILE[1], **{HOSTILE[3]: HOSTILE[0]})
    node.commit(node.input[node.id])


def test_text_is_never_markup(show, tmp_path):
    graph = nx.cycle_graph(HOSTILE)
    replay = replayed(tmp_path, graph, hostile_program, palettes=dict.fromkeys(graph, HOSTILE))
    origin = {"graph": f"{HOSTILE[3]}.col", "palettes": None, "precolor": None, "read": {}}
    replay.lines[0]["input"] = origin | {"directory": "."}
    replay.log.write_text("".join(f"{json.dumps(line)}\n" for line in replay.lines))
    page = show(replay_of(replay.log).page, "#round=1")
    assert page.text_content("#title").endswith(f"{HOSTILE[3]}.col")
    assert page.text_content("#phase") == HOSTILE[0]
    assert HOSTILE[3] in page.text_content("#kinds")
    for label in HOSTILE:
        find(page, label)
        assert page.text_content("#details h2") == f"Vertex {label}"
        assert f"color {replay.result.coloring[label]} " in page.text_content("#state")
        assert f"{HOSTILE[3]}={HOSTILE[0]}" in page.text_content("#story")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


async def failing(node):
    await node.end_round()
    raise ValueError("<b>no luck</b>")


async def interrupted(node):
    await node.end_round()
    raise KeyboardInterrupt


async def parity(node):
    await node.sleep_until(10**9)
    node.commit(node.id % 2 == 0)


def broken(folder, program, error):
    with pytest.raises(error):
        localcolor.color(nx.path_graph(3), program, log=folder / "run.jsonl")
    return replay_of(folder / "run.jsonl")


def cut(folder, size):
    log = replayed(folder, nx.petersen_graph()).log
    log.write_bytes(log.read_bytes()[: log.read_bytes().index(b"\n") + size])
    return replay_of(log)


ODD_RUNS = {
    "no vertices": lambda folder: replayed(folder, nx.Graph()),
    "1 vertex commits": lambda folder: replayed(folder, nx.empty_graph(1), "trial"),
    "silent rounds": lambda folder: replayed(folder, nx.path_graph(9), trials=0, alpha=0),
    "Compacting": lambda folder: replayed(folder, nx.wheel_graph(9), compact=True, precolor={0: 2}),
    "skip to the residual": lambda folder: replayed(folder, nx.path_graph(9), constants="paper"),
    "--log-contents": lambda folder: replayed(folder, nx.wheel_graph(9), log_messages=False),
    "after 999,999,999 silent": lambda folder: simulated(folder, nx.path_graph(3), parity),
    "<b>no luck</b>": lambda folder: broken(folder, failing, localcolor.RunError),
    "Interrupted after": lambda folder: broken(folder, interrupted, KeyboardInterrupt),
    "cut off": lambda folder: cut(folder, 200),
}


@pytest.mark.parametrize("words", ODD_RUNS)
def test_odd_runs_can_be_walked_through(show, tmp_path, words):
    page = show(ODD_RUNS[words](tmp_path).page)
    for key in ("]", "Space", "Shift+ArrowRight"):
        page.keyboard.press(key)
    text = page.evaluate(WALK) + "".join(page.locator("header, #notes, aside").all_text_contents())
    assert words in text
    assert "undefined" not in text and "NaN" not in text


def test_aggregate(show, replay, tmp_path, monkeypatch):
    monkeypatch.setattr(content, "MOST_VERTICES", 50)
    assert cli("report", replay.log, "--out", tmp_path / "groups.html").exit_code == 0
    page, (leader, members) = show(tmp_path / "groups.html"), replay.result.almost_cliques[1]
    assert "more than 50 vertices" in page.text_content("#notes")
    x, y, _ = find(page, leader)
    page.keyboard.press("Escape")
    page.mouse.click(x, y)
    assert page.text_content("#details h2") == f"Almost-clique of {leader}"
    assert "It leads" in page.text_content("#story")
    page.fill("#round", "12")
    page.keyboard.press("Enter")
    done = sum(replay.result.round_of[member] <= 12 for member in members)
    state = page.text_content("#state")
    assert state.startswith(f"{done} of {len(members)} colored")
    assert state.endswith(f"{planted().subgraph(members).size()} edges inside")
