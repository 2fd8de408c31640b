"""The process that `graphviz` starts. It reads standard input, and writes lines of JSON."""

import json
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress


def parse() -> None:
    """One DOT graph: whether it is directed, and its own attributes, its nodes and its edges."""
    from pygraphviz import AGraph

    graph = AGraph()
    graph.read(sys.stdin.buffer)
    try:
        nodes = graph.nodes()
    except TypeError:  # Graphviz has dropped a node's name.
        return print(json.dumps(None))
    index_of = {node: index for index, node in enumerate(nodes)}
    node_keys, edge_keys = list(graph.node_attr), list(graph.edge_attr)
    ends: list[int] = []
    edge_rows = []
    for edge in graph.out_edges_iter():
        ends += index_of[edge[0]], index_of[edge[1]]
        if edge_keys:
            edge_rows.append(_filled(edge.attr, edge_keys))
    found = {
        "directed": graph.is_directed(),
        "attributes": _filled(graph.graph_attr, graph.graph_attr),
        "ids": nodes,
        "vertices": [_filled(node.attr, node_keys) for node in nodes],
        "ends": ends,
        "edges": edge_rows,
    }
    return print(json.dumps(found))


def _filled(attributes: Mapping[str, str], keys: Iterable[str]) -> dict[str, str]:
    """Asking by key also gives the defaults, which a node's or an edge's own list leaves out."""
    return {key: value for key in keys if (value := attributes[key])}


def lay_out() -> None:
    """For each DOT text and engine, the positions of the nodes 0, 1 and so on."""
    from pygraphviz import AGraph

    for text, engine in json.load(sys.stdin):
        lines = AGraph(string=text).draw(format="plain", prog=engine).split(b"\n")
        nodes = (line.split() for line in lines if line.startswith(b"node "))
        found = {int(words[1]): (float(words[2]), float(words[3])) for words in nodes}
        print(json.dumps([found[node] for node in sorted(found)]), flush=True)


def _limit(memory: int, seconds: int) -> None:
    import pygraphviz  # noqa: F401  # Loading it is not charged to the limit on memory.

    with suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        from resource import RLIMIT_CORE, RLIMIT_CPU, RLIMIT_DATA, setrlimit

        for kind, limit in (RLIMIT_CORE, 0), (RLIMIT_CPU, seconds), (RLIMIT_DATA, memory):
            setrlimit(kind, (limit, limit))


if __name__ == "__main__":
    _limit(int(sys.argv[2]), int(sys.argv[3]))
    {"parse": parse, "lay_out": lay_out}[sys.argv[1]]()
