"""Finds a table in a file or in typed rows. Every table that a user gives comes in through here."""

from __future__ import annotations

import itertools
import os
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Union

from ..errors import InputError
from ..feedback import Feedback
from ..site.messages import stop_if_cancelled
from .headings import Column, match_columns, stated_height, words
from .numbers import Cell, cleaned, is_missing, readings
from .origin import Origin, excerpt
from .sheets import Row, Sheet, open_sheets, typed_sheet
from .table import Table

Source = Union[str, os.PathLike, Sequence[Any]]
"""A path, rows, or the cells of rows in one flat list."""

MAX_ROWS = 5_000_000
_TITLE_ROWS = 200
_WIDEST = 1000
_SUMMARIES = {"total", "totals", "sum", "summe", "gesamt", "all", "all sectors", "mean", "average", "overall", "omni"}


@dataclass(frozen=True)
class Schema:
    """What a kind of table holds."""

    columns: tuple[Column, ...]
    forms: tuple[tuple[str, ...], ...]
    """The keys of each set of columns that is enough."""
    order: tuple[str, ...]
    """The keys of a table without headings, which has at least those of the first form."""
    texts: tuple[str, ...] = ()
    """The keys of columns that need not hold numbers."""
    lesser_forms: tuple[tuple[str, ...], ...] = ()
    """Sets of columns that will do for a file that has none of `forms`."""

    def titles(self, keys: Sequence[str]) -> str:
        return ", ".join(next(column.title for column in self.columns if column.key == key) for key in keys)


@dataclass(frozen=True)
class _Start:
    """Where a table begins."""

    sheet: Sheet
    skipped: int
    places: dict[str, list[int]]
    headings: list[Cell]
    title: str = ""


def read_table(
    source: Source, parameter: str, schema: Schema, feedback: Feedback, height: float | None = None
) -> Table:
    """Of several columns for one thing, such as the speeds on a mast, the one nearest to `height` is taken."""
    if not isinstance(source, (str, os.PathLike)):
        sheet = typed_sheet(source, len(schema.order))
        start = _Start(sheet, 0, {key: [place] for place, key in enumerate(schema.order)}, [""] * len(schema.order))
        return _collect(_headed(sheet, schema) or start, Origin(parameter), schema, feedback, height)
    origin = Origin(parameter, Path(source))
    with open_sheets(origin) as sheets:
        return _collect(_find(sheets, origin, schema, feedback), origin, schema, feedback, height)


def _find(sheets: Sequence[Sheet], origin: Origin, schema: Schema, feedback: Feedback) -> _Start:
    starts = (start for sheet in sheets if (start := _headed(sheet, schema)))
    empty = None
    for start in starts:
        if any(_is_data(row, start.places, schema) for row in _head(start.sheet)[start.skipped :]):
            return start
        empty = empty or start
    if empty:
        return empty
    rows = [row for sheet in sheets for row in _head(sheet)]
    known = max((match_columns(row, schema.columns) for row in rows if not _count_numbers(row)), key=len, default={})
    for sheet in sheets:
        start = _unheaded(sheet, schema)
        if start:
            width = len(start.places)
            feedback.warn(
                f"{origin} has no known headings. Its columns are taken as {schema.titles(schema.order[:width])}."
            )
            return start
    if schema.lesser_forms:
        return _find(sheets, origin, replace(schema, forms=schema.lesser_forms, lesser_forms=()), feedback)
    found = f"only found {schema.titles(list(known))}" if known else "found no known headings"
    wanted = "; or ".join(dict.fromkeys(schema.titles(form) for form in schema.forms))
    raise origin.error(f"{found}. Give a table with a heading over each of these columns: {wanted}.")


def _head(sheet: Sheet) -> list[list[Cell]]:
    rows = []
    try:
        for _, row in itertools.islice(sheet.rows(), _TITLE_ROWS):
            rows.append(row[:_WIDEST])
    except InputError as error:
        # With the wrong separator a quotation mark can seem unclosed.
        if error.__cause__ is None:
            raise
    return rows


def _headed(sheet: Sheet, schema: Schema) -> _Start | None:
    """The row that names the most columns, and the last such row if a title mentions them too."""
    rows, best = _head(sheet), None
    for index, row in enumerate(rows):
        if best and _is_data(row, best.places, schema) and _count_numbers(row) >= len(best.places) / 2:
            break
        places = match_columns(row, schema.columns)
        if any(set(form) <= set(places) for form in schema.forms) and len(places) >= len(best.places if best else ()):
            best = _Start(
                sheet, index + 1, places, row, " ".join(str(cell) for above in rows[:index] for cell in above)
            )
    return best


