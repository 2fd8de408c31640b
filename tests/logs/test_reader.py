import gzip
import json
import os
import signal
import zlib
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import localcolor
from localcolor import InputError
from localcolor.logs import FORMAT_VERSION
from localcolor.logs.reader import Log
from tests.harness import cli, colored, events, lines_of, process

FIXTURES = Path(__file__).parent / "fixtures"


def test_lines_are_those_of_the_file_on_every_pass(any_run):
    log = Log(any_run.path)
    assert list(log) == list(log) == any_run.lines
    assert (log.header, log.ending, log.notes) == (any_run.lines[0], any_run.lines[-1], [])
    assert list(log.without_messages()) == [x for x in any_run.lines if x["event"] != "message"]


def test_gzip_is_written_by_name_and_read_by_content(workspace):
    for name in ("run.jsonl", "run.jsonl.gz"):
        assert cli("run", "graph.txt", "--log", name, "--log-messages").exit_code == 0
    assert gzip.decompress(Path("run.jsonl.gz").read_bytes()) == Path("run.jsonl").read_bytes()
    assert list(Log(Path("run.jsonl.gz").rename("packed.log"))) == lines_of("run.jsonl")


@pytest.mark.parametrize("packed", [False, True])
@given(share=st.floats(0.4, 1, exclude_max=True))
def test_a_log_cut_anywhere_opens_up_to_its_last_whole_line(record, packed, share):
    whole = record("given outside")
    data = gzip.compress(whole.path.read_bytes()) if packed else whole.path.read_bytes()
    data, path = data[: int(share * len(data))], whole.path.with_name("cut")
    path.write_bytes(data)
    text = zlib.decompressobj(31).decompress(data) if packed else data
    count = text.count(b"\n") + whole.path.read_bytes()[len(text) :].startswith(b"\n")
    if not count:
        with pytest.raises(InputError, match=r"first line is cut off|empty"):
            Log(path)
        return
    log = Log(path)
    assert list(log) == whole.lines[:count]
    assert bool(log.notes) == (log.ending is None) == (count < len(whole.lines))
    assert all(f"line {count:,}," in note for note in log.notes)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_log_that_windows_saved_reads_the_same(record, tmp_path, encoding):
    run, path = record("look-alikes"), tmp_path / "saved.jsonl"
    path.write_bytes(run.path.read_text().replace("\n", "\r\n\r\n").encode(encoding))
    assert list(Log(path)) == run.lines


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b"p edge 2 1\ne 1 2\n", "not a localcolor log"),
        (b"\x00\xff" * 99, "not a localcolor log"),
        (b'{"coloring": {}}', "not a localcolor log"),
        (b'{\n  "event": "start"\n}\n', "jq -c"),
        (b'{"event":"start"}\r{"event":"end"}\r', "carriage return"),
        (b'{"event":"commit"}\n', "lacks its first line"),
        (b'{"event":"start","format_ver', "first line is cut off"),
        (b'{"event":"start","format_version":"1"}', "whole number"),
        (b'{"event":"start","format_version":1}', "line 1: the `start` event has no"),
        (b'{"event":"start","format_version":%d}' % (FORMAT_VERSION + 1), "Upgrade"),
        (b"\x1f\x8b" + b"nonsense" * 4, "gzip data is damaged"),
    ],
)
def test_what_is_not_a_log_is_refused(tmp_path, content, reason):
    (tmp_path / "x.jsonl").write_bytes(content)
    for command in ("inspect", "replay"):
        outcome = cli(command, tmp_path / "x.jsonl")
        assert outcome.exit_code == 2
        assert "x.jsonl" in outcome.stderr and reason in outcome.stderr


def test_a_missing_file_and_a_directory_are_refused(tmp_path):
    for path in (tmp_path, tmp_path / "gone.jsonl"):
        with pytest.raises(InputError, match="cannot be read"):
            Log(path)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('{"event":"comm', "not a JSON object"),
        ("[1]", "not a JSON object"),
        ("{}", "no `event` field"),
        ('{"event":"commit","round":1,"phase":"x"}', "no `vertex` field"),
        ('{"event":"phase","round":"1","phase":"x"}', "`round` cannot be '1'"),
        ('{"event":"end","status":"ok","rounds":1,"phases":[{}]}', "no `phases.name` field"),
        (None, "second run"),
    ],
)
def test_a_bad_line_in_the_middle_is_named(record, tmp_path, text, reason):
    lines = record("named").path.read_text().splitlines()
    lines[19] = text or lines[0]
    (tmp_path / "bad.jsonl").write_text("\n".join(lines))
    for command in ("inspect", "replay"):
        outcome = cli(command, tmp_path / "bad.jsonl")
        assert outcome.exit_code == 2
        assert "bad.jsonl, line 20: " in outcome.stderr and reason in outcome.stderr


