"""In the browser: history, keys, small screens, the dark theme, and texts that need room."""

import networkx as nx
import pytest

from localcolor.report import content, layout
from tests.report.support import (
    PIXEL,
    along,
    drawn_texts,
    find,
    go,
    replay_of,
    replayed,
    round_of,
    simulated,
    texts,
)

pytestmark = pytest.mark.slow

LINES_IN_VIEW = """() => {
  const view = document.getElementById("details").getBoundingClientRect();
  const top = document.querySelector(".heading").getBoundingClientRect().bottom;
  const line = parseFloat(getComputedStyle(document.getElementById("story")).lineHeight);
  return (Math.min(view.bottom, innerHeight) - Math.max(top, 0)) / line;
}"""


def test_back_returns_to_each_view(show, lecture):
    page = show(lecture.page, "#round=8&turn=4")
    page.evaluate("location.hash = '#round=11&leader=11'")
    page.wait_for_selector("#board-title:has-text('Almost-clique B')")
    page.go_back()
    page.wait_for_selector("#board-title:has-text('Almost-clique A')")
    assert (round_of(page), texts(page, ".now .name")) == (8, ["8"])
    page.keyboard.press("ArrowLeft")  # A step adds no entry. A pick and a jump each do.
    find(page, "15")
    page.keyboard.press("End")
    for address in ("#round=7&vertex=15", "#round=7"):
        page.go_back()
        page.wait_for_selector("#story" if "vertex" in address else "#phases")
        assert page.url.endswith(address) and round_of(page) == 7
    assert "Almost-clique A" in page.text_content("#board-title")


