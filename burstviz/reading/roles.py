"""The one step that decides each column's role: time, name, load, or none.

The first rows tell numbers from words and times. Which column names the sources shows only in the
whole table, since its first thousand rows may all be about one of them.
"""

import operator
import re
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..support.arrays import Floats, Ints
from .clock import ROW_NUMBERS, is_in_order, is_time, looks_like_a_time, rise_evenly
from .numerals import is_number, quoted
from .sheet import Sheet, heading_words
from .trace_layout import NAMES, find_header, is_value

REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "status"}


class Choices(NamedTuple):
    """What a user says about a trace, which overrules what the file suggests."""

    time: Any = None
    by: Any = None
    columns: Any = None
    counters: bool = False
    interval: float | None = None
    drop: bool = False


class Labels(NamedTuple):
    """A column of times or words: its different cells, and which of them each row has."""

    words: list[str]
    codes: Ints

    @classmethod
    def joined(cls, columns: "list[Labels]") -> "Labels":
        """Several columns as one, such as a date and an hour."""
        if len(columns) == 1:
            return columns[0]
        seen: dict[tuple[int, ...], int] = {}
        codes = [
            seen.setdefault(key, len(seen)) for key in zip(*(x.codes.tolist() for x in columns))
        ]
        words = [" ".join(x.words[code] for x, code in zip(columns, key)) for key in seen]
        return cls(words, np.array(codes))


@dataclass
class Roles:
    """The samples are in the rows past ``after``. A column in none of the lists is left out."""

    sheet: Sheet
    after: int
    header: list[str]
    time: list[int]
    name: list[int]
    load: list[int]
    undecided: list[int]  # Words and row numbers, which may yet turn out to be names.
    across: bool = False  # Time runs along each row.

    def called(self, column: int) -> str:
        """How a message names a column."""
        heading = self.header[column]
        return f"column {quoted(heading) if heading else column + 1}"

    def option(self, column: int) -> str:
        """How an option names it."""
        return quoted(self.header[column]) if self.header[column] else str(column)

    def word(self, column: int) -> str:
        return "".join(heading_words(self.header[column]))


def from_first_rows(sheet: Sheet, choices: Choices) -> Roles:
    after, header = find_header(sheet)
    roles, body = (
        Roles(sheet, after, header, [], [], [], []),
        [x for n, x in sheet.head if n > after],
    )
    time, by, loads = (
        _chosen(roles, name, getattr(choices, name)) for name in ("time", "by", "columns")
    )
    by = by or ([] if sheet.names is None else [sheet.names])
    if len(chosen := [*time, *by, *loads]) > len(set(chosen)):
        raise InputError("time, by and columns must name different columns.")
    wordy: list[int] = []
    blank: list[int] = []
    for column, heading in enumerate(header):
        values = [x[column].strip() for x in body if column < len(x) and x[column].strip()]
        is_unnamed = any(header) and not heading
        if column in chosen or not (heading or values):
            continue
        has_words = (
            bool(values)
            and not is_value(values[0])
            and 2 * sum(map(is_value, values)) < len(values)
        )
        if column < (sheet.index_columns or 0) or (is_unnamed and not any(header[:column])):
            (roles.time if values and looks_like_a_time(values[0]) else roles.undecided).append(
                column
            )
        elif roles.word(column) in REMARKS and not any(map(is_number, values)):
            continue
        elif is_time(heading, values, leads=not roles.load):
            is_index = roles.word(column) in ROW_NUMBERS or heading == "#"
            is_index = is_index and not (values and looks_like_a_time(values[0]))
            (roles.undecided if is_index else roles.time).append(column)
        elif has_words and (
            not values[0][0].isdigit() or re.fullmatch(r"\S*[a-zA-Z.:]\S*[^a-zA-Z\s]\S*", values[0])
        ):
            wordy.append(column)
        elif is_unnamed and not loads:
            raise sheet.error(after, column, "the column has no heading; name its source")
        else:
            roles.load.append(column)
            blank += [column] * (not values)
    roles.undecided += wordy
    if wordy:  # Beside names, a column with nothing in it is a label that the tool did not use.
        roles.load = [column for column in roles.load if column not in blank]
    roles.time, roles.name, roles.load = time or roles.time, by, loads or roles.load
    if (wordy or by) and not roles.time and not loads and len(roles.load) > 1:
        first = [x[roles.load[0]].strip() for x in body if x[roles.load[0] :]]
        if not any(header) and (
            is_in_order(first)
            or len(set(first)) == 1
            or rise_evenly(sorted(set(first), key=lambda x: (len(x), x)))
        ):
            roles.time = [roles.load.pop(0)]
    _notice_time_across(roles, wordy)
    if not roles.load:
        raise InputError(f"{sheet.name} has no sources; add a named column of numbers for each.")
    return roles


