"""A comparison as text: one table per graph, and what the runs had to say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from localcolor.cli.terminal import console, table
from localcolor.comparing.runs import Series, distinct
from localcolor.comparing.tables import legend, tables_of
from localcolor.model.wording import listing, many, plain


def show_tables(series: Sequence[Series], metrics: Sequence[str], level: float | None) -> None:
    out = console()
    for each in tables_of(series, metrics, level):
        out.print(each.title, style="bold")
        reading = each.instance.reading
        out.print(f"Read as {plain(reading)}\n" if reading else "")
        filled = {header: _aligned(cells) for header, cells in each.columns.items() if any(cells)}
        for part in _side_by_side(filled, out.width - max(map(len, ["Algorithm", *each.labels]))):
            made = table("Algorithm", *(">" * (header != "Problem") + header for header in part))
            made.collapse_padding = True
            for label, *cells in zip(each.labels, *part.values(), strict=True):
                if any(cells):
                    made.add_row(label, *cells)
            out.print(made)
            out.print()
    out.print("\n".join(filter(None, [legend(series, metrics, level), _verdict(series)])))


def _aligned(cells: list[str]) -> list[str]:
    """Pad the deviations on the left, so that the signs of a right-aligned column line up."""
    parts = [cell.partition(" ± ") for cell in cells]
    width = max(len(deviation) for _, _, deviation in parts)
    return [f"{mean}{sign}{rest:>{width}}" if sign else mean for mean, sign, rest in parts]


def _side_by_side(columns: dict[str, list[str]], room: int) -> list[dict[str, list[str]]]:
    """As many columns as fit in one table. The others go into further tables below it."""
    parts: list[dict[str, list[str]]] = []
    left = 0
    for header, cells in columns.items():
        width = 2 + max(map(len, [header, *cells]))
        if width > left:
            parts.append({})
            left = room - 1
        parts[-1][header] = cells
        left -= width
    return parts


def _verdict(series: Sequence[Series]) -> str:
    runs = [run for each in distinct(series) for run in each.runs.values() if run.valid is not None]
    coloring = all(each.problem == "coloring" for each in series)
    noun = "coloring" if coloring else "solution"
    if damaged := sum(not run.valid for run in runs):
        return f"Faults left {damaged:,} of {many(len(runs), 'run')} without a valid {noun}."
    if any(run.crashed for run in runs):
        were = "were colored properly" if coloring else "had valid outputs"
        return f"The vertices that did not crash {were} in every run that ended."
    if any(each.failures for each in series):
        return f"The {noun}s of the runs that ended were verified." if runs else "No run ended."
    return f"Every {noun} was verified."


def notes_of(series: Sequence[Series]) -> Iterator[str]:
    """Each note once. It names its graphs, unless it holds for all, and its algorithms."""
    places: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for each in series:
        for text in (text for run in each.runs.values() for text in run.notes):
            places[text][each.instance.name] = None
    graphs = len({each.instance for each in series})
    without_effect: defaultdict[str, list[str]] = defaultdict(list)
    for text, names in places.items():
        option, words, algorithm = text.partition(" has no effect on ")
        if words:
            without_effect[option + words].append(algorithm.removesuffix("."))
        else:
            yield text if len(names) == graphs else f"{', '.join(names)}: {text}"
    for start, algorithms in without_effect.items():
        yield f"{start}{listing(algorithms)}."
