import itertools
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import keeps_promise, partitions

import burstviz as bv
from burstviz.packing import METHODS, best, checked, effective_size, rules_for
from burstviz.packing.first_fit import FirstFit

SAFE = ["paper", "peak", "checked", "best", "optimal"]
FORMS = [(None, None), ("both", 0.45), ("size", 0.48), ("probability", 0.49)]

chances = st.sampled_from([0, 0.001, 0.02, 0.1, 0.3, 0.8, 1])
sizes = st.one_of(st.integers(0, 20).map(lambda n: n / 20), st.floats(0.05, 1))
on_off = st.builds(bv.OnOff, chances, sizes)
any_item = st.one_of(
    on_off,
    st.builds(lambda s, q: bv.HighLow(s / 4, s, q), sizes, chances),
    st.builds(lambda s: bv.Discrete([0, s / 2, s], [0.9, 0.08, 0.02]), sizes),
)
ps = st.sampled_from([0.125, 0.01, 1e-4])


def bursty(seed, n):
    rng = np.random.default_rng(seed)
    qs = np.exp(rng.uniform(math.log(0.005), math.log(0.3), n))
    return [bv.OnOff(q, s) for q, s in zip(qs, rng.uniform(0.02, 0.5, n))]


def assert_is_a_packing(packing, items):
    assert sorted(itertools.chain(*packing.bins)) == list(range(len(items)))
    assert all(packing.bins)


def assert_safe(packing, items, p):
    assert_is_a_packing(packing, items)
    for members in packing.bins:
        assert keeps_promise([items[i] for i in members], p, packing.capacity)
    assert packing.feasible


def fewest_bins(items, p):
    safe = {}
    for size in range(1, len(items) + 1):
        for subset in itertools.combinations(range(len(items)), size):
            safe[subset] = keeps_promise([items[i] for i in subset], p)
    splits = partitions(list(range(len(items))))
    return min(len(split) for split in splits if all(safe[tuple(group)] for group in split))


@pytest.mark.parametrize(
    ("q", "s", "expected"),
    [
        (0.002, 0.3, [100, 3, 2]),
        (0.01, 0.05, [15, 1, 1]),
        (0.1, 0.1, [30, 19, 8]),
        (0.4, 0.02, [6, 15, 4]),
    ],
)
def test_where_the_paper_wins_and_loses(q, s, expected):
    found = [bv.pack([bv.OnOff(q, s)] * 300, 1e-3, method=m) for m in ("peak", "paper", "checked")]
    assert [len(packing.bins) for packing in found] == expected
    assert found[0].lower_bound == expected[-1]


@pytest.mark.parametrize(("relax", "eps"), FORMS)
@given(
    st.lists(
        st.tuples(st.sampled_from([1e-4, 3e-3, 0.05, 0.4]), st.integers(1, 60), st.integers(1, 40)),
        max_size=3,
    ),
    st.sampled_from([0.125, 1e-3, 1e-9, 1e-18]),
)
def test_every_form_of_the_papers_method_keeps_its_promise(relax, eps, kinds, p):
    items = [bv.OnOff(q, s**2 / 4000) for q, s, count in kinds for _ in range(count)]
    packing = bv.pack(items, p, relax=relax, eps=eps)
    assert packing.capacity == (1 + eps if relax in ("both", "size") else 1)
    assert_safe(packing, items, p)


@pytest.mark.parametrize(("relax", "eps"), FORMS[1:])
def test_full_bins_of_normal_items_keep_the_promise(relax, eps):
    items = [bv.OnOff(0.05, 0.04)] * 150
    packing = bv.pack(items, 1e-18, relax=relax, eps=eps)
    assert {step.group.kind for step in packing.steps} == {"normal"}
    assert len(packing.bins) > 1
    assert_safe(packing, items, 1e-18)


