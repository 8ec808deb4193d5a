"""Rounds that improve on a laid network for as long as there is time."""

from __future__ import annotations

from ..board import OPTIMALITY_GAP
from ..clock import Clock
from .annealing import MOVE_SECONDS, Annealer, Network
from .construction import adopt, construct, spanning_tree
from .forest import Forest
from .laying import Laying
from .partition import Partition
from .pool import Pool
from .recreate import Recreation
from .ruin import Uniform
from .substations import rank_choices

HEAT = (0.45, 0.06)
MOVES_A_TURBINE = 120
FRESH_SHARE = 0.5
"""Of the time goes to annealing from scratch, and the rest to parts of the best network."""
REGION = 45
PARTITION_SHARE = 0.25
PARTITION_REGION = 120
_LONGEST_POOLED = 20
"""Longer feeders seldom fit together in a new way."""


class Improvement:
    """Anneals from scratch, then reheats regions of the best network, and recombines all feeders in between."""

    def __init__(self, laying: Laying, uniform: Uniform, clock: Clock) -> None:
        self.laying, self.uniform, self.clock = laying, uniform, clock
        self.layout, self.crossings = laying.layout, laying.crossings
        self.pool = Pool()
        self.partition = Partition(self.layout, self.crossings)
        self._partition_seconds = 0.0

    def run(self) -> None:
        layout, laying, clock = self.layout, self.laying, self.clock
        if clock.expired() or laying.cost <= (good_enough := self._floor() * (1 + OPTIMALITY_GAP)):
            return
        choices = rank_choices(layout, self.uniform, clock.part(clock.remaining() / 10))
        if self.crossings is not None:
            self.crossings.survey(layout.substations, clock)
        fresh = clock.part(FRESH_SHARE * clock.remaining())
        rounds = idle = 0
        while not clock.expired() and laying.cost > good_enough and idle < 15 + layout.turbines**2 / 10:
            before = laying.cost
            enough_time = fresh.remaining() > MOVES_A_TURBINE * layout.turbines * MOVE_SECONDS / 4
            if laying.forest is None or enough_time:
                # Every other round goes to the most promising substations, the rest to the others in turn.
                self._start_afresh(
                    choices[(rounds + 1) // 2 % len(choices) if rounds % 2 else 0], fresh if enough_time else clock
                )
            else:
                self._reheat(laying.forest)
            rounds += 1
            if laying.forest is not None and self._partition_is_due():
                self._recombine(laying.forest)
            idle = 0 if laying.cost < before else idle + 1

    def _floor(self) -> float:
        """Without junctions, nothing is cheaper than the minimum spanning tree."""
        layout = self.layout
        if layout.first_substation > layout.turbines:
            return 0.0
        return sum(layout.cost[node][above] for node, above in spanning_tree(layout, layout.substations))

    def _start_afresh(self, substations: list[int], clock: Clock) -> None:
        annealer = self._annealer(substations)
        self._anneal(annealer, construct(annealer.recreation), list(range(self.layout.turbines)), clock)

    def _reheat(self, best: Forest) -> None:
        region = self.layout.around[self._any_turbine()][:REGION]
        self._anneal(self._annealer(best.available()), best, region, self.clock)

    def _anneal(self, annealer: Annealer, forest: Forest, seeds: list[int], clock: Clock) -> None:
        moves, part = MOVES_A_TURBINE * len(seeds), clock.part(clock.remaining())
        self._offer(annealer.anneal(annealer.assess(forest), seeds, moves, HEAT, part, self.pool.add))

    def _partition_is_due(self) -> bool:
        clock = self.clock
        worthwhile = 1 < self.layout.per_feeder <= _LONGEST_POOLED and clock.seconds > 1 and not clock.expired()
        return worthwhile and self._partition_seconds < PARTITION_SHARE * clock.elapsed()

    def _recombine(self, best: Forest) -> None:
        clock, annealer = self.clock.part(self.clock.seconds / 15), self._annealer(best.available())
        feeders = self.pool.around(best, self._any_turbine(), PARTITION_REGION)
        for links in self.partition.recombine(feeders, best, self.laying.cost, clock):
            self._offer(annealer.assess(adopt(links, annealer.recreation)))
        self._partition_seconds += clock.elapsed()

    def _offer(self, network: Network) -> None:
        # Laying takes time, and detours seldom cost less than half the estimate.
        if (network.cost + network.forest.cost) / 2 < self.laying.cost:
            self.laying.offer(network.forest)

    def _annealer(self, substations: list[int]) -> Annealer:
        return Annealer(Recreation(self.layout, substations, self.uniform), self.crossings)

    def _any_turbine(self) -> int:
        return int(self.uniform() * self.layout.turbines)
