"""The expected load of the fullest bin, against fractions and closed forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference_balancing import any_items, true_load

import burstviz as bv
from burstviz.tails import maximum as engine


def irregular_bins(seed, bins, each):
    rng = np.random.default_rng(seed)
    return [
        [bv.OnOff(rng.uniform(0.01, 0.5), rng.uniform(0.02, 0.5)) for _ in range(each)]
        for _ in range(bins)
    ]


@given(st.lists(st.lists(any_items, max_size=3), max_size=4))
def test_small_cases_are_exact(bins):
    found = bv.expected_max_load(bins)
    assert found.exact
    assert found.high == pytest.approx(float(true_load(bins)), rel=1e-9, abs=0)


@given(st.lists(st.lists(any_items, min_size=1, max_size=3), min_size=2, max_size=3))
def test_the_bracket_is_true_and_tight(bins):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "_exact", lambda *_: None)
        found = bv.expected_max_load(bins)
    truth = float(true_load(bins))
    assert found.low * (1 - 1e-12) <= truth <= found.high * (1 + 1e-12)
    assert found.high <= found.low * 1.0011


def test_many_decimal_sizes_are_exact():
    rng = np.random.default_rng(0)
    bins = [[bv.OnOff(0.25, k / 100) for k in rng.integers(1, 20, 25)] for _ in range(3)]
    found = bv.expected_max_load(bins)
    assert found.exact
    assert found.high == pytest.approx(float(true_load(bins)), rel=1e-9)


def test_long_bins_are_exact_although_their_far_tail_is_skipped():
    bins = [[bv.OnOff(1 / 8, 1)] * 150, [bv.OnOff(1 / 16, 2)] * 140]
    assert bv.expected_max_load(bins).high == pytest.approx(float(true_load(bins)), rel=1e-11)


def test_off_the_grid_the_bracket_agrees_with_sampling():
    bins = irregular_bins(1, bins=5, each=40)
    found = bv.expected_max_load(bins)
    assert not found.exact
    assert found.high <= 1.001 * found.low
    q, s = np.array([[(item.q, item.s) for item in items] for items in bins]).transpose(2, 0, 1)
    on = np.random.default_rng(2).random((20_000, *q.shape)) < q
    fullest = (on * s).sum(axis=2).max(axis=1)
    assert abs(fullest.mean() - found.high) < 4 * fullest.std() / math.sqrt(len(fullest))


def test_a_rare_giant_does_not_blur_the_bracket():
    bins = irregular_bins(3, bins=3, each=30)
    without = bv.expected_max_load(bins)
    bins[0].append(bv.OnOff(1e-15, 1e15))
    found = bv.expected_max_load(bins)
    assert found.high <= 1.001 * found.low
    assert found.low <= without.high + 1
    assert found.high >= without.low + 1 - 1e-9


def test_a_rare_giant_among_few_items_is_exact():
    bins = [[bv.OnOff(1e-18, 1e18), bv.OnOff(0.5, 1)], [bv.OnOff(0.5, 1)]]
    assert bv.expected_max_load(bins).high == pytest.approx(1.75, rel=1e-12)


def test_rare_bursts_keep_their_digits():
    found = bv.expected_max_load([[bv.OnOff(1e-200, 3)]] * 4096)
    assert found.high == pytest.approx(4096 * 3e-200, rel=1e-9, abs=0)


def test_4096_equal_bins_are_computed_once(monkeypatch):
    made = []
    monkeypatch.setattr(engine, "Load", lambda x, load=engine.Load: made.append(x) or load(x))
    found = bv.expected_max_load([[bv.OnOff(0.01, 1), bv.OnOff(0.01, 1)] for _ in range(4096)])
    assert len(made) == 1
    assert found.high == pytest.approx(2 - 0.99**8192 - 0.9999**4096, rel=1e-9)


def test_4096_different_bins():
    # Taken from the largest down, an item is the maximum if it is the first that is on.
    sizes = [math.sqrt(k) for k in range(4096, 0, -1)]
    found = bv.expected_max_load([bv.OnOff(0.001, s)] for s in sizes)
    assert found.exact
    assert found.high == pytest.approx(sum(s * 0.001 * 0.999**k for k, s in enumerate(sizes)))


def test_one_bin_has_its_mean_as_its_load():
    (items,) = irregular_bins(4, bins=1, each=60)
    found = bv.expected_max_load([items, []])
    assert found.exact
    assert found.high == pytest.approx(sum(item.mean for item in items))


def test_the_tail_for_pictures():
    tail = engine.maximum([[bv.OnOff(0.5, 1), bv.OnOff(1, 1)], [bv.OnOff(0.25, 3)]]).tail
    assert tail.x.tolist() == [0, 1, 2, 3]
    assert tail.high.tolist() == pytest.approx([1, 0.625, 0.25, 0])


@pytest.mark.parametrize("bins", [[], [[]], [[bv.OnOff(0, 5)], [bv.OnOff(0.5, 0)]]])
def test_nothing_to_carry(bins):
    assert bv.expected_max_load(bins) == bv.Bounds(0, 0)


@pytest.mark.parametrize("unit", [1e9, 1e-9, Fraction(1, 3), 1e200])
def test_units_do_not_matter(unit):
    bins = [[bv.OnOff(0.3, k / 10) for k in range(1, 25)], [bv.HighLow(2, 9.5, 0.4)]]
    found = bv.expected_max_load([[item.scaled(float(unit)) for item in b] for b in bins])
    assert found.exact
    assert found.high / unit == pytest.approx(bv.expected_max_load(bins).high, rel=1e-9)


def test_arrays_work_as_lists():
    assert bv.expected_max_load(np.array([[bv.OnOff(0.5, 1)]] * 2)).high == 0.75


@pytest.mark.parametrize(
    ("bins", "message"),
    [
        ([bv.OnOff(0.5, 1)], "each bin must be a list of items"),
        ([[0, 1]], r"bins\[0\]\[0\] must be an OnOff"),
        ("bins", "bins must be a list"),
        ([[bv.OnOff(0.5, 1e308)] * 2], "larger unit"),
    ],
)
def test_mistakes(bins, message):
    with pytest.raises(bv.InputError, match=message):
        bv.expected_max_load(bins)
