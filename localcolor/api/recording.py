"""The log and the replay page of a run, for the command line and for Python alike."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from actors.errors import RunError
from localcolor.files.text.atomic import FilePath, check_writable
from localcolor.logs.sink import LogTarget, Sink, is_stdout, joined, open_sink
from localcolor.model.errors import InputError


def check_outputs(outputs: Mapping[str, Any], inputs: Iterable[object]) -> None:
    """Refuse files that cannot be written, or would replace an input or each other."""
    read = [path for path in inputs if isinstance(path, str | os.PathLike)]
    options: dict[str, str] = {}
    for option, path in outputs.items():
        if isinstance(path, str | os.PathLike):
            check_writable(path, read)
            if (other := options.setdefault(os.path.realpath(path), option)) != option:
                raise InputError(f"{other} and {option} both name {path}. Choose two files.")


class Recording:
    """No file is touched before the run's first line, so a refused run replaces no log."""

    def __init__(
        self, log: LogTarget | None, report: FilePath | bool | None, *others: Sink | None
    ) -> None:
        """`report=True` asks for the page without a file."""
        self._targets: list[LogTarget] = [] if log is None else [log]
        self._report, self._files, self._scratch = report, ExitStack(), ExitStack()
        self._copy = log if _can_be_read_back(log) else None
        self._open: Sink | None = None
        self.sink = joined(self._write if log is not None or report else None, *others)

    def _write(self, pieces: list[bytes]) -> None:
        if self._open is None:
            if self._report and self._copy is None:
                import tempfile

                folder = self._scratch.enter_context(tempfile.TemporaryDirectory())
                self._copy = os.path.join(folder, "run.jsonl")
                self._targets.append(self._copy)
            targets, self._targets = self._targets, []  # One that fails to open is not retried.
            self._open = joined(*(self._files.enter_context(open_sink(log)) for log in targets))
        if self._open:
            self._open(pieces)

    def close(self) -> None:
        with self._scratch:
            self._files.close()

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Around a run. A run that fails gets its page too, and its error comes first."""
        try:
            yield
        except RunError:
            with suppress(InputError, OSError):
                self.page()
            raise
        finally:
            self.close()

    def page(self, inline: bool = False) -> str:
        """End the log and write the page, if there is to be one. Returns it `inline` if asked."""
        self._files.close()
        if not (self._report and self._open and isinstance(self._copy, str | os.PathLike)):
            return ""
        from localcolor.report import inline_html, write_report

        if not isinstance(self._report, bool):
            write_report(self._copy, self._report)
        return inline_html(self._copy) if inline else ""


def _can_be_read_back(log: object) -> bool:
    if not isinstance(log, str | os.PathLike) or is_stdout(log):
        return False
    return os.path.isfile(log) or not os.path.exists(log)
