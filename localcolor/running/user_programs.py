"""Loading a user's function from a file, and checking that it can be called as it will be."""

import hashlib
import inspect
import sys
import time
import traceback
import types
from collections.abc import Awaitable, Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from actors.errors import RunError, shortened
from actors.eviction import Evicted, Eviction
from actors.node import Node
from localcolor.model.errors import InputError
from protocol.catalog import ALGORITHMS, REFUSALS

Function = Callable[..., Awaitable[None]]
"""A vertex program that may take keyword arguments after the node."""


class FileProgram:
    """The function that `path/to/file.py:function` names. Other processes load it anew."""

    def __init__(self, spec: str, timeout: float | None = None) -> None:
        """`timeout` limits the seconds for which the file's top-level code may run."""
        if spec in REFUSALS:
            raise InputError(REFUSALS[spec])
        if spec in ALGORITHMS:
            raise InputError(
                f"{spec} colors a graph, so it runs with `localcolor run` or `localcolor.color`. "
                "simulate takes a program of your own, as path/to/file.py:function."
            )
        if (path := program_file(spec)) is None:
            raise InputError(
                f"unknown algorithm {spec!r}. Choose from {', '.join(ALGORITHMS)}, "
                "or name your own as path/to/file.py:function."
            )
        self.path, self.name = Path(path), spec.rpartition(":")[2]
        self.module = load_module(self.path, timeout)
        self.function: Function = checked(function_in(spec, is_program, "async functions"), spec)
        self._spec = f"{self.path.resolve()}:{self.name}"

    def __call__(self, node: Node, /, **arguments: Any) -> Awaitable[None]:
        return self.function(node, **arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return FileProgram, (self._spec,)


def program_file(algorithm: str) -> str | None:
    """The path in `path/to/file.py:function`."""
    path = algorithm.rpartition(":")[0]
    return path if path.lower().endswith(".py") else None


def function_in(
    spec: str, fits: Callable[[object], bool], kind: str, timeout: float | None = None
) -> Any:
    """What `path/to/file.py:function` names. If it is missing, those that fit are listed."""
    path, _, name = spec.rpartition(":")
    module = load_module(Path(path), timeout)
    if not hasattr(module, name):
        found = ", ".join(key for key, value in vars(module).items() if fits(value))
        raise InputError(f"{path} has no function {name!r}. Its {kind}: {found or 'none'}.")
    return getattr(module, name)


def load_module(path: Path, timeout: float | None = None) -> types.ModuleType:
    """Run a file as a module, under a name that is its own and the same in every process."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    digest = hashlib.sha256(bytes(path.resolve()) + source).hexdigest()
    name = f"_localcolor_program_{digest[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = types.ModuleType(name)
        module.__file__ = str(path)
        try:
            code = compile(source, str(path), "exec", dont_inherit=True)
            with _beside(path):
                _call_with_timeout(partial(exec, code, vars(module)), timeout)
        except BaseException as error:
            del sys.modules[name]
            if isinstance(error, KeyboardInterrupt):
                raise
            frames = traceback.walk_tb(error.__traceback__)
            lines = [line for frame, line in frames if frame.f_code.co_filename == str(path)]
            place = f"{path}, line {lines[-1] if lines else getattr(error, 'lineno', 1)}"
            if isinstance(error, Evicted):
                raise _too_slow(place, timeout) from None
            reason = shortened(str(error.msg if isinstance(error, SyntaxError) else error))
            raise InputError(f"{place}: {type(error).__name__}: {reason}") from error
    return sys.modules[name]


def _call_with_timeout(function: Callable[[], object], seconds: float | None) -> None:
    """Call a plain function, and end it with `Evicted` once the time is up."""
    if not seconds:
        function()
        return
    deadline, roots = time.monotonic() + seconds, list[types.FrameType]()
    eviction = Eviction(lambda: roots[0] if roots else None)

    def look() -> None:
        if time.monotonic() > deadline:
            eviction.break_in()

    with eviction.watching(look, seconds):
        try:
            roots.append(sys._getframe())
            function()
        finally:
            roots.clear()


def _too_slow(place: str, timeout: float | None) -> RunError:
    remedy = " Move loops and slow work into the program, or under `if __name__ == '__main__':`."
    template = f"the timeout of {timeout:g} s passed while a file was being loaded"
    error = RunError(template, detail=f" ({place}).{remedy}")
    error.timed_out = True
    return error


@contextmanager
def _beside(path: Path) -> Iterator[None]:
    """Let a file import the modules in its folder."""
    folder = str(path.resolve().parent)
    sys.path.append(folder)
    try:
        yield
    finally:
        sys.path.remove(folder)


def _own(function: Any) -> Any:
    return function.function if isinstance(function, FileProgram) else function


def is_variant(function: object) -> bool:
    """Whether `localcolor.steps.variant` made it. Only then has that module been imported."""
    module = sys.modules.get("protocol.paper.variant")
    return module is not None and isinstance(_own(function), module.Variant)


def _written(function: Any) -> Any:
    """The function as the user wrote it."""
    return _own(function).steps if is_variant(function) else _own(function)


def is_program(function: object) -> bool:
    function = _written(function)
    call = type(function).__call__
    return inspect.iscoroutinefunction(function) or inspect.iscoroutinefunction(call)


def checked(function: Any, name: str) -> Function:
    if not is_program(function):
        raise InputError(f"{name} is not an async function. Write `async def program(node):`.")
    program: Function = function
    return program


def accepted(function: Function, params: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `params` that the program has a parameter for."""
    known = list(inspect.signature(_written(function)).parameters.values())
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in known):
        return dict(params)
    names = {parameter.name for parameter in known[1:]}
    return {name: value for name, value in params.items() if name in names}


def check_arguments(function: Function, name: str, params: Mapping[str, Any]) -> None:
    signature = inspect.signature(_written(function))
    for unknown in sorted(params.keys() - accepted(function, params).keys()):
        known = ", ".join(list(signature.parameters)[1:]) or "none beside the node"
        raise InputError(f"{name} has no parameter {unknown!r}. Its parameters: {known}.")
    try:
        signature.bind(None, **params)
    except TypeError as error:
        raise InputError(
            f"{name} must take one argument, the node, and others only as --param NAME=VALUE "
            f"gives them: {error}."
        ) from None


def checker(
    check: Callable[..., object] | str, timeout: float | None = None
) -> Callable[..., object]:
    """A user's `check(graph, outputs)`, given as a function or as `path/to/file.py:function`."""
    if isinstance(check, str) and program_file(check) is None:
        raise InputError(f"name the check as path/to/file.py:function, not {check!r}.")
    found: Callable[..., object] = (
        function_in(check, inspect.isfunction, "functions", timeout)
        if isinstance(check, str)
        else check
    )
    with suppress(TypeError, ValueError):
        if not is_program(found) and not inspect.isgeneratorfunction(found):
            inspect.signature(found).bind(None, None)
            return found
    raise InputError("the check must be a plain function: `def check(graph, outputs):`.")
