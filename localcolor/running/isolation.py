"""`--isolate`: each vertex runs in a copy of the program's module, so they share no globals.

Every copy has classes of its own. So a value is rebuilt with the original module's classes when it
leaves a vertex, and with the recipient's when it arrives. This catches mistakes, and is no
sandbox: other modules, files and the process itself are still shared.
"""

import io
import pickle
import sys
import types
from collections.abc import Awaitable, Hashable, Iterable, Mapping
from functools import partial, reduce
from importlib import import_module
from pathlib import Path
from typing import Any

from actors.node import Inbox, Node
from localcolor.model.errors import InputError
from localcolor.running.user_programs import FileProgram, Function, is_variant
from protocol.catalog import BUILT_INS
from protocol.hosting.guest import Guest

_ATOMS = (int, str, float, bool, bytes, range, type(None))


class Isolated:
    def __init__(self, function: Function, name: str, params: Mapping[str, Any]) -> None:
        self._given = function, name, params
        self._module, self._name = _home(function, name)
        path = str(self._module.__file__)
        self._code = compile(Path(path).read_bytes(), path, "exec", dont_inherit=True)

    def __call__(self, node: Node, **told: Any) -> Awaitable[None]:
        copy = types.ModuleType(self._module.__name__)
        copy.__file__, copy.__package__ = self._module.__file__, self._module.__package__
        exec(self._code, vars(copy))
        program: Function = getattr(copy, self._name)
        params = {name: _rebuilt(value, copy) for name, value in self._given[2].items()}
        return _Isolating(node, self._module, copy).run(partial(program, **told, **params))

    def __reduce__(self) -> tuple[Any, ...]:
        return Isolated, self._given


def _home(function: Any, name: str) -> tuple[types.ModuleType, str]:
    """The module to copy, and the program's name in it."""
    if isinstance(function, FileProgram):
        return function.module, function.name
    if name in BUILT_INS:
        path, attribute = BUILT_INS[name].home.split(":")
        return import_module(f"protocol.{path}"), attribute
    written = function.steps if is_variant(function) else function
    module, attribute = sys.modules.get(written.__module__), getattr(written, "__name__", "")
    if module and module.__name__ != "__main__" and getattr(module, attribute, None) is function:
        return module, attribute
    raise InputError(
        f"isolate runs the program's file once per vertex, and {name} has no file of its own. "
        "Define it at the top level of one, and name it as 'file.py:function'."
    )


class _Isolating(Guest):
    """Rebuilds each value that leaves the copy of the module, or enters it."""

    def __init__(self, node: Node, original: types.ModuleType, copy: types.ModuleType) -> None:
        super().__init__(node, node.phase)
        self._original, self._copy = original, copy
        self.input = _rebuilt(node.input, copy)

    def broadcast(self, message: Hashable, to: Iterable[int] | None = None) -> None:
        super().broadcast(_rebuilt(message, self._original), to)

    def log(self, event: str, /, **fields: object) -> None:
        if self.logging:
            fields = {name: _rebuilt(value, self._original) for name, value in fields.items()}
        super().log(event, **fields)

    def commit(self, output: Any, *, provisional: bool = False) -> None:
        super().commit(_rebuilt(output, self._original), provisional=provisional)

    async def _wait(self, until: float, on_mail: bool) -> Inbox:
        inbox = await super()._wait(until, on_mail)
        return Inbox((sender, _rebuilt(message, self._copy)) for sender, message in inbox)


class _Packer(pickle.Pickler):
    home: str

    def persistent_id(self, value: object) -> str | None:
        if isinstance(value, type | types.FunctionType) and value.__module__ == self.home:
            return value.__qualname__
        return None


class _Unpacker(pickle.Unpickler):
    home: types.ModuleType

    def persistent_load(self, name: str) -> Any:
        return reduce(getattr, name.split("."), self.home)


def _rebuilt(value: Any, module: types.ModuleType) -> Any:
    """A copy whose classes are `module`'s. What cannot be copied passes as it is."""
    if type(value) in _ATOMS:
        return value
    packer = _Packer(packed := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    packer.home = module.__name__
    try:
        packer.dump(value)
        unpacker = _Unpacker(io.BytesIO(packed.getvalue()))
        unpacker.home = module
        return unpacker.load()
    except (pickle.PicklingError, AttributeError, TypeError):
        return value
