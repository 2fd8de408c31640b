"""`localcolor generate`."""

from collections.abc import Callable
from typing import Any

import click

from localcolor.families.generators import FAMILIES, FLAGS, NUMBERS, Shape, generate, shape_for


def shape_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add one option per field of `Shape` but the seed. Those not given arrive as `None`."""
    for flag, text in reversed(FLAGS.items()):
        command = click.option(f"--{flag}", flag_value=True, default=None, help=text)(command)
    for option, (least, text) in reversed(NUMBERS.items()):
        default = getattr(Shape, option)
        text += "" if default is None else f"  [default: {default}]"
        flags = ["-n", "--n", "--vertices"] if option == "n" else [f"--{option}"]
        kind, metavar = (float, "SHARE") if least is None else (int, "N")
        command = click.option(*flags, option, type=kind, metavar=metavar, help=text)(command)
    return command


_LIST = "\b\nFamilies:\n" + "\n".join(f"  {name:16} {f.summary}" for name, f in FAMILIES.items())


@click.command("generate", epilog=_LIST)
@click.argument("family", type=click.Choice(list(FAMILIES)), metavar="FAMILY")
@shape_options
@click.option("--seed", type=int, default=0, show_default=True, help="For the random families.")
@click.option("--out", default="-", metavar="FILE", help="By extension.  [default: print DIMACS]")
def command(family: str, seed: int, out: str, **options: Any) -> None:
    """Make a graph: planted almost-cliques, a usual family, or a small real one."""
    from localcolor.files.graphs.writers import check_graph_path, write_graph

    shape = shape_for(family, options, seed)
    check_graph_path(out)
    write_graph(out, generate(family, shape))
