"""Set up, then run the test suite. `--slow` adds the slow tests. Other arguments go to pytest."""

import os
import sys

from environment import ROOT, become, compiled, prepare

if __name__ == "__main__":
    python = prepare("test")
    os.chdir(ROOT)
    compiled(ROOT)
    workers = min((os.cpu_count() or 1) + 1, 4)  # One more than the cores, as some tests wait.
    given = [argument for argument in sys.argv[1:] if argument != "--slow"]
    chosen = [] if "--slow" in sys.argv else ["-m", "not slow"]
    become(python, "-m", "pytest", "-q", f"-n{workers}", "--dist=worksteal", *chosen, *given)
