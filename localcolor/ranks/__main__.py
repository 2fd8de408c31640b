"""What each rank that `--workers` starts runs. Its arguments: the job's folder, and the count."""

import gc
import os
import pickle
import signal
import sys
import threading
from functools import partial
from pathlib import Path
from typing import BinaryIO

import trio

from actors.errors import RunError
from actors.mpi import MpiTransport, pack
from localcolor.model.errors import InputError
from localcolor.ranks.dealing import Share
from localcolor.ranks.launcher import open_pipe, other_end_closes
from localcolor.ranks.member import joined, take_part


def main(folder: Path, size: int) -> None:
    with open(folder / "output", "ab") as output:  # Not through mpiexec, which may be stopped.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(output.fileno(), stream.fileno())
    fetch = partial(_read_share, folder)
    with open_pipe(folder / "reports", "wb") as pipe:
        threading.Thread(target=_end_with_reader, args=[os.dup(pipe.fileno())], daemon=True).start()
        with open_pipe(folder / "gate", "rb") as gate:
            gate.read()  # Before MPI starts, so that a rank that is not needed leaves nothing.
        try:
            with joined(size, fetch) as transport:
                if transport is not None:
                    _send(pipe, trio.run(take_part, transport, fetch, partial(_send, pipe)))
        except (RunError, InputError) as error:
            _send(pipe, error)


def _read_share(folder: Path, transport: MpiTransport) -> Share:
    share: Share = pickle.loads((folder / f"share-{transport.rank}").read_bytes())
    return share


def _send(pipe: BinaryIO, report: object) -> None:
    pipe.write(pack(report))
    pipe.flush()


def _end_with_reader(descriptor: int) -> None:
    """If the user's process is killed, the pipe loses its reader, and no rank outlives that."""
    other_end_closes(descriptor)
    os._exit(1)


if __name__ == "__main__":
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the user's process.
    main(Path(sys.argv[1]), int(sys.argv[2]))
    gc.freeze()  # Spares the interpreter a last collection, which the user would wait for.