def test_the_papers_method_is_on_line_and_its_steps_tell_the_truth():
    items = bursty(0, 120)
    whole = bv.pack(items, 1e-6, relax="both", eps=0.4)
    assert bv.pack(items[:50], 1e-6, relax="both", eps=0.4).steps == whole.steps[:50]
    for number, members in enumerate(whole.bins):
        steps = [whole.steps[i] for i in members]
        assert {(step.bin, step.group) for step in steps} == {(number, steps[0].group)}
        assert [step.opened for step in steps] == [True] + [False] * (len(steps) - 1)
        assert steps[-1].filled == pytest.approx(sum(step.weight for step in steps))
        assert len(steps) == 1 or steps[-1].filled <= steps[-1].budget * (1 + 1e-9)


def test_classes_at_their_edges():
    assert effective_size(1 / 93).denominator == 94
    assert effective_size(1.5) == 1
    rules = rules_for(2**-10, "both", 0.1)  # Small reaches 0.1, and large starts at 0.05.
    assert rules.group(bv.OnOff(0.5, 0.1)).kind == "small"
    assert rules.group(bv.OnOff(0.25, 0.25)) == ("large, rare", 5)  # Five overflow with just p.
    assert rules.group(bv.OnOff(0.2501, 0.25)) == ("large, frequent", 5)
    assert rules.group(bv.OnOff(0.249, 0.25)) == ("large, rare", 5)
    assert rules_for(1e-18, "size", 0.48).eps == pytest.approx(0.48 / 2.48)


def test_an_item_above_its_budget_has_a_bin_to_itself():
    packing = bv.pack([bv.OnOff(0.01, 0.01), bv.OnOff(0.9, 0.3), bv.OnOff(0.01, 0.01)], 0.125)
    assert packing.bins == [[0, 2], [1]]
    assert "to itself" in str(packing.steps[1])


@given(st.lists(st.floats(0, 1.3), max_size=60))
def test_first_fit_agrees_with_a_plain_scan(weights):
    row, loads = FirstFit(1), []
    for weight in weights:
        expected = next((j for j, x in enumerate(loads) if x + weight <= 1 + 1e-9), len(loads))
        loads += [0.0] * (expected == len(loads))
        loads[expected] += weight
        assert row.place(weight) == expected


@given(st.lists(any_item, max_size=9), ps)
def test_checked_is_first_fit_with_the_true_overflow(items, p):
    expected = []
    for index in sorted(range(len(items)), key=lambda i: -round(items[i].peak, 11)):
        rooms = (b for b in expected if keeps_promise([items[i] for i in [*b, index]], p))
        if (room := next(rooms, None)) is None:
            expected.append([index])
        else:
            room.append(index)
    assert bv.pack(items, p, method="checked").bins == expected


def test_checked_stays_safe_without_close_calls(monkeypatch):
    monkeypatch.setattr(checked, "MOST_ITEMS_WITH_CLOSE_CALLS", 0)
    items = bursty(1, 100)
    assert_safe(bv.pack(items, 1e-5, method="checked"), items, 1e-5)


@given(st.lists(any_item, min_size=1, max_size=6), st.sampled_from([0, 0.125, 0.01, 1e-4]))
def test_optimal_and_the_lower_bound_agree_with_brute_force(items, p):
    packing = bv.pack(items, p, method="optimal")
    assert_safe(packing, items, p)
    assert 1 <= packing.lower_bound <= len(packing.bins) == fewest_bins(items, p)


@pytest.mark.parametrize("seed", range(30))
def test_the_lower_bound_is_never_above_the_optimum(seed):
    rng = np.random.default_rng(seed)
    low = rng.choice([0.21, 0.26, 0.34, 0.51])
    qs = np.exp(rng.uniform(math.log(0.01), math.log(rng.choice([0.1, 0.3, 0.9])), 12))
    items = [bv.OnOff(q, s) for q, s in zip(qs, rng.uniform(low, low * 1.2, 12).round(2))]
    p = rng.choice([0.3, 0.03, 1e-3, 1e-4])
    safe = bv.packing.optimal.safe_subsets(items, p, 1)  # No short cut through the bound itself.
    packable, fewest = safe, 1
    while not packable[-1]:
        packable, fewest = bv.packing.optimal.unions(packable, safe), fewest + 1
    assert bv.pack(items, p, method="peak").lower_bound <= fewest


