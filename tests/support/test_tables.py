from xml.etree import ElementTree

import numpy as np
import pytest

from burstviz import Bounds, Table
from burstviz.support.tables import counted


def page(table):
    return ElementTree.fromstring(table._repr_html_())


def texts(table, tag):
    return ["".join(element.itertext()) for element in page(table).iter(tag)]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (True, "yes"),
        (False, "no"),
        (None, ""),
        (1234567, "1,234,567"),
        (np.int64(1234), "1,234"),
        (0.123456, "0.1235"),
        (np.float64(2.5e-200), "2.5e-200"),
        (123456.7, "123,457"),
        (1e20, "1e+20"),
        (Bounds.of(0.123456), "0.1235"),
        (Bounds(0.12349, 0.12351), "0.1234 to 0.1236"),
        ("007", "007"),
    ],
)
def test_a_cell_reads_the_same_in_text_and_in_html(cell, shown):
    table = Table(["name", "cell"], [("x", cell)])
    assert repr(table).splitlines()[1].removeprefix("x").strip() == shown
    assert texts(table, "td") == ["x", shown]


def test_numbers_go_right_and_words_go_left():
    table = Table(["rule", "bins", "safe"], [("peak", 100, True), ("by mean", 3, False)], note="n")
    assert repr(table).splitlines() == [
        "rule     bins  safe",
        "peak      100  yes",
        "by mean     3  no",
        "n",
    ]
    sides = [cell.get("style").split()[-1] for cell in page(table).iter("th")]
    assert sides == ["left", "right", "left"]


@pytest.mark.parametrize("name", ["<b>x</b>", 'a & "b"', "$5 or $6", r"\(x\)", "=1+1"])
def test_names_stay_text_wherever_they_appear(name):
    table = Table([name], [[name]], title=name, note=name)
    assert texts(table, "th") + texts(table, "td") + texts(table, "p") == [name] * 4
    assert repr(table).splitlines() == [name] * 4
    # MathJax finds a formula only where both of its delimiters lie in one run of text.
    assert all(len(run) == 1 for run in page(table).itertext() if "$" in run or "\\" in run)


def test_a_table_with_no_rows_shows_its_title_alone():
    table = Table(["bin"], [], title="No bins")
    assert repr(table) == "No bins"
    assert (texts(table, "p"), texts(table, "table")) == (["No bins"], [])


def test_rows_from_a_generator_or_an_array_can_be_shown_twice():
    table = Table(["a", "b"], (row for row in np.eye(2)))
    assert repr(table) == repr(table) == "a  b\n1  0\n0  1"


def test_nouns_agree_with_their_number():
    assert [counted(n, "bin") for n in (0, 1, 2)] == ["0 bins", "1 bin", "2 bins"]
