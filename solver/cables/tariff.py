"""What a cable pays for its length, for the ground that it lies in, and for the lines that it crosses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..steiner.arrays import Floats
from .plane import Line, Places, Segments, blocks, cross, legs_of, length_of, spans


@dataclass(frozen=True, eq=False)
class CostGrid:
    """What the ground adds to the cost of a metre, in square cells. The cells at the edge reach on for ever."""

    west: float
    south: float
    cell: float
    values: Floats
    """Rows run from south to north."""

    def at(self, places: Places) -> Floats:
        rows, columns = self.values.shape
        row = np.clip((places.imag - self.south) / self.cell, 0, rows - 1).astype(int)
        column = np.clip((places.real - self.west) / self.cell, 0, columns - 1).astype(int)
        return self.values[row, column]

    def along(self, legs: Segments, samples_a_cell: int) -> Floats:
        """What the ground adds to each leg."""
        along = legs.ends - legs.starts
        counts = (np.abs(along) * (samples_a_cell / self.cell)).astype(int) + 1
        means = np.zeros(len(legs))
        for block in blocks(len(legs), int(counts.max(initial=1))):
            leg, sample = spans(np.zeros_like(counts[block]), counts[block])
            places = legs.starts[block][leg] + (sample + 0.5) * (along[block] / counts[block])[leg]
            means[block] = np.bincount(leg, self.at(places)) / counts[block]
        return means * np.abs(along)


@dataclass(frozen=True, eq=False)
class Tolls:
    """Lines with a price for each crossing."""

    lines: Segments
    prices: Floats
    ways_round: Places
    """Places just beyond the ends and the bends of the lines."""

    def along(self, legs: Segments) -> Floats:
        """What each leg pays. A vertex that lies exactly on the other line counts as to one side, and so pays once."""
        leg, line = legs.near(self.lines)
        start, end, first, second = legs.starts[leg], legs.ends[leg], self.lines.starts[line], self.lines.ends[line]
        # Which side a vertex on the leg counts to must not depend on the leg's direction.
        start, end = np.minimum(start, end), np.maximum(start, end)
        crossed = (cross(end - start, first - start) > 0) != (cross(end - start, second - start) > 0)
        crossed &= (cross(second - first, start - first) > 0) != (cross(second - first, end - first) > 0)
        return np.bincount(leg[crossed], self.prices[line[crossed]], len(legs)).astype(float)


@dataclass(frozen=True, eq=False)
class Tariff:
    price: float
    """Of a metre of the cheapest cable."""
    grid: CostGrid | None = None
    tolls: Tolls | None = None

    @property
    def flat(self) -> bool:
        """Whether only length costs."""
        return self.grid is None and self.tolls is None

    @cached_property
    def least_price(self) -> float:
        """Of a metre in the cheapest ground."""
        return self.price + (0.0 if self.grid is None else float(self.grid.values.min()))

    def surcharges(self, legs: Segments, samples_a_cell: int = 1) -> Floats:
        total = np.zeros(len(legs))
        if self.grid is not None:
            total += self.grid.along(legs, samples_a_cell)
        if self.tolls is not None:
            total += self.tolls.along(legs)
        return total

    def costs(self, legs: Segments) -> Floats:
        return self.price * np.abs(legs.ends - legs.starts) + self.surcharges(legs)

    def cost(self, line: Line) -> float:
        if self.flat:
            return self.price * length_of(line)
        return float(self.costs(legs_of([line])[0]).sum())
