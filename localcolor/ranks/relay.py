"""A run on local ranks: what passes between them and the user's own process.

Each rank gets its share as a file. Round records, then the outcome or an error, come back from
rank 0 through a named pipe. So the log, the progress bar and the result are handled as in a
one-process run, and a rank that dies can leave no result behind.
"""

import pickle
import re
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import BinaryIO

import trio

from actors.accounting import RoundRecord
from actors.coordinator import Observer, Outcome
from actors.errors import RunError
from localcolor.model.errors import InputError
from localcolor.ranks.dealing import Share
from localcolor.ranks.launcher import CANNOT_START, Launch
from localcolor.ranks.member import joined, take_part
from localcolor.ranks.mpi import MpiTransport, pack


async def on_local_ranks(launch: Launch, shares: Iterable[Share], observer: Observer) -> Outcome:
    with launch.running:
        for rank, share in enumerate(shares):
            (launch.folder / f"share-{rank}").write_bytes(pack(share))
        launch.gate.close()
        report: object = None
        for report in launch.reports:
            if not isinstance(report, RoundRecord):
                break
            observer(report)
    output = (launch.folder / "output").read_text(errors="replace")
    if isinstance(report, Outcome):
        sys.stderr.write(output)  # What a user's program printed.
        return report
    raise report if isinstance(report, Exception) else _death(output)


def as_local_rank(folder: Path, size: int, pipe: BinaryIO) -> None:
    fetch = partial(_read_share, folder)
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


def _death(output: str) -> RunError:
    """Quote the line that names the cause. gforker stops the surviving ranks with SIGQUIT."""
    if own := re.search(f"{CANNOT_START}.*", output):
        return RunError(CANNOT_START, detail=own[0].removeprefix(CANNOT_START))
    lines = [line.strip("= \t") for line in output.splitlines() if "with Quit" not in line]
    telling = [line for line in lines if re.search("signal|error|(exit|return) code", line, re.I)]
    said = next(reversed(telling), None) or next(filter(None, lines), "nothing")
    return RunError("an MPI rank died, so the run was stopped", detail=f". mpiexec said: {said}")
