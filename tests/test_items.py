import copy
import dataclasses
import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import burstviz as bv
from burstviz.items import as_items, as_on_off

ONE_OF_EACH = [
    bv.OnOff(0.25, 2, value=3, name="call"),
    bv.HighLow(1, 5, 0.25, value=3, name="call"),
    bv.Discrete([0, 1, 4], [0.5, 0.25, 0.25], value=3, name="call"),
]


@pytest.mark.parametrize(
    ("item", "sizes", "probabilities"),
    [
        (bv.OnOff(0.25, 2), (0, 2), (0.75, 0.25)),
        (bv.OnOff(0, 2), (0,), (1,)),
        (bv.OnOff(1, 2), (2,), (1,)),
        (bv.OnOff(0.25, 0), (0,), (1,)),
        (bv.OnOff(1e-300, 2), (0, 2), (1, 1e-300)),
        (bv.HighLow(1, 5, 0.25), (1, 5), (0.75, 0.25)),
        (bv.HighLow(1, 5, 0), (1,), (1,)),
        (bv.HighLow(1, 5, 1), (5,), (1,)),
        (bv.HighLow(3, 3, 0.5), (3,), (1,)),
        (bv.Discrete([4, 1, 4, 9], [0.25, 0.5, 0.25, 0]), (1, 4), (0.5, 0.5)),
        (bv.Discrete([0, 1], [1, 1e-200]), (0, 1), (1, 1e-200)),
    ],
)
def test_only_possible_sizes_are_listed_in_rising_order(item, sizes, probabilities):
    assert (item.sizes, item.probabilities, item.peak) == (sizes, probabilities, sizes[-1])
    assert (item.value, item.name) == (1, "")


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(1, 9)), min_size=1, max_size=8))
def test_mean_and_variance_agree_with_fractions(counts):
    total = sum(count for _, count in counts)
    law = [(Fraction(size, 7), Fraction(count, total)) for size, count in counts]
    mean = sum(size * chance for size, chance in law)
    item = bv.Discrete(*zip(*law))
    assert item.mean == pytest.approx(float(mean), rel=1e-14)
    assert item.mean <= item.peak
    variance = sum(size**2 * chance for size, chance in law) - mean**2
    assert item.variance == pytest.approx(float(variance), rel=1e-12, abs=1e-25)


def test_probabilities_off_by_rounding_are_made_to_add_up():
    assert math.fsum(bv.Discrete([1, 2, 3], [0.3333333333] * 3).probabilities) == 1


@pytest.mark.parametrize("item", ONE_OF_EACH)
def test_items_are_immutable(item):
    for field in dataclasses.fields(item):
        with pytest.raises(AttributeError):
            setattr(item, field.name, 1)
    assert isinstance(item.sizes, tuple)
    assert isinstance(item.probabilities, tuple)


def test_an_item_keeps_no_hold_on_the_arrays_it_was_made_from():
    sizes = np.array([1.0, 2.0])
    item = bv.Discrete(sizes, [0.5, 0.5])
    sizes[1] = 9
    assert item.peak == 2


@pytest.mark.parametrize("item", ONE_OF_EACH)
def test_copies_are_equal_and_still_work(item):
    for twin in (
        pickle.loads(pickle.dumps(item)),
        copy.deepcopy(item),
        dataclasses.replace(item),
        eval(repr(item), vars(bv)),
    ):
        assert (twin, hash(twin), twin.mean) == (item, hash(item), item.mean)
    assert dataclasses.replace(item, name="other") != item


@pytest.mark.parametrize("item", ONE_OF_EACH)
def test_scaling_changes_the_sizes_alone(item):
    scaled = item.scaled(4)
    assert scaled.sizes == tuple(4 * size for size in item.sizes)
    assert (scaled.probabilities, scaled.value, scaled.name) == (item.probabilities, 3, "call")
    assert type(scaled) is type(item)
    assert item.scaled(0).peak == 0


@pytest.mark.parametrize("half", [Fraction(1, 2), Decimal("0.5"), np.float32(0.5), np.float64(0.5)])
def test_any_kind_of_real_number_becomes_a_plain_float(half):
    assert repr(bv.OnOff(half, np.int64(2))) == "OnOff(q=0.5, s=2.0)"


