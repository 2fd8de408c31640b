"""In the browser: the election, the draw, edges, marks, faults and exports."""

import io
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image

import localcolor
from localcolor.report import content, inline_html
from tests.harness import events, generated
from tests.report.support import (
    HOSTILE,
    PIXEL,
    SVG,
    along,
    exported,
    find,
    go,
    replay_of,
    replayed,
    round_of,
    simulated,
    texts,
    unchecked,
    without_detail,
)


@pytest.mark.slow
def test_the_election_round_by_round(show, lecture):
    page = show(lecture.page, "#round=1")
    for round, known, agreed in [(1, "8", 1), (2, "85", 11), (4, "8522", 12)]:
        go(page, round)
        assert texts(page, "#strip li:has(button[title='8']) span") == ["10", *known]
        assert texts(page, "#figures dt") == ["9", f"{agreed} of 12"]
    assert {"friends", "least ID known", "to a relay"} <= set(texts(page, "#legend li"))
    across, within = along(page, "2", "29"), along(page, "5", "12")
    friendly = [page.evaluate(PIXEL, [*point, "friend"])[3] > 0 for point in (across, within)]
    assert friendly == [False, True]
    page.keyboard.press("m")
    page.mouse.click(*across)
    assert texts(page, "#friendship") == [
        "Not friends: they have 0 common neighbors, but 9 are needed."
    ]
    go(page, 5)
    assert not page.is_visible("#friend-layer") and "to a relay" not in texts(page, "#legend li")

    page, graph = show(lecture.page, "#round=1&vertex=8&neighbor=16"), generated("lecture")
    assert texts(page, "#friendship")[0].startswith("Friends: they have 9 common neighbors")
    assert set(texts(page, "#this-frame .chips button")) == set(graph["8"]) & set(graph["16"])


@pytest.mark.slow
def test_stepping_through_a_draw(show, lecture):
    page, draw = show(lecture.page), events(lecture.lines, "permutation")[1]
    colors = list(map(str, draw["colors"]))
    page.keyboard.press("c")
    for rank in range(3):
        page.keyboard.press("ArrowDown")
        assert round_of(page) == draw["round"]
        assert texts(page, "#strip .square")[: rank + 2] == [*colors[: rank + 1], "?"]
        assert texts(page, ".palette .square") == list(map(str, draw["free_colors"][rank]))
        assert set(texts(page, ".palette .gone")) == set(colors[:rank])
        assert texts(page, ".palette .drawn") == [colors[rank]]
    assert texts(page, "#strip .name") == draw["permutation"]
    assert texts(page, "#strip .cut ~ li .name") == draw["permutation"][draw["selected"] :]
    assert texts(page, "#figures dt") == [f"D = {draw['D']}", f"Z = {draw['Z']}", "γ = 0.5"]
    page.wait_for_url(lambda url: url.endswith("#round=8&leader=11&turn=3"))
    assert texts(show(lecture.page, "#round=8&leader=11&turn=3"), ".now .name") == ["15"]


def test_a_conflict_and_a_message_are_told_on_their_edges(show, lecture):
    page = show(lecture.page, "#round=11&leader=11")
    assert texts(page, "#strip .lost .name") == ["15"]
    why = "8 and 15 both got color 9. 8 wins, as its leader 2 has a smaller ID than leader 11."
    assert texts(page, ".incidents li") == [why]
    red, green, *_ = page.evaluate(PIXEL, [*along(page, "8", "15"), "trail"])
    assert red > 3 * green
    go(page, 10)
    page.mouse.click(*along(page, "5", "8"))
    assert texts(page, "#messages-here li") == [
        "Assignment from 5 to 8member: 8\ncolor: 9\nrank: 4"
    ]


def test_a_link_scrolls_the_story_to_its_round(show, lecture):
    page = show(lecture.page, "#round=17&vertex=5")
    view, now = page.locator("#details").bounding_box(), page.locator(".now").first.bounding_box()
    assert page.locator("#story li").first.bounding_box()["y"] < view["y"] < now["y"]
    assert now["y"] < view["y"] + view["height"] / 2


def test_an_old_log_shows_what_it_holds(show, lecture, tmp_path):
    page = show(without_detail(lecture, tmp_path).page, "#round=1&vertex=8&neighbor=16")
    assert "no count" in page.text_content("#friendship")
    assert "--log-contents" in page.text_content("#this-frame")
    assert texts(page, ".pill") == [] and len(texts(page, ".friends")) == 12
    go(page, 8)
    assert texts(page, "#strip .name") == events(lecture.lines, "permutation")[0]["permutation"]
    assert "no palettes" in page.text_content("#turn")


def test_a_draw_is_shown_in_aggregate_too(show, lecture, tmp_path, monkeypatch):
    monkeypatch.setattr(content, "MOST_VERTICES", 10)
    (log := tmp_path / "run.jsonl").write_bytes(lecture.log.read_bytes())
    page = show(replay_of(log).page, "#round=11&vertex=11")
    assert texts(page, "#strip .lost .name") == ["15"]
    assert ElementTree.fromstring(exported(page, "svg")).find(f".//{SVG}path") is not None


