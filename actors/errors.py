"""The ways in which a run can end early."""

from collections.abc import Sequence

_LONGEST_QUOTE = 500


class RunError(RuntimeError):
    """A run ended without a result. The command exits with status 1.

    The message names vertices by ID until `relabel` is called: `{0}` in the template stands for
    `vertices[0]`, and so on. `detail` is appended as it is.
    """

    timed_out = False

    def __init__(
        self, template: str, vertices: Sequence[int] = (), round: int = 0, detail: str = ""
    ) -> None:
        super().__init__(template, tuple(vertices), round, detail)
        self.round = round
        self.vertices = tuple(vertices)
        """The IDs that the message names, the culprit first. Empty if it names none."""
        self._names: list[str] = [_quoted(vertex) for vertex in vertices]

    def relabel(self, names: Sequence[str]) -> None:
        for at, vertex in enumerate(self.vertices):
            if isinstance(vertex, int) and 0 <= vertex < len(names):
                self._names[at] = names[vertex]

    def reworded(self, before: str = "", after: str = "") -> "RunError":
        """The same error, with more text. `before` becomes part of the template."""
        template, vertices, round, detail = self.args
        error = type(self)(before + template, vertices, round, detail + after)
        error.__cause__ = self.__cause__
        return error

    def __str__(self) -> str:
        template, _, _, detail = self.args
        return f"{template.format(*self._names, round=self.round)}{detail}"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


class ModelError(RunError):
    """A vertex program broke a rule of the model."""


class Crash(RunError):
    """What became of a vertex that the run's faults stopped. It is recorded, and never raised."""


def _quoted(value: object) -> str:
    """A program may give anything in place of an ID, even a number too long to print."""
    try:
        return shortened(repr(value))
    except Exception:
        return f"a value of type {type(value).__name__}"


def shortened(text: str) -> str:
    """A program's own text, at a length that an error can quote."""
    rest = len(text) - _LONGEST_QUOTE
    return f"{text[:_LONGEST_QUOTE]}… ({rest:,} more characters)" if rest > 0 else text
