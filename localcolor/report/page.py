"""Puts the template, styles, script and a run's content into one file.

Nothing from the log enters the markup: the content is packed as base64, and the script writes it
out only as text. The Content-Security-Policy allows this one script and style sheet, and no more.
"""

import base64
import hashlib
import json
import zlib
from importlib.resources import files
from string import Template
from typing import Any

_SCRIPTS = (
    "dom",
    "theme",
    "colors",
    "curve",
    "shapes",
    "looks",
    "run",
    "player",
    "camera",
    "edges",
    "faults",
    "messages",
    "incidents",
    "legend",
    "outlines",
    "space",
    "labels",
    "edge_states",
    "vertices",
    "groups",
    "gestures",
    "stage",
    "phases",
    "glossary",
    "charts",
    "caption",
    "board",
    "panel",
    "svg",
    "export",
    "controls",
    "address",
    "main",
)
"""Joined in this order into one module, so each file can use the names of those before it."""


def render(content: dict[str, Any]) -> str:
    style, script = _asset("page.css"), "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    policy = (
        f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
    packed = base64.b64encode(zlib.compress(json.dumps(content, separators=(",", ":")).encode()))
    page = Template(_asset("page.html"))
    return page.substitute(policy=policy, style=style, script=script, run=packed.decode())


def _asset(name: str) -> str:
    return files("localcolor.report").joinpath("assets", name).read_text(encoding="utf-8")


def _digest(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
