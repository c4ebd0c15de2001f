"""The prime instance, the counterexample to Theorem 4.11, and the antichains of Claim 4.13."""

import math
from itertools import combinations

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import true_overflow

import burstviz as bv
from burstviz import HighLow, InputError, OnOff, TooLargeError, examples, theorems
from burstviz.packing import effective_size, pack_online, rules_for


def binomial_tail(n, q, least):
    """Pr[at least ``least`` of n are on], to many digits."""
    with mpmath.workdps(60):
        q = mpmath.mpf(q)
        return float(1 - sum(math.comb(n, j) * q**j * (1 - q) ** (n - j) for j in range(least)))


def test_the_printed_prime_instance_is_not_hard():
    good = examples.prime_instance(1e-9, 11, 60, as_printed=True)
    assert [effective_size(x.s).denominator for x in good.items[:5]] == [3, 4, 6, 8, 12]
    found = bv.pack(good.items, 1e-9)
    assert {step.group.kind for step in found.steps} == {"large, rare"}
    assert len(found.bins) == 52 < len(good.bins) == 60
    assert found.feasible


def test_the_repaired_prime_instance_is_hard():
    good = examples.prime_instance(1e-9, 11, 60)
    found = bv.pack(good.items, 1e-9)
    assert {step.group.kind for step in found.steps} == {"large, frequent"}
    assert len(found.bins) == 121 == sum(60 // (r - 1) for r in (2, 3, 5, 7, 11))
    assert sorted(i for members in good.bins for i in members) == list(range(300))
    assert len(good.bins) == 60 and good.feasible
    assert float(true_overflow(good.items[:5])) / 1e-9 == pytest.approx(0.771, abs=5e-4)
    assert float(good.overflows[-1]) / 1e-9 == pytest.approx(0.771, abs=5e-4)


@pytest.mark.parametrize(("p", "largest"), [(1e-6, 11), (1e-18, 13)])
def test_too_many_primes_for_p_break_the_good_packing(p, largest):
    good = examples.prime_instance(p, largest, copies=1)
    assert true_overflow(good.items) > p
    assert not good.feasible


def test_every_prime_up_to_the_limit_has_its_own_effective_size():
    items = examples.prime_instance(1e-100, 100, copies=1).items
    assert len(items) == 25
    assert all(x.name == str(effective_size(x.s)) for x in items)


def test_theorem_4_11_fails_with_the_printed_parameter():
    printed = examples.size_counterexample()
    assert (len(printed.bins), printed.capacity, printed.feasible) == (1, 1.48, False)
    assert float(printed.overflows[0]) == pytest.approx(7.47081e-18, rel=1e-6, abs=0)
    assert binomial_tail(1000, 0.00028, 13) == pytest.approx(7.47081e-18, rel=1e-6, abs=0)


def test_theorem_4_11_holds_with_the_repaired_parameter():
    repaired = examples.size_counterexample(as_printed=False)
    assert repaired.bins == bv.pack(repaired.items, 1e-18, relax="size", eps=0.48).bins
    assert all(binomial_tail(len(members), 0.00028, 13) <= 1e-18 for members in repaired.bins)


@given(
    st.floats(1, 18),
    st.floats(0.02, 0.49),
    st.sampled_from(["size", "probability", "both"]),
    st.floats(0.005, 1),
    st.floats(0.02, 1),
)
def test_a_full_bin_is_the_algorithms_first_bin_and_is_safe(digits, eps, relax, q, s):
    rules = rules_for(10**-digits, relax, eps)
    full = examples.full_bin(OnOff(q, s), rules)
    count = len(full.items)
    assert pack_online([*full.items, OnOff(q, s)], rules).bins == [*full.bins, [count]]
    too_many = math.floor(rules.capacity * (1 + 1e-9) / s) + 1
    assert count < too_many or binomial_tail(count, q, too_many) <= rules.p


def layers(n, k, ell):
    return [frozenset(c) for size in range(k, ell + 1) for c in combinations(range(n), size)]


def is_maximal_antichain(family, universe):
    """Straight from the definition."""
    if any(a < b for a in family for b in family):
        return False
    return all(any(s <= a or a <= s for a in family) for s in universe)


def test_antichains_agree_with_trying_every_family():
    universe = layers(4, 1, 2)
    families = [set(c) for size in range(11) for c in combinations(universe, size)]
    expected = [family for family in families if is_maximal_antichain(family, universe)]
    found = [set(map(frozenset, family)) for family in examples.maximal_antichains(4, 1, 2)]
    assert len(found) == len(expected) and all(family in expected for family in found)
    for family in families:
        assert theorems.claim_4_13(family, 4, 1, 2).hypothesis == (family in expected)


def test_the_number_of_antichains_is_the_published_one():
    """OEIS A326359 counts the maximal antichains of subsets that are not empty."""
    assert [len(examples.maximal_antichains(n, 1, n)) for n in range(1, 6)] == [1, 2, 6, 28, 375]


@pytest.mark.parametrize(
    ("n", "k", "ell"),
    [(n, k, ell) for n in range(2, 7) for ell in range(1, n // 2 + 1) for k in range(1, ell + 1)],
)
def test_claim_4_13_on_the_shortest_antichain_of_every_small_case(n, k, ell):
    found = examples.maximal_antichains(n, k, ell)
    assert len(found[0]) == min(map(len, found))
    check = theorems.claim_4_13(found[0], n, k, ell)
    assert check.hypothesis and check.holds


@given(st.data(), st.integers(7, 9))
def test_claim_4_13_on_grown_antichains(data, n):
    ell = data.draw(st.integers(2, n // 2))
    k = data.draw(st.integers(1, ell))
    universe, family = layers(n, k, ell), []
    for index in np.random.default_rng(data.draw(st.integers(0, 10**6))).permutation(len(universe)):
        if not any(universe[index] < other or other < universe[index] for other in family):
            family.append(universe[index])
    check = theorems.claim_4_13(family, n, k, ell)
    assert check.hypothesis and check.holds


def test_claim_4_13_needs_maximality():
    check = theorems.claim_4_13([{0, 1}], n=6, k=1, ell=2)
    assert not check.hypothesis and check.holds is False
    assert "([2] could)" in repr(check)


@given(st.lists(st.integers(0, 12), max_size=7))
def test_critical_sets_are_the_minimal_overflowing_ones(tenths):
    over = [s for s in layers(len(tenths), 1, 7) if sum(tenths[i] for i in s) > 10]
    minimal = [s for s in over if not any(other < s for other in over)]
    assert examples.critical_sets(size / 10 for size in tenths) == minimal


def test_critical_sets_need_not_be_a_maximal_antichain():
    """The proof of Lemma 4.12 says that they are. Here ε = 1/4, and every size is in [ε, 2ε)."""
    check = theorems.claim_4_13(examples.critical_sets([0.25] + [0.35] * 9), n=10, k=3, ell=5)
    unmet = [words for words, met in check.conditions.items() if not met]
    assert unmet == ["no further set could join ([0, 1, 2] could)"]
    assert check.holds


def test_nothing_in_gives_nothing_out():
    assert examples.prime_instance(copies=0).bins == []
    assert examples.critical_sets([]) == []


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: examples.prime_instance(p=0.5), InputError, "at most 1/8"),
        (lambda: examples.prime_instance(p=math.nan), InputError, "finite"),
        (lambda: examples.prime_instance(largest=1), InputError, "2 or more"),
        (lambda: examples.prime_instance(largest=10**9), TooLargeError, "at most 100"),
        (lambda: examples.prime_instance(copies=10**9), TooLargeError, "fewer copies"),
        (lambda: examples.prime_instance(copies="60"), InputError, "the text"),
        (lambda: examples.full_bin(OnOff(0, 1), rules_for(0.1)), InputError, "above 0"),
        (lambda: examples.full_bin(HighLow(1, 2, 0.5), rules_for(0.1)), InputError, "on-off"),
        (lambda: examples.full_bin(OnOff(0.1, 0.1), 0.1), InputError, "rules_for"),
        (lambda: examples.full_bin(OnOff(0.5, 2), rules_for(0.1)), InputError, "fits no bin"),
        (lambda: examples.full_bin(OnOff(1e-300, 1e-300), rules_for(0.1)), TooLargeError, "limit"),
        (lambda: examples.maximal_antichains(7, 1, 2), TooLargeError, "claim_4_13"),
        (lambda: examples.maximal_antichains(4, 3, 2), InputError, "k ≤ ell"),
        (lambda: examples.critical_sets([0.1] * 15), TooLargeError, "at most 14"),
        (lambda: examples.critical_sets([-1]), InputError, "0 or more"),
        (lambda: theorems.claim_4_13([], 40, 1, 2), TooLargeError, "at most 14"),
        (lambda: theorems.claim_4_13([{4}], 4, 1, 2), InputError, "0 to 3"),
        (lambda: theorems.claim_4_13([0, 1], 4, 1, 2), InputError, "Each set"),
    ],
)
def test_mistakes(call, error, words):
    with pytest.raises(error, match=words):
        call()


@given(st.lists(st.integers(25, 49), min_size=10, max_size=10))
def test_there_are_many_critical_sets_all_the_same(hundredths):
    """Lesson 07's repair: any 1/(2ε) of the larger half are its share of some critical set."""
    sizes = sorted((size / 100 for size in hundredths), reverse=True)
    shares = {tuple(sorted(members & set(range(5)))) for members in examples.critical_sets(sizes)}
    assert shares >= set(combinations(range(5), 2))
