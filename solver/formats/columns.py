"""The type that a column is written with. Needs only the standard library."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

# A column keeps its type when it is empty, so that the outputs of several runs can be merged.
_TEXTS = frozenset({"cable_type", "reason", "site", "status", "to_kind", "turbine_type"})
_WHOLE_NUMBERS = frozenset({"feeder", "from_id", "id", "load", "rank", "substation", "to_id", "turbines"})


def column_type(name: str, values: Iterable[Any]) -> type:
    """`str`, `int` or `float`: the one that holds all the values that are not None."""
    given = [value for value in values if value is not None]
    if not given:
        return str if name in _TEXTS else int if name in _WHOLE_NUMBERS else float
    if any(isinstance(value, str) for value in given):
        return str
    return int if all(isinstance(value, int) for value in given) else float
