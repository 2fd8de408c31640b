"""docs/log.md and docs/inspect.md, against what the code writes."""

import csv
import json
import re
import shlex
import shutil
import subprocess
from collections import Counter, defaultdict
from itertools import chain
from pathlib import Path

import networkx as nx
import pytest

import localcolor
from protocol.catalog import ALGORITHMS, BUILT_INS
from tests.harness import cli, events, lines_of
from tests.logs.runs import RUNS, SMALL
from tests.shared_graphs import ROOT

PAGE = (ROOT / "docs/log.md").read_text(encoding="utf-8")
OPAQUE = {"settings", "read", "output", "content", "value", "errors", "colors"}
OPAQUE |= {"edge_data", "edge_palettes", "edge_given", "edge_old"}


def section(title):
    return PAGE.partition(f"\n## {title}\n")[2].partition("\n## ")[0]


def names_in(table):
    cells = re.findall(r"^\| (`.*?`) \|", table, re.M)
    return {name for cell in cells for name in re.findall("`(.*?)`", cell)}


def documented():
    fields = defaultdict(set)
    text = section("Events of the run") + section("Events of a vertex")
    for event, row in re.findall(r"^\| `(\w+)` \|(.*)", text, re.M):
        fields[event] |= set(re.findall("`(.*?)`", row))
    return fields


def keys_in(value):
    if isinstance(value, list):
        return {key for item in value for key in keys_in(item)}
    if not isinstance(value, dict):
        return set()
    return value.keys() | keys_in([item for key, item in value.items() if key not in OPAQUE])


COMMANDS = [
    "run graph.txt --algorithm mine.py:crashes",
    "run graph.txt --algorithm mine.py:noisy",
    "run graph.txt --algorithm mine.py:spins --timeout 0.05 --max-rounds 99999999",
    "run graph.txt --algorithm trial --loss 0.5 --crash 3@1",
    "run graph.txt --algorithm luby --ports random --recolor 1 --log-messages",
    "run cycle.col --algorithm gps-forests --ids random:2^32",
    "simulate cycle.col matching-israeli-itai",
    "run graph.txt --algorithm gps-bits",
    "run graph.txt --repair old.csv --log-messages",
    "run graph.txt --repair old.csv --palettes random:8",
    "run graph.txt --edges --palettes random:9 --precolor given.csv --log-messages",
    "run graph.txt --edges --repair given.csv",
    "simulate graph.txt mine.py:needs_mail --delay 1",
    "simulate graph.txt mine.py:degrees",
    "simulate graph.txt mine.py:calls --log-messages",
    *(f"simulate graph.txt {name} --log-messages" for name in BUILT_INS if name not in ALGORITHMS),
]


def lines_of_every_kind(record):
    Path("old.csv").write_text("vertex,color\n0,1\n1,1\n2,9\n3,2\n")
    Path("given.csv").write_text("source,target,color\n0,1,9\n")
    cli("generate", "cycle", "-n", 61, "--out", "cycle.col")
    for number, command in enumerate(COMMANDS):
        cli(*command.split(), "--log", f"{number}.jsonl")
    graph = nx.DiGraph(SMALL)
    nx.set_edge_attributes(graph, (1, 2), "range")
    nx.set_node_attributes(graph, {v: {"lat": v, "lon": v} for v in graph})
    given = {"inputs": {0: (1, 2)}, "params": {"extra": (3,)}, "loss": 0.5}
    localcolor.simulate(graph, "mine.py:echoes", log="typed.jsonl", **given)
    logs = [record(name).lines for name in RUNS] + [*map(lines_of, Path().glob("*.jsonl"))]
    return list(chain(*logs))


@pytest.mark.slow
def test_the_page_has_exactly_the_events_fields_and_kinds_that_runs_write(record, workspace):
    lines = lines_of_every_kind(record)
    written, common = defaultdict(set), names_in(section("Common fields"))
    for line in lines:
        written[line["event"]] |= keys_in(line) - common - {"mood"}
    del written["drop_"]
    stated = documented()
    assert stated.keys() == written.keys()
    assert {e: stated[e] ^ written[e] for e in stated if stated[e] != written[e]} == {}
    sent = {line["kind"] for line in events(lines, "message")}
    assert names_in(section("Message kinds")) == sent


def test_the_page_has_every_event_in_the_protocols_source():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("protocol/**/*.py"))
    logged = set(re.findall(r'\.log(?:_standing)?\(\s*"(\w+)"', source))
    assert "verdict" in logged and logged <= documented().keys()


@pytest.fixture
def run(record, workspace):
    shutil.copy(record("hss").path, "run.jsonl")
    return record("hss")


@pytest.mark.skipif(not shutil.which("jq"), reason="jq is not installed")
def test_the_jq_recipes(run):
    coloring, curve, kinds = (
        subprocess.check_output(shlex.split(command), text=True).splitlines()
        for command in re.findall("^jq .*", PAGE, re.M)
    )
    result = run.result
    assert {int(v): int(color) for v, color in csv.reader(coloring)} == result.coloring
    for round, left in (map(int, row.split()) for row in curve):
        assert left == sum(when > round for when in result.round_of.values())
    assert curve
    assert sum(json.loads(kinds[0]).values()) == result.messages


def test_the_pandas_recipes(run):
    pytest.importorskip("pandas")
    made, result = {}, run.result
    exec(re.findall("```python\n(.*?)```", PAGE, re.S)[-1], made)
    assert made["commits"].color.to_dict() == {str(v): c for v, c in result.coloring.items()}
    by_phase = made["traffic"].groupby("phase").sum().to_dict()
    assert by_phase == {phase.name: phase.messages for phase in result.phases if phase.messages}
    assert made["received"].to_dict() == Counter(x["dst"] for x in events(run.lines, "message"))


def words(text):
    return " ".join(text.replace("─", "").split())


def test_the_outputs_shown_for_inspect_are_real(workspace):
    page = (ROOT / "docs/inspect.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```sh\n([^`|]*)```(?:\n\n```text\n([^`]*)```)?", page)
    assert sum(bool(shown) for _, shown in blocks) > 3
    for commands, shown in blocks:
        output = "".join(cli(*shlex.split(line)[1:]).stdout for line in commands.splitlines())
        parts = [re.escape(words(part)) for part in shown.split("\n…\n")]
        assert not shown or re.fullmatch(".*".join(parts), words(output)), output