def test_play_rests_on_a_new_caption_and_the_address_follows(browser, lecture):
    with browser.new_context(viewport={"width": 500, "height": 400}) as context:
        page = context.new_page()
        page.clock.install()
        page.goto(lecture.page.as_uri())
        page.wait_for_selector("body[data-ready]")
        page.select_option("#speed", "16")
        page.clock.pause_at(10**10)
        page.keyboard.press("Space")
        page.clock.run_for(2000 // 16)
        words = len(page.text_content("#caption-text").split())
        page.clock.run_for(200 * words // 16)  # A quick reader's time.
        assert round_of(page) == 1 and page.url.endswith("#round=1")
        page.clock.run_for(100 * words // 16)
        assert round_of(page) == 2 and page.text_content("#play") == "Pause"


def test_space_and_the_arrows_work_wherever_the_focus_is(show, lecture):
    page = show(lecture.page)
    page.focus("#phases >> text=dense")
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    assert page.text_content("#play") == "Pause" and round_of(page) >= 8
    go(page, 3)
    page.focus("#speed")
    page.keyboard.press("ArrowRight")
    assert (round_of(page), page.input_value("#speed")) == (4, "1")


@pytest.mark.parametrize(("width", "height", "lines"), [(844, 390, 10), (1280, 590, 12)])
def test_a_story_has_room_on_a_short_screen(show, lecture, width, height, lines):
    page = show(lecture.page, "#round=8&vertex=8")
    page.set_viewport_size({"width": width, "height": height})
    assert page.evaluate(LINES_IN_VIEW) >= lines
    assert page.evaluate("document.documentElement.scrollHeight") == height


def test_a_phone_taps_and_pinches(browser, lecture):
    phone = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
    with browser.new_context(**phone) as context:
        page = context.new_page()
        page.goto(f"{lecture.page.as_uri()}#round=13")
        page.wait_for_selector("body[data-ready]")
        boxes = [button.bounding_box() for button in page.locator("button:visible").all()]
        assert min(min(box["width"], box["height"]) for box in boxes) >= 44
        _, _, radius = find(page, "9")
        page.keyboard.press("Escape")
        stage = page.locator("#stage").bounding_box()
        x, y = stage["x"] + 0.87 * stage["width"], stage["y"] + stage["height"] / 2
        page.touchscreen.tap(x, y)
        assert page.text_content("#details h2").startswith("Vertex")
        assert page.evaluate(LINES_IN_VIEW) >= 10
        touch = context.new_cdp_session(page).send
        for kind, spread in [("touchStart", 30), ("touchMove", 45), ("touchMove", 60)]:
            points = [{"x": 200 + side * spread, "y": 200} for side in (-1, 1)]
            touch("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        touch("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        zoomed = page.locator("#marker").bounding_box()["width"] / 2 - 5
        assert zoomed == pytest.approx(2 * radius, rel=0.05)


def test_the_page_follows_the_dark_theme(show, lecture):
    page = show(lecture.page)
    x, y, radius = find(page, "9")
    blank = [x - 0.75 * radius, y]
    assert page.evaluate(PIXEL, blank) == [255] * 4
    page.emulate_media(color_scheme="dark")
    try:
        page.evaluate("new Promise((done) => requestAnimationFrame(done))")
        red, green, blue, _ = page.evaluate(PIXEL, blank)
        paper = page.evaluate("getComputedStyle(document.body).backgroundColor")
        assert paper == f"rgb({red}, {green}, {blue})" and max(red, green, blue) < 50
    finally:
        page.emulate_media(color_scheme="light")


def test_an_export_has_no_line_that_the_panel_cuts(show, lecture):
    page = show(lecture.page, "#round=11&vertex=8")
    view, heading = (page.locator(part).bounding_box() for part in ("#details", ".heading"))
    for _ in range(2):  # Half a line further, some line is cut for sure.
        page.evaluate("document.getElementById('details').scrollTop += 9")
        lines = [
            (float(at["y"]) - 0.8 * float(at["font-size"]), float(at["y"]))
            for text, at in drawn_texts(page)
            if float(at["x"]) > view["x"] and float(at["y"]) > view["y"] and text != "Vertex 8"
        ]
        assert len(lines) > 8 and min(lines)[0] >= heading["y"] + heading["height"] - 2
        assert max(lines)[1] <= view["y"] + view["height"]


async def wordy(node):
    node.show(["matched", "waiting for the neighbor on its left"][node.id % 2])
    await node.end_round()
    node.commit([None, 12.5, 1 / 3][node.id % 3])


def test_values_outputs_and_names_are_drawn_whole(show, tmp_path):
    graph = nx.relabel_nodes(nx.cycle_graph(6), lambda vertex: f"station {vertex}")
    page = show(simulated(tmp_path, graph, wordy).page, "#round=1")
    stage = page.locator("#stage").bounding_box()
    placed = [(text, at) for text, at in drawn_texts(page) if at.get("text-anchor") == "middle"]
    words = " ".join(text for text, _ in placed)
    assert words.count("matched") == words.count("waiting for the neighbor on its left") == 3
    assert all(name in words for name in [*graph, "None", "12.5", "0.33…"])
    for text, at in placed:
        half = 0.25 * float(at["font-size"]) * len(text)
        assert len(text) == 1 or half <= float(at["x"]) <= stage["width"] - half


def test_an_edge_that_cannot_avoid_a_vertex_is_drawn_across_it(show, tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "MOST_CURVED_EDGES", 0)
    graph = nx.Graph([(0, 2)])
    graph.add_nodes_from((v, {"x": x, "y": 0}) for v, x in enumerate([0, 1, 2]))
    page = show(replayed(tmp_path, graph, "trial").page)
    (x, y, _), passed = find(page, "0"), along(page, "0", "2")
    page.wait_for_selector("#node-layer ~ #edge-layer")
    assert page.evaluate(PIXEL, [*passed, "edge"])[3] > 0 == page.evaluate(PIXEL, [x, y, "edge"])[3]


def test_in_aggregate_a_search_gives_the_command(show, lecture, tmp_path, monkeypatch):
    monkeypatch.setattr(content, "MOST_VERTICES", 10)
    (log := tmp_path / "run.jsonl").write_bytes(lecture.log.read_bytes())
    page = show(replay_of(log).page)
    for label, word in [("17", "17"), ("it's $HOME", "'it'\\''s $HOME'")]:
        page.fill("#search", label)
        assert texts(page, "#matches code") == [f"localcolor inspect LOG --vertex {word}"]
