"""What a user can see of whichever localcolor is imported, as plain JSON values.

`make_fixtures.py` stores what the release shows, and the tests look again through the same
functions. They expect a working directory that `gather` has filled.
"""

import csv
import dataclasses
import hashlib
import inspect
import json
import shutil
from pathlib import Path

import click
import networkx as nx
from click.testing import CliRunner

import localcolor
from localcolor.cli import main

FIXTURES = Path(__file__).parent / "fixtures"
STATE_MEMBERS = {
    *("node", "colored", "uncolored", "leader", "gate_open", "palette_size"),
    *("random_color", "first_color", "commit", "hear", "sleep_until"),
}
"""The members of `steps.State` that docs/variant.md lists. The others serve the built-in steps."""
COUNTS = (
    *("valid", "rounds", "messages", "physical_rounds", "physical_messages"),
    *("dropped", "delayed", "conflicts", "uncolored", "failed", "crashed"),
)


def gather(folder, *sources):
    """Copies the inputs that all releases share, and the files of `sources`, into one folder."""
    for source in (FIXTURES, *sources):
        for path in filter(Path.is_file, source.iterdir()):
            shutil.copy(path, folder)
    return folder


def public():
    found = {name: getattr(localcolor, name) for name in localcolor.__all__}
    if steps := getattr(localcolor, "steps", None):
        found |= {f"steps.{name}": getattr(steps, name) for name in steps.__all__}
    return found


def is_public(owner, member):
    return member in STATE_MEMBERS if owner == "steps.State" else not member.startswith("_")


def invoke(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def output(line):
    done = invoke(line)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    return done.stdout


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def signature(function):
    return {
        "async": inspect.iscoroutinefunction(function),
        "parameters": [
            [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in inspect.signature(function).parameters.values()
        ],
    }


def functions():
    """The signatures of the public functions, and of the public classes' methods."""
    found = {}
    for name, value in public().items():
        if not inspect.isclass(value):
            if callable(value):
                found[name] = signature(value)
            continue
        for member, method in inspect.getmembers(value, inspect.isfunction):
            if is_public(name, member):
                found[f"{name}.{member}"] = signature(method)
    return found


def classes():
    found = {}
    for name, kind in public().items():
        if not inspect.isclass(kind):
            continue
        fields = [field for base in kind.__mro__[::-1] for field in inspect.get_annotations(base)]
        own = [base for base in kind.__mro__ if base.__module__ != "builtins"]
        members = {*fields, *(member for base in own for member in vars(base))}
        ordered = dataclasses.is_dataclass(kind) or issubclass(kind, tuple)
        found[name] = {
            "bases": [
                base.__name__
                for base in kind.__mro__[1:-1]
                if base.__module__ == "builtins" or base.__name__ in localcolor.__all__
            ],
            "members": {
                member: "method" if inspect.isfunction(getattr(kind, member, None)) else "value"
                for member in sorted(members)
                if is_public(name, member)
            },
            "order": [field for field in fields if ordered and not field.startswith("_")],
        }
    return found


def flags(command):
    """Each spelling of each option, and the arguments in order."""
    options, arguments = {}, []
    for parameter in command.params:
        default = parameter.default
        if not isinstance(default, str | int | float | list | tuple) or default is False:
            default = None  # Click has several ways to say that none is set.
        facts = {
            "default": json.loads(json.dumps(default)),
            "required": parameter.required,
            "nargs": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
            "multiple": parameter.multiple,
            "choices": list(getattr(parameter.type, "choices", ())),
        }
        if isinstance(parameter, click.Argument):
            arguments.append(facts)
            continue
        for spellings in (parameter.opts, parameter.secondary_opts):
            options |= {spelling: facts | {"spellings": spellings} for spelling in spellings}
    return {"options": options, "arguments": arguments}


def commands():
    context = click.Context(main)
    named = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {name: flags(command) for name, command in {"localcolor": main, **named}.items()}


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if isinstance(value, dict) and path not in (".coloring", ".outputs", ".ids", ".errors"):
        inner = (key_paths(item, f"{path}.{key}") for key, item in value.items())
        return {f"{path}.{key}" for key in value}.union(*inner)
    return set()


def keys(line):
    return sorted(key_paths(json.loads(output(line))))


def columns():
    table = output("compare sparse.col --algorithms trial --seeds 1 --jobs 1 --out -")
    return next(csv.reader(table.splitlines()))


def run(arguments):
    """The coloring and the counts. A run with faults may end with status 1, and still has them."""
    done = invoke(f"run {arguments} --json")
    assert done.stdout.startswith("{"), f"{arguments}\n{done.output}"
    result = json.loads(done.stdout)
    coloring = digest(json.dumps(result["coloring"], sort_keys=True))
    counts = {name: result[name] for name in COUNTS if name in result}
    sizes = {name: len(value) for name, value in counts.items() if isinstance(value, list)}
    return {"coloring": coloring, **counts, **sizes}


def generated(arguments):
    return digest(output(f"generate {arguments}"))


def draws(seed):
    outputs = localcolor.simulate(nx.path_graph(3), "programs.py:draw", seed=int(seed)).outputs
    return [list(numbers) for numbers in outputs.values()]
