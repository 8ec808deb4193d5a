"""The frame of a chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .figures import number, round_step
from .markup import Markup, join, svg, tag
from .style import RULE

_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 18, 30, 42


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]

    @classmethod
    def over(cls, title: str, values: Sequence[float], steps: int = 6) -> Axis:
        """An axis between round numbers that takes in all the values."""
        low, high = min(values), max(values)
        if high - low <= 1e-6 * abs(high):
            low, high = (low - abs(low) / 100, high + abs(high) / 100) if high else (0.0, 1.0)
        step = round_step((high - low) / steps)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        digits = max(0, -math.floor(math.log10(step) + 1e-9))
        ticks = [(count * step, number(count * step, digits)) for count in range(first, last + 1)]
        return cls(title, first * step, last * step, ticks)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Axes:
    across: Axis
    up: Axis
    width: float = 900
    height: float = 260

    def x(self, value: float) -> float:
        return _LEFT + self.across.share(value) * (self.width - _LEFT - _RIGHT)

    def y(self, value: float) -> float:
        return self.height - _BOTTOM - self.up.share(value) * (self.height - _TOP - _BOTTOM)

    def trace(self, points: Sequence[tuple[float, float]]) -> str:
        """The path data of a line through some values."""
        return "M" + "L".join(f"{self.x(across):.1f} {self.y(up):.1f}" for across, up in points)

    def line(self, points: Sequence[tuple[float, float]], colour: str, dashes: str | None = None) -> Markup:
        if not points:
            return join()
        return tag("path", d=self.trace(points), fill="none", stroke=colour, stroke_width=2, stroke_dasharray=dashes)

    def draw(self, label: str, *marks: str) -> Markup:
        floor, right = self.height - _BOTTOM, self.width - _RIGHT
        frame = [
            tag("text", self.up.title, x=2, y=14, class_="soft"),
            tag("text", self.across.title, x=(_LEFT + right) / 2, y=floor + 36, text_anchor="middle", class_="soft"),
        ]
        for value, text in self.up.ticks:
            frame.append(tag("path", d=f"M{_LEFT} {self.y(value):.1f}H{right}", stroke=RULE))
            frame.append(tag("text", text, x=_LEFT - 7, y=self.y(value) + 4, text_anchor="end"))
        for value, text in self.across.ticks:
            frame.append(tag("path", d=f"M{self.x(value):.1f} {floor}v4", stroke="#8a979e"))
            frame.append(tag("text", text, x=self.x(value), y=floor + 18, text_anchor="middle"))
        return svg(self.width, self.height, label, *frame, *marks)
