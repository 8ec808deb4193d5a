"""The ways in which a file can be cut into rows of cells: its worksheets, or its text at each separator."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from .numbers import Cell
from .origin import MEGABYTE, Origin
from .xlsx import open_workbook

Row = tuple[int, list[Cell]]
"""The number of a line, and its cells."""

_LARGEST_TEXT = 1000 * MEGABYTE
_LONGEST_LINE = 100_000
_MOST_SHEETS = 50
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORDS = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]{0,20}[)\]])?')


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[], Iterator[Row]]
    """Starts from the top at each call."""
    decimal_mark: str | None = None
    """The one to assume for 1.234 and 1,234 where no other number shows it."""


@contextmanager
def open_sheets(origin: Origin) -> Iterator[list[Sheet]]:
    """Every reading of the file that may hold a table, the likeliest first. Its content decides, not its name."""
    with origin.open(_LARGEST_TEXT) as stream:
        start = stream.read(4)
    if start == _OLD_EXCEL:
        raise origin.error("it is an old or password-protected Excel file. Save it as a plain .xlsx or as CSV.")
    if start == _ZIP:
        with open_workbook(origin) as book:
            yield [Sheet(partial(book.rows, sheet)) for sheet in book.sheets[:_MOST_SHEETS]]
    else:
        separated = [Sheet(partial(_separated, origin, mark), "." if mark == "," else None) for mark in "\t;,|"]
        yield [*separated, *(Sheet(partial(_spaced, origin, split)) for split in (_split_at_gaps, _WORDS.findall))]


def typed_sheet(values: Sequence[Any], width: int) -> Sheet:
    """Rows that were typed in, or their cells in one flat list as QGIS has them."""
    nested = all(isinstance(row, (list, tuple)) for row in values)
    rows = values if nested else [values[start : start + width] for start in range(0, len(values), width)]
    cells = [[_typed_cell(value) for value in row] for row in rows]
    return Sheet(lambda: enumerate(cells, 1))


def _typed_cell(value: Any) -> Cell:
    return "" if value is None else float(value) if isinstance(value, (int, float)) else str(value)


def _lines(origin: Origin) -> Iterator[str]:
    with origin.open_text(_LARGEST_TEXT) as stream:
        for line in iter(partial(stream.readline, _LONGEST_LINE), ""):
            if len(line) == _LONGEST_LINE:
                raise origin.error("it has a line too long for a table. Check that it is the right file.")
            yield line.replace("\0", "")


def _separated(origin: Origin, separator: str) -> Iterator[Row]:
    lines = _lines(origin)
    head = list(itertools.islice(lines, 50))
    reader = csv.reader(_unwrapped(head, lines, separator), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row  # type: ignore[misc]
    except csv.Error as error:
        raise origin.error("a quotation mark before this line is never closed. Remove it.", reader.line_num) from error


def _unwrapped(head: list[str], rest: Iterator[str], separator: str) -> Iterable[str]:
    """Excel puts each line in quotes when it saves a table that it opened as one column."""
    filled = [line.strip() for line in head if separator in line]
    lines = itertools.chain(head, rest)
    if filled and all(re.fullmatch(r'"([^"]|"")*"', line) for line in filled):
        return (line.strip().removeprefix('"').removesuffix('"').replace('""', '"') for line in lines)
    return lines


def _spaced(origin: Origin, split: Callable[[str], list[Any]]) -> Iterator[Row]:
    for number, line in enumerate(_lines(origin), 1):
        yield number, [cell.strip('"') for cell in split(line.lstrip("# "))] if line[:1] != "#" or number == 1 else []


def _split_at_gaps(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip())
