"""Saving an assignment and opening it again."""

import csv
import io
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import burstviz as bv
from burstviz import Discrete, HighLow, InputError, OnOff
from burstviz.reading import Assignment

# Never edit this file: it stands for those that users have saved, which must always open.
VERSION_1 = Path(__file__).parents[1] / "data" / "assignment_v1.csv"
ITEMS = [
    OnOff(0.1, 0.5, name="=1+1"),
    HighLow(0.1, 1 / 3, 1e-9, value=2.5, name='café, "back"; up'),
    Discrete([0, 0.25, 0.75], [0.5, 0.25, 0.25], name="'quoted"),
    OnOff(0, 1.234),
]
SAMPLE = Assignment("packing", ITEMS, [[2, 0], [1, 3]], "best", 0.05, 1.0)


def saved(result):
    file = io.BytesIO()
    bv.save_assignment(result, file)
    return file.getvalue()


def test_a_file_of_version_1_opens_and_is_what_we_still_write():
    assert bv.read_assignment(VERSION_1) == SAMPLE
    assert bv.read_items(VERSION_1) == ITEMS
    assert saved(SAMPLE) == VERSION_1.read_bytes()


@pytest.mark.parametrize("items", [ITEMS, []])
def test_the_results_of_all_three_problems(items):
    packing = bv.pack(items, 0.05, method="checked", capacity=0.9)
    expected = Assignment("packing", items, packing.bins, "checked", 0.05, 0.9)
    assert bv.read_assignment(saved(packing)) == expected

    balancing = bv.balance(items, 6, method="mean")
    assert [] in balancing.bins
    expected = Assignment("balancing", items, balancing.bins, "mean")
    assert bv.read_assignment(saved(balancing)) == expected

    knapsack = bv.fill_knapsack(items, 0.05, method="best", capacity=0.4)
    assert len(knapsack.chosen) < len(ITEMS)
    expected = Assignment("knapsack", items, [knapsack.chosen], "best", 0.05, 0.4)
    assert bv.read_assignment(saved(knapsack)) == expected
    assert expected.chosen == knapsack.chosen


sizes, chances = st.floats(0, 1e300), st.floats(0, 1)
names = st.one_of(
    st.text(st.characters(codec="utf-8", exclude_characters="\0")),
    st.text("=+-@'\" ,;|#1\t\r\n"),
    st.sampled_from(["Total", "nan", "007", "1;2;3;4;5;6;7;8;9;1;2;3;4;5"]),
)
items = st.one_of(
    st.builds(OnOff, chances, sizes, sizes, names),
    st.builds(HighLow, st.floats(0, 2), st.floats(2, 9), chances, sizes, names),
    st.builds(Discrete, st.tuples(sizes, sizes, sizes), st.just([1 / 3] * 3), sizes, names),
)


@given(st.lists(items, min_size=1, max_size=5), st.data())
def test_any_items_come_back_whole_and_no_cell_is_a_formula(items, data):
    order = data.draw(st.permutations(range(len(items))))
    original = Assignment("balancing", items, [order[:2], [], order[2:]])
    content = saved(original)
    assert bv.read_assignment(content) == original
    for row in csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")):
        assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in row)


def test_a_histogram_of_many_sizes():
    item = Discrete([size / 7 for size in range(20_000)], [1 / 20_000] * 20_000)
    assert bv.read_items(saved(Assignment("packing", [item], [[0]]))) == [item]


def test_paths_and_text_files(tmp_path):
    bv.save_assignment(SAMPLE, tmp_path / "a.csv")
    with (tmp_path / "b.csv").open("w", encoding="utf-8") as file:
        bv.save_assignment(SAMPLE, file)
    assert (
        bv.read_assignment(tmp_path / "a.csv") == bv.read_assignment(tmp_path / "b.csv") == SAMPLE
    )


def test_it_survives_being_sorted_and_saved_by_another_program():
    frame = pd.read_csv(VERSION_1).iloc[::-1, ::-1]
    assert bv.read_assignment(frame) == SAMPLE
    assert (
        bv.read_assignment(frame.to_csv(sep=";", decimal=",").encode("cp1252"), decimal=",")
        == SAMPLE
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"assignment 1", b"assignment 2", "later format.*upgrade"),
        (b"\n3,,1,1", b"\n0,,1,1", 'row 5, column "item": item 0 is here twice'),
        (b"\n3,,1,1", b"\n3,,2,1", 'row 5, column "bin": bin must be below 2'),
        (b"\n3,,1,1", b"\n3,,,1", 'row 5, column "bin": the cell is empty'),
        (b",4,2,", b",5,2,", "4 of its 5 items"),
        (b"position", b"place", 'column "position" is missing'),
        (b"packing", b"sorting", "Unknown problem"),
        (b"format", b"other", "not a saved assignment"),
    ],
)
def test_a_damaged_file(old, new, message):
    with pytest.raises(InputError, match=message):
        bv.read_assignment(VERSION_1.read_bytes().replace(old, new))


def test_mistakes_in_saving_leave_an_old_file_alone(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("old")
    for result, target, message in [
        ({"bins": []}, path, "Give the result of pack"),
        (Assignment("packing", ITEMS, [[0, 0]]), path, "at most once"),
        (SAMPLE, tmp_path / "missing" / "plan.csv", "cannot be written"),
        (SAMPLE, tmp_path / "plan.xlsx", "ends in .csv"),
        (SAMPLE, None, "Give a path"),
    ]:
        with pytest.raises(InputError, match=message):
            bv.save_assignment(result, target)
    assert path.read_text() == "old"
