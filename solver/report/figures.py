"""Numbers as a report prints them. A number that is missing prints as nothing."""

from __future__ import annotations

import math


def number(value: float | None, digits: int = 0, unit: str = "") -> str:
    if value is None or not math.isfinite(value):
        return ""
    return f"{round(value, digits) + 0:,.{digits}f}".replace("-", "\N{MINUS SIGN}") + (f"\xa0{unit}" if unit else "")


def plain(value: float | None, unit: str = "") -> str:
    """With as many decimals as the number has, up to two."""
    digits = next((digits for digits in (0, 1) if value is None or round(value, digits) == round(value, 2)), 2)
    return number(value, digits, unit)


def money(value: float | None) -> str:
    if value is not None and abs(value) >= 1e6:
        return number(value / 1e6, 2, "million")
    return number(value, 0 if value is None or abs(value) >= 100 else 2)


def money_at_least(value: float) -> str:
    """Rounded down, so that a bound stays true."""
    step = 1e4 if value >= 1e6 else 1.0
    return money(math.floor(value / step) * step)


def percent(share: float | None, digits: int = 1) -> str:
    return number(None if share is None else 100 * share, digits, "%")


def gap_percent(gap: float | None) -> str:
    """Rounded up, so that it never claims more than was proven."""
    return percent(None if gap is None else math.ceil(gap * 1e4 - 1e-6) / 1e4, 2)


def kilometres(metres: float | None) -> str:
    return number(None if metres is None else metres / 1000, 2, "km")


def round_step(rough: float) -> float:
    """The least of 1, 2, 5, 10, 20, ... (or a tenth, a hundredth, ... of those) that is at least `rough`."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))


def money_unit(largest: float) -> tuple[float, str]:
    """What to divide by on an axis of costs, and the axis's title."""
    return (1e6, "Cost, million") if largest >= 1e6 else (1.0, "Cost")
