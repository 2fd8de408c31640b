"""What went wrong on the links in a whole run, and what the synchronizer paid to hide it."""

from collections import Counter

from localcolor.logs.reader import Line
from localcolor.logs.schema import is_link_fault
from localcolor.model.wording import listing, many


def is_hidden(line: Line) -> bool:
    """Whether the synchronizer hid this fault. There are too many such to tell each."""
    return is_link_fault(line) and "physical_round" in line


def faults_line(header: Line, events: Counter[str]) -> str:
    unit = "physical message" if header["settings"].get("synchronizer") else "message"
    counts = [
        f"{many(events['drop'], unit)} lost" * bool(events["drop"]),
        f"{many(events['delay'], unit)} delayed" * bool(events["delay"]),
        f"{many(events['crash'], 'vertex', 'vertices')} crashed" * bool(events["crash"]),
        f"{many(events['fail'], 'vertex', 'vertices')} failed" * bool(events["fail"]),
    ]
    return listing(list(filter(None, counts))) or "none happened"


def synchronizer_line(ending: Line) -> str | None:
    if not {"physical_rounds", "physical_messages", "messages"} <= ending.keys():
        return None
    return (
        f"{many(ending['physical_rounds'], 'physical round')} and "
        f"{many(ending['physical_messages'], 'physical message')} carried "
        f"{many(ending['rounds'], 'round')} and {many(ending['messages'], 'message')}"
    )
