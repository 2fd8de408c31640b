"""Runs with their pages, and what a page holds."""

import base64
import json
import re
import zlib
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import localcolor
from localcolor.report import write_report
from tests.harness import colored, generated, lines_of

HOSTILE = [
    "</script><script>alert(1)</script>",
    "<!--",
    "line\u2028break",
    "<img src=x onerror=alert(1)>",
    "$run ${script} &amp;",
    "__proto__",
]
SVG = "{http://www.w3.org/2000/svg}"
PIXEL = """([x, y, layer = "node"]) => {
  const canvas = document.getElementById(`${layer}-layer`), box = canvas.getBoundingClientRect();
  const probe = new OffscreenCanvas(1, 1).getContext("2d");
  probe.drawImage(canvas, Math.round(box.left - x), Math.round(box.top - y));
  return [...probe.getImageData(0, 0, 1, 1).data];
}"""


class Replay(NamedTuple):
    result: object
    lines: list
    log: Path
    page: Path
    content: dict


def planted():
    """Has relays, conflicts between almost-cliques, and sparse vertices."""
    return generated("planted", count=3, size=36, external=2, background=20, degree=4, seed=1)


def unpacked(page):
    packed = re.search(r'<script id="run"[^>]*>([^<]*)</script>', page.read_text("utf-8"))[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))


def replay_of(log, result=None):
    page = log.with_suffix(".html")
    write_report(log, page)
    whole = log.read_bytes().endswith(b"\n")
    return Replay(result, lines_of(log) if whole else None, log, page, unpacked(page))


def unchecked(folder, graph, algorithm, **options):
    """A run whose coloring is not checked here, as it may be wrong, or be one of edges."""
    log = folder / "run.jsonl"
    return replay_of(log, localcolor.color(graph, algorithm, log=log, **options))


def replayed(folder, graph, algorithm="hss", **options):
    log = folder / "run.jsonl"
    return replay_of(log, colored(graph, algorithm, log=log, **{"log_messages": True} | options))


def simulated(folder, graph, program, **options):
    log = folder / "run.jsonl"
    return replay_of(
        log, localcolor.simulate(graph, program, log=log, log_messages=True, **options)
    )


def round_of(page):
    return int(page.input_value("#round").replace(",", ""))


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def go(page, round):
    page.fill("#round", str(round))
    page.keyboard.press("Enter")


def along(page, one, other, share=0.5):
    """A point of the screen on the straight edge between two vertices."""
    (x, y, _), (far_x, far_y, _) = find(page, one), find(page, other)
    page.keyboard.press("Escape")
    return x + share * (far_x - x), y + share * (far_y - y)


def exported(page, kind):
    with page.expect_download() as download:
        page.click(f"#export-{kind}")
    assert download.value.suggested_filename == f"round-{round_of(page)}.{kind}"
    return download.value.path().read_bytes()


def drawn_texts(page):
    """The texts of the exported frame, each with its place and size."""
    root = ElementTree.fromstring(exported(page, "svg"))
    return [
        (text.text, text.attrib) for text in root.iter(f"{SVG}text") if "stroke" not in text.attrib
    ]


def find(page, label):
    """Search by keyboard. Returns the vertex's center and radius on the screen."""
    page.keyboard.press("/")
    page.keyboard.insert_text(label)
    page.keyboard.press("Enter")
    box = page.locator("#marker").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box["width"] / 2 - 5


def final_colors(content):
    """Each label's color name after all frames."""
    scene = content["scene"]
    return {
        scene["labels"][vertex]: scene["colors"][color]["name"]
        for frame in content["frames"]
        for name, vertex, color, neighbor in frame["commits"]
        if name == "commit" and neighbor is None
    }


def results_in(content, name):
    """The color events of that name, as (round, vertex, neighbor, color name)."""
    names = [*(color["name"] for color in content["scene"]["colors"]), None]
    return {
        (frame["round"], vertex, neighbor, names[color])
        for frame in content["frames"]
        for event, vertex, color, neighbor in frame["commits"]
        if event == name
    }


def without_detail(replay, folder):
    """The same run, as release 0.1 logged it."""
    new = {"compared", "common", "free_colors", "palette_sizes", "content", "log_contents"}
    new |= {"anti_degrees", "external_degrees"}
    lines = [line for line in replay.lines if line["event"] not in ("show", "mark")]
    kept = [
        json.loads(json.dumps(line), object_hook=lambda d: {k: d[k] for k in d if k not in new})
        for line in lines
    ]
    (log := folder / "old.jsonl").write_text("".join(f"{json.dumps(line)}\n" for line in kept))
    return replay_of(log)
