"""Repeats a logged run, and compares each line with the log's as it is written."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from actors.coordinator import Observer
from actors.errors import RunError
from localcolor.logs.editions import edition_of
from localcolor.logs.reader import Entry, Line, Log, lines_in, parse, stamp
from localcolor.logs.schema import malformed
from localcolor.model.errors import InputError
from localcolor.model.problem import Problem
from localcolor.model.problems import PROBLEMS
from localcolor.model.run_options import Settings
from localcolor.model.version import __version__
from localcolor.running.blocking import run_blocking
from localcolor.running.checks import Check, check_of
from localcolor.running.coloring import solve
from localcolor.running.execution import Harness
from localcolor.running.recovery import LoggedInput, locate, logged_options, logged_value
from localcolor.running.simulation import run_program
from localcolor.running.user_programs import FileProgram, program_file
from protocol.catalog import BUILT_INS

_NOT_COMPARED = {
    "start": {"format_version", "localcolor", "settings", "input", "notes", "python", "geographic"},
    "vertex": {"position", "typed_edge_data"},
}
"""Fields that describe the writer, that only feed the replay, or that no vertex sees."""
_SETTINGS_0_1 = {"edition": 1, "finish": "rozhon-ghaffari"}
"""How release 0.1 ran. Its logs have no `edition`."""


def stopped_from_outside(ending: Line) -> str | None:
    """How a run was stopped at a moment that no replay can repeat, if it was."""
    if ending["status"] == "interrupted":
        return "was interrupted"
    return "timed out" if ending.get("timed_out") else None


class Difference(NamedTuple):
    logged: Entry
    replayed: Line | None
    """`None` if the replay had ended."""
    fields: list[str]


class _Decided(Exception):
    """Ends the run as soon as its other lines cannot change the verdict."""


class Comparison:
    """A sink that holds one line of the log at a time."""

    def __init__(self, log: Log) -> None:
        self._entries = log.entries()
        events = edition_of(log.header["settings"]).events
        self._same_release = log.header.get("localcolor") == __version__ and events is None
        self._events_of_release = events if log.built_in else None
        self._next: Entry | None = next(self._entries)
        self._open = True
        self.equal = 0
        """How many lines were the same."""
        self.last_round = 0
        self.difference: Difference | None = None

    def __call__(self, pieces: list[bytes]) -> None:
        if not self._open:
            return
        self._open = False  # If this call raises, the `end` line about that error is ignored.
        for text in lines_in(pieces):
            difference = self._next and self._compare(self._next, text)
            if difference and self._is_newer(difference.replayed):
                continue
            if self._next is None or difference:
                self.difference = difference
                # An exception during the run's last line would hide the one that ended the run.
                if text.startswith(b'{"event":"end"'):
                    return
                raise _Decided
            self._advance(self._next.line)
        if self._next is None:
            raise _Decided
        self._open = True

    def _advance(self, line: Line) -> None:
        self.equal += 1
        self.last_round = stamp(line)[0] or self.last_round
        entry = self._next = next(self._entries, None)
        if entry and entry.line["event"] == "end" and stopped_from_outside(entry.line):
            self._next = next(self._entries, None)

    def _compare(self, logged: Entry, text: bytes) -> Difference | None:
        if text == logged.text:
            return None
        line = parse(text) or {}
        malformed(line)  # Spells phases and events as the reader does.
        if not self._same_release:
            line = _as_logged_release_wrote(line, logged.line)
        fields = [
            key
            for key in logged.line | line
            if logged.line.get(key, ...) != line.get(key, ...)
            and key not in _NOT_COMPARED.get(logged.line["event"], ())
        ]
        return Difference(logged, line, fields) if fields else None

    def _is_newer(self, line: Line | None) -> bool:
        """Whether a built-in may have come to log this line since the log's release."""
        return bool(
            line and self._events_of_release and line["event"] not in self._events_of_release
        )

    def close(self) -> None:
        """The run has ended, so the log must have too."""
        if self._next and not self.difference:
            self.difference = Difference(self._next, None, [])


