"""Each deterministic algorithm's own invariants, read from real runs' logs, and its growth."""

import math
from collections import Counter, defaultdict
from functools import partial
from itertools import permutations
from random import Random

import networkx as nx
import pytest

from protocol.basics.classes import linial_span
from protocol.finish.slots import slot_step
from protocol.others import barenboim, bek, goldberg_plotkin, gps_bits, gps_forests
from tests.harness import events, logged


class Trace:
    """A run with known IDs of so many bits."""

    def __init__(self, graph, algorithm, bits):
        random = Random(bits)
        self.graph, self.delta = graph, max(degree for _, degree in graph.degree)
        self.ids = (
            dict(zip(graph, random.sample(range(2**bits), len(graph)), strict=True))
            if bits < 60
            else {v: random.getrandbits(bits) for v in graph}
        )
        self.ids[0], self.space = 2**bits - 1, 2**bits
        self.result, self.lines = logged(graph, algorithm, ids=self.ids)
        self.rounds = {phase.name: phase.rounds for phase in self.result.phases}

    def of(self, event, phase=None):
        found = defaultdict(list)
        for line in events(self.lines, event):
            if phase in (None, line["phase"]):
                found[int(line["vertex"])].append(line)
        return found

    def classes_at(self, rounds):
        """For each of the ascending rounds, the classes that moves before it have left."""
        moves, classes = events(self.lines, "reclass")[::-1], dict.fromkeys(self.graph, 0)
        for round in rounds:
            while moves and moves[-1]["round"] < round:
                move = moves.pop()
                assert move["number"] <= self.delta
                classes[int(move["vertex"])] = move["number"]
            yield classes


def proper(classes, edges):
    return all(classes[u] != classes[v] for u, v in edges)


def regular(degree, n=60):
    return nx.random_regular_graph(degree, n, seed=degree)


def uneven():
    return nx.gnp_random_graph(60, 0.2, seed=1)


def assert_each_step_is_proper(trace, phase):
    history = trace.of("reclass", phase)
    for step in range(len(history[0])):
        assert all(0 <= h[step]["number"] < h[step]["classes"] for h in history.values())
        assert proper({v: history[v][step]["number"] for v in trace.graph}, trace.graph.edges)
    return [line["classes"] for line in history[0]]


@pytest.mark.parametrize(("degree", "bits"), [(2, 3322), (5, 256), (16, 64)])
def test_linial_leaves_delta_squared_classes_and_sweeps_them(degree, bits):
    trace = Trace(regular(degree), "linial", bits)
    counts = assert_each_step_is_proper(trace, "linial")
    assert 2 <= len(counts) == trace.rounds["linial"] <= 5 and counts[-1] <= 16 * degree**2
    for v, (*_, last) in trace.of("reclass").items():
        assert trace.result.round_of[v] == len(counts) + max(0, last["number"] - degree)


@pytest.mark.parametrize(("graph", "bits"), [(uneven(), 16), (nx.complete_graph(12), 256)])
def test_gps_bits_colors_each_group_after_its_level(graph, bits):
    trace = Trace(graph, "gps-bits", bits)
    ends, grown = [(trace.delta + 1) * (bit + 1) for bit in range(bits)], set()
    for bit, classes in enumerate(trace.classes_at(ends)):
        inner = [(u, v) for u, v in graph.edges if (trace.ids[u] ^ trace.ids[v]) >> bit + 1 == 0]
        assert proper(classes, inner)
        grown.add(len(inner))
    assert len(grown) > 3
    assert trace.result.rounds == ends[-1] == gps_bits.rounds(trace.space, trace.delta)


@pytest.mark.parametrize(("graph", "bits"), [(uneven(), 256), (regular(3), 3322), (regular(8), 16)])
def test_gps_forests_three_colors_the_forests_and_merges_them(graph, bits):
    trace = Trace(graph, "gps-forests", bits)
    ids, delta, forests = trace.ids, trace.delta, defaultdict(list)
    for v in graph:
        for at, parent in enumerate(sorted((u for u in graph[v] if ids[u] > ids[v]), key=ids.get)):
            forests[at].append((v, parent))
    labels = {
        v: dict(zip(e["forests"], e["labels"], strict=True))
        for v, (e,) in trace.of("forests").items()
    }
    assert {label for mine in labels.values() for label in mine.values()} <= {0, 1, 2}
    assert all(labels[u][at] != labels[v][at] for at in forests for u, v in forests[at])
    ends = [trace.rounds["forests"] + 2 * (delta + 1) * (at + 1) for at in range(delta)]
    for at, classes in enumerate(trace.classes_at(ends)):
        assert all(proper(classes, forests[earlier]) for earlier in range(at + 1))
    assert trace.result.rounds == ends[-1] == gps_forests.rounds(trace.space, delta)


def test_gps_forests_grows_as_delta_squared_plus_log_star():
    assert [gps_forests.rounds(2**bits, 0) for bits in (2, 16, 256, 65536)] == [7, 11, 12, 12]
    assert all(2 <= gps_forests.rounds(d**2, d) / d**2 < 2.2 for d in (32, 10**6, 10**100))


