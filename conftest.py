"""The environment of every test, notebook and doctest."""

import os
from functools import cache

import pytest

from tools import lessons

os.environ["TQDM_DISABLE"] = "1"  # Whether a progress bar appears depends on the machine's speed.


def pytest_collection_modifyitems(items):
    """A lesson that somebody has answered or rerun is theirs, and no longer the course's to test.

    A test names its lesson as the parameter ``path``, or with the mark ``lessons``.
    Under CI nothing is skipped.
    """
    if os.getenv("CI"):
        return
    worked_in = cache(lessons.worked_in)
    for item in items:
        marked = [name for mark in item.iter_markers("lessons") for name in mark.args]
        named = getattr(item, "callspec", None) and item.callspec.params.get("path")
        used = lessons.find(marked) if marked else [named or item.path]
        if changed := [x.name for x in used if str(x).endswith(".ipynb") and worked_in(x)]:
            reason = f"{changed[0]} has been worked in; `python run.py refresh` makes it a lesson"
            item.add_marker(pytest.mark.skip(reason=reason))
