"""The page in Firefox, driven by Selenium through geckodriver. `.ci/javascript` installs both."""

import os
import shutil
from xml.etree import ElementTree

import pytest
from PIL import Image

from tests.report.conftest import unavailable
from tests.report.support import SVG
from tests.shared_graphs import ROOT

pytestmark = pytest.mark.slow

OFFLINE = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.prefetch-next": False,
    "dom.push.connection.enabled": False,
    "app.normandy.enabled": False,
    "app.update.enabled": False,
    "extensions.update.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "toolkit.telemetry.enabled": False,
}
"""Firefox would otherwise call several services of its own as it starts."""
PATIENCE = 120


@pytest.fixture
def firefox(tmp_path, monkeypatch):
    """Saves its downloads in `tmp_path`."""
    try:
        from selenium import webdriver
    except ImportError:
        unavailable("selenium is not installed")
    places = os.pathsep.join([str(ROOT / ".ci-tools" / "bin"), os.environ["PATH"]])
    driver = shutil.which("geckodriver", path=places)
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not (driver and program):
        unavailable("Firefox or geckodriver is not on PATH")
    monkeypatch.setenv("SE_OFFLINE", "true")
    options = webdriver.FirefoxOptions()
    options.binary_location = program
    options.add_argument("--headless")
    downloads = {"browser.download.folderList": 2, "browser.download.dir": str(tmp_path)}
    for name, value in (OFFLINE | downloads).items():
        options.set_preference(name, value)
    service = webdriver.FirefoxService(driver, service_args=["--host", "127.0.0.1"])
    with webdriver.Firefox(options, service) as browser:
        browser.set_window_size(1280, 800)
        yield browser


def test_firefox_opens_steps_and_exports_a_page(firefox, lecture, tmp_path):
    from selenium.webdriver import ActionChains, Keys
    from selenium.webdriver.support.wait import WebDriverWait

    def one(selector):
        return firefox.find_element("css selector", selector)

    def saved(kind):
        path = tmp_path / f"round-11.{kind}"
        one(f"#export-{kind}").click()
        wait(lambda _: path.exists() and path.stat().st_size and not [*tmp_path.glob("*.part")])
        return path

    wait = WebDriverWait(firefox, PATIENCE, poll_frequency=0.1).until
    firefox.get(f"{lecture.page.as_uri()}#round=10")
    wait(lambda _: one("body[data-ready], #notes .bad"))
    assert one("#notes").text == "" and one("#this-round").text == "Round 10"
    ActionChains(firefox).send_keys(Keys.RIGHT).perform()
    assert "8 and 15 both got color 9" in wait(lambda _: one(".incidents li")).text

    words = {text.text for text in ElementTree.parse(saved("svg")).iter(f"{SVG}text")}
    assert words >= {*map(str, range(1, 31)), "8 beats 15 for color 9", "Round 11"}
    with Image.open(saved("png")) as image:
        paints = {paint for _, paint in image.convert("RGB").getcolors(2**24)}
    assert (0x8C, 0x5A, 0x3C) in paints  # Color 9.

    ActionChains(firefox).send_keys("/8", Keys.ENTER).perform()
    assert one("#details h2").text == "Vertex 8"
    firefox.back()
    wait(lambda _: one("#phases"))
    assert firefox.current_url.endswith("#round=11")
