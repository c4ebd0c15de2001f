"""What a lesson says about a range of settings is true over that range, in its own explorer."""

import math
import re
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest

import burstviz as bv
from burstviz import OnOff, examples, theorems
from tools import lessons

lesson = pytest.mark.lessons
NUMBER = r"\d[\d,]*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?|(?<=\s)10⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", ",")


@cache
def run(number):
    return lessons.run(*lessons.find([number]))


def explorer(number, name):
    return next(x for called, x in run(number).explorers.items() if called.split()[0] == name)


def variable(number, name):
    return [*run(number).variables_after.values()][-1][name]


def stops(number, name, *controls):
    """Every setting of these controls."""
    knobs = explorer(number, name)._knobs
    return product(*(lessons.stops(knobs[control].parts[0]) for control in controls))


def title(number, name, **setting):
    picture = explorer(number, name)
    with lessons.moved(picture, lessons.moves_to(picture, setting)):
        return picture._picture.words


def after(words, text):
    """The first number after these words."""
    found = re.search(NUMBER, text.partition(words)[2])[0]
    return float(found.replace("×10", "e").translate(PLAIN))


def rising(numbers):
    return all(a <= b * (1 + 1e-9) for a, b in pairwise(numbers))


@lesson("01")
def test_01_the_gain_comes_from_burstiness_and_the_chance_ignores_time():
    for p, s in stops("01", "how_many", "p", "s"):
        assert examples.users_that_fit(OnOff(1, s), p, 10) == int(10 / s + 1e-9)
    holds = stops("01", "lasting", "hold")
    assert {after("True chance", title("01", "lasting", hold=x)) for (x,) in holds} == {0.087}


@lesson("02")
def test_02_beta_climbs_and_one_more_link_is_always_enough():
    ps = sorted((p for (p,) in stops("02", "mean_to_peak", "p")), reverse=True)
    for q, s in stops("02", "mean_to_peak", "q", "s"):
        assert rising([q * s, *(bv.effective_bandwidth(OnOff(q, s), p) for p in ps), s])
    item = OnOff(0.01, 0.3)
    for n, p in stops("02", "huis_bound", "n", "p"):
        assert bv.overflow([item] * n, n * bv.effective_bandwidth(item, p) + 1) <= p
    assert after("overflow", title("02", "huis_bound", n=100)) == 0.018
    safe = [
        x
        for (x,) in stops("02", "moving_together", "group")
        if "within" in title("02", "moving_together", group=x)
    ]
    assert safe == [1, 2, 3, 4, 5]


@lesson("03")
def test_03_the_valley_rises_and_no_gamma_is_both_safe_and_thrifty():
    sizes = [bits for (bits,) in stops("03", "every_gamma", "bits")][::4]
    assert rising([after("has about", title("03", "every_gamma", bits=x)) for x in sizes])
    for tall, steady in stops("03", "dilemma", "tall", "steady"):
        rule = examples.single_number_rule(lambda x, t=tall, s=steady: s if x.q == 1 else t, 0.01)
        assert rule.unsafe or rule.bins_at_least > 5
    for excess, p in stops("03", "mixtures", "excess", "p"):
        built = examples.incompressible_packing(p, excess=excess)
        assert (built.overflow(1, built.n) <= p) == (excess <= 1)


@lesson("04")
def test_04_the_luck_that_matters_is_one_in_m_and_the_paper_never_passes_2():
    for (m,) in stops("04", "which_luck", "m"):
        words = title("04", "which_luck", m=m, p=1 / m, reveal=True)
        assert abs(after("passes", words) - after("averages", words)) <= 0.25
    race, counts = variable("04", "race"), variable("04", "counts")
    assert all(race["paper", m].load <= 2 for m in counts)
    assert rising([float(race["mean", m].load) for m in counts])


@lesson("05")
def test_05_rounding_keeps_half_and_the_lemma_needs_a_ratio_of_2():
    job = variable("05", "job")
    for setting in [*stops("05", "shape_it", "typical", "spread", "stuck")][::97]:
        rounded = bv.balancing.round_down(X := job(*setting))
        assert rounded.mean > X.mean / 2
        assert theorems.lemma_3_10(rounded).holds
    for (ratio,) in stops("05", "another_ratio", "ratio"):
        if not 1.9 < ratio < 2:
            assert title("05", "another_ratio", ratio=ratio).startswith("Every") == (ratio >= 2)


@lesson("06")
def test_06_small_items_are_safe_and_the_truth_lies_between_the_lemmas():
    for s, p in stops("06", "a_sixth", "s", "p"):
        if s <= 1 / math.log2(1 / p):
            assert bv.overflow([OnOff(0.02, s)] * int(1 / 6 / (0.02 * s))) <= p / 10
    settings = [*stops("06", "between_the_lemmas", "q", "s", "p")]
    for i in np.random.default_rng(0).choice(len(settings), 60):
        words = title("06", "between_the_lemmas", **dict(zip("qsp", settings[i])))
        too_many = after(", ", words.partition("By Lemma")[2])
        assert after("puts", words) <= after("where", words) < too_many, words


