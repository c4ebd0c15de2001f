"""Unusual input at every front door: an answer that shows itself, or one clear sentence."""

import io
from decimal import Decimal

import pytest
from matplotlib.figure import Figure

import burstviz as bv
from burstviz import HighLow, OnOff
from burstviz.draw.words import plain, text_width
from burstviz.knapsack.methods import METHODS as KNAPSACK_METHODS
from burstviz.packing.methods import METHODS as PACKING_METHODS

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

DOORS = [(bv.pack, method) for method in PACKING_METHODS]
DOORS += [(bv.fill_knapsack, method) for method in KNAPSACK_METHODS]


def mixed(unit=1.0):
    return [OnOff(0.1 + 0.01 * k, unit * (0.2 + 0.031 * k), value=1 + k / 7) for k in range(8)]


def show(result):
    assert "nan" not in repr(result) + result._repr_html_()
    figure = Figure(figsize=(10, 4), dpi=30)
    result.plot(figure.subplots())
    figure.savefig(io.BytesIO(), format="raw")
    bv.save_assignment(result, io.StringIO())


@pytest.mark.parametrize(("door", "method"), DOORS)
def test_magnitudes_past_the_limits_are_refused(door, method):
    for unit in 1e-310, 1e-200, 1e200, 1.7e308:
        with pytest.raises(bv.InputError, match="another unit"):
            door(mixed(unit), 1e-3, method=method, capacity=unit)
    with pytest.raises(bv.InputError, match=r'item 8 \("x"\) is 1e\+308.*same unit'):
        door([*mixed(), OnOff(1e-9, 1e308, name="x")], 1e-3, method=method)


@pytest.mark.parametrize(("door", "method"), DOORS)
def test_units_do_not_matter_up_to_the_limits(door, method):
    def answer(unit):
        result = door([*mixed(unit), OnOff(1e-9, 9e49 * unit)], 1e-3, method=method, capacity=unit)
        show(result)
        return (result.bins, result.lower_bound) if door is bv.pack else result.chosen

    assert answer(1e-100) == answer(1) == answer(1e100)


@pytest.mark.parametrize("method", KNAPSACK_METHODS)
def test_huge_values(method):
    show(bv.fill_knapsack([OnOff(0.1, 0.1, value=1e100)] * 3, 1e-3, method=method))
    with pytest.raises(bv.InputError, match="value of item 0"):
        bv.fill_knapsack([OnOff(0.1, 0.1, value=1e308)] * 3, 1e-3, method=method)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: bv.overflow(mixed(1.7e308), 1.7e308), "larger unit"),
        (lambda: bv.packing.Packing.from_numbers([OnOff(0.5, 1e308)], [0], 0.1), "same unit"),
        (lambda: bv.knapsack.Knapsack.from_indices([OnOff(0.5, 1e308)], [0], 0.1), "same unit"),
        (lambda: bv.knapsack.try_guess([HighLow(0.1, 1e308, 0.5)], 0.1, 0.5), "same unit"),
        (lambda: OnOff(Decimal("sNaN"), 1), "finite number"),
        (lambda: OnOff(bv.overflow([]), 1), r"not the Bounds 0; float\(\)"),
        (lambda: bv.balance([], 2.0000001), "not 2.0000001"),
        (lambda: bv.pack([], 0.1).plot(Figure()), "one matplotlib Axes"),
        (lambda: bv.pack([], 0.1).plot(Figure().subplots(1, 2)), "one matplotlib Axes"),
    ],
)
def test_one_clear_sentence(mistake, words):
    with pytest.raises(bv.InputError, match=words):
        mistake()


@pytest.mark.parametrize("item", [OnOff(0.5, 5e-324), OnOff(5e-324, 0.5)])
def test_the_smallest_floats_can_be_drawn(item):
    items = [item, item, *mixed()]
    show(bv.balance(items, 3))
    show(bv.pack(items, 1e-3))
    show(bv.fill_knapsack(items, 1e-3, method="mean"))


@pytest.mark.parametrize("name", ["$x", r"$\frac$", "<b>", "=1+1", "a\nb", "a\tb", "\x1b[0m"])
def test_any_name_can_be_drawn(name):
    items = [OnOff(0.1, 0.4, name=name)] * 3
    show(bv.balance(items, 2))
    show(bv.pack(items, 1e-3))
    show(bv.fill_knapsack(items, 1e-3, method="peak"))


def test_control_codes_are_drawn_as_spaces():
    assert plain("a\tb\nc") == "a b\nc"
    assert text_width("wide line\nx", 10) == text_width("wide line", 10)


@pytest.mark.parametrize("door", [bv.pack, bv.fill_knapsack])
def test_too_many_high_low_items_are_refused_for_a_method_that_takes_them(door):
    items = [HighLow(0.1, 0.5, 0.1)] * 20_001
    with pytest.raises(bv.TooLargeError, match=r'20,000 high-low.*"peak"'):
        door(items, 1e-3, capacity=2)
