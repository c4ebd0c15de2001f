"""Does ten times the trace take ten times the time and memory? Are refusals prompt?

Run ``python run.py bench reading``. The small trace has the shape of a day of PlanetLab.
"""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

import burstviz as bv

from .common import timed

SOURCES, SAMPLES = 1052, 288


def write_trace(path, sources, samples, decimal_commas=False):
    trace = bv.examples.simulated_trace(sources, samples)
    table = np.column_stack([5 * np.arange(samples), trace.samples / (10 if decimal_commas else 1)])
    header = ",".join(["time", *trace.names])
    np.savetxt(path, table, fmt="%g", delimiter=",", header=header, comments="")
    if decimal_commas:
        path.write_text(path.read_text().replace(",", ";").replace(".", ","))
    return path


def read_and_fit(path):
    trace = bv.read_trace(path)
    return [trace.fit(model) for model in ("empirical", "onoff", "highlow")]


def seconds(work):
    return min(timed(work)[1] for _ in range(3))


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def scaling(folder):
    cases = {
        "a day": (SOURCES, SAMPLES),
        "10 x the samples": (SOURCES, 10 * SAMPLES),
        "10 x the sources": (10 * SOURCES, SAMPLES),
        "10 x the samples, decimal commas": (SOURCES, 10 * SAMPLES, True),
    }
    costs = {}
    for name, shape in cases.items():
        work = partial(read_and_fit, write_trace(folder / "trace.csv", *shape))
        costs[name] = np.array([seconds(work), megabytes(work)])
    rows = [(name, *cost, *(cost / costs["a day"])) for name, cost in costs.items()]
    header = ["trace", "seconds", "MB", "time ratio", "memory ratio"]
    return bv.Table(header, rows, title="Reading a trace and making all three fits")


def long_form(folder):
    costs, path = [], folder / "long.csv"
    for moments in 100, 1000:
        rows = (
            f"{300 * t},vm{i},{(7 * t * t + i) % 97}\n" for t in range(moments) for i in range(1000)
        )
        path.write_text("time,host,load\n" + "".join(rows))
        work = partial(bv.read_trace, path)
        costs.append((1000 * moments, seconds(work), megabytes(work)))
    return bv.Table(["rows", "seconds", "MB"], costs, title="A row for each source and moment")


def refuse(work):
    try:
        work()
    except bv.TooLargeError:
        return
    raise AssertionError("It was not refused")


def refusals(folder):
    huge, long = folder / "above 100 MB.csv", folder / "a million and one items.csv"
    with huge.open("wb") as file:
        file.truncate(100_000_001)
    long.write_text("name,q,s\n" + "call,0.05,0.25\n" * 1_000_001)
    item = bv.HighLow(0.1, 0.5, 0.1)
    cases = {f"a file, {path.stem}": partial(bv.read_items, path) for path in (huge, long)}
    cases["a list, a million and one items"] = partial(bv.pack, [item] * 1_000_001, 1e-3)
    for method in "optimal", "paper":
        work = partial(bv.pack, [item] * 1_000_000, 1e-3, method=method)
        cases[f"{method}, a million high-low items"] = work
    rows = [(name, seconds(partial(refuse, work))) for name, work in cases.items()]
    return bv.Table(["input", "seconds"], rows, title="Refusals")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        print(*(part(Path(name)) for part in (scaling, long_form, refusals)), sep="\n\n")
