"""Makes `.venv` and installs the project into it, with nothing but the standard library.

The variable LOCALCOLOR_VENV names another folder.
"""

import compileall
import hashlib
import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("actors", "protocol", "localcolor")
VENV = ROOT / os.environ.get("LOCALCOLOR_VENV", ".venv")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extras: str = "") -> str:
    """The environment's Python. pip runs again only after pyproject.toml changes."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"localcolor needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    digest = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamps = VENV.glob(f"installed-{extras or '*'}")
    if not (PYTHON.exists() and any(stamp.read_text() == digest for stamp in stamps)):
        if not (PYTHON.exists() and PYTHON.with_name("pip" + PYTHON.suffix).exists()):
            _step(f"Making {VENV}", sys.executable, "-m", "venv", str(VENV))
        project = f"{ROOT}[{extras}]" if extras else str(ROOT)
        pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", "--quiet"]
        _step("Installing localcolor", *pip, "install", "--editable", project)
        (VENV / f"installed-{extras or 'base'}").write_text(digest)
    return str(PYTHON)


def compiled(source: Path) -> Path:
    """As an install does. Under PYTHONDONTWRITEBYTECODE a checkout would compile in every run."""
    for folder in (*PACKAGES, "scripts/peers"):
        compileall.compile_dir(source / folder, quiet=2)
    return source


def _step(what: str, *command: str) -> None:
    print(f"{what} ...", file=sys.stderr, flush=True)
    if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr).returncode:
        sys.exit(f"{what} failed, for the reason above.")


def become(*command: str) -> NoReturn:
    """Hand this process over, so that signals and the exit status are the command's own."""
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
