"""A call, and the direct run on the explicit graph that it must equal."""

from itertools import combinations

import networkx as nx

import localcolor
from protocol.catalog import ALGORITHMS

KINDS = {
    "network": {},
    "subgraph": {"among": True},
    "square": {"distance": 2},
    "cube": {"distance": 3},
    "line": {"edges": True},
    "strong": {"edges": True, "distance": 2},
    "all": {"among": True, "edges": True, "distance": 2},
}


def names(u, v):
    """Whether u names v. It is not symmetric."""
    return (3 * u + v) % 5 > 0


def called(graph, program, kind, delays, seed=0, run=None, **arguments):
    """Vertex v of the graph on 0..n-1 makes its call in round `delays[v]`."""
    keywords = KINDS[kind] | arguments

    async def caller(node):
        await node.sleep_until(delays[node.id])
        among = [u for u in node.neighbors if names(node.id, u)] if "among" in keywords else None
        node.commit(await localcolor.call(node, program, **keywords | {"among": among}))

    return localcolor.simulate(graph, caller, seed=seed, max_rounds=2**62, **run or {})


def explicit(graph, kind):
    """The guests' graph, labeled by their IDs, and the bounds that they are told."""
    keywords, n = KINDS[kind], len(graph)
    degree, space = max((d for _, d in graph.degree), default=0), n
    guests = nx.Graph(graph)
    if "among" in keywords:
        guests.remove_edges_from([e for e in graph.edges if not (names(*e) and names(*e[::-1]))])
    if "edges" in keywords:
        guests = nx.relabel_nodes(nx.line_graph(guests), lambda e: min(e) * space + max(e))
        n, degree, space = n * degree // 2, max(0, 2 * degree - 2), space**2
    if k := keywords.get("distance"):
        far = dict(nx.all_pairs_shortest_path_length(guests, k))
        guests.add_edges_from((u, v) for u, v in combinations(guests, 2) if v in far[u])
        degree = max(0, min(n - 1, sum(degree * (degree - 1) ** i for i in range(k))))
    return guests, {"n": n, "max_degree": degree, "id_space": space}


def direct(graph, program, kind, seed=0, **options):
    """The outputs, in the form in which a call returns them, and the rounds."""
    guests, known = explicit(graph, kind)
    outputs, rounds = {}, 0
    if guests:
        options |= {"seed": seed, "ids": {v: v for v in guests}, "streams": "by-id", "known": known}
        if program in ALGORITHMS:
            run = localcolor.color(guests, program, palettes="deg+1", **options)
            outputs, rounds = run.coloring, run.rounds
        else:
            run = localcolor.simulate(guests, program, **options)
            outputs, rounds = run.outputs, run.rounds
    if "edges" in KINDS[kind]:
        by_edge, outputs = outputs, {v: {} for v in graph}
        for edge, output in by_edge.items():
            u, v = divmod(edge, len(graph))
            if str(program).startswith("matching") and output is not None:
                output = divmod(output, len(graph))  # The partner is an edge, named by its ends.
            outputs[u][v] = outputs[v][u] = output
    return outputs, rounds


def real_rounds(kind, virtual):
    """The most that the manual allows a call that all vertices reach together."""
    keywords = KINDS[kind]
    hops = keywords.get("distance", 1) + ("edges" in keywords)
    return hops * virtual + hops - 1 + ("edges" in keywords) + ("among" in keywords)
