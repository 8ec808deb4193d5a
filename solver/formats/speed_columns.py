"""Columns of wind speed, in any table."""

from __future__ import annotations

import re

from .headings import Column, words

SPEED = Column(
    "speed",
    "wind speed",
    "(wind)?(speeds?|spd|velocity|geschwindigkeit|snelheid|hastighed)|w?s|wspd?|v|u|ff|wind|vhub|vitesse|velocidad",
    "(wind)?(speed|spd|velocity|geschwindigkeit)|ws|wspd?|vitesse|velocidad",
    "m/s",
)
_UNITS = (("km h|kmh|kph", 1 / 3.6), ("knots?|kts?|kn", 1852 / 3600), ("mph", 0.44704))


def metres_a_second(heading: str) -> float:
    """The m/s in one of the heading's unit."""
    return next((factor for unit, factor in _UNITS if re.search(rf"\b({unit})\b", words(heading))), 1.0)
