"""What would fail only on Windows, or only on an early Python 3.11, found by reading the source."""

import ast
import re

from tests.shared_graphs import ROOT

SOURCES = [p for top in ("actors", "protocol", "localcolor") for p in (ROOT / top).rglob("*.py")]
NOT_ON_WINDOWS = {"resource", "pty", "fcntl", "termios", "pymetis", "mpi4py"}


def tree_of(path):
    return ast.parse(path.read_bytes())


def needs_a_later_python(pattern):
    """Python 3.11.2 matches possessive quantifiers and atomic groups wrongly."""
    bare = re.sub(r"\\.|\[\^?\]?(?:\\.|[^]])*\]", "x", pattern, flags=re.S)
    return bool(re.search(r"[*+?}]\+|\(\?>", bare))


def test_no_pattern_has_a_possessive_quantifier_or_an_atomic_group():
    assert all(map(needs_a_later_python, ['"[^"]*+"', r"\d++", "a{2}+", "(?>a)"]))
    assert not any(map(needs_a_later_python, [r"\++", "[*+]+", r"(?:a)+\?+"]))
    found = [
        f"{path}:{node.lineno}"
        for path in SOURCES
        if re.search(rb"^import re\r?$", path.read_bytes(), re.M)
        for node in ast.walk(tree_of(path))
        if isinstance(node, ast.Constant) and needs_a_later_python(str(node.value))
    ]
    assert found == []


def imported_at_the_top(path):
    for node in tree_of(path).body:
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.partition(".")[0]


def test_every_test_module_can_be_imported_on_windows():
    modules = {path: set(imported_at_the_top(path)) for path in (ROOT / "tests").rglob("*.py")}
    assert any("pytest" in names for names in modules.values())
    assert [str(path) for path, names in modules.items() if names & NOT_ON_WINDOWS] == []


def test_no_command_in_the_manual_has_a_caret_that_cmd_would_drop():
    commands = [
        f"{page.name}: {line}"
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
        for block in re.findall(r"```(?:sh|console)\n(.*?)```", page.read_text("utf-8"), re.S)
        for line in block.splitlines()
    ]
    assert len(commands) > 20
    assert [line for line in commands if "^" in re.sub(r'"[^"]*"| #.*', "", line)] == []
