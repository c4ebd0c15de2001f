"""The engine at its limits: far tails, exact fits, awkward brackets and users' mistakes."""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import true_overflow

import burstviz as bv
from burstviz.classes import effective_size


def assert_exact(found, truth):
    assert found.exact
    assert found.high == pytest.approx(float(truth), rel=1e-9, abs=0)


def whole_number_tail(qs, steps, room):
    """Pr[total > room] from the distribution itself, in extended precision, by plain shifting."""
    masses, over = np.zeros(room + 1, np.longdouble), 0
    masses[0] = 1
    for q, step in zip(qs, steps):
        over += q * masses[max(room + 1 - step, 0) :].sum()
        moved = q * masses[: max(room + 1 - step, 0)]
        masses *= 1 - q
        masses[step:] += moved
    return float(over)


@pytest.mark.parametrize(
    ("n", "q", "s", "capacity", "printed"),
    [
        (100, 0.05, 0.1, 1, "0.0114724100675"),
        (1000, 0.00028, 0.114, 1.48, "7.47081e-18"),
        (11, 0.01, 0.5, 1, "0.00015537263"),
        (11, 0.01, 0.5, 0.999, "0.0051797175"),
        (50, 0.01, 1, 20, "5.098e-29"),
    ],
)
def test_known_overflow_probabilities(n, q, s, capacity, printed):
    found = bv.overflow([bv.OnOff(q, s)] * n, capacity)
    digits = len(printed.split("e")[0].replace(".", "").lstrip("0"))
    assert found.exact
    assert f"{found.high:.{digits}g}" == printed


def test_a_probability_equal_to_p_keeps_the_promise():
    assert 0.1 * 0.1 * 0.1 > 1e-3
    assert bv.overflow([bv.OnOff(0.1, 0.4)] * 3) <= 1e-3
    assert bv.overflow([bv.OnOff(0.1000001, 0.4)] * 3) > 1e-3


def test_ninety_four_is_the_fewest_copies_of_one_ninety_third_that_overflow():
    assert effective_size(1 / 93) == Fraction(1, 94)
    assert_exact(bv.overflow([bv.OnOff(0.5, 1 / 93)] * 93), 0)
    assert_exact(bv.overflow([bv.OnOff(0.5, 1 / 93)] * 94), 0.5**94)


@pytest.mark.parametrize("capacity", [1e-9, 1, 1e10])
@pytest.mark.parametrize("q", [0.5, 1])
@pytest.mark.parametrize(("excess", "overflows"), [(0, False), (0.9e-9, False), (1.1e-9, True)])
def test_a_load_overflows_from_one_part_in_a_billion(capacity, q, excess, overflows):
    items = [bv.OnOff(q, share * capacity) for share in (0.3, 0.7 + excess)]
    assert_exact(bv.overflow(items, capacity), q * q if overflows else 0)


@pytest.mark.parametrize("p", [1e-2, 1e-3, 1e-7, 1e-12, 1e-17])
def test_one_minus_root_p_fits_with_one_root_p_but_not_two(p):
    rare, steady = bv.OnOff(p, 1 - math.sqrt(p)), bv.OnOff(1, math.sqrt(p))
    assert_exact(bv.overflow([rare, steady]), 0)
    assert_exact(bv.overflow([rare, steady, steady]), p)


@pytest.mark.parametrize(
    ("items", "truth"),
    [
        ([], 0),
        ([bv.OnOff(0, 50)], 0),
        ([bv.OnOff(0.5, 0)] * 100, 0),
        ([bv.OnOff(1, 1)], 0),
        ([bv.OnOff(1, 1.2), bv.OnOff(1, 2.1)], 1),
        ([bv.OnOff(0.5, 3), bv.OnOff(0.5, 1e12)], 0.75),
        ([bv.OnOff(1, 1), bv.OnOff(0.25, 1e-6), bv.OnOff(0, 7)], 0.25),
        ([bv.OnOff(0.5, 1e-300), bv.OnOff(0.5, 1), bv.OnOff(0.5, 0.5)], 0.25),
        ([bv.OnOff(1e-300, 2)] * 10, 1e-299),
        ([bv.OnOff(1 - 1e-16, 0.3)] * 1000, 1),
        ([bv.HighLow(0.1, 0.2, 0.5)] * 10, 1 - 0.5**10),
        ([bv.HighLow(0.999_999, 1, 0.5), bv.HighLow(0, 1e-6, 0.5)], 0.25),
    ],
)
def test_degenerate_items(items, truth):
    found = bv.overflow(items)
    assert_exact(found, truth)
    assert found.high <= 1


