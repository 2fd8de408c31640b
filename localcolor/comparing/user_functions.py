"""Users' programs, checks, families and metrics, in a form that worker processes can call."""

import inspect
import os
import pickle
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cloudpickle

from localcolor.comparing.digests import digest, is_library, source_digest
from localcolor.model.errors import InputError
from localcolor.running.user_programs import function_in, is_program, program_file

AnyFunction = Callable[..., Any]
_OUR_FOLDER = Path(__file__).parent
_loaded: dict[str, AnyFunction] = {}
"""The functions from files that this process has loaded, by digest."""


@dataclass(frozen=True)
class UserFunction:
    name: str
    find: Callable[[], AnyFunction]
    """Reads it from its file, or unpickles it."""
    digest: str
    spec: str | None = None
    """`path/to/file.py:function`, if it comes from a file."""

    def load(self, reread: bool = False) -> AnyFunction:
        """A file is read once per process, so that editing it does not mix two programs' runs."""
        if self.spec is None:
            try:
                return self.find()
            except Exception as error:
                raise InputError(f"a worker process cannot load {self.name}: {error}") from None
        if reread or self.digest not in _loaded:
            if spec_digest(self.spec) != self.digest:
                raise InputError(f"{program_file(self.spec)} has changed since the sweep began.")
            _loaded[self.digest] = self.find()
        return _loaded[self.digest]

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self.load()(*args, **kwargs)


def spec_digest(spec: str) -> str:
    path, _, name = spec.rpartition(":")
    return digest(source_digest(path), name)


def from_file(spec: str, find: Callable[[str], AnyFunction] | None = None) -> UserFunction:
    return UserFunction(spec, partial(find or plain_function, spec), spec_digest(spec), spec)


def from_python(function: AnyFunction, name: str, by_name: bool = False) -> UserFunction:
    """It is copied with the globals that it uses, since a worker cannot import a notebook.

    To isolate a program takes its module, so then it goes `by_name` if it can.
    """
    pickled = _pickled(function, name, by_name)
    return UserFunction(name, partial(pickle.loads, pickled), digest(function))


def _pickled(function: AnyFunction, name: str, by_name: bool) -> bytes:
    written = getattr(function, "steps", function)
    module = inspect.getmodule(getattr(written, "func", written))
    if module and not by_name and not is_library(module.__name__):
        with suppress(Exception), ExitStack() as stack:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(function))
    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to a worker process, since it uses something that cannot be "
            f"copied: {error}. Put it in a file, and name it as path/to/file.py:function."
        ) from None


def plain_function(given: str | AnyFunction) -> AnyFunction:
    """A function that is not async, given as itself or as `path/to/file.py:function`."""
    with redirect_stdout(sys.stderr):
        named = isinstance(given, str)
        found = function_in(str(given), inspect.isfunction, "functions") if named else given
    if not callable(found) or is_program(found):
        raise InputError(f"{short_name(given)} must be a plain function, written with `def`.")
    return found


def short_name(given: object) -> str:
    """The name of a function, also of one in `path/to/file.py:function`."""
    if isinstance(given, str):
        return given.rpartition(":")[2]
    inner = given.func if isinstance(given, partial) else given
    return str(getattr(inner, "__name__", type(inner).__name__))


def split_names(text: str) -> Iterator[str]:
    """At the commas, but for those in the path of a file that exists."""
    parts = text.split(",")
    while parts:
        heads = (",".join(parts[:end]).strip() for end in range(1, len(parts) + 1))
        paths = (Path(program_file(head) or "") for head in heads)
        end = next((end for end, path in enumerate(paths, 1) if os.path.isfile(path)), 1)
        yield ",".join(parts[:end]).strip()
        del parts[:end]


@contextmanager
def blaming(who: str, kind: type[Exception] = InputError) -> Iterator[None]:
    """Turn what a user's function raises into one sentence, with the last line of its file."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frames[:] = [each for each in frames if _OUR_FOLDER not in Path(each.filename).parents]
        own = [each for each in frames if each.filename == frames[0].filename]
        if not own and isinstance(error, InputError):
            raise
        place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
        reason = str(error) or (own[-1].line if own else "")
        raise kind(f"{who} failed: {type(error).__name__}: {reason}{place}") from error
