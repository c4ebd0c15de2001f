"""How many equal users share one link."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import keeps_promise

from burstviz import Discrete, HighLow, InputError, OnOff, TooLargeError, overflow
from burstviz.examples import users_that_fit

USER = OnOff(q=0.1, s=1)


def test_the_textbook_case():
    tenth = Fraction(1, 10)
    tail = sum(math.comb(35, k) * tenth**k * (1 - tenth) ** (35 - k) for k in range(11, 36))
    assert float(tail) == pytest.approx(0.000424297595451, rel=1e-11)
    assert overflow([USER] * 35, 10).high == pytest.approx(float(tail), rel=1e-11)
    assert users_that_fit(USER, 1e-3, capacity=10) == 38


@given(
    st.sampled_from(
        [
            OnOff(0.3, 0.2),
            OnOff(1, 0.3),
            HighLow(0.05, 0.4, 0.1),
            Discrete([0, 0.1, 0.7], [0.5, 0.4, 0.1]),
        ]
    ),
    st.sampled_from([0, 1e-12, 1e-3, 0.1, 0.9]),
    st.sampled_from([0.25, 1, 2]),
)
def test_the_count_fits_and_one_more_does_not(item, p, capacity):
    users = users_that_fit(item, p, capacity)
    assert keeps_promise([item] * users, p, capacity)
    assert not keeps_promise([item] * (users + 1), p, capacity)


def test_exact_fits_and_other_units():
    assert users_that_fit(OnOff(1, 0.05), 1e-3) == 20
    assert users_that_fit(OnOff(0.1, 0.4), 1e-3) == 3
    assert users_that_fit(USER.scaled(1e9), 1e-3, 1e10) == 38


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((OnOff(0, 1), 0.1), "never sends"),
        ((OnOff(0.5, 0), 0.1), "never sends"),
        ((0.1, 0.1), "must be an OnOff"),
        ((USER, math.nan), "finite"),
        ((USER, 1), "below 1"),
        ((USER, 0.1, "10"), "the text"),
        ((USER, 0.1, 0), "above 0"),
    ],
)
def test_mistakes(arguments, words):
    with pytest.raises(InputError, match=words):
        users_that_fit(*arguments)


@pytest.mark.parametrize("item", [OnOff(1e-9, 0.5), Discrete([0, 1e-6, 2e-6], [0.5, 0.25, 0.25])])
def test_a_count_past_the_limit_is_refused(item):
    with pytest.raises(TooLargeError, match="limit"):
        users_that_fit(item, 1e-3)
