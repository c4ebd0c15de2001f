"""Whatever a release offered still works. ``python -m tools.release`` records the next one."""

import json
from itertools import takewhile

import pytest

from burstviz.explore import Explorer
from tools import lessons, release

LESSONS = [
    pytest.param(cells, id=f"{file.parent.name}-{name}")
    for file in sorted(release.RECORDS.glob("*/lessons.json"))
    for name, cells in json.loads(file.read_bytes()).items()
]


def broken(before, now):
    """Why a call that fitted the words ``before`` might not fit those of ``now``."""

    def name(word):
        return word.partition("=")[0]

    def positional(words):
        return [name(word) for word in takewhile(lambda word: word[0] != "*", words)]

    lost = [w for w in before if w not in [*now, "*"] and w not in map(name, now)]
    if lost:
        return f"lost {lost}"
    if positional(now)[: len(positional(before))] != positional(before):
        return "changed its order"
    required = [w for w in now if "=" not in w and w[0] != "*" and w not in before]
    return f"now requires {required}" if required else None


def test_every_released_name_takes_the_calls_that_it_took():
    faults = []
    for path, before in release.recorded():
        try:
            now = release.look_up(path)
        except (ImportError, AttributeError) as error:
            faults.append(f"{path}: {error}")
            continue
        if path.endswith("--flags") or path.rpartition(":")[2].isupper():  # A menu may grow.
            now = [word for word in before if word in now]
        if fault := broken(before, now):
            faults.append(f"{path} {fault}")
    assert release.recorded()
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("a b=1 * c=2", True),
        ("a=0 b=1 d=3 * e=4 c=2", True),
        ("a b=1 c=2", True),
        ("a * b=1 c=2", False),
        ("a b=5 * c=2", False),
        ("a b * c=2", False),
        ("a d=3 b=1 * c=2", False),
        ("a b=1 * c=2 d", False),
        ("x b=1 * c=2", False),
    ],
)
def test_the_net_tells_an_extension_from_a_break(now, fits):
    assert (broken(["a", "b=1", "*", "c=2"], now.split()) is None) == fits


@pytest.mark.parametrize("path", ["burstviz:gone", "burstviz:items", "burstviz:Table.gone"])
def test_the_net_misses_a_name_that_is_gone_or_not_exported(path):
    with pytest.raises(AttributeError):
        release.look_up(path)


@pytest.mark.parametrize("cells", LESSONS)
def test_a_students_copy_of_a_released_lesson_runs_and_draws(cells):
    variables = {"__name__": "__main__"}
    for cell in cells:
        with lessons.quietly():
            exec(cell, variables)
    explorers = {name: x for name, x in variables.items() if isinstance(x, Explorer)}
    assert explorers
    assert not [name for name, explorer in explorers.items() if lessons.refusal(explorer)]
