"""A progress bar for work that turns out to take a while."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 2.0  # Seconds before a bar appears.


@contextmanager
def progress(total: float, label: str) -> Iterator[Callable[[float], object]]:
    """Yield a function to call with each amount of work done, out of ``total``.

    Setting the environment variable TQDM_DISABLE hides every bar.
    """
    from tqdm.auto import tqdm

    with tqdm(
        total=total,
        desc=label,
        delay=PATIENCE,
        leave=False,
        bar_format="{l_bar}{bar}| {elapsed}",
        disable=bool(os.environ.get("TQDM_DISABLE")),
    ) as bar:
        yield lambda amount: bar.update(min(amount, total - bar.n))
        bar.n = total  # A search may end early, and a notebook would keep its bar, in red.
