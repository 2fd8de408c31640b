"""A process that measures runs: pickled tasks come on standard input, answers go to its output.

For each task it answers `Started` when the run begins, `None` when the run has ended, and then the
`Measurement`. So the time limit covers neither drawing a graph nor the user's metrics.
"""

import gc
import os
import pickle
import sys
import threading
from queue import SimpleQueue
from typing import BinaryIO

from localcolor.comparing.runs import Task
from localcolor.comparing.workers.measuring import measure


def _listen(source: BinaryIO, tasks: SimpleQueue[Task]) -> None:
    """The input ends when the parent does, however it dies. Then this process ends at once."""
    try:
        while True:
            tasks.put(pickle.load(source))
    finally:
        os._exit(1)


def serve() -> None:
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # What a user's program prints must not mix with the answers.
    tasks: SimpleQueue[Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(source, tasks), daemon=True).start()

    def answer(message: object) -> None:
        try:
            pickle.dump(message, answers)
            answers.flush()
        except OSError:  # The parent has died.
            os._exit(1)

    modules = 0
    while True:
        if modules < len(sys.modules):
            modules = len(sys.modules)
            gc.freeze()  # Imported modules stay, and searching them takes longer than a small run.
        answer(measure(tasks.get(), answer))
        gc.collect()  # So that no run pays for the garbage of the one before.


if __name__ == "__main__":
    serve()
