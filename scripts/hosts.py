"""Run four ranks as four hosts over TCP, on this machine, and check `run` and `compare`.

It compares their results with those of one process, kills a host in a run, and stops and resumes a
sweep.

Each host is a network namespace with a name and an address of its own, on one bridge. The bridge
and the launcher, MPICH's Hydra, are in a fifth, which has no route out. All is inside one process
namespace, so the kernel removes every process, link and file system when this script ends.

Needs Linux, iproute2, util-linux and the mpi extra, but not root. Skips, with status 0, where
namespaces are not allowed.
"""

import csv
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

HOSTS = {f"host{number}": f"192.0.2.{number}" for number in range(1, 5)}
FRONT = "192.0.2.100"
VICTIM = "host3"
NAMESPACES = "--user --map-root-user --net --mount --uts --pid --fork --mount-proc --kill-child"
FOLDER = Path("/run")
"""Inside the namespaces, a file system of their own."""
HYDRA = os.path.join(sysconfig.get_path("scripts"), "mpiexec.hydra")
LOCALCOLOR = [sys.executable, "-m", "localcolor"]
SETTINGS = {"UCX_TLS": "self,tcp", "LOCALCOLOR_CHUNK_BYTES": "4096", "LOCALCOLOR_HOST_TIMEOUT": "5"}
REMOTE_SHELL = """#!/bin/sh
host=$1; shift
exec ip netns exec "$host" unshare --uts --ipc sh -c "hostname $host; exec $*"
"""
ENDLESS = """
import socket, time
async def endless(node):
    while True:
        node.broadcast(0)
        await node.end_round()
        time.sleep(0.001)
        if node.round == 3:
            open(socket.gethostname() + ".running", "w").close()
"""
HOLDING = """
import os, socket, time
async def holding(node):
    if node.id == 0:
        while node.n == 9 and os.path.exists("hold"):
            open(socket.gethostname() + ".holding", "w").close()
            time.sleep(0.1)
    await node.sleep_until(node.random.randrange(20))
    node.commit(1 + node.id % 2)
"""


def call(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def ip(words: str) -> str:
    return call("ip", *words.split())


def require(holds: object, failure: str) -> None:
    if not holds:
        sys.exit(f"Failed: {failure}")


def build_network() -> None:
    call("mount", "-t", "tmpfs", "none", str(FOLDER))
    os.chdir(FOLDER)
    ip("link set lo up")
    # Without an address of its own, a bridge borrows a port's and loses it with that port.
    ip("link add name bridge0 address 02:00:00:00:00:64 up type bridge")
    ip(f"address add {FRONT}/24 dev bridge0")
    for host, address in HOSTS.items():
        ip(f"netns add {host}")
        ip(f"link add name {host} up master bridge0 type veth peer name eth0 netns {host}")
        ip(f"-n {host} address add {address}/24 dev eth0")
        ip(f"-n {host} link set eth0 up")
        ip(f"-n {host} link set lo up")
    names = {"localhost": "127.0.0.1", "front": FRONT} | HOSTS
    Path("hosts").write_text("".join(f"{address} {name}\n" for name, address in names.items()))
    call("mount", "--bind", "hosts", "/etc/hosts")
    call("hostname", "front")
    Path("rsh").write_text(REMOTE_SHELL)
    Path("rsh").chmod(0o755)


def launch(*arguments: str) -> "subprocess.Popen[str]":
    launcher = [HYDRA, "-launcher", "rsh", "-launcher-exec", str(FOLDER / "rsh")]
    command = [*launcher, "-hosts", ",".join(HOSTS), *LOCALCOLOR, *arguments]
    pipe, settings = subprocess.PIPE, os.environ | SETTINGS
    return subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, encoding="utf-8", env=settings
    )


def bytes_sent(host: str) -> int:
    return int(call("ip", "netns", "exec", host, "cat", "/sys/class/net/eth0/statistics/tx_bytes"))


def processes(host: str) -> list[int]:
    return list(map(int, ip(f"netns pids {host}").split()))


