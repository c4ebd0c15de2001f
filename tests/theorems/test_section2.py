import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import distribution

import burstviz as bv
from burstviz.theorems import proposition_2_5, proposition_3_6


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


chances = st.one_of(st.sampled_from([0, 1]), powers_of_ten(-6, 0))
twentieths = st.integers(0, 24).map(lambda k: k / 20)
items = st.one_of(
    st.builds(bv.OnOff, chances, twentieths),
    st.builds(lambda a, b, q: bv.HighLow(a / 4, a / 4 + b, q), twentieths, twentieths, chances),
    st.builds(lambda a, b: bv.Discrete([0, a, b], [0.7, 0.2, 0.1]), twentieths, twentieths),
)


@given(powers_of_ten(-300, 0), powers_of_ten(-12, 2), powers_of_ten(-300, -1e-6))
def test_proposition_2_5_survives(q, s, p):
    check = proposition_2_5(bv.OnOff(q, s), p)
    assert check.hypothesis
    assert check.holds


@pytest.mark.parametrize("item", [bv.OnOff(0, 1), bv.OnOff(1, 0), bv.OnOff(1, 0.3)])
def test_proposition_2_5_is_tight_for_a_certain_size(item):
    check = proposition_2_5(item, 1e-3)
    assert (check.hypothesis, check.holds, check.slack) == (True, True, 0)


def test_proposition_2_5_reports_both_sides():
    check = proposition_2_5(bv.Discrete([0, 0.5], [0.999, 0.001]), 1e-4)
    assert check.hypothesis
    assert float(check.left) == pytest.approx(math.log10(0.999 + 0.1) / 4)
    assert float(check.right) == pytest.approx(0.05)


def test_proposition_2_5_fails_for_an_item_that_is_never_off():
    check = proposition_2_5(bv.HighLow(0.2, 0.5, 0.001), 1e-4)
    assert (check.hypothesis, check.holds) == (False, False)


@given(st.lists(items, max_size=7), powers_of_ten(-18, -0.1), st.integers(1, 20), st.booleans())
def test_proposition_3_6_survives_and_its_left_side_is_true(items, p, gap, round_b_up):
    total = sum(bv.effective_bandwidth(item, p) for item in items)
    b = Fraction(math.ceil(total * 20), 20)
    a = b + Fraction(gap, 20)
    check = proposition_3_6(items, p, a, b if round_b_up else None)
    truth = sum(chance for load, chance in distribution(items).items() if load >= a)
    assert check.hypothesis
    assert check.holds
    assert float(check.left) == pytest.approx(float(truth), rel=1e-9, abs=0)
    assert float(check.right) == pytest.approx(p ** (a - (b if round_b_up else total)))


@pytest.mark.parametrize("seed", range(5))
def test_proposition_3_6_survives_many_items_off_any_grid(seed):
    rng = np.random.default_rng(seed)
    many = [bv.OnOff(q, s) for q, s in rng.uniform(0.01, 0.1, (80, 2))]
    check = proposition_3_6(many, 1e-6, a=1, b=0.7)
    assert check.hypothesis
    assert check.holds
    assert check.left.low > 0


def test_proposition_3_6_counts_a_load_of_exactly_a():
    check = proposition_3_6([bv.OnOff(0.5, 0.1)] * 10, 0.1, a=1)
    assert float(check.left) == pytest.approx(0.5**10, rel=1e-9)


def test_proposition_3_6_is_nearly_tight():
    check = proposition_3_6([bv.OnOff(0.5, 1)], 1e-6, a=1)
    assert check.holds
    assert float(check.left) / float(check.right) == pytest.approx(1, abs=1e-5)


def test_proposition_3_6_fails_when_b_is_too_small():
    check = proposition_3_6((bv.OnOff(0.5, 0.1) for _ in range(40)), 1e-3, a=2, b=1)
    assert (check.hypothesis, check.holds) == (False, False)


@pytest.mark.parametrize("b", [1, 1e6])
def test_proposition_3_6_needs_a_above_b(b):
    check = proposition_3_6([], 1e-18, a=1, b=b)
    assert not check.hypothesis
    assert float(check.right) == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: proposition_2_5((0.1, 0.5), 0.1), "must be an OnOff"),
        (lambda: proposition_2_5(bv.OnOff(0.1, 0.5), 0), "above 0"),
        (lambda: proposition_3_6([], 1), "below 1"),
        (lambda: proposition_3_6([], 0.1, a=math.nan), "finite"),
        (lambda: proposition_3_6([], 0.1, b=-1), "0 or more"),
        (lambda: proposition_3_6([0.5], 0.1), r"items\[0\]"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(bv.InputError, match=words):
        call()