@lesson("07")
def test_07_the_crossing_follows_the_headline_and_the_extra_bins_are_real():
    for (L,) in stops("07", "the_race", "L"):
        assert 0.28 < after("which is", title("07", "the_race", L=L, formula=True)) < 0.34
    assert "above" in title("07", "several_ways", n=8)
    assert "within" in title("07", "several_ways", n=8, p=1e-12)
    one_of_each = [OnOff(1e-20, 1 / k + 1e-5) for k in range(2, 40)]
    assert len(bv.pack(one_of_each, 1e-12).bins) == 38
    assert bv.overflow(one_of_each) <= 1e-12


@lesson("08")
def test_08_the_loss_is_the_number_of_classes_and_a_half_is_not_safe():
    for (sizes,) in stops("08", "one_of_each", "sizes"):
        assert after("with", title("08", "one_of_each", sizes=sizes)) == round(100 / sizes)
    assert after("with", title("08", "one_of_each", sizes=13, p=0.01)) > 50
    for relax in "size", "probability":
        assert title("08", "relaxed", relax=relax).endswith("normal")
    for (budget,) in stops("08", "a_larger_budget", "budget"):
        assert ("within" in title("08", "a_larger_budget", budget=budget)) == (budget <= 0.3)


@lesson("09")
def test_09_the_best_guess_is_tried_and_the_paper_can_lose_to_peaks():
    calls = [variable("09", "call")] * 100
    best = bv.fill_knapsack(calls, 1e-3).value
    assert (
        max(bv.knapsack.try_guess(calls, 1e-3, g).value for (g,) in stops("09", "one_guess", "g"))
        == best
    )
    crowd = [bv.HighLow(0.05, 0.05 + burst, 0.3) for burst in (0.15, 0.22, 0.3) * 20]
    assert [len(bv.pack(crowd, 1e-3, method=m).bins) for m in ("paper", "peak")] == [21, 18]


@lesson("10")
def test_10_the_exponential_loses_about_the_number_of_waves_and_large_bursts_break_it():
    for (links,) in stops("10", "the_race", "links"):
        words = title("10", "the_race", price="exponential", links=links)
        assert after("factor", words) <= 1.1 * (math.log2(links) + 1)
    for (s,) in stops("10", "large_bursts", "s"):
        words = title("10", "large_bursts", s=s)
        assert ("Not high" in words, words.endswith("above p")) == (s > 3.5, s >= 30)


@lesson("11")
def test_11_the_dials_the_overfitting_and_the_headroom():
    dialled, dial = variable("11", "dialled"), variable("11", "dial")
    for fixed in dial:
        assert len({dialled[fixed, drift]["past"] for drift in dial}) == 1
        assert rising([dialled[fixed, drift]["future"][1] for drift in dial])
        assert rising([dialled[together, fixed]["past"][1] for together in dial])
        assert all(dialled[together, fixed]["shuffled past"][1] <= 0.01 for together in dial)
    overfitted = variable("11", "overfitted")
    assert all(x["seen"][1] <= 0.01 < x["unseen"][1] for x in overfitted.values())
    assert rising([x["unseen"][1] for x in reversed(overfitted.values())])
    assert round(overfitted[50]["unseen"][1], 2) == 0.07
    score, plans, future = (variable("11", name) for name in ("score", "plans", "future"))
    assert [len(x.bins) for x in (variable("11", "checked"), plans[0], plans[0.15])] == [7, 9, 11]
    assert score(plans[0.15].bins, future)[1] <= 0.01
    assert 0.01 < after("observed", title("11", "defeated", drift=0.4)) < 0.02


@lesson("12")
def test_12_every_line_is_safe_the_best_charge_is_10_and_prices_can_fall_short():
    words = {
        x: title("12", "a_safe_line", charge=x) for (x,) in stops("12", "a_safe_line", "charge")
    }
    assert all(x.endswith("and nothing else") for x in words.values())
    assert max((after("admits", x), charge) for charge, x in words.items()) == (86, 10)
    rules = {x: title("12", "six_rules", rule=x) for (x,) in stops("12", "six_rules", "rule")}
    safe = {x: after("admits", words) for x, words in rules.items() if "nothing else" in words}
    assert list(safe) == ["peak", "β, half link", "the paper"]
    assert 45 <= max(safe.values()) <= 55
    most = variable("12", "most")
    assert max(most[b] + most[650 - b] for b in range(651)) < 8000
