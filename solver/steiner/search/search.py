"""The whole search: a first design, then annealing at the counts that could win, from coarse to fine."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..board import Board
from ..calibration import wake_scale_for
from ..clock import Clock
from ..routing.router import route
from ..solution import Solution
from .annealing import Goal, Outcome, anneal
from .construction import construct, resize
from .farm import Farm, Sketch
from .landscape import Landscape
from .prices import Noise
from .race import Race
from .sampling import MOST_DENSE, Neighbourhoods, spread, usable

S = dict(reheat=0.6, refine=0.45, every=2)


class Search:
    """Offers what it finds to a board, and takes up what others have put there."""

    def __init__(self, board: Board, rng: np.random.Generator, starts: Sequence[Ints], overhead: float | None) -> None:
        self._board = board
        self._instance = instance = board.instance
        self._rng = rng
        self._starts = starts
        self._goal = Goal(instance.quota, overhead)
        self._race = Race(self._goal, self._allows)
        self._counts = self._race.counts()
        self._bounds: Floats | None = None
        self._seen: Solution | None = None
        self._swept = 0.0
        self._swept_at_best = 0.0
        self._sweep_seconds = 0.0

    def advance(self, clock: Clock, bounds: Floats, until_settled: bool = False, until_found: bool = False) -> bool:
        """Search until the clock runs out, and say whether the search has settled.

        Counts whose `bounds` reach the best cost are skipped.
        """
        instance = self._instance
        if self._bounds is None or instance.full_model is None:
            self._bounds = bounds  # Later bounds are for scaled pairwise losses, which the full model may beat.
        if len(instance.fixed) == len(self._usable) or instance.count == len(instance.fixed) or self._needs_no_more():
            self._connect_fixed(clock.part(0.0) if until_found else clock)
            return False
        if not self._race.trials:
            self._begin(clock)
        runs = 0
        while not clock.expired():
            if until_found and (self._board.best is not None or runs >= 12):
                break
            if until_settled and self._has_settled():
                break
            self._take_up_best()
            self._run(next(self._counts), clock)
            runs += 1
        return self._has_settled()

    def take_hint(self, cables: Ints) -> None:
        """Make a design of cables that may cross, for turbines that met the quota under pairwise losses."""
        self._offer(cables, Clock(0.0, by_work=True))

    @cached_property
    def _usable(self) -> Ints:
        return usable(self._instance)

    @cached_property
    def _noise(self) -> Noise:
        return Noise(self._rng)

    @cached_property
    def _coarse(self) -> Landscape:
        instance, candidates = self._instance, self._usable
        count = instance.count or instance.quota / max(float(instance.energy.mean()), 1e-9)
        size = int(min(max(12 * count, 1200), 4000))
        if len(candidates) > max(size, MOST_DENSE):
            given = np.intersect1d(np.concatenate([instance.fixed, *self._starts]), candidates)
            candidates = np.union1d(spread(instance, candidates, size), given)
        return Landscape(instance, candidates)

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._instance, self._usable)

    def _needs_no_more(self) -> bool:
        return self._instance.quota <= 0 and self._instance.count is None and len(self._instance.fixed) == 0

    def _connect_fixed(self, clock: Clock) -> None:
        instance, best = self._instance, self._board.best
        if len(instance.fixed) == 0:
            self._board.offer(Solution.of(instance, [], None if instance.ground is None else ()))
            return
        if instance.quota > 0:
            self._board.note_energy(instance.net_energy(instance.fixed))
        start = None if best is None else best.cables
        if solution := route(instance, np.sort(instance.fixed), clock, self._rng, start, self._board.offer):
            self._board.offer(solution)

    def _allows(self, count: int) -> bool:
        instance = self._instance
        if not max(1, len(instance.fixed)) <= count <= self._coarse.size or instance.count not in (None, count):
            return False
        # While there is no design, counts that cannot meet the quota still show what the site can give.
        return self._board.best is None or self._bounds is None or self._bounds[count] < self._board.best_cost

    def _has_settled(self) -> bool:
        patience = 6 * len(self._usable) * math.sqrt(self._race.leader.count)
        return self._swept > 2 * self._swept_at_best + patience

    def _begin(self, clock: Clock) -> None:
        land, instance = self._coarse, self._instance
        price = 3 * (land.least_cost + land.link_scale + land.cost_scale + 1) / max(float(land.energy.mean()), 1e-9)
        for start in [*self._starts, np.empty(0, dtype=int)]:
            farm = construct(land, 1.0, price, land.places_of(np.intersect1d(start, land.candidates)))
            if instance.count is not None or farm.count == 0:
                resize(farm, min(instance.count or 1, land.size), price)
            outcome, wake_scale = self._evaluate(Outcome.of(farm, price / 3), 1.0, clock)
            self._enter(outcome, wake_scale, clock.part(0.0))

    def _take_up_best(self) -> None:
        """Enter a design that another worker, or a proof, has found."""
        best, instance = self._board.best, self._instance
        if best is None or best is self._seen:
            return
        self._seen = best
        leader = self._race.leader
        sketch = Sketch.of(instance, best.cables)
        energy = instance.net_energy(best.turbines)
        outcome = replace(leader.best, sketch=sketch, cost=best.cost, energy=energy, broken=0)
        if self._race.enter(outcome, wake_scale_for(instance, best.turbines, energy)):
            self._swept_at_best = self._swept

    def _run(self, count: int, clock: Clock) -> None:
        """Anneal one count on the coarse candidates, then on all those around its best design."""
        race = self._race
        trial = race.trials.get(count)
        source = trial or race.leader
        price, wake_scale = source.energy_price, source.wake_scale
        farm = Farm(self._coarse, source.best.sketch.snapped_to(self._coarse), wake_scale)
        resize(farm, count, price)
        sweeps = race.sweeps if trial else max(race.sweeps / 2, 100)
        heat = S["reheat"] if trial and trial.runs % S["every"] == 1 else 1.0
        refining = self._coarse.size < len(self._usable)
        if clock.remaining() < 2.2 * sweeps * self._sweep_seconds * (1.5 if refining else 1):
            heat = heat if clock.remaining() > 0.5 * sweeps * self._sweep_seconds else S["reheat"]
            sweeps *= 2.2
        outcome = self._anneal(farm, price, clock.part((0.6 if refining else 1) * clock.remaining()), sweeps, heat)
        trial = race.trials[count]
        trial.runs += 1
        trial.energy_price = math.sqrt(price * outcome.energy_price) if trial.runs > 3 else outcome.energy_price

        if refining and self._board.best is not None and not clock.expired() and sweeps * self._sweep_seconds > 0.2:
            near_best = outcome.cost - 0.1 * outcome.variable_cost < trial.best.cost and not outcome.broken
            sketch = (outcome if near_best else trial.best).sketch
            land = Landscape(self._instance, self._neighbourhoods.around(sketch.turbines, 1200, self._rng))
            clock.spend(1e-7 * land.size**2)
            self._anneal(Farm(land, sketch, trial.wake_scale), trial.energy_price, clock, sweeps / 2, S["refine"])

    def _anneal(self, farm: Farm, price: float, clock: Clock, sweeps: float, heat: float) -> Outcome:
        """One run, with what its design needs afterwards: calibration, cables that do not cross, and an offer."""
        instance, began = self._instance, clock.elapsed()
        reserve = 0.02 + 0.08 * (instance.full_model is not None) + 0.08 * (instance.ground is not None)
        part = clock.part((1 - reserve) * clock.remaining())
        outcome = anneal(farm, self._goal, price, self._noise, part, sweeps, heat)
        seconds = clock.elapsed() - began
        self._swept += outcome.sweeps
        self._sweep_seconds = seconds / max(outcome.sweeps, 1)

        price, wake_scale = outcome.energy_price, farm.wake_scale
        for attempt in range(4):
            believed = outcome.energy
            outcome, wake_scale = self._evaluate(outcome, wake_scale, clock)
            self._enter(outcome, wake_scale, clock.part(0.08 * seconds))
            # The factor differs a little from one layout to the next, so aim again with this layout's own.
            surplus = outcome.energy - instance.quota
            missed = surplus < 0 <= surplus + abs(believed - outcome.energy)
            overshot = attempt == 0 and min(surplus, outcome.energy - believed) * price > 1e-3 * outcome.variable_cost
            hopeful = outcome.cost - price * max(surplus, 0) < self._board.best_cost
            if self._goal.overhead is not None or outcome.broken or not hopeful or not (missed or overshot):
                break
            goal = Goal(instance.quota + 3e-4 * 3**attempt * outcome.loss)
            farm = Farm(farm.land, outcome.sketch, wake_scale)
            brief = clock.part(0.4 * clock.remaining())
            outcome = anneal(farm, goal, price, self._noise, brief, max(0.03 * sweeps, 40), 0.1)
        return replace(outcome, energy_price=price)

    def _evaluate(self, outcome: Outcome, wake_scale: float, clock: Clock) -> tuple[Outcome, float]:
        """The outcome with its exact energy, and the factor on pairwise losses that gives that energy."""
        instance, turbines = self._instance, np.sort(outcome.sketch.turbines)
        if outcome.broken:
            return outcome, wake_scale
        energy = instance.net_energy(turbines)
        self._board.note_energy(energy)
        if instance.full_model is not None:
            clock.spend(5e-6 * len(turbines) ** 2)
            wake_scale = wake_scale_for(instance, turbines, energy)
        return replace(outcome, energy=energy), wake_scale

    def _enter(self, outcome: Outcome, wake_scale: float, clock: Clock) -> None:
        if self._race.enter(outcome, wake_scale):
            self._swept_at_best = self._swept
        broken, lacking, _ = self._goal.rank(outcome)
        # A junction can shorten a tree, by no more than the Steiner ratio allows.
        least_cost = outcome.cost - (0.14 * outcome.variable_cost if len(self._instance.junctions) else 0.0)
        if not broken and not lacking and (least_cost < self._board.best_cost or self._goal.overhead is not None):
            self._offer(outcome.sketch.cables, clock)

    def _offer(self, cables: Ints, clock: Clock) -> None:
        instance = self._instance
        if instance.ground is None and len(instance.junctions) == 0:
            solution: Solution | None = Solution.of(instance, cables)
        else:
            solution = route(instance, np.sort(cables[cables[:, 0] < instance.size, 0]), clock, self._rng, cables)
        if solution is not None and self._board.offer(solution):
            self._seen = solution
