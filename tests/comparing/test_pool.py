"""However a comparison is stopped, its workers end and no CSV appears."""

import os
import signal
import subprocess

import pytest

from tests.harness import COMMAND

ENDLESS = """
import os

async def endless(node):
    os.write(2, b"%d\\n" % os.getpid())
    while True:
        pass
"""


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("how", [2, pytest.param(9, marks=pytest.mark.slow)])
def test_no_worker_outlives_the_command(how, tmp_path):
    (tmp_path / "endless.py").write_text(ENDLESS)
    arguments = "compare --family petersen --algorithm endless.py:endless --jobs 2 --out runs.csv"
    with subprocess.Popen(
        [*COMMAND, *arguments.split()],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        workers = {int(command.stderr.readline()) for _ in range(2)}
        os.killpg(command.pid, how)  # As a terminal does.
        try:
            _, said = command.communicate(timeout=60)  # The pipe ends when every worker has.
        except subprocess.TimeoutExpired:
            for pid in (*workers, command.pid):
                os.kill(pid, signal.SIGKILL)
            raise
    assert len(workers) == 2
    assert (command.returncode, said.partition(".")[0]) == (
        (1, "Interrupted") if how == signal.SIGINT else (-9, "")
    )
    assert "runs.csv" not in os.listdir(tmp_path)
