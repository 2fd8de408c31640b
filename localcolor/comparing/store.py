"""The finished runs of a sweep, kept in a file beside its CSV so that it can be resumed.

The file is JSON Lines: a line that names the format, and then one line per run, appended as the
run ends. No line is ever changed, and one that cannot be read is skipped, so a sweep may be killed
at any moment. The lock on the file ends with the process that holds it.
"""

import json
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from io import FileIO
from typing import Any, NamedTuple

from localcolor.comparing.instances import GraphFacts
from localcolor.comparing.runs import Identity, Measurement
from localcolor.model.errors import InputError

_FIRST_LINE = b'{"format": "localcolor compare store", "version": 1}\n'


class StoredRun(NamedTuple):
    graph: str
    algorithm: str
    """Both as the table names them. They serve only to say why a run is not reused."""
    seed: int | None
    identity: Identity
    measurement: Measurement


def store_path(out: str | os.PathLike[str]) -> str:
    return f"{os.fspath(out)}.store.jsonl"


class Store:
    def __init__(self, path: str, file: FileIO) -> None:
        self.path, self._file = path, file
        self._runs: defaultdict[object, dict[str, list[StoredRun]]] = defaultdict(dict)
        """By options, program and seed, and then by graph."""
        self._latest: dict[object, StoredRun] = {}
        """By the names of the graph and the algorithm, and the seed."""
        self.unreadable = 0
        """The lines that were torn or damaged."""
        self._due = b""
        """What must be written before the next run's line."""
        self._read()

    def _read(self) -> None:
        with open(self._file.fileno(), "rb", closefd=False) as lines:
            lines.seek(0)
            line = lines.readline(len(_FIRST_LINE))
            if not _FIRST_LINE.startswith(line.removesuffix(b"\r")):
                raise InputError(
                    f"{self.path}: compare keeps its finished runs here, but this file is not a "
                    "store that this version can read. Move it, or choose another --out."
                )
            self._due = _FIRST_LINE[len(line) :]
            for line in lines:
                self._due = b"" if line.endswith(b"\n") else b"\n"
                try:
                    run = _decoded(line)
                    graph, options, program, *_ = run.identity
                    self._runs[options, program, run.seed].setdefault(graph, []).append(run)
                    self._latest[run[:3]] = run
                except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
                    self.unreadable += not line.isspace()

    def __len__(self) -> int:
        """The different runs that it held when it was opened."""
        return sum(map(len, self._runs.values()))

    def find(
        self, wanted: Identity, seed: int | None, graph_digest: Callable[[], str]
    ) -> Measurement | None:
        """The latest such run. It may have more metrics, unless one of those may have failed it."""
        by_graph = self._runs.get((wanted.options, wanted.program, seed))
        if by_graph:
            wanted = wanted._replace(graph=graph_digest())
            for run in reversed(by_graph.get(wanted.graph, [])):
                fits = run.measurement.error is None or run.identity.metrics == wanted.metrics
                if fits and wanted.difference_from(run.identity) is None:
                    return run.measurement
        return None

    def named_alike(self, graph: str, algorithm: str, seed: int | None) -> StoredRun | None:
        return self._latest.get((graph, algorithm, seed))

    def add(self, run: StoredRun) -> None:
        """One write, which the operating system keeps even if this process is then killed."""
        data = self._due + _encoded(run)
        while data:
            data = data[self._file.write(data) :]
        self._due = b""


@contextmanager
def opened_store(path: str) -> Iterator[Store]:
    """For this sweep alone. A store that stays empty is removed."""
    import portalocker

    try:
        file = FileIO(path, "a+")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
    with file:
        try:
            file.seek(0)
            portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.AlreadyLocked:
            raise _in_use(path) from None
        except portalocker.LockException as error:
            raise InputError(
                f"{path}: cannot be locked against a second sweep: {error}. "
                "Put --out on another file system."
            ) from None
        if not os.fstat(file.fileno()).st_nlink:  # Its holder has just removed it.
            raise _in_use(path)
        try:
            yield Store(path, file)
        finally:
            with suppress(OSError):
                if not os.fstat(file.fileno()).st_size:
                    os.unlink(path)


def _in_use(path: str) -> InputError:
    return InputError(f"another sweep is writing {path}. Wait for it, or choose another --out.")


def _encoded(run: StoredRun) -> bytes:
    measured = run.measurement._asdict().items()
    line = run._asdict() | {
        "identity": run.identity._asdict(),
        "measurement": {k: v for k, v in measured if v != Measurement._field_defaults[k]},
    }
    return json.dumps(_with_vast_numbers_in_hex(line), separators=(",", ":")).encode() + b"\n"


def _with_vast_numbers_in_hex(value: Any) -> Any:
    """Python refuses to write thousands of decimal digits. No other object has an empty key."""
    if isinstance(value, Mapping):
        return {name: _with_vast_numbers_in_hex(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return list(map(_with_vast_numbers_in_hex, value))
    return {"": hex(value)} if type(value) is int and value.bit_length() > 2000 else value


def _decoded(line: bytes) -> StoredRun:
    def vast(found: dict[str, Any]) -> Any:
        return int(found[""], 16) if "" in found else found

    fields = json.loads(line, object_hook=vast)
    identity, stored = Identity(**fields.pop("identity")), Measurement(**fields.pop("measurement"))
    measurement = stored._replace(
        commits=tuple((number, count) for number, count in stored.commits),
        notes=tuple(map(str, stored.notes)),
        graph=stored.graph and GraphFacts(*stored.graph),
    )
    if not measurement.is_well_formed or not isinstance(identity.metrics, dict):
        raise ValueError(line)
    return StoredRun(**fields, identity=identity, measurement=measurement)
