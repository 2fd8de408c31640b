"""Which part may import what."""

import ast
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest

from tests.shared_graphs import ROOT

LAYERS = [
    ["actors"],
    ["protocol.naming", "protocol.words"],
    ["protocol.hosting"],
    ["protocol.basics"],
    ["protocol.finish"],
    ["protocol.paper"],
    ["protocol.others"],
    ["protocol.catalog"],
    ["protocol.calls"],
    ["protocol.passes", "protocol.sets"],
    ["localcolor.model"],
    ["localcolor.files.text"],
    ["localcolor.files.graphs"],
    ["localcolor.files.colors", "localcolor.families"],
    ["localcolor.logs"],
    ["localcolor.explain"],
    ["localcolor.running"],
    ["localcolor.report"],
    ["localcolor.auditing", "localcolor.ranks"],
    ["localcolor.comparing"],
    ["localcolor.api", "localcolor.steps"],
    ["localcolor.cli"],
    ["localcolor.__main__"],
]
"""A part imports only itself and the parts in the rows above its own."""
ROW = {part: row for row, parts in enumerate(LAYERS) for part in parts}
PACKAGES = ("actors", "protocol", "localcolor")
SOURCES = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
PURE = {"bisect", "collections", "dataclasses", "fractions", "functools", "itertools", "math"}
PURE |= {"struct", "abc", "contextlib", "enum", "inspect", "numbers", "types"}
PURE |= {"decimal", "heapq", "importlib", "operator", "random", "re", "typing", "__future__"}
ALLOWED = {
    "actors": {"actors", "outcome", "trio", *sys.stdlib_module_names},
    "protocol": {"protocol", "actors.errors", "actors.hosting", "actors.node", "numpy", *PURE},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def part_of(module, parts=ROW):
    return next((part for part in parts if f"{module}.".startswith(f"{part}.")), None)


@pytest.mark.parametrize("package", ALLOWED)
def test_the_model_and_the_programs_import_little(package):
    modules = {name for path in (ROOT / package).rglob("*.py") for name in imported(path)}
    assert len(modules) > 10
    assert not {module for module in modules if not part_of(module, ALLOWED[package])}


def test_imports_run_one_way():
    wrong = []
    for path in SOURCES:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        mine = part_of(module)
        if mine is None:
            assert path.stem == "__init__", f"{module} is in no layer"
            continue
        for name in imported(path):
            theirs = part_of(name)
            if part_of(name, PACKAGES) and theirs != mine and ROW.get(theirs, 99) >= ROW[mine]:
                wrong.append(f"{module} imports {name}")
    assert wrong == []


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions and for type checking count too."""
    names = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in SOURCES
    }
    longest_first = sorted(names.keys() - set(PACKAGES), key=len, reverse=True)
    imports = nx.DiGraph(
        (module, other)
        for module, path in names.items()
        for other in {part_of(name, longest_first) for name in imported(path)} - {None, module}
    )
    assert len(imports) > 200
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


def test_no_two_classes_have_the_same_name():
    """Logs and their explanations know a message only by the name of its class."""
    names = Counter(
        node.name
        for path in SOURCES
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 200
    assert [name for name, count in names.items() if count > 1] == []


def test_folders_are_small_and_say_what_they_hold():
    for folder in {path.parent for path in SOURCES}:
        modules = [path for path in folder.glob("*.py") if not path.stem.startswith("__")]
        loose = folder in (ROOT / "localcolor", ROOT / "protocol")
        assert len(modules) <= (4 if loose else 20), folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes())), folder


def test_the_runtime_knows_nothing_of_coloring():
    names = {
        getattr(node, "id", None) or getattr(node, "attr", "")
        for path in (ROOT / "actors").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
    }
    assert "commit" in " ".join(names)
    assert not {name for name in names if "color" in name or "palette" in name}


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "localcolor", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "click" in loaded and not loaded & {"trio", "networkx", "numpy"}


def test_a_module_that_hides_one_of_ours_is_named(tmp_path):
    (tmp_path / "protocol.py").touch()
    command = [sys.executable, "-c", "import localcolor"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert "protocol.py hides localcolor's own package" in done.stderr