async def spanning_tree(node):
    depth = 0
    if node.id:
        parent, above = (await node.wait_for_mail())[0]
        depth = above + 1
        node.mark(parent, node.input)
    node.show(node.input if node.input != "tree" else {"depth": depth})
    node.broadcast(depth)
    await node.sleep_until(4)
    if node.id == 1:
        node.mark(parent, None)
        node.show(None)
    node.commit(depth)


@pytest.mark.slow
def test_a_program_marks_edges_and_shows_values(show, tmp_path):
    graph = nx.cycle_graph(5)
    replay = simulated(tmp_path, graph, spanning_tree, inputs=dict.fromkeys(graph, "tree"))
    page = show(replay.page)
    middles = [along(page, str(v), str((v + 1) % 5), 0.4) for v in graph]
    page.keyboard.press("m")
    for round, marked in [(1, [0, 4]), (3, [0, 1, 3, 4]), (4, [1, 3, 4])]:
        go(page, round)
        assert [v for v in graph if page.evaluate(PIXEL, [*middles[v], "trail"])[3]] == marked
    assert {"tree", "depth"} <= set(texts(page, "#legend li"))
    for label, shown in [("2", True), ("1", False)]:
        find(page, label)
        assert (f"depth: {label}" in page.text_content("#state")) == shown


def test_exports_hold_the_frame(show, lecture):
    page = show(lecture.page, "#round=11")
    words = [text.text for text in ElementTree.fromstring(exported(page, "svg")).iter(f"{SVG}text")]
    assert {*map(str, range(1, 31)), "8 beats 15 for color 9", "γ = 0.5", "Round 11"} <= set(words)
    assert page.text_content("#caption-text").replace(" ", "") in "".join(words).replace(" ", "")
    assert "Fit" not in words
    x, y, radius = find(page, "22")
    page.keyboard.press("Escape")
    image, spot = Image.open(io.BytesIO(exported(page, "png"))), (x, y - 0.7 * radius)
    paint = page.evaluate(PIXEL, list(spot))
    assert image.width == 2000 and paint != [255] * 4
    assert image.getpixel((round(2 * spot[0]), round(2 * spot[1]))) == pytest.approx(paint, abs=30)


@pytest.mark.slow
def test_text_stays_text_in_exports_and_in_a_notebook(show, tmp_path):
    graph, text = nx.cycle_graph(HOSTILE), "</text><img>\x01&"
    replay = simulated(tmp_path, graph, spanning_tree, inputs=dict.fromkeys(graph, text))
    page = show(replay.page, "#round=3&vertex=__proto__")
    root = ElementTree.fromstring(exported(page, "svg"))
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "title", "g", "rect", "path", "text", "clipPath"}
    assert {"<!--", "</text><img>\ufffd&"} <= {element.text for element in root.iter()}
    assert exported(page, "png").startswith(b"\x89PNG")

    notebook = tmp_path / "notebook.html"
    notebook.write_text(f"<body data-ready>{inline_html(replay.log)}", "utf-8")
    frame = show(notebook).frames[1]
    frame.wait_for_selector("body[data-ready]")
    frame.click("#last")
    assert frame.input_value("#round") == "4" and frame.evaluate("origin") == "null"


async def late_failure(node):
    await node.sleep_until(7)
    node.commit(1 // (node.id - 2))


def test_a_failed_run_opens_at_its_culprit_and_round(show, tmp_path):
    with pytest.raises(localcolor.RunError):
        simulated(tmp_path, nx.path_graph(4), late_failure)
    page = show(replay_of(tmp_path / "run.jsonl").page)
    assert (round_of(page), texts(page, "#details h2")) == (7, ["Vertex 2"])
    assert "ZeroDivisionError" in page.text_content("#notes") and page.is_visible(".failing")
    page.keyboard.press("Home")
    assert not page.is_visible(".failing")
    page.click("text=Show vertex 2")
    assert round_of(page) == 7 and "culprit" in texts(page, "#legend li")


def test_a_damaged_run_shows_its_faults_and_conflicts(show, tmp_path):
    graph = nx.complete_graph(9)
    replay = unchecked(tmp_path, graph, "trial", loss=0.5, delay=1, crash={3: 1}, log_messages=True)
    drop = events(replay.lines, "drop")[0]
    page = show(replay.page, "#round={round}&vertex={src}&neighbor={dst}".format(**drop))
    entry = "Try from {src} to {dst}".format(**drop)
    assert [text for text in texts(page, "#messages-here li") if entry in text] == [
        f"{entry}Dropped."
    ]
    page.keyboard.press("Escape")
    page.keyboard.press("End")
    assert len(texts(page, ".incidents:first-of-type li")) == replay.result.conflicts > 0
    assert page.text_content("#ending").startswith("✕ Damaged")
    assert {"crashed", "both ends have one color"} <= set(texts(page, "#legend li"))


def test_rounds_beyond_a_browsers_numbers(show, tmp_path):
    replay = replayed(tmp_path, nx.complete_graph(30), "goldberg-plotkin", ids="random:2^200")
    rounds = [frame["round"] for frame in events(replay.lines, "round")]
    page = show(replay.page, f"#round={rounds[-2]}")
    assert rounds[-2] > 2**53 and page.text_content("#uncolored") == "1"
    page.keyboard.press("End")
    page.wait_for_url(lambda url: url.endswith(f"#round={rounds[-1]}"))
    assert "NaN" not in page.inner_text("body") and "∞" not in page.inner_text("body")