@pytest.mark.parametrize(
    ("n", "qs", "sizes", "room"),
    [
        (200, (0.005, 0.3), (20, 500), 1000),
        (200, (1e-5, 1e-4), (10, 25), 1000),
        (2000, (0.001, 0.01), (1, 100), 5000),
        (60, (0.01, 0.2), (5000, 20_000), 100_000),
    ],
)
def test_many_different_items_on_a_decimal_grid_are_exact(n, qs, sizes, room):
    rng = np.random.default_rng(n)
    qs, steps = rng.uniform(*qs, n), rng.integers(*sizes, n)
    items = [bv.OnOff(q, step / room) for q, step in zip(qs, steps)]
    assert_exact(bv.overflow(items), whole_number_tail(qs, steps, room))


def test_two_large_groups_of_irrational_sizes_agree_with_mpmath():
    a, b = 2**0.5 / 100, math.pi / 100
    with mpmath.workdps(30):
        q = mpmath.mpf(1e-6)
        chance = [mpmath.binomial(80, k) * q**k * (1 - q) ** (80 - k) for k in range(81)]
        pairs = itertools.product(range(81), repeat=2)
        truth = sum(chance[i] * chance[j] for i, j in pairs if i * a + j * b > 1.5)
    assert truth < 1e-200
    assert_exact(bv.overflow([bv.OnOff(1e-6, a), bv.OnOff(1e-6, b)] * 80, 1.5), truth)


def test_a_million_equal_items_are_exact():
    # By symmetry, more than half of an odd number of fair coins come up with chance one half.
    assert_exact(bv.overflow([bv.OnOff(0.5, 1)] * 999_999, 499_999), 0.5)


AWKWARD = {
    "a far tail": lambda rng: (np.full(200, 1e-4), rng.uniform(0.005, 0.025, 200)),
    "sizes over six decades": lambda rng: (
        rng.uniform(0, 0.3, 200),
        10 ** rng.uniform(-7, -1, 200),
    ),
    "nearly all must be on": lambda rng: (np.full(200, 0.5), rng.dirichlet([20] * 200) * 1.02),
    "nearly always on": lambda rng: (np.full(200, 0.999), rng.dirichlet([20] * 200) * 1.003),
    "nearly equal sizes": lambda rng: (np.full(200, 0.05), rng.normal(0.05, 1e-6, 200)),
    "dust beside a rock": lambda rng: (
        np.full(200, 0.3),
        np.append(rng.uniform(0, 2e-6, 199), 1 - 1e-4),
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_200_awkward_sizes_get_a_tight_bracket(name):
    qs, sizes = AWKWARD[name](np.random.default_rng(0))
    found = bv.overflow(map(bv.OnOff, qs, sizes))
    assert 0 < found.high <= 1.05 * found.low


@pytest.mark.parametrize("seed", range(3))
def test_a_bracket_holds_a_truth_known_by_symmetry(seed):
    # With fair coins, a load and its complement are equally likely, and only one passes half.
    sizes = np.random.default_rng(seed).uniform(0, 1, 200)
    found = bv.overflow([bv.OnOff(0.5, s) for s in sizes], sizes.sum() / 2 / (1 + 1e-9))
    assert found.low < 0.5 < found.high <= 1.05 * found.low


@given(st.lists(st.tuples(st.floats(0, 1), st.floats(0.01, 0.7)), max_size=7), st.randoms())
def test_order_names_and_the_kind_of_item_do_not_matter(pairs, random):
    truth = true_overflow([bv.OnOff(q, s) for q, s in pairs if q > 1e-30])
    forms = [
        lambda q, s: bv.OnOff(q, s, 5, "named"),
        lambda q, s: bv.HighLow(0, s, q),
        lambda q, s: bv.Discrete([s, 0], [q, 1 - q]),
    ]
    items = [random.choice(forms)(q, s) for q, s in pairs if q > 1e-30]
    random.shuffle(items)
    assert_exact(bv.overflow(items), truth)


@pytest.mark.parametrize("container", [tuple, iter, np.array, lambda xs: (x for x in xs)])
def test_any_iterable_of_items_will_do(container):
    assert_exact(bv.overflow(container([bv.OnOff(0.5, 0.6)] * 2), np.int64(1)), 0.25)


@pytest.mark.parametrize(
    ("items", "capacity", "words"),
    [
        (bv.OnOff(0.5, 1), 1, "items must be a list"),
        (None, 1, "items must be a list"),
        ("items.csv", 1, "items must be a list"),
        ([bv.OnOff(0.5, 1), (0.5, 1)], 1, r"items\[1\] must be an OnOff"),
        ([[bv.OnOff(0.5, 1)]], 1, r"items\[0\] must be an OnOff"),
        ([], 0, "capacity must be above 0"),
        ([], math.nan, "capacity must be a finite number"),
        ([], math.inf, "capacity must be a finite number"),
        ([], "10", "capacity must be a number, not the text"),
    ],
)
def test_bad_input_is_named(items, capacity, words):
    with pytest.raises(bv.InputError, match=words):
        bv.overflow(items, capacity)


def test_more_than_a_million_items_are_refused():
    with pytest.raises(bv.TooLargeError, match="1,000,000"):
        bv.overflow(itertools.repeat(bv.OnOff(0.5, 1)))
