"""One annealing run at a fixed number of turbines."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ..clock import Clock
from ..verification import QUOTA_TOLERANCE
from .farm import Farm, Sketch
from .jump import jump
from .prices import Noise, Prices
from .rewire import moves_for
from .shift import shift

K = dict(
    hot=0.5, hotc=0.35, hotw=0.05, cool=40.0, th=0.1, rate=6.0, conf=4.0, soft=0.0, j=1.5, r=1.0, kink=0.15, kp=3.0
)


@dataclass(frozen=True)
class Outcome:
    """The cheapest design of a run that keeps every rule or, where it saw none, the one that came nearest."""

    sketch: Sketch
    cost: float
    energy: float
    loss: float
    broken: int
    """Pairs that stand too close, and turbines beyond the substations' limits."""
    energy_price: float
    """What one more GWh was found to cost."""
    variable_cost: float
    """The part of the cost that moving turbines can change."""
    sweeps: int = 0

    @classmethod
    def of(cls, farm: Farm, energy_price: float) -> Outcome:
        variable_cost = farm.cost - farm.count * farm.land.least_cost
        return cls(farm.sketch(), farm.cost, farm.energy, farm.loss, farm.broken, energy_price, variable_cost)


@dataclass(frozen=True)
class Goal:
    """The least cost at a quota or, with an overhead, the least (cost + overhead) / energy."""

    quota: float
    overhead: float | None = None

    def rank(self, design: Farm | Outcome, discount: float = 0.0) -> tuple[int, float, float]:
        """The lower the better. A `discount` makes it better by that share."""
        lacking = self.quota - design.energy if self.quota > 0 else 0.0
        cost = design.cost if self.overhead is None else (design.cost + self.overhead) / max(design.energy, 1e-9)
        return design.broken, lacking * (1 - discount) if lacking > QUOTA_TOLERANCE else 0.0, cost * (1 - discount)


def anneal(
    farm: Farm, goal: Goal, energy_price: float, noise: Noise, clock: Clock, sweeps: float, heat: float = 1.0
) -> Outcome:
    """Cool from `heat` (1 melts the farm, 0 is cold) in so many sweeps, or faster where the clock demands it."""
    land, count = farm.land, farm.count
    money = K["hot"] * land.link_scale + K["hotc"] * land.cost_scale + 1e-6 * (land.least_cost + 1)
    loss = max(farm.wake_scale * farm.loss / count, 1e-3 * float(land.energy.mean()), 1e-9)
    least_price, most_price = 0.003 * money / loss, 100 * money / loss
    prices = Prices(goal.quota, 0.0, 0.0, 0.0, 0.0)
    moves = moves_for(land.instance.cabling)
    work = 1.5e-4 + 4e-6 * count + 4e-8 * count * count

    best = Outcome.of(farm, energy_price)
    best_rank = goal.rank(best)
    progress, sweep, learned, jumps, rewires, turn = 0.0, 0, energy_price, 0.0, 0.0, 0
    while progress < 1 and not clock.expired():
        sweep += 1
        step = max(sweep / sweeps, clock.elapsed() / clock.seconds) - progress
        progress += step
        warmth = heat * (1 - progress)
        if goal.overhead is not None:
            energy_price = (farm.cost + goal.overhead) / max(farm.energy, 1e-9)
        else:
            energy_price = min(max(energy_price, least_price), most_price)
        melting = money + K["hotw"] * energy_price * loss
        prices.temperature = melting * K["cool"] ** (warmth - 1) * min(1.0, 0.05 + 12 * (1 - progress))
        kink = K["kink"] + (1 - K["kink"]) * progress ** K["kp"] if goal.overhead is None else 0.0
        prices.shortfall, prices.surplus = energy_price * (1 + kink), energy_price * (1 - kink)
        prices.conflict = melting * K["conf"] * (1 + 30 * progress**4)
        prices.excess = melting * (3 + 100 * progress)
        allowance = K["th"] * count * loss * prices.temperature / melting * (1 - progress)
        prices.quota = goal.quota - allowance

        shift(farm, prices, noise)
        jumps += K["j"] * (0.4 + count / 70)
        while jumps >= 1:
            jump(farm, prices, noise, noise.below(count))
            jumps -= 1
        rewires += K["r"] if len(moves) > 1 else K["r"] / 3
        while rewires >= 1:
            turn += 1
            moves[turn % len(moves)](farm, prices, noise)
            rewires -= 1
        if sweep % 256 == 0:
            farm.recount()
        clock.spend(work)

        if goal.overhead is None:
            energy_price *= math.exp(min(K["rate"] * step, 0.2) * (1 if farm.energy < prices.quota else -1))
        if progress < 0.8:
            learned = energy_price
        rank = goal.rank(farm)
        if rank < best_rank:
            best, best_rank = Outcome.of(farm, energy_price), rank
    return replace(best, energy_price=learned, sweeps=sweep)
