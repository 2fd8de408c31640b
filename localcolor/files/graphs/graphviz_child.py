"""The process that `graphviz` starts. It reads standard input, and writes lines of JSON."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any


def parse() -> None:
    """One DOT graph: whether it is directed, and its own attributes, its nodes and its edges."""
    from pygraphviz import graphviz

    graph = graphviz.agread(sys.stdin.buffer, None)
    keys: dict[int, list[bytes]] = {}
    for kind in graphviz.AGRAPH, graphviz.AGNODE, graphviz.AGEDGE:
        symbol, keys[kind] = None, []
        with suppress(StopIteration):
            while symbol := graphviz.agnxtattr(graph, kind, symbol):
                keys[kind].append(graphviz.agattrname(symbol))

    def attributes(item: Any, kind: int) -> dict[str | None, str | None]:
        return {_text(k): _text(value) for k in keys[kind] if (value := graphviz.agget(item, k))}

    nodes = list(_walk(graphviz.agfstnode(graph), graphviz.agnxtnode, graph))
    index_of = {int(node): index for index, node in enumerate(nodes)}
    ends: list[int] = []
    edge_rows = []
    for index, node in enumerate(nodes):
        for edge in _walk(graphviz.agfstout(graph, node), graphviz.agnxtout, graph):
            ends += index, index_of[int(graphviz.aghead(edge))]
            if keys[graphviz.AGEDGE]:
                edge_rows.append(attributes(edge, graphviz.AGEDGE))
    found = {
        "directed": bool(graphviz.agisdirected(graph)),
        "attributes": attributes(graph, graphviz.AGRAPH),
        "ids": [_text(graphviz.agnameof(node)) for node in nodes],
        "vertices": [attributes(node, graphviz.AGNODE) for node in nodes],
        "ends": ends,
        "edges": edge_rows,
    }
    print(json.dumps(found))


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


def _walk(item: Any, following: Callable[[Any, Any], Any], graph: Any) -> Iterator[Any]:
    while item is not None:
        yield item
        item = following(graph, item)


def _text(value: bytes | None) -> str | None:
    return None if value is None else value.decode(errors="replace")


if __name__ == "__main__":
    _limit(int(sys.argv[2]), int(sys.argv[3]))
    {"parse": parse, "lay_out": lay_out}[sys.argv[1]]()
