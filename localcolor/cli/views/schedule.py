"""The schedules as a table, and which is shorter."""

from collections.abc import Iterator
from typing import Any

from rich.table import Table

from localcolor.auditing.schedules import SEARCHED
from localcolor.cli.terminal import console, table
from localcolor.model.wording import many

_BOTH = ("hss", "beps")


def show_schedules(found: dict[str, Any]) -> None:
    out = console()
    for heading, text in _heading(found):
        out.print(f"{heading + ':':16}{text}")
    out.print()
    out.print(_table(found))
    out.print()
    for text in _verdict(found):
        out.print(text)


def _heading(found: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "Size", f"n = {found['n']}, Δ = {found['max_degree']}"
    yield "Constants", f"{found['constants']}, ε = {found['epsilon']}"
    if gate := found["gate"]:
        state = "open" if gate["open"] else "closed, so hss runs as beps"
        yield "Gate", f"{state}: ε⁴Δ = {gate['left']}, K ln n = {gate['right']:.4g}"
    yield "Residual Δ′", ", ".join(f"{found[name]['residual_degree']} in {name}" for name in _BOTH)
    finish = found["finish"]
    if iterations := found["hss"]["finish_iterations"]:
        sizes = many(found["component"], "vertex", "vertices")
        finish += f", {many(iterations, 'iteration')} for components of {sizes}"
    yield "Finish", finish


def _table(found: dict[str, Any]) -> Table:
    made = table("Rounds", *(f">{name}" for name in (*_BOTH, "trial")))
    sides, plain = [found[name] for name in _BOTH], found["trial"]["rounds"]

    def add(title: str, *rounds: int, style: str | None = None) -> None:
        made.add_row(title, *(f"{count:,}" for count in rounds), style=style)

    for phase in sides[0]["phases"]:
        if phase == "deterministic":
            add("before the finish", *(side["before_finish"] for side in sides), style="bold")
        add(phase, *(side["phases"][phase] for side in sides))
    add("total", *(side["rounds"] for side in sides), plain, style="bold")
    add("if shattering fails", *(side["certain_rounds"] for side in sides))
    return made


def _against(found: dict[str, Any], name: str) -> str:
    saved = found[name]["rounds"] - found["hss"]["rounds"]
    by = f"{'shorter' if saved > 0 else 'longer'} than {name} by {many(abs(saved), 'round')}"
    return by if saved else f"as long as {name}"


def _verdict(found: dict[str, Any]) -> Iterator[str]:
    yield f"hss is {_against(found, 'beps')}."
    here, squared = found["crossover"].values()
    yield f"At this n, hss is shorter than beps {_from(here, 'at no Δ')}."
    yield f"With n = Δ², hss is shorter than beps {_from(squared, f'at no Δ up to 1e{SEARCHED}')}."
    yield f"hss is {_against(found, 'trial')}."
    yield "The rounds of trial are a textbook bound, which fails with probability at most 1/n."
    if not found["gate"]:
        yield "These constants fix the trials, so nothing promises that the survivors shatter."


def _from(exponent: int | None, never: str) -> str:
    return never if exponent is None else f"from Δ = 1e{exponent}"
