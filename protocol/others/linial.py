"""Linial's reduction of the IDs to O(Δ²) classes, and three ways from there to Δ+1 colors."""

from actors.node import Node
from protocol.basics.classes import Classes, additive_span, linial_span, log_skip
from protocol.basics.parameters import Parameters
from protocol.words import PhaseWords, Round, Words


async def linial(node: Node, parameters: Parameters) -> None:
    """One class per round."""
    classes = await Classes.of_reduced_ids(node)
    await classes.sweep(parameters.uniform_palettes)


async def linial_kw(node: Node, parameters: Parameters) -> None:
    """Kuhn and Wattenhofer's halving. The sweep does the last halving's work."""
    classes, degree = await Classes.of_reduced_ids(node), node.max_degree
    node.phase, target = "reduction", 2 * (degree + 1)
    log_skip(node, "reduction", lambda ids: linial_span(ids, degree).classes > target)
    await classes.halve(target)
    await classes.sweep(parameters.uniform_palettes)


async def linial_beg(node: Node, parameters: Parameters) -> None:
    """Barenboim, Elkin and Goldenberg's additive reduction, to about 2Δ classes."""
    classes, degree = await Classes.of_reduced_ids(node), node.max_degree
    node.phase = "reduction"
    log_skip(
        node,
        "reduction",
        lambda ids: additive_span(linial_span(ids, degree).classes, degree).rounds,
    )
    await classes.additive()
    await classes.sweep(parameters.uniform_palettes)


def _reduction(round: Round) -> PhaseWords:
    if round.program == "linial-beg":
        return PhaseWords(
            "Fewer classes, by adding",
            "Each vertex reads its class as a pair (a, b), and tries b as its new class. While a "
            "neighbor has the same, it adds a to b, modulo a prime, and tries again.",
        )
    return PhaseWords(
        "Fewer classes, by halving",
        "The classes form blocks of 2(Δ+1). In each block, those of the upper half take turns to "
        "move to a class of the lower half that no neighbor holds, and say so.",
    )


WORDS = Words(phases={"reduction": _reduction})
