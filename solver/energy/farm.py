"""Turbines in their wind: what both the full model and the pairwise losses are computed from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..steiner.arrays import Bools, Floats, Ints
from .cases import FlowCases
from .climate import WindClimate
from .flow import waked_speeds
from .turbine import TurbineType
from .wakes import WakeModel


@dataclass(frozen=True, eq=False)
class Farm:
    """Every turbine that may stand. Energy is in GWh a year, before any loss but wakes."""

    positions: Floats
    """In metres, with the y axis to true north."""
    type_of: Ints
    speedups: Floats
    """The wind speed at each turbine over that in its type's climate."""
    types: tuple[TurbineType, ...]
    climates: tuple[WindClimate, ...]
    """At the hub of each type."""
    wake: WakeModel

    @cached_property
    def cases(self) -> FlowCases:
        return FlowCases(self.types, self.climates)

    @cached_property
    def gross(self) -> Floats:
        return self.cases.gross(self.type_of, self.speedups)

    def wake_losses(self, turbines: Ints, casts_wake: Bools | None = None) -> Floats:
        """The energy that each of these turbines loses when they stand together."""
        if not len(turbines):
            return np.zeros(0)
        cases, kinds = self.cases, self.type_of[turbines]
        waked = waked_speeds(
            self.positions[turbines],
            self.types,
            kinds,
            self.wake,
            cases.directions.astype(float),
            cases.speeds,
            casts_wake,
        )
        free = [kind.power_at(cases.speeds) for kind in self.types]
        return np.array(
            [
                np.sum((free[kind] - self.types[kind].power_at(speeds)) * cases.weights(kind, speedup))
                for kind, speedup, speeds in zip(kinds, self.speedups[turbines], waked)
            ]
        )
