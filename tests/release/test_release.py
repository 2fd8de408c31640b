"""All that a release offered is still there, and works as it did. Additions are welcome."""

import gzip
import json
from functools import cache, partial
from pathlib import Path

import networkx as nx
import pytest
import trio

import localcolor
from tests.release import observe

PINS = {
    path.parent.name: json.loads(path.read_bytes())
    for path in sorted(observe.FIXTURES.glob("*/pins.json"))
}
MODEL_DEFAULTS = {
    "seed": 0,
    **dict.fromkeys(["strict", "measure_bits", "log_messages", "log_contents"], False),
    **dict.fromkeys(["isolate", "ignore_memory", "synchronizer"], False),
    **dict.fromkeys(["congest", "max_rounds", "params", "ids", "timeout"]),
    **dict.fromkeys(["loss", "delay", "crash"]),
}
COLOR_DEFAULTS = {
    **MODEL_DEFAULTS,
    "constants": "practical",
    "compact": False,
    **dict.fromkeys(["epsilon", "alpha", "dense_steps", "gamma", "trials", "k", "sparsity"]),
    **dict.fromkeys(["finish", "gather"]),
}


each_release = pytest.mark.parametrize("release", PINS)
functions, classes, commands = map(cache, (observe.functions, observe.classes, observe.commands))


def each(table):
    """Each case of a table, with what was pinned. A case that releases share is tested once."""
    cases = {}
    for release, pins in PINS.items():
        for case, pinned in pins[table].items():
            parameters = pytest.param(release, case, pinned, id=f"{release} {case}")
            stored = table == "logs" or ".jsonl" in case
            cases.setdefault((stored and release, case, json.dumps(pinned)), parameters)
    return pytest.mark.parametrize(("release", "case", "old"), cases.values())


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    return {
        release: observe.gather(tmp_path_factory.mktemp("release"), observe.FIXTURES / release)
        for release in PINS
    }


@pytest.fixture
def release():
    return max(PINS)


@pytest.fixture(autouse=True)
def inside_a_copy(copies, release, monkeypatch):
    monkeypatch.chdir(copies[release])


@each_release
def test_public_names(release):
    assert set(PINS[release]["names"]) <= set(observe.public())


@each("functions")
def test_signature(case, old):
    new = functions()[case]
    assert new["async"] == old["async"]
    old, new = old["parameters"], new["parameters"]
    assert [parameter for parameter in new if parameter in old] == old
    positional = [parameter for parameter in old if "POSITIONAL" in parameter[1]]
    assert new[: len(positional)] == positional
    for name, kind, default in (parameter for parameter in new if parameter not in old):
        assert default is not None or kind.startswith("VAR_"), f"{name} is new and required"


@pytest.mark.parametrize("name", ["color", "color_async", "simulate", "simulate_async"])
def test_keyword_options_and_their_defaults(name):
    coloring = name.startswith("color")
    program, defaults = (
        ("hss", COLOR_DEFAULTS) if coloring else ("programs.py:draw", MODEL_DEFAULTS)
    )

    def logged(**options):
        function = getattr(localcolor, name)
        call = partial(function, nx.petersen_graph(), program, log="options.jsonl", **options)
        result = trio.run(call) if name.endswith("async") else call()
        return result, Path("options.jsonl").read_bytes()

    assert logged(**defaults) == logged()


@each("classes")
def test_class(case, old):
    new = classes()[case]
    assert set(old["bases"]) <= set(new["bases"])
    assert old["members"].items() <= new["members"].items()
    assert new["order"][: len(old["order"])] == old["order"]


def assert_compatible(old, new, where):
    """A default may move between the flag and the code behind it. The seeded runs pin those."""
    assert new["nargs"] == old["nargs"], where
    if None not in (old["default"], new["default"]):
        assert new["default"] == old["default"], where
    for fact in old.keys() & {"choices", "spellings"}:
        assert set(old[fact]) <= set(new[fact]), f"{where}: {fact}"
    assert new["required"] <= old["required"], where
    assert new["multiple"] >= old["multiple"], where


@each("commands")
def test_flags(case, old):
    new = commands()[case]
    for flag, facts in old["options"].items():
        assert_compatible(facts, new["options"][flag], flag)
    for place, facts in enumerate(old["arguments"]):
        assert_compatible(facts, new["arguments"][place], f"argument {place + 1}")
    added = [facts for flag, facts in new["options"].items() if flag not in old["options"]]
    assert not any(facts["required"] for facts in added + new["arguments"][len(old["arguments"]) :])


@each("statuses")
def test_exit_status(case, old):
    assert observe.invoke(case).exit_code == old


@each("keys")
def test_json_keys(case, old):
    assert not set(old) - set(observe.keys(case))


@each_release
def test_columns_of_compare(release):
    old = PINS[release]["columns"]
    assert [name for name in observe.columns() if name in old] == old


@each("runs")
def test_seeded_run(case, old):
    assert observe.run(case) == old


@each("generated")
def test_generated_graph(case, old):
    assert observe.generated(case) == old


@each("draws")
def test_numbers_that_a_program_draws(case, old):
    assert observe.draws(case) == old


@each("logs")
def test_log_opens(release, case, old):
    log, look = f"{case}.jsonl.gz", old
    assert f"{release}.0" in observe.output(f"inspect {log}")
    assert f"Vertex {look['vertex']} " in observe.output(f"inspect {log} --vertex {look['vertex']}")
    assert "commit" in observe.output(f"inspect {log} --round {look['round']}")
    if leader := look["clique"]:
        assert f"Almost-clique of {leader}," in observe.output(f"inspect {log} --clique {leader}")
    assert "</html>" in observe.output(f"report {log} --out -")


@each("logs")
def test_log_replays(case, old):
    log = Path(f"{case}.jsonl.gz")
    count = len(gzip.decompress(log.read_bytes()).splitlines())
    verdict = observe.output(f"replay {log}")
    assert "No difference" in verdict and f"{count:,} events" in verdict


@each_release
def test_result_files_verify(release):
    for name in PINS[release]["results"]:
        observe.output(f"verify cliques.col {name}")