@pytest.mark.parametrize(("degree", "length"), [(2, 10), (3, 18), (4, 24), (8, 56), (16, 144)])
def test_goldberg_plotkin_keeps_labels_proper_until_they_stall(degree, length):
    graph = regular(degree)
    graph.remove_edges_from(list(graph.edges)[::7][1:4])  # So that some labels are padded.
    trace = Trace(graph, "goldberg-plotkin", 3322)
    counts = assert_each_step_is_proper(trace, "labels")
    assert counts == sorted(counts, reverse=True) and counts[-1] == 2**length
    last = max(lines[-1]["number"] for lines in trace.of("reclass").values())
    assert trace.result.rounds == len(counts) + last - degree == trace.lines[-1]["rounds"]


def test_goldberg_plotkin_pads_so_that_any_two_neighbors_differ():
    relabel = partial(goldberg_plotkin.relabel, fields=2, width=3)
    for leaf, middle, far in permutations(range(8), 3):
        for around in permutations((leaf, far)):
            assert relabel(leaf, [middle]) != relabel(middle, around)


@pytest.mark.parametrize("degree", [2, 10, 1000, 10**6])
def test_goldberg_plotkin_grows_as_delta_to_the_delta(degree):
    widths = goldberg_plotkin.field_widths(1 << 40 * degree, degree)
    assert len(widths) <= 4 and 1 < widths[-1] / math.log2(2 * degree) < 3


@pytest.mark.parametrize(
    ("graph", "bits"), [(uneven(), 256), (nx.complete_graph(34), 64), (regular(16, 90), 12)]
)
def test_bek_halves_the_degree_and_merges_properly(graph, bits):
    trace = Trace(graph, "bek", bits)
    parts, merges, edges = trace.of("part"), trace.of("reclass", "merge"), list(graph.edges)
    for level in range(trace.delta.bit_length()):
        merged = {
            v: [
                line["number"]
                for line in merges[v]
                if line["classes"] == (trace.delta >> level) + 1
            ][-1]
            for v in graph
        }
        assert proper(merged, edges) and max(merged.values()) <= trace.delta >> level
        edges = [(u, v) for u, v in edges if parts[u][level]["number"] == parts[v][level]["number"]]
        for v, degree in nx.Graph(edges).degree:
            assert degree == parts[v][level]["degree"] <= trace.delta >> level + 1
        assert edges or level > 0
    assert edges == []
    assert trace.result.rounds == bek.rounds(trace.space, trace.delta)


def test_bek_grows_linearly():
    """With one step per split, the parts would be about log² Δ, and this ratio unbounded."""
    for delta in (64, 2**10, 10**6, 10**30, 10**100):
        assert 10 < bek.rounds(delta**3, delta) / delta < 19


@pytest.mark.parametrize("classes", [2, 1000, 10**8, 10**60, 10**200])
def test_the_steps_of_a_split_lose_half_of_the_peers_at_most(classes):
    steps = bek.split_steps(classes)
    assert sum(g / q for q, g in steps) <= 1 / 2
    for q, g in steps:
        assert q ** (g + 1) >= classes
        classes = q * q
    assert classes <= 17**2


@pytest.mark.parametrize(
    ("graph", "bits", "slots"),
    [(nx.complete_graph(130), 256, None), (regular(40, 100), 12, 17), (uneven(), 64, 7)],
)
def test_barenboim_orients_its_parts_and_needs_few_classes(graph, bits, slots, monkeypatch):
    if slots:  # At a small Δ the fastest choice has so many that no edge stays inside one.
        monkeypatch.setattr(barenboim, "sizes_for", partial(barenboim.sizes_with, slots))
    settled = {}

    async def watched(state, *arguments):
        slot, others = await slot_step(state, *arguments)
        settled[state.node.id] = slot.step, state.node.id
        return slot, others

    monkeypatch.setattr(barenboim, "slot_step", watched)
    trace = Trace(graph, "barenboim", bits)
    p, beta, q = barenboim.sizes_for(linial_span(trace.space, trace.delta).classes, trace.delta)
    parts = {v: line for v, (line,) in trace.of("part").items()}
    inner = [(u, v) for u, v in graph.edges if parts[u]["number"] == parts[v]["number"]]
    tails = Counter(max(edge, key=lambda v: settled[trace.ids[v]]) for edge in inner)
    assert inner and tails == Counter({v: line["degree"] for v, line in parts.items()})
    assert all(line["degree"] <= beta and line["number"] < p for line in parts.values())
    assert assert_each_step_is_proper(trace, "curves") == [q * q]
    assert trace.rounds["curves"] == 2 * p
    assert trace.result.rounds <= barenboim.rounds(trace.space, trace.delta)


def test_the_emptiest_curve_avoids_the_taken_points():
    taken = [x * 7 + barenboim.Curve(30, shift).at(x, 7) for shift in (0, 1, 3) for x in (2, 5)]
    assert barenboim.emptiest_curve(30, taken, 7) == (30, 2)


def test_barenboim_grows_as_the_power_three_quarters():
    for root in (4, 8, 100, 10**6, 10**15):
        assert 10 < barenboim.rounds(root**12, root**4) / root**3 < 22
