"""Which row of a trace is its header, and which columns are sources rather than times."""

import re
import warnings
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from ..errors import InputError, TooLargeError
from ..support.inputs import MOST_ITEMS
from .numerals import Notation, is_gap, is_number
from .sheet import Sheet, heading_words, plain_name, width_of
from .text import Row

ALWAYS_TIME = {"time", "times", "timestamp", "timestamps", "date", "datetime", "index"}
# These might also name a source, so they mean a time or an index only above rising numbers.
PERHAPS_TIME = ALWAYS_TIME | {
    *("t", "ts", "ms", "sec", "secs", "second", "seconds", "min", "mins", "minute", "minutes"),
    *("hour", "hours", "day", "days", "week", "month", "year", "epoch", "unix", "utc", "when"),
    *("elapsed", "clock", "step", "timestep", "tick", "slot", "interval", "period", "sample"),
    *("zeit", "uhrzeit", "zeitstempel", "datum", "temps", "heure", "tiempo", "tempo", "hora"),
    *("fecha", "tijd", "tid", "czas", "время", "id", "idx", "row", "n", "no", "nr", "number"),
}
REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_TIME = re.compile(
    rf"(\w+,? )?(\d{{1,4}}[-/.]\d\d?[-/.]\d|\d{{4}}-w?\d\d$|\d{{8}}t\d|\d+(:|h)\d\d|\d+ days? \d"
    rf"|\d\d? ?[ap]m$|\d{{4}}年|\d\d?[-. ]+{_MONTH}\b|{_MONTH}[-. ]+\d)"
)


class Layout(NamedTuple):
    """The samples are in the rows past ``after``, in the columns listed in ``sources``."""

    after: int
    header: list[str]
    sources: list[int]
    labels: list[int]  # The columns of times, and of row numbers.


def find_layout(sheet: Sheet) -> Layout:
    """Work out the layout from the first rows."""
    if max(len(cells) for _, cells in sheet.head) > MOST_ITEMS + 1:
        raise TooLargeError(
            f"{sheet.name} has more than {MOST_ITEMS:,} sources, which is the limit; "
            "use a part of it, and check that each source is a column, not a row."
        )
    number, cells = _top_row(sheet)
    has_header = sheet.index_columns is not None or not _is_samples(cells)
    if not has_header and not cells[0].strip():  # Numbers for names, beside an unnamed index?
        first = [row[0].strip() for n, row in sheet.head if n > number]
        has_header = first[:2] == ["0", "1"] or _is_time("", first, leads=True)
    header = [plain_name(cell).removeprefix("# ") for cell in cells[: width_of(cells)]]
    after, header = (number, header) if has_header else (number - 1, [""] * len(header))
    body = [row for n, row in sheet.head if n > after]
    if not body:
        raise InputError(f"{sheet.name} has a header but no samples; add a row for each moment.")
    if not has_header:  # The first row may end in a gap, so the rest have a say in the width.
        header += [""] * (median_high(map(width_of, body)) - len(header))
    sources: list[int] = []
    labels: list[int] = []
    for column, heading in enumerate(header):
        values = [row[column].strip() for row in body if column < len(row) and row[column].strip()]
        is_unnamed = has_header and not heading
        is_remarks = "".join(heading_words(heading)) in REMARKS and not any(map(is_number, values))
        if is_remarks or not (heading or values):
            continue
        is_index = column < (sheet.index_columns or 0) or (is_unnamed and not any(header[:column]))
        if is_index or _is_time(heading, values, leads=not sources):
            labels.append(column)
        else:
            if column == 0 and len(values) >= 10 and _rise_evenly(values):
                warnings.warn(
                    f"The first column of {sheet.name} rises in equal steps, but was read as a "
                    'source. If it holds times, give it the heading "time".',
                    stacklevel=2,
                )
            if is_unnamed:
                raise sheet.error(after, column, "the column has no heading; name its source")
            sources.append(column)
    if not sources:
        raise InputError(f"{sheet.name} has no sources; add a named column of numbers for each.")
    return Layout(after, header, sources, labels)


def _top_row(sheet: Sheet) -> Row:
    """The header if there is one, else the first samples. Any rows above it are a title."""
    head = sheet.head
    widths = [width_of(cells) for _, cells in head if any(map(is_number, cells))]
    width = median_high(widths) if widths else 1
    for (number, cells), (below_number, below) in pairwise(head):
        is_narrow = width_of(cells) < width and (width_of(cells) <= 1 or not _is_samples(below))
        stands_apart = (width == 1 or below_number > number + 1) and not _has_values(below)
        if _is_samples(cells) or not (is_narrow or stands_apart):
            return number, cells
        if sheet.index_columns is not None and all(cells[sheet.index_columns :]):
            return number, cells
    return head[-1]


def _has_values(cells: list[str]) -> bool:
    return any(_is_value(cell) or _TIME.match(cell) for cell in map(str.strip, cells) if cell)


def _is_value(cell: str) -> bool:
    """Whether a cell is a sample, or what a program writes when it fails to get one."""
    return is_number(cell) or is_gap(cell) or bool(re.fullmatch(r"(?i)-?inf(inity)?|#.+[!?]", cell))


def _is_samples(cells: list[str]) -> bool:
    """Whether a row holds measurements. pandas heads unnamed columns 0, 1, 2 and so on."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if len(filled) > 1 and all(cell == str(i) for i, cell in enumerate(filled)):
        return False
    values = [cell for cell in filled if not _TIME.match(cell.lower()) or is_number(cell)]
    return bool(values) and all(map(_is_value, values))


def _is_time(heading: str, values: list[str], leads: bool) -> bool:
    """Whether a column holds times or row numbers. It ``leads`` if no source comes before it."""
    words = heading_words(heading)
    if "".join(words) in ALWAYS_TIME or heading == "#":
        return True
    if values and not any(map(is_number, values)):
        return "".join(words) in PERHAPS_TIME or bool(_TIME.match(values[0].lower()))
    if words and (set(words) <= PERHAPS_TIME or words[-1] in ALWAYS_TIME):
        return _is_in_order(values) if leads else len(values) >= 10 and _rise_evenly(values)
    is_unix_time = bool(values) and re.fullmatch(r"1\d{9}(\d{3})*([.,]\d+)?", values[0])
    return bool(is_unix_time) and len(values) > 2 and _rise_evenly(values)


def _steps(values: list[str]) -> list[float]:
    notation = Notation(values, "," if any(re.search(r",\d\d?$", v) for v in values) else ".")
    try:
        return [later - earlier for earlier, later in pairwise(map(notation.read, values))]
    except InputError:
        return []


def _is_in_order(values: list[str]) -> bool:
    """Whether numbers run one way as a clock's do: it may stand still, and start again at times."""
    steps = _steps(values)
    forward, back = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    return min(forward, back) * 10 < max(forward, back)


def _rise_evenly(values: list[str]) -> bool:
    steps = _steps(values)
    return bool(steps) and min(steps) > 0 and max(steps) <= 1.01 * min(steps)
