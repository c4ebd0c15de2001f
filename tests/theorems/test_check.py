import itertools
import operator

import numpy as np
import pytest

from burstviz import Bounds
from burstviz.theorems.check import Check

RELATIONS = {
    "≤": operator.le,
    "<": operator.lt,
    "≥": operator.ge,
    ">": operator.gt,
    "=": operator.eq,
}


def check(left, relation, right, conditions=None, note=""):
    sides = "left", Bounds.of(left), relation, "right", Bounds.of(right)
    return Check("Lemma 0", conditions or {}, *sides, note)


@pytest.mark.parametrize("relation", RELATIONS)
def test_the_verdict_is_what_every_value_in_the_brackets_agrees_on(relation):
    brackets = list(itertools.combinations_with_replacement(range(4), 2))
    for (a, b), (c, d) in itertools.product(brackets, repeat=2):
        values = itertools.product(range(a, b + 1), range(c, d + 1))
        answers = {RELATIONS[relation](x, y) for x, y in values}
        expected = answers.pop() if len(answers) == 1 else None
        assert check(Bounds(a, b), relation, Bounds(c, d)).holds is expected


def test_rounding_noise_counts_as_equality():
    verdicts = {relation: check(0.1 + 0.2, relation, 0.3).holds for relation in RELATIONS}
    assert verdicts == {"≤": True, "<": False, "≥": True, ">": False, "=": True}


@pytest.mark.parametrize(
    ("relation", "slack"), [("≤", 3), ("<", 3), ("≥", -8), (">", -8), ("=", -8)]
)
def test_the_slack_is_the_worst_that_the_brackets_allow(relation, slack):
    assert check(Bounds(1, 2), relation, Bounds(5, 9)).slack == slack


def test_the_hypothesis_needs_every_condition_and_does_not_sway_the_verdict():
    assert check(1, "≤", 2).hypothesis
    assert check(3, "≤", 2, {"a": True, "b": True}).holds is False
    unmet = check(1, "≤", 2, {"a": True, "b": False})
    assert (unmet.hypothesis, unmet.holds) == (False, True)


@pytest.mark.parametrize(
    ("left", "verdict"), [(1, "holds"), (3, "fails"), (Bounds(1, 3), "is too close to call")]
)
def test_the_title_gives_the_verdict(left, verdict):
    title = repr(check(left, "≤", 2)).splitlines()[0]
    assert title == f"Lemma 0: the hypothesis is met, and the conclusion {verdict}"


def test_the_table_shows_conditions_sides_slack_and_note():
    shown = check(0.25, "<", 1, {"s<b": np.False_}, note="From the proof.")
    title, _, *lines = repr(shown).splitlines()
    assert "is not met" in title
    assert [" ".join(line.split()) for line in lines] == [
        "if s<b no",
        "then left 0.25",
        "< right 1",
        "slack 0.75",
        "From the proof.",
    ]
    assert "s&lt;b" in shown._repr_html_()


def test_formulas_are_typeset_in_a_notebook_and_plain_elsewhere():
    shown = check(0.25, "<", 1, {r"$s < \frac{1}{L}$ & $\binom{n}{k} \ge 2^{k}$": True})
    assert r"$s &lt; \frac{1}{L}$ &amp; $\binom{n}{k} \ge 2^{k}$" in shown._repr_html_()
    assert "s < 1/L & C(n, k) ≥ 2^k" in repr(shown)
