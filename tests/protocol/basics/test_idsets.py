"""Both forms of an ID set, against Python's own sets."""

from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actors.payloads import copy_of, message_bits
from localcolor.logs.contents import content_of
from protocol.basics.idsets import BITMAP, FROZENSET, merged
from protocol.paper.decomposition import Neighbors

both_forms = pytest.mark.parametrize("form", [BITMAP, FROZENSET], ids=["bitmap", "frozenset"])


def sample(random, chance, space=40):
    return tuple(id for id in range(space) if random.random() < chance)


@both_forms
@given(st.integers(0, 999), st.floats(0, 1))
def test_a_set_gives_back_its_ids(form, seed, chance):
    ids = [7 * id for id in sample(Random(seed), chance)]
    made = form.make(ids[::-1])
    assert form.listed(made) == ids and form.size(made) == len(ids)
    assert [id for id in range(300) if form.has(made, id)] == ids
    assert form.unpacked(form.packed(tuple(ids), 300)) == made
    assert not ids or form.least(made) == ids[0]
    assert not ids or form.greatest(made) == ids[-1]


@both_forms
@given(st.integers(0, 999), st.sampled_from([0.1, 0.5, 0.9, 0.99]), st.integers(0, 99), st.data())
def test_the_sets_that_share_too_few_ids(form, seed, chance, count, data):
    random = Random(seed)
    mine, *others = [
        (*sample(random, random.choice([chance] * 9 + [0.5])), 40) for _ in range(count + 1)
    ]
    shared = [len({*mine} & {*ids}) for ids in others]
    least = data.draw(st.sampled_from([*shared, len(mine), len(mine) * 3 // 4 + 1]))
    space = random.choice([41, 64, 200_000])  # The widest are read in several chunks.
    found = form.sharing_less(
        form.packed(mine, space), [form.packed(ids, space) for ids in others], least
    )
    assert sorted(found) == [at for at, common in enumerate(shared) if common < least]


@both_forms
@given(st.integers(0, 999), st.integers(0, 90), st.sampled_from([0.004, 0.02, 0.3, 0.9]))
def test_merging_gives_the_connected_components(form, seed, count, chance):
    """IDs fall into three classes, and a set keeps to its owner's."""
    random = Random(seed)
    owners = sorted(random.sample(range(120), count))
    sets = [{v} | {u for u in sample(random, chance, 120) if u % 3 == v % 3} for v in owners]
    graph = nx.Graph((min(ids), id) for ids in sets for id in ids)
    parts = sorted(nx.connected_components(graph), key=lambda part: -max(part & {*owners}))
    unions = merged(form, {v: form.make([*ids]) for v, ids in zip(owners, sets, strict=True)})
    assert list(map(form.listed, unions)) == list(map(sorted, parts))


@given(st.sets(st.integers(0, 299), min_size=1))
def test_a_packed_bitmap_is_sized_and_logged_as_its_integer(ids):
    packed, plain = Neighbors(BITMAP.packed(ids, 300)), Neighbors(sum(2**id for id in ids))
    assert message_bits(copy_of(packed)) == message_bits(plain)
    assert content_of(packed, {}) == content_of(plain, {})
