"""The manual's examples run, and its links lead somewhere."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from localcolor.cli.run import command as run_command
from tests.harness import cli
from tests.shared_graphs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, languages):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```({languages})\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def run_script(code, in_a_shell):
    """Commands that need no shell run in this process, since starting one takes most of a test."""
    commands = [shlex.split(line, comments=True) for line in code.replace("\\\n", "").splitlines()]
    plain = all(words[:1] == ["localcolor"] for words in commands)
    if in_a_shell or not plain or re.search(r"[|&;<>(){}$`*?~]", code):
        done = subprocess.run(["bash", "-ec", code], capture_output=True, encoding="utf-8")
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        return
    for words in commands:
        result = cli(*words[1:])
        assert result.exit_code == 0, f"{words}\n{result.stderr}"


@every_page
def test_examples_run(page, tmp_path, monkeypatch):
    """A Python block that starts with a file's name is saved. Set-up commands are left to CI."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    namespace, examples = {}, blocks(page, "sh|python")
    if not examples:
        pytest.skip("the page has no examples")
    for language, code in examples:
        if name := re.match(r"# (\w+\.py)\n", code):
            Path(name[1]).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif "scripts/" not in code and "pip install" not in code:
            run_script(code, in_a_shell=page == PAGES[0])


@every_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)$", path.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_option_of_run_is_documented():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [option.name for option in run_command.params[1:] if option.opts[0] not in manual] == []


def test_the_readme_shows_the_demo_as_it_is(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    graph = tmp_path / "demo.col"
    cli(*runpy.run_path(str(ROOT / "scripts/emulate.py"))["DEMO"], "--out", graph)
    assert cli("run", graph).stdout.split() == blocks(PAGES[0], "text")[0][1].split()
    phases = json.loads(cli("run", graph, "--json").stdout)["phases"]
    coloring = [phase["name"] for phase in phases if phase["colored"]]
    assert coloring == ["initial", "dense", "sparse", "residual"]
