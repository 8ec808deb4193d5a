"""The proof for one turbine count."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Callable

import numpy as np

from ..arrays import Ints
from ..board import Board
from ..clock import Clock
from ..instance import Instance
from ..solution import Solution
from .counts import count_bounds
from .designs import relaxed_cost
from .search import Search
from .tables import tables_of


class CountProof:
    """Raises a bound on the cost of every design with `count` turbines, a slice of time at a go.

    Where the instance has ground, the bound is that of cables that may cross, and `on_relaxed` gets the cable rows of
    each better design of that kind.
    """

    def __init__(self, instance: Instance, count: int, on_relaxed: Callable[[Ints], None] | None = None) -> None:
        self.instance, self.count = instance, count
        self.bound = 0.0
        """True at all times, and inf only where no design has this count."""
        self.finished = False
        """Whether more time would be of no use."""
        self._on_relaxed = on_relaxed
        self._board: Board
        self._clock: Clock
        self._steps = self._prove()
        self._relaxed_cost = math.inf

    def advance(self, board: Board, clock: Clock, horizon: float = math.inf) -> None:
        """Work until the clock expires or the proof is finished. `horizon` is the seconds that proofs have left."""
        self._board, self._clock = board, clock
        for work in self._steps:
            clock.spend(work)
            if clock.expired():
                return
        self.finished = True

    def _prove(self) -> Iterator[float]:
        self.bound = float(count_bounds(self.instance, self._clock)[self.count])
        if self.count == 0 or self.bound >= self._board.best_cost:
            return
        search = Search(tables_of(self.instance), self.count, self.bound, self._take)
        ceiling, steps, counted = search.cutoff, search.steps(), 0
        work: float | None = 0.0
        while work is not None:
            yield work
            search.cutoff = min(search.cutoff, self._board.best_cost, self._relaxed_cost)
            self._search = search
            work = next(steps, None)
            self.bound = max(self.bound, math.inf if search.bound >= ceiling * (1 - 1e-6) else search.bound)
            self._board.count_nodes(search.nodes - counted)
            counted = search.nodes

    def _take(self, cables: Ints) -> None:
        cost = relaxed_cost(self.instance, cables)
        if cost >= self._search.cutoff:
            return
        self._search.cutoff = self._relaxed_cost = cost
        if self.instance.ground is None:
            self._board.offer(Solution.of(self.instance, cables))
        elif self._on_relaxed is not None:
            self._on_relaxed(cables)
