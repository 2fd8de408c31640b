"""The JSON Lines log of a run: writing it and reading it."""

from collections.abc import Callable

FORMAT_VERSION = 1

Sink = Callable[[list[bytes]], None]
"""Takes pieces of a log, each one or more whole lines. `start` and `end` come alone."""
