import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from burstviz import Bounds, InputError
from burstviz.support.tolerance import copies_that_fit, exceeds

small_brackets = st.lists(st.integers(0, 4), min_size=2, max_size=2).map(sorted)


def test_the_float_is_the_cautious_end():
    assert float(Bounds(0.1, 0.2)) == 0.2
    assert Bounds(0.2, 0.2).exact
    assert not Bounds(0.2, math.nextafter(0.2, 1)).exact


def test_exact_bounds_print_as_one_number_with_nine_digits():
    assert str(Bounds.of(1 / 3)) == f"{Bounds.of(1 / 3)}" == "0.333333333"
    assert repr(Bounds.of(np.float64(5.098e-229))) == "5.098e-229"
    assert repr(Bounds(0, 0)) == "0"


@given(st.floats(1e-300, 1e300), st.floats(1 + 1e-12, 2))
def test_a_printed_range_holds_the_real_one(low, factor):
    shown_low, shown_high = map(Decimal, repr(Bounds(low, low * factor)).split(" to "))
    assert low * 0.998 < shown_low <= Decimal(repr(low))
    assert Decimal(repr(low * factor)) <= shown_high < low * factor * 1.002


def test_a_format_applies_to_both_ends():
    assert f"{Bounds(0.25, 0.5):.0%}" == "25% to 50%"
    assert f"{Bounds.of(1 / 3):.2f}" == "0.33"


@given(small_brackets, small_brackets)
def test_a_comparison_is_true_only_if_it_is_true_of_every_value(first, second):
    pairs = [(x, y) for x in first for y in second]
    left, right = Bounds(*first), Bounds(*second)
    assert (left <= right) == all(x <= y for x, y in pairs)
    assert (left < right) == all(x < y for x, y in pairs)
    assert (left >= right) == all(x >= y for x, y in pairs)
    assert (left > right) == all(x > y for x, y in pairs)


@pytest.mark.parametrize("number", [1, 1.0, np.float64(1)])
def test_a_plain_number_can_stand_on_either_side(number):
    assert number > Bounds(0.1, 0.2) < number
    assert not number <= Bounds(0.5, 2)
    assert not number > Bounds(0.5, 2)


@pytest.mark.parametrize("scale", [1e-200, 1, 1e12])
def test_the_tolerance_is_one_part_in_a_billion_at_any_scale(scale):
    assert not exceeds(scale * (1 + 0.9e-9), scale)
    assert exceeds(scale * (1 + 1.1e-9), scale)
    assert Bounds.of(scale * (1 + 0.9e-9)) <= scale < Bounds.of(scale * (1 + 1.1e-9))


def test_nothing_is_tolerated_above_zero():
    assert Bounds(0, 0) <= 0 < Bounds.of(1e-300)


def test_k_copies_of_one_kth_always_fit():
    assert all(copies_that_fit(1 / k) == k for k in range(1, 5000))
    assert copies_that_fit(1.5) == 0


@pytest.mark.parametrize(("low", "high"), [(0.2, 0.1), (math.nan, 1), (0, math.nan)])
def test_impossible_bounds_are_refused(low, high):
    with pytest.raises(InputError, match="low must be at most high"):
        Bounds(low, high)


def test_bounds_are_immutable():
    with pytest.raises(AttributeError):
        Bounds(0, 1).low = 0.5
