"""The wind speed at every turbine, for all directions and speeds at once.

In each direction the turbines are ranked from upwind to downwind. One step settles the turbines of one rank in all
directions, from the thrust of those before them, and touches only the pairs that lie inside a wake's cone.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix

from ..steiner.arrays import Bools, Floats, Ints
from .turbine import TurbineType
from .wakes import Gaussian, Jensen, WakeModel


def waked_speeds(
    positions: Floats,
    types: Sequence[TurbineType],
    type_of: Ints,
    wake: WakeModel,
    bearings: Floats,
    speeds: Floats,
    casts_wake: Bools | None = None,
) -> Floats:
    """The speed at each turbine, for wind from each bearing (degrees from the y axis) at each free speed."""
    count, rows = len(positions), np.arange(len(bearings))
    order, along, across = _ranked(positions, bearings)
    diameter = np.array([kind.rotor_diameter for kind in types], dtype=np.float32)
    hub = np.array([kind.hub_height for kind in types], dtype=np.float32)
    mouth, slope = wake.cone(diameter, np.array([kind.thrust.max() for kind in types], dtype=np.float32))
    kinds = type_of[order]
    diameter, hub, mouth = diameter[kinds], hub[kinds], mouth[kinds]
    if casts_wake is not None:
        mouth[~casts_wake[order]] = -np.inf

    # A point is inside a cone when it is on the inner side of both edges, which takes two comparisons.
    left, right = across - slope * along, -across - slope * along
    left_edge, right_edge = left + mouth, right + mouth
    shape = (len(bearings), count, len(speeds))
    wakes = _JensenWakes(wake, shape) if isinstance(wake, Jensen) else _GaussianWakes(wake, shape)
    result = np.empty((count, len(bearings), len(speeds)), dtype=np.float32)
    for rank in range(count):
        inside = (left[:, rank, None] < left_edge[:, :rank]) & (right[:, rank, None] < right_edge[:, :rank])
        row, upwind = np.divmod(np.flatnonzero(inside), max(rank, 1))
        source, target = row * count + upwind, row * count + rank
        downwind = along.take(target) - along.take(source)
        off_axis = (across.take(target) - across.take(source)) ** 2 + (hub.take(target) - hub.take(source)) ** 2
        felt = (downwind > 0) & (off_axis < (mouth.take(source) + slope * downwind) ** 2)
        starts = np.searchsorted(row, np.arange(len(rows) + 1)).astype(np.int32)
        squares = wakes.squared_deficits(starts, source, felt, downwind, off_axis, diameter.take(source))
        waked = speeds * (1 - np.sqrt(squares))
        result[order[:, rank], rows] = waked
        wakes.cast(rank, _thrust(types, kinds[:, rank], waked))
    return result


def _ranked(positions: Floats, bearings: Floats) -> tuple[Ints, Floats, Floats]:
    """For each bearing (row): the turbines from upwind to downwind, and their places along and across the wind."""
    x, y = (positions - positions.mean(axis=0)).T
    sine, cosine = np.sin(np.radians(bearings))[:, None], np.cos(np.radians(bearings))[:, None]
    along, across = -x * sine - y * cosine, x * cosine - y * sine
    order = np.argsort(along, axis=1)
    along, across = (np.take_along_axis(values, order, axis=1).astype(np.float32) for values in (along, across))
    return order, along, across


def _thrust(types: Sequence[TurbineType], kinds: Ints, speeds: Floats) -> Floats:
    thrust = np.empty(speeds.shape, dtype=np.float32)
    for kind in np.unique(kinds):
        thrust[kinds == kind] = types[kind].thrust_at(speeds[kinds == kind])
    return thrust


class _JensenWakes:
    """The deficit is the source's strength times a factor of geometry, so their sum is one sparse product."""

    def __init__(self, wake: Jensen, shape: tuple[int, int, int]) -> None:
        self._wake = wake
        self._squares = np.zeros(shape, dtype=np.float32)

    def cast(self, rank: int, thrust: Floats) -> None:
        self._squares[:, rank] = self._wake.strength(thrust) ** 2

    def squared_deficits(
        self, starts: Ints, source: Ints, felt: Bools, downwind: Floats, off_axis: Floats, diameter: Floats
    ) -> Floats:
        squares = self._squares.reshape(-1, self._squares.shape[2])
        weights = felt * self._wake.dilution(downwind, diameter) ** 2
        return _row_sums(starts, source, weights, squares)


class _GaussianWakes:
    """The wake's width depends on the source's thrust, so each pair is worked out at each speed."""

    def __init__(self, wake: Gaussian, shape: tuple[int, int, int]) -> None:
        self._wake = wake
        self._thrust, self._width = np.zeros((2, *shape), dtype=np.float32)

    def cast(self, rank: int, thrust: Floats) -> None:
        self._thrust[:, rank], self._width[:, rank] = thrust, self._wake.initial_width(thrust)

    def squared_deficits(
        self, starts: Ints, source: Ints, felt: Bools, downwind: Floats, off_axis: Floats, diameter: Floats
    ) -> Floats:
        thrust, width = (
            state.reshape(-1, state.shape[2]).take(source, axis=0) for state in (self._thrust, self._width)
        )
        deficits = self._wake.deficit((downwind / diameter)[:, None], (off_axis / diameter**2)[:, None], thrust, width)
        deficits *= deficits
        return _row_sums(starts, np.arange(len(source)), felt.astype(np.float32), deficits)


def _row_sums(starts: Ints, columns: Ints, weights: Floats, values: Floats) -> Floats:
    """For each run of entries between two `starts`, the weighted sum of the rows of `values` that they name."""
    if not len(columns):
        return np.zeros((len(starts) - 1, values.shape[1]), dtype=np.float32)
    return csr_matrix((weights, columns.astype(np.int32), starts), shape=(len(starts) - 1, len(values))) @ values