@given(st.data())
def test_no_damage_to_a_field_gives_a_traceback(tmp_path_factory, data):
    lines = lines_of(FIXTURES / "version-1.jsonl")
    event = data.draw(st.sampled_from(sorted({line["event"] for line in lines})))
    holder = events(lines, event)[0]
    key = data.draw(st.sampled_from(list(holder)))
    if isinstance(holder[key], dict) and data.draw(st.booleans()):
        holder, key = holder[key], data.draw(st.sampled_from(list(holder[key])))
    holder[key] = data.draw(st.sampled_from([None, -1, 0, 2.5, "x", [], [[]], {}, True]))
    if data.draw(st.booleans()):
        del holder[key]
    path = tmp_path_factory.getbasetemp() / "damaged.jsonl"
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    for view in ([], ["--vertex", "1"], ["--clique", "1"], ["--round", "0-"]):
        assert cli("inspect", path, *view).exit_code in (0, 2)
    assert cli("replay", path).exit_code in (0, 1, 2)


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
@pytest.mark.parametrize("name", ["run.jsonl", "run.jsonl.gz"])
def test_the_log_of_a_killed_run_opens_and_replays(workspace, name):
    arguments = ["run", "graph.txt", "--algorithm", "mine.py:signals", "--log", name]
    killed = process(*arguments, env=os.environ | {"SIGNAL": "SIGKILL"})
    assert killed.returncode == -signal.SIGKILL
    assert [line["round"] for line in events(Log(name), "round")] == [1, 2]
    shown = cli("inspect", name)
    assert shown.exit_code == 0 and "is cut off" in shown.stderr
    assert "cut off after round 2, with 10 vertices yet to commit" in shown.stdout
    replayed = cli("replay", name)
    assert replayed.exit_code == 0 and "as far as that goes" in replayed.stdout


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("name", ["full.jsonl", "full.jsonl.gz"])
def test_a_full_disk_is_a_clear_error(workspace, name):
    os.symlink("/dev/full", name)
    outcome = cli("run", "graph.txt", "--log", name)
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert outcome.stderr == f"Error: {name}: the log cannot be written: No space left on device.\n"


@pytest.mark.parametrize("name", ["version-1.jsonl", "version-1-messages.jsonl.gz"])
def test_a_version_1_log_opens(name):
    """These files never change: every later release must open them."""
    lines = lines_of(FIXTURES / name)
    assert lines[0]["format_version"] == 1
    assert list(Log(FIXTURES / name)) == lines
    overview = cli("inspect", FIXTURES / name).stdout
    assert f"{lines[-1]['colors_used']} colors, in {lines[-1]['rounds']:,} rounds" in overview
    for commit in events(lines, "commit"):
        story = cli("inspect", FIXTURES / name, "--vertex", commit["vertex"]).stdout
        assert f"commits to color {commit['color']}" in story
    for clique in events(lines, "almost_clique"):
        history = cli("inspect", FIXTURES / name, "--clique", clique["vertex"]).stdout
        assert ", ".join(clique["members"]) in history and "Dense step 1" in history


def test_a_log_saved_as_cp1252_is_read_with_a_note(tmp_path):
    path = tmp_path / "run.jsonl"
    colored(nx.path_graph(["Zoë", "€", "c"]), log=path, log_messages=True)
    lines = lines_of(path)
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1252"))
    with pytest.warns(UserWarning, match="read as Windows-1252"):
        assert localcolor.read_log(path) == lines
    replayed = cli("replay", path)
    assert replayed.exit_code == 0 and replayed.stderr.count("Windows-1252") == 1


@pytest.mark.parametrize("label", ["1", "é", 'a"b'])
def test_one_vertexs_messages_can_be_read_alone(tmp_path, label):
    path = tmp_path / "run.jsonl"
    colored(nx.cycle_graph([label, "11", "x", "y"]), "trial", log=path, log_messages=True)

    def own(lines):
        return [x for x in lines if x["event"] != "message" or label in (x["src"], x["dst"])]

    read = list(Log(path).with_messages_of(label))
    assert own(read) == own(lines_of(path))
    assert label != "1" or read == own(read)