def _as_logged_release_wrote(line: Line, logged: Line) -> Line:
    """A later release may add fields and constants, and may word an error differently.

    An error also names a line of the source, which moves from release to release.
    """
    if line.get("event") != logged["event"]:
        return line
    line = {key: value for key, value in line.items() if key in logged}
    if logged["event"] == "start":
        line["details"] = {k: v for k, v in line["details"].items() if k in logged["details"]}
    elif logged["event"] in ("end", "fail"):
        for key in ("error", "stopped"):
            if line.get(key) and logged[key]:
                line[key] = logged[key]
        if isinstance(logged.get("errors"), dict) and line.get("errors"):
            line["errors"] = {
                v: logged["errors"].get(v, text) for v, text in line["errors"].items()
            }
    return line


class Replay:
    """Making one checks the log and its input, so that a refusal comes before the run starts."""

    def __init__(
        self, log: Log, note: Callable[[str], None], graph: str | None, from_log: bool
    ) -> None:
        self._log, header = log, log.header
        settings = _settings(log)
        spec = _program_spec(log, str(settings.algorithm))
        if header.get("localcolor") != __version__:
            note(
                f"localcolor {header.get('localcolor')} wrote this log, and this is {__version__}."
            )
        logged = LoggedInput(log, note, graph, from_log)
        self._settings = settings
        self._input = logged.problem(settings) if header.get("palettes") else logged.graph()
        self._inputs = [] if isinstance(self._input, Problem) else logged.inputs(self._input)
        if not header.get("palettes") and "edition" not in header["settings"]:
            note("this log does not hold the simulation's inputs, so every node.input is None.")
        self._check = _check(log, note)
        self._program: FileProgram | None = None
        if spec is not None:
            note(f"the log names a program, so replay executes {spec}")
            self._program = FileProgram(spec)

    def run(self, observer: Observer | None = None) -> Comparison:
        comparison = Comparison(self._log)
        harness = Harness(log=comparison, origin=self._log.header.get("input"), observer=observer)
        with suppress(_Decided, RunError):  # A failure is in the last line, and is compared there.
            self._execute(harness)
        comparison.close()
        return comparison

    def _execute(self, harness: Harness) -> None:
        given, settings, program = self._input, self._settings, self._program
        if isinstance(given, Problem):
            solve(given, settings, harness, program)
        else:
            arguments = given, self._inputs, program, settings, harness, self._check
            run_blocking(partial(run_program, *arguments))


def _settings(log: Log) -> Settings:
    """The run's settings without its time limit, since this machine may be slower."""
    fields = log.header["settings"] | {"timeout": None}
    if "typed_params" in log.header:
        fields["params"] = logged_value(log.header["typed_params"], "its params", log)
    return logged_options(Settings, fields if "edition" in fields else _SETTINGS_0_1 | fields, log)


def _check(log: Log, note: Callable[[str], None]) -> Check | None:
    """A user's own check is not run again: it may read data that the log does not hold."""
    name = log.header.get("check")
    if name is None or name in PROBLEMS:
        return check_of(name)
    note(f"the check {name} is not run again, so its verdict is taken from the log.")
    ending = next((line for line in log.without_messages() if line["event"] == "end"), {})
    reason = ending.get("error") or ending.get("stopped")
    return Check(name, lambda _, __, run: RunError("", (), run.rounds, reason) if reason else None)


def _program_spec(log: Log, algorithm: str) -> str | None:
    """`file.py:function` with the place where the file is now, or `None` for a built-in."""
    if algorithm in BUILT_INS:
        return None
    path = program_file(algorithm)
    if path is None and algorithm.startswith("python:"):
        raise InputError(
            f"{log.name} is a run of {algorithm}, a function that was passed in Python, so it "
            "cannot be replayed. Runs of a program named as 'file.py:function' can."
        )
    if path is None:
        raise InputError(f"{log.name} is a run of {algorithm}, which this localcolor lacks.")
    if (found := locate(log, path)) is None:
        raise InputError(f"the program {path} is gone. Put it beside {log.name} to replay the run.")
    return os.path.abspath(found) + algorithm[len(path) :]
