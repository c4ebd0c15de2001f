"""The bar of a long search, as a notebook shows it."""

import tqdm.auto
import tqdm.notebook

from burstviz.support import progress


def test_a_search_that_ends_early_leaves_no_bar_behind(monkeypatch):
    bars = []

    def notebook_bar(**options):
        bars.append(tqdm.notebook.tqdm(**options))
        return bars[-1]

    monkeypatch.setattr(tqdm.auto, "tqdm", notebook_bar)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    with progress.progress(10, "Searching") as advance:
        advance(3)
        assert bars[0].container.comm is not None
    assert bars[0].container.comm is None
