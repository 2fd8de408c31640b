from dataclasses import replace

import networkx as nx
import pytest

from localcolor.model.graph import from_networkx
from localcolor.model.problem import default_problem
from localcolor.model.verification import judged


@pytest.mark.parametrize(
    ("colors", "misfits"),
    [
        ([7, 1, 2], {}),
        ([1, 7, 2], {}),
        ([7, 1, 3], {2: "vertex 2 changed its color needlessly"}),
        ([7, 8, 2], {1: "vertex 1 took 8, which is not in its palette"}),
    ],
)
def test_a_repair_keeps_old_colors_even_outside_the_default_palette(colors, misfits):
    problem = default_problem(from_networkx(nx.path_graph(3))[0])
    assert judged(replace(problem, old={0: 7, 1: 7, 2: 2}), colors).misfits == misfits
