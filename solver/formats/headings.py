"""Which column of a table is which, from headings as people write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from .numbers import Cell

_LONGEST = 200
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")
_UNIT = re.compile(r"( in)? (m s( 1)?|ms|mps|km h|kmh|kph|mph|knots?|kts?|deg|degrees?|[km]?w|m|pct|percent|eur|usd)$")
_STATISTIC = re.compile(r"\b(std|stdev|stddev|sd|dev|deviation|sigma|max|maximum|min|minimum|gusts?|flag|quality)\b")


@dataclass(frozen=True)
class Column:
    """Patterns are for headings in lower case, with single spaces between their words and numbers."""

    key: str
    title: str
    """What messages call it."""
    exact: str
    """Matches the whole heading, without its unit and spaces."""
    loose: str = ""
    """Matches some of its words. It counts where no heading matches exactly."""
    units: str = ""
    """Matches a unit that may follow the number in a cell."""


def words(heading: str) -> str:
    """'WindSpeed_100m (m/s)' as 'wind speed 100 m m s'."""
    text = "".join(
        part for part in unicodedata.normalize("NFKD", heading[:_LONGEST]) if not unicodedata.combining(part)
    )
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=\dm)(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?", text.casefold()))


def stated_height(heading: str) -> float | None:
    """The metres in a heading such as 'Speed 80 m' or 'ws100'. Smaller bare numbers are those of instruments."""
    text = words(heading)
    match = re.search(r"([\d.]+) m(?! s\b)[a-z]?\b", text) or re.search(r"\b([1-9][\d.]+)\b", text)
    return float(match[1]) if match and 2 <= float(match[1]) <= 500 else None


def match_columns(row: Sequence[Cell], columns: Sequence[Column]) -> dict[str, list[int]]:
    """The places of the headings that fit each column best. A heading goes to the first column that it fits."""
    names = {
        place: words(_BRACKETS.sub(" ", cell[:_LONGEST])) for place, cell in enumerate(row) if isinstance(cell, str)
    }
    found: dict[str, list[int]] = {}
    for exactly in (True, False):
        for column in columns:
            if column.key not in found:
                places = [place for place, name in names.items() if _fits(name, column, exactly)]
                if places:
                    found[column.key] = places
                    names = {place: name for place, name in names.items() if place not in places}
    return found


def _fits(name: str, column: Column, exactly: bool) -> bool:
    if exactly:
        return any(re.fullmatch(column.exact, form.replace(" ", "")) for form in (name, _UNIT.sub("", name)))
    return bool(column.loose and re.search(rf"\b({column.loose})\b", name) and not _STATISTIC.search(name))
