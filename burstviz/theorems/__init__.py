"""Offers every name that a module of this package lists in its ``__all__``."""

import pkgutil
from importlib import import_module
from pathlib import Path
from typing import Any


def __getattr__(name: str) -> Any:
    for module in pkgutil.iter_modules(__path__):
        text = (Path(__path__[0]) / f"{module.name}.py").read_text(encoding="utf-8")
        if "__all__" in text and f'"{name}"' in text.split("__all__")[1].split("]")[0]:
            globals()[name] = getattr(import_module(f".{module.name}", __name__), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
