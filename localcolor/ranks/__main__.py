"""What each rank that `--workers` starts runs. Its arguments: the job's folder, and the count.

A rank that has to leave before MPI has started dies by a signal, so that the launcher ends the
others. After a plain exit, gforker would leave them waiting for it forever.
"""

import gc
import os
import signal
import sys
import threading
from pathlib import Path

from localcolor.ranks.launcher import CANNOT_START, open_pipe, read_to_end


def main(folder: Path, size: int) -> None:
    try:
        with open(folder / "output", "ab") as output:  # Not through mpiexec, which may be stopped.
            for stream in (sys.stdout, sys.stderr):
                os.dup2(output.fileno(), stream.fileno())
        pipe = open_pipe(folder / "reports", "wb")
        with open_pipe(folder / "alive", "rb") as alive:
            descriptor = os.dup(alive.fileno())
        threading.Thread(target=_end_with_user, args=[descriptor], daemon=True).start()
        from localcolor.ranks.relay import as_local_rank

        with open_pipe(folder / "gate", "rb") as gate:
            gate.read()  # Before MPI starts, so that a rank that is not needed leaves nothing.
    except BaseException as error:
        try:
            os.write(2, f"{CANNOT_START}: {error!r}\n".encode())
        finally:
            signal.raise_signal(signal.SIGKILL)
    with pipe:
        as_local_rank(folder, size, pipe)


def _end_with_user(descriptor: int) -> None:
    """If the user's process is killed, the pipe loses its writer, and no rank outlives that."""
    read_to_end(descriptor)
    signal.raise_signal(signal.SIGKILL)


if __name__ == "__main__":
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the user's process.
    main(Path(sys.argv[1]), int(sys.argv[2]))
    gc.freeze()  # Spares the interpreter a last collection, which the user would wait for.