def test_generators_and_arrays_work_as_lists_do():
    expected = bv.Discrete([0, 1], [0.5, 0.5])
    assert bv.Discrete(range(2), (0.5 for _ in range(2))) == expected
    assert bv.Discrete(np.arange(2), np.full(2, 0.5)) == expected
    assert as_items(iter(ONE_OF_EACH)) == as_items(np.array(ONE_OF_EACH)) == ONE_OF_EACH


def test_an_on_off_source_is_recognised_in_any_form():
    call = bv.OnOff(0.25, 2, 3, "call")
    assert as_on_off(bv.HighLow(0, 2, 0.25, 3, "call")) == call
    assert as_on_off(bv.Discrete([2, 0], [0.25, 0.75], 3, "call")) == call
    assert as_on_off(bv.HighLow(1, 2, 0)) == bv.OnOff(1, 1)
    assert as_on_off(bv.HighLow(1, 2, 0.25)) is None
    assert as_on_off(ONE_OF_EACH[2]) is None


@pytest.mark.parametrize(
    ("kind", "arguments", "words"),
    [
        (bv.OnOff, (25, 1), r"q must be a probability from 0 to 1, not 25 \(for 25%, write 0.25"),
        (bv.OnOff, (-0.1, 1), "q must be a probability"),
        (bv.OnOff, (1 + 1e-10, 1), "not 1.0000000001"),
        (bv.OnOff, (math.nan, 1), "q must be a finite number"),
        (bv.OnOff, (0.5, math.inf), "s must be a finite number"),
        (bv.OnOff, (0.5, 10**400), "s must be a finite number"),
        (bv.OnOff, (0.5, -1), "s must be 0 or more"),
        (bv.OnOff, ("0.5", 1), "q must be a number, not the text '0.5'"),
        (bv.OnOff, (None, 1), "q must be a number"),
        (bv.OnOff, (True, 1), "q must be a number"),
        (bv.OnOff, (0.5, 1j), "s must be a number"),
        (bv.OnOff, (0.5, np.ones(3)), "s must be a number"),
        (bv.OnOff, (0.5, 1, -2), "value must be 0 or more"),
        (bv.OnOff, (0.5, 1, "call"), "value must be a number"),
        (bv.OnOff, (0.5, 1, 1, 7), "name must be text"),
        (bv.HighLow, (5, 1, 0.5), "lo must be at most hi"),
        (bv.HighLow, (-1, 1, 0.5), "lo must be 0 or more"),
        (bv.HighLow, (0.5, 1, 2), "q must be a probability"),
        (bv.Discrete, ([], []), "add up to 1"),
        (bv.Discrete, ([1, 2], [0.5, 0.4]), "add up to 0.9"),
        (bv.Discrete, ([1, 2], [1.5, -0.5]), "must be a probability"),
        (bv.Discrete, ([1, 2], [1]), "2 sizes but 1 prob"),
        (bv.Discrete, ([1, math.nan], [0.5, 0.5]), "size must be a finite number"),
        (bv.Discrete, ("12", [0.5, 0.5]), "sizes must be a list"),
        (bv.Discrete, (1, 1), "sizes must be a list"),
    ],
)
def test_a_mistake_gets_one_clear_sentence(kind, arguments, words):
    with pytest.raises(ValueError, match=words) as caught:
        kind(*arguments)
    assert isinstance(caught.value, bv.InputError)
    assert str(caught.value).endswith(".")
    assert ". " not in str(caught.value)


def test_an_endless_list_of_sizes_is_refused():
    with pytest.raises(bv.TooLargeError, match="1,000,000"):
        bv.Discrete(itertools.count(), [1])


def test_probabilities_as_a_dictionary_are_refused_and_as_float32_accepted():
    with pytest.raises(bv.InputError, match="dict"):
        bv.Discrete([0, 1], {0: 0.9, 1: 0.1})
    tenths = bv.Discrete(range(10), np.full(10, 0.1, dtype=np.float32))
    assert tenths.probabilities == pytest.approx([0.1] * 10, rel=1e-12)
