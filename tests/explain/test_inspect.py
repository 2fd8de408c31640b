import json
import os
import re
import subprocess
import sys
import tracemalloc
from collections import Counter
from contextlib import redirect_stdout
from itertools import pairwise
from operator import itemgetter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import localcolor
from localcolor.cli import main
from localcolor.explain.columns import columns
from localcolor.explain.overview import MOST_SPANS, Progress
from tests.harness import COMMAND, cli, colored, events, lines_of
from tests.logs.runs import CLIQUES, SMALL


def inspected(*arguments, **options):
    outcome = cli("inspect", *arguments, **options)
    assert outcome.exit_code == 0, outcome.stderr
    return outcome.stdout


def chosen(*arguments):
    return [json.loads(line) for line in inspected(*arguments, "--jsonl").split("\n")[:-1]]


def test_the_overview_agrees_with_the_result(any_run):
    result, text = any_run.result, inspected(any_run.path)
    assert re.search(rf"Ending: .* {result.colors_used} colors?, in {result.rounds:,} round", text)
    for phase in result.phases:
        assert re.search(rf"^{phase.name} +{phase.rounds:,} .* {phase.colored}\b", text, re.M)
    for leader, members in result.almost_cliques:
        assert f"{leader} ({len(members)})" in text
    overview = json.loads(inspected(any_run.path, "--json"))
    assert overview["events"] == Counter(line["event"] for line in any_run.lines)
    assert overview["kinds"] == Counter(line["kind"] for line in events(any_run.lines, "message"))


def test_the_chart_counts_the_vertices_that_have_not_committed(any_run):
    first_commit = {}
    for line in any_run.lines:
        if line["event"] in ("commit", "provisional"):
            first_commit.setdefault(line["vertex"], line["round"])
    table = inspected(any_run.path).partition("Uncolored")[2].partition("\n\n")[0]
    rows = [re.sub("[,█-▏]", "", row).split() for row in table.splitlines()[2:]]
    ends = [int(row[0].split("–")[-1]) for row in rows]
    assert len(rows) <= MOST_SPANS and max(ends, default=0) == any_run.result.rounds
    for end, row in zip(ends, rows, strict=True):
        assert int(row[-1]) == sum(round > end for round in first_commit.values())


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.sampled_from([1, 1, 2, 10**7]), st.sampled_from("aaaab"), st.integers(0, 2)),
        min_size=40,
        max_size=150,
    )
)
def test_the_chart_covers_every_round_once_in_few_spans(steps):
    progress, lines, round, left = Progress(999), [], 0, 999
    for gap, phase, count in steps:
        progress.enter({"round": round + 1, "phase": phase})
        round, left = round + gap, left - count
        lines.append({"round": round, "phase": phase, "messages": 3, "colored": count})
        lines[-1]["uncolored"] = left
        progress.count(lines[-1])
    spans = progress.spans
    assert len(spans) <= MOST_SPANS
    assert [1] + [span.last + 1 for span in spans] == [span.first for span in spans] + [round + 1]
    for span in spans:
        inside = [line for line in lines if span.first <= line["round"] <= span.last]
        assert (span.messages, span.colored) == (3 * len(inside), sum(x["colored"] for x in inside))
        assert span.uncolored == 999 - sum(x["colored"] for x in lines if x["round"] <= span.last)


def test_a_log_without_its_end_has_the_same_rounds_per_phase(record):
    for name in ("hss", "silent"):
        run = record(name)
        cut = b"".join(run.path.read_bytes().splitlines(keepends=True)[:-1])
        phases = json.loads(inspected("-", "--json", input=cut))["phases"]
        assert [(p["name"], p["rounds"], p["active_rounds"]) for p in phases if p["rounds"]] == [
            phase[:3] for phase in run.result.phases if phase.rounds
        ]


def test_the_overview_shows_options_the_gate_and_a_failure(record, workspace):
    text = inspected(record("paper, open").path)
    assert "paper constants, --epsilon 0.19" in text and "opened by the given ε" in text
    failed = cli("run", "graph.txt", "--algorithm", "mine.py:crashes", "--log", "run.jsonl")
    cause = failed.stderr.removeprefix("Error: ")
    assert f"failed after round 1, with 1 vertex yet to commit: {cause}" in inspected("run.jsonl")