def eventually(condition: Callable[[], object], failure: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        require(time.monotonic() < deadline, failure)
        time.sleep(0.1)


def check_result() -> None:
    options = ["--json", "--log-messages", "--log"]
    alone = call(*LOCALCOLOR, "run", "graph.col", *options, "alone.jsonl", "--workers=1")
    run = launch("run", "graph.col", *options, "hosts.jsonl")
    output, errors = run.communicate(timeout=120)
    require(run.returncode == 0, f"the run ended with status {run.returncode}: {errors}")
    require(output == alone, "the result is not that of one process")
    require(Path("hosts.jsonl").read_text() == Path("alone.jsonl").read_text(), "the logs differ")
    least = min(map(bytes_sent, HOSTS))
    require(least > 30_000, f"a host sent only {least:,} bytes, so the mail took another way")
    print(f"The result and the log are one process's. Each host sent {least:,} bytes or more.")


def kill_host(unplugged: bool) -> str:
    """Kill all of one host's processes in the middle of a run. Returns what the user is told."""
    endless = ["--algorithm=endless.py:endless", "--max-rounds=999999999"]
    run = launch("run", "graph.col", *endless, "--out=out.csv")
    marks = [Path(f"{host}.running") for host in HOSTS]
    eventually(lambda: all(map(Path.exists, marks)), "the run did not start on every host")
    if unplugged:
        ip(f"link set {VICTIM} nomaster")
    for process in processes(VICTIM):
        with suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)
    told = "".join(run.communicate(timeout=120))
    require(run.returncode and not Path("out.csv").exists(), "the run gave a result")
    eventually(lambda: not any(map(processes, HOSTS)), "a rank outlived the run")
    for mark in marks:
        mark.unlink()
    return told


def rows_without_times(path: str) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return [row | {"seconds": ""} for row in csv.DictReader(file)]


def check_sweep() -> None:
    """Stop a sweep as a time limit does, while all workers are in a run, and submit it again."""
    Path("holding.py").write_text(HOLDING)
    sweep = ["compare", "--family=path", "--sizes=8,9", "--algorithms=holding.py:holding,hss"]
    workers = list(HOSTS)[1:]
    Path("hold").touch()
    first = launch(*sweep, "--out=hosts.csv", "--resume")
    eventually(lambda: all(Path(f"{h}.holding").exists() for h in workers), "a host got no run")
    first.terminate()
    told = first.communicate(timeout=120)[1]
    require("runs are kept in" in told and not Path("hosts.csv").exists(), told)
    eventually(lambda: not any(map(processes, HOSTS)), "a process outlived the sweep")
    Path("hold").unlink()
    second = launch(*sweep, "--out=hosts.csv", "--resume")
    resumed = second.communicate(timeout=120)[1]
    require(second.returncode == 0 and "reusing 0 " not in resumed, resumed)
    call(*LOCALCOLOR, *sweep, "--out=alone.csv", "--jobs=1")
    require(rows_without_times("hosts.csv") == rows_without_times("alone.csv"), "the rows differ")
    print(f"A sweep that is stopped and resumed gives one machine's rows\n{told}{resumed}")


def inside() -> None:
    require(os.getpid() == 1, "run this script without arguments")
    require(not ip("route show table all").strip(), "this network namespace has routes")
    build_network()
    call(*LOCALCOLOR, "generate", "planted", "--background=100", "--out=graph.col")
    Path("endless.py").write_text(ENDLESS)
    check_result()
    check_sweep()
    told = kill_host(unplugged=False)
    require("Traceback" not in told, told)
    print(f"A host's processes are killed: the launcher ends the run, in its own words\n{told}")
    told = kill_host(unplugged=True)
    require(told.startswith("Error: ") and told.count("\n") == 1 and VICTIM in told, told)
    print(f"A host loses power, and closes no connection: the run ends with\n{told}", end="")


def obstacle(unshare: list[str]) -> str | None:
    for tool in ("unshare", "ip", "mount", "hostname", HYDRA):
        if not shutil.which(tool):
            return f"{tool} is not installed"
    trial = "ip link add type bridge && ip link add type veth && mount -t tmpfs none /run"
    done = subprocess.run([*unshare, "sh", "-c", trial], capture_output=True, encoding="utf-8")
    return f"namespaces are not allowed here: {done.stderr.strip()}" if done.returncode else None


def main() -> None:
    os.environ["PATH"] = os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
    unshare = ["unshare", *NAMESPACES.split()]
    if sys.argv[1:] == ["--inside"]:
        inside()
    elif sys.argv[1:]:
        print(__doc__)
    elif reason := obstacle(unshare):
        print(f"Skipped: {reason}.")
    else:
        os.execvp("unshare", [*unshare, sys.executable, os.path.abspath(__file__), "--inside"])


if __name__ == "__main__":
    main()
