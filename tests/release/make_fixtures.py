"""Write a release's folder in `fixtures/`, from a checkout of that release:

    PYTHONPATH=path/to/that/checkout python tests/release/make_fixtures.py

Release 0.1 is commit f8bb994, and 0.2 is 50beb74. Run this only to add cases or a release. A test
that fails against the stored files has found a break with the release.
"""

import contextlib
import gzip
import json
import os
import shutil
import tempfile
from pathlib import Path

import observe
from cases import CASES, GRAPHS, RESULTS

import localcolor


def take_log():
    """The lines of the log just written, without this machine's working directory."""
    path = Path("scratch.jsonl")
    here = json.dumps(os.getcwd(), ensure_ascii=False)
    text = path.read_text("utf-8").replace(f'"directory":{here}', '"directory":"."')
    path.unlink()
    assert os.getcwd() not in text
    return text


def pack(name, text):
    Path(f"{name}.jsonl.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def events(text, name):
    return [line for line in map(json.loads, text.splitlines()) if line["event"] == name]


def store_log(name, text):
    """Returns the vertex, the round and the almost-clique to look at."""
    pack(name, text)
    last, cliques = events(text, "commit")[-1], events(text, "almost_clique")
    leader = cliques[0]["vertex"] if cliques else None
    return {"vertex": last["vertex"], "round": last["round"], "clique": leader}


def make_logs(commands):
    texts = {}
    for name, command in commands.items():
        observe.invoke(f"{command} --log scratch.jsonl")
        texts[name] = take_log()
    graph = localcolor.read_graph("sparse.col")
    localcolor.simulate(graph, "programs.py:draw", seed=1, log="scratch.jsonl")
    texts["simulate"] = take_log()
    pack("edited", texts["program"].replace('"left":', '"left":1', 1))
    return {name: store_log(name, text) for name, text in texts.items()}


def one_line_each(table):
    rows = (
        f"{json.dumps(key)}: {one_line_each(value) if is_table(value) else json.dumps(value)}"
        for key, value in table.items()
    )
    return "{\n" + ",\n".join(rows) + "\n}"


def is_table(value):
    return isinstance(value, dict) and len(json.dumps(value)) > 300


def make_pins(cases):
    for name in RESULTS:
        observe.output(f"run cliques.col --out {name}")
    logs, commands = make_logs(cases.logs), observe.commands()
    families = commands["generate"]["arguments"][0]["choices"]
    recipes = [*(f"{family} --seed 3" for family in families), *GRAPHS.values()]
    return {
        "names": list(observe.public()),
        "functions": observe.functions(),
        "classes": observe.classes(),
        "commands": commands,
        "keys": {line: observe.keys(line) for line in cases.keys},
        "columns": observe.columns(),
        "statuses": {line: observe.invoke(line).exit_code for line in cases.statuses},
        "runs": {arguments: observe.run(arguments) for arguments in cases.runs},
        "generated": {recipe: observe.generated(recipe) for recipe in recipes},
        "draws": {str(seed): observe.draws(seed) for seed in (0, 1, -5, 2**64 - 1)},
        "logs": logs,
        "results": RESULTS,
    }


def main():
    checkout = Path(localcolor.__file__).resolve().parents[1]
    release = localcolor.__version__.removesuffix(".0")
    if release not in CASES or checkout in Path(__file__).resolve().parents:
        raise SystemExit(f"{checkout} is not a separate checkout of a release. Set PYTHONPATH.")
    fixtures = observe.FIXTURES.resolve()
    for name, arguments in GRAPHS.items():
        if not (fixtures / name).exists():
            observe.output(f"generate {arguments} --out {fixtures / name}")
    stored = fixtures / release
    stored.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(observe.gather(folder)):
        pins = make_pins(CASES[release])
        for path in [*Path().glob("*.jsonl.gz"), *RESULTS]:
            shutil.copy(path, stored)
    (stored / "pins.json").write_text(one_line_each(pins) + "\n")


if __name__ == "__main__":
    main()
