"""Chooses the few candidates that a search works on at a time, where there are too many for dense tables."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Ints
from ..instance import Instance

MOST_DENSE = 1600
"""Up to this many candidates, all are worked on at once."""


def usable(instance: Instance) -> Ints:
    """The fixed candidates, and those that keep their distance from them."""
    candidates = np.arange(instance.size)
    blocked = np.zeros(instance.size, dtype=bool)
    for turbine in instance.fixed:
        blocked |= instance.too_close(np.array([turbine]), candidates)[0]
    blocked[instance.fixed] = False
    return candidates[~blocked]


def spread(instance: Instance, candidates: Ints, size: int) -> Ints:
    """About `size` candidates, each as far as can be from those before it, which favours the boundary.

    Several turbine types at one position come together.
    """
    x, y = instance.positions[candidates].T.copy()
    apart = np.full(len(candidates), np.inf)
    latest = int(instance.cost[candidates].argmin())
    for _ in range(size):
        np.minimum(apart, (x - x[latest]) ** 2 + (y - y[latest]) ** 2, out=apart)
        latest = int(apart.argmax())
        if apart[latest] == 0 or len(apart) - np.count_nonzero(apart) >= size:
            break
    return candidates[apart == 0]


class Neighbourhoods:
    """Finds the candidates around the turbines of a design."""

    def __init__(self, instance: Instance, candidates: Ints) -> None:
        self._positions = instance.positions
        self._candidates = candidates
        self._tree = KDTree(instance.positions[candidates])

    def around(self, turbines: Ints, size: int, rng: np.random.Generator) -> Ints:
        """The turbines, with about `size` candidates in all: the very nearest, and a sample of the next."""
        each = min(max(size // len(turbines), 9), 48)
        ranks = np.arange(1, min(3 * each, len(self._candidates)) + 1)
        nearest = self._tree.query(self._positions[turbines], k=ranks)[1]
        kept = rng.random(nearest.shape) < np.where(ranks <= each // 2, 1.0, 0.2)
        return np.union1d(turbines, self._candidates[nearest[kept]])
