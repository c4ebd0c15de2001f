import itertools
import math

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import distribution

import burstviz as bv

QS = [1e-300, 1e-100, 1e-18, 1e-9, 0.01, 0.5, 1 - 1e-12, 1]
SIZES = [1e-6, 0.01, 0.5, 1, 1.013, 1.014, 30]  # At p = 1e-300, 1.013 is where exp nears its end.
PS = [1e-300, 1e-100, 1e-18, 1e-3, 0.5, 1 - 1e-12]

ps = st.floats(-300, -1e-3).map(lambda exponent: 10**exponent)
sizes = st.integers(0, 40).map(lambda k: k / 20)
items = st.builds(lambda *three: bv.Discrete(three, [0.875, 0.0625, 0.0625]), sizes, sizes, sizes)


def true_beta(law, p):
    """Equation 2.1 as printed, with enough digits that nothing cancels."""
    p = mpmath.mpf(p)
    return float(mpmath.log(sum(chance * p**-size for size, chance in law)) / -mpmath.log(p))


@pytest.mark.parametrize("p", PS)
def test_both_bandwidths_of_on_off_items_agree_with_mpmath(p):
    for q, s in itertools.product(QS, SIZES):
        with mpmath.workdps(360):
            beta = true_beta([(0, 1 - mpmath.mpf(q)), (s, q)], p)
            modified = float(min(s, s * (q * mpmath.mpf(p) ** -s)))
        item = bv.OnOff(q, s)
        # Below 1e-308 a float loses digits, which the smallest q, s and log(1/p) reach together.
        digits = 1e-5 if q * s * -math.log(p) < 1e-308 else 1e-11
        assert bv.effective_bandwidth(item, p) == pytest.approx(beta, rel=digits, abs=0)
        assert bv.modified_bandwidth(item, p) == pytest.approx(modified, rel=1e-11, abs=0)


@given(items, ps)
def test_beta_of_any_item_agrees_with_mpmath(item, p):
    with mpmath.workdps(40):
        truth = true_beta(zip(item.sizes, item.probabilities), p)
    assert bv.effective_bandwidth(item, p) == pytest.approx(truth, rel=1e-12, abs=0)


@given(items, items, ps)
def test_beta_adds_over_independent_items(first, second, p):
    both = distribution([first, second])
    together = bv.effective_bandwidth(bv.Discrete(both, both.values()), p)
    apart = bv.effective_bandwidth(first, p) + bv.effective_bandwidth(second, p)
    assert together == pytest.approx(apart, rel=1e-12)


@given(items)
def test_beta_rises_from_the_mean_to_the_peak_as_p_falls(item):
    betas = [bv.effective_bandwidth(item, p) for p in [1, *PS[::-1], 5e-324, 0]]
    assert betas == sorted(betas)
    assert (betas[0], betas[-1]) == (item.mean, item.peak)


def test_modified_bandwidth_runs_from_the_mean_to_the_peak():
    item = bv.OnOff(0.1, 0.5)
    assert bv.modified_bandwidth(item, 1) == pytest.approx(item.mean, rel=1e-15)
    assert bv.modified_bandwidth(item, 0.01) == pytest.approx(item.peak, rel=1e-15)
    assert bv.modified_bandwidth(item, 0) == item.peak


@pytest.mark.parametrize("bandwidth", [bv.effective_bandwidth, bv.modified_bandwidth])
@pytest.mark.parametrize("p", [0, 1e-300, 0.5, 1])
def test_a_certain_size_is_its_own_bandwidth(bandwidth, p):
    assert bandwidth(bv.OnOff(0, 0.7), p) == bandwidth(bv.OnOff(0.7, 0), p) == 0
    assert bandwidth(bv.OnOff(1, 0.7), p) == bandwidth(bv.HighLow(0.7, 0.9, 0), p) == 0.7


@given(items, ps, st.sampled_from([1e-9, 400, 1e9]))
def test_units_do_not_matter(item, p, unit):
    scaled = bv.effective_bandwidth(item.scaled(unit), p, capacity=unit)
    assert scaled == pytest.approx(unit * bv.effective_bandwidth(item, p), rel=1e-12, abs=0)


def test_modified_bandwidth_takes_on_off_distributions_only():
    expected = bv.modified_bandwidth(bv.OnOff(0.01, 0.3), 0.1)
    assert bv.modified_bandwidth(bv.HighLow(0, 0.3, 0.01), 0.1) == expected
    with pytest.raises(bv.InputError, match="on-off items only"):
        bv.modified_bandwidth(bv.HighLow(0.1, 0.3, 0.01), 0.1)


@pytest.mark.parametrize("bandwidth", [bv.effective_bandwidth, bv.modified_bandwidth])
def test_bad_input_is_named(bandwidth):
    item = bv.OnOff(0.1, 0.5)
    for p in (-0.1, 5, math.nan, "1e-3", None):
        with pytest.raises(bv.InputError, match=r"^p must be"):
            bandwidth(item, p)
    with pytest.raises(bv.InputError, match="item must be an OnOff"):
        bandwidth([item], 0.1)