def _notice_time_across(roles: Roles, wordy: list[int]) -> None:
    dated = [column for column in roles.load if looks_like_a_time(roles.header[column])]
    headings = [roles.header[column] for column in roles.load]
    names = roles.name or [x for x in roles.undecided if x in wordy or roles.word(x) == "id"][:1]
    if roles.time or len(headings) < 2:
        return
    if len(dated) > 1 and dated == roles.load[-len(dated) :]:
        roles.name = names or [*roles.undecided, *roles.load[: -len(dated)]][:1]
        roles.across, roles.load = True, dated
    elif names and all(map(is_number, headings)) and is_in_order(headings):
        roles.across, roles.name = True, names


def settle_names(roles: Roles, choices: Choices, labels: dict[int, Labels], table: Floats) -> None:
    """Find the column that names the sources, if there is a row for each source and moment.

    A column of numbers that does so joins the ``labels``.
    """
    if roles.name or roles.across:
        return
    rows = len(table)
    varying = [column for column in roles.undecided if len(labels[column].words) > 1]
    if not roles.time and len(varying) > 1 and len(labels[varying[0]].words) < rows:
        roles.time = [x for x in varying[:1] if all(map(is_number, labels[x].words[:60]))]
    varying = [column for column in varying if column not in roles.time]
    repeating = [column for column in varying if len(labels[column].words) < rows]
    worded = [x for x in repeating if not all(map(is_number, labels[x].words[:60]))]
    if choices.interval:
        return
    times = Labels.joined([labels[column] for column in roles.time]) if roles.time else None
    if times is None or len(times.words) == rows:
        named = [x for x in worded if roles.word(x) in NAMES or len(roles.load) == 1]
        roles.name = (
            named[:1]
            if times is None
            or choices.columns is None
            or (named[:1] and roles.word(named[0]) in NAMES)
            else []
        )
        return

    def tells_apart(names: Labels) -> bool:
        return len(np.unique(times.codes * len(names.words) + names.codes)) == rows

    worded.sort(key=lambda column: roles.word(column) not in NAMES)
    for columns in [*([column] for column in worded), worded] if worded else ():
        if tells_apart(Labels.joined([labels[column] for column in columns])):
            roles.name = sorted(columns)
            return
    numbers = (
        dict(zip(roles.load, table.T))
        if 1 < len(roles.load) <= 50 and choices.columns is None
        else {}
    )
    for column in [*(x for x in repeating if x not in worded), *numbers]:
        names = labels.get(column) or _whole_numbers(numbers[column])
        spare = 2 if set(heading_words(roles.header[column])) & NAMES else 1.1
        if names and len(names.words) * len(times.words) <= spare * rows and tells_apart(names):
            labels[column], roles.name = names, [column]
            return
    roles.name = worded[:1]


def _whole_numbers(values: Floats) -> Labels | None:
    if not (values == values // 1).all():
        return None
    distinct, firsts, codes = np.unique(values, return_index=True, return_inverse=True)
    order = firsts.argsort()
    return Labels([str(int(x)) for x in distinct[order]], order.argsort()[codes])


def _chosen(roles: Roles, option: str, given: Any) -> list[int]:
    """The columns that an option names, each by its heading or by its position from 0."""
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    columns = []
    for one in [] if given is None else given if several else [given]:
        if isinstance(one, str):
            folded = [heading.casefold() for heading in roles.header]
            if one in roles.header or one.strip().casefold() in folded:
                columns.append(
                    roles.header.index(one)
                    if one in roles.header
                    else folded.index(one.strip().casefold())
                )
                continue
        elif (
            hasattr(one, "__index__")
            and not isinstance(one, bool)
            and 0 <= operator.index(one) < len(roles.header)
        ):
            columns.append(operator.index(one))
            continue
        known = ", ".join(quoted(x) for x in roles.header[:8] if x) or "none"
        raise InputError(
            f"{option}={reprlib.repr(one)} is not a column of {roles.sheet.name}; give a position "
            f"from 0 to {len(roles.header) - 1}, or a heading (it has {known})."
        )
    if several and not columns:
        raise InputError(f"{option} is empty; name at least one column, or leave it out.")
    return columns
