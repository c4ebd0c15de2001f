"""The one place that decodes a table and splits it into rows of text."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

from ..errors import InputError, TooLargeError
from . import workbook
from .numerals import Notation, is_number, quoted
from .sources import MOST_BYTES, File, files_of, is_data_frame, is_folder

Row = tuple[int, list[str]]  # Its number, as an editor or a spreadsheet shows it, and its cells.

HEAD = 60  # The header must be among this many first rows.
END = "\0"  # Follows the last line, and shows whether a quoted cell is still open there.
SEPARATORS = "\t;,|"  # In order of preference, when two explain a file equally well.
MARKS = {  # UTF-32 goes first, because its mark begins with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[\ufffd¤¦¨¬¯¸ƒ†‡ˆ‰˜]|[^\W\d][£¥³¹¼¾¿][^\W\d]|[£¥][À-ÿ]")


class Options(NamedTuple):
    """What a user can say about a file that does not speak for itself."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None


@dataclass
class Sheet:
    """A table as rows of text, whatever it came from. It can be read more than once."""

    name: str
    all_rows: Callable[[], Iterator[Row]]
    most_rows: int  # There are no more rows than this.
    decimal: str | None
    separator: str | None = None  # None where there is no text to split, and no row is short.
    index_columns: int | None = None  # Known only for a DataFrame, which always has a header.

    def rows(self, after: int = -2, *, keep_gaps: bool = False) -> Iterator[Row]:
        """The rows past row number ``after``, without blank ones and comments.

        A row of just "" is how pandas writes a gap in a table of one column.
        """
        for row in self.all_rows():
            number, cells = row
            text = "".join(cells).strip()
            is_comment = text.startswith(("# ", "##")) and text == cells[0].strip()
            if number > after and not is_comment and (text or (keep_gaps and cells == [""])):
                yield row

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, from which the layout is worked out."""
        head = list(islice(self.rows(), HEAD))
        if not head:
            raise InputError(f"{self.name} is empty; it needs a header row and rows of numbers.")
        return head

    def notation(self, texts: Sequence[str]) -> Notation:
        """The notation of this table, whose cells of numbers are in ``texts``."""
        return Notation(texts, self.decimal, semicolons=self.separator == ";")

    def error(self, row: int, column: str | int, cause: object) -> InputError:
        """An error about one cell. A column goes by its heading, or by its position from 0."""
        where = quoted(column) if isinstance(column, str) else column + 1
        return InputError(f"{self.name}, row {row}, column {where}: {str(cause).rstrip('.')}.")

    def fitted(self, row: Row, header: Sequence[str], needed: int) -> list[str]:
        """The row with one cell for each heading. It must reach the first ``needed`` of them."""
        number, cells = row
        for column in range(len(header), len(cells)):
            if cells[column].strip():
                hint = ", or quote a cell that holds a comma" if self.separator == "," else ""
                cause = f"the row is too long, as {quoted(cells[column])} has no heading above it"
                raise self.error(number, column, f"{cause}; add a heading{hint}")
        if len(cells) < needed and self.separator:
            cause = f"the row is too short, with {len(cells)} of {len(header)} cells"
            raise self.error(number, header[len(cells)] or len(cells), f"{cause}; fill it in")
        return cells[: len(header)] + [""] * (len(header) - len(cells))


def heading_words(heading: str) -> list[str]:
    """A heading in plain words, without its unit.

    >>> heading_words(" Peak_Rate (Mbit/s) ")
    ['peak', 'rate']
    """
    return re.findall(r"[^\W_]+", re.sub(r"\(.*\)|\[.*\]", "", heading[:200]).casefold())


def open_sheet(source: Any, options: Options) -> Sheet:
    """The single table that ``source`` holds."""
    if is_data_frame(source):
        return _from_frame(source, options)
    if is_folder(source) or len(files := files_of(source)) > 1:
        raise InputError("Give one file here; only a trace can be a folder or several files.")
    return sheet_of(files[0], options)


def sheet_of(file: File, options: Options, *, one_column: bool = False) -> Sheet:
    """The table in a file. If ``one_column`` is expected, 0,5 is one number and not two."""
    if file.content.startswith(b"PK\x03\x04"):
        rows, most_rows = workbook.open_rows(file, options.sheet)
        return Sheet(file.name, rows, most_rows, options.decimal)
    content = _as_utf8(file, options.encoding)
    if declared := re.match(rb'"?sep=(.)"?(?=[\r\n])', content):  # Excel's own hint.
        content, separator = content[declared.end() :], declared[1].decode()
    else:
        separator = _separator(file.name, content, options.decimal, one_column)
    most_rows = 1 + max(content.count(b"\n"), content.count(b"\r"))
    rows = partial(_split, file.name, content, separator)
    return Sheet(file.name, rows, most_rows, options.decimal, separator)


def _from_frame(frame: Any, options: Options) -> Sheet:
    """Rows are numbered from 0, as ``iloc`` numbers them."""
    name = "the DataFrame"
    if frame.size > MOST_BYTES // 2:
        raise TooLargeError(
            f"The DataFrame has more than {MOST_BYTES // 2:,} cells, which is the limit; "
            "use a part of it, such as fewer rows or fewer sources."
        )
    frame = frame.to_frame() if frame.ndim == 1 else frame
    indexed = frame.index.dtype.kind != "i" or frame.index.name is not None
    labels = [*frame.index.names] if indexed else []
    headings = [" ".join(map(str, h)) if isinstance(h, tuple) else h for h in frame.columns]
    header = [re.sub(r"^Unnamed: \d+$", "", str(h)) for h in [x or "" for x in labels] + headings]

    def rows() -> Iterator[Row]:
        yield -1, header
        step = 1 + 200_000 // max(len(header), 1)
        for start in range(0, len(frame), step):
            text = frame.iloc[start : start + step].to_csv(header=False, index=indexed)
            yield from _split(name, text.replace("\0", "").encode(errors="replace"), ",", start)

    return Sheet(name, rows, len(frame) + 1, options.decimal, index_columns=len(labels))


def _as_utf8(file: File, encoding: str | None) -> bytes:
    content = file.content
    marked = next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    encoding = marked or encoding
    if encoding is None and (start := content[:200]).count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if content.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG", b"PAR1")):
        raise _not_a_table(file)
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise InputError(f'Unknown encoding {encoding!r}; name one like "cp1251".') from None
    except UnicodeError:
        if encoding:
            raise InputError(
                f"{file.name} is not valid {encoding} text; save it again as CSV UTF-8."
            ) from None
        text = content.decode("cp1252", errors="replace")
        if "\0" not in text and NOT_WESTERN.search(text):
            warnings.warn(
                f"{file.name} was read in the Western Windows code page. If its names look wrong, "
                'give the right one, such as encoding="cp1251", or save it as CSV UTF-8.',
                stacklevel=2,
            )
    text = text.lstrip("\ufeff").rstrip("\x1a\0\r\n ")
    if "\0" in text:
        raise _not_a_table(file)
    return text.encode()


def _not_a_table(file: File) -> InputError:
    return InputError(
        f"{file.name} is neither text nor an .xlsx workbook; save it as CSV or .xlsx."
    )


def _split(name: str, content: bytes, separator: str, first: int = 1) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="")
    for number, cells in enumerate(_reader(chain(lines, [END]), separator), first):
        if not cells or not cells[-1].endswith(END):
            yield number, cells
        elif cells != [END]:
            raise InputError(
                f"{name}, row {number}, column {len(cells)}: a quotation mark opens here and is "
                "never closed; close it or remove it."
            )


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MOST_BYTES))  # For long histograms.
    lines = map(str.strip, lines) if separator == " " else lines
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _separator(name: str, content: bytes, decimal: str | None, one_column: bool) -> str:
    """The separator under which the start of the file looks most like a table of numbers."""
    start = content[:200_000].decode(errors="ignore")
    lines = list(islice(filter(str.strip, start.splitlines()), HEAD))

    def merit(separator: str) -> tuple[bool, int, int]:
        rows = [cells for cells in _reader(lines, separator) if len(cells) > 1]
        numbers = [sum(map(is_number, cells[:50])) for cells in rows]
        headed = any(
            len(above) == len(below) and count and not re.search(r"\d", "".join(above))
            for (above, below), count in zip(pairwise(rows), numbers[1:])
        )
        return headed, sum(numbers), 0 if any(numbers) else sum(map(len, rows))

    words = [line for line in lines if not is_number(line)]
    if len(words) < len(lines) and lines[: len(words)] == words:  # Every row is one number...
        pairs = all(line.count(",") == 1 for line in lines[len(words) :])
        if one_column or not pairs or decimal == ",":
            return "\t"
        if not words and decimal is None and not re.search(r"[.%]", start):
            raise InputError(
                f"{name}, row 1, column 1: {quoted(lines[0])} is ambiguous, as it could be one "
                'number or two; add a header row, or give decimal="," or decimal=".".'
            )
        return "," if not words or "," in words[-1] else "\t"  # ...unless the header says two.
    present = [separator for separator in SEPARATORS if separator in start]
    best = max(present, key=merit, default="\t")
    return " " if not merit(best)[1] and merit(" ")[1] > len(lines) else best
