import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from reference import distribution, keeps_promise, true_overflow

import burstviz as bv
from burstviz.examples import (
    count_subsets,
    defeat_gamma,
    incompressible_packing,
    single_number_rule,
)

# Theorem 2.1


@given(st.lists(st.integers(0, 60), max_size=10), st.integers(1, 200))
def test_the_count_agrees_with_listing_every_subset(weights, bound):
    sums = [sum(chosen) for chosen in itertools.product(*[(0, y) for y in weights])]
    count = count_subsets(weights, bound)
    assert count.too_heavy == sum(total > bound for total in sums)
    assert count.fitting == sum(total <= bound for total in sums)
    assert [(item.q, item.s) for item in count.items] == [(0.5, y) for y in weights]


@pytest.mark.parametrize("copies", [1, 6, 15])
def test_a_billion_subsets_of_large_weights_are_counted_to_the_last_one(copies):
    weights = np.repeat(np.random.default_rng(copies).integers(10**6, 10**7, 30), copies)[:30]
    bound = int(weights.sum()) // 2
    left, right = (
        np.sort((np.arange(2**15)[:, None] >> np.arange(15) & 1) @ half)
        for half in (weights[:15], weights[15:])
    )
    fitting = np.searchsorted(right, bound - left, "right").sum()
    assert count_subsets(weights, bound).fitting == fitting


def test_a_subset_that_fills_the_knapsack_exactly_fits():
    assert count_subsets([0.33, 0.56, 0.11]).too_heavy == 0
    assert count_subsets(y * 1e9 for y in [1e-9, 0]).too_heavy == 0
    assert count_subsets([3e9, 5e9, 6e9, 7e9], 12e9).too_heavy == 6


@pytest.mark.parametrize(
    ("weights", "bound", "words"),
    [
        ([1] * 31, 5, "at most 30 weights"),
        ([10**10, 1], 10**10, "one part in a billion"),
        ([1, -2], 5, r"weights\[1\] must be 0 or more"),
        ([1, "2"], 5, "not the text"),
        ([1, math.nan], 5, "finite"),
        ([1], 0, "bound must be above 0"),
        (7, 5, "must be a list"),
    ],
)
def test_counting_refuses(weights, bound, words):
    with pytest.raises(bv.InputError, match=words):
        count_subsets(weights, bound)


# Theorem 2.2


def priced(steady, bursty):
    return lambda item: steady if item.q == 1 else bursty


def charging(a):
    return lambda item: item.mean * (1 if item.q == 1 else a)


def totals(assignment):
    blocks = assignment.blocks
    return (
        sum(block.bins for block in blocks),
        sum(block.bins * block.steady for block in blocks),
        sum(block.bins * block.bursty for block in blocks),
    )


def least_gamma_load(m, steady, bursty, price_steady, price_bursty):
    """The best of all assignments, by dynamic programming over what each bin takes."""
    one_bin = np.add.outer(
        np.arange(steady + 1) * price_steady, np.arange(bursty + 1) * price_bursty
    )
    best = one_bin
    for _ in range(m - 1):
        before, best = best, np.empty_like(best)
        for i, j in np.ndindex(best.shape):
            best[i, j] = np.maximum(one_bin[: i + 1, : j + 1], before[i::-1, j::-1]).min()
    return best[steady, bursty]


@given(st.integers(2, 9), st.integers(0, 40), st.integers(0, 40), st.sampled_from([0.3, 1, 5]))
@example(4, 0, 0, 1)
@example(9, 40, 1, 1)
@example(9, 0, 3, 1)
def test_the_assignment_is_gamma_optimal_in_whole_numbers(m, steady, bursty, C):
    for case in (1, 2):
        defeat = defeat_gamma(priced(steady / 7, bursty / 7), m, case=case, C=C)
        assert totals(defeat.gamma_optimal) == totals(defeat.spread)
        assert totals(defeat.spread)[0] == m
        least = least_gamma_load(*totals(defeat.spread), steady, bursty) / 7
        assert defeat.gamma_load(defeat.gamma_optimal) == pytest.approx(least)


@given(st.integers(2, 2**53), st.floats(0, 1e4))
def test_both_assignments_hold_the_same_items_at_any_size(m, a):
    first, second = (defeat_gamma(charging(a), m, case=case) for case in (1, 2))
    for defeat in (first, second):
        assert totals(defeat.gamma_optimal) == totals(defeat.spread)
        assert defeat.gamma_load(defeat.gamma_optimal) <= defeat.gamma_load(defeat.spread) * (
            1 + 2e-9
        )
    assert all(max(block.steady, block.bursty) <= 1 for block in first.spread.blocks)
    assert first.spread.load <= 2
    assert defeat_gamma(charging(a), m).ratio == max(first.ratio, second.ratio)


