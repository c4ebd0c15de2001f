"""Statistical multiplexing on one link: how many equal users it can carry (Section 1)."""

from bisect import bisect_left

from .. import inputs
from ..errors import InputError, TooLargeError
from ..items import Item, as_item
from ..tails.overflow import fits

__all__ = ["users_that_fit"]

MOST_MANY_LEVEL_USERS = 4_096  # Copies of an item with three or more sizes are added one by one.


def users_that_fit(item: Item, p: float, capacity: float = 1.0) -> int:
    """The most independent copies of ``item`` that overflow with probability at most p.

    The count is always proved safe, and it is the true maximum wherever ``overflow`` is exact,
    as it is for on-off and high-low items. It takes O(log n) overflow computations.

    >>> from burstviz import OnOff
    >>> [users_that_fit(OnOff(q=0.1, s=1), p, capacity=10) for p in (0, 1e-6, 1e-3)]
    [10, 20, 38]
    """
    item, p = as_item(item), inputs.allowed_overflow(p, zero=True)
    capacity = inputs.positive(capacity, "capacity")
    if item.peak == 0:
        raise InputError("This item never sends, so any number fit; give it q and s above 0.")
    most = inputs.MOST_ITEMS if len(item.sizes) <= 2 else MOST_MANY_LEVEL_USERS

    def too_many(users: int) -> bool:
        return not fits([item] * users, p, capacity)

    safe, unsafe = 0, 1
    while not too_many(unsafe):
        if unsafe > most:
            raise TooLargeError(
                f"More than {most:,} of these users fit, which is the limit of this count; "
                "try a smaller capacity."
            )
        safe, unsafe = unsafe, min(2 * unsafe, most + 1)
    return bisect_left(range(unsafe), True, lo=safe + 1, key=too_many) - 1