def test_the_lower_bound_of_certain_items_is_at_least_their_total():
    items = [bv.OnOff(1, s) for s in [0.3, 0.3, 0.2, 0.1, 0.1, 0.001] * 3]
    assert bv.pack(items, 0.1, method="peak").lower_bound == 4


@pytest.mark.parametrize("seed", range(8))
def test_the_search_itself_finds_the_optimum_of_nine_items(seed, monkeypatch):
    items = [bv.OnOff(x.q, round(x.s + 0.15, 2)) for x in bursty(seed, 9)]
    fewest = len(bv.pack(items, 1e-3, method="optimal").bins)
    assert len(bv.pack(items, 1e-3, method="best").bins) == fewest
    monkeypatch.setattr(best, "MOST_ITEMS_SOLVED_EXACTLY", 0)
    assert len(bv.pack(items, 1e-3, method="best").bins) == fewest


def test_best_beats_checked_and_is_within_twice_its_certificate():
    totals = np.zeros(2)
    for seed, p in enumerate([1e-2, 1e-4, 1e-6]):
        items = bursty(seed, 300)
        found = bv.pack(items, p, method="best")
        assert_is_a_packing(found, items)
        assert found.feasible
        assert len(found.bins) / 2 <= found.lower_bound <= len(found.bins)
        totals += len(found.bins), len(bv.pack(items, p, method="checked").bins)
    assert totals[0] <= 0.98 * totals[1]


@pytest.mark.parametrize("at_once", [400, 30])
def test_best_is_safe_repeats_and_loses_to_no_safe_method(at_once, monkeypatch):
    monkeypatch.setattr(best, "MOST_ITEMS_AT_ONCE", at_once)
    items = [*bursty(5, 45), bv.HighLow(0.1, 0.3, 0.1), bv.OnOff(1, 0.2)]
    found = bv.pack(items, 1e-5, method="best")
    assert_safe(found, items, 1e-5)
    assert found.bins == bv.pack(items, 1e-5, method="best").bins
    others = [bv.pack(items, 1e-5, method=m) for m in METHODS if m not in ("best", "optimal")]
    assert len(found.bins) <= min(len(other.bins) for other in others if other.feasible)


def test_best_is_within_one_bin_of_the_published_optima(outside_data):
    for case in json.loads(outside_data("falkenauer.json").read_text()):
        items = [bv.OnOff(1, size) for size in case["sizes"]]
        found = bv.pack(items, 0.01, method="best", capacity=case["capacity"])
        assert_safe(found, items, 0)
        assert found.lower_bound <= case["optimum"] <= len(found.bins) <= case["optimum"] + 1


def test_the_rules_of_thumb_reserve_what_they_say_and_can_break_the_promise():
    items, p = [bv.OnOff(0.01, 0.3)] * 400, 1e-3
    beta = math.log(0.99 + 0.01 * p**-0.3) / math.log(1 / p)
    normal = max(n for n in range(400) if 0.003 * n + 3.0902 * 0.3 * (0.0099 * n) ** 0.5 <= 1)
    for method, most in ("mean", 333), ("effective", int(1 / beta)), ("gaussian", normal):
        packing = bv.pack(items, p, method=method)
        assert len(packing.bins[0]) == most
        assert not packing.feasible
        assert "not within" in repr(packing)


