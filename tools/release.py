"""Record what a release offers, so that the tests hold every later version to it.

``python -m tools.release`` writes ``tests/released/COMMIT/``: the interface, a line for each name,
and the code cells of the lessons. A line that an earlier release recorded is not repeated.
"""

import dis
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from collections.abc import Collection, Iterator
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import burstviz

from . import lessons

RECORDS = lessons.FOLDER.parent / "tests" / "released"
# What the manual names outside every __all__.
DOCUMENTED = {
    "burstviz.errors": "InputError TooLargeError",
    "burstviz.tolerance": "exceeds",
    "burstviz.packing.bound": "",
    "burstviz.draw.style": "note key boxes segments ticks log_axis round_up CLASS_COLOURS "
    "CLASS_MARKERS BLUE GREEN ORANGE PURPLE SKY RED YELLOW INK GREY PALE",
}
SPECIAL = {"__bool__", "__float__", "__iter__", "__len__", "__getitem__", "_repr_html_"}


def interface() -> dict[str, list[str]]:
    """Each public name, with its parameters if it can be called and its entries if it is a menu."""
    found = {"burstviz --flags": flags(), "burstviz lab --flags": flags("lab")}
    described: set[type] = set()
    for path, names in public_modules():
        found[path] = []
        for name in names:
            found |= describe(f"{path}:{name}", getattr(import_module(path), name), described)
    return found


def flags(*command: str) -> list[str]:
    asked = [sys.executable, "-m", "burstviz", *command, "--help"]
    return sorted(set(re.findall(r"--[\w-]+", subprocess.check_output(asked, text=True))))


def public_modules() -> Iterator[tuple[str, list[str]]]:
    below = pkgutil.walk_packages(burstviz.__path__, "burstviz.")
    for path in ["burstviz", *(module.name for module in below)]:
        if hasattr(module := import_module(path), "__all__"):
            yield path, module.__all__
    yield from ((path, names.split()) for path, names in DOCUMENTED.items())


def describe(path: str, thing: Any, described: set[type]) -> Iterator[tuple[str, list[str]]]:
    """The line for one name, then those for its attributes, or for those of what it returns."""
    yield path, offer(thing)
    kind = thing if inspect.isclass(thing) else returned(thing)
    if kind is not None and kind not in described:
        described.add(kind)
        for name in attributes(kind):
            owner = path if kind is thing else f"{path}.()"
            yield f"{owner}.{name}", offer(getattr(kind, name, None))


def offer(thing: Any) -> list[str]:
    """Parameters in order, as "name", "name=default" or "*"; or the words of a collection."""
    if isinstance(thing, Collection) and not isinstance(thing, str | type):
        return [word for word in thing if isinstance(word, str)]
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    words = []
    for parameter in inspect.signature(thing).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(w[0] == "*" for w in words):
            words.append("*")
        words.append(re.sub(r" at 0x\w+", "", str(parameter.replace(annotation=parameter.empty))))
    return words


def returned(function: Any) -> type | None:
    """The class of ours that a function returns, which need not be exported itself."""
    kind = getattr(function, "__annotations__", {}).get("return")
    ours = callable(function) and inspect.isclass(kind) and kind.__module__.startswith("burstviz")
    return kind if ours else None


def attributes(kind: type) -> list[str]:
    """What our own classes define, as members, as fields or in ``__init__``."""
    names = {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    for base in kind.__mro__:
        if base.__module__.startswith("burstviz"):
            names |= {*vars(base), *vars(base).get("__annotations__", ())}
            if inspect.isfunction(start := vars(base).get("__init__")):
                names |= {x.argval for x in dis.get_instructions(start) if x.opname == "STORE_ATTR"}
    return sorted(name for name in names if name in SPECIAL or not name.startswith("_"))


def look_up(path: str) -> list[str]:
    """What a recorded name offers today. It raises if the name has gone."""
    if path.endswith(" --flags"):
        return flags(*path.split()[1:-1])
    module, _, names = path.partition(":")
    thing: Any = import_module(module)
    for name in filter(None, names.split(".")):
        if isinstance(thing, ModuleType):
            if name not in [*getattr(thing, "__all__", ()), *DOCUMENTED.get(module, "").split()]:
                raise AttributeError(f"{name} is not exported")
            thing = getattr(thing, name)
        elif name == "()":
            thing = returned(thing)
        elif name in attributes(thing):
            thing = getattr(thing, name, None)
        else:
            raise AttributeError(f"there is no attribute {name}")
    return offer(thing)


def recorded() -> list[tuple[str, list[str]]]:
    """The lines of every release."""
    files = sorted(RECORDS.glob("*/interface.json"))
    return [line for file in files for line in json.loads(file.read_bytes()).items()]


def record(folder: Path) -> None:
    earlier = recorded()
    new = [line for line in interface().items() if line not in earlier]
    lines = (f"{json.dumps(path)}: {json.dumps(words, ensure_ascii=False)}" for path, words in new)
    code = {
        path.stem: ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        for path in lessons.find()
        for cells in [json.loads(path.read_bytes())["cells"]]
    }
    folder.mkdir(parents=True)
    (folder / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    text = json.dumps(code, indent=0, ensure_ascii=False)
    (folder / "lessons.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    commit = subprocess.check_output(["git", "rev-parse", "--short=7", "HEAD"], text=True).strip()
    if (RECORDS / commit).exists():
        sys.exit(f"{commit} is recorded already.")
    record(RECORDS / commit)
    print(f"Recorded {commit}. Commit tests/released/{commit}.")
