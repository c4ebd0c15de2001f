"""Checks on the numbers and words that users pass in. Each returns the clean value."""

import math
import reprlib
from collections.abc import Collection, Iterable
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

from ..errors import InputError, TooLargeError
from .bounds import Bounds

MOST_ITEMS = 1_000_000
# Within these, the sums, squares and ratios that the methods form all fit in a float.
LEAST_CAPACITY, MOST_CAPACITY, MOST_CAPACITIES, MOST_VALUE = 1e-100, 1e100, 1e50, 1e100


def number(value: Any, name: str) -> float:
    """A finite real number."""
    if type(value) is not float:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            if isinstance(value, Bounds):  # It prints like a number, so say what it is.
                raise InputError(
                    f"{name} must be a number, not the Bounds {value}; float() gives its upper end."
                )
            kind = "the text " if isinstance(value, str) else ""
            raise InputError(f"{name} must be a number, not {kind}{reprlib.repr(value)}.")
        try:
            value = float(value)
        except OverflowError:
            value = math.inf
        except ValueError:  # Decimal's signalling NaN.
            value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value}.")
    return float(value)


def not_negative(value: Any, name: str) -> float:
    """A number that is 0 or more."""
    clean = number(value, name)
    if clean < 0:
        raise InputError(f"{name} must be 0 or more, not {clean:g}.")
    return clean


def positive(value: Any, name: str) -> float:
    """A number above 0."""
    clean = number(value, name)
    if clean <= 0:
        raise InputError(f"{name} must be above 0, not {clean:g}.")
    return clean


def capacity(value: Any) -> float:
    """A capacity, in a unit that leaves room to compute."""
    clean = positive(value, "capacity")
    if not LEAST_CAPACITY <= clean <= MOST_CAPACITY:
        raise InputError(
            f"capacity must be from {LEAST_CAPACITY:g} to {MOST_CAPACITY:g}, not {clean:g}; "
            "give it and the sizes in another unit."
        )
    return clean


def whole(value: Any, name: str, least: int = 0) -> int:
    """A whole number that is ``least`` or more."""
    clean = number(value, name)
    if not clean.is_integer() or clean < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {clean:.12g}.")
    return int(clean)


def probability(value: Any, name: str) -> float:
    """A number from 0 to 1."""
    clean = number(value, name)
    if not 0 <= clean <= 1:
        hint = f" (for {clean:g}%, write {clean / 100:g})" if 1 < clean <= 100 else ""
        raise InputError(f"{name} must be a probability from 0 to 1, not {clean:.12g}{hint}.")
    return clean


def allowed_overflow(p: Any, *, zero: bool = False) -> float:
    """The overflow probability p: below 1, and above 0 unless ``zero`` allows that."""
    clean = probability(p, "p")
    if clean == 1:
        raise InputError("p = 1 allows any overflow and promises nothing; choose a p below 1.")
    if clean == 0 and not zero:
        raise InputError("p must be above 0 here, because the method works with log(1/p).")
    return clean


def one_of(value: Any, name: str, choices: Collection[str]) -> str:
    """One of a fixed set of words."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(f'"{choice}"' for choice in choices)
        raise InputError(f"Unknown {name} {reprlib.repr(value)}; choose one of {listed}.")
    return value


def listed(values: Any, name: str) -> list[Any]:
    """A list made from any iterable, even an endless one, of at most ``MOST_ITEMS`` entries."""
    scalar = not isinstance(values, Iterable) or getattr(values, "ndim", None) == 0
    if scalar or isinstance(values, str | bytes):
        raise InputError(f"{name} must be a list, not {reprlib.repr(values)}.")
    entries = list(islice(values, MOST_ITEMS + 1))
    if len(entries) > MOST_ITEMS:
        raise TooLargeError(
            f"{name} has more than {MOST_ITEMS:,} entries, which is the limit; "
            "work on a sample, or on one part at a time."
        )
    return entries
