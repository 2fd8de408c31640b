"""A called program is told only upper bounds, has wide IDs, and palettes 1..deg+1."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from protocol.catalog import ALGORITHMS
from tests.harness import colored

FINISHES = ["ghaffari-kuhn", "rozhon-ghaffari", "network-decomposition"]
CASES = [(name, {}) for name in ALGORITHMS if not name.startswith("hss")]
CASES += [("beps", {"trials": 0, "gather": 0, "finish": finish}) for finish in FINISHES]


@pytest.mark.parametrize(("name", "options"), CASES, ids=str)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(
    size=st.integers(1, 9),
    density=st.sampled_from([0, 0.4, 1]),
    spare=st.sampled_from([0, 1, 40]),
    seed=st.integers(0, 99),
)
def test_loose_bounds_do_no_harm(name, options, size, density, spare, seed):
    graph = nx.gnp_random_graph(size, density, seed)
    known = {"n": size + spare**3, "max_degree": max(d for _, d in graph.degree) + spare}
    colored(graph, name, known=known, ids="random:2^128", palettes="deg+1", seed=seed, **options)
