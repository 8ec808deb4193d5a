"""Wind directions that are written as words or as ranges."""

from __future__ import annotations

import re

from .numbers import cleaned

_COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_TWELVE_POINTS = ("N", "NNE", "ENE", "E", "ESE", "SSE", "S", "SSW", "WSW", "W", "WNW", "NNW")
_RANGE = re.compile(r"(-?\d+(?:[.,]\d+)?)°? ?(?:-|\u2013|to|\.\.) ?(\d+(?:[.,]\d+)?)°?")


class DirectionNames:
    """Reads the cells of one column."""

    def __init__(self, cells: set[str]) -> None:
        names = {_letters(cell) for cell in cells}
        # Roses of twelve sectors borrow the names of the sixteen points: there NNE is 30 degrees.
        twelve = names - {""} == set(_TWELVE_POINTS)
        self._points = _TWELVE_POINTS if twelve else _COMPASS

    def __call__(self, cell: str) -> float | None:
        """Degrees; None for what is no direction."""
        letters = _letters(cell)
        if letters:
            return self._points.index(letters) * 360 / len(self._points)
        limits = _RANGE.fullmatch(cleaned(cell))
        if not limits:
            return None
        start, end = (float(limit.replace(",", ".")) for limit in limits.groups())
        return start + (end - start) % 360 / 2


def _letters(cell: str) -> str:
    """The abbreviation of a compass point, or nothing."""
    letters = re.sub(r"ORTH|OUTH|AST|EST|[-. ]", "", cleaned(cell).upper())
    return letters if letters in _COMPASS else ""