@settings(max_examples=30)
@given(
    rounds=st.none() | st.tuples(st.integers(0, 12), st.integers(0, 9)),
    phase=st.sets(st.sampled_from(["initial", "dense", "residual"]), max_size=2),
    event=st.sets(st.sampled_from(["message", "commit", "permutation", "vertex"]), max_size=2),
    kind=st.sets(st.sampled_from(["Palette", "Commit"]), max_size=1),
    vertex=st.sampled_from([None, "0", "21"]),
)
def test_filters_choose_the_lines_that_pass_them_all(record, rounds, vertex, **names):
    run, arguments = record("hss"), []
    lines = run.lines
    for field, wanted in names.items():
        if wanted:
            arguments += [f"--{field}={name}" for name in wanted]
            lines = [line for line in lines if line.get(field) in wanted]
    if rounds:
        arguments += ["--round", f"{rounds[0]}-{sum(rounds)}"]
        lines = [line for line in lines if line.get("round") in range(rounds[0], sum(rounds) + 1)]
    if vertex:
        arguments += ["--vertex", vertex]
        lines = [
            x
            for x in lines
            if vertex in (x.get("vertex"), x.get("src"), x.get("dst"), *x.get("permutation", ()))
        ]
    assert chosen(run.path, *arguments) == lines


def test_the_table_has_one_row_per_line(record):
    run = record("given outside")
    rows = inspected(run.path, "--event", "message,commit").splitlines()[2:]
    assert [row.split() for row in rows] == [
        "{round} {phase} message {src} → {dst} {kind}, {bits} bits".format(**line).split()
        if line["event"] == "message"
        else "{round} {phase} commit {vertex} color={color}".format(**line).split()
        for line in run.lines
        if line["event"] in ("message", "commit")
    ]


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [("4", 4, 4), ("-4", 0, 4), ("5-", 5, 10**9), ("2..5", 2, 5), ("1,000 – 30,000", 1000, 30000)],
)
def test_spellings_of_rounds(record, text, first, last):
    run = record("silent")
    expected = [line for line in run.lines if first <= line.get("round", -1) <= last]
    assert chosen(run.path, f"--round={text}") == expected != []


def test_a_story_is_narrowed_by_phase(record):
    path = record("hss").path
    whole, part = inspected(path, "--vertex", 21), inspected(path, "--vertex=21", "--phase=dense")
    assert "is its relay" in whole and "is its relay" not in part and "Dense step 1" in part


def turns_in(text):
    """The rows of the dense steps' tables, cut at the columns of their headers."""
    for header, body in re.findall(r"^(Rank .*)\n.*\n((?:.+\n)+)", text, re.M):
        titles = re.split("  +", header)
        starts = [header.index(title) for title in titles]
        for row in body.splitlines():
            cells = [row[a:b].strip() for a, b in pairwise([*starts, None])]
            if cells[0].isdigit():
                yield dict(zip(titles, cells, strict=True))


def colors_in(cell):
    runs = re.findall(r"(\d+)(?:\.\.(\d+))?", cell)
    return {color for low, high in runs for color in range(int(low), int(high or low) + 1)}


def test_a_clique_shows_the_cut_and_what_each_member_drew_from(record):
    run, beaten = record("hss"), 0
    for leader, members in run.result.almost_cliques:
        text, turns = inspected(run.path, "--clique", leader), []
        for draw in events(run.lines, "permutation"):
            if draw["vertex"] == str(leader):
                turns += [(draw, at) for at in range(len(draw["permutation"]))]
        for row, (draw, at) in zip(turns_in(text), turns, strict=True):
            if at >= draw["selected"]:
                continue
            earlier = [
                v for v in CLIQUES[int(row["Vertex"])] if run.result.round_of[v] < draw["round"]
            ]
            free = set(range(1, run.lines[0]["max_degree"] + 2))
            free -= {run.result.coloring[v] for v in earlier}
            assert colors_in(row["Taken before"]) == free & set(draw["colors"][:at])
            assert colors_in(row["Palette left"]) == free - set(draw["colors"][:at])
        assert len(re.findall(r"^─+ .* the cut at γ = .*\n.* skipped$", text, re.M)) == 2
        for lost in events(run.lines, "conflict"):
            if lost["phase"] == "dense" and int(lost["by"]) in members:
                theirs = int(lost["vertex"]) // 22 * 22
                assert f"it beats {lost['vertex']}, whose leader {theirs} has a larger ID" in text
                beaten += 1
    assert beaten


def test_the_election_is_told_round_by_round(record):
    text = inspected(record("hss").path, "--clique", 0)
    rounds = re.findall(r"^ +[1-4]   [A-Z].*?\. (.*)$", text, re.M)
    apart = "0 is known to 0, 1, 2, 3, 4, 5, 6, 7 and 13 more; 1 is known to 21."
    assert rounds == ["Each knows only its own.", apart, "All know 0.", "All know 0."]
    assert "Members have 20 to 21, and share 19 to 20 with each." in text