@pytest.mark.parametrize("method", METHODS)
class TestEveryMethod:
    def test_no_items_need_no_bins(self, method):
        packing = bv.pack([], 0.01, method=method)
        assert (packing.bins, packing.feasible, packing.lower_bound) == ([], True, 0)

    def test_idle_certain_and_equal_items(self, method):
        idle = [bv.OnOff(0, 5), bv.OnOff(0.5, 0), bv.OnOff(0, 0)]
        assert len(bv.pack(idle, 0.01, method=method).bins) == 1
        items = [*idle, *[bv.OnOff(1, 0.5)] * 4, *[bv.OnOff(0.5, 0.2)] * 7]
        assert_is_a_packing(bv.pack(items, 0.01, method=method), items)

    def test_an_item_that_fits_nowhere_is_named(self, method):
        items = [bv.OnOff(1, 4), bv.OnOff(1, 24, name="video"), bv.OnOff(1, 42)]
        with pytest.raises(bv.InputError, match=r'item 1 \("video"\).*capacity of 20'):
            bv.pack(items, 0.01, method=method, capacity=20)

    def test_a_huge_item_that_is_rare_enough_fits(self, method):
        items = [bv.OnOff(0.006, 3)] * 2 + [bv.OnOff(0.01, 3)]
        packing = bv.pack(items, 0.01, method=method)
        assert_is_a_packing(packing, items)
        assert packing.feasible or method not in SAFE

    def test_generators_arrays_and_units_change_nothing(self, method):
        items = [bv.OnOff(x.q, round(x.s, 1)) for x in bursty(2, 14)]
        expected = bv.pack(items, 1e-3, method=method).bins
        assert bv.pack(iter(items), 1e-3, method=method).bins == expected
        assert bv.pack(np.array(items), np.float64(1e-3), method=method).bins == expected
        in_bits = [item.scaled(2.5e9) for item in items]
        assert bv.pack(in_bits, 1e-3, method=method, capacity=2.5e9).bins == expected


@pytest.mark.parametrize("method", ["peak", "checked", "best", "optimal"])
@pytest.mark.parametrize("sizes", [[0.05] * 16, [1 / 9] * 9, [0.33, 0.56, 0.11]])
def test_exact_fits_share_a_bin(method, sizes):
    assert len(bv.pack([bv.OnOff(1, s) for s in sizes], 1e-3, method=method).bins) == 1


def test_an_overflow_of_exactly_p_keeps_the_promise():
    packing = bv.pack([bv.OnOff(0.1, 0.4)] * 3, 1e-3, method="checked")
    assert (len(packing.bins), packing.feasible) == (1, True)


def test_optimal_beats_first_fit_decreasing_on_a_classic():
    items = [bv.OnOff(1, s) for s in [2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 7, 7]]
    assert len(bv.pack(items, 0.01, method="optimal", capacity=12).bins) == 4
    assert len(bv.pack(items, 0.01, method="peak", capacity=12).bins) == 5


@pytest.mark.parametrize("method", ["checked", "best", "optimal"])
def test_p_of_zero_means_packing_by_peak(method):
    packing = bv.pack([bv.OnOff(1e-200, 0.4)] * 14, 0, method=method)
    assert (len(packing.bins), packing.feasible, packing.lower_bound) == (7, True, 7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"p": 0.2}, "at most 1/8"),
        ({"p": 0}, "above 0"),
        ({"p": math.nan}, "finite"),
        ({"p": "0.01"}, "not the text"),
        ({"p": 1, "method": "checked"}, "below 1"),
        ({"p": 0, "method": "gaussian"}, "above 0"),
        ({"method": "fastest"}, "Unknown method 'fastest'.*\"checked\""),
        ({"relax": "size"}, "needs eps"),
        ({"relax": "size", "eps": 0.5}, "below 1/2"),
        ({"relax": "bins", "eps": 0.1}, "Unknown relax"),
        ({"eps": 0.1}, "no effect"),
        ({"method": "peak", "relax": "size", "eps": 0.1}, "takes neither"),
        ({"capacity": 0}, "capacity must be above 0"),
        ({"capacity": math.inf}, "finite"),
        ({"items": [0.5]}, r"items\[0\] must be an OnOff"),
        ({"items": [bv.Discrete([0, 0.1, 0.2], [0.5, 0.3, 0.2])]}, "item 0 has 3 sizes"),
        ({"items": [bv.OnOff(0.1, 0.1)] * 17, "method": "optimal"}, 'at most 16 .*use "best"'),
        ({"items": itertools.repeat(bv.OnOff(0.1, 0.1))}, "more than 1,000,000"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(bv.InputError, match=message):
        bv.pack(**{"items": [bv.OnOff(0.1, 0.1)], "p": 0.01, **arguments})
