"""Tables and figures as the reports show them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines)


def bullets(title: str, lines: Sequence[str]) -> str:
    """Nothing at all where there are no lines."""
    return "\n".join([f"## {title}\n", *(f"- {line}" for line in lines)]) if lines else ""


def number(value: float | None, digits: int = 0) -> str:
    return "-" if value is None else f"{value:,.{digits}f}"


def percent(share: float | None, digits: int = 2) -> str:
    return "-" if share is None else f"{round(100 * share, digits) + 0.0:.{digits}f} %"


def mean(values: Iterable[float]) -> float | None:
    values = list(values)
    return sum(values) / len(values) if values else None
