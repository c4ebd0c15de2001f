"""Section 3's inequalities on instances that meet their hypotheses, and on some that do not."""

import math
from itertools import cycle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import distribution
from reference_balancing import true_load

import burstviz as bv
from burstviz import examples, theorems

shares = st.floats(0.15, 1.3)


def proved(check):
    return check.hypothesis and check.holds is True and check.slack >= -1e-9


def up_to(total, p, kinds):
    """Items of the given (share of p^s, s) in turn, until their β′ only just reach ``total``."""
    items = []
    for share, s in cycle(kinds):
        if total <= 0:
            return items
        items.append(bv.OnOff(min(1, share * p**s), s))
        total -= s * min(1, share)


@st.composite
def lemma_3_2_instances(draw):
    L = draw(st.floats(1, 40))
    sizes = st.sampled_from([s for s in (1, 1 / 2, 1 / 4, 1 / 8, 1 / 16) if s * L >= 1])
    return up_to(7, 2**-L, draw(st.lists(st.tuples(shares, sizes), min_size=1, max_size=6))), 2**-L


@given(st.lists(st.floats(0, 1), max_size=30))
def test_claim_3_1(chances):
    check = theorems.claim_3_1(chances, min(1, sum(chances)))
    assert proved(check)
    assert check.left.high == pytest.approx(1 - math.prod(1 - q for q in chances))


@given(lemma_3_2_instances())
def test_lemma_3_2(instance):
    assert proved(theorems.lemma_3_2(*instance))


def test_lemma_3_2_counts_a_load_of_exactly_one():
    items = [bv.OnOff(0.25, 0.5)] * 14
    truth = sum(chance for total, chance in distribution(items).items() if total >= 1)
    assert theorems.lemma_3_2(items, 1 / 16).left.high == pytest.approx(float(truth), rel=1e-9)


@given(lemma_3_2_instances())
def test_each_step_of_the_grouping_proof(instance):
    items, p = instance
    found = examples.grouping(items, p)
    assert sorted(i for group in found.groups for i in group.members) == list(range(len(items)))
    for size, members, chances, stand_in in found.groups:
        if stand_in:
            assert 2 - 1e-8 <= sum(chances) / p**size <= 3
            assert theorems.claim_3_1([items[i].q for i in members], 1).left >= stand_in.q
        else:
            assert sum(chances) < 2 * p**size
    witness = [found.groups[number].stand_in for number in found.witness]
    assert sum(y.s for y in witness) == 1
    assert math.prod(y.q for y in witness) == pytest.approx(p, rel=1e-9, abs=0)


def test_too_few_items_have_no_witness():
    found = examples.grouping([bv.OnOff(0.1, 0.5)] * 3 + [bv.OnOff(0, 3)], 0.01)
    assert (len(found.stand_ins), found.witness) == (1, [])
    assert "too few" in repr(found)
    assert examples.grouping([], 0.01).groups == []


@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(1, 1e6)), min_size=1, max_size=9), shares)
def test_lemma_3_3(pairs, L):
    total = sum(weight for weight, _ in pairs)
    items = [bv.OnOff(weight / total / s, s * L) for weight, s in pairs]
    check = theorems.lemma_3_3(items, L)
    assert proved(check)
    assert check.left.high == pytest.approx(float(true_load([[x] for x in items])))


@given(
    st.integers(1, 12),
    st.lists(st.tuples(shares, st.sampled_from([1, 1 / 2, 1 / 4, 1 / 8])), min_size=1, max_size=4),
    st.sampled_from(["mean", "peak"]),
)
@settings(max_examples=20)
def test_lemma_3_4(m, kinds, method):
    items = up_to(17 * m, 1 / m, kinds)
    assert proved(theorems.lemma_3_4(bv.balance(items, m, method=method).contents))


@given(st.integers(1, 64), st.floats(0.02, 1), st.floats(0.1, 1), st.sampled_from([1, 4, 18]))
@settings(max_examples=30)
def test_lemma_3_7_with_every_bin_full(m, q, s, C):
    item = bv.OnOff(q, s)
    full = [item] * int(C / bv.effective_bandwidth(item, 1 / m))
    assert proved(theorems.lemma_3_7([[*full, bv.OnOff(0.1, 10)]] + [full] * (m - 1), C=C))


@given(st.dictionaries(st.integers(-40, 40), st.floats(1e-3, 1), min_size=1), st.booleans())
@settings(max_examples=30)
def test_lemma_3_10(weights, idle):
    law = {2.0**k: weight for k, weight in weights.items()} | ({0: 1} if idle else {})
    total = sum(law.values())
    assert proved(theorems.lemma_3_10(bv.Discrete(law, [w / total for w in law.values()])))


def test_lemma_3_10_when_a_trial_is_all_but_certain():
    assert proved(theorems.lemma_3_10(bv.Discrete([1, 2, 4], [1e-200, 1e-20, 1])))


@pytest.mark.parametrize(
    "make",
    [
        lambda: theorems.claim_3_1([0.5] * 6, q=3),
        lambda: theorems.lemma_3_2([bv.OnOff(0.01, 0.5)] * 10, 0.01),
        lambda: theorems.lemma_3_3([bv.OnOff(0.5, 0.25)] * 8),
        lambda: theorems.lemma_3_4([[bv.OnOff(0.01, 1)]] * 4),
        lambda: theorems.lemma_3_7([[bv.OnOff(1, 1)] * 30] * 2),
        lambda: theorems.lemma_3_7([[bv.OnOff(0.5, 100)], []]),
        lambda: theorems.lemma_3_10(bv.Discrete([2, 3, 4], [0.5, 0.25, 0.25])),
    ],
)
def test_each_check_can_fail_without_its_hypothesis(make):
    check = make()
    assert (check.hypothesis, check.holds) == (False, False)
    assert check.slack < 0


def test_no_items():
    assert theorems.claim_3_1([], 0).holds
    assert theorems.lemma_3_10(bv.OnOff(0, 1)).holds
    assert theorems.lemma_3_7([[]]).holds
    for check in theorems.lemma_3_2([], 0.1), theorems.lemma_3_3([]), theorems.lemma_3_4([[]]):
        assert not check.hypothesis


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: theorems.claim_3_1([25], 1), r"probabilities\[0\] must be a probability"),
        (lambda: theorems.lemma_3_2([bv.HighLow(1, 2, 0.5)], 0.1), "about on-off items"),
        (lambda: theorems.lemma_3_2([], 0), "p must be above 0"),
        (lambda: theorems.lemma_3_3([], math.nan), "L must be a finite number"),
        (lambda: theorems.lemma_3_4([]), "at least one bin"),
        (lambda: theorems.lemma_3_4([[], [bv.HighLow(1, 2, 0.5)]]), "item 0 of bin 1"),
        (lambda: theorems.lemma_3_7([[]], C="18"), "C must be a number"),
        (lambda: examples.grouping([bv.OnOff(0.1, 0.3)], 0.1), "item 0 is OnOff"),
        (
            lambda: theorems.lemma_3_10(bv.Discrete([1.1**k for k in range(50)], [0.02] * 50)),
            "too many different sums",
        ),
    ],
)
def test_mistakes(make, message):
    with pytest.raises(bv.InputError, match=message):
        make()