@pytest.mark.parametrize(("m", "a"), [(2, 1), (4, 1), (9, 0.5), (10, 2), (16, 4)])
@pytest.mark.parametrize("case", [1, 2])
def test_loads_agree_with_fractions(m, a, case):
    defeat = defeat_gamma(charging(a), m, case=case)
    for assignment in (defeat.gamma_optimal, defeat.spread):
        laws = [distribution(items) for items in assignment.bins]
        truth = sum(
            1 - math.prod(sum(chance for x, chance in law.items() if x <= t) for law in laws)
            for t in range(int(max(map(max, laws))))
        )
        assert assignment.load == pytest.approx(float(truth), rel=1e-11)


@pytest.mark.parametrize(("case", "C"), [(1, 1), (2, 1), (2, 20)])
def test_loads_on_2_to_the_60_bins_agree_with_mpmath(case, C):
    assignment = defeat_gamma(charging(1), 2**60, case=case, C=C).gamma_optimal
    with mpmath.workdps(60):
        q, levels = mpmath.mpf(2) ** -30, 150 + 70 * C
        none_above = [mpmath.mpf(1)] * levels
        for bins, steady, n in assignment.blocks:
            terms = (mpmath.binomial(n, k) * q**k * (1 - q) ** (n - k) for k in range(levels))
            cdf = [0] * steady + list(itertools.accumulate(terms))
            none_above = [so_far * chance**bins for so_far, chance in zip(none_above, cdf)]
        assert assignment.load == pytest.approx(float(levels - sum(none_above)), rel=1e-9)


@pytest.mark.parametrize(("m", "by_means", "spread"), [(1024, 3.453, 2.000), (64, 2.438, 1.999)])
def test_balancing_by_means_is_defeated(m, by_means, spread):
    defeat = defeat_gamma(lambda item: item.mean, m, case=1)
    assert round(defeat.gamma_optimal.load, 3) == by_means
    assert round(defeat.spread.load, 3) == spread
    assert defeat.a == pytest.approx(1)


def test_a_cheap_bursty_item_meets_case_1_and_a_dear_one_case_2():
    assert defeat_gamma(lambda item: item.mean, 1024).case == 1
    assert defeat_gamma(lambda item: item.peak, 1024).case == 2
    variance = defeat_gamma(lambda item: item.variance, 1024)
    assert (variance.case, variance.a) == (2, math.inf)
    assert variance.ratio > 100


def test_even_the_best_gamma_does_worse_as_m_grows():
    floors = [
        min(defeat_gamma(charging(a), 2**k).ratio for a in np.geomspace(0.1, 100, 40))
        for k in (10, 20, 40, 60)
    ]
    assert floors == sorted(floors)
    assert floors[0] > 1
    assert floors[-1] > 3


def test_case_1_is_capped_where_the_printed_instance_has_too_many_bursty_items():
    # With a = 1/4 the text asks for 4m bursty items, and then for at most one in each bin.
    defeat = defeat_gamma(charging(1 / 4), 64, case=1)
    assert totals(defeat.spread) == (64, 56, 64)


@pytest.mark.parametrize("unit", [1e-300, 1e9, 1e307])
def test_the_unit_of_gamma_does_not_matter(unit):
    plain, scaled = (defeat_gamma(priced(k, 0.3 * k), 100) for k in (1, unit))
    assert scaled.gamma_optimal == plain.gamma_optimal


@pytest.mark.parametrize(
    ("gamma", "m", "options", "words"),
    [
        (0.5, 16, {}, "function of an item"),
        (lambda item: -1, 16, {}, r"gamma\(OnOff.*0 or more"),
        (lambda item: None, 16, {}, "must be a number"),
        (lambda item: math.nan, 16, {}, "finite"),
        (charging(1), 1, {}, "2 or more"),
        (charging(1), 2.5, {}, "whole number"),
        (charging(1), 2**61, {}, r"at most 2\*\*60"),
        (charging(1), 16, {"case": 3}, "case must be 1, 2"),
        (charging(1), 16, {"C": 0}, "above 0"),
        (charging(1), 16, {"C": 1e6}, "at most 100"),
    ],
)
def test_defeating_refuses(gamma, m, options, words):
    with pytest.raises(bv.InputError, match=words):
        defeat_gamma(gamma, m, **options)


def test_too_many_bins_are_not_listed():
    with pytest.raises(bv.TooLargeError, match="blocks"):
        len(defeat_gamma(charging(1), 2**40).spread.bins)


# Theorem 2.3 and Corollary 2.4


