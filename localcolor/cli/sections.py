"""Long lists of options under headings, with those that most runs need first."""

import click

from localcolor.model.run_options import FAULTS, LIMITS, MAIN, OUTPUT, PROBLEM, RUN_OPTIONS, TOLD

_SECTIONS = {
    MAIN: "algorithm algorithms inputs check vary seeds out resume log report",
    "Tables and figures": "latex plot metrics against statistic interval",
    "Generated graphs": "family sizes graph_seed fresh_graphs n degree p count size missing "
    "external background side oriented weights",
    PROBLEM: "palettes precolor repair",
    TOLD: "",
    OUTPUT: "as_json verbose verbose_vertex verbose_event",
    "Constants": "",
    FAULTS: "",
    LIMITS: "",
    "Other options": "workers jobs help",
}
"""The headings in order, each with the commands' own options. Run options name their heading."""
_THE_REST = "Reading the graph"


class Sectioned(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        records = {option.name: option.get_help_record(ctx) for option in options}
        sections = {
            heading: [records.pop(name, None) for name in names.split()]
            for heading, names in _SECTIONS.items()
        }
        for name, declared in RUN_OPTIONS.items():
            sections[declared.section].append(records.pop(name, None))
        for heading, rows in (sections | {_THE_REST: list(records.values())}).items():
            if shown := list(filter(None, rows)):
                with formatter.section(heading):
                    formatter.write_dl(shown)
