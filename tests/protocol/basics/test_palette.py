from collections import Counter
from functools import reduce
from random import Random

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.stats import binom, chisquare

from actors.payloads import copy_of, message_bits
from localcolor.logs.contents import content_of
from protocol.basics.palette import (
    ColorBitmap,
    Colors,
    Remainder,
    count_free,
    draw_free,
    draw_several,
    first_free,
    frozen,
    with_colors,
)
from protocol.basics.trials import binomial

colors = st.sets(st.integers(-5, 20))
palettes = st.builds(range, st.just(1), st.integers(2, 15), st.integers(1, 2)) | colors.filter(
    bool
).map(lambda given: tuple(sorted(given)))


@given(palettes, colors)
@example(range(1, 9, 2), {1, 2, 3})
def test_a_palette_is_its_colors_without_those_taken(given, taken):
    free, rest = [color for color in given if color not in taken], Remainder(given, taken)
    assert count_free(given, taken) == len(rest) == len(free)
    assert list(rest) == [rest[i] for i in range(len(rest))] == free
    assert list(rest[::-2]) == free[::-2]
    assert [color for color in range(-5, 21) if color in rest] == free
    assert sorted(draw_several(Random(0), given, taken, 99)) == free
    assert len(set(draw_several(Random(0), given, taken, 1)) & set(free)) == min(1, len(free))
    assert not free or first_free(given, taken) == free[0]


batches = st.lists(
    st.builds(
        lambda seed, count: Random(seed).choices(range(150), k=count),
        st.integers(0, 99),
        st.integers(0, 200),
    )
    | st.lists(st.sampled_from([-1, 0, 149, 10**7, 2**64, 10**30]), max_size=2),
    max_size=5,
)
wide_palettes = st.sampled_from(
    [
        range(1, 130),
        range(151),
        range(40, 90),
        range(-3, 99),
        range(1, 160, 2),
        (*range(99), 10**30),
    ]
)


@given(wide_palettes, batches, batches)
def test_a_bitmap_of_colors_acts_as_their_set(given, first, second):
    taken, avoided = (reduce(with_colors, each, set()) for each in (first, second))
    plain, also = ({color for batch in each for color in batch} for each in (first, second))
    assert sorted(taken) == sorted(plain) and len(taken) == len(plain)
    asked = [*range(-2, 152), 10**30, np.int64(7)]
    assert [color in taken for color in asked] == [color in plain for color in asked]
    assert count_free(given, taken) == len(set(given) - plain)
    for seed in range(3):
        drawn = draw_free(Random(seed), given, taken, avoided)
        assert drawn == draw_free(Random(seed), given, plain, also)
        assert drawn in (set(given) - plain - also or {None})
    message, as_set = Colors(given, frozen(taken)), Colors(given, frozenset(plain))
    assert message_bits(copy_of(message)) == message_bits(as_set)
    assert content_of(message, {}) == content_of(as_set, {})


def test_a_crowded_palette_still_yields_its_first_and_last_color():
    taken = with_colors(set(), [0, *range(2, 999), 1000, 1001])
    assert type(taken) is ColorBitmap
    assert {draw_free(Random(seed), range(1, 1000), taken) for seed in range(20)} == {1, 999}


def test_only_many_small_colors_become_a_bitmap():
    many = with_colors(set(), range(1, 1000))
    assert type(many) is ColorBitmap and type(with_colors(many, [1500])) is ColorBitmap
    assert type(with_colors(set(), [50_000])) is set  # As at a leaf of a large star.
    assert type(with_colors(set(), range(0, 10**8, 10**6))) is set
    assert type(with_colors(many, [10**9])) is set


def test_bid_sizes_are_binomial():
    random, draws = Random(3), 8000
    counts = Counter(binomial(random, 4, 0.4) for _ in range(draws))
    expected = draws * binom.pmf(range(5), 4, 0.4)
    assert chisquare([counts[k] for k in range(5)], expected).pvalue > 0.001
