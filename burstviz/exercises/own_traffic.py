"""A released name for ``your_own_traffic``, which students' copies of lesson 11 import."""

from .your_own_traffic import *  # noqa: F403
from .your_own_traffic import __all__ as __all__