def test_a_variant_keeps_its_cliques_whatever_it_logs(workspace):
    colored(CLIQUES, "mine.py:noisy", log="mine.jsonl")
    colored(CLIQUES, "hss", log="hss.jsonl")
    assert inspected("mine.jsonl", "--clique", 22) == inspected("hss.jsonl", "--clique", 22)
    assert re.search("a variant of hss.*Almost-cliques: 3,", inspected("mine.jsonl"), re.S)
    story = inspected("mine.jsonl", "--vertex", 22)
    assert "It logs almost_clique_: mood=calm." in story and "It leads an almost-clique" in story
    assert len(chosen("mine.jsonl", "--event=almost_clique")) == len(CLIQUES) + 3


def test_faults_are_counted_and_told_at_both_ends(workspace):
    run = localcolor.color(SMALL, "trial", loss=0.5, delay=1, crash={3: 1}, seed=2, log="run.jsonl")
    lines, text = lines_of("run.jsonl"), inspected("run.jsonl")
    assert f"{run.dropped} messages lost, {run.delayed} messages delayed and 1 vertex cr" in text
    assert not run.valid and f"damaged after {run.rounds} rounds, with {run.conflicts} conf" in text
    lost, late = events(lines, "drop")[0], events(lines, "delay")[0]
    for line, end, words in (
        (lost, "src", "Its {kind} message to {dst} is lost."),
        (lost, "dst", "The {kind} message from {src} is lost."),
        (late, "dst", f"{{src}} is delayed by 1 round, until round {late['round'] + 1}."),
    ):
        assert words.format(**line) in inspected("run.jsonl", "--vertex", line[end])
    crashed = inspected("run.jsonl", "--vertex", 3)
    assert "It crashes" in crashed and "log ends" not in crashed
    assert len(inspected("run.jsonl", "--event=drop").splitlines()) == 2 + run.dropped


def test_the_price_of_the_synchronizer_is_shown(record):
    run = record("synchronized")
    rounds, frames = run.result.physical_rounds, run.result.physical_messages
    assert f"{rounds:,} physical rounds and {frames:,} physical messages carried" in inspected(
        run.path
    )
    told = re.findall(r"makes up for (\d+) lost and", inspected(run.path, "--vertex", 0))
    lost = [x for x in events(run.lines, "drop") if "0" in (x["src"], x["dst"])]
    assert sum(map(int, told)) == len(lost) > len(told)


def test_a_failed_runs_end_belongs_to_no_round(workspace):
    cli("run", "graph.txt", "--algorithm", "mine.py:waits", "--log", "run.jsonl")
    assert not events(chosen("run.jsonl", "--round=0-"), "end")
    assert "status=failed" in inspected("run.jsonl", "--event=end")


@pytest.mark.parametrize("name", ["hss", "hss, gamma 1", "hss-fast", "paper, open"])
def test_a_clique_shows_each_members_turn(record, name):
    run, turns = record(name), 0
    for leader, members in run.result.almost_cliques:
        text = inspected(run.path, "--clique", leader)
        own = [x for x in run.lines if x.get("vertex") in set(map(str, members))]
        assert ", ".join(map(str, members)) in text
        assert all(f"{x['vertex']} via {x['relay']}" in text for x in own if x.get("relay"))
        rows = [(x["Rank"], x["Vertex"], x["Color"], x["Outcome"]) for x in turns_in(text)]
        turns += len(rows)
        draws = sorted(events(own, "draw"), key=itemgetter("rank"))
        expected = [
            (str(rank), member)
            for line in events(own, "permutation")
            for rank, member in enumerate(line["permutation"], 1)
        ] + [(str(x["rank"]), x["vertex"]) for x in draws]
        assert [row[:2] for row in rows] == expected
        dense = [line for line in own if line.get("phase") == "dense"]
        winners = [x["vertex"] for x in dense if x["event"] in ("commit", "provisional")]
        assert sorted(row[1] for row in rows if "committed" in row[3]) == sorted(winners)
        losers = [(x["vertex"], f"de-colored by {x['by']}") for x in events(dense, "conflict")]
        assert sorted((r[1], r[3].split(",")[0]) for r in rows if "de-" in r[3]) == sorted(losers)
        for line in events(own, "permutation"):
            assert f"D = {line['D']:.4g}, Z = {line['Z']:.4g}, γ = {line['gamma']:.4g}" in text
        assert chosen(run.path, "--clique", leader, "--event=commit") == events(own, "commit")
    assert turns


