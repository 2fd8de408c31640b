"""Small runs that between them write every event, field and kind of message."""

from typing import NamedTuple

import networkx as nx

from tests.harness import generated

PROGRAMS = '''
import os, signal

from localcolor import call, steps


async def by_id(node):
    """Greedy in order of ID, with events that borrow the names of built-in ones."""
    node.log("election", mood="calm", by=node.id, nested={"a": [1, 2.5, None]})
    node.log("permutation", permutation=7)
    node.log("round", round="mine")
    taken = []
    while len(taken) < sum(other < node.id for other in node.neighbors):
        taken += [color for sender, color in await node.wait_for_mail() if sender < node.id]
    color = next(color for color in node.input if color not in taken)
    node.commit(color)
    node.broadcast(color)


async def degrees(node):
    node.commit("soon", provisional=True)
    node.broadcast("hello")
    node.commit({"heard": len(await node.end_round()), "huge": 2**70 + 1})


async def crashes(node):
    node.broadcast(0)
    await node.end_round()
    node.commit(1 // (node.id - 3))


async def improper(node):
    node.commit(1)


async def waits(node):
    await node.wait_for_mail()


async def needs_mail(node):
    node.broadcast(node.id)
    [(_, least), _, _] = await node.end_round()
    node.commit(least)


async def spins(node):
    node.broadcast(0)
    await node.end_round()
    while True:
        await node.end_round()


async def echoes(node, extra=None):
    node.show({"root": node.id, "depth": 0})
    node.mark(node.neighbors[0], "tree")
    node.mark(node.neighbors[0], None)
    node.log("drop", neighbor=node.neighbors[0])
    node.commit([type(node.input).__name__, node.input, type(extra).__name__, extra])


@steps.variant
async def noisy(state):
    """The paper's steps, and events that borrow the names of theirs."""
    state.node.log("permutation", permutation=7)
    state.node.log("almost_clique", mood="calm")
    await steps.decompose(state)
    await steps.initial_step(state)
    await steps.dense_steps(state)
    await steps.sparse_phase(state)
    await steps.residual_phase(state)


@steps.variant
async def only_the_residual_phase(state):
    await steps.residual_phase(state)


async def calls(node):
    await node.sleep_until(node.id)
    await call(node, only_the_residual_phase, among=node.neighbors[1:], rounds=9)
    node.commit(await call(node, "trial", distance=2))


async def signals(node):
    """Sends its own process the signal that the environment names, in round 3."""
    while node.round < 9:
        node.broadcast(node.round)
        await node.end_round()
        if (node.id, node.round) == (0, 3) and "SIGNAL" in os.environ:
            signal.raise_signal(getattr(signal, os.environ["SIGNAL"]))
    node.commit(node.id + 1)
'''


class Run(NamedTuple):
    graph: nx.Graph
    algorithm: str
    options: dict


def _relayed():
    """Three almost-cliques. The first vertex of each misses the last, which so needs a relay."""
    graph = nx.disjoint_union_all([nx.complete_graph(22)] * 3)
    graph.remove_edges_from([(0, 21), (22, 43), (44, 65)])
    graph.add_edges_from((v, v + 22) for v in range(11))
    graph.add_edges_from((v, v + 33) for v in range(11, 22))
    graph.add_edges_from((v, v + 22) for v in range(33, 44))
    graph.add_edges_from([(22 + 22, 66), (66, 67), (67, 68), (68, 66)])
    graph.add_node(69)
    return graph


def _named(graph):
    names = [f"shade {number}" for number in range(30)] + [7, 2**70 + 1]
    return {v: names[v % 5 :][-(graph.degree(v) + 1 + v % 3) :] for v in graph}


CLIQUES = _relayed()
SPARSE = generated("gnp", n=30, degree=6)
SMALL = nx.petersen_graph()
_LARGER = generated("gnp", n=80, degree=5)
_LOUD = {"log_messages": True}
RUNS = {
    "hss": Run(CLIQUES, "hss", {"alpha": 0.2, "seed": 1, **_LOUD}),
    "hss, gamma 1": Run(CLIQUES, "hss", {"gamma": 1, "palettes": "deg+1", "seed": 3}),
    "hss-fast": Run(CLIQUES, "hss-fast", {"compact": True, "seed": 1, **_LOUD}),
    "paper, closed": Run(SMALL, "hss", {"constants": "paper"}),
    "paper, open": Run(nx.complete_graph(12), "hss", {"constants": "paper", "epsilon": 0.19}),
    "named": Run(SMALL, "hss", {"palettes": _named(SMALL), "precolor": {0: 7}, "compact": True}),
    "given outside": Run(
        SMALL, "trial", {"precolor": {1: "red", 3: 2}, "measure_bits": 1, **_LOUD}
    ),
    "silent": Run(
        generated("gnp", n=48, degree=8),
        "beps",
        {"trials": 0, "finish": "rozhon-ghaffari", **_LOUD},
    ),
    "gathered": Run(SPARSE, "beps", {"trials": 0, **_LOUD}),
    "rounded": Run(nx.complete_graph(12), "beps", {"trials": 0, "gather": 4, **_LOUD}),
    "curves": Run(_LARGER, "barenboim", _LOUD),
    "rounded early": Run(SMALL, "ghaffari-kuhn", {}),
    "contents": Run(SMALL, "trial", {"log_contents": True, "ids": "random:2^200"}),
    "synchronized": Run(SMALL, "trial", {"loss": 0.2, "delay": 1, "synchronizer": True}),
    "hnt": Run(generated("planted", count=2, size=24), "hnt", _LOUD),
    "hnt, sparse": Run(generated("regular", n=60, degree=6), "hnt", _LOUD),
    "vast": Run(SMALL, "goldberg-plotkin", {"ids": "random:2^90", **_LOUD}),
    "clusters": Run(nx.lollipop_graph(8, 6), "network-decomposition", _LOUD),
    **{name: Run(SMALL, name, _LOUD) for name in ("luby", "johansson", "gps-forests")},
    "bek": Run(nx.cycle_graph(40), "bek", {}),
    "locally-sparse": Run(SPARSE, "locally-sparse", {}),
    "multi-trial": Run(SPARSE, "multi-trial", {}),
    "jones-plassmann": Run(SPARSE, "jones-plassmann", _LOUD),
    "linial-kw": Run(nx.cycle_graph(40), "linial-kw", _LOUD),
    "linial-beg": Run(nx.cycle_graph(40), "linial-beg", _LOUD),
    "long": Run(nx.complete_graph(45), "jones-plassmann", {}),
    "look-alikes": Run(nx.path_graph([1, "1", 10, "1#1", (0, "a"), "\x1b[2J\n[b]"]), "hss", {}),
    "empty": Run(nx.Graph(), "hss", {}),
}
