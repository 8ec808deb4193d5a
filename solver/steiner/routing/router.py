"""The cheapest cables for given turbines."""

from __future__ import annotations

import random
from typing import Callable

import numpy as np

from ..arrays import Ints
from ..clock import Clock
from ..instance import Instance
from ..solution import Solution
from .annealing import Annealer
from .construction import adopt, construct, sweep
from .crossings import Crossings
from .laying import Laying
from .layout import Layout
from .recreate import Recreation
from .substations import rank_choices


def route(
    instance: Instance,
    turbines: Ints,
    clock: Clock,
    rng: np.random.Generator,
    start: Ints | None = None,
    on_better: Callable[[Solution], None] | None = None,
) -> Solution | None:
    """The cheapest cables found within the clock; a valid answer comes even with no time at all."""
    if not len(turbines):
        return Solution.of(instance, [], None if instance.ground is None else ())
    layout = Layout(instance, np.unique(turbines))
    if not layout.can_take_all(layout.substations):
        return None
    uniform = random.Random(int(rng.integers(2**63))).random  # nosec B311
    crossings = None if instance.ground is None else Crossings(layout, instance.ground)
    laying = Laying(layout, crossings, clock, on_better)
    if start is None:
        recreation = Recreation(layout, rank_choices(layout, uniform, clock.part(clock.remaining() / 4))[0], uniform)
        forest = construct(recreation)
    else:
        recreation = Recreation(layout, layout.substations, uniform)
        local = {node: place for place, node in enumerate(layout.nodes.tolist())}
        forest = adopt([(local[a], local[b]) for a, b in start.tolist() if a in local and b in local], recreation)
    annealer = Annealer(recreation, crossings)
    network = annealer.untangle(annealer.assess(forest), 20, clock)
    heat = (0.3 if start is None else 0.05, 0.01)
    network = annealer.anneal(network, 100 * layout.turbines**2, heat, clock.part(0.8 * clock.remaining()))
    laying.offer(network.forest)
    annealer = Annealer(recreation, crossings, 3 * layout.unit)
    for forest in (network.forest, adopt(sweep(layout, recreation.substations), recreation)):
        if laying.best is None:
            laying.offer(annealer.untangle(annealer.assess(forest), 60, clock).forest)
    return laying.best