@pytest.mark.parametrize("option", ["--vertex", "--clique"])
@pytest.mark.parametrize("forms", [("e\u0301", "\xe9"), ("\xe9", "e\u0301")])
def test_a_label_is_found_however_its_accent_is_stored(tmp_path, option, forms):
    stored, typed = forms
    log = tmp_path / "run.jsonl"
    colored(nx.complete_graph([f"a{stored}", *"bcdefghijklm"]), log=log)
    assert inspected(log, option, f"a{typed}") == inspected(log, option, f"a{stored}") != ""


@pytest.mark.parametrize(
    ("name", "arguments", "status", "words"),
    [
        ("hss", "--vertex 700", 2, "has no vertex '700'. Its vertices are 0, 1, 2"),
        ("look-alikes", "--vertex (0,'a')", 2, "Did you mean \"(0, 'a')\"?"),
        ("hss", "--clique 23", 2, "its leader is 22. The leaders: 0, 22 and 44."),
        ("hss", "--clique 67", 2, "it is sparse"),
        ("silent", "--clique 1", 2, "beps, which has no almost-cliques"),
        ("hss", "--clique 0 --vertex 0", 2, "cannot be combined"),
        ("hss", "--round x", 2, "not a round"),
        ("hss", "--round 1,2", 2, "not a round"),
        ("hss", "--round 9-3", 2, "ends before it starts"),
        ("named", "--kind Try", 2, "--log-messages"),
        ("hss", "--kind try", 0, "no line has the message kind 'try'. The log has Neighbors, "),
        ("hss", "--phase dens", 0, "The log has decomposition, initial, dense"),
        ("hss", "--round 999", 0, "the log ends with round"),
    ],
)
def test_a_wrong_request_is_explained(record, name, arguments, status, words):
    outcome = cli("inspect", record(name).path, *arguments.split())
    assert (outcome.exit_code, outcome.stdout) == (status, "")
    assert words in outcome.stderr


def test_labels_are_only_text(tmp_path):
    label, path = "\x1b[2J\n[b]\u202e\ud800", tmp_path / "run.jsonl"
    colored(nx.relabel_nodes(nx.complete_graph(12), lambda v: f"{label}{v}"), log=path)
    for view in ([], ["--vertex", f"{label}0"], ["--clique", f"{label}0"], ["--event=commit"]):
        text = inspected(path, *view)
        assert r"\x1b[2J\x0a[b]\u202e\ud800" in text and "\x1b" not in text


def test_a_narrow_table_folds_its_last_column_under_itself():
    words = [f"word{number}" for number in range(30)]
    lines = list(columns((">N", "Text"), [("10", " ".join(words))], 40))[2:]
    assert max(map(len, lines)) <= 40 and {line.index("word") for line in lines} == {5}
    assert " ".join(lines).split() == ["10", *words]


@pytest.mark.parametrize("view", ["", "--vertex=1", "--round=0-", "--jsonl"])
def test_memory_does_not_grow_with_the_log(record, tmp_path, view):
    opening = lines_of(record("given outside").path)[:11]

    def peak(rounds):
        with open(tmp_path / "long.jsonl", "w") as file:
            file.writelines(json.dumps(line) + "\n" for line in opening)
            for round in range(1, rounds):
                stamp = f'"round":{round},"phase":"trials"'
                file.write(f'{{"event":"mine",{stamp},"vertex":"1"}}\n')
                file.write(f'{{"event":"round",{stamp},"messages":1,"colored":1,"uncolored":1}}\n')
        with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
            tracemalloc.start()
            main(["inspect", file.name, *view.split()], standalone_mode=False)
            most = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return most

    peak(2)  # Imports what the view needs.
    assert peak(3100) < peak(1100) + 50_000


def test_a_closed_pipe_is_quiet_and_nothing_heavy_is_imported(record):
    arguments = ["inspect", record("hss").path, "--event", "message"]
    with subprocess.Popen([*COMMAND, *arguments], stdout=-1, stderr=-1) as child:
        assert child.stdout.readline().startswith(b"Round")
        child.stdout.close()
        assert child.stderr.read() == b""
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments[:2]]
    imports = subprocess.run(command, capture_output=True, check=True).stderr.split()
    assert b"orjson" in imports and not {b"trio", b"networkx"}.intersection(imports)
