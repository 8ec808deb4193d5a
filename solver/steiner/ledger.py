"""The standing of a run: its best design, and a bound for each turbine count."""

from __future__ import annotations

import math

import numpy as np

from .arrays import Floats, Ints
from .board import OPTIMALITY_GAP
from .instance import Instance
from .parallel.messages import Bounded, Found
from .verification import QUOTA_TOLERANCE


class Ledger:
    """All bounds hold for the pairwise losses times `wake_scale`.

    A bound for one factor holds for every greater one, as more wake loss only takes designs away. So under a full
    model the factor starts at 0, which claims nothing about wakes, and rises once there is a design to calibrate on.
    """

    def __init__(self, instance: Instance) -> None:
        self.best: Found | None = None
        self.wake_scale = 1.0 if instance.full_model is None else 0.0
        self._first_bounds = _wake_free_bounds(instance)
        self.bounds: Floats = self._first_bounds.copy()

    @property
    def cost(self) -> float:
        return math.inf if self.best is None else self.best.solution.cost

    @property
    def bound(self) -> float:
        return min(float(self.bounds.min()), self.cost)

    @property
    def open_counts(self) -> Ints:
        """The counts that may still hold a better design, the lowest bound first."""
        counts = np.flatnonzero(self.bounds < self.cost * (1 - OPTIMALITY_GAP))
        return counts[np.argsort(self.bounds[counts], kind="stable")]

    def take_design(self, found: Found) -> bool:
        if self.best is not None and found.rank >= self.best.rank:
            return False
        self.best = found
        beats_its_bound = self.cost < self.bounds[len(found.solution.turbines)] * (1 - OPTIMALITY_GAP)
        if beats_its_bound and found.wake_scale < self.wake_scale:
            self.rescale(0.0)
        return True

    def take_bounds(self, report: Bounded) -> None:
        if report.wake_scale <= self.wake_scale:
            where = slice(None) if report.count is None else report.count
            self.bounds[where] = np.maximum(self.bounds[where], report.bounds)

    def calibrate(self) -> None:
        """Fix the factor at that of the best design, unless it is fixed already."""
        if self.best is not None and self.wake_scale == 0:
            self.rescale(self.best.wake_scale)

    def rescale(self, wake_scale: float) -> None:
        """Change the factor, and drop the bounds if they no longer hold."""
        if wake_scale < self.wake_scale:
            self.bounds = self._first_bounds.copy()
        self.wake_scale = wake_scale


def _wake_free_bounds(instance: Instance) -> Floats:
    """The cheapest turbines of each count whose best yields could meet the quota."""
    free = np.setdiff1d(np.arange(instance.size), instance.fixed)
    fixed_cost, fixed_energy = instance.cost[instance.fixed].sum(), instance.energy[instance.fixed].sum()
    cost = np.cumsum([fixed_cost, *np.sort(instance.cost[free])], dtype=float)
    energy = np.cumsum([fixed_energy, *np.sort(instance.energy[free])[::-1]], dtype=float)
    cost[(energy < instance.quota - QUOTA_TOLERANCE) & (instance.quota > 0)] = math.inf
    bounds = np.concatenate([np.full(len(instance.fixed), math.inf), cost])
    if instance.count is not None:
        bounds[np.arange(len(bounds)) != instance.count] = math.inf
    return bounds
