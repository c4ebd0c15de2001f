"""Reading a trace, from one table or from one file for each source."""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..support import inputs
from ..support.arrays import Floats, Ints
from ..support.progress import progress
from ..support.tables import counted
from ..traces import Trace
from .numerals import BETWEEN, Notation, is_gap, is_summary, quoted
from .sheet import Options, Sheet, open_sheet, sheet_of
from .sources import File, files_of, is_data_frame, is_folder
from .trace_layout import Layout, find_layout

BLOCK = 20_000  # Cells converted at a time: few enough that their strings take little memory.
ABOUT_GAPS = 'a gap is never read as zero, so fill it in, or give gaps="drop" to leave its row out'


class Block(NamedTuple):
    """Some rows' numbers, and all their samples joined into one string."""

    rows: Ints
    text: str


class Columns(NamedTuple):
    """What one table holds. NaN stands for a gap."""

    names: list[str]
    samples: Floats
    rows: Ints


def read_trace(
    source: Any,
    *,
    gaps: str = "refuse",
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Trace:
    """Read a table with a column for each source, a row for each moment, and perhaps times.

    ``source`` is a path, an open file, an upload, a DataFrame, or a folder with a file of numbers
    for each source. A gap is an error, unless ``gaps="drop"`` leaves out each moment that has one.
    ``decimal``, ``encoding`` and ``sheet`` settle what a file leaves open. Time and memory grow in
    proportion to the number of cells.

    >>> from io import StringIO
    >>> trace = read_trace(StringIO("time;web;mail\\n09:00;0,5;2\\n09:05;1,5;0"))
    >>> trace.names, trace.samples.tolist()
    (['web', 'mail'], [[0.5, 2.0], [1.5, 0.0]])
    """
    drop = inputs.one_of(gaps, "way to treat gaps", ["refuse", "drop"]) == "drop"
    options = Options(encoding, decimal, sheet)
    files = [] if is_data_frame(source) else files_of(source)
    if is_folder(source) or len(files) > 1:
        title = f"Trace from {counted(len(files), 'file')}"
        names, samples, _ = _read_files(files, options, drop)
    else:
        table = sheet_of(files.pop(), options) if files else open_sheet(source, options)
        title = "Trace" if table.name.startswith("the ") else table.name
        with progress(max(table.most_rows, 1), "Reading") as advance:
            names, samples, _ = _read_table(table, drop, advance)
    if drop:
        complete = ~np.isnan(samples).any(axis=1)
        if not complete.any():
            raise InputError("Every row has a gap, so none is left; remove the sources with most.")
        if not complete.all():
            title += f" without {counted(int(np.sum(~complete)), 'incomplete row')}"
            samples = samples[complete]
    return Trace(names, samples, title=title)


def _read_table(
    sheet: Sheet, drop: bool, advance: Callable[[float], object] = lambda rows: None
) -> Columns:
    layout = find_layout(sheet)
    names = _names(sheet, layout)
    blocks = []
    for block in _blocks(sheet, layout):
        blocks.append(block)
        advance(len(block.rows))
    notation = sheet.notation([block.text for block in blocks])
    rows = np.concatenate([block.rows for block in blocks])
    samples, done = np.empty((len(rows), len(names))), 0
    for block in blocks:
        values = notation.read_plain(block.text)
        if values is None:
            values = _read_carefully(sheet, layout, block, notation, drop)
        samples[done : done + len(block.rows)] = values.reshape(-1, len(names))
        done += len(block.rows)
    return Columns(names, samples, rows)


def _names(sheet: Sheet, layout: Layout) -> list[str]:
    columns: dict[str, int] = {}
    for position, column in enumerate(layout.sources, 1):
        name = layout.header[column] or f"source {position}"
        if columns.setdefault(name, column) != column:
            cause = f"{quoted(name)} also heads column {columns[name] + 1}; rename one of them"
            raise sheet.error(layout.after, column, cause)
    return list(columns)


def _blocks(sheet: Sheet, layout: Layout) -> Iterator[Block]:
    header, sources = layout.header, layout.sources
    rows = sheet.rows(layout.after, keep_gaps=len(header) == 1)
    while some := list(islice(rows, 1 + BLOCK // len(header))):
        texts = []
        for number, cells in some:
            if len(cells) != len(header):
                cells = sheet.fitted((number, cells), header, sources[-1] + 1)
            for column in layout.labels:
                if is_summary(cells[column]):
                    cause = f"{quoted(cells[column])} sums up other rows; delete this one"
                    raise sheet.error(number, header[column] or column, cause)
            texts += [cells[column] for column in sources]
        yield Block(np.array([number for number, _ in some]), BETWEEN.join(texts))


def _read_carefully(
    sheet: Sheet, layout: Layout, block: Block, notation: Notation, drop: bool
) -> Floats:
    """Cell by cell, for any notation, and to name the first cell that is wrong."""
    cells, values = block.text.split(BETWEEN), {}
    for cell in dict.fromkeys(cells):
        try:
            values[cell] = _sample(cell, notation, drop)
        except InputError as cause:
            row, position = divmod(cells.index(cell), len(layout.sources))
            column = layout.sources[position]
            raise sheet.error(block.rows[row], layout.header[column] or column, cause) from None
    return np.array([values[cell] for cell in cells])


def _sample(cell: str, notation: Notation, drop: bool) -> float:
    if is_gap(cell):
        if drop:
            return math.nan
        what = f"{quoted(cell)} marks a missing value" if cell.strip() else "the cell is empty"
        raise InputError(f"{what}; {ABOUT_GAPS}")
    value = notation.read(cell)
    if value < 0:
        raise InputError(f"a load must be 0 or more, but {quoted(cell)} is negative")
    return value


def _read_files(files: list[File], options: Options, drop: bool) -> Columns:
    """Line the files up: the first sample of each is one moment, the second the next, and so on."""
    tables = []
    with progress(len(files), "Reading") as advance:
        for file in files:
            tables.append(_read_table(sheet_of(file, options, one_column=True), drop))
            if len(tables[-1].names) > 1:
                raise InputError(
                    f"{file.name} has {len(tables[-1].names)} columns of numbers, but each of "
                    "several files must hold one source; to read this table, give it alone."
                )
            advance(1)
    names = [_without_suffix(file.name) for file in files]
    names = names if len(set(names)) == len(names) else [file.name for file in files]
    offsets = [table.rows - table.rows[0] for table in tables]
    if len({offset[-1] for offset in offsets}) > 1:  # Blank lines, if any, do not keep time.
        offsets = [np.arange(len(offset)) for offset in offsets]
    moments = np.unique(np.concatenate(offsets))
    samples = np.full((len(moments), len(files)), np.nan)
    for column, (file, table, offset) in enumerate(zip(files, tables, offsets)):
        if offset[-1] < moments[-1]:
            longest = files[np.argmax([len(offset) for offset in offsets])]
            raise InputError(
                f"{file.name} ends at row {table.rows[-1]}, with {len(offset):,} samples, but "
                f"{longest.name} has {len(moments):,}; give every source the same moments."
            )
        if len(offset) < len(moments) and not drop:
            row = table.rows[0] + np.setdiff1d(moments, offset)[0]
            raise InputError(f"{file.name}, row {row}, column 1: the line is empty; {ABOUT_GAPS}.")
        samples[moments.searchsorted(offset), column] = table.samples[:, 0]
    return Columns(names, samples, moments)


def _without_suffix(name: str) -> str:
    """Only a suffix that tells the format goes, because a host's name has dots too."""
    path = PurePath(name)
    return path.stem if path.suffix.lower() in (".csv", ".tsv", ".txt", ".dat", ".xlsx") else name
