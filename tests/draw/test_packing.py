import subprocess
import sys

import pytest

import burstviz as bv
from burstviz import draw
from burstviz.explore.canvas import Canvas
from tools import layout


def painted(function, *arguments, **options):
    canvas = Canvas()
    canvas.paint(lambda ax: function(ax, *arguments, **options))
    assert layout.faults(canvas) == []
    return canvas


@pytest.mark.parametrize(
    ("item", "count", "finding"),
    [
        (bv.OnOff(0.1, 0.1), 0, "0 items in 0 bins"),
        (bv.OnOff(0, 0), 3, "3 items in 1 bin"),
        (bv.OnOff(0.002, 0.3), 130, "130 items in 1 bin"),
        (bv.OnOff(0.5, 0.4), 400, "400 items in 200 bins"),
    ],
)
def test_bins_from_none_to_200(item, count, finding):
    assert painted(draw.bins, bv.pack([item] * count, 1e-3)).findings[0].startswith(finding)


def test_a_broken_promise_is_in_the_title():
    packing = bv.pack([bv.OnOff(0.1, 1e8)] * 300, 1e-3, method="mean", capacity=1e9)
    assert "3 not within" in painted(draw.bins, packing).findings[0]
    assert "None of these" in painted(draw.comparison, [packing]).findings[0]


def test_the_tail_is_drawn_where_the_engine_puts_it():
    items = [bv.OnOff(0.1, 1)] * 35
    canvas = painted(draw.tail, items, 1e-3, capacity=10)
    x, y = canvas.axes[0].lines[0].get_data()
    assert y[x <= 10.5][-1] == pytest.approx(0.000424297595451)
    assert canvas.findings == ["35 items: overflow 4.2×10⁻⁴, within p = 0.001"]


def test_the_plane_counts_each_class():
    items = [bv.OnOff(0.1, 0.01), bv.OnOff(0, 0), bv.OnOff(0.1, 0.1), bv.OnOff(0.9, 0.5)]
    texts = {x.get_text() for x in painted(draw.classes, items, 1e-9, "both", 0.4).axes[0].texts}
    assert texts == {"● 2 small", "■ 1 normal", "▲ 0 large, rare", "◆ 1 large, frequent"}


def test_a_name_is_never_read_as_a_formula():
    item = bv.OnOff(0.1, 0.5, name=r"$\nonsense{$ <b>")
    (finding,) = painted(draw.distribution, item, 1e-3).findings
    assert finding.startswith(r"$\nonsense{$ <b>")


def test_a_plain_script_can_plot_and_importing_loads_numpy_alone(tmp_path):
    script = f"""
import sys
import burstviz as bv
heavy = {{"matplotlib", "scipy", "networkx", "ipywidgets", "IPython", "pandas", "tqdm"}}
assert not heavy & set(sys.modules)
packing = bv.pack([bv.OnOff(0.1, 0.1)] * 99, 1e-3)
assert not heavy & set(sys.modules)
packing.plot().figure.savefig({str(tmp_path / "bins.png")!r})
assert "ipywidgets" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert (tmp_path / "bins.png").stat().st_size > 10_000
