"""`--workers N`: starting local ranks with `mpiexec`, and ending them.

The ranks import their modules while the user's process imports its own and reads the graph. So
this module imports nothing slow. They then wait until a named pipe, the gate, is closed.

A pipe's end is always awaited by reading it. On macOS, `poll` does not report that a named pipe
was closed.
"""

import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, Literal, NamedTuple

from localcolor.model.errors import InputError
from localcolor.ranks.advice import INSTALL

CANNOT_START = "an MPI rank cannot start"
LOCAL_SETTINGS = {
    # Ranks on one machine talk through shared memory, and need no port.
    "UCX_TLS": "self,sm",
    "OMPI_MCA_btl": "^tcp",
    # Open MPI would refuse more ranks than cores.
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}
_LAUNCHERS = re.compile("PMI_|PMIX_(?!MCA_)|OMPI_COMM_WORLD_|MPI_LOCAL|SLURM_")


def find_mpiexec() -> str:
    """The one in this Python environment, which matches the library there, or the one on PATH.

    MPICH's usual launcher listens on every network interface. Its `gforker` opens no port.
    """
    if not hasattr(os, "mkfifo"):
        raise InputError("--workers needs Linux or macOS. Start the command under mpiexec instead.")
    ours = partial(shutil.which, path=sysconfig.get_path("scripts"))
    found = ours("mpiexec.gforker") or ours("mpiexec") or shutil.which("mpiexec")
    if found is None:
        raise InputError(f"--workers found no mpiexec. {INSTALL}")
    return found


class Launch(NamedTuple):
    folder: Path
    gate: BinaryIO
    """The ranks go on when it is closed."""
    reports: Iterator[object]
    running: ExitStack
    """The ranks have ended when it is closed."""


@contextmanager
def launched(mpiexec: str, count: int) -> Iterator[Launch]:
    """Ranks for at most one job."""
    with tempfile.TemporaryDirectory(prefix="localcolor-") as name:
        folder = Path(name)
        command = [mpiexec, "-n", str(count), sys.executable, "-P", "-m", "localcolor.ranks"]
        with _named_pipe(folder / "gate") as (_, gate), ExitStack() as running:
            reports = running.enter_context(_reports_of([*command, name, str(count)], folder))
            yield Launch(folder, gate, reports, running)


@contextmanager
def _reports_of(command: list[str], folder: Path) -> Iterator[Iterator[object]]:
    """Start the ranks. When the block ends, so have they."""
    with (
        _named_pipe(folder / "alive"),  # A rank ends itself once this has no writer.
        _named_pipe(folder / "reports") as (pipe, holder),
        open(folder / "output", "ab") as output,
    ):
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env=LOCAL_SETTINGS | own_environment(),
            start_new_session=True,
        )
        lingers = command[0].endswith("gforker")  # It often spins for two seconds, deaf to SIGTERM.
        try:
            threading.Thread(target=_close_after, args=(process, holder), daemon=True).start()
            yield _unpickled(pipe)
            holder.close()
            if lingers:
                _wait_for_writers(pipe, 5)
            else:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(5)
        finally:
            _stop(process, [signal.SIGKILL] if lingers else [signal.SIGTERM, signal.SIGKILL])


@contextmanager
def _named_pipe(path: Path) -> Iterator[tuple[BinaryIO, BinaryIO]]:
    """Both ends of a new one. No reader sees its end while the second is open."""
    os.mkfifo(path)
    with open_pipe(path, "rb") as reader, open_pipe(path, "wb") as holder:
        yield reader, holder


def open_pipe(path: Path, mode: Literal["rb", "wb"]) -> BinaryIO:
    """As `open`, but without waiting for somebody to open the other end."""
    descriptor = os.open(path, (os.O_RDONLY if mode == "rb" else os.O_WRONLY) | os.O_NONBLOCK)
    os.set_blocking(descriptor, True)
    return open(descriptor, mode)


def own_environment() -> dict[str, str]:
    """Without what a launcher told this process, which the new ranks would take as theirs."""
    return {name: value for name, value in os.environ.items() if not _LAUNCHERS.match(name)}


def _close_after(process: "subprocess.Popen[bytes]", file: BinaryIO) -> None:
    process.wait()
    file.close()


def read_to_end(descriptor: int) -> None:
    """Wait until a pipe has no writer, and close it."""
    while os.read(descriptor, 2**16):
        pass
    os.close(descriptor)


def _wait_for_writers(pipe: BinaryIO, seconds: float) -> None:
    reader = threading.Thread(target=read_to_end, args=[os.dup(pipe.fileno())], daemon=True)
    reader.start()
    reader.join(seconds)


def _unpickled(pipe: BinaryIO) -> Iterator[object]:
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


def _stop(process: "subprocess.Popen[bytes]", signals: list[signal.Signals]) -> None:
    for sent in signals:
        if process.returncode is None:
            # macOS refuses to signal a group whose processes are all zombies.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, sent)
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