@pytest.mark.parametrize("p", [1 / 4, 1 / 8, 1 / 9, 0.01, 1e-3])
def test_the_packing_is_incompressible_by_fractions(p):
    instance = incompressible_packing(p)
    items = instance.items
    assert instance.n == math.isqrt(math.floor(1 / Fraction(p).limit_denominator()))
    assert instance.rare.q == pytest.approx(1.1 * p)
    for packing, bins in ((instance.two_bins, 2), (instance.pairs, instance.n)):
        assert len(packing) == bins
        assert sorted(itertools.chain(*packing)) == list(range(len(items)))
        assert all(keeps_promise([items[i] for i in chosen], p) for chosen in packing)
    for first, second in itertools.combinations(instance.pairs, 2):
        assert not keeps_promise([items[i] for i in first + second], p)
    assert not keeps_promise(items, p)
    assert instance.holds


@pytest.mark.parametrize("p", np.geomspace(1e-11, 1 / 4, 12))
def test_the_theorem_holds_over_the_whole_range_of_p(p):
    instance = incompressible_packing(p)
    with mpmath.workdps(50):
        n, q = instance.n, mpmath.mpf(instance.rare.q)
        two_or_more = float(1 - (1 - q) ** n - n * q * (1 - q) ** (n - 1))
    expected = two_or_more if p < 1 / 4 else 0  # At 1/4, two rare items fill the bin exactly.
    assert float(instance.overflow(n, 0)) == pytest.approx(expected, rel=1e-9, abs=0)
    assert instance.holds


@pytest.mark.parametrize("options", [{"excess": 1}, {"excess": 1.5}, {"eps": 1.1}])
def test_other_parameters_can_break_the_construction(options):
    instance = incompressible_packing(1e-4, **options)
    assert not instance.holds
    assert "fails" in repr(instance)


def test_fewer_items_leave_room_for_a_larger_q():
    assert incompressible_packing(1e-4, excess=2.5, eps=0.5).holds


def fit(items, accepts, *, look_back):
    bins = []
    for item in items:
        open_bins = bins if look_back else bins[-1:]
        home = next((held for held in open_bins if accepts([*held, item])), None)
        if home is None:
            bins.append(home := [])
        home.append(item)
    return bins


def test_true_first_fit_takes_two_bins_in_every_order_and_next_fit_takes_n():
    # The proof of Corollary 2.4 says that some order makes first fit waste bins here.
    instance = incompressible_packing(1 / 16)

    def safe(items):
        return keeps_promise(items, instance.p)

    for places in itertools.combinations(range(8), 4):
        order = [instance.rare if i in places else instance.steady for i in range(8)]
        assert len(fit(order, safe, look_back=True)) == 2
    assert len(fit(instance.items, safe, look_back=False)) == instance.n == 4


@given(st.floats(0, 1.5), st.floats(0, 0.7), st.sampled_from([1 / 9, 0.01, 1e-3]))
def test_every_single_number_is_unsafe_or_wasteful(rare, steady, p):
    gamma = priced(steady, rare)
    rule = single_number_rule(gamma, p)

    def accepts(items):
        return sum(map(gamma, items)) <= 1 + 1e-9

    trio = [rule.instance.rare, rule.instance.steady, rule.instance.steady]
    assert true_overflow(trio) > p
    assert rule.unsafe == accepts(trio)
    assert rule.unsafe or rule.bins_at_least > rule.instance.n / 2
    assert rule.bins_at_least <= len(fit(rule.instance.items, accepts, look_back=True))


def test_both_effective_bandwidths_are_caught():
    for bandwidth in (bv.effective_bandwidth, bv.modified_bandwidth):
        rule = single_number_rule(lambda item, bandwidth=bandwidth: bandwidth(item, 1e-4), 1e-4)
        assert rule.unsafe or rule.bins_at_least > 50
    assert single_number_rule(lambda item: bv.effective_bandwidth(item, 1e-4), 1e-4).unsafe


@pytest.mark.parametrize(
    ("p", "options", "words"),
    [
        (0, {}, "above 0"),
        (0.3, {}, "at most eps²/4"),
        (1e-18, {}, "limit"),
        (0.01, {"eps": 1e300}, "limit"),
        (0.01, {"excess": 200}, "probability"),
        ("0.01", {}, "not the text"),
    ],
)
def test_the_construction_refuses(p, options, words):
    with pytest.raises(bv.InputError, match=words):
        incompressible_packing(p, **options)


def test_a_bin_cannot_hold_more_items_than_there_are():
    with pytest.raises(bv.InputError, match="only 10 items"):
        incompressible_packing(0.01).overflow(11, 0)
