"""The link that the course keeps coming back to. Rates are in Mb/s."""

import numpy as np

from ..items import OnOff
from ..packing.patterns import safe_patterns
from ..support import inputs
from ..support.arrays import Ints

LINK = 10_000
VIDEO = OnOff(q=0.3, s=4, name="video")
BACKUP = OnOff(q=0.005, s=1_000, name="backup")


def safe_mixes(p: float = 1e-3) -> Ints:
    """The most video calls that keep p on the link beside 0, 1, 2, ... backups.

    >>> most = safe_mixes()
    >>> int(most[0]), len(most) - 1
    (7913, 701)
    """
    plenty = np.full(2, inputs.MOST_ITEMS)
    return safe_patterns([VIDEO, BACKUP], plenty, inputs.allowed_overflow(p), LINK)[:, 0]
