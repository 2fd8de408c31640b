"""Moved to `actors.process`."""

from actors.process import collector_paused

__all__ = ["collector_paused"]
