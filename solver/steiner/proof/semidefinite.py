"""The semidefinite relaxation of the wake loss, whose dual says how best to make the loss convex.

    least <W, X> + h(y)   with   Y = [1 y'; y X] positive semidefinite,  Y (-k, 1, ..., 1)' = 0,  diag X = y,
                                 X_ij = 0 where i and j are too close,  X_ij >= floor_ij elsewhere.

Nothing here needs to converge, or even to be right, for bounds to hold: `ConvexWakes.of` mends whatever it is given.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ..arrays import Bools, Floats, Ints
from .tables import Tables

from .knobs import K

SOFT = K("SOFT", 0.3)
STEP = 1.6
BETA = K("BETA", 10)


@dataclass(frozen=True)
class Aim:
    """Where the convex form is to be tight: h(y) = slope y + pull |y - layout|^2 / 2."""

    slope: Floats
    layout: Floats | float = 0.0
    pull: float = 0.0
    floor: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Iterate:
    """Where the method stopped, so that it can go on with the same candidates or fewer."""

    nodes: Ints
    primal: Floats
    dual: Floats


class Semidefinite:
    """The alternating direction method of multipliers, between the cone and the constraints on single entries."""

    def __init__(self, tables: Tables, count: int, lower: Bools, upper: Bools, start: Iterate | None = None) -> None:
        self.among = np.flatnonzero(upper[: tables.size])
        size, pairs = len(self.among), np.ix_(self.among, self.among)
        self._count, self._nodes = count, tables.nodes[self.among]
        self._wakes = tables.wakes[pairs].astype(np.float32)
        self._open = (~tables.close[pairs]).astype(np.float32)
        self._fixed = lower[self.among].astype(np.float32)
        self.penalty = BETA * max(float((self._wakes * self._open).max(axis=1).mean()), 1e-9)
        if start is None:
            self._primal = np.full((size + 1, size + 1), (count / size) ** 2, dtype=np.float32)
            self._dual = np.zeros_like(self._primal)
            self._place(np.full(size, count / size))
        else:
            places = np.append(0, 1 + np.searchsorted(start.nodes, self._nodes))
            self._primal, self._dual = start.primal[np.ix_(places, places)], start.dual[np.ix_(places, places)]

    @property
    def iterate(self) -> Iterate:
        return Iterate(self._nodes, self._primal, self._dual)

    @property
    def layout(self) -> Floats:
        return self._primal[0, 1:].astype(float)

    @property
    def form(self) -> Floats:
        """The matrix that is nearly positive semidefinite on the plane of the count, and nearly at most W."""
        return -self._dual[1:, 1:].astype(float)

    @property
    def work(self) -> float:
        """The seconds that a step roughly takes."""
        return 2e-4 + 6e-8 * len(self._primal) ** 2 + 6e-11 * len(self._primal) ** 3

    def step(self, aim: Aim) -> None:
        penalty = self.penalty
        scaled = self._dual / penalty
        cone = self._onto_cone(self._primal + scaled)
        wanted = cone - scaled
        layout = penalty * (wanted.diagonal()[1:] + 2 * wanted[0, 1:]) - aim.slope + aim.pull * aim.layout
        pairs = wanted[1:, 1:] - self._wakes / penalty
        if aim.pull:
            pairs += SOFT / (1 + SOFT) * np.maximum(aim.floor - pairs, 0)
        self._primal[1:, 1:] = np.maximum(pairs, 0) * self._open
        self._place(np.clip(layout / (3 * penalty + aim.pull), self._fixed, 1))
        self._dual += STEP * penalty * (self._primal - cone)

    def _place(self, layout: Floats) -> None:
        self._primal[0] = self._primal[:, 0] = diagonal = np.append(1, layout)
        np.fill_diagonal(self._primal, diagonal)

    def _onto_cone(self, matrix: Floats) -> Floats:
        """The nearest positive semidefinite matrix that has the count's normal in its kernel."""
        normal = np.append(-self._count, np.ones(len(matrix) - 1)).astype(np.float32)
        normal /= np.linalg.norm(normal)
        image = matrix @ normal
        image -= normal * (normal @ image) / 2
        matrix -= np.outer(normal, image)
        matrix -= np.outer(image, normal)
        values, vectors = eigh(matrix.T, driver="evd", overwrite_a=True, check_finite=False)
        roots = vectors[:, values > 0] * np.sqrt(values[values > 0])
        return roots @ roots.T
