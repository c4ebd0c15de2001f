"""The exercises of lesson 12."""

import math

import numpy as np

from ..examples.running_case import BACKUP, LINK, VIDEO, safe_mixes
from ..packing import pack
from ..support import inputs
from .answers import check_step
from .verdict import Wrong, exercise

__all__ = ["bound_step", "fewest_links", "safe_line"]


@exercise
def safe_line(answer: float, charge: float, p: float) -> str:
    """The largest limit on videos + charge × backups under which every mix is safe."""
    limit, most = inputs.number(answer, "The limit"), safe_mixes(p)
    unsafe = np.append(most + 1, 0)  # The fewest video calls that are too many, for each count.
    backups = int((totals := unsafe + charge * np.arange(len(unsafe))).argmin())
    if limit >= totals[backups]:
        raise Wrong(f"It admits {unsafe[backups]:,} video calls and {backups} backups: not safe.")
    if limit < 0.98 * totals[backups]:
        raise Wrong("That is safe, but a higher limit is too. Find the cheapest unsafe mix.")
    return f"The line touches the edge of the region at {backups} backups."


@exercise
def fewest_links(answer: int, videos: int, backups: int, p: float) -> str:
    """The fewest links that carry a demand."""
    links = inputs.whole(answer, "The answer")
    best = pack([VIDEO] * videos + [BACKUP] * backups, p, capacity=LINK, method="best")
    if links < best.lower_bound:
        by_mean = links <= math.ceil((videos * VIDEO.mean + backups * BACKUP.mean) / LINK)
        raise Wrong(
            "Too few. " + ("The means leave no room for bursts." if by_mean else "Price it.")
        )
    if links > len(best.bins):
        raise Wrong("Fewer will do. Give most links just one kind of call.")
    return "The prices show that no fewer will do, and a packing shows that these do."


@exercise
def bound_step(answer: object) -> str:
    """The broken step in a lower bound that prices calls by their peaks."""
    replies = [
        "Any prices will do for a start, as long as none is negative.",
        "The peaks on a safe link can total far more than its capacity. That is multiplexing.",
        "This follows from step 2, by adding up over the links.",
    ]
    return check_step(answer, 2, replies)
