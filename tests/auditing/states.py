"""Observed states for the checks, real ones and broken ones."""

import networkx as nx
from hypothesis import strategies as st

from localcolor.auditing.findings import PaperClaim, judge
from localcolor.auditing.ground_truth import Decomposition, DenseVerdict, Elected, GroundTruth
from localcolor.auditing.runner import observe
from localcolor.files.colors.palettes import make_problem
from localcolor.model.graph import from_networkx
from localcolor.model.run_options import Settings
from tests.harness import generated


def problem_of(graph, palettes=None, precolor=None):
    """The labels of `graph` must be 0..n-1, so that they are the IDs."""
    return make_problem(from_networkx(graph)[0], palettes, precolor)


def ground_of(graph, **settings):
    return GroundTruth(problem_of(graph), Settings(**settings))


def observed(graph, palettes=None, precolor=None, **options):
    """The ground truth and the trace of a real run."""
    problem, settings = problem_of(graph, palettes, precolor), Settings(**options)
    return GroundTruth(problem, settings), observe(problem, settings)[1]


def planted(**knobs):
    knobs = {"count": 3, "size": 24, "missing": 0.01, "background": 20, "degree": 4} | knobs
    return nx.relabel_nodes(generated("planted", **knobs), lambda label: int(label) - 1)


def claiming(*cliques):
    """A decomposition in which the given sets take themselves for almost-cliques."""
    elections = {v: Elected(min(clique), len(clique)) for clique in cliques for v in clique}
    return Decomposition(dict.fromkeys(elections, DenseVerdict(True, 0)), elections)


def finding(checks, name, *state):
    """What the check that is registered under `name` makes of a state."""
    claim: PaperClaim = next(claim for claim in checks if claim.name == name)
    return judge(claim, checks[claim](*state), "nothing to measure")


@st.composite
def near_threshold(draw):
    """One or two dense blocks, in which some vertices are dense and others just miss it."""
    sizes = [draw(st.integers(12, 22))] * draw(st.integers(1, 2))
    inside, across = draw(st.sampled_from([0.93, 0.97, 1])), draw(st.sampled_from([0, 0.02]))
    return nx.Graph(nx.random_partition_graph(sizes, inside, across, draw(st.integers(0, 999))))
