"""A number known to lie between two others."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from .errors import InputError
from .tolerance import exceeds


@dataclass(frozen=True, repr=False)
class Bounds:
    """The true value lies from ``low`` to ``high``; ``float()`` gives the cautious ``high``.

    A comparison is true only when the bounds prove it, so both ``<=`` and ``>`` can be false.

    >>> Bounds(0.25, 0.25), Bounds(0.1, 0.2)
    (0.25, 0.1 to 0.2)
    >>> Bounds(0.1, 0.2) <= 0.2, Bounds(0.1, 0.2) <= 0.15, Bounds(0.1, 0.2) > 0.15
    (True, False, False)
    """

    low: float
    high: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "low", float(self.low))
        object.__setattr__(self, "high", float(self.high))
        if not self.low <= self.high:
            raise InputError(f"low must be at most high, not {self.low} and {self.high}.")

    @classmethod
    def of(cls, value: "float | Bounds") -> "Bounds":
        """An exactly known number as bounds."""
        return value if isinstance(value, Bounds) else cls(value, value)

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def __float__(self) -> float:
        return self.high

    def __le__(self, other: "float | Bounds") -> bool:
        return not exceeds(self.high, Bounds.of(other).low)

    def __gt__(self, other: "float | Bounds") -> bool:
        return exceeds(self.low, Bounds.of(other).high)

    def __ge__(self, other: "float | Bounds") -> bool:
        return Bounds.of(other) <= self

    def __lt__(self, other: "float | Bounds") -> bool:
        return Bounds.of(other) > self

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        low, high = format(self.low, spec), format(self.high, spec)
        return high if low == high else f"{low} to {high}"

    def __repr__(self) -> str:
        if self.exact:
            return f"{self.high:.9g}"
        # Rounded outwards, so that the printed range is true as well.
        low = Context(4, ROUND_FLOOR).create_decimal(repr(self.low))
        high = Context(4, ROUND_CEILING).create_decimal(repr(self.high))
        return f"{float(low):.4g} to {float(high):.4g}"
