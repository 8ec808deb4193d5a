"""The turbine types that a design may choose from, with their prices."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..energy.turbine import TurbineType, generic_turbine
from ..feedback import Feedback
from .headings import Column
from .money import PRICE_NAMES, money_factor
from .table_reader import Schema, Source, read_table
from .turbine_csv import HUB, ROTOR
from .turbine_file import read_turbine

MAX_TYPES = 8
_SCHEMA = Schema(
    (
        Column("name", "name", "(turbine|type)?name|label|model"),
        Column(
            "turbine",
            "turbine file or rated MW",
            "turbine|(turbine)?(file|path)|rated(power)?|power|mw",
            "turbine file|file|rated",
            "MW",
        ),
        Column("price", "price", f"(turbine)?({PRICE_NAMES})", PRICE_NAMES),
        ROTOR,
        HUB,
    ),
    forms=(("turbine", "price"),),
    order=("turbine", "price", "rotor", "hub"),
    texts=("name", "turbine"),
)


def read_turbine_types(source: Source, parameter: str, feedback: Feedback) -> tuple[TurbineType, ...]:
    """Types with names that differ. Paths count from the table's folder."""
    table = read_table(source, parameter, _SCHEMA, feedback)
    if len(table) > MAX_TYPES:
        raise table.origin.error(f"it has {len(table)} types, and the limit is {MAX_TYPES}. Keep the likeliest.")
    rated, rotors, hubs = table.numbers("turbine", gaps=True), table.numbers("rotor"), table.numbers("hub")
    prices = table.numbers("price") * money_factor(table.headings["price"])
    files = table.texts("turbine")
    possible = np.array([bool(file) for file in files]) & ~((rated <= 0) | (rated > 100))
    table.require("turbine", possible, "Give a turbine file, or the rated power in MW.")
    table.require("price", prices >= 0, "Give the price of one turbine.")
    for key, values in (("rotor", rotors), ("hub", hubs)):
        table.require(key, ~((values < 1) | (values > 1000)), "Give metres, or nothing.")

    folder = table.origin.path.parent if table.origin.path else Path()
    types: list[TurbineType] = []
    for row, name in enumerate(table.texts("name")):
        rotor, hub = (None if np.isnan(values[row]) else float(values[row]) for values in (rotors, hubs))
        if np.isnan(rated[row]):
            kind = read_turbine(folder / files[row], parameter, rotor, hub, feedback)
        else:
            kind = generic_turbine(float(rated[row]), rotor, hub)
        name = name or kind.name
        while any(name == other.name for other in types):
            name = f"{name} ({row + 1})"
        types.append(replace(kind, name=name, price=float(prices[row])))
    return tuple(types)
