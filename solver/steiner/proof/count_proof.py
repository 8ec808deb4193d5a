"""The proof for one turbine count."""

from __future__ import annotations

from typing import Callable

from ..arrays import Ints
from ..board import Board
from ..clock import Clock
from ..instance import Instance
from .counts import count_bounds


class CountProof:
    """Raises a bound on the cost of every design with `count` turbines, a slice of time at a go."""

    def __init__(self, instance: Instance, count: int, on_relaxed: Callable[[Ints], None] | None = None) -> None:
        self.instance, self.count = instance, count
        self.bound = 0.0
        self.finished = False

    def advance(self, board: Board, clock: Clock) -> None:
        """Work until the clock expires or the proof is finished."""
        self.bound = min(float(count_bounds(self.instance, clock)[self.count]), board.best_cost)
        self.finished = True
