"""Section 3's algorithm, Graham's rule, "optimal" and "best"."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import distribution, partitions
from reference_balancing import any_items, least_load, on_off_items, true_load

import burstviz as bv
from burstviz import balancing, theorems
from burstviz.balancing import best, optimal
from burstviz.balancing.search import Search

every_method = pytest.mark.parametrize("method", balancing.METHODS)


def trap(m):
    root = math.isqrt(m)
    return [bv.OnOff(1, 1)] * (m - root) + [bv.OnOff(1 / root, 1)] * m


def mixed(seed, n):
    rng = np.random.default_rng(seed)
    return [
        bv.OnOff(1, rng.integers(1, 30) / 100)
        if rng.random() < 0.4
        else bv.OnOff(rng.integers(1, 30) / 100, rng.integers(5, 200) / 100)
        for _ in range(n)
    ]


@pytest.mark.parametrize(("m", "by_mean", "by_paper"), [(64, 2.438, 1.999), (1024, 3.453, 2.000)])
def test_the_paper_beats_grahams_rule_on_means(m, by_mean, by_paper):
    for method, expected in ("mean", by_mean), ("paper", by_paper):
        load = bv.balance(trap(m), m, method=method).load
        assert load.exact
        assert load.high == pytest.approx(expected, abs=5e-4)


def test_4096_bins():
    assert bv.balance(trap(4096), 4096).load.high == pytest.approx(2, abs=0.02)


def test_the_first_estimate_comes_from_the_first_positive_rounded_mean():
    items = [bv.OnOff(0, 100), bv.OnOff(0.5, 0), bv.OnOff(0.3, 7)]  # 0.3 x 4, not 0.3 x 7.
    assert bv.balance(items, 2).steps[0].estimate == 1


def test_one_item_can_fail_several_iterations_and_earlier_items_stay():
    result = bv.balance([bv.OnOff(1, 1), bv.OnOff(0.5, 16)], 2)
    first, second = result.steps
    assert (first.estimate, second.estimate, result.bins) == (1, 8, [[0], [1]])
    assert [(f.estimate, f.cause, f.total) for f in second.failures] == [
        (1, "exceptional", 8),
        (2, "exceptional", 4),
        (4, "exceptional", 2),
    ]
    assert [len(iteration.steps) for iteration in result.iterations] == [1, 0, 0, 1]
    assert str(second).startswith("Estimate 1 fails: the exceptional mean would reach 8, above 1.")
    assert "item 1 is exceptional and joins bin 1" in str(second)


@pytest.mark.parametrize("C", [1, 5, 18])
def test_an_iteration_fails_when_every_bin_is_at_c(C):
    steps = bv.balance([bv.OnOff(1, 1)] * (3 * C + 1), 3, C=C).steps
    assert not any(step.failures for step in steps[:-1])
    assert steps[-1].failures == (balancing.Failure(1, "bandwidth", C + 1, C),)
    assert (steps[-1].estimate, steps[-1].filled) == (2, 0.5)


def test_exceptional_items_go_to_the_least_expected_load():
    # Bin 1 has the smaller mean, 1 against 1.9, although both round to the same β.
    items = [bv.OnOff(1, 1.9), bv.OnOff(1, 1), bv.OnOff(0.01, 8)]
    assert bv.balance(items, 2).bins == [[0], [1, 2]]


def test_the_load_is_that_of_the_real_sizes_and_one_bin_uses_means():
    result = bv.balance([bv.OnOff(1, 3), bv.OnOff(0.5, 1.5)], 1)
    assert result.load.high == 3.75
    assert [step.weight for step in result.steps] == [1, 0.25]


def test_an_item_can_have_both_parts():
    step = bv.balance([bv.OnOff(1, 1), bv.Discrete([0, 1, 9], [0.4, 0.5, 0.1])], 4).steps[1]
    assert step.weight == pytest.approx(math.log(0.5 + 0.5 * 4, 4))
    assert step.exceptional == pytest.approx(0.8)


def plain_paper(items, m, C):
    """Section 3 with lists and the formula for β, sharing no code with the package."""

    def down(x):
        return 2.0 ** math.floor(math.log2(x) + 1e-9) if x else 0

    laws = [[(down(s), q) for s, q in zip(x.sizes, x.probabilities)] for x in items]
    estimate = down(next((e for law in laws if (e := sum(s * q for s, q in law))), 1))
    beta, rare, means, placed = [0] * m, 0, [0] * m, []
    for item, law in zip(items, laws):
        while True:
            normal = [(s / estimate, q) for s, q in law if 0 < s <= estimate]
            b = math.log1p(sum(q * (m**s - 1) for s, q in normal)) / math.log(m)
            e = sum(q * s / estimate for s, q in law if s > estimate)
            tied = [j for j in range(m) if not normal or beta[j] <= min(beta) * (1 + 1e-9)]
            j = next(j for j in tied if means[j] <= min(means[k] for k in tied) * (1 + 1e-9))
            if rare + e <= 1 + 1e-9 and beta[j] + b <= C * (1 + 1e-9):
                break
            estimate, beta, rare = 2 * estimate, [0] * m, 0
        beta[j], rare, means[j] = beta[j] + b, rare + e, means[j] + item.mean
        placed.append((j, estimate))
    return placed


@given(st.lists(any_items, max_size=25), st.integers(2, 5), st.sampled_from([0.5, 2, 18]))
def test_the_paper_agrees_with_a_plain_version(items, m, C):
    steps = bv.balance(items, m, C=C).steps
    assert [(step.bin, step.estimate) for step in steps] == plain_paper(items, m, C)


@given(st.lists(any_items, min_size=2, max_size=15), st.integers(1, 4))
@settings(max_examples=20)
def test_on_line_methods_never_look_ahead(items, m):
    for method in "paper", "mean", "peak":
        whole, part = (bv.balance(some, m, method=method).steps for some in (items, items[:-1]))
        assert [step.bin for step in whole[:-1]] == [step.bin for step in part]


@given(st.lists(any_items, min_size=1, max_size=12), st.integers(1, 4), st.sampled_from([1, 18]))
@settings(max_examples=30)
def test_every_iteration_meets_lemma_3_7(items, m, C):
    for iteration in bv.balance(items, m, C=C).iterations:
        bins = [[] for _ in range(m)]
        for step in iteration.steps:
            bins[step.bin].append(balancing.round_down(items[step.item]))
        check = theorems.lemma_3_7(bins, iteration.estimate, C)
        assert check.hypothesis
        assert check.holds


@given(st.lists(on_off_items, min_size=1, max_size=7), st.integers(2, 3))
@settings(max_examples=30)
def test_theorems_3_5_and_3_9_with_the_proofs_constants(items, m):
    result, optimum = bv.balance(items, m), bv.balance(items, m, method="optimal").load.high
    assert optimum == 0 or result.steps[-1].estimate <= 4 * optimum * (1 + 1e-9)
    assert result.load.high <= 16 * (20 + 1 / math.log(m)) * optimum


def test_grahams_rule():
    items = [bv.OnOff(0.1, 10), bv.OnOff(1, 2), bv.OnOff(1, 1)]
    assert bv.balance(items, 2, method="mean").bins == [[0, 2], [1]]
    by_peak = bv.balance(items, 2, method="peak")
    assert by_peak.bins == [[0], [1, 2]]
    assert str(by_peak.steps[2]) == "Item 2 weighs 1 and joins bin 1, now at 3"
    assert by_peak.iterations == []


@given(st.lists(any_items, min_size=2, max_size=5), st.integers(1, 3))
@settings(max_examples=25)
def test_optimal_and_best_agree_with_brute_force(items, m):
    least = float(least_load(items, m))
    for method in "optimal", "best":
        found = bv.balance(items, m, method=method)
        assert float(true_load(found.contents)) == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_optimal_with_too_many_totals_to_table(seed):
    rng = np.random.default_rng(seed)
    items = [bv.Discrete(rng.random(4) ** 3, rng.dirichlet(np.ones(4))) for _ in range(7)]
    assert not optimal._levels(items, 2**13)[1]
    least = min(bv.expected_max_load(b).high for b in partitions(items) if len(b) == 2)
    assert bv.balance(items, 2, method="optimal").load.high == pytest.approx(least, rel=1e-9)


def test_skipping_equal_items_loses_no_split():
    kinds = [0, 1, 0, 1, 0, 2, 1]
    twins = optimal._earlier_twins([bv.OnOff(0.5, 1 + kind) for kind in kinds])
    found = {
        tuple(sorted(tuple(sorted(k for i, k in enumerate(kinds) if mask >> i & 1)) for mask in s))
        for s in optimal._splits(twins, 3)
    }
    every = {tuple(sorted(tuple(sorted(b)) for b in s)) for s in partitions(kinds) if len(s) == 3}
    assert found == every


def test_optimal_refuses_eleven_items():
    with pytest.raises(bv.TooLargeError, match='at most 10 items, not 11; use method="best"'):
        bv.balance(mixed(0, 11), 3, method="optimal")


@pytest.mark.parametrize("seed", range(4))
def test_the_search_alone_comes_close_to_the_optimum(seed):
    items = mixed(seed, 9)
    search = Search(balancing.Balance(items, [list(range(9)), [], []]), seed)
    for _ in range(200):
        search.step(heat=0.5)
    optimum = bv.balance(items, 3, method="optimal").load.high
    assert balancing.Balance(items, search.best_bins).load.high <= 1.002 * optimum


@given(st.lists(any_items, min_size=11, max_size=14), st.integers(1, 6))
@settings(max_examples=10)
def test_best_is_never_worse(items, m):
    found = bv.balance(items, m, method="best")
    assert sorted(i for members in found.bins for i in members) == list(range(len(items)))
    for method in "paper", "mean", "peak":
        assert found.load.high <= bv.balance(items, m, method=method).load.high * (1 + 1e-9)


def test_best_improves_on_every_start_and_repeats_exactly():
    items = mixed(1, 30)
    found = bv.balance(items, 6, method="best")
    assert found.load.high < 0.99 * min(start.load.low for start in best.starts(items, 6, 18))
    assert bv.balance(items, 6, method="best").bins == found.bins


@given(any_items)
def test_rounding_and_splitting(item):
    rounded = balancing.round_down(item)
    assert all(size == 0 or math.frexp(size)[0] == 0.5 for size in rounded.sizes)
    assert item.mean / 2 <= rounded.mean <= item.mean * (1 + 1e-9)
    normal, exceptional = balancing.split(item, 2)
    assert normal.peak <= 2 * (1 + 1e-9)
    assert all(size == 0 or size > 2 for size in exceptional.sizes)
    assert normal.mean + exceptional.mean == pytest.approx(item.mean)


def test_the_decomposition_in_fractions():
    item = bv.Discrete([0, 0.5, 1, 4, 8], [0.125, 0.25, 0.25, 0.25, 0.125])
    sums = distribution(balancing.decompose(item))
    for s, q in zip(item.sizes[1:], item.probabilities[1:]):
        assert sum(chance for y, chance in sums.items() if s <= y < 2 * s) == Fraction(q)


@every_method
@pytest.mark.parametrize(
    ("items", "m", "load"),
    [
        ([], 3, 0),
        ([bv.OnOff(0, 5), bv.OnOff(0.5, 0)] * 3, 2, 0),
        ([bv.OnOff(1, 2)] * 6, 3, 4),
        ([bv.OnOff(0.5, 1)] * 2, 50, 0.75),
        ([bv.OnOff(1e-300, 1), bv.OnOff(1, 1e300)], 2, 1e300),
        ([bv.OnOff(1e-200, 1e-110), bv.OnOff(1, 1)], 2, 1),
    ],
)
def test_edge_cases(method, items, m, load):
    result = bv.balance(items, m, method=method)
    assert len(result.bins) == m
    assert sorted(i for members in result.bins for i in members) == list(range(len(items)))
    assert result.load.high == pytest.approx(load)
    assert "expected maximum load" in repr(result)


def test_best_on_many_items_that_carry_nothing():
    assert bv.balance([bv.OnOff(0, 1)] * 20, 3, method="best").load.high == 0


@every_method
def test_generators_arrays_and_units(method):
    items = mixed(2, 8)
    expected = bv.balance(items, 3, method=method)
    assert bv.balance(iter(items), np.int64(3), method=method).bins == expected.bins
    assert bv.balance(np.array(items), 3.0, method=method).items == items
    unit = 2**30 if method == "paper" else 1e9  # The paper rounds to powers of 2 of your unit.
    assert bv.balance([x.scaled(unit) for x in items], 3, method=method).bins == expected.bins


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"m": 0}, "m must be a whole number, 1 or more"),
        ({"m": 2.5}, "m must be a whole number"),
        ({"m": "2"}, "not the text '2'"),
        ({"m": math.nan}, "finite"),
        ({"m": 10**9}, "limit of 4,096 bins"),
        ({"method": "checked"}, "Unknown method 'checked'"),
        ({"C": 0}, "C must be above 0"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"items": [0.5]}, r"items\[0\] must be an OnOff"),
        ({"items": [bv.OnOff(1, 1e308)] * 2}, "larger unit"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(bv.InputError, match=message):
        bv.balance(**{"items": [bv.OnOff(0.5, 1)], "m": 2} | arguments)
