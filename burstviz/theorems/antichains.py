"""Claim 4.13, the counting step in the proof of Lemma 4.12."""

import math
import reprlib
from collections.abc import Iterable
from itertools import combinations

from ..errors import InputError, TooLargeError
from ..support import inputs
from ..support.bounds import Bounds
from .check import Check

MOST_ELEMENTS = 14


def claim_4_13(sets: Iterable[Iterable[int]], n: int, k: int, ell: int) -> Check:
    """A maximal antichain among the sets of k to ℓ elements has at least C(n, k) / C(ℓ, k) sets.

    The elements are 0 to n - 1. In an antichain no set contains another, and it is maximal if no
    further set of k to ℓ elements could join. Testing that costs O(n 2^n), so n is at most 14.

    >>> check = claim_4_13([{0, 1}, {2}, {3}], n=4, k=1, ell=2)
    >>> check.hypothesis, check.left, check.right
    (True, 3, 2)
    """
    n, k, ell = check_layers(n, k, ell)
    if n > MOST_ELEMENTS:
        raise TooLargeError(
            f"Claim 4.13 is checked by listing subsets, so n is at most {MOST_ELEMENTS}, not {n}."
        )
    family = {_subset(members, n) for members in inputs.listed(sets, "sets")}
    below = _reached(family, n, adding=False)
    comparable = family | below | _reached(family, n, adding=True)
    layers = (frozenset(c) for size in range(k, ell + 1) for c in combinations(range(n), size))
    spare = next((sorted(subset) for subset in layers if subset not in comparable), None)
    conditions = {
        f"ℓ = {ell} is at most n/2 = {n / 2:g}": 2 * ell <= n,
        f"every set has {k} to {ell} elements": all(k <= len(subset) <= ell for subset in family),
        "no set contains another": family.isdisjoint(below),
        "no further set could join" + ("" if spare is None else f" ({spare} could)"): spare is None,
    }
    count, least = Bounds.of(len(family)), Bounds.of(math.comb(n, k) / math.comb(ell, k))
    return Check(
        "Claim 4.13",
        conditions,
        "number of sets",
        count,
        "≥",
        r"$\binom{n}{k} / \binom{\ell}{k}$",
        least,
    )


def check_layers(n: int, k: int, ell: int) -> tuple[int, int, int]:
    """Whole numbers with 1 ≤ k ≤ ℓ ≤ n."""
    n, k, ell = inputs.whole(n, "n", 1), inputs.whole(k, "k", 1), inputs.whole(ell, "ell", 1)
    if not k <= ell <= n:
        raise InputError(f"The sizes need k ≤ ell ≤ n, but k = {k}, ell = {ell} and n = {n}.")
    return n, k, ell


def _subset(members: Iterable[int], n: int) -> frozenset[int]:
    subset = frozenset(inputs.whole(x, "An element") for x in inputs.listed(members, "Each set"))
    if max(subset, default=0) >= n:
        shown = reprlib.repr(sorted(subset))
        raise InputError(f"With n = {n} the elements are 0 to {n - 1}, but one set is {shown}.")
    return subset


def _reached(family: set[frozenset[int]], n: int, *, adding: bool) -> set[frozenset[int]]:
    """All proper supersets of the family's sets if ``adding``, and else all proper subsets."""
    reached: set[frozenset[int]] = set()
    frontier = family
    while frontier:
        frontier = {s ^ {x} for s in frontier for x in range(n) if (x in s) != adding} - reached
        reached |= frontier
    return reached
