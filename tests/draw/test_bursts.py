"""Bins that burst: the moments are seeded, and their average closes in on the computed value."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import burstviz as bv
from burstviz import draw

ITEMS = [bv.OnOff(0.3, 0.4), bv.HighLow(0.1, 0.5, 0.2), bv.Discrete([0, 0.2, 0.7], [0.6, 0.3, 0.1])]
PACKING = bv.pack(ITEMS * 6, 0.2, method="checked")
BALANCE = bv.balance(ITEMS * 6, 8)


def drawn(picture, *arguments, **options):
    picture(ax := Figure().subplots(), *arguments, **options)
    return ax


def seen(result, moment):
    return drawn(draw.settling, result, moment).lines[-1].get_ydata()[0]


def findings(result, moments, **options):
    return [drawn(draw.bursts, result, x, **options).get_title("left") for x in moments]


def test_the_average_settles_on_the_computed_value():
    overflow = np.mean([float(x) for x in PACKING.overflows])
    assert seen(PACKING, 100_000) == pytest.approx(overflow, rel=0.02)
    assert seen(BALANCE, 100_000) == pytest.approx(float(BALANCE.load), rel=0.005)


def test_the_average_is_of_the_moments_that_were_shown():
    over = [re.search(r"(\d+) bins? over", x) for x in findings(PACKING, range(1, 13))]
    count = sum(int(found[1]) for found in over if found)
    assert count
    assert seen(PACKING, 12) == pytest.approx(count / 12 / len(PACKING.bins))
    fullest = [float(x.split()[-1]) for x in findings(BALANCE, range(1, 13))]
    assert seen(BALANCE, 12) == pytest.approx(np.mean(fullest))


def test_a_moment_depends_on_the_seed_and_not_on_the_way_there():
    moments = [1, 2, 3, 50_000]
    assert findings(BALANCE, moments) == findings(BALANCE, moments[::-1])[::-1]
    assert findings(BALANCE, moments) != findings(BALANCE, moments, seed=1)


@pytest.mark.parametrize("picture", [draw.bursts, draw.settling])
def test_mistakes_and_items_that_never_burst(picture):
    with pytest.raises(bv.InputError, match="at least one bin"):
        drawn(picture, bv.pack([], 0.1), 1)
    with pytest.raises(bv.InputError, match="moment"):
        drawn(picture, PACKING, 0)
    for result in bv.pack([bv.OnOff(1, 0.5)], 0.1), bv.balance([bv.OnOff(0, 1)], 2):
        assert re.search(
            "all is well|at 0|Seen 0, computed 0", drawn(picture, result, 5).get_title("left")
        )
