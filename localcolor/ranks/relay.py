"""A run on local ranks, as the user's own process sees it.

Each rank gets its share as a file. Round records, then the outcome or an error, come back from
rank 0 through a named pipe. So the log, the progress bar and the result are handled as in a
one-process run, and a rank that dies can leave no result behind.
"""

import re
import sys
from collections.abc import Iterable

from actors.accounting import RoundRecord
from actors.coordinator import Observer, Outcome
from actors.errors import RunError
from actors.mpi import pack
from localcolor.ranks.dealing import Share
from localcolor.ranks.launcher import Launch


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


def _death(output: str) -> RunError:
    """Quote the line that names the cause. gforker stops the surviving ranks with SIGQUIT."""
    lines = [line.strip("= \t") for line in output.splitlines() if "with Quit" not in line]
    telling = [line for line in lines if re.search("signal|error|(exit|return) code", line, re.I)]
    said = next(reversed(telling), None) or next(filter(None, lines), "nothing")
    return RunError("an MPI rank died, so the run was stopped", detail=f". mpiexec said: {said}")
