"""The inequalities of Section 4, on instances built to sit at the edge of each hypothesis."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import distribution, true_overflow

import burstviz as bv
from burstviz import HighLow, InputError, OnOff, theorems


def between(low, high):
    """Log-uniform, with both ends likely."""
    return st.floats(0, 1).map(lambda t: low * (high / low) ** t)


def size_of_class(k):
    """Sizes of effective size 1/k: above 1/k, and up to 1/(k - 1)."""
    return between(1.001 / k, 1 / (k - 1) if k > 1 else 3)


def thousandths(low, high):
    return st.integers(math.ceil(1000 * low), math.floor(1000 * high)).map(lambda n: n / 1000)


def a_few(q, s):
    return st.lists(st.builds(OnOff, q, s), min_size=1, max_size=4)


def up_to(kinds, weight, budget):
    """As many copies as stay within the budget, the kinds taking turns to use what is left."""
    items = []
    for left, kind in zip(range(len(kinds), 0, -1), kinds):
        copies = math.floor(budget / left / weight(kind))
        items += [kind] * copies
        budget = max(0, budget - copies * weight(kind))
    return items


def at_least(kinds, weight, target):
    """Just enough copies to reach the target."""
    items = up_to(kinds, weight, target)
    return [*items, kinds[-1]]


def confirm(check):
    assert check.hypothesis, check
    assert check.holds is True, check


probabilities = between(1e-18, 1 / 8)


@given(st.data(), probabilities, st.integers(1, 12))
def test_lemma_4_1(data, p, k):
    root = p ** (1 / k)
    kinds = data.draw(a_few(between(root / 200, root), size_of_class(k)))
    confirm(theorems.lemma_4_1(up_to(kinds, lambda x: x.q, k * root / math.e), p))


@given(st.data(), probabilities)
def test_lemma_4_2(data, p):
    largest = 1 / -math.log2(p)
    kinds = data.draw(a_few(between(0.005, 1), thousandths(largest / 3, largest)))
    confirm(theorems.lemma_4_2(up_to(kinds, lambda x: x.mean, 1 / 6), p))


@given(st.data(), probabilities, between(0.02, 0.49))
def test_lemma_4_3(data, p, eps):
    sizes = thousandths(0.01, 0.3)
    kind = st.builds(
        lambda lo, up, q: HighLow(lo, lo + up, q), thousandths(0, 0.01), sizes, between(0.01, 1)
    )
    kinds = data.draw(st.lists(kind, min_size=1, max_size=3))
    confirm(theorems.lemma_4_3(up_to(kinds, lambda x: bv.effective_bandwidth(x, p), eps), p, eps))


@given(st.data(), between(1e-18, 0.499))
def test_lemma_4_5(data, p):
    largest = 1 / -math.log2(p)
    kinds = data.draw(a_few(between(0.05, 1), thousandths(largest / 2, largest)))
    confirm(theorems.lemma_4_5(at_least(kinds, lambda x: x.mean, 4), p))


@given(st.data(), between(1e-18, 1e-2), between(0.05, 2))
def test_lemma_4_6(data, p, delta):
    least = 1 / -math.log2(p)
    eps = data.draw(between(least + 0.002, 0.499))
    sizes = st.lists(thousandths(least, eps), min_size=1, max_size=3)
    kinds = [OnOff(min(1, data.draw(between(0.1, 10)) * p**s), s) for s in data.draw(sizes)]
    items = at_least(kinds, lambda x: bv.effective_bandwidth(x, p), (3 * delta + 2) * (1 + 2 * eps))
    confirm(theorems.lemma_4_6(items, p, eps, delta))


@given(st.data(), probabilities, st.integers(1, 12))
def test_lemma_4_7(data, p, k):
    item = st.builds(OnOff, between(1.0001 * p ** (1 / k), 1), size_of_class(k))
    items = data.draw(st.lists(item, min_size=k, max_size=k))
    check = theorems.lemma_4_7(items, p)
    confirm(check)
    assert float(check.left) == pytest.approx(math.prod(x.q for x in items), rel=1e-9, abs=0)


@given(st.data(), probabilities)
def test_lemma_4_8(data, p):
    k = data.draw(st.integers(1, min(20, math.floor(-math.log2(p)))))
    root = p ** (1 / k)
    kinds = data.draw(a_few(between(root / 30, root), size_of_class(k)))
    confirm(theorems.lemma_4_8(at_least(kinds, lambda x: x.q, 3 * k * root), p))


@settings(max_examples=25)
@given(st.data(), between(1e-100, 4e-4))
def test_lemma_4_12(data, p):
    bits = -math.log2(p)
    eps = math.sqrt(math.log2(bits) / bits) / 6
    sizes = st.lists(thousandths(1 / bits, eps), min_size=1, max_size=3)
    kinds = [OnOff(data.draw(between(0.5, 2)) * p**s, s) for s in data.draw(sizes)]
    confirm(theorems.lemma_4_12(at_least(kinds, lambda x: bv.modified_bandwidth(x, p), 7 / eps), p))


def test_lemma_4_12_where_it_is_not_near_certain():
    """At any practical p these loads nearly always overflow; at 1e-300 there is a real tail."""
    p, item = 1e-300, OnOff(1e-300**0.016, 0.016)
    check = theorems.lemma_4_12([item] * 26_300, p)
    confirm(check)
    assert check.left < 1e-100


@pytest.mark.parametrize(("p", "possible"), [(1e-3, False), (6.6e-4, False), (6.5e-4, True)])
def test_lemma_4_12_has_instances_only_for_small_p(p, possible):
    check = theorems.lemma_4_12([OnOff(1, 1 / -math.log2(p))] * 800, p)
    assert check.hypothesis == possible
    assert bool(check.note) != possible


@given(st.lists(st.builds(OnOff, thousandths(0, 1), st.sampled_from([0.1, 0.25, 0.5])), max_size=8))
def test_the_left_side_is_the_tail_that_it_names(items):
    reaches = sum(chance for total, chance in distribution(items).items() if total >= 1)
    assert float(theorems.lemma_4_2(items, 0.01).left) == pytest.approx(
        float(reaches), rel=1e-9, abs=0
    )
    passes = float(true_overflow(items))
    assert float(theorems.lemma_4_5(items, 0.01).left) == pytest.approx(passes, rel=1e-9, abs=0)


def test_lemma_4_1_fails_as_printed():
    items = [OnOff(0.01, 0.5)] * 11
    printed = theorems.lemma_4_1(items, 1e-3, as_printed=True)
    assert printed.hypothesis and printed.holds is False
    assert float(printed.left) == pytest.approx(0.0051797175, rel=1e-8)
    repaired = theorems.lemma_4_1(items, 1e-3)
    confirm(repaired)
    assert float(repaired.left) == pytest.approx(0.00015537263, rel=1e-7)


def test_lemma_4_1_fails_as_printed_on_one_item():
    check = theorems.lemma_4_1([OnOff(0.05, 1)], 0.01, as_printed=True)
    assert check.hypothesis and check.holds is False


def test_lemma_4_7_fails_as_printed_at_a_tie():
    items = [OnOff(0.1, 0.6)] * 2
    assert true_overflow(items) == Fraction(1, 100)
    printed = theorems.lemma_4_7(items, 0.01, as_printed=True)
    assert printed.hypothesis and printed.holds is False
    assert not theorems.lemma_4_7(items, 0.01).hypothesis


def test_lemma_4_6_needs_its_unprinted_condition():
    check = theorems.lemma_4_6([OnOff(1e-6, 1)] * 120, 1e-6, eps=0.1)
    unmet = [words for words, met in check.conditions.items() if not met]
    assert unmet == ["every s is at most ε = 0.1"]
    assert check.holds is False


@pytest.mark.parametrize(
    ("name", "items", "extra", "unmet"),
    [
        ("lemma_4_1", [OnOff(0.01, 0.5), OnOff(0.01, 0.3)], (), "effective size"),
        ("lemma_4_1", [OnOff(0.105, 0.5)], (), "every q"),
        ("lemma_4_1", [OnOff(0.01, 0.5)] * 12, (), "the q total"),
        ("lemma_4_2", [OnOff(0.01, 0.11)], (), "every s"),
        ("lemma_4_2", [OnOff(0.05, 0.1)] * 34, (), "the means total"),
        ("lemma_4_3", [OnOff(1, 0.21)], (0.2,), "the β total"),
        ("lemma_4_5", [OnOff(0.5, 0.1)] * 79, (), "the means total"),
        ("lemma_4_5", [OnOff(0.5, 0.2)] * 40, (), "every s"),
        ("lemma_4_6", [OnOff(1, 0.1)] * 70, (0.2,), "at least 1/L"),
        ("lemma_4_6", [OnOff(1, 0.2)] * 34, (0.2,), "the β total"),
        ("lemma_4_7", [OnOff(0.5, 0.5)] * 2, (), "at least k items"),
        ("lemma_4_8", [OnOff(0.01, 0.5)] * 89, (), "the q total"),
        ("lemma_4_8", [OnOff(0.2, 0.5)] * 9, (), "every q"),
        ("lemma_4_8", [OnOff(0.1, 0.02)] * 1400, (), "at most 0.79"),
    ],
)
def test_each_condition_can_be_the_one_that_is_missed(name, items, extra, unmet):
    check = getattr(theorems, name)(items, 1e-3, *extra)
    (words,) = [words for words, met in check.conditions.items() if not met]
    assert unmet in words


LEMMAS = {
    "4.1": theorems.lemma_4_1,
    "4.2": theorems.lemma_4_2,
    "4.3": lambda items, p: theorems.lemma_4_3(items, p, 0.2),
    "4.5": theorems.lemma_4_5,
    "4.6": lambda items, p: theorems.lemma_4_6(items, p, 0.2),
    "4.7": theorems.lemma_4_7,
    "4.8": theorems.lemma_4_8,
    "4.12": theorems.lemma_4_12,
}


@pytest.mark.parametrize("number", LEMMAS)
def test_awkward_input(number):
    lemma, items = LEMMAS[number], [OnOff(0.1, 0.3)] * 5
    for idle in ([], [OnOff(0, 0.4), OnOff(0.5, 0)]):
        assert lemma(idle, 1e-3).left.high == 0
        assert lemma(idle, 1e-3).hypothesis == (number in ("4.1", "4.2", "4.3"))
        assert lemma(items + idle, 1e-3) == lemma(items, 1e-3)
    assert lemma(iter(items), 1e-3) == lemma(np.array(items), 1e-3) == lemma(items, 1e-3)
    for p in (0, 1, -0.1, math.nan, "0.01"):
        with pytest.raises(InputError, match=r"^p "):
            lemma(items, p)
    with pytest.raises(InputError, match=r"items\[0\]"):
        lemma([0.3], 1e-3)


def test_other_mistakes_are_named():
    with pytest.raises(InputError, match=r'item 1 \("video"\) is not one'):
        theorems.lemma_4_2([OnOff(0.1, 0.1), HighLow(0.1, 0.2, 0.5, name="video")], 1e-3)
    for eps, delta, name in [(0, 1, "eps"), (0.5, 1, "eps"), (0.2, 0, "delta")]:
        with pytest.raises(InputError, match=name):
            theorems.lemma_4_6([], 1e-3, eps, delta)
    with pytest.raises(InputError, match="below 1/2"):
        theorems.lemma_4_12([], 0.5)
