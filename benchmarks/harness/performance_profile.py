"""The performance profile, as the paper draws it: the share of cases proven against time."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape

from .outcomes import Outcome
from .summary import by_method

_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 520, 36, 316
_WIDTH, _HEIGHT = 760, 366
_SHORTEST = 0.1
_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
"""Okabe and Ito's, which colour-blind readers can tell apart."""
_DASHES = ("none", "7 3", "2 3")


def profile_svg(outcomes: Sequence[Outcome], title: str) -> str:
    limit = max(1.0, *(outcome.limit for outcome in outcomes))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{_LEFT}" y="20" font-size="14" font-weight="bold">{escape(title)}</text>',
        *_axes(limit),
    ]
    for index, (method, runs) in enumerate(by_method(outcomes).items()):
        parts += _curve(index, method, runs, limit)
    return "\n".join([*parts, "</svg>\n"])


def _x(seconds: float, limit: float) -> float:
    share = math.log(max(seconds, _SHORTEST) / _SHORTEST) / math.log(limit / _SHORTEST)
    return round(_LEFT + share * (_RIGHT - _LEFT), 1)


def _y(share: float) -> float:
    return round(_BOTTOM - share * (_BOTTOM - _TOP), 1)


def _axes(limit: float) -> Iterator[str]:
    for share in (0, 0.25, 0.5, 0.75, 1):
        yield f'<path d="M{_LEFT} {_y(share)}H{_RIGHT}" stroke="#ddd"/>'
        yield f'<text x="{_LEFT - 8}" y="{_y(share) + 4}" text-anchor="end">{100 * share:.0f} %</text>'
    for seconds in [*(10.0**power for power in range(-1, 6) if 10.0**power < limit / 1.5), limit]:
        yield f'<path d="M{_x(seconds, limit)} {_TOP}V{_BOTTOM}" stroke="#ddd"/>'
        yield f'<text x="{_x(seconds, limit)}" y="{_BOTTOM + 18}" text-anchor="middle">{seconds:g}</text>'
    yield f'<text x="{(_LEFT + _RIGHT) / 2}" y="{_BOTTOM + 40}" text-anchor="middle">Seconds</text>'


def _curve(index: int, method: str, runs: Sequence[Outcome], limit: float) -> Iterator[str]:
    times = sorted(run.time_to_prove for run in runs if run.proven)
    steps = "".join(f"H{_x(seconds, limit)}V{_y(count / len(runs))}" for count, seconds in enumerate(times, 1))
    colour, dashes = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
    pen, row = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"', _TOP + 8 + 20 * index
    yield f'<path d="M{_LEFT} {_BOTTOM}{steps}H{_RIGHT}" {pen}/>'
    yield f'<path d="M{_RIGHT + 16} {row}h26" {pen}/>'
    yield f'<text x="{_RIGHT + 48}" y="{row + 4}">{escape(method)} ({len(times)} of {len(runs)})</text>'
