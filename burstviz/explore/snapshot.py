"""Putting a matplotlib figure back exactly as it was, in far less time than making one takes.

No list of matplotlib's calls could undo them all. So a snapshot knows nothing about calls: it
copies every dictionary, list and array that the figure's objects hold, and can write them back.
"""

from collections.abc import Hashable, Iterator
from operator import is_
from typing import Any

import numpy as np

_NOTHING = object()


class Snapshot:
    """The state of some objects and of all that they hold, apart from the types in ``leave``."""

    def __init__(self, *roots: object, leave: tuple[type, ...] = ()) -> None:
        self._copies = [(store, store.copy()) for store in _stores(list(roots), leave)]

    def restore(self) -> None:
        for store, copy in self._copies:
            if isinstance(store, dict | set):
                store.clear()
                store.update(copy)
            else:
                store[:] = copy

    def changes(self, ignore: frozenset[str]) -> Hashable | None:
        """What differs now, if that is only numbers, words and flags. Otherwise None.

        Attributes named in ``ignore`` do not count.
        """
        found: list[Hashable] = []
        for number, (store, copy) in enumerate(self._copies):
            now, then = (store.values(), copy.values()) if type(store) is dict else (store, copy)
            if len(now) == len(then) and all(map(is_, now, then)):
                continue
            if type(store) is not dict:
                return None
            for name in store.keys() | copy.keys():
                value = store.get(name, _NOTHING)
                if value is not copy.get(name, _NOTHING) and name not in ignore:
                    if not isinstance(value, str | int | float | None):
                        return None
                    found.append((number, name, value))
        return frozenset(found)


def _stores(waiting: list[Any], leave: tuple[type, ...]) -> Iterator[Any]:
    """Each changeable container that can be reached through matplotlib's own objects."""
    seen: dict[int, object] = {}
    while waiting:
        thing = waiting.pop()
        if id(thing) in seen or isinstance(thing, leave):
            continue
        seen[id(thing)] = thing
        if isinstance(thing, np.ndarray):
            if thing.flags.writeable and thing.ndim:
                yield thing
        elif isinstance(thing, dict | list | set | tuple):
            waiting += thing.values() if isinstance(thing, dict) else thing
            if not isinstance(thing, tuple):
                yield thing
        elif type(thing).__module__.startswith("matplotlib") and hasattr(thing, "__dict__"):
            waiting.append(vars(thing))
