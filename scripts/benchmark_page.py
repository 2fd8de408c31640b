"""Play and scrub a replay page in headless Chromium, and print how long its frames take.

Needs the test extra, and Chromium on PATH.
"""

import argparse
import shutil
import statistics
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

_RECORDER = """() => {
  const note = (now) => { window.frameTimes.push(now); requestAnimationFrame(note); };
  window.frameTimes = [];
  requestAnimationFrame(note);
}"""


def rest(page: Page) -> None:
    page.wait_for_timeout(1000)


def play(page: Page) -> None:
    page.select_option("#speed", "16")  # Slower speeds rest on each caption.
    page.click("#play")
    page.wait_for_function("() => document.querySelector('#play').innerText === 'Play'", timeout=0)


def scrub(page: Page) -> None:
    box = page.locator("#charts").bounding_box()
    assert box is not None
    height = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] - 2, height)
    page.mouse.down()
    page.mouse.move(box["x"], height, steps=100)
    page.mouse.up()


def frame_lengths(page: Page, action: Callable[[Page], None]) -> list[float]:
    page.evaluate("() => { window.frameTimes = []; }")
    action(page)
    times: list[float] = page.evaluate("() => window.frameTimes")
    return [later - earlier for earlier, later in pairwise(times)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="a page from localcolor report")
    path, chromium = parser.parse_args().page, shutil.which("chromium")
    if not path.is_file() or chromium is None:
        parser.error("chromium is not on PATH" if path.is_file() else f"{path} is not a file")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        page.goto(path.resolve().as_uri())
        page.wait_for_selector("body[data-ready]")
        print(f"ready after {page.evaluate('() => performance.now()'):.0f} ms")
        page.evaluate(_RECORDER)
        page.wait_for_timeout(5000)  # The edges are drawn in batches.
        idle = statistics.fmean(frame_lengths(page, rest))
        for action in (play, scrub):
            lengths = frame_lengths(page, action)
            mean, slow = statistics.fmean(lengths), statistics.quantiles(lengths, n=20)[-1]
            print(
                f"{action.__name__}: mean {mean:.1f} ms, {mean / idle:.2f} × an idle frame; "
                f"95th percentile {slow:.0f} ms; longest {max(lengths):.0f} ms"
            )


if __name__ == "__main__":
    main()
