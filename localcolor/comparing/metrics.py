"""What tables and plots can show of a run. Light enough for `--help` to import."""

from typing import NamedTuple


class Metric(NamedTuple):
    title: str
    decimals: int | None = 1
    """`None` leaves them to the size of the values."""
    label: str = ""
    """For a plot's axis, where the title says too little."""


METRICS = {
    "rounds": Metric("Rounds"),
    "active_rounds": Metric("Active rounds"),
    "mean_commit_round": Metric("Mean commit round", 2, "mean round of commit"),
    "virtual_rounds": Metric("Virtual rounds"),
    "physical_rounds": Metric("Physical rounds"),
    "messages": Metric("Messages", 0),
    "physical_messages": Metric("Physical messages", 0),
    "colors": Metric("Colors"),
    "solution_size": Metric("Solution size"),
    "changed": Metric("Changed", label="changed colors"),
    "bits": Metric("Bits", 0),
    "largest_message": Metric("Largest message", 0, "largest message, in bits"),
    "valid": Metric("Valid runs", label="share of valid runs"),
    "conflicts": Metric("Conflicts", label="edges in conflict"),
    "uncolored": Metric("Uncolored", label="uncolored vertices"),
    "failed": Metric("Failed", label="failed vertices"),
    "crashed": Metric("Crashed", label="crashed vertices"),
    "seconds": Metric("Seconds", 2, "CPU seconds"),
}
TAILS = {"median": "Median", "p95": "95%", "max": "Max"}
TABLE_HEADERS = (
    "Algorithm",
    "Problem",
    "Unfinished",
    *TAILS.values(),
    *(m.title for m in METRICS.values()),
)
DAMAGE = ("valid", "conflicts", "uncolored", "failed")
STATISTICS = {"mean": "mean", "median": "median", "p95": "95th percentile", "max": "maximum"}
DEFAULT_ALGORITHMS = "hss,hss-fast,trial,multi-trial,jones-plassmann"
TIMEOUT_OF_ALL = 60


def metric_named(name: str) -> Metric:
    """A built-in one, or the user's own."""
    return METRICS.get(name) or Metric(name, None, name)
