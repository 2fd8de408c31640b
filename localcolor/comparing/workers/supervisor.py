"""Starting worker processes, giving them runs, and ending those that take too long.

- Every run happens in a worker, even with one job, so a run that kills its process loses only
  itself. A new worker takes the next task.
- Workers are in sessions of their own. Ctrl-C reaches only this process, which then ends them.
- A run that does not stop at its timeout is ended with its process.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress

from localcolor.comparing.runs import Measurement, Started
from localcolor.ranks.launcher import own_environment

_GRACE = 2
"""Seconds for a run to stop by itself, which saves starting a new worker."""
_Process = subprocess.Popen[bytes]


class Supervisor:
    """Several threads may call `measure` at once, and each gets a worker. Any may call `stop`."""

    def __init__(self) -> None:
        self._lock, self._stopped = threading.Lock(), False
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()

    def measure(self, task: bytes, limit: float | None) -> Measurement:
        with self._lock:
            if self._stopped:
                return Measurement(error="interrupted", transient=True)
            process = self._idle.pop() if self._idle else _start()
            self._busy.add(process)
        measurement, usable = _measured_by(process, task, limit)
        with self._lock:
            self._busy.remove(process)
            if usable and not self._stopped:
                self._idle.append(process)
                return measurement
        _end(process)
        return measurement

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for process in self._busy:
                process.kill()
            while self._idle:
                _end(self._idle.pop())


def _measured_by(process: _Process, task: bytes, limit: float | None) -> tuple[Measurement, bool]:
    """Also whether the worker can take another task. See `worker` for what it answers."""
    assert process.stdin and process.stdout
    late = threading.Event()

    def end_late_run() -> None:
        late.set()
        process.kill()

    alarm = threading.Timer((limit or 0) + _GRACE, end_late_run)
    started, answer = Started(None), None
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        process.stdin.write(task)
        process.stdin.flush()
        while not isinstance(message := pickle.load(process.stdout), Measurement):
            if isinstance(message, Started):
                started = message
                if limit:
                    alarm.start()
            else:
                alarm.cancel()
        answer = message
    alarm.cancel()
    if alarm.is_alive():
        alarm.join()
    usable = answer is not None and not late.is_set()
    if limit and (answer.timed_out if answer else late.is_set()):
        answer = Measurement(error=f"timed out after {limit:g} s", timed_out=True)
    elif answer is None:
        answer = Measurement(error=_cause_of_death(process), transient=True)
    return answer._replace(graph=started.graph), usable


def _start() -> _Process:
    return subprocess.Popen(
        [sys.executable, "-P", "-u", "-m", "localcolor.comparing.workers.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=own_environment() | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
    )


def _end(process: _Process) -> None:
    """A worker ends when its input is closed."""
    with suppress(OSError), process:
        pass
    process.wait()


def _cause_of_death(process: _Process) -> str:
    with suppress(subprocess.TimeoutExpired):
        process.wait(_GRACE)
    _end(process)
    if (status := process.returncode) >= 0:
        return f"its process ended with status {status}"
    hint = ". If memory ran out, try fewer --jobs" if status == -9 else ""
    return f"its process was killed by signal {-status}{hint}"
