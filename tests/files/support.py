"""Helpers for the tests of files. Graphs are compared as sets of labels and of edges."""

import networkx as nx
import pytest
from hypothesis import strategies as st

from localcolor.files.graphs.loading import load_graph
from localcolor.files.text.options import ReadOptions
from localcolor.model.errors import InputError
from localcolor.model.graph import from_networkx
from localcolor.model.result import AlmostClique, Result

AWKWARD = ["007", "7", "C#", "NA", "#tag", "New York", "Zoë", "東京", "a,b", 'say "hi"', "x;y", "%"]
labels = st.sampled_from([*AWKWARD, "source", "target", "c", "p"]) | st.text(min_size=1, max_size=6)


@st.composite
def graphs(draw, labels=labels):
    names = draw(st.lists(labels, unique=True, min_size=1, max_size=9))
    graph = nx.empty_graph(names)
    pairs = st.tuples(st.sampled_from(names), st.sampled_from(names))
    graph.add_edges_from((u, v) for u, v in draw(st.lists(pairs, max_size=20)) if u != v)
    return graph


def shape(graph):
    graph = graph if isinstance(graph, nx.Graph) else graph.to_networkx()
    edges = {frozenset(map(str, edge)) for edge in graph.edges() if edge[0] != edge[1]}
    return set(map(str, graph)), edges


def sketch(text):
    """The shape of `a-b b-c d`, where `_` stands for a space."""
    parts = [[end.replace("_", " ") for end in part.split("-")] for part in text.split()]
    edges = {frozenset(part) for part in parts if len(part) == 2}
    return {end for part in parts for end in part}, edges


def own(graph):
    return from_networkx(graph)[0]


def saved(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(folder, name, content, **options):
    """The shape of the graph in a file with this content, and its notes as one text."""
    graph, notes = load_graph(saved(folder, name, content), ReadOptions(**options))
    return shape(graph), "\n".join(notes).replace(str(folder), "")


def reading(folder, name, content, **options):
    return load_graph(saved(folder, name, content), ReadOptions(**options))[0].reading


def refusal(folder, name, content, **options):
    with pytest.raises(InputError) as caught:
        load(folder, name, content, **options)
    assert name in str(caught.value)
    return str(caught.value).replace(str(folder), "")


def result_of(graph, color=lambda number: number + 1):
    """A result with networkx's greedy coloring, and the first two vertices as an almost-clique."""
    greedy = nx.greedy_color(graph.to_networkx())
    return Result(
        algorithm="hss",
        seed=0,
        rounds=graph.n,
        active_rounds=graph.n,
        messages=0,
        phases=(),
        almost_cliques=(AlmostClique(graph.labels[0], tuple(graph.labels[:2])),),
        coloring={label: color(greedy[label]) for label in graph.labels},
        phase_of=dict.fromkeys(graph.labels, "dense"),
        round_of={label: at for at, label in enumerate(graph.labels, 1)},
        notes=(),
        details={},
        _graph=graph,
    )