def _unheaded(sheet: Sheet, schema: Schema) -> _Start | None:
    """The first row of numbers, if all are as wide as the schema and no heading above says another order."""
    rows = _head(sheet)
    for index, row in enumerate(rows):
        width = max((place + 1 for place, cell in enumerate(row) if cell != ""), default=0)
        places = {key: [place] for place, key in enumerate(schema.order[:width])}
        if width > len(schema.order) or not set(schema.forms[0]) <= set(places):
            continue
        if all(readings(row[places[key][0]]) for key in schema.forms[0] if key not in schema.texts):
            named = [match_columns(above, schema.columns) for above in rows[:index] if len(above) >= width]
            agrees = all(places.get(key) == found for heading in named for key, found in heading.items())
            return _Start(sheet, index, places, [""] * width) if agrees else None
    return None


def _count_numbers(row: Sequence[Cell]) -> int:
    return sum(bool(readings(cell)) for cell in row)


def _is_data(row: Sequence[Cell], places: dict[str, list[int]], schema: Schema) -> bool:
    cells = (
        (row[found[0]], column.units)
        for column in schema.columns
        if (found := places.get(column.key)) and found[0] < len(row) and column.key not in schema.texts
    )
    return any(readings(cell, units) for cell, units in cells)


def _collect(start: _Start, origin: Origin, schema: Schema, feedback: Feedback, height: float | None) -> Table:
    headings = [str(cell) for cell in start.headings]
    rows = _below_units(itertools.islice(start.sheet.rows(), start.skipped, None), headings, start, schema)
    places = {key: _choose(found, headings, height) for key, found in start.places.items()}
    for key, place in places.items():
        if len(start.places[key]) > 1:
            feedback.warn(f"{origin} has several columns of {schema.titles([key])}. Using {excerpt(headings[place])}.")
    cells, lines = _columns(_data_rows(rows, start.headings), places, len(headings), origin, feedback)
    if not lines:
        raise origin.error(f"it has no rows of values. Give some, with {schema.titles(schema.forms[0])}.")
    if any(origin.may_be_garbled(str(name)) for name in cells.get("name", ())):
        feedback.warn(f"{origin} is not in UTF-8, and is read as Windows-1252. If names look wrong, save it as UTF-8.")
    columns = {column.key: column for column in schema.columns}
    chosen = {key: headings[place] for key, place in places.items()}
    return Table(origin, columns, chosen, cells, lines, start.sheet.decimal_mark, start.title)


def _columns(
    rows: Iterator[Row], places: dict[str, int], width: int, origin: Origin, feedback: Feedback
) -> tuple[dict[str, list[Cell]], Sequence[int]]:
    """The cells at these places, and the line of each row."""
    cells: dict[str, list[Cell]] = {key: [] for key in places}
    targets = [(cells[key].append, place) for key, place in places.items()]
    lines = array("q")
    for line, row in rows:
        if len(row) != width:
            if _count_numbers(row[width:]):
                raise origin.error(
                    "it has more values than headings. With decimal commas, separate values by semicolons.", line
                )
            row = row + [""] * width
        for append, place in targets:
            append(row[place])
        lines.append(line)
        if line % 10_000 == 0:
            stop_if_cancelled(feedback)
        if len(lines) > MAX_ROWS:
            raise origin.error(f"it has over {MAX_ROWS:,} rows. Give a shorter period, or hourly values.")
    return cells, lines


def _below_units(rows: Iterator[Row], headings: list[str], start: _Start, schema: Schema) -> Iterator[Row]:
    """The rows from the first with a number on. Text between it and the headings is units, and joins `headings`."""
    if any(headings):
        for line, row in rows:
            if _is_data(row, start.places, schema) or any(isinstance(cell, str) and cell[:1].isdigit() for cell in row):
                return itertools.chain([(line, row)], rows)
            for place, cell in enumerate(row[: len(headings)]):
                if not is_missing(cell) and len(headings[place]) < _WIDEST and not str(row[0]).startswith("#"):
                    headings[place] += f" ({cell})"
    return rows


def _choose(places: list[int], headings: list[str], height: float | None) -> int:
    return min(places, key=lambda place: abs((stated_height(headings[place]) or 0) - (height or _WIDEST)))


def _data_rows(rows: Iterator[Row], headings: list[Cell]) -> Iterator[Row]:
    """Without blank rows, comments, notes, totals and repeats of the headings."""
    for line, row in rows:
        first = row[0] if row else ""
        if isinstance(first, str) and not (first[:1].isdigit() and len(row) > 1):
            filled = [cell for cell in row if isinstance(cell, float) or cleaned(cell)]
            if not filled or row == headings or first.startswith(("# ", "//")):
                continue
            if isinstance(filled[0], str) and words(filled[0]) in _SUMMARIES:
                continue
            if first.startswith("#") and not _count_numbers(row[1:]):
                continue
            if len(filled) == 1 and not readings(filled[0]) and (len(row) == 1 or " " in str(filled[0]).strip()):
                continue
        yield line, row
