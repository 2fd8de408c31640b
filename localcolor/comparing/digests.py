"""Digests of users' code and values, by which a resumed sweep tells what has changed.

A digest is the same in every process. It covers the user's own code, with the modules that this
imports, and only the names of installed libraries. Where it errs, it takes equal things for
different ones, which costs a run and never gives a wrong row.
"""

import ast
import dis
import hashlib
import importlib.util
import inspect
import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

from protocol import catalog

_OUR_PACKAGES = ("localcolor", "protocol", "actors")
_CLASS_BOOKKEEPING = ("__module__", "__firstlineno__", "__slotnames__", "_abc_impl")


def digest(*values: object) -> str:
    try:
        return _Digests().of(values)
    except RecursionError:
        return os.urandom(16).hex()


def file_digest(path: str | os.PathLike[str]) -> str:
    """Of a file's bytes. A pipe cannot be read again, so it equals nothing else."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:32]
    return os.urandom(16).hex()


def source_digest(*paths: str | os.PathLike[str]) -> str:
    """Of Python files, and of the user's own modules that they import, directly or not."""
    files = [Path(path).resolve() for path in paths]
    folders = list(dict.fromkeys(file.parent for file in files))
    for file in files:
        for name in _imports_in(file):
            files += [found for found in _own_files(name, folders) if found not in files]
    return digest(*map(file_digest, files))


@cache
def built_ins_digest() -> str:
    """Of the source of the built-in algorithms, which a user may edit in a checkout."""
    return digest(*map(file_digest, sorted(Path(catalog.__file__).parent.rglob("*.py"))))


def _imports_in(file: Path) -> Iterator[str]:
    with suppress(OSError, SyntaxError, ValueError):
        for statement in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(statement, ast.ImportFrom) and statement.module:
                yield statement.module
            elif isinstance(statement, ast.Import | ast.ImportFrom):
                yield from (alias.name for alias in statement.names)


def _own_files(module: str, folders: list[Path]) -> list[Path]:
    """The files of a module's whole package, unless that is an installed library."""
    package = module.partition(".")[0]
    if package in _OUR_PACKAGES or not package:
        return []
    places = [folder / name for folder in folders for name in (f"{package}.py", package)]
    with suppress(ImportError, ValueError):
        if spec := importlib.util.find_spec(package):
            found = spec.submodule_search_locations or [spec.origin or ""] * spec.has_location
            places += [Path(place) for place in found if not _is_installed(place)]
    files = (sorted(place.rglob("*.py")) if place.is_dir() else [place] for place in places)
    return list(dict.fromkeys(file.resolve() for some in files for file in some if file.is_file()))


def _is_installed(path: str) -> bool:
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(Path(path).parts)
    return in_packages or Path(path).is_relative_to(sysconfig.get_path("stdlib"))


def is_library(module_name: object) -> bool:
    package = str(module_name).partition(".")[0]
    if file := getattr(sys.modules.get(package), "__file__", None):
        return package != "__main__" and (package in _OUR_PACKAGES or _is_installed(file))
    return package in sys.stdlib_module_names and package != "__main__"


class _Digests:
    """Remembers the objects that it has met, since they may refer to each other."""

    def __init__(self) -> None:
        self._met: dict[int, tuple[object, str]] = {}

    def of(self, value: Any) -> str:
        if type(value) is int:
            return hex(value)
        if type(value) is bytes:
            return hashlib.sha256(value).hexdigest()
        if type(value) in (str, float, complex, bool, type(None), type(...)):
            return ascii(value)
        if id(value) not in self._met:
            self._met[id(value)] = value, f"<being described: {type(value).__name__}>"
            parts = list(map(self.of, _parts(value)))
            if type(value) in (set, frozenset):
                parts.sort()
            text = ascii([type(value).__name__, parts])
            self._met[id(value)] = value, hashlib.sha256(text.encode()).hexdigest()[:32]
        return self._met[id(value)][1]


def _parts(value: Any) -> list[Any]:
    """What decides how an object behaves. File names and line numbers do not."""
    if type(value) in (list, tuple, set, frozenset):
        return list(value)
    if type(value) in (dict, MappingProxyType):
        return list(value.items())
    if isinstance(value, CodeType):
        names = (value.co_names, value.co_varnames, value.co_freevars)
        return [value.co_code, value.co_consts, value.co_exceptiontable, names]
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, ModuleType):
        return [value.__name__] if is_library(value.__name__) else _module_parts(value)
    if isinstance(value, type):
        if is_library(value.__module__):
            return [value.__name__]
        members = {k: v for k, v in vars(value).items() if k not in _CLASS_BOOKKEEPING}
        return [value.__name__, value.__bases__, members]
    if isinstance(value, property):
        return [value.fget, value.fset]
    if wrapped := inspect.getattr_static(value, "__wrapped__", None):
        return [getattr(value, "__wrapped__", wrapped)]
    try:
        state = value.__reduce_ex__(4)
        return [list(part) if isinstance(part, Iterator) else part for part in state]
    except Exception:  # It cannot be copied to a worker either, so it holds nothing for a run.
        return [getattr(value, "__dict__", None)]


def _module_parts(module: ModuleType) -> list[Any]:
    if file := getattr(module, "__file__", None):
        return [source_digest(file, *_own_files(module.__name__, []))]
    return [(name, each) for name, each in vars(module).items() if not name.startswith("__")]


def _function_parts(function: FunctionType) -> list[Any]:
    cells = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The variable has no value yet.
            cells.append(cell.cell_contents)
    known = function.__globals__
    if is_library(known.get("__name__")):
        return [function.__module__, function.__qualname__, cells]
    used: list[Any] = []
    codes = [function.__code__]
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        for step in dis.get_instructions(code):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                used.append(known.get(step.argval))
            elif step.opname == "IMPORT_NAME":
                used.append(source_digest(*_own_files(step.argval, [])))
    defaults = (function.__defaults__, function.__kwdefaults__)
    return [function.__code__, defaults, vars(function), cells, used]
